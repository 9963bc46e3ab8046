"""The second promise: a move is proposed only if its escape and the keep-out route end in time."""

from cmath import rect
from collections.abc import Sequence
from dataclasses import replace
from math import inf, pi, sqrt

import numpy as np

from rlp_nav.core.guard.escape import EscapePlan
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Pose, wrap
from rlp_nav.core.routing.route import Route
from rlp_nav.core.steering.controller import turn_to
from rlp_nav.core.steering.problem import Solution
from rlp_nav.core.steering.travel_time import (
    Passage,
    coming_round,
    making_room,
    run_from,
    time_at_worst,
    wind_gain,
)
from rlp_nav.core.steering.turning import after_turn, clear_turn
from rlp_nav.core.steering.wind import crab, known_wind, time_in_wind

_SAME_SIDE = 0.2  # of a zone's radius: two points that are nearer have no range between them
_ROUND_A_DISC = 0.5 * pi  # the most by which an arc is longer than its chord
_ROUNDING = 1e-6  # s, as Unix time resolves it


def going_round(solution: Solution, threats: Threats) -> Passage:
    """Return the most that the keep-out route takes from a pose, but for slowing at its end."""
    space, pose = solution.problem.space, threats.pose
    dynamics = space.dynamics
    length, heading = solution.length_from(pose.position, pose.heading)
    if length == inf:
        return Passage(inf)
    if wind := known_wind(pose, dynamics):  # to crab is not to be off its course
        pose = replace(pose, heading=pose.heading - crab(heading, dynamics.speed, wind))
        threats = _at(threats, pose)
    turn, more = (
        turn_to(heading, pose, dynamics),
        -wind_gain(length, solution.problem.goal, pose, space),
    )
    clear = None
    if dynamics.turn_radius and not dynamics.can_stop:
        if (clear := clear_turn(heading, length, threats, space)) is None:
            more += coming_round(space)
        else:  # a range may be more in the way from where the turn ends
            turn += 2.0 * pi * round((clear - turn) / (2.0 * pi))
            ended = after_turn(pose, turn, space)
            straight = abs(pose.position + length * rect(1.0, heading) - ended)
            more += max(0.0, solution.length_from(ended)[0] - straight) / space.speed
    more += making_room(turn, threats, space, clear is not None)
    run = run_from(pose, turn, length, space)
    return run._replace(time=run.time + more)


def after_escape(solution: Solution, plan: EscapePlan, threats: Threats) -> float:
    """Return the most that going round takes from where a plan ends."""
    space, dynamics, end = solution.problem.space, solution.problem.space.dynamics, plan.path[-1]
    facing = plan.ramps[-1].heading if plan.ramps else threats.pose.heading
    length, heading = solution.length_from(end)
    if length == inf:
        return inf
    ended = Pose(end, facing, dynamics.cruise(facing), wind=threats.pose.wind)
    gain = wind_gain(length, solution.problem.goal, ended, space)
    if dynamics.can_stop or dynamics.holonomic:
        pose = Pose(end, facing, dynamics.rest(heading + pi))
        turn = pi if dynamics.holonomic else wrap(heading - facing)
        return run_from(pose, turn, length + plan.hold_error, space).time - gain
    pose = Pose(end, heading, dynamics.cruise(heading))
    from_hold = (
        coming_round(space) + run_from(pose, 0.0, length + plan.hold_error, space).time - gain
    )
    if plan.is_over(threats.time):
        return from_hold
    # It need not circle at all, if it has room to turn onto the route.
    onward = going_round(solution, _at(threats, ended))
    return min(from_hold, onward.time + 2.0 * plan.hold_error / space.speed + dynamics.turn_ramp)


class Deadline:
    """Judges escapes by when the vehicle would then be at the end of this leg.

    Attributes:
        spare: by at least how much the last escape that was judged is in time [s].
    """

    def __init__(self, solution: Solution) -> None:
        self._solution, self.space = solution, solution.problem.space
        dynamics, self.spare, self._spare_then = self.space.dynamics, inf, 0.0
        # A real vehicle does not go round as promptly after an escape, so it keeps some slack.
        turning = dynamics.turn_radius / self.space.speed
        self._reserve = dynamics.response_time + 2.0 * dynamics.turn_ramp + turning
        self._last: tuple[complex, float] = complex(inf), inf

    def is_kept_by(self, plan: EscapePlan, threats: Threats, due: float) -> bool:
        """Whether the vehicle can fly an escape to its end, go round from there, and be in time."""
        space = self.space
        ends = max(plan.time + plan.duration, threats.time + space.dynamics.period)
        spare = due + _ROUNDING - self._reserve - ends
        if (apart := abs(plan.path[-1] - self._last[0])) < _same_side(threats):
            further = _ROUND_A_DISC * apart + plan.hold_error
            self.spare = spare - self._last[1] - further / space.speed
            if self.spare > 0.5 * self._spare_then + coming_round(space):  # still a fair figure
                return True
        self._last = plan.path[-1], after_escape(self._solution, plan, threats)
        self.spare = spare - self._last[1]
        self._spare_then = max(0.0, self.spare)
        if self.spare < 0.0:
            self.spare = spare - self._rejoining(plan, threats)
        return self.spare >= 0.0

    def can_go_round(self, threats: Threats, due: float) -> bool:
        """Whether a vehicle that is outside every range may put off going round for a tick."""
        if threats.depth >= 0.0:
            return False
        onward = going_round(self._solution, threats).time + 2.0 * self.space.dynamics.period
        self.spare = due - threats.time - onward
        return self.spare >= 0.0

    def has_time_for(
        self, path: Sequence[complex], route: Route, start: Pose, time_left: float, depth: float
    ) -> bool:
        """Whether it could be driven out from this share of the way into each gap, in time.

        It comes to them along `path`, and goes straight from the nearest point of that.
        """
        space, points = self.space, np.array([start.position, *path])
        lengths = np.cumsum(np.abs(np.diff(points, prepend=start.position)))
        for gap in route.gaps.values():
            entry = replace(start, position=gap.ends[0])
            nearest = (offs := np.abs(points - entry.position)).argmin()
            flown = float(lengths[nearest] + offs[nearest])
            wind = known_wind(start, space.dynamics) or 0j
            there = time_in_wind(flown, entry.position - start.position, space.dynamics.speed, wind)
            length = self._solution.length_from(gap.ends[0])[0]
            length += 2.0 * depth * abs(gap.ends[1] - gap.ends[0])
            onward = time_at_worst(length, self._solution.problem.goal, entry, space)
            if there + onward + coming_round(space) + self._reserve > time_left:
                return False
        return True

    def _rejoining(self, plan: EscapePlan, threats: Threats) -> float:
        """The same for a vehicle that turns onto the route as soon as its run has left the zones.

        That is sooner than the plan's end by the room that its hold needs.
        """
        space, dynamics = self.space, self.space.dynamics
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
        there.wind = threats.pose.wind
        onward = going_round(self._solution, _at(threats, there)).time
        return time - plan.duration + onward + (run.error + plan.drift * time) / space.speed


def _at(threats: Threats, pose: Pose) -> Threats:
    return Threats(threats.time, pose, threats.facts, threats.walls)


def _same_side(threats: Threats) -> float:
    radius = threats.nearest_first[0][1].radius if threats.nearest_first else inf
    return min(_SAME_SIDE * radius, threats.wall_gap)
