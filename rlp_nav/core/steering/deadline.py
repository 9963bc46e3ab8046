"""The second promise: a move is proposed only if its escape and the keep-out route end in time."""

from math import inf, log, pi, tau

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import EscapePlan
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Tuning
from rlp_nav.core.motion import wrap
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.lengths import Lengths

_SAME_SIDE = 0.2  # of a zone's radius: two points that are nearer have no range between them
_ROUNDING = 1e-6  # s, as Unix time resolves it


class Deadline:
    """When the vehicle must arrive, and what it would take to go round from anywhere.

    Attributes:
        keep_out: the most that going round takes, from where the deadline was set [s].
        due: the time by which it arrives; infinite with no keep-out route, or until that is known.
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
        self._from: Threats | None = None
        self._lengths: Lengths | None = None
        self.keep_out = self.due = inf

    @property
    def is_known(self) -> bool:
        return self._lengths is not None

    def start(self, threats: Threats) -> None:
        """Set it anew, from here and now."""
        self._from, self._lengths, self.keep_out, self.due = threats, None, inf, inf
        self._rest = self._moved = 0.0
        self._last: tuple[complex, float] = complex(inf), inf

    def allow_for(self, moved: float) -> None:
        """Allow for a goal that is now this far from where it was."""
        if self.is_known and moved > self._moved:
            self.due += (moved - self._moved) / self._speed
            self._moved = moved

    def set(self, search: Work[Lengths], rest: float) -> Work[None]:
        """Take the keep-out lengths to a point that is `rest` short of the goal."""
        start = self._from
        assert start is not None
        self._rest, lengths, pose = rest, (yield from search), start.pose
        length, heading = lengths.from_point(pose.position)
        moving = abs(pose.last.velocity - self._dynamics.cruise(heading).velocity)
        turning_back = max(0.0, moving / self._dynamics.speed - 1.0) * self._dynamics.speed_ramp
        self.keep_out = self._time(length, heading - pose.heading, start) + 1.5 * turning_back
        self.due = start.time + (1.0 + self._tuning.max_delay) * self.keep_out
        self._lengths = lengths
        yield from lengths.complete(self._speed * (self.due - start.time))

    def is_kept_by(self, plan: EscapePlan, threats: Threats) -> bool:
        """Whether the vehicle can fly an escape to its end, go round from there, and be in time."""
        if self._lengths is None or self.due == inf:
            return True
        end, (last, length) = plan.path[-1], self._last
        spare = self.due + _ROUNDING - max(plan.time + plan.duration, threats.time)
        # Round the edge of a disc, a point is at most π/2 times as far as it is straight.
        if (apart := abs(end - last)) < self._same_side(threats) and spare > self._time(
            length + 0.5 * pi * apart + plan.hold_error, pi, None
        ):
            return True
        length, heading = self._lengths.from_point(end)
        self._last = end, length
        facing = plan.ramps[-1].heading if plan.ramps else threats.pose.heading
        return self._time(length + plan.hold_error, heading - facing, None) <= spare

    def _same_side(self, threats: Threats) -> float:
        radius = threats.nearest_first[0][1].radius if threats.nearest_first else inf
        return min(_SAME_SIDE * radius, threats.wall_gap)

    def _time(self, length: float, turn: float, start: Threats | None) -> float:
        """Return the most that a keep-out route takes, which begins with a `turn`."""
        dynamics, turn = self._dynamics, abs(wrap(turn))
        if not dynamics.can_stop and not dynamics.holonomic:
            # Beside a range or a wall, it may have to turn the long way.
            room = min(-start.depth, start.wall_gap) if start else 0.0
            turn = turn if room > 3.0 * dynamics.turn_radius else tau
        turning = turn * dynamics.turn_radius
        return (length + self._rest + turning) / self._speed + self._overhead
