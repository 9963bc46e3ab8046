"""The lengths and paths that one search from the goal gives."""

import math
from random import Random

import numpy as np
import pytest

from rlp_nav.core.routing.discs import finish
from rlp_nav.core.routing.route import RouteRequest, keep_out_lengths


def length_of(path):
    return np.abs(np.diff(path)).sum()


@pytest.mark.parametrize('seed', range(3))
def test_the_path_from_a_point_is_the_one_whose_length_is_given(seed):
    rng = Random(seed)
    discs = [(complex(rng.uniform(-6, 6), rng.uniform(-6, 6)), rng.uniform(1, 2)) for _ in range(9)]
    lengths = finish(keep_out_lengths(-9.0, 9.0, RouteRequest({}, avoided=discs)))
    finish(lengths.complete(math.inf))
    for _ in range(30):
        point = complex(rng.uniform(-9, 9), rng.uniform(-9, 9))
        path = lengths.path_from(point)
        assert path[-1] == pytest.approx(9.0)
        assert min(abs(at - centre) - radius for at in path for centre, radius in discs) > -1e-6
        assert 0.997 < length_of([point, *path]) / lengths.from_point(point)[0] < 1.0 + 1e-9
