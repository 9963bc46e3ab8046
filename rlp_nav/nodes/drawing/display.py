"""The plan and the markers: what the evader believes and intends."""

import cmath
import math
import time
from collections import deque
from collections.abc import Iterator
from itertools import chain

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from std_msgs.msg import Header
from visualization_msgs.msg import MarkerArray

from rlp_nav.core.model import Command, State
from rlp_nav.core.snapshot import Disc, Snapshot
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.drawing.markers import Built, Markers
from rlp_nav.nodes.inputs.maps import MapInput
from rlp_nav.nodes.outputs.keepout import KeepoutOutput
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.view import View, view_of

_MOST_ZONES, _MOST_REACHES = 40, 20  # the nearest are drawn
_MOST_WAYPOINTS = 30  # likewise, along the mission
_FEW_SITES = 5  # more are drawn with fewer points
_TRAIL_POINTS = 120
_CALM = 0.05  # m/s, which would be written as 0.0

_RANGE, _RANGE_FILL, _SPENT = (0.95, 0.3, 0.25, 0.9), (0.95, 0.3, 0.25, 0.1), (0.5, 0.5, 0.5, 0.7)
_ZONE, _REACH, _REACH_FILL = (0.8, 0.5, 1.0, 1.0), (1.0, 0.65, 0.15, 0.9), (1.0, 0.65, 0.15, 0.13)
_SAFE, _UNSAFE = (0.2, 0.85, 0.4, 1.0), (1.0, 0.2, 0.2, 1.0)
_TRAIL, _PLAN, _ESCAPE = (0.25, 0.7, 1.0, 1.0), (0.9, 0.9, 0.9, 0.55), (1.0, 0.95, 0.3, 1.0)
_WHITE, _CORE_FILL = (1.0, 1.0, 1.0, 1.0), (0.95, 0.3, 0.25, 0.25)
_WALL, _WIND = (0.75, 0.75, 0.8, 1.0), (0.4, 0.95, 0.95, 1.0)
_KEY = {
    "a site's range": _RANGE,
    "a pursuer's reach": _REACH,
    'engagement zone': _ZONE,
    'safe headings': _SAFE,
    'escape plan': _ESCAPE,
    'plan': _PLAN,
    'trail': _TRAIL,
}


class Display:
    """Publishes the plan, the markers and the mask, and builds none while nobody listens."""

    def __init__(self, wiring: Wiring, maps: MapInput) -> None:
        self._node = node = wiring.node
        self._frames, self._mask = wiring.frames, KeepoutOutput(wiring, maps)
        self._built: Built = {}
        self._plan = node.create_publisher(Path, wiring.scenario['plan_topic'], topics.RELIABLE)
        self._markers = node.create_publisher(MarkerArray, 'markers', topics.RELIABLE)
        self._trail: deque[complex] = deque(maxlen=_TRAIL_POINTS)
        self._start: complex | None = None
        self._view: View | None = None
        self._framed: list[complex] = []  # the stops that the view was fitted to
        self._picture: Iterator[object] | None = None

    def begin(self, snapshot: Snapshot, command: Command | None) -> None:
        """Start a picture of this tick, unless the last is unfinished."""
        self._picture = self._picture or self._draw(snapshot, command)

    def work(self, seconds: float) -> None:
        """Draw for about this long, so that a crowded picture is spread over several ticks."""
        end = time.monotonic() + seconds
        for _ in self._picture or ():
            if time.monotonic() >= end:
                return
        self._picture = None

    def _draw(self, snapshot: Snapshot, command: Command | None) -> Iterator[object]:
        frame, shift = self._frames.frame, self._frames.shift
        header = convert.header(convert.now(self._node), frame)
        here, goal = snapshot.position, snapshot.goal and complex(*snapshot.goal)
        view = self._fit(snapshot)
        if here is not None and (not self._trail or abs(here - self._trail[-1]) > 6.0 * view.unit):
            self._trail.append(here)
        wants_plan = self._plan.get_subscription_count() > 0
        wants_markers = self._markers.get_subscription_count() > 0
        way = (yield from snapshot.way_ahead()) if frame and (wants_plan or wants_markers) else []
        if frame and wants_plan:
            yield None
            self._plan.publish(_path(header, [point - shift for point in way]))
        if frame and wants_markers:
            yield None
            is_crowded = len(snapshot.sites) > _FEW_SITES
            markers = Markers(header, view.unit, shift=shift, is_crowded=is_crowded)
            yield from _draw_ground(markers, snapshot)
            _draw_key(markers, view)
            _draw_waypoints(markers, snapshot, view.unit)
            if goal is not None:
                markers.circle('goal', goal, 5.0 * view.unit, _SAFE)
                markers.dot('goal', goal, 4.0, _SAFE)
            if here is not None and command is not None:
                yield None
                _draw_threats(markers, snapshot, command.heading)
                yield None
                markers.line('plan', way, _PLAN, 0.8)
                markers.line('trail', [*self._trail, here], _TRAIL, 1.5)
                _draw_vehicle(markers, snapshot, here, command.heading, view.unit)
            _draw_wind(markers, snapshot.wind, view)
            _draw_status(markers, snapshot, None if here is None else command, view)
            yield from markers.build(self._built)
            self._markers.publish(markers.picture(self._built))
        yield from self._mask.draw(snapshot)

    def _fit(self, snapshot: Snapshot) -> View:
        """RViz's camera stays put, so a new goal that is in sight moves no text."""
        stops = [*snapshot.waypoints, *([complex(*snapshot.goal)] if snapshot.goal else [])]
        if self._start is None or self._view is None or not all(map(self._view.shows, stops)):
            self._framed = stops
        if self._start is None:
            self._start = snapshot.position
        start = [] if self._start is None else [self._start]
        points = [*start, *self._framed, *chain(*snapshot.walls())]
        self._view = view_of(snapshot.sites[:_MOST_ZONES], points)
        return self._view


