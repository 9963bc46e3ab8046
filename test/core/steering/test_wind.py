"""Flying in a wind that is reported, or that steering has to estimate."""

import cmath
import math
from itertools import pairwise
from random import Random

import pytest
from flying import dotted

from rlp_nav import Alert, Evader, Site, State, Vehicle
from rlp_nav.core.live import PoseFix
from rlp_nav.core.steering.wind import ground_speed, time_in_wind
from rlp_nav.settings.evaders import evader_of
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import briefed, fly
from rlp_nav.sim.vehicle import SimulatedVehicle

AIRCRAFT = {
    'vehicle': {'speed': 15.0, 'max_turn_rate': 0.4, 'can_stop': False, 'response_time': 0.4},
    'sites.a': {'x': 0.0, 'y': 0.0, 'range': 500.0, 'speed': 20.0},
    'sim': {'lag': 0.4, 'start.x': -750.0, 'launch.trigger': 0.0, 'detector.interval': 0.2},
    'goal': {'x': 750.0, 'y': 0.0},
}
SETTINGS = {'control_rate': 5.0, 'margin': 3.0, 'latency': 0.2, 'heartbeat_timeout': 0.0}
SETTINGS |= {'goal_tolerance': 15.0, 'boldness': 1.0, 'max_delay': 0.1, 'wind_topic': 'wind'}
SETTINGS |= {f'{part}.{name}': v for part, some in AIRCRAFT.items() for name, v in some.items()}
SALVO = {'sim__launch__trigger': 1.0, 'sim__launch__interval': 15.0}


def windy(heading, speed=4.5, **changes):
    wind = {'sim.wind.speed': speed, 'sim.wind.heading': heading}
    bounds = {'vehicle.drift': 6.0, 'vehicle.gust': 1.5}
    return Scenario(SETTINGS | wind | bounds | dotted(changes))


def planned(scene):
    return briefed(scene).plan(scene.start.real, scene.start.imag, 0.0)


@pytest.mark.parametrize('seed', range(20))
def test_the_time_of_a_path_is_bounded_from_its_length_and_its_ends(seed):
    random = Random(seed)
    wind = cmath.rect(random.uniform(0.0, 0.9), random.uniform(-3.0, 3.0))
    runs = [cmath.rect(random.random(), random.gauss(1.0, 1.0)) for _ in range(1 + seed % 5)]
    time = sum(abs(run) / ground_speed(cmath.phase(run), 1.0, wind) for run in runs)
    bound = time_in_wind(sum(map(abs, runs)), sum(runs), 1.0, wind)
    assert time <= bound + 1e-9 if runs[1:] else time == pytest.approx(bound)


@pytest.mark.parametrize('heading', [0.0, 1.0, -1.6, 3.0])
def test_a_known_wind_saves_more_and_its_times_are_close(heading):
    scene = windy(heading)
    plan, time = planned(scene), fly(scene).outcome.time
    going_round = fly(scene.changed({'knowledge_level': 1})).outcome.time
    assert time < 0.91 * going_round
    assert time < 0.99 * fly(scene.changed({'vehicle.gust': math.inf})).outcome.time
    assert plan.duration == pytest.approx(time, rel=0.03)
    assert plan.worst_duration < 1.35 * going_round


@pytest.mark.parametrize('side', [1.0, -1.0])
def test_it_passes_downwind_of_a_site_since_the_core_lies_upwind(side):
    assert min(side * y for _, y in planned(windy(0.5 * math.pi * side)).path) > -20.0


def test_of_two_ways_that_are_nearly_as_long_it_takes_the_quicker():
    sites = {'sites__a__x': 350.0, 'sites__a__range': 300.0, 'sites__a__y': -3.0}
    scene = windy(0.0, 9.0, **sites, vehicle__drift=10.0, knowledge_level=1)

    def time_by(heading, way):
        return planned(scene.changed({'sim.wind.heading': heading, 'turn_direction': way})).duration

    for heading in (0.8, -0.8):
        times = [time_by(heading, way) for way in ('clockwise', 'counterclockwise')]
        assert time_by(heading, 'auto') == pytest.approx(min(times), rel=1e-3)
        assert max(times) > 1.004 * min(times)


