"""What a caller hands to the evader, and what comes back. SI units and radians throughout."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from rlp_nav.core import checks

MAX_SITES = 2000
MAX_PURSUERS = 2000
MAX_VERTICES = 1000
MAX_CELLS = 9_000_000
MAX_WAYPOINTS = checks.MAX_WAYPOINTS
WALL_COMPLAINT = 'the vehicle is '  # how a reason begins that names a wall
NO_MOVE = 'no move toward the goal has an escape plan'
HELD_UP = 'the goal is coming no nearer, so the vehicle is trying another way'
TURN_DIRECTIONS = ('auto', 'clockwise', 'counterclockwise')

Outline = Iterable[Sequence[float]]
"""A polygon's corners, each as (x, y)."""


def _store(record: object, check: Callable[[str, object], float], *names: str) -> None:
    """Check fields of a frozen record, and keep them as plain Python numbers."""
    for name in names:
        object.__setattr__(record, name, check(name, getattr(record, name)))


@dataclass(frozen=True)
class Vehicle:
    """Bounds on how the vehicle moves.

    Attributes:
        speed: cruise speed [m/s].
        max_turn_rate: [rad/s]; infinite for a vehicle that can move in any direction at once.
        can_stop: whether it can stand still and turn on the spot. If not, it holds by circling.
        drift: bound on the velocity error from wind, current or slip [m/s], below `speed`.
        response_time: bound on the lag with which it follows commands that keep to these limits
            [s]. With a turn limit, this bounds the lags of its turn rate and velocity together.
        max_acceleration: the most by which the commanded velocity changes [m/s²]; with a turn
            limit, the forward speed alone.
        max_turn_acceleration: the same for the commanded turn rate [rad/s²].
        yaw_error: the most by which the given yaw is wrong [rad].
        gust: bound on how far the velocity error is from each reported wind [m/s]. If it is below
            `drift`, both promises rest on those reports.
    """

    speed: float = 1.0
    max_turn_rate: float = math.inf
    can_stop: bool = True
    drift: float = 0.0
    response_time: float = 0.0
    max_acceleration: float = math.inf
    max_turn_acceleration: float = math.inf
    yaw_error: float = 0.0
    gust: float = math.inf

    def __post_init__(self) -> None:
        _store(self, checks.positive, 'speed')
        _store(self, checks.non_negative, 'drift', 'response_time', 'yaw_error')
        _store(self, checks.moderate, 'speed', 'response_time')
        for limit in ('max_turn_rate', 'max_acceleration', 'max_turn_acceleration'):
            if getattr(self, limit) != math.inf:
                _store(self, checks.positive, limit)
        if self.gust != math.inf:
            _store(self, checks.non_negative, 'gust')
        if self.can_stop not in (True, False):
            raise ValueError(f'can_stop must be true or false, not {self.can_stop!r}')
        if self.drift >= self.speed:
            raise ValueError(f'drift must be below speed ({self.speed}), not {self.drift}')
        if velocity_error(self) >= self.speed:
            most = 2.0 * math.asin(0.5 * (1.0 - self.drift / self.speed))
            raise ValueError(f'yaw_error must be below {most:.3g} at this drift and speed')


def velocity_error(vehicle: Vehicle) -> float:
    """Return the drift, with that of flying at full speed along a wrong yaw [m/s]."""
    return vehicle.drift + 2.0 * vehicle.speed * math.sin(0.5 * min(vehicle.yaw_error, math.pi))


@dataclass(frozen=True)
class Site:
    """A place that launches pursuers.

    Attributes:
        x, y: position [m].
        speed: the pursuers' top speed [m/s].
        range: the furthest that a pursuer gets from the site [m].
        capture_radius: how near a pursuer must come [m].
        pursuers: how many it holds; None is unlimited. Only a count of 0 bears on safety.
        position_error: the true site is within this of (x, y) [m].
        flight_time: the longest that a pursuer is in the air [s]. None is `range / speed`, which
            is too short if `speed` is overstated.
    """

    x: float
    y: float
    speed: float
    range: float
    capture_radius: float = 0.0
    pursuers: int | None = None
    position_error: float = 0.0
    flight_time: float | None = None

    def __post_init__(self) -> None:
        _store(self, checks.positive, 'speed', 'range')
        _store(self, checks.non_negative, 'capture_radius', 'position_error')
        _store(self, checks.moderate, 'x', 'y', 'range', 'capture_radius', 'position_error')
        if self.flight_time is not None:
            _store(self, checks.positive, 'flight_time')
        if self.pursuers is not None:
            _store(self, checks.count, 'pursuers')


