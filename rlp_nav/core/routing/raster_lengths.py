"""The length of the route from each block of a grid, by a search that can pause."""

from cmath import phase
from math import floor, inf
from typing import Any

import numpy as np

from rlp_nav.core.routing.discs import Work

_STEPS = [(row, column) for row in (-1, 0, 1) for column in (-1, 0, 1) if row or column]
_LENGTHS = np.hypot(*np.transpose(_STEPS))


class RasterLengths:
    """Blocks of side `axis` from `corner`, with a rim. A tight one counts as longer than it is.

    `totals` has the shape of `costs`, and is all infinite.
    """

    def __init__(
        self,
        costs: Any,
        totals: Any,
        gaps: Any,
        places: Any,
        corner: complex,
        axis: complex,
        ends: tuple[complex, complex],
    ) -> None:
        self._shape, self._corner, self._axis, self._ends = costs.shape, corner, axis, ends
        self._costs, self._gaps, self._places = costs.ravel(), gaps.ravel(), places.ravel()
        self._offsets = np.array([row * costs.shape[1] + column for row, column in _STEPS])
        self._totals = totals.ravel()
        self._waiting = np.array([self.index(ends[1])])
        self._totals[self._waiting] = 0.0

    def index(self, point: complex) -> int:
        at, (rows, columns) = (point - self._corner) / self._axis, self._shape
        row = min(max(floor(at.imag) + 1, 1), rows - 2)
        return int(row * columns + min(max(floor(at.real) + 1, 1), columns - 2))

    def spread(self, most: float, until: int = 0) -> Work[None]:
        """Dijkstra's search, for a whole band of cost at a time: scipy's cannot pause."""
        totals = self._totals
        while self._waiting.size and (low := totals[self._waiting].min()) < min(
            most, totals[until]
        ):
            is_due = totals[self._waiting] < low + 1.0  # no step costs less, so these are final
            due, later = self._waiting[is_due], self._waiting[~is_due]
            beside = due[:, None] + self._offsets
            reached = totals[due][:, None] + _LENGTHS * self._costs[beside]
            is_better = reached < totals[beside]
            beside, reached = beside[is_better], reached[is_better]
            self._waiting = np.concatenate([later, np.unique(beside[totals[beside] == inf])])
            np.minimum.at(totals, beside, reached)
            yield 80.0 + 0.6 * due.size

    def complete(self, longest: float) -> Work[None]:
        return self.spread(longest / abs(self._axis))

    def from_point(self, point: complex, facing: float | None = None) -> tuple[float, float]:
        beside = self.index(point) + self._offsets
        lengths = self._totals[beside] * abs(self._axis) + np.abs(self._places[beside] - point)
        return float(lengths.min()), phase(self._places[beside[lengths.argmin()]] - point)

    def route(self) -> Work[list[complex]]:
        """Return waypoints from the first end to the last, or none."""
        points, at = [self._ends[0]], self.index(self._ends[0])
        while 0.0 < self._totals[at] < inf:
            beside = at + self._offsets
            at = beside[(self._totals[beside] + _LENGTHS * self._costs[at]).argmin()]
            if abs(self._places[at] - points[-1]) >= 0.5 * self._gaps[at]:  # so a run joins them
                points.append(complex(self._places[at]))
            yield 8.0
        return [*points, self._ends[1]] if self._totals[at] < inf else []
