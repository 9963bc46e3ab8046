"""An occupancy grid to find routes on. Points are complex numbers, x + iy."""

from cmath import rect
from collections.abc import Sequence
from typing import Any

import numpy as np

from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.raster_lengths import RasterLengths
from rlp_nav.core.routing.terrain import Terrain


class Raster:
    """The `free` cells of a grid whose rows run along y, as in an OccupancyGrid."""

    def __init__(self, free: Any, corner: complex, yaw: float, resolution: float) -> None:
        self._free, self._corner, self._axis = free, corner, rect(resolution, yaw)
        self._last: RasterLengths | None = None

    def is_like(self, other: 'Raster') -> bool:
        is_placed_alike = (self._corner, self._axis) == (other._corner, other._axis)
        return is_placed_alike and np.array_equal(self._free, other._free)

    def take_over_from(self, other: 'Raster | None') -> None:
        """Let the next search keep what still holds of the last on the map that this replaces."""
        self._last = other._last if other else None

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
        terrain = Terrain(self._free.shape, self._corner, self._axis, clearances, discs)
        last = self._last if self._last and self._last.terrain.frame == terrain.frame else None
        changed = yield from terrain.survey(self._free, rings, last.terrain if last else None)
        found = RasterLengths(terrain, ends[1])
        yield from found.begin(last if last and last.goal == found.goal else None, changed)
        self._last = found
        yield from found.reach(ends[0])
        return found
