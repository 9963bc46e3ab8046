"""Fences, obstacles and grids: routes go round them, and no escape goes through one."""

import cmath
import math
from random import Random

import numpy as np
import pytest
from flying import SITE, loop, scenario

from rlp_nav import Evader, State, Vehicle
from rlp_nav.core.knowledge.grid import Grid
from rlp_nav.sim.audit import FlownPath
from rlp_nav.sim.engagement import fly

ROOM = [(-4.0, -2.3), (4.0, -2.3), (4.0, 1.6), (-4.0, 1.6)]
CUP = [(0, 2), (2, 2), (2, -2), (0, -2), (0, -1.8), (1.8, -1.8), (1.8, 1.8), (0, 1.8)]
WHEELED = {'vehicle__max_turn_rate': 4.0, 'vehicle__max_acceleration': 3.0}


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


@pytest.mark.parametrize('vehicle', [{}, WHEELED], ids=['ideal', 'wheeled'])
@pytest.mark.parametrize(('level', 'boldness'), [(1, 1), (2, 0), (2, 0.6), (2, 1), (3, 0), (3, 1)])
def test_every_level_and_boldness_crosses_the_room(level, boldness, vehicle):
    outcome = fly(scenario('room', knowledge_level=level, boldness=boldness, **vehicle)).outcome
    assert outcome.result == 'arrived'
    assert min(outcome.wall_clearance, outcome.audited_clearance) > 0.0199
    assert outcome.time < 11.0


@pytest.mark.parametrize('seed', range(24))
def test_a_crate_anywhere_in_the_room_is_passed(seed):
    rng = Random(seed)
    x, y = rng.uniform(-2.7, 2.0), rng.uniform(-1.5, 0.7)
    changes = {'obstacles__crate': box(x, y, x + 0.6, y + 0.6), 'sim__start__x': -3.3}
    changes |= {'boldness': rng.choice((0.0, 0.6, 1.0)), 'sim__launch__trigger': seed % 2}
    outcome = fly(scenario('room', **changes)).outcome
    assert outcome.result == 'arrived'
    assert min(outcome.wall_clearance, outcome.audited_clearance) > 0.0199


def test_the_way_out_of_a_concave_obstacle_is_the_shortest():
    flight = loop(1.0, 4.0, sites=[], obstacles=[CUP])
    shortest = math.hypot(1.0, 1.8) + 0.2 + 2.0 + math.hypot(2.0, 2.0)
    assert shortest < flight.arrive() + 0.05 < 1.03 * shortest
    assert flight.flown.wall_clearance(None, [CUP]) > 0.0199


def test_a_concave_fence_is_followed_round_its_bend():
    fence = [(0, 0), (9, 0), (9, 9), (7, 9), (7, 2), (2, 2), (2, 9), (0, 9)]
    flight = loop(1 + 8j, 8 + 8j, sites=[], fence=fence)
    assert flight.arrive() == pytest.approx(2.0 * math.hypot(1.0, 6.0) + 5.0, rel=0.01)
    assert flight.flown.wall_clearance(fence, []) > 0.0199


def test_a_wall_behind_it_keeps_a_vehicle_from_going_so_deep():
    def clearance(**walls):
        evader = Evader(Vehicle(), [SITE], **walls)
        return evader.filter(0.0, 0.0, 0.6, 0.0, 0.0, 0.0).clearance

    assert clearance() > 0.02
    assert clearance(fence=box(-9.0, -9.0, 9.0, 0.65), obstacles=[box(-9, 0.4, 9, 0.55)]) < 0.0


@pytest.mark.parametrize(
    ('goal', 'reason'),
    [(5.0, 'outside the fence'), (3 + 1j, 'inside an obstacle'), (-3.5, 'no route')],
)
def test_a_goal_that_walls_keep_it_from_is_blocked_with_the_reason(goal, reason):
    obstacles = [box(2.5, 0.5, 3.5, 1.5), box(-3.2, -3.0, -3.1, 3.0)]
    flight = loop(-2.5, goal, fence=ROOM, obstacles=obstacles).fly(12.0)
    assert flight.state is State.BLOCKED
    assert reason in flight.commands[-1].reason
    assert flight.flown.wall_clearance(ROOM, obstacles) > 0.0199


@pytest.mark.parametrize('start', [-4.5, -3.99])
def test_a_vehicle_that_starts_outside_the_fence_or_against_it_comes_in(start):
    flight = loop(start, -2.5, fence=ROOM)
    assert flight.arrive() < -2.5 - start + 0.2
    assert (State.UNSAFE in flight.states) == (start < -4.0)


@pytest.mark.parametrize(
    ('walls', 'message'),
    [
        ({'fence': [(0, 0), (1, 1), (1, 0), (0, 1)]}, 'fence crosses'),
        ({'obstacles': [ROOM, [(0, 0), (2, 2), (1, 0), (0, 1)]]}, r'obstacles\[1\] crosses'),
        ({'fence': [(0, 0), (1, 1)]}, 'at least 3 corners'),
        ({'fence': [(0, 0), (1, math.nan), (1, 0)]}, 'y in fence must be a finite'),
        ({'obstacles': ROOM}, r'obstacles\[0\] must be a list of \(x, y\)'),
        ({'fence': box(0, 0, 1, 1), 'obstacles': [ROOM]}, 'cover all'),
        ({'fence': [(math.cos(k / 160), math.sin(k / 160)) for k in range(1001)]}, 'limit is 1000'),
    ],
)
def test_a_bad_polygon_is_refused_by_name(walls, message):
    with pytest.raises(ValueError, match=message):
        Evader(Vehicle(), [SITE], **walls)


def test_the_audit_sees_a_step_through_a_thin_wall_and_a_start_on_the_wrong_side():
    thin = box(0.0, -1.0, 0.001, 1.0)
    assert FlownPath([0, 1], [-1, 1]).wall_clearance(None, [thin]) == 0.0
    assert FlownPath([0, 1], [5, 6]).wall_clearance(ROOM, []) == 0.0
    assert FlownPath([0, 1], [-1 + 1.2j, 1 + 1.2j]).wall_clearance(ROOM, [thin]) == pytest.approx(
        0.2
    )


@pytest.mark.parametrize('seed', range(5))
def test_a_grid_is_never_further_off_than_its_cells_are(seed):
    rng = np.random.default_rng(seed)
    free, corner, yaw = rng.random((30, 40)) > 0.02, 5.0 - 2.0j, rng.uniform(-3.0, 3.0)
    grid, axis = Grid(free, corner, yaw, 0.1), cmath.rect(0.1, yaw)

    def outline(*edges):
        return [((at := corner + axis * complex(x, y)).real, at.imag) for x, y in box(*edges)]

    cells = [outline(column, row, column + 1, row + 1) for row, column in np.argwhere(~free)]
    for _ in range(20):
        start = corner + axis * complex(rng.uniform(0, 40), rng.uniform(0, 30))
        run = (start, start + complex(*rng.normal(0.0, 0.2, 2)))
        exact = FlownPath([0, 1], run).wall_clearance(outline(0, 0, 40, 30), cells)
        found = max(0.0, min(grid.distance(run, 9.0), grid.nearest(start)[0]))
        assert exact - 0.021 <= found <= exact + 1e-9
    assert grid.nearest(corner - 50.0 * axis)[0] < -4.0
