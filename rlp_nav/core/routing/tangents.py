"""The exact shortest path round discs: A* over their common tangents and the arcs between."""

from cmath import phase
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from itertools import chain, count
from math import acos, atan2, ceil, copysign, cos, dist, hypot, inf, pi, sin, sqrt, tau
from typing import TYPE_CHECKING, Any

import numpy as np

from rlp_nav.core.motion import Point, turning_loss
from rlp_nav.core.routing.discs import Discs, Work, finish
from rlp_nav.core.routing.sights import Sights, within_a_turn

if TYPE_CHECKING:
    from rlp_nav.core.routing.wall_map import WallMap

_MANY_DISCS = 48  # among more, most runs are ruled out before they are tested or queued
_SLACK = 1e-6  # rad
_ARC_STEP = 0.25  # rad between waypoints


@dataclass(slots=True, eq=False)
class Tangent:
    """A straight run between two nodes. A node is a point, or a disc with a way round it."""

    source: int
    target: int
    heading: float
    length: float
    is_bridge: bool = False
    cost: float = inf  # of the best known path that ends with this run
    flown: float = 0.0  # the length of that path, for a vehicle that turns as it can
    paid: float = 0.0  # how much of its cost is tolls
    free: float = inf  # how far round its target it can go on [rad]
    sweep: float = 0.0  # the arc flown on the source before it [rad]
    previous: 'Tangent | None' = None


