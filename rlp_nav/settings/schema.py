"""Every parameter: its type, default, unit, range and meaning."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from rlp_nav.core.model import MAX_SITES, TURN_DIRECTIONS
from rlp_nav.settings.geodesy import PROJECTIONS
from rlp_nav.settings.spec import SettingsError as SettingsError
from rlp_nav.settings.spec import Spec as Spec

Values = dict[str, Any]
"""Parameters by dotted name."""

GUIDANCE_LAWS = ('proportional', 'collision', 'pure', 'feint')
WINDS = ('steady', 'gusty', 'hostile', 'head')
_SITE_KEY = re.compile(r'sites\.([^.]+)\.([^.]+)')
_OBSTACLE_KEY = re.compile(r'(geo_)?obstacles\.([^.]+)')
_LATITUDE: dict[str, Any] = {'least': -90, 'most': 90}
_LONGITUDE: dict[str, Any] = {'least': -180, 'most': 180}
GOALS = (('goal.x', 'goal.y'), ('goal.latitude', 'goal.longitude'))
FILES = ('mission_file', 'sites_file', 'fence_file')
_ROS_OWN = re.compile(r'use_sim_time|start_type_description_service|qos_overrides\..*')


# fmt: off
EVADER = {
    'knowledge_level': Spec(int, 2, '', '1 knows the sites, 2 also launches, 3 also tracks.',
                            choices=(1, 2, 3), live=True),
    'control_rate': Spec(float, 50.0, 'Hz', 'Commands a second.', above=0),
    'margin': Spec(float, 0.02, 'm', 'Distance kept from everywhere a pursuer could touch.',
                   least=0, live=True),
    'latency': Spec(float, 0.05, 's', 'Longest that a launch can go unreported.',
                    least=0, live=True),
    'track_skew': Spec(float, math.inf, 's', "Most by which the tracker's clock is ahead, if "
                       'less than latency.', least=0),
    'heartbeat_timeout': Spec(float, 0.2, 's', 'A longer pause in heartbeats means that the '
                              'detector was blind. 0 trusts silence.', least=0),
    'odom_timeout': Spec(float, 0.2, 's', 'Age at which odometry counts as lost.',
                         above=0, live=True),
    'goal_tolerance': Spec(float, 0.05, 'm', 'How near counts as arrived.', above=0, live=True),
    'turn_direction': Spec(str, 'auto', '', 'The way round each site. A tie is clockwise.',
                           choices=TURN_DIRECTIONS, live=True),
    'boldness': Spec(float, 0.0, '', 'How deep to cut: 0 is the cutting angle, 1 all that an '
                     'escape allows.', least=0, most=1, live=True),
    'max_delay': Spec(float, 0.5, '', 'Whatever launches, a trip takes at most this share more '
                      'than the bound on going round.', least=0, live=True),
    'watchdog_timeout': Spec(float, 0.0, 's', 'Longest that watchdog_node may take to step in, '
                             'which counts as at least three periods. 0 is no watchdog.', least=0),
    'goal.x': Spec(float, None, 'm', 'A goal, in the planning frame.', live=True),
    'goal.y': Spec(float, None, 'm', 'A goal, in the planning frame.', live=True),
    'goal.latitude': Spec(float, None, '°', 'A goal, instead of x and y.', live=True, **_LATITUDE),
    'goal.longitude': Spec(float, None, '°', 'A goal, instead of x and y.', live=True,
                           **_LONGITUDE),
    'waypoints': Spec(list, None, 'm', 'A mission, as x, y, x, y..., instead of a goal.', live=True,
                      is_open=True),
    'mission_file': Spec(str, '', '', 'A .plan, .waypoints, GeoJSON or KML file to fly.',
                         live=True),
    'skip_unreachable': Spec(bool, False, '', 'Leave out a waypoint that can never be reached, '
                             'rather than wait at it.', live=True),
    'sites_file': Spec(str, '', '', 'A CSV, GeoJSON or KML file with more sites.', live=True),
    'fence_file': Spec(str, '', '', 'A file with a fence, obstacles or both.', live=True),
    'sites_topic': Spec(str, '', '', 'A String with the text of a site file. Empty takes none.'),
    'mavros_mission_topic': Spec(str, '', '', "MAVROS's WaypointList of the mission to fly."),
    'mavros_fence_topic': Spec(str, '', '', "MAVROS's WaypointList of the fence."),
    'serve_actions': Spec(bool, False, '', "Serve Nav2's three navigation actions."),
    'fence': Spec(list, None, 'm', 'A polygon to stay inside.', live=True),
    'geo_fence': Spec(list, None, '°', 'The same, by latitude and longitude.', live=True),
    'obstacles': Spec(tuple, None, 'm', 'Polygons to stay outside. Or give each as obstacles.NAME.',
                      live=True),
    'geo_obstacles': Spec(tuple, None, '°', 'The same, by latitude and longitude. Or give each as '
                          'geo_obstacles.NAME.', live=True),
    'vehicle.speed': Spec(float, 1.0, 'm/s', 'Cruise speed.', above=0, live=True),
    'vehicle.max_turn_rate': Spec(float, math.inf, 'rad/s', 'Infinite for a vehicle that can '
                                  'move in any direction at once.', above=0, live=True),
    'vehicle.can_stop': Spec(bool, True, '', 'Whether it can stand and turn on the spot. If '
                             'not, it holds by circling.', live=True),
    'vehicle.drift': Spec(float, 0.0, 'm/s', 'Bound on velocity error; below the speed.',
                          least=0, live=True),
    'vehicle.response_time': Spec(float, 0.0, 's', 'Bound on the lag behind commands that keep '
                                  'to the limits.', least=0, live=True),
    'vehicle.max_acceleration': Spec(float, math.inf, 'm/s²', 'Most by which the commanded '
                                     'velocity changes; with a turn limit, the forward speed.',
                                     above=0, live=True),
    'vehicle.max_turn_acceleration': Spec(float, math.inf, 'rad/s²', 'Most by which the commanded '
                                          'turn rate changes.', above=0, live=True),
    'vehicle.yaw_error': Spec(float, 0.0, 'rad', 'Most by which the yaw in the odometry is wrong.',
                              least=0, live=True),
    'vehicle.gust': Spec(float, math.inf, 'm/s', 'Bound on how far the velocity error is from the '
                         'reported wind. Below drift, the promises rest on it.',
                         least=0, live=True),
    'wind.x': Spec(float, None, 'm/s', 'A steady wind, the way that it blows.', live=True),
    'wind.y': Spec(float, None, 'm/s', 'A steady wind, the way that it blows.', live=True),
    'wind_topic': Spec(str, '', '', 'An estimate of the wind, unless a steady one is set. Empty '
                       'takes none.'),
    'wind_timeout': Spec(float, 5.0, 's', 'Age at which that estimate counts as lost.', above=0,
                         live=True),
    'autostart': Spec(bool, True, '', 'Configure and activate at start-up.'),
    'frame': Spec(str, '', '', 'Planning frame. Empty takes that of the first odometry.'),
    'odom_frame_override': Spec(str, '', '', 'The true frame of mislabelled odom or pose.'),
    'odom_topic': Spec(str, 'odom', '', 'Where Odometry comes from.'),
    'pose_topic': Spec(str, 'pose', '', 'Where PoseStamped comes from, instead.'),
    'goal_topic': Spec(str, 'goal_pose', '', 'Where goals come from.'),
    'cmd_vel_topic': Spec(str, 'cmd_vel', '', 'Where velocity commands go.'),
    'position_target_topic': Spec(str, '', '', "Where an aircraft's mavros_msgs/PositionTarget "
                                  'goes, instead of cmd_vel.'),
    'detections_topic': Spec(str, '', '', "A tracker's scans, instead of launches, tracks and "
                             'heartbeats. Empty takes none.'),
    'detection_error': Spec(float, 0.0, 'm', 'The least error of an object in a scan.', least=0,
                            live=True),
    'plan_topic': Spec(str, 'plan', '', 'Where the way ahead goes.'),
    'command_frame': Spec(str, 'world', '', 'How cmd_vel is expressed. unicycle needs a '
                          'finite turn rate.', choices=('world', 'body', 'unicycle')),
    'command_frame_id': Spec(str, '', '', 'Label on cmd_vel. Empty is the odometry frame for '
                             'world commands, and base_link for the others.'),
    'enable_stamped_cmd_vel': Spec(bool, True, '', 'TwistStamped rather than Twist.'),
    'filter_commands': Spec(bool, False, '', "Guard someone else's commands, instead of flying to "
                            'goals.'),
    'cmd_vel_in_topic': Spec(str, 'cmd_vel_in', '', 'Where those come from, stamped or not.'),
    'filter_timeout': Spec(float, 0.5, 's', 'Age at which such a command counts as a stop.',
                           above=0, live=True),
    'leave_before_stop': Spec(bool, False, '', 'On deactivation or a signal, leave any range '
                              'first.', live=True),
    'obstacle_map_topic': Spec(str, '', '', 'An OccupancyGrid for the guard to keep clear of. '
                               'Empty takes none.'),
    'unknown_space': Spec(str, 'wall', '', "How a map's unknown cells count. wall leaves out stray "
                          'patches of up to 0.04 m², and strict does not.',
                          choices=('wall', 'strict', 'free')),
    'use_tf': Spec(bool, True, '', 'Listen to transforms. False saves CPU if all is in one frame.'),
    'tf_timeout': Spec(float, 1.0, 's', 'Age at which a transform counts as lost.', above=0),
    'geo_origin.latitude': Spec(float, None, '°', "Where the planning frame's origin is.",
                                **_LATITUDE),
    'geo_origin.longitude': Spec(float, None, '°', "Where the planning frame's origin is.",
                                 **_LONGITUDE),
    'geo_origin.yaw': Spec(float, 0.0, 'rad', "The planning frame's x axis, counter-clockwise from "
                           'east.'),
    'geo_origin.projection': Spec(str, 'auto', '', 'How the frame lies on the ground. auto is '
                                  'wgs84 until satellite fixes show another.',
                                  choices=('auto', *PROJECTIONS)),
    'navsat_topic': Spec(str, '', '', "The vehicle's NavSatFix, which places latitudes if there "
                         'is no geo_origin.'),
    'other_navsat_topic': Spec(str, '', '', 'Another name that this topic may have.'),
    'mavros_state_topic': Spec(str, '', '', "MAVROS's State, which says who is flying."),
    'mavros_extended_state_topic': Spec(str, '', '', "MAVROS's ExtendedState, which says whether "
                                        'the vehicle is in the air.'),
    'ardupilot_status_topic': Spec(str, '', '', "ArduPilot's own Status, which says both."),
    'autopilot_stamps': Spec(bool, False, '', "Odometry is stamped by another clock, and may "
                             'repeat a stale position.'),
    'takeoff_height': Spec(float, 0.0, 'm', 'Send nothing until a climb of this much has ended. '
                           '0 never waits.', least=0),
    'hold_altitude': Spec(bool, False, '', "Command the climb that keeps the height, or flies "
                          "a waypoint's.", live=True),
}

SITE = {
    'x': Spec(float, None, 'm', 'Position in the planning frame.', live=True),
    'y': Spec(float, None, 'm', 'Position in the planning frame.', live=True),
    'latitude': Spec(float, None, '°', 'Position, instead of x and y.', live=True, **_LATITUDE),
    'longitude': Spec(float, None, '°', 'Position, instead of x and y.', live=True, **_LONGITUDE),
    'speed': Spec(float, None, 'm/s', 'Top speed of its pursuers.', above=0, live=True),
    'range': Spec(float, None, 'm', 'How far a pursuer gets from it.', above=0, live=True),
    'capture_radius': Spec(float, 0.0, 'm', 'How near a pursuer must come.', least=0, live=True),
    'pursuers': Spec(int, -1, '', 'How many it holds. -1 is unlimited.', least=-1, live=True),
    'position_error': Spec(float, 0.0, 'm', 'The true site is within this of its position.',
                           least=0, live=True),
    'flight_time': Spec(float, 0.0, 's', 'The longest that a pursuer is in the air. 0 is range '
                        'over speed.', least=0, live=True),
    'enabled': Spec(bool, True, '', 'False takes it off the map, and lets it be incomplete.',
                    live=True),
}

OBSTACLE = Spec(list, None, 'm', 'A polygon to stay outside.', live=True)

SIM = {
    'sim.start.x': Spec(float, 0.0, 'm', 'Where the vehicle starts.'),
    'sim.start.y': Spec(float, 0.0, 'm', 'Where the vehicle starts.'),
    'sim.start.latitude': Spec(float, None, '°', 'The start, instead of x and y.', **_LATITUDE),
    'sim.start.longitude': Spec(float, None, '°', 'The start, instead of x and y.', **_LONGITUDE),
    'sim.start.z': Spec(float, 0.0, 'm', 'Its height at the start. 0 has none (ROS only).'),
    'sim.start.yaw': Spec(float, 0.0, 'rad', 'Its heading at the start.'),
    'sim.start.speed': Spec(float, 0.0, 'm/s', 'Its speed at the start, if it can stop.', least=0),
    'sim.start.time': Spec(float, 0.0, 's', 'The clock at the start (without ROS only).'),
    'sim.start.delay': Spec(float, 0.0, 's', 'Wait before the first odometry, so that the '
                            'evader hears heartbeats first (ROS only).', least=0),
    'sim.start.listeners': Spec(int, 0, '', 'Subscribers to odometry that must be connected before '
                                'that wait begins. The launch file and the demo set it.', least=0),
    'sim.time_limit': Spec(float, 600.0, 's', 'When an unfinished run ends. Unless it is set, a '
                           'long trip gets longer.', above=0),
    'sim.seed': Spec(int, 0, '', 'Seed for everything random.', least=0),
    'sim.rate': Spec(float, 100.0, 'Hz', 'Odometry rate (ROS only).', above=0),
    'sim.clock_speed': Spec(float, 0.0, '', 'Publish /clock at this multiple of real time. '
                            '0 publishes none.', least=0),
    'sim.launch.trigger': Spec(float, 1.0, '', 'A site launches while the vehicle is within '
                               'this many ranges. 0 never launches.', least=0),
    'sim.launch.delay': Spec(float, 0.85, 's', 'From first coming that near to the first '
                             'launch.', least=0),
    'sim.launch.interval': Spec(float, 0.85, 's', "Between one site's launches.", above=0),
    'sim.launch.heading': Spec(float, None, 'rad', 'Heading at launch. Unset points at the '
                               'vehicle.'),
    'sim.guidance': Spec(str, 'proportional', '', 'How pursuers steer.', choices=GUIDANCE_LAWS),
    'sim.gain': Spec(float, 6.0, '', 'Gain of proportional navigation.', above=0),
    'sim.launch.noise': Spec(float, 0.0, 'm', 'Standard deviation of where a launch is reported.',
                             least=0),
    'sim.launch.refined_after': Spec(float, 0.0, 's', 'Each launch is reported again, with less '
                                     'noise, after this long. 0 is never.', least=0),
    'sim.site_offset': Spec(float, 0.0, '', 'Share of its position_error by which each true site '
                            'lies toward the vehicle.', least=0),
    'sim.odometry_noise': Spec(float, 0.0, 'm', "Standard deviation of the vehicle's position.",
                               least=0),
    'sim.pose.delay': Spec(float, 0.0, 's', 'Age of each pose when it comes (without ROS only).',
                           least=0),
    'sim.pose.yaw_error': Spec(float, 0.0, 'rad', 'How wrong its yaw is (without ROS only).'),
    'sim.pose.lost_from': Spec(float, 0.0, 's', 'Start of a loss of poses (without ROS only).',
                               least=0),
    'sim.pose.lost_for': Spec(float, 0.0, 's', 'Length of that loss.', least=0),
    'sim.freeze.from': Spec(float, 0.0, 's', 'When the evader freezes (without ROS only).',
                            least=0),
    'sim.freeze.for': Spec(float, 0.0, 's', 'How long it stays frozen.', least=0),
    'sim.early_commands': Spec(float, 0.0, '', "Chance that a driver's command also comes between "
                               'two ticks (without ROS only).', least=0),
    'sim.changes.count': Spec(int, 0, '', 'Cautious changes of a live parameter, each of which is '
                              'then undone (without ROS only).', least=0),
    'sim.changes.interval': Spec(float, 1.0, 's', 'Between those changes.', above=0),
    'sim.goal.creep': Spec(float, 0.0, 'm/s', 'The goal moves away from the start (without ROS '
                           'only).', least=0),
    'sim.goal.jitter': Spec(float, 0.0, 'm', 'Standard deviation of the goal, which is then sent '
                            'every step (without ROS only).', least=0),
    'sim.lag': Spec(float, 0.0, 's', "The true lag of the vehicle's velocity.", least=0),
    'sim.turn_lag': Spec(float, 0.0, 's', 'The true lag of its turn rate.', least=0),
    'sim.max_acceleration': Spec(float, None, 'm/s²', "Its true limit. Unset is the vehicle's.",
                                 above=0),
    'sim.max_turn_acceleration': Spec(float, None, 'rad/s²', "Its true limit. Unset is the "
                                      "vehicle's.", above=0),
    'sim.turn_back.from': Spec(float, 0.0, 's', 'When the goal becomes the start for a while '
                               '(without ROS only).', least=0),
    'sim.turn_back.for': Spec(float, 0.0, 's', 'How long it stays so.', least=0),
    'sim.wind.speed': Spec(float, 0.0, 'm/s', 'The true wind. Unless it is set, wind.x and wind.y '
                           'blow.', least=0),
    'sim.wind.heading': Spec(float, 0.0, 'rad', 'Where a steady wind blows to.'),
    'sim.wind.kind': Spec(str, 'steady', '', 'A hostile wind blows toward the nearest site, and '
                          'a head wind against the vehicle.', choices=WINDS),
    'sim.wind.veer': Spec(float, 0.0, 'rad', 'How far a steady wind swings to either side.'),
    'sim.wind.veer_period': Spec(float, 120.0, 's', 'The period of that swing.', above=0),
    'sim.gust.speed': Spec(float, 0.0, 'm/s', 'A second wind, on top of that one.', least=0),
    'sim.gust.kind': Spec(str, 'gusty', '', 'As for the first.', choices=WINDS),
    'sim.estimate.error': Spec(float, 0.0, 'm/s', 'With wind_topic, how far the estimate of the '
                               'first wind is off, in a direction that wanders.', least=0),
    'sim.estimate.lost_from': Spec(float, 0.0, 's', 'Start of a loss of that estimate.', least=0),
    'sim.estimate.lost_for': Spec(float, 0.0, 's', 'Length of that loss.', least=0),
    'sim.reports.delay': Spec(float, 0.0, 's', 'Longest delay of a report.', least=0),
    'sim.reports.repeat': Spec(float, 0.0, '', 'Chance that a report comes twice.', least=0),
    'sim.tracks.interval': Spec(float, 0.0, 's', 'Between tracks. 0 is every step.', least=0),
    'sim.tracks.error': Spec(float, 0.0, 'm', 'Bound on track noise.', least=0),
    'sim.tracks.loss': Spec(float, 0.0, '', 'Chance that a track ends for good in mid-flight.',
                            least=0),
    'sim.tracks.noise': Spec(float, 0.0, 'm', 'Standard deviation of further, Gaussian noise.',
                             least=0),
    'sim.tracks.states_noise': Spec(bool, True, '', "Whether a track's covariance includes that."),
    'sim.tracks.outliers': Spec(float, 0.0, '', 'Chance that a fix after a good one is up to half '
                                'a range off.', least=0),
    'sim.tracks.coast': Spec(float, 0.0, 's', "How long a spent pursuer's track runs on.", least=0),
    'sim.tracks.freeze': Spec(float, 0.0, '', 'Chance that a lost or spent track repeats its last '
                              'position.', least=0),
    'sim.scans.ids': Spec(str, 'steady', '', 'With detections_topic, how objects are named. Over '
                          'ROS they have no ids.', choices=('steady', 'changing', 'none')),
    'sim.scans.unseen': Spec(float, 0.0, 's', 'How long a pursuer flies before a scan shows it.',
                             least=0),
    'sim.scans.missed': Spec(float, 0.0, '', 'Chance that a scan after one that came is lost.',
                             least=0),
    'sim.scans.clutter': Spec(float, 0.0, '', 'Chance that a scan shows a false object.',
                              least=0),
    'sim.detector.skew': Spec(float, 0.0, 's', "How far ahead the detector's clock is."),
    'sim.detector.interval': Spec(float, 0.02, 's', 'Between heartbeats.', above=0),
    'sim.detector.blind_from': Spec(float, 0.0, 's', 'Start of an outage. A negative time is '
                                    'a detector that starts late.'),
    'sim.detector.blind_for': Spec(float, 0.0, 's', 'Length of that outage.', least=0),
}
# fmt: on

DEFAULTED = ('speed', 'range', 'capture_radius', 'pursuers', 'position_error', 'flight_time')
EVADER |= {
    f'site_defaults.{name}': replace(
        SITE[name], description='For a site that gives none.', live=False
    )
    for name in DEFAULTED
}


def known_spec(name: str) -> Spec | None:
    if site := _SITE_KEY.fullmatch(name):
        return SITE.get(site[2])
    return OBSTACLE if _OBSTACLE_KEY.fullmatch(name) else EVADER.get(name) or SIM.get(name)


def names_like(name: str) -> list[str]:
    """Return the valid names that `name` could be a slip for."""
    parts = name.split('.')
    label = parts[-2] if len(parts) > 2 else 'NAME'
    others = [] if _SITE_KEY.fullmatch(name) else [*EVADER, *SIM, f'obstacles.{parts[-1]}']
    return [f'sites.{label}.{field}' for field in SITE] + others[: None if parts[1:] else -1]


def spec_of(name: str) -> Spec:
    """Return a parameter's spec, or raise SettingsError with the nearest valid name."""
    if spec := known_spec(name):
        return spec
    raise SettingsError(unknown(name))


