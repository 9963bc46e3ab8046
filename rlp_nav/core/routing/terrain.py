"""How much room each cell of a map has, and what a straight run over the cells costs."""

from collections.abc import Sequence
from itertools import pairwise, product
from math import ceil, floor, inf, sqrt
from typing import Any

import numpy as np

from rlp_nav.core.routing.discs import Discs, Work

TIGHT_COST = 4.0  # of a cell with the least clearance, so that routes keep to the middle of doors
_AMPLE = 255  # the room of a cell that can be passed at full speed; a wall has none
_FINE_ENOUGH = 12  # cells to the least clearance: where two would do for one, they are merged
_WIDEST = 64  # cells to the ample clearance, or they are merged too
_BLOCK = 0.8  # of the least clearance: runs between larger blocks miss doors that only just fit
_LARGEST_BLOCK, _TILE = 8, 256  # cells along a side
_HALF_DIAGONAL = sqrt(0.5)  # of a cell, which counts as the disc about it

Tile = tuple[int, int]
"""The first row and column of its blocks."""


class Terrain:
    """Cells in square blocks, with a closed rim. Points and lengths are in cells, from `origin`.

    Attributes:
        places: the middle of the cell with the most room in each block, where a route may turn.
        least: the room that a route needs.
        look: how many blocks from a point beside a wall the nearest open one may be.
    """

    def __init__(
        self,
        shape: tuple[int, int],
        corner: complex,
        axis: complex,
        clearances: tuple[float, float],
        discs: Sequence[tuple[complex, float]],
    ) -> None:
        self.frame = shape, corner, axis, clearances
        least = clearances[0] / abs(axis)
        ample = max(clearances[1] / abs(axis), 1.1 * least, 1.0)  # so that costs have a slope
        self._merged = max(1, floor(least / _FINE_ENOUGH), ceil(ample / _WIDEST))
        least, self._ample = least / self._merged, ample / self._merged
        self.side = min(max(round(_BLOCK * least), 1), _LARGEST_BLOCK)
        self._reach, self.look = ceil(self._ample + _HALF_DIAGONAL), ceil(least / self.side) + 1
        self._rim = max(self.look, ceil(self._reach / self.side))
        self.axis = axis * self._merged
        self.origin = corner - (1 + 1j) * self._rim * self.side * self.axis
        centres = [((at - self.origin) / self.axis, r / abs(self.axis)) for at, r in discs]
        self.discs = Discs([(at.real, at.imag, radius) for at, radius in centres])
        rows, columns = (ceil(n / self._merged / self.side) + 2 * self._rim for n in shape)
        self.places = np.zeros((rows, columns), complex)
        self.room = np.zeros((rows * self.side, columns * self.side), np.uint8)
        self._free = np.zeros(self.room.shape, bool)
        self._discs_on: dict[Tile, list[tuple[float, float, float]]] = {}
        self.least = max(1, round(_AMPLE * least / self._ample))
        self._slowness = np.interp(range(_AMPLE + 1), (self.least, _AMPLE), (TIGHT_COST, 1.0))
        self._costs = np.where(np.arange(_AMPLE + 1) < self.least, inf, self._slowness)
        self._shares = np.linspace(0.0, 1.0, 2 * self.side + 2)[1:, None]  # about one a cell
        self._end_shares = np.linspace(0.0, 1.0, (self.look + 1) * self.side + 1)[:, None]

    def room_at(self, points: Any) -> Any:
        return self.room.take(
            points.imag.astype(int) * self.room.shape[1] + points.real.astype(int)
        )

    def is_by_wall(self, points: Any) -> Any:
        """Return which points have a tight cell within about two blocks."""
        around = (2 * self.side - 1) * np.array([[1 + 1j], [1 - 1j], [-1 + 1j], [-1 - 1j]])
        return self.room_at(points + around).min(axis=0) < _AMPLE

    def block_at(self, point: complex) -> tuple[int, int] | None:
        row, column = point.imag / self.side, point.real / self.side
        (rows, columns), rim = self.places.shape, self._rim
        is_on_map = rim <= row < rows - rim and rim <= column < columns - rim
        return (int(row), int(column)) if is_on_map else None

    def costs(self, starts: Any, runs: Any) -> Any:
        """Return the cost for each unit of length of some runs between neighbouring blocks."""
        costs = self._costs.take(self.room_at(starts + self._shares * runs))
        return np.add.reduce(costs) / len(costs)

    def end_costs(self, point: complex, places: Any) -> Any:
        """Return the costs of runs from one end of a route, which may be as tight as that is."""
        room = self.room_at(point + self._end_shares * (places - point))
        is_open = room.min(axis=0) >= np.minimum(room[0], room[-1]).clip(1, self.least)
        return np.where(is_open, np.abs(places - point) * self._slowness[room].mean(axis=0), inf)

    def survey(
        self, free: Any, rings: list[list[complex]], last: 'Terrain | None'
    ) -> Work[list[tuple[slice, slice]]]:
        """Measure the cells. Return the blocks near all that has changed since the `last`."""
        yield 200.0 + 1.5 * len(self.discs.rows)
        yield from self._copy(free)
        for start, end in (side for ring in rings for side in pairwise(ring)):
            yield 40.0 + 0.04 * self._draw(start, end)
        side, discs, changed, step = self.side, self.discs, [], _TILE // self.side
        rows, columns = (n - self._rim for n in self.places.shape)
        for tile in product(range(self._rim, rows, step), range(self._rim, columns, step)):
            (top, left), bottom, right = (
                tile,
                min(tile[0] + step, rows),
                min(tile[1] + step, columns),
            )
            blocks = np.s_[top:bottom, left:right]
            cells = _grown(blocks, side, 0)
            middle = 0.5 * side * (left + right), 0.5 * side * (top + bottom)
            near = np.flatnonzero(discs.distances(middle) < discs.radius + _TILE)
            self._discs_on[tile] = [discs.rows[disc] for disc in near]
            free = self._free[window := _grown(blocks, side, self._reach)]
            yield 40.0 + 0.02 * len(discs.rows)
            is_alike = last and last._discs_on[tile] == self._discs_on[tile]
            if last and is_alike and np.array_equal(free, last._free[window]):
                self.room[cells], self.places[blocks] = last.room[cells], last.places[blocks]
                yield 0.001 * free.size + 0.01 * self.places[blocks].size
                continue
            changed.append(
                _grown(blocks, 1, 2 * self.look)
            )  # a run to the goal is this far-reaching
            self.room[cells] = yield from self._measure(free)
            for disc in self._discs_on[tile]:
                yield 30.0 + 0.01 * self._stamp(cells, *disc)
            room = self.room[cells].reshape(bottom - top, side, -1, side).swapaxes(1, 2)
            row, column = np.divmod(room.reshape(*room.shape[:2], -1).argmax(axis=2), side)
            y, x = np.ogrid[blocks]
            self.places[blocks] = side * x + column + 0.5 + 1j * (side * y + row + 0.5)
            yield 60.0 + 0.003 * room.size + 0.04 * row.size
        return changed

    def _copy(self, free: Any) -> Work[None]:
        """Take in the map's cells. A merged one is free if all of its own are."""
        merged, rim = self._merged, self._rim * self.side
        step = merged * ceil(_TILE**2 / merged / free.shape[1])
        for row in range(0, len(free), step):
            strip = whole = free[row : row + step]
            for axis in (1, 0) if merged > 1 else ():
                firsts = range(0, strip.shape[axis], merged)
                strip = np.logical_and.reduceat(strip, firsts, axis)
            self._free[rim + row // merged :, rim:][: len(strip), : strip.shape[1]] = strip
            yield 5.0 + (0.004 if merged > 1 else 0.0005) * whole.size

    def _draw(self, start: complex, end: complex) -> int:
        """Mark the cells that a line runs through. Return how many points that took."""
        free, (first, last) = self._free, ((at - self.origin) / self.axis for at in (start, end))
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
        return len(at)

    def _measure(self, free: Any) -> Work[Any]:
        """Return the room of all but the border of some cells.

        It looks only as far as matters, which is several times as quick as scipy's transform.
        """
        reach = self._reach
        if free.all():
            return _AMPLE
        squares = free * np.int16(reach**2)
        for _ in 'yx':
            nearest = squares[reach:-reach].copy()
            for off in range(1, reach):
                either = np.minimum(
                    squares[reach - off : -reach - off], squares[reach + off : off - reach]
                )
                np.minimum(nearest, either + np.int16(off**2), out=nearest)
                yield 4.0 + 0.0003 * nearest.size
            squares = nearest.T.copy()
        gaps = np.sqrt(np.arange(reach**2 + 1)) - _HALF_DIAGONAL
        yield 30.0 + 0.004 * squares.size
        return np.rint(_AMPLE * gaps / self._ample).clip(0, _AMPLE).astype(np.uint8).take(squares)

    def _stamp(self, cells: tuple[slice, slice], x: float, y: float, radius: float) -> int:
        """Close the cells that touch a disc, the deeper the tighter. Return how many it tried."""
        radius += _HALF_DIAGONAL
        rows, columns = (
            slice(
                first := max(span.start, floor(at - radius)),
                max(first, min(span.stop, ceil(at + radius))),
            )
            for span, at in zip(cells, (y, x), strict=True)
        )
        if (room := self.room[rows, columns]).size:
            up, along = np.ogrid[rows, columns]
            depth = radius - np.sqrt((along + 0.5 - x) ** 2 + (up + 0.5 - y) ** 2)
            tight = np.maximum(
                self.least - 1 - depth * _AMPLE / self._ample, min(1, self.least - 1)
            )
            np.minimum(room, tight.clip(0, _AMPLE).astype(np.uint8), out=room, where=depth > 0.0)
        return int(room.size)


def _grown(part: tuple[slice, slice], scale: int, by: int) -> tuple[slice, slice]:
    rows, columns = (slice(max(0, scale * one.start - by), scale * one.stop + by) for one in part)
    return rows, columns
