"""The sequencer: gives the pilot each leg of a mission in turn, with the time that it may take."""

from collections.abc import Callable
from itertools import islice
from math import inf
from typing import NamedTuple

from rlp_nav.core.guard.escape import ROUNDING
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Alert, State
from rlp_nav.core.planning.forecast import Forecast
from rlp_nav.core.planning.legs import Leg, from_here, staying_time, stopping_time, survey
from rlp_nav.core.planning.mission import Mission, departures
from rlp_nav.core.planning.promise import Promise
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner, first_busy, slice_of
from rlp_nav.core.steering.follower import Onward
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.navigator import Navigator
from rlp_nav.core.steering.pilot import Pilot
from rlp_nav.core.steering.problem import Solution
from rlp_nav.core.steering.travel_time import time_at_worst
from rlp_nav.core.steering.wind import known_wind, time_in_wind

_LEGS_DRAWN = 20
_LONGEST_STEP = 3.0  # strides between two ticks: a longer one is a jump of the pose
_NO_WIND = 'the reported wind is old, or has been disproved'
_CLIMBING = 'the vehicle is changing its height'
_SLOW_CLIMB = 'a change of height has taken longer than planned'
_ALL_SKIPPED = 'no waypoint that is left can be reached'


class Rest(NamedTuple):
    """What follows the present leg.

    Attributes:
        bound: the most that it takes to go round, as far as the promise goes [s].
        corner: the most that is added by coming to the next waypoint from another direction [s].
        least: about what all of it takes in still air, or the bound if that is less [s].
    """

    bound: float = 0.0
    corner: float = 0.0
    least: float = 0.0
    onward: Onward | None = None