@dataclass(frozen=True)
class Tuning:
    """The evader's settings, as `Evader` documents them."""

    level: int
    period: float
    margin: float
    latency: float
    heartbeat_timeout: float | None
    goal_tolerance: float
    turn_direction: str
    boldness: float = 0.0
    track_skew: float = math.inf
    max_delay: float = 0.5
    wind_timeout: float = 5.0

    def __post_init__(self) -> None:
        _store(self, checks.count, 'level')
        if self.level not in (1, 2, 3):
            raise ValueError(f'level must be 1, 2 or 3, not {self.level!r}')
        _store(self, checks.positive, 'period', 'goal_tolerance')
        _store(self, checks.non_negative, 'margin', 'latency', 'max_delay')
        _store(self, checks.moderate, 'period', 'margin', 'latency')
        _store(self, checks.share, 'boldness')
        if self.heartbeat_timeout is not None:
            _store(self, checks.positive, 'heartbeat_timeout')
        if self.wind_timeout != math.inf:
            _store(self, checks.positive, 'wind_timeout')
        if self.track_skew != math.inf:
            _store(self, checks.non_negative, 'track_skew')
        if self.turn_direction not in TURN_DIRECTIONS:
            raise ValueError(
                f'turn_direction must be one of {TURN_DIRECTIONS}, not {self.turn_direction!r}'
            )

    @property
    def track_lead(self) -> float:
        """The most by which a track's stamp can be later than the truth [s]."""
        return min(self.latency, self.track_skew)


class State(Enum):
    """Why the evader gave the command it gave."""

    IDLE = 'holding: no goal'
    DIRECT = 'flying straight at the goal'
    CUTTING = 'passing a range as closely as is safe'
    ESCAPING = 'flying the escape plan'
    BLOCKED = 'holding: no safe way to the goal now'
    ARRIVED = 'at the goal'
    UNSAFE = 'no escape plan exists: flying the heading with the most clearance'
    PASSING = "passing the caller's command on unchanged"
    OVERRIDING = "flying the nearest safe command to the caller's"


class Alert(Enum):
    """Something that contradicts the configuration, and what to do about it."""

    LATE_LAUNCH = 'a launch was reported later than latency: raise latency or speed up the detector'
    UNREPORTED_LAUNCH = 'a tracked pursuer has no launch report: check the launch detector'
    UNKNOWN_SITE = 'a launch came from an unknown place: add that site'
    EXTRA_LAUNCH = 'a site launched more than it holds: correct its pursuers'
    REUSED_ID = 'two launches share one id: give each pursuer its own'
    IMPOSSIBLE_TRACK = 'a track is further than its pursuer could fly: check speed and track error'
    BAD_STAMP = 'a stamp is zero or in the future: set stamps and synchronise the clocks'
    FLOOD = 'too many pursuers at once: flying as level 1 until they are spent'
    OFF_VELOCITY = (
        'the vehicle is not keeping its commanded velocity: check that it takes cmd_vel, '
        'or raise drift and response_time'
    )
    OFF_TURN_RATE = (
        'the vehicle is not keeping its commanded turn rate: lower max_turn_rate and '
        'max_turn_acceleration, or raise response_time'
    )
    MISPLACED_LAUNCH = 'a launch came from beside a site: correct the site, or its position_error'
    NOISY_TRACK = 'a track is further off than its stated error: raise its covariance'
    STALE_TRACK = 'a spent pursuer is still being tracked: make the tracker drop it sooner'
    MARGIN_LOST = 'much of the margin is lost: check the pose, the sites and the walls'
    OFF_PACE = 'commands last longer than their period: free some CPU, or lower the control rate'
    INTERNAL_ERROR = 'steering failed, so the guard is flying its escape plan: report the log'
    CLUTTER = 'a scan shows an object that no site could have sent: filter it out, or raise latency'
    LATE = 'the announced time of arrival cannot be kept: it goes round every range from now on'
    NO_WIND = (
        'the reported wind is missing, old or not finite, so drift stands in: check its source'
    )
    WRONG_WIND = (
        'the motion disproves the reported wind, so drift stands in: check it, or raise gust'
    )
    STRONG_WIND = 'the reported wind is stronger than drift: raise drift, if the vehicle feels it'


@dataclass(slots=True)
class Command:
    """What to fly for the next period.

    Attributes:
        heading: [rad], counter-clockwise from +x.
        speed: [m/s]; zero while holding still.
        turn_rate: [rad/s]. A turn-limited vehicle flies this; any other flies `heading`.
        state: why.
        clearance: how near a pursuer could come to touching the vehicle on its escape plan [m].
            Normally at least `margin`, negative when UNSAFE, and infinite when there is no site.
            A wall counts only once it is nearer than `margin`.
        reason: what is in the way, or why a command was overridden; empty when nothing is.
    """

    heading: float
    speed: float
    turn_rate: float
    state: State
    clearance: float
    reason: str = ''


@dataclass(frozen=True)
class Plan:
    """A trip or a mission, before it is flown. A duration that nothing bounds is infinite.

    Attributes:
        path: [(x, y), ...] if nothing launches.
        duration: if nothing launches [s].
        keep_out_duration: the most that going round takes [s].
        worst_duration: the most that it takes, whatever launches [s].
        reason: why `worst_duration` is infinite; empty if it is not.
        time_in_range: for how long `path` is inside a range [s].
        waypoint: the index of the waypoint at which it ends.
        legs: a plan for the way to each waypoint, whose times sum to these. One that cannot be
            reached has no `path`.
    """

    path: list[tuple[float, float]]
    duration: float
    keep_out_duration: float
    worst_duration: float
    reason: str = ''
    time_in_range: float = 0.0
    waypoint: int = 0
    legs: tuple['Plan', ...] = ()


def site_radius(site: Site) -> float:
    """Return the distance from (x, y) beyond which its pursuers can touch nothing [m]."""
    return site.range + site.capture_radius + site.position_error


def longest_flight(site: Site) -> float:
    return site.flight_time or site.range / site.speed
