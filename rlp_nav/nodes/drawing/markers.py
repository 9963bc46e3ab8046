"""Drawing in markers, seen from above. Positions are complex numbers, x + iy."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

from geometry_msgs.msg import Point
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from rlp_nav.nodes import convert

Colour = tuple[float, float, float, float]

_FLATNESS = 0.04  # of a thin line's width: how far a circle's sides may be from round
_FEWEST_SIDES, _MOST_SIDES = 24, 160
# RViz's top-down camera is 500 m up. It sees the lines of a wider scene edge on, so those are
# drawn as ribbons, and it misses what is higher, so heights stop growing with the scene.
_LARGE_UNIT = 1.0  # m
_SHARP = 0.8  # rad: RViz pinches a strip that turns by more at one point
_SPACE = 0.55  # of the height of a text. RViz 2 draws a space half as wide as it is told.
_DART = (0.6, -0.4 + 0.4j, -0.2, 0.6, -0.2, -0.4 - 0.4j)


def thinned(path: Sequence[complex], most: int) -> list[complex]:
    return [*path[: -1 : len(path) // most + 1], *path[-1:]]


def _has_corner(path: Sequence[complex]) -> bool:
    steps = (end - start for start, end in pairwise(path))
    return any(abs(cmath.phase(b * a.conjugate())) > _SHARP for a, b in pairwise(steps))


def _ribbon(path: Sequence[complex], width: float) -> list[Point]:
    """Return the triangles that cover a line."""
    points = []
    for start, end in pairwise(path):
        left = cmath.rect(0.5 * width, cmath.phase(end - start) + math.pi / 2)
        a, b, c, d = map(convert.point, (start - left, end - left, end + left, start + left))
        points += [a, b, c, a, c, d]
    return points


@dataclass(frozen=True, slots=True)
class _Shape:
    """All that makes a marker. Its points are about `origin`: RViz draws in single precision."""

    name: str
    number: int
    kind: int
    origin: complex
    height: float
    colour: Colour
    scale: tuple[float, float, float]
    path: tuple[complex, ...] = ()
    ribbon: float = 0.0
    heading: float = 0.0
    text: str = ''

    def marker(self) -> Marker:
        marker = Marker(ns=self.name, id=self.number, type=self.kind, text=self.text)
        marker.pose.position = convert.point(self.origin)
        marker.pose.position.z = self.height
        marker.pose.orientation = convert.quaternion(self.heading)
        size, tint = marker.scale, marker.color
        size.x, size.y, size.z = map(float, self.scale)
        tint.r, tint.g, tint.b, tint.a = self.colour
        if self.ribbon:
            marker.points = _ribbon(self.path, self.ribbon)
        else:
            marker.points = [convert.point(point) for point in self.path]
        return marker


Built = dict[_Shape, Marker]
"""The markers of the last picture, which are slow to make."""


class Markers:
    """One picture, which replaces the last. Later shapes lie on top.

    Sizes are in `unit`, the width of a thin line, so that a scene looks alike at any scale.
    Everything is drawn `shift` back from where it is given. A crowded picture has fewer points,
    since serialising it holds up the next tick.
    """

    def __init__(
        self,
        header: Header,
        unit: float,
        height: float = 0.0,
        shift: complex = 0j,
        is_crowded: bool = False,
    ) -> None:
        self._is_crowded = is_crowded
        self._header, self._unit, self._shift = header, unit, shift
        self._height_unit = min(unit, _LARGE_UNIT)
        self._height = height * self._height_unit
        self._counts: Counter[str] = Counter()
        self._shapes: list[_Shape] = []

    def build(self, built: Built) -> Iterator[None]:
        """Make `built` hold this picture's markers, and yield after each one that is new."""
        last = dict(built)
        built.clear()
        for shape in self._shapes:
            built[shape] = last.get(shape) or shape.marker()
            if shape not in last:
                yield

    def picture(self, built: Built | None = None) -> MarkerArray:
        shown = [shape.marker() for shape in self._shapes] if built is None else built.values()
        markers = [Marker(action=Marker.DELETEALL), *shown]
        for marker in markers:
            marker.header = self._header
        return MarkerArray(markers=markers)

    def arc(self, radius: float, start: float = 0.0, end: float = math.tau) -> list[complex]:
        sides = math.pi * math.sqrt(radius / (2.0 * _FLATNESS * self._unit))
        sides = max(_FEWEST_SIDES, min(_FEWEST_SIDES if self._is_crowded else _MOST_SIDES, sides))
        steps = max(1, math.ceil(abs(end - start) * sides / math.tau))
        return [cmath.rect(radius, start + (end - start) * k / steps) for k in range(steps + 1)]

    def line(self, name: str, path: Sequence[complex], colour: Colour, width: float = 1.0) -> None:
        if len(path) > 1:
            points = [point - path[0] for point in path]
            self._stroke(name, path[0], points, colour, width, _has_corner(points))

    def circle(
        self, name: str, centre: complex, radius: float, colour: Colour, width: float = 1.0
    ) -> None:
        # A ribbon takes six points a side, so in a crowd a disc goes without its outline.
        is_filled = bool(self._shapes) and self._shapes[-1].kind == Marker.CYLINDER
        if not (is_filled and self._unit > _LARGE_UNIT):
            self._stroke(name, centre, self.arc(radius), colour, width)

    def disc(self, name: str, centre: complex, radius: float, colour: Colour) -> None:
        if radius > 0.0 and self._is_crowded:
            scale = 2.0 * radius, 2.0 * radius, 0.01 * self._height_unit
            self._add(name, Marker.CYLINDER, centre, colour, scale)
        elif radius > 0.0:  # RViz's cylinders are visibly polygons
            fan = tuple(point for side in pairwise(self.arc(radius)) for point in (0j, *side))
            self._add(name, Marker.TRIANGLE_LIST, centre, colour, (1.0, 1.0, 1.0), path=fan)

    def dot(self, name: str, centre: complex, size: float, colour: Colour) -> None:
        scale = size * self._unit, size * self._unit, size * self._height_unit
        self._add(name, Marker.SPHERE, centre, colour, scale)

    def dart(self, name: str, centre: complex, heading: float, size: float, colour: Colour) -> None:
        scale = (size * self._unit,) * 3
        self._height += 3.0 * self._height_unit  # clear of the dots, which are spheres
        self._add(name, Marker.TRIANGLE_LIST, centre, colour, scale, path=_DART, heading=heading)

    def text(self, name: str, centre: complex, words: str, size: float, colour: Colour) -> None:
        height = size * self._unit
        scale = _SPACE * height, height, height
        self._add(name, Marker.TEXT_VIEW_FACING, centre, colour, scale, text=words)

    def _stroke(
        self,
        name: str,
        origin: complex,
        path: Sequence[complex],
        colour: Colour,
        width: float,
        has_corner: bool = False,
    ) -> None:
        width, points = width * self._unit, tuple(path)
        if self._unit > _LARGE_UNIT:
            self._add(
                name, Marker.TRIANGLE_LIST, origin, colour, (1, 1, 1), path=points, ribbon=width
            )
        elif has_corner:
            ends = tuple(chain(*pairwise(points)))
            self._add(name, Marker.LINE_LIST, origin, colour, (width, width, width), path=ends)
        else:
            self._add(name, Marker.LINE_STRIP, origin, colour, (width, width, width), path=points)

    def _add(
        self,
        name: str,
        kind: int,
        origin: complex,
        colour: Colour,
        scale: tuple[float, float, float],
        **details: Any,
    ) -> None:
        self._height += 0.02 * self._height_unit
        place = origin - self._shift, self._height
        self._shapes.append(
            _Shape(name, self._counts[name], kind, *place, colour, scale, **details)
        )
        self._counts[name] += 1
