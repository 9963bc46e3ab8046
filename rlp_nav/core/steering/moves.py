"""The moves that steering tries, best first, until the guard permits one."""

from cmath import rect
from collections.abc import Iterator
from math import inf, pi

from rlp_nav.core.guard.escape import away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Move, wrap
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.turning import with_room

_SWERVES = (0.02, 0.06, 0.15, 0.3, 0.6, 1.0, 1.5)  # rad
_SETTLED = 0.01  # of the speed
SLOWER = (0.75, 0.5, 0.25, 0.1)  # of a speed


def ranked_moves(aim: Aim, threats: Threats, space: FreeSpace) -> Iterator[Move]:
    """Yield the move toward an aim, and then moves that are ever further from it."""
    dynamics, pose, last = space.dynamics, threats.pose, threats.pose.last
    yield (wanted := move_toward(with_room(aim, threats, space), pose, space))
    approach = space.near + space.feasibility.turning_distance + dynamics.lag_distance
    is_closing = aim.is_last and aim.left < approach
    slower = [Move(share * wanted.velocity, wanted.turn_rate) for share in SLOWER]
    if dynamics.can_stop and (is_closing or threats.wall_gap < -threats.depth):
        yield from slower  # its tube is then narrower
        slower = []
    heading = dynamics.facing(pose, wanted)
    side = 1.0 if wrap(away(threats, pose.position) - heading) >= 0.0 else -1.0
    is_turning_back = last.velocity and abs(wrap(aim.heading - pose.heading)) > 0.5 * pi
    if is_turning_back and (dynamics.holonomic or dynamics.can_stop) and threats.depth < 0.0:
        # To brake or turn may widen the tube too much here, so it makes room first.
        yield from [Move(0.0)] * (not dynamics.holonomic)
        outward = wrap(away(threats, pose.position) - pose.heading)
        for share in (1.0, *SLOWER):
            yield move_toward(Aim(pose.heading + share * outward, inf), pose, space)
    if not dynamics.holonomic:
        most = dynamics.max_turn_rate
        is_turning = abs(wanted.turn_rate) > min(0.1 * most, _SWERVES[0] / dynamics.period)
        if dynamics.can_stop and is_turning:
            shares = (1.0, *SLOWER) if dynamics.stall and not wanted.velocity else (1.0,)
            yield from (Move(0.0, share * wanted.turn_rate) for share in shares)
        # In a stall, a sudden turn would go much too far.
        gentler = [last.turn_rate + share * (wanted.turn_rate - last.turn_rate) for share in SLOWER]
        if dynamics.can_stop and last.velocity and not wanted.velocity:
            yield Move(0.0)  # brake first, and turn on the spot after that
        elif dynamics.can_stop and last.velocity and is_turning and dynamics.stall:
            yield from (Move(wanted.velocity, rate) for rate in gentler[:2])
            yield Move(0.0)
        rates = {0.0, side * most, -side * most, last.turn_rate} - {wanted.turn_rate}
        if dynamics.stall:
            rates |= set(gentler)
        elif not dynamics.turn_ramp:
            rates -= {last.turn_rate} - {0.0, most, -most}
        for rate in sorted(rates, key=lambda rate: abs(rate - wanted.turn_rate)):
            yield Move(wanted.velocity or dynamics.speed, rate)
        if dynamics.can_stop and not last.velocity and threats.depth < 0.0:
            if last.turn_rate or pose.velocity_lag > _SETTLED * dynamics.speed:
                yield Move(0.0)  # after a turn, the tube is narrower once it has settled
            outward = wrap(away(threats, pose.position) - pose.heading)
            if abs(outward) > 0.25 * pi:
                yield Move(0.0, dynamics.closing_rate(0.25 * outward, dynamics.period))
    elif dynamics.speed_ramp > dynamics.period:
        # One period allows only a small change, so what is left to choose is its direction.
        yield from [last] if last.velocity else []
        for turn in (0.25 * pi, 0.5 * pi):
            yield Move(last.velocity + rect(dynamics.speed, heading + side * (turn + 0.25 * pi)))
    else:
        for swerve in _SWERVES:
            yield dynamics.cruise(heading + side * swerve)
            yield dynamics.cruise(heading - side * swerve)
    if dynamics.can_stop and threats.depth < 0.0:
        yield from slower
