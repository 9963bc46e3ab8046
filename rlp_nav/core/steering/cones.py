"""Which straight courses are clear: the cutting angle of every reach, as a cone of headings."""

from cmath import phase, rect
from collections.abc import Container, Mapping
from dataclasses import dataclass
from math import inf, remainder, tau
from typing import Any

from rlp_nav.core.knowledge.threats import Reach, Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.steering.cutting_angle import Cone, cone
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.wind import ground_speed, known_wind

_GRAZING = 0.98  # of a clearance: a run that keeps this much only touches it
_WIND_PASSES = 2

Shut = tuple[Any, Any]
"""The centres and the radii of the throats that a route does not take, as arrays."""


@dataclass(slots=True)
class Blocker:
    """A threat in the way: a heading is blocked while it is inside every one of `cones`."""

    zone: Zone
    cones: list[Cone]

    def swerve(self, heading: float, sign: float) -> float:
        """Return the least turn from `heading`, to the left if `sign` is 1, that clears it."""
        least = inf
        for bearing, half in self.cones:
            turn = half - sign * remainder(heading - bearing, tau)
            least = turn if turn < least else least
        return least


class Cones:
    """The blocked headings at one instant. No cut goes deeper than `depths` allows.

    Attributes:
        unknown_core: a zone that would be cut more deeply if its core were known.
    """

    __slots__ = (
        '_cones',
        '_depths',
        '_is_bold',
        '_shut',
        '_space',
        '_wind',
        'threats',
        'unknown_core',
    )

    def __init__(
        self,
        threats: Threats,
        space: FreeSpace,
        is_bold: bool = True,
        shut: Shut | None = None,
        depths: Mapping[Zone, float] | None = None,
    ) -> None:
        self.threats, self._shut, self._depths = threats, shut, depths or {}
        self._is_bold = is_bold and bool(space.tuning.boldness or space.ground.spent)
        self._space, self._wind = space, known_wind(threats.pose, space.dynamics)
        self.unknown_core: Zone | None = None
        self._cones: dict[Zone, list[list[Cone]]] = {}

    @property
    def inside(self) -> bool:
        return self.threats.depth > -self._space.widest

    def blocker(self, heading: float, distance: float, but: Container[Zone] = ()) -> Blocker | None:
        """Return the nearest threat to a straight run that ends outside every zone, `but` some."""
        here, space, back = self.threats.pose.position, self._space, rect(1.0, -heading)
        for gap, zone in self.threats.nearest_first:
            if gap > distance + space.widest:
                break
            radius, sight = space.radii.get(zone, 0.0), (zone.centre - here) * back
            if sight.real > distance or not -radius < sight.imag < radius or zone in but:
                continue
            if sight.real < 0.0 and gap + zone.radius > radius:
                continue
            for cones in self.of(zone):
                for bearing, half in cones:
                    if abs(remainder(heading - bearing, tau)) >= half:
                        break
                else:
                    return Blocker(zone, cones)
        return None

    def is_barred(self, heading: float, distance: float) -> bool:
        """Whether a run goes through a shut throat, or too near a wall and nearer than its ends."""
        walls, here = self.threats.walls, self.threats.pose.position
        if self._shut is not None:
            sights, sizes = (self._shut[0] - here) * rect(1.0, -heading), self._shut[1]
            is_abeam = (sights.real > 0.0) & (sights.real < distance)
            if (is_abeam & (abs(sights.imag) < _GRAZING * sizes)).any():
                return True
        if walls is None or self.threats.wall_gap > distance + (ample := self._space.clearances[1]):
            return False
        run = here, here + rect(distance, heading)
        if (gap := walls.distance(run, ample)) >= ample:
            return False
        return gap <= _GRAZING * min(walls.distance(run[:1], ample), walls.distance(run[1:], ample))

    def of(self, zone: Zone) -> list[list[Cone]]:
        """Return the cones of each of the zone's threats."""
        found = self._cones.get(zone)
        if found is None:
            pad = self._space.radii[zone] - zone.radius
            found = self._cones[zone] = []
            for threat in self.threats.of(zone):
                cones = [self._cone(reach, pad) for reach in threat]
                if self._is_bold and self._gives_warning(threat[0]) and self._has_core(zone):
                    cones.append(self._core(zone))
                found.append(cones)
            if zone in self._depths:
                found.append(
                    [self._disc(zone.centre, self._space.radii[zone] - self._depths[zone])]
                )
        return found

    def _cone(self, reach: Reach, pad: float) -> Cone:
        """In a known wind, each edge is that for the speed which is made good along it."""
        here, space, wind = self.threats.pose.position, self._space, self._wind
        bearing, half = cone(reach, here, pad, space.speed, space.lookahead)
        if wind is None or not half:
            return bearing, half
        airspeed, edges = space.dynamics.speed - space.gust, [half, -half]
        for _ in range(_WIND_PASSES):
            for index, side in enumerate((1.0, -1.0)):
                speed = max(space.speed, ground_speed(bearing + edges[index], airspeed, wind))
                edges[index] = side * cone(reach, here, pad, speed, space.lookahead)[1]
        return bearing + 0.5 * (edges[0] + edges[1]), 0.5 * (edges[0] - edges[1])

    def _has_core(self, zone: Zone) -> bool:
        space = self._space
        if space.boldness_at(zone) and not space.knows_core(zone):
            self.unknown_core = self.unknown_core or zone
            return False
        return bool(space.depth(zone))

    def _gives_warning(self, reach: Reach) -> bool:
        """Whether it is a launch that is yet to come, and that will be reported in time."""
        facts = self.threats.facts
        is_heard = facts.level > 1 and facts.unreported <= self._space.feasibility.most_unreported
        return is_heard and reach.is_pending and reach.radius < reach.cap

    def _disc(self, centre: complex, radius: float) -> Cone:
        disc, space = Reach(centre, radius, 1.0, radius, inf), self._space
        return cone(disc, self.threats.pose.position, 0.0, space.speed, space.lookahead)

    def _core(self, zone: Zone) -> Cone:
        """Return the cone of the part of a zone that is too deep to get out of."""
        here, space = self.threats.pose.position, self._space
        centre, radius = space.core(zone, self._wind)
        bearing, half = self._disc(centre, radius)
        right, left = -half, half
        for tip in space.core_tips(zone):
            off = remainder(phase(tip + centre - zone.centre - here) - bearing, tau)
            right, left = min(right, off - 1e-6), max(left, off + 1e-6)
        return bearing + 0.5 * (left + right), 0.5 * (left - right)