def unknown(name: str) -> str:
    nearest = difflib.get_close_matches(name, names_like(name), n=1, cutoff=0.0)[0]
    return f'unknown parameter {name}: the nearest valid one is {nearest}'


def is_ros_own(name: str) -> bool:
    return _ROS_OWN.fullmatch(name) is not None


def site_names(values: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(site[1] for name in values if (site := _SITE_KEY.fullmatch(name))))


def validated(given: Mapping[str, Any], before: Values | None = None) -> Values:
    """Return every parameter, converted and with defaults filled in, or raise SettingsError.

    Those that were checked `before` stand, and are not checked again.
    """
    values = dict(before) if before else {n: spec.default for n, spec in (EVADER | SIM).items()}
    sites = site_names(given)
    new = [site for site in sites if f'sites.{site}.enabled' not in values]
    may_be_full = new and len(new) + len(values) // len(SITE) > MAX_SITES  # counting is slow
    if may_be_full and (count := len(new) + len(site_names(values))) > MAX_SITES:
        raise SettingsError(f'sites holds {count} sites, and the limit is {MAX_SITES}')
    for name, value in given.items():
        if not is_ros_own(name):
            spec = spec_of(name)
            is_unset = value is None and spec.default is None  # as `ros2 param dump` writes it
            values[name] = None if is_unset else spec.convert(name, value)
    for site in sites:
        for field, spec in SITE.items():
            values.setdefault(
                f'sites.{site}.{field}', values.get(f'site_defaults.{field}', spec.default)
            )
        if values[f'sites.{site}.enabled']:
            is_placed = _check_place(values, f'sites.{site}')
            for field in ('speed', 'range') if is_placed else ('x',):
                if values[f'sites.{site}.{field}'] is None:
                    raise SettingsError(f'sites.{site}.{field} is missing')
    _check_place(values, 'goal')
    _is_pair(values, 'geo_origin.latitude', 'geo_origin.longitude')
    _is_pair(values, 'sim.start.latitude', 'sim.start.longitude')
    if values['fence'] and values['geo_fence']:
        raise SettingsError('give fence or geo_fence, not both')
    if values['vehicle.drift'] >= values['vehicle.speed']:
        raise SettingsError('vehicle.drift must be below vehicle.speed')
    if values['command_frame'] == 'unicycle' and values['vehicle.max_turn_rate'] == math.inf:
        raise SettingsError('command_frame unicycle needs a finite vehicle.max_turn_rate')
    if values['position_target_topic'] and (
        values['vehicle.can_stop'] or values['vehicle.max_turn_rate'] == math.inf
    ):
        raise SettingsError('position_target_topic is for a vehicle that turns and cannot stop')
    return values


def _check_place(values: Values, prefix: str) -> bool:
    """Return whether a site or the goal has a position."""
    is_local = _is_pair(values, f'{prefix}.x', f'{prefix}.y')
    is_geodetic = _is_pair(values, f'{prefix}.latitude', f'{prefix}.longitude')
    if is_local and is_geodetic:
        raise SettingsError(f'give {prefix} an x and y or a latitude and longitude, not both')
    return is_local or is_geodetic


def _is_pair(values: Values, first: str, second: str) -> bool:
    if (values[first] is None) != (values[second] is None):
        raise SettingsError(f'{first if values[first] is None else second} is missing')
    return values[first] is not None
