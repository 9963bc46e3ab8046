"""Drawing in markers, seen from above. Positions are complex numbers, x + iy."""

import cmath
import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from geometry_msgs.msg import Point
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from rlp_nav.nodes import convert

Colour = tuple[float, float, float, float]

_SIDES = 48
# RViz's top-down camera is 500 m up. It sees the lines of a wider scene edge on, so those are
# drawn as ribbons, and it misses what is higher, so heights stop growing with the scene.
_LARGE_UNIT = 1.0  # m


def arc(radius: float, start: float, end: float) -> list[complex]:
    steps = max(1, math.ceil(abs(end - start) * _SIDES / math.tau))
    return [cmath.rect(radius, start + (end - start) * step / steps) for step in range(steps + 1)]


def thinned(path: Sequence[complex], most: int) -> list[complex]:
    return [*path[: -1 : len(path) // most + 1], *path[-1:]]


def _outline(path: Sequence[complex], ribbon: float) -> list[Point]:
    """Return a line's points or, given the width of a `ribbon`, the triangles that cover it."""
    if not ribbon:
        return [convert.point(position) for position in path]
    points = []
    for start, end in pairwise(path):
        left = cmath.rect(0.5 * ribbon, cmath.phase(end - start) + math.pi / 2)
        a, b, c, d = map(convert.point, (start - left, end - left, end + left, start + left))
        points += [a, b, c, a, c, d]
    return points


@lru_cache(maxsize=128)
def _circle(radius: float, ribbon: float) -> list[Point]:
    return _outline(arc(radius, 0.0, math.tau), ribbon)


class Canvas:
    """One picture, which replaces the last. Later shapes lie on top.

    Sizes are in `unit`, the width of a thin line, so that a scene looks alike at any scale.
    Points are given about each marker's origin, because RViz draws in single precision.
    """

    def __init__(self, header: Header, unit: float, height: float = 0.0) -> None:
        self._header, self._unit = header, unit
        self._height_unit = min(unit, _LARGE_UNIT)
        self._height = height * self._height_unit
        self._counts: Counter[str] = Counter()
        self._markers = [Marker(header=header, action=Marker.DELETEALL)]

    def picture(self) -> MarkerArray:
        return MarkerArray(markers=self._markers)

    def line(self, name: str, path: Sequence[complex], colour: Colour, width: float = 1.0) -> None:
        if len(path) > 1:
            marker, ribbon = self._add_stroke(name, path[0], colour, width)
            marker.points = _outline([position - path[0] for position in path], ribbon)

    def circle(
        self, name: str, centre: complex, radius: float, colour: Colour, width: float = 1.0
    ) -> None:
        # RViz's cylinders are visibly polygons, so an edge is a line.
        marker, ribbon = self._add_stroke(name, centre, colour, width)
        marker.points = _circle(radius, ribbon)

    def disc(self, name: str, centre: complex, radius: float, colour: Colour) -> None:
        if radius > 0.0:
            marker = self._add(name, Marker.CYLINDER, centre, colour, 2.0 * radius)
            marker.scale.z = 1e-3 * self._height_unit

    def dot(self, name: str, centre: complex, size: float, colour: Colour) -> None:
        marker = self._add(name, Marker.SPHERE, centre, colour, size * self._unit)
        marker.scale.z = size * self._height_unit

    def dart(self, name: str, centre: complex, heading: float, size: float, colour: Colour) -> None:
        marker = self._add(name, Marker.TRIANGLE_LIST, centre, colour, size * self._unit)
        marker.pose.orientation = convert.quaternion(heading)
        marker.points = _DART

    def text(self, name: str, centre: complex, words: str, size: float, colour: Colour) -> None:
        self._add(name, Marker.TEXT_VIEW_FACING, centre, colour, size * self._unit).text = words

    def _add_stroke(
        self, name: str, origin: complex, colour: Colour, width: float
    ) -> tuple[Marker, float]:
        """Return a marker for a line, and its width if it is to be a ribbon."""
        if self._unit > _LARGE_UNIT:
            return self._add(name, Marker.TRIANGLE_LIST, origin, colour, 1.0), width * self._unit
        return self._add(name, Marker.LINE_STRIP, origin, colour, width * self._unit), 0.0

    def _add(self, name: str, kind: int, origin: complex, colour: Colour, scale: float) -> Marker:
        marker = Marker(header=self._header, ns=name, id=self._counts[name], type=kind)
        self._counts[name] += 1
        self._height += 0.02 * self._height_unit
        position, size, tint = marker.pose.position, marker.scale, marker.color
        position.x, position.y, position.z = float(origin.real), float(origin.imag), self._height
        size.x = size.y = size.z = float(scale)
        tint.r, tint.g, tint.b, tint.a = colour
        self._markers.append(marker)
        return marker


_DART = [convert.point(p) for p in (0.6, -0.4 + 0.4j, -0.2, 0.6, -0.2, -0.4 - 0.4j)]
