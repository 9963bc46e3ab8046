"""The navigator: keeps a route current, and says where to head."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from enum import Enum, auto
from math import inf, tau

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.routing.route import keep_out_lengths, plan_route
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.deadline import Deadline
from rlp_nav.core.steering.destination import Destination
from rlp_nav.core.steering.follower import Aim, Follower, foresee
from rlp_nav.core.steering.passages import Passages
from rlp_nav.core.steering.room import Room

_OFF_ROUTE = 0.25  # of the nearest zone's radius: further off, another route may be shorter
_NUDGE = 0.1  # of the distance to the goal, within which a goal that moves is the same goal
_INTO_A_GAP = 0.2  # of its length, after which a bold vehicle's escape leads on and not back
_MANY_ZONES = 50  # among more, it sets off on a hasty route while it plans the best
_HASTE = 1.15  # above the detour that a field of ranges causes, so that few ways are tried
_WIND_MEMORY = 3.0  # times that it takes to take up a heading, so that no gust is chased
_WALLED_OFF = 'no route to the goal clears the ranges and walls'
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
        wind: what has lately been pushing a vehicle that cannot stop [m/s].
    """

    def __init__(self, goal: complex, knowledge: Knowledge, dynamics: Dynamics, room: Room) -> None:
        self.goal = self._planned_goal = goal
        self.obstruction, self.left = '', inf
        self.deadline = Deadline(dynamics, knowledge.tuning)
        self.planner = Planner(dynamics.period)
        self._knowledge, self._dynamics, self._room = knowledge, dynamics, room
        self._passages = Passages(room, dynamics, knowledge.tuning.turn_direction)
        self._destination = Destination(goal, room, knowledge.tuning, 1)
        self._phase, self._goes_round = Phase.LOST, False
        self._follower: Follower | None = None
        self._planned_for: tuple[object, ...] = ()
        self._settings: tuple[object, ...] = ()
        self._has_level = 0
        self._threats: Threats | None = None
        self.wind = self._slip = 0j
        self._crabs = bool(dynamics.drift) and not dynamics.can_stop
        self._planned_start = self._planned_slip = 0j
        self._least_left, self._nearer_at = inf, inf
        # How far a vehicle wanders while it waits [m], and how long it may take to turn back [s].
        self._near = 2.0 * room.probe.hold_radius + dynamics.turn_radius + dynamics.stride
        turning_back = 1.5 * tau / dynamics.max_turn_rate + 2.0 * dynamics.speed_ramp
        self._manoeuvre = turning_back + 10.0 * room.lookahead

    @property
    def has_route(self) -> bool:
        return self._follower is not None

    def aim(self, cones: Cones) -> Aim | None:
        """Return where to head, or None to hold."""
        threats, destination = cones.threats, self._destination
        self.obstruction, here = destination.obstruction(threats), threats.pose.position
        if self._phase is Phase.NO_ROUTE:
            self.obstruction = self.obstruction or _WALLED_OFF
            return None
        if self._follower is None and self._room.raster is not None:
            self.obstruction = self.obstruction or _PLANNING  # straight on is seldom the way
        if self._follower is not None and self._phase is not Phase.AT_END:
            aim = self._follower.aim(cones)
            if self._follower.route.reaches_goal or not aim.is_last:
                return self._follow(aim, threats)
            is_there = aim.left <= self._dynamics.stride or (
                aim.left <= self._near
                and not (self._dynamics.can_stop and self.obstruction and aim.left < self.left)
            )
            if not is_there and (self.obstruction or not destination.is_in_sight(cones)):
                return self._follow(aim, threats)
            self._phase, self._least_left = Phase.AT_END, inf
        self.left = abs(here - self.goal)
        if self._phase is Phase.AT_END:
            self._least_left = min(self._least_left, self.left)
            if self.left > self._least_left + 2.0 * self._off_route(threats) + self._near:
                self.interrupt()
        return None if self.obstruction else Aim.at(self.goal, here)

    def other_aim(self, cones: Cones) -> Aim | None:
        """Return where to head along the same route, by other cones."""
        is_on_route = self._follower is not None and self._phase is not Phase.AT_END
        return copy(self._follower).aim(cones) if self._follower and is_on_route else None

    def go_round(self) -> None:
        """Take the keep-out route from here on, since there is no time for any other."""
        has_gaps = self._follower is not None and bool(self._follower.route.gaps)
        if has_gaps and not self._goes_round:
            self.planner.cancel()
            self._goes_round, self._phase = True, Phase.LOST

    def nudge_goal(self, goal: complex, threats: Threats) -> bool:
        """Follow a goal that creeps or jitters, on the same route. Return false for a new one."""
        here, off_route = threats.pose.position, self._off_route(threats)
        if abs(goal - self.goal) > max(off_route, _NUDGE * abs(goal - here)):
            return False
        self.deadline.allow_for(abs(goal - self._planned_goal))
        was_clear, self.goal = self._destination.is_clear, goal
        self._destination = Destination(goal, self._room, self._knowledge.tuning, self._level)
        if threats.walls:  # any further, and a wall may be in the way of the last run
            off_route = min(off_route, 0.5 * self._room.clearances[1])
        is_clear = was_clear and self._destination.is_clear
        if abs(goal - self._planned_goal) > (off_route if is_clear else _NUDGE * off_route):
            self._planned_for = ()
        self._end_route_at_goal()
        return True

    def goal_obstruction(self, threats: Threats) -> str:
        """Return why a vehicle that is at the goal should leave it, or nothing."""
        return self._destination.pursuer_in_reach(threats)

    def interrupt(self) -> None:
        """Note that the vehicle is flying something else, so that it has to find its way anew."""
        self._phase = Phase.LOST

    def set_out_anew(self) -> None:
        """The same, after something that the deadline does not cover."""
        self._planned_for = ()

    def way_ahead(self, start: Threats) -> Callable[[], list[complex]]:
        """Return what works out the path from `start` if nothing more launched, as of now."""
        last = [] if self.obstruction else [self.goal]
        if self._follower is None or self._phase is Phase.AT_END:
            return lambda: [start.pose.position, *last]
        route, room = self._follower.route, copy(self._room)
        follower = Follower(replace(route, points=list(route.points)), self._follower.waypoint)
        speed, rest = self._dynamics.speed, [] if route.reaches_goal else last
        return lambda: foresee(copy(follower), start, room, speed) + rest

    def keep_current(self, threats: Threats, slip: complex) -> None:
        """Begin to plan if the route no longer fits what is known, or where the vehicle is."""
        knowledge, room, here = self._knowledge, self._room, threats.pose.position
        self._measure_wind(threats, slip)
        # A new map waits for the last search, or maps that come often would stop every one.
        raster = self._planned_for[0] if self.planner.busy and self._planned_for else room.raster
        given = raster, knowledge.obstacles, room.noise, room.spent
        if given != self._planned_for:
            # What launches have added to the sites must not win them more time.
            settings = raster, room.noise, [zone for zone in knowledge.obstacles if zone.site]
            if settings != self._settings or not self._planned_for:
                self.deadline.clear()
                self._goes_round = False
            self._planned_for, self._planned_goal, self._settings = given, self.goal, settings
            room.set_zones(knowledge.obstacles)
            self.planner.cancel()
            self._phase, self._has_level, self.deadline.is_known = Phase.LOST, 0, False
        if self._has_level != (level := self._level):
            self._destination = Destination(self.goal, room, knowledge.tuning, level)
            self._phase, self._has_level = Phase.LOST, level
        elif self._phase is Phase.FOLLOWING and slip != self._planned_slip:
            is_pushed = abs(slip - self._planned_slip) > self._off_route(threats)
            self._phase = Phase.LOST if is_pushed and knowledge.obstacles else self._phase
        # An escape may have carried it out of where it had no route.
        is_freed = self._phase is Phase.NO_ROUTE and abs(here - self._planned_start) > self._near
        if (self._phase is Phase.LOST or is_freed) and not self.planner.busy:
            self._planned_start, self._planned_slip = here, slip
            self.planner.begin(self._replan(here))

    def _measure_wind(self, threats: Threats, slip: complex) -> None:
        last, self._threats = self._threats, threats
        if last is not None and (elapsed := threats.time - last.time) > 0.0 and self._crabs:
            share = min(1.0, elapsed / (_WIND_MEMORY * self._room.lookahead))
            self.wind += share * ((slip - self._slip) / elapsed - self.wind)
        self._slip = slip

    @property
    def _level(self) -> int:
        return min(self._knowledge.level_in_effect, 2)

    def _follow(self, aim: Aim, threats: Threats) -> Aim | None:
        self.left, off_route = aim.left, self._off_route(threats)
        if aim.left < self._least_left - 0.1 * self._dynamics.stride:
            self._least_left, self._nearer_at = aim.left, threats.time
        elif aim.left > self._least_left + 2.0 * off_route:
            self._phase = Phase.LOST
        elif self._is_worth_waiting(threats):
            self._nearer_at = threats.time
        if threats.time - self._nearer_at > self._manoeuvre + off_route / self._room.speed:
            self._nearer_at = threats.time
            if not (self.planner.busy or self.obstruction):
                self.planner.begin(self._get_unstuck(threats.pose.position))
        if (gap := aim.gap) is not None and aim.stop_in is not None:
            is_shut = any(map(threats.facts.is_under_fire, gap.flanks)) or self._knowledge.is_blind
            if aim.stop_in <= (self._near if is_shut else 1e-3 * self._dynamics.stride):
                self.obstruction = self.obstruction or _GAP_SHUT
                return None
        return aim

    def _is_worth_waiting(self, threats: Threats) -> bool:
        """Launches hold up only a route through a gap, and the deadline ends that wait."""
        has_gaps = self._follower is not None and bool(self._follower.route.gaps)
        return has_gaps and any(
            threats.facts.is_under_fire(z) for _, z in threats.nearest_first[:2]
        )

    def _off_route(self, threats: Threats) -> float:
        scale = threats.nearest_first[0][1].radius if threats.nearest_first else 0.0
        return _OFF_ROUTE * scale + 2.0 * self._dynamics.lag_distance

    def _replan(self, start: complex) -> Work[None]:
        """Find the route to follow and then, if the deadline lacks them, the keep-out lengths."""
        passages, sides = self._passages, self._follower.route.sides if self._follower else {}
        level = 1 if self._goes_round else self._level
        if self._follower is None and len(self._room.radii) > _MANY_ZONES:
            hasty = replace(passages.request(1, sides), haste=_HASTE)
            first = yield from plan_route(start, self.goal, hasty)
            self._follower = Follower(first) if first else None
        route = yield from passages.route(start, self.goal, level, sides)
        if route is None and (passages.plugs or level < self._level):
            passages.plugs, self._goes_round = [], False
            route = yield from passages.route(start, self.goal, self._level, sides)
        self._follower = Follower(route) if route else None
        self._phase = Phase.FOLLOWING if route else Phase.NO_ROUTE
        # A route that is no longer than the last is no progress in itself.
        if not route or abs(route.left[0] - self._least_left) > 4.0 * self._near:
            self._least_left = inf
        self._end_route_at_goal()
        if route is None or self.deadline.is_known or not self._destination.is_assured:
            return
        way_round = (yield from passages.route(start, self.goal, 1, sides)) if route.gaps else route
        if way_round is not None:
            end = way_round.points[-1]
            lengths = yield from keep_out_lengths(start, end, passages.request(1, sides))
            assert self._threats is not None
            began = self._threats.time
            yield from self.deadline.set(lengths, start, abs(self.goal - end), self._threats)
            # To set off for a gap that it would have to give up is slower than going round.
            if not self.deadline.has_time_for(route, began, _INTO_A_GAP * self._room.boldness):
                self._goes_round, self._follower = True, Follower(way_round)
                self._least_left = inf
                self._end_route_at_goal()

    def _end_route_at_goal(self) -> None:
        if self._follower and self._follower.route.reaches_goal and self._destination.is_clear:
            self._follower.route.points[-1] = self.goal

    def _get_unstuck(self, here: complex) -> Work[None]:
        """The guard keeps refusing, so give up boldness, then gaps, and then the place ahead."""
        room, follower, passages = self._room, self._follower, self._passages
        assert follower is not None
        inside = {zone for zone, radius in room.radii.items() if abs(here - zone.centre) < radius}
        if room.boldness and inside - room.timid:
            room.give_up_boldness(inside)
        elif follower.route.gaps and not self._goes_round:
            self._goes_round = True
        elif plug := passages.plug([here, *follower.route.points[follower.waypoint + 1 :]]):
            passages.plugs = [*passages.plugs, plug]
        yield from self._replan(here)
