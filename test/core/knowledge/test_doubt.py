"""Noise, clocks and trackers get a response in proportion, and real surprises a full one."""

import cmath
import math
from dataclasses import replace
from random import Random

import pytest
from flying import FLIGHT_TIME, SITE, loop, mid_cut, scenario

from rlp_nav import Alert, Site, State
from rlp_nav.settings.evaders import evader_of
from rlp_nav.sim.audit import FlownPath
from rlp_nav.sim.engagement import fly

CHASE = {'knowledge_level': 3, 'sim__guidance': 'collision', 'sim__launch__heading': None}
NOISE = {'sim__tracks__noise': 0.01}
LATE = {'latency': 0.1, 'track_skew': math.inf, 'sim__reports__delay': 0.03}
ORDINARY = {
    'a coasting tracker': ({'sim__tracks__coast': 2.0}, set()),
    'a noisy one': ({'sim__tracks__coast': 2.0} | NOISE, set()),
    'one that never drops a track': ({'sim__tracks__coast': 99.0}, set()),
    'tracks that freeze in flight': ({'sim__tracks__loss': 1.0, 'sim__tracks__freeze': 1.0}, set()),
    'a covariance left at zero': (
        {'sim__tracks__states_noise': False} | NOISE,
        {Alert.NOISY_TRACK},
    ),
    'a clock that is ahead': (LATE | {'sim__detector__skew': 0.07}, set()),
    'a clock that is behind': (LATE | {'sim__detector__skew': -0.07}, set()),
    'refined launches': ({'sim__launch__noise': 0.005, 'sim__launch__refined_after': 0.3}, set()),
    'an uncertain site': (
        {'sites__alpha__position_error': 0.1, 'sites__alpha__range': 1.6, 'sim__site_offset': 1.0},
        set(),
    ),
}


@pytest.mark.parametrize('seed', range(3))
@pytest.mark.parametrize('fault', ORDINARY)
def test_ordinary_faults_cost_little_and_raise_no_alarm(fault, seed):
    changes, allowed = ORDINARY[fault]
    scene = scenario(**CHASE | changes, sim__seed=seed)
    run = fly(scene, evader := evader_of(scene))
    assert run.outcome.result == 'arrived'
    assert run.outcome.audited_clearance > 0.0199
    assert run.outcome.time < 5.8  # going round takes 5.88
    assert all(command.state is not State.UNSAFE for command in run.commands)
    assert set(evader.alerts) <= allowed


@pytest.mark.parametrize('skew', [-0.1, 0.1])
@pytest.mark.parametrize('boldness', [0.0, 1.0])
def test_a_skewed_clock_never_makes_a_reach_too_small(skew, boldness):
    changes = {'latency': 0.1, 'sim__detector__skew': skew, 'sim__launch__interval': 1.9}
    scene = scenario(boldness=boldness, track_skew=math.inf, **changes)
    assert fly(scene).outcome.audited_clearance > 0.0199


def chase(flight, speed, seconds, course=lambda age: 2.4):
    """Launch and track one pursuer, and return its least distance from the vehicle."""
    launched, at, least = flight.time, 0j, math.inf
    flight.evader.report_launch('a', launched, 0.0, 0.0)
    while flight.time < launched + seconds:
        flight.tick()
        at += cmath.rect(speed * flight.period, course(flight.time - launched))
        flight.evader.report_track('a', flight.time, at.real, at.imag)
        least = min(least, abs(at - flight.position))
    return least


def test_a_faster_pursuer_is_named_and_the_site_is_then_taken_to_be_that_fast():
    flight, fast = loop(start=3j, goal=None, boldness=1.0), replace(SITE, speed=1.5 * SITE.speed)
    chase(flight, fast.speed, 0.6 * FLIGHT_TIME, lambda age: -1.5)
    assert Alert.IMPOSSIBLE_TRACK in flight.evader.alerts
    flight.fly(2.0 * FLIGHT_TIME).evader.set_goal(0.1, -3.0)
    begin = len(flight.path)
    flight.arrive()
    assert 1.7 - fast.range / fast.speed - 0.02 < min(map(abs, flight.path[begin:])) < 1.0


def test_a_pursuer_that_turns_after_its_flight_time_is_no_ghost():
    flight = loop(start=-5.0, goal=None)
    chase(flight, SITE.speed, 2.0 * FLIGHT_TIME, lambda age: 0.0)
    assert not flight.evader.alerts
    flight = loop(start=-5.0, goal=None)
    chase(flight, SITE.speed, 2.0 * FLIGHT_TIME, lambda age: max(0.0, age - FLIGHT_TIME))
    assert flight.evader.alerts.keys() & {Alert.IMPOSSIBLE_TRACK, Alert.UNKNOWN_SITE}


