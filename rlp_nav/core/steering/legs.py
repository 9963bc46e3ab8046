"""Routes each leg of a mission ahead of time, to bound it and to find what cannot be reached."""

from cmath import phase
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from rlp_nav.core.motion import Move, Pose
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.route import Route
from rlp_nav.core.steering.deadline import Deadline
from rlp_nav.core.steering.destination import Destination
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.passages import Passages

WALLED_OFF = 'no route to the goal clears the ranges and walls'
NO_WAY_ROUND = 'no route keeps out of every range'
CRAMPED = 'the vehicle has too little room to turn on the way, and may not get through'


@dataclass(frozen=True)
class Leg:
    """The way to one waypoint from the one before.

    Attributes:
        route: one to set off on; it keeps out of the ranges if any does.
        keep_out: the most that going round takes, from any direction of approach [s].
        refusal: why the waypoint can never be reached; empty if it can.
        is_cramped: whether an end is too near a wall to circle at, so that no time is promised.
    """

    route: Route | None = None
    length: float = inf
    keep_out: float = inf
    refusal: str = ''
    start: complex = complex(inf)
    is_cramped: bool = False

    def starts_near(self, position: complex, space: FreeSpace) -> bool:
        return abs(position - self.start) <= space.tuning.goal_tolerance + space.near


def survey(
    legs: list[Leg], waypoints: Sequence[complex], first: int, start: complex, space: FreeSpace
) -> Work[None]:
    """Fill in `legs` from the `first` on. A leg starts at the last waypoint that can be reached."""
    passages, deadline = Passages(space), Deadline(space, space.tuning)
    level = min(space.tuning.level, 2)
    for index in range(first, len(waypoints)):
        goal = waypoints[index]
        destination = Destination(goal, space, level)
        yield 100.0 + len(space.radii) + 1500.0 * (not destination.is_clear)
        if destination.refusal:
            legs[index] = Leg(refusal=destination.refusal)
            continue
        pose = Pose(start, phase(goal - start), Move(0.0))
        route = yield from passages.route(pose, goal, 1, {})
        is_bounded = route is not None and passages.is_flyable and destination.is_assured
        if route is None and level > 1:
            route = yield from passages.route(pose, goal, level, {})
        if route is None:
            legs[index] = Leg(refusal=WALLED_OFF)
            continue
        length = abs(route.points[0] - start) + route.left[0] + abs(goal - route.points[-1])
        is_cramped = _is_cramped(start, space) or _is_cramped(goal, space)
        keep_out = deadline.from_a_waypoint(start, length) if is_bounded and not is_cramped else inf
        legs[index], start = Leg(route, length, keep_out, '', start, is_cramped), goal


def _is_cramped(point: complex, space: FreeSpace) -> bool:
    walls = None if space.dynamics.can_stop else space.feasibility.walls
    return walls is not None and walls.nearest(point)[0] < space.clearances[0]
