"""Points, lines and polygons on a map, as GeoJSON and KML both hold them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from rlp_nav.settings.formats import text
from rlp_nav.settings.geodesy import Degrees
from rlp_nav.settings.spec import SettingsError

_HAS_NO_PLACE = 'it has no geometry, and is not used'


@dataclass(frozen=True)
class Feature:
    """One geometry, as GeoJSON names and nests it. `kind` is empty if there is none."""

    label: str
    kind: str
    coordinates: Any = None
    properties: dict[str, Any] = field(default_factory=dict)

    @property
    def unused(self) -> str:
        """The note that says so."""
        words = f'it is a {self.kind:.30}, and is not used' if self.kind else _HAS_NO_PLACE
        return f'{self.label}: {words}'

    def rings(self) -> list[list[Degrees]]:
        """Return a polygon's outline and then its holes, or a line as an outline."""
        listed = self.coordinates if self.kind == 'Polygon' else [self.coordinates]
        with text.naming(self.label):
            rings = [text.listed('a ring', ring, 3) for ring in text.listed('it', listed, 1)]
            return [outline_of(list(map(position, ring))) for ring in rings]


def of_parts(
    label: str, parts: list[tuple[str, Any]], properties: dict[str, Any]
) -> Iterator[Feature]:
    """Yield a feature for each geometry of one that has several."""
    for number, (kind, coordinates) in enumerate(parts or [('', None)], 1):
        kind += ' with no area' * (kind == 'Polygon' and _is_flat(coordinates))
        yield Feature(f'{label}.{number}' if parts[1:] else label, kind, coordinates, properties)


def _is_flat(rings: Any) -> bool:
    outline = rings[0] if isinstance(rings, list) and rings else None
    return isinstance(outline, list) and len(set(map(str, outline))) < 3


def outline_of(points: list[Degrees]) -> list[Degrees]:
    """Return a polygon's corners, without any that only repeats the next."""
    corners = [at for at, after in zip(points, points[1:] + points[:1], strict=True) if at != after]
    if len(corners) < 3:
        raise SettingsError(f'it has {len(set(points))} different corners, and a polygon needs 3')
    return corners


def position(value: Any) -> Degrees:
    longitude, latitude = text.listed('a position', value, 2)[:2]
    try:
        return text.degrees(latitude, longitude)
    except SettingsError as error:
        raise SettingsError(f'{error}; this format has the longitude first, in degrees') from None
