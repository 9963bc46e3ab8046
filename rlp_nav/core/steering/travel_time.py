"""The most that a run takes in the open, by one model of a turn. docs/safety.md derives it.

The vehicle goes straight on for a delay, turns on a circle, and runs straight. Every length is
flown against the full drift. Points are complex numbers, x + iy.
"""

from cmath import phase, rect
from math import copysign, cos, exp, inf, pi, sin, sqrt, tau
from typing import NamedTuple

from rlp_nav.core.guard.escape import away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Pose
from rlp_nav.core.steering.controller import (
    GOES_OUT,
    approach_speed,
    is_too_close,
    room_to_turn,
    run_out,
)
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.turning import delay_of

_STEP = 1.1  # by which the distance grows in each step of an integral over it
_SETTLING = 3.0  # lags, which leave 5% of a change of velocity
_GUST = 3.0  # times the drift that it cannot correct: a wind may reverse, and be misjudged


class Run(NamedTuple):
    """The `time` that it takes, and the `pose` in which it comes within the goal tolerance.

    If it may miss, the time allows for coming round again. Its heading then `is_unsure`.
    """

    time: float
    pose: Pose
    is_unsure: bool


def run_from(pose: Pose, turn: float, length: float, space: FreeSpace) -> Run:
    """Return the run to a point that is `length` away, after a `turn` from the pose's heading."""
    dynamics, tolerance = space.dynamics, space.tuning.goal_tolerance
    if length + pose.error <= tolerance:
        return Run(0.0, pose, False)
    full, radius, angle = dynamics.speed, dynamics.turn_radius, abs(turn)
    delay, lead, pivot = _delay(pose, turn, space)
    # A point that is nearer than the lead is passed before the turn is over, and costs no less.
    far, across = max(length, 2.0 * lead + abs(radius * sin(angle))), sin(min(angle, 0.5 * pi))
    sight = (rect(far, angle) - lead) * rect(1.0, -pivot)
    swept, straight = _turn_and_run(sight, radius, angle - pivot > 0.75 * pi)
    turning = lead + radius * swept + straight - far
    turning += (
        dynamics.drift / full * (lead * across + radius * (1.0 - cos(swept)))
    )  # a crosswind's
    lag = full * (dynamics.period + dynamics.response_time + 0.5 * dynamics.turn_ramp)
    run = max(0.0, length + turning + lag - delay * full - radius * swept)
    left = exp(-run / lag)  # the share of the turn that the lag has yet to make
    aside = left * max(run, length) * across * lead / (delay * full)
    aside += max(0.0, room_to_turn(angle - pivot, dynamics) - length) * across * 0.5
    aside += pose.error * left * (not dynamics.holonomic and angle > 0.5 * GOES_OUT)
    aside += (wander := _wander(space) * (1.0 - left))
    may_miss = aside > tolerance or (is_too_close(length, angle, space) and angle > GOES_OUT)
    short = 0.0 if may_miss else min(length, sqrt(tolerance**2 - aside**2))
    flown = length - short + (delay * full - lead) + turning * (1.0 - left * (angle < GOES_OUT))
    flown += dynamics.response_time * pose.velocity_lag + pose.error * across
    side, end = copysign(1.0, turn), pose.position + rect(length, pose.heading + turn)
    heading = pose.heading + side * (pivot + swept - left * min(angle, GOES_OUT))
    if not (is_unsure := may_miss or (length < far and angle > 0.5 * GOES_OUT)):
        end -= (short + 1j * side * (aside - wander)) * rect(1.0, heading)
    time = flown / space.speed + (coming_round(space) if may_miss else 0.0)
    is_unsure &= not dynamics.holonomic  # which has no heading to be caught on
    return Run(
        time,
        Pose(end, heading, dynamics.cruise(heading), tolerance if is_unsure else wander),
        is_unsure,
    )


