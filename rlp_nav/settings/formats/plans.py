"""Reads the items and the fence of a QGroundControl plan."""

from collections.abc import Iterator
from typing import Any

from rlp_nav.settings.formats import text
from rlp_nav.settings.formats.features import outline_of
from rlp_nav.settings.formats.jumps import Item
from rlp_nav.settings.formats.mavlink import Area, MissionFile, parameter
from rlp_nav.settings.spec import SettingsError

_WAYPOINT, _LOITER_TO_HEIGHT, _LAND = 16, 31, 21
_ABOVE_SEA, _ABOVE_HOME = 0, 3
_LANDING_PATTERNS = ('fwLandingPattern', 'VTOLLandingPattern', 'vtolLandingPattern')


def home_and_fence(document: dict[str, Any]) -> MissionFile:
    if document.get('fileType') != 'Plan':
        raise SettingsError('it is JSON, but neither GeoJSON nor of the fileType "Plan"')
    _check_version('the plan', document, 1)
    mission, flight = MissionFile(), text.mapping('mission', document.get('mission') or {})
    _check_version('its mission', flight, 2)
    with text.naming('plannedHomePosition'):
        mission.set_home(flight.get('plannedHomePosition') or [0.0] * 3)
    with text.naming('geoFence'):
        mission.areas = list(_areas(text.mapping('it', document.get('geoFence') or {})))
    if text.mapping('rallyPoints', document.get('rallyPoints') or {}).get('points'):
        mission.notes.append('rallyPoints: they are not used')
    return mission


def items(document: dict[str, Any]) -> list[Item]:
    found: list[Item] = []
    flight = document.get('mission') or {'items': []}
    for index, entry in enumerate(text.listed('items', flight.get('items')), 1):
        kind = text.mapping(label := f'item {index}', entry).get('complexItemType')
        if entry.get('type') != 'ComplexItem':
            found.append(_item(label, entry, len(found) + 1))
        elif kind in _LANDING_PATTERNS:
            with text.naming(label):
                found += _landing(label, entry)
        else:
            transects = text.mapping(label, entry.get('TransectStyleComplexItem') or {})
            if not (nested := text.listed(f'the Items of {label}', transects.get('Items') or [])):
                raise SettingsError(
                    f'{label} is a {kind!s:.40} with no points in the file: '
                    'replace it with waypoints'
                )
            found += [_item(f'{label}.{k}', one, len(found) + k) for k, one in enumerate(nested, 1)]
    return found


def _landing(label: str, pattern: dict[str, Any]) -> Iterator[Item]:
    """Yield its approach, which older releases call a loiter, and its touchdown."""
    key = 'loiterCoordinate' if 'loiterCoordinate' in pattern else 'landingApproachCoordinate'
    is_relative = pattern.get('altitudesAreRelative', pattern.get('loiterAltitudeRelative', True))
    approach = _LOITER_TO_HEIGHT if pattern.get('useLoiterToAlt', True) else _WAYPOINT
    for part, command, name in ((1, approach, key), (2, _LAND, 'landCoordinate')):
        place = text.listed(name, pattern.get(name), 3)
        values = [0.0] * 4 + [*text.degrees(*place[:2]), parameter(place[2])]
        yield Item(
            f'{label}.{part}', -1, command, _ABOVE_HOME if is_relative else _ABOVE_SEA, values
        )


def _check_version(name: str, part: dict[str, Any], known: int) -> None:
    if (version := text.number(f'the version of {name}', part.get('version', known))) != known:
        raise SettingsError(f'{name} is of version {version:g}, and only {known} is known')


def _item(label: str, entry: Any, position: int) -> Item:
    with text.naming(label):
        values = text.listed('params', text.mapping('it', entry).get('params'), 4)
        if 'coordinate' in entry:  # as older releases saved it
            values = values[:4] + text.listed('coordinate', entry['coordinate'], 3)
        if len(values) != 7:
            raise SettingsError(f'it has {len(values)} params, and not 7')
        if (values[4] is None) != (values[5] is None) and any(values[4:6]):
            raise SettingsError('it has only one of a latitude and a longitude')
        command, frame = (int(text.number(key, entry.get(key))) for key in ('command', 'frame'))
        number = text.number('doJumpId', entry.get('doJumpId', position))
        goes_on = entry.get('autoContinue') is not False
        return Item(label, number, command, frame, list(map(parameter, values)), goes_on)


def _areas(fence: dict[str, Any]) -> Iterator[Area]:
    def places(label: str, corners: Any, least: int) -> list[tuple[float, float]]:
        with text.naming(label):
            pairs = (text.listed('a corner', c, 2)[:2] for c in text.listed('it', corners, least))
            found = [text.degrees(*pair) for pair in pairs]
            return outline_of(found) if found[1:] else found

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
