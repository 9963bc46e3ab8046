"""Which straight courses are clear: the cutting angle of every reach, as a cone of headings."""

from dataclasses import dataclass
from math import acos, atan2, cos, hypot, pi, remainder, sin, sqrt, tau

from rlp_nav.core.motion import Airframe
from rlp_nav.core.outlook import Outlook
from rlp_nav.core.reach import Reach
from rlp_nav.core.zone import Zone

Cone = tuple[float, float]
"""The bearing of a reach, and how far to either side of it headings are blocked [rad]."""


class Caution:
    """How much wider than the guard steering draws things, so that the guard seldom steps in."""

    def __init__(self, airframe: Airframe, margin: float) -> None:
        frame = airframe
        self.speed = frame.speed - frame.drift
        self.lookahead = frame.period + frame.response_time + 0.5 / frame.max_turn_rate
        self._standoff = margin + frame.lag_error + frame.drift * (frame.period + self.lookahead)
        self._standoff += frame.turn_radius * (0.05 + frame.drift / frame.speed)
        self._half_chord = 0.5 * frame.speed * self.lookahead
        self.radii: dict[Zone, float] = {}
        self.widest = 0.0  # the most by which one of `radii` exceeds its zone's

    def survey(self, zones: list[Zone]) -> None:
        """Draw round each zone the circle whose chords, one lookahead long, keep the standoff."""
        self.radii = {
            zone: hypot(zone.radius * (1.0 + 1e-6) + self._standoff, self._half_chord)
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


class Sightlines:
    """The view from one outlook."""

    __slots__ = ('_caution', '_cones', '_radii', '_widest', 'outlook')

    def __init__(self, outlook: Outlook, caution: Caution) -> None:
        self.outlook = outlook
        self._caution = caution
        self._radii = caution.radii
        self._widest = caution.widest
        self._cones: dict[Zone, list[list[Cone]]] = {}

    @property
    def inside(self) -> bool:
        return self.outlook.depth > -self._widest

    def blocker(self, heading: float, distance: float) -> Blocker | None:
        """Return the nearest threat to a straight run that ends outside every zone."""
        pose = self.outlook.pose
        ux, uy = cos(heading), sin(heading)
        for gap, zone in self.outlook.nearest_first:
            if gap > distance + self._widest:
                break
            radius = self._radii.get(zone, 0.0)
            dx, dy = zone.x - pose.x, zone.y - pose.y
            along = dx * ux + dy * uy
            if along > distance or not -radius < dx * uy - dy * ux < radius:
                continue
            if along < 0.0 and gap + zone.radius > radius:
                continue
            for cones in self.cones(zone):
                for bearing, half in cones:
                    if abs(remainder(heading - bearing, tau)) >= half:
                        break
                else:
                    return Blocker(zone, cones)
        return None

    def cones(self, zone: Zone) -> list[list[Cone]]:
        """Return the cones of each of the zone's threats."""
        cones = self._cones.get(zone)
        if cones is None:
            pose, caution = self.outlook.pose, self._caution
            pad = self._radii[zone] - zone.radius
            cones = self._cones[zone] = []
            for threat in self.outlook.threats(zone):
                cones.append([_cone(reach, pose.x, pose.y, pad, caution) for reach in threat])
        return cones


def _cone(reach: Reach, x: float, y: float, pad: float, caution: Caution) -> Cone:
    """Blocked are the headings with cos(angle off the centre) > (d² + L² - C²) / (2 d L).

    L is the distance flown and C the reach's radius, at the time that makes the cone widest.
    """
    dx, dy, speed = reach.x - x, reach.y - y, caution.speed
    squared = dx * dx + dy * dy
    radius, cap, lifetime = reach.radius + pad, reach.cap + pad, reach.lifetime
    if lifetime <= 0.0:
        return 0.0, 0.0
    if squared == 0.0:
        return 0.0, pi
    full_at = (cap - radius) / reach.speed
    soonest = caution.lookahead if caution.lookahead < lifetime else lifetime

    # Once the reach is full, the widest cone is the tangent's.
    time = sqrt(squared - cap * cap) / speed if squared > cap * cap else 0.0
    time = time if time > full_at else full_at
    time = soonest if time < soonest else lifetime if time > lifetime else time
    size = cap if time >= full_at else radius + reach.speed * time
    cosine = (squared + (speed * time) ** 2 - size * size) / time
    if speed > reach.speed and full_at > soonest:
        # A faster vehicle has its closest call while the reach still grows.
        time = sqrt(max(0.0, squared - radius * radius) / (speed**2 - reach.speed**2))
        time = min(max(time, soonest), full_at, lifetime)
        size = radius + reach.speed * time
        cosine = min(cosine, (squared + (speed * time) ** 2 - size * size) / time)
    cosine /= 2.0 * speed * sqrt(squared)
    return atan2(dy, dx), 0.0 if cosine >= 1.0 else pi if cosine <= -1.0 else acos(cosine)
