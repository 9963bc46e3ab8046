"""The escapes that are proposed with a move, likeliest first. A poor list costs only time."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import ceil, pi

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import Escape, EscapePlan, away
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.guard.modes import Mode
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Move, levelling, wrap
from rlp_nav.core.steering.ways_out import at_once, notches, other_sides, quickest_way_out

_NUDGE = 0.12  # rad to either side of the last plan's heading
_TURNS = (pi / 12, pi / 6, pi / 3, pi / 2, 3 * pi / 4, pi)
_COAST = 4.0  # response times, in which a slow move gains more than its lag may cost


def offer(
    guard: Guard,
    move: Move,
    is_thorough: bool = True,
    is_wanted: Callable[[EscapePlan, Threats], bool] | None = None,
    is_smoothed: bool = True,
) -> bool:
    """Ask the guard to permit a move, with the usual escapes."""
    assert guard.threats is not None
    escapes = escapes_after(move, guard.threats, guard.dynamics, guard.plan, is_thorough)
    return guard.permit(move, escapes, is_wanted, is_smoothed)


def escapes_after(
    move: Move, threats: Threats, dynamics: Dynamics, last: EscapePlan | None, is_thorough: bool
) -> Iterator[Escape]:
    """Yield the escapes to try after `move`."""
    pose = threats.pose
    if threats.depth < 0.0 and (last is None or last.heading is None or dynamics.can_stop):
        yield Escape(None)
    if threats.walls and dynamics.can_stop and move.velocity and threats.depth < 0.0:
        yield Escape(None, coast=_coast_steps(move, dynamics))
    if dynamics.can_stop and not is_thorough and 0.0 < threats.wall_gap < -0.5 * threats.depth:
        return  # where a wall is in the way, running is seldom better than stopping
    level = levelling(move.turn_rate, dynamics.max_turn_acceleration)
    yield Escape(level)
    heading = dynamics.facing(pose, move)
    there = pose.position + move.displacement(
        0.0 if dynamics.holonomic else heading, dynamics.period
    )
    outward = wrap(quickest_way_out(threats, there, dynamics) - heading)
    known = [outward]
    if last is not None and last.heading is not None:
        known.insert(0, wrap(last.heading - heading))
    for turn in known:
        yield Escape(turn)
    if dynamics.can_stop and not dynamics.holonomic:
        for turn in known:
            yield Escape(turn, pivot=True)
    if is_thorough:
        side = 1.0 if outward >= 0.0 else -1.0
        yield Escape(known[0] + _NUDGE)
        yield Escape(known[0] - _NUDGE)
        if threats.walls and dynamics.can_stop:
            yield Escape(outward, is_slow=True)
        for notch in notches(threats):
            yield Escape(wrap(notch - heading))
        yield from other_sides(threats, dynamics, (None, level, *known))
        for turn in _TURNS:
            yield Escape(side * turn)
            yield Escape(-side * turn)


def make_room(guard: Guard, threats: Threats) -> None:
    """Under the old bounds, leave a hold that is too small for new ones."""
    held, dynamics, pose = guard.plan, guard.dynamics, threats.pose
    if guard.mode is not Mode.CHANGING or not (
        (held and held.is_over(threats.time)) or (guard.is_holding and not pose.last.velocity)
    ):
        return

    def room_at(point: complex) -> float:
        there = Threats(threats.time, replace(pose, position=point), threats.facts, threats.walls)
        return min(-there.depth, there.wall_gap)

    wanted, least = guard.wanted_dynamics(), room_at(held.hold if held else pose.position)
    least += dynamics.stride
    room = wanted.hold_radii(wanted.set_off, 0.0)[1] + wanted.circle_radius
    room += max(0.0, least - guard.knowledge.tuning.margin)
    runs = (escape._replace(room=room) for escape in at_once(threats, dynamics, None))
    if guard.replan(None, runs, lambda plan, _: room_at(plan.hold) > least):
        return
    # A turn on the spot widens no tube if the vehicle stands still after it.
    outward = wrap(away(threats, pose.position) - pose.heading)
    if dynamics.can_stop and not dynamics.holonomic and abs(outward) > _NUDGE:
        turn = Move(0.0, dynamics.closing_rate(0.25 * outward, dynamics.period))
        guard.replan(turn, [Escape(None)])


def _coast_steps(move: Move, dynamics: Dynamics) -> int:
    """Return how long to keep up a move away from a wall, to make room for the hold after it."""
    stopping = abs(move.velocity) / dynamics.max_acceleration
    return ceil((_COAST * dynamics.response_time + stopping) / dynamics.period) + 1
