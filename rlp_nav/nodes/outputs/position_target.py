"""A turn as a fixed-wing PX4 takes it: a point on the path, with its velocity and acceleration."""

from cmath import phase, rect
from typing import Any

from std_msgs.msg import Header

from rlp_nav.core.motion import Move
from rlp_nav.nodes.inputs.fix import VehicleFix

TYPE = 'mavros_msgs/PositionTarget'
_LOCAL_FRAME = 1
_IGNORE_YAW_AND_ITS_RATE = 1024 | 2048


def position_target(
    kind: Any, header: Header, move: Move, fix: VehicleFix, age: float, height: float
) -> Any:
    """The path goes through where the aircraft is by now, so that only its curvature counts.

    It is the velocity through the air that turns at the rate asked for. Turning the one over the
    ground would be too quick downwind, and too slow upwind.
    """
    in_air, turned = rect(abs(move.velocity), fix.yaw - fix.turn), rect(1.0, move.turn_rate * age)
    velocity = fix.velocity or in_air
    position = fix.local + Move(abs(velocity), move.turn_rate).displacement(phase(velocity), age)
    velocity += in_air * (turned - 1.0)
    target = kind(header=header, coordinate_frame=_LOCAL_FRAME, type_mask=_IGNORE_YAW_AND_ITS_RATE)
    target.yaw_rate = float(move.turn_rate)  # for whoever reads a bag
    parts = target.position, target.velocity, target.acceleration_or_force
    for part, value in zip(
        parts, (position, velocity, 1j * move.turn_rate * in_air * turned), strict=True
    ):
        part.x, part.y = float(value.real), float(value.imag)
    target.position.z = float(height)
    return target
