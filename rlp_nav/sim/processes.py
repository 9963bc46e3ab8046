"""An evader and its watchdog, whose messages to each other come at once."""

from rlp_nav.core.live import LiveEvader, PoseFix, Request
from rlp_nav.core.model import Command
from rlp_nav.core.watchdog import Stamped, Watchdog, WatchdogLink


class Processes:
    """Whichever of the two commands. A `timeout` of 0 means that there is no watchdog.

    Attributes:
        is_frozen: while this is true, the evader does nothing.
        is_evaders: whether the last tick's command was the evader's.
    """

    def __init__(self, evader: LiveEvader, timeout: float, period: float) -> None:
        self.watchdog, self.is_frozen, self.is_evaders = Watchdog(), False, False
        self._timeout, self._period = timeout, period
        self.start(evader)

    def start(self, evader: LiveEvader) -> None:
        """Put a new evader in place of the last one."""
        self._evader, self._link = evader, WatchdogLink(evader, self._timeout, self._period)

    def tick(
        self, now: float, fix: PoseFix | None, request: Request | None, hold_reason: str = ''
    ) -> Command | None:
        """Return the command from `now`. With none, the vehicle keeps its last."""
        link, watchdog, command = self._link, self.watchdog, None
        if not self.is_frozen:
            link.hear(watchdog.phase, watchdog.hold())
            if link.must_wait(now):
                link.stand_by(now)
            else:
                command = self._handed_over(now, link.tick(now, fix, request, hold_reason))
        self.is_evaders = command is not None
        if watchdog.is_due(now):
            return watchdog.command(now, None if self._evader.is_lost(now, fix) else fix)
        return command

    def pass_early(self, now: float, fix: PoseFix | None, request: Request) -> Command | None:
        if self.is_frozen or self._link.is_overdue(now):
            return None
        return self._handed_over(now, self._evader.pass_early(now, fix, request))

    def _handed_over(self, now: float, command: Command | None) -> Command | None:
        if command and self._timeout:
            self.watchdog.take(Stamped(now, self._link.plan()))
            self._link.note_sent(now)
        return command
