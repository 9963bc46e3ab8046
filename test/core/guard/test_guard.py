"""The guard's geometry against brute force, and its promise under each kind of fault."""

import cmath
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from flying import SITE, scenario

from rlp_nav import Alert, Evader, State, Vehicle
from rlp_nav.core.guard.clearance import from_reach
from rlp_nav.core.guard.tube import Segment
from rlp_nav.core.knowledge.threats import Reach
from rlp_nav.core.steering.follower import Aim, Follower
from rlp_nav.settings.evaders import evader_of
from rlp_nav.settings.schema import GUIDANCE_LAWS
from rlp_nav.sim.audit import FlownPath
from rlp_nav.sim.engagement import fly


@pytest.mark.parametrize('seed', range(5))
def test_a_reachs_clearance_matches_sampling(seed):
    rng = Random(seed)
    for _ in range(100):
        x, y, vx, vy = (rng.uniform(-2.0, 2.0) for _ in range(4))
        leg = Segment(
            rng.uniform(0.0, 0.5),
            rng.uniform(0.5, 4.0),
            complex(x, y),
            complex(vx, vy),
            rng.uniform(0.0, 0.1),
        )
        reach = Reach(0.3 - 0.2j, rng.random(), rng.uniform(0.3, 2.0), 1.7, rng.uniform(0.6, 5.0))
        drift = rng.uniform(0.0, 0.3)
        t = np.linspace(leg.start, min(leg.end, reach.lifetime), 4000)
        apart = np.abs(leg.origin + leg.velocity * t - reach.centre) - leg.error - drift * t
        sampled = (apart - np.minimum(reach.radius + reach.speed * t, reach.cap)).min()
        assert sampled - 2e-3 < from_reach(reach, [leg], drift) <= sampled + 1e-12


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
    'slow to speed up': {'vehicle__max_acceleration': 1.5} | WIND | LAG,
    'slow to start turning': {'vehicle__max_turn_rate': 2.0, 'vehicle__max_turn_acceleration': 3.0},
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
@pytest.mark.long
def test_the_guard_alone_keeps_the_promise_when_steering_aims_at_the_site(
    monkeypatch, vehicle, level
):
    def suicidal(self, view):
        pose = view.threats.pose
        return Aim(cmath.phase(-pose.position), 1.0 / (1.0 + view.threats.time))

    monkeypatch.setattr(Follower, 'aim', suicidal)
    changes = {'sim__start__x': -3.0, 'sim__time_limit': 8.0, 'sim__launch__interval': 2.1}
    changes |= {'sim__launch__heading': None, 'sim__guidance': 'collision'}
    run = fly(scenario(knowledge_level=level, **changes, **vehicle, sim__wind__kind='hostile'))
    assert run.outcome.audited_clearance > 0.0199
    assert min(map(abs, run.referee.path)) < (2.6 if level == 1 else 2.3)


@pytest.mark.parametrize(
    'truth',
    [
        {'sim__lag': 2.0},
        {'sim__reports__delay': 2.0, 'sim__tracks__interval': 99.0},
        {'sites__alpha__speed': 1.6, 'sim__tracks__interval': 99.0},
    ],
    ids=str,
)
def test_the_audit_catches_a_capture_when_the_real_limits_are_worse(truth):
    believed = scenario(heartbeat_timeout=0.0)
    assert fly(believed).outcome.result == 'arrived'
    outcome = fly(scenario(**truth), evader_of(believed)).outcome
    assert outcome.result == 'captured'
    assert outcome.audited_clearance <= 1e-9


@pytest.mark.parametrize(
    'truth',
    [{'vehicle__speed': 0.5}, {'sim__wind__speed': 0.35, 'sim__wind__kind': 'hostile'}],
    ids=str,
)
def test_an_error_of_velocity_is_measured_and_allowed_for_but_not_in_time_for_every_launch(truth):
    believed = scenario(heartbeat_timeout=0.0)
    run = fly(scenario(**truth), evader_of(believed))
    assert (run.outcome.result, Alert.OFF_VELOCITY in run.alerts) == ('arrived', True)
    inside = {'sim__start__x': -0.5, 'sim__launch__delay': 0.0}
    assert fly(scenario(**inside), evader_of(believed)).outcome.result == 'arrived'
    assert fly(scenario(**inside | truth), evader_of(believed)).outcome.result == 'captured'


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


@pytest.mark.parametrize(
    ('truth', 'is_alerted'),
    [
        ({}, False),
        ({'vehicle__max_turn_rate': 0.8}, True),
        ({'sim__max_turn_acceleration': 0.7}, True),
    ],
    ids=str,
)
def test_a_vehicle_that_turns_less_than_it_is_told_raises_an_alert(truth, is_alerted):
    limits = {'vehicle__max_turn_rate': 2.0, 'vehicle__max_turn_acceleration': 4.0}
    limits |= {'vehicle__response_time': 0.1, 'sim__turn_lag': 0.1, 'sim__start__x': -4.0}
    limits |= {'sim__start__yaw': -2.0, 'sim__time_limit': 5.0}
    evader = evader_of(scenario(**limits))
    fly(scenario(**limits | truth), evader)
    assert (Alert.OFF_TURN_RATE in evader.alerts) == is_alerted
