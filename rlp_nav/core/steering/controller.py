"""Turns an aim into a move that the vehicle can follow without overshooting."""

from cmath import rect
from dataclasses import replace
from math import asin, copysign, pi, sin, sqrt

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Move, Pose, clamp, wrap
from rlp_nav.core.steering.follower import Aim

_BRAKING = 0.8  # of the acceleration limit, which leaves some to steer with


def move_toward(aim: Aim, pose: Pose, dynamics: Dynamics, wind: complex = 0j) -> Move:
    speed, heading = dynamics.speed, aim.heading
    if wind and aim.is_last:  # or it would be blown past the goal, and have to come round again
        heading -= asin(clamp((wind * rect(1.0, -heading)).imag, dynamics.drift) / speed)
    if aim.stop_in is not None and dynamics.can_stop:
        delay = dynamics.period + (1.5 * dynamics.response_time if aim.is_last else 0.0)
        speed = min(speed, _stoppable(aim.stop_in, delay, dynamics) + dynamics.drift)
    if dynamics.holonomic:
        return Move(rect(speed, heading))
    error = wrap(heading - pose.heading)
    # A point inside the turning circle would be orbited for ever.
    radius = dynamics.turn_radius + 0.25 * dynamics.speed * dynamics.turn_ramp
    too_close = aim.stop_in is not None and aim.stop_in < 2.0 * radius * sin(abs(error))
    if dynamics.can_stop and (too_close or abs(error) > pi / 2):
        speed = 0.0
    elif too_close and abs(error) > pi / 3:
        return Move(speed)
    within = dynamics.period + 0.25 * (dynamics.response_time + dynamics.turn_ramp)
    return Move(speed, dynamics.closing_rate(error, within))


def turned_away(aim: Aim, threats: Threats, dynamics: Dynamics, reach: float) -> Aim:
    """Return an aim that starts a turn back the long way, if the short way is into a danger.

    The guard would refuse that turn for as long as the danger is within `reach`.
    """
    pose = threats.pose
    if dynamics.holonomic or min(-threats.depth, threats.wall_gap) > reach:
        return aim
    turn, inward = (
        wrap(aim.heading - pose.heading),
        wrap(away(threats, pose.position) + pi - pose.heading),
    )
    if abs(turn) < 0.5 * pi or not 0.0 < inward / turn < 1.0:
        return aim
    return replace(aim, heading=pose.heading - copysign(0.6 * pi, turn))


def _stoppable(distance: float, delay: float, dynamics: Dynamics) -> float:
    """Return the speed v at which v * delay + v² / (2 * braking) = distance."""
    root = sqrt(delay * delay + 2.0 * distance / (_BRAKING * dynamics.max_acceleration))
    return 2.0 * distance / (delay + root)
