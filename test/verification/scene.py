"""A scene's numbers, the span of each, and the settings that they stand for."""

import math
from dataclasses import dataclass

from rlp_nav.core.model import Site, Tuning, Vehicle


@dataclass(frozen=True)
class Scene:
    """The defaults are an ideal vehicle with ideal sensors. The site is at the origin."""

    level: int = 2
    period: float = 0.2
    margin: float = 0.5
    boldness: float = 1.0
    speed: float = 5.0
    can_stop: bool = True
    max_turn_rate: float = math.inf
    max_acceleration: float = math.inf
    max_turn_acceleration: float = math.inf
    response_time: float = 0.0
    lag_used: float = 1.0  # of response_time
    turn_lag_share: float = 0.0  # of the lag
    drift_share: float = 0.0  # of the speed that a wrong yaw leaves
    wind_angle: float = 0.0  # from straight at the danger
    gust_share: float = math.inf  # of the drift; the rest is a steady wind, which is reported
    steady_bearing: float = 0.0
    report_error_share: float = 0.0  # of the gust
    yaw_error: float = 0.0
    yaw_bias_share: float = 1.0
    slowness: float = 1.0  # periods from one tick to the next
    pose_age: float = 0.0
    spare_age: float = 0.5  # by which a pose may be older before it counts as lost
    spare_periods: int = 0  # beyond a tick, after which a watchdog steps in; 0 is none
    pose_error_share: float = 0.0  # of the margin
    start_yaw: float = 0.0
    start_speed_share: float = 0.0
    start_sideslip: float = 0.0  # of a holonomic vehicle that can stop
    room: float = 5.0  # from the start to the range and to the wall
    range_time: float = 4.0  # in which a pursuer flies its range
    speed_ratio: float = 1.2  # of the pursuers to the vehicle
    capture_radius: float = 0.0
    position_error: float = 0.0
    site_bearing: float = math.pi  # of the true site from the configured one
    endurance: float | None = None  # flight time, over range_time
    pursuers: int | None = None
    latency: float = 0.0
    skew_share: float = 0.0  # of the latency; the rest is left for delay
    heartbeat_timeout: float | None = None
    heartbeat_gap_share: float = 0.3  # of the timeout
    heartbeat_delay_share: float = 0.0
    is_warmed_up: bool = True  # the heartbeats began over a flight time before the take-over
    track_skew: float = math.inf
    scan_ids: str | None = None  # how a tracker that sends only scans names its objects
    wall: str | None = None
    wall_bearing: float = math.pi / 2

    def vehicle(self):
        turns = self.max_turn_rate != math.inf
        drift = self.drift_share * (1.0 - self.yaw_error) * self.speed
        return Vehicle(
            self.speed,
            self.max_turn_rate,
            self.can_stop,
            drift,
            self.response_time,
            self.max_acceleration,
            self.max_turn_acceleration if turns else math.inf,
            self.yaw_error,
            self.gust_share * drift if drift else math.inf,
        )

    def site(self):
        speed = self.speed_ratio * self.speed
        return Site(
            0.0,
            0.0,
            speed,
            self.range_time * speed,
            self.capture_radius,
            self.pursuers,
            self.position_error,
            self.endurance and self.endurance * self.range_time,
        )

    def tuning(self):
        return Tuning(
            level=self.level,
            period=self.period,
            margin=self.margin,
            latency=self.latency,
            heartbeat_timeout=self.heartbeat_timeout,
            goal_tolerance=0.5,
            turn_direction='auto',
            boldness=self.boldness,
            track_skew=self.track_skew,
        )


# A tuple is a span, and a list is a choice.
CIRCUMSTANCES = {
    'period': (0.1, 0.3),
    'margin': (0.1, 1.0),
    'boldness': (0.0, 1.0),
    'speed': (4.0, 8.0),
    'lag_used': [1.0, 1.0, 1.0, 0.5, 0.0],
    'turn_lag_share': (0.0, 1.0),
    'wind_angle': [0.0, 0.0, 0.0, 0.4, -0.4, 1.5, -1.5, 3.0],
    'steady_bearing': (-3.1, 3.1),
    'report_error_share': [0.0, 0.5, 1.0],
    'yaw_bias_share': [-1.0, 1.0],
    'start_yaw': (-2.0, 2.0),
    'start_speed_share': (0.0, 1.0),
    'start_sideslip': (-3.0, 3.0),
    'room': (1.0, 10.0),
    'range_time': (4.0, 8.0),
    'speed_ratio': (0.6, 1.8),
    'site_bearing': (2.5, 3.8),
    'skew_share': [0.0, 0.0, 1.0, 0.5, -0.5, -1.0],
    'heartbeat_gap_share': (0.1, 0.99),
    'heartbeat_delay_share': (0.0, 1.0),
    'is_warmed_up': [True] * 7 + [False],
    'wall_bearing': (1.4, 3.1),
}
# The guard pays for each of these, and what it overpays for one hides what it omits for another.
# So most scenes have only a few.
HANDICAPS = {
    'can_stop': [False],
    'max_turn_rate': (0.7, 2.0),
    'max_acceleration': (2.0, 8.0),
    'max_turn_acceleration': (0.7, 4.0),
    'response_time': (0.15, 0.8),
    'drift_share': [0.05, 0.1, 0.2, 0.3, 0.5, 0.9],
    'gust_share': (0.05, 0.6),
    'yaw_error': (0.03, 0.2),
    'slowness': (1.0, 1.6),
    'pose_age': (0.1, 1.5),
    'spare_age': (1.0, 3.0),
    'spare_periods': [2, 2, 4],
    'pose_error_share': (0.3, 0.9),
    'capture_radius': (0.5, 3.0),
    'position_error': (0.5, 3.0),
    'endurance': (0.8, 2.0),
    'pursuers': [1, 2, 3],
    'latency': (0.2, 1.5),
    'heartbeat_timeout': (0.2, 0.8),
    'track_skew': [0.0, 0.1],
}
_ODDS = {'latency': 0.6, 'heartbeat_timeout': 0.5, 'max_turn_rate': 0.4, 'slowness': 0.12}
_ODDS |= {'drift_share': 0.35, 'gust_share': 0.5}


def pick(span, random):
    """Faults live at the bounds, so each end of a span is drawn one time in five."""
    if isinstance(span, list):
        return random.choice(span)
    low, high = span
    return round(low + (high - low) * min(max(random.uniform(-1 / 3, 4 / 3), 0.0), 1.0), 3)


def random_scene(random, handicaps=None, **fixed):
    if handicaps is None:
        plenty = random.choice([0.5, 1.0, 1.0, 1.5])
        handicaps = [name for name in HANDICAPS if random.random() < plenty * _ODDS.get(name, 0.25)]
    spans = CIRCUMSTANCES | {name: HANDICAPS[name] for name in handicaps}
    return Scene(**{name: pick(span, random) for name, span in spans.items()} | fixed)
