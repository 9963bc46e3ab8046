"""Seeded random launches and faults for a campaign."""

import cmath
import math
from random import Random

from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GUIDANCE_LAWS, WINDS, Values

_POSE_SIGMAS = 6.0  # in the margin, which has to hold the pose's error
_OLDEST_POSE = 10.0  # periods


def with_random_faults(scenario: Scenario, rng: Random, trip_time: float) -> Scenario:
    """Return `scenario` under random launches, and faults as bad as its own bounds allow."""
    vehicle, tuning = scenario.vehicle, scenario.tuning
    sites = list(scenario.sites.values())
    flight_time = min((site.range / site.speed for site in sites), default=1.0)
    size = min((site.range for site in sites), default=1.0)
    lag = _up_to(rng, vehicle.response_time)
    turn_lag = 0.0 if vehicle.max_turn_rate == math.inf else lag * rng.choice((0, 1, rng.random()))
    ramps, turning = vehicle.speed / vehicle.max_acceleration, math.tau / vehicle.max_turn_rate
    if ramps and not (turning or vehicle.can_stop):
        turning = math.tau * max(ramps, 4.0 * tuning.period)
    changes: Values = {
        'sim.seed': rng.getrandbits(31),
        'sim.time_limit': (1.2 if scenario['filter_commands'] else 8.0)
        * (trip_time + (turning + ramps) * max(1, len(scenario.waypoints))),
        'sim.launch.trigger': rng.choice((0.0, 1.0, 1.0, 1.0, 1.2, 1.2, 1.5, 2.0)),
        'sim.launch.delay': flight_time * rng.uniform(0.0, 1.0),
        'sim.launch.interval': flight_time * rng.uniform(0.3, 2.0),
        'sim.launch.heading': None,
        'sim.guidance': rng.choice(GUIDANCE_LAWS),
        'sim.lag': lag - turn_lag,
        'sim.turn_lag': turn_lag,
        'sim.start.speed': sometimes(rng, 0.3, vehicle.speed),
        'sim.turn_back.from': trip_time * rng.uniform(0.1, 0.8),
        'sim.turn_back.for': sometimes(rng, 0.3, 0.4 * trip_time),
        'sim.wind.speed': _up_to(rng, vehicle.drift),
        'sim.wind.heading': rng.uniform(-math.pi, math.pi),
        'sim.wind.kind': rng.choice(WINDS),
        'sim.wind.veer': 0.0,
        'sim.gust.speed': 0.0,
        'sim.reports.delay': _up_to(rng, tuning.latency) * rng.choice((1.0, rng.random())),
        'sim.reports.repeat': sometimes(rng, 0.5, 1.0),
        'sim.tracks.interval': sometimes(rng, 0.5, 0.4 * flight_time),
        'sim.tracks.error': sometimes(rng, 0.5, 0.1 * size),
        'sim.tracks.loss': sometimes(rng, 0.3, 1.0),
        'sim.detector.interval': tuning.period,
    }
    changes |= _sensor_faults(scenario, rng, size, flight_time, changes['sim.reports.delay'])
    changes['sim.goal.creep'] = sometimes(rng, 0.15, 0.2 * size / trip_time / 8.0)
    changes['sim.goal.jitter'] = sometimes(rng, 0.15, 0.3 * tuning.goal_tolerance)
    changes |= _wind_faults(scenario, Random(changes['sim.seed']), trip_time)
    is_windy = bool(changes['sim.wind.speed'] or changes['sim.gust.speed'])
    changes |= _node_faults(scenario, rng, trip_time, is_windy)
    if scenario['detections_topic']:
        changes |= _scan_faults(scenario, rng, changes)
    if tuning.heartbeat_timeout is not None and rng.random() < 0.6:
        begins = trip_time * rng.uniform(0.0, 0.8)
        lasts = 1.1 * tuning.heartbeat_timeout + flight_time * rng.uniform(0.0, 2.0)
        starts_late, pauses, dies = (
            (-1e3 * trip_time, 1e3 * trip_time + begins),
            (begins, lasts),
            (begins, 1e9),
        )
        outage = rng.choice((starts_late, pauses, pauses, dies))
        changes['sim.detector.blind_from'], changes['sim.detector.blind_for'] = outage
    return scenario.changed(changes)


def has_honest_sensors(scenario: Scenario) -> bool:
    """Whether all noise is Gaussian, and three of its standard deviations have been declared."""
    spare = 1.0 - scenario['sim.site_offset']
    return bool(
        not (scenario['sim.tracks.outliers'] or scenario['sim.scans.clutter'])
        and (scenario['sim.tracks.states_noise'] or not scenario['sim.tracks.noise'])
        and all(
            3.0 * scenario['sim.launch.noise'] <= spare * site.position_error
            for site in scenario.sites.values()
        )
    )


