"""How a vehicle moves when it does exactly as it is told."""

from dataclasses import dataclass
from math import cos, inf, remainder, sin, tau

from rlp_nav.core.model import Vehicle

Point = tuple[float, float]


def wrap(angle: float) -> float:
    return remainder(angle, tau)


@dataclass(slots=True)
class Pose:
    """Where the vehicle is, to within `error` [m]."""

    x: float
    y: float
    yaw: float
    error: float = 0.0


@dataclass(slots=True)
class Move:
    """A constant speed and turn rate, setting off along `heading`."""

    heading: float
    speed: float
    turn_rate: float = 0.0

    def displacement(self, duration: float) -> Point:
        half_turn = 0.5 * self.turn_rate * duration
        chord = self.speed * duration * (sin(half_turn) / half_turn if half_turn else 1.0)
        return chord * cos(self.heading + half_turn), chord * sin(self.heading + half_turn)


class Dynamics:
    """A vehicle commanded once a period, and the lengths that follow from its bounds."""

    def __init__(self, vehicle: Vehicle, period: float) -> None:
        self.period = period
        self.speed = vehicle.speed
        self.max_turn_rate = vehicle.max_turn_rate
        self.can_stop = vehicle.can_stop
        self.drift = vehicle.drift
        self.response_time = vehicle.response_time
        self.agile = vehicle.max_turn_rate == inf
        self.stride = vehicle.speed * period
        self.turn_radius = vehicle.speed / vehicle.max_turn_rate
        # A lag leaves the vehicle response_time * (velocity then - velocity now) off its course.
        self.lag_error = 2.0 * vehicle.response_time * vehicle.speed

    def toward(self, heading: float, speed: float, yaw: float, within: float) -> Move:
        """Return the move that comes nearest to taking up `heading` in `within` seconds."""
        if self.agile:
            return Move(heading, speed)
        rate = wrap(heading - yaw) / within
        return Move(yaw, speed, max(-self.max_turn_rate, min(self.max_turn_rate, rate)))
