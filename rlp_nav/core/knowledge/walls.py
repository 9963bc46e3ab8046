"""Walls: what is known, does not move, and must not be touched. Points are complex, x + iy."""

from collections.abc import Iterable, Sequence
from math import inf
from typing import Protocol

from rlp_nav.core.model import WALL_COMPLAINT


class Barrier(Protocol):
    """The edge of a solid, or of the ground that is known.

    Attributes:
        beside, beyond: its name, and that of its wrong side.
        is_solid: whether it does harm to go further into it.
    """

    beside: str
    beyond: str
    is_solid: bool

    def distance(self, path: Sequence[complex], within: float) -> float:
        """Return how near a point or a line comes to the edge; at least `within` if further."""

    def nearest(self, point: complex) -> tuple[float, complex]:
        """Return the distance to the edge, negative on the wrong side, and the unit way off it."""


class Walls:
    """Several barriers as one."""

    def __init__(self, barriers: Iterable[Barrier]) -> None:
        self.barriers = tuple(barriers)

    def distance(self, path: Sequence[complex], within: float) -> float:
        return min([barrier.distance(path, within) for barrier in self.barriers])

    def nearest(self, point: complex) -> tuple[float, complex]:
        least, way = inf, 1.0 + 0j
        for barrier in self.barriers:
            if (found := barrier.nearest(point))[0] < least:
                least, way = found
        return least, way

    def complaint(self, point: complex) -> str:
        """Name the barrier that is nearest to a point, or that the point is beyond."""
        barrier = min(self.barriers, key=lambda barrier: barrier.nearest(point)[0])
        is_free = barrier.nearest(point)[0] > 0.0
        return WALL_COMPLAINT + (f'too near {barrier.beside}' if is_free else barrier.beyond)
