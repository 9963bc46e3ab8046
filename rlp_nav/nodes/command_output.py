"""Commands out, as cmd_vel and cmd_heading."""

import math

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.duration import Duration
from rclpy.node import Node
from std_msgs.msg import Float64

from rlp_nav.core.model import Command
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.troubles import Troubles
from rlp_nav.nodes.vehicle_input import VehicleFix
from rlp_nav.settings.scenario import Scenario


class CommandOutput:
    """Publishes in the type and the frame that the vehicle takes."""

    def __init__(self, node: Node, scenario: Scenario) -> None:
        self.scenario = scenario
        self._node = node
        self._type = TwistStamped if scenario['enable_stamped_cmd_vel'] else Twist
        self._velocity = node.create_publisher(
            self._type, scenario['cmd_vel_topic'], topics.RELIABLE
        )
        self._heading = node.create_publisher(Float64, 'cmd_heading', topics.RELIABLE)
        self._world_frame: str = scenario['frame']
        self._message = TwistStamped()

    def send(self, now: float, command: Command, fix: VehicleFix) -> None:
        self._world_frame = fix.frame
        style, direction, turn_rate = self.scenario['command_frame'], 0.0, command.turn_rate
        if self.scenario.vehicle.max_turn_rate == math.inf:
            # It is never told to turn, so it keeps the yaw of its last fix.
            turn_rate = 0.0
            direction = command.heading - (fix.turn if style == 'world' else fix.yaw)
        elif style == 'world':
            direction = command.heading - 0.5 * turn_rate * self.scenario.tuning.period - fix.turn
        speed = command.speed
        self._publish(now, speed * math.cos(direction), speed * math.sin(direction), turn_rate)
        if speed or turn_rate:
            self._heading.publish(Float64(data=float(command.heading)))

    def stop(self, now: float) -> None:
        self._publish(now, 0.0, 0.0, 0.0)

    def flush(self) -> None:
        """Wait until the subscribers have the last command."""
        self._velocity.wait_for_all_acked(Duration(seconds=1))

    def check_subscribers(self, troubles: Troubles) -> None:
        topic, text = self._velocity.topic_name, None
        for subscriber in self._node.get_subscriptions_info_by_topic(topic):
            if (wanted := subscriber.topic_type.rpartition('/')[2]) != self._type.__name__:
                text = (
                    f'type mismatch on {topic}: {subscriber.node_name} takes {wanted}, '
                    'so change enable_stamped_cmd_vel'
                )
        troubles.hold('command type', text)

    def _publish(self, now: float, x: float, y: float, turn_rate: float) -> None:
        message, scenario = self._message, self.scenario
        twist = message.twist
        twist.linear.x, twist.linear.y, twist.angular.z = float(x), float(y), float(turn_rate)
        message.header.stamp = convert.stamp(now)
        message.header.frame_id = scenario['command_frame_id'] or (
            self._world_frame if scenario['command_frame'] == 'world' else 'base_link'
        )
        self._velocity.publish(message if self._type is TwistStamped else twist)
