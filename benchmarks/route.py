"""A route through 100 sites, with its gaps and its deadline, over 20 fields"""

from statistics import median
from time import perf_counter

from benchmarks.fields import field, half_width
from benchmarks.report import show
from rlp_nav import Vehicle
from rlp_nav.core.live import LiveEvader
from rlp_nav.core.routing.discs import finish

SITES = 100


def planning_time(seed: int) -> float:
    edge = half_width(SITES) + 2.0
    evader = LiveEvader(Vehicle(), field(SITES, seed))
    evader.plan_between_steps()
    evader.step(0.0, -edge, -edge, 0.0)
    evader.set_goal(edge, edge)
    began = perf_counter()
    while evader.plan_a_slice():
        pass
    taken = perf_counter() - began
    assert finish(evader.snapshot().way_ahead())[-1] == complex(edge, edge)
    return taken


def run() -> None:
    # The least of three leaves out the machine's own stalls.
    totals = [1e3 * min(planning_time(seed) for _ in range(3)) for seed in range(20)]
    show('planning time, median', median(totals), 'ms')
    show('planning time, longest', max(totals), 'ms', at_most=100.0)
