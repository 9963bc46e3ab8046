"""A mission: which waypoint is next, and what the legs after it will take."""

from bisect import bisect_left, bisect_right
from cmath import phase
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, pairwise, takewhile
from math import inf

from rlp_nav.core.motion import distance_to_run
from rlp_nav.core.planning.legs import Leg
from rlp_nav.core.steering.controller import corner_speed, curve_speed, speed_before
from rlp_nav.core.steering.follower import Onward
from rlp_nav.core.steering.free_space import FreeSpace


class Mission:
    """Waypoints, each of which is passed within the goal tolerance.

    Attributes:
        skips: whether to leave out those that can never be reached, rather than wait at them.
        is_goal: whether it was given as one goal, and so has no waypoints to name.
        first_unpassed: the index of the waypoint after the last that was passed.
        is_over: whether the vehicle has been at its end.
        departures: how each waypoint is left, as far as the waypoints alone tell.
        waits: how long the vehicle stays at each, to change its height [s].
        leaves_at: when that ends at the next one; infinite until it is there.
    """

    def __init__(
        self,
        waypoints: Sequence[complex],
        skips: bool,
        is_goal: bool = False,
        waits: Sequence[float] = (),
    ) -> None:
        self.waypoints, self.skips, self.is_goal = tuple(waypoints), skips, is_goal
        self.legs, self.first_unpassed, self.is_over = [Leg()] * len(self.waypoints), 0, False
        self.departures = [Onward(0.0, 0.0)] * len(self.waypoints)
        self.waits, self.leaves_at = tuple(waits) or (0.0,) * len(self.waypoints), inf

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

    @property
    def is_unsure(self) -> bool:
        """Whether the next waypoint may prove to be the last, since the rest may be skipped."""
        return self.skips and self.legs[self.shown].route is None

    def left(self) -> Iterator[int]:
        indices = range(self.first_unpassed, len(self.waypoints))
        return (index for index in indices if not (self.skips and self.legs[index].refusal))

    def later(self) -> Iterator[int]:
        return islice(self.left(), 1, None)

    def bounded(self) -> list[int]:
        """Return the legs that are left, up to the first that has no bound."""
        return list(takewhile(lambda index: self.legs[index].keep_out < inf, self.left()))

    def onward(self) -> Onward | None:
        """Return how it will leave the next waypoint; None if it stays there."""
        if len(ahead := list(islice(self.left(), 2))) < 2:
            return None
        if self.is_unsure or self.waits[ahead[0]]:
            return None
        planned, route = self.departures[ahead[0]], self.legs[ahead[1]].route
        if route and (route.points[2:] or ahead[1] > ahead[0] + 1):  # it does not go straight on
            return planned._replace(heading=phase(route.points[1] - route.points[0]))
        return planned

    def note(self, position: complex, last: complex, tolerance: float, now: float) -> None:
        """Count off each waypoint that a step from the `last` position has passed."""
        while (index := self.next) is not None and next(self.later(), None) is not None:
            if distance_to_run(self.waypoints[index], last, position) > tolerance:
                return
            if self.waits[index]:
                self.leaves_at = min(self.leaves_at, now + self.waits[index])
                return
            self.first_unpassed, last = index + 1, position

    def end_wait(self) -> None:
        self.first_unpassed, self.leaves_at = self.shown + 1, inf

    def waits_left(self, now: float) -> float:
        waits = [self.waits[index] for index in self.left()][:-1]
        return sum(waits[1:]) + max(0.0, min(sum(waits[:1]), self.leaves_at - now))


def departures(mission: Mission, space: FreeSpace) -> list[Onward]:
    """Return how to leave each waypoint, for the curve that it is on and for those after it."""
    dynamics, reach = space.dynamics, 2.0 * space.tuning.goal_tolerance  # finer bends are cut off
    waypoints = mission.waypoints
    along = list(accumulate((abs(b - a) for a, b in pairwise(waypoints)), initial=0.0))
    found, speed = [Onward(0.0, 0.0)], 0.0
    for index in reversed(range(len(waypoints) - 1)):
        behind = waypoints[max(0, bisect_right(along, along[index] - reach) - 1)]
        ahead = waypoints[min(bisect_left(along, along[index] + reach), len(along) - 1)]
        before, after = waypoints[index] - behind, ahead - waypoints[index]
        speed = min(dynamics.speed, speed_before(speed, along[index + 1] - along[index], dynamics))
        if turn := abs(phase(after / before)) if before and after else 0.0:
            speed = min(speed, curve_speed(0.5 * (abs(before) + abs(after)) / turn, dynamics))
        speed *= not mission.waits[index]
        found.append(Onward(phase(after or before), speed))
        speed = min(speed, corner_speed(turn, dynamics))
    return found[::-1]
