"""The walls as a route has to pass them: at a distance, and round their corners."""

from cmath import phase, rect
from collections.abc import Iterable
from itertools import pairwise
from math import remainder, tau

from shapely.ops import clip_by_rect
from shapely.prepared import prep

from rlp_nav.core.knowledge.polygons import Polygons, shape_of
from rlp_nav.core.model import Outline
from rlp_nav.core.motion import Point

# Routes keep a little further off than steering does, and their corners further still.
_RUN, _CORNER = 1.02, 1.06
_SIDES = 64  # of a circle
_DETAIL = 0.25  # of the stand-off: a route takes no notice of a finer one in an outline
_MANY_CORNERS = 32


class WallMap:
    """Polygons that are to be passed at `standoff` [m].

    Attributes:
        discs: one about each corner that a route may go round.
        origin: what the points that are given as (x, y) are counted from.
    """

    def __init__(self, polygons: Polygons, standoff: float) -> None:
        self.polygons, self.standoff = polygons, standoff
        self.discs = [disc for ring in polygons.rings for disc in _corner_discs(ring, standoff)]
        self.origin = 0j
        self._band = prep(polygons.edges.buffer(_RUN * standoff))

    @classmethod
    def of(cls, fence: Outline | None, obstacles: Iterable[Outline], standoff: float) -> 'WallMap':
        return cls(Polygons(fence, obstacles), standoff)

    def sides(self) -> list[tuple[complex, complex]]:
        rings = self.polygons.rings
        return [(a - self.origin, b - self.origin) for ring in rings for a, b in pairwise(ring)]

    def has_room(self, point: Point) -> bool:
        return self.polygons.nearest(self.origin + complex(*point))[0] > self.standoff

    def blocks(self, start: Point, end: Point, is_at_an_end: bool) -> bool:
        """Whether a run is too near a wall. One at the route's end may be as near as that."""
        run = (self.origin + complex(*start), self.origin + complex(*end))
        if not self._band.intersects(shape_of(run)):
            return False
        distance = self.polygons.distance
        return not is_at_an_end or distance(run) <= 0.98 * min(
            self.standoff, *(distance((point,)) for point in run)
        )

    def covered_arcs(self, x: float, y: float, radius: float) -> list[tuple[float, float]]:
        """Return the middle and the half-angle of each piece of a circle that is too near."""
        centre = self.origin + complex(x, y)
        circle = shape_of([centre + rect(radius, tau * k / _SIDES) for k in range(_SIDES + 1)])
        if not self._band.intersects(circle):
            return []
        # To cut the circle with the whole band would take a millisecond among many walls.
        low, high = (centre + (1 + 1j) * way * (radius + 2.0 * self.standoff) for way in (-1, 1))
        near = clip_by_rect(self.polygons.edges, low.real, low.imag, high.real, high.imag)
        inside, arcs = circle.intersection(near.buffer(_RUN * self.standoff)), []
        for piece in getattr(inside, 'geoms', [inside]):
            for start, end in pairwise(phase(complex(*point) - centre) for point in piece.coords):
                half = 0.5 * remainder(end - start, tau)
                arcs.append((start + half, abs(half)))
        return arcs


def _corner_discs(ring: list[complex], standoff: float) -> list[tuple[complex, float]]:
    """Return a disc about each corner that juts into the free side, which is on the left."""
    radius = _CORNER * standoff
    if len(ring) > _MANY_CORNERS:
        plain = [complex(*at) for at in shape_of(ring).simplify(_DETAIL * standoff).coords]
        if 3 < len(plain) < len(ring):
            ring, radius = plain, radius + _DETAIL * standoff
    sides = [end - start for start, end in pairwise([ring[-2], *ring])]
    turns = [(before.conjugate() * after).imag for before, after in pairwise(sides)]
    return [(corner, radius) for corner, turn in zip(ring, turns, strict=False) if turn < 0.0]
