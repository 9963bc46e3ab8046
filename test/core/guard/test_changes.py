"""New bounds and a watchdog's turn at the controls never cost a proof."""

import cmath
import math
from itertools import pairwise
from random import Random

import pytest
from flying import Loop, scenario

from rlp_nav import Alert, Evader, Site, State, Vehicle
from rlp_nav.core.guard.backup import Backup
from rlp_nav.core.live import PoseFix
from rlp_nav.settings.evaders import apply_change, evader_of
from rlp_nav.sim.processes import Processes
from rlp_nav.sim.vehicle import SimulatedVehicle

NO_GOAL = {'goal__x': None, 'goal__y': None, 'heartbeat_timeout': 0.0}
OLD_FIXES = {'odom_timeout': 1.0, 'sites__alpha__x': 50.0}
REAL = Site(x=0.0, y=0.0, speed=5.0, range=1.7)


def after_a_false_launch(flight):
    """Return how near the real site it comes, when a report shows one just behind it."""
    flight.evader.report_launch('false', flight.time, -2.4, 0.0)
    return min(map(abs, flight.fly(6.0).path))


def freeze(flight, seconds=1.0):
    """Have a watchdog hold for so long, and return the time of its last command and its hold."""
    backup, frozen_at = Backup(flight.evader.handover()), flight.evader.time
    flight.evader.release()
    flight.times[0] += seconds
    flight.time += seconds
    last = flight.time - flight.period
    backup.command(last - frozen_at, (last - frozen_at, flight.position, flight.yaw))
    return backup.handover(), last


def test_a_vehicle_that_holds_is_proven_against_the_sites_that_it_was_told_of_since():
    flight = Loop(evader_of(scenario(**NO_GOAL, sites__alpha__enabled=False)), -1.8 + 0j).fly(0.2)
    flight.evader.set_sites([REAL])
    flight.fly(0.2)
    assert after_a_false_launch(flight) > 1.7199


def test_so_it_is_against_the_walls():
    flight = Loop(evader := evader_of(scenario(**NO_GOAL)), -3.0 + 0j).fly(0.2)
    evader.set_polygons(None, [[(-2.7, -3.0), (-2.6, -3.0), (-2.6, 3.0), (-2.7, 3.0)]])
    flight.fly(0.2)
    assert evader._guard._commitment._walls[0] is evader._knowledge.walls


def test_a_vehicle_that_has_no_room_for_new_bounds_says_so():
    before = scenario(fence=[-1.9, -0.1, 9.0, -0.1, 9.0, 0.1, -1.9, 0.1], goal__x=-1.85)
    flight = Loop(evader_of(before), -1.75 + 0j).fly(0.02)
    apply_change(flight.evader, before, before.changed({'vehicle.response_time': 0.5}))
    assert 'new bounds' in flight.fly(0.5).commands[-1].reason


@pytest.mark.parametrize('news', [{}, {'vehicle.drift': 0.0}, {'vehicle.max_turn_rate': 2.0}])
def test_the_proof_of_a_hold_outlasts_a_watchdog(news):
    before = scenario(
        **NO_GOAL, watchdog_timeout=0.1, sites__alpha__speed=5.0, vehicle__drift=0.001
    )
    flight = Loop(evader_of(before), -1.9 + 0j).fly(0.5)
    assert flight.state is State.IDLE
    held = freeze(flight)
    apply_change(flight.evader, before, before.changed(news))
    flight.evader.take_back(*held)
    assert after_a_false_launch(flight) > 1.7199
    assert flight.evader.vehicle.drift == news.get('vehicle.drift', 0.001)


def test_a_fix_from_before_the_watchdogs_last_command_is_not_taken_for_a_newer_one():
    evader = evader_of(scenario(**NO_GOAL, watchdog_timeout=0.1, vehicle__can_stop=False))
    evader.odom_timeout = 1.0
    evader.tick(0.0, PoseFix(0.0, -9.0, 0.0, 0.0))
    backup = Backup(evader.handover())
    backup.command(1.0, (1.0, -8.0 + 0j, 0.0))
    evader.release()
    evader.take_back(given := backup.handover(), 1.0)
    evader.tick(1.02, PoseFix(0.5, -8.5, 0.0, 0.0))
    pose = evader._guard.threats.pose
    assert pose.position == pytest.approx(-8.0 + 0.02 * complex(*given['move'][:2]))


