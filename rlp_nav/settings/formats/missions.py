"""Reads a mission from a QGroundControl plan, a waypoint list, or a line in GeoJSON or KML."""

from pathlib import Path

from rlp_nav.core.model import MAX_WAYPOINTS
from rlp_nav.settings.formats import geojson, kml, plans, text, waypoint_lists
from rlp_nav.settings.formats.features import Feature, position
from rlp_nav.settings.formats.jumps import Item
from rlp_nav.settings.formats.mavlink import MissionFile, Waypoint
from rlp_nav.settings.spec import SettingsError


def read(path: Path) -> MissionFile:
    """The content decides the format, and not the name."""
    with text.naming(path):
        if text.is_xml(content := text.read(path, 'cp1252')):
            mission = _of_line(kml.features(content))
        elif waypoint_lists.is_one(content):
            return of_items(*waypoint_lists.items(content), path.name)
        elif not text.is_json(content):
            raise SettingsError('it is not JSON or KML, and does not begin with "QGC WPL 110"')
        elif 'type' in (document := text.mapping('a mission', text.parse_json(content))):
            mission = _of_line(geojson.features(document))
        else:
            mission = plans.home_and_fence(document)
            mission.follow(mission.take_fence(plans.items(document)))
        return _checked(mission, path.name)


def of_items(items: list[Item], has_home: bool, name: str) -> MissionFile:
    """Return the mission or the fence of a list whose first item may be home."""
    mission = MissionFile()
    if has_home:
        with text.naming('item 0, the home'):
            mission.set_home(items[0].parameters[4:])
    mission.follow(mission.take_fence(items[has_home:]))
    return _checked(mission, name)


def _checked(mission: MissionFile, name: str) -> MissionFile:
    if not (mission.waypoints or mission.areas):
        raise SettingsError('it holds no waypoint and no fence')
    if (count := len(mission.waypoints)) > MAX_WAYPOINTS:
        raise SettingsError(f'it has {count} waypoints, and the limit is {MAX_WAYPOINTS}')
    mission.notes = text.gathered(name, mission.notes)
    return mission


def _of_line(features: list[Feature]) -> MissionFile:
    """The first point of the line is home."""
    mission = MissionFile(notes=[one.unused for one in features if one.kind != 'LineString'])
    if len(lines := [one for one in features if one.kind == 'LineString']) != 1:
        raise SettingsError(f'a mission is one path, or LineString, and this has {len(lines)}')
    label, points = lines[0].label, lines[0].coordinates
    for index, point in enumerate(text.listed(f'the line of {label}', points, 1), 1):
        with text.naming(name := f'point {index}'):
            mission.waypoints.append(Waypoint(name, position(point)))
    if any(point[2:] and point[2] for point in points):
        mission.notes.append(f'{label}: its heights are not flown, since they are not above home')
    mission.home = mission.waypoints[0].place
    return mission
