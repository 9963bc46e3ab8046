"""A multirotor and an aircraft pass one site: quickly, smoothly, and whenever it launches."""

import cmath
from functools import partial

import numpy as np
import pytest
from flying import scenario
from plants import aircraft, copter, keep_out

from rlp_nav import State
from rlp_nav.sim.engagement import fly

SLOW, FAST = partial(copter, 5.0, 80.0), partial(copter, 12.0, 500.0)
QUIET_TRIPS = {
    'a slow copter at level 1': (SLOW, {'level': 1}, 1.12),
    'a slow copter at level 2': (SLOW, {}, 1.05),
    'a slow, bold copter': (SLOW, {'boldness': 1.0}, 0.93),
    'a slow, bold copter against twice its speed': (SLOW, {'boldness': 1.0, 'pursuers': 2.0}, 0.99),
    'a fast copter at level 1': (FAST, {'level': 1}, 1.12),
    'a fast copter at level 2': (FAST, {}, 1.05),
    'a fast, bold copter': (FAST, {'boldness': 1.0}, 0.93),
    'a fast, bold copter against twice its speed': (FAST, {'boldness': 1.0, 'pursuers': 2.0}, 0.99),
    'an aircraft at level 1': (aircraft, {'level': 1}, 1.06),
    'an aircraft at level 2': (aircraft, {}, 0.98),
}


@pytest.mark.parametrize('title', QUIET_TRIPS)
def test_a_quiet_trip_is_quick_and_calm(title):
    make, settings, share = QUIET_TRIPS[title]
    trip = make(**settings)
    assert trip.arrive(300.0) <= share * keep_out(trip)
    assert trip.fly(30.0).states == [State.CUTTING, State.DIRECT, State.ARRIVED]
    assert not trip.evader.alerts
    assert trip.clearance >= trip.settings['margin']
    if trip.vehicle.can_stop:
        assert abs(trip.plant.position - trip.goal) < trip.settings['goal_tolerance']


@pytest.mark.parametrize('boldness', [0.0, 1.0])
def test_an_aircraft_banks_gently_once_it_is_on_its_way(boldness):
    trip = aircraft(boldness=boldness)
    trip.arrive(300.0)
    rates = np.array([command.turn_rate for command in trip.commands[200:-1]])
    assert -0.07 < rates.min() <= rates.max() < 0.005


@pytest.mark.parametrize('boldness', [0.0, 1.0])
@pytest.mark.parametrize('launched', np.arange(10.0, 36.0, 2.5))
def test_no_launch_time_catches_the_copter_and_no_command_jerks_it(launched, boldness):
    trip = SLOW(events={launched: 'launch'}, boldness=boldness)
    trip.arrive(100.0)
    assert trip.clearance >= 1.5
    velocities = [0.0, *(cmath.rect(command.speed, command.heading) for command in trip.commands)]
    assert np.abs(np.diff(velocities)).max() <= 2.0 * 0.05 + 1e-9


@pytest.mark.parametrize('launched', [25.0, 35.0, 45.0, 55.0])
def test_no_launch_time_catches_the_aircraft_and_no_command_jerks_it(launched):
    trip = aircraft(events={launched: 'launch'}, boldness=1.0)
    trip.arrive(200.0)
    assert trip.clearance >= 20.0
    assert np.abs(np.diff([command.turn_rate for command in trip.commands])).max() <= 0.005 + 1e-9


@pytest.mark.parametrize('level', [1, 2])
def test_a_copter_that_is_taken_over_while_it_flies_at_a_range_stays_out_of_reach(level):
    trip = FAST(events={0.5: 'launch'}, level=level)
    trip.plant.position = trip.path[0] = -560.0 + 0j
    trip.plant.velocity = trip.plant.shaped = 12.0 + 0j
    trip.arrive(300.0)
    assert trip.clearance >= 1.5
    assert not trip.evader.alerts


def test_a_goal_in_a_range_is_blocked_at_once_and_the_copter_waits_at_the_edge():
    trip = SLOW(events={0.0: 20j}).fly(60.0)
    assert trip.states == [State.BLOCKED]
    assert 'inside a range' in trip.commands[0].reason
    assert 81.5 < abs(trip.plant.position) < 90.0
    assert abs(trip.plant.position.real) < 5.0
    assert trip.commands[-1].speed == 0.0


def test_a_parked_base_with_no_room_to_set_off_along_its_route_begins_further_out():
    base = {'vehicle__max_turn_rate': 22.0, 'control_rate': 10.0, 'watchdog_timeout': 0.3}
    places = {'sites__alpha__range': 1.0, 'sim__start__x': -2.55, 'goal__x': 2.55}
    outcome = fly(scenario(**base, **places, knowledge_level=1, sim__time_limit=20.0)).outcome
    assert (outcome.result, outcome.time < 7.0) == ('arrived', True)
