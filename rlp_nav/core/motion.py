"""How a vehicle moves when it does exactly as it is told. Vectors are complex numbers, x + iy."""

from cmath import rect
from dataclasses import dataclass
from math import ceil, copysign, inf, remainder, sin, sqrt, tau

from rlp_nav.core.model import Vehicle

Point = tuple[float, float]

_MOST_TURN_BY_HEADING = 0.25  # rad a period, so that the straight steps stay close to an arc


def wrap(angle: float) -> float:
    return remainder(angle, tau)


def clamp(value: float, most: float) -> float:
    return most if value > most else -most if value < -most else value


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
    """

    position: complex
    heading: float
    last: Move
    error: float = 0.0
    velocity_lag: float = 0.0


class Dynamics:
    """A vehicle commanded once a period, and what follows from its bounds.

    Attributes:
        holonomic: whether it is planned for as a velocity, with no heading to turn.
        takes_heading: whether it flies a command's heading rather than its turn rate.
        chord_swing: the most that its velocity changes between two straight steps round an arc,
            or 0 if it flies the arc itself [m/s].
        turn_ramp: how long it takes to reach its full turn rate [s].
    """

    def __init__(self, vehicle: Vehicle, period: float) -> None:
        self.period = period
        self.speed = speed = vehicle.speed
        self.can_stop = vehicle.can_stop
        self.drift = vehicle.drift
        self.response_time = vehicle.response_time
        self.max_acceleration = vehicle.max_acceleration
        self.max_turn_rate = vehicle.max_turn_rate
        self.takes_heading = vehicle.max_turn_rate == inf
        self.max_turn_acceleration = inf if self.takes_heading else vehicle.max_turn_acceleration
        self.chord_swing = 0.0
        if self.takes_heading and not self.can_stop and self.max_acceleration < inf:
            # At a constant speed, a limit on acceleration is one on the turn rate.
            turn = min(self.max_acceleration * period / speed, _MOST_TURN_BY_HEADING)
            self.max_turn_rate, self.chord_swing = turn / period, speed * turn
            self.drift += min(speed * turn * turn / 24.0, 0.5 * (speed - self.drift))
        self.holonomic = self.max_turn_rate == inf
        self.stride = speed * period
        self.turn_radius = speed / self.max_turn_rate
        self.speed_ramp = speed / self.max_acceleration
        self.turn_ramp = 0.0 if self.holonomic else self.max_turn_rate / self.max_turn_acceleration
        self.lag_distance = self.response_time * speed

    def cruise(self, heading: float) -> Move:
        return Move(rect(self.speed, heading) if self.holonomic else self.speed)

    def rest(self, heading: float) -> Move:
        """Return the command that a vehicle is taken to be flying before any has been given."""
        return Move(0.0) if self.can_stop else self.cruise(heading)

    def speed_steps(self, change: complex) -> int:
        """Return the periods that a change of velocity takes."""
        return ceil(abs(change) / (self.max_acceleration * self.period) - 1e-9) or 1

    def turn_steps(self, change: float) -> int:
        """Return the periods that a change of turn rate takes."""
        return ceil(abs(change) / (self.max_turn_acceleration * self.period) - 1e-9) or 1

    def limit(self, wanted: Move, last: Move, periods: float = 1.0) -> Move:
        """Return the command nearest to `wanted` that may follow `last`: itself, if it may."""
        elapsed = (periods if periods > 1e-9 else 1e-9) * self.period
        velocity, most = wanted.velocity, self.max_acceleration * elapsed
        if abs(velocity) > self.speed * (1.0 + 1e-9):
            velocity *= self.speed / abs(velocity)
        if (change := abs(velocity - last.velocity)) > most * (1.0 + 1e-9):
            velocity = last.velocity + (velocity - last.velocity) * (most / change)
        rate, most = wanted.turn_rate, self.max_turn_acceleration * elapsed
        if abs(rate) > self.max_turn_rate:
            rate = copysign(self.max_turn_rate, rate)
        if abs(rate - last.turn_rate) > most * (1.0 + 1e-9):
            rate = last.turn_rate + copysign(most, rate - last.turn_rate)
        is_same = velocity == wanted.velocity and rate == wanted.turn_rate
        return wanted if is_same else Move(velocity, rate)

    def closing_rate(self, angle: float, within: float) -> float:
        """Return a turn rate that closes `angle` in about `within` seconds, and can be undone."""
        if not angle:
            return 0.0
        return clamp(angle / within, sqrt(self.max_turn_acceleration * abs(angle)))

    def track(self, move: Move, heading: float, pose: Pose) -> Move:
        """Return a planned `move`, corrected for how far `pose` is off its planned `heading`."""
        if not self.holonomic:
            correction = self.closing_rate(wrap(heading - pose.heading), self.period)
            move = Move(move.velocity, move.turn_rate + correction)
        return self.limit(move, pose.last)
