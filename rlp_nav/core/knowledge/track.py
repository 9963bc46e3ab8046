"""One pursuer's track, judged in proportion: noise, a coasting tracker, or a broken bound."""

from enum import Enum, auto
from statistics import median

from rlp_nav.core.knowledge.fix import Fix

_TAIL = 1.5  # of a stated error: one Gaussian fix in a hundred is past 3 sigma, but not this
_SLIGHT, _LARGE = 0.01, 0.25  # of a range
_PERSISTS = 3  # fixes in a row
_SCATTER_MEMORY = 10  # fixes
_SCATTER_TO_ERROR = 2.0  # three sigma, over the mean miss of a fix from its neighbours' line
_UNSTATED = 0.05  # of a range: the error of a young track that states none
_SETTLES = 5  # samples of scatter, over which that fades
_COAST_SPEED = 1.5  # of the pursuer's, since a tracker's estimate of it is noisy
_COAST_FIXES = 12


class Verdict(Enum):
    CONSISTENT = auto()
    NOISY = auto()
    IMPOSSIBLE = auto()


class Track:
    """The fixes of one pursuer.

    Attributes:
        disc: holds the pursuer even if one of its last two fixes is an outlier, but for the first.
        last: the newest fix that was believed.
        newest: the newest fix, believed or not.
        is_disproved: whether the bounds have been contradicted for long enough to be wrong.
    """

    def __init__(self) -> None:
        self.disc: Fix | None = None
        self.last: Fix | None = None
        self.newest: Fix | None = None
        self.is_disproved = False
        self.coast: list[Fix] = []
        self._before: Fix | None = None
        self._anchor: Fix | None = None  # the newest fix that contradicted nothing
        self._scatter = 0.0
        self._samples = self._contradictions = 0

    def is_news(self, fix: Fix) -> bool:
        """Note a fix. A frozen track tells nothing: it has a fresh stamp on an old position."""
        newest, last = self.newest, self.last
        if (newest and newest.point == fix.point) or (last and last.point == fix.point):
            return False
        if newest is None or fix.time >= newest.time:
            self.newest = fix
        return True

    def tolerance(self, fix: Fix) -> float:
        """Allow for the stated error, or for what the track's own scatter shows if that is more."""
        shown = _SCATTER_TO_ERROR * self._scatter
        return _TAIL * (shown if shown > fix.error else fix.error)

    def judge(self, fix: Fix, past_reach: float, speed: float, scale: float) -> Verdict:
        """Judge a fix that is `past_reach` beyond where its launch allows, in a range `scale`."""
        excess = past_reach
        if (anchor := self._anchor) is not None:
            allowed = speed * abs(fix.time - anchor.time) + self.tolerance(anchor)
            excess = max(excess, abs(fix.point - anchor.point) - allowed)
        excess -= self.tolerance(fix) + 1e-6 * (1.0 + speed)
        if excess <= 0.0:
            self._contradictions = 0
            if anchor is None or fix.time > anchor.time:
                self._anchor = fix
            return Verdict.CONSISTENT
        self._contradictions += excess > _SLIGHT * scale
        self.is_disproved |= self._contradictions >= _PERSISTS
        is_large = excess > _LARGE * scale
        return Verdict.IMPOSSIBLE if is_large or self.is_disproved else Verdict.NOISY

    def believe(self, fix: Fix, speed: float, scale: float, is_noisy: bool) -> None:
        """Move the disc to a fix. With a `scale` of 0, one that states no error is exact."""
        last, before = self.last, self._before
        if is_noisy if last is None else fix.time <= last.time:
            return
        if last is not None and before is not None:
            share = (last.time - before.time) / (fix.time - before.time)
            miss = abs(last.point - before.point - share * (fix.point - before.point))
            self._samples += self._samples < _SCATTER_MEMORY
            self._scatter += (miss - self._scatter) / self._samples
        self._before, self.last = last, fix
        disc = self._widened(fix, scale)
        if last is not None:
            disc = disc.or_earlier(self._widened(last, scale), speed)
        old = self.disc
        is_lone = before is None  # the old disc rests on one fix
        if (
            old is None
            or is_noisy
            or is_lone
            or disc.error - old.error < speed * (disc.time - old.time)
        ):
            self.disc = disc

    def _widened(self, fix: Fix, scale: float) -> Fix:
        shown = _SCATTER_TO_ERROR * self._scatter
        if not fix.error and self._samples < _SETTLES:
            shown = max(shown, _UNSTATED * scale * (1.0 - self._samples / _SETTLES))
        return Fix(fix.time, fix.point, shown) if shown > fix.error else fix

    def is_coasting(self, fix: Fix, speed: float, scale: float) -> bool:
        """Whether a fix from after the flight stands still or runs straight on, as a ghost does."""
        if self.last is None or self.is_disproved:
            return False
        coast = self.coast
        if not coast and speed * (fix.time - self.last.time) > scale:
            return False  # no tracker starts to coast after a whole flight's silence
        if coast and fix.time <= coast[-1].time:
            return True  # a repeat, or out of order
        first = coast[0] if coast else self.last
        run = fix.point - first.point
        excess = abs(run) - _COAST_SPEED * speed * abs(fix.time - first.time)
        if coast[1:]:
            excess = max(excess, median(_off(run, on.point - first.point) for on in coast[1:]))
        excess -= 2.0 * self.tolerance(self.last)
        self._contradictions = self._contradictions + 1 if excess > _SLIGHT * scale else 0
        self.is_disproved = self._contradictions >= _PERSISTS or excess > _LARGE * scale
        # Ever sparser, so that those kept span the whole coast.
        if not coast or (fix.time - coast[-1].time) * _COAST_FIXES > fix.time - first.time:
            coast.append(fix)
            del coast[1:-_COAST_FIXES]
        return not self.is_disproved


def _off(run: complex, point: complex) -> float:
    """Return the distance of `point` from the segment from 0 to `run`."""
    return abs(point - run * max(0.0, min(1.0, (point / run).real))) if run else abs(point)
