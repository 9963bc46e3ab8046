"""The guard's geometry against brute force, and its promise under each kind of fault."""

import cmath
import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from flying import SITE, scenario

from rlp_nav import Alert, Evader, State, Vehicle
from rlp_nav.core.guard.hold import Holding
from rlp_nav.core.guard.tube import Leg, clearance
from rlp_nav.core.knowledge.threats import Reach
from rlp_nav.core.motion import Dynamics, Pose
from rlp_nav.core.steering.follower import Aim, Follower
from rlp_nav.settings.schema import GUIDANCE_LAWS
from rlp_nav.sim.audit import FlownPath
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.vehicle import SimulatedVehicle


@pytest.mark.parametrize('seed', range(5))
def test_a_reachs_clearance_matches_sampling(seed):
    rng = Random(seed)
    for _ in range(100):
        x, y, vx, vy = (rng.uniform(-2.0, 2.0) for _ in range(4))
        leg = Leg(rng.uniform(0.0, 0.5), rng.uniform(0.5, 4.0), x, y, vx, vy, rng.uniform(0.0, 0.1))
        reach = Reach(0.3, -0.2, rng.random(), rng.uniform(0.3, 2.0), 1.7, rng.uniform(0.6, 5.0))
        drift = rng.uniform(0.0, 0.3)
        t = np.linspace(leg.start, min(leg.end, reach.lifetime), 4000)
        apart = np.hypot(x + vx * t - reach.x, y + vy * t - reach.y) - leg.error - drift * t
        sampled = (apart - np.minimum(reach.radius + reach.speed * t, reach.cap)).min()
        assert sampled - 2e-3 < clearance(reach, [leg], drift) <= sampled + 1e-12


@pytest.mark.parametrize('seed', range(40))
def test_a_holding_vehicle_stays_in_its_disc_whatever_the_wind_does(seed):
    rng = Random(seed)
    period, drift, lag = rng.uniform(0.02, 0.1), rng.uniform(0.02, 0.5), rng.choice((0.0, 0.2))
    scene = scenario(
        sim__start__x=0.0,
        sim__start__yaw=rng.uniform(-3.0, 3.0),
        sim__lag=lag,
        vehicle__drift=drift,
        vehicle__response_time=lag,
        vehicle__can_stop=seed % 2 == 0,
        vehicle__max_turn_rate=math.inf if seed % 4 < 2 else rng.uniform(0.5, 4.0),
    )
    vehicle, holding = SimulatedVehicle(scene), Holding(Dynamics(scene.vehicle, period))
    error = rng.uniform(0.0, 2.0)
    anchor = cmath.rect(holding.circle_radius, vehicle.yaw + math.pi / 2)
    anchor += cmath.rect(error, rng.uniform(0.0, math.tau))
    furthest, veer = 0.0, rng.choice((0.0, rng.uniform(-1.5, 1.5)))
    for _ in range(1500):
        here = vehicle.position
        move = holding.move(Pose(here.real, here.imag, vehicle.yaw), anchor.real, anchor.imag, 1.0)
        vehicle.advance(move.heading, move.speed, move.turn_rate, period)
        centre = here + cmath.rect(holding.circle_radius, vehicle.yaw + math.pi / 2)
        vehicle.position += cmath.rect(drift * period, cmath.phase(centre - anchor) + veer)
        furthest = max(furthest, abs(vehicle.position - anchor))
    assert furthest <= holding.radius(error)


