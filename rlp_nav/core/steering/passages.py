"""Finds a route that can be flown: the guard has a way out all along each of its tight places."""

from cmath import phase, polar
from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from operator import itemgetter

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.knowledge.threats import Facts
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Move, Pose
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.route import Gap, Pair, Route, RouteRequest, plan_route
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.room import Room

_SPACING = 0.12  # between the places that are tried, in radii of the smallest zone
_MOST_PLACES = 60  # on one straight
_MOST_SEARCHES = 30


class Passages:
    """Routes at one knowledge level."""

    def __init__(self, room: Room, dynamics: Dynamics, turn_direction: str, level: int) -> None:
        self.level = level
        self._room = room
        self._zones = list(room.radii)
        self._turn_direction = turn_direction
        self._lead_in = 0.0 if dynamics.can_stop else dynamics.turn_radius
        # With this much room beside it, a second zone makes no difference to an escape.
        self._roomy = 2.0 * (room.probe.hold_radius + room.probe.turning_distance)
        self._spacing = _SPACING * min((zone.radius for zone in self._zones), default=1.0)
        self._too_tight: set[Pair] = set()

    def route(
        self, start: complex, goal: complex, closed: frozenset[Pair], sides: dict[Zone, float]
    ) -> Work[Route | None]:
        """Return the shortest route that takes no `closed` passage, and none that is too tight."""
        request = RouteRequest(
            self._room.radii, self._turn_direction, sides, walls=self._room.walls
        )
        request.avoided = list(self._room.plugs)
        if self.level > 1:
            request.can_cross, request.lead_in = self._can_cross, self._lead_in
        if self._room.raster is not None:
            request.raster, request.clearances = self._room.raster, self._room.clearances
        last = None
        for _ in range(_MOST_SEARCHES):
            request.closed = closed | self._too_tight
            if (route := (yield from plan_route(start, goal, request))) is None:
                break
            if (tight := (yield from self._first_tight(route, request))) is None:
                return route
            self._too_tight.add(tight)
            last = route
        # The guard may let the vehicle through a corridor slowly, where it would not at speed.
        self._too_tight.clear()
        return last if last and not last.gaps else None

    def narrowest(self, way: list[complex], closed: frozenset[Pair]) -> Pair | None:
        """Return the narrowest passage, of those not `closed`, on the first stretch of `way`."""
        reach = self._roomy + max((zone.radius for zone in self._zones), default=0.0)
        found = []
        for start, end in pairwise(way):
            for here in self._places(start, end):
                if abs(here - way[0]) < reach and (flanks := self._flanks(here, end - start)):
                    found += [flanks] if flanks[1] not in closed else []
        return min(found, key=itemgetter(0))[1] if found else None

    def plug(self, way: list[complex]) -> tuple[complex, float] | None:
        """Return a disc across the tightest place beside a wall on the first stretch of `way`."""
        if (walls := self._room.walls) is None:
            return None
        reach, found = 2.0 * (self._roomy + walls.standoff), []
        for start, end in pairwise(way):
            for here in self._places(start, end):
                if (
                    abs(here - way[0]) < 2.0 * reach
                    and (gap := walls.polygons.distance([here])) < reach
                ):
                    across = min([reach, *(abs(here - z.centre) - z.radius for z in self._zones)])
                    found.append((gap + across, here, max(gap, across if across < reach else gap)))
        return min(found, key=itemgetter(0))[1:] if found else None

    def overlaps(self, under_fire: Facts | None) -> frozenset[Pair]:
        """Return each pair of overlapping zones, or only those that some facts put under fire."""
        zones = [zone for zone in self._zones if not under_fire or under_fire.is_under_fire(zone)]
        return frozenset(Pair((zone, other)) for zone in zones for other in self._overlapping(zone))

    def _overlapping(self, zone: Zone) -> Iterator[Zone]:
        radii = self._room.radii
        for other, radius in radii.items():
            if 0.0 < abs(other.centre - zone.centre) < radii.get(zone, 0.0) + radius:
                yield other

    def _can_cross(self, gap: Gap) -> Work[bool]:
        distance, heading = polar(gap.ends[1] - gap.ends[0])
        room, middle = self._room, 0.5 * (gap.ends[0] + gap.ends[1])
        near = [zone for zone, r in room.radii.items() if abs(middle - zone.centre) < r + distance]
        for zone in filter(room.boldness_at, near):  # or the cones would hold up a tick to ask
            yield from room.probe.find_pass(zone, 2)
        yield 100.0 + 0.3 * len(self._zones)
        threats = room.probe.quiet(Pose(gap.ends[0], heading, Move(0.0)), near, 2)
        return Cones(threats, room).blocker(heading, distance) is None

    def _first_tight(self, route: Route, request: RouteRequest) -> Work[Pair | None]:
        zones, probe = self._zones, self._room.probe
        for index, (start, end) in enumerate(pairwise(route.points)):
            gap = route.gaps.get(index)
            for here in self._places(start, end) if gap or (self._roomy and zones[1:]) else ():
                yield 3.0 + 0.3 * len(zones)
                pair = gap.flanks if gap else self._corridor(here, end - start, route)
                if pair and pair not in request.closed:
                    yield 100.0
                    if not probe.can_fly(here, phase(end - start), zones, self.level):
                        return pair
        return None

    def _places(self, start: complex, end: complex) -> list[complex]:
        count = min(ceil(abs(end - start) / self._spacing), _MOST_PLACES) | 1  # odd, for the middle
        return [start + (end - start) * (k + 0.5) / count for k in range(count) if start != end]

    def _corridor(self, position: complex, direction: complex, route: Route) -> Pair | None:
        """Return the zones that are close on both sides of a place that is passed at speed."""
        if min(abs(position - route.points[0]), abs(position - route.points[-1])) < self._roomy:
            return None
        flanks = self._flanks(position, direction)
        return flanks[1] if flanks and flanks[0] < self._roomy + 2.0 * self._room.widest else None

    def _flanks(self, position: complex, direction: complex) -> tuple[float, Pair] | None:
        """Return the room between the nearest zone on each side of a course, and those zones."""
        nearest: dict[bool, tuple[float, Zone]] = {}
        for zone in self._zones:
            sight = zone.centre - position
            gap, is_left = abs(sight) - zone.radius, (sight / direction).imag > 0.0
            if is_left not in nearest or gap < nearest[is_left][0]:
                nearest[is_left] = gap, zone
        if len(nearest) < 2:
            return None
        (left_gap, left), (right_gap, right) = nearest.values()
        return left_gap + right_gap, Pair((left, right))
