"""The evader's entry on /diagnostics, and its state as a topic and in the log."""

import math

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node
from std_msgs.msg import String

from rlp_nav.core.model import WALL_COMPLAINT, Alert, Command, State
from rlp_nav.core.snapshot import Snapshot
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.outputs.warnings import LINGER, Warnings

_UNSAFE = 'UNSAFE, {}: take over if you can'
_NO_ESCAPE = 'no escape plan clears every pursuer'
_BLOCKED = 'no safe way to the goal now ({}): wait, or send another goal'
_SILENT = f'no heartbeat, so flying as level 1: check the launch detector and {topics.HEARTBEAT}'
_WAITING = 'a launch may have gone unseen, so flying as level 1: this lasts one flight time'
_NO_SITES = 'no sites are configured: check that the parameter file applies to this node'
_LEVEL_3 = f'level 3 has no tracks, so flying as level 2: check {topics.TRACKS}'
_TRACKLESS = 1.0  # s


class Diagnostics:
    """Says what state the evader is in, and what is wrong."""

    def __init__(self, node: Node, warnings: Warnings) -> None:
        self._node, self._warnings = node, warnings
        self._publisher = node.create_publisher(DiagnosticArray, '/diagnostics', topics.RELIABLE)
        self._state, self._clearance = State.IDLE, math.inf
        self._states = node.create_publisher(String, 'state', topics.LATCHED)
        self._states.publish(String(data=self._state.name))
        self._published: tuple[State, int, int] | None = None
        self._waypoint = 0

    @property
    def has_news(self) -> bool:
        return self._published != (self._state, self._warnings.changes, self._waypoint)

    def note(self, command: Command | None, is_filtering: bool) -> None:
        """Take a tick's command, which is None when the evader could give none."""
        state = State.IDLE if command is None else command.state
        self._clearance = math.nan if command is None else command.clearance
        if state is not self._state:
            self._state = state
            self._states.publish(String(data=state.name))
            if state not in (State.PASSING, State.OVERRIDING):  # these may alternate quickly
                self._node.get_logger().info(f'{state.name} ({state.value})')
        reason, warnings = command.reason if command else '', self._warnings
        wall = reason if reason.startswith(WALL_COMPLAINT) else None
        unsafe = _UNSAFE.format(wall or _NO_ESCAPE) if state is State.UNSAFE else None
        warnings.show(State.UNSAFE, unsafe, is_error=True)
        blocked = _BLOCKED.format(reason) if reason and state is State.BLOCKED else None
        warnings.show(State.BLOCKED, blocked)
        warnings.show('wall', None if unsafe or blocked else wall)
        if reason and is_filtering and state in (State.OVERRIDING, State.ESCAPING):
            warnings.flash(reason, f'overriding the caller: {reason}')

    def publish(self, snapshot: Snapshot, last_fix: float, last_track: float) -> None:
        now, warnings = snapshot.time, self._warnings.worst_first()
        level = DiagnosticStatus.OK
        if warnings:
            level = DiagnosticStatus.ERROR if warnings[0].is_error else DiagnosticStatus.WARN
        values = {
            'state': self._state.name,
            'clearance': f'{self._clearance:.6g}',
            'knowledge_level': str(snapshot.level_in_effect),
            'live_pursuers': str(snapshot.live_pursuers),
            'odom_age': f'{now - last_fix:.3f}',
            'heartbeat_age': f'{now - snapshot.last_heartbeat:.3f}',
            'track_age': f'{now - last_track:.3f}',
            'time_left': f'{snapshot.time_left[0]:.1f}',
            'worst_time_left': f'{snapshot.time_left[1]:.1f}',
            'next_waypoint': str(snapshot.next_waypoint + 1) if snapshot.waypoints else '',
            'waypoints': str(len(snapshot.waypoints)),
        }
        status = DiagnosticStatus(
            level=level,
            name=f'{self._node.get_fully_qualified_name()[1:]}: evader',
            hardware_id='rlp_nav',
            message='; '.join(dict.fromkeys(warning.text for warning in warnings))
            or self._state.value,
            values=[KeyValue(key=key, value=value) for key, value in values.items()],
        )
        self._publisher.publish(
            DiagnosticArray(header=convert.header(convert.now(self._node), ''), status=[status])
        )
        self._published = self._state, self._warnings.changes, self._waypoint

    def review(self, snapshot: Snapshot, last_track: float) -> None:
        """Bring the warnings up to date with what the evader knows."""
        now, warnings, level = snapshot.time, self._warnings, snapshot.level
        warnings.show('heartbeat lost', _SILENT if level > 1 and snapshot.is_blind else None)
        is_waiting = level > 1 and snapshot.is_waiting_out and not snapshot.is_blind
        warnings.show('unseen launches', _WAITING if is_waiting else None)
        warnings.show('no sites', None if snapshot.sites or warnings.has('lack') else _NO_SITES)
        self._waypoint = snapshot.next_waypoint
        warnings.show('unreachable', _unreachable(snapshot))
        if level == 3 and now - max(snapshot.oldest_launch, last_track) > _TRACKLESS:
            warnings.flash('no tracks', _LEVEL_3, now)
        for alert, time in snapshot.alerts.items():
            if now - time < LINGER and alert is not Alert.OFF_PACE:  # the node gives its figure
                warnings.flash(alert, alert.value, time)
        warnings.expire(now)


def _unreachable(snapshot: Snapshot) -> str | None:
    if not snapshot.unreachable:
        return None
    (index, reason), *others = snapshot.unreachable.items()
    more = f', and nor can {len(others)} more' if others else ''
    advice = 'it is skipped' if snapshot.skips else 'move it, or set skip_unreachable'
    return f'waypoint {index + 1} can never be reached ({reason}){more}: {advice}'
