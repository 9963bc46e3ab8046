"""The forecast: about how long the rest of a mission takes, if nothing more launches."""

from cmath import phase
from collections.abc import Sequence
from copy import copy
from itertools import pairwise
from math import cos, inf

from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Pose, turning_loss, within
from rlp_nav.core.planning.legs import Leg, stopping_time
from rlp_nav.core.planning.mission import Mission
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.steering.follower import Follower, foresee
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.navigator import Navigator
from rlp_nav.core.steering.wind import crab, ground_speed

_ROUNDING = 1e-6  # m: a shorter run has no direction
_LASTS = 1.0  # s, after which it is made again


class Forecast:
    """Follows the quiet path of each leg in the wind that is expected. `job` does the work."""

    def __init__(self) -> None:
        self.job, self._made_at, self._ends_at = Planner(), -inf, inf
        self._made_from, self._length = 0j, inf
        self._legs: list[Leg] = []
        self._paths: dict[int, list[complex]] = {}

    def time_left(self, now: float, is_holding: bool) -> float:
        """Return the newest, which is infinite until there is one. A hold uses none of it up."""
        return max(0.0, self._ends_at - (self._made_at if is_holding else now))

    def distance_left(self, position: complex) -> float:
        return max(0.0, self._length - abs(position - self._made_from))

    def renew(self, mission: Mission, navigator: Navigator, start: Threats, wind: complex) -> None:
        if not self.job.busy and start.time - self._made_at >= _LASTS:
            self.job.begin(self._make(copy(mission), navigator, start, wind))

    def _make(
        self, mission: Mission, navigator: Navigator, start: Threats, wind: complex
    ) -> Work[None]:
        space, last = navigator.space, mission.shown
        if mission.legs is not self._legs:
            self._legs, self._paths = mission.legs, {}
        path = yield from navigator.way_ahead(start)()
        _end_short_of(path, mission.waypoints[last], space.tuning.goal_tolerance)
        for last in mission.later():
            if last not in self._paths:
                self._paths[last] = yield from _quiet_path(mission.legs[last], start, space)
            path += self._paths[last][1:]
            _end_short_of(path, mission.waypoints[last], space.tuning.goal_tolerance)
        yield 6.0 * len(path)
        time = _flight_time(path, start.pose, wind, space) + mission.waits_left(start.time)
        self._made_at, self._made_from = start.time, path[0]
        self._length = sum(abs(end - begin) for begin, end in pairwise(path))
        self._ends_at = start.time + time + stopping_time(mission.legs[last], space)


def _quiet_path(leg: Leg, start: Threats, space: FreeSpace) -> Work[list[complex]]:
    if leg.route is None or not leg.route.points[2:]:
        return []
    pose = Pose(leg.route.points[0], 0.0, start.pose.last, wind=start.pose.wind)
    quiet = space.feasibility.quiet(pose, list(space.radii), start.facts.level, start.walls)
    return (yield from foresee(Follower(leg.route), quiet, space, None, {}))


def _end_short_of(path: list[complex], waypoint: complex, tolerance: float) -> None:
    """End a path where it first counts as having reached a waypoint."""
    while path[1:] and abs(waypoint - path[-1]) < tolerance:
        path.pop()
    path.append(waypoint + within(path[-1] - waypoint, tolerance))


def _flight_time(path: Sequence[complex], start: Pose, wind: complex, space: FreeSpace) -> float:
    """Each run is flown at its ground speed, and each turn loses what a lag or a circle does."""
    dynamics, heading, time = space.dynamics, start.heading, 0.0
    delay = dynamics.response_time + 0.5 * (dynamics.turn_ramp or dynamics.speed_ramp)
    share = abs(start.last.velocity) / dynamics.speed  # of its speed, which it has already
    for run in (end - begin for begin, end in pairwise(path) if abs(end - begin) > _ROUNDING):
        course = phase(run)
        turn = course + crab(course, dynamics.speed, wind) - heading
        lost = dynamics.speed * delay * (1.0 - share * cos(turn))
        lost += dynamics.turn_radius * turning_loss(turn)
        speed = ground_speed(course, dynamics.speed, wind)
        time, heading, share = time + (abs(run) + lost) / speed, heading + turn, 1.0
    return time
