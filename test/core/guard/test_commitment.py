"""News that only adds doubt never costs a proven escape, and nothing gets round the guard."""

import cmath
import math
from dataclasses import replace

import pytest
from flying import FLIGHT_TIME, SITE, Loop, mid_cut, scenario

from rlp_nav import Alert, Evader, State, Vehicle
from rlp_nav.core.live import PoseFix
from rlp_nav.core.snapshot import Disc
from rlp_nav.core.steering.navigator import Navigator
from rlp_nav.settings.evaders import apply_change, evader_of

SLUGGISH = {'vehicle__max_acceleration': 4.0, 'heartbeat_timeout': 0.0, 'latency': 0.0}


def on_a_chord(**changes):
    """Return a flight whose driver is deep in the range, just after a launch; and its scenario."""
    scene = scenario(**SLUGGISH | changes)
    flight = Loop(evader := evader_of(scene), -2.0 + 0.9j)
    evader.step = lambda *pose: evader.filter(*pose, 0.0, 1.0)
    flight.fly(1.6)
    assert abs(flight.position) < 1.2
    evader.report_launch('a', flight.time, 0.0, 0.0)
    return flight, scene


@pytest.mark.parametrize(
    'news',
    [
        {'knowledge_level': 1},
        {'margin': 0.8},
        {'latency': 2.0},
        {'sites__alpha__y': 0.5},
        {'sites__alpha__range': 0.2},
        {'vehicle__max_acceleration': 0.2},
        {'vehicle__max_turn_rate': 0.3},
        {'fence': [-3.0, -3.0, 3.0, -3.0, 3.0, 1.3, -3.0, 1.3]},
        {f'sites__b__{k}': v for k, v in {'x': 0, 'y': 2, 'speed': 3, 'range': 1.5}.items()},
    ],
    ids=str,
)
def test_no_live_change_in_mid_escape_costs_the_margin_from_a_real_pursuer(news):
    flight, before = on_a_chord()
    launched = flight.time
    flight.fly(0.1)
    apply_change(flight.evader, before, scenario(**SLUGGISH | news))
    assert flight.fly(FLIGHT_TIME).flown.clearance([(SITE, launched)]) > 0.0199


def test_a_lack_leaves_the_range_but_does_not_take_a_vehicle_over():
    flight, scene = on_a_chord()
    evader, launched = flight.evader, flight.time
    assert evader_of(scene).tick(0.0, PoseFix(0.0, -1.0, 0.0, 0.0), hold_reason='no map') is None
    evader.step = lambda *pose: evader.tick(pose[0], PoseFix(*pose), (0.0, 1.0, 0.0), 'no map')
    assert flight.fly(2 * FLIGHT_TIME).flown.clearance([(SITE, launched)]) > 0.0199
    assert (flight.state, flight.commands[-1].speed) == (State.IDLE, 0.0)


def test_a_failure_in_steering_costs_only_its_proposals(monkeypatch, internal_errors):
    flight = mid_cut()
    flight.evader.report_launch('a', launched := flight.time, 0.0, 0.0)
    with monkeypatch.context() as patch:
        patch.setattr(Navigator, 'aim', lambda *_: 1 / 0)
        assert flight.tick().state is State.ESCAPING
        flight.fly(FLIGHT_TIME)
    flight.arrive()
    assert flight.flown.clearance([(SITE, launched)]) > 0.0199
    assert Alert.INTERNAL_ERROR in flight.evader.alerts
    assert 'ZeroDivisionError' in internal_errors.pop()  # and it is logged only once


def test_a_snapshot_is_not_changed_by_what_comes_after_it():
    flight, _ = on_a_chord(boldness=0.6)
    flight.tick()
    first, second = flight.evader.snapshot(), flight.evader.snapshot()

    near = Disc(0j, 9.0)

    def shapes(it):
        return it.zones(9), [*it.cores(9)], it.reaches(9), it.sectors(), [*it.keep_out(near)]

    before = shapes(first)
    flight.evader.set_sites([replace(SITE, x=9.0)])
    flight.evader.report_launch('b', flight.time, 5.0, 5.0)
    flight.fly(2 * FLIGHT_TIME)
    assert shapes(second) == before != shapes(flight.evader.snapshot())


def test_a_vehicle_that_ignores_its_commands_inside_a_range_has_no_escape():
    flight = mid_cut(boldness=1.0)
    stuck = flight.position
    for _ in range(75):
        flight.position = stuck
        command = flight.tick()
    assert (command.state, command.speed) == (State.UNSAFE, 1.0)
    assert Alert.OFF_VELOCITY in flight.evader.alerts
    flight.arrive()


