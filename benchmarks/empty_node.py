"""The baseline node: evader_node's topics and rates, and no thought."""

import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped, TransformStamped, TwistStamped
from nav_msgs.msg import Odometry
from nav_msgs.msg import Path as Plan
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data
from std_msgs.msg import Float64, Header
from visualization_msgs.msg import MarkerArray


class EmptyNode(Node):
    def __init__(self) -> None:
        super().__init__('evader_node')
        for kind, topic, qos in (
            (Odometry, 'odom', qos_profile_sensor_data),
            (PoseStamped, 'pose', qos_profile_sensor_data),
            (PoseStamped, 'goal_pose', 10),
            (TransformStamped, 'pursuers/launches', 10),
            (Odometry, 'pursuers/tracks', qos_profile_sensor_data),
            (Header, 'pursuers/heartbeat', qos_profile_sensor_data),
        ):
            self.create_subscription(kind, topic, lambda _: None, qos)
        self._velocity = self.create_publisher(TwistStamped, 'cmd_vel', 10)
        self._heading = self.create_publisher(Float64, 'cmd_heading', 10)
        slow = ((DiagnosticArray, '/diagnostics'), (Plan, 'plan'), (MarkerArray, 'markers'))
        self._slow = [self.create_publisher(kind, topic, 10) for kind, topic in slow]
        self._ticks = 0
        self.create_timer(0.02, self._tick)

    def _tick(self) -> None:
        command = TwistStamped()
        command.header.stamp = self.get_clock().now().to_msg()
        self._velocity.publish(command)
        self._heading.publish(Float64())
        self._ticks += 1
        if self._ticks % 5 == 0:
            for publisher in self._slow:
                publisher.publish(publisher.msg_type())


if __name__ == '__main__':
    rclpy.init()
    rclpy.spin(EmptyNode())
