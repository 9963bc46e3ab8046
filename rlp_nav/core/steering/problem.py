"""One routing problem, which never changes, and the pure searches that solve it."""

from cmath import polar
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import ceil

import numpy as np

from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Pose
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.lengths import Lengths
from rlp_nav.core.routing.route import Gap, Route, RouteRequest, keep_out_lengths, plan_route
from rlp_nav.core.routing.throats import Throat
from rlp_nav.core.steering.cones import Cones, Shut
from rlp_nav.core.steering.destination import Destination
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.wind import cruising

_SPACING = 0.12  # of the smaller radius, between the places of a gap that are tried


@dataclass(frozen=True)
class Problem:
    """A goal in a space. `closures` shut the places at which the vehicle has been stuck."""

    space: FreeSpace
    goal: complex
    closures: tuple[Throat, ...] = ()

    @cached_property
    def destination(self) -> Destination:
        return Destination(self.goal, self.space, min(self.space.tuning.level, 2))

    @cached_property
    def is_assured(self) -> bool:
        """Whether the goal can be reached under fire, or with no word of launches."""
        return Destination(self.goal, self.space, 1).is_assured


@dataclass(frozen=True)
class Solution:
    """The keep-out routes from everywhere to an `end`, which is the goal if that is clear.

    There are no `lengths` if no such route leads from the start.
    """

    problem: Problem
    request: RouteRequest
    lengths: Lengths | None
    end: complex

    @property
    def is_bounded(self) -> bool:
        """Whether no launch can keep the vehicle from the goal."""
        return self.lengths is not None and self.problem.is_assured

    def way_round(self, pose: Pose) -> Route | None:
        points = self.lengths.path_from(pose.position, pose.heading) if self.lengths else []
        return Route(points, {}, self.end == self.problem.goal) if points else None

    def length_from(self, point: complex, facing: float | None = None) -> tuple[float, float]:
        """Return the length of the keep-out route to the goal, and its first heading."""
        assert self.lengths is not None
        length, heading = self.lengths.from_point(point, facing)
        return length + abs(self.problem.goal - self.end), heading

    def shut_for(self, route: Route) -> Shut | None:
        """Return the throats that a route keeps out of. It may be one of last resort."""
        crossed = [gap.flanks for gap in route.gaps.values()]
        shut = [t for t in self.request.avoided if self.lengths and t.flanks not in crossed]
        centres, radii = [t.centre for t in shut], [t.radius for t in shut]
        return (np.array(centres), np.array(radii)) if shut else None


def solve(problem: Problem, start: Pose) -> Work[Solution]:
    """Search from the goal, round every range and every tight place, until the start is reached."""
    space, end, here = problem.space, problem.goal, start.position
    throats = [*(yield from space.throats()), *problem.closures]
    avoided = [t for t in throats if min(abs(t.centre - here), abs(t.centre - end)) > t.radius]
    request = _request(space, avoided, _upwind_tolls(space, here, end))
    yield 50.0 + len(space.radii) + 1500.0 * (not problem.destination.is_clear)
    if not problem.destination.is_clear:
        route = yield from plan_route(here, end, request)
        if route is None:
            return Solution(problem, request, None, end)
        end = end if route.reaches_goal else route.points[-1]
    lengths = yield from keep_out_lengths(here, end, request)
    length, _ = lengths.from_point(here)
    if length == np.inf:
        return Solution(problem, request, None, end)
    if start.last.velocity and space.dynamics.turn_radius:  # a longer way may need less turning
        yield from lengths.complete(length + np.pi * space.dynamics.turn_radius)
    return Solution(problem, request, lengths, end)


def short_cut(solution: Solution, start: Pose, level: int) -> Work[Route | None]:
    """Return the shortest route that may cross gaps. With no way round, it may be tight too."""
    space, ends = solution.problem.space, (start.position, solution.problem.goal)
    request = replace(solution.request, facing=start.heading, must_cross=bool(solution.lengths))
    if level > 1:
        lead_in = 0.0 if space.dynamics.can_stop else space.dynamics.turn_radius
        request = replace(request, can_cross=partial(_can_cross, space, start), lead_in=lead_in)
    route = yield from plan_route(*ends, request)
    # The guard may let the vehicle through slowly. A place where it was stuck is tried last.
    for avoided in [t for t in request.avoided if t in solution.problem.closures], []:
        if route is None and len(avoided) < len(request.avoided) and not solution.lengths:
            route = yield from plan_route(*ends, request := replace(request, avoided=avoided))
    return route


def _request(space: FreeSpace, avoided: list[Throat], tolls: dict[Zone, float]) -> RouteRequest:
    return RouteRequest(
        space.radii,
        space.tuning.turn_direction,
        tightest_turn=space.feasibility.turning_distance,
        turn_radius=space.dynamics.turn_radius,
        avoided=avoided,
        walls=space.walls,
        raster=space.ground.raster,
        clearances=space.clearances if space.ground.raster else (0.0, 0.0),
        wind=space.ground.wind / space.dynamics.speed,
        left_tolls=tolls,
    )


def _upwind_tolls(space: FreeSpace, start: complex, end: complex) -> dict[Zone, float]:
    """Return about how much longer a cut is to the left of each core, since that lies upwind."""
    ground, speed, tolls = space.ground, space.dynamics.speed - space.gust, dict[Zone, float]()
    if ground.knows_wind and space.tuning.level > 1 and end != start:
        leftward = (ground.wind * abs(end - start) / (end - start)).imag
        for zone in space.radii:
            chased = space.boldness_at(zone) * zone.range / max(zone.speed, speed)
            core = zone.radius - speed * chased
            bend = sum(1.0 / max(zone.radius, abs(zone.centre - at)) for at in (start, end))
            tolls[zone] = -2.0 * core * leftward * chased * bend
    return tolls


def _can_cross(space: FreeSpace, start: Pose, gap: Gap) -> Work[bool]:
    """Whether the guard has a way out all along a gap, while nothing launches."""
    (first, last), feasibility = gap.ends, space.feasibility
    distance, heading = polar(last - first)
    reach = distance + 4.0 * (feasibility.hold_radius + feasibility.turning_distance)
    near = [zone for zone, r in space.radii.items() if abs(first - zone.centre) < r + reach]
    for zone in filter(space.boldness_at, near):
        yield from space.find_core(zone)
    yield 100.0 + 0.3 * len(space.radii)
    threats = feasibility.quiet(cruising(first, heading, space.dynamics, start), near, 2)
    if Cones(threats, space).blocker(heading, distance) is not None:
        return False
    spacing = _SPACING * min(zone.radius for zone in gap.flanks)
    count = ceil(distance / spacing) | 1  # odd, so that its middle is tried
    for step in range(count):
        here = first + (last - first) * (step + 0.5) / count
        yield 200.0
        pose = cruising(here, heading, space.dynamics, start)
        if not feasibility.permits(pose, near, 2, space.barriers):
            return False
    return True
