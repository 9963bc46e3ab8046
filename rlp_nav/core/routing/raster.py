"""Routes over an occupancy grid, a slice at a time. Points are complex numbers, x + iy."""

from cmath import rect
from collections.abc import Sequence
from itertools import pairwise
from math import ceil, floor, inf, sqrt
from typing import Any

import numpy as np
from scipy.ndimage import distance_transform_edt

from rlp_nav.core.routing.discs import Work

_TILE = 96  # cells along the side of a piece of the distance field
_FINEST_USEFUL = 0.3  # of the least clearance: a search on coarser cells could step through a gap
_TIGHT_COST = 4.0  # of a cell with the least clearance, so that routes keep to the middle of doors
_END_COST = 20.0  # of one with less, which only the two ends of a route may need
_STEPS = [(row, column) for row in (-1, 0, 1) for column in (-1, 0, 1) if row or column]
_LENGTHS = np.hypot(*np.transpose(_STEPS))


class Raster:
    """The `free` cells of a grid whose rows run along y, as in an OccupancyGrid."""

    def __init__(self, free: Any, corner: complex, yaw: float, resolution: float) -> None:
        self._free, self._corner, self._axis = free, corner, rect(resolution, yaw)
        self._resolution = resolution
        self._field: tuple[tuple[object, ...], Any, Any] | None = None

    def is_like(self, other: 'Raster') -> bool:
        is_placed_alike = (self._corner, self._axis) == (other._corner, other._axis)
        return is_placed_alike and np.array_equal(self._free, other._free)

    def route(
        self,
        ends: tuple[complex, complex],
        discs: Sequence[tuple[complex, float]],
        rings: list[list[complex]],
        clearances: tuple[float, float],
    ) -> Work[list[complex] | None]:
        """Return waypoints round the cells, the discs and the closed lines, or None.

        `clearances` are the least that the vehicle needs from a wall, and what it needs at speed.
        """
        least, ample = clearances[0], max(clearances[1], 1.1 * clearances[0], self._resolution)
        key = rings, least, ample
        if self._field is None or self._field[0] != key:
            gaps, places = yield from self._measure(rings, least, ample)
            self._field = key, gaps, places
        _, gaps, places = self._field
        costs = yield from _costs(gaps, places, ends, discs, (least, ample))
        first, last = (self._index(end, gaps.shape, least) for end in ends)
        if not (path := (yield from _cheapest(costs, first, last))):
            return None
        points = [ends[0]]
        for place, gap in zip(places.flat[path].tolist(), gaps.flat[path].tolist(), strict=True):
            if abs(place - points[-1]) >= 0.5 * gap:  # so that a straight run joins them
                points.append(place)
        return [*points, ends[1]]

    def _pooled(self, least: float) -> int:
        return max(1, floor(_FINEST_USEFUL * least / self._resolution))

    def _index(self, point: complex, shape: tuple[int, int], least: float) -> int:
        at = (point - self._corner) / self._axis / self._pooled(least)
        row = min(max(floor(at.imag) + 1, 1), shape[0] - 2)
        return row * shape[1] + min(max(floor(at.real) + 1, 1), shape[1] - 2)

    def _measure(self, rings: list[list[complex]], least: float, ample: float) -> Work[Any]:
        """Return each block of cells' most clearance, and where that is. The rim has none."""
        pooled, reach = self._pooled(least), ceil(ample / self._resolution) + 1
        free, tile = np.array(self._free), pooled * ceil(_TILE / pooled)
        yield 1e-4 * free.size
        for start, end in (side for ring in rings for side in pairwise(ring)):
            self._block(free, start, end)
            yield 60.0
        shape = [ceil(side / pooled) + 2 for side in free.shape]
        gaps, places = np.zeros(shape), np.zeros(shape, complex)
        for row in range(0, free.shape[0], tile):
            for column in range(0, free.shape[1], tile):
                piece = _window(free, row - reach, column - reach, tile + 2 * reach)
                cells = np.full(piece.shape, inf) if piece.all() else distance_transform_edt(piece)
                blocks = cells[reach:-reach, reach:-reach].reshape(
                    tile // pooled, pooled, -1, pooled
                )
                blocks = np.minimum(blocks, reach).swapaxes(1, 2).reshape(*blocks.shape[::2], -1)
                best = np.divmod(blocks.argmax(axis=2), pooled)
                rows, columns = pooled * np.indices(blocks.shape[:2]) + best
                at = column + columns + 0.5 + 1j * (row + rows + 0.5)
                part = np.s_[row // pooled + 1 : -1, column // pooled + 1 : -1]
                height, width = np.minimum(gaps[part].shape, blocks.shape[:2])
                gap = (blocks.max(axis=2) - sqrt(0.5)) * self._resolution
                gaps[part][:height, :width] = gap[:height, :width]
                places[part][:height, :width] = (self._corner + at * self._axis)[:height, :width]
                yield 150.0 + 0.1 * piece.size
        return gaps, places

    def _block(self, free: Any, start: complex, end: complex) -> None:
        """Mark the cells that a line runs through."""
        first, last = ((point - self._corner) / self._axis for point in (start, end))
        run, middle = last - first, 0.5 * complex(*free.shape[::-1])
        # Only the part that is beside the grid, since a fence may be far larger.
        along, half = ((middle - first) / run).real, abs(middle) / abs(run)
        begin, until = max(0.0, along - half), min(1.0, along + half)
        at = first + run * np.linspace(
            begin, until, max(0, ceil(2 * abs(run) * (until - begin)) + 1)
        )
        rows, columns = np.floor(at.imag).astype(int), np.floor(at.real).astype(int)
        on = (rows >= 0) & (rows < free.shape[0]) & (columns >= 0) & (columns < free.shape[1])
        free[rows[on], columns[on]] = False


def _window(free: Any, row: int, column: int, side: int) -> Any:
    """Return a square of cells. Those beyond the grid are not free."""
    piece, top, left = np.zeros((side, side), bool), max(row, 0), max(column, 0)
    part = free[top : row + side, left : column + side]
    piece[top - row :, left - column :][: part.shape[0], : part.shape[1]] = part
    return piece


def _costs(
    gaps: Any,
    places: Any,
    ends: tuple[complex, complex],
    discs: Sequence[tuple[complex, float]],
    clearances: tuple[float, float],
) -> Work[Any]:
    """Return what it costs to cross each block, which is infinite where no route may go."""
    (least, ample), costs = clearances, np.full(gaps.shape, inf)
    for row in range(1, gaps.shape[0] - 1, _TILE):
        for column in range(1, gaps.shape[1] - 1, _TILE):
            part = np.s_[row : row + _TILE, column : column + _TILE]
            gap, place = gaps[part], places[part]
            tightness = np.clip((ample - gap) / (ample - least), 0.0, 1.0)
            is_open, middle = gap >= least, complex(place[0, 0])
            extent = np.abs(place[gap > 0.0] - middle).max(initial=0.0)
            for centre, radius in discs:
                if abs(centre - middle) < radius + extent:
                    is_open &= np.abs(place - centre) >= radius
                    yield 0.02 * gap.size
            is_end = np.minimum(np.abs(place - ends[0]), np.abs(place - ends[1])) <= ample
            closed = np.where(is_end & (gap > 0.0), _END_COST, inf)
            costs[part] = np.where(is_open, 1.0 + (_TIGHT_COST - 1.0) * tightness, closed)
            yield 100.0 + 0.05 * gap.size + 0.2 * len(discs)
    return costs


def _cheapest(costs: Any, first: int, last: int) -> Work[list[int]]:
    """Dijkstra's search, for a whole band of cost at a time: scipy's cannot pause."""
    offsets = np.array([row * costs.shape[1] + column for row, column in _STEPS])
    costs, totals = costs.ravel(), np.full(costs.size, inf)
    totals[last], waiting = 0.0, np.array([last])
    while waiting.size and (lowest := totals[waiting].min()) < totals[first]:
        is_due = totals[waiting] < lowest + 1.0  # no step costs less, so these are final
        due, waiting = waiting[is_due], waiting[~is_due]
        beside = (due[:, None] + offsets).ravel()
        reached = (totals[due][:, None] + _LENGTHS * costs[beside].reshape(-1, 8)).ravel()
        is_better = reached < totals[beside]
        beside, reached = beside[is_better], reached[is_better]
        waiting = np.concatenate([waiting, np.unique(beside[totals[beside] == inf])])
        np.minimum.at(totals, beside, reached)
        yield 80.0 + 0.6 * due.size
    path = [first] if totals[first] < inf else []
    while path and path[-1] != last:
        beside = path[-1] + offsets
        path.append(int(beside[(totals[beside] + _LENGTHS * costs[path[-1]]).argmin()]))
        yield 6.0
    return path
