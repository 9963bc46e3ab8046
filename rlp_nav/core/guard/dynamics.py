"""What every kind of vehicle has: limits on its commands, a tube and a hold."""

from abc import ABC, abstractmethod
from math import ceil, copysign, inf, sqrt

from rlp_nav.core.model import Vehicle, velocity_error
from rlp_nav.core.motion import Move, Pose, clamp, within

_SLACK = 1.0 + 1e-9  # so that rounding does not put a ramp's own steps over the limit
_CRAWL = 0.2  # of the cruise speed, at which a vehicle can always set off from beside a wall


class Dynamics(ABC):
    """A vehicle that is commanded once a period, and what follows from its bounds.

    Attributes:
        holonomic: whether it is planned for as a velocity, with no heading to turn.
        takes_heading: whether it flies a command's heading rather than its turn rate.
        drift: bound on its velocity error, with what a wrong yaw adds [m/s].
        stall: the most by which one command may outlast its period, until a watchdog steps in [s].
        oldest_fix: the age up to which a hold is sized for fixes, however fresh they are now [s].
        delay: the latest that a planned change of command takes effect: the lag and a stall [s].
        speed_ramp, turn_ramp: how long it takes to reach its full speed and turn rate [s].
        own_turn_ramp: the same for the vehicle's own turn rate, which commands may stay below [s].
        chord_swing: how far its velocity may be from that of the arc that is planned [m/s].
        circle_radius, hold_turn_rate: those of the circle that it holds on, if it has to.
        deadband: the hold leaves it alone within at least this of its anchor [m].
        overshoot: how far past the deadband drift can take it [m].
        set_off: how far its tube widens as it leaves a hold at full speed [m].
    """

    holonomic = takes_heading = can_stop = True
    max_turn_rate = max_turn_acceleration = inf
    turn_ramp = own_turn_ramp = chord_swing = 0.0
    circle_radius = hold_turn_rate = deadband = overshoot = oldest_fix = 0.0

    def __init__(self, vehicle: Vehicle, period: float, stall: float) -> None:
        self.vehicle, self.period, self.stall = vehicle, period, stall
        self.speed, self.drift = vehicle.speed, velocity_error(vehicle)
        self.response_time, self.max_acceleration = vehicle.response_time, vehicle.max_acceleration
        self.stride = self.speed * period
        self.turn_radius = self.speed / self.max_turn_rate
        self.speed_ramp = self.speed / self.max_acceleration
        self.delay = self.response_time + stall
        self.lag_distance, self.set_off = self.response_time * self.speed, self.delay * self.speed

    @property
    def may_stray(self) -> bool:
        """Whether drift or a stall can move it while it holds."""
        return bool(self.drift or (self.stall and not self.can_stop))

    @abstractmethod
    def cruise(self, heading: float) -> Move:
        """Return the move that goes straight on at full speed."""

    @abstractmethod
    def facing(self, pose: Pose, first: Move) -> float:
        """Return the heading after `first`."""

    @abstractmethod
    def as_move(self, heading: float, speed: float, turn_rate: float, pose: Pose) -> Move:
        """Return the move that a caller's command stands for."""

    @abstractmethod
    def as_command(self, move: Move, pose: Pose, yaw: float) -> tuple[float, float]:
        """Return the heading and the speed that stand for a move."""

    @abstractmethod
    def toward(self, offset: complex, beyond: float, pose: Pose, side: float) -> Move:
        """Return the hold's move when its anchor is at `offset`, `beyond` its deadband."""

    def can_follow(self, other: 'Dynamics', last: Move) -> bool:
        """Whether the last command of another is one that this one's ramps may start from."""
        excess = abs(last.velocity) / self.speed - 1.0
        is_at_speed = not self.speed_ramp or (excess if self.can_stop else abs(excess)) < 1e-6
        has_no_ramp = not (self.turn_ramp or (self.can_stop and self.speed_ramp))
        is_at_rate = has_no_ramp or abs(last.turn_rate) <= self.max_turn_rate * _SLACK
        return type(self) is type(other) and is_at_speed and is_at_rate

    def drift_in(self, wind: complex | None) -> tuple[complex, float]:
        """Return the centre and the radius of a disc that holds its velocity error in a wind."""
        drift, gust = self.vehicle.drift, self.vehicle.gust
        if wind is None or gust >= drift or abs(wind) > drift + gust:
            return 0j, self.drift
        # The true error is within the drift, so this brings the report no further from it.
        return within(wind, drift), self.drift - drift + gust

    def track(self, move: Move, heading: float, pose: Pose) -> Move:
        """Return a planned `move`, corrected for how far `pose` is off its planned `heading`."""
        return move

    def wait(self, last: Move, side: float) -> Move:
        """Return the move that goes nowhere."""
        return Move(0.0)

    def rest(self, heading: float) -> Move:
        """Return the command that a vehicle is taken to be flying before any has been given."""
        return Move(0.0) if self.can_stop else self.cruise(heading)

    def hold_radii(self, error: float, staleness: float) -> tuple[float, float]:
        """Return the radii to keep from walls and from ranges, if it arrives up to `error` off.

        Each holds the vehicle for ever, with room to set off again: at a crawl, or at full speed.
        """
        settled = self.circle_radius + max(error, self.deadband if self.may_stray else 0.0)
        settled += max(staleness, self.drift * self.oldest_fix)
        stalled = self.stall * (self.drift + (2.0 * self.drift if self.can_stop else self.speed))
        held = settled + self.overshoot + stalled
        return held + _CRAWL * self.set_off, max(settled + self.set_off, held + 0.5 * self.set_off)

    def worst_overrun(self, left: float = inf, top_speed: float = 0.0) -> float:
        """Return how far motion that takes `left` seconds to lose may carry it off a plan."""
        speed = max(self.speed, top_speed)
        braking = min(left, speed / self.max_acceleration)
        return 2.0 * speed * (braking + 2.0 * min(left, self.own_turn_ramp))

    def speed_steps(self, change: complex) -> int:
        """Return the periods that a change of velocity takes."""
        return ceil(abs(change) / (self.max_acceleration * self.period) - 1e-9) or 1

    def turn_steps(self, change: float) -> int:
        """Return the periods that a change of turn rate takes."""
        return ceil(abs(change) / (self.max_turn_acceleration * self.period) - 1e-9) or 1

    def periods_between(self, last: Move, move: Move) -> float:
        """Return how many periods' worth of acceleration a change of command uses."""
        speeding = abs(move.velocity - last.velocity) / self.max_acceleration
        turning = abs(move.turn_rate - last.turn_rate) / self.max_turn_acceleration
        return max(speeding, turning) / self.period

    def limit(self, wanted: Move, last: Move, periods: float = 1.0) -> Move:
        """Return the command nearest to `wanted` that may follow `last`: itself, if it may."""
        elapsed = (periods if periods > 1e-9 else 1e-9) * self.period
        velocity, most = wanted.velocity, self.max_acceleration * elapsed
        if abs(velocity) > self.speed * _SLACK:
            velocity *= self.speed / abs(velocity)
        if (change := abs(velocity - last.velocity)) > most * _SLACK:
            velocity = last.velocity + (velocity - last.velocity) * (most / change)
        rate, most = wanted.turn_rate, self.max_turn_acceleration * elapsed
        if abs(rate) > self.max_turn_rate:
            rate = copysign(self.max_turn_rate, rate)
        if abs(rate - last.turn_rate) > most * _SLACK:
            rate = last.turn_rate + copysign(most, rate - last.turn_rate)
        is_same = velocity == wanted.velocity and rate == wanted.turn_rate
        return wanted if is_same else Move(velocity, rate)

    def flyable(self, wanted: Move, pose: Pose, periods: float) -> Move:
        """The same after the pose's last command, and at full speed if the vehicle cannot stop."""
        if not self.can_stop:
            cruise = self.cruise(self.facing(pose, wanted)).velocity
            if abs(wanted.velocity - cruise) > 1e-9 * self.speed:
                wanted = Move(cruise, wanted.turn_rate)
        return self.limit(wanted, pose.last, periods)

    def stall_swing(self, rate_change: float) -> float:
        """Return the integral of the turn that a stall adds, while that is undone [rad s]."""
        overturn = self.stall * rate_change
        undoing = self.stall + self.period + 2.0 * sqrt(overturn / self.max_turn_acceleration)
        return overturn * undoing

    def closing_rate(self, angle: float, within: float) -> float:
        """Return a turn rate that closes `angle` in about `within` seconds, and can be undone."""
        if not angle:
            return 0.0
        return clamp(angle / within, sqrt(self.max_turn_acceleration * abs(angle)))
