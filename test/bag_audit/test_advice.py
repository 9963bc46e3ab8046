"""Advice from bags of vehicles whose limits are known."""

import cmath
import math
from types import SimpleNamespace

import numpy as np
import pytest
from bags import Recording, audit, header, make, odometry, twist, vector
from flying import dotted
from plants import Aircraft, Copter

from rlp_nav.bag_audit.messages import record_of
from rlp_nav.cli.main import main
from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import fly

SQUARE = [(0, 0, 0), (0, 2, 0), (1.6, 2, 0), (-1.6, 2, 0), (3, 1, 0), (0, 0, 0)]
SWINGS = [(0, 0, 0), (0, 2, 0), (0, 2, 0.8), (0, 2, -0.8), (0, 2, 0), (0, 1, 0.4), (0, 0, 0)]
TURNING = {'vehicle__max_turn_rate': 0.8, 'sim__max_turn_acceleration': 0.6}
WIND = {'sim__wind__speed': 0.15, 'sim__wind__heading': 2.0}
VEHICLES = {
    'a lag alone': ({'sim__lag': 0.8}, SQUARE, 'world'),
    'a limit and a lag': ({'sim__lag': 0.3, 'sim__max_acceleration': 1.0} | WIND, SQUARE, 'world'),
    'gusts': ({'sim__lag': 0.5, 'sim__wind__kind': 'gusty'} | WIND, SQUARE, 'world'),
    'holonomic, and noisy': (
        {'sim__lag': 0.4, 'sim__max_acceleration': 2.0, 'sim__odometry_noise': 0.02},
        SQUARE,
        'body',
    ),
    'wheeled': (
        TURNING | {'sim__lag': 0.1, 'sim__turn_lag': 0.2, 'sim__max_acceleration': 1.5},
        SWINGS,
        'unicycle',
    ),
    'cannot stop': (
        TURNING | WIND | {'sim__turn_lag': 0.5, 'vehicle__can_stop': False},
        [(0, 2, rate) for rate in (0, 0.8, -0.8, 0, -0.4, 0)],
        'unicycle',
    ),
}


def scene(**values):
    return Scenario(dotted({'vehicle__speed': 2.0, 'control_rate': 20.0} | values))


@pytest.mark.parametrize('title', VEHICLES)
def test_the_advice_holds_the_truth_closely_and_keeps_the_vehicle_safe(capsys, tmp_path, title):
    truth, orders, frame = VEHICLES[title]
    true = scene(**truth)
    bag = Recording().fly(true, orders, 7.0, frame).write(tmp_path / 'bag', 'MCAP')
    status, found = audit(capsys, bag)
    advice, lag = found['advice'], true['sim.lag'] + true['sim.turn_lag']
    assert status == 0
    assert lag <= advice['vehicle.response_time'] <= 1.5 * lag
    assert true['sim.wind.speed'] <= advice['vehicle.drift'] <= 1.5 * true['sim.wind.speed'] + 0.02
    for name in ('max_acceleration', 'max_turn_acceleration'):
        limit = true[f'sim.{name}'] or math.inf
        assert limit / 1.5 <= advice.get(f'vehicle.{name}', math.inf) <= limit
    assert 3.0 * true['sim.odometry_noise'] <= advice['margin'] < 0.3

    site = {f'sites.a.{name}': v for name, v in {'x': 0, 'y': 0, 'speed': 2.4, 'range': 25}.items()}
    trip = {
        'sim.start.x': -45.0,
        'goal.x': 45.0,
        'goal.y': 0.0,
        'goal_tolerance': 1.0,
        'boldness': 1,
    }
    trip |= {'sim.launch.delay': 6.0, 'sim.launch.interval': 14.0, 'control_rate': 10.0}
    assert fly(true.changed(site | trip | advice)).outcome.result == 'arrived'


