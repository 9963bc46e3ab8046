"""The most that a run takes in the open, by one model of a turn. docs/proof.md derives it.

The vehicle goes straight on for a delay, turns on a circle, and runs straight. Every length is
flown against the full drift, less what a known wind gains. Points are complex numbers, x + iy.
"""

from cmath import phase, rect
from collections.abc import Sequence
from itertools import pairwise
from math import copysign, cos, exp, inf, pi, sin, sqrt, tau
from typing import NamedTuple

from rlp_nav.core.guard.escape import away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Pose
from rlp_nav.core.steering.controller import (
    BRAKING,
    CLOSING,
    CREEPING,
    GOES_OUT,
    approach_speed,
    is_too_close,
    room_to_turn,
    run_out,
)
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.turning import delay_of
from rlp_nav.core.steering.wind import known_wind, time_in_wind

_STEP = 1.1  # by which the distance grows in each step of an integral over it
_SETTLING = 3.0  # lags, which leave 5% of a change of velocity
_MADE_UP = 0.8  # the least share, at any tolerance, since a lag carries it on as it is told to slow
_MISJUDGED = 3.0  # times the drift that it cannot correct: a wind that it estimates may reverse


class Passage(NamedTuple):
    """The `time` until it is within the goal tolerance of a point, and its `heading` then.

    Attributes:
        entry, error: where it then is, from the point and along that heading, and how surely.
        is_unsure: whether it may come in on any heading, as it does after a miss.
    """

    time: float
    heading: float = 0.0
    entry: complex = 0j
    error: float = 0.0
    is_unsure: bool = True


def run_from(pose: Pose, turn: float, length: float, space: FreeSpace) -> Passage:
    """Return the run to a point that is `length` away, after a `turn` from the pose's heading."""
    dynamics, tolerance, angle = space.dynamics, space.tuning.goal_tolerance, abs(turn)
    if length + pose.error <= tolerance:
        return Passage(0.0, pose.heading, -rect(length, turn), pose.error, False)
    full, radius, across = dynamics.speed, dynamics.turn_radius, sin(min(angle, 0.5 * pi))
    delay, lead, pivot = _delay(pose, turn, space)
    # A point that is nearer than this is passed before the turn is over, and costs no less.
    far = max(length, 2.0 * lead + radius * across)
    sight = (rect(far, angle) - lead) * rect(1.0, -pivot)
    swept, straight = _turn_and_run(sight, radius, is_long=angle - pivot > 0.75 * pi)
    turning = lead + radius * swept + straight - far
    turning += radius * (1.0 - cos(swept)) * dynamics.drift / full  # it may have been crabbing

    lag = full * (dynamics.period + dynamics.response_time + 0.5 * dynamics.turn_ramp)
    run = max(0.0, length + turning + lag - delay * full - radius * swept)
    left = exp(-run / lag)  # the share of the turn that the lag has yet to make at the point
    aside = left * max(run, length) * across * lead / (delay * full)
    aside += 0.5 * across * max(0.0, room_to_turn(angle - pivot, dynamics) - length)
    is_sharp = angle > 0.5 * GOES_OUT
    error = _wander(space) * (1.0 - left) + pose.error * left * is_sharp
    is_cramped = is_sharp and length < far and lead > 2.0 * tolerance
    nearest = max(length - pose.error - dynamics.stride, 0.5 * length)
    widest = angle + (length - nearest) / (length or 1.0)
    goes_out = (
        is_sharp
        and widest > GOES_OUT
        and is_too_close(nearest, min(widest, max(angle, 0.5 * pi)), space)
    )
    may_miss = is_cramped or goes_out or aside + error > tolerance
    if radius and not dynamics.can_stop and (wind := known_wind(pose, dynamics)) is not None:
        blown = (abs(wind) + space.gust) * (delay + radius * angle / full)  # while it turns
        widest = min(0.5 * pi, angle + blown / length) if length else pi
        may_miss |= length - blown < room_to_turn(widest, dynamics) + lead

    # A wind that pushes it aside is not against it meanwhile, which gains more than that costs.
    short = 0.0 if may_miss else min(length, sqrt(tolerance**2 - aside**2))
    flown = length - short + delay * full - lead + turning * (1.0 - left * (angle < GOES_OUT))
    flown += dynamics.response_time * pose.velocity_lag + pose.error * across * (length < far)
    time, side = flown / space.speed, copysign(1.0, turn)
    if may_miss:  # one that can stop then closes in at half the speed
        time += coming_round(space) + 2.0 * slowing_time(0.0, inf, inf, space)
    heading = pose.heading + side * (pivot + swept - left * min(angle, GOES_OUT))
    if (may_miss and not dynamics.holonomic) or (is_sharp and length < far and lead > tolerance):
        return Passage(time, heading, 0j, tolerance)
    # With less lag it is less far aside, and comes in on a heading that is nearer the leg's.
    error += 0.5 * aside + short * min(1.0, abs(pivot + swept - angle))
    entry = 0j if may_miss else -complex(short, 0.5 * side * aside)
    return Passage(time, heading, entry, min(error, tolerance), False)


def time_at_worst(length: float, end: complex, start: Pose, space: FreeSpace) -> float:
    """Return the most that a path of this length takes at full speed."""
    wind, gust = space.dynamics.drift_in(start.wind)
    known = time_in_wind(length, end - start.position, space.dynamics.speed - gust, wind)
    return min(length / space.speed, known)


