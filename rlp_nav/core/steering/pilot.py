"""The pilot: a tick in which the navigator proposes, and the guard decides."""

from collections.abc import Callable, Sequence
from itertools import chain
from math import inf
from typing import TYPE_CHECKING

from rlp_nav.core.guard import candidates
from rlp_nav.core.guard.escape import ROUNDING, away
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import NO_MOVE, State
from rlp_nav.core.motion import Move
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.steering.arrival import Arrival
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.controller import Wind, move_toward
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.legs import Leg
from rlp_nav.core.steering.mission import Mission
from rlp_nav.core.steering.navigator import Navigator
from rlp_nav.core.steering.slack import permit_in_time, spend_sparingly
from rlp_nav.core.steering.swerves import swerves
from rlp_nav.core.steering.turning import with_room

if TYPE_CHECKING:
    from rlp_nav.core.knowledge.polygons import Polygons
    from rlp_nav.core.routing.raster import Raster

_LEGS_DRAWN = 20
_NEW_BOUNDS = 'the vehicle has new bounds, and no escape plan fits them here'
_MUST_LEAVE = 'it is inside a range with no warning of launches'


class Pilot:
    """Everything that depends on the goal.

    Attributes:
        polygons: the fence and the obstacles that routes go round.
        goal: where it is heading, which on a `mission` is the next waypoint.
        aim: what the last move was aimed at, if one was permitted on the way.
        plans_in_step: false when the owner calls `plan` itself, between ticks.
    """

    def __init__(self, guard: Guard) -> None:
        self.guard = guard
        self.goal: complex | None = None
        self.mission: Mission | None = None
        self.aim: Aim | None = None
        self.polygons: Polygons | None = None
        self.raster: Raster | None = None
        self.plans_in_step = True
        self._obstacles: list[Zone] = []
        self._launches: object = None
        self._caught_inside, self._leg = False, 0
        self.start_afresh()
        self.keep_current()

    def start_afresh(self) -> None:
        self._routed_for: tuple[object, ...] = ()
        self.navigator: Navigator | None = None

    def set_goal(self, goal: complex | None) -> None:
        last, navigator, threats, self.goal = self.goal, self.navigator, self.guard.threats, goal
        if self.mission is not None:
            self.mission, navigator = None, None
        elif goal == last:
            return
        if goal is None or not (navigator and threats and navigator.nudge_goal(goal, threats)):
            self._head_for(goal)
        elif last is not None and abs(goal - last) > self.guard.knowledge.tuning.goal_tolerance:
            self._arrival.has_arrived = False

    def set_mission(self, waypoints: Sequence[complex], skips: bool, first: int = 0) -> None:
        self.mission = Mission(waypoints, skips, self.guard.dynamics.period)
        self.goal, self._leg, self.mission.first_unpassed = waypoints[first], first, first
        self._head_for(self.goal)

    def set_raster(self, raster: 'Raster') -> None:
        """A map that is only sent again keeps its route."""
        if self.raster is None or not raster.is_like(self.raster):
            self.raster = raster
        self.space.feasibility.wall_standoff()  # now, so that no tick has to

    def keep_current(self) -> None:
        """Route afresh if the settings or the walls have changed, or it has taken over anew."""
        guard, knowledge = self.guard, self.guard.knowledge
        given = guard.dynamics, knowledge.tuning, self.polygons
        if given != self._routed_for:
            self.space = FreeSpace(guard.dynamics, knowledge.tuning)
            self.space.set_walls(self.polygons)
            self.space.feasibility.walls = knowledge.walls
            self._wind = Wind(guard.dynamics, self.space.lookahead)
            self._core_planner = Planner(guard.dynamics.period)
            self._head_for(self.goal)
            self._routed_for, self._launches = given, None
        self.space.raster, self.space.feasibility.walls = self.raster, knowledge.walls
        staleness = guard.threats.pose.staleness if guard.threats else 0.0
        self.space.allow_for(guard.estimator.smoother.noise, staleness)
        if knowledge.facts.launches is not self._launches:  # the stock changes only with these
            self._launches = knowledge.facts.launches
            spent = frozenset(filter(knowledge.stock.is_spent, knowledge.obstacles))
            self.space.spent = self.space.spent if spent == self.space.spent else spent

    def plan(self) -> bool:
        """Do a slice of route planning, and return whether more is left."""
        self.keep_current()
        if self.navigator is None or (threats := self.guard.threats) is None:
            return False
        self.navigator.keep_current(threats)
        self._work(self.navigator)
        return self._next_job(self.navigator) is not None

    def way_ahead(self, threats: Threats | None) -> Callable[[], Work[list[complex]]]:
        """Return what works out the path if nothing more launches; none without a goal."""
        navigator, ahead = self.navigator, None
        if threats and navigator and not self._arrival.has_arrived:
            ahead = navigator.way_ahead(threats)
        later = [leg.route for leg in self._later_legs()[:_LEGS_DRAWN] if leg.route]

        def work() -> Work[list[complex]]:
            if ahead is None:
                return []
            return (yield from ahead()) + [point for route in later for point in route.points[1:]]

        return work

    @property
    def due(self) -> float:
        """The time by which it reaches the goal, or the last waypoint, whatever launches."""
        later = sum(leg.keep_out for leg in self._later_legs())
        due = self.navigator.deadline.due if self.navigator else inf
        return due + (1.0 + self.space.tuning.max_delay) * later

    def time_left(self) -> tuple[float, float]:
        """Return about how long it has to go if nothing launches, and the most [s]."""
        navigator, guard = self.navigator, self.guard
        if navigator is None:
            return inf, inf
        if self._arrival.has_arrived:
            return 0.0, 0.0
        left = navigator.left + sum(leg.length for leg in self._later_legs())
        best = left / guard.dynamics.speed
        return best, max(best, self.due - guard.knowledge.now)

    def stand_by(self) -> State:
        """Note that it is not proposing, and return what a vehicle that holds is waiting for."""
        if self.navigator is None:
            return State.IDLE
        self.navigator.set_out_anew()
        return State.ARRIVED if self._arrival.has_arrived else State.BLOCKED

    def propose(self, threats: Threats) -> tuple[State, str]:
        """Have the guard permit a move, if any is worth making. Return the state and the reason."""
        self.keep_current()
        self.aim = None
        if (mission := self.mission) is None:
            return self._propose(threats)
        self._follow(mission, threats)
        state, reason = self._propose(threats)
        if reason:
            refusal, name = mission.legs[self._leg].refusal, f'waypoint {self._leg + 1}'
            is_waiting = state is State.BLOCKED
            reason = f'{name} has to wait: {reason}' if is_waiting else reason
            reason = f'{name} can never be reached: {refusal}' if refusal else reason
        return state, reason

    def _follow(self, mission: Mission, threats: Threats) -> None:
        """Go on to the next waypoint, once this one has been passed or is to be skipped."""
        self.space.set_zones(self.guard.knowledge.obstacles)
        mission.keep_current(self.space, threats.pose.position)
        mission.note(threats.pose.position, self.space)
        has_moved_on = mission.next != self._leg
        if has_moved_on:
            self._leg, self.goal = mission.next, mission.waypoints[mission.next]
            self._head_for(self.goal)
        assert self.navigator is not None
        self.navigator.onward, leg = mission.onward, mission.legs[self._leg]
        if has_moved_on and leg.route and leg.starts_near(threats.pose.position, self.space):
            due = threats.time + (1.0 + self.space.tuning.max_delay) * leg.keep_out
            self.navigator.set_off(leg.route, due)

    def note_position(self, position: complex) -> None:
        """Note where it was a period ago, if no tick was made there."""
        assert self.mission is not None and self.goal is not None
        self.mission.note(position, self.space)
        self._arrival.update(self.goal, position)

    def _later_legs(self) -> list[Leg]:
        return self.mission.after_next() if self.mission else []

    def _propose(self, threats: Threats) -> tuple[State, str]:
        guard, navigator = self.guard, self.navigator
        must_leave = self._must_leave(threats)
        if navigator is None:
            return State.IDLE, ''
        arrival, pose = self._arrival, threats.pose
        had_arrived = arrival.has_arrived
        arrival.update(navigator.goal, pose.position)
        if threats.wall_gap <= 0.0 or had_arrived > arrival.has_arrived:
            navigator.set_out_anew()
        elif must_leave:
            navigator.interrupt()
        if must_leave:
            return State.BLOCKED, _MUST_LEAVE
        if threats.wall_gap <= 0.0:
            self._back_off(threats)
            return State.BLOCKED, NO_MOVE
        if arrival.has_arrived:
            if reason := navigator.goal_obstruction(threats):
                return State.BLOCKED, reason
            if wanted := arrival.move(navigator.goal, pose):
                self._try(wanted)
            return State.ARRIVED, ''

        self._wind.note(threats.time, guard.estimator.reckoning.slip)
        navigator.keep_current(threats)
        if self.plans_in_step:
            self._work(navigator)
        aim = navigator.aim(cones := Cones(threats, self.space))
        if cones.unknown_core is not None and not self._core_planner.busy:
            self._core_planner.begin(self.space.find_core(cones.unknown_core))
        if aim is None:
            self._wait_here(threats)
            if guard.plan and not navigator.deadline.is_kept_by(guard.plan, threats):
                navigator.go_round(threats)
        elif aim := self._head(aim, navigator, threats):
            self.aim, state = aim, State.DIRECT if aim.is_last else State.CUTTING
            return State.BLOCKED if navigator.obstruction else state, navigator.obstruction
        elif guard.is_holding and self._back_off(threats, not navigator.obstruction):
            return State.CUTTING, ''
        if guard.vehicle is not guard.dynamics.vehicle:
            return State.BLOCKED, _NEW_BOUNDS
        return State.BLOCKED, navigator.obstruction or NO_MOVE

    def is_making_room(self, threats: Threats) -> bool:
        """Whether an escape is being flown only to make room to wait in."""
        return bool(self.navigator and self.navigator.obstruction) and threats.depth <= 0.0

    def _work(self, navigator: Navigator) -> None:
        if navigator.planner.busy and not navigator.planner.is_working:
            navigator.planner.work()  # to see whether what it waits for has come
        elif job := self._next_job(navigator):
            job.work()

    def _next_job(self, navigator: Navigator) -> Planner | None:
        """A route and its deadline come first, then the cores, and then the later legs."""
        jobs = [
            self._core_planner,
            navigator.planner,
            *([self.mission.planner] if self.mission else []),
        ]
        if not navigator.deadline.is_known:
            jobs.insert(0, navigator.planner)
        return next((job for job in jobs if job.is_working), None)

    def _head(self, aim: Aim, navigator: Navigator, threats: Threats) -> Aim | None:
        """Have the guard permit a move that keeps the deadline, and return what it aims at."""
        guard, dynamics, deadline = self.guard, self.guard.dynamics, navigator.deadline
        aim = with_room(aim, threats, self.space)
        wanted = move_toward(aim, threats.pose, dynamics, wind := self._wind.velocity)
        if guard.estimator.monitor.must_wait:
            return aim if self._try(wanted) else None
        is_free = deadline.due == inf or threats.facts.level == 1 or not threats.nearest_first
        for move in chain([wanted], swerves(wanted, threats, dynamics)):
            is_thorough, move = move is wanted, guard.limit(move)
            escapes = candidates.after(move, threats, dynamics, guard.plan, is_thorough)
            if is_free:
                verdict: bool | None = guard.permit(move, is_thorough)
            elif (verdict := permit_in_time(guard, move, escapes, deadline)) is None:
                return spend_sparingly(aim, navigator, guard, threats, self.space, wind)
            if verdict:
                return aim
        return None

    def _try(self, wanted: Move) -> bool:
        guard = self.guard
        if guard.estimator.monitor.must_wait and guard.threats:
            wanted = guard.dynamics.rest(guard.threats.pose.heading)
        return guard.permit(guard.limit(wanted))

    def _head_for(self, goal: complex | None) -> None:
        knowledge, dynamics, space = self.guard.knowledge, self.guard.dynamics, self.space
        self.navigator = None if goal is None else Navigator(goal, self.guard, space)
        self._arrival = Arrival(dynamics, knowledge.tuning.goal_tolerance, space.feasibility)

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
        wanted = guard.limit(move_toward(aim, threats.pose, guard.dynamics))
        return guard.permit(wanted, is_smoothed=False) or (
            is_by_wall and guard.permit(guard.limit(Move(0.0, wanted.turn_rate)))
        )

    def _wait_here(self, threats: Threats) -> None:
        """Stop outside the zones, rather than run off along an escape that nothing calls for."""
        guard = self.guard
        is_outside = threats.depth < -guard.knowledge.tuning.margin
        if is_outside and guard.dynamics.can_stop and not guard.is_holding:
            self._try(Move(0.0))
