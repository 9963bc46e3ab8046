"""Which straight courses are clear: the cutting angle of every reach, as a cone of headings."""

from dataclasses import dataclass
from math import cos, hypot, remainder, sin, tau

from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Dynamics
from rlp_nav.core.steering.cutting_angle import Cone, cone


class Standoff:
    """How much wider than the guard steering draws things, so that the guard seldom steps in."""

    def __init__(self, dynamics: Dynamics, margin: float) -> None:
        self.speed = dynamics.speed - dynamics.drift
        self.lookahead = dynamics.period + dynamics.response_time + 0.5 / dynamics.max_turn_rate
        self._distance = (
            margin + dynamics.lag_error + dynamics.drift * (dynamics.period + self.lookahead)
        )
        self._distance += dynamics.turn_radius * (0.05 + dynamics.drift / dynamics.speed)
        self._half_chord = 0.5 * dynamics.speed * self.lookahead
        self.radii: dict[Zone, float] = {}
        self.widest = 0.0  # the most by which one of `radii` exceeds its zone's

    def set_zones(self, zones: list[Zone]) -> None:
        """Draw round each zone the circle whose chords, one lookahead long, keep the standoff."""
        self.radii = {
            zone: hypot(zone.radius * (1.0 + 1e-6) + self._distance, self._half_chord)
            for zone in zones
        }
        self.widest = max((self.radii[zone] - zone.radius for zone in zones), default=0.0)


@dataclass(slots=True)
class Blocker:
    """A threat in the way: a heading is blocked while it is inside every one of `cones`."""

    zone: Zone
    cones: list[Cone]

    def swerve(self, heading: float, sign: float) -> float:
        """Return the least turn from `heading`, to the left if `sign` is 1, that clears it."""
        return min(
            [half - sign * remainder(heading - bearing, tau) for bearing, half in self.cones]
        )


class Cones:
    """The blocked headings at one instant."""

    __slots__ = ('_cones', '_radii', '_standoff', '_widest', 'threats')

    def __init__(self, threats: Threats, standoff: Standoff) -> None:
        self.threats = threats
        self._standoff = standoff
        self._radii = standoff.radii
        self._widest = standoff.widest
        self._cones: dict[Zone, list[list[Cone]]] = {}

    @property
    def inside(self) -> bool:
        return self.threats.depth > -self._widest

    def blocker(self, heading: float, distance: float) -> Blocker | None:
        """Return the nearest threat to a straight run that ends outside every zone."""
        pose = self.threats.pose
        ux, uy = cos(heading), sin(heading)
        for gap, zone in self.threats.nearest_first:
            if gap > distance + self._widest:
                break
            radius = self._radii.get(zone, 0.0)
            dx, dy = zone.x - pose.x, zone.y - pose.y
            along = dx * ux + dy * uy
            if along > distance or not -radius < dx * uy - dy * ux < radius:
                continue
            if along < 0.0 and gap + zone.radius > radius:
                continue
            for cones in self.of(zone):
                for bearing, half in cones:
                    if abs(remainder(heading - bearing, tau)) >= half:
                        break
                else:
                    return Blocker(zone, cones)
        return None

    def of(self, zone: Zone) -> list[list[Cone]]:
        """Return the cones of each of the zone's threats."""
        cones = self._cones.get(zone)
        if cones is None:
            pose, standoff = self.threats.pose, self._standoff
            pad = self._radii[zone] - zone.radius
            speed, soonest = standoff.speed, standoff.lookahead
            cones = self._cones[zone] = []
            for threat in self.threats.of(zone):
                cones.append([cone(reach, pose.x, pose.y, pad, speed, soonest) for reach in threat])
        return cones
