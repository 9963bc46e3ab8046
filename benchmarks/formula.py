"""max_cutting_angle on a million states"""

import timeit
from typing import Any

import numpy as np

from benchmarks.report import show
from rlp_nav import max_cutting_angle

STATES = 1_000_000
PAPER = 0.2  # µs a heading


def bare(distance: Any, ratio: float, radius: float, elapsed: Any) -> Any:
    flown = ratio * (radius - elapsed)
    return np.arcsin(np.clip((distance**2 + flown**2 - radius**2) / (2 * distance * flown), -1, 1))


def run() -> None:
    rng = np.random.default_rng(0)
    state = rng.uniform(0.1, 4.0, STATES), 0.85, 1.7, rng.uniform(0.0, 1.6, STATES)
    np.testing.assert_allclose(max_cutting_angle(*state), bare(*state), atol=1e-7)
    ours, baseline = (
        min(timeit.repeat(call, number=1, repeat=20)) / STATES * 1e6
        for call in (lambda: max_cutting_angle(*state), lambda: bare(*state))
    )
    show("the paper's figure, on its own hardware", PAPER, 'µs')
    show('a bare numpy expression', baseline, 'µs')
    show('max_cutting_angle', ours, 'µs', at_most=0.05)
    show('ratio', ours / baseline, 'x', at_most=2.0)
