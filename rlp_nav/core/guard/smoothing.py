"""Smooths a noisy position against dead reckoning. An exact one passes unchanged."""

from math import inf, sqrt

from rlp_nav.core.guard.dead_reckoning import DeadReckoning

_MEMORY = 40  # fixes over which the noise is measured
_MOST_KEPT = 0.95  # of the last estimate
_JUMP = 8.0  # noises: a fix that is further off is a push or a relocation, and is believed
_SLIGHT = 0.02  # of a stride: less jitter is the model's own
_HEADROOM = 1.3  # so that `noise` changes seldom


class Smoother:
    """Blends each fix with where the commands and the last estimate put the vehicle.

    Attributes:
        noise: about one standard deviation of the fixes, in steps [m].
        offset: the estimate less the fix.
    """

    def __init__(self, reckoning: DeadReckoning) -> None:
        self.noise = 0.0
        self.offset = 0j
        self._reckoning = reckoning
        self._at_fix = reckoning.at_fix
        self._slip = self._step = 0j
        self._variance = self._bias = 0.0
        self._fixes = 0

    @property
    def error(self) -> float:
        """The lag of the estimate, which is at most `noise`, and as much again for the noise."""
        return 2.0 * self.noise

    def update(self, margin: float, was_coasting: bool) -> None:
        """Take in the fix that dead reckoning has just been given.

        Commands do not bound the motion of a vehicle that coasts, so its fix is believed.
        """
        reckoning, before = self._reckoning, self._at_fix
        now, step = reckoning.at_fix, reckoning.slip - self._slip
        self._at_fix, self._slip = now, reckoning.slip
        if not 1e-3 * reckoning.dynamics.period < (elapsed := now.time - before.time) < inf:
            return
        # The most that the vehicle can really have slipped, and the part of the rest that jitters.
        real = reckoning.dynamics.drift * elapsed + now.lag_travel - before.lag_travel
        jitter, self._step = min(abs(step) - real, abs(step - self._step)), step
        self._fixes += self._fixes < _MEMORY
        if not self.noise and jitter <= _SLIGHT * reckoning.dynamics.stride:
            return
        self._measure(min(max(0.0, jitter), margin, _JUMP * self.noise or 0.25 * margin))
        bias = self._bias + real
        kept = min(_MOST_KEPT, self.noise / bias) if bias else _MOST_KEPT
        if was_coasting or abs(self.offset - step) >= _JUMP * self.noise:
            kept = 0.0
        self.offset, self._bias = kept * (self.offset - step), kept * bias

    def _measure(self, jitter: float) -> None:
        # A step between two fixes has twice their variance, on each of two axes.
        self._variance += (0.25 * jitter * jitter - self._variance) / self._fixes
        deviation = sqrt(self._variance)
        if deviation < 1e-3 * self._reckoning.dynamics.stride:
            self.noise = self._variance = 0.0
        elif not 0.25 * self.noise < deviation <= self.noise:
            self.noise = _HEADROOM * deviation
