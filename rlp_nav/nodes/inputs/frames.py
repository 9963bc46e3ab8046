"""Putting positions from any frame into the planning frame."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Transform, Vector3

from rlp_nav.messages import fields
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.messages.packed import Position, Stamp

Lookup = Callable[[str, str, Time], Transform | None]
"""(target frame, source frame, stamp) to their transform. A zero stamp asks for the latest."""

_FURTHEST = 1e9  # m; anything beyond is a placeholder or garbage


class NoTransformError(UnplacedError):
    """Its transform has not come, or not yet."""


@dataclass(slots=True)
class Placed:
    """A position in the planning frame, and the yaw there of the frame that it came in."""

    x: float
    y: float
    turn: float = 0.0


class Frames:
    """Knows the planning `frame`, which is empty until the first odometry names it.

    Attributes:
        shift: how far that frame's origin has moved over the ground. The evader plans where it
            first was, so this is added to all that comes in, and taken from all that is drawn.
    """

    def __init__(self, frame: str, lookup: Lookup) -> None:
        self.frame = frame.lstrip('/')
        self.shift = 0j
        self._lookup = lookup

    def knows(self, frame: str) -> bool:
        """Whether there is a fresh transform from `frame`, if not for every stamp."""
        try:
            self.place(Point(), frame)
        except UnplacedError:
            return False
        return True

    def place(self, position: Point | Vector3, frame: str, stamp: Time | None = None) -> Placed:
        """Transform as at `stamp`, or by the latest transform. No frame is the planning frame."""
        return self.placer(frame, stamp)(position)

    def placer(self, frame: str, stamp: Time | Stamp | None = None) -> Callable[[Position], Placed]:
        """Return what does `place` for any number of positions, with one look-up."""
        frame, transform, yaw = frame.lstrip('/'), None, None
        if frame and frame != self.frame:
            if not self.frame:
                raise NoTransformError('the planning frame is not known before the first odometry')
            is_stamped = stamp is not None and stamp.sec >= 0
            when = Time(sec=stamp.sec, nanosec=stamp.nanosec) if stamp and is_stamped else Time()
            transform = self._lookup(self.frame, frame, when)
            if transform is None or (yaw := fields.yaw(transform.rotation)) is None:
                raise NoTransformError(f'there is no transform from "{frame}" to "{self.frame}"')
        return partial(self._placed, transform, yaw or 0.0)

    def _placed(self, transform: Transform | None, turn: float, position: Position) -> Placed:
        x, y = (position.x, position.y) if transform is None else transformed(transform, position)
        if not math.hypot(x, y) < _FURTHEST:
            raise UnplacedError('its position is NaN or absurdly far')
        return Placed(x + self.shift.real, y + self.shift.imag, turn)


def transformed(transform: Transform, p: Point | Vector3) -> tuple[float, float]:
    """Rotate in three dimensions, since a sensor's frame may be tilted, and then flatten."""
    q, shift = transform.rotation, transform.translation
    scale = 2.0 / (q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w)
    cx, cy, cz = q.y * p.z - q.z * p.y, q.z * p.x - q.x * p.z, q.x * p.y - q.y * p.x
    return (
        shift.x + p.x + scale * (q.w * cx + q.y * cz - q.z * cy),
        shift.y + p.y + scale * (q.w * cy + q.z * cx - q.x * cz),
    )
