"""The navigator: keeps a route to one goal current, and says where to head."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from math import inf
from typing import NamedTuple

from rlp_nav.core.guard.escape import EscapePlan
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import distance_to_run, wrap
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.routing.route import Route
from rlp_nav.core.routing.throats import Throat
from rlp_nav.core.steering.cones import Cones, Shut
from rlp_nav.core.steering.deadline import Deadline
from rlp_nav.core.steering.depth import HORIZON, first_too_dear, shallower
from rlp_nav.core.steering.destination import Destination
from rlp_nav.core.steering.follower import Aim, Follower, Onward, foresee
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.problem import Problem, Solution, hasty_route, short_cut, solve
from rlp_nav.core.steering.progress import Progress, open_ground, tightest_place

WALLED_OFF = 'no route to the goal clears the ranges and walls'
_OFF_ROUTE = 0.25  # of the nearest zone's radius: further off, another route may be shorter
_NUDGE = 0.1  # of that, which a goal beside a range or a wall may move by and be the same goal
_TIE = 0.4  # of that too, within which two ways round are as good as each other
_TURNING = 0.5  # rad off its aim, which is more than it is while it follows a route
_INTO_A_GAP = 0.2  # of its length, after which a bold vehicle's escape leads on and not back
_MANY_ZONES = 50  # among more, it sets off on a hasty route while it plans the best
_PLANNING = 'a route over the map is being planned'
_GAP_SHUT = 'launches are keeping the gap ahead shut'


class Terms(NamedTuple):
    """What the mission asks of this leg.

    Attributes:
        due: when it must end. Infinity leaves it free, and minus infinity allows no cut.
        onward: how its goal is left, if that is a waypoint.
    """

    due: float = -inf
    onward: Onward | None = None


class Stage(Enum):
    LOST = auto()  # it needs a new route
    FOLLOWING = auto()
    AT_END = auto()  # of a route that stops short of the goal
    NO_ROUTE = auto()


class Navigator:
    """Finds the way to one goal. Nothing here bears on safety.

    The last `solution` is flown until that of the present `problem` is ready.

    Attributes:
        obstruction: why the goal cannot be reached for now; empty if it can.
        left: the length still to go [m].
        solver: finds the way round. `improver` then looks further, and for a short cut.
    """

    def __init__(self, goal: complex, guard: Guard, space: FreeSpace, route: Route | None) -> None:
        self.goal, self.problem, self._guard = goal, Problem(space, goal), guard
        self.solution: Solution | None = None
        self.deadline: Deadline | None = None
        self.obstruction, self.left, self.terms = '', route.left[0] if route else inf, Terms()
        self.solver, self.improver, self.progress = Planner(), Planner(), Progress()
        self._completion: Work[None] | None = None
        self._judged: tuple[FreeSpace, complex, int] | None = None
        self._follower = Follower(route) if route else None
        self._shut: Shut | None = None
        self._depths: dict[Zone, float] = {}
        self._weighed_at = complex(inf)
        self._retreat: tuple[complex, tuple[Throat, ...]] | None = None
        self._stage = Stage.FOLLOWING if route else Stage.LOST
        self._may_cut = self._may_cross = True
        self._routed_from = complex(inf)
        self._routed_slip = guard.estimator.reckoning.slip

    @property
    def has_route(self) -> bool:
        return self._follower is not None

    @property
    def is_free(self) -> bool:
        """Whether no deadline binds it."""
        return self.terms.due == inf and self._may_cut

    @property
    def may_cut(self) -> bool:
        return self.terms.due > -inf and self._may_cut

    def keep_current(self, threats: Threats, space: FreeSpace, terms: Terms) -> None:
        """Route anew if the route no longer fits what is known, or where the vehicle is."""
        self.terms, self.problem = (
            terms,
            replace(self.problem, space=space) if space is not self.problem.space else self.problem,
        )
        level, here = min(self._guard.knowledge.level_in_effect, 2), threats.pose.position
        if (judged := (space, self.goal, level)) != self._judged:
            if self._judged and level != self._judged[2]:
                self.interrupt()
            self._judged, self._destination = judged, Destination(self.goal, space, level)
        slipped = abs(self._guard.estimator.reckoning.slip - self._routed_slip)
        is_pushed = (
            self._stage is Stage.FOLLOWING and slipped > self._off_route(threats) and space.radii
        )
        # An escape may have carried it out of where it had no route.
        is_freed = self._stage is Stage.NO_ROUTE and abs(here - self._routed_from) > space.near
        if self.solver.busy:  # a search is let finish, or news that comes often would stop each
            return
        if (
            self.solution is None
            or self.solution.problem is not self.problem
            or is_freed
            or ((self._stage is Stage.LOST or is_pushed) and not self._reroute(threats))
        ):
            self.solver.begin(self._solve(threats))
        elif (
            level > 1
            and self.may_cut
            and terms.due < inf
            and not self.improver.busy
            and space.radii
        ):
            is_due = (
                abs(here - self._weighed_at) > 0.25 * HORIZON * threats.nearest_first[0][1].radius
            )
            if is_due and threats.depth < 0.0:
                self._weighed_at = here
                self.improver.begin(self._weigh(threats))

    def cones(self, threats: Threats, is_bold: bool = True) -> Cones:
        depths = self._depths if is_bold else None
        return Cones(threats, self.problem.space, is_bold and self._may_cut, self._shut, depths)

    def aim(self, cones: Cones) -> Aim | None:
        """Return where to head, or None to hold."""
        return self._passing(self._aim(cones), cones)

    def other_aim(self, cones: Cones) -> Aim | None:
        """Return where to head along the same route, by other cones."""
        follower = None if self._stage is Stage.AT_END or self._retreat else copy(self._follower)
        return self._passing(follower.aim(cones), cones) if follower else None

    def is_in_time(self, plan: EscapePlan, threats: Threats) -> bool:
        if self.solution is not None and not self.solution.is_bounded:
            return True
        deadline, due = self.deadline, self.terms.due
        return bool(self.may_cut and deadline and deadline.is_kept_by(plan, threats, due))

    def go_round(self, threats: Threats) -> None:
        """Take the shortest keep-out route from here on, since there is no time for any other."""
        solution, follower = self.solution, self._follower
        if solution and solution.lengths and follower and self._stage is Stage.FOLLOWING:
            self._may_cross &= not follower.route.gaps
            shortest = solution.length_from(threats.pose.position)[0] + solution.problem.space.near
            if follower.route.gaps or shortest < self.left:
                self._reroute(threats)

    def nudge_goal(self, goal: complex, threats: Threats) -> bool:
        """Follow a goal that creeps or jitters, on the same route. Return false for a new one."""
        off_route, space = self._off_route(threats), self.problem.space
        if threats.walls:  # any further, and a wall may be in the way of the last run
            off_route = min(off_route, 0.5 * space.clearances[1])
        is_clear = self.problem.destination.is_clear and Destination(goal, space, 1).is_clear
        if abs(goal - self.problem.goal) > (off_route if is_clear else _NUDGE * off_route):
            return False
        self.goal = goal
        self._end_route_at_goal()
        return True

    def goal_obstruction(self, threats: Threats) -> str:
        """Return why a vehicle that is at the goal should leave it, or nothing."""
        return self._destination.pursuer_in_reach(threats)

    def interrupt(self) -> None:
        """Note that the vehicle is flying something else, so that it has to find its way anew."""
        if self._stage is Stage.NO_ROUTE:  # it goes on waiting while it searches again
            self._routed_from = complex(inf)
        else:
            self._stage = Stage.LOST

    def way_ahead(self, start: Threats) -> Callable[[], Work[list[complex]]]:
        """Return what works out the path from `start` if nothing more launched, as of now."""
        rest, space, shut = [] if self.obstruction else [self.goal], self.problem.space, self._shut
        follower = copy(self._follower) if self._stage is not Stage.AT_END else None

        def work() -> Work[list[complex]]:
            if follower is None:
                return [start.pose.position, *rest]
            ahead = yield from foresee(copy(follower), start, space, shut)
            return ahead if follower.route.reaches_goal else ahead + rest

        return work

    def _passing(self, aim: Aim | None, cones: Cones) -> Aim | None:
        if aim is not None and aim.is_last:
            aim.room = self._destination.room
        if aim is not None and aim.is_last and not self.obstruction:
            aim.misses = self.progress.misses
            aim.onward = None if aim.misses else self.terms.onward
            if self.progress.is_running_out:
                return Aim(cones.threats.pose.heading, aim.left)
        return aim

    def _aim(self, cones: Cones) -> Aim | None:
        threats, destination, space = cones.threats, self._destination, self.problem.space
        self.obstruction, here = destination.obstruction(threats), threats.pose.position
        if self._retreat and (aim := self._back_out(threats, space)):
            return aim
        if self._stage is Stage.NO_ROUTE:
            self.obstruction, self.left = self.obstruction or WALLED_OFF, inf
            return None
        if self._follower is None and space.ground.raster is not None:
            self.obstruction = self.obstruction or _PLANNING  # straight on is seldom the way
        if self._follower is not None and self._stage is not Stage.AT_END:
            aim = self._follower.aim(cones)
            if self._follower.route.reaches_goal or not aim.is_last:
                return self._follow(aim, threats)
            is_there = aim.left <= space.dynamics.stride or (
                aim.left <= space.near
                and not (space.dynamics.can_stop and self.obstruction and aim.left < self.left)
            )
            if not is_there and (self.obstruction or not destination.is_in_sight(cones)):
                return self._follow(aim, threats)
            self._stage, self.progress.least = Stage.AT_END, inf
        if self._stage is Stage.AT_END:
            return self._follow(Aim.at(self.goal, here), threats)
        self.left = abs(here - self.goal)
        return None if self.obstruction else Aim.at(self.goal, here)

    def _follow(self, aim: Aim, threats: Threats) -> Aim | None:
        self.left, off_route, facts = aim.left, self._off_route(threats), threats.facts
        space, follower = self.problem.space, self._follower
        assert follower is not None
        # Launches hold up only a route through a gap, and the deadline ends that wait.
        is_excused = self.obstruction or (
            follower.route.gaps
            and any(facts.is_under_fire(z) for _, z in threats.nearest_first[:2])
        )
        is_at_end = self._stage is Stage.AT_END
        if aim.left > self.progress.least + 2.0 * off_route + space.near * is_at_end:
            self._stage = Stage.LOST
        is_turning = (
            abs(wrap(aim.heading - threats.pose.heading)) > _TURNING and space.dynamics.turn_radius
        )
        if (
            is_turning
            and threats.depth < 0.0
            and not (follower.route.gaps or is_at_end)
            and self.solution
        ):
            # A turn may take it to where another way round is the shortest.
            if (route := self.solution.way_round(threats.pose)) is not None:
                self._take(route, threats)
        if aim.is_last:
            self.progress.note_miss(aim.left, space)
        leeway = inf if is_excused else off_route / space.speed
        if self.progress.has_stalled(threats.time, aim.left, leeway, space):
            self._give_way(threats, follower)
        elif follower.route.gaps and threats.time + aim.left / space.speed > self.terms.due:
            self.go_round(threats)
        if (gap := aim.gap) is not None and aim.stop_in is not None:
            is_shut = any(map(facts.is_under_fire, gap.flanks)) or self._guard.knowledge.is_blind
            if aim.stop_in <= (space.near if is_shut else 1e-3 * space.dynamics.stride):
                self.obstruction = self.obstruction or _GAP_SHUT
                return None
        return None if is_at_end and self.obstruction else aim

    def _give_way(self, threats: Threats, follower: Follower) -> None:
        """The guard keeps refusing, so give up cutting and gaps, and then the place ahead."""
        space, self._stage = self.problem.space, Stage.LOST
        is_cutting = threats.facts.level > 1 and threats.depth > -space.widest
        if self._may_cut and (is_cutting or follower.route.gaps):
            self._may_cut = self._may_cross = False
        else:
            ahead = follower.route.points[follower.waypoint :][:2][-1]
            self._retreat = open_ground(threats, space), tightest_place(threats, ahead, space)
            self.progress.least = inf

    def _back_out(self, threats: Threats, space: FreeSpace) -> Aim | None:
        """Head for open ground. Once it is there, or stuck again, shut the place that it left."""
        assert self._retreat is not None
        (place, closure), progress = self._retreat, self.progress
        aim = Aim.at(place, threats.pose.position)
        if aim.left > 0.5 * space.near and not progress.has_stalled(
            threats.time, aim.left, 0.0, space
        ):
            progress.is_held_up = True
            return Aim(aim.heading, aim.left)
        self._retreat, self._stage, progress.least = None, Stage.LOST, inf
        self.problem = replace(self.problem, closures=self.problem.closures + closure)
        return None

    def _off_route(self, threats: Threats) -> float:
        scale = threats.nearest_first[0][1].radius if threats.nearest_first else 0.0
        return _OFF_ROUTE * scale + 2.0 * self._guard.dynamics.lag_distance

    def _solve(self, threats: Threats) -> Work[None]:
        problem, is_first = self.problem, self.solution is None
        if self._follower is None and len(problem.space.radii) > _MANY_ZONES:
            self._follower = (
                Follower(r) if (r := (yield from hasty_route(problem, threats.pose))) else None
            )
        self.solution = solution = yield from solve(problem, threats.pose)
        self.deadline, self._completion = Deadline(solution) if solution.lengths else None, None
        now = self._guard.threats or threats
        if solution.lengths is None:
            self._take((yield from short_cut(solution, now.pose, self._level)), now)
        elif is_first and self._stage is Stage.FOLLOWING and self._follower:  # as it was surveyed
            self._take(self._follower.route, now, self._follower.waypoint)
            self.improver.begin(self._improve(solution))
        elif not self._reroute(now):
            self._stage = Stage.LOST

    @property
    def _level(self) -> int:
        return min(self._guard.knowledge.level_in_effect, 2)

    def _reroute(self, threats: Threats) -> bool:
        """Take the way round from here, if that is known, and look for a short cut."""
        solution, follower = self.solution, self._follower
        if solution is None or (route := solution.way_round(threats.pose)) is None:
            return False
        if follower and follower.route.gaps and self._may_cross and self._level > 1:
            self._take(follower.route, threats, follower.waypoint)  # it may be in a gap
        elif not (
            follower
            and self._stage is Stage.FOLLOWING
            and self._is_a_tie(route, follower.route, threats)
        ):
            self._take(route, threats)
        self.improver.begin(self._improve(solution))
        return True

    def _is_a_tie(self, new: Route, old: Route, threats: Threats) -> bool:
        """Whether a new route goes round another way, and is too little shorter to change over."""
        scale, middle = self._off_route(threats), new.points[len(new.points) // 2]
        is_apart = all(distance_to_run(middle, *run) > scale for run in pairwise(old.points))
        return is_apart and not old.gaps and abs(new.left[0] - self.left) < _TIE * scale

    def _improve(self, solution: Solution) -> Work[None]:
        """Find the lengths from wherever an escape may end, and then a gap that there is time for."""
        guard, space = self._guard, solution.problem.space
        assert solution.lengths is not None and self.deadline is not None and guard.threats
        if self._completion is None:
            longest = (1.0 + space.tuning.max_delay) * (self.left + space.near)
            longest = max(longest, space.speed * (self.terms.due - guard.knowledge.now))
            self._completion = solution.lengths.complete(longest)
        for effort in self._completion:  # noqa: UP028, which would close it with this job
            yield effort
        route, threats, self._weighed_at = None, guard.threats, complex(inf)
        if self._may_cross and self._level > 1 and self.terms.due > -inf and threats:
            route = yield from short_cut(solution, threats.pose, self._level)
        time_left, depth = self.terms.due - guard.knowledge.now, _INTO_A_GAP * space.tuning.boldness
        if (threats := guard.threats) is None or self._stage is not Stage.FOLLOWING:
            return
        # To set off for a gap that it would have to give up is slower than going round.
        if (route and route.gaps and self.deadline.has_time_for(route, time_left, depth)) or (
            self._follower
            and self._follower.route.gaps
            and (route := solution.way_round(threats.pose))
        ):
            self._take(route, threats)

    def _weigh(self, threats: Threats) -> Work[None]:
        """Find how deep a cut of each zone ahead the slack pays for."""
        solution, follower, depths = self.solution, copy(self._follower), dict[Zone, float]()
        if not self._guard.dynamics.delay + self.problem.space.feasibility.turning_distance:
            return  # it turns at once, so to find out on the way costs nothing
        if not (follower and solution and solution.is_bounded and self._stage is Stage.FOLLOWING):
            return
        given = threats, Deadline(solution), self.terms.due, self._shut, depths
        while dear := (yield from first_too_dear(copy(follower), *given)):
            depths[dear[0]] = shallower(*dear, solution.problem.space)
            self._depths = {dear[0]: 0.0} | self._depths  # it goes round until it knows
        self._depths = depths

    def _take(self, route: Route | None, threats: Threats, waypoint: int = 0) -> None:
        self._follower = Follower(route, waypoint) if route else None
        self._stage = Stage.FOLLOWING if route else Stage.NO_ROUTE
        self._shut = self.solution.shut_for(route) if self.solution and route else None
        self._routed_from = threats.pose.position
        self._routed_slip = self._guard.estimator.reckoning.slip
        # A route that is no longer than the last is no progress in itself.
        left = route.left[waypoint] if route else inf
        if abs(left - self.progress.least) > 4.0 * self.problem.space.near:
            self.progress.least = inf
        self.left = min(self.left, left) if waypoint else left
        self._end_route_at_goal()

    def _end_route_at_goal(self) -> None:
        if (follower := self._follower) is None:
            return
        *points, end = (route := follower.route).points
        if self._destination.refusal:
            end = self._destination.waiting_place(end)
        elif route.reaches_goal:
            end = self.goal
        follower.route = Route([*points, end], route.gaps, end == self.goal)
