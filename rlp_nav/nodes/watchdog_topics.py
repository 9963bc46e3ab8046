"""The evader's end of the watchdog's topics: plans go out, and its status comes in."""

import json
from typing import Any

from std_msgs.msg import String

from rlp_nav.core.watchdog import Phase, Stamped, WatchdogLink
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.inputs.odometry import VehicleInput
from rlp_nav.nodes.outputs.commands import Attitude
from rlp_nav.nodes.wiring import Wiring

_LIVE = ('odom_timeout', 'leave_before_stop')  # what the watchdog uses that may change in flight

_DEAD = 'no watchdog, so keeping out of every range: start watchdog_node, or set watchdog_timeout 0'
_LATE = 'a tick was so late that the watchdog took over: free some CPU, or raise watchdog_timeout'


class WatchdogTopics:
    """Carries the messages of a `link`, and names what it finds wrong."""

    def __init__(self, wiring: Wiring, vehicle: VehicleInput) -> None:
        self._wiring, self._vehicle, node = wiring, vehicle, wiring.node
        self._timeout = wiring.scenario.watchdog_timeout
        self.link = WatchdogLink(wiring.evader, self._timeout, wiring.scenario.tuning.period)
        self._has_memory: bool | None = None
        if self._timeout:
            self._plans = node.create_publisher(String, topics.WATCHDOG_PLAN, topics.NEWEST)
            node.create_subscription(
                String, topics.WATCHDOG_STATUS, self._on_status, topics.LATCHED
            )

    @property
    def has_memory(self) -> bool | None:
        """Whether the watchdog keeps a memory of the mission; None until that is known."""
        return False if self.link.is_dead else self._has_memory

    def must_wait(self, now: float) -> bool:
        if self.link.is_overdue(now):
            self._wiring.warnings.flash('watchdog took over', _LATE)
        must_wait = self.link.must_wait(now)
        self._wiring.warnings.show('watchdog', _DEAD if self.link.is_dead else None)
        return must_wait

    def hand_over(self, now: float, at: Attitude, spin: float) -> bool:
        """Publish the plan of a command, and return whether that may still go out."""
        wiring, link = self._wiring, self.link
        if not self._timeout:
            return True
        if not link.is_overdue(wiring.clock.now()):
            with wiring.warnings.contained('the handover to the watchdog'):
                self._plans.publish(String(data=json.dumps(self._message(now, at, spin))))
        if link.is_overdue(wiring.clock.now()):  # the watchdog may have started meanwhile
            return False
        link.note_sent(now)
        return True

    def stand_down(self) -> None:
        if self.link.stand_down():
            self._plans.publish(String())

    def _message(self, now: float, at: Attitude, spin: float) -> dict[str, Any]:
        wiring, fix = self._wiring, at.fix
        return {
            'stamp': convert.now(wiring.node) - (wiring.clock.now() - now),
            'plan': self.link.plan(),
            'source': self._vehicle.source,
            'stamp_offset': self._vehicle.stamp_offset,
            'frame': (fix.frame, fix.origin.real, fix.origin.imag, fix.turn),
            'pose': (fix.x, fix.y, fix.yaw, at.height),
            'body': (at.yaw - 0.5 * spin * wiring.scenario.tuning.period, spin),
            'settings': {name: wiring.scenario[name] for name in _LIVE},
        }

    def _on_status(self, message: String) -> None:
        name, _, text = message.data.partition(' ')
        self._has_memory, name = name.endswith('+'), name.rstrip('+')
        if name in (phase.value for phase in Phase):
            clock, hold = self._wiring.clock, None
            if text:
                stamp, plan = json.loads(text)
                hold = Stamped(clock.of(convert.stamp(stamp)) or clock.now(), plan)
            self.link.hear(Phase(name), hold)