@pytest.mark.parametrize('told', ['truly', 'not', 'wrongly'])
@pytest.mark.parametrize('can_stop', [False, True])
def test_it_crabs_along_a_straight_route(told, can_stop):
    report = {'truly': {}, 'not': {'wind_topic': ''}, 'wrongly': {'wind__y': -4.5}}[told]
    changes = {'sites__a__enabled': False, 'vehicle__gust': math.inf, 'vehicle__can_stop': can_stop}
    run = fly(windy(0.5 * math.pi, **changes, **report))
    assert max(abs(point.imag) for point in run.referee.path) < (5.0 if told == 'truly' else 55.0)
    assert run.outcome.time < 1.02 * 1500.0 / math.sqrt(15.0**2 - 4.5**2)


@pytest.mark.parametrize('kind', ['hostile', 'head'])
@pytest.mark.parametrize('delay', [4.0, 11.0, 18.0])
@pytest.mark.parametrize('heading', [0.3, 1.6, -2.6])
@pytest.mark.long
def test_gusts_at_their_bound_and_launches_leave_it_safe_and_in_time(heading, delay, kind):
    gusts = {'sim__gust__speed': 1.2, 'sim__gust__kind': kind, 'sim__estimate__error': 0.3}
    run = fly(scene := windy(heading, **gusts, **SALVO, sim__launch__delay=delay))
    assert (run.outcome.result, run.alerts) == ('arrived', set())
    assert run.outcome.audited_clearance > 2.999
    assert run.outcome.time < planned(scene).worst_duration


@pytest.mark.parametrize('lost_from', [20.0, 40.0])
def test_an_estimate_that_stops_is_named_and_drift_stands_in(lost_from):
    loss = {'sim__estimate__lost_from': lost_from, 'sim__estimate__lost_for': 1e3}
    gusts = {'sim__gust__speed': 1.5, 'sim__gust__kind': 'hostile'}
    run = fly(windy(1.0, **loss, **gusts, **SALVO, sim__launch__delay=lost_from - 10.0))
    assert (run.outcome.result, Alert.NO_WIND in run.alerts) == ('arrived', True)
    assert run.outcome.audited_clearance > 2.999
    assert not run.is_silently_late


@pytest.mark.parametrize('delay', [3.0, 12.0])
def test_a_wind_with_the_wrong_sign_is_disproved_before_it_costs_the_margin(delay):
    run = fly(windy(-1.6, wind__y=4.5, **SALVO, sim__launch__delay=delay))
    assert (run.outcome.result, Alert.WRONG_WIND in run.alerts) == ('arrived', True)
    assert run.outcome.audited_clearance > 2.999


def test_a_plan_that_rests_on_a_disproved_wind_is_dropped():
    scene = windy(1.6, wind__y=4.5, sites__a__speed=8.0)
    evader, body, time = evader_of(scene), SimulatedVehicle(scene), 0.0
    while Alert.WRONG_WIND not in evader.alerts:
        rests_on_wind = evader._guard.plan and evader._guard.plan.wind is not None
        command = evader.tick(time, PoseFix(time, body.position.real, body.position.imag, body.yaw))
        body.advance(command.heading, command.speed, command.turn_rate, 0.2)
        if abs(body.position) < 400.0:  # the wind drops, and nothing more may be proposed
            body.position -= 0.2 * 4.5j
            evader._guard.permit = lambda *_: False
            evader._guard._commitment.recheck = lambda *_: evader._guard._commitment.current
        time += 0.2
    assert (rests_on_wind, evader._guard.plan.wind) == (True, None)


