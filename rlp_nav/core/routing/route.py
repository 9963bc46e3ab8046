"""The route: the shortest way to the goal, round zones or through the gaps between them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import ceil, dist, hypot

from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Point
from rlp_nav.core.routing.discs import Discs, Work
from rlp_nav.core.routing.tangents import Tangent, TangentGraph

_ARC_STEP = 0.25  # rad between waypoints
_STAND_INS = 6  # places tried in lieu of a goal inside a zone
_TIE, _SWITCH, _ORDER = 1e-6, 0.1, 1e3  # tolls on the less wanted side of a zone, in radii


@dataclass(slots=True)
class Gap:
    """A one-way straight crossing between two overlapping zones. Its ends are outside all."""

    ends: tuple[Point, Point]
    flanks: tuple[Zone, Zone]


@dataclass
class Route:
    """Waypoints outside every zone.

    Attributes:
        gaps: the gap, if any, that begins at each waypoint.
        sides: 1 for each zone that is passed counter-clockwise, -1 for clockwise.
        reaches_goal: false when it ends at the nearest free place instead.
        left: the length from each waypoint to the end [m].
    """

    points: list[Point]
    gaps: dict[int, Gap]
    sides: dict[Zone, float]
    reaches_goal: bool
    left: list[float] = field(init=False)

    def __post_init__(self) -> None:
        lengths = [dist(a, b) for a, b in pairwise(self.points)]
        self.left = list(accumulate(reversed(lengths), initial=0.0))[::-1]


@dataclass
class RouteRequest:
    """What a route is planned from.

    Attributes:
        radii: the zones to pass, and how far from the centre of each.
        last_sides: the sides taken so far, which are kept unless the other is clearly shorter.
        can_cross: judges a gap; None keeps out of every zone.
        lead_in: the straight run needed to line up with a gap [m].
    """

    radii: dict[Zone, float]
    turn_direction: str = 'auto'
    last_sides: dict[Zone, float] = field(default_factory=dict)
    can_cross: Callable[[Gap], bool] | None = None
    lead_in: float = 0.0


def plan_route(start: Point, goal: Point, request: RouteRequest) -> Work[Route | None]:
    """Return the shortest route, or None if the goal is walled off."""
    # Working about the start keeps UTM-sized coordinates from costing precision.
    x0, y0 = start
    zones = list(request.radii)
    discs = Discs([(zone.x - x0, zone.y - y0, request.radii[zone]) for zone in zones])
    tolls = [_toll(zone, side, request) for zone in zones for side in (1.0, -1.0)]
    yield 20.0 + len(zones)
    gaps = yield from _find_gaps(discs, zones, start, request)
    bridges = [
        ((ax - x0, ay - y0), (bx - x0, by - y0)) for (ax, ay), (bx, by) in (g.ends for g in gaps)
    ]
    target = (goal[0] - x0, goal[1] - y0)
    exits = yield from discs.free_points_near((0.0, 0.0), 2)
    ends = yield from discs.free_points_near(target, _STAND_INS)
    for end in ends:
        for first in exits:
            graph = TangentGraph(discs, first, end, bridges)
            if path := (yield from graph.shortest(tolls)):
                return _trace(graph, path, start, zones, gaps, end is target)
    return None


def _toll(zone: Zone, side: float, request: RouteRequest) -> float:
    if request.turn_direction != 'auto':
        wanted = 1.0 if request.turn_direction == 'counterclockwise' else -1.0
        return 0.0 if side == wanted else _ORDER * zone.radius
    if zone in request.last_sides:
        return 0.0 if side == request.last_sides[zone] else _SWITCH * zone.radius
    return _TIE * zone.radius if side > 0.0 else 0.0


def _find_gaps(
    discs: Discs, zones: list[Zone], origin: Point, request: RouteRequest
) -> Work[list[Gap]]:
    gaps: list[Gap] = []
    if request.can_cross is None:
        return gaps
    for first in range(len(zones)):
        for second in discs.overlapping(first):
            if second < first:
                continue
            (ax, ay), (bx, by) = discs.notches(first, second)
            if not (width := hypot(bx - ax, by - ay)):
                continue
            ux, uy, lead = (bx - ax) / width, (by - ay) / width, request.lead_in
            ax, ay = discs.way_out((ax - lead * ux, ay - lead * uy), (-ux, -uy))
            bx, by = discs.way_out((bx + lead * ux, by + lead * uy), (ux, uy))
            ends = (ax + origin[0], ay + origin[1]), (bx + origin[0], by + origin[1])
            flanks = zones[first], zones[second]
            gaps += filter(request.can_cross, (Gap(ends, flanks), Gap((ends[1], ends[0]), flanks)))
            yield 60.0 + 0.4 * len(zones)
        yield 12.0
    return gaps


def _trace(
    graph: TangentGraph,
    path: list[Tangent],
    origin: Point,
    zones: list[Zone],
    gaps: list[Gap],
    reaches_goal: bool,
) -> Route:
    points = [graph.touch(0, 0.0)]
    crossed, sides = {}, {}
    for run in path:
        if run.source >= graph.first_disc:
            side = 1.0 if graph.nodes[run.source][2] > 0.0 else -1.0
            sides[zones[(run.source - graph.first_disc) // 2]] = side
            steps = ceil(run.sweep / _ARC_STEP) if run.sweep > 1e-6 else 0
            points += [
                graph.touch(run.source, run.heading - side * run.sweep * (1.0 - step / steps))
                for step in range(1, steps + 1)
            ]
        if run.is_bridge:
            crossed[len(points) - 1] = gaps[run.source // 2 - 1]
        points.append(graph.touch(run.target, run.heading))
    return Route([(x + origin[0], y + origin[1]) for x, y in points], crossed, sides, reaches_goal)
