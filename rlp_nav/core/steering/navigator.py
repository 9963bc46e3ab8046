"""The navigator: keeps a route and its deadline current, and says where to head."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from enum import Enum, auto
from math import inf

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.routing.route import Route
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.deadline import Deadline
from rlp_nav.core.steering.destination import Destination
from rlp_nav.core.steering.follower import Aim, Follower, foresee
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.legs import WALLED_OFF
from rlp_nav.core.steering.passages import Passages
from rlp_nav.core.steering.progress import Progress

_OFF_ROUTE = 0.25  # of the nearest zone's radius: further off, another route may be shorter
_NUDGE = 0.1  # of the distance to the goal, within which a goal that moves is the same goal
_INTO_A_GAP = 0.2  # of its length, after which a bold vehicle's escape leads on and not back
_MANY_ZONES = 50  # among more, it sets off on a hasty route while it plans the best
_PLANNING = 'a route over the map is being planned'
_GAP_SHUT = 'launches are keeping the gap ahead shut'


class Phase(Enum):
    LOST = auto()  # it needs a new route
    FOLLOWING = auto()
    AT_END = auto()  # of a route that stops short of the goal
    NO_ROUTE = auto()


class Navigator:
    """Finds the way to one goal. Nothing here bears on safety.

    Attributes:
        obstruction: why the goal cannot be reached for now; empty if it can.
        left: the length still to go [m].
        onward: the heading on which the vehicle will leave the goal, if that is a waypoint.
    """

    def __init__(self, goal: complex, guard: Guard, space: FreeSpace) -> None:
        self.goal = self._planned_goal = goal
        self.obstruction, self.left = '', inf
        self.onward: float | None = None
        self._first_due = inf
        self._guard, self._knowledge, self._space = guard, guard.knowledge, space
        self.deadline = Deadline(space, guard.knowledge.tuning)
        self.planner = Planner(space.dynamics.period)
        self._passages = Passages(space)
        self._destination = Destination(goal, space, 1)
        self._progress = Progress(space)
        self._phase, self._goes_round = Phase.LOST, False
        self._follower: Follower | None = None
        self._planned_for: tuple[object, ...] = ()
        self._settings: tuple[object, ...] = ()
        self._has_level = 0
        self._planned_start = self._planned_slip = 0j

    @property
    def has_route(self) -> bool:
        return self._follower is not None

    def set_off(self, route: Route | None, due: float) -> None:
        """Begin on a route that was planned ahead, with the deadline that was promised for it."""
        self._follower = Follower(replace(route, points=list(route.points))) if route else None
        self._first_due = due

    def aim(self, cones: Cones) -> Aim | None:
        """Return where to head, or None to hold."""
        return self._passing(self._aim(cones))

    def _passing(self, aim: Aim | None) -> Aim | None:
        if aim is not None and aim.is_last and not self.obstruction:
            aim.onward = self.onward
        return aim

    def _aim(self, cones: Cones) -> Aim | None:
        threats, destination, space = cones.threats, self._destination, self._space
        self.obstruction, here = destination.obstruction(threats), threats.pose.position
        if self._phase is Phase.NO_ROUTE:
            self.obstruction = self.obstruction or WALLED_OFF
            return None
        if self._follower is None and space.raster is not None:
            self.obstruction = self.obstruction or _PLANNING  # straight on is seldom the way
        if self._follower is not None and self._phase is not Phase.AT_END:
            aim = self._follower.aim(cones)
            if self._follower.route.reaches_goal or not aim.is_last:
                return self._follow(aim, threats)
            is_there = aim.left <= space.dynamics.stride or (
                aim.left <= space.near
                and not (space.dynamics.can_stop and self.obstruction and aim.left < self.left)
            )
            if not is_there and (self.obstruction or not destination.is_in_sight(cones)):
                return self._follow(aim, threats)
            self._phase, self._progress.least = Phase.AT_END, inf
        self.left = abs(here - self.goal)
        if self._phase is Phase.AT_END:
            self._progress.least = min(self._progress.least, self.left)
            if self.left > self._progress.least + 2.0 * self._off_route(threats) + space.near:
                self.interrupt()
        return None if self.obstruction else Aim.at(self.goal, here)

    def other_aim(self, cones: Cones) -> Aim | None:
        """Return where to head along the same route, by other cones."""
        is_on_route = self._follower is not None and self._phase is not Phase.AT_END
        follower = copy(self._follower) if is_on_route else None
        return self._passing(follower.aim(cones)) if follower else None

    def go_round(self, threats: Threats) -> None:
        """Take the shortest keep-out route from here on, since there is no time for any other."""
        if self._follower is None or self._phase is not Phase.FOLLOWING:
            return
        is_risky = self._passages.needs_warning(self._follower.route) and not self._goes_round
        shortest = self.deadline.length_from(threats.pose.position) + self._space.near
        if is_risky or (shortest < self.left and not self.planner.busy):
            self.planner.cancel()
            self._goes_round, self._phase = True, Phase.LOST

    def nudge_goal(self, goal: complex, threats: Threats) -> bool:
        """Follow a goal that creeps or jitters, on the same route. Return false for a new one."""
        here, off_route = threats.pose.position, self._off_route(threats)
        if abs(goal - self.goal) > max(off_route, _NUDGE * abs(goal - here)):
            return False
        self.deadline.allow_for(abs(goal - self._planned_goal))
        was_clear, self.goal = self._destination.is_clear, goal
        self._destination = Destination(goal, self._space, self._level)
        if threats.walls:  # any further, and a wall may be in the way of the last run
            off_route = min(off_route, 0.5 * self._space.clearances[1])
        is_clear = was_clear and self._destination.is_clear
        if abs(goal - self._planned_goal) > (off_route if is_clear else _NUDGE * off_route):
            self.set_out_anew()
        self._end_route_at_goal()
        return True

    def goal_obstruction(self, threats: Threats) -> str:
        """Return why a vehicle that is at the goal should leave it, or nothing."""
        return self._destination.pursuer_in_reach(threats)

    def interrupt(self) -> None:
        """Note that the vehicle is flying something else, so that it has to find its way anew."""
        if self._phase is Phase.NO_ROUTE:  # it goes on waiting while it searches again
            self._planned_start = complex(inf)
        else:
            self._phase = Phase.LOST

    def set_out_anew(self) -> None:
        """The same, after something that the deadline does not cover."""
        self._planned_for = ()
        self.deadline.due = self._first_due = inf

    def way_ahead(self, start: Threats) -> Callable[[], Work[list[complex]]]:
        """Return what works out the path from `start` if nothing more launched, as of now."""
        rest, space, follower = [] if self.obstruction else [self.goal], copy(self._space), None
        if self._follower is not None and self._phase is not Phase.AT_END:
            route = self._follower.route
            follower = Follower(replace(route, points=list(route.points)), self._follower.waypoint)
            rest = [] if route.reaches_goal else rest

        def work() -> Work[list[complex]]:
            if follower is None:
                return [start.pose.position, *rest]
            return (yield from foresee(copy(follower), start, space)) + rest

        return work

    def keep_current(self, threats: Threats) -> None:
        """Begin to plan if the route no longer fits what is known, or where the vehicle is."""
        knowledge, space, here = self._knowledge, self._space, threats.pose.position
        slip = self._guard.estimator.reckoning.slip
        space.set_zones(knowledge.obstacles)
        given = space.raster, space.doubt, knowledge.obstacles, space.spent
        # A search is let finish, or news that comes often would stop every one.
        if given != self._planned_for and (self.deadline.is_known or not self.planner.busy):
            # What launches have added to the sites must not win them more time.
            settings = *given[:2], [zone for zone in knowledge.obstacles if zone.site]
            if settings != self._settings or not self._planned_for:
                self.deadline.clear()
                self._goes_round, self.deadline.due, self._first_due = False, self._first_due, inf
            self._planned_for, self._planned_goal, self._settings = given, self.goal, settings
            self._passages = Passages(space, self._passages.closures)
            self.planner.cancel()
            self._has_level, self.deadline.is_known = 0, False
        if self._has_level != (level := self._level):
            self._destination = Destination(self.goal, space, level)
            self._has_level = level
            self.interrupt()
        elif self._phase is Phase.FOLLOWING and slip != self._planned_slip:
            is_pushed = abs(slip - self._planned_slip) > self._off_route(threats)
            self._phase = Phase.LOST if is_pushed and knowledge.obstacles else self._phase
        # An escape may have carried it out of where it had no route.
        is_freed = self._phase is Phase.NO_ROUTE and abs(here - self._planned_start) > space.near
        if (self._phase is Phase.LOST or is_freed) and not self.planner.busy:
            self._planned_start, self._planned_slip = here, slip
            self.planner.begin(self._search(threats))

    @property
    def _level(self) -> int:
        return min(self._knowledge.level_in_effect, 2)

    def _follow(self, aim: Aim, threats: Threats) -> Aim | None:
        self.left, off_route, facts = aim.left, self._off_route(threats), threats.facts
        assert self._follower is not None
        # Launches hold up only a route through a gap, and the deadline ends that wait.
        is_excused = bool(
            self.obstruction
            or (
                self._follower.route.gaps
                and any(facts.is_under_fire(zone) for _, zone in threats.nearest_first[:2])
            )
        )
        if aim.left > self._progress.least + 2.0 * off_route:
            self._phase = Phase.LOST
        # A search puts the verdict off, and does not excuse it: one may follow another for ever.
        if not self.planner.busy and self._progress.is_stalled(
            threats.time, aim.left, off_route, is_excused
        ):
            self._give_way(threats.pose.position)
        elif aim.left > self.deadline.longest(threats.time):
            self.go_round(threats)
        if (gap := aim.gap) is not None and aim.stop_in is not None:
            is_shut = any(map(facts.is_under_fire, gap.flanks)) or self._knowledge.is_blind
            if aim.stop_in <= (self._space.near if is_shut else 1e-3 * self._space.dynamics.stride):
                self.obstruction = self.obstruction or _GAP_SHUT
                return None
        return aim

    def _off_route(self, threats: Threats) -> float:
        scale = threats.nearest_first[0][1].radius if threats.nearest_first else 0.0
        return _OFF_ROUTE * scale + 2.0 * self._space.dynamics.lag_distance

    def _search(self, threats: Threats) -> Work[None]:
        """Find the route to follow and then, if the deadline lacks them, the keep-out lengths."""
        passages, deadline, pose, goal = self._passages, self.deadline, threats.pose, self.goal
        # A vehicle that is short of time keeps to no side for steadiness' sake.
        sides: dict[Zone, float] = {}
        if self._follower is not None and not self._goes_round:
            sides = self._follower.route.sides
        if self._follower is None and len(self._space.radii) > _MANY_ZONES:
            self._take((yield from passages.hasty_route(pose, goal)), Phase.LOST)
        level, closed = 1 if self._goes_round else self._level, passages.closed
        route = yield from passages.route(pose, goal, level, sides)
        if route is None and (passages.closures or level < self._level):
            passages.closures, self._goes_round = [], False
            route = yield from passages.route(pose, goal, level := self._level, sides)
        self._take(route, Phase.FOLLOWING if route else Phase.NO_ROUTE)
        deadline.is_known &= passages.closed == closed
        if route is None or deadline.is_known or not self._destination.is_assured:
            return
        way_round: Route | None = route
        if level > 1 and passages.needs_warning(route):
            way_round = yield from passages.route(pose, goal, 1, sides)
        if way_round is None or not passages.is_flyable:
            return
        lengths = yield from passages.lengths(pose.position, way_round, sides)
        while self._guard.estimator.monitor.must_wait:  # its motion is not known until then
            yield inf
        deadline.set(lengths, abs(self.goal - way_round.points[-1]), self._guard)
        began = self._knowledge.now
        yield from lengths.complete(deadline.longest(began))
        # To set off for a gap that it would have to give up is slower than going round.
        if not deadline.has_time_for(route, began, _INTO_A_GAP * self._space.boldness):
            self._goes_round = True
            self._take(way_round, self._phase)

    def _take(self, route: Route | None, phase: Phase) -> None:
        self._follower, self._phase = Follower(route) if route else None, phase
        self.deadline.is_crossing = bool(route and route.gaps)
        # A route that is no longer than the last is no progress in itself.
        if not route or abs(route.left[0] - self._progress.least) > 4.0 * self._space.near:
            self._progress.least = inf
        self._end_route_at_goal()

    def _end_route_at_goal(self) -> None:
        if self._follower and self._follower.route.reaches_goal and self._destination.is_clear:
            self._follower.route.points[-1] = self.goal

    def _give_way(self, here: complex) -> None:
        """The guard keeps refusing, so give up boldness, then gaps, and then the place ahead."""
        space, follower = self._space, self._follower
        assert follower is not None
        inside = {zone for zone, radius in space.radii.items() if abs(here - zone.centre) < radius}
        if space.boldness and inside - space.timid:
            space.give_up_boldness(inside)
        elif follower.route.gaps and not self._goes_round:
            self._goes_round = True
        else:
            self._passages.close([here, *follower.route.points[follower.waypoint + 1 :]])
            self.deadline.is_known = False
        self._phase = Phase.LOST
