"""Someone else's commands: passed on when safe, and otherwise changed as little as may be."""

import cmath
import math

import pytest
from flying import FLIGHT_TIME, SITE, loop, scenario

from rlp_nav import Evader, State, Vehicle
from rlp_nav.sim.engagement import fly

LAG = {'vehicle__response_time': 0.05, 'sim__lag': 0.05, 'vehicle__drift': 0.03}
VEHICLES = {
    'ideal': {'vehicle__max_turn_rate': math.inf, 'command_frame': 'world'},
    'wheeled': {},
    'slow to speed up': {
        'vehicle__max_turn_rate': math.inf,
        'command_frame': 'world',
        'vehicle__max_acceleration': 3.0,
    }
    | LAG,
    'cannot stop': {'vehicle__can_stop': False, 'vehicle__max_turn_acceleration': 30.0},
}


def drive(flight, heading, speed, seconds):
    flight.evader.step = lambda *pose: flight.evader.filter(*pose, heading, speed)
    return flight.fly(seconds)


@pytest.mark.parametrize(
    ('vehicle', 'interval'),
    [('ideal', 0.1), ('ideal', 1.6), *((name, 4.0) for name in VEHICLES)],
)
@pytest.mark.long
def test_a_hostile_driver_is_never_caught_and_touches_no_wall(vehicle, interval):
    changes = {'sim__launch__interval': interval, 'sim__time_limit': 25.0, 'control_rate': 25.0}
    run = fly(scenario('teleop', **VEHICLES[vehicle] | changes, sim__guidance='collision'))
    assert (run.outcome.result, run.outcome.launches > 0) == ('survived', True)
    assert min(run.outcome.audited_clearance, run.outcome.wall_clearance) > 0.049
    assert all(command.state is not State.UNSAFE for command in run.commands)
    assert min(map(abs, run.referee.path)) < (0.7 if vehicle == 'ideal' else 1.3)


@pytest.mark.parametrize(
    ('vehicle', 'given'),
    [
        (Vehicle(), (7.0, 0.3, 0.25)),
        (Vehicle(), (1.0, -0.5, 0.0)),
        (Vehicle(max_turn_rate=2.0), (0.123, -0.4, 1.9)),
        (Vehicle(max_turn_rate=2.0, can_stop=False), (0.0, 1.0, -0.3)),
        (Vehicle(max_acceleration=1.0, response_time=0.2), (2.0, 0.01, 0.0)),
    ],
)
def test_a_safe_command_comes_out_exactly_as_it_went_in(vehicle, given):
    command = Evader(vehicle, [SITE]).filter(0.0, -9.0, 0.0, 0.0, *given)
    assert (command.heading, command.speed, command.turn_rate) == given
    assert (command.state, command.reason) == (State.PASSING, '')


def test_a_command_beyond_the_limits_is_brought_within_them_and_says_so():
    command = Evader(Vehicle(max_turn_rate=1.0), [SITE]).filter(0.0, -9.0, 0.0, 0.0, 0.0, 3.0, -4.0)
    assert (command.speed, command.turn_rate, command.state) == (1.0, -1.0, State.OVERRIDING)
    assert 'limits' in command.reason


def test_a_driver_who_stops_in_a_range_is_left_there_until_a_launch():
    flight = drive(drive(loop(-2.0, None), 0.0, 1.0, 1.2), 0.0, 0.0, 3.0)
    assert (flight.states, flight.position) == ({State.PASSING}, pytest.approx(-0.8))
    flight.evader.report_launch('a', launched := flight.time, 0.0, 0.0)
    flight.fly(FLIGHT_TIME + 0.1)
    assert flight.flown.clearance([(SITE, launched)]) > 0.0199
    assert any('no escape' in command.reason for command in flight.commands)


def test_a_driver_who_meets_a_wall_slides_along_it():
    fence = [(-9.0, -9.0), (9.0, -9.0), (9.0, 4.0), (-9.0, 4.0)]
    flight = drive(loop(3.5j, None, fence=fence), math.pi / 4, 1.0, 3.0)
    assert flight.position == pytest.approx(complex(3.0 * math.sqrt(0.5), 3.98), abs=0.03)
    assert 'wall' in flight.commands[-1].reason


def test_at_level_1_a_driver_is_kept_outside():
    flight = drive(loop(-2.5, None, level=1), cmath.phase(2.5 + 0.2j), 1.0, 4.0)
    assert 0.0199 < flight.flown.keep_out_clearance([SITE]) < 0.05


@pytest.mark.parametrize('name', ['heading', 'speed', 'turn_rate', 'age'])
def test_a_command_that_is_not_a_number_is_refused_by_name(name):
    given = {'heading': 0.0, 'speed': 1.0, name: math.nan}
    with pytest.raises(ValueError, match=name):
        Evader(Vehicle(), [SITE]).filter(0.0, -9.0, 0.0, 0.0, **given)