def record(plant, orders, seconds_each):
    recording, ticks = Recording(), round(seconds_each / 0.1)
    for tick in range(len(orders) * ticks):
        (heading, speed, turn_rate), time = orders[tick // ticks], 0.1 * tick
        recording.add(time, '/ap/cmd_vel', twist(cmath.rect(speed, heading), turn_rate))
        recording.add(time, '/ekf/state', odometry(time, plant.position, plant.yaw))
        plant.fly(SimpleNamespace(heading=heading, speed=speed, turn_rate=turn_rate), 0.1)
    return recording


def test_a_copters_steps_show_a_limit_and_a_short_lag_and_the_yaml_loads(capsys, tmp_path):
    orders = [
        (heading, speed, 0.0) for heading, speed in ((0, 12), (1.57, 12), (-1.57, 12), (0, 0))
    ]
    assert main(['audit', str(record(Copter(0j), orders, 18.0).write(tmp_path / 'bag'))]) == 0
    (path := tmp_path / 'advice.yaml').write_text(capsys.readouterr().out)
    vehicle = files.load(str(path)).vehicle
    assert vehicle.max_acceleration == pytest.approx(0.9 * 2.5, rel=0.03)
    assert 0.53 <= vehicle.response_time <= 0.75


def test_an_aircrafts_roll_shows_as_its_turn_lag(capsys, tmp_path):
    orders = [(0.0, 50.0, rate) for rate in (0.0, 0.12, -0.12, 0.0, 0.05, 0.0)]
    _, found = audit(capsys, record(Aircraft(0j), orders, 12.0).write(tmp_path / 'bag'))
    assert 0.8 <= found['advice']['vehicle.response_time'] <= 1.5
    assert 0.04 <= found['advice']['vehicle.max_turn_acceleration'] <= 0.09


@pytest.mark.parametrize('speed', [0.0, 2.0])
def test_a_flight_with_no_manoeuvre_says_what_to_fly(capsys, tmp_path, speed):
    steady = scene(sim__lag=0.5, sim__start__speed=speed, sim__odometry_noise=0.01)
    _, found = audit(capsys, Recording().fly(steady, [(0, speed, 0)], 20.0).write(tmp_path / 'bag'))
    assert not found['advice']
    assert 'too little manoeuvring to tell the bounds: from rest, fly' in found['notes'][0]


def test_latency_and_the_heartbeat_timeout_cover_the_log_but_not_an_outage(capsys, tmp_path):
    recording = Recording().fly(scene(), SQUARE, 2.0)
    for tick in range(120):
        recording.add(0.1 * tick + 0.02 * (tick % 3), '/pursuers/heartbeat', header(0.1 * tick))
    recording.drop('/pursuers/heartbeat', 5.0, 8.0)
    for name, time, delay in (('a', 1.0, 0.1), ('b', 3.0, 0.25), ('b', 3.0, 2.0)):
        recording.launch(name, time, 0j, delay)
    _, found = audit(capsys, recording.write(tmp_path / 'bag'))
    assert found['advice']['latency'] == pytest.approx(1.2 * 0.25, rel=0.01)
    assert found['advice']['heartbeat_timeout'] == pytest.approx(1.2 * 0.14, rel=0.01)
    assert any('1 outages' in note for note in found['notes'])


class Slow:
    """Makes `quick` of a step in 0.3 s, and the rest with a lag of `tail`."""

    def __init__(self, quick, tail):
        self.position, self.yaw, self._parts = 0j, 0.0, [[quick, 0.3, 0j], [1.0 - quick, tail, 0j]]

    def fly(self, command, duration):
        wanted = cmath.rect(command.speed, command.heading)
        for part in self._parts:
            share, lag, velocity = part
            part[2] = wanted + (velocity - wanted) * math.exp(-duration / lag)
            self.position += share * (wanted * duration + lag * (velocity - part[2]))


STEPS = [(0, 0, 0), (0, 5, 0), (1.57, 5, 0), (-1.57, 5, 0), (0, 0, 0)]


def test_a_steady_shortfall_is_drift_and_no_speed_limit(capsys, tmp_path):
    _, found = audit(capsys, record(Slow(0.92, 1e6), STEPS, 14.0).write(tmp_path / 'bag'))
    assert 'vehicle.speed' not in found['advice']
    assert 0.4 <= found['advice']['vehicle.drift'] <= 0.55
    assert not any('settled' in note for note in found['notes'])


def test_a_slow_tail_gets_bounds_that_hold_at_full_speed_and_is_said_not_to_settle(
    capsys, tmp_path
):
    bag = record(Slow(0.75, 7.0), STEPS, 10.0).write(tmp_path / 'bag')
    advice, notes = (audit(capsys, bag)[1][part] for part in ('advice', 'notes'))
    assert 'vehicle.speed' not in advice
    assert any('had not settled after the longest step, of 10 s' in note for note in notes)
    for share, holds in ((1.0, True), (0.5, False)):
        bounds = {name: share * value for name, value in advice.items()}
        files.write(
            path := tmp_path / 'p.yaml', bounds | {'vehicle.speed': 5.0, 'control_rate': 10.0}
        )
        assert audit(capsys, bag, path)[1]['assumptions']['drift']['held'] is holds


def test_a_true_limit_on_speed_is_advised_as_one(capsys, tmp_path):
    orders = [(0, 0, 0), (0, 1, 0), (0, 2.4, 0), (1.6, 1, 0), (-1.6, 2.4, 0), (0, 0, 0)]
    _, found = audit(
        capsys, Recording().fly(scene(sim__lag=0.4), orders, 6.0).write(tmp_path / 'bag')
    )
    assert found['advice']['vehicle.speed'] == pytest.approx(0.9 * 2.0, rel=0.02)


@pytest.mark.parametrize('error', [None, 0.0, 0.6j])
def test_gust_is_advised_and_checked_from_the_wind_topic_or_a_steady_fit(tmp_path, capsys, error):
    wind = {'sim.wind.speed': 2.0, 'sim.wind.veer': 0.1, 'sim.wind.veer_period': 30.0}
    scene = files.load('copter', changes=wind | {'sim.odometry_noise': 0.0})
    orders = [(0.0, 5.0, 0.0), (1.6, 5.0, 0.0), (-1.6, 5.0, 0.0), (0.0, 0.0, 0.0)]
    recording = Recording().fly(scene, orders, 10.0)
    for second in range(40) if error is not None else ():
        told = make('geometry_msgs/TwistWithCovariance', twist(2.0 + error), np.zeros(36))
        message = make('geometry_msgs/TwistWithCovarianceStamped', header(second, ''), told)
        recording.add(second, '/mavros/wind_estimation', message)
    bounds = {'vehicle.drift': 2.5, 'vehicle.gust': 0.25, 'wind_topic': '/mavros/wind_estimation'}
    files.write(tmp_path / 'a.yaml', scene.given | bounds | {'margin': 0.3})
    result = audit(capsys, recording.write(tmp_path / 'bag'), tmp_path / 'a.yaml')[1]
    assert result['measured']['vehicle.drift'] == pytest.approx(2.0, abs=0.1)
    assert result['measured']['vehicle.gust'] == pytest.approx(0.2 + abs(error or 0.0), abs=0.07)
    assert result['assumptions']['gust']['held'] == (None if error is None else not error)


@pytest.mark.parametrize(('ground_speed', 'yaw_rate'), [(12.0, 0.0), (9.0, 0.3), (15.0, 0.3)])
def test_an_aircrafts_setpoint_gives_the_rate_of_its_nose(ground_speed, yaw_rate):
    setpoint = SimpleNamespace(
        velocity=vector(ground_speed), acceleration_or_force=vector(0.3j * 12.0), yaw_rate=yaw_rate
    )
    assert record_of('cmd-vel', setpoint, 0.0, 0.0, 0.0).turn_rate == pytest.approx(0.3)
