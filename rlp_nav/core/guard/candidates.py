"""The moves and turns that the guard tries, likeliest first. A poor list costs time, not safety."""

from collections.abc import Iterator
from math import pi

from rlp_nav.core.guard.escape import EscapePlan, away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Dynamics, Move, wrap

_SWERVES = (0.02, 0.06, 0.15, 0.3, 0.6, 1.0, 1.5)  # rad
_TURNS = (pi / 6, pi / 3, pi / 2, 3 * pi / 4, pi)


def onward(
    wanted: Move, threats: Threats, dynamics: Dynamics, last: EscapePlan | None
) -> Iterator[tuple[Move, float, bool]]:
    """Yield (move, escape turn, whether on the spot), from `wanted` outward."""
    yield wanted, 0.0, False
    outward_heading = away(threats, threats.pose.x, threats.pose.y)
    known = [outward_heading]
    if last is not None and last.moves:
        known.insert(0, _final_heading(last))
    side = 1.0 if wrap(outward_heading - wanted.heading) >= 0.0 else -1.0

    for move in (wanted, *_swerves(wanted, dynamics, side)):
        facing = move.heading + move.turn_rate * dynamics.period
        if move is not wanted:
            yield move, 0.0, False
        for heading in known:
            yield move, wrap(heading - facing), False
        if dynamics.can_stop and not dynamics.agile:
            yield move, wrap(known[0] - facing), True
            yield move, wrap(outward_heading - facing), True
        if move is wanted:
            for turn in _TURNS:
                yield move, side * turn, False
                yield move, -side * turn, False


def outward(
    threats: Threats, dynamics: Dynamics, last: EscapePlan | None
) -> Iterator[tuple[float, bool]]:
    """Yield (turn, whether on the spot) for plans that start at once."""
    yaw = threats.pose.yaw
    outward_turn = wrap(away(threats, threats.pose.x, threats.pose.y) - yaw)
    turns = [outward_turn, 0.0]
    if last is not None and last.moves:
        turns.append(wrap(_final_heading(last) - yaw))
    turns += [wrap(outward_turn + step * pi / 12) for step in range(1, 24)]
    for turn in turns:
        yield turn, False
    if not dynamics.agile:
        for turn in (pi, 1.25 * pi, 1.5 * pi):
            yield turn, False
            yield -turn, False
        if dynamics.can_stop and threats.depth <= 0.0:
            for turn in turns:
                yield turn, True


def _final_heading(plan: EscapePlan) -> float:
    move, end = plan.moves[-1]
    start = plan.moves[-2][1] if len(plan.moves) > 1 else 0.0
    return move.heading + move.turn_rate * (end - start)


def _swerves(wanted: Move, dynamics: Dynamics, side: float) -> list[Move]:
    if dynamics.agile:
        return [
            Move(wanted.heading + sign * swerve, dynamics.speed)
            for swerve in _SWERVES
            for sign in (side, -side)
        ]
    most = dynamics.max_turn_rate
    rates = sorted((0.0, side * most, -side * most), key=lambda rate: abs(rate - wanted.turn_rate))
    moves = [Move(wanted.heading, dynamics.speed, rate) for rate in rates]
    if dynamics.can_stop and abs(wanted.turn_rate) > 0.1 * most:
        moves.insert(0, Move(wanted.heading, 0.0, wanted.turn_rate))
    return [move for move in moves if move != wanted]