def _draw_key(markers: Markers, view: View) -> None:
    for row, (words, colour) in enumerate(_KEY.items()):
        markers.text('key', view.column(25.0 - 12.0 * row), words, 7.5, (*colour[:3], 1.0))


def _draw_status(markers: Markers, snapshot: Snapshot, command: Command | None, view: View) -> None:
    colour = _UNSAFE if command and command.state is State.UNSAFE else _WHITE
    markers.text(
        'status', view.column(112.0), command.state.name if command else 'waiting', 13.0, colour
    )
    lines = [f'level {snapshot.level_in_effect}']
    if command and command.clearance < math.inf:
        lines.append(f'clearance {command.clearance:.2f} m')
    if snapshot.waypoints:
        lines.append(f'waypoint {snapshot.next_waypoint + 1} of {len(snapshot.waypoints)}')
    for row, words in enumerate(lines):
        markers.text('status', view.column(95.0 - 13.0 * row), words, 9.0, colour)


def _draw_ground(markers: Markers, snapshot: Snapshot) -> Iterator[None]:
    """Draw what seldom changes, in an order that does not either, so that it is built once."""
    for ring in snapshot.walls():
        markers.line('wall', ring, _WALL, 2.0)
    for zone in sorted(snapshot.zones(_MOST_ZONES), key=_west_to_east):
        yield None
        if zone.is_live:
            markers.disc('range', zone.centre, zone.radius, _RANGE_FILL)
        markers.circle('range', zone.centre, zone.radius, _RANGE if zone.is_live else _SPENT)
        markers.dot('site', zone.centre, 5.0, _RANGE if zone.is_live else _SPENT)
    cores = []
    for core in snapshot.cores(_MOST_ZONES):
        cores.append(core)
        yield None
    for core in sorted(cores, key=_west_to_east):
        yield None
        markers.disc('depth limit', core.centre, core.radius, _CORE_FILL)
        markers.circle('depth limit', core.centre, core.radius, _RANGE, 0.5)


def _draw_waypoints(markers: Markers, snapshot: Snapshot, unit: float) -> None:
    first = max(0, min(snapshot.next_waypoint, len(snapshot.waypoints) - _MOST_WAYPOINTS))
    for index, point in enumerate(snapshot.waypoints[first:][:_MOST_WAYPOINTS], first):
        colour = _SPENT if index < snapshot.next_waypoint else _SAFE
        colour = _UNSAFE if index in snapshot.unreachable else colour
        markers.dot('waypoint', point, 3.0, colour)
        markers.text('waypoint', point + 8.0 * unit * (1 + 1j), str(index + 1), 9.0, colour)


def _draw_wind(markers: Markers, wind: complex, view: View) -> None:
    if abs(wind) >= _CALM:
        half, middle = (
            cmath.rect(10.0 * view.unit, heading := cmath.phase(wind)),
            view.column(-90.0),
        )
        markers.line('wind', [middle - half, middle + half], _WIND, 1.5)
        markers.dart('wind', middle + half, heading, 10.0, _WIND)
        markers.text('wind', view.column(-114.0), f'wind {abs(wind):.1f} m/s', 9.0, _WIND)


def _west_to_east(disc: Disc) -> float:
    return disc.centre.real


def _draw_threats(markers: Markers, snapshot: Snapshot, heading: float) -> None:
    markers.line('engagement zone', snapshot.engagement_zone(heading), _ZONE, 0.7)
    for reach in snapshot.reaches(_MOST_REACHES):
        markers.disc('pursuer reach', reach.centre, reach.radius, _REACH_FILL)
        markers.circle('pursuer reach', reach.centre, reach.radius, _REACH, 0.7)


def _draw_vehicle(
    markers: Markers, snapshot: Snapshot, here: complex, heading: float, unit: float
) -> None:
    if escape := snapshot.escape():
        path, hold = escape
        markers.line('escape plan', [here, *path], _ESCAPE)
        markers.circle('escape plan', hold.centre, max(hold.radius, 2.0 * unit), _ESCAPE, 0.7)
    for sector in snapshot.sectors():
        name, colour = ('safe', _SAFE) if sector.is_safe else ('unsafe', _UNSAFE)
        points = [here + point for point in markers.arc(14.0 * unit, sector.start, sector.end)]
        markers.line(f'{name} headings', points, colour, 2.2)
    markers.dart('vehicle', here, heading, 15.0, _WHITE)


def _path(header: Header, way: list[complex]) -> Path:
    path = Path(header=header)
    for index, position in enumerate(way):
        step = way[index + 1] - position if index + 1 < len(way) else position - way[index - 1]
        pose = PoseStamped(header=header)
        pose.pose.position = convert.point(position)
        pose.pose.orientation = convert.quaternion(cmath.phase(step))
        path.poses.append(pose)
    return path
