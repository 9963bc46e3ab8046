"""Paths, lists of sites and the autopilot's own lists, from the bytes that they came in."""

from collections.abc import Iterator

from rlp_nav.core.model import MAX_WAYPOINTS
from rlp_nav.messages.packed import MAX_MESSAGE_BYTES, Packed, Position, check
from rlp_nav.settings.attachments import Part
from rlp_nav.settings.formats import missions, sites, text
from rlp_nav.settings.formats.jumps import Item
from rlp_nav.settings.formats.mavlink import parameter as mavlink_parameter
from rlp_nav.settings.scenario import Scenario

TYPES = {
    'sites_topic': 'std_msgs/msg/String',
    'mavros_mission_topic': 'mavros_msgs/msg/WaypointList',
    'mavros_fence_topic': 'mavros_msgs/msg/WaypointList',
}
"""By the parameter that names the topic."""

_MOST_ITEMS = 5 * MAX_WAYPOINTS  # a survey has a camera command at every point
_WAYPOINT, _ABOVE_SEA = 16, 0


def path_poses(data: bytes) -> list[tuple[str, Position]]:
    """Return the frame and the position of each pose of a nav_msgs/Path."""
    header, count = (path := Packed(data)).head('poses', MAX_WAYPOINTS)
    return [(path.frame() or header.frame_id, path.position(4)) for _ in range(count)]


def part_of(parameter: str, data: bytes, scenario: Scenario) -> Part | None:
    """Return what a message holds. MAVROS sends an empty list until it has the autopilot's."""
    check(len(data), 'bytes', MAX_MESSAGE_BYTES)
    topic = scenario[parameter] or parameter
    with text.naming(topic):
        if parameter == 'sites_topic':
            return sites.of_text(Packed(data).text(), topic, prefix='topic_')
        if not (items := list(_items(Packed(data)))):
            return None
        # ArduPilot keeps home in row 0, where PX4 has the first item.
        has_home = (items[0].command, items[0].frame) == (_WAYPOINT, _ABOVE_SEA)
        has_home &= scenario['geo_origin.projection'] != 'px4'
        return missions.of_items(items, has_home, topic)


def _items(listed: Packed) -> Iterator[Item]:
    listed.read(1, 'H')  # the current item
    check(count := listed.count(), 'items', _MOST_ITEMS)
    for number in range(count):
        (frame,), (command,), (_, goes_on) = (
            listed.read(*f) for f in ((1, 'B'), (1, 'H'), (2, '?'))
        )
        values = map(mavlink_parameter, (*listed.read(4, 'f'), *listed.read(3)))
        yield Item(f'item {number}', number, command, frame, list(values), goes_on)
