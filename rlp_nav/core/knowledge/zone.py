"""A zone: one place that pursuers come from, and those it has in the air."""

from dataclasses import dataclass, field
from math import hypot, inf

from rlp_nav.core.model import Site


@dataclass(slots=True)
class Fix:
    """A pursuer was within `error` of (x, y) at `time`."""

    time: float
    x: float
    y: float
    error: float = 0.0

    @property
    def is_placed(self) -> bool:
        return self.error < inf


@dataclass(slots=True, eq=False)
class Pursuer:
    """A pursuer that left one of `zones` between `earliest` and `latest`."""

    earliest: float
    latest: float
    zones: list['Zone']
    launch: Fix | None = None  # as reported; None while only a track proves it
    fix: Fix | None = None
    trusted: bool = True  # whether its tracks may shrink its reach

    @property
    def expiry(self) -> float:
        return self.latest + max((zone.flight_time for zone in self.zones), default=0.0)


@dataclass(slots=True, eq=False)
class Zone:
    """A disc of `radius` that no pursuer from its centre can touch anything beyond."""

    x: float
    y: float
    speed: float
    range: float
    capture_radius: float
    flight_time: float
    site: Site | None = None  # None for a place that only a report revealed
    retired: bool = False  # launches no more, and lasts only while its pursuers fly
    unwatched_until: float = -inf
    launched: set[str] = field(default_factory=set)
    flying: list[Pursuer] = field(default_factory=list)
    radius: float = field(init=False)
    centre: complex = field(init=False)

    def __post_init__(self) -> None:
        self.centre = complex(self.x, self.y)
        self.radius = self.range + self.capture_radius

    @classmethod
    def of(cls, site: Site) -> 'Zone':
        flight_time = site.range / site.speed
        return cls(site.x, site.y, site.speed, site.range, site.capture_radius, flight_time, site)

    @classmethod
    def as_capable_as(cls, zones: list['Zone'], x: float, y: float) -> 'Zone':
        """Return a zone at (x, y) whose pursuers can do whatever those of any of `zones` can."""
        return cls(
            x,
            y,
            max(zone.speed for zone in zones),
            max(zone.range for zone in zones),
            max(zone.capture_radius for zone in zones),
            max(zone.flight_time for zone in zones),
        )

    @property
    def stock(self) -> int | None:
        return None if self.site is None else self.site.pursuers

    @property
    def armed(self) -> bool:
        """Whether it could launch again. One launch too many disproves the stock."""
        return not self.retired and len(self.launched) != self.stock

    def distance(self, x: float, y: float) -> float:
        return hypot(x - self.x, y - self.y)

    def widen_to(self, capture_radius: float) -> None:
        self.capture_radius = max(self.capture_radius, capture_radius)
        self.radius = self.range + self.capture_radius
