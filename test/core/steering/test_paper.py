"""The paper's results, and the design's far start."""

import cmath
import math
from random import Random

import numpy as np
import pytest
from flying import FLIGHT_TIME, SITE, loop, mid_cut, scenario

from rlp_nav import Site, State
from rlp_nav.settings import files
from rlp_nav.sim.engagement import fly

TABLE = [(1, True, 5.812), (2, True, 5.592), (3, True, 5.399), (2, False, 4.977)]


@pytest.mark.parametrize(('level', 'launches', 'length'), TABLE)
def test_the_simulator_reproduces_the_table(level, launches, length):
    changes = {'knowledge_level': level, 'sim.launch.trigger': float(launches)}
    outcome = fly(files.load('paper').changed(changes)).outcome
    assert outcome.result == 'arrived'
    assert outcome.path_length == pytest.approx(length, rel=0.002)


@pytest.mark.parametrize(('level', 'launches', 'length'), TABLE)
def test_a_callers_own_loop_reproduces_the_table(level, launches, length):
    step = 0.001
    flight = loop(-1.7, level=level, period=step, margin=0.0, goal_tolerance=step)
    pursuers = {}
    while flight.state is not State.ARRIVED:
        tick, now, here = len(flight.commands), flight.time, flight.position
        if launches and tick and tick % 850 == 0 and abs(here) < 1.7:
            pursuers[tick] = (0j, math.pi)
            flight.evader.report_launch(tick, now, 0.0, 0.0)
        pursuers = {name: p for name, p in pursuers.items() if (tick - name) * step < FLIGHT_TIME}
        for name, (position, _) in pursuers.items():
            flight.evader.report_track(name, now, position.real, position.imag)
        velocity = cmath.rect(1.0, flight.tick().heading)
        for name, (position, heading) in pursuers.items():
            relative = velocity - cmath.rect(SITE.speed, heading)
            heading += 6.0 * abs(relative) * (relative / (here - position)).imag / SITE.speed * step
            pursuers[name] = (position + cmath.rect(SITE.speed * step, heading), heading)
        assert tick < 7000
    assert flight.time == pytest.approx(length, rel=0.002)


def test_from_afar_the_tangent_approach_beats_going_round():
    outcome = fly(files.load('far').changed({'control_rate': 1000.0, 'boldness': 0.0})).outcome
    assert outcome.result == 'arrived'
    assert 23.01 < outcome.time <= 23.03


@pytest.mark.parametrize('seed', range(8))
def test_a_level_2_path_is_straight_after_a_launch(seed):
    flight = loop(-1.7, period=0.005, margin=0.0).fly(Random(seed).uniform(0.2, 1.2))
    flight.evader.report_launch('a', flight.time, 0.0, 0.0)
    after = len(flight.commands)
    flight.fly(0.9 * FLIGHT_TIME)
    assert np.ptp([command.heading for command in flight.commands[after:]]) < 0.005
    assert np.ptp([command.heading for command in flight.commands[:after]]) > 0.05


@pytest.mark.parametrize('seed', range(6))
def test_the_path_does_not_depend_on_where_the_scene_is_or_how_it_is_turned(seed):
    rng = Random(seed)
    turn, origin = cmath.rect(1.0, rng.uniform(0.0, math.tau)), complex(5e5, rng.uniform(1e6, 9e6))
    site = Site(origin.real, origin.imag, SITE.speed, SITE.range)
    plain, moved = loop(), loop(origin - 1.75 * turn, origin + 2.55 * turn, [site])
    moved.time = moved.times[0] = 1.8e9
    for flight, place in ((plain, SITE), (moved, site)):
        flight.fly(0.8).evader.report_launch('a', flight.time, place.x, place.y)
        flight.arrive()
    assert len(moved.path) == len(plain.path)
    assert np.abs((np.array(moved.path) - origin) / turn - plain.path).max() < 1e-3


@pytest.mark.parametrize(
    ('goal', 'direction', 'side'),
    [
        (2.55, 'auto', 1),
        (2.55 + 0.5j, 'auto', 1),
        (2.55 - 0.5j, 'auto', -1),
        (2.55 - 0.5j, 'clockwise', 1),
        (2.55 + 0.5j, 'counterclockwise', -1),
    ],
)
def test_the_shorter_side_is_taken_unless_one_is_ordered(goal, direction, side):
    flight = loop(goal=goal, turn_direction=direction)
    flight.arrive()
    assert side * min(flight.path, key=lambda point: abs(point.real)).imag > 0.5


@pytest.mark.parametrize('level', [2, 3])
@pytest.mark.parametrize('seed', range(20))
def test_no_launch_makes_an_holonomic_vehicle_slower_than_going_round(level, seed):
    rng = Random(seed)
    start = cmath.rect(rng.uniform(1.9, 5.0), math.pi + rng.uniform(-0.4, 0.4))
    changes = {
        'turn_direction': 'auto',
        'vehicle.speed': rng.uniform(0.5, 1.8),
        'goal.x': rng.uniform(1.9, 5.0),
        'sim.start.x': start.real,
        'sim.start.y': start.imag,
        'sim.launch.trigger': rng.choice((1.0, 1.5, 3.0)),
        'sim.launch.delay': rng.uniform(0.0, 2.0),
        'sim.launch.interval': rng.uniform(0.1, 3.0),
        'sim.launch.heading': None,
        'sim.guidance': rng.choice(('proportional', 'collision', 'pure', 'feint')),
    }
    scene = scenario(knowledge_level=level).changed(changes)
    outcome = fly(scene).outcome
    radius, goal = 1.72, scene['goal.x']
    arc = abs(cmath.phase(start)) - math.acos(radius / abs(start)) - math.acos(radius / goal)
    round_trip = sum(math.sqrt(end**2 - radius**2) for end in (abs(start), goal)) + radius * arc
    assert outcome.result == 'arrived'
    assert outcome.time <= 1.01 * round_trip / scene.vehicle.speed


@pytest.mark.parametrize(
    'settings', [{}, {'latency': 0.05, 'heartbeat_timeout': 0.2}, {'level': 1}], ids=str
)
def test_a_steady_cut_does_not_chatter(settings):
    flight = loop(**settings)
    flight.arrive()
    turns = np.diff([command.heading for command in flight.commands[2:-3]])
    assert np.abs(turns).max() < 0.03
    assert turns.max() < 1e-3  # it only ever turns one way


def test_sparse_heartbeats_do_not_make_it_chatter():
    flight = mid_cut(heartbeat_timeout=0.3)
    flight.beating = False
    for _ in range(20):
        flight.evader.report_heartbeat(flight.time)
        flight.fly(0.1)
    assert np.diff([command.heading for command in flight.commands[-80:]]).max() < 0.005
