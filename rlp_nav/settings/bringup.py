"""What the launch files and the demo start, worked out without ROS."""

import json
import os
import socket
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import yaml

from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import FILES, SettingsError, Values, is_ros_own, spec_of
from rlp_nav.settings.world import sim_frame, whole_view

_DOMAINS = range(71, 101)
_HEIGHT = 10.0  # m at which a simulated vehicle starts, if its height is commanded
# The simulated vehicle takes a profile's bounds, but has no autopilot and no satellite fix.
_AS_SIMULATED: Values = {'takeoff_height': 0.0, 'pose_topic': 'pose'} | dict.fromkeys(
    (
        'navsat_topic',
        'position_target_topic',
        'mavros_state_topic',
        'mavros_extended_state_topic',
        'ardupilot_status_topic',
        'mavros_mission_topic',
        'mavros_fence_topic',
    ),
    '',
)
_LATENESS = 0.1  # s by which a tick may be late on a busy computer, with no watchdog stepping in
_CLAIM_PORT = 6800  # below the ports that DDS uses
_VIEW_PIXELS = 955  # across the view, so that its column of text fits in the shipped window


def overrides(arguments: Mapping[str, str]) -> Values:
    """Return the parameters that launch arguments set. An empty argument sets none."""
    values = {}
    for name, text in arguments.items():
        if text and name in FILES:  # the nodes may start in another folder
            values[name] = os.path.realpath(os.path.expanduser(text))
        elif text:
            spec = spec_of(name)
            try:
                values[name] = spec.convert(
                    name, text if spec.kind is str else yaml.safe_load(text)
                )
            except yaml.YAMLError:
                raise SettingsError(f'{name} cannot be {text!r}') from None
    return values


def flag(name: str, text: str) -> bool:
    if text.lower() not in ('true', 'false'):
        raise SettingsError(f'{name} must be true or false, not {text!r}')
    return text.lower() == 'true'


def watchdog_timeout(given: Values, argument: str = '') -> Values:
    """Return the timeout that a launch file sets: its argument, the files', or else a default."""
    rate = spec_of('control_rate')
    period = 1.0 / rate.convert('control_rate', given.get('control_rate', rate.default))
    default = given.get('watchdog_timeout', round(_LATENESS + 2.0 * period, 6))
    return {'watchdog_timeout': default} | overrides({'watchdog_timeout': argument})


def vehicle(
    paths: Sequence[Path], values: Values, namespace: str, timeout: str
) -> list[tuple[str, list[str | Values]]]:
    """Return each node to start on a real vehicle, with its files and then its overrides."""
    values = values | watchdog_timeout(files.read_for_evader(paths, namespace), timeout)
    names = ['evader_node', *['watchdog_node'] * bool(values['watchdog_timeout'])]
    return [(name, [*map(str, paths), values]) for name in names]


def simulation(scenario: Scenario, spectators: int = 0) -> dict[str, Values]:
    """Return the parameters of each node."""
    scenario.check_placed()
    # Discovery can take seconds, which is a whole run on a fast clock.
    listeners = 2 + spectators + bool(scenario.watchdog_timeout)
    shared: Values = scenario.given | {
        'frame': sim_frame(scenario),
        'sim.start.listeners': listeners,
    }
    shared |= _AS_SIMULATED
    shared['sim.start.z'] = scenario['sim.start.z'] or _HEIGHT * scenario['hold_altitude']
    # ROS carries only flat lists of one type, so these go as the scenario has converted them.
    shared |= {
        n: scenario[n] for n in shared if not is_ros_own(n) and spec_of(n).kind in (list, tuple)
    }
    for group in ('obstacles', 'geo_obstacles'):
        for index, corners in enumerate(json.loads(shared.pop(group, None) or '[]')):
            shared[f'{group}.listed_{index}'] = [number for corner in corners for number in corner]
    shared = {name: value for name, value in shared.items() if value is not None}
    follows_clock = scenario['sim.clock_speed'] > 0.0
    return {
        node: shared | {'use_sim_time': follows_clock and node != 'vehicle_sim_node'}
        for node in [*files.NODES, *['watchdog_node'] * bool(scenario.watchdog_timeout)]
    }


def localhost_only() -> dict[str, str]:
    """Return the environment that keeps a simulated cmd_vel from every robot on the network."""
    if os.environ.get('ROS_DISTRO') == 'humble':
        return {'ROS_LOCALHOST_ONLY': '1'}
    return {'ROS_AUTOMATIC_DISCOVERY_RANGE': 'LOCALHOST', 'ROS_STATIC_PEERS': ''}


@contextmanager
def private_domain() -> Iterator[dict[str, str]]:
    """Yield the environment of a localhost domain that no other demo or test run is using."""
    for domain in _DOMAINS:
        with socket.socket() as claim:
            try:
                claim.bind(('127.0.0.1', _CLAIM_PORT + domain))
            except OSError:
                continue
            yield localhost_only() | {'ROS_DOMAIN_ID': str(domain)}
            return
    raise OSError('every private ROS domain is in use')


def rviz_config(scenario: Scenario) -> Path:
    """Write the shipped RViz configuration, fitted to the scene, to a temporary file."""
    config = yaml.safe_load((files.config_folder() / 'rlp_nav.rviz').read_text('utf-8'))
    manager, view = config['Visualization Manager'], whole_view(scenario)
    manager['Global Options']['Fixed Frame'] = sim_frame(scenario)
    fitted = {'Scale': _VIEW_PIXELS / view.width, 'X': view.camera.real, 'Y': view.camera.imag}
    manager['Views']['Current'] |= fitted
    for tool in manager['Tools']:
        if 'Topic' in tool:
            tool['Topic']['Value'] = scenario['goal_topic']
    return files.temporary(yaml.safe_dump(config), '.rviz')
