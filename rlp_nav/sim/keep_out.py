"""The baseline: the shortest path that never enters a range."""

import math
from itertools import pairwise

from rlp_nav.core.model import site_radius
from rlp_nav.core.motion import Point
from rlp_nav.core.routing.discs import Discs, finish
from rlp_nav.core.routing.tangents import TangentGraph
from rlp_nav.settings.scenario import Scenario


def keep_out_time(scenario: Scenario) -> float:
    """Return how long an ideal vehicle takes to go round at the margin; infinite if it cannot."""
    ends = [(scenario.start.real, scenario.start.imag), *scenario.stops]
    return sum(_leg_time(scenario, *leg) for leg in pairwise(ends)) if ends[1:] else math.inf


def _leg_time(scenario: Scenario, first: Point, last: Point) -> float:
    (x, y), margin = first, scenario.tuning.margin
    sites = scenario.sites.values()
    circles, walls = [(s.x - x, s.y - y, site_radius(s) + margin) for s in sites], None
    if scenario.polygons:
        from rlp_nav.core.routing.wall_map import WallMap  # shapely is slow to load

        walls = WallMap.of(scenario.fence, scenario.obstacles.values(), max(margin, 1e-6))
        walls.origin = complex(x, y)
        circles += [(at.real - x, at.imag - y, radius) for at, radius in walls.discs]
    discs = Discs(circles)
    goal = (last[0] - x, last[1] - y)
    start = finish(discs.free_points_near((0.0, 0.0), 1))[0]
    path = finish(TangentGraph(discs, start, goal, (), walls).shortest([0.0] * (2 * len(circles))))
    return (math.hypot(*start) + path[-1].cost) / scenario.vehicle.speed if path else math.inf
