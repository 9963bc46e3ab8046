"""A mission: which waypoint is next, and what the legs after it will take."""

from cmath import phase
from collections.abc import Iterator, Sequence
from math import inf

from rlp_nav.core.motion import distance_to_run
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.legs import Leg, survey

_LONGEST_STEP = 3.0  # strides between two ticks: a longer one is a jump of the pose


class Mission:
    """Waypoints, each of which is passed within the goal tolerance.

    Attributes:
        skips: whether to leave out those that can never be reached, rather than wait at them.
        first_unpassed: the index of the waypoint after the last that was passed.
    """

    def __init__(self, waypoints: Sequence[complex], skips: bool, period: float) -> None:
        self.waypoints, self.skips = tuple(waypoints), skips
        self.legs = [Leg()] * len(self.waypoints)
        self.planner = Planner(period)
        self.first_unpassed = 0
        self._surveyed_for: tuple[object, ...] = ()
        self._last = complex(inf)

    @property
    def next(self) -> int:
        """The index of the waypoint that it is heading for."""
        return next(self._left(), len(self.waypoints) - 1)

    @property
    def unreachable(self) -> dict[int, str]:
        return {index: leg.refusal for index, leg in enumerate(self.legs) if leg.refusal}

    @property
    def onward(self) -> float | None:
        """The heading on which it will leave the next waypoint; None if it stays there."""
        if (following := next(self._left(self.next + 1), None)) is None:
            return None
        route, here = self.legs[following].route, self.waypoints[self.next]
        return phase((route.points[1] if route else self.waypoints[following]) - here)

    def after_next(self) -> list[Leg]:
        return [self.legs[index] for index in self._left(self.next + 1)]

    def keep_current(self, space: FreeSpace, position: complex) -> None:
        """Survey the legs anew if what they were routed round has changed."""
        if (given := _routed_round(space)) != self._surveyed_for and not self.planner.busy:
            self._surveyed_for, first = given, self.first_unpassed
            self.planner.begin(survey(self.legs, self.waypoints, first, position, space))

    def take_survey(self, legs: list[Leg], space: FreeSpace) -> None:
        self.legs, self._surveyed_for = legs, _routed_round(space)

    def note(self, position: complex, space: FreeSpace) -> None:
        """Count off each waypoint that has been passed, if only between two ticks."""
        last, self._last = self._last, position
        if not abs(position - last) <= _LONGEST_STEP * space.dynamics.stride:
            last = position
        while (
            distance_to_run(self.waypoints[self.next], last, position)
            <= space.tuning.goal_tolerance
            and self.onward is not None
        ):
            self.first_unpassed, last = self.next + 1, position

    def _left(self, first: int | None = None) -> Iterator[int]:
        indices = range(self.first_unpassed if first is None else first, len(self.waypoints))
        return (index for index in indices if not (self.skips and self.legs[index].refusal))


def _routed_round(space: FreeSpace) -> tuple[object, ...]:
    return space, space.raster, space.doubt, space.radii
