"""Plain numbers to and from message fields."""

import math

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Pose, Quaternion
from rclpy.node import Node
from std_msgs.msg import Header

TRACK_SIGMAS = 3.0
"""A track's error bound, in standard deviations of its covariance."""


def now(node: Node) -> float:
    return float(node.get_clock().now().nanoseconds * 1e-9)


def seconds(stamp: Time) -> float:
    return float((stamp.sec * 1_000_000_000 + stamp.nanosec) * 1e-9)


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


def yaw(q: Quaternion) -> float | None:
    """Return the heading of a quaternion of any length, or None if it is zero or not finite."""
    if not 1e-6 < (length := math.hypot(q.x, q.y, q.z, q.w)) < math.inf:
        return None
    x, y, z, w = q.x / length, q.y / length, q.z / length, q.w / length
    return math.atan2(2.0 * (w * z + x * y), w * w + x * x - y * y - z * z)
