"""Message fields from plain numbers."""

import math

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Pose, Quaternion
from rclpy.node import Node
from std_msgs.msg import Header


def now(node: Node) -> float:
    return float(node.get_clock().now().nanoseconds * 1e-9)


def stamp(time: float) -> Time:
    whole = math.floor(time)
    return Time(sec=whole, nanosec=min(round((time - whole) * 1e9), 999_999_999))


def header(time: float, frame: str) -> Header:
    return Header(stamp=stamp(time), frame_id=frame)


def point(position: complex) -> Point:
    return Point(x=float(position.real), y=float(position.imag))


def position(pose: Pose) -> complex:
    return complex(pose.position.x, pose.position.y)


def quaternion(yaw: float) -> Quaternion:
    return Quaternion(z=math.sin(0.5 * yaw), w=math.cos(0.5 * yaw))
