"""A simulated tracker that publishes only scans: what it sees, with no word of launches."""

import cmath
import math
from collections.abc import Iterable
from random import Random

from rlp_nav.settings.scenario import Scenario

Object = tuple[str | None, complex]
"""An id, if it has one, and a position."""

_RENAMED = 0.2  # the chance in each scan that a changing id changes


class Scanner:
    """Hides pursuers that have only just left, renames the others, and adds clutter."""

    def __init__(self, scenario: Scenario, random: Random) -> None:
        self._values, self._random = scenario.values, random
        self._sites = list(scenario.sites.values())
        self._launched: dict[str, float] = {}
        self._names: dict[str, str] = {}
        self._was_lost = True

    def add(self, name: str, launched: float) -> None:
        self._launched[name] = launched

    def scan(self, now: float, tracks: Iterable[tuple[str, complex]]) -> list[Object] | None:
        """Return what a scan shows of these tracks, or None if it is lost."""
        values, random = self._values, self._random
        self._was_lost = not self._was_lost and random.random() < values['sim.scans.missed']
        objects = [
            (self._name(name, now), position)
            for name, position in tracks
            if now - self._launched[name] >= values['sim.scans.unseen']
        ]
        if self._sites and random.random() < values['sim.scans.clutter']:
            site = random.choice(self._sites)
            off = cmath.rect(2.0 * site.range * random.random(), math.tau * random.random())
            objects.append((self._name(f'clutter {now}', now), complex(site.x, site.y) + off))
        return None if self._was_lost else objects

    def _name(self, name: str, now: float) -> str | None:
        if (ids := self._values['sim.scans.ids']) == 'changing':
            if name not in self._names or self._random.random() < _RENAMED:
                self._names[name] = f'{name} from {now}'
            return self._names[name]
        return name if ids == 'steady' else None
