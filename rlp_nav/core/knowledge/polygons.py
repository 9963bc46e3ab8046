"""A fence and obstacles, as polygons. Points are complex numbers, x + iy."""

from collections.abc import Iterable, Sequence
from typing import Any

from shapely.geometry import LineString, MultiLineString, Point, Polygon
from shapely.geometry.polygon import orient
from shapely.ops import nearest_points, unary_union
from shapely.prepared import prep

from rlp_nav.core import checks
from rlp_nav.core.model import MAX_VERTICES, Outline


def shape_of(path: Sequence[complex]) -> Any:
    if path[0] == path[-1] and len(path) <= 2:
        return Point(path[0].real, path[0].imag)
    return LineString([(point.real, point.imag) for point in path])


def checked_polygon(name: str, outline: Outline) -> Any:
    """Return a shapely polygon, or raise ValueError."""
    polygon = Polygon(checks.points(name, outline))
    if not polygon.is_valid or not polygon.area:
        raise ValueError(f'{name} crosses or touches itself: give its corners in order round it')
    return polygon


class Edge:
    """The edge of a region, of which either the inside or the outside is free."""

    is_solid = True

    def __init__(self, region: Any, is_free: bool) -> None:
        self._region, self._region_is_free = prep(region), is_free
        self.beside = 'the fence' if is_free else 'an obstacle'
        self.beyond = 'outside the fence' if is_free else 'inside an obstacle'
        parts = [
            orient(part, 1.0 if is_free else -1.0) for part in getattr(region, 'geoms', [region])
        ]
        lines = [list(ring.coords) for part in parts for ring in (part.exterior, *part.interiors)]
        self.edges = MultiLineString(lines)
        self.rings = [[complex(x, y) for x, y in line] for line in lines]

    def distance(self, path: Sequence[complex], within: float = 0.0) -> float:
        return float(self.edges.distance(shape_of(path)))

    def nearest(self, point: complex) -> tuple[float, complex]:
        shape = Point(point.real, point.imag)
        sign = 1.0 if self._region.contains(shape) == self._region_is_free else -1.0
        foot = nearest_points(self.edges, shape)[0]
        off = point - complex(foot.x, foot.y)
        return sign * abs(off), sign * off / abs(off) if off else 1.0 + 0j


class Polygons(Edge):
    """The edge of all that is outside the fence or inside an obstacle.

    Attributes:
        rings: that edge as closed lines, each with the free side on its left.
        barriers: the fence and the obstacles apart, since a vehicle may be beyond only one.
    """

    def __init__(self, fence: Outline | None, obstacles: Iterable[Outline]) -> None:
        solids = [checked_polygon(f'obstacles[{k}]', one) for k, one in enumerate(obstacles)]
        fences = [] if fence is None else [checked_polygon('fence', fence)]
        if (count := sum(len(p.exterior.coords) - 1 for p in fences + solids)) > MAX_VERTICES:
            raise ValueError(
                f'fence and obstacles have {count} corners; the limit is {MAX_VERTICES}'
            )
        solid = unary_union(solids)
        region = fences[0].difference(solid) if fences else solid
        if region.is_empty:
            raise ValueError('the obstacles cover all that is inside the fence')
        super().__init__(region, bool(fences))
        self.barriers = [Edge(fences[0], True), Edge(solid, False)] if fences and solids else [self]
