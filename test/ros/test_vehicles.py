"""Each shipped profile against its stack's interface, and a vehicle model from elsewhere."""

import numpy as np
import pytest
from bases import ArduPilot, Base, Mavros, Nav2, Nav2Stamped, Rover
from flying import dotted
from geometry_msgs.msg import TwistStamped

from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario


def scene(size, pursuer_speed):
    """Return one site of range `size` between start and goal, launching throughout."""
    return dotted(
        {
            'goal__x': 1.5 * size,
            'goal__y': 0.0,
            'sites__alpha__x': 0.0,
            'sites__alpha__y': 0.0,
            'sites__alpha__speed': pursuer_speed,
            'sites__alpha__range': size,
            'sim__start__x': -1.4 * size,
            'sim__start__yaw': 1.0,
            'sim__launch__delay': 0.5 * size / pursuer_speed,
            'sim__launch__interval': 1.2 * size / pursuer_speed,
            'sim__guidance': 'collision',
        }
    )


def assert_cuts_and_arrives(rig, size):
    outcome = rig.begin().arrive(120.0)
    assert outcome.result == 'arrived'
    assert outcome.launches > 0
    assert outcome.audited_clearance > rig.scenario.tuning.margin
    assert min(map(abs, rig.referee.path)) < 0.95 * size
    assert abs(rig.referee.path[-1] - 1.5 * size) < 2.0 * rig.scenario.tuning.goal_tolerance
    assert not any('commanded velocity' in status.message for status in rig.statuses)


@pytest.mark.parametrize(
    ('profile', 'base', 'own', 'size'),
    [
        ('nav2', Nav2, scene(5.0, 0.55), 5.0),
        ('nav2', Nav2Stamped, scene(5.0, 0.55) | {'enable_stamped_cmd_vel': True}, 5.0),
        ('mavros', Mavros, scene(80.0, 5.5), 80.0),
        ('ardupilot', ArduPilot, scene(80.0, 5.5), 80.0),
        ('rover', Rover, scene(60.0, 2.2), 60.0),
    ],
    ids=['nav2', 'nav2 stamped', 'mavros', 'ardupilot', 'rover'],
)
def test_a_profile_reaches_its_goal(make_rig, profile, base, own, size):
    scenario = Scenario(files.read(files.find(profile, 'vehicles'), ['evader_node']) | own)
    assert_cuts_and_arrives(make_rig(scenario, base, profile, own), size)


class RotorPy(Base):
    """RotorPy's Hummingbird quadrotor under its own velocity controller."""

    def __init__(self, position, yaw):
        from rotorpy.vehicles.hummingbird_params import quad_params
        from rotorpy.vehicles.multirotor import Multirotor

        super().__init__(position, yaw)
        hover = np.sqrt(quad_params['mass'] * 9.81 / (4 * quad_params['k_eta']))
        self._state = {name: np.zeros(3) for name in ('v', 'w', 'wind')} | {
            'x': np.array([position.real, position.imag, 0.0]),
            'q': np.array([0.0, 0.0, 0.0, 1.0]),
            'rotor_speeds': np.full(4, hover),
        }
        self._model = Multirotor(quad_params, self._state, control_abstraction='cmd_vel')

    def advance(self, command, duration):
        wanted, steps = self.wanted(command, duration), round(duration / 0.01)
        for _ in range(steps):
            control = {'cmd_v': np.array([wanted.real, wanted.imag, 0.0])}
            self._state = self._model.step(self._state, control, duration / steps)
        self.position, self.velocity = (complex(*self._state[name][:2]) for name in 'xv')


def measured_bounds(speed):
    """Return drift and response time from a reversal at cruise speed, as the guide advises."""
    vehicle, command, step = RotorPy(0j, 0.0), TwistStamped(), 0.05
    for velocity in (speed, -speed):
        command.twist.linear.x, start = velocity, vehicle.position
        for _ in range(round(3.0 / step)):
            vehicle.advance(command, step)
    shortfall = abs(vehicle.velocity + speed)
    behind = abs(vehicle.position - start - 3.0 * vehicle.velocity)
    return 1.5 * shortfall, 1.5 * behind / (2.0 * speed)


@pytest.mark.peer
@pytest.mark.long
def test_rotorpys_multirotor_cuts_into_the_range_and_arrives(make_rig):
    pytest.importorskip('rotorpy')
    drift, response_time = measured_bounds(2.0)
    bounds = {'vehicle.speed': 2.0, 'vehicle.drift': drift, 'vehicle.response_time': response_time}
    tuning = {'control_rate': 20.0, 'margin': 0.1, 'latency': 0.1, 'goal_tolerance': 0.3}
    rig = make_rig(Scenario(scene(12.0, 2.3) | bounds | tuning), RotorPy)
    assert_cuts_and_arrives(rig, 12.0)
