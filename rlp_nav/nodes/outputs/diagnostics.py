"""The evader's entry on /diagnostics, and its state as a topic and in the log."""

import math

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node
from std_msgs.msg import String

from rlp_nav.core.model import HELD_UP, NO_MOVE, WALL_COMPLAINT, Alert, Command, State
from rlp_nav.core.snapshot import Snapshot
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.outputs.warnings import LINGER, Warnings
from rlp_nav.settings.scenario import Scenario

_UNSAFE = 'UNSAFE, {}: take over if you can'
_NO_ESCAPE = 'no escape plan clears every pursuer'
_BLOCKED = 'no safe way to the goal now ({}): wait, or send another goal'
_SILENT = f'no heartbeat, so flying as level 1: check the launch detector and {topics.HEARTBEAT}'
_NO_SCANS = 'no scans, so flying as level 1: check the tracker and {}'
_WAITING = 'a launch may have gone unseen, so flying as level 1: this lasts one flight time'
_NO_SITES = 'no sites are configured: check that the parameter file applies to this node'
_LEVEL_3 = f'level 3 has no tracks, so flying as level 2: check {topics.TRACKS}'
_REVEALED = 'reports have revealed a site at {}: configure it, or call forget_revealed_sites'
_NAMED = 3  # of those
_TRACKLESS = 1.0  # s
_FILTERING = (State.PASSING, State.OVERRIDING)
_UNDER_WAY = (State.DIRECT, State.CUTTING)
_HELD, _STUCK = 0.1, 2.0  # of the cruise speed, for so many seconds
_LASTING = 0.5  # s: noise and lag make the guard turn down a move now and then