def _wind_faults(scenario: Scenario, rng: Random, trip_time: float) -> Values:
    """Return a wind that veers, gusts and is misreported, by up to `gust` in all if that counts."""
    drift, gust, told = scenario.vehicle.drift, scenario.vehicle.gust, scenario.wind
    if told is None and not scenario['wind_topic']:
        return {}
    faults: Values = {
        'sim.wind.veer_period': trip_time * rng.uniform(0.2, 2.0),
        'sim.gust.kind': rng.choice(WINDS),
        'sim.estimate.lost_from': trip_time * rng.uniform(0.0, 0.8),
        'sim.estimate.lost_for': sometimes(rng, 0.25, trip_time),
    }
    if gust >= drift:
        error = sometimes(rng, 0.7, 2.0 * drift)
        return faults | {'sim.estimate.error': error, 'sim.wind.veer': sometimes(rng, 0.5, math.pi)}
    shares = [rng.choice((0.0, rng.random())) + 1e-9 for _ in range(3)]
    gusting, error, veering = (_up_to(rng, gust) * share / sum(shares) for share in shares)
    speed, heading = _up_to(rng, drift - gusting), rng.uniform(-math.pi, math.pi)
    if told is not None:
        speed, heading = min(abs(told), drift), cmath.phase(told)
    return faults | {
        'sim.wind.speed': speed,
        'sim.wind.heading': heading,
        'sim.wind.kind': 'steady',
        'sim.wind.veer': min(math.pi, 0.5 * veering / speed) if speed else 0.0,
        'sim.gust.speed': min(gusting, drift - speed),
        'sim.estimate.error': error,
    }


def _node_faults(scenario: Scenario, rng: Random, trip_time: float, is_windy: bool) -> Values:
    """Return what a node meets: old and lost poses, early commands, changes and freezes."""
    timeout = min(scenario['odom_timeout'], _OLDEST_POSE * scenario.tuning.period)
    return {
        'sim.pose.delay': sometimes(rng, 0.4, max(0.0, timeout - scenario.tuning.period)),
        'sim.pose.yaw_error': rng.choice((-1.0, 1.0)) * _up_to(rng, scenario.vehicle.yaw_error),
        'sim.pose.lost_from': trip_time * rng.uniform(0.1, 0.8),
        # With no pose, nothing resists a wind in the hold.
        'sim.pose.lost_for': 0.0 if is_windy else sometimes(rng, 0.3, 0.5 * trip_time),
        'sim.early_commands': rng.choice((0.0, 0.3, 1.0)),
        'sim.changes.count': rng.randint(1, 3) if rng.random() < 0.25 else 0,
        'sim.changes.interval': trip_time * rng.uniform(0.05, 0.3),
        'sim.freeze.from': trip_time * rng.uniform(0.1, 0.8),
        'sim.freeze.for': sometimes(rng, 0.7 * bool(scenario.watchdog_timeout), 0.5 * trip_time),
    }


def _scan_faults(scenario: Scenario, rng: Random, others: Values) -> Values:
    """A pursuer goes unseen for what is left of the latency, and a track is never lost for good."""
    tuning, delay = scenario.tuning, others['sim.reports.delay']
    spare = tuning.latency - abs(others['sim.detector.skew'])
    has_heartbeats = tuning.heartbeat_timeout is not None
    spare -= 0.0 if has_heartbeats else delay  # which a scan's own age otherwise allows for
    return {
        'sim.scans.ids': rng.choice(('steady', 'changing', 'none')),
        'sim.scans.unseen': _up_to(rng, max(0.0, spare)),
        'sim.scans.missed': sometimes(rng, 0.5 * has_heartbeats, 0.5),
        'sim.scans.clutter': sometimes(rng, 0.15, 0.05),
        'sim.tracks.loss': 0.0,
    }


def _sensor_faults(
    scenario: Scenario, rng: Random, size: float, flight_time: float, delay: float
) -> Values:
    tuning, offset = scenario.tuning, _up_to(rng, 1.0)
    declared = min((site.position_error for site in scenario.sites.values()), default=0.0)
    launch_noise = sometimes(rng, 0.7, (1.0 - offset) * declared / 3.0)
    return {
        'sim.site_offset': offset,
        'sim.launch.noise': sometimes(rng, 0.08, 0.04 * size) or launch_noise,
        'sim.launch.refined_after': sometimes(rng, 0.3, 0.5 * flight_time),
        'sim.odometry_noise': sometimes(rng, 0.3, tuning.margin / _POSE_SIGMAS),
        'sim.tracks.noise': sometimes(rng, 0.4, 0.02 * size),
        'sim.tracks.states_noise': rng.random() > 0.2,
        'sim.tracks.outliers': sometimes(rng, 0.05, 0.02),
        'sim.tracks.coast': sometimes(rng, 0.3, 0.5 * flight_time),
        'sim.tracks.freeze': sometimes(rng, 0.3, 1.0),
        'sim.detector.skew': min(
            rng.choice((-1.0, 0.0, 1.0)) * _up_to(rng, tuning.latency - delay), tuning.track_skew
        ),
    }


def sometimes(rng: Random, chance: float, most: float) -> float:
    return rng.uniform(0.0, most) if rng.random() < chance else 0.0


def _up_to(rng: Random, bound: float) -> float:
    """Return the bound itself half of the time."""
    return bound * min(1.0, rng.uniform(0.0, 2.0))