def test_a_ghost_that_stays_is_named():
    flight = loop(start=-5.0, goal=None)
    chase(flight, SITE.speed, FLIGHT_TIME + 5.5, lambda age: 0.0)
    assert set(flight.evader.alerts) == {Alert.STALE_TRACK}


def test_a_wild_outlier_is_forgotten_as_soon_as_the_track_is_back():
    flight = loop(start=-4.0, goal=None, level=3)
    flight.evader.report_launch('a', 0.0, 0.0, 0.0)
    clearances = []
    for tick in range(10):
        flight.evader.report_track('a', flight.time, -1.5 if tick == 5 else flight.time, 0.0)
        clearances.append(flight.tick().clearance)
    assert clearances[4:7] == pytest.approx([2.3, 0.8, 2.3], abs=0.03)
    assert Alert.IMPOSSIBLE_TRACK in flight.evader.alerts


def test_a_first_fix_is_not_kept_once_a_second_disagrees():
    flight = mid_cut(level=3)
    launched, toward = flight.time, flight.position / abs(flight.position)
    flight.evader.report_launch('a', launched, 0.0, 0.0)
    for age, way in ((0.1, -1.5), (0.2, 1.0)):
        at = way * SITE.speed * age * toward
        flight.fly(0.1).evader.report_track('a', flight.time, at.real, at.imag)
    flight.arrive()
    onward = Site(at.real, at.imag, SITE.speed, SITE.range - abs(at))
    assert flight.flown.clearance([(onward, launched + 0.2)]) > 0.0199


def test_one_outlier_that_the_pursuer_could_have_flown_to_is_not_believed():
    flight = mid_cut(level=3)
    launched, toward = flight.time, flight.position / abs(flight.position)
    flight.evader.report_launch('a', launched, 0.0, 0.0)
    for age, way in ((0.3, 1.0), (0.6, 0.0)):
        at = way * SITE.speed * age * toward
        flight.fly(0.3).evader.report_track('a', flight.time, at.real, at.imag)
    flight.arrive()
    at = 0.3 * SITE.speed * toward
    onward = Site(at.real, at.imag, SITE.speed, SITE.range - abs(at))
    assert flight.flown.clearance([(onward, launched + 0.3)]) > 0.0199


@pytest.mark.parametrize('error', [0.0, 0.001])
def test_a_fix_that_was_refused_is_not_believed_when_a_frozen_track_repeats_it(error):
    flight = loop(level=3, boldness=1.0).fly(1.5)
    launched = flight.time
    flight.evader.report_launch('a', launched, 0.0, 0.0)
    for _ in range(14):
        flight.fly(0.1).evader.report_track('a', flight.time, 0.0, -0.1 * SITE.speed - 0.01, error)
    flight.arrive()
    assert flight.flown.clearance([(SITE, launched)]) > 0.0199


@pytest.mark.parametrize('fixes', [1, 2, 4])
def test_a_young_track_that_states_no_error_is_not_taken_to_be_exact(fixes):
    flight = loop(level=3, boldness=1.0).fly(1.5)
    launched, toward = flight.time, flight.position / abs(flight.position)
    flight.evader.report_launch('a', launched, 0.0, 0.0)
    for _ in range(fixes):
        seen = flight.fly(0.05).time
        at = SITE.speed * (seen - launched) * toward
        short = at - 0.04 * toward
        flight.evader.report_track('a', seen, short.real, short.imag)
    flight.arrive()
    onward = Site(at.real, at.imag, SITE.speed, SITE.range - abs(at))
    assert flight.flown.clearance([(onward, seen)]) > 0.0199


@pytest.mark.parametrize('level', [1, 2, 3])
@pytest.mark.parametrize('bearing', [0.0, 1.5, 2.5, 4.0])
def test_a_misplaced_launch_is_guarded_against_from_both_places_with_no_alarm(bearing, level):
    flight, off = loop(level=level).fly(0.9), cmath.rect(0.05 * 1.7, bearing)
    launched = flight.time
    flight.evader.report_launch('a', launched, off.real, off.imag)
    assert flight.arrive() < 6.2
    sites = (SITE, replace(SITE, x=off.real, y=off.imag))
    assert flight.flown.clearance((site, launched) for site in sites) > 0.0199
    assert State.UNSAFE not in flight.states
    assert set(flight.evader.alerts) == {Alert.MISPLACED_LAUNCH}


