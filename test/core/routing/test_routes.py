"""Fields, walls and rings of sites."""

import cmath
import math
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
import pytest
from flying import SITE, loop, scenario

from rlp_nav import State
from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.keep_out import keep_out_time
from rlp_nav.sim.scenes import random_scene

PLACINGS = {
    'as given': (0.0, -4 + 1.6j, 4 + 1.6j),
    'rotated': (2.1, -4 + 1.6j, 4 + 1.6j),
    'off the axis': (-0.7, -3.8 + 0.6j, 3.8 + 2.4j),
}


def at(centre):
    return replace(SITE, x=centre.real, y=centre.imag)


def wall(placing, **changes):
    angle, start, goal = PLACINGS[placing]
    turn = cmath.rect(1.0, angle)
    places = {'sim.start': start, 'goal': goal}
    names = scenario('wall').sites
    places |= {f'sites.{name}': 3.2j * (k - 2) for k, name in enumerate(names)}
    moved = {}
    for name, place in places.items():
        moved |= {f'{name}.x': (place * turn).real, f'{name}.y': (place * turn).imag}
    return scenario('wall', boldness=0.0, max_delay=0.5, **changes).changed(moved)


@pytest.mark.parametrize('placing', PLACINGS)
def test_level_2_threads_a_quiet_wall_and_level_1_goes_round(placing):
    assert fly(wall(placing, sim__launch__trigger=0.0)).outcome.time <= 8.2
    scene = wall(placing, knowledge_level=1)
    outcome = fly(scene).outcome
    assert outcome.audited_clearance > 0.0199
    assert outcome.time == pytest.approx(keep_out_time(scene), rel=0.01)
    assert outcome.time > 14.0


@pytest.mark.parametrize('placing', PLACINGS)
@pytest.mark.parametrize('level', [2, 3])
@pytest.mark.parametrize('interval', [0.3, 2.0])
@pytest.mark.long
def test_under_unending_launches_it_waits_a_while_and_still_arrives(placing, level, interval):
    launches = {'sim__launch__trigger': 9.0, 'sim__launch__interval': interval}
    scene = wall(placing, knowledge_level=level, sim__guidance='collision', **launches)
    outcome = fly(scene).outcome
    assert outcome.result == 'arrived'
    assert outcome.audited_clearance > 0.0199
    assert outcome.time < 1.52 * keep_out_time(scene)


@pytest.mark.parametrize(('count', 'state'), [(10, State.ARRIVED), (30, State.BLOCKED)])
def test_a_ringed_goal_is_reached_through_a_gap_if_there_is_one(count, state):
    ring = [at(cmath.rect(5.2, math.tau * k / count)) for k in range(count)]
    flight = loop(-9.0, 0.0, ring).fly(15.0)
    assert flight.state is state
    assert State.UNSAFE not in flight.states
    assert loop(-9.0, 0.0, ring, level=1).fly(5.0).state is State.BLOCKED


def test_a_vehicle_that_cannot_stop_circles_outside_every_range_when_blocked():
    changes = {'goal__x': 0.0, 'sim__start__x': -4.0, 'sim__time_limit': 40.0}
    run = fly(scenario(vehicle__can_stop=False, vehicle__max_turn_rate=2.0, **changes))
    assert run.outcome.result == 'blocked'
    assert min(command.speed for command in run.commands) == 1.0
    assert min(map(abs, run.referee.path[-500:])) > 1.7199


def test_a_gap_is_used_even_if_it_could_not_be_flown_the_other_way():
    run = fly(scenario('fixed_wing', boldness=0.0, max_delay=0.5, sim__launch__trigger=0.0))
    assert run.outcome.result == 'arrived'
    assert max(point.imag for point in run.referee.path) < 2000.0


TIGHT_PLACES = sorted(Path(__file__).with_name('tight_places').glob('*.yaml'))


@pytest.mark.parametrize('path', TIGHT_PLACES, ids=lambda path: path.stem)
def test_it_gets_out_of_a_tight_place(path):
    assert fly(files.load(str(path))).outcome.result == 'arrived'


