"""The second promise: a move is proposed only if its escape and the keep-out route end in time."""

from math import cos, inf, log, pi, sin, sqrt, tau

from rlp_nav.core.guard.escape import EscapePlan
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Tuning
from rlp_nav.core.motion import Pose, turning_loss, wrap
from rlp_nav.core.routing.lengths import Lengths
from rlp_nav.core.routing.route import Route
from rlp_nav.core.steering.controller import room_to_turn
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.turning import after_turn, clear_turn, delay_of

_SAME_SIDE = 0.2  # of a zone's radius: two points that are nearer have no range between them
_ROUND_A_DISC = 0.5 * pi  # the most by which an arc is longer than its chord
_SETTLING = 6.0  # lags, for which a reversal widens the tube too much to pass a range closely
_REPLAN = 4.0  # periods that a vehicle which waits or is in a gap keeps, to plan the way round in
_LEAVING_A_CIRCLE = tau + 2.0  # turning radii: a full turn, and the circle's width
_TURNING_BACK = pi + 0.5  # turning radii, where there is room for it on either side
_GUST = 3.0  # times the drift that it cannot correct: a wind may reverse, and be misjudged
_ROUNDING = 1e-6  # s, as Unix time resolves it


class Deadline:
    """When the vehicle must arrive, and what it would take to go round from anywhere.

    Attributes:
        keep_out: the most that going round takes, from where the deadline was set [s].
        due: the time by which it arrives; infinite with no keep-out route, or until that is known.
        spare: by at least how much the last escape that was judged is in time [s].
        is_crossing: whether the route has a gap, so that going round would need a new one.
        is_known: false while its lengths are out of date. New ones alone bring no new slack.
    """

    def __init__(self, space: FreeSpace, tuning: Tuning) -> None:
        self._space, self._tuning, dynamics = space, tuning, space.dynamics
        self._overhead = dynamics.period + dynamics.response_time + dynamics.turn_ramp
        if dynamics.can_stop:  # its ramps, and the last approach, which closes by halves
            closing = dynamics.period + 1.5 * dynamics.response_time
            halvings = max(1.0, log(closing * dynamics.speed / tuning.goal_tolerance))
            self._overhead += 1.25 * dynamics.speed_ramp + (closing - dynamics.period) * halvings
        # A real vehicle does not go round as promptly after an escape, so it keeps some slack.
        turning = dynamics.turn_radius / space.speed
        self._reserve = dynamics.response_time + 2.0 * dynamics.turn_ramp + turning
        self.is_crossing = False
        self.clear()

    def clear(self) -> None:
        self.is_known = False
        self._lengths: Lengths | None = None
        self.keep_out = self.due = self.spare = inf
        self._rest = self._moved = self._spare_then = 0.0
        self._last: tuple[complex, float] = complex(inf), inf

    def set(self, lengths: Lengths, rest: float, guard: Guard) -> None:
        """Set it from here and now, by the keep-out lengths to a point `rest` short of the goal."""
        threats, plan = guard.threats, guard.plan
        assert threats is not None
        self._lengths, self._rest, self._last = lengths, rest, (complex(inf), inf)
        self.keep_out = self._from_here(lengths, threats)
        if plan is not None and (self.keep_out == inf or not guard.is_holding):
            remaining = max(0.0, plan.time + plan.duration - threats.time)
            escaping = remaining + self._after(plan, lengths, threats)
            self.keep_out = escaping if self.keep_out == inf else max(self.keep_out, escaping)
        if self.due == inf:
            self.due = threats.time + (1.0 + self._tuning.max_delay) * self.keep_out
        self.due, self.is_known = max(self.due, threats.time + self.keep_out), True

    def longest(self, now: float) -> float:
        """Return the longest keep-out route that would still be in time [m]."""
        return self._space.speed * (self.due - now)

    def length_from(self, point: complex) -> float:
        return self._lengths.from_point(point)[0] + self._rest if self._lengths else inf

    def allow_for(self, moved: float) -> None:
        """Allow for a goal that is now this far from where it was."""
        if moved > self._moved:
            self.due += (moved - self._moved) / self._space.speed
            self._moved = moved

    def is_kept_by(self, plan: EscapePlan, threats: Threats) -> bool:
        """Whether the vehicle can fly an escape to its end, go round from there, and be in time."""
        if self._lengths is None or self.due == inf:
            return True
        replanning = _REPLAN * self._space.dynamics.period
        ends = max(plan.time + plan.duration, threats.time)
        ends += replanning if self.is_crossing or plan.time < threats.time else 0.0
        spare = self.due + _ROUNDING - self._reserve - ends
        apart, length = abs(plan.path[-1] - self._last[0]), self._last[1] + plan.hold_error
        if apart < _same_side(threats):
            self.spare = spare - self.at_most(length + _ROUND_A_DISC * apart)
            if self.spare > 0.5 * self._spare_then:  # so that it stays a fair figure
                return True
        self.spare = spare - self._after(plan, self._lengths, threats)
        self._spare_then = max(0.0, self.spare)
        if self.spare < 0.0:
            self.spare = spare - self._rejoining(plan, self._lengths, threats)
        return self.spare >= 0.0

    def has_time_for(self, route: Route, now: float, depth: float) -> bool:
        """Whether it could be driven out from this share of the way into each gap, in time."""
        for index, gap in route.gaps.items() if self._lengths else ():
            there = (route.left[0] - route.left[index]) / self._space.dynamics.speed
            length = self.length_from(gap.ends[0]) + 2.0 * depth * abs(gap.ends[1] - gap.ends[0])
            if now + there + self.at_most(length - self._rest) + self._reserve > self.due:
                return False
        return True

    def at_most(self, length: float, turn: float = pi) -> float:
        """Return the most that a keep-out route takes from a hold, if it begins with a `turn`."""
        dynamics = self._space.dynamics
        radii = abs(wrap(turn)) if dynamics.can_stop else _LEAVING_A_CIRCLE
        delay = 0.0 if dynamics.can_stop else 2.0 * self._space.turn_delay
        return self._time(length + radii * dynamics.turn_radius) + delay

    def from_a_waypoint(self, start: complex, length: float) -> float:
        """Return the most that a keep-out route takes from a point, passed on any heading."""
        space, dynamics = self._space, self._space.dynamics
        planning = _REPLAN * dynamics.period
        if dynamics.can_stop:  # it has slowed for the corner, the more the sharper that is
            return self.at_most(length) + 0.5 * dynamics.speed_ramp + space.lookahead + planning
        gaps = [abs(start - zone.centre) - radius for zone, radius in space.radii.items()]
        gaps += [space.feasibility.walls.nearest(start)[0]] if space.feasibility.walls else []
        if min([*gaps, length]) < 2.0 * space.near:
            return self.at_most(length) + 2.0 * space.turn_delay + planning
        turning = self._time(length + _TURNING_BACK * dynamics.turn_radius)
        return turning + 4.0 * space.turn_delay + planning

    def _after(self, plan: EscapePlan, lengths: Lengths, threats: Threats) -> float:
        length, heading = lengths.from_point(plan.path[-1])
        self._last = plan.path[-1], length
        facing = plan.ramps[-1].heading if plan.ramps else threats.pose.heading
        from_hold = self.at_most(length + plan.hold_error, heading - facing)
        dynamics, space = self._space.dynamics, self._space
        if dynamics.can_stop or not dynamics.turn_radius or plan.is_over(threats.time):
            return from_hold
        # It need not circle at all, if it has room to turn onto the route.
        end = Pose(plan.path[-1], facing, dynamics.cruise(facing))
        onward = self._from_here(lengths, Threats(threats.time, end, threats.facts, threats.walls))
        return min(from_hold, onward + 2.0 * (plan.hold_error / space.speed + space.turn_delay))

    def _rejoining(self, plan: EscapePlan, lengths: Lengths, threats: Threats) -> float:
        """The same for a vehicle that turns onto the route as soon as its run has left the zones.

        That is sooner than the plan's end by the room that its hold needs.
        """
        space, dynamics = self._space, self._space.dynamics
        if plan.heading is None or not (dynamics.delay or dynamics.drift):
            return inf
        run = max(plan.legs, key=lambda leg: leg.end - leg.start)
        time = max(run.start, threats.time - plan.time)
        a, reach = abs(run.velocity) ** 2 - plan.drift**2, abs(plan.hold - threats.pose.position)
        for gap, zone in threats.nearest_first if a > 0.0 else ():
            if gap > reach + plan.range_radius:
                break
            # The later root of |out + velocity * t| = apart + drift * t.
            out, apart = run.origin - zone.centre, space.radii.get(zone, zone.radius) + run.error
            b = (out.conjugate() * run.velocity).real - plan.drift * apart
            if (square := b * b - a * (abs(out) ** 2 - apart * apart)) > 0.0:
                time = max(time, (sqrt(square) - b) / a)
        if not (a > 0.0 and time < run.end):
            return inf
        there = Pose(run.origin + run.velocity * time, plan.heading, dynamics.cruise(plan.heading))
        onward = self._from_here(
            lengths, Threats(threats.time, there, threats.facts, threats.walls)
        )
        return time - plan.duration + onward + (run.error + plan.drift * time) / space.speed

    def _from_here(self, lengths: Lengths, threats: Threats) -> float:
        """Return the most that going round takes, or infinity if it has no room to turn."""
        space, dynamics, pose = self._space, self._space.dynamics, threats.pose
        length, heading = lengths.from_point(pose.position, pose.heading)
        has_room = min(-threats.depth, threats.wall_gap) > space.near
        if dynamics.can_stop:
            # It may be going the other way, and then has to stop, settle and come back.
            settling = _SETTLING * (dynamics.response_time + dynamics.period) + dynamics.turn_ramp
            speed, turn = abs(pose.last.velocity), wrap(heading - pose.heading)
            turning_back = 1.5 * speed / dynamics.max_acceleration + settling if speed else 0.0
            # It drives on through the last quarter of a turn, where there is room for that.
            driven = min(abs(turn), 0.5 * pi) if has_room else 0.0
            if speed and not (has_room or dynamics.holonomic):  # it may have to go on to find some
                turning_back += (2.0 * space.near + tau * dynamics.turn_radius) / space.speed
            turned = abs(turn) - driven + turning_loss(driven)
            unwinding = max(0.0, delay_of(turn, pose, dynamics) - space.turn_delay)
            return self.at_most(length, turned) + (0.5 - 0.5 * cos(turn)) * turning_back + unwinding
        if length == inf or (turned_by := clear_turn(heading, length, threats, space)) is None:
            return inf
        delay = max(space.turn_delay, delay_of(turned_by, pose, dynamics))
        delay += space.turn_delay * abs(turned_by) / (0.5 * pi)  # to settle on the new heading
        room = room_to_turn(0.5 * pi, dynamics)
        aside = length * sin(min(abs(turned_by), 0.5 * pi))
        is_lined_up = aside <= 0.5 * self._tuning.goal_tolerance and not pose.last.turn_rate
        may_miss = not is_lined_up and length < room + 2.0 * dynamics.speed * space.turn_delay
        length, heading = lengths.from_point(after_turn(pose, turned_by, space))
        if may_miss:  # the goal may be inside its turning circle, so that it has to come round
            length += tau * dynamics.turn_radius + room
            delay += 2.0 * space.turn_delay
        turned = abs(turned_by) + abs(wrap(heading - pose.heading - turned_by))
        if abs(turned_by) > 0.5 * pi and not has_room:  # the guard may send it the other way round
            turned = max(turned, _LEAVING_A_CIRCLE - abs(turned_by))
        # One that is already turning may have to go right round before it can level out.
        is_slow = bool(space.turn_delay or dynamics.stall)
        turned += tau * abs(pose.last.turn_rate) / dynamics.max_turn_rate * is_slow
        return self._time(length + turned * dynamics.turn_radius) + delay

    def _time(self, length: float) -> float:
        dynamics = self._space.dynamics
        gust = _GUST * dynamics.drift * self._space.lookahead + self._space.doubt
        if dynamics.drift and not dynamics.can_stop and gust > self._tuning.goal_tolerance:
            length += tau * dynamics.turn_radius  # it may miss the goal once
        return (length + self._rest) / self._space.speed + self._overhead


def _same_side(threats: Threats) -> float:
    radius = threats.nearest_first[0][1].radius if threats.nearest_first else inf
    return min(_SAME_SIDE * radius, threats.wall_gap)
