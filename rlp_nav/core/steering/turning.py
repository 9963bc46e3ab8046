"""Which way a turn-limited vehicle has room to turn, or to set off."""

from cmath import rect
from dataclasses import replace
from itertools import chain
from math import ceil, copysign, pi, tau

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Pose, distance_to_run, levelling, wrap
from rlp_nav.core.steering.controller import turn_to
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.free_space import FreeSpace

_STEP = 0.4  # rad between the places on an arc that are tried, whose chords are 2% inside it
_OUTWARD = (0.0, 0.15, 0.35, 0.6, 1.0)  # of the way from the route to straight out
_NEIGHBOURS = 4  # zones, beyond which it is left to the guard
_HARD_TURN = 0.6 * pi  # an error of heading at which any controller turns at its limit


def after_turn(pose: Pose, turn: float, space: FreeSpace) -> complex:
    """Return where a turn at the limit ends, with the run before it takes hold."""
    dynamics, radius = space.dynamics, copysign(space.dynamics.turn_radius, turn)
    ahead = dynamics.speed * delay_of(turn, pose, dynamics) + 1j * radius * (1.0 - rect(1.0, turn))
    return pose.position + ahead * rect(1.0, pose.heading)


def delay_of(turn: float, pose: Pose, dynamics: Dynamics) -> float:
    """Return how much later a turn ends than one that is at the limit from the start [s]."""
    lacking = 1.0 - copysign(1.0, turn) * pose.last.turn_rate / dynamics.max_turn_rate
    return dynamics.response_time + 0.5 * dynamics.turn_ramp * lacking * lacking


def clear_turn(heading: float, run: float, threats: Threats, space: FreeSpace) -> float | None:
    """Return the turn that keeps clear, the short way or else the long, before a `run` [m]."""
    short = turn_to(heading, threats.pose, space.dynamics)
    for turn in (short, short - copysign(tau, short)):
        if (whole := _clear_arc(turn, run, threats, space)) is not None:
            return whole
    return None


def with_room(aim: Aim, threats: Threats, space: FreeSpace) -> Aim:
    """Return an aim that turns back the way that has room, or that first makes room."""
    pose, dynamics = threats.pose, space.dynamics
    if dynamics.can_stop:
        is_parked = not (dynamics.holonomic or pose.last.velocity)
        return _setting_off(aim, threats, space) if is_parked else aim
    if abs(short := turn_to(aim.heading, pose, dynamics)) < 0.5 * pi:
        return aim
    turn = clear_turn(aim.heading, aim.left, threats, space)
    if turn is None and threats.facts.level > 1:  # it may be meant to end facing a zone
        turn = clear_turn(aim.heading, 0.0, threats, space)
    if turn is None:
        return replace(aim, heading=away(threats, pose.position), stop_in=None)
    level = pose.heading + levelling(pose.last.turn_rate, dynamics.max_turn_acceleration)
    return aim if turn * short > 0.0 else replace(aim, heading=level + copysign(_HARD_TURN, turn))


def _setting_off(aim: Aim, threats: Threats, space: FreeSpace) -> Aim:
    """Setting off widens the tube, so it may have to begin further from a zone than its route."""
    if not 0.0 < -threats.depth < 2.0 * space.near:
        return aim
    pose, level = threats.pose, min(threats.facts.level, 2)
    zones = [zone for _, zone in threats.nearest_first[:_NEIGHBOURS]]
    outward = wrap(away(threats, pose.position) - aim.heading)
    for share in _OUTWARD:
        if space.feasibility.can_set_off(
            pose, heading := aim.heading + share * outward, zones, level
        ):
            return replace(aim, heading=heading, stop_in=None) if share else aim
    return aim


def _clear_arc(turn: float, run: float, threats: Threats, space: FreeSpace) -> float | None:
    """Return the turn if its arc is outside each circle, or no deeper than the vehicle is.

    An arc that ends facing a zone goes on until it does not, as steering would. So the answer
    stays the same all the way round, and the vehicle does not change its mind.
    """
    dynamics, pose, steps = space.dynamics, threats.pose, ceil(abs(turn) / _STEP)
    drifted, trailed = dynamics.drift / dynamics.max_turn_rate, dynamics.delay * dynamics.speed
    reach = 2.0 * dynamics.turn_radius + dynamics.speed * delay_of(turn, pose, dynamics)
    reach += tau * (drifted + trailed)
    near = [
        (zone.centre, zone.radius + min(gap, space.widest))
        for gap, zone in threats.nearest_first
        if gap < reach + space.widest
    ]
    wall_gap = min(threats.wall_gap, space.clearances[1]) if threats.walls else 0.0
    walls = threats.walls if threats.wall_gap < reach + wall_gap else None
    if not (near or walls):
        return turn
    onward = (turn + copysign(_STEP * step, turn) for step in range(ceil(pi / _STEP)))
    for turned in chain((turn * step / steps for step in range(1, steps)), onward):
        # Each radian widens its tube. The circles already allow for the lag of a quarter turn.
        off = drifted * abs(turned) + trailed * max(0.0, abs(turned) - 0.5 * pi)
        point = after_turn(pose, turned, space)
        if any(abs(point - centre) - off < radius for centre, radius in near) or (
            walls and walls.nearest(point)[0] - off < wall_gap
        ):
            return None
        ahead = point + rect(min(run, 2.0 * dynamics.turn_radius), pose.heading + turned)
        if abs(turned) >= abs(turn) and not any(
            distance_to_run(centre, point, ahead) < radius for centre, radius in near
        ):
            return turned
    return turn
