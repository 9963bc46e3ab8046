"""Someone else's commands, from cmd_vel_in."""

import cmath
import math
from collections.abc import Callable
from typing import Any

from geometry_msgs.msg import Twist, TwistStamped

from rlp_nav.core.live import Request
from rlp_nav.nodes import topics
from rlp_nav.nodes.inputs.fix import VehicleFix
from rlp_nav.nodes.wiring import Wiring

_TYPES = {f'geometry_msgs/msg/{kind.__name__}': kind for kind in (Twist, TwistStamped)}


class CommandInput:
    """Subscribes in whichever type is published. Calls `on_command` as each comes."""

    def __init__(self, wiring: Wiring, on_command: Callable[[], None]) -> None:
        self._wiring, self._on_command = wiring, on_command
        self._topic = wiring.node.resolve_topic_name(wiring.scenario['cmd_vel_in_topic'])
        self._subscription: Any = None
        self._twist, self._arrived = Twist(), -math.inf

    def is_fresh(self, now: float) -> bool:
        return bool(0.0 <= now - self._arrived <= self._wiring.scenario['filter_timeout'])

    def twist(self, now: float) -> Twist:
        """Return the command in force, which is a stop if the caller has fallen silent."""
        return self._twist if self.is_fresh(now) else Twist()

    def request(self, twist: Twist, fix: VehicleFix, now: float) -> Request:
        """Return the heading in the planning frame, the speed and the turn rate."""
        scenario, rate = self._wiring.scenario, twist.angular.z
        style = scenario['command_frame']
        velocity = complex(twist.linear.x, 0.0 if style == 'unicycle' else twist.linear.y)
        if self._wiring.evader.vehicle.max_turn_rate == math.inf:
            turn = fix.turn if style == 'world' else self._wiring.body_yaw(fix, now, rate)
            return cmath.phase(velocity) + turn if velocity else fix.yaw, abs(velocity), rate
        if style == 'world':
            velocity *= cmath.rect(1.0, fix.turn - fix.yaw)
        return fix.yaw + rate * scenario.tuning.period, velocity.real, rate

    def connect(self) -> None:
        node, subscription = self._wiring.node, self._subscription
        kinds = {end.topic_type for end in node.get_publishers_info_by_topic(self._topic)}
        text = f'{self._topic} must have publishers of one type, Twist or TwistStamped'
        is_usable = len(kinds) <= 1 and kinds <= _TYPES.keys()
        self._wiring.warnings.show('command input', None if is_usable else text)
        wanted = [kind for name, kind in _TYPES.items() if name in kinds]
        if wanted and (subscription is None or subscription.msg_type not in wanted):
            if subscription is not None:
                node.destroy_subscription(subscription)
            self._subscription = node.create_subscription(
                wanted[0], self._topic, self._on_twist, topics.best_effort(1)
            )

    def _on_twist(self, message: Twist | TwistStamped) -> None:
        twist = message.twist if isinstance(message, TwistStamped) else message
        axes = [n for part in (twist.linear, twist.angular) for n in (part.x, part.y, part.z)]
        self._twist, self._arrived = twist, self._wiring.clock.now()
        if not all(abs(number) < 1e9 for number in axes):
            text = f'a command on {self._topic} is NaN or absurd: it counts as a stop'
            self._wiring.warnings.flash('bad command', text)
            self._arrived = -math.inf
        self._on_command()
