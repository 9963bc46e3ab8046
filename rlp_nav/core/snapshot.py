"""What the evader believes and intends, to draw and report from. Positions are x + iy."""

import cmath
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil, inf, tau

from rlp_nav.core.guard.escape import EscapePlan
from rlp_nav.core.knowledge.threats import Facts, Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import Alert, Site
from rlp_nav.core.motion import Point, wrap
from rlp_nav.core.planning.sequencer import Sequencer
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.fire import is_waiting_out, launches_in_the_air
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.wind import known_wind

_EDGE_POINTS = 96
_NEAREST_ZONES = 3


@dataclass(frozen=True)
class Disc:
    centre: complex
    radius: float
    is_live: bool = True


@dataclass(slots=True)
class Sector:
    """The headings from `start` counter-clockwise to `end` [rad]."""

    start: float
    end: float
    is_safe: bool


@dataclass(frozen=True)
class Snapshot:
    """One tick, which nothing later changes. Each shape is worked out when asked for.

    Attributes:
        period: how long commands are planned to last, which a slow pace lengthens [s].
        level: the knowledge level that is configured.
        is_blind: whether the launch detector is silent.
        is_waiting_out: whether a launch that went unseen may still be in the air.
        oldest_launch: when the oldest pursuer in the air left [s]; infinite if there is none.
        time_left: to the goal, if nothing launches and at worst [s]; infinite if not known.
        distance_left: along that path [m].
        lateness: why the time that was announced cannot be kept; empty while it can.
        waypoints, next_waypoint: those of a mission, and the index of the one it is heading for.
        unreachable: why each of them that can never be reached cannot, by its index.
        skips: whether those are left out.
        wind: the one that it expects: the report, or else its own estimate [m/s].
        way_ahead: works out, in slices, the path if nothing more launches; none without a goal.
    """

    time: float
    period: float
    sites: tuple[Site, ...]
    goal: Point | None
    level: int
    level_in_effect: int
    is_blind: bool
    is_waiting_out: bool
    last_heartbeat: float
    live_pursuers: int
    oldest_launch: float
    alerts: Mapping[Alert, float]
    time_left: tuple[float, float]
    distance_left: float
    lateness: str
    waypoints: tuple[complex, ...]
    next_waypoint: int
    unreachable: Mapping[int, str]
    skips: bool
    wind: complex
    way_ahead: Callable[[], Work[list[complex]]]
    _around: Callable[[complex, float], list[Zone]]
    _facts: Facts
    _obstacles: list[Zone]
    _own_space: FreeSpace
    _speed: float
    _threats: Threats | None
    _escape: EscapePlan | None

    @classmethod
    def of(cls, sequencer: Sequencer) -> 'Snapshot':
        guard, knowledge, navigator = (
            sequencer.guard,
            sequencer.guard.knowledge,
            sequencer.pilot.navigator,
        )
        mission = sequencer.mission if sequencer.mission and not sequencer.mission.is_goal else None
        facts = knowledge.facts
        live = {launch for zone in facts.launches for launch in launches_in_the_air(zone, facts)}
        threats = guard.threats if guard.threats and guard.threats.facts is facts else None
        return cls(
            time=knowledge.now,
            period=guard.pace.period,
            sites=knowledge.sites,
            goal=(navigator.goal.real, navigator.goal.imag) if navigator else None,
            level=knowledge.tuning.level,
            level_in_effect=knowledge.level_in_effect,
            is_blind=knowledge.is_blind,
            is_waiting_out=is_waiting_out(knowledge),
            last_heartbeat=knowledge.coverage.last_beat,
            live_pursuers=len(live),
            oldest_launch=min((launch.latest for launch in live), default=inf),
            time_left=sequencer.time_left(),
            distance_left=sequencer.distance_left(),
            lateness=sequencer.promise.lateness,
            waypoints=mission.waypoints if mission else (),
            next_waypoint=mission.shown if mission else 0,
            unreachable=mission.unreachable if mission else {},
            skips=bool(mission and mission.skips),
            alerts=dict(knowledge.alerts),
            wind=sequencer.pilot.wind.expected,
            way_ahead=sequencer.way_ahead(threats),
            _around=knowledge.pursuers.site_map.around,
            _facts=facts,
            _obstacles=knowledge.obstacles,
            _own_space=sequencer.pilot.space,
            _speed=guard.dynamics.speed,
            _threats=threats,
            _escape=guard.plan,
        )

    @property
    def position(self) -> complex | None:
        """Where the vehicle is taken to be; None in a tick that commanded nothing."""
        threats = self._threats
        return None if threats is None else threats.pose.position

    @property
    def is_in_a_range(self) -> bool:
        return self._threats is not None and self._threats.depth > 0.0

    def is_in_range(self, point: complex) -> bool:
        return any(abs(point - zone.centre) < zone.radius for zone in self._obstacles)

    def revealed(self) -> list[complex]:
        """Return the places that reports have shown to launch, and that no site explains."""
        lasting = (z for z, last in self._facts.zones.items() if z.site is None and last == inf)
        return [
            zone.centre
            for zone in lasting
            if not any(near.site and near.explains(zone) for near in self._around(zone.centre, 0.0))
        ]

    def walls(self) -> list[list[complex]]:
        """Return the edges of the fence and the obstacles, each with the free side on its left."""
        return self._space.walls.polygons.rings if self._space.walls else []

    @property
    def escape_room(self) -> tuple[float, float]:
        """How far past a zone's circle an escape runs, and how near a wall it may go [m]."""
        return self._space.near, self._space.clearances[0]

    def keep_out(self, about: Disc) -> Iterator[Disc]:
        """Yield discs that cover where a route should not go now, at this level and boldness.

        A zone that may be cut comes whole as a disc that is not live, and then as its core.
        """
        space = self._space
        is_warned = self.level_in_effect > 1 and not self.is_waiting_out
        for zone, radius in space.radii.items():
            if abs(zone.centre - about.centre) > about.radius + radius:
                continue
            if not is_warned or launches_in_the_air(zone, self._facts) or not space.depth(zone):
                yield Disc(zone.centre, radius)
                continue
            yield Disc(zone.centre, radius, False)
            centre, core = space.core(zone, self._known_wind)
            lobes = [tip - zone.centre for tip in space.core_tips(zone)]
            yield Disc(centre, core)
            for lobe in lobes:
                # Half a core wide, so that a row of them leaves no gap.
                count = ceil(2.0 * max(0.0, abs(lobe) - core) / core)
                yield from (
                    Disc(centre + lobe * (1.0 - k / (count + 1)), 0.5 * core) for k in range(count)
                )

    def zones(self, most: int) -> list[Disc]:
        """Return the zones, or the nearest `most` of them. A spent one is not live."""
        zones = self._obstacles
        if self._threats is not None and len(zones) > most:
            zones = self._nearest(most)
        return [Disc(z.centre, z.radius, z not in self._space.ground.spent) for z in zones[:most]]

    def cores(self, most: int) -> Iterator[Disc]:
        """Yield, for the nearest zones, the disc that boldness keeps the vehicle out of."""
        space = self._space
        if self.level_in_effect > 1:
            for zone in self._nearest(most) if self._threats else list(space.radii)[:most]:
                if zone in space.radii and space.boldness_at(zone):
                    yield Disc(*space.core(zone, self._known_wind))

    def reaches(self, most: int) -> list[Disc]:
        """Return the disc that each launched pursuer, seen or unseen, could be in."""
        if (threats := self._threats) is None:
            return []
        reaches = [threat[0] for zone in self._nearest(2 * most) for threat in threats.of(zone)]
        launched = [reach for reach in reaches if not reach.is_pending]
        return [Disc(r.centre, min(r.radius, r.cap)) for r in launched[:most]]

    def engagement_zone(self, heading: float) -> list[complex]:
        """Return the edge of the nearest site's engagement zone; none at level 1."""
        if self._threats is None or self._facts.level == 1 or not (zones := self._nearest(1)):
            return []
        return _engagement_zone(zones[0], heading, self._speed)

    def sectors(self) -> list[Sector]:
        if self._threats is None:
            return []
        return _sectors(self._threats, self._space)

    def escape(self) -> tuple[list[complex], Disc] | None:
        """Return what is left of the escape plan's path, and the disc that it holds in."""
        if (plan := self._escape) is None:
            return None
        legs = plan.legs_from(self.time)
        path = [leg.origin + leg.velocity * leg.end for leg in legs]
        return path, Disc(plan.hold, plan.range_radius)

    @property
    def _known_wind(self) -> complex | None:
        return known_wind(self._threats.pose, self._space.dynamics) if self._threats else None

    @cached_property
    def _space(self) -> FreeSpace:
        if (space := self._own_space).ground.zones == self._obstacles:
            return space
        ground = space.ground._replace(zones=self._obstacles)
        return FreeSpace(space.feasibility, ground, space.barriers)

    def _nearest(self, most: int) -> list[Zone]:
        return [zone for _, zone in self._threats.nearest_first[:most]] if self._threats else []


