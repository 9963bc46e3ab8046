"""The free space: the zones and walls, each grown by the stand-off that the guard needs."""

from collections.abc import Sequence
from functools import cached_property
from math import hypot, sqrt
from typing import TYPE_CHECKING, NamedTuple

from rlp_nav.core.knowledge.walls import Walls
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.throats import Throat, narrow_throats
from rlp_nav.core.steering.feasibility import Feasibility

if TYPE_CHECKING:
    from rlp_nav.core.knowledge.polygons import Polygons
    from rlp_nav.core.routing.raster import Raster
    from rlp_nav.core.routing.wall_map import WallMap

_TRACKING = 0.05  # of the turning distance: how far off its line a vehicle may be steered
_NOISES = 4.0  # the guard allows for two of these, and the estimate wanders by the rest


class Ground(NamedTuple):
    """What there is to go round.

    Attributes:
        spent: the zones that have launched all that they are said to hold.
        noise, staleness: of the poses: their deviation, and the drift in their age [m].
        wind: the one that routes are found for [m/s].
        knows_wind: whether the guard's plans rest on a reported wind.
    """

    zones: Sequence[Zone] = ()
    spent: frozenset[Zone] = frozenset()
    polygons: 'Polygons | None' = None
    raster: 'Raster | None' = None
    noise: float = 0.0
    staleness: float = 0.0
    wind: complex = 0j
    knows_wind: bool = False


