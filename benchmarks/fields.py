"""Seeded fields of any size, at one density."""

import math
from random import Random

from rlp_nav import Site


def half_width(count: int) -> float:
    return 1.6 * math.sqrt(count)


def field(count: int, seed: int) -> list[Site]:
    """Return sites about the origin, whose ranges cover about a third of a square."""
    rng, half = Random(seed), half_width(count)
    return [
        Site(
            x=rng.uniform(-half, half),
            y=rng.uniform(-half, half),
            speed=rng.uniform(0.9, 1.5),
            range=rng.uniform(0.7, 1.5),
        )
        for _ in range(count)
    ]
