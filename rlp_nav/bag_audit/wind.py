"""How far the velocity error strayed from the reported winds, or else from a steady one."""

import numpy as np

from rlp_nav.bag_audit.stretches import Array

_WAYS = np.exp(-2j * np.pi * np.arange(32) / 32)  # which find a distance to within 0.5%


class Gusts:
    """Keeps only how far each set of velocities reaches in each direction, so memory is flat."""

    def __init__(self) -> None:
        self.is_reported = False
        self._furthest, self._reports = np.full(len(_WAYS), -np.inf), np.full(len(_WAYS), np.inf)
        self._times = np.zeros(len(_WAYS))
        self._moved, self._elapsed = 0j, 0.0

    @property
    def steady(self) -> complex:
        """The mean velocity error [m/s]."""
        return self._moved / self._elapsed if self._elapsed else 0j

    def report(self, wind: complex) -> None:
        self.is_reported, self._reports = True, np.minimum(self._reports, (wind * _WAYS).real)

    def add(self, times: Array, errors: Array, span: float) -> None:
        """Take a stretch's errors of position, and measure their rate over each `span` [s]."""
        self._moved += complex(errors[-1] - errors[0])
        self._elapsed += float(times[-1] - times[0])
        # A model takes half a span to forget the velocity that it was started with.
        if (ends := times[times >= times[0] + 1.5 * span]).size:
            rates = (np.interp(ends, times, errors) - np.interp(ends - span, times, errors)) / span
            along = (rates[:, None] * _WAYS).real
            is_further = along.max(axis=0) > self._furthest
            self._times = np.where(is_further, ends[along.argmax(axis=0)], self._times)
            self._furthest = np.maximum(self._furthest, along.max(axis=0))

    def largest(self) -> tuple[float, float]:
        """Return the most that an error was from a wind, or -inf [m/s], and when that was."""
        apart = self._furthest - (self._reports if self.is_reported else (self.steady * _WAYS).real)
        return float(apart.max()), float(self._times[apart.argmax()])
