"""An occupancy grid as barriers. Points are complex numbers, x + iy."""

from cmath import rect
from collections.abc import Sequence
from itertools import pairwise
from math import floor, sqrt

import numpy as np
from numpy.typing import NDArray

_HALF_DIAGONAL = sqrt(0.5)  # of a cell, which counts as the disc about it
_FIRST_LOOK = 16.0  # cells
_OCCUPIED = 50  # percent


def free_cells(cells: 'NDArray[np.generic]') -> 'NDArray[np.bool_]':
    return np.asarray(np.greater_equal(cells, 0) & np.less(cells, _OCCUPIED))


def barriers(
    cells: 'NDArray[np.generic]', corner: complex, yaw: float, resolution: float
) -> list['Grid']:
    """Return the occupied cells of an occupancy grid, and all that it leaves unknown."""
    unknown = Grid(np.greater_equal(cells, 0), corner, yaw, resolution, is_solid=False)
    is_free = ~np.greater_equal(cells, _OCCUPIED)
    return [unknown] if is_free.all() else [unknown, Grid(is_free, corner, yaw, resolution, True)]


class Grid:
    """The cells that are not `free` and, unless those are solid, all beyond. Rows run along y."""

    def __init__(
        self,
        free: 'NDArray[np.bool_]',
        corner: complex,
        yaw: float,
        resolution: float,
        is_solid: bool = False,
    ) -> None:
        self.is_solid = is_solid
        self.beside = 'a wall on the map' if is_solid else 'the edge of what the map knows'
        self.beyond = 'inside a wall on the map' if is_solid else 'off the known part of the map'
        self._free = padded = np.pad(free, 1, constant_values=is_solid)
        beside = np.pad(padded, 1)
        edge = beside[:-2, 1:-1] | beside[2:, 1:-1] | beside[1:-1, :-2] | beside[1:-1, 2:]
        rows, columns = np.divmod(np.flatnonzero(edge & ~padded), padded.shape[1])
        self._rows, self._cells = rows.astype(float), columns + 1j * rows
        self._resolution, self._axis = resolution, rect(resolution, yaw)
        self._origin = corner - (0.5 + 0.5j) * self._axis  # the middle of the padded first cell

    def distance(self, path: Sequence[complex], within: float) -> float:
        points = [(point - self._origin) / self._axis for point in path]
        least = reach = within / self._resolution + 2.0 * _HALF_DIAGONAL
        for start, end in pairwise(points) if points[1:] else [(points[0], points[0])]:
            if (sights := self._near(start, end, reach) - start).size:
                if run := end - start:
                    sights -= run * np.clip((sights / run).real, 0.0, 1.0)
                least = min(least, float(np.abs(sights).min()))
        return max(0.0, least - _HALF_DIAGONAL) * self._resolution

    def nearest(self, point: complex) -> tuple[float, complex]:
        here, reach = (point - self._origin) / self._axis, _FIRST_LOOK
        if not self._cells.size:
            return -self._resolution, 1.0 + 0j  # nothing in it is free
        while not (offs := here - self._near(here, here, reach)).size or np.abs(offs).min() > reach:
            reach *= 4.0
        off = complex(offs[np.abs(offs).argmin()]) or 1e-9
        row, column = floor(here.imag + 0.5), floor(here.real + 0.5)
        rows, columns = self._free.shape
        is_on_grid = 0 <= row < rows and 0 <= column < columns
        sign = 1.0 if (self._free[row, column] if is_on_grid else self.is_solid) else -1.0
        way = sign * off * self._axis
        return (sign * abs(off) - _HALF_DIAGONAL) * self._resolution, way / abs(way)

    def _near(self, start: complex, end: complex, reach: float) -> 'NDArray[np.complex128]':
        (left, right), (low, high) = sorted((start.real, end.real)), sorted((start.imag, end.imag))
        first, last = np.searchsorted(self._rows, (low - reach, high + reach))
        cells = self._cells[first:last]
        return np.asarray(cells[(cells.real >= left - reach) & (cells.real <= right + reach)])