@pytest.mark.parametrize('change_at', range(0, 60, 20))
def test_a_vehicle_that_is_slowed_in_flight_flies_the_plan_that_was_checked(change_at):
    fence = [-99.0, -9.0, 0.0, -9.0, 0.0, 9.0, -99.0, 9.0]
    limits = {'vehicle__speed': 5.0, 'vehicle__max_acceleration': 2.0}
    before = scenario(**NO_GOAL, **limits, sites__alpha__enabled=False, fence=fence)
    flight = Loop(evader := evader_of(before), -16.0 + 0j)
    evader.step = lambda *pose: evader.filter(*pose, 0.0, 5.0)
    flight.fly(2.6 + 0.02 * change_at)
    apply_change(evader, before, before.changed({'vehicle.speed': 1.0}))
    for _ in range(200):
        command = flight.tick()
        assert command.speed <= evader.vehicle.speed + 1e-9
    assert max(point.real for point in flight.path) < -0.0199
    assert evader.vehicle.speed == 1.0


@pytest.mark.parametrize('speed', [2.0, 8.0])
def test_a_vehicle_that_flies_chords_turns_within_its_limit_when_its_speed_changes(speed):
    limits = {'vehicle__speed': 5.0, 'vehicle__max_acceleration': 2.0, 'vehicle__can_stop': False}
    before = scenario(**NO_GOAL, **limits, sites__alpha__enabled=False)
    flight = Loop(evader_of(before), 0j).fly(5.0)
    apply_change(flight.evader, before, before.changed({'vehicle.speed': speed}))
    commands = flight.fly(5.0).commands
    turning = [
        abs(cmath.rect(1.0, b.heading) - cmath.rect(1.0, a.heading)) * min(a.speed, b.speed)
        for a, b in pairwise(commands)
    ]
    assert max(turning) <= 2.0 * 0.02 * 1.001
    assert commands[-1].speed == speed


@pytest.mark.parametrize(
    'news',
    [
        {'vehicle.response_time': 0.5},
        {'vehicle.max_turn_rate': 0.5, 'vehicle.can_stop': False},
        {'vehicle.max_turn_rate': 0.2, 'vehicle.drift': 0.2},
    ],
    ids=str,
)
def test_room_for_new_bounds_is_made_under_the_old_ones(news):
    before = scenario(**NO_GOAL, knowledge_level=1)
    flight = Loop(evader_of(before), -1.75 + 0j).fly(0.2)
    apply_change(flight.evader, before, after := before.changed(news))
    flight.fly(15.0)
    assert min(command.clearance for command in flight.commands) > 0.0199
    assert min(map(abs, flight.path)) > 1.7199
    assert flight.evader.vehicle == after.vehicle


def test_a_site_that_is_set_while_the_watchdog_flies_joins_the_proof():
    evader = evader_of(scenario(**NO_GOAL, watchdog_timeout=0.1, sites__alpha__enabled=False))
    flight = Loop(evader, -1.9 + 0j).fly(0.2)
    held = freeze(flight)
    evader.set_sites([REAL])
    evader.listen(flight.time - 0.5)
    evader.report_launch('false', flight.time - 0.3, -2.4, 0.0)
    evader.listen(flight.time - 0.3)
    evader.take_back(*held)
    assert min(map(abs, flight.fly(6.0).path)) > 1.7199


def test_an_evader_that_is_started_again_with_other_bounds_keeps_the_watchdogs_hold():
    before = scenario(**NO_GOAL, watchdog_timeout=0.1, knowledge_level=1)
    flight = Loop(evader_of(before), -1.9 + 0j).fly(0.2)
    held = freeze(flight)
    flight.evader = evader_of(
        before.changed({'vehicle.max_turn_rate': 0.5, 'vehicle.can_stop': False})
    )
    flight.evader.listen(flight.time - 0.1)
    flight.evader.take_back(*held)
    assert min(command.clearance for command in flight.fly(10.0).commands) > 0.0199
    assert not flight.evader.vehicle.can_stop


def test_a_vehicle_that_is_taken_over_under_way_with_old_fixes_raises_no_alert():
    evader = evader_of(scenario(**NO_GOAL, vehicle__max_acceleration=0.5, odom_timeout=1.0))
    for tick in range(200):
        then = 0.02 * tick - 0.5
        braked = min(max(then, 0.0), 2.0)
        evader.tick(0.02 * tick, PoseFix(then, -9.0, min(then, 2.0) - 0.25 * braked**2, 0.0))
    assert not evader.alerts


