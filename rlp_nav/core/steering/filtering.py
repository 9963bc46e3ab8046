"""A tick in which a caller proposes: finds the nearest move to theirs that the guard permits."""

from cmath import rect
from collections.abc import Iterator

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import away
from rlp_nav.core.guard.guard import Guard, Request
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import State
from rlp_nav.core.motion import Move
from rlp_nav.core.steering.escapes import offer
from rlp_nav.core.steering.moves import SLOWER

_HALVINGS = 3
_NEAR_ENOUGH = 0.1  # of the cruise speed

_BEYOND_LIMITS = "the command is beyond the vehicle's limits"
_SETTLING = 'the vehicle may still be moving as it was when it was taken over'
_NEAR_WALL = 'the command leads too near a wall'
_NO_WAY_OUT = 'the command would leave no escape from a pursuer'


def propose(request: Request, guard: Guard, threats: Threats) -> tuple[State, str]:
    """Have the guard permit the request, or the nearest move. Return the state, and the reason."""
    dynamics, pose = guard.dynamics, threats.pose
    asked = dynamics.as_move(*request, pose)
    if offer(guard, wanted := guard.limit(asked)):
        return (State.PASSING, '') if wanted is asked else (State.OVERRIDING, _BEYOND_LIMITS)
    if guard.estimator.monitor.must_wait:
        offer(guard, guard.limit(dynamics.rest(pose.heading)))
        return State.OVERRIDING, _SETTLING
    _permit_nearest(wanted, guard, threats)
    return State.OVERRIDING, _NEAR_WALL if threats.wall_gap < -threats.depth else _NO_WAY_OUT


def _permit_nearest(wanted: Move, guard: Guard, threats: Threats) -> None:
    """Improve on the guard's fallback, if a move that is nearer to `wanted` is easy to permit."""
    dynamics = guard.dynamics

    def gap(move: Move) -> float:
        turn = abs(move.turn_rate - wanted.turn_rate) * dynamics.turn_radius
        return abs(move.velocity - wanted.velocity) + turn

    best = guard.fallback()
    trials = [guard.limit(move) for move in _compromises(wanted, threats, dynamics)]
    for move in sorted((m for k, m in enumerate(trials) if m not in trials[:k]), key=gap):
        if 0.0 < gap(move) < gap(best) and offer(guard, move, is_thorough=False):
            best = move
            break
    refused = wanted
    for _ in range(_HALVINGS):
        if gap(best) - gap(refused) < _NEAR_ENOUGH * dynamics.speed:
            break
        between = Move(
            0.5 * (best.velocity + refused.velocity), 0.5 * (best.turn_rate + refused.turn_rate)
        )
        if offer(guard, move := guard.limit(between), is_thorough=False):
            best = move
        else:
            refused = between


def _compromises(wanted: Move, threats: Threats, dynamics: Dynamics) -> Iterator[Move]:
    """Yield sliding along the danger or turning from it, slowing down, and stopping."""
    if dynamics.holonomic:
        for outward in {rect(1.0, away(threats, threats.pose.position)), threats.off_wall} - {0j}:
            yield Move(1j * outward * (wanted.velocity / outward).imag)
    else:
        for rate in (0.0, dynamics.max_turn_rate, -dynamics.max_turn_rate):
            yield Move(wanted.velocity, rate)
    for share in SLOWER if threats.wall_gap < -threats.depth else ():
        yield Move(share * wanted.velocity, wanted.turn_rate)
    yield Move(0.0, wanted.turn_rate)
