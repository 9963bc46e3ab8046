"""Turns an aim into a move that the vehicle can follow without overshooting."""

from cmath import rect
from math import asin, cos, hypot, inf, pi, sin, sqrt

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.motion import Move, Pose, clamp, wrap
from rlp_nav.core.steering.follower import Aim

_BRAKING = 0.8  # of the acceleration limit, which leaves some to steer with
_SLOWEST_PASS = 0.2  # of the cruise speed, at a waypoint from which it turns back
_OFF_LINE = 1.0  # rad from a waypoint's bearing, at which it would circle it at any speed
_WIND_MEMORY = 3.0  # times that it takes to take up a heading, so that no gust is chased


class Wind:
    """Measures the `velocity` that has lately been pushing a vehicle which cannot stop."""

    def __init__(self, dynamics: Dynamics, lookahead: float) -> None:
        self.velocity, self._last = 0j, (inf, 0j)
        self._memory = _WIND_MEMORY * lookahead if dynamics.drift and not dynamics.can_stop else inf

    def note(self, time: float, slip: complex) -> None:
        (then, slipped), self._last = self._last, (time, slip)
        if time > then:
            share = min(1.0, (time - then) / self._memory)
            self.velocity += share * ((slip - slipped) / (time - then) - self.velocity)


def move_toward(aim: Aim, pose: Pose, dynamics: Dynamics, wind: complex = 0j) -> Move:
    speed, heading = dynamics.speed, aim.heading
    if wind and aim.is_last:  # or it would be blown past the goal, and have to come round again
        heading -= asin(clamp((wind * rect(1.0, -heading)).imag, dynamics.drift) / speed)
    if aim.stop_in is not None and dynamics.can_stop:
        delay = dynamics.period + (1.5 * dynamics.response_time if aim.is_last else 0.0)
        slowed = hypot(_stoppable(aim.stop_in, delay, dynamics), _passing(aim, pose, dynamics))
        speed = min(speed, slowed + dynamics.drift)
    if dynamics.holonomic:
        return Move(rect(speed, heading))
    error = turn_to(heading, pose, dynamics)
    # A point inside the turning circle would be orbited for ever.
    too_close = aim.stop_in is not None and aim.stop_in < room_to_turn(error, dynamics)
    at_worst = max(abs(error), abs(error - dynamics.levelling(pose.last.turn_rate)))
    if dynamics.can_stop and (too_close or at_worst > pi / 2):
        speed = 0.0
    elif too_close and abs(error) > pi / 3:
        return Move(speed)
    within = dynamics.period + 0.25 * (dynamics.response_time + dynamics.turn_ramp)
    if aim.stop_in and not dynamics.can_stop:  # at least along the arc that meets the point
        within = max(dynamics.period, min(within, 0.5 * aim.stop_in / speed))
    return Move(speed, dynamics.closing_rate(error, within))


def room_to_turn(error: float, dynamics: Dynamics) -> float:
    """Return how far off a point must be, for a turn by `error` to bring the vehicle to it."""
    delay = 0.25 * dynamics.turn_ramp
    if not dynamics.can_stop:
        delay += 0.25 * dynamics.turn_ramp + 0.5 * dynamics.response_time
    return 2.0 * (dynamics.turn_radius + dynamics.speed * delay) * abs(sin(error))


def turn_to(heading: float, pose: Pose, dynamics: Dynamics) -> float:
    """Return the quickest turn to a heading. A vehicle that is spinning may do best to go on."""
    further = dynamics.levelling(pose.last.turn_rate)
    return further + wrap(heading - pose.heading - further)


def _passing(aim: Aim, pose: Pose, dynamics: Dynamics) -> float:
    """Return the speed at a waypoint: less for a sharper corner, and none while it is off line."""
    if aim.onward is None:
        return 0.0
    off_line = abs(wrap(aim.heading - pose.heading))
    steerable = max(0.0, 1.0 - off_line / _OFF_LINE)
    return (
        dynamics.speed * steerable * max(_SLOWEST_PASS, 0.5 + 0.5 * cos(aim.onward - aim.heading))
    )


def _stoppable(distance: float, delay: float, dynamics: Dynamics) -> float:
    """Return the speed v at which v * delay + v² / (2 * braking) = distance."""
    root = sqrt(delay * delay + 2.0 * distance / (_BRAKING * dynamics.max_acceleration))
    return 2.0 * distance / (delay + root)
