"""A zone, which is one place that pursuers come from, and a launch."""

from collections.abc import Collection
from dataclasses import dataclass, field
from math import inf

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.model import Site, longest_flight

NEAR = 0.25  # of a site's range: a launch from further off is from another site
SAME_PLACE = 0.02  # of a range: a launch from nearer a site is not worth an alert
SUSPECTED_FOR = 10.0  # flight times for which a place beside a site may launch again


@dataclass(frozen=True, slots=True, eq=False)
class Launch:
    """A pursuer left between `earliest` and `latest`.

    Attributes:
        origin: a disc that holds every report of where from, with the stamp of the first.
        site_tolerance: the share of its range by which its site may be outside that disc.
        is_reported: false while only a track proves it.
    """

    earliest: float
    latest: float
    origin: Fix
    site_tolerance: float = NEAR
    is_reported: bool = True


@dataclass(frozen=True, slots=True, eq=False)
class Zone:
    """A disc of `radius` that no pursuer from its centre can touch anything beyond.

    Attributes:
        site: None for a place that only a report has revealed.
        since: it launched nothing before this.
        watched_from: a launch before this may never be heard of.
        is_suspect: whether it is a place beside a site, that a launch was reported from.
        seen_speed: the most that its pursuers have been seen to fly at, past a bound [m/s].
    """

    centre: complex
    speed: float
    range: float
    capture_radius: float
    flight_time: float
    position_error: float = 0.0
    site: Site | None = None
    since: float = -inf
    watched_from: float = -inf
    is_suspect: bool = False
    seen_speed: float = 0.0
    radius: float = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, 'radius', self.range + self.capture_radius + self.position_error)

    @classmethod
    def of(cls, site: Site, watched_from: float = -inf) -> 'Zone':
        bounds = site.speed, site.range, site.capture_radius, longest_flight(site)
        return cls(complex(site.x, site.y), *bounds, site.position_error, site, -inf, watched_from)

    @classmethod
    def as_capable_as(cls, zones: Collection['Zone']) -> 'Zone':
        """Return a zone at the origin whose pursuers can do whatever those of `zones` can."""
        return cls(
            0j,
            max(zone.speed for zone in zones),
            max(zone.range for zone in zones),
            max(zone.capture_radius for zone in zones),
            max(zone.flight_time for zone in zones),
        )

    def past_error(self, point: complex) -> float:
        """Return how far a point is from anywhere that the site may be [m]."""
        return abs(point - self.centre) - self.position_error

    def is_near(self, point: complex) -> bool:
        return self.past_error(point) <= NEAR * self.range

    def explains(self, revealed: 'Zone') -> bool:
        """Whether this is the site that a report has revealed, as far as the report can tell."""
        off = self.past_error(revealed.centre) + revealed.position_error
        return off <= SAME_PLACE * self.range and self.speed >= revealed.seen_speed

    def may_have_made(self, launch: Launch, until: float) -> bool:
        """Whether a launch may be from this zone, which is in force `until` then."""
        off = self.past_error(launch.origin.point) - launch.origin.error
        is_in_time = self.since <= launch.latest and launch.earliest <= until
        return is_in_time and off <= launch.site_tolerance * self.range
