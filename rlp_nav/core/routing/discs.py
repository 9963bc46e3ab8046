"""Geometry of a field of overlapping discs."""

from bisect import bisect
from cmath import rect
from collections.abc import Callable, Generator, Iterator
from math import hypot, sqrt, tau
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from rlp_nav.core.motion import Point

Result = TypeVar('Result')
Work = Generator[float, None, Result]
"""A computation that can pause. It yields the effort since it last did, in rough microseconds."""

TOUCHING = 1e-9  # of a radius: this far inside a disc is still outside it
_NUDGE = 1.0 + 1e-7  # puts a point on a circle safely outside
_RING = 32  # places tried round a circle whose nearest point has no room


def finish(work: Work[Result]) -> Result:
    """Do all of `work` at once."""
    try:
        while True:
            next(work)
    except StopIteration as finished:
        result: Result = finished.value
        return result


class Discs:
    """Discs as arrays. They are kept in order of x too, so that a query looks at only a strip."""

    def __init__(self, discs: list[tuple[float, float, float]]) -> None:
        self.rows = discs
        table: NDArray[np.float64] = np.array(discs, dtype=float).reshape(-1, 3)
        self.x, self.y, self.radius = table.T.copy()
        self.solid = self.radius * (1.0 - TOUCHING)
        self._order = np.argsort(self.x)
        self._centres, self._solid = (self.x + 1j * self.y)[self._order], self.solid[self._order]
        self._xs, self._widest = self._centres.real.tolist(), float(self.radius.max(initial=0.0))

    def distances(self, point: Point) -> 'NDArray[np.float64]':
        return np.asarray(np.sqrt((self.x - point[0]) ** 2 + (self.y - point[1]) ** 2))

    def cover(self, point: Point) -> bool:
        return bool(self._near(point))

    def cut(self, start: Point, end: Point) -> bool:
        """Whether a straight run enters a disc."""
        strip, run = self._strip(*sorted((start[0], end[0]))), complex(*end) - complex(*start)
        if not run:
            return False
        sights = (self._centres[strip] - complex(*start)) * (run.conjugate() / abs(run))
        sights -= np.minimum(np.maximum(sights.real, 0.0), abs(run))
        return bool((np.abs(sights) < self._solid[strip]).any())

    def overlapping(self, index: int) -> list[int]:
        """Return the discs whose circles cross that of disc `index`."""
        (x, y, radius), rows = self.rows[index], self.rows
        return [
            other
            for other in self._near((x, y), radius)
            if hypot(rows[other][0] - x, rows[other][1] - y) > abs(rows[other][2] - radius)
        ]

    def _near(self, point: Point, reach: float = 0.0) -> list[int]:
        """Return the discs that are within `reach` of a point."""
        strip = self._strip(point[0] - reach, point[0] + reach)
        is_near = np.abs(self._centres[strip] - complex(*point)) < self._solid[strip] + reach
        return sorted(self._order[strip][is_near].tolist())

    def _strip(self, left: float, right: float) -> slice:
        return slice(bisect(self._xs, left - self._widest), bisect(self._xs, right + self._widest))

    def notches(self, first: int, second: int) -> tuple[Point, Point]:
        """Return the two points, just outside both, at which two circles cross."""
        (x, y, radius), (other_x, other_y, other_radius) = self.rows[first], self.rows[second]
        radius, other_radius = radius * _NUDGE, other_radius * _NUDGE
        apart = hypot(other_x - x, other_y - y)
        ux, uy = (other_x - x) / apart, (other_y - y) / apart
        along = (apart**2 + radius**2 - other_radius**2) / (2.0 * apart)
        aside = sqrt(max(0.0, radius**2 - along**2))
        x, y = x + along * ux, y + along * uy
        return (x - aside * uy, y + aside * ux), (x + aside * uy, y - aside * ux)

    def way_out(self, point: Point, direction: Point) -> Point:
        """Return the first free point from `point` on, along a unit `direction`."""
        ux, uy = direction
        while inside := self._near(point):
            x, y, radius = self.rows[inside[0]]
            along = (x - point[0]) * ux + (y - point[1]) * uy
            aside = (x - point[0]) * uy - (y - point[1]) * ux
            run = along + sqrt((radius * _NUDGE) ** 2 - aside**2)
            point = (point[0] + run * ux, point[1] + run * uy)
        return point

    def free_points_near(
        self, point: Point, most: int, has_room: Callable[[Point], bool] | None = None
    ) -> Work[list[Point]]:
        """Return `point` if it is free, else the nearest local bests on the edge of the discs."""
        if not self.cover(point):
            return [point]
        gaps = np.abs(self.distances(point) - self.radius)
        found: list[tuple[float, Point]] = []
        seen: set[int] = set()
        for index in np.argsort(gaps).tolist():
            if len(found) >= most and gaps[index] > found[most - 1][0]:
                break
            seen.add(index)
            candidates = list(self._edge_points(index, point, seen))
            if has_room and not has_room(candidates[0]):
                x, y, radius = self.rows[index]
                ring = [rect(radius * _NUDGE, tau * k / _RING) for k in range(_RING)]
                candidates += [(x + off.real, y + off.imag) for off in ring]
            for candidate in candidates:
                if not self.cover(candidate) and (has_room is None or has_room(candidate)):
                    found.append(
                        (hypot(candidate[0] - point[0], candidate[1] - point[1]), candidate)
                    )
                yield 15.0
            found.sort()
        return [candidate for _, candidate in found[:most]]

    def _edge_points(self, index: int, point: Point, seen: set[int]) -> Iterator[Point]:
        """Yield the circle's nearest point, and its notches with the `seen` circles."""
        x, y, radius = self.rows[index]
        dx, dy = point[0] - x, point[1] - y
        if not (dx or dy):
            dx, dy = -x or 1.0, -y  # toward the origin, where routes start
        scale = radius * _NUDGE / hypot(dx, dy)
        yield x + dx * scale, y + dy * scale
        for other in self.overlapping(index):
            if other in seen:
                yield from self.notches(index, other)
