"""Plain numbers from the fields of a message, be it rclpy's or a bag's."""

import math
from typing import Any


class UnplacedError(Exception):
    """A position is of no use. The message says why."""


def seconds(stamp: Any) -> float:
    return float((stamp.sec * 1_000_000_000 + stamp.nanosec) * 1e-9)


def planar(vector: Any) -> complex:
    return complex(vector.x, vector.y)


def yaw(q: Any) -> float | None:
    """Return the heading of a quaternion of any length, or None if it is zero or not finite."""
    if not 1e-6 < (length := math.hypot(q.x, q.y, q.z, q.w)) < math.inf:
        return None
    x, y, z, w = q.x / length, q.y / length, q.z / length, q.w / length
    return math.atan2(2.0 * (w * z + x * y), w * w + x * x - y * y - z * z)