class TangentGraph:
    """Nodes 0 and 1 are the ends; then come the ends of the bridges, then each disc twice.

    A node's radius is signed: positive for passing counter-clockwise, with the disc on the left.
    A bridge is a one-way straight run that is allowed although it crosses discs.

    In a large field the path is still the shortest. With tolls it may not be quite the cheapest.
    """

    def __init__(
        self,
        discs: Discs,
        start: Point,
        goal: Point,
        bridges: Sequence[tuple[Point, Point]] = (),
        walls: 'WallMap | None' = None,
        tightest_turn: float = 0.0,
        wind: complex = 0j,
    ) -> None:
        self._along_wind, self._wind_heading = 1.0 / sqrt(1.0 - abs(wind) ** 2) - 1.0, phase(wind)
        self.tightest_turn = tightest_turn
        self._facing = self._turn_radius = 0.0
        self.arrivals: dict[int, list[Tangent]] = {}  # at each node, by their shortest paths
        self._queue = [(0.0, 0, 0.0, Tangent(0, 0, 0.0, 0.0, cost=0.0))]
        self._too_long: list[tuple[float, int, float, Tangent]] = []  # for the last search
        self._order = count(1)
        self._discs, self._walls = discs, walls
        points = [start, goal, *(end for bridge in bridges for end in bridge)]
        self.first_disc = len(points)
        self.nodes = [(x, y, 0.0) for x, y in points]
        self.nodes += [(x, y, sign * r) for x, y, r in discs.rows for sign in (1.0, -1.0)]
        self._x, self._y, self._radius = np.fromiter(chain(*self.nodes), float).reshape(-1, 3).T
        self._departures: dict[int, list[Tangent]] = {}
        self._covered: dict[int, list[tuple[float, float]]] = {}
        self.is_large = len(discs.rows) > _MANY_DISCS
        # Of the cheapest run yet queued to each node: cost, paid, heading, free arc on and back.
        self._best = np.zeros((5, len(self.nodes)))
        self._best[0, 1:], self._best[0, 3 : self.first_disc : 2] = inf, -inf

    @cached_property
    def _sights(self) -> Sights:
        points = (self._x + 1j * self._y)[: self.first_disc]
        return Sights(points, self._discs, self._walls.sides() if self._walls else [])

    def turn_from(self, heading: float, radius: float) -> None:
        """Charge each first run for the turn onto it."""
        self._facing, self._turn_radius = heading, radius

    def shortest(
        self,
        tolls: Sequence[float],
        can_cross: Callable[[int], Work[bool]] | None = None,
        longest: float = inf,
    ) -> Work[list[Tangent] | None]:
        """Return the cheapest runs from start to goal; the next cheapest, if it is called again.

        `tolls` prices each disc's two nodes. `can_cross` is asked of a bridge only once a path
        would take it, since that is slow.
        """
        if self.is_large:
            self._tolls = np.concatenate([np.zeros(self.first_disc), tolls])
            yield 0.6 * len(self.nodes)  # for setting the graph up
        while self._too_long:
            heappush(self._queue, self._too_long.pop())
            yield 1.0
        while self._queue:
            estimate, _, cost, arrival = entry = heappop(self._queue)
            yield 3.0
            if cost > arrival.cost:
                continue
            if estimate - cost + arrival.flown > longest:
                self._too_long.append(entry)
                continue
            node, arrival.cost = arrival.target, -inf  # until it has been found to be clear
            if self._walls and node and not self.is_large:  # only now: most runs are never taken
                yield 60.0
                if self._meets_wall(arrival):
                    continue
            if arrival.is_bridge and can_cross and not (yield from can_cross(node // 2 - 1)):
                continue
            arrival.cost = cost
            if node == 1:
                return _path_to(arrival)
            if radius := self.nodes[node][2]:
                arrival.free = self._free_sweep(node, arrival.heading, copysign(1.0, radius))
            if self._is_beaten(arrival):
                yield 20.0
                continue
            if self.is_large and not self._begins_bridge(node):
                yield from self._go_on_sparingly(arrival, tolls)
            else:
                if node not in self._departures:
                    self._departures[node] = yield from self._find_departures(node)
                self._go_on(arrival, runs := self._departures[node], tolls)
                yield 10.0 + 2.5 * len(runs)
            self.arrivals.setdefault(node, []).append(arrival)
        return None

    def sweep(self, arrival: Tangent, heading: float) -> float:
        """Return the arc from an arrival to a heading [rad]; infinite if it is not free."""
        if not (radius := self.nodes[arrival.target][2]):
            return 0.0
        turn = heading - arrival.heading if radius > 0.0 else arrival.heading - heading
        sweep = (turn + _SLACK) % tau - _SLACK
        return inf if sweep > arrival.free else sweep if sweep > 0.0 else 0.0

    def wind_toll(self, node: int, sweep: float, heading: float, length: float) -> float:
        """Return what the wind adds to an arc about a node and the run after it, as a length.

        A run takes its length over its ground speed. All that depends on the path is that a
        headwind loses more than a tailwind gains, which is nearly in proportion to cos².
        """
        if not self._along_wind:
            return 0.0
        radius, off = self.nodes[node][2], heading - self._wind_heading
        swing = sin(2.0 * off) - sin(2.0 * (off - copysign(sweep, radius)))
        arc = 0.5 * abs(radius) * sweep + 0.25 * radius * swing
        return self._along_wind * (arc + length * cos(off) ** 2)

    def is_clear(self, start: Point, end: Point) -> bool:
        walls = self._walls
        return not (self._discs.cut(start, end) or (walls and walls.blocks(start, end, True)))

    def in_sight(self, point: Point) -> list[tuple[float, int]]:
        """Return the nodes that may see a point, each after the least that a way by it costs."""
        if not self.is_large:
            return [
                (min([run.cost for run in runs]) + dist(point, (x, y)) - abs(radius), node)
                for node, runs in self.arrivals.items()
                for x, y, radius in [self.nodes[node]]
            ]
        least = self._best[0]

        def reverse(nodes: Any) -> Any:  # a run the other way passes its disc on the other hand
            return nodes ^ (nodes >= self.first_disc)

        search = self._sights.runs((*point, 0.0), lambda nodes, *_: least[reverse(nodes)] < inf)
        nodes, _, lengths = finish(search)
        nodes = reverse(nodes)
        return list(zip((least[nodes] + lengths).tolist(), nodes.tolist(), strict=True))

    def _begins_bridge(self, node: int) -> bool:
        return 2 <= node < self.first_disc and node % 2 == 0

    def _meets_wall(self, run: Tangent) -> bool:
        start, end = self.touch(run.source, run.heading), self.touch(run.target, run.heading)
        is_at_an_end = run.source == 0 or run.target == 1
        return bool(self._walls and self._walls.blocks(start, end, is_at_an_end))

    def _go_on(self, arrival: Tangent, runs: list[Tangent], tolls: Sequence[float]) -> None:
        """Queue each of these runs that is cheaper to reach by this arrival than by any before."""
        (goal_x, goal_y, _), radius = self.nodes[1], abs(self.nodes[arrival.target][2])
        for run in runs:
            if (sweep := self.sweep(arrival, run.heading)) == inf:
                continue
            total = untolled = arrival.cost + sweep * radius + run.length
            total += self.wind_toll(arrival.target, sweep, run.heading, run.length)
            if run.target >= self.first_disc:
                total += tolls[run.target - self.first_disc]
            if not run.source:
                total += self._turn_radius * turning_loss(run.heading - self._facing)
            if total < run.cost:
                run.cost, run.sweep, run.previous = total, sweep, arrival
                run.paid = arrival.paid + total - untolled
                run.flown = arrival.flown + sweep * max(radius, self.tightest_turn) + run.length
                x, y = self.touch(run.target, run.heading)
                estimate = total + hypot(goal_x - x, goal_y - y)
                heappush(self._queue, (estimate, next(self._order), total, run))

    def _go_on_sparingly(self, arrival: Tangent, tolls: Sequence[float]) -> Work[None]:
        """The same for all of a node's runs, but for those that one already queued outdoes."""
        node, best = arrival.target, self._best
        radius, sweep = self.nodes[node][2], min(arrival.free, tau)
        for other in self.arrivals.get(node, ()) if radius else ():
            on = self.sweep(arrival, other.heading)
            if arrival.cost + abs(radius) * on >= other.cost:  # from there on, the other is better
                sweep = min(sweep, on)

        def is_wanted(targets: Any, headings: Any, lengths: Any) -> Any:
            turns = within_a_turn(np.sign(radius) * (headings - arrival.heading) + _SLACK) - _SLACK
            toll, radii = self._tolls[targets], self._radius[targets]
            cost, paid, heading, on, back = best.take(targets, axis=1)
            arcs = within_a_turn(np.sign(radii) * (headings - heading) + back) - back
            more = arrival.cost + abs(radius) * turns + lengths + toll - cost - np.abs(arcs * radii)
            # To turn back along a circle is no route, but it proves that there is a shorter one.
            needed = (arcs < 0.0) * np.maximum(arrival.paid + toll - paid + _SLACK, _SLACK)
            return (turns <= sweep) & ((more < needed) | (arcs > on))

        found = yield from self._sights.runs(self.nodes[node], is_wanted, arrival.heading, sweep)
        for target, heading, length in zip(*(column.tolist() for column in found), strict=True):
            run, known = Tangent(node, target, heading, length), len(self._covered)
            if not (self._walls and self._meets_wall(run)):
                self._go_on(arrival, [run], tolls)
            if run.cost < best[0, target]:
                on = back = 0.0
                if way := np.sign(self._radius[target]):
                    on = self._free_sweep(target, heading, way)
                    back = min(self._free_sweep(target, heading + pi, -way), pi)
                best[:, target] = run.cost, run.paid, heading, on, back
            measured = len(self._covered) - known
            yield 60.0 + 400.0 * measured if self._walls else 15.0 + 25.0 * measured

    def _is_beaten(self, arrival: Tangent) -> bool:
        """Whether an earlier arrival gets to the same point of its disc for less."""
        radius = abs(self.nodes[arrival.target][2])
        return any(
            other.cost + radius * self.sweep(other, arrival.heading) <= arrival.cost
            for other in self.arrivals.get(arrival.target, ())
        )

    def touch(self, node: int, heading: float) -> Point:
        """Return the point at which a vehicle going round `node` has `heading`."""
        x, y, radius = self.nodes[node]
        return x + radius * sin(heading), y - radius * cos(heading)

    def waypoints(self, node: int, heading: float, sweep: float) -> list[Point]:
        """Return points along the arc round `node` that ends on `heading`, without its first."""
        steps = ceil(sweep / _ARC_STEP) if sweep > _SLACK else 0
        turn = sweep if self.nodes[node][2] > 0.0 else -sweep
        return [self.touch(node, heading - turn * (1.0 - k / steps)) for k in range(1, steps + 1)]

    def _find_departures(self, node: int) -> Work[list[Tangent]]:
        discs = self._discs
        x, y, radius = self.nodes[node]
        if self._begins_bridge(node):
            far_x, far_y, _ = self.nodes[node + 1]
            bearing, span = atan2(far_y - y, far_x - x), hypot(far_x - x, far_y - y)
            return [Tangent(node, node + 1, bearing, span, is_bridge=True)]
        dx, dy, step = self._x - x, self._y - y, self._radius - radius
        squared = dx * dx + dy * dy - step * step
        possible = (squared >= -1e-8 * step * step) & ((dx != 0.0) | (dy != 0.0) | (radius == 0.0))
        possible[[0, node]] = False
        possible[3 : self.first_disc : 2] = False  # only its bridge leads to a far end
        targets = np.flatnonzero(possible)
        length = np.sqrt(np.maximum(squared[targets], 0.0))
        heading = np.arctan2(dy[targets], dx[targets]) - np.arctan2(step[targets], length)
        ux, uy = np.cos(heading), np.sin(heading)
        to_x, to_y = discs.x[:, None] - (x + radius * uy), discs.y[:, None] - (y - radius * ux)
        along = np.minimum(np.maximum(to_x * ux + to_y * uy, 0.0), length)
        hit = (to_x - along * ux) ** 2 + (to_y - along * uy) ** 2 < discs.solid[:, None] ** 2
        runs = np.array([targets, heading, length])[:, ~hit.any(axis=0)]
        yield 120.0 + 0.02 * hit.size + 1.5 * runs.shape[1]
        return [Tangent(node, int(to), *rest) for to, *rest in runs.T.tolist()]

    def _free_sweep(self, node: int, heading: float, sign: float) -> float:
        """Return how far round its disc a vehicle can go before it meets another [rad]."""
        disc = (node - self.first_disc) // 2
        if disc not in self._covered:
            x, y, radius = self._discs.rows[disc]
            self._covered[disc] = self._walls.covered_arcs(x, y, radius) if self._walls else []
            for other in self._discs.overlapping(disc):
                other_x, other_y, other_radius = self._discs.rows[other]
                apart = hypot(other_x - x, other_y - y)
                cosine = (apart**2 + radius**2 - other_radius**2) / (2.0 * apart * radius)
                half = acos(max(-1.0, min(1.0, cosine)))
                self._covered[disc].append((atan2(other_y - y, other_x - x), half))
        polar = heading - sign * pi / 2
        return min(
            (
                (sign * (middle - polar)) % tau - half + _SLACK
                for middle, half in self._covered[disc]
            ),
            default=inf,
        )


def _path_to(run: Tangent) -> list[Tangent]:
    path = []
    while run.previous is not None:
        path.append(run)
        run = run.previous
    return path[::-1]
