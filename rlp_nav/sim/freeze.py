"""An evader that freezes for a while, and the watchdog that then flies its last plan."""

import math

from rlp_nav.core.live import Backup, LiveEvader, PoseFix
from rlp_nav.core.model import Command
from rlp_nav.settings.scenario import Scenario

_ROUNDING = 1e-6  # s


class Freeze:
    """With no watchdog, the vehicle keeps its last command."""

    def __init__(self, scenario: Scenario, evader: LiveEvader) -> None:
        self._scenario, self._evader = scenario, evader
        self._from = scenario['sim.start.time'] + scenario['sim.freeze.from']
        self._until = self._from + scenario['sim.freeze.for']
        self._backup: Backup | None = None
        self._frozen_at = self._commanded_at = math.inf

    def command(self, now: float, fix: PoseFix, last: Command) -> Command | None:
        """Return what the vehicle flies in place of the evader's command, if anything."""
        evader, timeout = self._evader, self._scenario.watchdog_timeout
        if self._frozen_at == math.inf:
            if not self._from <= now < self._until:
                return None
            self._frozen_at = self._commanded_at = evader.time
            self._backup = Backup(evader.handover()) if timeout else None
        backup, elapsed = self._backup, now - self._frozen_at
        if now >= self._until:
            if evader.has_vehicle:
                evader.release()
            evader.listen(now)
            is_out = backup is None or (elapsed >= timeout and backup.is_holding(elapsed))
            if is_out and not evader.is_lost(now, fix):
                if backup is not None:
                    evader.take_back(backup.handover(), self._commanded_at)
                self._frozen_at = math.inf
                return None
        if backup is None or elapsed + self._scenario.tuning.period <= timeout + _ROUNDING:
            return last
        self._commanded_at = now
        seen = fix.time - self._frozen_at, complex(fix.x, fix.y), fix.yaw
        return backup.command(elapsed, None if evader.is_lost(now, fix) else seen)
