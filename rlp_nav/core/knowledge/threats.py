"""The threats: every reach at one instant, as a function of the facts and the time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from operator import itemgetter

from rlp_nav.core.knowledge import timing
from rlp_nav.core.knowledge.track import Track
from rlp_nav.core.knowledge.walls import Barrier, Walls
from rlp_nav.core.knowledge.zone import Launch, Zone
from rlp_nav.core.motion import Pose

_GAP = itemgetter(0)


@dataclass(slots=True)
class Reach:
    """A disc of radius min(radius + speed * t, cap) about `centre`, for `lifetime` seconds.

    Attributes:
        is_pending: whether it holds launches that are yet to be made.
    """

    centre: complex
    radius: float
    speed: float
    cap: float
    lifetime: float
    is_pending: bool = False


Threat = tuple[Reach, ...]
"""Discs that all hold the same pursuer, so that clearing any one of them is enough."""


@dataclass(slots=True)
class Facts:
    """All that was known of the pursuers at `time`. Nothing in it is ever changed.

    Attributes:
        zones: those that may have something in the air, and the last time that each may launch.
        unreported: a launch in this long before `time` may be yet to be heard of [s].
        gaps: the earlier spans in which one may never be.
        launches: those that each zone may have made.
        track_lead: the most by which a track's stamp is later than the truth [s].
        earlier_tracks: by id. A new fix may give a disc that is not inside the last one.
    """

    time: float
    zones: Mapping[Zone, float]
    level: int
    unreported: float
    gaps: Sequence[timing.Span] = ()
    launches: Mapping[Zone, Sequence[Launch]] = field(default_factory=dict)
    tracks: Mapping[Launch, Track] = field(default_factory=dict)
    track_lead: float = 0.0
    earlier_tracks: Mapping[str, Track] = field(default_factory=dict)

    def threats_of(self, zone: Zone, now: float) -> list[Threat]:
        """Return the reaches of all that a zone has launched or may launch, at `now` or later."""
        in_force, threats = (zone.since, self.zones[zone]), list[Threat]()
        unheard = [(self.time - self.unreported, inf), *self.gaps]
        if zone.watched_from > -inf:
            unheard.append((-inf, zone.watched_from))
        for span in [(-inf, inf)] if self.level == 1 else unheard:
            if times := timing.in_the_air(span, in_force, zone.flight_time, now):
                threats.append((_reach(zone, *times, span[1] == inf and in_force[1] > now),))
        for launch in self.launches.get(zone, ()) if self.level > 1 else ():
            span = launch.earliest, launch.latest
            if times := timing.in_the_air(span, in_force, zone.flight_time, now):
                (age, left), track = times, self.tracks.get(launch)
                if track is None:
                    threats.append((_reach(zone, age, left),))
                else:
                    tracked = self.tracked(zone, launch, track, now, left)
                    if track.is_trusted and (earlier := self.earlier_tracks.get(track.pursuer_id)):
                        tracked += self.tracked(zone, launch, earlier, now, left)
                    threats.append((*tracked, _reach(zone, age + track.lead / zone.speed, left)))
        return threats

    def tracked(self, zone: Zone, launch: Launch, track: Track, now: float, left: float) -> Threat:
        """Return the reach that a track proves, or none."""
        if (self.level < 3 and launch.is_reported) or (disc := track.disc(zone.speed)) is None:
            return ()
        flown = zone.speed * (disc.time - launch.earliest + timing.CLOCK_ROUNDING)
        if zone.past_error(disc.point) > disc.error + flown:
            return ()  # it cannot have been there, so the track tells nothing
        age = timing.track_age(disc.time, now, self.track_lead)
        radius = zone.capture_radius + disc.error + zone.speed * age
        return (Reach(disc.point, radius, zone.speed, radius + zone.speed * left, left),)


class Threats:
    """What threatens a vehicle at `pose` at `time`.

    Attributes:
        nearest_first: (distance from the vehicle to the zone's edge, zone), in rising order.
        depth: how far the vehicle is inside a zone [m]; negative outside them all.
        wall_gap, off_wall: the distance to the nearest wall, negative inside it, and the way off.
        barrier_gaps: that distance for each barrier.
    """

    def __init__(self, time: float, pose: Pose, facts: Facts, walls: Walls | None = None) -> None:
        self.time, self.pose, self.facts, self.walls = time, pose, facts, walls
        here = pose.position
        self.wall_gap, self.off_wall = inf, 0j
        self.barrier_gaps: dict[Barrier, float] = {}
        for barrier in walls.barriers if walls else ():
            gap, way = barrier.nearest(here)
            self.barrier_gaps[barrier] = gap
            if gap < self.wall_gap:
                self.wall_gap, self.off_wall = gap, way
        self.nearest_first = [(abs(here - zone.centre) - zone.radius, zone) for zone in facts.zones]
        self.nearest_first.sort(key=_GAP)
        self.depth = -self.nearest_first[0][0] if self.nearest_first else -inf
        self._threats: dict[Zone, list[Threat]] = {}

    def of(self, zone: Zone) -> list[Threat]:
        threats = self._threats.get(zone)
        if threats is None:
            threats = self._threats[zone] = self.facts.threats_of(zone, self.time)
        return threats


def _reach(zone: Zone, age: float, lifetime: float, is_pending: bool = False) -> Reach:
    """Return the reach of a pursuer that left a zone at most `age` ago."""
    radius, cap = zone.capture_radius + zone.position_error + zone.speed * age, zone.radius
    return Reach(zone.centre, min(radius, cap), zone.speed, cap, lifetime, is_pending)
