"""How a vehicle moves when it does exactly as it is told. Vectors are complex numbers, x + iy."""

from cmath import rect
from dataclasses import dataclass
from math import remainder, sin, tau

Point = tuple[float, float]


def wrap(angle: float) -> float:
    return remainder(angle, tau)


def turning_loss(turn: float) -> float:
    """Return by how many turning radii a turn lengthens the way to a distant point."""
    return (turn := abs(wrap(turn))) - sin(turn)


def levelling(rate: float, turn_acceleration: float) -> float:
    """Return how much further a vehicle turns from `rate`, as it levels out [rad]."""
    return 0.5 * rate * abs(rate) / turn_acceleration


def distance_to_run(point: complex, start: complex, end: complex) -> float:
    offset, run = point - start, end - start
    return abs(offset - run * max(0.0, min(1.0, (offset / run).real)) if run else offset)


def clamp(value: float, most: float) -> float:
    return most if value > most else -most if value < -most else value


def within(vector: complex, most: float) -> complex:
    return vector if abs(vector) <= most else vector * (most / abs(vector))


@dataclass(slots=True)
class Move:
    """One period's command. A turn-limited vehicle's `velocity` is real: its forward speed."""

    velocity: complex
    turn_rate: float = 0.0

    def displacement(self, heading: float, duration: float) -> complex:
        half_turn = 0.5 * self.turn_rate * duration
        chord = duration * sin(half_turn) / half_turn if half_turn else duration
        return self.velocity * rect(chord, heading + half_turn)


@dataclass(slots=True)
class Pose:
    """The state that a plan starts from.

    Attributes:
        heading: where the turn rates commanded so far point the vehicle, once it has caught up
            with them [rad]. For a holonomic vehicle, that of its last command to move.
        last: the command that it is flying.
        error: bound on the error of `position` [m].
        velocity_lag: bound on how far its velocity still trails `last` [m/s].
        staleness: how far it may drift unseen, since fixes are old when they come [m].
        extra_drift: the velocity error that it has for now, beyond its bound [m/s].
        wind: the reported one, unless that is old or disproved [m/s].
    """

    position: complex
    heading: float
    last: Move
    error: float = 0.0
    velocity_lag: float = 0.0
    staleness: float = 0.0
    extra_drift: float = 0.0
    wind: complex | None = None
