"""A noisy pose and a goal that moves leave the flight calm."""

import math
from itertools import groupby
from random import Random

import pytest
from flying import loop, scenario

from rlp_nav import Site, State
from rlp_nav.settings.evaders import evader_of
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.vehicle import SimulatedVehicle

LAG = {'vehicle__drift': 0.05, 'vehicle__response_time': 0.1, 'sim__lag': 0.07}
VEHICLES = {
    'holonomic': LAG,
    'slow to speed up': LAG | {'vehicle__max_acceleration': 2.0},
    'wheeled': LAG | {'vehicle__max_turn_rate': 2.0},
}


def noisy(vehicle, **changes):
    settings = {'margin': 0.15, 'goal_tolerance': 0.1, 'sim__odometry_noise': 0.03}
    settings |= {'sim__start__x': -3.0, 'goal__x': 3.0, 'sim__launch__trigger': 0.0}
    return scenario(**VEHICLES[vehicle] | settings | changes)


@pytest.mark.parametrize('level', [1, 2])
@pytest.mark.parametrize('vehicle', VEHICLES)
def test_noise_in_the_pose_does_not_make_the_state_chatter(vehicle, level):
    scene = noisy(vehicle, knowledge_level=level)
    run = fly(scene, evader := evader_of(scene))
    assert run.outcome.result == 'arrived'
    assert len(list(groupby(command.state for command in run.commands))) <= 10
    assert not evader.alerts


@pytest.mark.parametrize('has_goal', [True, False])
def test_noise_in_the_pose_does_not_make_a_base_spin_where_it_stands(has_goal):
    scene = noisy('wheeled', goal__x=-3.0, heartbeat_timeout=0.0)
    evader, base, turned = evader_of(scene), SimulatedVehicle(scene), 0.0
    if not has_goal:
        evader.cancel_goal()
    for tick in range(3000):
        seen = base.sense()
        command = evader.step(0.02 * tick, seen.real, seen.imag, base.yaw)
        base.advance(command.heading, command.speed, command.turn_rate, 0.02)
        turned += 0.02 * abs(command.turn_rate)
    assert turned < math.tau
    assert abs(base.position + 3.0) < 0.15


@pytest.mark.parametrize(('creep', 'jitter'), [(0.01, 0.0), (0.0, 0.01), (0.05, 0.01)])
def test_a_goal_that_is_sent_again_and_again_keeps_its_route(creep, jitter):
    wall, rng = [Site(0.0, 1.5 * k, 6.0, 1.0) for k in range(-6, 7)], Random(0)
    fixed = loop(-3.0 + 0.2j, 3.0, wall, level=1).arrive()
    flight = loop(-3.0 + 0.2j, 3.0, wall, level=1)
    while flight.tick().state is not State.ARRIVED:
        flight.evader.set_goal(3.0 + rng.gauss(0.0, jitter), creep * flight.time)
        assert flight.time < 1.02 * fixed
    assert abs(flight.position - complex(3.0, creep * flight.time)) < 0.1


def test_a_vehicle_that_is_pushed_off_its_goal_says_so_and_goes_back():
    flight = loop().fly_until(State.ARRIVED)
    flight.position = -3.0 + 1j
    assert flight.tick().state is not State.ARRIVED
    assert abs(flight.fly_until(State.ARRIVED).position - 2.55) <= 0.05


def test_a_vehicle_follows_a_goal_that_creeps_on_after_it_has_arrived():
    flight = loop().fly_until(State.ARRIVED)
    for tick in range(500):
        flight.evader.set_goal(2.55, 0.004 * tick)
        assert flight.tick().state is State.ARRIVED
    assert abs(flight.position - complex(2.55, 2.0)) < 0.1
