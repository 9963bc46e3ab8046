"""Reads a mission from a QGroundControl plan, a waypoint list or a GeoJSON line."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rlp_nav.core.model import MAX_WAYPOINTS
from rlp_nav.settings.formats import geojson, text
from rlp_nav.settings.formats.mavlink import Area, Item, MissionFile, Waypoint
from rlp_nav.settings.spec import SettingsError

_COLUMNS = 12
_LONGEST_ROW = 10_000  # characters; splitting megabytes would keep the GIL from a node's ticks
_NAMED = 5  # items in one note


def read(path: Path) -> MissionFile:
    """The content decides the format, and not the name."""
    with text.naming(path):
        if not text.is_json(content := text.read(path, 'cp1252')):
            mission = _of_list(content)
        elif 'type' in (document := text.mapping('a mission', text.parse_json(content))):
            mission = _of_line(document)
        else:
            mission = _of_plan(document)
        return _checked(mission, path.name)


def of_items(items: list[Item], has_home: bool, name: str) -> MissionFile:
    """Return the mission or the fence of a list whose first item may be home."""
    return _checked(_followed(items, has_home), name)


def _checked(mission: MissionFile, name: str) -> MissionFile:
    if not (mission.waypoints or mission.areas):
        raise SettingsError('it holds no waypoint and no fence')
    if (count := len(mission.waypoints)) > MAX_WAYPOINTS:
        raise SettingsError(f'it has {count} waypoints, and the limit is {MAX_WAYPOINTS}')
    mission.notes = [f'{name}: {note}' for note in _gathered(mission.notes)]
    return mission


def _gathered(notes: list[str]) -> Iterator[str]:
    """Make one note of all that say the same, as a survey's do at every point."""
    by_words: dict[str, list[str]] = {}
    for label, _, words in (note.partition(': ') for note in notes):
        by_words.setdefault(words, []).append(label)
    for words, labels in by_words.items():
        more = f' and {len(labels) - _NAMED} more' * (len(labels) > _NAMED)
        yield f'{", ".join(labels[:_NAMED])}{more}: {words}'


def _of_list(content: str) -> MissionFile:
    lines = [line.strip(' \t,;\x1a') for line in content.splitlines()]
    rows = [(n, line) for n, line in enumerate(lines, 1) if line and not line.startswith('#')]
    if not rows or not re.fullmatch(r'"?QGC\s+WPL\s+110"?', rows[0][1]):
        raise SettingsError('it is not JSON, and does not begin with "QGC WPL 110"')
    items = []
    for line, row in rows[1:]:
        with text.naming(f'line {line}'):
            if len(row := row.partition('#')[0].strip()) > _LONGEST_ROW:
                raise SettingsError(f'it is far too long for {_COLUMNS} columns')
            cells = re.split(r'[\s;]+', row)
            cells = cells if cells[1:] and not cells[0].endswith(',') else row.split(',')
            if len(cells) != _COLUMNS:
                raise SettingsError(f'it has {len(cells)} columns, and not {_COLUMNS}')
            values = [parameter(cell.strip('" ').replace(',', '.')) for cell in cells]
        items.append(Item(f'item {values[0]:.0f}', int(values[3]), int(values[2]), values[4:11]))
    return _followed(
        items, bool(items) and (items[0].label, items[0].command) in (('item 0', 16), ('item 0', 0))
    )


def _followed(items: list[Item], has_home: bool) -> MissionFile:
    mission, altitude = MissionFile(), None
    if has_home:
        home = items.pop(0)
        with text.naming('item 0, the home'):
            altitude = _set_home(mission, home.parameters[4:])
    mission.follow(items, altitude)
    return mission


def _of_line(document: Any) -> MissionFile:
    """The first point of the line is home."""
    mission, lines = MissionFile(), []
    for feature in geojson.features(document):
        if feature.kind == 'LineString':
            lines.append((feature.label, feature.coordinates))
        elif feature.kind == 'MultiLineString':
            lines += [(feature.label, line) for line in text.listed('lines', feature.coordinates)]
        else:
            mission.notes.append(f'{feature.label}: it is no line, and is not used')
    if len(lines) != 1:
        raise SettingsError(f'a GeoJSON mission is one LineString, and this has {len(lines)}')
    label, points = lines[0]
    for index, point in enumerate(text.listed(f'the line of {label}', points, 1), 1):
        with text.naming(name := f'point {index}'):
            mission.waypoints.append(Waypoint(name, geojson.position(point)))
    if any(point[2:] and point[2] for point in points):
        mission.notes.append(f'{label}: its heights are not flown, since they are not above home')
    mission.home = mission.waypoints[0].place
    return mission