def test_a_turn_rate_that_is_lowered_in_a_turn_waits_for_the_turn_to_slow():
    limits = {'vehicle__max_turn_rate': 2.0, 'vehicle__max_acceleration': 0.5}
    before = scenario(**NO_GOAL, **limits, sites__alpha__enabled=False)
    evader, at, yaw, rates = evader_of(before), 0j, 0.0, []
    for tick in range(300):
        if tick == 150:
            apply_change(evader, before, before.changed({'vehicle.max_turn_rate': 0.2}))
        command = evader.filter(0.02 * tick, at.real, at.imag, yaw, 0.0, 1.0, 2.0)
        at += cmath.rect(0.02 * command.speed, yaw + 0.01 * command.turn_rate)
        yaw += 0.02 * command.turn_rate
        rates.append(command.turn_rate)
    assert max(a - b for a, b in pairwise(rates)) == pytest.approx(0.02)  # as its stop was planned
    assert rates[-1] == 0.2


def test_an_aircraft_that_is_sped_up_beside_a_wall_first_makes_room_to_do_so():
    limits = {'vehicle__max_turn_rate': 1.0, 'vehicle__max_acceleration': 0.2}
    wall = [0.2, -99.0, 99.0, -99.0, 99.0, 99.0, 0.2, 99.0]
    before = scenario(
        **NO_GOAL, **limits, vehicle__can_stop=False, sites__alpha__enabled=False, obstacles__a=wall
    )
    evader, at, yaw, speed, nearest = evader_of(before), 0j, 0.5 * math.pi, 1.0, -1.0
    for tick in range(4000):
        if tick == 325:
            apply_change(evader, before, before.changed({'vehicle.speed': 1.5}))
        command = evader.step(0.02 * tick, at.real, at.imag, yaw)
        speed = min(command.speed, speed + 0.2 * 0.02)
        at += cmath.rect(0.02 * speed, yaw + 0.01 * command.turn_rate)
        yaw, nearest = yaw + 0.02 * command.turn_rate, max(nearest, at.real)
    assert nearest < 0.18
    assert speed == 1.5


def test_a_lag_that_is_taken_away_with_no_pose_does_not_narrow_the_tube():
    before = scenario(vehicle__response_time=0.3, sites__alpha__enabled=False)
    flight = Loop(evader_of(before), -9.0 + 0j).fly(2.0)
    apply_change(flight.evader, before, before.changed({'vehicle.response_time': 0.0}))
    flight.fly(0.1, blind=True)
    assert flight.evader.vehicle.response_time == 0.0
    assert flight.evader._guard.threats.pose.error >= 0.0


def test_a_watchdog_hands_back_how_far_the_vehicle_may_trail_an_older_speed():
    limits = {'vehicle__speed': 10.0, 'vehicle__response_time': 2.0, 'watchdog_timeout': 0.1}
    before = scenario(**NO_GOAL, **limits, sites__alpha__enabled=False)
    flight = Loop(evader := evader_of(before), 0j)
    evader.step = lambda *pose: evader.filter(*pose, 0.0, 10.0)
    flight.fly(8.0)
    apply_change(evader, before, before.changed({'vehicle.speed': 1.0}))
    evader.take_back(*freeze(flight.fly(0.04), 0.2))
    flight.fly(0.04)
    assert evader._guard.threats.pose.velocity_lag > 9.0 * math.exp(-0.3 / 2.0)


@pytest.mark.parametrize(
    ('limits', 'news', 'age'),
    [
        ({'vehicle__max_turn_rate': 1.0, 'watchdog_timeout': 0.3}, {'vehicle.speed': 1.25}, 0.0),
        ({}, {'vehicle.max_turn_rate': 1.0}, 0.3),
    ],
    ids=['with a watchdog', 'with old fixes'],
)
def test_a_vehicle_that_was_driven_up_to_a_range_gets_room_for_new_bounds(limits, news, age):
    before = scenario(**limits, knowledge_level=1, odom_timeout=1.0, sites__alpha__range=30.0)
    evader, fixes = evader_of(before), [PoseFix(0.0, -33.0, 0.0, 0.0)]
    for tick in range(1, 1000):
        if tick == 300:
            apply_change(evader, before, after := before.changed(news))
        last, fix = fixes[-1], fixes[-1 - round(age / 0.02) :][0]
        command = evader.tick(last.time, fix, (0.0, float(tick < 280), 0.0))
        turn = 0.02 * command.turn_rate
        course = (
            last.yaw + 0.5 * turn if evader.vehicle.max_turn_rate < math.inf else command.heading
        )
        at = complex(last.x, last.y) + cmath.rect(0.02 * command.speed, course)
        fixes.append(PoseFix(0.02 * tick, at.real, at.imag, last.yaw + turn))
    assert evader.vehicle == after.vehicle


