"""Routes each leg of a mission ahead of time, to bound it and to find what cannot be reached."""

from cmath import phase, rect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf, pi

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.motion import Move, Pose
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.route import Route
from rlp_nav.core.steering.arrival import holding_reach
from rlp_nav.core.steering.controller import commanded_speed, corner_speed
from rlp_nav.core.steering.deadline import after_escape, going_round
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.navigator import WALLED_OFF
from rlp_nav.core.steering.problem import Problem, Solution, short_cut, solve
from rlp_nav.core.steering.travel_time import (
    Passage,
    bending_time,
    cornering_time,
    lag_made_up,
    slowing_time,
)
from rlp_nav.core.steering.wind import cruising

NO_WAY_ROUND = 'no route keeps out of every range, with room to spare'
CRAMPED = 'the vehicle has too little room to turn on the way, and may not get through'
_APPROACHES = (pi, 0.5 * pi, -0.5 * pi)  # rad off a leg's route, among which is the worst


@dataclass(frozen=True)
class Leg:
    """The way to one waypoint from the one before.

    Attributes:
        route: one to set off on; it keeps out of the ranges if any does.
        keep_out: the most that going round takes, with the corner at its start [s].
        at_worst: the same if the vehicle comes to that corner from any direction [s].
        reason: why those are infinite. Without a `route`, the waypoint can never be reached.
        room: how far past its waypoint the vehicle could still stop and hold [m].
        speed: the most at which it passes that waypoint [m/s].
        wait: how long it stays there [s].
    """

    route: Route | None = None
    keep_out: float = inf
    at_worst: float = inf
    reason: str = ''
    room: float = inf
    speed: float = inf
    wait: float = 0.0

    @property
    def length(self) -> float:
        return self.route.left[0] if self.route else 0.0

    @property
    def refusal(self) -> str:
        return '' if self.route else self.reason


def from_here(solution: Solution, guard: Guard) -> Passage:
    """Return the most that going round takes now. The vehicle may first have to fly its escape."""
    threats, plan = guard.threats, guard.plan
    assert threats is not None
    run = going_round(solution, threats)
    if plan is None or (run.time < inf and (guard.is_holding or threats.depth < 0.0)):
        return run
    escaping = max(0.0, plan.time + plan.duration - threats.time)
    escaping += after_escape(solution, plan, threats)
    return Passage(escaping if run.time == inf else max(run.time, escaping))


def survey(
    waypoints: Sequence[complex],
    speeds: Sequence[float],
    waits: Sequence[float],
    first: Solution,
    start: Pose,
    first_run: Passage | None,
) -> Work[list[Leg]]:
    """Return the leg to each waypoint, from the last one before it that can be reached.

    None is passed at over its speed. The `first` leg has been solved from the `start`, and has a
    `first_run` if it is bounded.
    """
    space, legs, last = first.problem.space, list[Leg](), None
    pose, run = start, Passage(0.0)
    for goal, speed, wait in zip(waypoints, speeds, waits, strict=True):
        problem, route = Problem(space, goal) if legs else first.problem, None
        yield 500.0 + 4.0 * len(space.radii)
        if not problem.destination.refusal:
            solution = (yield from solve(problem, pose)) if legs else first
            route = solution.way_round(pose) or (
                yield from short_cut(solution, pose, space.tuning.level)
            )
        if route is None:
            legs.append(Leg(reason=problem.destination.refusal or WALLED_OFF))
            continue
        leg = Leg(route, room=problem.destination.room, speed=speed, wait=wait)
        if not solution.is_bounded or _is_cramped(goal, space):
            run = worst = Passage(inf)
        elif last is None:
            run = (None if legs else first_run) or _from(solution, start)
            length = leg.length + abs(waypoints[-1] - goal)
            run = worst = run._replace(time=run.time - lag_made_up(start, length, space))
        else:
            course = solution.length_from(pose.position, pose.heading)[1]
            heading = cruising(pose.position, course, space.dynamics, pose).heading
            poses = [pose, *(replace(pose, heading=heading + off) for off in _APPROACHES)]
            runs = [_round_corner(solution, one, heading, last, leg) for one in poses]
            worst = max(runs, key=lambda one: one.time)
            is_unsure = any(one.is_unsure for one in runs)
            run = worst._replace(is_unsure=is_unsure) if run.is_unsure or last.wait else runs[0]
        reason = '' if run.time < inf else CRAMPED if solution.is_bounded else NO_WAY_ROUND
        bends = bending_time(route.points, space)
        last = replace(leg, keep_out=run.time + bends, at_worst=worst.time + bends, reason=reason)
        legs.append(last)
        is_straight = route.reaches_goal and not route.points[2:]
        last_run = goal - route.points[-1 - route.reaches_goal]
        heading = run.heading if is_straight else phase(last_run)
        pose = cruising(goal + run.entry * rect(1.0, heading), heading, space.dynamics, start)
        pose.last, pose.error = start.last, run.error
    return legs


def _round_corner(solution: Solution, pose: Pose, heading: float, last: Leg, leg: Leg) -> Passage:
    space = solution.problem.space
    dynamics, turn = space.dynamics, heading - pose.heading
    passing = min(corner_speed(turn, dynamics), last.speed)
    entry = commanded_speed(space.tuning.goal_tolerance, passing, last.room, dynamics)
    top = max(entry, commanded_speed(leg.length, leg.speed, leg.room, dynamics))
    moving = Move(dynamics.cruise(pose.heading).velocity * entry / dynamics.speed)
    run = _from(solution, replace(pose, last=moving))
    slowing = slowing_time(passing, last.room, last.length, space)
    return run._replace(
        time=run.time + cornering_time(turn, slowing, top, space) if run.time else slowing
    )


def _from(solution: Solution, pose: Pose) -> Passage:
    space = solution.problem.space
    return going_round(
        solution, space.feasibility.quiet(pose, list(space.radii), 1, space.barriers)
    )


def _is_cramped(point: complex, space: FreeSpace) -> bool:
    walls = None if space.dynamics.can_stop else space.barriers
    return walls is not None and walls.nearest(point)[0] < space.clearances[0]


def stopping_time(last: Leg, space: FreeSpace) -> float:
    """Return what it adds to end a trip with this leg, and to notice that."""
    return slowing_time(0.0, last.room, last.length, space) + space.dynamics.period


def staying_time(leg: Leg, space: FreeSpace) -> float:
    """Return what it adds to wait at the end of a leg, and to come back from holding there."""
    if not leg.wait:
        return 0.0
    return leg.wait + stopping_time(leg, space) + holding_reach(space) / space.speed
