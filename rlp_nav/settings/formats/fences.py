"""Reads a fence and its obstacles from a ground station's file, or from GeoJSON or KML."""

from pathlib import Path

from rlp_nav.settings.formats import geojson, kml, plans, text, waypoint_lists
from rlp_nav.settings.formats.features import Feature, outline_of
from rlp_nav.settings.formats.mavlink import Area, MissionFile
from rlp_nav.settings.geodesy import Degrees
from rlp_nav.settings.spec import SettingsError


def read(path: Path) -> MissionFile:
    with text.naming(path):
        if text.is_xml(content := text.read(path, 'cp1252')):
            fence = _of_features(kml.features(content))
        elif waypoint_lists.is_one(content):
            items, has_home = waypoint_lists.items(content)
            others = (fence := MissionFile()).take_fence(items[has_home:])
            fence.notes = [f'{item.label}: it is no part of a fence' for item in others]
        elif not text.is_json(content):
            fence = MissionFile(areas=[Area('the fence', _corners(content, path.suffix), True)])
        elif 'type' in (document := text.mapping('a fence', text.parse_json(content))):
            fence = _of_features(geojson.features(document))
        else:
            fence = MissionFile(areas=plans.home_and_fence(document).areas)
        if not fence.areas:
            raise SettingsError('it holds no polygon and no circle')
    fence.notes = text.gathered(path.name, fence.notes)
    return fence


def _corners(content: str, suffix: str) -> list[Degrees]:
    """Each row is a latitude and a longitude. The first may be the point to return to."""
    points = []
    for line, row in text.rows(content):
        with text.naming(f'line {line}'):
            if len(cells := text.cells(row)) != 2 or not any(map(str.isdigit, cells[0])):
                raise SettingsError(f'{row!r:.40} is not a latitude and a longitude')
            points.append(text.degrees(*cells))
    outline_of(points)
    # A ring that is closed shows where it begins.
    if points[-1] in points[:2]:
        return outline_of(points[points[-1] == points[1] :])
    if suffix.lower() not in ('.fen', '.poly') and points[3:] and _holds(points[1:], points[:1]):
        raise SettingsError(
            'its first point may be a corner or the point to return to: repeat the first corner '
            'at the end'
        )
    return outline_of(points[suffix.lower() == '.fen' :])


def _of_features(features: list[Feature]) -> MissionFile:
    """A polygon that holds all the others is the fence. Those, and its holes, are obstacles."""
    shapes = [one for one in features if one.kind == 'Polygon'] or list(filter(_is_ring, features))
    labels, rings = {one.label for one in shapes}, [one.rings() for one in shapes]
    fence = MissionFile(notes=[one.unused for one in features if one.label not in labels])
    corners = [corner for outline, *_ in rings for corner in outline]
    outer = max(rings, key=lambda own: _span(own[0]), default=None)
    outer = outer if outer and (not rings[1:] or _holds(outer[0], corners)) else None
    for shape, own in zip(shapes, rings, strict=True):
        fence.areas.append(Area(shape.label, own[0], own is outer))
        if own is outer:
            holes = enumerate(own[1:], 1)
            fence.areas += [Area(f'{shape.label}, hole {k}', hole, False) for k, hole in holes]
        else:
            cause = 'it is inside the fence' if outer else 'no polygon holds all the others'
            fence.notes.append(f'{shape.label}: it is an obstacle, since {cause}')
    return fence


def _is_ring(feature: Feature) -> bool:
    line = feature.coordinates
    return feature.kind == 'LineString' and isinstance(line, list) and line[3:][-1:] == line[:1]


def _span(outline: list[Degrees]) -> float:
    return sum(max(axis) - min(axis) for axis in zip(*outline, strict=True))


def _holds(outline: list[Degrees], points: list[Degrees]) -> bool:
    from shapely.geometry import MultiPoint, Polygon  # which is slow to load

    return bool(Polygon(outline).buffer(0).covers(MultiPoint(points)))
