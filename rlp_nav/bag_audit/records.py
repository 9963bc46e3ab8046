"""A bag's messages as plain records. Times are seconds, and vectors are complex, x + iy."""

from dataclasses import dataclass
from typing import Any

STAMP_ROUNDING = 1e-6  # s


@dataclass(slots=True)
class Position:
    """The vehicle's pose. `yaw` is NaN if it came with none."""

    time: float
    point: complex
    yaw: float
    frame: str


@dataclass(slots=True)
class Order:
    """A velocity command."""

    time: float
    velocity: complex
    turn_rate: float


@dataclass(slots=True)
class News:
    """A launch, a track or a heartbeat, stamped `time`."""

    kind: str
    time: float
    received: float
    name: str = ''
    point: complex = 0j
    error: float = 0.0
    frame: str = ''


@dataclass(slots=True)
class Place:
    """A satellite fix."""

    latitude: float
    longitude: float


@dataclass(slots=True)
class Scan:
    """All that a tracker saw, each as a point and its error."""

    time: float
    received: float
    objects: list[tuple[complex, float]]
    frame: str


@dataclass(slots=True)
class AutopilotMode:
    """Whether the autopilot follows setpoints."""

    time: float
    obeys: bool


@dataclass(slots=True)
class Wind:
    """An estimate of the wind, the way that it blows."""

    velocity: complex


@dataclass(slots=True)
class Change:
    """A message that may have changed the settings or the trip, as its `part` is decoded."""

    time: float
    part: str
    content: Any


Record = Position | Order | News | Place | Scan | AutopilotMode | Wind | Change
