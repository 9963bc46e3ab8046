"""The threats: every reach at one instant, nearest zone first."""

from dataclasses import dataclass
from math import inf
from operator import itemgetter

from rlp_nav.core.knowledge.walls import Walls
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Pose

_GAP = itemgetter(0)


@dataclass(slots=True)
class Reach:
    """A disc of radius min(radius + speed * t, cap) about `centre`, for `lifetime` seconds."""

    centre: complex
    radius: float
    speed: float
    cap: float
    lifetime: float


Threat = tuple[Reach, ...]
"""Discs that all hold the same pursuer, so that clearing any one of them is enough."""


class Threats:
    """What threatens a vehicle at `pose` at `time`.

    Attributes:
        nearest_first: (distance from the vehicle to the zone's edge, zone), in rising order.
        unreported: how long ago a launch could have been without its report being here yet [s].
        blind: the start and end of the last spell in which launches went unseen.
        revision: stands still for as long as news only shrinks the reaches.
        skew: how much older a track may be than its stamp says [s].
        wall_gap, off_wall: the distance to the nearest wall, negative inside it, and the way off.
    """

    def __init__(
        self,
        time: float,
        pose: Pose,
        zones: list[Zone],
        level: int,
        unreported: float,
        blind: tuple[float, float] = (-inf, -inf),
        revision: int = 0,
        skew: float = 0.0,
        walls: Walls | None = None,
    ) -> None:
        self.time = time
        self.pose = pose
        self.level = level
        self.unreported = unreported
        self.blind = blind
        self.revision = revision
        self.skew = skew
        self.walls = walls
        self.wall_gap, self.off_wall = walls.nearest(pose.position) if walls else (inf, 0j)
        here = pose.position
        self.nearest_first = [(abs(here - zone.centre) - zone.radius, zone) for zone in zones]
        self.nearest_first.sort(key=_GAP)
        self._threats: dict[Zone, list[Threat]] = {}

    @property
    def depth(self) -> float:
        """How far the vehicle is inside a zone [m]; negative outside them all."""
        return -self.nearest_first[0][0] if self.nearest_first else -inf

    def undoubted(self) -> 'Threats | None':
        """Return these less all that rests on contradictory reports, or None if nothing does."""
        zones = [zone.undoubted() for _, zone in self.nearest_first]
        if zones == [zone for _, zone in self.nearest_first]:
            return None
        plain = [zone for zone in zones if zone is not None]
        news = self.level, self.unreported, self.blind, self.revision, self.skew
        return Threats(self.time, self.pose, plain, *news, self.walls)

    def of(self, zone: Zone) -> list[Threat]:
        threats = self._threats.get(zone)
        if threats is None:
            threats = self._threats[zone] = self._find_threats(zone)
        return threats

    def _find_threats(self, zone: Zone) -> list[Threat]:
        now, speed, touch = self.time, zone.speed, zone.capture_radius
        suspects = zone.suspects if now <= zone.suspected_until else ()
        if self.level == 1 or now < zone.unwatched_until:
            known = [(zone.centre, zone.position_error, -inf)]
            known += [(fix.point, 0.0, fix.time) for fix in suspects]
            return [
                (_reach(zone, point, error, now - since, inf),) for point, error, since in known
            ]

        threats: list[Threat] = []
        origins = [(zone.centre, zone.position_error)]
        for fix in suspects:
            origins.append((fix.point, 0.0))
        if zone.armed:
            blind_from, blind_until = self.blind
            for point, error in origins:
                threats.append((_reach(zone, point, error, self.unreported, inf),))
                if (left := blind_until + zone.flight_time - now) >= 0.0:
                    threats.append((_reach(zone, point, error, now - blind_from, left),))

        for pursuer in zone.flying:
            if (left := pursuer.latest - now + zone.flight_time) < 0.0:
                continue
            tracked: Threat = ()
            disc = pursuer.track.disc
            if disc is not None and pursuer.trusted and (self.level == 3 or pursuer.launch is None):
                radius = touch + disc.error + speed * max(0.0, now - disc.time + self.skew)
                tracked = (Reach(disc.point, radius, speed, radius + speed * left, left),)
            age = now - pursuer.earliest + pursuer.lead / speed
            for point, error in origins:
                if point == zone.centre or point in pursuer.launch_points:
                    threats.append((*tracked, _reach(zone, point, error, age, left)))
        return threats


def _reach(zone: Zone, point: complex, error: float, age: float, lifetime: float) -> Reach:
    """Return the reach of a pursuer that left from within `error` of `point`, `age` ago."""
    touch = zone.capture_radius + error
    radius, cap = touch + zone.speed * age, touch + zone.range
    return Reach(point, radius if radius < cap else cap, zone.speed, cap, lifetime)
