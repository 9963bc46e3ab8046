"""The vehicle's pose, as the outputs need it."""

import cmath
from dataclasses import dataclass

from geometry_msgs.msg import Pose, PoseStamped, Transform
from nav_msgs.msg import Odometry

from rlp_nav.core.live import PoseFix
from rlp_nav.messages import fields
from rlp_nav.nodes import convert
from rlp_nav.nodes.inputs.frames import Placed, transformed


@dataclass(frozen=True)
class VehicleFix(PoseFix):
    """A pose in the planning frame. It came in `frame`, whose yaw there is `turn`.

    Attributes:
        local, height, velocity: its position, z and velocity in that frame; 0 where not given.
    """

    frame: str
    turn: float
    local: complex = 0j
    height: float = 0.0
    velocity: complex = 0j

    @classmethod
    def of(
        cls, message: Odometry | PoseStamped, time: float, frame: str, placed: Placed
    ) -> 'VehicleFix':
        pose, velocity = pose_of(message), 0j
        if (yaw := fields.yaw(pose.orientation)) is not None and isinstance(message, Odometry):
            in_body = message.twist.twist.linear
            velocity = complex(*transformed(Transform(rotation=pose.orientation), in_body))
        where = placed.x, placed.y, (yaw or 0.0) + placed.turn, frame, placed.turn
        velocity = velocity if cmath.isfinite(velocity) else 0j
        return cls(time, *where, convert.position(pose), pose.position.z, velocity)

    @property
    def origin(self) -> complex:
        """That of its own frame, in the planning frame."""
        return complex(self.x, self.y) - self.local * cmath.rect(1.0, self.turn)


def pose_of(message: Odometry | PoseStamped) -> Pose:
    return message.pose.pose if isinstance(message, Odometry) else message.pose
