"""Walls: what is known, does not move, and must not be touched. Points are complex, x + iy."""

from collections.abc import Iterable, Sequence
from math import inf
from typing import Protocol


class Barrier(Protocol):
    """The edge of a solid."""

    def distance(self, path: Sequence[complex], within: float) -> float:
        """Return how near a point or a line comes to the edge; at least `within` if further."""

    def nearest(self, point: complex) -> tuple[float, complex]:
        """Return the distance to the edge, negative inside the solid, and the unit way off it."""


class Walls:
    """Several barriers as one."""

    def __init__(self, barriers: Iterable[Barrier]) -> None:
        self._barriers = tuple(barriers)

    def distance(self, path: Sequence[complex], within: float) -> float:
        return min(barrier.distance(path, within) for barrier in self._barriers)

    def nearest(self, point: complex) -> tuple[float, complex]:
        least, way = inf, 1.0 + 0j
        for barrier in self._barriers:
            if (found := barrier.nearest(point))[0] < least:
                least, way = found
        return least, way
