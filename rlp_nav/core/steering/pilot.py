"""The pilot: a tick in which the navigator proposes, and the guard decides."""

from math import inf
from typing import TYPE_CHECKING

from rlp_nav.core.guard.escape import ROUNDING, away
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import HELD_UP, NO_MOVE, State
from rlp_nav.core.motion import Move
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.routing.route import Route
from rlp_nav.core.steering.arrival import Arrival
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.escapes import escapes_after, offer
from rlp_nav.core.steering.feasibility import Feasibility
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.free_space import FreeSpace, Ground
from rlp_nav.core.steering.moves import ranked_moves
from rlp_nav.core.steering.navigator import Navigator
from rlp_nav.core.steering.slack import permit_in_time, spend_sparingly
from rlp_nav.core.steering.wind import WindEstimate, known_wind

if TYPE_CHECKING:
    from rlp_nav.core.knowledge.polygons import Polygons
    from rlp_nav.core.routing.raster import Raster

_HEADROOM = 1.3  # over the drift in a pose's age, so that routes change seldom
_ROOM_TO_SET_OFF = 1.5  # of the worst overrun: that, and the runs to full speed and back to rest
_NEW_WIND = 0.05  # of the speed: a smaller change moves no route
_NEW_BOUNDS = 'the vehicle has new bounds, and no escape plan fits them here'
_MUST_LEAVE = 'it is inside a range with no warning of launches'


