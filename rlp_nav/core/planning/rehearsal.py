"""Rehearses a trip with no launch, to say where it goes and how long it takes."""

from math import inf

from rlp_nav.core.model import Plan, State
from rlp_nav.core.planning.quiet_flight import QuietFlight
from rlp_nav.core.routing.discs import finish
from rlp_nav.core.steering.legs import CRAMPED, NO_WAY_ROUND, Leg, survey
from rlp_nav.core.steering.pilot import Pilot

_MOST_STRIDES = 20_000  # in one leg, which bounds the work
_PATIENCE = 4.0  # times the length of its route, after which a leg counts as stuck
_TURNS = 20.0  # that it may need, besides
_COARSE = 1.03  # by which a rehearsal, with its long strides, may be slower than the flight
_STUCK = 'the vehicle gets stuck on the way'


def rehearse(real: Pilot, start: complex, yaw: float, is_flown: bool = True) -> Plan:
    """Return the plan of a pilot from a pose. The pilot and its guard are left as they are.

    Unless it `is_flown`, only the bounds are worked out, and the durations are infinite.
    """
    if real.goal is None:
        return Plan([], inf, inf, inf, 'there is no goal')
    flight, mission = QuietFlight(real, start, yaw), real.mission
    space, max_delay = flight.pilot.space, flight.pilot.space.tuning.max_delay
    goals = list(mission.waypoints[mission.first_unpassed :]) if mission else [real.goal]
    first = mission.first_unpassed if mission else 0
    while goals[1:] and abs(goals[0] - start) <= space.tuning.goal_tolerance:
        del goals[0]
        first += 1
    legs, plans = [Leg()] * len(goals), list[Plan]()
    space.set_zones(flight.zones)
    finish(survey(legs, goals, 0, start, space))
    flight.follow(goals, legs)
    is_stuck = has_set_off = False
    for index, leg in enumerate(legs):
        if leg.refusal or is_stuck:
            reason = leg.refusal or 'an earlier leg cannot be flown'
            plans.append(Plan([], inf, inf, inf, reason, waypoint=first + index))
            continue
        began, in_range, keep_out = flight.time, flight.time_in_range, leg.keep_out
        flight.path = flight.path[-1:]
        if not has_set_off:
            keep_out, has_set_off = _set_off(flight), True
        is_stuck = is_flown and not _fly_leg(flight, index, leg)
        if is_stuck:
            plans.append(Plan([], inf, inf, inf, flight.reason or _STUCK, waypoint=first + index))
            continue
        reason = '' if keep_out < inf else NO_WAY_ROUND
        is_late = is_flown and flight.time - began > _COARSE * (1.0 + max_delay) * keep_out
        if leg.is_cramped or is_late:
            keep_out, reason = inf, CRAMPED
        plans.append(
            Plan(
                [(point.real, point.imag) for point in flight.path],
                flight.time - began if is_flown else inf,
                keep_out,
                (1.0 + max_delay) * keep_out,
                reason,
                flight.time_in_range - in_range,
                first + index,
            )
        )
    skips = bool(mission and mission.skips and has_set_off)
    counted = [plan for plan, leg in zip(plans, legs, strict=True) if not (skips and leg.refusal)]
    return _total(counted, plans, is_named=mission is not None)


def _set_off(flight: QuietFlight) -> float:
    """Take over, and fly until there is a deadline. Return the most that going round takes."""
    for _ in range(_MOST_STRIDES):
        began = flight.time
        flight.tick()
        navigator = flight.pilot.navigator
        assert navigator is not None
        if navigator.deadline.keep_out < inf:
            return began + navigator.deadline.keep_out
        if flight.state is State.ARRIVED:
            return began
        if not (navigator.planner.busy or flight.pilot.guard.estimator.monitor.must_wait):
            break
    return inf


def _fly_leg(flight: QuietFlight, index: int, leg: Leg) -> bool:
    """Fly on until a waypoint has been passed or reached. Return false if it never is."""
    mission, dynamics = flight.pilot.mission, flight.pilot.guard.dynamics
    assert mission is not None
    turn = dynamics.turn_radius + dynamics.speed * dynamics.speed_ramp + dynamics.stride
    until = flight.time + _PATIENCE * (leg.length + _TURNS * turn) / dynamics.speed
    for _ in range(_MOST_STRIDES):
        if flight.state is State.ARRIVED or mission.first_unpassed > index:
            return True
        if flight.time > until:
            break
        flight.stride()
    return False


def _total(counted: list[Plan], legs: list[Plan], is_named: bool) -> Plan:
    worst = min(counted, key=lambda leg: (bool(leg.path), not leg.reason))
    reason = f'waypoint {worst.waypoint + 1}: ' * (is_named and bool(worst.reason)) + worst.reason
    path = [point for leg in counted for point in leg.path[1:]]
    return Plan(
        [*counted[0].path[:1], *path] if worst.path else [],
        sum(leg.duration for leg in counted),
        sum(leg.keep_out_duration for leg in counted),
        sum(leg.worst_duration for leg in counted),
        reason,
        sum(leg.time_in_range for leg in counted),
        counted[-1].waypoint,
        tuple(legs),
    )
