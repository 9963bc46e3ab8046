"""A mission: which waypoint is next, and what the legs after it will take."""

from cmath import phase
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from math import inf

from rlp_nav.core.motion import distance_to_run
from rlp_nav.core.planning.legs import Leg
from rlp_nav.core.steering.controller import approach_speed, corner_speed
from rlp_nav.core.steering.follower import Onward
from rlp_nav.core.steering.free_space import FreeSpace

_FORESEEN = 50  # waypoints, for whose corners it may slow down before the next


class Mission:
    """Waypoints, each of which is passed within the goal tolerance.

    Attributes:
        skips: whether to leave out those that can never be reached, rather than wait at them.
        is_goal: whether it was given as one goal, and so has no waypoints to name.
        first_unpassed: the index of the waypoint after the last that was passed.
    """

    def __init__(self, waypoints: Sequence[complex], skips: bool, is_goal: bool = False) -> None:
        self.waypoints, self.skips, self.is_goal = tuple(waypoints), skips, is_goal
        self.legs, self.first_unpassed = [Leg()] * len(self.waypoints), 0

    @property
    def next(self) -> int | None:
        """The index of the waypoint that it is heading for; None if all the rest are skipped."""
        return next(self.left(), None)

    @property
    def shown(self) -> int:
        """The same, or else the last."""
        return next(self.left(), len(self.waypoints) - 1)

    @property
    def unreachable(self) -> dict[int, str]:
        return {index: leg.refusal for index, leg in enumerate(self.legs) if leg.refusal}

    def left(self) -> Iterator[int]:
        indices = range(self.first_unpassed, len(self.waypoints))
        return (index for index in indices if not (self.skips and self.legs[index].refusal))

    def later(self) -> Iterator[int]:
        return islice(self.left(), 1, None)

    def bounded(self) -> list[int]:
        """Return the legs that are left, up to the first that has no bound."""
        return list(takewhile(lambda index: self.legs[index].keep_out < inf, self.left()))

    def onward(self, space: FreeSpace) -> Onward | None:
        """Return how it will leave the next waypoint; None if it stays there."""
        ahead, dynamics = list(islice(self.left(), _FORESEEN)), space.dynamics
        if len(ahead) < 2:
            return None
        points, heading = [self.waypoints[index] for index in ahead], 0.0
        speed, distance = inf, 0.0
        for here, there, beyond, index in zip(
            points, points[1:], [*points[2:], None], ahead[1:], strict=False
        ):
            distance += abs(there - here)
            passing = 0.0
            if beyond is not None:
                passing = corner_speed(phase(beyond - there) - phase(there - here), dynamics)
            speed = min(speed, approach_speed(distance, passing, self.legs[index].room, dynamics))
        route = self.legs[ahead[1]].route
        heading = phase((route.points[1] if route and route.points[2:] else points[1]) - points[0])
        return Onward(heading, speed)

    def note(self, position: complex, last: complex, tolerance: float) -> None:
        """Count off each waypoint that a step from the `last` position has passed."""
        while (index := self.next) is not None and next(self.later(), None) is not None:
            if distance_to_run(self.waypoints[index], last, position) > tolerance:
                return
            self.first_unpassed, last = index + 1, position