def coming_round(space: FreeSpace) -> float:
    """Return the most that it takes to come back to a point that it has just passed."""
    dynamics = space.dynamics
    delay, lead, _ = _delay(Pose(0j, 0.0, dynamics.cruise(0.0)), pi, space)
    if dynamics.can_stop:
        pivot = 0.5 * pi / dynamics.max_turn_rate
        return ((delay + pivot) * dynamics.speed + lead) / space.speed + slowing_time(
            0.0, inf, space
        )
    return (tau * dynamics.turn_radius + 2.0 * (lead + run_out(space))) / space.speed


def making_room(turn: float, threats: Threats, space: FreeSpace) -> float:
    """Return what a turn adds beside a range or a wall, where the guard may refuse it.

    The vehicle then goes out until its widened tube fits, lets that settle, and comes round.
    """
    dynamics, pose = space.dynamics, threats.pose
    speed = abs(pose.last.velocity) / dynamics.speed
    change = abs(rect(1.0, turn) - speed)  # of its velocity, as a share
    widening = change if dynamics.holonomic else max(change, abs(turn))
    room = space.feasibility.hold_radius + 2.0 * space.feasibility.turning_distance
    room += dynamics.delay * dynamics.speed * widening
    gap = min(-threats.depth, threats.wall_gap) - space.tuning.margin - space.doubt
    if gap >= room or not room:
        return 0.0
    outward = max(0.0, speed * cos(away(threats, pose.position) - pose.heading))
    share = max(0.0, min(1.0, change - outward)) ** 2 * min(1.0, 2.0 * (1.0 - gap / room))
    return share * (2.0 * room / space.speed + _SETTLING * dynamics.delay + coming_round(space))


def slowing_time(passing: float, room: float, space: FreeSpace) -> float:
    """Return what it adds to come to a point at a speed of `passing`, and not at full speed."""
    dynamics, distance, time = space.dynamics, space.tuning.goal_tolerance, 0.0
    while (
        dynamics.can_stop
        and (speed := approach_speed(distance, passing, room, dynamics)) < space.speed
    ):
        time += (_STEP - 1.0) * distance * (1.0 / speed - 1.0 / space.speed)
        distance *= _STEP
    return time


def _delay(pose: Pose, turn: float, space: FreeSpace) -> tuple[float, float, float]:
    """Return the time that a turn loses, how far it goes on meanwhile, and its part on the spot."""
    dynamics, speed, angle = space.dynamics, abs(pose.last.velocity), abs(turn)
    if dynamics.holonomic:
        ramp = abs(rect(dynamics.speed, turn) - speed) / dynamics.max_acceleration
        delay = dynamics.period + dynamics.response_time + 0.5 * ramp
        return delay, speed * delay, 0.0
    delay, driven = dynamics.period + delay_of(turn, pose, dynamics), angle
    if dynamics.can_stop:
        driven = min(angle, 0.5 * pi)
    if driven == angle:
        speeding = 0.5 * dynamics.speed_ramp * (1.0 - speed / dynamics.speed) ** 2
        return delay + speeding, speed * delay, 0.0
    braking = dynamics.period + dynamics.response_time + 0.5 * speed / dynamics.max_acceleration
    delay += (angle - driven) / dynamics.max_turn_rate + 0.5 * dynamics.speed_ramp
    return delay, speed * braking, angle - driven


def _turn_and_run(point: complex, radius: float, is_long: bool) -> tuple[float, float]:
    """Turn left from the origin along +x. Return the angle and the run to a point."""
    sight = point - 1j * radius
    straight = sqrt(max(0.0, abs(sight) ** 2 - radius * radius))
    swept = phase(sight * complex(straight, radius)) if sight else 0.0
    swept += tau * (swept < (0.5 * pi if is_long else -0.25 * pi))
    return max(0.0, swept), straight


def _wander(space: FreeSpace) -> float:
    """Return how far drift and noise may put it off a point, too late to be corrected."""
    dynamics = space.dynamics
    if dynamics.can_stop:
        return dynamics.drift * (dynamics.period + dynamics.response_time) + 0.5 * space.doubt
    return _GUST * dynamics.drift * space.lookahead + space.doubt
