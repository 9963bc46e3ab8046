"""Turns an aim into a move that the vehicle can follow without overshooting."""

from cmath import rect
from math import cos, hypot, inf, log, pi, sin, sqrt

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.motion import Move, Pose, levelling, wrap
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.free_space import FreeSpace

BRAKING = 0.8  # of the acceleration limit, which leaves some to steer with
CLOSING = 1.5  # lags in the time constant of an approach, which then overshoots by under 10%
CREEPING = 2.5  # the same beside a range: below 2, braking widens the tube faster than it slows
_SLOWEST_PASS = 0.2  # of the cruise speed, at a waypoint from which it turns back
_TRAILING = 0.3  # rad by which its velocity may trail its command on a curve
_OFF_LINE = 1.0  # rad from a waypoint's bearing, at which it would circle it at any speed
GOES_OUT = pi / 3  # rad off a point that is too close, past which it is missed


def move_toward(aim: Aim, pose: Pose, space: FreeSpace) -> Move:
    dynamics = space.dynamics
    speed, heading = dynamics.speed, aim.heading
    if aim.stop_in is not None and dynamics.can_stop:
        slowed = _stoppable(aim.stop_in, dynamics.period, dynamics)
        if aim.is_last:
            slowed = approach_speed(
                aim.stop_in / (1 + aim.misses), _passing(aim, pose, dynamics), aim.room, dynamics
            )
        speed = min(speed, slowed + dynamics.drift)
    if dynamics.holonomic:
        return Move(rect(speed, heading))
    error = turn_to(heading, pose, dynamics)
    too_close = aim.stop_in is not None and is_too_close(aim.stop_in, error, space)
    further = levelling(pose.last.turn_rate, dynamics.max_turn_acceleration)
    at_worst = max(abs(error), abs(error - further))
    if dynamics.can_stop and at_worst > (GOES_OUT if too_close else pi / 2):
        speed = 0.0
    elif dynamics.can_stop and too_close and aim.stop_in:  # it turns more tightly when it is slower
        speed = min(speed, dynamics.speed * aim.stop_in / room_to_turn(error, dynamics))
    elif too_close and abs(error) > GOES_OUT:
        return Move(speed)
    within = dynamics.period + 0.25 * (dynamics.response_time + dynamics.turn_ramp)
    if aim.stop_in and not dynamics.can_stop:  # at least along the arc that meets the point
        within = max(dynamics.period, min(within, 0.5 * aim.stop_in / speed))
    return Move(speed, dynamics.closing_rate(error, within))


def is_too_close(distance: float, error: float, space: FreeSpace) -> bool:
    """Whether a turn by `error` would leave no run to line up on a point in, and so orbit it."""
    run = 0.0 if space.dynamics.can_stop else _lining_up(space)
    return distance * (distance - room_to_turn(error, space.dynamics)) < run * run


def run_out(space: FreeSpace) -> float:
    """Return how far one that cannot stop goes from a point that it has missed, to come back."""
    return hypot(room_to_turn(0.5 * pi, space.dynamics), _lining_up(space))


def _lining_up(space: FreeSpace) -> float:
    """Return the run after a turn, by whose end its lag is within half a tolerance."""
    dynamics = space.dynamics
    trail = dynamics.speed * (dynamics.response_time + 0.5 * dynamics.turn_ramp)
    # It misses by at most 0.74 trail exp(-run / 2 trail), as x exp(-x) is below 0.74 exp(-x / 2).
    return 2.0 * trail * log(max(1.0, 1.5 * trail / space.tuning.goal_tolerance))


def room_to_turn(error: float, dynamics: Dynamics) -> float:
    """Return how far off a point must be, for a turn by `error` to bring the vehicle to it."""
    delay = 0.25 * dynamics.turn_ramp
    if not dynamics.can_stop:
        delay += 0.25 * dynamics.turn_ramp + 0.5 * dynamics.response_time
    return 2.0 * (dynamics.turn_radius + dynamics.speed * delay) * abs(sin(error))


def turn_to(heading: float, pose: Pose, dynamics: Dynamics) -> float:
    """Return the quickest turn to a heading. A vehicle that is spinning may do best to go on."""
    further = levelling(pose.last.turn_rate, dynamics.max_turn_acceleration)
    return further + wrap(heading - pose.heading - further)


def commanded_speed(distance: float, passing: float, room: float, dynamics: Dynamics) -> float:
    """Return the speed that is asked for at a distance from a point, with the drift's share."""
    slowed = approach_speed(distance, passing, room, dynamics) + dynamics.drift
    return min(dynamics.speed, slowed) if dynamics.can_stop else dynamics.speed


def corner_speed(turn: float, dynamics: Dynamics) -> float:
    """Return the speed at which a waypoint is passed, which is less for a sharper corner."""
    return dynamics.speed * max(_SLOWEST_PASS, 0.5 + 0.5 * cos(turn))


def curve_speed(radius: float, dynamics: Dynamics) -> float:
    """Return the speed at which it can follow waypoints that lie along a curve."""
    turning = radius / (dynamics.period + dynamics.response_time + 0.5 * dynamics.turn_ramp)
    speeds = [_TRAILING * turning, 0.5 * radius * dynamics.max_turn_rate]
    speeds += [sqrt(0.5 * BRAKING * dynamics.max_acceleration * radius)] * dynamics.holonomic
    return max(_SLOWEST_PASS * dynamics.speed, min(speeds))


def speed_before(speed: float, distance: float, dynamics: Dynamics) -> float:
    """Return the speed from which the last approach slows to another within a distance."""
    closing = dynamics.period + CLOSING * dynamics.response_time
    distance += speed * (closing + 0.5 * speed / (BRAKING * dynamics.max_acceleration))
    return _stoppable(distance, closing, dynamics)


def approach_speed(distance: float, passing: float, room: float, dynamics: Dynamics) -> float:
    """Return the speed at a distance from a point that is passed at a speed, with `room` beyond."""
    closing = dynamics.period + CLOSING * dynamics.response_time
    creeping = (
        _stoppable(distance + room, dynamics.period + CREEPING * dynamics.delay, dynamics)
        if room < inf
        else inf
    )
    return min(hypot(_stoppable(distance, closing, dynamics), passing), creeping)


def _passing(aim: Aim, pose: Pose, dynamics: Dynamics) -> float:
    """Return the speed at a waypoint, which is none while the vehicle is off line."""
    if aim.onward is None:
        return 0.0
    steerable = max(0.0, 1.0 - abs(wrap(aim.heading - pose.heading)) / _OFF_LINE)
    return steerable * min(
        aim.onward.speed, corner_speed(aim.onward.heading - aim.heading + aim.crab, dynamics)
    )


def _stoppable(distance: float, delay: float, dynamics: Dynamics) -> float:
    """Return the speed v at which v * delay + v² / (2 * braking) = distance."""
    root = sqrt(delay * delay + 2.0 * distance / (BRAKING * dynamics.max_acceleration))
    return 2.0 * distance / (delay + root)