class Pilot:
    """Flies one leg.

    Attributes:
        polygons, raster: the walls that routes go round.
        aim: what the last move was aimed at, if one was permitted on the way.
        core_finder: finds how deeply the zones ahead may be cut.
    """

    def __init__(self, guard: Guard) -> None:
        self.guard, self.core_finder = guard, Planner()
        self.navigator: Navigator | None = None
        self.aim: Aim | None = None
        self.polygons: Polygons | None = None
        self.raster: Raster | None = None
        self.space = FreeSpace(Feasibility(guard.dynamics, guard.knowledge.tuning), Ground(), None)
        self._obstacles: list[Zone] = []
        self._launches: object = None
        self._caught_inside = self._knows_wind = False
        self.wind, self.arrival = WindEstimate(), Arrival()

    def head_for(self, goal: complex | None, route: Route | None = None) -> None:
        """Begin a leg, on a route that may have been planned ahead."""
        self.navigator, self.arrival = None, Arrival()
        if goal is not None:
            self.navigator = Navigator(goal, self.guard, self.space, route, self.wind)

    def keep_current(self, takes_wind: bool = False) -> None:
        """Make a new free space if the settings, the zones, the walls or the poses call for one.

        Routes are found for another wind only if it `takes_wind`, since a promise rests on them.
        """
        guard, knowledge = self.guard, self.guard.knowledge
        feasibility, old, spent = self.space.feasibility, self.space.ground, self.space.ground.spent
        staleness = guard.threats.pose.staleness if guard.threats else old.staleness
        if knowledge.facts.launches is not self._launches:  # the stock changes only with these
            self._launches = knowledge.facts.launches
            spent = frozenset(filter(knowledge.stock.is_spent, knowledge.obstacles))
        is_covered = 0.25 * old.staleness <= staleness <= old.staleness
        staleness = old.staleness if is_covered else _HEADROOM * staleness
        noise, wind = guard.estimator.smoother.noise, old.wind
        if takes_wind and abs(self.wind.expected - wind) > _NEW_WIND * guard.dynamics.speed:
            wind = self.wind.expected
        ground = Ground(
            knowledge.obstacles,
            spent,
            self.polygons,
            self.raster,
            noise,
            staleness,
            wind,
            self._knows_wind,
        )
        if (guard.dynamics, knowledge.tuning) != (feasibility.dynamics, feasibility.tuning):
            feasibility = Feasibility(guard.dynamics, knowledge.tuning)
        if ground != old or feasibility is not self.space.feasibility:
            self.space = FreeSpace(feasibility, ground, knowledge.walls)

    def note_wind(self, threats: Threats) -> None:
        self.wind.note(threats.pose, self.guard.estimator, self.space.lookahead)
        self._knows_wind = known_wind(threats.pose, self.guard.dynamics) is not None

    def stand_by(self) -> State:
        """Note that it is not proposing, and return what a vehicle that holds is waiting for."""
        if self.navigator is None:
            return State.IDLE
        self.navigator.router.is_lost, self.aim = True, None
        return State.ARRIVED if self.arrival.has_arrived else State.BLOCKED

    def propose(self, threats: Threats, stays: bool = False) -> tuple[State, str]:
        """Have the guard permit a move, if any is worth making. Return the state and the reason."""
        guard, navigator, self.aim = self.guard, self.navigator, None
        must_leave = self._must_leave(threats)
        if navigator is None:
            return State.IDLE, ''
        navigator.router.is_lost |= must_leave or threats.wall_gap <= 0.0
        if must_leave:
            return State.BLOCKED, _MUST_LEAVE
        if threats.wall_gap <= 0.0:
            self._back_off(threats)
            return State.BLOCKED, NO_MOVE
        if self.arrival.has_arrived or stays:
            if reason := navigator.destination.pursuer_in_reach(threats):
                return State.BLOCKED, reason
            if wanted := self.arrival.move(navigator.goal, threats.pose, self.space):
                self._try(wanted)
            return State.ARRIVED, ''

        aim = navigator.aim(cones := navigator.cones(threats))
        if cones.unknown_core is not None and not self.core_finder.busy:
            self.core_finder.begin(self.space.find_core(cones.unknown_core))
        if aim is None:
            self._wait_here(threats)
            if guard.plan and not navigator.is_in_time(guard.plan, threats):
                navigator.go_round(threats)
        elif aim := self._head(aim, navigator, threats):
            self.aim, state = aim, State.DIRECT if aim.is_last else State.CUTTING
            if navigator.obstruction:
                return State.BLOCKED, navigator.obstruction
            return state, HELD_UP if navigator.progress.is_held_up else ''
        elif guard.is_holding and self._back_off(threats, not navigator.obstruction):
            return State.CUTTING, ''
        if guard.vehicle is not guard.dynamics.vehicle:
            return State.BLOCKED, _NEW_BOUNDS
        return State.BLOCKED, navigator.obstruction or NO_MOVE

    def must_wait(self, threats: Threats) -> bool:
        """Whether the vehicle may still be braking, and is too near a danger to set off anyway."""
        if not self.guard.estimator.monitor.must_wait:
            return False
        dynamics, pose = self.guard.dynamics, threats.pose
        is_near = (
            min(-threats.depth, threats.wall_gap) < _ROOM_TO_SET_OFF * dynamics.worst_overrun()
        )
        return is_near and pose.last == dynamics.rest(pose.heading)

    def is_making_room(self, threats: Threats) -> bool:
        """Whether an escape is being flown only to make room to wait in."""
        return bool(self.navigator and self.navigator.obstruction) and threats.depth <= 0.0

    def _head(self, aim: Aim, navigator: Navigator, threats: Threats) -> Aim | None:
        """Have the guard permit a move that keeps the deadline, and return what it aims at."""
        guard, moves = self.guard, ranked_moves(aim, threats, self.space)
        if self.must_wait(threats):
            return aim if self._try(next(moves)) else None
        is_free = (
            navigator.router.due == inf or threats.facts.level == 1 or not threats.nearest_first
        )
        for rank, move in enumerate(map(guard.limit, moves)):
            escapes = escapes_after(move, threats, guard.dynamics, guard.plan, not rank)
            if is_free:
                verdict: bool | None = guard.permit(move, escapes)
            elif (verdict := permit_in_time(guard, move, escapes, navigator)) is None:
                return spend_sparingly(aim, navigator, guard, threats)
            if verdict:
                return aim
        return None

    def _try(self, wanted: Move) -> bool:
        guard = self.guard
        if guard.threats and self.must_wait(guard.threats):
            wanted = guard.dynamics.rest(guard.threats.pose.heading)
        return offer(guard, guard.limit(wanted))

    def _must_leave(self, threats: Threats) -> bool:
        """Whether the vehicle is in a zone that it is blind in, or did not choose."""
        knowledge = self.guard.knowledge
        known, self._obstacles = self._obstacles, knowledge.obstacles
        if threats.depth <= ROUNDING:
            self._caught_inside = False
            return False
        if known is not knowledge.obstacles:
            self._caught_inside |= any(
                gap < -ROUNDING and not any(old.is_near(zone.centre) for old in known)
                for gap, zone in threats.nearest_first
            )
        return self._caught_inside or knowledge.is_blind

    def _back_off(self, threats: Threats, has_a_way: bool = False) -> bool:
        """Leave a place that a wall or the allowance for noise makes too tight to set off from."""
        guard, is_by_wall = self.guard, threats.wall_gap < -threats.depth or threats.wall_gap <= 0.0
        is_short = guard.clearance < guard.knowledge.tuning.margin - 2.0 * ROUNDING
        is_tight = is_by_wall and (has_a_way or is_short or threats.wall_gap <= 0.0)
        if not (guard.estimator.smoother.noise or is_tight):
            return False
        aim = Aim(away(threats, threats.pose.position), inf)
        wanted = guard.limit(move_toward(aim, threats.pose, self.space))
        return offer(guard, wanted, is_smoothed=False) or (
            is_by_wall
            and bool(wanted.turn_rate)
            and offer(guard, guard.limit(Move(0.0, wanted.turn_rate)))
        )

    def _wait_here(self, threats: Threats) -> None:
        """Stop outside the zones, rather than run off along an escape that nothing calls for."""
        guard = self.guard
        is_outside = threats.depth < -guard.knowledge.tuning.margin
        if is_outside and guard.dynamics.can_stop and not guard.is_holding:
            self._try(Move(0.0))
