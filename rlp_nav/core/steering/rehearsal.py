"""Rehearses a trip with no launch, to say where it goes and how long it takes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from math import inf

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.model import Plan, State
from rlp_nav.core.steering.pilot import Pilot

_MOST_TICKS = 4000  # of a trip at its own period; a longer one is rehearsed in longer steps
_PATIENCE = 4.0  # times the length of its route, after which a trip counts as stuck


def rehearse(real: Pilot, start: complex, yaw: float) -> Plan:
    """Return the plan of a pilot from a pose. The pilot and its guard are left as they are."""
    if real.goal is None:
        return Plan([], inf, inf, inf, 'there is no goal')
    keep_out, pilot = _set_off(real, start, yaw)
    navigator, dynamics = pilot.navigator, pilot.guard.dynamics
    assert navigator is not None
    worst = (1.0 + real.guard.knowledge.tuning.max_delay) * keep_out
    turns = 20.0 * (dynamics.turn_radius + dynamics.speed * dynamics.speed_ramp + dynamics.stride)
    longest = _PATIENCE * (navigator.left + turns) / dynamics.speed
    if not navigator.obstruction and longest < inf:
        period = max(dynamics.period, longest / _PATIENCE / _MOST_TICKS)
        flown = _fly(_copy(real, period), start, yaw, is_hasty=period > dynamics.period)
        path = list(islice(flown, int(longest / period) + 2))
        if len(path) * period <= longest:
            reason = '' if worst < inf else 'no route keeps out of every range'
            points = [(point.real, point.imag) for point in path]
            return Plan(points, (len(path) - 1) * period, keep_out, worst, reason)
    return Plan([], inf, inf, inf, navigator.obstruction or 'the vehicle gets stuck on the way')


def worst_duration(real: Pilot, start: complex, yaw: float) -> float:
    """Return the plan's `worst_duration` alone, which needs only its first ticks."""
    return (1.0 + real.guard.knowledge.tuning.max_delay) * _set_off(real, start, yaw)[0]


def _set_off(real: Pilot, start: complex, yaw: float) -> tuple[float, Pilot]:
    """Fly a copy until it has a deadline. Return the most that going round takes, and the copy."""
    pilot = _copy(real, period := real.guard.knowledge.tuning.period)
    if (navigator := pilot.navigator) is None:
        return inf, pilot
    for ticks, _ in enumerate(_fly(pilot, start, yaw, is_hasty=False)):
        is_over = ticks > _MOST_TICKS or not navigator.planner.busy
        if ticks and (navigator.deadline.is_known or is_over):
            return navigator.deadline.keep_out + (ticks - 1) * period, pilot
    return pilot.guard.knowledge.now, pilot


def _copy(real: Pilot, period: float) -> Pilot:
    """Return a pilot with the same settings."""
    known = real.guard.knowledge
    knowledge = Knowledge(known.sites, replace(known.tuning, period=period))
    knowledge.walls = known.walls
    pilot = Pilot(Guard(real.guard.vehicle, knowledge))
    pilot.polygons, pilot.raster = real.polygons, real.raster
    pilot.keep_current()
    pilot.set_goal(real.goal)
    return pilot


def _fly(pilot: Pilot, position: complex, yaw: float, is_hasty: bool) -> Iterator[complex]:
    """Yield each position of a vehicle that does as it is told. A hasty one plans in no time."""
    guard, knowledge, period = pilot.guard, pilot.guard.knowledge, pilot.guard.dynamics.period
    for tick in count():
        yield position
        knowledge.heartbeats.append(time := tick * period)
        knowledge.update(time)
        knowledge.coverage.gaps = ()  # the detector has always been watching
        threats = guard.look(time, position, yaw, 0.0)
        while is_hasty and pilot.plan():
            pass
        if guard.command(*pilot.propose(threats)).state is State.ARRIVED:
            return
        move = guard.estimator.reckoning.now.move
        position += move.displacement(0.0 if guard.dynamics.holonomic else yaw, period)
        yaw += move.turn_rate * period