class Diagnostics:
    """Says what state the evader is in, and what is wrong."""

    def __init__(self, node: Node, warnings: Warnings, scenario: Scenario) -> None:
        self._node, self._warnings = node, warnings
        self._scans_topic, self._speed = scenario['detections_topic'], scenario.vehicle.speed
        self._publisher = node.create_publisher(DiagnosticArray, '/diagnostics', topics.RELIABLE)
        self._state, self._clearance = State.IDLE, math.inf
        self._states = node.create_publisher(String, 'state', topics.LATCHED)
        self._states.publish(String(data=self._state.name))
        self._published: tuple[State, int, int] | None = None
        self._waypoint, self._reason = 0, ''
        self._overriding_since = self._held_since = math.inf
        self._latest = self._state, -math.inf  # the state of the last command, and since when

    @property
    def has_news(self) -> bool:
        return self._published != (self._state, self._warnings.changes, self._waypoint)

    def note(self, command: Command, snapshot: Snapshot, is_filtering: bool) -> None:
        """Take a tick's command. On a quiet trip, a state is shown only once it has lasted."""
        state, is_quiet = command.state, not (snapshot.live_pursuers or snapshot.is_blind)
        is_swerve = state is State.ESCAPING and is_quiet and command.reason.endswith(NO_MOVE)
        if state is not self._latest[0]:
            self._latest = state, snapshot.time
        if self._state in _UNDER_WAY and (state in _UNDER_WAY or is_swerve):
            state = state if snapshot.time - self._latest[1] >= _LASTING else self._state
        self._note(state, command.clearance, command.reason)
        if is_filtering:
            self._note_override(command, snapshot.time)

    def note_no_command(self, state: State) -> None:
        self._note(state, math.nan, '')
        self._warnings.hint('override', None)
        self._warnings.show('held', None)

    def _note(self, state: State, clearance: float, reason: str) -> None:
        self._clearance, self._reason = clearance, reason
        if state is not self._state:
            was_filtering, self._state = self._state in _FILTERING, state
            self._states.publish(String(data=state.name))
            if not (was_filtering and state in _FILTERING):  # these may alternate quickly
                self._node.get_logger().info(f'{state.name} ({state.value})')
        warnings = self._warnings
        wall = reason if reason.startswith(WALL_COMPLAINT) else None
        unsafe = _UNSAFE.format(wall or _NO_ESCAPE) if state is State.UNSAFE else None
        warnings.show(State.UNSAFE, unsafe, is_error=True)
        blocked = _BLOCKED.format(reason) if reason and state is State.BLOCKED else None
        warnings.show(State.BLOCKED, blocked)
        warnings.show('wall', None if unsafe or blocked else wall)
        warnings.show('held up', HELD_UP if reason.endswith(HELD_UP) else None)

    def _note_override(self, command: Command, now: float) -> None:
        """A caller's steps are smoothed and slowed all the time. Only being held up is a fault."""
        is_overriding = bool(command.reason) and command.state in (State.OVERRIDING, State.ESCAPING)
        is_held = is_overriding and abs(command.speed) < _HELD * self._speed
        self._overriding_since = min(self._overriding_since, now) if is_overriding else math.inf
        self._held_since = min(self._held_since, now) if is_held else math.inf
        text, is_stuck = f'overriding the caller: {command.reason}', now - self._held_since > _STUCK
        has_lasted = now - self._overriding_since > _LASTING or command.state is State.ESCAPING
        self._warnings.show('held', text if is_stuck else None)
        self._warnings.hint(
            'override', text if is_overriding and has_lasted and not is_stuck else None
        )

    def publish(self, snapshot: Snapshot, last_fix: float, last_track: float) -> None:
        now, warnings = snapshot.time, self._warnings.worst_first()
        level = DiagnosticStatus.OK
        if warnings:
            level = DiagnosticStatus.ERROR if warnings[0].is_error else DiagnosticStatus.WARN
        texts = dict.fromkeys(warning.text for warning in warnings) or [self._state.value]
        end = (
            snapshot.waypoints[-1]
            if snapshot.waypoints
            else snapshot.goal and complex(*snapshot.goal)
        )
        values = {
            'state': self._state.name,
            'reason': self._reason,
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
            'goal': '' if end is None else f'{end.real:.3f} {end.imag:.3f}',
        }
        status = DiagnosticStatus(
            level=level,
            name=f'{self._node.get_fully_qualified_name()[1:]}: evader',
            hardware_id='rlp_nav',
            message='; '.join([*texts, *self._warnings.hints.values()]),
            values=[KeyValue(key=key, value=value) for key, value in values.items()],
        )
        self._publisher.publish(
            DiagnosticArray(header=convert.header(convert.now(self._node), ''), status=[status])
        )
        self._published = self._state, self._warnings.changes, self._waypoint

    def review(self, snapshot: Snapshot, last_track: float) -> None:
        """Bring the warnings up to date with what the evader knows."""
        now, warnings, level = snapshot.time, self._warnings, snapshot.level
        silent = _NO_SCANS.format(self._scans_topic) if self._scans_topic else _SILENT
        warnings.show('heartbeat lost', silent if level > 1 and snapshot.is_blind else None)
        is_waiting = level > 1 and snapshot.is_waiting_out and not snapshot.is_blind
        warnings.show('unseen launches', _WAITING if is_waiting else None)
        warnings.show(
            'no sites', None if snapshot.sites or warnings.has('hold_reason') else _NO_SITES
        )
        if snapshot.waypoints and snapshot.next_waypoint != self._waypoint:
            progress = f'{snapshot.next_waypoint + 1} of {len(snapshot.waypoints)}'
            self._node.get_logger().info(f'heading for waypoint {progress}')
        self._waypoint = snapshot.next_waypoint
        warnings.show('revealed', _revealed(snapshot.revealed()))
        warnings.show('unreachable', _unreachable(snapshot))
        is_trackless = now - max(snapshot.oldest_launch, last_track) > _TRACKLESS
        if level == 3 and is_trackless and not self._scans_topic:
            warnings.flash('no tracks', _LEVEL_3, now)
        for alert, time in snapshot.alerts.items():
            if now - time < LINGER and alert is not Alert.OFF_PACE:  # the node gives its figure
                why = f', since {snapshot.lateness}' * (
                    alert is Alert.LATE and bool(snapshot.lateness)
                )
                warnings.flash(
                    alert, alert.value.replace(':', f'{why}:') if why else alert.value, time
                )
        warnings.expire(now)


def _revealed(places: list[complex]) -> str | None:
    named = ', '.join(f'({place.real:.1f}, {place.imag:.1f})' for place in places[:_NAMED])
    more = f' and {len(places) - _NAMED} more' * bool(places[_NAMED:])
    return _REVEALED.format(named + more) if places else None


def _unreachable(snapshot: Snapshot) -> str | None:
    if not snapshot.unreachable:
        return None
    (index, reason), *others = snapshot.unreachable.items()
    more = f', and nor can {len(others)} more' if others else ''
    advice = 'it is skipped' if snapshot.skips else 'move it, or set skip_unreachable'
    return f'waypoint {index + 1} can never be reached ({reason}){more}: {advice}'