@pytest.mark.parametrize(('launches', 'clearance'), [(1, 1.3), (2, 1.2)])
def test_a_site_stays_wider_only_if_launches_keep_coming_from_beside_it(launches, clearance):
    flight = loop(-3.0, goal=None, period=0.1)
    for number in range(launches):
        flight.evader.report_launch(number, flight.time, -0.1, 0.001 * number)
        assert flight.tick().clearance == pytest.approx(1.2, abs=1e-3)
        flight.fly(12.0 * FLIGHT_TIME)
    assert flight.tick().clearance == pytest.approx(clearance, abs=1e-3)
    flight.evader.set_sites([SITE])
    assert flight.fly(0.2).tick().clearance == pytest.approx(1.3)


def test_a_launch_from_elsewhere_is_a_site_until_the_sites_are_set_again():
    flight = loop(-8.0, goal=None, period=0.1)
    flight.evader.report_launch('a', 0.0, -5.0, 0.0)
    assert flight.fly(20.0).tick().clearance == pytest.approx(1.3)
    assert set(flight.evader.alerts) == {Alert.UNKNOWN_SITE}
    flight.evader.report_launch('b', flight.time, -5.0, 0.0)
    flight.tick()
    flight.evader.set_sites([SITE])
    assert flight.tick().clearance == pytest.approx(1.3)
    assert flight.fly(FLIGHT_TIME).tick().clearance == pytest.approx(6.3)


@pytest.mark.parametrize(('x', 'clearance'), [(0.5, 1.3), (-4.7, 1.3), (-5.0, 2.0)])
def test_a_revealed_site_may_be_kept_until_a_site_is_set_at_that_place(x, clearance):
    flight = loop(-8.0, goal=None, period=0.1)
    flight.evader.report_launch('a', 0.0, -5.0, 0.0)
    flight.tick()
    flight.evader.set_sites([replace(SITE, x=x, range=1.0)], keep_revealed=True)
    assert flight.fly(3.0 * FLIGHT_TIME).tick().clearance == pytest.approx(clearance)


def test_launches_within_the_position_error_are_the_sites_own():
    site = replace(SITE, range=1.0, position_error=0.7, pursuers=2)
    flight = loop(sites=[site])
    for number, y in enumerate((0.69, -0.5)):
        flight.evader.report_launch(number, 0.0, 0.0, y)
    assert flight.arrive() < 5.8  # going round takes 5.9
    assert not flight.evader.alerts


@pytest.mark.parametrize('level', [2, 3])
@pytest.mark.parametrize('boldness', [0.0, 1.0])
def test_a_pursuer_that_dawdles_and_loiters_is_avoided_only_if_it_is_expected(level, boldness):
    changes = {'knowledge_level': level, 'boldness': boldness, 'sim__launch__interval': 99.0}
    changes |= {'sim__guidance': 'collision', 'sim__launch__delay': 0.2}
    truth = scenario(**changes, sites__alpha__flight_time=3.0 * FLIGHT_TIME)
    assert fly(truth).outcome.audited_clearance > 0.0199
    if level == 2:
        assert fly(truth, evader_of(scenario(**changes))).outcome.result == 'captured'


def test_the_audit_allows_for_loitering_and_for_where_the_site_may_be():
    path = FlownPath([0.0, 3.0, 4.0], [3.0, 3.0, 1.9])
    assert path.clearance([(SITE, 0.0)]) == pytest.approx(1.3)
    loiterer = replace(SITE, flight_time=4.0, position_error=0.15)
    assert path.clearance([(loiterer, 0.0)]) == pytest.approx(0.05)


def test_fleeing_a_phantom_never_gives_up_the_margin_from_a_real_pursuer():
    rng = Random(0)
    for _ in range(12):
        flight = loop(boldness=1.0).fly(rng.uniform(0.6, 2.2))
        launched = flight.time
        flight.evader.report_launch('a', launched, 0.0, 0.0)
        outside = flight.position * (1.0 + 0.8 / abs(flight.position))
        flight.fly(0.1).evader.report_track('a', flight.time, outside.real, outside.imag)
        flight.arrive()
        assert flight.flown.clearance([(SITE, launched)]) > 0.0199


@pytest.mark.parametrize('field', ['position_error', 'flight_time'])
def test_a_negative_doubt_about_a_site_is_refused_by_name(field):
    with pytest.raises(ValueError, match=field):
        replace(SITE, **{field: -1.0})
