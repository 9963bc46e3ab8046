"""Finds a route that can be flown: the guard has a way out all along each of its tight places."""

from cmath import phase, polar
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import pairwise
from math import ceil, inf

from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Move, Pose
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.lengths import Lengths
from rlp_nav.core.routing.route import Gap, Route, RouteRequest, keep_out_lengths, plan_route
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.free_space import FreeSpace

_SPACING = 0.12  # of the smallest radius, between the places that are tried: no throat is shorter
_MOST_PLACES = 60  # on one straight, which bounds the work
_MOST_SEARCHES = 30  # likewise
_HASTE = 1.15  # above the detour that a field of ranges causes, so that few ways are tried
_OVERLAP = 1.01  # so that a closure leaves no crack

Closure = tuple[complex, float]
"""A disc across a place that is too tight."""


class Passages:
    """Routes among the zones and walls of a `space` as it is now, whatever later becomes of it.

    Attributes:
        closures: the places at which the vehicle has got stuck.
        is_flyable: false if the last route has a corridor that can be flown only slowly, if at all.
    """

    def __init__(self, space: FreeSpace, closures: Sequence[Closure] = ()) -> None:
        self.closures, self.is_flyable = list(closures), True
        self._space, self._dynamics = copy(space), space.dynamics
        # With this much room beside it, a second zone makes no difference to an escape.
        self._roomy = 2.0 * (space.feasibility.hold_radius + space.feasibility.turning_distance)
        self._too_tight: dict[int, list[Closure]] = {1: [], 2: []}  # at each level
        self._has_corridor = False

    @property
    def closed(self) -> list[Closure]:
        """The places that no keep-out route goes through."""
        return self.closures + self._too_tight[1]

    def needs_warning(self, route: Route) -> bool:
        """Whether the last route has a gap, or a corridor that may be too tight at level 1."""
        return bool(route.gaps) or self._has_corridor

    def hasty_route(self, start: Pose, goal: complex) -> Work[Route | None]:
        return plan_route(start.position, goal, replace(self._request(1, {}), haste=_HASTE))

    def route(
        self, start: Pose, goal: complex, level: int, sides: dict[Zone, float]
    ) -> Work[Route | None]:
        """Return the shortest route that is nowhere too tight. At level 1 it crosses no gap."""
        last, self.is_flyable = None, True
        for _ in range(_MOST_SEARCHES):
            request = replace(self._request(level, sides), facing=start.heading)
            if (route := (yield from plan_route(start.position, goal, request))) is None:
                break
            if (closure := (yield from self._first_tight(route, level))) is None:
                return route
            last = route
            self._too_tight[level].append(closure)
        # The guard may let the vehicle through a corridor slowly, where it would not at speed.
        had_closures, self._too_tight[level], self.is_flyable = self._too_tight[level], [], False
        return (
            (yield from self.route(start, goal, level, sides))
            if had_closures and not last
            else last
        )

    def lengths(self, start: complex, way_round: Route, sides: dict[Zone, float]) -> Work[Lengths]:
        """Return the keep-out lengths to the end of a route, from about where the vehicle is."""
        request = self._request(1, sides)
        lengths = yield from keep_out_lengths(start, way_round.points[-1], request)
        yield from lengths.complete(way_round.left[0] + 4.0 * self._roomy)
        return lengths

    def close(self, way: list[complex]) -> None:
        """Close the tightest place on the first stretch of a way."""
        walls, zones = self._space.feasibility.walls, self._space.radii
        reach = 2.0 * (
            self._roomy + self._space.widest + (self._space.clearances[1] if walls else 0)
        )
        least, closure = inf, None
        for here, direction in self._places(way):
            if abs(here - way[0]) < 2.0 * reach + min(zones.values(), default=0.0):
                gaps = [gap for gap, _ in self._flanks(here, direction)]
                gaps = sorted([*gaps, *([walls.nearest(here)[0]] if walls else []), reach])
                if (width := sum(gaps[:2])) < least and gaps[0] < reach:
                    least, closure = width, (here, _OVERLAP * gaps[1 if gaps[1] < reach else 0])
        self.closures += [closure] if closure and closure[1] > 0.0 else []

    def _request(self, level: int, sides: dict[Zone, float]) -> RouteRequest:
        space, dynamics = self._space, self._dynamics
        request = RouteRequest(space.radii, space.tuning.turn_direction, sides, walls=space.walls)
        request.avoided = self.closures + self._too_tight[level]
        request.tightest_turn, request.turn_radius = (
            space.feasibility.turning_distance,
            dynamics.turn_radius,
        )
        if space.raster is not None:
            request.raster, request.clearances = space.raster, space.clearances
        if level > 1:
            request.can_cross = self._can_cross
            request.lead_in = 0.0 if dynamics.can_stop else dynamics.turn_radius
        return request

    def _can_cross(self, gap: Gap) -> Work[bool]:
        distance, heading = polar(gap.ends[1] - gap.ends[0])
        space, middle = self._space, 0.5 * (gap.ends[0] + gap.ends[1])
        reach = distance + 2.0 * self._roomy
        near = [zone for zone, r in space.radii.items() if abs(middle - zone.centre) < r + reach]
        for zone in filter(space.boldness_at, near):
            yield from space.find_core(zone)
        yield 100.0 + 0.3 * len(space.radii)
        threats = space.feasibility.quiet(Pose(gap.ends[0], heading, Move(0.0)), near, 2)
        if Cones(threats, space).blocker(heading, distance) is not None:
            return False
        for here, _ in self._places(list(gap.ends)):
            yield 200.0
            if not space.feasibility.can_fly(here, heading, near, 2):
                return False
        return True

    def _first_tight(self, route: Route, level: int) -> Work[Closure | None]:
        """Return a closure for the first corridor between zones that is too tight at speed."""
        space, points, self._has_corridor = self._space, route.points, False
        for index in range(len(points) - 1) if self._roomy and len(space.radii) > 1 else ():
            for here, direction in () if index in route.gaps else self._places(points[index:][:2]):
                yield 3.0 + 0.5 * len(space.radii)
                flanks = self._flanks(here, direction)
                is_at_an_end = min(abs(here - points[0]), abs(here - points[-1])) < self._roomy
                width = sum(gap for gap, _ in flanks) if flanks[1:] else inf
                if width < self._roomy + 2.0 * space.widest and not is_at_an_end:
                    yield 300.0 + len(space.radii)
                    closure = self._throat(flanks[0][1], flanks[1][1], level)
                    self._has_corridor |= level > 1
                    where = here, phase(direction), list(space.radii)
                    if closure and not space.feasibility.can_fly(*where, level, space.doubt):
                        return closure
        return None

    def _throat(self, first: Zone, second: Zone, level: int) -> Closure | None:
        near, far, axis = (
            self._space.radii[first],
            self._space.radii[second],
            second.centre - first.centre,
        )
        if (width := abs(axis) - near - far) < 0.0:
            return None
        radius = 0.5 * width + (_OVERLAP - 1.0) * min(near, far)
        closure = first.centre + axis * (near + 0.5 * width) / abs(axis), radius
        return (
            None
            if any(abs(closure[0] - at) < radius for at, _ in self._too_tight[level])
            else closure
        )

    def _places(self, way: list[complex]) -> list[tuple[complex, complex]]:
        """Return points along a way, each with the direction there."""
        spacing, places = _SPACING * min(self._space.radii.values(), default=1.0), []
        for start, end in pairwise(way):
            count = (
                min(ceil(abs(run := end - start) / spacing), _MOST_PLACES) | 1
            )  # odd: the middle
            places += [(start + run * (k + 0.5) / count, run) for k in range(count) if run]
        return places

    def _flanks(self, position: complex, direction: complex) -> list[tuple[float, Zone]]:
        """Return the nearest zone on each side of a course, with its distance."""
        nearest: dict[bool, tuple[float, Zone]] = {}
        for zone in self._space.radii:
            sight = zone.centre - position
            gap, is_left = abs(sight) - zone.radius, (sight / direction).imag > 0.0
            if is_left not in nearest or gap < nearest[is_left][0]:
                nearest[is_left] = gap, zone
        return list(nearest.values())
