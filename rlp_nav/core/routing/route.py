"""The route: the shortest way to the goal, round zones or through the gaps between them."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import ceil, hypot
from typing import TYPE_CHECKING

from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Point
from rlp_nav.core.routing.discs import Discs, Work
from rlp_nav.core.routing.lengths import Lengths, TangentLengths
from rlp_nav.core.routing.tangents import Tangent, TangentGraph

if TYPE_CHECKING:
    from rlp_nav.core.routing.raster import Raster
    from rlp_nav.core.routing.wall_map import WallMap

_ARC_STEP = 0.25  # rad between waypoints
_STAND_INS = 6  # places tried in lieu of a goal inside a zone
_EXITS = 2  # the same for a start inside one
_TIE, _SWITCH, _ORDER = 1e-6, 0.1, 1e3  # tolls on the less wanted side of a zone, in radii


Pair = frozenset[Zone]
"""The two zones on either side of a passage."""


@dataclass(slots=True)
class Gap:
    """A one-way straight crossing between two overlapping zones. Its ends are outside all."""

    ends: tuple[complex, complex]
    flanks: Pair


@dataclass
class Route:
    """Waypoints outside every zone.

    Attributes:
        gaps: the gap, if any, that begins at each waypoint.
        sides: 1 for each zone that is passed counter-clockwise, -1 for clockwise.
        reaches_goal: false when it ends at the nearest free place instead.
        left: the length from each waypoint to the end [m].
    """

    points: list[complex]
    gaps: dict[int, Gap]
    sides: dict[Zone, float]
    reaches_goal: bool
    left: list[float] = field(init=False)

    def __post_init__(self) -> None:
        lengths = [abs(b - a) for a, b in pairwise(self.points)]
        self.left = list(accumulate(reversed(lengths), initial=0.0))[::-1]


@dataclass
class RouteRequest:
    """What a route is planned from.

    Attributes:
        radii: the zones to pass, and how far from the centre of each.
        last_sides: the sides taken so far, which are kept unless the other is clearly shorter.
        can_cross: judges a gap; None keeps out of every zone.
        lead_in: the straight run needed to line up with a gap [m].
        tightest_turn: a smaller circle counts as this large, since it is flown slowly [m].
        facing, turn_radius: the vehicle's heading at the start, and how it turns from that.
        haste: how many times as long as the shortest the route may be.
        avoided: further discs to keep out of, each as its centre and radius.
        raster: a map to keep to. A route on one crosses no gap.
        clearances: from the map's walls: the least, and what is needed at full speed [m].
    """

    radii: dict[Zone, float]
    turn_direction: str = 'auto'
    last_sides: dict[Zone, float] = field(default_factory=dict)
    can_cross: Callable[[Gap], Work[bool]] | None = None
    lead_in: float = 0.0
    tightest_turn: float = 0.0
    facing: float | None = None
    turn_radius: float = 0.0
    haste: float = 1.0
    avoided: Sequence[tuple[complex, float]] = ()
    walls: 'WallMap | None' = None
    raster: 'Raster | None' = None
    clearances: tuple[float, float] = 0.0, 0.0


def plan_route(start: complex, goal: complex, request: RouteRequest) -> Work[Route | None]:
    """Return the shortest route, or None if the goal is walled off."""

    def local(point: complex) -> Point:
        # Working about the start keeps UTM-sized coordinates from costing precision.
        return point.real - start.real, point.imag - start.imag

    def can_cross(bridge: int) -> Work[bool]:
        assert request.can_cross is not None
        return request.can_cross(gaps[bridge])

    zones = list(request.radii)
    circles, walls, has_room = _circles(request), request.walls, None
    if walls is not None:
        walls.origin, has_room = start, walls.has_room
    discs = Discs([(*local(centre), radius) for centre, radius in circles])
    tolls = [_toll(zone, side, request) for zone in zones for side in (1.0, -1.0)]
    tolls += [0.0] * (2 * len(circles) - len(tolls))
    yield 20.0 + len(zones)
    gaps = yield from _find_gaps(discs, zones, start, request)
    bridges = [(local(gap.ends[0]), local(gap.ends[1])) for gap in gaps]
    yield 1.5 * len(bridges)
    target = local(goal)
    exits = yield from discs.free_points_near((0.0, 0.0), _EXITS, has_room)
    ends = yield from discs.free_points_near(target, _STAND_INS, has_room)
    for end in ends:
        for first in exits:
            if request.raster is not None:
                between = start + complex(*first), start + complex(*end)
                rings = walls.polygons.rings if walls else []
                found = yield from request.raster.search(
                    between, circles, rings, request.clearances
                )
                if points := found.path_from(between[0]):
                    return Route(points, {}, {}, end is target)
                continue
            graph = TangentGraph(discs, first, end, bridges, walls, haste=request.haste)
            if request.facing is not None:
                graph.turn_from(request.facing, request.turn_radius)
            if path := (yield from graph.shortest(tolls, can_cross)):
                return _trace(graph, path, start, zones, gaps, end is target)
    return None


def keep_out_lengths(start: complex, end: complex, request: RouteRequest) -> Work[Lengths]:
    """Search from the `end` of a route that crosses no gap, until its `start` is reached."""
    circles, walls = _circles(request), copy(request.walls)
    if request.raster is not None:
        rings = walls.polygons.rings if walls else []
        search = request.raster.search((start, end), circles, rings, request.clearances)
        return (yield from search)
    if walls is not None:
        walls.origin = start
    discs = Discs([((at - start).real, (at - start).imag, radius) for at, radius in circles])
    yield 20.0 + 1.5 * len(circles)
    ends = yield from discs.free_points_near((0.0, 0.0), 1, walls.has_room if walls else None)
    goal = (end - start).real, (end - start).imag
    graph = TangentGraph(
        discs, goal, ends[0] if ends else (0.0, 0.0), (), walls, request.tightest_turn
    )
    # Flown backward, each zone is passed the other way round.
    tolls = [_toll(zone, side, request) for zone in request.radii for side in (-1.0, 1.0)]
    tolls += [0.0] * (2 * len(circles) - len(tolls))
    return (yield from TangentLengths(graph, discs, start, request.turn_radius).reach(tolls))


def _circles(request: RouteRequest) -> list[tuple[complex, float]]:
    """Return the zones, then the further discs, and then the corners of the walls."""
    corners = request.walls.discs if request.walls and not request.raster else []
    return [(zone.centre, r) for zone, r in request.radii.items()] + [*request.avoided, *corners]


def _toll(zone: Zone, side: float, request: RouteRequest) -> float:
    if request.turn_direction != 'auto':
        wanted = 1.0 if request.turn_direction == 'counterclockwise' else -1.0
        return 0.0 if side == wanted else _ORDER * zone.radius
    if zone in request.last_sides:
        return 0.0 if side == request.last_sides[zone] else _SWITCH * zone.radius
    return _TIE * zone.radius if side > 0.0 else 0.0


def _find_gaps(
    discs: Discs, zones: list[Zone], origin: complex, request: RouteRequest
) -> Work[list[Gap]]:
    gaps: list[Gap] = []
    if request.can_cross is None or request.raster is not None:
        return gaps
    for first in range(len(zones)):
        for second in discs.overlapping(first):
            if not first < second < len(zones):
                continue
            flanks = Pair((zones[first], zones[second]))
            (ax, ay), (bx, by) = discs.notches(first, second)
            if not (width := hypot(bx - ax, by - ay)):
                continue
            ux, uy, lead = (bx - ax) / width, (by - ay) / width, request.lead_in
            ax, ay = discs.way_out((ax - lead * ux, ay - lead * uy), (-ux, -uy))
            bx, by = discs.way_out((bx + lead * ux, by + lead * uy), (ux, uy))
            ends = origin + complex(ax, ay), origin + complex(bx, by)
            if any(abs(0.5 * sum(ends) - at) < r + 0.5 * width for at, r in request.avoided):
                continue
            gaps += Gap(ends, flanks), Gap((ends[1], ends[0]), flanks)
            yield 60.0 + 0.4 * len(zones)
        yield 12.0
    return gaps


def _trace(
    graph: TangentGraph,
    path: list[Tangent],
    origin: complex,
    zones: list[Zone],
    gaps: list[Gap],
    reaches_goal: bool,
) -> Route:
    points = [graph.touch(0, 0.0)]
    crossed, sides = {}, {}
    for run in path:
        if run.source >= graph.first_disc:
            side = 1.0 if graph.nodes[run.source][2] > 0.0 else -1.0
            if (disc := (run.source - graph.first_disc) // 2) < len(zones):
                sides[zones[disc]] = side
            steps = ceil(run.sweep / _ARC_STEP) if run.sweep > 1e-6 else 0
            points += [
                graph.touch(run.source, run.heading - side * run.sweep * (1.0 - step / steps))
                for step in range(1, steps + 1)
            ]
        if run.is_bridge:
            crossed[len(points) - 1] = gaps[run.source // 2 - 1]
        points.append(graph.touch(run.target, run.heading))
    return Route([origin + complex(*point) for point in points], crossed, sides, reaches_goal)
