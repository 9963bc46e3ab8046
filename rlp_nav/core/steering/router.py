"""Keeps a route current. The last answer is flown until that of the present problem is ready."""

from copy import copy
from dataclasses import replace
from itertools import pairwise
from math import inf

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import distance_to_run
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.routing.route import Route
from rlp_nav.core.steering.cones import Shut
from rlp_nav.core.steering.deadline import Deadline
from rlp_nav.core.steering.depth import HORIZON, first_too_dear, shallower
from rlp_nav.core.steering.follower import Follower, foresee
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.problem import Problem, Solution, short_cut, solve

_OFF_ROUTE = 0.25  # of the nearest zone's radius: further off, another route may be shorter
_TIE = 0.4  # of that, within which two ways round are as good as each other
_INTO_A_GAP = 0.2  # of its length, after which a bold vehicle's escape leads on and not back


class Router:
    """Runs the searches for one goal.

    Attributes:
        follower: on the present route; None until there is one, or if `is_walled_off`.
        shut, depths: the throats that the route keeps out of, and the limits on its cuts.
        due: when the leg must end. Infinity leaves it free, and minus infinity allows no cut.
        solver: finds the way round. `improver` then looks for short cuts that there is time for.
    """

    def __init__(self, problem: Problem, guard: Guard, route: Route | None) -> None:
        self.problem, self._guard, self.due = problem, guard, -inf
        self.solution: Solution | None = None
        self.deadline: Deadline | None = None
        self.follower = Follower(route) if route else None
        self.shut: Shut | None = None
        self.depths: dict[Zone, float] = {}
        self.solver, self.improver = Planner(), Planner()
        self.is_walled_off, self.is_lost, self._may_cross = False, False, True
        self._completion: Work[None] | None = None
        self._routed_from = self._weighed_at = complex(inf)
        self._routed_slip, self._level = guard.estimator.reckoning.slip, 0

    def keep_current(self, threats: Threats, space: FreeSpace, due: float) -> None:
        """Route anew if the route no longer fits what is known, or where the vehicle is."""
        if space is not self.problem.space:
            self.problem = replace(self.problem, space=space)
        level, here = min(self._guard.knowledge.level_in_effect, 2), threats.pose.position
        slipped = abs(self._guard.estimator.reckoning.slip - self._routed_slip)
        self.is_lost |= 0 < self._level != level
        self.is_lost |= bool(space.radii) and slipped > off_route(threats, space)
        # An escape may have carried it out of where it had no route.
        self.is_lost |= self.is_walled_off and abs(here - self._routed_from) > space.near
        self.due, self._level = due, level
        if self.solver.busy:  # a search is let finish, or news that comes often would stop each
            return
        is_stale = self.solution is None or self.solution.problem is not self.problem
        if is_stale or (self.is_lost and not self.reroute(threats)):
            self.solver.begin(self._solve(threats))
        elif level > 1 and abs(due) < inf and -inf < threats.depth < 0.0 and not self.improver.busy:
            radii = abs(here - self._weighed_at) / threats.nearest_first[0][1].radius
            self.improver.begin(self._weigh(threats) if radii > 0.25 * HORIZON else None)

    def give_up_gaps(self, threats: Threats) -> None:
        self._may_cross = False
        self.reroute(threats)

    def reroute(self, threats: Threats, is_steady: bool = False) -> bool:
        """Take the way round from here, if that is known, and look for a short cut."""
        solution, old = self.solution, self.follower
        if solution is None or (route := solution.way_round(threats.pose)) is None:
            return False
        is_crossing = old and old.route.gaps and self._may_cross and self._level > 1
        if old and (is_crossing or (is_steady and self._is_a_tie(route, old, threats))):
            self._take(old, threats)
        else:
            self._take(Follower(route), threats)
        self.improver.begin(self._improve(solution))
        return True

    def _solve(self, threats: Threats) -> Work[None]:
        surveyed = self.follower if self.solution is None and not self.is_lost else None
        old, solution = self.solution, (yield from solve(self.problem, threats.pose))
        # One that has strayed into a gap has the way round that it had, once it is out again.
        if solution.lengths or not (old and old.lengths and old.problem is solution.problem):
            self.solution, self._completion = solution, None
            self.deadline = Deadline(solution) if solution.lengths else None
        threats = self._guard.threats or threats
        if solution.lengths is None:
            self.improver.begin(None)
            route = yield from short_cut(solution, threats.pose, self._level)
            self._take(Follower(route) if route else None, threats)
        elif surveyed:
            self._take(surveyed, threats)
            self.improver.begin(self._improve(solution))
        else:
            self.is_lost = not self.reroute(threats, is_steady=not self.is_lost)

    def _improve(self, solution: Solution) -> Work[None]:
        """Find the lengths from wherever an escape may end, and then a gap to cross."""
        guard, space, follower = self._guard, solution.problem.space, self.follower
        assert solution.lengths is not None and follower is not None
        if self._completion is None:
            longest = (1.0 + space.tuning.max_delay) * (follower.route.left[0] + space.near)
            fastest = (
                space.dynamics.speed - space.gust + abs(space.ground.wind) * space.ground.knows_wind
            )
            longest = max(longest, fastest * (self.due - guard.knowledge.now))
            self._completion = solution.lengths.complete(longest)
        for effort in self._completion:  # noqa: UP028, which would end it along with this job
            yield effort
        route, self._weighed_at = None, complex(inf)
        if self._may_cross and self._level > 1 and self.due > -inf and guard.threats:
            route = yield from short_cut(solution, guard.threats.pose, self._level)
        # To set off for a gap that it would have to give up is slower than going round.
        is_in_time = route and route.gaps and (yield from self._has_time_for(solution, route))
        threats = guard.threats
        if not is_in_time:
            route = solution.way_round(threats.pose) if follower.route.gaps and threats else None
        if route and threats:
            self._take(Follower(route), threats)

    def _has_time_for(self, solution: Solution, route: Route) -> Work[bool]:
        """The cuts on the way to a gap are worked out only if it needs the time that they save."""
        if (threats := self._guard.threats) is None:
            return False
        deadline, space = Deadline(solution), solution.problem.space
        time_left, depth = self.due - threats.time, _INTO_A_GAP * space.tuning.boldness
        if deadline.has_time_for(route.points, route, threats.pose, time_left, depth):
            return True
        if not deadline.has_time_for((), route, threats.pose, time_left, depth):
            return False
        path = yield from foresee(Follower(route), threats, space, None, {})
        return deadline.has_time_for(path, route, threats.pose, time_left, depth)

    def _weigh(self, threats: Threats) -> Work[None]:
        """Find how deep a cut of each zone ahead the slack pays for."""
        solution, follower, space = self.solution, copy(self.follower), self.problem.space
        self._weighed_at, depths = threats.pose.position, dict[Zone, float]()
        # To find out on the way costs nothing for a vehicle that turns at once.
        if solution and follower and (space.dynamics.delay or space.feasibility.turning_distance):
            given = threats, Deadline(solution), self.due, self.shut, depths
            while dear := (yield from first_too_dear(copy(follower), *given)):
                depths[dear[0]] = shallower(*dear, space)
                self.depths = {dear[0]: 0.0} | self.depths  # it goes round until it knows
            self.depths = depths

    def _is_a_tie(self, new: Route, old: Follower, threats: Threats) -> bool:
        """Whether a new route goes round another way, and is too little shorter to change over."""
        scale, points = off_route(threats, self.problem.space), old.route.points
        middle, ahead = new.points[len(new.points) // 2], max(1, old.waypoint)
        left = abs(points[ahead] - threats.pose.position) + old.route.left[ahead]
        is_apart = all(distance_to_run(middle, *run) > scale for run in pairwise(points))
        return is_apart and not old.route.gaps and abs(new.left[0] - left) < _TIE * scale

    def _take(self, follower: Follower | None, threats: Threats) -> None:
        self.follower, self.is_walled_off, self.is_lost = follower, follower is None, False
        self.shut = self.solution.shut_for(follower.route) if self.solution and follower else None
        self._routed_from = threats.pose.position
        self._routed_slip = self._guard.estimator.reckoning.slip


def off_route(threats: Threats, space: FreeSpace) -> float:
    """Return how far a vehicle may stray before another route may be shorter."""
    scale = threats.nearest_first[0][1].radius if threats.nearest_first else 0.0
    return _OFF_ROUTE * scale + 2.0 * space.dynamics.lag_distance
