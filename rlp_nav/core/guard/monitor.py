"""Checks that the vehicle keeps to its bounds, and allows for one that is taken over under way."""

from collections import deque
from collections.abc import Callable
from itertools import pairwise
from math import exp, inf
from statistics import median_low
from typing import NamedTuple

from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.model import Alert

_WINDOW = 1.0  # s over which the velocity is judged, beyond the lag
_MARKS = 8  # in that window
_WIND_MARKS = 64  # over which a wind is judged, since a small error takes long to show
_IGNORING = 0.25  # of the speed: no noise keeps up so large an error
_LONGEST_LOOK = 0.25  # s over which the motion at a takeover is measured
_YAW_NOISE = 0.1  # rad
_TURN_MEMORY = 2.0  # rad at the full turn rate, over which unexplained turn is summed


class _Mark(NamedTuple):
    time: float
    slip: complex
    turn_slip: float
    lag_travel: float
    drifted: float
    off_wind: complex
    gusted: float


class MotionMonitor:
    """Reads the slip that dead reckoning finds.

    Attributes:
        overrun: how far past its tube the vehicle may coast on motion that was not commanded [m].
        extra_drift: by how much its velocity error has kept on exceeding the bound [m/s].
        is_wind_wrong: whether its recent motion disproves the winds that were reported.
        is_settling: whether it may still have motion from before the first command.
    """

    def __init__(self, reckoning: DeadReckoning, alert: Callable[[Alert], None]) -> None:
        self.overrun = self.extra_drift = 0.0
        self.is_settling, self.is_wind_wrong = True, False
        self._reckoning, self._alert = reckoning, alert
        self._marks: deque[_Mark] = deque(maxlen=_MARKS + 1)
        self._wind_marks: deque[_Mark] = deque(maxlen=_WIND_MARKS)
        self._last: _Mark | None = None
        self._settled_at, self._commanded, self._trail, self._stray_turn = inf, 0.0, 0.0, 0.0

    @property
    def must_wait(self) -> bool:
        """Whether a change of command would meet a vehicle that is still braking."""
        dynamics = self._reckoning.dynamics
        return self.is_settling and bool(dynamics.speed_ramp or dynamics.turn_ramp)

    @property
    def is_coasting(self) -> bool:
        """Whether the vehicle may have motion that was not commanded."""
        return self.is_settling or self.overrun > 0.0 or self.extra_drift > 0.0

    @property
    def left(self) -> float:
        """The most that it still needs to lose the motion that it came with [s]."""
        return self._settled_at + self._commanded - self._reckoning.at_fix.time

    def put_off(self, periods: float, turn_rate: float) -> None:
        """Note acceleration that a command has used, and that was not left for settling."""
        dynamics = self._reckoning.dynamics
        if dynamics.chord_swing and self.overrun:  # its turn draws on that too
            periods = abs(turn_rate) * dynamics.speed_ramp
        self._commanded += periods * dynamics.period * self.must_wait

    def update(self, noise: float) -> None:
        """Take in a fix that may be `noise` further from another than the vehicle was [m]."""
        reckoning, last, marks = self._reckoning, self._last, self._marks
        at_fix, dynamics = reckoning.at_fix, reckoning.dynamics
        slips = reckoning.slip, reckoning.turn_slip
        wind = reckoning.slip - at_fix.blown, at_fix.gusted
        now = _Mark(at_fix.time, *slips, at_fix.lag_travel, at_fix.drifted, *wind)
        self._last = now
        if last is None:
            marks.append(now)
        elif self.is_settling:
            self._settle(marks[0], now, noise)
        else:
            if now.time - marks[-1].time >= (_WINDOW + 4.0 * dynamics.response_time) / _MARKS:
                marks.append(now)
                self._check_velocity(noise)
                self._check_wind(now, noise)
            if not dynamics.takes_heading:
                self._check_turn(last, now)

    def _settle(self, first: _Mark, now: _Mark, noise: float) -> None:
        """Measure the motion that the vehicle came with, and wait until it can have lost it."""
        dynamics, elapsed = self._reckoning.dynamics, now.time - first.time
        slowest = max(dynamics.speed_ramp, dynamics.turn_ramp, dynamics.response_time)
        is_long_enough = elapsed > 0.0 and elapsed >= min(_LONGEST_LOOK, 0.1 * slowest)
        if self._settled_at == inf and is_long_enough:
            speed = abs(now.slip - first.slip) / elapsed
            beyond_lag = self._excess(first, now) * elapsed - noise - dynamics.stride
            is_too_fast, top_speed = beyond_lag > 0.0, self._reckoning.top_speed
            if not is_too_fast:
                speed = min(speed, top_speed + dynamics.speed)
            elif not self.must_wait or beyond_lag > dynamics.speed * elapsed:  # or it is braking
                self._alert(Alert.OFF_VELOCITY)
            limits = dynamics.vehicle
            rate = min(abs(now.turn_slip - first.turn_slip) / elapsed, limits.max_turn_rate)
            speed = speed + dynamics.drift if speed > 1.01 * dynamics.drift else 0.0
            # Two fixes cannot show that it is slow, so the waits are for all that they allow.
            most = max(speed, min(top_speed, speed + dynamics.drift + noise / elapsed))
            most_rate = min(rate + 2.0 * limits.yaw_error / elapsed, limits.max_turn_rate)
            if dynamics.chord_swing:  # it has no change of speed to make
                most = speed
            elif not dynamics.can_stop:  # it has no stop to fall back on
                speed, rate = most, most_rate
            levelling = rate / dynamics.max_turn_acceleration
            self.overrun = 0.5 * speed * speed / dynamics.max_acceleration
            if dynamics.chord_swing:  # while it circles it may catch up none of that
                self.overrun += 2.0 * speed * dynamics.speed_ramp
            self.overrun += speed * is_too_fast * dynamics.response_time
            self.overrun += dynamics.speed * levelling * min(2.0, 0.5 * rate * levelling)
            waits = most / dynamics.max_acceleration + most_rate / dynamics.max_turn_acceleration
            waits += 3.0 * dynamics.response_time * max(is_too_fast, rate / limits.max_turn_rate)
            self._settled_at = now.time + (waits if self.must_wait or is_too_fast else 0.0)
            trail = dynamics.max_acceleration * dynamics.response_time
            self._trail = min(most, trail) if dynamics.speed_ramp else 0.0
        if self.left <= 0.0:
            self.is_settling, self.overrun, self._marks[0] = False, 0.0, now
            self._reckoning.now.velocity_lag += self._trail  # by which it lags its own braking

    def _excess(self, first: _Mark, last: _Mark) -> float:
        """Return the mean speed of slip between two marks that no drift or lag explains."""
        slipped = abs(last.slip - first.slip) - (last.lag_travel - first.lag_travel)
        elapsed = last.time - first.time
        return (slipped - last.drifted + first.drifted) / elapsed if elapsed else 0.0

    def _check_velocity(self, noise: float) -> None:
        dynamics, marks = self._reckoning.dynamics, self._marks
        first, now = marks[0], marks[-1]
        elapsed, slipped = now.time - first.time, abs(now.slip - first.slip)
        is_off = slipped > now.drifted - first.drifted + self._leeway(first, now) + noise
        was_ignoring = self.extra_drift > _IGNORING * dynamics.speed
        self.overrun = self.extra_drift = 0.0
        if is_off or was_ignoring:  # commands that turn back undo the slip of those before
            self._alert(Alert.OFF_VELOCITY)
            speed = min(slipped / elapsed, 2.0 * dynamics.speed)
            self.overrun = 0.5 * speed * speed / dynamics.max_acceleration
            # The median, since a jump of the pose is in only one interval.
            excess = median_low(self._excess(*interval) for interval in pairwise(marks))
            self.extra_drift = max(0.0, excess) if len(marks) > 2 else 0.0

    def _check_wind(self, now: _Mark, noise: float) -> None:
        self.is_wind_wrong = self._reckoning.dynamics.vehicle.gust < inf and any(
            abs(now.off_wind - then.off_wind)
            > now.gusted - then.gusted + self._leeway(then, now) + noise
            for then in self._wind_marks
        )
        self._wind_marks.append(now)

    def _leeway(self, first: _Mark, last: _Mark) -> float:
        """Return the slip between two marks that a lag and the timing of commands may explain."""
        dynamics = self._reckoning.dynamics
        lag = max(2.0 * dynamics.lag_distance, last.lag_travel - first.lag_travel)
        return lag + 2.0 * dynamics.stride

    def _check_turn(self, last: _Mark, now: _Mark) -> None:
        dynamics = self._reckoning.dynamics
        self._stray_turn *= exp(-abs(now.time - last.time) * dynamics.max_turn_rate / _TURN_MEMORY)
        self._stray_turn += now.turn_slip - last.turn_slip
        noise = _YAW_NOISE + 2.0 * dynamics.vehicle.yaw_error
        if abs(self._stray_turn) > noise + 1.5 * dynamics.max_turn_rate * dynamics.period:
            self._alert(Alert.OFF_TURN_RATE)
            self._stray_turn = 0.0
