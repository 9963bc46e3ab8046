"""Judges a track in proportion: noise, a coasting tracker, or a broken bound.

A verdict can only add doubt, so the promise does not rest on it.
"""

from enum import Enum, auto
from math import inf
from statistics import median

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.motion import distance_to_run

_TAIL = 1.5  # of a stated error: one Gaussian fix in a hundred is past 3 sigma, but not this
_SLIGHT, _LARGE = 0.01, 0.25  # of a range
_PERSISTS = 3  # fixes in a row
_SCATTER_MEMORY = 10  # fixes
_SCATTER_TO_ERROR = 2.0  # three sigma, over the mean miss of a fix from its neighbours' line
_UNSTATED = 0.05  # of a range: the error of a young track that states none
_SETTLES = 5  # samples of scatter, over which that fades
_COAST_SPEED = 1.5  # of the pursuer's, since a tracker's estimate of it is noisy
_COAST_FIXES = 12


class Consistency(Enum):
    CONSISTENT = auto()
    NOISY = auto()
    IMPOSSIBLE = auto()


class Plausibility:
    """What one pursuer's fixes have shown.

    Attributes:
        is_disproved: whether the bounds have been contradicted for long enough to be wrong.
    """

    def __init__(self) -> None:
        self.is_disproved = False
        self.coast: list[Fix] = []
        self.plausible: list[Fix] = []  # the newest two that were not impossible
        self._anchors: list[Fix] = []  # the newest two that contradicted nothing
        self._scatter = 0.0
        self._samples = self._contradictions = 0

    def tolerance(self, fix: Fix) -> float:
        """Allow for the stated error, or for what the track's own scatter shows if that is more."""
        shown = _SCATTER_TO_ERROR * self._scatter
        return _TAIL * (shown if shown > fix.error else fix.error)

    def noise(self, fix: Fix, scale: float) -> float:
        """Return the least error to assume. With a `scale` of 0, a young track may be exact."""
        unstated = 0.0 if fix.error else _UNSTATED * scale * (1.0 - self._samples / _SETTLES)
        return max(_SCATTER_TO_ERROR * self._scatter, unstated)

    def judge(self, fix: Fix, past_reach: float, speed: float, scale: float) -> Consistency:
        """Judge a fix that is `past_reach` beyond where its launch allows, in a range `scale`."""
        jump = inf if self._anchors else past_reach
        for anchor in self._anchors:  # either may be an outlier, so it is enough to agree with one
            if jump > 0.0:
                allowed = speed * abs(fix.time - anchor.time) + self.tolerance(anchor)
                jump = min(jump, abs(fix.point - anchor.point) - allowed)
        excess = max(past_reach, jump)
        excess -= self.tolerance(fix) + 1e-6 * (1.0 + speed)
        if excess <= 0.0:
            self._contradictions = 0
            if not self._anchors or fix.time > self._anchors[-1].time:
                self._anchors = [*self._anchors[-1:], fix]
            self._measure_scatter(fix)
            return Consistency.CONSISTENT
        self._contradictions += excess > _SLIGHT * scale
        self.is_disproved |= self._contradictions >= _PERSISTS
        if excess > _LARGE * scale or self.is_disproved:
            return Consistency.IMPOSSIBLE
        self._measure_scatter(fix)
        return Consistency.NOISY

    def is_coasting(self, fix: Fix, speed: float, scale: float) -> bool:
        """Whether a fix from after the flight stands still or runs straight on, as a ghost does."""
        if not self.plausible or self.is_disproved:
            return False
        coast, last = self.coast, self.plausible[-1]
        if not coast and speed * (fix.time - last.time) > scale:
            return False  # no tracker starts to coast after a whole flight's silence
        if coast and fix.time <= coast[-1].time:
            return True  # a repeat, or out of order
        first = coast[0] if coast else last
        run = fix.point - first.point
        excess = abs(run) - _COAST_SPEED * speed * abs(fix.time - first.time)
        if coast[1:]:
            excess = max(
                excess,
                median(distance_to_run(on.point, first.point, fix.point) for on in coast[1:]),
            )
        excess -= 2.0 * self.tolerance(last)
        self._contradictions = self._contradictions + 1 if excess > _SLIGHT * scale else 0
        self.is_disproved = self._contradictions >= _PERSISTS or excess > _LARGE * scale
        # Ever sparser, so that those kept span the whole coast.
        if not coast or (fix.time - coast[-1].time) * _COAST_FIXES > fix.time - first.time:
            coast.append(fix)
            del coast[1:-_COAST_FIXES]
        return not self.is_disproved

    def _measure_scatter(self, fix: Fix) -> None:
        if self.plausible and fix.time <= self.plausible[-1].time:
            return
        if len(self.plausible) == 2:
            before, last = self.plausible
            share = (last.time - before.time) / (fix.time - before.time)
            miss = abs(last.point - before.point - share * (fix.point - before.point))
            self._samples += self._samples < _SCATTER_MEMORY
            self._scatter += (miss - self._scatter) / self._samples
        self.plausible = [*self.plausible[-1:], fix]