def wind_gain(length: float, end: complex, start: Pose, space: FreeSpace) -> float:
    """Return how much sooner than against the full drift a known wind has it end a path."""
    dynamics = space.dynamics
    if (wind := known_wind(start, dynamics)) is None:
        return 0.0
    # The last of it is not flown, or not at full speed, and may be where it would gain most.
    slowing = dynamics.speed * (
        0.5 * dynamics.speed_ramp / BRAKING + dynamics.period + CREEPING * dynamics.delay
    )
    unhelped = space.tuning.goal_tolerance + slowing * dynamics.can_stop
    lost = unhelped * (1.0 / space.speed - 1.0 / (dynamics.speed + abs(wind)))
    return max(0.0, length / space.speed - time_at_worst(length, end, start, space) - lost)


def coming_round(space: FreeSpace) -> float:
    """Return the most that it takes to come back to a point that it has just passed."""
    dynamics = space.dynamics
    delay, lead, _ = _delay(Pose(0j, 0.0, dynamics.cruise(0.0)), pi, space)
    if dynamics.can_stop:
        pivot = 0.5 * pi / dynamics.max_turn_rate
        turning = ((delay + pivot) * dynamics.speed + lead) / space.speed
        return turning + slowing_time(0.0, inf, inf, space)
    return (tau * dynamics.turn_radius + 2.0 * (lead + run_out(space))) / space.speed


def making_room(turn: float, threats: Threats, space: FreeSpace, is_clear: bool) -> float:
    """Return what a turn adds beside a range or a wall, where the guard may refuse it.

    The vehicle then goes out until its widened tube fits, lets that settle, and comes round. One
    that circles, and whose arc `is_clear`, lacks room only if it has a second danger beside it.
    """
    dynamics, pose = space.dynamics, threats.pose
    speed = abs(pose.last.velocity) / dynamics.speed
    change = abs(rect(1.0, turn) - speed)  # of its velocity, as a share
    widening = change if dynamics.holonomic else max(change, abs(turn))
    room = space.feasibility.hold_radius + 2.0 * space.feasibility.turning_distance
    room += dynamics.delay * dynamics.speed * widening
    gaps = [gap for gap, _ in threats.nearest_first[is_clear:2]]
    gap = min([threats.wall_gap, *gaps]) - space.tuning.margin - space.pose_error
    if gap >= room or not room:
        return 0.0
    outward = max(0.0, speed * cos(away(threats, pose.position) - pose.heading))
    share = max(0.0, min(1.0, change - outward)) ** 2 * min(1.0, 2.0 * (1.0 - gap / room))
    return share * (2.0 * room / space.speed + _SETTLING * dynamics.delay + coming_round(space))


def bending_time(path: Sequence[complex], space: FreeSpace) -> float:
    """Return what the bends of a path add. A lag swings wide of each, by less if it is gentle."""
    runs = [end - start for start, end in pairwise(path) if end != start]
    lead, length = space.dynamics.speed * space.lookahead, 0.0
    for before, after in pairwise(runs):
        turn = abs(phase(after / before))
        length += 0.5 * lead * turn * min(1.0, turn * lead / min(abs(before), abs(after)))
    return length / space.speed


def cornering_time(turn: float, slowing: float, top: float, space: FreeSpace) -> float:
    """Return what a corner adds to the run after it, given the time of `slowing` for it.

    That run is charged for reaching full speed, though it may reach only the `top`. It is also
    charged for the whole lag, which carries the vehicle through some of the slowing.
    """
    dynamics, lag = space.dynamics, space.dynamics.response_time
    carried = lag / (dynamics.period + (1.0 + CLOSING) * lag + 0.5 * dynamics.speed_ramp)
    carried *= (1.0 + min(0.0, cos(turn))) * dynamics.holonomic * (top == dynamics.speed)
    unused = dynamics.speed - top
    unused *= dynamics.period + lag + 0.5 * unused / dynamics.max_acceleration
    return (1.0 - carried) * slowing - unused / space.speed


def lag_made_up(start: Pose, length: float, space: FreeSpace) -> float:
    """Return how much of the time that a lag loses in setting off it wins back in stopping."""
    dynamics = space.dynamics
    lost = dynamics.response_time * (1.0 - abs(start.last.velocity) / dynamics.speed)
    return _MADE_UP * min(lost, slowing_time(0.0, inf, length, space)) * dynamics.holonomic


def slowing_time(passing: float, room: float, length: float, space: FreeSpace) -> float:
    """Return what it adds to a run of a `length` to end it at a speed of `passing`."""
    dynamics, distance, time = space.dynamics, space.tuning.goal_tolerance, 0.0
    while dynamics.can_stop and distance < length:
        if (speed := approach_speed(distance, passing, room, dynamics)) >= space.speed:
            break
        time += min((_STEP - 1.0) * distance, length - distance) * (1.0 / speed - 1.0 / space.speed)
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
        return dynamics.drift * (dynamics.period + dynamics.response_time) + 0.5 * space.pose_error
    misjudged = 1.0 if space.ground.knows_wind else _MISJUDGED
    return misjudged * space.gust * space.lookahead + space.pose_error
