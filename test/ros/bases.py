"""Test vehicles. Each speaks one stack's topics, types, frames and QoS, spelt out here."""

import cmath
import math

from geometry_msgs.msg import PoseStamped, Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.qos import QoSProfile, qos_profile_sensor_data

from rlp_nav.nodes import convert


class Base:
    """Takes world velocities and obeys them at once. Positions are complex numbers."""

    state_topic, state_type, state_qos = 'odom', Odometry, QoSProfile(depth=10)
    command_topic, command_type, command_qos = 'cmd_vel', TwistStamped, QoSProfile(depth=10)
    frame = 'map'
    lag = 0.0

    def __init__(self, position, yaw):
        self.position, self.yaw, self.velocity = position, yaw, 0j

    def state(self, time):
        message = self.state_type(header=convert.header(time, self.frame))
        pose = message.pose.pose if self.state_type is Odometry else message.pose
        pose.position = convert.point(self.position)
        pose.orientation = convert.quaternion(self.yaw)
        return message

    def advance(self, command, duration):
        wanted = self.wanted(command, duration)
        kept = math.exp(-duration / self.lag) if self.lag else 0.0
        self.position += wanted * duration + (self.velocity - wanted) * self.lag * (1.0 - kept)
        self.velocity = wanted + (self.velocity - wanted) * kept

    def wanted(self, command, duration):
        return complex(command.twist.linear.x, command.twist.linear.y)


class Holonomic(Base):
    def wanted(self, command, duration):
        return super().wanted(command, duration) * cmath.rect(1.0, self.yaw)


class Nav2(Base):
    """A differential drive, which cannot move sideways."""

    command_type, frame, lag = Twist, 'odom', 0.1

    def wanted(self, command, duration):
        turn = max(-1.5, min(1.5, command.angular.z)) * duration
        self.yaw += turn
        return cmath.rect(command.linear.x, self.yaw - 0.5 * turn)


class Nav2Stamped(Nav2):
    command_type = TwistStamped

    def wanted(self, command, duration):
        return super().wanted(command.twist, duration)


class Mavros(Base):
    state_topic, state_qos = '/mavros/local_position/odom', qos_profile_sensor_data
    command_topic, command_qos = '/mavros/setpoint_velocity/cmd_vel', qos_profile_sensor_data
    lag = 0.4


class ArduPilot(Base):
    """Labels its ENU pose base_link, and obeys only two frames."""

    state_topic, state_type, state_qos = '/ap/pose/filtered', PoseStamped, qos_profile_sensor_data
    command_topic, frame, lag = '/ap/cmd_vel', 'base_link', 0.4

    def wanted(self, command, duration):
        velocity = super().wanted(command, duration)
        in_body = velocity.conjugate() * cmath.rect(1.0, self.yaw)
        return {'map': velocity, 'base_link': in_body}.get(command.header.frame_id, 0j)


class Rover(ArduPilot):
    """Steers its wheels, so that it turns only while it moves, and on no less than 0.9 m."""

    lag = 0.3

    def wanted(self, command, duration):
        speed = command.twist.linear.x if command.header.frame_id == 'base_link' else 0.0
        turn = max(-abs(speed) / 0.9, min(abs(speed) / 0.9, command.twist.angular.z)) * duration
        self.yaw += turn
        return cmath.rect(speed, self.yaw - 0.5 * turn)
