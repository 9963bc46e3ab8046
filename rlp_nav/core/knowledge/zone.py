"""A zone: one place that pursuers come from, and those it has in the air."""

from dataclasses import dataclass, field, replace
from math import inf

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.track import Track
from rlp_nav.core.model import Site, longest_flight


@dataclass(slots=True, eq=False)
class Pursuer:
    """A pursuer that left one of `zones` between `earliest` and `latest`."""

    earliest: float
    latest: float
    zones: list['Zone']
    launch: Fix | None = None  # as last reported; None while only a track proves it
    launch_points: list[complex] = field(default_factory=list)  # all that were reported
    track: Track = field(default_factory=Track)
    trusted: bool = True  # whether its tracks may shrink its reach
    lead: float = 0.0  # m by which its last fix was ahead of its launch's reach

    @property
    def expiry(self) -> float:
        return self.latest + max((zone.flight_time for zone in self.zones), default=0.0)


@dataclass(slots=True, eq=False)
class Zone:
    """A disc of `radius` that no pursuer from its site can touch anything beyond.

    Attributes:
        suspects: points past `position_error` that launches were reported from. Until
            `suspected_until` they may launch again, and the disc is wider to hold that.
    """

    x: float
    y: float
    speed: float
    range: float
    capture_radius: float
    flight_time: float
    position_error: float = 0.0
    site: Site | None = None  # None for a place that only a report revealed
    retired: bool = False  # launches no more, and lasts only while its pursuers fly
    unwatched_until: float = -inf
    launched: set[str] = field(default_factory=set)
    flying: list[Pursuer] = field(default_factory=list)
    suspects: list[Fix] = field(default_factory=list)
    suspected_until: float = -inf
    radius: float = field(init=False)
    centre: complex = field(init=False)

    def __post_init__(self) -> None:
        self.centre = complex(self.x, self.y)
        self.suspect_until(-inf)

    @classmethod
    def of(cls, site: Site) -> 'Zone':
        reach = (site.speed, site.range, site.capture_radius)
        return cls(site.x, site.y, *reach, longest_flight(site), site.position_error, site)

    @classmethod
    def as_capable_as(cls, zones: list['Zone'], place: Fix) -> 'Zone':
        """Return a zone at `place` whose pursuers can do whatever those of any of `zones` can."""
        return cls(
            place.point.real,
            place.point.imag,
            max(zone.speed for zone in zones),
            max(zone.range for zone in zones),
            max(zone.capture_radius for zone in zones),
            max(zone.flight_time for zone in zones),
            place.error,
        )

    @property
    def stock(self) -> int | None:
        return None if self.site is None else self.site.pursuers

    @property
    def armed(self) -> bool:
        """Whether it could launch again. One launch too many disproves the stock."""
        return not self.retired and len(self.launched) != self.stock

    @property
    def spread(self) -> float:
        """How far from the centre a launch may be made [m]."""
        return self.radius - self.range - self.capture_radius

    def undoubted(self) -> 'Zone | None':
        """Return it as configured, less what contradicts that: itself, if nothing does."""
        if self.site is None:
            return None
        is_plain = self.suspected_until == -inf and self.speed == self.site.speed
        if is_plain and all(pursuer.trusted and not pursuer.lead for pursuer in self.flying):
            return self
        flying = [replace(pursuer, trusted=True, lead=0.0) for pursuer in self.flying]
        return replace(self, speed=self.site.speed, suspects=[], flying=flying)

    def suspect_until(self, time: float) -> None:
        """Widen the disc to hold the suspects until `time`, or with -inf narrow it again."""
        self.suspected_until = time
        offsets = [abs(fix.point - self.centre) for fix in self.suspects if time > -inf]
        self.radius = self.range + self.capture_radius + max([self.position_error, *offsets])
