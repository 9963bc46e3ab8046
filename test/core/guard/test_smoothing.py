"""Smoothing never takes a vehicle's real motion for noise that the tube leaves out."""

import math
from random import Random

import pytest
from flying import loop, scenario

from rlp_nav import Alert, Evader, Vehicle
from rlp_nav.core.guard.guard import Guard
from rlp_nav.sim.engagement import fly


@pytest.mark.parametrize('seed', range(30))
def test_exact_fixes_stay_in_the_tube_of_a_vehicle_taken_over_at_speed(seed, monkeypatch):
    rng, look, excesses = Random(seed), Guard.look, []

    def watched_look(guard, time, fix, *rest):
        threats = look(guard, time, fix, *rest)
        excesses.append(abs(threats.pose.position - fix) - threats.pose.error)
        return threats

    monkeypatch.setattr(Guard, 'look', watched_look)
    turning = {'vehicle__max_turn_rate': 2.0} if seed % 2 else {}
    scene = scenario(
        margin=rng.uniform(0.005, 0.1),
        control_rate=rng.uniform(5.0, 30.0),
        vehicle__max_acceleration=rng.uniform(1.0, 8.0),
        sim__start__x=-4.0,
        sim__start__yaw=rng.uniform(-math.pi, math.pi),
        sim__start__speed=rng.uniform(0.2, 1.0),
        sim__time_limit=4.0,
        **turning,
    )
    fly(scene)
    assert max(excesses) <= 1e-9


@pytest.mark.parametrize('seed', range(5))
def test_noisy_fixes_are_believed_only_while_the_vehicle_is_off_its_velocity(seed, monkeypatch):
    rng, look, shifts = Random(seed), Guard.look, []

    def noisy_look(guard, time, fix, *rest):
        fix += complex(rng.gauss(0.0, 0.005), rng.gauss(0.0, 0.005))
        threats = look(guard, time, fix, *rest)
        shifts.append(abs(threats.pose.position - fix))
        return threats

    monkeypatch.setattr(Guard, 'look', noisy_look)
    flight = loop(-20.0, goal=None, vehicle=Vehicle(max_acceleration=2.0), margin=0.05).fly(3.0)
    assert min(shifts[-20:]) > 0.0
    while Alert.OFF_VELOCITY not in flight.evader.alerts:
        flight.position += 0.4j * flight.period
        assert flight.fly(flight.period).time < 6.0
    flight.fly(0.4)
    assert max(shifts[-20:]) == 0.0
    flight.fly(3.0)
    assert min(shifts[-20:]) > 0.0


def test_the_tube_of_a_smoothed_pose_is_wider_by_about_two_deviations_of_the_noise():
    rng, evader = Random(0), Evader(Vehicle(), [], margin=0.1)
    for tick in range(300):
        evader.filter(0.02 * tick, rng.gauss(0.0, 0.01), rng.gauss(0.0, 0.01), 0.0, 0.0, 0.0)
    assert 0.015 < evader._guard.plan.hold_error < 0.035
