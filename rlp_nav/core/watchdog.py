"""The hand-over between an evader and its watchdog. The nodes and the simulator carry its messages.

The evader falls silent a period before the timeout, and the watchdog starts half a period later.
"""

from enum import Enum
from math import inf
from typing import NamedTuple

from rlp_nav.core.guard.backup import Backup
from rlp_nav.core.guard.backup import Handover as Handover
from rlp_nav.core.live import LiveEvader, PoseFix, Request
from rlp_nav.core.model import Command

_SILENCE = 0.5  # s beyond the timeout, after which the watchdog counts as dead
_DISCOVERY = 2.0  # s more at start-up, when it may be flying for an evader that has died
_ROUNDING = 1e-6  # s


class Phase(Enum):
    """What the watchdog says of itself."""

    IDLE = 'idle'
    ARMED = 'armed'
    ESCAPING = 'escaping'
    HOLDING = 'holding'


class Stamped(NamedTuple):
    """A plan, and the time of the last command that was given from it."""

    time: float
    plan: Handover


class Watchdog:
    """Each plan that comes puts off the timeout, and ends any flight of the watchdog's own.

    Attributes:
        due: when it starts to command, unless another plan has come by then.
        backup: what it flies, once it has started.
    """

    def __init__(self) -> None:
        self.stand_down()

    def stand_down(self) -> None:
        self.phase, self.due = Phase.IDLE, inf
        self.backup: Backup | None = None

    def take(self, given: Stamped) -> bool:
        """Return false for a plan from before it started, when the vehicle was elsewhere."""
        if self.backup is not None and given.time < self.due:
            return False
        self.phase, self.due = Phase.ARMED, given.time + given.plan['due_after']
        self._given, self.backup = given, None
        return True

    def is_due(self, now: float) -> bool:
        return now >= self.due - _ROUNDING

    def command(self, now: float, fix: PoseFix | None) -> Command:
        """Return the command from `now`, once it is due, given a fix that is fresh or none."""
        given_at, self._commanded_at = self._given.time, now
        self.backup = backup = self.backup or Backup(self._given.plan)
        self.phase = Phase.HOLDING if backup.is_holding(now - given_at) else Phase.ESCAPING
        seen = (fix.time - given_at, complex(fix.x, fix.y), fix.yaw) if fix else None
        return backup.command(now - given_at, seen)

    def hold(self) -> Stamped | None:
        """Return what an evader needs to take the vehicle back, once it holds."""
        if self.backup is None or self.phase is not Phase.HOLDING:
            return None
        return Stamped(self._commanded_at, self.backup.handover())


class WatchdogLink:
    """The evader's side, which knows who has the vehicle. A `timeout` of 0 means no watchdog.

    Attributes:
        is_dead: whether the watchdog has been silent for too long.
    """

    def __init__(self, evader: LiveEvader, timeout: float, period: float) -> None:
        self._evader, self._timeout, self._period = evader, timeout, period
        self._sent_at: float | None = None
        self._phase: Phase | None = None  # once it has been heard, and for as long as it is
        self._hold: Stamped | None = None
        self._silence, self._looked_at, self.is_dead = -_DISCOVERY, inf, False

    @property
    def is_flying(self) -> bool:
        """Whether the watchdog commands, as it does until the next hand-over."""
        return self._sent_at is None and self._phase not in (None, Phase.IDLE)

    def hear(self, phase: Phase, hold: Stamped | None) -> None:
        self._phase, self._hold, self._silence = phase, hold, 0.0

    def is_overdue(self, now: float) -> bool:
        """Whether it is too late for a command, since the watchdog may have started."""
        if self._sent_at is None or self._phase is None:
            return False
        return now - self._sent_at > self._timeout - self._period + _ROUNDING

    def must_wait(self, now: float) -> bool:
        """Begin a tick. Return whether the watchdog may be flying, and not yet holding."""
        if not self._timeout:
            return False
        # A pause of this process is no silence of the other.
        self._silence += min(max(0.0, now - self._looked_at), self._timeout)
        self._looked_at = now
        if self.is_overdue(now):
            self._sent_at = None
            self.hear(Phase.ESCAPING, None)
        self.is_dead = self._silence > self._timeout + _SILENCE
        self._evader.may_cut = not self.is_dead
        if self.is_dead:
            self._phase = self._hold = None
            return False
        return self._sent_at is None and self._phase not in (Phase.IDLE, Phase.HOLDING)

    def stand_by(self, now: float) -> None:
        """In place of a tick, leave the vehicle alone and take in the news."""
        if self._evader.has_vehicle:
            self._evader.release()
        self._evader.listen(now)

    def tick(
        self, now: float, fix: PoseFix | None, request: Request | None, hold_reason: str = ''
    ) -> Command | None:
        """Have the evader tick, from the watchdog's hold if that is where the vehicle is."""
        evader, hold = self._evader, self._hold
        if hold and not (evader.has_vehicle or hold_reason or evader.is_lost(now, fix)):
            evader.take_back(hold.plan, min(now, hold.time))
        return evader.tick(now, fix, request, hold_reason)

    def plan(self) -> Handover:
        """Return what the watchdog must have before the command that has just been made."""
        # Half a period is left for it to wake, and for its command to go out.
        return self._evader.handover() | {'due_after': self._timeout - 0.5 * self._period}

    def note_sent(self, now: float) -> None:
        """The plan of the command at `now` has gone to the watchdog in time."""
        self._sent_at = now

    def stand_down(self) -> bool:
        """Let go on purpose, and return whether the watchdog has to be told."""
        if is_engaged := self._sent_at is not None or self.is_flying:
            self._sent_at, self._phase, self._hold = None, self._phase and Phase.IDLE, None
        return is_engaged
