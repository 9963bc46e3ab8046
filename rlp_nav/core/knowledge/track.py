"""A track: the last fixes of one pursuer, and the disc that they prove it to be in."""

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from rlp_nav.core.knowledge.fix import Fix

_MEMORY = 8  # fixes
_TIME = attrgetter('time')


class Track(NamedTuple):
    """The first fix, and one of any two in a row, is right. So no fix is ever left out.

    Attributes:
        fixes: in the order in which they came.
        witnesses: those of which one is right, newest first.
        noise: the least error that a fix is taken to have [m].
        lead: how far the last fix was ahead of its launch's reach [m].
        is_trusted: whether it may shrink that reach.
    """

    pursuer_id: str
    fixes: tuple[Fix, ...] = ()
    witnesses: Sequence[Fix] = ()
    noise: float = 0.0
    lead: float = 0.0
    is_trusted: bool = True

    def with_fix(self, fix: Fix, noise: float, lead: float) -> 'Track':
        fixes = _appended(self.fixes, fix)
        witnesses = _witnesses(fixes) or self.witnesses
        return Track(self.pursuer_id, fixes, witnesses, noise, lead, self.is_trusted)

    def disc(self, speed: float) -> Fix | None:
        """Return a disc that holds a pursuer of this speed, at the time of its newest witness."""
        disc = None
        for fix in self.witnesses if self.is_trusted else ():
            wide = Fix(fix.time, fix.point, self.noise) if self.noise > fix.error else fix
            disc = wide if disc is None else disc.or_earlier(wide, speed)
        return disc


def _appended(fixes: tuple[Fix, ...], fix: Fix) -> tuple[Fix, ...]:
    if fixes and (last := fixes[-1]).point == fix.point and fix.is_placed:
        # A frozen track puts a fresh stamp on an old position. One disc holds both.
        return *fixes[:-1], Fix(min(last.time, fix.time), fix.point, max(last.error, fix.error))
    return *fixes[1 - _MEMORY :], fix


def _witnesses(fixes: tuple[Fix, ...]) -> list[Fix]:
    """Return the last two fixes to have come and the newest two; none if there are no such."""
    newest, last = sorted(fixes, key=_TIME)[:-3:-1], fixes[:-3:-1]
    if newest[0] is not last[0] or newest[-1] is not last[-1]:
        newest += [fix for fix in last if fix not in newest]
    for fix in newest:
        if not fix.is_placed:
            # It may be the right one, so go by those that came before it.
            return _witnesses(fixes[:-1]) if len(fixes) > 2 else []
    return newest
