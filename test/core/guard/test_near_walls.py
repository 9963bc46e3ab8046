"""Near a wall the filter slows down rather than refuses, and does no harm."""

import cmath
import math

import numpy as np
import pytest
from flying import Loop

from rlp_nav import Evader, State, Vehicle
from rlp_nav.settings import files

PROFILE = files.load(str(files.find('nav2_filter', 'vehicles')))
ROOM = [(0.0, -3.0), (6.0, -3.0), (6.0, 3.0), (0.0, 3.0)]


class Robot:
    """A base with the bounds of the nav2_filter profile."""

    def __init__(self, at, yaw, cells=None, vehicle=PROFILE.vehicle, **walls):
        self.evader = Evader(vehicle, [], period=0.05, margin=0.25, **walls)
        if cells is not None:
            self.evader.set_map(cells, 0.05, 0.0, 0.0)
        self.at, self.yaw, self.time, self.error, self.wind = complex(at), yaw, 0.0, 0j, 0j
        self.path, self.commands = [self.at], []

    def drive(self, speed, seconds, toward=None):
        for _ in range(round(seconds / 0.05)):
            seen = self.at + self.error
            rate = 0.0 if toward is None else 2.0 * (cmath.phase(toward(seen) - seen) - self.yaw)
            command = self.evader.filter(
                self.time, seen.real, seen.imag, self.yaw, self.yaw, speed, rate
            )
            heading = command.heading - 0.025 * command.turn_rate
            self.at += 0.05 * (cmath.rect(command.speed, heading) + self.wind)
            self.yaw, self.time = self.yaw + 0.05 * command.turn_rate, self.time + 0.05
            self.path.append(self.at)
            self.commands.append(command)
        return self


def two_rooms(length, width):
    """Return a map on which a passage along y = 2 starts at x = 3."""
    cells = np.zeros((80, 200), np.int8)
    cells[:, 60 : 60 + round(length / 0.05)] = 100
    cells[40 - round(width / 0.1) : 40 + round(width / 0.1), :] = 0
    return cells


@pytest.mark.parametrize(('length', 'width', 'seconds'), [(4.0, 0.9, 22.0), (0.15, 0.8, 16.0)])
@pytest.mark.parametrize('off', [0.0, 0.02])
def test_the_nav2_robot_drives_an_aisle_and_a_door(length, width, seconds, off):
    robot = Robot(1.0 + 2.2j, 0.0, two_rooms(length, width))
    robot.drive(0.5, seconds, lambda at: complex(at.real + 0.6, 2.0 + off))
    assert robot.at.real > 7.5
    inside = [point for point in robot.path if 3.0 <= point.real <= 3.0 + length]
    assert max(abs(point.imag - 2.0) for point in inside) < 0.5 * width - 0.25


def test_a_passage_that_is_narrower_than_its_margins_is_refused():
    robot = Robot(1.0 + 2j, 0.0, two_rooms(1.0, 0.5)).drive(0.5, 6.0)
    assert 2.5 < robot.at.real < 3.0
    assert 'wall' in robot.commands[-1].reason


@pytest.mark.parametrize(
    ('start', 'walls', 'cause'),
    [
        (0.3, {'fence': ROOM}, 'too near the fence'),
        (0.1, {'fence': ROOM}, 'too near the fence'),
        (-1.0, {'fence': ROOM}, 'outside the fence'),
        (-0.2, {'obstacles': [[(x - 6.0, y) for x, y in ROOM]]}, 'inside an obstacle'),
        (0.2 + 1j, {'cells': np.pad(np.zeros((40, 90)), 1, constant_values=100)}, 'a wall on'),
    ],
)
def test_a_parked_robot_is_left_alone_may_only_back_away_and_is_told_why(start, walls, cause):
    robot = Robot(start, math.pi, **walls).drive(0.0, 3.0)
    assert (robot.at, robot.yaw) == (start, math.pi)
    assert cause in robot.commands[-1].reason
    assert robot.drive(0.3, 3.0).at.real > start.real - 0.01
    robot.yaw = math.pi
    assert robot.drive(-0.3, 8.0).at.real > start.real + 2.0
    assert (robot.commands[-1].state, robot.commands[-1].reason) == (State.PASSING, '')


def test_a_robot_off_the_map_may_drive_onto_it_but_not_through_a_wall():
    cells = np.zeros((80, 80), np.int8)
    cells[:40, :3] = 100
    assert 'off the known part' in Robot(-1 + 1j, 0.0, cells).drive(0.0, 1.0).commands[-1].reason
    assert max(point.real for point in Robot(-1 + 1j, 0.0, cells).drive(0.3, 8.0).path[:70]) < -0.2
    assert Robot(-1 + 3j, 0.0, cells).drive(0.3, 8.0).at.real > 1.0


def test_drift_does_not_carry_a_parked_robot_into_the_wall():
    robot = Robot(0.3, math.pi / 2, fence=ROOM)
    robot.wind = -0.02
    assert min(point.real for point in robot.drive(0.0, 20.0).path) > 0.05


@pytest.mark.parametrize('vehicle', [Vehicle(), PROFILE.vehicle], ids=['ideal', 'wheeled'])
def test_a_pose_that_flips_to_beyond_a_thin_wall_does_not_lead_through_it(vehicle):
    wall = [(0.0, -9.0), (0.02, -9.0), (0.02, 9.0), (0.0, 9.0)]
    robot = Robot(-2.0, 0.0, vehicle=vehicle, obstacles=[wall])
    robot.error = -0.24
    robot.drive(0.5, 8.0).error = 0.24
    assert -0.25 < max(point.real for point in robot.drive(0.5, 8.0).path) < 0.0


@pytest.mark.parametrize(
    ('name', 'arguments'),
    [('cells', ([1, 2], 1, 0, 0)), ('cells', ([['a']], 1, 0, 0)), ('resolution', ([[0]], 0, 0, 0))],
)
def test_a_bad_map_is_refused_by_name(name, arguments):
    with pytest.raises(ValueError, match=f'^{name}'):
        Evader(Vehicle(), []).set_map(*arguments)


@pytest.mark.parametrize('heading', [0.0, math.pi / 2], ids=['at it', 'along it to the next'])
def test_a_lagging_vehicle_that_is_handed_over_too_near_a_wall_hits_none(heading):
    room = [(-9.0, -9.0), (0.0, -9.0), (0.0, 10.0), (-9.0, 10.0)]
    evader = Evader(Vehicle(5.0, response_time=0.5), [], period=0.05, margin=0.2, fence=room)
    at, velocity, kept = -0.15 + 0j, 0j, math.exp(-0.05 / 0.5)
    for tick in range(200):
        command = evader.filter(0.05 * tick, at.real, at.imag, 0.0, heading, 5.0)
        wanted = cmath.rect(command.speed, command.heading)
        at += 0.05 * wanted + 0.5 * (1.0 - kept) * (velocity - wanted)
        velocity = wanted + kept * (velocity - wanted)
        assert (at.real < -0.13, at.imag < 10.0) == (True, True)


def test_a_vehicle_that_starts_just_inside_an_obstacle_is_not_let_through_it():
    block = [(0.0, -50.0), (30.0, -50.0), (30.0, 50.0), (0.0, 50.0)]
    flight = Loop(evader := Evader(Vehicle(2.0), [], margin=0.2, obstacles=[block]), 0.01 + 0j)
    evader.step = lambda *pose: evader.filter(*pose, 0.0, 2.0)
    assert max(point.real for point in flight.fly(1.0).path) < 0.02