@pytest.mark.parametrize(('gap', 'is_named'), [(0.09, False), (0.07, True)])
def test_losing_over_a_quarter_of_the_margin_is_named(gap, is_named):
    evader = Evader(Vehicle(), [SITE], level=1, margin=0.1)
    assert evader.step(0.0, -1.7 - gap, 0.0, 0.0).clearance == pytest.approx(gap)
    assert (Alert.MARGIN_LOST in evader.alerts) == is_named


@pytest.mark.parametrize('slowness', [1.03, 1.2, 3.0])
def test_ticks_that_are_steadily_slow_still_brake_in_time(slowness):
    fence = [(-99.0, -9.0), (0.0, -9.0), (0.0, 9.0), (-99.0, 9.0)]
    evader = Evader(Vehicle(max_acceleration=0.5), [], period=0.05, margin=0.05, fence=fence)
    evader.step = lambda *pose: evader.filter(*pose, 0.0, 1.0)
    flight = Loop(evader, -5.0 + 0j, 0.05 * slowness).fly(12.0)
    assert -0.15 < max(point.real for point in flight.path) < -0.045
    assert (Alert.OFF_PACE in evader.alerts) == (slowness > 1.05)


def test_commands_that_come_early_change_no_faster_than_the_vehicle_can():
    evader = evader_of(scenario(vehicle__max_acceleration=1.0, knowledge_level=1))
    at, speed = -90.0, 0.0
    for tick in range(100):
        evader.tick(0.02 * tick, PoseFix(0.02 * tick, at, 0.0, 0.0), (0.0, 0.0, 0.0))
    for tick in range(1, 101):
        now, at = 1.98 + 0.005 * tick, at + 0.005 * speed
        if evader.pass_early(now, PoseFix(now, at, 0.0, 0.0), (0.0, speed + 0.02, 0.0)):
            speed += 0.02
    assert speed == pytest.approx(0.5, abs=0.03)


def test_a_vehicle_that_is_taken_over_too_fast_is_named_and_allowed_for():
    evader, at, velocity = Evader(Vehicle(response_time=0.5), [SITE], level=1), -3.5, 4.0
    states = []
    for tick in range(10):
        states.append(evader.step(0.02 * tick, at, 0.0, 0.0).state)
        at, velocity = at + 0.02 * velocity, velocity * math.exp(-0.02 / 0.5)
    assert State.UNSAFE in states
    assert Alert.OFF_VELOCITY in evader.alerts


@pytest.mark.parametrize('lag', [0.0, 0.1])
def test_a_yaw_rate_that_passes_through_does_not_turn_a_body_frame_escape(lag):
    scene = scenario(
        command_frame='body', vehicle__response_time=0.1, heartbeat_timeout=0.0, latency=0.0
    )
    evader, at, yaw, spin, path, fix = evader_of(scene), -2.2 + 0j, 0.0, 0.0, [], None
    for tick in range(400):
        now = 0.02 * tick
        fix = PoseFix(now, at.real, at.imag, yaw) if tick < 200 else fix
        if tick == 200:
            evader.report_launch('a', now, 0.0, 0.0)
        command = evader.tick(now, fix, (cmath.phase(-at), 1.0, 2.0))
        rate = 0.0 if evader.is_lost(now, fix) else command.turn_rate
        in_body = command.heading - evader.yaw_at(now, fix) - 0.01 * rate
        spin += (rate - spin) * (1.0 - math.exp(-0.02 / lag) if lag else 1.0)
        at += cmath.rect(0.02 * command.speed, in_body + yaw + 0.01 * spin)
        yaw += 0.02 * spin
        path.append(abs(at) - min(1.7, SITE.speed * (now + 0.02 - 4.0)))
    assert min(path[200:272]) > 0.0199
    assert path[199] < 1.4


def test_a_yaw_error_that_leaves_no_speed_is_refused():
    with pytest.raises(ValueError, match=r'yaw_error must be below 0\.505'):
        Vehicle(drift=0.5, yaw_error=0.6)


def test_a_vehicle_whose_speed_is_lowered_is_still_taken_to_trail_its_old_one():
    before = scenario(vehicle__speed=5.0, vehicle__response_time=0.5, sites__alpha__enabled=False)
    evader, lags = evader_of(before), []
    for tick in range(300):
        if tick == 290:
            apply_change(evader, before, before.changed({'vehicle.speed': 0.5}))
        evader.filter(0.02 * tick, 0.1 * min(tick, 290), 0.0, 0.0, 0.0, 5.0)
        lags.append(evader._guard.threats.pose.velocity_lag)
    assert lags[291] == pytest.approx(4.5 * math.exp(-0.04), abs=0.01)