def test_the_age_of_a_fix_keeps_the_drift_that_it_was_flown_under():
    fence = [-99.0, -9.0, 0.0, -9.0, 0.0, 9.0, -99.0, 9.0]
    before = scenario(**NO_GOAL, **OLD_FIXES, vehicle__drift=0.5, fence=fence)
    evader, path, wind = evader_of(before), [-6.0] * 16, 0.5
    for tick in range(600):
        if wind and path[-1] > -0.8:
            wind = 0.0
            apply_change(evader, before, before.changed({'vehicle.drift': 0.0}))
        fix = PoseFix(0.02 * (tick - 15), path[-16], 0.0, 0.0)
        command = evader.tick(0.02 * tick, fix, (0.0, 1.0, 0.0))
        path.append(path[-1] + 0.02 * (command.speed * math.cos(command.heading) + wind))
    assert -0.1 < max(path) < -0.0199
    assert Alert.OFF_VELOCITY not in evader.alerts


def test_a_slower_vehicle_of_another_kind_is_taken_over_from_the_old_speed():
    before = scenario(**NO_GOAL, **OLD_FIXES, vehicle__speed=3.0)
    evader = evader_of(before)
    for tick in range(51):
        if tick == 50:
            apply_change(
                evader, before, before.changed({'vehicle.speed': 0.3, 'vehicle.max_turn_rate': 0.1})
            )
        then = 0.02 * tick - 0.5
        evader.tick(0.02 * tick, PoseFix(then, 3.0 * max(0.0, then), 0.0, 0.0), (0.0, 3.0, 0.0))
    assert evader.vehicle.speed == 0.3
    assert evader._guard.threats.pose.error == pytest.approx(3.0 * 0.5)


def test_the_motion_that_is_measured_at_a_take_over_does_not_cost_the_proof():
    limits = {'vehicle__max_acceleration': 0.5, 'sites__alpha__speed': 5.0}
    flight = Loop(evader_of(scenario(**NO_GOAL, **limits, knowledge_level=1)), -1.9 + 0j)
    flight.tick()
    flight.position += 0.001j
    assert after_a_false_launch(flight) > 1.7199


def test_an_old_yaw_at_a_take_over_counts_as_drift():
    evader = evader_of(scenario(**NO_GOAL, vehicle__max_turn_rate=0.5, odom_timeout=1.0))
    evader.tick(0.0, PoseFix(-0.4, -9.0, 0.0, 0.0), (0.0, 1.0, 0.0))
    assert evader._guard.plan.drift == pytest.approx(0.2)


def test_an_estimate_that_moves_within_its_own_error_does_not_cost_the_plan():
    limits = {'vehicle__max_turn_rate': 1.0, 'vehicle__can_stop': False, 'vehicle__yaw_error': 0.3}
    evader = evader_of(scenario(**NO_GOAL, **limits, odom_timeout=1.0, sites__alpha__x=50.0))
    for tick in range(100):
        now = 0.02 * tick
        evader.tick(now, PoseFix(now - 0.5, now - 0.5, 0.0, 0.0), (0.0, 1.0, 0.0))
    guard, threats = evader._guard, evader._guard.threats
    (leg, *_), pose = guard.plan.legs, threats.pose
    pose.position += 1j * (leg.error + 0.9 * pose.error)
    assert pose.error > 0.1
    assert guard._commitment.recheck(threats, 0.02, has_fix=True) is not None


