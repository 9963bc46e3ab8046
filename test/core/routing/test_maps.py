"""Routes over occupancy grids, and the time that planning takes from a tick."""

import cmath
import math
from random import Random

import numpy as np
import pytest
from flying import SITE, loop

from rlp_nav import Site, State, Vehicle
from rlp_nav.core.maps import Map
from rlp_nav.sim.audit import FlownPath

SETTINGS = {'period': 0.05, 'margin': 0.15, 'goal_tolerance': 0.1}


def rooms(*doors):
    """Return a map of 12 by 6 m with a wall at x = 6, and doors as (y, width)."""
    cells = np.zeros((120, 240), np.int8)
    cells[:, 120:122] = 100
    for y, width in doors:
        cells[round(20 * (y - width / 2)) : round(20 * (y + width / 2)), 120:122] = 0
    return cells


def crossing(flight):
    return min(flight.path, key=lambda point: abs(point.real - 6.05)).imag


def on_map(cells, sites=(), **settings):
    flight = loop(2 + 1j, 10 + 1j, sites, **SETTINGS | settings)
    flight.evader.set_map(cells, 0.05, 0.0, 0.0)
    return flight


@pytest.mark.parametrize('vehicle', [Vehicle(), Vehicle(response_time=0.2, max_acceleration=1.0)])
def test_it_takes_the_nearest_door_that_it_fits_through(vehicle):
    flight = on_map(rooms((1.0, 0.3), (3.0, 0.8), (5.0, 1.5)), vehicle=vehicle)
    flight.arrive()
    assert abs(crossing(flight) - 3.0) < 0.25
    assert np.abs(np.diff(flight.path)).sum() < 1.03 * 2.0 * math.hypot(4.0, 2.0)


def test_a_range_or_an_obstacle_shuts_a_door_on_the_map():
    cells, crate = rooms((2.0, 1.0), (5.0, 1.0)), [(5, 1), (5.9, 1), (5.9, 3), (5, 3)]
    for flight in (
        on_map(cells, [Site(6.0, 2.0, 9.0, 1.0)], level=1),
        on_map(cells, obstacles=[crate]),
    ):
        flight.arrive()
        assert abs(crossing(flight) - 5.0) < 0.35


def test_with_no_door_it_waits_says_why_and_goes_when_a_new_map_has_one():
    flight = on_map(rooms()).fly(2.0)
    assert (flight.states, flight.position) == ({State.BLOCKED}, 2 + 1j)
    assert 'no route' in flight.commands[-1].reason
    flight.evader.set_map(rooms((1.0, 1.0)), 0.05, 0.0, 0.0)
    assert flight.arrive() < 11.0


def test_a_map_that_keeps_changing_or_is_turned_does_not_stop_the_trip():
    turn, rng = cmath.rect(1.0, 2.0), Random(0)
    flight = loop(7 + (2 + 1j) * turn, 7 + (10 + 1j) * turn, [], **SETTINGS)
    while flight.state is not State.ARRIVED:
        cells = rooms((3.0, 1.0))
        cells[-1, rng.randrange(240)] = -1
        flight.evader.set_map(cells, 0.05, 7.0, 0.0, 2.0)
        assert flight.fly(0.2).time < 10.0


def test_a_finely_drawn_outline_is_passed_as_quickly_as_a_plain_one():
    times = []
    for corners in (24, 1000):
        pond = [cmath.rect(2.0, math.tau * k / corners) for k in range(corners)]
        pond = [(corner.real, corner.imag) for corner in pond]
        flight = loop(-4.0, 4.0, [], obstacles=[pond], **SETTINGS)
        times.append(flight.arrive())
        assert FlownPath(flight.times, flight.path).wall_clearance(None, [pond]) > 0.1499
    assert times[1] < 1.02 * times[0]


def test_a_goal_that_is_moved_a_little_to_behind_a_wall_gets_a_new_route():
    wall, far = [(0, -3), (0.1, -3), (0.1, 3), (0, 3)], Site(0.0, 300.0, SITE.speed, 200.0)
    flight = loop(-5.0, -0.5, [far], obstacles=[wall], **SETTINGS).fly(1.0)
    flight.evader.set_goal(0.6, 0.0)
    assert flight.arrive() < 10.0


@pytest.mark.parametrize(
    ('unknown_space', 'is_free'),
    [('wall', [True, False]), ('strict', [False, False]), ('free', [True, True])],
)
def test_the_user_chooses_how_a_stray_unknown_cell_and_a_larger_patch_count(unknown_space, is_free):
    cells = np.zeros((40, 40), np.int8)
    cells[5, 5] = cells[20:25, 20:25] = -1
    cells[9, 9] = 100
    free = Map.of(cells, 0.05, 0j, 0.0, unknown_space).free
    assert [free[5, 5], free[22, 22], free[9, 9]] == [*is_free, False]
