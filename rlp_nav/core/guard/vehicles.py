"""The kinds of vehicle. docs/proof.md derives the bound on each one's hold."""

from cmath import phase, rect
from math import inf, pi, sqrt, tau

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.model import Vehicle
from rlp_nav.core.motion import Move, Pose, wrap

_MOST_TURN_BY_HEADING = 0.25  # rad a period, so that the straight steps stay close to an arc
_STALLED_TURN = 1.0  # rad in a stall, past which a quicker turn widens the tube more than it gains
_AIMED = 0.25 * pi  # rad off its anchor, within which a vehicle that holds drives at it
_HOLDING = 0.75  # of its acceleration, on which one that flies chords circles
_LEVELLING = 1.0  # rad: a circle's turn rate times the time that it takes to reach it
# Drift across the line of sight turns it away at up to half the turn rate. With the rest of the
# drift along it, a turn then loses at most this much more ground than one in a tailwind.
_CROSSWIND = 2.0 / sqrt(3.0)


def dynamics_of(
    vehicle: Vehicle, period: float, stall: float = 0.0, oldest_fix: float = 0.0
) -> Dynamics:
    kind: type[Dynamics] = Differential if vehicle.can_stop else Circling
    if vehicle.max_turn_rate == inf:
        flying = ConstantSpeed if vehicle.max_acceleration == inf else ChordFlying
        kind = Holonomic if vehicle.can_stop else flying
    dynamics = kind(vehicle, period, stall)
    dynamics.oldest_fix = oldest_fix
    return dynamics


class Holonomic(Dynamics):
    """Moves in any direction, as a multirotor does. It holds as if on a damped spring."""

    def __init__(self, vehicle: Vehicle, period: float, stall: float) -> None:
        super().__init__(vehicle, period, stall)
        # Any stiffer, and the lag would make it ring, or it would ask for too much acceleration.
        self._settling = max(
            4.0 * self.response_time + 3.0 * period, 2.0 * self.drift / self.max_acceleration
        )
        self.overshoot = self.drift * self._settling

    def cruise(self, heading: float) -> Move:
        return Move(rect(self.speed, heading))

    def facing(self, pose: Pose, first: Move) -> float:
        return phase(first.velocity) if first.velocity else pose.heading

    def as_move(self, heading: float, speed: float, turn_rate: float, pose: Pose) -> Move:
        return Move(rect(speed, heading))

    def as_command(self, move: Move, pose: Pose, yaw: float) -> tuple[float, float]:
        return phase(move.velocity) if move.velocity else yaw, abs(move.velocity)

    def toward(self, offset: complex, beyond: float, pose: Pose, side: float) -> Move:
        braking = sqrt(self.max_acceleration * beyond)
        return Move(rect(min(beyond / self._settling, max(braking, self.drift)), phase(offset)))


class ConstantSpeed(Holonomic):
    """The paper's vehicle, which turns at once and cannot stop. It holds by stepping back."""

    can_stop = False

    def __init__(self, vehicle: Vehicle, period: float, stall: float) -> None:
        super().__init__(vehicle, period, stall)
        self.set_off = 2.0 * (self.set_off + self.stride)
        self.overshoot = (self.speed + self.drift) * (self.response_time + period)
        self.overshoot += self.lag_distance if self.drift else 0.0

    def wait(self, last: Move, side: float) -> Move:
        return Move(-last.velocity)

    def toward(self, offset: complex, beyond: float, pose: Pose, side: float) -> Move:
        return self.cruise(phase(offset))


class TurnLimited(Dynamics):
    """Flies a forward speed and a turn rate."""

    holonomic = takes_heading = False

    def __init__(self, vehicle: Vehicle, period: float, stall: float) -> None:
        self.max_turn_rate, self.max_turn_acceleration = self._turn_limits(vehicle, period)
        self.own_turn_ramp = self.max_turn_rate / self.max_turn_acceleration
        if stall * self.max_turn_rate > _STALLED_TURN:
            self.max_turn_rate = _STALLED_TURN / stall
        self.turn_ramp = self.max_turn_rate / self.max_turn_acceleration
        super().__init__(vehicle, period, stall)

    def _turn_limits(self, vehicle: Vehicle, period: float) -> tuple[float, float]:
        return vehicle.max_turn_rate, vehicle.max_turn_acceleration

    def cruise(self, heading: float) -> Move:
        return Move(self.speed)

    def facing(self, pose: Pose, first: Move) -> float:
        return pose.heading + first.turn_rate * self.period

    def as_move(self, heading: float, speed: float, turn_rate: float, pose: Pose) -> Move:
        return Move(speed, turn_rate)

    def as_command(self, move: Move, pose: Pose, yaw: float) -> tuple[float, float]:
        return self.facing(pose, move), move.velocity.real

    def track(self, move: Move, heading: float, pose: Pose) -> Move:
        correction = self.closing_rate(wrap(heading - pose.heading), self.period)
        return Move(move.velocity, move.turn_rate + correction)