@pytest.mark.parametrize('errors', [(0.0, -0.9), (1.4, -1.4), (-1.4, 1.4)])
@pytest.mark.parametrize('turn_rate', [math.inf, 0.5])
def test_an_error_between_two_fixes_does_not_hide_the_speed_at_a_take_over(errors, turn_rate):
    scene = scenario(
        **NO_GOAL,
        knowledge_level=1,
        control_rate=10.0,
        margin=1.5,
        vehicle__speed=5.0,
        vehicle__max_acceleration=0.3,
        vehicle__max_turn_rate=turn_rate,
        sites__alpha__range=1000.0,
        sim__start__x=-1044.5,
        sim__start__speed=5.0,
    )
    evader, body = evader_of(scene), SimulatedVehicle(scene)
    evader.set_goal(2000.0, 30.0)
    for tick in range(300):
        seen = body.position + errors[tick > 0]
        command = evader.step(0.1 * tick, seen.real, seen.imag, body.yaw)
        body.advance(command.heading, command.speed, command.turn_rate, 0.1)
        assert abs(body.position) > 1000.0


def test_commands_put_off_the_end_of_the_motion_that_it_came_with():
    limits = {'vehicle__max_acceleration': 0.5, 'vehicle__response_time': 0.4}
    evader = evader_of(scenario(**NO_GOAL, **limits, margin=0.5, sites__alpha__x=500.0))
    guard, now = evader._guard, 0.0
    while guard.estimator.monitor.is_settling:
        seen = guard.estimator.reckoning.now.at(now, guard.dynamics).position if now else 0j
        evader.filter(now, seen.real, seen.imag, 0.0, 0.0, 1.0)
        now += 0.02
    # It may have needed 2 s to lose its speed, after 2 s in which commands took all its thrust.
    assert 4.0 < now < 4.4
    assert guard.threats.pose.velocity_lag > 0.5 * 0.4


@pytest.mark.parametrize('odom_timeout', [math.inf, 3.0])
@pytest.mark.parametrize('wind_from', [0, 80])
def test_a_hold_allows_for_poses_that_grow_old(odom_timeout, wind_from):
    evader = evader_of(
        scenario(**NO_GOAL, vehicle__drift=0.15, knowledge_level=1, control_rate=10.0)
    )
    evader.odom_timeout, path = odom_timeout, [-3.0 + 0j]
    for tick in range(500):
        old = min(25, max(0, tick - 60))
        fix = PoseFix(0.1 * (tick - old), path[-1 - old].real, path[-1 - old].imag, 0.0)
        command = evader.tick(0.1 * tick, fix, (0.0, 1.0, 0.0) if tick < 50 else None)
        assert command.clearance > 0.0199 or odom_timeout == math.inf
        wind = 0.15 * (tick > wind_from)
        path.append(path[-1] + 0.1 * (cmath.rect(command.speed, command.heading) + wind))
    assert min(map(abs, path)) > 1.7199


def beside_a_wall(**changes):
    """Return a scene with a wall along x = 0, and a vehicle in it."""
    wall = {'obstacles__wall': [0, -80, 0, 80, -50, 80, -50, -80], 'sites__alpha__enabled': False}
    scene = scenario(**NO_GOAL, **wall, control_rate=20.0, margin=0.05, **changes)
    return scene, SimulatedVehicle(scene)


@pytest.mark.parametrize('seed', range(16))
def test_poses_that_grow_old_with_no_timeout_do_not_let_the_wind_push_it_into_a_wall(seed):
    rng = Random(seed)
    drift, lag, ageing = rng.uniform(0.05, 0.4), rng.choice((0.0, 0.2)), rng.choice((0.3, 1.0))
    scene, body = beside_a_wall(
        sim__start__x=3.0, vehicle__drift=drift, vehicle__response_time=lag, sim__lag=lag
    )
    evader, fixes = evader_of(scene), []
    evader.odom_timeout = math.inf
    for tick in range(300):
        fixes.append(PoseFix(0.05 * tick, body.position.real, body.position.imag, body.yaw))
        old = int(min(30, max(0, ageing * (tick - 120))))
        request = (math.pi, 1.0, 0.0) if tick < 100 else None
        command = evader.tick(0.05 * tick, fixes[-1 - old], request)
        body.advance(command.heading, command.speed, command.turn_rate, 0.05)
        body.position -= 0.05 * drift
    assert 0.0499 < min(fix.x for fix in fixes) < 0.5


