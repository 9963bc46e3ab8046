"""The plan and the markers: what the evader believes and intends."""

import cmath
import math
import time
from collections import deque
from collections.abc import Iterator

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from rclpy.node import Node
from std_msgs.msg import Header
from visualization_msgs.msg import MarkerArray

from rlp_nav.core import insight
from rlp_nav.core.escape import EscapePlan
from rlp_nav.core.live import LiveEvader
from rlp_nav.core.model import Command, State
from rlp_nav.core.outlook import Outlook
from rlp_nav.core.zone import Zone
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.canvas import Canvas, arc
from rlp_nav.settings.view import view_of

_MOST_ZONES, _MOST_REACHES = 40, 20  # the nearest are drawn
_TRAIL_POINTS = 120

_RANGE, _RANGE_FILL, _SPENT = (0.95, 0.3, 0.25, 0.9), (0.95, 0.3, 0.25, 0.1), (0.5, 0.5, 0.5, 0.7)
_ZONE, _REACH, _REACH_FILL = (0.8, 0.5, 1.0, 1.0), (1.0, 0.65, 0.15, 0.9), (1.0, 0.65, 0.15, 0.13)
_SAFE, _UNSAFE = (0.2, 0.85, 0.4, 1.0), (1.0, 0.2, 0.2, 1.0)
_TRAIL, _PLAN, _ESCAPE = (0.25, 0.7, 1.0, 1.0), (0.9, 0.9, 0.9, 0.55), (1.0, 0.95, 0.3, 1.0)
_WHITE = (1.0, 1.0, 1.0, 1.0)


class Display:
    """Publishes `plan` and `markers`, and builds neither while nobody listens."""

    def __init__(self, node: Node, evader: LiveEvader) -> None:
        self._evader = evader
        self._plan = node.create_publisher(Path, 'plan', topics.RELIABLE)
        self._markers = node.create_publisher(MarkerArray, 'markers', topics.RELIABLE)
        self._trail: deque[complex] = deque(maxlen=_TRAIL_POINTS)
        self._start: complex | None = None
        self._picture: Iterator[None] | None = None

    def begin(self, now: float, frame: str, command: Command | None) -> None:
        """Start a picture of this tick, unless the last is unfinished."""
        self._picture = self._picture or self._draw(now, frame, command)

    def work(self, seconds: float) -> None:
        """Draw for about this long, so that a crowded picture is spread over several ticks."""
        end = time.monotonic() + seconds
        for _ in self._picture or ():
            if time.monotonic() >= end:
                return
        self._picture = None

    def _draw(self, now: float, frame: str, command: Command | None) -> Iterator[None]:
        pilot = self._evader.pilot
        outlook, escape = pilot.outlook if command is not None else None, pilot.guard.plan
        here = None if outlook is None else complex(outlook.pose.x, outlook.pose.y)
        if self._start is None:
            self._start = here
        ends = [self._start, pilot.goal and complex(*pilot.goal)]
        view = view_of(self._evader.sites[:_MOST_ZONES], [end for end in ends if end is not None])
        if here is not None and (not self._trail or abs(here - self._trail[-1]) > 6.0 * view.unit):
            self._trail.append(here)
        wants_plan = self._plan.get_subscription_count() > 0
        wants_markers = self._markers.get_subscription_count() > 0
        if not frame or not (wants_plan or wants_markers):
            return

        header = convert.header(now, frame)
        way = [] if outlook is None else [complex(*point) for point in pilot.way_ahead()]
        if wants_plan:
            self._plan.publish(_path(header, way))
        if wants_markers:
            yield
            canvas = Canvas(header, view.unit)
            self._draw_ranges(canvas, outlook)
            if pilot.goal is not None:
                canvas.circle('goal', complex(*pilot.goal), 5.0 * view.unit, _SAFE)
                canvas.dot('goal', complex(*pilot.goal), 4.0, _SAFE)
            words = 'waiting'
            if outlook is not None and command is not None:
                yield
                self._draw_threats(canvas, outlook, command.heading)
                yield
                canvas.line('plan', way, _PLAN, 0.8)
                self._draw_vehicle(canvas, outlook, command, escape, view.unit)
                words = command.state.name
                if command.clearance < math.inf:
                    words += f'   clearance {command.clearance:.2f} m'
            level = self._evader.knowledge.level_in_effect
            colour = _UNSAFE if command and command.state is State.UNSAFE else _WHITE
            canvas.text('status', view.caption, f'level {level}   {words}', 11.0, colour)
            yield
            self._markers.publish(canvas.picture())

    def _draw_ranges(self, canvas: Canvas, outlook: Outlook | None) -> None:
        zones = self._evader.knowledge.atlas.zones
        if outlook is not None and len(zones) > _MOST_ZONES:
            zones = [zone for _, zone in outlook.nearest_first[:_MOST_ZONES]]
        for zone in zones[:_MOST_ZONES]:
            is_live = zone.armed or zone.flying
            if is_live:
                canvas.disc('range', _centre(zone), zone.radius, _RANGE_FILL)
            canvas.circle('range', _centre(zone), zone.radius, _RANGE if is_live else _SPENT)
            canvas.dot('site', _centre(zone), 5.0, _RANGE if is_live else _SPENT)

    def _draw_threats(self, canvas: Canvas, outlook: Outlook, heading: float) -> None:
        zones = [zone for _, zone in outlook.nearest_first[:_MOST_ZONES]]
        if zones and outlook.level > 1:
            edge = insight.engagement_zone(zones[0], heading, self._evader.pilot.vehicle.speed)
            canvas.line('engagement zone', edge, _ZONE, 0.7)
        for reach in insight.pursuer_reaches(outlook, zones)[:_MOST_REACHES]:
            centre, radius = complex(reach.x, reach.y), min(reach.radius, reach.cap)
            canvas.disc('pursuer reach', centre, radius, _REACH_FILL)
            canvas.circle('pursuer reach', centre, radius, _REACH, 0.7)

    def _draw_vehicle(
        self,
        canvas: Canvas,
        outlook: Outlook,
        command: Command,
        escape: EscapePlan | None,
        unit: float,
    ) -> None:
        pilot, here = self._evader.pilot, complex(outlook.pose.x, outlook.pose.y)
        canvas.line('trail', [*self._trail, here], _TRAIL, 1.5)
        if escape is not None:
            hold = complex(escape.hold_x, escape.hold_y)
            canvas.line('escape plan', [here, *insight.escape_path(escape, outlook.time)], _ESCAPE)
            canvas.circle('escape plan', hold, max(escape.hold_radius, 2.0 * unit), _ESCAPE, 0.7)
        for sector in insight.sectors(outlook, pilot.airframe, pilot.knowledge.tuning.margin):
            name, colour = ('safe', _SAFE) if sector.is_safe else ('unsafe', _UNSAFE)
            points = [here + point for point in arc(14.0 * unit, sector.start, sector.end)]
            canvas.line(f'{name} headings', points, colour, 2.2)
        canvas.dart('vehicle', here, command.heading, 15.0, _WHITE)


def _centre(zone: Zone) -> complex:
    return complex(zone.x, zone.y)


def _path(header: Header, way: list[complex]) -> Path:
    path = Path(header=header)
    for index, position in enumerate(way):
        step = way[index + 1] - position if index + 1 < len(way) else position - way[index - 1]
        pose = PoseStamped(header=header)
        pose.pose.position = convert.point(position)
        pose.pose.orientation = convert.quaternion(cmath.phase(step))
        path.poses.append(pose)
    return path
