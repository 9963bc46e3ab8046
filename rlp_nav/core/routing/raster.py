"""What it costs to cross each part of an occupancy grid. Points are complex numbers, x + iy."""

from cmath import rect
from collections.abc import Sequence
from itertools import pairwise
from math import ceil, floor, inf, sqrt
from typing import Any

import numpy as np
from scipy.ndimage import distance_transform_edt

from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.raster_lengths import RasterLengths

_TILE = 96  # cells along the side of a piece of the distance field
_FINEST_USEFUL = 0.3  # of the least clearance: a search on coarser cells could step through a gap
_TIGHT_COST = 4.0  # of a cell with the least clearance, so that routes keep to the middle of doors
_END_COST = 20.0  # of one with less, which only the two ends of a route may need


class Raster:
    """The `free` cells of a grid whose rows run along y, as in an OccupancyGrid."""

    def __init__(self, free: Any, corner: complex, yaw: float, resolution: float) -> None:
        self._free, self._corner, self._axis = free, corner, rect(resolution, yaw)
        self._resolution = resolution
        self._field: tuple[tuple[object, ...], Any, Any] | None = None

    def is_like(self, other: 'Raster') -> bool:
        is_placed_alike = (self._corner, self._axis) == (other._corner, other._axis)
        return is_placed_alike and np.array_equal(self._free, other._free)

    def search(
        self,
        ends: tuple[complex, complex],
        discs: Sequence[tuple[complex, float]],
        rings: list[list[complex]],
        clearances: tuple[float, float],
    ) -> Work[RasterLengths]:
        """Search from the last end to the first, round the cells, the discs and the closed lines.

        `clearances` are the least that the vehicle needs from a wall, and what it needs at speed.
        """
        least, ample = clearances[0], max(clearances[1], 1.1 * clearances[0], self._resolution)
        key = rings, least, ample
        if self._field is None or self._field[0] != key:
            gaps, places = yield from self._measure(rings, least, ample)
            self._field = key, gaps, places
        _, gaps, places = self._field
        costs = yield from _costs(gaps, places, ends, discs, (least, ample))
        totals = yield from _infinite(gaps.shape)
        found = RasterLengths(
            costs, totals, gaps, places, self._corner, self._axis * self._pooled(least), ends
        )
        yield from found.spread(inf, until=found.index(ends[0]))
        return found

    def _pooled(self, least: float) -> int:
        return max(1, floor(_FINEST_USEFUL * least / self._resolution))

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


def _infinite(shape: tuple[int, int]) -> Work[Any]:
    """Return an array of infinities. To touch all its memory at once would hold up a tick."""
    array = np.empty(shape)
    for row in range(0, shape[0], _TILE):
        array[row : row + _TILE] = inf
        yield 0.02 * _TILE * shape[1]
    return array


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
    (least, ample), costs = clearances, (yield from _infinite(gaps.shape))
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
