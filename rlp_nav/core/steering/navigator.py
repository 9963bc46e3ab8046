"""The navigator: says where to head for one goal, and what to do when that leads nowhere."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from math import inf

from rlp_nav.core.guard.escape import EscapePlan, away
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import clamp, wrap
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.route import Route
from rlp_nav.core.routing.throats import Throat
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.destination import Destination
from rlp_nav.core.steering.fire import launches_in_the_air
from rlp_nav.core.steering.follower import Aim, Follower, Onward, foresee
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.problem import Problem
from rlp_nav.core.steering.progress import Progress, open_ground, tightest_place
from rlp_nav.core.steering.router import Router, off_route
from rlp_nav.core.steering.travel_time import time_at_worst
from rlp_nav.core.steering.wind import WindEstimate, crab, known_wind

WALLED_OFF = 'no route to the goal clears the ranges and walls'
_NUDGE = 0.1  # of what it may stray, by which a goal beside a range or a wall may move
_TURNING = 0.5  # rad off its aim, which is more than it is while it follows a route
_MANY_ZONES = 50  # among more, as on a map, straight on is seldom the way
_PLANNING = 'a route is being planned'
_GAP_SHUT = 'launches are keeping the gap ahead shut'


class Navigator:
    """Follows the routes to one goal. Nothing here bears on safety.

    Attributes:
        obstruction: why the goal cannot be reached for now; empty if it can.
        left: the length still to go [m].
    """

    def __init__(
        self, goal: complex, guard: Guard, space: FreeSpace, route: Route | None, wind: WindEstimate
    ) -> None:
        self.goal, self._guard, self._wind, self.progress = goal, guard, wind, Progress()
        self.router = Router(Problem(space, goal), guard, route)
        self.obstruction, self.left = '', route.left[0] if route else 0.0
        self._onward: Onward | None = None
        self._judged: tuple[FreeSpace, complex, int] | None = None
        self._followed: Follower | None = None
        self._retreat: tuple[complex, tuple[Throat, ...]] | None = None
        self._is_at_end, self._is_bold = False, True

    @property
    def space(self) -> FreeSpace:
        return self.router.problem.space

    def keep_current(
        self, threats: Threats, space: FreeSpace, due: float, onward: Onward | None
    ) -> None:
        """Take what the mission asks: when this leg must end, and how its goal is left."""
        judged = space, self.goal, min(self._guard.knowledge.level_in_effect, 2)
        if judged != self._judged:
            self._judged, self.destination = judged, Destination(self.goal, space, judged[2])
        self._onward, may_cut = onward, self._is_bold or due == inf
        self.router.keep_current(threats, space, due if may_cut else -inf)

    def cones(self, threats: Threats, is_bold: bool = True) -> Cones:
        depths = self.router.depths if is_bold else None
        return Cones(threats, self.space, is_bold and self._is_bold, self.router.shut, depths)

    def aim(self, cones: Cones) -> Aim | None:
        """Return where to head, or None to hold."""
        threats, follower = cones.threats, self._follower()
        self.obstruction = self.destination.obstruction(threats)
        if self._retreat and (aim := self._back_out(threats, *self._retreat)):
            return aim
        if follower is not None:
            return self._approaching(self._follow(follower, cones), threats)
        is_standing = len(self.space.radii) > _MANY_ZONES and not threats.pose.last.velocity
        if self.router.is_walled_off or self.space.ground.raster or is_standing:
            reason = WALLED_OFF if self.router.is_walled_off else _PLANNING
            self.obstruction = self.obstruction or reason
        aim = Aim.at(self.goal, threats.pose.position)
        self.left = inf if self.router.is_walled_off else aim.left
        return None if self.obstruction else self._approaching(aim, threats)

    def other_aim(self, cones: Cones) -> Aim | None:
        """Return where to head along the same route, by other cones."""
        follower = None if self._is_at_end or self._retreat else copy(self._follower())
        return self._approaching(follower.aim(cones), cones.threats) if follower else None

    def is_in_time(self, plan: EscapePlan, threats: Threats) -> bool:
        deadline, due = self.router.deadline, self.router.due
        return due == inf or bool(
            due > -inf and deadline and deadline.is_kept_by(plan, threats, due)
        )

    def go_round(self, threats: Threats) -> None:
        """Take the shortest keep-out route from here on, since there is no time for any other."""
        solution, follower = self.router.solution, self.router.follower
        if solution and solution.lengths and follower and not self._is_at_end:
            if follower.route.gaps:
                self.router.give_up_gaps(threats)
            elif solution.length_from(threats.pose.position)[0] + self.space.near < self.left:
                self.router.reroute(threats)

    def nudge_goal(self, goal: complex, threats: Threats) -> bool:
        """Follow a goal that creeps or jitters, on the same route. Return false for a new one."""
        problem, most = self.router.problem, off_route(threats, self.space)
        if threats.walls:  # any further, and a wall may be in the way of the last run
            most = min(most, 0.5 * self.space.clearances[1])
        is_clear = problem.destination.is_clear and Destination(goal, self.space, 1).is_clear
        if is_near := abs(goal - problem.goal) <= (most if is_clear else _NUDGE * most):
            self.goal = goal
        return is_near

    def way_ahead(self, start: Threats) -> Callable[[], Work[list[complex]]]:
        """Return what works out the path from `start` if nothing more launched, as of now."""
        rest, space, router = [] if self.obstruction else [self.goal], self.space, copy(self.router)
        follower = None if self._is_at_end else copy(router.follower)

        def work() -> Work[list[complex]]:
            if follower is None:
                return [start.pose.position, *rest]
            ahead = yield from foresee(copy(follower), start, space, router.shut, router.depths)
            return ahead if follower.route.reaches_goal else ahead + rest

        return work

    def _follower(self) -> Follower | None:
        """Return the router's, with its route ending at the goal or where it waits for that."""
        if (follower := self.router.follower) is None:
            return None
        *points, end = (route := follower.route).points
        if self.destination.refusal:
            end = self.destination.waiting_place(end)
        elif route.reaches_goal:
            end = self.goal
        if end != route.points[-1]:
            follower.route = Route([*points, end], route.gaps, end == self.goal)
        if follower is not self._followed:
            self._followed, self._is_at_end = follower, False
            # A route that is no longer than the last is no progress in itself.
            if abs(route.left[follower.waypoint] - self.progress.least) > 4.0 * self.space.near:
                self.progress.least = inf
        return follower

    def _crab(self, aim: Aim, threats: Threats) -> float:
        """A wind that the guard does not know may reverse, so it points at no danger nearby."""
        space, dynamics = self.space, self.space.dynamics
        if (wind := known_wind(threats.pose, dynamics)) is not None:
            return crab(aim.heading, dynamics.speed, wind)
        angle = crab(aim.heading, dynamics.speed, self._wind.recent)
        is_flown_through = aim.is_last and not dynamics.can_stop
        if not angle or is_flown_through:
            return angle
        spare = -threats.depth - space.widest
        spare = min(spare, threats.wall_gap - space.clearances[1]) if threats.walls else spare
        if angle * wrap(away(threats, threats.pose.position) - aim.heading) > 0.0:
            return angle
        turning = space.feasibility.turning_distance + 2.0 * dynamics.speed * space.lookahead
        return clamp(angle, max(0.0, spare) / turning)

    def _approaching(self, aim: Aim | None, threats: Threats) -> Aim | None:
        """Turn a course into a heading, and say how the goal is to be passed."""
        if aim is None:
            return None
        aim.crab = self._crab(aim, threats)
        aim.heading += aim.crab
        if not aim.is_last:
            return aim
        aim.room, aim.misses = self.destination.room, self.progress.misses
        aim.onward = None if aim.misses or self.obstruction else self._onward
        return Aim(threats.pose.heading, aim.left) if self.progress.is_running_out else aim

    def _follow(self, follower: Follower, cones: Cones) -> Aim | None:
        threats, space, dynamics = cones.threats, self.space, self.space.dynamics
        aim = None if self._is_at_end else follower.aim(cones)
        if aim and aim.is_last and not follower.route.reaches_goal:
            is_closing = dynamics.can_stop and self.obstruction and aim.left < self.left
            is_there = aim.left <= (dynamics.stride if is_closing else space.near)
            if is_there or (not self.obstruction and self.destination.is_in_sight(cones)):
                self._is_at_end, self.progress.least, aim = True, inf, None
        aim = aim or Aim.at(self.goal, threats.pose.position)
        self.left = aim.left
        self._watch(aim, follower, threats)
        if (gap := aim.gap) is not None and aim.stop_in is not None:
            is_under_fire = any(launches_in_the_air(zone, threats.facts) for zone in gap.flanks)
            is_shut = is_under_fire or self._guard.knowledge.is_blind
            if aim.stop_in <= (space.near if is_shut else 1e-3 * dynamics.stride):
                self.obstruction = self.obstruction or _GAP_SHUT
                return None
        return None if self._is_at_end and self.obstruction else aim

    def _watch(self, aim: Aim, follower: Follower, threats: Threats) -> None:
        """Notice a route that no longer serves, a goal that was missed, and a stall."""
        space, router, progress, gaps = self.space, self.router, self.progress, follower.route.gaps
        strayed = off_route(threats, space)
        if not (self._is_at_end and self.destination.refusal):
            furthest = progress.least + 2.0 * strayed + space.near * self._is_at_end
            router.is_lost |= aim.left > furthest
        # A turn may take it to where another way round is the shortest.
        turn = abs(wrap(aim.heading + self._crab(aim, threats) - threats.pose.heading))
        is_turning = turn > _TURNING and threats.depth < 0.0
        if is_turning and space.dynamics.turn_radius and not (gaps or self._is_at_end):
            router.reroute(threats)
        if aim.is_last and not self.obstruction:
            progress.note_miss(aim.left, space)
        # Launches hold up only a route through a gap, and the deadline ends that wait.
        flanks = (zone for _, zone in threats.nearest_first[:2])
        is_excused = gaps and any(launches_in_the_air(zone, threats.facts) for zone in flanks)
        leeway = inf if is_excused or self.obstruction else strayed / space.speed
        # From afar too, a bold aim may lead through ranges that the deadline takes it round.
        may_cut = space.tuning.boldness or threats.depth > -space.widest
        is_cutting = gaps or (threats.facts.level > 1 and may_cut)
        if not progress.has_stalled(threats.time, aim.left, leeway, space):
            if (
                gaps
                and threats.time + time_at_worst(aim.left, self.goal, threats.pose, space)
                > router.due
            ):
                self.go_round(threats)
        elif self._is_bold and is_cutting:
            self._is_bold = False
            router.give_up_gaps(threats)
        else:
            ahead = follower.route.points[follower.waypoint :][:2][-1]
            self._retreat = open_ground(threats, space), tightest_place(threats, ahead, space)
            progress.least = inf

    def _back_out(
        self, threats: Threats, place: complex, closure: tuple[Throat, ...]
    ) -> Aim | None:
        """Head for open ground. Once it is there, or stuck again, shut the place that it left."""
        aim, router, progress = Aim.at(place, threats.pose.position), self.router, self.progress
        is_there = aim.left <= 0.5 * self.space.near
        if not (is_there or progress.has_stalled(threats.time, aim.left, 0.0, self.space)):
            progress.is_held_up = True
            return self._approaching(Aim(aim.heading, aim.left), threats)
        self._retreat, router.is_lost, progress.least = None, True, inf
        router.problem = replace(router.problem, closures=router.problem.closures + closure)
        return None
