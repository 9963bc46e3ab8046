"""Finds which of a bag's topics plays which part."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import takewhile

from rlp_nav.messages import lists
from rlp_nav.messages.detections import READERS
from rlp_nav.settings import files
from rlp_nav.settings.schema import EVADER, SettingsError, Values

Ask = Callable[[str, Sequence[str]], str]
"""Takes a part and the topics that could play it, and returns one of them."""

TYPES = {
    'odom': ('nav_msgs/msg/Odometry', 'geometry_msgs/msg/PoseStamped'),
    'cmd-vel': (
        'geometry_msgs/msg/Twist',
        'geometry_msgs/msg/TwistStamped',
        'mavros_msgs/msg/PositionTarget',
    ),
    'launches': ('geometry_msgs/msg/TransformStamped',),
    'tracks': ('nav_msgs/msg/Odometry',),
    'heartbeat': ('std_msgs/msg/Header',),
    'navsat': ('sensor_msgs/msg/NavSatFix',),
    'scans': tuple(READERS),
    'mode': ('mavros_msgs/msg/State', 'ardupilot_msgs/msg/Status'),
    'wind': ('geometry_msgs/msg/TwistWithCovarianceStamped',),
}
CHANGES = {
    'parameter_events': 'rcl_interfaces/msg/ParameterEvent',
    'diagnostics': 'diagnostic_msgs/msg/DiagnosticArray',
    'goal_topic': 'geometry_msgs/msg/PoseStamped',
    'waypoints': 'nav_msgs/msg/Path',
    **lists.TYPES,
}
"""The topics that change a flight, each by its name or by the parameter that gives that."""
_PARAMETERS = {
    'odom': ('odom_topic', 'pose_topic'),
    'cmd-vel': ('position_target_topic', 'cmd_vel_topic'),
    'navsat': ('navsat_topic', 'other_navsat_topic'),
    'mode': ('mavros_state_topic', 'ardupilot_status_topic'),
    'wind': ('wind_topic',),
}
_NEEDED = ('odom', 'cmd-vel')


def choose(
    types: Mapping[str, str], named: Mapping[str, str], given: Values, ask: Ask
) -> dict[str, str]:
    """Return a topic for each part that the bag has. `named` and `given` are the user's word."""
    profiles = [
        files.read(path, files.NODES)
        for path in (files.config_folder() / 'vehicles').glob('*.yaml')
    ]
    defaults = {name: spec.default for name, spec in EVADER.items()}
    chosen = {}
    for part, kinds in TYPES.items():
        fitting = sorted(topic for topic, kind in types.items() if kind in kinds)
        if part in named:
            chosen[part] = _one(part, _called(fitting, [named[part]]), fitting, ask, named[part])
            continue
        if part not in _PARAMETERS:
            name = given.get('detections_topic', '') if part == 'scans' else f'pursuers/{part}'
            found = _called(fitting, [name])
        else:
            others = _called(
                fitting, ['pursuers/tracks', 'goal_pose', 'cmd_vel_in', given.get('goal_topic', '')]
            )
            fitting = [topic for topic in fitting if topic not in others]
            sources = ([given], [defaults] if given else [], [defaults, *profiles])
            names = ([v[p] for v in vs for p in _PARAMETERS[part] if p in v] for vs in sources)
            found = next(filter(None, (_called(fitting, some) for some in names)), [])
            # Any velocity may have the type of a wind.
            found = found or [topic for topic in fitting if part != 'wind' or 'wind' in topic]
        if part in _NEEDED or len(found) == 1 or (found and part not in _PARAMETERS):
            chosen[part] = _one(part, found, list(types), ask)
    return chosen


def changing(types: Mapping[str, str], given: Values, commands: str) -> dict[str, str]:
    """Return the topics of CHANGES that the bag has, for the vehicle that took these commands."""
    chosen = {}
    for part, kind in CHANGES.items():
        name = given.get(part, EVADER[part].default) if part.endswith('_topic') else part
        if found := _called([topic for topic in types if types[topic] == kind], [name]):
            chosen[part] = nearest(found, commands)
    return chosen


def nearest(names: Iterable[str], topic: str) -> str:
    """Return the name that shares most of its namespace with a topic."""

    def likeness(name: str) -> tuple[int, int]:
        pairs = zip(name.split('/')[:-1], topic.split('/'), strict=False)
        return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs)), -len(name)

    return max(names, key=likeness)


def _called(topics: Sequence[str], names: Sequence[str]) -> list[str]:
    """Return the topics with one of these names, in any namespace unless the name is absolute."""
    exact = [topic for topic in topics if topic in names]
    ends = tuple(f'/{name}' for name in names if name and not name.startswith('/'))
    return sorted({*exact, *(topic for topic in topics if f'/{topic}'.endswith(ends))})


def _one(part: str, found: list[str], there: list[str], ask: Ask, name: str = '') -> str:
    if not found:
        kinds = ' or '.join(kind.replace('/msg', '') for kind in TYPES[part][:2])
        wanted = f'{kinds} called {name}' if name else kinds
        raise SettingsError(f'the bag has no {wanted}; it has {", ".join(there) or "none"}')
    return found[0] if len(found) == 1 else ask(part, found)
