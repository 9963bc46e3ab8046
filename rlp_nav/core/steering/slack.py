"""What to propose when the boldest move would miss the deadline."""

from cmath import rect
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, takewhile

from rlp_nav.core.guard import clearance
from rlp_nav.core.guard.escape import ROUNDING, Escape, EscapePlan, away
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Move, wrap
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.moves import ranked_moves
from rlp_nav.core.steering.navigator import Navigator

_HALVINGS = 3  # of the way from the cutting angle to the boldest heading: to within a quarter
_MOST_LATE = 4  # escapes that are judged, after which none is likely to be in time
_LEANS = (0.0, 0.01, 0.04, 0.12, 0.35)  # rad outward from the cutting angle, which is the quickest
_SHIFTS = (-0.04, 0.0, 0.04)  # rad from the last escape, where it is too deep for a cutting angle


def permit_in_time(
    guard: Guard, move: Move, escapes: Iterable[Escape], navigator: Navigator
) -> bool | None:
    """Have the guard permit a move with the first of these escapes that is safe.

    Return None if that one is too late. Those after it are seldom quicker, and are tried only for
    a vehicle that cannot stop, which loses much by an escape that turns back.
    """
    late = 0

    def is_in_time(plan: EscapePlan, threats: Threats) -> bool:
        nonlocal late
        late += not (is_kept := navigator.is_in_time(plan, threats))
        return is_kept

    tried = takewhile(lambda _: late < (1 if guard.dynamics.can_stop else _MOST_LATE), escapes)
    return guard.permit(move, escapes=tried, is_wanted=is_in_time) or (None if late else False)


def spend_sparingly(
    bold: Aim, navigator: Navigator, guard: Guard, threats: Threats, wind: complex
) -> Aim | None:
    """Have the guard permit the boldest move whose escape leans far enough toward the goal.

    With none, a vehicle that is inside a range flies its last escape, and any other goes round.
    """
    dynamics, pose, last = guard.dynamics, threats.pose, guard.plan
    cutting = navigator.other_aim(navigator.cones(threats, is_bold=False)) or bold
    side = 1.0 if wrap(away(threats, pose.position) - cutting.heading) >= 0.0 else -1.0
    leans = list(_LEANS)
    if last is not None and last.heading is not None and threats.depth > 0.0:
        leans += [side * wrap(last.heading - cutting.heading) + shift for shift in _SHIFTS]
    headings = [cutting.heading + side * lean for lean in sorted(leans)]
    runs = [(h, int(_into_the_zone(threats, h) / dynamics.stride)) for h in headings]
    turn = wrap(bold.heading - cutting.heading)

    def attempt(share: float) -> Aim | None:
        aim = replace(bold if share == 1.0 else cutting, heading=cutting.heading + share * turn)
        move = guard.limit(move_toward(aim, pose, navigator.problem.space))
        facing = dynamics.facing(pose, move)
        escapes = [Escape(wrap(heading - facing), run=run) for heading, run in runs]
        return aim if permit_in_time(guard, move, escapes, navigator) else None

    if navigator.may_cut and (threats.depth > 0.0 or runs[0][1]) and (best := attempt(0.0)):
        low, high = 0.0, 2.0  # so that the boldest is tried first
        for _ in range(_HALVINGS if turn else 0):
            if aim := attempt(share := 0.5 * (low + high)):
                best, low = aim, share
            else:
                high = share
            if low == 1.0:
                break
        return best
    if threats.depth > 0.0 and not guard.is_holding:
        return None
    navigator.go_round(threats)
    return _go_round(bold, navigator, guard, threats, wind)


def _go_round(
    bold: Aim, navigator: Navigator, guard: Guard, threats: Threats, wind: complex
) -> Aim | None:
    """Fly as at level 1, where no escape leads through a range and so none can waste time."""
    whole = Threats(threats.time, threats.pose, replace(threats.facts, level=1), threats.walls)
    enough = min(guard.knowledge.tuning.margin, -threats.depth) - 2.0 * ROUNDING

    def keeps_out(plan: EscapePlan, _: Threats) -> bool:
        return clearance.from_pursuers(plan, whole, enough) >= enough

    aim = navigator.other_aim(navigator.cones(whole)) or bold
    moves = ranked_moves(aim, whole, navigator.problem.space, wind)
    for move in chain([wanted := next(moves)], moves):
        if guard.permit(guard.limit(move), move is wanted, is_wanted=keeps_out):
            return aim
    # A hold may be too near to set off from at level 1.
    return aim if guard.is_holding and guard.permit(guard.limit(wanted)) else None


def _into_the_zone(threats: Threats, heading: float) -> float:
    """Return the distance to the middle of the chord that a course cuts from the nearest zone."""
    zone = threats.nearest_first[0][1]
    sight = (zone.centre - threats.pose.position) * rect(1.0, -heading)
    return max(0.0, sight.real) if abs(sight.imag) < zone.radius else 0.0