def test_an_early_command_that_is_refused_leaves_the_plan_as_it_was():
    flight, before = on_a_chord()
    flight.tick()
    apply_change(evader := flight.evader, before, before.changed({'vehicle.speed': 1.1}))
    plan, now, here = evader._guard.plan, flight.time - 0.01, flight.position
    assert evader.pass_early(now, PoseFix(now, here.real, here.imag, 0.0), (0.0, 1.0, 0.0)) is None
    assert evader._guard.plan is plan


def test_a_vehicle_that_flies_chords_gets_no_early_command():
    evader = evader_of(scenario(vehicle__can_stop=False, vehicle__max_acceleration=5.0))
    for tick in range(50):
        now = 0.02 * tick
        command = evader.tick(now, PoseFix(now, -90.0 + now, 0.0, 0.0), (0.0, 1.0, 0.0))
    assert command.state is State.PASSING
    assert evader.pass_early(0.99, PoseFix(0.99, -89.01, 0.0, 0.0), (0.0, 1.0, 0.0)) is None


@pytest.mark.parametrize(('yaw_error', 'drift'), [(0.0, 0.1), (0.2, 0.1 + 2.0 * math.sin(0.1))])
def test_a_wrong_yaw_counts_as_the_drift_that_it_causes(yaw_error, drift):
    evader = Evader(Vehicle(drift=0.1, yaw_error=yaw_error), [SITE], level=1)
    # Its hold gives way by the drift of three periods.
    assert evader.step(0.0, -3.0, 0.0, 0.0).clearance == pytest.approx(1.3 - 0.06 * drift)


@pytest.mark.parametrize(
    ('vehicle', 'radius'),
    [
        (Vehicle(response_time=0.5), 0.5 + 0.5),  # its lag from any velocity, and room to set off
        (Vehicle(max_turn_rate=1.0, drift=0.1), 0.2 + 0.1 * (1.1547 * math.pi + 0.02 / 0.9)),
    ],
    ids=['taken over with a lag', 'wheeled in a wind'],
)
def test_the_hold_at_the_first_tick_is_as_wide_as_the_proof_says(vehicle, radius):
    command = Evader(vehicle, [SITE], level=1).step(0.0, -5.0, 0.0, 0.0)
    assert command.clearance == pytest.approx(3.3 - radius, abs=1e-4)


def test_a_yaw_rate_widens_a_body_frame_tube_by_how_far_the_yaw_may_trail_it():
    evader = evader_of(scenario(command_frame='body', vehicle__response_time=0.1))
    for tick in range(100):
        evader.tick(0.02 * tick, PoseFix(0.02 * tick, -90.0, 0.0, 0.04 * tick), (0.0, 0.0, 2.0))
    assert evader._guard.plan.drift == pytest.approx(2.0 * (0.1 + 0.02), rel=0.01)


def test_a_vehicle_that_is_taken_over_under_way_is_given_room_to_brake():
    evader, clearances = Evader(Vehicle(max_acceleration=0.25), [SITE], level=1), []
    for tick in range(15):
        clearances.append(evader.step(now := 0.02 * tick, -9.0, now, 0.0).clearance)
    assert clearances[0] - clearances[-1] == pytest.approx(1.0 / (2.0 * 0.25), abs=0.02)


@pytest.mark.parametrize('is_walled_in', [False, True])
def test_bounds_that_leave_a_hold_no_room_wait_for_a_run_that_makes_some(is_walled_in):
    walls = {'fence': [-1.8, -0.1, 9.0, -0.1, 9.0, 0.1, -1.8, 0.1]} if is_walled_in else {}
    before = scenario(**walls, knowledge_level=1, goal__x=None, goal__y=None, vehicle__drift=0.1)
    flight = Loop(evader_of(before), -1.75 + 0j).fly(0.2)
    apply_change(flight.evader, before, before.changed({'vehicle.response_time': 0.5}))
    for _ in range(150):
        flight.position += 0.1 * flight.period
        flight.tick()
    assert min(map(abs, flight.path)) > 1.72
    assert (flight.evader.vehicle.response_time == 0.5) != is_walled_in
    assert min(command.clearance for command in flight.commands) > 0.0199
