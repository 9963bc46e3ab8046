"""Holding: staying inside a known disc for ever, whatever the drift does."""

from cmath import phase, rect
from collections.abc import Iterator
from itertools import pairwise, repeat
from math import ceil, exp, floor, pi, sqrt, tau

from rlp_nav.core.motion import Dynamics, Move, Pose, wrap

_SETTLE = 2.0  # response times that it waits before it looks where it is
_LEVELLING = 2.0  # rad: the turn rate times the time that it takes to reach it


class Holding:
    """Keeps a vehicle near an anchor by laps. docs/safety.md derives the bounds.

    A lap measures how far off the vehicle is, or its turning circle if it cannot stop, and then
    flies that far back without looking again.
    """

    def __init__(self, dynamics: Dynamics) -> None:
        self._dynamics = dynamics
        period, lag, stride = dynamics.period, dynamics.lag_distance, dynamics.stride
        turn_rate, response_time = dynamics.max_turn_rate, dynamics.response_time
        if dynamics.drift and not dynamics.can_stop:
            # A lap misses by far if the vehicle goes much of the way round while it levels out.
            turn_rate = min(turn_rate, sqrt(_LEVELLING * dynamics.max_turn_acceleration))
        turn_ramp = 0.0 if dynamics.holonomic else turn_rate / dynamics.max_turn_acceleration
        self.turn_rate = turn_rate
        self.circle_radius = 0.0 if dynamics.can_stop else dynamics.speed / turn_rate
        self._settle_steps = ceil(_SETTLE * response_time / period)
        self._lap: Iterator[Move] = iter(())
        self._heading: float | None = None  # that the lap has reached

        # A lap that is d off takes at most overhead + d / speed, and misses by at most `miss`.
        overhead = (_SETTLE + 1.0) * response_time + 3.0 * period
        set_off = lag
        if dynamics.can_stop:
            overhead += dynamics.speed_ramp
            miss = 2.0 * exp(-_SETTLE) * lag
            if not dynamics.holonomic:
                overhead += pi / turn_rate + turn_ramp + _SETTLE * response_time
                overhead += 3.0 * period
                set_off += lag * min(pi, response_time * turn_rate)
                miss += exp(-_SETTLE) * (set_off - lag)
        else:
            set_off = miss = 2.0 * lag
            if dynamics.holonomic:
                set_off = miss = miss + 2.0 * stride
            else:
                overhead += tau / turn_rate + turn_ramp
                bending = turn_ramp + 2.0 * (period + response_time)
                miss += dynamics.speed * bending * min(2.0, (turn_rate * bending) ** 2 / 12.0)
        self._lap_error = dynamics.drift * overhead + miss if dynamics.drift else 0.0
        self._settles_within = self._lap_error / (1.0 - dynamics.drift / dynamics.speed)
        self._overshoot = max(self._lap_error, set_off)

    def radius(self, error: float) -> float:
        """Return the radius of the disc that holds a vehicle which arrives up to `error` off."""
        return self.circle_radius + max(error, self._settles_within) + self._overshoot

    def reset(self) -> None:
        """Begin a new hold."""
        self._lap, self._heading = iter(()), None

    def wait(self, last: Move, side: float) -> Move:
        """Return the move that goes nowhere: a stop, a circle, or a step back."""
        dynamics = self._dynamics
        if dynamics.can_stop:
            return Move(0.0)
        if dynamics.holonomic:
            return Move(-last.velocity)
        return Move(dynamics.speed, side * self.turn_rate)

    def move(self, pose: Pose, anchor: complex, side: float, error: float) -> Move:
        """Return the next move of a hold that was reached up to `error` off."""
        dynamics = self._dynamics
        waiting = self.wait(pose.last, side)
        if not dynamics.drift:
            return dynamics.limit(waiting, pose.last)
        if self._heading is None:
            self._lap, self._heading = self._settle(waiting), pose.heading
        if (move := next(self._lap, None)) is None:
            offset = anchor - pose.position - 1j * rect(side * self.circle_radius, pose.heading)
            is_off = abs(offset) > 0.5 * max(self._lap_error, error)
            self._lap = self._fly_back(offset, pose.heading, side) if is_off else iter(())
            self._heading, move = pose.heading, next(self._lap, waiting)
        heading = self._heading
        self._heading += move.turn_rate * dynamics.period
        return dynamics.track(move, heading, pose)

    def _settle(self, waiting: Move) -> Iterator[Move]:
        steps_back = self._dynamics.holonomic and not self._dynamics.can_stop
        return repeat(waiting, 0 if steps_back else self._settle_steps)

    def _fly_back(self, offset: complex, heading: float, side: float) -> Iterator[Move]:
        dynamics, distance, bearing = self._dynamics, abs(offset), phase(offset)
        period, turn_rate = dynamics.period, self.turn_rate
        waiting = self.wait(Move(0.0), side)
        if dynamics.can_stop:
            if not dynamics.holonomic:
                turn = wrap(bearing - heading)
                for rate in _pulse(abs(turn), turn_rate, dynamics.max_turn_acceleration, period):
                    yield Move(0.0, rate if turn > 0.0 else -rate)
                yield from self._settle(waiting)
            for speed in _pulse(distance, dynamics.speed, dynamics.max_acceleration, period):
                yield Move(offset / distance * speed if dynamics.holonomic else speed)
        elif dynamics.holonomic:
            yield from repeat(dynamics.cruise(bearing), round(distance / dynamics.stride))
        else:
            # Easing the turn moves the circle along the heading that the vehicle has meanwhile.
            angle = distance / self.circle_radius
            easing = _pulse(angle, turn_rate, dynamics.max_turn_acceleration, period)
            turned_by_middle = 0.5 * (turn_rate * period * (len(easing) - 1) - angle)
            delay = (side * (bearing - heading) - turned_by_middle) % tau / (turn_rate * period)
            yield from repeat(waiting, floor(delay))
            for before, now in pairwise([0.0, *easing, 0.0]):
                eased = now + (before - now) * (delay % 1.0)
                yield Move(dynamics.speed, side * (turn_rate - eased))
        yield from self._settle(waiting)


def _pulse(area: float, height: float, slope: float, period: float) -> list[float]:
    """Return one value a period that rise from 0, fall back to 0, and sum to area / period."""
    if not area:
        return []
    rise = max(1, ceil(min(height / slope, sqrt(area / slope)) / period))
    steps = max(rise, ceil(area / (height * period)))
    peak = area / (steps * period)
    return [peak * min(k, rise, steps + rise - k) / rise for k in range(1, steps + rise + 1)]