class Differential(TurnLimited):
    """Can stop and turn on the spot. It holds by facing its anchor, and creeping back."""

    def __init__(self, vehicle: Vehicle, period: float, stall: float) -> None:
        super().__init__(vehicle, period, stall)
        drift, rate, lag = self.drift, self.max_turn_rate, self.response_time
        self.set_off *= 1.0 + min(pi, self.delay * rate)
        self._creep = creep = min(self.speed, 2.0 * drift)
        self._settling = 4.0 * lag + 3.0 * period + self.speed_ramp
        starting = lag + period + 0.5 * creep / self.max_acceleration
        self.deadband = max(2.0 * drift / rate, creep * starting)
        delays = 0.5 * self.turn_ramp + starting
        self.overshoot = drift * (_CROSSWIND * pi / rate + delays / (1.0 - drift / self.speed))

    def toward(self, offset: complex, beyond: float, pose: Pose, side: float) -> Move:
        off = wrap(phase(offset) - pose.heading)
        speed = self._creep + beyond / self._settling if abs(off) < _AIMED else 0.0
        return Move(speed, self.closing_rate(off, self.period))


class Circling(TurnLimited):
    """Cannot stop, as an aircraft cannot. It holds on a circle, and levels out to move that."""

    can_stop = False

    def __init__(self, vehicle: Vehicle, period: float, stall: float) -> None:
        super().__init__(vehicle, period, stall)
        self.set_off *= 2.0
        self._size_hold()

    def _size_hold(self) -> None:
        drift, speed, rate = self.drift, self.speed, self.max_turn_rate
        if drift:  # one that is slow to level out would go right round meanwhile
            rate = min(rate, sqrt(_LEVELLING * self.max_turn_acceleration))
        if self.takes_heading:  # or it could never lose the motion that it came with
            rate = min(rate, _HOLDING * self.max_acceleration / speed)
        self.hold_turn_rate, self.circle_radius = rate, speed / rate
        delays = 0.5 * rate / self.max_turn_acceleration + self.response_time + self.period
        self.deadband = max(2.0 * drift / rate, speed * delays)
        lost = _CROSSWIND * (tau - _AIMED) / rate + delays / (1.0 - drift / speed)
        self.overshoot = drift * lost + self.lag_distance

    def wait(self, last: Move, side: float) -> Move:
        return Move(self.speed, side * self.hold_turn_rate)

    def toward(self, offset: complex, beyond: float, pose: Pose, side: float) -> Move:
        to_turn = (side * (phase(offset) - pose.heading) + _AIMED) % tau - _AIMED
        rate, most = self.closing_rate(to_turn, self.period), self.hold_turn_rate
        return Move(self.speed, side * min(most, max(-0.5 * most, rate)))


class ChordFlying(Circling):
    """Flies a heading at a constant speed, so that its acceleration limit is one on its turn.

    It flies each period straight, along the chord of the arc that is planned.
    """

    takes_heading = True

    def __init__(self, vehicle: Vehicle, period: float, stall: float) -> None:
        super().__init__(vehicle, period, stall)
        turn = self.max_turn_rate * period
        self.chord_swing = self.speed * turn
        self.drift += min(self.speed * turn * turn / 24.0, 0.5 * (self.speed - self.drift))
        self._size_hold()

    def _turn_limits(self, vehicle: Vehicle, period: float) -> tuple[float, float]:
        return min(vehicle.max_acceleration / vehicle.speed, _MOST_TURN_BY_HEADING / period), inf

    def as_move(self, heading: float, speed: float, turn_rate: float, pose: Pose) -> Move:
        return Move(speed, 2.0 * wrap(heading - pose.heading) / self.period if speed > 0.0 else 0.0)

    def as_command(self, move: Move, pose: Pose, yaw: float) -> tuple[float, float]:
        return pose.heading + 0.5 * move.turn_rate * self.period, move.velocity.real