def least_gaps(ground, age_at, wind=0j, drift=0.3, push=False):
    """Hold at x = 0.6 beside a wall at 0. Return the least gaps to walls and to a range at 1.2."""
    far = 1.2 if ground == 'corridor' else 60.0
    sites = [Site(6.2, 0.0, 1.5, 5.0)] * (ground == 'range')
    fence = [(0.0, -60.0), (far, -60.0), (far, 60.0), (0.0, 60.0)]
    vehicle = Vehicle(1.0, drift=drift, max_acceleration=1.0)
    evader, path = Evader(vehicle, sites, level=1, period=0.05, margin=0.05, fence=fence), [0.6]
    for tick in range(240):
        fix = complex(path[-1 - (old := age_at(tick))])
        request = math.pi, float(push and 60 < tick < 150)
        command = evader.filter(0.05 * tick, fix.real, fix.imag, 0.0, *request, age=0.05 * old)
        path.append(path[-1] + 0.05 * (cmath.rect(command.speed, command.heading) + wind))
    return min(min(p.real, far - p.real) for p in path), min(abs(p - 6.2) - 5.0 for p in path)


@pytest.mark.parametrize('ground', ['corridor', 'range'])
def test_a_gap_in_the_poses_sends_it_neither_through_a_wall_nor_into_a_range(ground):
    walls, zone = least_gaps(ground, lambda tick: (tick - 60) * (60 < tick < 120))
    assert min(walls, zone if ground == 'range' else walls) > 0.0499


@pytest.mark.parametrize('ticks_apart', [2, 4, 10])
def test_poses_that_come_steadily_but_slower_than_the_ticks_cost_no_margin(ticks_apart):
    walls, _ = least_gaps('wall', lambda tick: tick % ticks_apart, -0.05, 0.05, push=True)
    assert 0.0499 < walls < 0.3


def nearest_to_the_wall(processes, body, ticks, is_frozen=lambda tick: False, drives=range(0)):
    """While it `drives`, a caller steers at the wall."""
    least, command = math.inf, None
    for tick in ticks:
        processes.is_frozen = is_frozen(tick)
        fix = PoseFix(0.05 * tick, body.position.real, body.position.imag, body.yaw)
        request = math.pi, 9.0, 3.0 * math.remainder(math.pi - body.yaw, math.tau)
        command = processes.tick(fix.time, fix, request if tick in drives else None) or command
        body.advance(command.heading, command.speed, command.turn_rate, 0.05)
        least = min(least, body.position.real)
    return least


@pytest.mark.parametrize('tick', range(240, 300, 10))
def test_a_vehicle_of_another_kind_is_not_taken_over_anew_too_near_a_wall(tick):
    limits = {'vehicle__max_turn_rate': 2.0, 'vehicle__max_acceleration': 0.5}
    start = {'sim__start__x': 12.0, 'sim__start__yaw': math.pi}
    scene, body = beside_a_wall(**limits, **start, vehicle__speed=1.5, vehicle__can_stop=False)
    processes = Processes(evader := evader_of(scene), 0.0, 0.05)
    nearest_to_the_wall(processes, body, range(tick), drives=range(200))
    apply_change(evader, scene, stopping := scene.changed({'vehicle.can_stop': True}))
    body._limits = stopping.vehicle
    assert nearest_to_the_wall(processes, body, range(tick, tick + 400)) > 0.0499
    assert evader.vehicle.can_stop


def test_a_vehicle_that_is_taken_back_may_still_be_braking():
    limits = {
        'vehicle__speed': 2.0,
        'vehicle__max_turn_rate': 2.0,
        'vehicle__max_acceleration': 0.5,
    }
    start = {'sim__start__x': 1.5, 'sim__start__yaw': 0.5 * math.pi, 'sim__start__speed': 2.0}
    scene, body = beside_a_wall(**limits, **start, watchdog_timeout=0.2)
    processes, ticks = Processes(evader_of(scene), 0.2, 0.05), range(160)
    assert nearest_to_the_wall(processes, body, ticks, lambda tick: 1 <= tick < 5, ticks) > 0.0499


def test_a_hold_undoes_each_stall_so_that_they_do_not_add_up():
    scene, body = beside_a_wall(vehicle__can_stop=False, sim__start__x=0.95, watchdog_timeout=0.4)
    frozen = set()

    def is_frozen(tick):
        if tick % 50 in (40, 41) and body.velocity.real < -0.9 and tick not in frozen:
            frozen.update(range(tick, tick + 9))
        return tick in frozen

    processes = Processes(evader_of(scene), 0.4, 0.05)
    assert nearest_to_the_wall(processes, body, range(500), is_frozen) > 0.0499
    assert len(frozen) > 4 * 9
