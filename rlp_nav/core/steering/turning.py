"""Which way a turn-limited vehicle has room to turn, or to set off."""

from cmath import rect
from dataclasses import replace
from math import ceil, copysign, pi, tau

from rlp_nav.core.guard.escape import away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Pose, wrap
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.free_space import FreeSpace

_STEP = 0.4  # rad between the places on an arc that are tried, whose chords are 2% inside it
_OUTWARD = (0.0, 0.15, 0.35, 0.6, 1.0)  # of the way from the route to straight out
_NEIGHBOURS = 4  # zones, beyond which it is left to the guard
_HARD_TURN = 0.6 * pi  # an error of heading at which any controller turns at its limit


def after_turn(pose: Pose, turn: float, space: FreeSpace) -> complex:
    """Return where a turn at the limit ends, with the run before it takes hold."""
    radius = copysign(space.dynamics.turn_radius, turn)
    ahead = space.dynamics.speed * space.turn_delay + 1j * radius * (1.0 - rect(1.0, turn))
    return pose.position + ahead * rect(1.0, pose.heading)


def clear_turn(heading: float, threats: Threats, space: FreeSpace) -> float | None:
    """Return the turn to a heading that keeps clear, the short way or else the long, if any."""
    short = wrap(heading - threats.pose.heading)
    turns = (short, short - copysign(tau, short))
    return next((turn for turn in turns if _is_clear(turn, threats, space)), None)


def with_room(aim: Aim, threats: Threats, space: FreeSpace) -> Aim:
    """Return an aim that turns back the way that has room, or that first makes room."""
    facing = threats.pose.heading
    if space.dynamics.can_stop:
        is_parked = not (space.dynamics.holonomic or threats.pose.last.velocity)
        return _setting_off(aim, threats, space) if is_parked else aim
    if abs(short := wrap(aim.heading - facing)) < 0.5 * pi:
        return aim
    if (turn := clear_turn(aim.heading, threats, space)) is None:
        return replace(aim, heading=away(threats, threats.pose.position), stop_in=None)
    return aim if turn == short else replace(aim, heading=facing + copysign(_HARD_TURN, turn))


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


def _is_clear(turn: float, threats: Threats, space: FreeSpace) -> bool:
    """Whether an arc, with its drift, is outside each circle or no deeper than the vehicle is."""
    dynamics, pose, steps = space.dynamics, threats.pose, ceil(abs(turn) / _STEP)
    drifted = dynamics.drift * dynamics.turn_radius / dynamics.speed  # in each radian
    reach = 2.0 * dynamics.turn_radius + dynamics.speed * space.turn_delay + tau * drifted
    near = [(gap, zone) for gap, zone in threats.nearest_first if gap < reach + space.widest]
    wall_gap = min(threats.wall_gap, space.clearances[1]) if threats.walls else 0.0
    for step in range(1, steps + 1):
        point = after_turn(pose, turn * step / steps, space)
        off = drifted * abs(turn) * step / steps
        for gap, zone in near:
            if abs(point - zone.centre) - off < zone.radius + min(gap, space.widest):
                return False
        is_by_wall = threats.walls and threats.wall_gap < reach + wall_gap
        if is_by_wall and threats.walls and threats.walls.nearest(point)[0] - off < wall_gap:
            return False
    return True
