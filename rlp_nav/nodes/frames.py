"""Putting positions from any frame into the planning frame."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Transform, Vector3
from rclpy.node import Node
from rclpy.time import Time as RclpyTime

from rlp_nav.nodes import convert

Lookup = Callable[[str, str, Time], Transform | None]
"""(target frame, source frame, stamp) to their transform. A zero stamp asks for the latest."""

_FURTHEST = 1e9  # m; anything beyond is a placeholder or garbage


def tf_lookup(node: Node) -> Lookup:
    """Return a lookup in tf2, which finds nothing where tf2_ros is not installed."""
    try:
        import tf2_ros
    except ImportError:
        return lambda target, source, stamp: None
    listener = tf2_ros.TransformListener(tf2_ros.Buffer(), node)

    def lookup(target: str, source: str, stamp: Time) -> Transform | None:
        try:
            found = listener.buffer.lookup_transform(target, source, RclpyTime.from_msg(stamp))
        except tf2_ros.TransformException:
            return None
        return found.transform

    return lookup


class UnplacedError(Exception):
    """A position is of no use. The message says why."""


@dataclass(slots=True)
class Placed:
    """A position in the planning frame, and the yaw there of the frame that it came in."""

    x: float
    y: float
    turn: float = 0.0


class Frames:
    """Knows the planning `frame`, which is empty until the first odometry names it."""

    def __init__(self, frame: str, lookup: Lookup) -> None:
        self.frame = frame.lstrip('/')
        self._lookup = lookup

    def place(self, position: Point | Vector3, frame: str, stamp: Time | None = None) -> Placed:
        """Transform as at `stamp`, or by the latest transform. No frame is the planning frame."""
        x, y, frame = position.x, position.y, frame.lstrip('/')
        turn = 0.0
        if frame and frame != self.frame:
            if not self.frame:
                raise UnplacedError('the planning frame is not known before the first odometry')
            when = stamp if stamp is not None and stamp.sec >= 0 else Time()
            transform = self._lookup(self.frame, frame, when)
            if transform is None or (yaw := convert.yaw(transform.rotation)) is None:
                raise UnplacedError(f'there is no transform from "{frame}" to "{self.frame}"')
            (x, y), turn = _apply(transform, position), yaw
        if not math.hypot(x, y) < _FURTHEST:
            raise UnplacedError('its position is NaN or absurdly far')
        return Placed(x, y, turn)


def _apply(transform: Transform, p: Point | Vector3) -> tuple[float, float]:
    """Rotate in three dimensions, since a sensor's frame may be tilted, and then flatten."""
    q, shift = transform.rotation, transform.translation
    scale = 2.0 / (q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w)
    cx, cy, cz = q.y * p.z - q.z * p.y, q.z * p.x - q.x * p.z, q.x * p.y - q.y * p.x
    return (
        shift.x + p.x + scale * (q.w * cx + q.y * cz - q.z * cy),
        shift.y + p.y + scale * (q.w * cy + q.z * cx - q.x * cz),
    )