@pytest.mark.parametrize('heading', [0.0, 1.6, 3.1])
@pytest.mark.parametrize('topic', ['wind', ''])
def test_time_left_follows_the_cuts_of_a_mission_in_its_wind(heading, topic):
    mission = {'waypoints': [750.0, 0.0, 800.0, 300.0, -700.0, -200.0], 'max_delay': 0.5}
    scene = windy(heading, **mission, wind_topic=topic, vehicle__gust=1.5 if topic else math.inf)
    evader, said = evader_of(scene), []
    tick = evader.tick

    def ticking(now, *more):
        said.append((now, evader.snapshot().time_left[0]))
        return tick(now, *more)

    evader.tick = ticking
    time = fly(scene, evader).outcome.time
    assert all(abs(now + left - time) < 0.03 * (time - now) + 1.0 for now, left in said[50:-1])


def test_time_left_allows_for_a_headwind_before_a_slow_take_over_has_ended():
    evader = Evader(Vehicle(10.0, drift=4.0, max_acceleration=2.0), [], period=0.1)
    evader.set_goal(300.0, 0.0)
    x, sequencer = 0.0, evader._sequencer
    for tick in range(50):
        command = evader.step(0.1 * tick, x, 0.0, 0.0)
        x += 0.1 * (command.speed * math.cos(command.heading) - 4.0)
        left = sequencer.time_left()[0]
    assert evader._guard.estimator.monitor.is_settling
    assert left == pytest.approx((300.0 - x) / 6.0, rel=0.1)  # still air would be 40% short


def stepped(evader, *winds):
    """Return the alerts of the last of several steps, which are a second apart."""
    for time, wind in enumerate(winds):
        if wind is not None:
            evader.report_wind(time, *wind)
        assert evader.step(float(time), -9.0, 0.0, 0.0).state is State.IDLE
    return {alert for alert, time in evader.alerts.items() if time == len(winds) - 1}


@pytest.mark.parametrize(
    ('winds', 'alerts'),
    [
        ([None], {Alert.NO_WIND}),
        ([(0.1, 0.0), None, None], set()),
        ([(0.1, 0.0), None, None, None], {Alert.NO_WIND}),
        ([(0.1, 0.0), (math.nan, 0.0)], {Alert.NO_WIND}),
        ([(0.1, 0.0), (0.0, -math.inf)], {Alert.NO_WIND}),
        ([(math.nan, 0.0), (0.1, 0.0)], set()),
        ([(0.0, 0.6)], {Alert.STRONG_WIND}),
    ],
)
def test_a_report_that_cannot_be_used_is_named(winds, alerts):
    vehicle = Vehicle(drift=0.5, gust=0.2)
    assert stepped(Evader(vehicle, [], period=1.0, wind_timeout=2.5), *winds) == alerts


def test_a_report_from_the_future_grows_old_and_one_that_is_overtaken_is_ignored():
    evader = Evader(Vehicle(drift=0.5, gust=0.2), [], period=1.0, wind_timeout=1.5)
    evader.report_wind(1e6, 0.1, 0.0)
    evader.report_wind(-1.0, 0.6, 0.0)
    assert stepped(evader, None, None, None) == {Alert.NO_WIND}
    assert Alert.STRONG_WIND not in evader.alerts


@pytest.mark.parametrize('report', [(math.nan, 0.0, 0.0), (0.0, 'east', 0.0), (0.0, 0.0, None)])
def test_a_bad_argument_is_refused(report):
    with pytest.raises(ValueError, match='must be a finite number'):
        Evader(Vehicle(), []).report_wind(*report)


def test_with_no_gust_no_report_changes_what_the_guard_passes():
    paths = []
    for wind in ((0.3, 0.0), (-0.3, 0.1)):
        evader, path = Evader(Vehicle(drift=0.3), [Site(0.0, 0.0, 1.2, 1.7)]), [-2.5 + 0j]
        for tick in range(200):
            evader.report_wind(0.02 * tick, *wind)
            command = evader.filter(0.02 * tick, path[-1].real, path[-1].imag, 0.0, 0.1, 1.0)
            path.append(path[-1] + cmath.rect(0.02 * command.speed, command.heading))
        paths.append(path)
    assert paths[0] == paths[1]
    assert min(map(abs, paths[0])) < 1.5 < sum(abs(b - a) for a, b in pairwise(paths[0]))


