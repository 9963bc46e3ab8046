"""The lengths and paths that one search from the goal gives."""

import cmath
import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.routing import sights, tangents
from rlp_nav.core.routing.discs import finish
from rlp_nav.core.routing.route import RouteRequest, keep_out_lengths, plan_route
from rlp_nav.core.routing.throats import Throat
from rlp_nav.core.routing.wall_map import WallMap


def length_of(path):
    return np.abs(np.diff(path)).sum()


@pytest.mark.parametrize('seed', range(3))
def test_the_path_from_a_point_is_the_one_whose_length_is_given(seed):
    rng = Random(seed)
    discs = [(complex(rng.uniform(-6, 6), rng.uniform(-6, 6)), rng.uniform(1, 2)) for _ in range(9)]
    lengths = finish(
        keep_out_lengths(-9.0, 9.0, RouteRequest({}, avoided=[Throat(*disc) for disc in discs]))
    )
    finish(lengths.complete(math.inf))
    for _ in range(30):
        point = complex(rng.uniform(-9, 9), rng.uniform(-9, 9))
        path = lengths.path_from(point)
        assert path[-1] == pytest.approx(9.0)
        assert min(abs(at - centre) - radius for at in path for centre, radius in discs) > -1e-6
        assert 0.997 < length_of([point, *path]) / lengths.from_point(point)[0] < 1.0 + 1e-9


def field(seed, kind):
    """Return a request with too many discs to try every run, and the corners of its field."""
    rng, side = Random(seed), {'packed': 15.0, 'dense': 21.0, 'sparse': 70.0}.get(kind, 28.0)
    places = [complex(rng.uniform(0, side), rng.uniform(0, side)) for _ in range(60)]
    request = RouteRequest({Zone(at, 1.0, 1.0, 0.0, 1.0): rng.uniform(0.5, 2.0) for at in places})
    if kind == 'walls':
        shape = (0, 0), (5, 1), (5, 1.5), (1, 1), (0, 3)
        walls = [[(at.real + x, at.imag + y) for x, y in shape] for at in places[:8]]
        radii = dict(list(request.radii.items())[30:])
        request = RouteRequest(radii, walls=WallMap.of(None, walls, 0.2))
    return request, -3 - 3j, (side + 6) * (1 + 1j)


@pytest.mark.parametrize('seed', range(2))
@pytest.mark.parametrize('kind', ['dense', 'middling', 'sparse', 'walls'])
def test_a_large_field_has_the_lengths_that_trying_every_run_gives(seed, kind, monkeypatch):
    (request, start, goal), rng = field(seed, kind), Random(seed)
    points = [complex(rng.uniform(0, goal.real), rng.uniform(0, goal.imag)) for _ in range(25)]
    monkeypatch.setattr(sights, '_RING', 24)  # so that a field this small has one
    monkeypatch.setattr(sights, '_FEW_PAIRS', 500)
    found = []
    for many in (0, 1000):
        monkeypatch.setattr(tangents, '_MANY_DISCS', many)
        lengths = finish(keep_out_lengths(start, goal, request))
        finish(lengths.complete(math.inf))
        found.append([lengths.from_point(point)[0] for point in (start, *points)])
    assert found[0][0] == pytest.approx(found[1][0], rel=1e-6)
    assert found[0] == pytest.approx(found[1], rel=0.005)
    assert np.isfinite(found[1]).mean() > 0.7


@pytest.mark.parametrize('seed', range(3))
def test_a_large_field_has_the_route_through_gaps_that_trying_every_run_gives(seed, monkeypatch):
    def can_cross(gap):
        yield 0.0
        return abs(gap.ends[1] - gap.ends[0]) < 2.5

    (request, start, goal), routes = field(seed, 'packed'), []
    for many in (0, 10_000):
        monkeypatch.setattr(tangents, '_MANY_DISCS', many)
        routes.append(finish(plan_route(start, goal, replace(request, can_cross=can_cross))))
    assert routes[0].points == pytest.approx(routes[1].points)
    assert routes[0].gaps


def test_a_way_is_found_although_the_nearest_discs_lead_nowhere():
    cluster = [(cmath.rect(0.5, k), 0.01) for k in range(9)]
    request = RouteRequest({}, avoided=[Throat(*disc) for disc in (*cluster, (20.0, 5.0))])
    lengths = finish(keep_out_lengths(30 + 30j, 40.0, request))  # which the goal can see
    finish(lengths.complete(52.0))
    round_it = 2.0 * (math.sqrt(20.0**2 - 5.0**2) + 5.0 * math.asin(5.0 / 20.0))
    assert lengths.from_point(0j)[0] == pytest.approx(round_it)


def test_the_work_grows_about_as_the_number_of_sites():
    def effort(count):
        rng, side = Random(0), 2.5 * math.sqrt(count)
        discs = [(side * complex(rng.random(), rng.random()), 1.0) for _ in range(count)]
        request = RouteRequest({}, avoided=[Throat(*disc) for disc in discs])
        steps = list(keep_out_lengths(-2 - 2j, (side + 2) * (1 + 1j), request))
        assert max(steps) < 5000.0
        return sum(steps)

    assert effort(2000) < 20.0 * effort(200)
