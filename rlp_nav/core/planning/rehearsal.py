"""Rehearses a trip with no launch, to say where it goes and how long it takes."""

from math import inf

from rlp_nav.core.model import Plan
from rlp_nav.core.planning.legs import Leg, staying_time, stopping_time
from rlp_nav.core.planning.mission import Mission
from rlp_nav.core.planning.quiet_flight import QuietFlight
from rlp_nav.core.planning.sequencer import Sequencer

_MOST_STRIDES = 20_000  # in one leg, which bounds the work
_PATIENCE = 4.0  # times the length of its route, after which a leg counts as stuck
_TURNS = 20.0  # that it may need, besides
_STANDING = 200  # periods on one spot, after which it will not move again
_STUCK = 'the vehicle gets stuck on the way'


def rehearse(real: Sequencer, start: complex, yaw: float, is_flown: bool = True) -> Plan:
    """Return the plan of a mission from a pose. The real one is left as it is.

    Unless it `is_flown`, only the bounds are worked out, and the durations are infinite.
    """
    if (given := real.mission) is None:
        return Plan([], inf, inf, inf, 'there is no goal')
    mission = Mission(given.waypoints, True, True, given.waits)  # its reasons name no waypoint
    mission.first_unpassed, tuning = given.first_unpassed, real.guard.knowledge.tuning
    mission.note(start, start, tuning.goal_tolerance, inf)
    first, flight = mission.first_unpassed, QuietFlight(real, mission, start, yaw)
    waited = flight.set_off()
    legs, plans, is_stuck = mission.legs[first:], list[Plan](), False
    reached = [index for index, leg in enumerate(legs, first) if not leg.refusal]
    space, began, in_range = flight.sequencer.pilot.space, 0.0, 0.0
    for index, leg in enumerate(legs, first):
        if leg.refusal or is_stuck:
            reason = leg.refusal or 'an earlier leg cannot be flown'
            plans.append(Plan([], inf, inf, inf, reason, waypoint=index))
            continue
        if is_stuck := is_flown and not _fly_leg(flight, mission, index, leg):
            plans.append(Plan([], inf, inf, inf, flight.reason or _STUCK, waypoint=index))
            continue
        keep_out = (leg.keep_out if leg.route else 0.0) + waited * (index == reached[0])
        keep_out += (stopping_time if index == reached[-1] else staying_time)(leg, space)
        plans.append(
            Plan(
                [(point.real, point.imag) for point in flight.path],
                flight.time - began if is_flown else inf,
                keep_out,
                (1.0 + tuning.max_delay) * keep_out,
                leg.reason,
                flight.time_in_range - in_range,
                index,
            )
        )
        flight.path, began, in_range = flight.path[-1:], flight.time, flight.time_in_range
    skips = bool(given.skips and reached)
    counted = [plan for plan, leg in zip(plans, legs, strict=True) if not (skips and leg.refusal)]
    return _total(counted, plans, is_named=not given.is_goal)


def _fly_leg(flight: QuietFlight, mission: Mission, index: int, leg: Leg) -> bool:
    """Fly on until a waypoint has been passed or reached. Return false if it never is."""
    dynamics = flight.sequencer.guard.dynamics
    turn = dynamics.turn_radius + dynamics.speed * dynamics.speed_ramp + dynamics.stride
    until = flight.time + _PATIENCE * (leg.length + _TURNS * turn) / dynamics.speed
    for _ in range(_MOST_STRIDES):
        if flight.pilot.arrival.has_arrived or mission.first_unpassed > index:
            return True
        if mission.leaves_at < inf:
            flight.wait_until(mission.leaves_at)
        elif flight.time > until or flight.path[-_STANDING:] == flight.path[-1:] * _STANDING:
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