WIND = {'vehicle__drift': 0.15, 'sim__wind__speed': 0.15}
LAG = {'vehicle__response_time': 0.1, 'sim__lag': 0.1}
OUTAGE = {'sim__detector__blind_from': 1.6, 'sim__launch__interval': 0.3}
FAULTS = {
    'slow control': {'control_rate': 5.0, 'heartbeat_timeout': 0.5, 'goal_tolerance': 0.1},
    'late and repeated reports': {
        'latency': 0.3,
        'heartbeat_timeout': 0.4,
        'sim__reports__delay': 0.3,
        'sim__reports__repeat': 1.0,
    },
    'stale and noisy tracks': {'sim__tracks__interval': 0.4, 'sim__tracks__error': 0.15},
    'tracks lost for good': {'sim__tracks__loss': 1.0},
    'detector starts late': {'sim__detector__blind_from': -9.0, 'sim__detector__blind_for': 10.0},
    'detector pauses': OUTAGE | {'sim__detector__blind_for': 0.5},
    'detector dies': OUTAGE | {'sim__detector__blind_for': 1e9},
    'wind toward the site': WIND | {'sim__wind__kind': 'hostile'},
    'gusts and lag': WIND | LAG | {'sim__wind__kind': 'gusty'},
    'faster than the pursuers': {'vehicle__speed': 2.0, 'sim__launch__delay': 0.2},
    'turn limit': {'vehicle__max_turn_rate': 1.5},
    'cannot stop': {'vehicle__max_turn_rate': 3.0, 'vehicle__can_stop': False} | WIND,
}


@pytest.mark.parametrize('level', [1, 2, 3])
@pytest.mark.parametrize('fault', FAULTS)
def test_it_arrives_with_its_margin(fault, level):
    base = {'sim__start__x': -3.0, 'goal__x': 3.2, 'goal_tolerance': 0.05}
    base |= {'sim__launch__heading': None, 'sim__launch__delay': 0.4, 'knowledge_level': level}
    for law in GUIDANCE_LAWS if level == 3 else GUIDANCE_LAWS[:1]:
        run = fly(scenario(**base | FAULTS[fault], sim__guidance=law))
        assert run.outcome.result == 'arrived'
        assert run.outcome.audited_clearance > 0.0199
        assert all(command.state is not State.UNSAFE for command in run.commands)


@pytest.mark.parametrize('level', [1, 2, 3])
@pytest.mark.parametrize(
    'vehicle', [{}, WIND | LAG, FAULTS['turn limit'], FAULTS['cannot stop']], ids=str
)
def test_the_guard_alone_keeps_the_promise_when_steering_aims_at_the_site(
    monkeypatch, vehicle, level
):
    def suicidal(self, view):
        pose = view.threats.pose
        return Aim(math.atan2(-pose.y, -pose.x), 1.0 / (1.0 + view.threats.time))

    monkeypatch.setattr(Follower, 'aim', suicidal)
    changes = {'sim__start__x': -3.0, 'sim__time_limit': 12.0, 'sim__launch__interval': 2.1}
    changes |= {'sim__launch__heading': None, 'sim__guidance': 'collision'}
    run = fly(scenario(knowledge_level=level, **changes, **vehicle, sim__wind__kind='hostile'))
    assert run.outcome.audited_clearance > 0.0199
    assert min(map(abs, run.referee.path)) < (2.6 if level == 1 else 2.3)


@pytest.mark.parametrize(
    'truth',
    [
        {'vehicle__speed': 0.5},
        {'sim__wind__speed': 0.2, 'sim__wind__kind': 'hostile'},
        {'sim__lag': 2.0},
        {'sim__reports__delay': 2.0, 'sim__tracks__interval': 99.0},
        {'sites__alpha__speed': 1.6},
    ],
    ids=str,
)
def test_the_audit_catches_a_capture_when_the_real_limits_are_worse(truth):
    believed = scenario(heartbeat_timeout=0.0)
    assert fly(believed).outcome.result == 'arrived'
    outcome = fly(scenario(**truth), believed.evader()).outcome
    assert outcome.result == 'captured'
    assert outcome.audited_clearance <= 1e-9


def test_the_audit_sees_a_capture_between_two_samples():
    path = FlownPath([0.0, 1.0], [-10 + 0.5j, 10 + 0.5j])
    assert path.clearance([(SITE, 0.0)]) == pytest.approx(-0.089, abs=0.001)
    assert path.clearance([(replace(SITE, range=0.2), 0.0)]) > 6.0


def test_a_vehicle_that_ignores_its_commands_raises_an_alert():
    evader = Evader(Vehicle(drift=0.1), [SITE])
    evader.set_goal(9.0, 9.0)
    for tick in range(100):
        evader.step(0.02 * tick, 4.0, 4.0, 0.0)
    assert set(evader.alerts) == {Alert.OFF_VELOCITY}
