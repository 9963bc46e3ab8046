"""Watches how long commands really last, and how fast they may therefore change."""

from collections import deque
from math import inf

_TICKS = 9  # of which the median counts
_TOLERANCE = 1.05
_ROUNDING = 1e-3  # of a period, which is rounded a little in Unix time
_SLOWER_AGAIN = 1.2  # a pace that has been planned for is kept until it is this much too slow
_RESERVE = 0.5  # periods' worth of acceleration, so that a late tick makes up for an early one


class Pace:
    """The times between commands.

    Attributes:
        period: how long a command is planned to last: the nominal period, or a slower pace [s].
        credit: how many periods' worth of acceleration the next command may use.
        overrun: by how much commands usually outlast `period`, if too little to change that [s].
    """

    def __init__(self, period: float) -> None:
        self.period = self.nominal = period
        self.credit = self._available = self._saved = 1.0
        self.overrun, self._commanded_at, self.is_early = 0.0, -inf, False
        self._gaps: deque[float] = deque(maxlen=_TICKS)

    def look(self, time: float, period: float, is_early: bool) -> None:
        """Begin a tick at `time`, for ramps that are planned in steps of `period`."""
        elapsed, self.is_early = (time - self._commanded_at) / period, is_early
        if elapsed == inf or abs(elapsed - 1.0) < _ROUNDING:
            elapsed = 1.0
        if len(self._gaps) <= _TICKS // 2:  # too few for a median, so the last stands in
            self.overrun = period * min(1.0, max(0.0, elapsed - 1.0))
        self._available = min(self._saved + elapsed, 1.0 + _RESERVE)
        self.credit = min(self._available - _RESERVE * is_early, max(1.0, elapsed))

    def spend(self, time: float, periods: float) -> None:
        """Note a command at `time` that used this much acceleration."""
        gap, self._commanded_at = time - self._commanded_at, time
        self._saved = max(0.0, self._available - periods)
        if 0.0 < gap < inf:
            self._gaps.append(gap)
        is_steady = self.period == self.nominal and gap <= (1.0 + _ROUNDING) * self.period
        if len(self._gaps) > _TICKS // 2 and (self.overrun or not is_steady):
            usual = sorted(self._gaps)[(len(self._gaps) - 1) // 2]
            if usual <= _TOLERANCE * self.nominal:
                self.period = self.nominal
            elif not self.period / _SLOWER_AGAIN < usual <= self.period * _TOLERANCE:
                self.period = usual
            self.overrun = usual - self.period if usual > (1.0 + _ROUNDING) * self.period else 0.0
