"""A track: the last fixes of one pursuer, and the disc that they prove it to be in."""

from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

from rlp_nav.core.knowledge.fix import Fix

_MEMORY = 8  # fixes
_TIME = attrgetter('time')


@dataclass(frozen=True)
class Track:
    """The first fix, and one of any two in a row, is right. So no fix is ever left out.

    Attributes:
        name: the pursuer's id.
        fixes: in the order in which they came.
        noise: the least error that a fix is taken to have [m].
        lead: how far the last fix was ahead of its launch's reach [m].
        is_trusted: whether it may shrink that reach.
    """

    name: str
    fixes: tuple[Fix, ...] = ()
    has_first: bool = True
    noise: float = 0.0
    lead: float = 0.0
    is_trusted: bool = True

    def with_fix(self, fix: Fix) -> 'Track':
        fixes = self.fixes
        for index, known in enumerate(fixes):
            if known.time == fix.time and known.point != fix.point and not known.is_placed:
                # It was waiting for a transform.
                return replace(self, fixes=(*fixes[:index], fix, *fixes[index + 1 :]))
        if fixes and fix.is_placed and fixes[-1].point == fix.point:
            # A frozen track puts a fresh stamp on an old position. One disc holds both.
            last = fixes[-1]
            both = Fix(min(last.time, fix.time), fix.point, max(last.error, fix.error))
            return replace(self, fixes=(*fixes[:-1], both))
        has_first = self.has_first and len(fixes) < _MEMORY
        return replace(self, fixes=(*fixes[1 - _MEMORY :], fix), has_first=has_first)

    @cached_property
    def witnesses(self) -> list[Fix]:
        """Fixes of which one is right, newest first: the last two to come, and the newest two."""
        fixes = self.fixes
        while len(fixes) > (0 if self.has_first else 1):
            chosen = {*fixes[-2:], *sorted(fixes, key=_TIME)[-2:]}
            if all(fix.is_placed for fix in chosen):
                return sorted(chosen, key=_TIME, reverse=True)
            fixes = fixes[:-1]
        return []

    def disc(self, speed: float) -> Fix | None:
        """Return a disc that holds a pursuer of this speed, at the time of its newest witness."""
        disc = None
        for fix in self.witnesses if self.is_trusted else ():
            wide = Fix(fix.time, fix.point, self.noise) if self.noise > fix.error else fix
            disc = wide if disc is None else disc.or_earlier(wide, speed)
        return disc
