"""The route: the shortest way to the goal, round zones or through the gaps between them."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Point, distance_to_run
from rlp_nav.core.routing.discs import Discs, Work
from rlp_nav.core.routing.lengths import Lengths, TangentLengths
from rlp_nav.core.routing.tangents import Tangent, TangentGraph
from rlp_nav.core.routing.throats import Throat

if TYPE_CHECKING:
    from rlp_nav.core.routing.raster import Raster
    from rlp_nav.core.routing.wall_map import WallMap

_STAND_INS = 6  # places tried in lieu of a goal inside a zone
_EXITS = 2  # the same for a start inside one
_TIE, _ORDER = 1e-6, 1e3  # tolls on the less wanted side of a zone, in radii


@dataclass(slots=True)
class Gap:
    """A one-way straight crossing between two zones that leave no way round between them."""

    ends: tuple[complex, complex]
    flanks: tuple[Zone, ...]


@dataclass
class Route:
    """Waypoints outside every zone.

    Attributes:
        gaps: the gap, if any, that begins at each waypoint.
        reaches_goal: false when it ends at the nearest free place instead.
        left: the length from each waypoint to the end [m].
    """

    points: list[complex]
    gaps: dict[int, Gap]
    reaches_goal: bool
    left: list[float] = field(init=False)

    def __post_init__(self) -> None:
        lengths = [abs(b - a) for a, b in pairwise(self.points)]
        self.left = list(accumulate(reversed(lengths), initial=0.0))[::-1]


@dataclass(frozen=True)
class RouteRequest:
    """What a route is planned from.

    Attributes:
        radii: the zones to pass, and how far from the centre of each.
        can_cross: judges a gap; None keeps out of every zone.
        must_cross: whether a route is wanted only if there is a gap to try.
        lead_in: the straight run needed to line up with a gap [m].
        tightest_turn: a smaller circle counts as this large, since it is flown slowly [m].
        facing, turn_radius: the vehicle's heading at the start, and how it turns from that.
        avoided: the passages that are shut.
        raster: a map to keep to. A route on one crosses no gap.
        clearances: from the map's walls: the least, and what is needed at full speed [m].
        wind: its velocity, as a share of the vehicle's speed.
        left_tolls: how much more it costs to pass to the left of a zone than to its right [m].
    """

    radii: dict[Zone, float]
    turn_direction: str = 'auto'
    can_cross: Callable[[Gap], Work[bool]] | None = None
    must_cross: bool = False
    lead_in: float = 0.0
    tightest_turn: float = 0.0
    facing: float | None = None
    turn_radius: float = 0.0
    avoided: Sequence[Throat] = ()
    walls: 'WallMap | None' = None
    raster: 'Raster | None' = None
    clearances: tuple[float, float] = 0.0, 0.0
    wind: complex = 0j
    left_tolls: dict[Zone, float] = field(default_factory=dict)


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
    if request.must_cross and not gaps:
        return None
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
                    return Route(points, {}, end is target)
                continue
            graph = TangentGraph(discs, first, end, bridges, walls, wind=request.wind)
            if request.facing is not None:
                graph.turn_from(request.facing, request.turn_radius)
            if path := (yield from graph.shortest(tolls, can_cross)):
                return _trace(graph, path, start, gaps, end is target)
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
        discs, goal, ends[0] if ends else (0.0, 0.0), (), walls, request.tightest_turn, request.wind
    )
    # Flown backward, each zone is passed the other way round.
    tolls = [_toll(zone, side, request) for zone in request.radii for side in (-1.0, 1.0)]
    tolls += [0.0] * (2 * len(circles) - len(tolls))
    return (yield from TangentLengths(graph, discs, start, request.turn_radius).reach(tolls))


def _circles(request: RouteRequest) -> list[tuple[complex, float]]:
    """Return the zones, then the further discs, and then the corners of the walls."""
    plugs = [(throat.centre, throat.radius) for throat in request.avoided]
    corners = request.walls.discs if request.walls and not request.raster else []
    return [(zone.centre, r) for zone, r in request.radii.items()] + plugs + corners


def _toll(zone: Zone, side: float, request: RouteRequest) -> float:
    if request.turn_direction != 'auto':
        wanted = 1.0 if request.turn_direction == 'counterclockwise' else -1.0
        return 0.0 if side == wanted else _ORDER * zone.radius
    toll = max(0.0, -side * request.left_tolls.get(zone, 0.0))
    return toll + _TIE * zone.radius * (side > 0.0)


def _find_gaps(
    discs: Discs, zones: list[Zone], origin: complex, request: RouteRequest
) -> Work[list[Gap]]:
    def add(first: complex, last: complex, flanks: tuple[Zone, ...]) -> None:
        along, ends = (last - first) / abs(last - first), list[complex]()
        for end, way in ((first, -along), (last, along)):
            end += request.lead_in * way
            ends.append(
                origin + complex(*discs.way_out((end.real, end.imag), (way.real, way.imag)))
            )
        if all(distance_to_run(t.centre, *ends) > t.radius for t in stuck):
            gaps.extend((Gap((ends[0], ends[1]), flanks), Gap((ends[1], ends[0]), flanks)))

    gaps: list[Gap] = []
    if request.can_cross is None or request.raster is not None:
        return gaps
    stuck = [throat for throat in request.avoided if not throat.flanks]
    for throat in request.avoided:
        if throat.flanks:
            half = throat.radius * throat.along
            add(throat.centre - origin - half, throat.centre - origin + half, throat.flanks)
            yield 60.0
    for first in range(len(zones)):
        for second in discs.overlapping(first):
            if first < second < len(zones):
                one, other = (complex(*notch) for notch in discs.notches(first, second))
                if one != other:
                    add(one, other, (zones[first], zones[second]))
                yield 60.0
        yield 12.0
    return gaps


def _trace(
    graph: TangentGraph, path: list[Tangent], origin: complex, gaps: list[Gap], reaches_goal: bool
) -> Route:
    points, crossed = [graph.touch(0, 0.0)], {}
    for run in path:
        points += graph.waypoints(run.source, run.heading, run.sweep)
        if run.is_bridge:
            crossed[len(points) - 1] = gaps[run.source // 2 - 1]
        points.append(graph.touch(run.target, run.heading))
    return Route([origin + complex(*point) for point in points], crossed, reaches_goal)
