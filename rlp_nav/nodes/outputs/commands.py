"""Commands out, as cmd_vel and cmd_heading."""

import cmath
import math

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.duration import Duration
from std_msgs.msg import Float64

from rlp_nav.core.model import Command, State
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.inputs.odometry import VehicleFix
from rlp_nav.nodes.wiring import Wiring

_SIDEWAYS = 0.01  # of a turn-limited vehicle's speed: less is rounding, and more is removed


class CommandOutput:
    """Publishes in the type and the frame that the vehicle takes."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring, node, scenario = wiring, wiring.node, wiring.scenario
        self._type = TwistStamped if scenario['enable_stamped_cmd_vel'] else Twist
        self._velocity = node.create_publisher(
            self._type, scenario['cmd_vel_topic'], topics.RELIABLE
        )
        self._heading = node.create_publisher(Float64, 'cmd_heading', topics.RELIABLE)
        self._world_frame: str = scenario['frame']

    def send(
        self, command: Command, fix: VehicleFix, now: float, climb: float, asked: Twist | None
    ) -> None:
        """Publish a command. The axes that are not planned come from what a caller `asked`."""
        scenario, self._world_frame = self._wiring.scenario, fix.frame
        style, direction, turn_rate = scenario['command_frame'], 0.0, command.turn_rate
        if is_holonomic := scenario.vehicle.max_turn_rate == math.inf:
            turn_rate = 0.0 if asked is None else turn_rate
            turn = fix.turn if style == 'world' else self._wiring.body_yaw(fix, now, turn_rate)
            direction = command.heading - turn
        elif style == 'world':
            direction = command.heading - 0.5 * turn_rate * scenario.tuning.period - fix.turn
        velocity = cmath.rect(command.speed, direction)
        twist = Twist()
        if asked is not None:
            twist.angular.x, twist.angular.y = asked.angular.x, asked.angular.y
            exact = complex(asked.linear.x, asked.linear.y)
            is_along = style == 'world' and abs(exact - velocity) <= _SIDEWAYS * abs(exact)
            velocity = (
                exact if command.state is State.PASSING and (is_holonomic or is_along) else velocity
            )
        twist.linear.x, twist.linear.y, twist.linear.z = velocity.real, velocity.imag, float(climb)
        twist.angular.z = float(turn_rate)
        self._publish(twist)
        if command.speed or (turn_rate and not is_holonomic):
            self._heading.publish(Float64(data=float(command.heading)))

    def stop(self) -> None:
        """Publish a stop, for a vehicle that the evader has not taken over or has let go of."""
        self._publish(Twist())

    def flush(self) -> None:
        """Wait until the subscribers have the last command."""
        self._velocity.wait_for_all_acked(Duration(seconds=1))

    def check(self) -> None:
        """Look for a vehicle that takes the other type, and for a rival source of commands."""
        node, warnings = self._wiring.node, self._wiring.warnings
        topic, text = self._velocity.topic_name, None
        for subscriber in node.get_subscriptions_info_by_topic(topic):
            if (wanted := subscriber.topic_type.rpartition('/')[2]) != self._type.__name__:
                text = (
                    f'type mismatch on {topic}: {subscriber.node_name} takes {wanted}, '
                    'so change enable_stamped_cmd_vel'
                )
        warnings.show('command type', text)
        text = f'another node also publishes {topic}, unguarded: send it through the filter'
        is_bypassed = self._wiring.scenario['filter_commands'] and node.count_publishers(topic) > 1
        warnings.show('rival commands', text if is_bypassed else None)

    def _publish(self, twist: Twist) -> None:
        scenario = self._wiring.scenario
        if self._type is Twist:
            self._velocity.publish(twist)
            return
        frame = scenario['command_frame_id'] or (
            self._world_frame if scenario['command_frame'] == 'world' else 'base_link'
        )
        header = convert.header(convert.now(self._wiring.node), frame)
        self._velocity.publish(TwistStamped(header=header, twist=twist))
