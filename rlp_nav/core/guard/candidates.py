"""The escapes that the guard tries, likeliest first. A poor list costs only time."""

from cmath import phase
from collections.abc import Iterator
from dataclasses import replace
from math import ceil, pi, sqrt

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import Escape, EscapePlan, EscapePlanner, away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Move, wrap

_NUDGE = 0.12  # rad to either side of the last plan's heading
_TURNS = (pi / 12, pi / 6, pi / 3, pi / 2, 3 * pi / 4, pi)
_FAN = 24  # headings round the compass
_COAST = 4.0  # response times, in which a slow move gains more than its lag may cost


def after(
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
    level = dynamics.levelling(move.turn_rate)
    yield Escape(level)
    heading = dynamics.facing(pose, move)
    there = pose.position + move.displacement(
        0.0 if dynamics.holonomic else heading, dynamics.period
    )
    outward = wrap(away(threats, there) - heading)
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
        for notch in _notches(threats):
            yield Escape(wrap(notch - heading))
        yield from _other_sides(threats, dynamics, (None, level, *known))
        for turn in _TURNS:
            yield Escape(side * turn)
            yield Escape(-side * turn)


def at_once(threats: Threats, dynamics: Dynamics, last: EscapePlan | None) -> Iterator[Escape]:
    """Yield the escapes to try when there is no command to fly first."""
    heading = threats.pose.heading
    outward = wrap(away(threats, threats.pose.position) - heading)
    if threats.depth < 0.0:
        yield Escape(None)
    turns = [outward, 0.0, *(wrap(notch - heading) for notch in _notches(threats))]
    if last is not None and last.heading is not None:
        turns.append(wrap(last.heading - heading))
    fan = sorted(range(1 - _FAN // 2, _FAN // 2 + 1), key=abs)[1:]
    turns += [wrap(outward + 2.0 * pi * step / _FAN) for step in fan]
    for turn in turns:
        yield Escape(turn)
    yield from _other_sides(threats, dynamics, (None, 0.0, outward))
    if not dynamics.holonomic:
        for turn in (pi, 1.25 * pi, 1.5 * pi):
            yield Escape(turn)
            yield Escape(-turn)
        for turn in turns if dynamics.can_stop else ():
            yield Escape(turn, pivot=True)


def roomier(
    threats: Threats, planner: EscapePlanner, wanted: Dynamics, held: EscapePlan | None
) -> Iterator[EscapePlan]:
    """Yield runs to where there is more room for `wanted` bounds, and then a turn toward it."""
    dynamics, pose = planner.dynamics, threats.pose

    def room_at(point: complex) -> float:
        there = Threats(threats.time, replace(pose, position=point), threats.facts, threats.walls)
        return min(-there.depth, there.wall_gap)

    least = room_at(held.hold if held else pose.position) + dynamics.stride
    more = wanted.hold_radii(wanted.set_off, 0.0)[1] + wanted.circle_radius
    further = EscapePlanner(dynamics, max(least, planner.margin) + more)
    for escape in at_once(threats, dynamics, None):
        if room_at((plan := further.plan(threats, None, escape)).hold) > least:
            yield plan
    # A turn on the spot widens no tube if the vehicle stands still after it.
    outward = wrap(away(threats, pose.position) - pose.heading)
    if dynamics.can_stop and not dynamics.holonomic and abs(outward) > _NUDGE:
        turn = Move(0.0, dynamics.closing_rate(0.25 * outward, dynamics.period))
        yield planner.plan(threats, dynamics.limit(turn, pose.last), Escape(None))


def _coast_steps(move: Move, dynamics: Dynamics) -> int:
    """Return how long to keep up a move away from a wall, to make room for the hold after it."""
    stopping = abs(move.velocity) / dynamics.max_acceleration
    return ceil((_COAST * dynamics.response_time + stopping) / dynamics.period) + 1


def _other_sides(
    threats: Threats, dynamics: Dynamics, turns: tuple[float | None, ...]
) -> Iterator[Escape]:
    """Among walls, there may be room to circle on one side only."""
    if threats.walls and not dynamics.can_stop:
        yield from (Escape(turn, side=side) for turn in turns for side in (1.0, -1.0))


def _notches(threats: Threats) -> Iterator[float]:
    """Yield the headings that lead out along the nearest wall, or between the nearest zones."""
    if threats.walls:
        yield from (phase(along * threats.off_wall) for along in (1j, -1j))
    if len(threats.nearest_first) < 2:
        return
    (_, first), (_, second) = threats.nearest_first[:2]
    axis = second.centre - first.centre
    if (apart := abs(axis)) <= abs(first.radius - second.radius):
        return
    along = (apart**2 + first.radius**2 - second.radius**2) / (2.0 * apart)
    aside = sqrt(max(0.0, first.radius**2 - along**2))
    for side in (1j, -1j):
        yield phase(side * axis)
        if aside:
            yield phase(
                first.centre + (along + side * aside) * axis / apart - threats.pose.position
            )