class FreeSpace:
    """The ground as steering draws it. It never changes, and keeps what it has worked out.

    Attributes:
        radii: the circle round each zone that routes keep outside.
        widest: the most by which one of those exceeds its zone's [m].
        barriers: the walls as the guard checks them.
        pose_error: what the noise and the age of the poses add to every distance [m].
        lookahead: the time in which the vehicle takes up a new heading [s].
        near: how far it wanders while it waits [m].
        speed: what it makes good against the full drift [m/s].
        gust: the part of the drift that is not known [m/s].
    """

    def __init__(self, feasibility: Feasibility, ground: Ground, barriers: Walls | None) -> None:
        self.feasibility, self.ground, self.barriers = feasibility, ground, barriers
        self.dynamics, self.tuning = dynamics, tuning = feasibility.dynamics, feasibility.tuning
        self.speed = dynamics.speed - dynamics.drift
        self.gust = dynamics.drift_in(0j if ground.knows_wind else None)[1]
        self.lookahead = dynamics.period + dynamics.response_time + 0.5 / dynamics.max_turn_rate
        self.lookahead += (
            0.1 * dynamics.speed_ramp if dynamics.holonomic else 0.5 * dynamics.turn_ramp
        )
        self._slack = dynamics.drift * (dynamics.period + self.lookahead)
        self._slack += _TRACKING * (dynamics.turn_radius + dynamics.lag_distance)
        self._half_chord = dynamics.speed * (self.lookahead - 0.5 * dynamics.period)
        self.near = 2.0 * feasibility.hold_radius + dynamics.turn_radius + dynamics.stride
        # The guard adds the drift in a pose's age to the tube, and again to the hold.
        self.pose_error = _NOISES * ground.noise + 2.0 * ground.staleness
        self._least_clearance = tuning.margin + dynamics.hold_radii(0.0, 0.0)[0]
        zones, self.radii = ground.zones, dict[Zone, float]()
        if zones:  # a flat edge takes longest to leave, and a small one the tightest turn to round
            small, large = (pick(zones, key=lambda zone: zone.radius) for pick in (min, max))
            tight, flat = (feasibility.closest_pass(z, 1) - z.radius for z in (small, large))
            for zone in zones:
                standoff = max(flat, flat + (tight - flat) * small.radius / zone.radius)
                self.radii[zone] = self._circle(zone.radius + standoff)
        self.widest = max((self.radii[zone] - zone.radius for zone in zones), default=0.0)
        self._core_tips: dict[Zone, list[complex]] = {}
        self._throats: list[Throat] | None = None

    @cached_property
    def clearances(self) -> tuple[float, float]:
        """How far from a wall the vehicle must keep, at a crawl and at full speed [m]."""
        least = self._least_clearance
        return least, max(least, self._circle(self.feasibility.wall_standoff()))

    @cached_property
    def walls(self) -> 'WallMap | None':
        """The polygons, as routes go round them."""
        if self.ground.polygons is None:
            return None
        from rlp_nav.core.routing.wall_map import WallMap  # shapely is slow to load

        return WallMap(self.ground.polygons, self.clearances[1])

    def throats(self) -> Work[list[Throat]]:
        """Return the passages between the circles in which the guard may turn the vehicle back."""

        def is_passable(width: float, radius: float) -> Work[bool]:
            standoff = max(self.widest, self.clearances[1] if self.walls else 0.0)
            return self.feasibility.is_passable(width, radius, standoff)

        if self._throats is None:
            # With room to turn away and hold, the far side makes no difference to an escape.
            ample = 2.0 * (self.feasibility.hold_radius + self.feasibility.turning_distance)
            ample *= bool(self.feasibility.hold_radius)
            walls = None if self.ground.raster else self.walls
            self._throats = yield from narrow_throats(self.radii, walls, ample, is_passable)
        return self._throats

    def knows_core(self, zone: Zone) -> bool:
        return zone in self._core_tips

    def find_core(self, zone: Zone) -> Work[None]:
        """Find how deep a zone and its neighbours may be cut, which is too slow for one tick."""
        for other in [zone, *self._overlapping(zone)] if zone in self.radii else ():
            yield from self.feasibility.find_pass(other, 2, self.ground.knows_wind)
        if zone in self.radii:
            self.core_tips(zone)

    def boldness_at(self, zone: Zone) -> float:
        """A site that seems spent is cut as deeply as an escape allows."""
        return 1.0 if zone in self.ground.spent else self.tuning.boldness

    def depth(self, zone: Zone) -> float:
        """Return how far inside its circle boldness lets the vehicle go [m]."""
        if not (boldness := self.boldness_at(zone)):
            return 0.0
        # A core is rounded on a short arc, whose chords need no room of their own.
        core = self.feasibility.closest_pass(zone, 2, self.ground.knows_wind)
        slack = self._slack
        if self.ground.knows_wind:
            slack -= (self.dynamics.drift - self.gust) * (self.dynamics.period + self.lookahead)
        return boldness * max(0.0, self.radii[zone] - core - slack - self.pose_error)

    def core(self, zone: Zone, wind: complex | None) -> tuple[complex, float]:
        """Return the disc that boldness keeps the vehicle out of, in a wind that the guard knows.

        An escape is carried downwind for as long as it is chased, so the core lies upwind.
        """
        dynamics, feasibility, radius = self.dynamics, self.feasibility, self.radii[zone]
        if not (depth := self.depth(zone)) or not (wind and self.ground.knows_wind):
            return zone.centre, radius - depth
        turning = feasibility.turning_distance + dynamics.delay * dynamics.speed
        # While it turns away it makes good its old course, whatever the wind.
        chased = zone.range / zone.speed - feasibility.unreported - turning / dynamics.speed
        gaining = abs(wind) - max(0.0, dynamics.speed - self.gust - zone.speed)
        shift = self.boldness_at(zone) * max(0.0, chased) * max(0.0, gaining)
        # A launch from close by needs no time to catch it, so the core also holds the site.
        close = zone.radius - zone.range + self.tuning.margin + zone.speed * feasibility.unreported
        radius -= depth
        beyond = 0.5 * max(0.0, shift + min(radius, close + turning) - radius)
        return zone.centre - wind * (shift - beyond) / abs(wind), radius + beyond

    def core_tips(self, zone: Zone) -> list[complex]:
        """Return how far the zone's core reaches toward each neighbour that it overlaps.

        Between two zones the way out is through a notch, which may be further than their edges.
        """
        if (tips := self._core_tips.get(zone)) is None:
            tips = self._core_tips[zone] = []
            radius = self.radii[zone] + self.feasibility.hold_radius
            for other in self._overlapping(zone):
                other_radius = self.radii[other] + self.feasibility.hold_radius
                apart = abs(axis := other.centre - zone.centre)
                along = (apart**2 + radius**2 - other_radius**2) / (2.0 * apart)
                depth = min(self.depth(zone), self.depth(other))
                along -= sqrt(max(0.0, depth**2 - (radius**2 - along**2)))
                tips.append(zone.centre + axis * max(0.0, min(along, self.radii[zone])) / apart)
        return tips

    def _overlapping(self, zone: Zone) -> list[Zone]:
        """Return the zones whose circles cross this one's, or leave no room to hold between."""
        own, holds = self.radii[zone], 2.0 * self.feasibility.hold_radius
        return [
            other
            for other, radius in self.radii.items()
            if abs(own - radius) < abs(other.centre - zone.centre) < own + radius + holds
        ]

    def _circle(self, distance: float) -> float:
        """Return the radius of the circle whose chords, as they are steered, keep `distance`."""
        return hypot(distance * (1.0 + 1e-6) + self._slack + self.pose_error, self._half_chord)
