"""Finds the nearest command to a caller's that the guard permits."""

from cmath import phase, rect
from collections.abc import Iterator

from rlp_nav.core.guard.escape import away
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Command
from rlp_nav.core.motion import Dynamics, Move, Pose, wrap

_HALVINGS = 3
_NEAR_ENOUGH = 0.1  # of the cruise speed


def requested(given: Command, pose: Pose, dynamics: Dynamics) -> Move:
    """Return a caller's command as a move."""
    heading, speed, turn_rate = given.heading, given.speed, given.turn_rate
    if dynamics.holonomic:
        return Move(rect(speed, heading))
    if dynamics.takes_heading:
        turn_rate = 2.0 * wrap(heading - pose.heading) / dynamics.period if speed > 0.0 else 0.0
    return Move(speed, turn_rate)


def flyable(move: Move, pose: Pose, dynamics: Dynamics, periods: float = 1.0) -> Move:
    """Return the move nearest to `move` that keeps to the vehicle's bounds: itself, if it does."""
    forward = abs(move.velocity) if dynamics.holonomic else move.velocity.real
    if not dynamics.can_stop and forward < dynamics.speed * (1.0 - 1e-9):
        heading = phase(move.velocity) if move.velocity else pose.heading
        move = Move(dynamics.cruise(heading).velocity, move.turn_rate)
    return dynamics.limit(move, pose.last, periods)


def nearest_permitted(
    wanted: Move, fallback: Move, guard: Guard, threats: Threats, dynamics: Dynamics
) -> Move:
    """Return a move that the guard has adopted, or `fallback`, which is its plan's own next."""

    def gap(move: Move) -> float:
        turn = abs(move.turn_rate - wanted.turn_rate) * dynamics.turn_radius
        return abs(move.velocity - wanted.velocity) + turn

    best, pose = fallback, threats.pose
    trials = [flyable(move, pose, dynamics) for move in _compromises(wanted, threats, dynamics)]
    for move in sorted((m for k, m in enumerate(trials) if m not in trials[:k]), key=gap):
        if 0.0 < gap(move) < gap(best) and guard.permit_if_easy(move, threats):
            best = move
            break
    refused = wanted
    for _ in range(_HALVINGS):
        if gap(best) - gap(refused) < _NEAR_ENOUGH * dynamics.speed:
            break
        between = Move(
            0.5 * (best.velocity + refused.velocity), 0.5 * (best.turn_rate + refused.turn_rate)
        )
        if guard.permit_if_easy(move := flyable(between, pose, dynamics), threats):
            best = move
        else:
            refused = between
    return best


def _compromises(wanted: Move, threats: Threats, dynamics: Dynamics) -> Iterator[Move]:
    """Yield sliding along the danger or turning from it, and stopping."""
    if dynamics.holonomic:
        for outward in {rect(1.0, away(threats, threats.pose.position)), threats.off_wall} - {0j}:
            yield Move(1j * outward * (wanted.velocity / outward).imag)
    else:
        for rate in (0.0, dynamics.max_turn_rate, -dynamics.max_turn_rate):
            yield Move(wanted.velocity, rate)
    yield Move(0.0, wanted.turn_rate)