class Sequencer:
    """Owns the mission and its promise. A single goal is a mission of one waypoint.

    Attributes:
        plans_in_step: false when the owner calls `plan` itself, between ticks.
        is_at_height: while this is false, a wait at a waypoint does not end.
        surveyed_at: the time of the pose from which the legs were last surveyed.
    """

    def __init__(self, guard: Guard) -> None:
        self.guard, self.pilot, self.plans_in_step = guard, Pilot(guard), True
        self.last_position, self.is_at_height = complex(inf), True
        self.set_mission(None)

    def set_mission(self, mission: Mission | None, promise: Promise | None = None) -> None:
        self.mission, self.promise, self._rest = mission, promise or Promise(), Rest()
        self._surveyor, self.surveyed_at = Planner(), inf
        self._needs_survey, self._forecast = True, Forecast()
        self._first_wind: complex | None = None
        self.start_afresh()

    def start_afresh(self) -> None:
        """Begin the present leg again, with nothing kept of its routes."""
        mission = self.mission
        self._leg = index = None if mission is None else mission.next
        self.pilot.head_for(None if mission is None or index is None else mission.waypoints[index])

    def set_goal(self, goal: complex) -> None:
        """A goal that only creeps or jitters keeps its route and its time."""
        mission, navigator, threats = self.mission, self.pilot.navigator, self.guard.threats
        if not (mission and mission.is_goal and navigator):
            self.set_mission(Mission([goal], False, is_goal=True))
        elif moved := abs(goal - navigator.goal):
            tolerance = self.pilot.space.tuning.goal_tolerance
            is_there = self.pilot.arrival.has_arrived and moved <= tolerance
            is_same_trip = is_there or not self.pilot.arrival.has_arrived
            if threats and is_same_trip and navigator.nudge_goal(goal, threats):
                mission.waypoints, self.promise.cause = (goal,), 'the goal has moved'
            else:
                self.set_mission(Mission([goal], False, is_goal=True))
            self.pilot.arrival.has_arrived = is_there

    def skip_unreachable(self, skips: bool) -> None:
        if (mission := self.mission) and not mission.is_goal and skips != mission.skips:
            mission.skips = skips
            self.promise.excuse('skip_unreachable has changed')
            self._sum_rest(mission)

    @property
    def due(self) -> float:
        """The time by which it reaches the last waypoint, whatever launches."""
        mission = self.mission
        return self.promise.due if mission and self.promise.last == len(mission.legs) - 1 else inf

    def time_left(self) -> tuple[float, float]:
        """Return about how long it has to go if nothing launches, and the most [s].

        Only a caller of this has planning time spent on the forecast.
        """
        navigator, threats, now = self.pilot.navigator, self.guard.threats, self.guard.knowledge.now
        if navigator is None or self.mission is None:
            return inf, inf
        if self.pilot.arrival.has_arrived:
            return 0.0, 0.0
        if threats and self.surveyed_at < inf:
            self._forecast.renew(self.mission, navigator, threats, self.pilot.wind.foreseen)
        if (
            best := self._forecast.time_left(now, self.pilot.aim is None)
        ) == inf or navigator.left == inf:
            best = navigator.left / self.guard.dynamics.speed + self._rest.least
        worst = max(0.0, self.due - now)
        return min(best, worst), worst

    def distance_left(self) -> float:
        """Return about how far it has to go, along the path of the last `time_left` [m]."""
        navigator, mission = self.pilot.navigator, self.mission
        if navigator is None or mission is None or self.pilot.arrival.has_arrived:
            return 0.0 if navigator else inf
        if (left := self._forecast.distance_left(self.last_position)) < inf:
            return left
        return navigator.left + sum(mission.legs[index].length for index in mission.later())

    def refusal(self) -> str:
        """Return why the mission can never be finished, once its legs have been routed."""
        if (mission := self.mission) is None:
            return ''
        if mission.next is None:
            return _never(len(mission.legs) - 1, mission.legs[-1].refusal)
        for index in () if self._needs_survey or self._surveyor.busy else mission.left():
            if refusal := mission.legs[index].refusal:
                return refusal if mission.is_goal else _never(index, refusal)
        return ''

    def stand_by(self, cause: str) -> State:
        """Note why it is not proposing, and return what a vehicle that holds is waiting for."""
        self.promise.cause = cause
        self._review()
        return self.pilot.stand_by()

    def propose(self, threats: Threats) -> tuple[State, str]:
        """Have the guard permit a move, if any is worth making. Return the state and the reason."""
        pilot, mission = self.pilot, self.mission
        pilot.note_wind(threats)
        self._keep_space_current()
        if mission is None:
            return pilot.propose(threats)
        self._watch_wind(threats)
        self._review()
        self._note_position(mission, threats)
        if self.plans_in_step:  # a command waits for this, which costs nothing while it stands
            is_standing = self.guard.is_holding and not threats.pose.last.velocity
            self.plan(is_standing and not (pilot.navigator and pilot.navigator.router.follower))
        else:
            self._keep_current(mission, threats)
        state, reason = pilot.propose(threats, stays := mission.leaves_at < inf)
        if stays and state is State.ARRIVED:
            state, reason = State.BLOCKED, _CLIMBING
        if self._leg is None:
            return State.BLOCKED, _ALL_SKIPPED
        if reason and not mission.is_goal:
            refusal, name = mission.legs[self._leg].refusal, f'waypoint {self._leg + 1}'
            reason = f'{name} has to wait: {reason}' if state is State.BLOCKED else reason
            reason = _never(self._leg, refusal) if refusal else reason
        is_late = self.promise.lateness and state is not State.ARRIVED
        return state, reason or (f'late, since {self.promise.lateness}' if is_late else '')

    def plan(self, is_idle: bool = True) -> bool:
        """Do a slice of planning, and return whether more is left."""
        self._keep_space_current()
        mission, threats = self.mission, self.guard.threats
        if mission is None or threats is None:
            return False
        budget = slice_of(self.guard.dynamics.period, is_idle)
        while (job := self._keep_current(mission, threats)) and budget:
            budget = job.work(budget)
        return job is not None

    def way_ahead(self, threats: Threats | None) -> Callable[[], Work[list[complex]]]:
        """Return what works out the path if nothing more launches; none without a goal."""
        navigator, mission, ahead, later = self.pilot.navigator, self.mission, None, []
        if threats and navigator and mission and not self.pilot.arrival.has_arrived:
            ahead = navigator.way_ahead(threats)
            later = [mission.legs[index].route for index in islice(mission.later(), _LEGS_DRAWN)]

        def work() -> Work[list[complex]]:
            if ahead is None:
                return []
            beyond = (point for route in later if route for point in route.points[1:])
            return [*(yield from ahead()), *beyond]

        return work

    def _keep_space_current(self) -> None:
        before, mission = self.pilot.space, self.mission
        self.pilot.keep_current(takes_wind=mission is not None and self.promise.began == inf)
        if (space := self.pilot.space) is before or not (change := _change(before, space)):
            return
        self._needs_survey = True
        self.promise.excuse(change)
        if mission and mission.next is None:  # what was skipped may now be in reach
            mission.legs = [Leg()] * len(mission.legs)

    def _watch_wind(self, threats: Threats) -> None:
        """Two reports that are each within a gust of the truth are within two of each other."""
        wind, first = known_wind(threats.pose, self.guard.dynamics), self._first_wind
        if first is None:
            self._first_wind = wind
        elif wind is None or abs(wind - first) > 2.0 * self.pilot.space.gust + ROUNDING:
            self.promise.cause = _NO_WIND if wind is None else 'the wind has changed'
            self._needs_survey, self._first_wind = True, wind

    def _note_position(self, mission: Mission, threats: Threats) -> None:
        pilot, here = self.pilot, threats.pose.position
        last, self.last_position, space = self.last_position, here, pilot.space
        last = last if abs(here - last) <= _LONGEST_STEP * space.dynamics.stride else here
        if not mission.is_unsure:
            mission.note(here, last, space.tuning.goal_tolerance, threats.time)
        if threats.time >= mission.leaves_at:
            if self.is_at_height:
                mission.end_wait()
            else:
                self.promise.cause = _SLOW_CLIMB
        had_arrived = pilot.arrival.has_arrived
        if mission.next == self._leg and pilot.navigator and next(mission.later(), None) is None:
            pilot.arrival.update(pilot.navigator.goal, here, last, space)
            mission.is_over |= pilot.arrival.has_arrived
        if had_arrived and not pilot.arrival.has_arrived:  # the way back is a new trip
            self.set_mission(mission)
        self.promise.began = min(self.promise.began, threats.time)

    def _keep_current(self, mission: Mission, threats: Threats) -> Planner | None:
        """Bring the leg, the survey and the promise up to date. Return the most urgent job."""
        pilot, space = self.pilot, self.pilot.space
        if (index := mission.next) != self._leg:
            mission.leaves_at = inf
            self._begin_leg(mission, index, threats)
        if (navigator := pilot.navigator) is None or index is None:
            return None
        due = self._leg_due(navigator, mission.legs[index])
        navigator.keep_current(threats, space, due, self._rest.onward)
        if pilot.arrival.has_arrived:
            return None
        router, is_settled = navigator.router, not pilot.must_wait(threats)
        solution = router.solution
        if solution and solution.problem.space is space and is_settled and not self._surveyor.busy:
            if self._needs_survey:
                self._needs_survey, self.surveyed_at = False, threats.time
                self._surveyor.begin(self._survey(mission, index, solution, threats))
            elif self.promise.due == inf and solution.is_bounded:
                self._promise(mission, threats.time + from_here(solution, self.guard).time)
        return first_busy(
            [router.solver, pilot.core_finder, self._surveyor, router.improver, self._forecast.job]
        )

    def _begin_leg(self, mission: Mission, index: int | None, threats: Threats) -> None:
        space, route = self.pilot.space, None if index is None else mission.legs[index].route
        reach = 2.0 * space.tuning.goal_tolerance + space.near
        is_near = route and abs(threats.pose.position - route.points[0]) <= reach
        if self._leg is not None and mission.legs[self._leg].reason and self.due == inf:
            self.promise.began, self.promise.due = threats.time, inf  # that leg had no bound
        self._leg = index
        goal = None if index is None else mission.waypoints[index]
        self.pilot.head_for(goal, route if is_near else None)
        self._sum_rest(mission)

    def _survey(
        self, mission: Mission, first: int, solution: Solution, start: Threats
    ) -> Work[None]:
        run = from_here(solution, self.guard) if solution.is_bounded else None
        mission.departures = departures(mission, solution.problem.space)
        speeds = [departure.speed for departure in mission.departures[first:]]
        self._sum_rest(mission)
        legs = yield from survey(
            mission.waypoints[first:], speeds, mission.waits[first:], solution, start.pose, run
        )
        mission.legs = mission.legs[:first] + legs
        self._sum_rest(mission)
        # If it has had to wait for these to know what is skipped, the time counts from where it is.
        flown, navigator = mission.legs[first : mission.shown + 1], self.pilot.navigator
        has_waited = mission.skips and self.guard.knowledge.now > start.time
        is_there = navigator and navigator.left < self.pilot.space.near
        if self.promise.due == inf and not (has_waited and (is_there or flown[0].refusal)):
            self._promise(mission, start.time + sum(leg.keep_out for leg in flown if leg.route))

    def _promise(self, mission: Mission, leg_ends_by: float) -> None:
        # Planning may run before the mission's first tick, or through a pause that came before it.
        if (bounded := mission.bounded()) and max(leg_ends_by, self.promise.began) < inf:
            is_whole = len(bounded) == len(list(mission.left()))
            self.promise.last = len(mission.legs) - 1 if is_whole else bounded[-1]
            self._sum_rest(mission)
            self.promise.make(leg_ends_by + self._rest.bound, self.pilot.space.tuning.max_delay)

    def _sum_rest(self, mission: Mission) -> None:
        space, later = self.pilot.space, [mission.legs[index] for index in mission.later()]
        promised = [mission.legs[index] for index in mission.left() if index <= self.promise.last]
        bound = sum(leg.keep_out for leg in promised[1:])
        bound += sum(stopping_time(leg, space) for leg in promised[-1:])
        bound += sum(staying_time(leg, space) for leg in promised[:-1])
        corner = sum(leg.at_worst - leg.keep_out for leg in promised[1:2] if leg.at_worst < inf)
        least = sum(min(leg.length / space.dynamics.speed, leg.keep_out) for leg in later)
        least += sum(leg.wait for leg in later[:-1])
        self._rest = Rest(bound, corner, least, mission.onward())

    def _leg_due(self, navigator: Navigator, leg: Leg) -> float:
        """A leg with no way round is free. Any other keeps out until it knows its slack."""
        promise, solution = self.promise, navigator.router.solution
        if solution is not None and (leg.reason or not solution.is_bounded):
            return inf
        is_kept = promise.due < inf and not promise.lateness
        return promise.due - self._rest.bound - self._rest.corner if is_kept else -inf

    def _review(self) -> None:
        """Say so once the time cannot be kept, and for as long as the mission then lasts."""
        navigator, space, knowledge = self.pilot.navigator, self.pilot.space, self.guard.knowledge
        if self.mission is None or self.pilot.arrival.has_arrived:
            return
        left, solution, threats = inf, navigator and navigator.router.solution, self.guard.threats
        if navigator and threats and (threats.depth > -space.widest or not self.pilot.aim):
            left = min(navigator.left, abs(navigator.goal - threats.pose.position))  # off its route
        elif navigator:
            left = navigator.left
        if self._rest.bound == inf or (solution and not solution.is_bounded):
            left = inf
        left = max(0.0, left - space.tuning.goal_tolerance - 2.0 * space.dynamics.stride)
        later, soonest, latest = (
            knowledge.now + self._rest.least,
            left / space.dynamics.speed,
            left / space.speed,
        )
        if navigator and threats and self._first_wind is not None:
            run, speed = navigator.goal - threats.pose.position, space.dynamics.speed + space.gust
            soonest = time_in_wind(left, run, speed, self._first_wind)
            latest = time_at_worst(left, navigator.goal, threats.pose, space)
        if self.due < inf:
            self.promise.review(later + soonest, later + latest)
        if self.promise.lateness:
            knowledge.alert(Alert.LATE)


def _never(index: int, refusal: str) -> str:
    return f'waypoint {index + 1} can never be reached: {refusal}'


def _change(before: FreeSpace, after: FreeSpace) -> str:
    """Name what has changed, unless it is the wind or only makes the vehicle bolder."""
    if before.feasibility is not after.feasibility:
        return 'the bounds, the settings or the pace have changed'
    if before.pose_error != after.pose_error:
        return 'the poses have become older or noisier'
    if before.ground.zones != after.ground.zones:
        return 'the sites have changed'
    walls = [(space.ground.polygons, space.ground.raster) for space in (before, after)]
    return 'the walls have changed' if walls[0] != walls[1] else ''
