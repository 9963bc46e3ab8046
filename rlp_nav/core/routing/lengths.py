"""The length of the keep-out route from anywhere, by one search that starts at the goal."""

from heapq import heappop, heappush
from math import atan2, dist, inf, pi, sqrt
from typing import Protocol

from rlp_nav.core.motion import Point, turning_loss
from rlp_nav.core.routing.discs import Discs, Work, finish
from rlp_nav.core.routing.tangents import Tangent, TangentGraph

_NEXT = 3  # nodes of the last route that are tried first in a large field
_NEAR_ENOUGH = 0.005  # of a route's length

Way = tuple[float, float, float, Tangent]
"""The cost, length and last heading of a way from the goal, and its last whole run."""


class Lengths(Protocol):
    def from_point(self, point: complex, facing: float | None = None) -> tuple[float, float]:
        """Return the length of a route from a point, or infinity, and its first heading."""

    def path_from(self, point: complex, facing: float | None = None) -> list[complex]:
        """Return that route's waypoints, from the nearest free point to the goal, or none."""

    def complete(self, longest: float) -> Work[None]:
        """Search on, until every place is known that is on a route of up to this length."""


class TangentLengths:
    """The runs of a graph whose start is the goal. Its points are counted from `origin`.

    In a large field it keeps to the last route while that is within 0.5% of the shortest.
    """

    def __init__(
        self, graph: TangentGraph, discs: Discs, origin: complex, turn_radius: float
    ) -> None:
        self._graph, self._discs, self._origin = graph, discs, origin
        self._turn_radius = turn_radius
        self._last: Tangent | None = None
        self._looked_from, self._cost_there = (0.0, 0.0), -inf

    def reach(self, tolls: list[float]) -> Work['TangentLengths']:
        """Search until the graph's far end has been reached."""
        self._tolls = tolls
        yield from self._graph.shortest(tolls)
        return self

    def complete(self, longest: float) -> Work[None]:
        while (yield from self._graph.shortest(self._tolls, longest=longest)):
            pass
        self._cost_there = -inf  # there may be a shorter way now

    def from_point(self, point: complex, facing: float | None = None) -> tuple[float, float]:
        if (found := self._best(point, facing)) is None:
            return inf, 0.0
        at, (_, length, heading, _) = found
        return length + abs(self._origin + complex(*at) - point), heading + pi

    def path_from(self, point: complex, facing: float | None = None) -> list[complex]:
        if (found := self._best(point, facing)) is None:
            return []
        graph, (at, (_, _, heading, run)) = self._graph, found
        points, sweep = [at], graph.sweep(run, heading)
        while True:
            points += reversed(graph.waypoints(run.target, heading, sweep))
            points.append(graph.touch(run.target, run.heading))
            if run.previous is None:
                return [self._origin + complex(*point) for point in points]
            heading, sweep, run = run.heading, run.sweep, run.previous

    def _best(self, point: complex, facing: float | None) -> tuple[Point, Way] | None:
        """Return the nearest free point, and the best way to it."""
        graph, local = self._graph, point - self._origin
        if not (free := finish(self._discs.free_points_near((local.real, local.imag), 1))):
            return None
        at = free[0]
        if not graph.is_large:
            way = self._first_clear(at, facing, graph.in_sight(at))
            return (at, way) if way else None
        nodes, run = list[tuple[float, int]](), self._last
        while run is not None and len(nodes) < _NEXT:
            nodes.append((0.0, run.target))
            run = run.previous
        way = self._first_clear(at, facing, nodes)
        if way is None or not self._is_near_enough(at, way):
            if (way := self._first_clear(at, facing, graph.in_sight(at)) or way) is None:
                return None
            self._looked_from, self._cost_there = at, way[0]
        self._last = way[3]
        return at, way

    def _is_near_enough(self, at: Point, way: Way) -> bool:
        """No way is shorter than the best from a point in sight, less the distance from there."""
        least = self._cost_there - dist(at, self._looked_from)
        is_close = way[0] <= least + _NEAR_ENOUGH * way[1]
        return is_close and self._graph.is_clear(at, self._looked_from)

    def _first_clear(
        self, at: Point, facing: float | None, nodes: list[tuple[float, int]]
    ) -> Way | None:
        """Return the cheapest clear way by these nodes, given the least that each may cost."""
        graph, ways = self._graph, list[tuple[float, int, Way]]()
        radius, behind = (0.0, 0.0) if facing is None else (self._turn_radius, facing + pi)
        for least, node in [*sorted(nodes), (inf, -1)]:
            while ways and ways[0][0] < least:
                _, _, heading, arrival = best = heappop(ways)[2]
                if graph.is_clear(graph.touch(arrival.target, heading), at):
                    return best
            if node in graph.arrivals and (way := self._way(node, at)):
                heappush(ways, (way[0] + radius * turning_loss(way[2] - behind), node, way))
        return None

    def _way(self, node: int, at: Point) -> Way | None:
        x, y, radius = self._graph.nodes[node]
        run = sqrt(max(0.0, (at[0] - x) ** 2 + (at[1] - y) ** 2 - radius * radius))
        heading, best = atan2(at[1] - y, at[0] - x) + atan2(radius, run), None
        for arrival in self._graph.arrivals[node]:
            if (sweep := self._graph.sweep(arrival, heading)) < inf:
                cost = arrival.cost + sweep * abs(radius) + run
                cost += self._graph.wind_toll(node, sweep, heading, run)
                if best is None or cost < best[0]:
                    length = (
                        arrival.flown + sweep * max(abs(radius), self._graph.tightest_turn) + run
                    )
                    best = cost, length, heading, arrival
        return best
