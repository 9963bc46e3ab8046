"""The free space: the zones and walls, each grown by the stand-off that the guard needs."""

from math import hypot, sqrt
from typing import TYPE_CHECKING

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import Tuning
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.steering.feasibility import Feasibility

if TYPE_CHECKING:
    from rlp_nav.core.knowledge.polygons import Polygons
    from rlp_nav.core.routing.raster import Raster
    from rlp_nav.core.routing.wall_map import WallMap

_TRACKING = 0.05  # of the turning distance: how far off its line a vehicle may be steered
_NOISES = 4.0  # the guard allows for two of these, and the estimate wanders by the rest
_HEADROOM = 1.3  # over the drift in a pose's age, so that routes change seldom


class FreeSpace:
    """The zones as steering draws them.

    Attributes:
        radii: the circle round each zone that routes keep outside.
        widest: the most by which one of those exceeds its zone's [m].
        walls: the polygons, and how far to keep from them.
        raster: the map, if there is one.
        timid: the zones at which boldness has got the vehicle stuck.
        spent: the zones that have launched all that they are said to hold.
        doubt: what the noise and the age of the poses add to every distance [m].
        lookahead: the time in which the vehicle takes up a new heading [s].
        turn_delay: for how long it flies on before a turn takes hold [s].
        near: how far it wanders while it waits [m].
        speed: what it makes good against the wind [m/s].
    """

    def __init__(self, dynamics: Dynamics, tuning: Tuning) -> None:
        self.feasibility = Feasibility(dynamics, tuning)
        self.dynamics, self.tuning, self.boldness = dynamics, tuning, tuning.boldness
        self.speed = dynamics.speed - dynamics.drift
        self.lookahead = dynamics.period + dynamics.response_time + 0.5 / dynamics.max_turn_rate
        self.lookahead += (
            0.1 * dynamics.speed_ramp if dynamics.holonomic else 0.5 * dynamics.turn_ramp
        )
        self._slack = dynamics.drift * (dynamics.period + self.lookahead)
        self._slack += _TRACKING * (dynamics.turn_radius + dynamics.lag_distance)
        self._half_chord = dynamics.speed * (self.lookahead - 0.5 * dynamics.period)
        self.turn_delay = dynamics.response_time + 0.5 * dynamics.turn_ramp
        self.near = 2.0 * self.feasibility.hold_radius + dynamics.turn_radius + dynamics.stride
        self.doubt = self._noise = self._staleness = 0.0
        self.walls: WallMap | None = None
        self.raster: Raster | None = None
        self._least_clearance = tuning.margin + dynamics.hold_radii(0.0, 0.0)[0]
        self.timid: set[Zone] = set()
        self.spent: frozenset[Zone] = frozenset()
        self._zones: list[Zone] | None = None
        self.set_zones([])

    @property
    def clearances(self) -> tuple[float, float]:
        """How far from a wall the vehicle must keep, at a crawl and at full speed [m]."""
        least = self._least_clearance
        return least, max(least, self._circle(self.feasibility.wall_standoff()))

    def allow_for(self, noise: float, staleness: float) -> None:
        """Stand further off, for poses that have this much noise and may have drifted so far."""
        is_covered = 0.25 * self._staleness <= staleness <= self._staleness
        if noise == self._noise and is_covered:
            return
        self._noise, self._staleness = (
            noise,
            self._staleness if is_covered else _HEADROOM * staleness,
        )
        # The guard adds the drift in a pose's age to the tube, and again to the hold.
        self.doubt = _NOISES * noise + 2.0 * self._staleness
        zones, self._zones = self._zones or [], None
        self.set_zones(zones)
        self.set_walls(self.walls.polygons if self.walls else None)

    def set_walls(self, polygons: 'Polygons | None') -> None:
        self.walls = None
        if polygons is not None:
            from rlp_nav.core.routing.wall_map import WallMap  # shapely is slow to load

            self.walls = WallMap(polygons, self.clearances[1])

    def set_zones(self, zones: list[Zone]) -> None:
        if zones is self._zones:
            return
        self._zones, standoff = zones, 0.0
        if zones:
            largest = max(zones, key=lambda zone: zone.radius)
            standoff = self.feasibility.closest_pass(largest, 1) - largest.radius
        self.radii = {zone: self._circle(zone.radius + standoff) for zone in zones}
        self.widest = max((self.radii[zone] - zone.radius for zone in zones), default=0.0)
        self._spurs: dict[Zone, list[complex]] = {}

    def give_up_boldness(self, zones: set[Zone]) -> None:
        self.timid, self._spurs = self.timid | zones, {}

    def knows_core(self, zone: Zone) -> bool:
        return zone in self._spurs

    def find_core(self, zone: Zone) -> Work[None]:
        """Find how deep a zone and its neighbours may be cut, which is too slow for one tick."""
        for other in [zone, *self._overlapping(zone)] if zone in self.radii else ():
            yield from self.feasibility.find_pass(other, 2)
        if zone in self.radii:
            self.spurs(zone)

    def boldness_at(self, zone: Zone) -> float:
        """A site that seems spent is cut as deeply as an escape allows."""
        return 1.0 if zone in self.spent else self.boldness

    def depth(self, zone: Zone) -> float:
        """Return how far inside its circle boldness lets the vehicle go [m]."""
        if not (boldness := self.boldness_at(zone)) or zone in self.timid:
            return 0.0
        deepest = self.radii[zone] - self._circle(self.feasibility.closest_pass(zone, 2))
        return boldness * max(0.0, deepest)

    def spurs(self, zone: Zone) -> list[complex]:
        """Return how far the zone's core reaches toward each neighbour that it overlaps.

        Between two zones the way out is through a notch, which may be further than their edges.
        """
        if (tips := self._spurs.get(zone)) is None:
            tips = self._spurs[zone] = []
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
        return hypot(distance * (1.0 + 1e-6) + self._slack + self.doubt, self._half_chord)
