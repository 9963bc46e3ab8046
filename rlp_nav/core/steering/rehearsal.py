"""Rehearses a trip with no launch, to say where it goes and how long it takes."""

from collections.abc import Iterable
from dataclasses import replace
from math import inf

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Plan, State
from rlp_nav.core.steering.pilot import Pilot

_MOST_TICKS = 4000  # of a trip at its own period; a longer one is rehearsed in longer steps
_PATIENCE = 4.0  # times the length of its route, after which a trip counts as stuck


def rehearse(real: Pilot, start: complex, yaw: float) -> Plan:
    """Return the plan of a pilot from a pose. The pilot and its guard are left as they are."""
    tuning = real.guard.knowledge.tuning
    pilot = _copy(real, tuning.period, start, yaw)
    navigator, dynamics = pilot.navigator, pilot.guard.dynamics
    if navigator is None:
        return Plan([], inf, inf, inf, 'there is no goal')
    waits = 0
    while pilot.plan():
        waits += not navigator.deadline.is_known
    # Each tick of planning may be flown the wrong way, and then has to be flown back.
    keep_out = navigator.deadline.keep_out + waits * tuning.period * 2.0
    worst = (1.0 + tuning.max_delay) * keep_out
    pilot.propose(_look(pilot.guard, 0.0, start, yaw))
    turns = 20.0 * (dynamics.turn_radius + dynamics.speed * dynamics.speed_ramp + dynamics.stride)
    longest = _PATIENCE * (navigator.left + turns) / dynamics.speed
    if not navigator.obstruction and longest < inf:
        period = max(dynamics.period, longest / _PATIENCE / _MOST_TICKS)
        path = list(_fly(_copy(real, period, start, yaw), start, yaw, longest))
        if len(path) * period <= longest:
            reason = '' if worst < inf else 'no route keeps out of every range'
            points = [(point.real, point.imag) for point in path]
            return Plan(points, (len(path) - 1) * period, keep_out, worst, reason)
    return Plan([], inf, inf, inf, navigator.obstruction or 'the vehicle gets stuck on the way')


def _copy(real: Pilot, period: float, start: complex, yaw: float) -> Pilot:
    """Return a pilot with the same settings, which has had its first look."""
    known = real.guard.knowledge
    knowledge = Knowledge(known.sites, replace(known.tuning, period=period))
    knowledge.walls = known.walls
    pilot = Pilot(Guard(real.guard.vehicle, knowledge))
    pilot.polygons, pilot.raster = real.polygons, real.raster
    pilot.keep_current()
    pilot.set_goal(real.goal)
    _look(pilot.guard, 0.0, start, yaw)
    return pilot


def _look(guard: Guard, time: float, position: complex, yaw: float) -> Threats:
    """Begin a tick, with a detector that has always been watching."""
    knowledge = guard.knowledge
    knowledge.heartbeats.append(time)
    knowledge.update(time)
    knowledge.coverage.gaps = ()
    return guard.look(time, position, yaw, 0.0)


def _fly(pilot: Pilot, position: complex, yaw: float, longest: float) -> Iterable[complex]:
    """Yield each position of a vehicle that does as it is told, until it arrives."""
    guard, period = pilot.guard, pilot.guard.dynamics.period
    for tick in range(int(longest / period) + 2):
        yield position
        threats = _look(guard, tick * period, position, yaw)
        while pilot.plan():
            pass
        if guard.command(*pilot.propose(threats)).state is State.ARRIVED:
            return
        move = guard.estimator.reckoning.now.move
        position += move.displacement(0.0 if guard.dynamics.holonomic else yaw, period)
        yaw += move.turn_rate * period
