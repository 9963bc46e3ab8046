"""The evader is honest about where it stands, and careful with what it is given."""

import math
from dataclasses import replace

import numpy as np
import pytest
from flying import FLIGHT_TIME, SITE, loop, mid_cut

from rlp_nav import Alert, Evader, Site, State, Vehicle
from rlp_nav.core.model import MAX_SITES


def test_with_no_goal_it_is_idle_and_its_clearance_is_the_distance_to_the_range():
    command = loop(-3.0, goal=None).tick()
    assert (command.state, command.speed) == (State.IDLE, 0.0)
    assert command.clearance == pytest.approx(1.3)


def test_with_no_sites_it_flies_straight():
    flight = loop(0.0, 3.0 + 4.0j, sites=[])
    assert flight.arrive() == pytest.approx(4.96, abs=0.02)
    assert flight.states == {State.DIRECT, State.ARRIVED}
    assert flight.commands[0].clearance == math.inf


def test_clearance_keeps_the_margin_throughout_a_cut():
    flight = loop(margin=0.04)
    flight.arrive()
    assert 0.04 - 1e-6 < min(command.clearance for command in flight.commands) < 0.06
    assert min(map(abs, flight.path)) < 1.2


@pytest.mark.parametrize(
    ('start', 'level', 'state'),
    [
        (-1.2, 2, State.ESCAPING),
        (-0.1, 2, State.UNSAFE),
        (0.0, 2, State.UNSAFE),
        (-1.2, 1, State.UNSAFE),
    ],
)
def test_starting_inside_a_range_it_takes_the_best_way_out(start, level, state):
    flight = loop(start, level=level)
    command = flight.tick()
    assert (command.state, command.speed) == (state, 1.0)
    assert (command.clearance < 0.0) == (state is State.UNSAFE)
    assert max(map(abs, flight.fly(1.74 + start).path)) > 1.7
    flight.arrive()
    assert np.isfinite([(c.heading, c.turn_rate, c.clearance) for c in flight.commands]).all()


def test_a_launch_from_an_unknown_place_makes_a_site_as_capable_as_the_best():
    weak = Site(0.0, 30.0, speed=0.5, range=0.5)
    flight = loop(10.0, 20.0, [weak, SITE], level=1).fly(0.2)
    flight.evader.report_launch('stranger', flight.time, 11.4, 0.1)
    assert flight.tick().state is State.UNSAFE
    assert Alert.UNKNOWN_SITE in flight.evader.alerts
    flight.fly(0.7).arrive()
    assert min(abs(point - (11.4 + 0.1j)) for point in flight.path[50:]) > 1.7


def test_a_goal_inside_a_range_is_blocked_at_the_nearest_safe_place():
    flight = loop(-3.0, goal=1.0j).fly(5.0)
    assert flight.states == {State.BLOCKED}
    assert abs(flight.position - 1.72j) < 0.06
    assert abs(flight.position) >= 1.72 - 1e-6


def test_it_goes_in_once_the_site_is_provably_spent_and_a_repeat_counts_once():
    flight = loop(-2.0, goal=-0.5, sites=[replace(SITE, pursuers=2)]).fly(1.0)
    first = flight.time
    for _ in range(3):
        flight.evader.report_launch('a', first, 0.0, 0.0)
        flight.fly(1.0)
    assert flight.state is State.BLOCKED
    second = flight.time
    flight.evader.report_launch('b', second, 0.0, 0.0)
    flight.arrive()
    assert flight.flown.clearance([(SITE, first), (SITE, second)]) > 0.019


def test_one_launch_too_many_disproves_the_stock():
    flight = loop(-2.0, goal=-0.5, sites=[replace(SITE, pursuers=1)])
    for name in 'ab':
        flight.evader.report_launch(name, 0.0, 0.0, 0.0)
    assert flight.fly(2 * FLIGHT_TIME).state is State.BLOCKED
    assert Alert.EXTRA_LAUNCH in flight.evader.alerts


def test_cancelling_mid_cut_leaves_the_range_and_then_holds():
    flight = mid_cut()
    flight.evader.cancel_goal()
    assert flight.tick().state is State.ESCAPING
    assert flight.fly_until(State.IDLE, 3.0).commands[-1].speed == 0.0
    assert abs(flight.position) > 1.72 - 1e-6


def test_with_no_pose_it_flies_its_escape_plan_and_then_resumes():
    flight = mid_cut()
    launched = flight.time + 0.1
    flight.fly(3.0, blind=True)
    assert flight.commands[-1].speed == 0.0
    assert flight.flown.clearance([(SITE, launched)]) > 0.019
    flight.arrive()


def test_a_jump_in_position_is_checked_afresh():
    flight = mid_cut()
    flight.position = -0.1 + 0.0j
    assert flight.tick().state is State.UNSAFE


BAD_CALLS = [
    ('x', lambda e: e.set_goal(math.nan, 0.0)),
    ('y', lambda e: e.set_goal(9.0, None)),
    ('time', lambda e: e.report_launch('a', math.inf, 0.0, 0.0)),
    ('pursuer_id', lambda e: e.report_launch(None, 0.0, 0.0, 0.0)),
    ('error', lambda e: e.report_track('a', 0.0, 0.0, 0.0, error=-1.0)),
    ('time', lambda e: e.report_heartbeat('now')),
    ('yaw', lambda e: e.step(50.0, 0.0, 0.0, math.nan)),
    ('age', lambda e: e.step(50.0, 0.0, 0.0, 0.0, age=-1.0)),
    ('time', lambda e: e.step(-1.0, 0.0, 0.0, 0.0)),
    ('sites', lambda e: e.set_sites([SITE, (1.0, 2.0)])),
    ('sites', lambda e: e.set_sites([SITE] * (MAX_SITES + 1))),
]


@pytest.mark.parametrize(('name', 'call'), BAD_CALLS)
def test_a_bad_argument_is_named_and_changes_nothing(name, call):
    abused, untouched = mid_cut(), mid_cut()
    with pytest.raises(ValueError, match=rf'^{name}\b'):
        call(abused.evader)
    assert abused.fly(0.5).commands == untouched.fly(0.5).commands


@pytest.mark.parametrize(
    ('name', 'make'),
    [
        ('speed', lambda: Vehicle(speed=0.0)),
        ('drift', lambda: Vehicle(drift=1.0)),
        ('max_turn_rate', lambda: Vehicle(max_turn_rate=math.nan)),
        ('can_stop', lambda: Vehicle(can_stop='no')),
        ('range', lambda: Site(0.0, 0.0, 1.0, -1.0)),
        ('pursuers', lambda: Site(0.0, 0.0, 1.0, 1.0, pursuers=1.5)),
        ('vehicle', lambda: Evader(1.0, [])),
        ('level', lambda: Evader(Vehicle(), [], level=4)),
        ('period', lambda: Evader(Vehicle(), [], period=0.0)),
        ('heartbeat_timeout', lambda: Evader(Vehicle(), [], heartbeat_timeout=0.0)),
        ('turn_direction', lambda: Evader(Vehicle(), [], turn_direction='left')),
    ],
)
def test_a_bad_setting_is_named(name, make):
    with pytest.raises(ValueError, match=rf'^{name}\b'):
        make()
