"""Drawing in markers, seen from above. Positions are complex numbers, x + iy."""

import cmath
import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from geometry_msgs.msg import Point
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from rlp_nav.nodes import convert

Colour = tuple[float, float, float, float]

_SIDES = 48
_LAYER = 1e-3  # of a unit between one marker's height and the next's


def arc(radius: float, start: float, end: float) -> list[complex]:
    steps = max(1, math.ceil(abs(end - start) * _SIDES / math.tau))
    return [cmath.rect(radius, start + (end - start) * step / steps) for step in range(steps + 1)]


def thinned(path: Sequence[complex], most: int) -> list[complex]:
    return [*path[: -1 : len(path) // most + 1], *path[-1:]]


@lru_cache(maxsize=128)
def _circle(radius: float) -> list[Point]:
    return [convert.point(position) for position in arc(radius, 0.0, math.tau)]


class Canvas:
    """One picture, which replaces the last. Later shapes lie on top.

    Sizes are in `unit`, the width of a thin line, so that a scene looks alike at any scale.
    Points are given about each marker's origin, because RViz draws in single precision.
    """

    def __init__(self, header: Header, unit: float, height: float = 0.0) -> None:
        self._header, self._unit, self._height = header, unit, height * unit
        self._counts: Counter[str] = Counter()
        self._markers = [Marker(header=header, action=Marker.DELETEALL)]

    def picture(self) -> MarkerArray:
        return MarkerArray(markers=self._markers)

    def line(self, name: str, path: Sequence[complex], colour: Colour, width: float = 1.0) -> None:
        if len(path) > 1:
            marker = self._add(name, Marker.LINE_STRIP, path[0], colour, width * self._unit)
            marker.points = [convert.point(position - path[0]) for position in path]

    def circle(
        self, name: str, centre: complex, radius: float, colour: Colour, width: float = 1.0
    ) -> None:
        # RViz's cylinders are visibly polygons, so an edge is a line.
        marker = self._add(name, Marker.LINE_STRIP, centre, colour, width * self._unit)
        marker.points = _circle(radius)

    def disc(self, name: str, centre: complex, radius: float, colour: Colour) -> None:
        if radius > 0.0:
            marker = self._add(name, Marker.CYLINDER, centre, colour, 2.0 * radius)
            marker.scale.z = _LAYER * self._unit

    def dot(self, name: str, centre: complex, size: float, colour: Colour) -> None:
        self._add(name, Marker.SPHERE, centre, colour, size * self._unit)

    def dart(self, name: str, centre: complex, heading: float, size: float, colour: Colour) -> None:
        marker = self._add(name, Marker.TRIANGLE_LIST, centre, colour, size * self._unit)
        marker.pose.orientation = convert.quaternion(heading)
        marker.points = _DART

    def text(self, name: str, centre: complex, words: str, size: float, colour: Colour) -> None:
        self._add(name, Marker.TEXT_VIEW_FACING, centre, colour, size * self._unit).text = words

    def _add(self, name: str, kind: int, origin: complex, colour: Colour, scale: float) -> Marker:
        marker = Marker(header=self._header, ns=name, id=self._counts[name], type=kind)
        self._counts[name] += 1
        self._height += 0.02 * self._unit
        position, size, tint = marker.pose.position, marker.scale, marker.color
        position.x, position.y, position.z = float(origin.real), float(origin.imag), self._height
        size.x = size.y = size.z = float(scale)
        tint.r, tint.g, tint.b, tint.a = colour
        self._markers.append(marker)
        return marker


_DART = [convert.point(p) for p in (0.6, -0.4 + 0.4j, -0.2, 0.6, -0.2, -0.4 - 0.4j)]