def test_sites_can_be_added_changed_and_removed_in_flight():
    flight = loop(-6.0, 6.0, [], level=1).fly(1.0)
    flight.evader.set_sites([SITE])
    flight.fly(1.0).evader.set_sites([replace(SITE, range=2.5)])
    flight.fly(3.0)
    assert min(map(abs, flight.path)) > 2.5
    assert flight.state is State.CUTTING
    flight.evader.set_sites([])
    assert flight.fly(2.5 / SITE.speed - 0.1).state is State.CUTTING  # it may just have launched
    assert flight.fly(0.2).state is State.DIRECT


def test_removing_a_site_does_not_remove_its_pursuer():
    flight = loop(-1.75)
    flight.evader.report_launch('a', 0.0, 0.0, 0.0)
    flight.tick()
    flight.evader.set_sites([])
    flight.arrive()
    assert flight.flown.clearance([(SITE, 0.0)]) > 0.0199


def test_pushed_to_the_other_side_it_takes_that_side():
    flight = loop(-5.0, 5.0).fly(1.0)
    flight.position -= 2.5j
    flight.arrive()
    assert min(flight.path, key=lambda point: abs(point.real)).imag < -1.0


def test_noise_does_not_make_it_dither_between_two_equal_sides():
    flight, rng = loop(-12.0, 12.0), Random(0)
    while flight.position.real < -2.0:
        flight.evader.set_sites([SITE, at(40j + rng.random())])  # forces a new route
        flight.position += 1j * rng.gauss(0.0, 0.01)
        flight.tick()
    assert len({command.heading > 0.0 for command in flight.commands}) == 1


def quiet_field(seed, level):
    """Return a campaign's field, with an ideal vehicle and nothing launched."""
    rng = Random(seed)
    field = random_scene(rng, sites=rng.randint(2, 20)).given
    kept = {k: v for k, v in field.items() if not k.startswith('vehicle.') or k == 'vehicle.speed'}
    changes = {'knowledge_level': level, 'sim.launch.trigger': 0.0, 'sim.time_limit': 1e5}
    changes |= {'control_rate': 4.0 * field['control_rate'], 'goal_tolerance': field['margin'] / 9}
    return Scenario(kept | changes | {'watchdog_timeout': 0.0})


@pytest.mark.parametrize('level', [1, 2])
@pytest.mark.parametrize('seed', range(12))
def test_with_no_launch_it_is_never_slower_than_the_keep_out_path(seed, level):
    scene = quiet_field(seed, level)
    outcome = fly(scene).outcome
    assert outcome.result == 'arrived'
    assert outcome.time <= 1.01 * keep_out_time(scene)


@pytest.mark.peer
@pytest.mark.parametrize('seed', range(6))
@pytest.mark.long
def test_level_1_agrees_with_an_independent_shortest_path_library(seed):
    pathfinder = pytest.importorskip('extremitypathfinder')
    shapely = pytest.importorskip('shapely')
    rng = Random(seed)
    centres = [0j, *(complex(rng.uniform(-4, 4), rng.uniform(-3, 3)) for _ in range(5))]
    sites = [replace(at(centre), range=rng.uniform(0.8, 1.9)) for centre in centres]
    discs = [shapely.Point(s.x, s.y).buffer(s.range + 0.02, quad_segs=16) for s in sites]
    union = shapely.union_all(discs)
    holes = [
        shapely.geometry.polygon.orient(p, -1).exterior for p in getattr(union, 'geoms', [union])
    ]
    world = pathfinder.PolygonEnvironment()
    border = [(-20.0, -20.0), (20.0, -20.0), (20.0, 20.0), (-20.0, 20.0)]
    world.store(border, [np.array(hole.coords[:-1]) for hole in holes])
    _, expected = world.find_shortest_path((-7.0, 0.1), (7.0, -0.1))
    assert expected > 14.05

    flight = loop(-7.0 + 0.1j, 7.0 - 0.1j, sites, level=1, period=0.01, goal_tolerance=0.001)
    assert flight.arrive() == pytest.approx(expected, rel=0.002)
