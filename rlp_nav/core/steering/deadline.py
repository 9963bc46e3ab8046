"""The second promise: a move is proposed only if its escape and the keep-out route end in time."""

from math import cos, inf, log, pi, tau

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import EscapePlan
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Tuning
from rlp_nav.core.motion import wrap
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.lengths import Lengths
from rlp_nav.core.routing.route import Route

_SAME_SIDE = 0.2  # of a zone's radius: two points that are nearer have no range between them
_ROUND_A_DISC = 0.5 * pi  # the most by which an arc is longer than its chord
_SETTLING = 6.0  # lags, for which a reversal widens the tube too much to pass a range closely
_REPLAN = 4.0  # periods that a vehicle which waits keeps, to plan the way round in
_ROOM_TO_TURN = 3.0  # turning radii: the circle, and room for its escapes
_ROUNDING = 1e-6  # s, as Unix time resolves it


class Deadline:
    """When the vehicle must arrive, and what it would take to go round from anywhere.

    Attributes:
        keep_out: the most that going round takes, from where the deadline was set [s].
        due: the time by which it arrives; infinite with no keep-out route, or until that is known.
        is_known: false while its lengths are out of date. New ones alone bring no new slack.
    """

    def __init__(self, dynamics: Dynamics, tuning: Tuning) -> None:
        self._dynamics, self._tuning = dynamics, tuning
        self._speed = dynamics.speed - dynamics.drift
        # From rest to rest: its ramps and its lag, and the last approach, which closes by halves.
        closing = dynamics.period + 1.5 * dynamics.response_time
        halvings = max(1.0, log(closing * dynamics.speed / tuning.goal_tolerance))
        self._overhead = dynamics.period + dynamics.response_time + dynamics.turn_ramp
        if dynamics.can_stop:
            self._overhead += 1.25 * dynamics.speed_ramp + (closing - dynamics.period) * halvings
        elif not dynamics.holonomic:  # until it has begun to turn, it may be flying away
            self._overhead = 2.0 * (self._overhead + dynamics.period)
        # A real vehicle does not go round as promptly after an escape, so it keeps some slack.
        turning = dynamics.turn_radius / self._speed
        self._reserve = dynamics.response_time + 2.0 * dynamics.turn_ramp + turning
        self.clear()

    def clear(self) -> None:
        self.is_known = False
        self._lengths: Lengths | None = None
        self.keep_out = self.due = inf
        self._rest = self._moved = 0.0
        self._last: tuple[complex, float] = complex(inf), inf

    def set(self, lengths: Lengths, start: complex, rest: float, threats: Threats) -> Work[None]:
        """Set it from here and now, by the keep-out lengths to a point `rest` short of the goal."""
        dynamics, pose, self._rest = self._dynamics, threats.pose, rest
        length, heading = lengths.from_point(pose.position)
        if length == inf:  # it has moved beyond what the search from `start` has covered
            length, heading = lengths.from_point(start)
            length += _ROUND_A_DISC * abs(pose.position - start)
        has_room = min(-threats.depth, threats.wall_gap) > _ROOM_TO_TURN * dynamics.turn_radius
        self.keep_out = self._time(length, heading - pose.heading, has_room)
        if dynamics.can_stop and (speed := abs(pose.last.velocity)):
            # It may be going the other way, and then has to stop, settle and come back.
            settling = _SETTLING * (dynamics.response_time + dynamics.period)
            turning_back = 1.5 * speed / dynamics.max_acceleration + settling + dynamics.turn_ramp
            self.keep_out += (0.5 - 0.5 * cos(heading - pose.heading)) * turning_back
        if self.due == inf:
            self.due = threats.time + (1.0 + self._tuning.max_delay) * self.keep_out
        self.due = max(self.due, threats.time + self.keep_out)
        self._lengths, self._last, self.is_known = lengths, (complex(inf), inf), True
        return lengths.complete(self._speed * (self.due - threats.time))

    def allow_for(self, moved: float) -> None:
        """Allow for a goal that is now this far from where it was."""
        if moved > self._moved:
            self.due += (moved - self._moved) / self._speed
            self._moved = moved

    def is_kept_by(self, plan: EscapePlan, threats: Threats) -> bool:
        """Whether the vehicle can fly an escape to its end, go round from there, and be in time."""
        if self._lengths is None or self.due == inf:
            return True
        is_waiting = plan.time < threats.time
        planned = threats.time + is_waiting * _REPLAN * self._dynamics.period
        end, (last, length) = plan.path[-1], self._last
        spare = self.due + _ROUNDING - self._reserve - max(plan.time + plan.duration, planned)
        if (apart := abs(end - last)) < self._same_side(threats) and spare > self._time(
            length + _ROUND_A_DISC * apart + plan.hold_error, pi, False
        ):
            return True
        length, heading = self._lengths.from_point(end)
        self._last = end, length
        facing = plan.ramps[-1].heading if plan.ramps else threats.pose.heading
        return self._time(length + plan.hold_error, heading - facing, False) <= spare

    def has_time_for(self, route: Route, now: float, depth: float) -> bool:
        """Whether it could be driven out from this share of the way into each gap, in time."""
        for index, gap in route.gaps.items() if self._lengths else ():
            assert self._lengths is not None
            there = (route.left[0] - route.left[index]) / self._dynamics.speed
            length = self._lengths.from_point(gap.ends[0])[0] + 2.0 * depth * abs(
                gap.ends[1] - gap.ends[0]
            )
            if now + there + self._time(length, pi, False) + self._reserve > self.due:
                return False
        return True

    def _same_side(self, threats: Threats) -> float:
        radius = threats.nearest_first[0][1].radius if threats.nearest_first else inf
        return min(_SAME_SIDE * radius, threats.wall_gap)

    def _time(self, length: float, turn: float, has_room: bool) -> float:
        """Return the most that a keep-out route takes, which begins with a `turn`."""
        dynamics, turn = self._dynamics, abs(wrap(turn))
        if not dynamics.can_stop:
            # It may have to turn the long way, and a wind may make it miss the goal once.
            turn = (1.5 * turn if has_room else tau + 2.0) + (tau if dynamics.drift else 0.0)
        return (length + self._rest + turn * dynamics.turn_radius) / self._speed + self._overhead