def _of_plan(document: dict[str, Any]) -> MissionFile:
    if document.get('fileType') != 'Plan':
        raise SettingsError('it is JSON, but neither GeoJSON nor of the fileType "Plan"')
    _check_version('the plan', document, 1)
    mission = MissionFile()
    if flight := text.mapping('mission', document.get('mission') or {}):
        _check_version('its mission', flight, 2)
        with text.naming('plannedHomePosition'):
            altitude = _set_home(mission, flight.get('plannedHomePosition') or [0.0] * 3)
        mission.follow(_items(text.listed('items', flight.get('items'))), altitude)
    with text.naming('geoFence'):
        mission.areas = list(_areas(text.mapping('it', document.get('geoFence') or {})))
    if text.mapping('rallyPoints', document.get('rallyPoints') or {}).get('points'):
        mission.notes.append('rallyPoints: they are not used')
    return mission


def _check_version(name: str, part: dict[str, Any], known: int) -> None:
    if (version := text.number(f'the version of {name}', part.get('version', known))) != known:
        raise SettingsError(f'{name} is of version {version:g}, and only {known} is known')


def _set_home(mission: MissionFile, position: Any) -> float | None:
    """Return its altitude, if the file has a home."""
    latitude, longitude, *rest = map(parameter, text.listed('it', position, 2))
    if latitude or longitude:
        mission.home = text.degrees(*position[:2])
    return rest[0] if rest and mission.home else None


def _items(listed: list[Any]) -> Iterator[Item]:
    for index, entry in enumerate(listed, 1):
        label = f'item {index}'
        if text.mapping(label, entry).get('type') != 'ComplexItem':
            yield _item(label, entry)
            continue
        transects = text.mapping(label, entry.get('TransectStyleComplexItem') or {})
        if not (nested := text.listed(f'the Items of {label}', transects.get('Items') or [])):
            raise SettingsError(
                f'{label} is a {entry.get("complexItemType")!s:.40} with no points in the file: '
                'replace it with waypoints'
            )
        yield from (_item(f'{label}.{k}', one) for k, one in enumerate(nested, 1))


def _item(label: str, entry: Any) -> Item:
    with text.naming(label):
        values = text.listed('params', text.mapping('it', entry).get('params'), 4)
        if 'coordinate' in entry:  # as older releases saved it
            values = values[:4] + text.listed('coordinate', entry['coordinate'], 3)
        if len(values) != 7:
            raise SettingsError(f'it has {len(values)} params, and not 7')
        if (values[4] is None) != (values[5] is None) and any(values[4:6]):
            raise SettingsError('it has only one of a latitude and a longitude')
        command, frame = (int(text.number(key, entry.get(key))) for key in ('command', 'frame'))
        return Item(label, command, frame, list(map(parameter, values)))


def parameter(value: Any) -> float:
    return 0.0 if value is None or str(value).lower() == 'nan' else text.number('a value', value)


def _areas(fence: dict[str, Any]) -> Iterator[Area]:
    def places(label: str, corners: Any, least: int) -> list[tuple[float, float]]:
        with text.naming(label):
            pairs = (text.listed('a corner', c, 2)[:2] for c in text.listed('it', corners, least))
            return [text.degrees(*pair) for pair in pairs]

    def is_inclusive(label: str, area: Any) -> bool:
        if not isinstance(inclusion := text.mapping(label, area).get('inclusion'), bool):
            raise SettingsError(f'the inclusion of {label} must be true or false')
        return inclusion

    if fence.get('polygon'):  # version 1
        yield Area('the fence', places('polygon', fence['polygon'], 3), True)
    for index, area in enumerate(text.listed('polygons', fence.get('polygons') or []), 1):
        inclusion = is_inclusive(label := f'polygon {index}', area)
        yield Area(label, places(label, area.get('polygon'), 3), inclusion)
    for index, area in enumerate(text.listed('circles', fence.get('circles') or []), 1):
        inclusion = is_inclusive(label := f'circle {index}', area)
        circle = text.mapping(label, area.get('circle'))
        if (radius := text.number(f'the radius of {label}', circle.get('radius'))) <= 0.0:
            raise SettingsError(f'the radius of {label} must be above 0')
        yield Area(label, places(label, [circle.get('center')], 1), inclusion, radius)
