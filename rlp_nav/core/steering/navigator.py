"""The navigator: keeps a route current, and decides when to wait and when to go round."""

from cmath import phase
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from enum import Enum, auto
from math import inf, tau

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.routing.route import Pair, Route
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.destination import Destination
from rlp_nav.core.steering.follower import Aim, Follower, foresee
from rlp_nav.core.steering.passages import Passages
from rlp_nav.core.steering.progress import Progress
from rlp_nav.core.steering.room import Room

_OFF_ROUTE = 0.25  # of the nearest zone's radius
_NUDGE = 0.1  # of the distance to the goal
_IN_STEP, _BETWEEN_STEPS = 0.02, 0.2  # of a period, spent on planning
_WALLED_OFF = 'no route to the goal clears the ranges and walls'
_PLANNING = 'a route over the map is being planned'
_GAP_SHUT = 'launches are keeping the gap ahead shut'


class Phase(Enum):
    LOST = auto()  # it needs a new route
    FOLLOWING = auto()
    CORNERED = auto()  # launches shut every way on, so it goes as far as the guard allows
    AT_END = auto()  # of a route that stops short of the goal
    NO_ROUTE = auto()


class Navigator:
    """Finds the way to one goal. Nothing here bears on safety.

    Attributes:
        obstruction: why the goal cannot be reached for now; empty if it can.
    """

    def __init__(self, goal: complex, knowledge: Knowledge, dynamics: Dynamics, room: Room) -> None:
        self.goal = self._planned_goal = goal
        self.obstruction = ''
        self._knowledge = knowledge
        self._dynamics = dynamics
        self._room = room
        self._planner = Planner(dynamics.period)
        self._phase = Phase.LOST
        self._follower: Follower | None = None
        self._planned_start = self._planned_slip = 0j
        self._raster = room.raster
        # How far a vehicle wanders while it waits [m], and how long it may take to turn back [s].
        self._near = 2.0 * room.probe.hold_radius + dynamics.turn_radius + dynamics.stride
        turning_back = 1.5 * tau / dynamics.max_turn_rate + 2.0 * dynamics.speed_ramp
        self._manoeuvre = turning_back + 10.0 * room.lookahead
        self._progress = Progress(dynamics)
        self._time_lost = 0.0  # s without progress, on this whole trip
        self._obstacles: list[Zone] | None = None
        self._noise = 0.0  # that the room allowed for when the route was begun
        self._spent = room.spent
        self._passages = Passages(room, dynamics, 'auto', 0)
        self._destination = Destination(goal, room, knowledge.tuning, 1)

    @property
    def is_planning(self) -> bool:
        return self._planner.busy

    def aim(self, threats: Threats, slip: complex, plan: bool) -> Aim | None:
        """Return where to head, or None to hold. With `plan`, also do a slice of planning."""
        self._keep_current(threats, slip)
        if plan:
            self._planner.work(_IN_STEP if self._room.raster is None else _BETWEEN_STEPS / 2.0)
        destination, here = self._destination, threats.pose.position
        self.obstruction = destination.obstruction(threats)
        if self._phase is Phase.NO_ROUTE:
            self.obstruction = self.obstruction or _WALLED_OFF
            return None
        if self._follower is None:
            if self._room.raster is not None:  # where straight on is seldom the way
                self.obstruction = self.obstruction or _PLANNING
            return None if self.obstruction else Aim.at(self.goal, here)
        cones = Cones(threats, self._room)
        if self._phase is not Phase.AT_END:
            aim = self._follower.aim(cones)
            if self._follower.route.reaches_goal or not aim.is_last:
                return self._follow(aim, threats)
            is_there = aim.left <= self._dynamics.stride or (
                aim.left <= self._near
                and not (
                    self._dynamics.can_stop and self.obstruction and not self._progress.stalled
                )
            )
            if not is_there and (self.obstruction or not destination.is_in_sight(cones)):
                return self._follow(aim, threats)
            self._phase = Phase.AT_END
        if (
            abs(here - self.goal)
            > self._progress.least + 2.0 * self._off_route(threats) + self._near
        ):
            self.interrupt()
        self._progress.note(abs(here - self.goal))
        return None if self.obstruction else Aim.at(self.goal, here)

    def nudge_goal(self, goal: complex, threats: Threats) -> bool:
        """Follow a goal that creeps or jitters, on the same route. Return false for a new one."""
        here, off_route = threats.pose.position, self._off_route(threats)
        if abs(goal - self.goal) > max(off_route, _NUDGE * abs(goal - here)):
            return False
        was_clear, self.goal = self._destination.is_clear, goal
        self._destination = Destination(
            goal, self._room, self._knowledge.tuning, self._passages.level
        )
        moved = abs(goal - self._planned_goal)
        if threats.walls:  # any further, and a wall may be in the way of the last run
            off_route = min(off_route, 0.5 * self._room.clearances[1])
        if moved > (off_route if was_clear and self._destination.is_clear else _NUDGE * off_route):
            self._phase = Phase.LOST
        self._end_route_at_goal()
        return True

    def goal_obstruction(self, threats: Threats) -> str:
        """Return why a vehicle that is at the goal should leave it, or nothing."""
        return self._destination.pursuer_in_reach(threats)

    def plan(self, threats: Threats, slip: complex) -> None:
        """Do a slice of planning between two ticks."""
        if self._obstacles is None:
            self._keep_current(threats, slip)
        self._planner.work(_BETWEEN_STEPS)

    def interrupt(self) -> None:
        """Note that the vehicle is flying something else, so that it has to find its way anew."""
        self._phase = Phase.LOST
        self._progress = Progress(self._dynamics)

    def way_ahead(self, start: Threats) -> Callable[[], list[complex]]:
        """Return what works out the path from `start` if nothing more launched, as of now."""
        last = [] if self.obstruction else [self.goal]
        if self._follower is None or self._phase is Phase.AT_END:
            return lambda: [start.pose.position, *last]
        route, room = self._follower.route, copy(self._room)
        follower = Follower(replace(route, points=list(route.points)), self._follower.waypoint)
        speed, rest = self._dynamics.speed, [] if route.reaches_goal else last
        return lambda: foresee(copy(follower), start, room, speed) + rest

    def _follow(self, aim: Aim, threats: Threats) -> Aim | None:
        progress, off_route = self._progress, self._off_route(threats)
        progress.note(aim.left)
        self._time_lost += self._dynamics.period if progress.stalled else 0.0
        if aim.left > progress.least_on_route + 2.0 * off_route:
            self._phase = Phase.LOST
        allowed = max(progress.patience, self._manoeuvre + off_route / self._room.speed)
        if progress.stalled > allowed and not self._planner.busy:
            self._planner.begin(self._go_round(threats.pose.position, aim.left))
        if (gap := aim.gap) is not None and aim.stop_in is not None:
            if self._phase is Phase.CORNERED and aim.stop_in <= self._near:
                return Aim(phase(gap.ends[1] - threats.pose.position), aim.left)
            is_shut = any(map(threats.facts.is_under_fire, gap.flanks)) or self._knowledge.is_blind
            if aim.stop_in <= (self._near if is_shut else 1e-3 * self._dynamics.stride):
                self.obstruction = self.obstruction or _GAP_SHUT
                return None
        return aim

    def _off_route(self, threats: Threats) -> float:
        scale = threats.nearest_first[0][1].radius if threats.nearest_first else 0.0
        return _OFF_ROUTE * scale + 2.0 * self._dynamics.lag_distance

    def _keep_current(self, threats: Threats, slip: complex) -> None:
        knowledge, room = self._knowledge, self._room
        level = min(knowledge.level_in_effect, 2)
        if room.noise != self._noise or room.spent is not self._spent:
            self._noise, self._spent, self._phase = room.noise, room.spent, Phase.LOST
            self._use_level(self._passages.level)
        if knowledge.obstacles is not self._obstacles or level > self._passages.level:
            # Doubt may add a zone at every launch, which must not undo a detour.
            is_resized = level <= self._passages.level and _sites(knowledge.obstacles) == _sites(
                self._obstacles
            )
            self._obstacles, closed = knowledge.obstacles, room.closed
            room.set_zones(self._obstacles)
            room.close(
                frozenset(pair for pair in closed if is_resized and pair <= room.radii.keys())
            )
            self._use_level(level)
            self._planner.cancel()
            if not (is_resized and self._phase is Phase.CORNERED):
                self._phase = Phase.LOST
        elif self._obstacles and abs(slip - self._planned_slip) > self._off_route(threats):
            self._phase = Phase.LOST if self._phase is not Phase.AT_END else self._phase
        here, is_idle = threats.pose.position, not self._planner.busy
        if is_idle and room.raster is not self._raster:
            self._raster, self._phase = room.raster, Phase.LOST
            self._use_level(self._passages.level)
        has_moved = abs(here - self._planned_start) > self._near  # an escape may have freed it
        if is_idle and (self._phase is Phase.LOST or (self._phase is Phase.NO_ROUTE and has_moved)):
            self._planned_start, self._planned_slip = here, slip
            self._planner.begin(self._replan(here))

    def _use_level(self, level: int) -> None:
        tuning = self._knowledge.tuning
        self._passages = Passages(self._room, self._dynamics, tuning.turn_direction, level)
        self._destination = Destination(self.goal, self._room, tuning, level)

    def _search(self, start: complex, closed: frozenset[Pair]) -> Work[Route | None]:
        sides = self._follower.route.sides if self._follower else {}
        return self._passages.route(start, self.goal, closed, sides)

    def _replan(self, start: complex) -> Work[None]:
        self._planned_goal = self.goal
        route = yield from self._search(start, self._room.closed)
        if route is None and (self._room.closed or self._room.plugs):
            self._room.close(frozenset())
            self._room.plugs = []
            route = yield from self._search(start, frozenset())
        self._follower = Follower(route) if route else None
        self._phase = Phase.FOLLOWING if route else Phase.NO_ROUTE
        self._progress.begin_route(route.left[0] if route else inf, 4.0 * self._near)
        self._end_route_at_goal()

    def _end_route_at_goal(self) -> None:
        if self._follower and self._follower.route.reaches_goal and self._destination.is_clear:
            self._follower.route.points[-1] = self.goal

    def _go_round(self, here: complex, left: float) -> Work[None]:
        """Close the passage ahead, once the vehicle has lost as much time as the way round adds."""
        if self._knowledge.is_blind and self._passages.level > 1:
            self._use_level(1)
            self.interrupt()
            return
        if self._room.walls and (yield from self._get_past_wall(here)):
            self.interrupt()
            return
        progress, closed, ahead = self._progress, self._room.closed, self._passage_ahead(here)
        progress.patience = 2.0 * progress.stalled
        under_fire = self._passages.overlaps(under_fire=self._knowledge.facts)
        # Forgetting what was closed lets it leave a pocket by the way that it came in.
        trials = [closed | ahead | under_fire, ahead | under_fire]
        earlier = self._time_lost - progress.stalled if under_fire else 0.0
        if earlier > self._manoeuvre:  # it has been kept out before, and would be at the next gap
            trials.insert(0, closed | ahead | self._passages.overlaps(under_fire=None))
        if self._phase is Phase.CORNERED:
            trials += [closed | ahead, ahead]
        for trial in dict.fromkeys(trials):
            if detour := (yield from self._search(here, trial)):
                progress.patience = (detour.left[0] - left) / self._dynamics.speed - max(
                    0.0, earlier
                )
                if progress.stalled >= progress.patience:
                    self._room.close(trial)
                    self.interrupt()
                return
        if self._phase is Phase.FOLLOWING:
            self._phase = Phase.CORNERED

    def _get_past_wall(self, here: complex) -> Work[bool]:
        """Give up boldness or, failing that, the place ahead. Return whether either was done."""
        room, follower = self._room, self._follower
        inside = {zone for zone, radius in room.radii.items() if abs(here - zone.centre) < radius}
        if room.boldness and inside - room.timid:
            room.timid = room.timid | inside
            room.close(room.closed)
            self._use_level(self._passages.level)
            return True
        assert follower is not None
        if plug := self._passages.plug([here, *follower.route.points[follower.waypoint + 1 :]]):
            plugs, room.plugs = room.plugs, [*room.plugs, plug]
            if (yield from self._search(here, room.closed)):
                return True
            room.plugs = plugs
        return False

    def _passage_ahead(self, here: complex) -> frozenset[Pair]:
        assert self._follower is not None
        route, waypoint = self._follower.route, self._follower.waypoint
        if gap := route.gaps.get(waypoint) or route.gaps.get(waypoint - 1):
            return frozenset([gap.flanks])
        pair = self._passages.narrowest([here, *route.points[waypoint:]], self._room.closed)
        return frozenset([pair] if pair else [])


def _sites(zones: list[Zone] | None) -> list[Zone] | None:
    return zones and [zone for zone in zones if not zone.is_suspect]
