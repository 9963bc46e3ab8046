"""Boldness shortens a quiet trip, opens thick walls and goals in a range, and risks nothing."""

import math
from random import Random

import pytest
from flying import FLIGHT_TIME, SITE, loop, scenario

from rlp_nav import Evader, State, Vehicle
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.keep_out import keep_out_time
from rlp_nav.sim.scenes import random_scene

IDEAL = {'start': -1.7, 'period': 0.005, 'margin': 0.0, 'goal_tolerance': 1e-3}


@pytest.mark.parametrize(('boldness', 'longest'), [(0.6, 4.65), (1.0, 4.31)])
def test_a_quiet_trip_beats_the_papers(boldness, longest):
    assert loop(boldness=boldness, **IDEAL).arrive() <= longest


@pytest.mark.parametrize('interval', [0.5, 1.45, 9.0])
@pytest.mark.parametrize('first', [0.3, 0.6, 0.9, 1.2, 1.8])
def test_at_moderate_boldness_no_launches_cost_more_than_going_round(first, interval):
    flight, launches = loop(boldness=0.6, **IDEAL).fly(first), []
    while flight.state is not State.ARRIVED:
        if not launches or flight.time >= launches[-1] + interval:
            launches.append(flight.time)
            flight.evader.report_launch(len(launches), flight.time, 0.0, 0.0)
        flight.tick()
        assert flight.time <= 5.82
    assert flight.flown.clearance((SITE, time) for time in launches) > -1e-6


@pytest.mark.parametrize('seed', range(12))
def test_with_no_launch_more_boldness_is_not_slower(seed):
    scene = random_scene(Random(seed)).changed({'knowledge_level': 2, 'sim.launch.trigger': 0.0})
    scene = scene.changed({'sim.detector.interval': scene.tuning.period, 'filter_commands': False})
    scene = scene.changed({'sim.time_limit': 8.0 * keep_out_time(scene), 'fence': None})
    cautious, bold = (fly(scene.changed({'boldness': b})).outcome.time for b in (0.0, 1.0))
    assert bold <= 1.005 * cautious + scene.tuning.period


@pytest.mark.parametrize('settings', [{'level': 1}, {'heartbeat_timeout': 0.1}], ids=str)
def test_with_no_warning_of_launches_there_is_no_boldness(settings):
    flight = loop(boldness=1.0, **settings)
    flight.beating = False
    flight.time = flight.times[0] = 5.0
    flight.arrive()
    assert flight.flown.keep_out_clearance([SITE]) >= 0.0199


def thick_wall(start, goal, **changes):
    values = {'boldness': 1.0, 'heartbeat_timeout': 0.0, 'latency': 0.0, 'sim.time_limit': 90.0}
    values |= {'sim.start.x': -4.0, 'sim.start.y': start, 'goal.x': 4.0, 'goal.y': goal}
    for k in range(-3, 3):
        site = {'x': 0.0, 'y': (k + 0.5) * 1.35 * 1.7, 'speed': SITE.speed, 'range': 1.7}
        values |= {f'sites.s{k + 3}.{name}': value for name, value in site.items()}
    return fly(Scenario(values | changes)).outcome


@pytest.mark.parametrize(('start', 'goal'), [(0, 0), (1.15, 1.15), (-1, 1.5), (3, -2), (0.6, 2)])
def test_a_thick_wall_is_crossed_by_a_nearly_straight_path(start, goal):
    outcome = thick_wall(start, goal, **{'sim.launch.trigger': 0.0})
    assert outcome.result == 'arrived'
    assert outcome.path_length < 1.06 * math.hypot(8.0, goal - start)


@pytest.mark.parametrize('level', [2, 3])
@pytest.mark.parametrize('trigger', [1.0, 2.0])
@pytest.mark.parametrize('interval', [0.2, 1.5])
@pytest.mark.long
def test_a_thick_wall_under_fire_is_crossed_or_gone_round(interval, trigger, level):
    fire = {'sim.launch.interval': interval, 'sim.launch.trigger': trigger, 'sim.launch.delay': 0.3}
    outcome = thick_wall(0.6, -0.4, knowledge_level=level, **fire)
    assert (outcome.result, outcome.launches > 0) == ('arrived', True)
    assert outcome.audited_clearance > 0.0199


@pytest.mark.parametrize(
    'vehicle',
    [Vehicle(), Vehicle(max_acceleration=4.0, response_time=0.05), Vehicle(max_turn_rate=6.0)],
    ids=['ideal', 'slow to speed up', 'wheeled'],
)
def test_a_goal_in_a_range_is_reached_left_for_a_launch_and_reached_again(vehicle):
    flight = loop(start=-2.5, goal=1.3j, vehicle=vehicle, boldness=1.0)
    launched = flight.fly_until(State.ARRIVED).fly(1.0).time
    assert flight.state is State.ARRIVED
    flight.evader.report_launch('a', launched, 0.0, 0.0)
    assert flight.fly(FLIGHT_TIME - 0.05).state is not State.ARRIVED
    assert abs(flight.fly_until(State.ARRIVED, 5.0).position - 1.3j) < 0.08
    assert flight.flown.clearance([(SITE, launched)]) >= 0.0199


@pytest.mark.parametrize(
    ('goal', 'settings', 'reason'),
    [
        (0.1j, {'boldness': 1.0}, 'no escape from the goal'),
        (1.3j, {'boldness': 0.0}, 'boldness is 0'),
        (1.3j, {'boldness': 1.0, 'level': 1}, 'no launch would be heard of'),
    ],
)
def test_a_goal_that_is_too_deep_is_blocked_with_the_reason(goal, settings, reason):
    flight = loop(goal=goal, **settings).fly(5.0)
    assert flight.states == {State.BLOCKED}
    assert reason in flight.commands[-1].reason


@pytest.mark.parametrize('boldness', [-0.1, 1.5, math.nan, 'bold', True])
def test_a_boldness_that_is_not_a_share_is_refused_by_name(boldness):
    with pytest.raises(ValueError, match='boldness must be'):
        Evader(Vehicle(), [SITE], boldness=boldness)
    with pytest.raises(ValueError, match='boldness must be'):
        scenario(boldness=boldness)
