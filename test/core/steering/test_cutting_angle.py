"""The closed form against a brute-force search."""

import math

import numpy as np
import pytest

from rlp_nav import max_cutting_angle
from rlp_nav.core.knowledge.threats import Reach
from rlp_nav.core.steering.cutting_angle import cone


def can_be_caught(distance, ratio, reach, elapsed, angle):
    """Search over where a pursuer is now, which way it flies, and for how long."""
    turn = np.exp(1j * np.linspace(-math.pi, math.pi, 720, endpoint=False))
    flown = np.linspace(0.0, reach - elapsed, 400)
    vehicle = distance + ratio * flown * np.exp(1j * (math.pi / 2 + angle))
    starts = np.append(elapsed * turn, 0.0)
    nearest = np.abs(vehicle[:, None] - starts).min(axis=1)
    nearest[np.abs(vehicle) <= elapsed] = 0.0
    return bool((nearest <= flown).any())


def sweeps_the_vehicle(distance, ratio, reach, angle):
    """Fly a pursuer along each of many headings, and return its least miss."""
    headings = np.exp(1j * np.linspace(0.0, math.pi, 1500))
    flown = np.linspace(0.0, reach, 600)[:, None]
    vehicle = distance + ratio * flown * np.exp(1j * (math.pi / 2 + angle))
    return np.abs(vehicle - flown * headings).min()


@pytest.mark.parametrize('seed', range(60))
def test_the_angle_divides_safe_headings_from_fatal_ones(seed):
    rng = np.random.default_rng(seed)
    reach, ratio = rng.uniform(0.5, 5.0), rng.uniform(0.3, 1.8)
    elapsed = rng.choice([0.0, rng.uniform(0.0, 0.9 * reach)])
    distance = rng.uniform(0.0, 2.0 * reach)
    angle = max_cutting_angle(distance, ratio, reach, elapsed)
    if angle > -math.pi / 2 + 0.02:
        assert not can_be_caught(distance, ratio, reach, elapsed, angle - 0.02)
    if angle < math.pi / 2 - 0.05:
        assert can_be_caught(distance, ratio, reach, elapsed, angle + 0.05)


@pytest.mark.parametrize('distance', [0.8, 1.2, 1.7, 2.5])
def test_some_pursuer_heading_hits_just_beyond_the_angle_and_none_just_short(distance):
    angle = max_cutting_angle(distance, 0.85, 1.7)
    assert sweeps_the_vehicle(distance, 0.85, 1.7, angle + 0.03) < 0.005
    assert sweeps_the_vehicle(distance, 0.85, 1.7, angle - 0.03) > 0.01


def test_the_cone_that_the_evader_flies_is_the_papers_angle():
    """Except from afar, where the evader takes the tangent, as the site may launch again."""
    rng, compared = np.random.default_rng(1), 0
    for _ in range(2000):
        reach, ratio = rng.uniform(0.5, 5.0), rng.uniform(0.3, 1.8)
        elapsed, distance = rng.choice([0.0, rng.uniform(0.0, reach)]), rng.uniform(0.0, 2 * reach)
        pursuer = Reach(0j, elapsed, 1.0, reach, lifetime=reach - elapsed)
        _, half = cone(pursuer, distance + 0j, pad=0.0, speed=ratio, soonest=1e-9)
        if distance > elapsed and (distance < reach or ratio < 1.0):
            angle = max_cutting_angle(distance, ratio, reach, elapsed)
            assert math.pi / 2 - half <= angle + 1e-6
            if distance**2 <= reach**2 + (ratio * (reach - elapsed)) ** 2:
                assert math.pi / 2 - half == pytest.approx(angle, abs=1e-6)
                compared += 1
    assert compared > 500


def test_level_3_never_allows_less_than_level_2():
    rng = np.random.default_rng(0)
    count, reach = 20_000, 1.7
    ratio, elapsed = rng.uniform(0.3, 1.6, count), rng.uniform(0.0, 1.6, count)
    vehicle = rng.uniform(0.1, 3.5, count)
    pursuer = elapsed * np.sqrt(rng.random(count)) * np.exp(1j * rng.uniform(0, math.tau, count))
    heading = np.exp(1j * rng.uniform(0.0, math.tau, count))

    def room(threat, angle):
        return angle + np.abs(np.angle(heading / (threat - vehicle))) - math.pi / 2

    level_2 = room(0.0, max_cutting_angle(vehicle, ratio, reach, elapsed))
    level_3 = room(pursuer, max_cutting_angle(np.abs(pursuer - vehicle), ratio, reach - elapsed))
    allowed = level_2 > 1e-9
    assert 0.2 < allowed.mean() < 0.9
    assert (level_3[allowed] > -1e-9).all()
    assert (level_3[~allowed] > 1e-9).any()


@pytest.mark.parametrize(
    ('arguments', 'expected'),
    [
        pytest.param((0.0, 0.85, 1.7), -math.pi / 2, id='at the site'),
        pytest.param((0.0, 1.0, 1.7), -math.pi / 2, id='at the site, at equal speed'),
        pytest.param((0.0, 1.5, 1.7), -math.pi / 2, id='at the site, faster'),
        pytest.param((0.2, 0.85, 1.7), -math.pi / 2, id='deep inside'),
        pytest.param((3.2, 0.85, 1.7), math.pi / 2, id='out of reach'),
        pytest.param((0.5, 0.85, 1.7, 1.7), math.pi / 2, id='pursuer spent'),
        pytest.param((1.7, 0.85, 1.7), math.asin(0.425), id='on the edge'),
    ],
)
def test_edge_cases(arguments, expected):
    assert max_cutting_angle(*arguments) == pytest.approx(expected)


def test_arrays_broadcast_and_match_scalars():
    distances, ratios = np.linspace(0.0, 4.0, 9)[:, None], np.array([0.5, 1.0, 1.4])
    expected = [[max_cutting_angle(d, r, 1.7, 0.3) for r in ratios] for d in distances[:, 0]]
    np.testing.assert_allclose(max_cutting_angle(distances, ratios, 1.7, 0.3), expected)
    assert max_cutting_angle([], 0.85, 1.7).shape == (0,)


def test_large_arrays_match_small_ones():
    distances = np.random.default_rng(0).uniform(0.0, 4.0, 100_003)
    angles = max_cutting_angle(distances, 0.85, 1.7, distances / 3.0)
    few = distances[::997]
    np.testing.assert_allclose(angles[::997], max_cutting_angle(few, 0.85, 1.7, few / 3.0))


@pytest.mark.parametrize('name', ['distance', 'speed_ratio', 'pursuer_range', 'elapsed_range'])
@pytest.mark.parametrize('bad', [-1.0, math.nan, math.inf, 'far', [1.0, math.nan]])
def test_a_bad_argument_is_named(name, bad):
    good = {'distance': 1.0, 'speed_ratio': 0.85, 'pursuer_range': 1.7}
    with pytest.raises(ValueError, match=name):
        max_cutting_angle(**good | {name: bad})
