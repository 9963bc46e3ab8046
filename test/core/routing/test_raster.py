"""The search over a map's cells, against plain ones."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.ndimage import distance_transform_edt, label

from rlp_nav.core.routing.discs import finish
from rlp_nav.core.routing.raster import Raster

CELL = 0.05


def clutter(seed, side=120):
    rng, free = np.random.default_rng(seed), np.ones((side, side), bool)
    for row, column, height, width in rng.integers(0, [side, side, 25, 6], (side**2 // 500, 4)):
        free[row : row + height + 1, column : column + width + 1] = False
        free = free.T
    return free


def gaps_of(free):
    return CELL * (distance_transform_edt(np.pad(free, 1))[1:-1, 1:-1] - math.sqrt(0.5))


def middle(row, column):
    return CELL * complex(column + 0.5, row + 0.5)


def search(raster, start, goal, least=0.25, discs=()):
    return raster.search((start, goal), discs, [], (least, 1.3 * least))


def length_of(path):
    return np.abs(np.diff(path)).sum()


@pytest.mark.parametrize('least', [0.06, 0.13, 0.25, 0.4])
@pytest.mark.parametrize('seed', range(3))
def test_it_finds_a_way_just_where_the_cells_have_one_and_that_keeps_its_distance(seed, least):
    gaps = gaps_of(free := clutter(seed))
    roomy, _ = label(gaps >= least + 0.5 * CELL)
    tight, _ = label(gaps >= least - 0.5 * CELL, np.ones((3, 3)))
    cells = np.random.default_rng(seed).permutation(np.argwhere(roomy))[:40]
    goal, walls = tuple(cells[0]), np.argwhere(~free) @ (1j * CELL, CELL) + middle(0, 0)
    lengths = finish(search(Raster(free, 0j, 0.0, CELL), 0j, middle(*goal), least))
    finish(lengths.complete(math.inf))
    for cell in map(tuple, cells):
        path, (length, _) = lengths.path_from(middle(*cell)), lengths.from_point(middle(*cell))
        assert bool(path) == (length < math.inf)
        assert (roomy[cell] == roomy[goal]) <= bool(path) <= (tight[cell] == tight[goal])
        if path:
            assert length_of(path) <= length + 1e-9
            flown = np.concatenate([np.linspace(*run, 6) for run in pairwise(path)])
            assert np.abs(flown[:, None] - walls).min() > least - 0.5 * CELL


def test_lengths_in_the_open_are_within_3_per_cent_of_the_straight_line():
    raster, goal = Raster(np.ones((400, 400), bool), 0j, 0.0, CELL), 1.0 + 1.0j
    lengths = finish(search(raster, 19 + 19j, goal))
    for point in goal + 17.0 * np.exp(1j * np.linspace(0.0, 0.5 * math.pi, 30)):
        assert 17.0 - 1e-9 <= lengths.from_point(point)[0] < 1.03 * 17.0


def test_from_inside_a_disc_the_path_begins_at_its_edge_and_keeps_out():
    raster = Raster(np.ones((200, 200), bool), 0j, 0.0, CELL)
    lengths = finish(search(raster, 4 + 5j, 9 + 5j, discs=[(5 + 5j, 2.0)]))
    path = lengths.path_from(4 + 5j)
    assert path[0] == pytest.approx(3 + 5j)
    assert np.abs(np.subtract(path, 5 + 5j)).min() >= 2.0
    assert lengths.from_point(4 + 5j)[0] >= 1.0 + length_of(path) - 1e-9


@pytest.mark.parametrize('seed', range(4))
def test_after_a_change_it_finds_what_a_new_search_does(seed):
    rng, free, last = np.random.default_rng(seed), clutter(seed, 600), None
    free[:40, :40] = True
    points = CELL * rng.uniform(0, 600, (60, 2)) @ (1, 1j)
    for start in points[:3]:
        (row, column), free = rng.integers(270, 500, 2), free.copy()
        free[row : row + 80, column : column + 80] = rng.random() < 0.5
        raster, found = Raster(free, 0j, 0.0, CELL), []
        raster.take_over_from(last)
        for one in (last := raster), Raster(free, 0j, 0.0, CELL):
            lengths = finish(search(one, start, 1 + 1j, 0.2, [(start + 3.0, 1.0)]))
            finish(lengths.complete(math.inf))
            found.append([lengths.from_point(point)[0] for point in points])
        assert found[0] == pytest.approx(found[1])
        assert np.isfinite(found[0]).sum() > 10


def test_asking_again_or_after_a_change_near_the_vehicle_is_far_less_work():
    free = np.ones((1000, 1000), bool)
    free[:900, 500] = False
    first = sum(search(raster := Raster(free, 0j, 0.0, CELL), 1 + 1j, 49 + 1j))
    assert sum(search(raster, 1 + 1j, 49 + 1j)) < 0.1 * first
    free[40, 40] = False
    (changed := Raster(free, 0j, 0.0, CELL)).take_over_from(raster)
    assert sum(search(changed, 1 + 1j, 49 + 1j)) < 0.3 * first


def test_the_work_does_not_grow_with_the_clearance_in_cells():
    free = np.ones((1000, 1000), bool)
    efforts = [list(search(Raster(free, 0j, 0.0, cell), 0j, 0j, 3.0)) for cell in (0.5, 0.05, 1e-5)]
    assert max(map(sum, efforts)) == sum(efforts[0])
    assert max(map(max, efforts)) < 5000.0
