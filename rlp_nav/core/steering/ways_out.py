"""The escapes that the guard is given to try when nothing is permitted. It checks each one."""

from cmath import phase
from collections.abc import Iterator
from math import pi, sqrt

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import Escape, EscapePlan, away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import wrap
from rlp_nav.core.steering.wind import known_wind

_FAN = 24  # headings round the compass
_WIND_PASSES = 3


def at_once(threats: Threats, dynamics: Dynamics, last: EscapePlan | None) -> Iterator[Escape]:
    """Yield the escapes to try when there is no command to fly first."""
    heading = threats.pose.heading
    outward = wrap(quickest_way_out(threats, threats.pose.position, dynamics) - heading)
    if threats.depth < 0.0:
        yield Escape(None)
    turns = [outward, 0.0, *(wrap(notch - heading) for notch in notches(threats))]
    if last is not None and last.heading is not None:
        turns.append(wrap(last.heading - heading))
    fan = sorted(range(1 - _FAN // 2, _FAN // 2 + 1), key=abs)[1:]
    turns += [wrap(outward + 2.0 * pi * step / _FAN) for step in fan]
    for turn in turns:
        yield Escape(turn)
    yield from other_sides(threats, dynamics, (None, 0.0, outward))
    if not dynamics.holonomic:
        for turn in (pi, 1.25 * pi, 1.5 * pi):
            yield Escape(turn)
            yield Escape(-turn)
        for turn in turns if dynamics.can_stop else ():
            yield Escape(turn, pivot=True)


def quickest_way_out(threats: Threats, position: complex, dynamics: Dynamics) -> float:
    """Return the heading that is straight out where a known wind has it leave the nearest zone."""
    if threats.depth <= 0.0 or not (wind := known_wind(threats.pose, dynamics)):
        return away(threats, position)
    zone, time = threats.nearest_first[0][1], 0.0
    for _ in range(_WIND_PASSES):
        time = max(0.0, zone.radius - abs(position + wind * time - zone.centre)) / dynamics.speed
        time = min(time, zone.range / zone.speed)
    return away(threats, position + wind * time)


def other_sides(
    threats: Threats, dynamics: Dynamics, turns: tuple[float | None, ...]
) -> Iterator[Escape]:
    """Among walls, there may be room to circle on one side only."""
    if threats.walls and not dynamics.can_stop:
        yield from (Escape(turn, side=side) for turn in turns for side in (1.0, -1.0))


def notches(threats: Threats) -> Iterator[float]:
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
