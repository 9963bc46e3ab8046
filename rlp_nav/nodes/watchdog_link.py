"""The evader's side of the watchdog: hands each plan over, and knows who has the vehicle."""

import json
from enum import Enum
from typing import Any

from std_msgs.msg import String

from rlp_nav.core.live import PoseFix
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.inputs.odometry import VehicleInput
from rlp_nav.nodes.outputs.commands import Attitude
from rlp_nav.nodes.wiring import Wiring

STATUS_INTERVAL = 0.1  # s
_SILENCE = 0.5  # s beyond the timeout, after which the watchdog counts as dead
_DISCOVERY = 2.0  # s more at start-up, when it may be flying for an evader that has died
_ROUNDING = 1e-6  # s
_LIVE = ('odom_timeout', 'leave_before_stop')  # what the watchdog uses that may change in flight

_DEAD = 'no watchdog, so keeping out of every range: start watchdog_node, or set watchdog_timeout 0'
_LATE = 'a tick was so late that the watchdog took over: free some CPU, or raise watchdog_timeout'


class Phase(Enum):
    """What the watchdog says of itself."""

    IDLE = 'idle'
    ARMED = 'armed'
    ESCAPING = 'escaping'
    HOLDING = 'holding'


class WatchdogLink:
    """The evader falls silent a period before the timeout, and the watchdog starts after that."""

    def __init__(self, wiring: Wiring, vehicle: VehicleInput) -> None:
        self._wiring, self._vehicle, node = wiring, vehicle, wiring.node
        self._timeout = wiring.scenario.watchdog_timeout
        self._sent_at: float | None = None
        self._phase: Phase | None = None  # once it has been heard, and for as long as it is
        self._hold = ''  # how it holds, with its last command
        self._silence = -_DISCOVERY
        self._looked_at: float | None = None
        if self._timeout:
            self._plans = node.create_publisher(String, topics.WATCHDOG_PLAN, topics.NEWEST)
            node.create_subscription(
                String, topics.WATCHDOG_STATUS, self._on_status, topics.LATCHED
            )

    @property
    def is_flying(self) -> bool:
        """Whether the watchdog commands, as it does until the next handover."""
        return self._sent_at is None and self._phase not in (None, Phase.IDLE)

    def must_wait(self, now: float) -> bool:
        """Whether the watchdog has the vehicle, or may have, and has yet to reach its hold."""
        if not self._timeout:
            return False
        wiring = self._wiring
        if self._looked_at is not None:  # a pause of this process is no silence of the other
            self._silence += min(max(0.0, now - self._looked_at), self._timeout)
        self._looked_at = now
        if self._is_overdue(now):
            self._sent_at, self._phase, self._silence = None, Phase.ESCAPING, 0.0
            wiring.warnings.flash('watchdog took over', _LATE)
        if is_dead := self._silence > self._timeout + _SILENCE:
            self._phase = None
        wiring.evader.may_cut = not is_dead
        wiring.warnings.show('watchdog', _DEAD if is_dead else None)
        return (
            not is_dead and self._sent_at is None and self._phase not in (Phase.IDLE, Phase.HOLDING)
        )

    def hand_over(self, now: float, at: Attitude, spin: float) -> bool:
        """Publish the plan of a command, and return whether that may still go out."""
        wiring = self._wiring
        if not self._timeout:
            return True
        if not self._is_overdue(wiring.clock.now()):
            with wiring.warnings.contained('the handover to the watchdog'):
                self._plans.publish(String(data=json.dumps(self._message(now, at, spin))))
        if self._is_overdue(wiring.clock.now()):  # the watchdog may have started meanwhile
            return False
        self._sent_at = now
        return True

    def take_back(self, fix: PoseFix) -> None:
        """Before a first tick: have the evader go on from the watchdog's hold, if it has one."""
        if self._phase is Phase.HOLDING:
            stamp, given = json.loads(self._hold)
            clock = self._wiring.clock
            time = min(clock.now(), clock.of(convert.stamp(stamp)) or fix.time)
            self._wiring.evader.take_back(given, time)

    def stand_down(self) -> None:
        """Tell the watchdog that the vehicle has been let go of on purpose."""
        if self._sent_at is not None or self.is_flying:
            self._plans.publish(String())
            self._sent_at, self._phase = None, self._phase and Phase.IDLE

    def _is_overdue(self, now: float) -> bool:
        latest = self._timeout - self._wiring.scenario.tuning.period + _ROUNDING
        return (
            self._sent_at is not None and self._phase is not None and now - self._sent_at > latest
        )

    def _message(self, now: float, at: Attitude, spin: float) -> dict[str, Any]:
        wiring, fix = self._wiring, at.fix
        return {
            'stamp': convert.now(wiring.node) - (wiring.clock.now() - now),
            # Half a period is left for the watchdog to wake, and for its command to go out.
            'due_after': self._timeout - 0.5 * wiring.scenario.tuning.period,
            'plan': wiring.evader.handover(),
            'source': self._vehicle.source,
            'stamp_offset': self._vehicle.stamp_offset,
            'frame': (fix.frame, fix.origin.real, fix.origin.imag, fix.turn),
            'pose': (fix.x, fix.y, fix.yaw, at.height),
            'body': (at.yaw - 0.5 * spin * wiring.scenario.tuning.period, spin),
            'settings': {name: wiring.scenario[name] for name in _LIVE},
        }

    def _on_status(self, message: String) -> None:
        name, _, hold = message.data.partition(' ')
        if name in (phase.value for phase in Phase):
            self._phase, self._hold, self._silence = Phase(name), hold, 0.0
