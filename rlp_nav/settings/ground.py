"""Puts all that the parameters and the mission place on the planning frame's plane."""

import json
from cmath import rect
from math import cos, pi, tau

from rlp_nav.core.motion import Point
from rlp_nav.settings.attachments import Attachments
from rlp_nav.settings.far import reach
from rlp_nav.settings.formats.mavlink import Area
from rlp_nav.settings.geodesy import Anchor, Degrees, extent
from rlp_nav.settings.schema import SettingsError, Values

Polygon = list[Point]

_SIMPLIFIED = 'to keep to the limit of corners, the walls have moved about {:g} m toward free space'
_FENCE_SIDES, _OBSTACLE_SIDES = 48, 24  # of a circle, which they change by under 1%


class Placer:
    """Places by x and y, or by latitude and longitude.

    Attributes:
        unplaced: the names of what is left out for want of an anchor.
        has_degrees: whether anything has been given by latitude and longitude.
        notes: how the outlines have been changed.
    """

    def __init__(self, values: Values, anchor: Anchor | None, attached: Attachments) -> None:
        self.unplaced: list[str] = []
        self.has_degrees, self.notes = False, list[str]()
        self._values, self._anchor, self._attached = values, anchor, attached

    def place(self, name: str) -> Point | None:
        """Return where a site, the goal or the start is, if that is given and can be placed."""
        values = self._values
        if (latitude := values[f'{name}.latitude']) is not None:
            size = reach(values, name) if name.startswith('sites.') else 0.0
            return next(
                iter(self.project(name, [(latitude, values[f'{name}.longitude'])], size)), None
            )
        return None if values[f'{name}.x'] is None else (values[f'{name}.x'], values[f'{name}.y'])

    def project(self, name: str, places: list[Degrees], size: float = 0.0) -> list[Point]:
        if wrong := [place for place in places if abs(place[0]) > 90.0 or abs(place[1]) > 180.0]:
            raise SettingsError(f'{name} must be latitudes and longitudes, not {wrong[0]}')
        self.has_degrees |= bool(places)
        if self._anchor is None:
            self.unplaced += [name] * bool(places)
            return []
        points = [self._anchor.place(name, *place, size) for place in places]
        return [(point.real, point.imag) for point in points]

    def waypoints(self, home: Point) -> list[Point]:
        if self._values['waypoints']:
            return paired(self._values['waypoints'])
        file, listed = self._values[self._attached.mission_source], self._attached.mission.waypoints
        placed = [
            self.project(f'{file}: {w.label}', [w.place]) if w.place else [home] for w in listed
        ]
        return [at for (at,) in placed] if all(placed) else []

    def polygons(self) -> tuple[Polygon | None, dict[str, Polygon]]:
        """Return the fence, which is inside every one that is given, and the obstacles."""
        values, fences, obstacles = self._values, dict[str, Polygon](), dict[str, Polygon]()
        for name, given in values.items():
            if given and name.partition('.')[0].removeprefix('geo_') in ('fence', 'obstacles'):
                outlines = {name: paired(given)} if isinstance(given, list) else _named(name, given)
                for label, corners in outlines.items():
                    placed = self.project(label, corners) if name.startswith('geo_') else corners
                    (fences if name.endswith('fence') and '.' not in name else obstacles)[label] = (
                        placed
                    )
        for source, area in self._attached.areas():
            label = f'{values[source]}: {area.label}'
            if label in fences or label in obstacles:  # a list may give two items one number
                label += f' ({len(fences) + len(obstacles)})'
            (fences if area.is_inclusive else obstacles)[label] = self._outline(label, area)
        fences, obstacles = ({k: v for k, v in some.items() if v} for some in (fences, obstacles))
        if not (fences or obstacles):
            return None, {}
        from rlp_nav.settings import outlines as shapes  # shapely is slow to load

        try:
            if any(self._attached.areas()):  # a drawn curve has hundreds of corners
                fences, obstacles, moved = shapes.simplified(fences, obstacles)
                self.notes += [_SIMPLIFIED.format(moved)] * bool(moved)
            return shapes.checked_fence(fences, obstacles), obstacles
        except ValueError as error:
            raise SettingsError(str(error)) from None

    def _outline(self, label: str, area: Area) -> Polygon:
        """A circle to stay in becomes a polygon inside it, and any other a polygon outside it."""
        corners = self.project(
            label,
            area.corners,
            0.0 if area.is_inclusive else area.radius + 2.0 * extent(area.corners),
        )
        if not (area.radius and corners):
            return corners
        sides = _FENCE_SIDES if area.is_inclusive else _OBSTACLE_SIDES
        radius = area.radius if area.is_inclusive else area.radius / cos(pi / sides)
        ring = [complex(*corners[0]) + rect(radius, tau * k / sides) for k in range(sides)]
        return [(corner.real, corner.imag) for corner in ring]


def paired(numbers: list[float]) -> Polygon:
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _named(name: str, text: str) -> dict[str, Polygon]:
    return {f'{name}[{k}]': [(x, y) for x, y in one] for k, one in enumerate(json.loads(text))}
