"""A route through 100 sites, with its gaps and its deadline, over 20 fields"""

from time import perf_counter

import numpy as np

from benchmarks.fields import field, half_width
from benchmarks.report import show
from rlp_nav import Vehicle
from rlp_nav.core.live import LiveEvader
from rlp_nav.core.routing.discs import finish

SITES = 100


def slices(seed: int) -> list[float]:
    """Time each slice of planning, as the node does them: after a tick's command is out."""
    edge = half_width(SITES) + 2.0
    evader = LiveEvader(Vehicle(), field(SITES, seed))
    evader.plan_between_steps()
    evader.step(0.0, -edge, -edge, 0.0)
    evader.set_goal(edge, edge)
    timings: list[float] = []
    is_planning = True
    while is_planning:
        began = perf_counter()
        is_planning = evader.plan_a_slice()
        timings.append(perf_counter() - began)
    assert finish(evader.snapshot().way_ahead())[-1] == complex(edge, edge)
    return timings


def run() -> None:
    # The slices are repeatable, so the least of three leaves out the machine's own stalls.
    routes = [1e3 * np.min([slices(seed) for _ in range(3)], axis=0) for seed in range(20)]
    totals = [route.sum() for route in routes]
    show('planning time, median', float(np.median(totals)), 'ms')
    show('planning time, longest', max(totals), 'ms', at_most=100.0)
    show('ticks that it is spread over, most', max(map(len, routes)))
    show('longest slice between two ticks', max(route.max() for route in routes), 'ms', 20.0)
