"""The threats: every reach at one instant, nearest zone first."""

from dataclasses import dataclass
from math import inf
from operator import itemgetter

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
    ) -> None:
        self.time = time
        self.pose = pose
        self.level = level
        self.unreported = unreported
        self.blind = blind
        self.revision = revision
        here = pose.position
        self.nearest_first = [(abs(here - zone.centre) - zone.radius, zone) for zone in zones]
        self.nearest_first.sort(key=_GAP)
        self._threats: dict[Zone, list[Threat]] = {}

    @property
    def depth(self) -> float:
        """How far the vehicle is inside a zone [m]; negative outside them all."""
        return -self.nearest_first[0][0] if self.nearest_first else -inf

    def of(self, zone: Zone) -> list[Threat]:
        threats = self._threats.get(zone)
        if threats is None:
            threats = self._threats[zone] = self._find_threats(zone)
        return threats

    def _find_threats(self, zone: Zone) -> list[Threat]:
        now, site, speed, cap = self.time, zone.centre, zone.speed, zone.radius
        touch = zone.capture_radius
        if self.level == 1 or now < zone.unwatched_until:
            return [(Reach(site, cap, speed, cap, inf),)]

        threats: list[Threat] = []
        if zone.armed:
            threats.append((Reach(site, touch + speed * self.unreported, speed, cap, inf),))
            blind_from, blind_until = self.blind
            if (left := blind_until + zone.flight_time - now) >= 0.0:
                threats.append((Reach(site, touch + speed * (now - blind_from), speed, cap, left),))

        for pursuer in zone.flying:
            if (left := pursuer.latest - now + zone.flight_time) < 0.0:
                continue
            launched = Reach(site, touch + speed * (now - pursuer.earliest), speed, cap, left)
            fix = pursuer.fix
            if fix is not None and pursuer.trusted and (self.level == 3 or pursuer.launch is None):
                radius = touch + fix.error + speed * (now - fix.time)
                tracked = Reach(complex(fix.x, fix.y), radius, speed, radius + speed * left, left)
                threats.append((tracked, launched))
            else:
                threats.append((launched,))
        return threats