def flown_in_the_open(scene, ticks_to_a_fix=1):
    """Return the time of arrival, the time first announced, and the worst state on the way."""
    evader, body, period = evader_of(scene), SimulatedVehicle(scene), scene.tuning.period
    due, states = math.inf, set()
    for tick in range(4000):
        if tick % ticks_to_a_fix == 0:
            fix = PoseFix(tick * period, body.position.real, body.position.imag, body.yaw)
        command = evader.tick(tick * period, fix)
        due, states = due if due < math.inf else evader.due, states | {command.state}
        if command.state is State.ARRIVED:
            break
        body.advance(command.heading, command.speed, command.turn_rate, period)
    return tick * period, due, states


OPEN = {'sites__a__enabled': False, 'sim__start__x': 0.0, 'wind_topic': '', 'max_delay': 0.0}


@pytest.mark.parametrize('goal', [(40.0, 18.0), (55.0, 35.0), (45.0, 60.0), (70.0, -50.0)])
def test_a_tailwind_that_carries_a_turn_past_the_goal_is_allowed_for(goal):
    place = {'goal__x': goal[0], 'goal__y': goal[1], 'goal_tolerance': 8.0, 'vehicle__gust': 0.5}
    time, due, _ = flown_in_the_open(windy(0.0, 5.5, **OPEN, **place, wind__x=5.5))
    assert time <= due


def test_ground_that_a_strong_wind_takes_in_a_turn_is_no_stall():
    vehicle = {'vehicle__speed': 20.0, 'vehicle__drift': 16.0, 'vehicle__gust': 1.0}
    vehicle |= {'vehicle__max_turn_rate': 0.3, 'vehicle__max_turn_acceleration': 0.5}
    trip = {'goal__x': -300.0, 'goal_tolerance': 25.0, 'margin': 1.0, 'wind__x': 15.0}
    time, due, _ = flown_in_the_open(windy(0.0, 15.0, **OPEN, **vehicle, **trip))
    assert time <= due


def test_a_fix_that_shows_the_drift_since_the_last_is_no_miss():
    boat = {'vehicle__speed': 2.0, 'vehicle__drift': 1.2, 'vehicle__can_stop': True, 'margin': 0.1}
    trip = {'goal__x': 30.0, 'goal_tolerance': 0.8, 'control_rate': 10.0, 'odom_timeout': 1.0}
    scene = windy(math.pi, 1.1, **OPEN, **boat, **trip)
    assert flown_in_the_open(scene, 5)[0] < 1.05 * flown_in_the_open(scene)[0]


def test_an_old_fix_does_not_seem_to_have_left_a_tube_that_moves_with_the_wind():
    boat = {'vehicle__speed': 2.0, 'vehicle__drift': 1.7, 'vehicle__gust': 0.05, 'margin': 0.1}
    scene = windy(0.0, 1.6, **boat, wind__x=1.6, vehicle__can_stop=True, odom_timeout=1.5)
    evader = evader_of(scene.changed({'sites.a.range': 60.0, 'sites.a.speed': 2.0}))
    for tick in range(50):
        evader.tick(0.2 * tick, PoseFix(0.2 * tick, 3.6 * 0.2 * tick - 85.0, 25.0, 0.0), (0, 2, 0))
    guard = evader._guard
    clearance, fix = guard.clearance, 3.6 * 9.0 - 85.0 + 25j
    assert guard.plan.wind is not None
    threats = guard.look(10.0, fix, 0.0, 1.0)
    assert guard._commitment.recheck(threats, 0.1, has_fix=True).clearance > clearance - 0.5
