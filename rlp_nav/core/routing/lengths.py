"""The length of the keep-out route from anywhere, by one search that starts at the goal."""

from math import atan2, inf, pi, sqrt
from typing import Protocol

import numpy as np

from rlp_nav.core.motion import Point, turning_loss
from rlp_nav.core.routing.discs import Discs, Work, finish
from rlp_nav.core.routing.tangents import Tangent, TangentGraph

_NEAREST = 8  # discs from which a route to a point is tried, beside those of the last such route
_MOST_TRIED = 12  # runs, so that a look-up never holds up a tick

Way = tuple[float, float, float, Tangent]


class Lengths(Protocol):
    def from_point(self, point: complex, facing: float | None = None) -> tuple[float, float]:
        """Return the length of a route from a point, or infinity, and its first heading."""

    def path_from(self, point: complex, facing: float | None = None) -> list[complex]:
        """Return that route's waypoints, from the nearest free point to the goal, or none."""

    def complete(self, longest: float) -> Work[None]:
        """Search on, until every place is known that is on a route of up to this length."""


class TangentLengths:
    """The runs of a graph whose start is the goal. Its points are counted from `origin`."""

    def __init__(
        self, graph: TangentGraph, discs: Discs, origin: complex, turn_radius: float
    ) -> None:
        self._graph, self._discs, self._origin = graph, discs, origin
        self._turn_radius = turn_radius
        self._last: Tangent | None = None

    def reach(self, tolls: list[float]) -> Work['TangentLengths']:
        """Search until the graph's far end has been reached."""
        self._tolls, path = tolls, (yield from self._graph.shortest(tolls))
        self._last = path[-1].previous if path else None
        return self

    def complete(self, longest: float) -> Work[None]:
        while (yield from self._graph.shortest(self._tolls, longest=longest)):
            pass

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
        graph, discs = self._graph, self._discs
        at = (point - self._origin).real, (point - self._origin).imag
        if (gaps := discs.distances(at) - discs.solid).min(initial=0.0) < 0.0:
            if not (free := finish(discs.free_points_near(at, 1))):
                return None
            at = free[0]
        near = range(len(gaps)) if len(gaps) <= _NEAREST else np.argsort(gaps)[:_NEAREST].tolist()
        nodes = {0, *(graph.first_disc + 2 * disc + side for disc in near for side in (0, 1))}
        run = self._last
        while run is not None:
            nodes.add(run.target)
            run = run.previous
        ways = [way for node in nodes & graph.arrivals.keys() if (way := self._way(node, at))]
        radius, behind = (0.0, 0.0) if facing is None else (self._turn_radius, facing + pi)
        ways.sort(key=lambda way: way[0] + radius * turning_loss(way[2] - behind))
        for way in ways[:_MOST_TRIED]:
            _, _, heading, arrival = way
            if graph.is_clear(graph.touch(arrival.target, heading), at):
                self._last = arrival
                return at, way
        return None

    def _way(self, node: int, at: Point) -> Way | None:
        """Return the cost, length and last heading of the best way to a point from a node."""
        x, y, radius = self._graph.nodes[node]
        run = sqrt(max(0.0, (at[0] - x) ** 2 + (at[1] - y) ** 2 - radius * radius))
        heading, best = atan2(at[1] - y, at[0] - x) + atan2(radius, run), None
        for arrival in self._graph.arrivals[node]:
            if (sweep := self._graph.sweep(arrival, heading)) < inf:
                cost = arrival.cost + sweep * abs(radius) + run
                if best is None or cost < best[0]:
                    length = (
                        arrival.flown + sweep * max(abs(radius), self._graph.tightest_turn) + run
                    )
                    best = cost, length, heading, arrival
        return best
