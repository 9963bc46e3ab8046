"""Checks that the vehicle keeps to its bounds, and allows for one that is taken over under way."""

from collections.abc import Callable
from dataclasses import dataclass
from math import exp, inf

from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.model import Alert

_WINDOW = 1.0  # s over which the velocity is judged, beyond the lag
_LONGEST_LOOK = 0.25  # s over which the motion at a takeover is measured
_YAW_NOISE = 0.1  # rad
_TURN_MEMORY = 2.0  # rad at the full turn rate, over which unexplained turn is summed


@dataclass(slots=True)
class _Mark:
    time: float
    slip: complex
    turn_slip: float
    lag_travel: float


class MotionMonitor:
    """Reads the slip that dead reckoning finds.

    Attributes:
        overrun: how far past its tube the vehicle may coast on motion that was not commanded [m].
        is_settling: whether it may still have motion from before the first command.
        was_commanded: whether it has been told to move meanwhile, which delays that.
    """

    def __init__(self, reckoning: DeadReckoning, alert: Callable[[Alert], None]) -> None:
        self.overrun = 0.0
        self.is_settling = bool(reckoning.dynamics.speed_ramp or reckoning.dynamics.turn_ramp)
        self._reckoning = reckoning
        self._alert = alert
        self._last: _Mark | None = None
        self._window: _Mark | None = None
        self._settled_at = inf
        self._stray_turn = 0.0
        self.was_commanded = False

    def update(self, noise: float) -> None:
        """Take in a fix whose position is good to `noise` [m]."""
        reckoning, last = self._reckoning, self._last
        at_fix = reckoning.at_fix
        self._last = now = _Mark(
            at_fix.time, reckoning.slip, reckoning.turn_slip, at_fix.lag_travel
        )
        if last is None or self._window is None:
            self._window = now
        elif self.is_settling:
            self._settle(self._window, now)
        else:
            self._check_velocity(self._window, now, noise)
            if not reckoning.dynamics.takes_heading:
                self._check_turn(last, now)

    @property
    def is_coasting(self) -> bool:
        """Whether the vehicle may have motion that was not commanded."""
        return self.is_settling or self.overrun > 0.0

    @property
    def worst_overrun(self) -> float:
        """What `overrun` could be if commands do not wait for the vehicle to settle [m]."""
        dynamics = self._reckoning.dynamics
        return 2.0 * dynamics.speed * (dynamics.speed_ramp + 2.0 * dynamics.turn_ramp)

    def _settle(self, first: _Mark, now: _Mark) -> None:
        """Measure the motion that the vehicle came with, and wait until it can have lost it."""
        dynamics, elapsed = self._reckoning.dynamics, now.time - first.time
        look = min(_LONGEST_LOOK, 0.1 * max(dynamics.speed_ramp, dynamics.turn_ramp))
        if self._settled_at == inf and elapsed >= look:
            slipped = abs(now.slip - first.slip)
            speed = min(slipped / elapsed, 2.0 * dynamics.speed)
            rate = min(abs(now.turn_slip - first.turn_slip) / elapsed, dynamics.max_turn_rate)
            speed = speed + dynamics.drift if speed > 1.01 * dynamics.drift else 0.0
            braking = speed / dynamics.max_acceleration
            levelling = rate / dynamics.max_turn_acceleration
            self.overrun = 0.5 * speed * braking
            self.overrun += dynamics.speed * levelling * min(2.0, 0.5 * rate * levelling)
            share = min(1.0, speed / dynamics.speed + rate / dynamics.max_turn_rate)
            ramps = dynamics.speed_ramp + dynamics.turn_ramp if self.was_commanded else 0.0
            waits = braking + levelling + share * (3.0 * dynamics.response_time + 2.0 * ramps)
            self._settled_at = now.time + waits
        if now.time >= self._settled_at:
            self.is_settling, self.overrun, self._window = False, 0.0, now

    def _check_velocity(self, began: _Mark, now: _Mark, noise: float) -> None:
        dynamics, elapsed = self._reckoning.dynamics, now.time - began.time
        if elapsed < _WINDOW + 4.0 * dynamics.response_time:
            return
        lag = max(2.0 * dynamics.lag_distance, now.lag_travel - began.lag_travel)
        slipped = abs(now.slip - began.slip)
        self._window, self.overrun = now, 0.0
        if slipped > dynamics.drift * elapsed + lag + 2.0 * dynamics.stride + noise:
            self._alert(Alert.OFF_VELOCITY)
            speed = min(slipped / elapsed, 2.0 * dynamics.speed)
            self.overrun = 0.5 * speed * speed / dynamics.max_acceleration

    def _check_turn(self, last: _Mark, now: _Mark) -> None:
        dynamics = self._reckoning.dynamics
        self._stray_turn *= exp(-abs(now.time - last.time) * dynamics.max_turn_rate / _TURN_MEMORY)
        self._stray_turn += now.turn_slip - last.turn_slip
        if abs(self._stray_turn) > _YAW_NOISE + 1.5 * dynamics.max_turn_rate * dynamics.period:
            self._alert(Alert.OFF_TURN_RATE)
            self._stray_turn = 0.0
