"""The model of a turn, against flights of each kind of vehicle with every lag and wind."""

import cmath
import math
from random import Random

import pytest

from rlp_nav import State
from rlp_nav.settings.evaders import evader_of
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.vehicle import SimulatedVehicle

KINDS = {
    'copter': {'max_acceleration': (2.0, 6.0)},
    'constant speed': {'can_stop': False},
    'wheeled': {'max_turn_rate': (0.8, 2.0), 'max_acceleration': (2.0, 6.0)},
    'aircraft': {'max_turn_rate': (0.5, 1.5), 'max_turn_acceleration': (1, 4), 'can_stop': False},
    'chords': {'max_acceleration': (3.0, 6.0), 'can_stop': False},
}
WINDS = (-1.0, 1j, cmath.rect(1.0, -2.4))  # as seen along the line to the next waypoint


def mission(kind, seed, shortest, longest):
    random = Random(f'{kind} {seed}')
    bounds = KINDS[kind] | {'speed': 5.0, 'drift': (0.0, 0.5), 'response_time': (0.0, 0.8)}
    given = {
        f'vehicle.{name}': random.uniform(*value) if type(value) is tuple else value
        for name, value in bounds.items()
    }
    point, waypoints = 0j, []
    for _ in range(3):
        point += cmath.rect(random.uniform(shortest, longest), random.uniform(-math.pi, math.pi))
        waypoints += [point.real, point.imag]
    given |= {'control_rate': 5.0, 'goal_tolerance': 2.0 if 'can_stop' not in bounds else 5.0}
    return Scenario(given | {'waypoints': waypoints, 'heartbeat_timeout': 0.0, 'max_delay': 0.0})


def flight_time(scene, wind):
    evader, vehicle, period = evader_of(scene), SimulatedVehicle(scene), scene.tuning.period
    for tick in range(2000):
        here = vehicle.position
        command = evader.step(tick * period, here.real, here.imag, vehicle.yaw)
        if command.state is State.ARRIVED:
            return tick * period
        sight = complex(*scene.waypoints[evader.next_waypoint]) - here
        vehicle.position += scene.vehicle.drift * period * wind * sight / abs(sight)
        vehicle.advance(command.heading, command.speed, command.turn_rate, period)
    return math.inf


def bound_over_longest_flight(scene):
    lag = scene.vehicle.response_time
    lags = [{}, {'sim.lag': lag}] + [{'sim.turn_lag': lag}] * (scene.vehicle.max_turn_rate < 9.0)
    longest = max(flight_time(scene.changed(one), wind) for one in lags for wind in WINDS)
    return evader_of(scene).worst_duration(0.0, 0.0, 0.0) / longest


@pytest.mark.parametrize('kind', KINDS)
def test_with_room_to_turn_the_bound_is_within_a_few_percent_of_the_longest_flight(kind):
    assert 1.0 <= bound_over_longest_flight(mission(kind, 0, 60.0, 80.0)) <= 1.06


@pytest.mark.parametrize('kind', KINDS)
@pytest.mark.parametrize('seed', range(2))
def test_with_legs_too_short_to_turn_in_it_is_still_a_bound(kind, seed):
    assert bound_over_longest_flight(mission(kind, seed, 3.0, 25.0)) >= 1.0
