"""Commands out, as cmd_vel or as an aircraft's setpoint. The evader and the watchdog share this."""

import cmath
import math
from dataclasses import dataclass

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.duration import Duration
from rclpy.node import Node

from rlp_nav.core.model import Command, State, Vehicle
from rlp_nav.core.motion import Move
from rlp_nav.nodes import convert, optional, topics
from rlp_nav.nodes.inputs.fix import VehicleFix
from rlp_nav.nodes.outputs import position_target
from rlp_nav.nodes.outputs.warnings import Warnings
from rlp_nav.settings.scenario import Scenario

_SIDEWAYS = 0.01  # of a turn-limited vehicle's speed: less is rounding, and more is removed
_LOITER = 0.5  # of its turn limit, at which an aircraft circles for a stop


@dataclass(frozen=True)
class Attitude:
    """What a command is put into the vehicle's own terms with.

    Attributes:
        age: that of the `fix` [s].
        yaw: that of a holonomic vehicle halfway through the command [rad].
        climb, height: the vertical axis, as a speed [m/s] and as a z to fly at [m].
    """

    fix: VehicleFix
    age: float
    yaw: float
    climb: float
    height: float


class CommandOutput:
    """Publishes in the type and the frame that the vehicle takes."""

    def __init__(self, node: Node, scenario: Scenario) -> None:
        self._node, self._scenario, topic = node, scenario, scenario['position_target_topic']
        self._type = TwistStamped if scenario['enable_stamped_cmd_vel'] else Twist
        if topic:
            self._type = optional.message_type(position_target.TYPE, 'position_target_topic')
        topic = topic or scenario['cmd_vel_topic']
        self._publisher = node.create_publisher(self._type, topic, topics.RELIABLE)
        self._world_frame: str = scenario['frame']

    def send(
        self, command: Command, vehicle: Vehicle, at: Attitude, asked: Twist | None = None
    ) -> bool:
        """Publish a command, with the axes that are not planned from what a caller `asked`.

        Return false if a velocity that was asked for has not gone out as it came.
        """
        scenario, fix, self._world_frame = self._scenario, at.fix, at.fix.frame
        if scenario['position_target_topic']:
            self._send_target(Move(command.speed, command.turn_rate), at)
            return True
        style, direction, turn_rate = scenario['command_frame'], 0.0, command.turn_rate
        if is_holonomic := vehicle.max_turn_rate == math.inf:
            turn_rate = 0.0 if asked is None else turn_rate
            direction = command.heading - (fix.turn if style == 'world' else at.yaw)
        elif style == 'world':
            direction = command.heading - 0.5 * turn_rate * scenario.tuning.period - fix.turn
        velocity, twist = cmath.rect(command.speed, direction), Twist()
        if asked is not None:
            twist.angular.x, twist.angular.y = asked.angular.x, asked.angular.y
            exact = complex(asked.linear.x, asked.linear.y)
            is_along = style == 'world' and abs(exact - velocity) <= _SIDEWAYS * abs(exact)
            if command.state is State.PASSING and (is_holonomic or is_along):
                velocity = exact
        twist.linear.x, twist.linear.y = velocity.real, velocity.imag
        twist.linear.z, twist.angular.z = float(at.climb), float(turn_rate)
        self._send_twist(twist)
        return asked is None or abs(exact - velocity) <= _SIDEWAYS * vehicle.speed

    def stop(self, vehicle: Vehicle, at: Attitude | None) -> None:
        """Publish a stop, for a vehicle that has not been taken over or has been let go of."""
        if not self._scenario['position_target_topic']:
            self._send_twist(Twist())
        elif at is not None:
            self._send_target(Move(vehicle.speed, _LOITER * vehicle.max_turn_rate), at)

    def flush(self) -> None:
        """Wait until the subscribers have the last command."""
        self._publisher.wait_for_all_acked(Duration(seconds=1))

    def check(self, warnings: Warnings) -> None:
        """Look for a vehicle that takes the other type, and for a rival source of commands."""
        node, topic, text = self._node, self._publisher.topic_name, None
        for subscriber in node.get_subscriptions_info_by_topic(topic):
            if (wanted := subscriber.topic_type.rpartition('/')[2]) != self._type.__name__:
                text = (
                    f'type mismatch on {topic}: {subscriber.node_name} takes {wanted}, '
                    'so change enable_stamped_cmd_vel'
                )
        warnings.show('command type', text)
        text = f'another node also publishes {topic}, unguarded: send it through the filter'
        ours = 1 + node.count_publishers(node.resolve_topic_name(topics.WATCHDOG_STATUS))
        is_bypassed = self._scenario['filter_commands'] and node.count_publishers(topic) > ours
        warnings.show('rival commands', text if is_bypassed else None)

    def _send_target(self, move: Move, at: Attitude) -> None:
        header = convert.header(convert.now(self._node), at.fix.frame)
        target = position_target.position_target(
            self._type, header, move, at.fix, at.age, at.height
        )
        self._publisher.publish(target)

    def _send_twist(self, twist: Twist) -> None:
        scenario = self._scenario
        if self._type is Twist:
            self._publisher.publish(twist)
            return
        frame = scenario['command_frame_id'] or (
            self._world_frame if scenario['command_frame'] == 'world' else 'base_link'
        )
        header = convert.header(convert.now(self._node), frame)
        self._publisher.publish(TwistStamped(header=header, twist=twist))
