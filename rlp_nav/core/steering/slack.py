"""What to propose when the boldest move would miss the deadline."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, takewhile
from math import inf

from rlp_nav.core.guard import clearance
from rlp_nav.core.guard.escape import ROUNDING, Escape, EscapePlan, away
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Move, wrap
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.depth import escapes_judged, into_the_zone, leaning_runs
from rlp_nav.core.steering.escapes import offer
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.moves import ranked_moves
from rlp_nav.core.steering.navigator import Navigator

_HALVINGS = 2  # of the way from the cutting angle to the boldest heading: to within a quarter


def permit_in_time(
    guard: Guard, move: Move, escapes: Iterable[Escape], navigator: Navigator
) -> bool | None:
    """Have the guard permit a move with one of these escapes. None means that they are too late."""
    late = 0

    def is_in_time(plan: EscapePlan, threats: Threats) -> bool:
        nonlocal late
        late += not (is_kept := navigator.is_in_time(plan, threats))
        return is_kept

    tried = takewhile(lambda _: late < escapes_judged(guard.dynamics), escapes)
    return guard.permit(move, tried, is_in_time) or (None if late else False)


def spend_sparingly(bold: Aim, navigator: Navigator, guard: Guard, threats: Threats) -> Aim | None:
    """Have the guard permit the boldest move whose escape leans far enough toward the goal.

    With none, a vehicle that is inside a range flies its last escape, and any other goes round.
    """
    dynamics, pose, space = guard.dynamics, threats.pose, navigator.space
    deadline, due = navigator.router.deadline, navigator.router.due
    whole = Threats(threats.time, pose, replace(threats.facts, level=1), threats.walls)
    if due > -inf and deadline and deadline.can_go_round(threats, due):
        move = guard.limit(next(ranked_moves(bold, whole, space)))
        if _permit_outside(guard, move, True, whole):
            return bold
    cutting = navigator.other_aim(navigator.cones(threats, is_bold=False)) or bold
    runs = leaning_runs(cutting.heading, threats, guard.plan)
    turn = wrap(bold.heading - cutting.heading)

    def attempt(share: float) -> Aim | None:
        aim = replace(bold if share == 1.0 else cutting, heading=cutting.heading + share * turn)
        move = guard.limit(move_toward(aim, pose, space))
        facing = dynamics.facing(pose, move)
        escapes = [Escape(wrap(way - facing), run=int(run / dynamics.stride)) for way, run in runs]
        return aim if permit_in_time(guard, move, escapes, navigator) else None

    if due > -inf and (threats.depth > 0.0 or into_the_zone(threats, bold.heading)):
        is_bolder = turn * wrap(away(threats, pose.position) - cutting.heading) < 0.0
        if (best := attempt(1.0)) is None and is_bolder and (best := attempt(0.0)):
            low, high = 0.0, 1.0
            for _ in range(_HALVINGS):
                aim = attempt(share := 0.5 * (low + high))
                best, low, high = (aim, share, high) if aim else (best, low, share)
        if best is not None:
            return best
    if threats.depth > 0.0 and not guard.is_holding:
        return None
    navigator.go_round(threats)
    aim = navigator.other_aim(navigator.cones(whole)) or bold
    moves = ranked_moves(aim, whole, space)
    for move in chain([wanted := next(moves)], moves):
        if _permit_outside(guard, guard.limit(move), move is wanted, whole):
            return aim
    # A hold may be too near to set off from at level 1.
    return aim if guard.is_holding and offer(guard, guard.limit(wanted)) else None


def _permit_outside(guard: Guard, move: Move, is_thorough: bool, whole: Threats) -> bool:
    """Have the guard permit a move as at level 1, where no escape leads through a range."""
    enough = min(guard.knowledge.tuning.margin, -whole.depth) - 2.0 * ROUNDING

    def keeps_out(plan: EscapePlan, _: Threats) -> bool:
        return clearance.from_pursuers(plan, whole, enough) >= enough

    return offer(guard, move, is_thorough, keeps_out)
