"""Two of ir-sim's robots, configured from their limits. RLP_NAV_TRIPS sets how many are flown."""

import cmath
import math
import os
from random import Random

import numpy as np
import pytest
from plants import Trip

from rlp_nav import Site, State, Vehicle

pytestmark = pytest.mark.peer

PERIOD = 0.05
SETTINGS = {'period': PERIOD, 'latency': 0.1}


class Robot:
    def __init__(self, position, yaw, **description):
        objects = pytest.importorskip('irsim.world.object_factory')
        from irsim.config import env_param, world_param
        from irsim.env.env_logger import EnvLogger

        env_param.logger = EnvLogger(None, 'ERROR')
        world_param.step_time, world_param.control_mode = PERIOD, 'auto'
        self._robot = objects.ObjectFactory().create_robot(
            state=[position.real, position.imag, yaw, 0.0], goal=[1e6, 1e6, 0.0], **description
        )
        self._is_steered = description['kinematics']['name'] == 'acker'
        self._read()

    def fly(self, command, _):
        turn = (
            math.atan(command.turn_rate / command.speed) if self._is_steered else command.turn_rate
        )
        self._robot.step(np.array([[command.speed], [turn]]))
        self._read()

    def _read(self):
        x, y, self.yaw = self._robot.state[:3, 0].tolist()
        self.position = complex(x, y)


def differential(start, yaw, goal, events, **settings):
    limits = {'vel_max': [0.5, 1.0], 'vel_min': [-0.5, -1.0], 'acce': [0.5, 0.5]}
    robot = Robot(start, yaw, kinematics={'name': 'diff'}, **limits)
    # Its Euler step turns half a period late.
    vehicle = Vehicle(0.5, 1.0, True, 0.0, 0.5 * PERIOD, 0.5, 0.5)
    settings |= SETTINGS | {'margin': 0.05, 'goal_tolerance': 0.1}
    return Trip(robot, vehicle, Site(0.0, 0.0, 0.6, 8.0, 0.2), goal, settings, events)


def ackermann(start, yaw, goal, events, **settings):
    limits = {'vel_max': [2.0, 0.5], 'vel_min': [0.0, -0.5], 'acce': [1.0, 0.4]}
    shape = {'name': 'rectangle', 'length': 1.4, 'width': 0.8, 'wheelbase': 1.0}
    robot = Robot(start, yaw, kinematics={'name': 'acker'}, shape=shape, **limits)
    # It also steers a period late. Turn rate is speed * tan(steering) / wheelbase.
    vehicle = Vehicle(2.0, 2.0 * math.tan(0.5), False, 0.0, 1.5 * PERIOD, 1.0, 2.0 * 0.4)
    settings |= SETTINGS | {'margin': 0.1, 'goal_tolerance': 0.5}
    return Trip(robot, vehicle, Site(0.0, 0.0, 6.0, 30.0, 0.5), goal, settings, events)


def assert_safe_arrival(trip):
    trip.arrive(400.0)
    assert trip.launches
    assert trip.clearance > 0.9 * trip.settings['margin']
    assert State.UNSAFE not in trip.states


def test_a_base_that_is_slow_to_start_turning_is_not_caught():
    start, goal = -10.058 - 7.162j, 6.413 + 11.078j
    assert_safe_arrival(differential(start, cmath.phase(goal - start), goal, {18.3: 'launch'}))


def test_a_car_that_is_turned_back_just_before_a_launch_is_not_caught():
    events = {27.6: -58.53 + 0j, 29.05: 'launch'}
    assert_safe_arrival(ackermann(-58.53 + 0j, 0.0, 47.686 - 5.478j, events))


@pytest.mark.parametrize('seed', range(int(os.environ.get('RLP_NAV_TRIPS', 4))))
@pytest.mark.parametrize(('robot', 'reach', 'time'), [(differential, 8, 50), (ackermann, 30, 50)])
def test_it_arrives_through_launches_and_goal_changes(robot, reach, time, seed):
    rng = Random(seed)
    bearing = rng.uniform(-math.pi, math.pi)
    start, goal, other = (
        cmath.rect(reach * rng.uniform(1.4, 2.0), bearing + turn)
        for turn in (0.0, math.pi + rng.uniform(-0.4, 0.4), rng.uniform(-3.0, 3.0))
    )
    events = {rng.uniform(0.1, 0.9) * time: 'launch' for _ in range(rng.randint(1, 4))}
    if seed % 2:
        turned = rng.uniform(0.3, 0.6) * time
        events |= {turned: rng.choice((start, other)), turned + rng.uniform(0.0, 3.0): 'launch'}
    boldness = rng.choice((0.0, 1.0, rng.random()))
    assert_safe_arrival(robot(start, rng.uniform(-3.0, 3.0), goal, events, boldness=boldness))