def _engagement_zone(zone: Zone, heading: float, speed: float) -> list[complex]:
    """Return the edge of the places where a vehicle on `heading` is caught by a launch now.

    That is the range, moved back by what the vehicle covers in one flight. A faster vehicle is
    also caught in the cone from there to the site.
    """
    back = -cmath.rect(speed * zone.range / zone.speed, heading)
    touch = zone.radius - zone.range
    site, ahead = zone.centre, cmath.rect(1.0, heading)
    edge = []
    for step in range(_EDGE_POINTS + 1):
        normal = ahead * cmath.rect(1.0, tau * step / _EDGE_POINTS)
        # The edge of a convex hull of two discs is that of whichever reaches further this way.
        is_late = (back / normal).real + zone.range >= 0.0
        edge.append(site + (back + zone.radius * normal if is_late else touch * normal))
    return edge


def _sectors(threats: Threats, space: FreeSpace) -> list[Sector]:
    """Split the compass by whether a straight course is clear of the nearest zones' reaches."""
    zones = [zone for _, zone in threats.nearest_first[:_NEAREST_ZONES] if zone in space.radii]
    view = Cones(threats, space)
    blocked = [cones for zone in zones for cones in view.of(zone)][: 8 * _NEAREST_ZONES]
    edges = {(b + side * half) % tau for cones in blocked for b, half in cones for side in (1, -1)}
    bounds = sorted(edges | {0.0, tau})
    found: list[Sector] = []
    for start, end in pairwise(bounds):
        middle = 0.5 * (start + end)
        is_safe = not any(
            all(abs(wrap(middle - bearing)) < half for bearing, half in cones) for cones in blocked
        )
        if found and found[-1].is_safe == is_safe:
            found[-1].end = end
        else:
            found.append(Sector(start, end, is_safe))
    return found
