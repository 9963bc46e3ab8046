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
        self._onward = np.zeros(costs.size, np.int32)  # the next block toward the goal, or 0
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
            is_best = reached == totals[beside]
            self._onward[beside[is_best]] = due[is_better.nonzero()[0][is_best]]
            yield 80.0 + 0.6 * due.size

    def complete(self, longest: float) -> Work[None]:
        return self.spread(longest / abs(self._axis))

    def from_point(self, point: complex, facing: float | None = None) -> tuple[float, float]:
        length, block = self._first(point)
        return length, phase(self._places[block] - point)

    def path_from(self, point: complex, facing: float | None = None) -> list[complex]:
        (length, block), onward, blocks = self._first(point), self._onward.data, []
        if length == inf:
            return []
        while onward[block]:
            blocks.append(block)
            block = onward[block]
        points = [point]
        for place, gap in zip(
            self._places[blocks].tolist(), self._gaps[blocks].tolist(), strict=True
        ):
            if abs(place - points[-1]) >= 0.5 * gap:  # so a run joins them
                points.append(place)
        return [*points, self._ends[1]]

    def _first(self, point: complex) -> tuple[float, int]:
        beside = self.index(point) + self._offsets
        lengths = self._totals[beside] * abs(self._axis) + np.abs(self._places[beside] - point)
        return float(lengths.min()), int(beside[lengths.argmin()])
