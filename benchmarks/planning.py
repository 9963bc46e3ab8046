"""What planning takes from the ticks of a copter at 20 Hz, or of a wheeled base on a map"""

import gc
import math
from random import Random
from time import thread_time

import numpy as np

from benchmarks.report import show
from rlp_nav import Site, Vehicle
from rlp_nav.core.live import LiveEvader

COPTER = Vehicle(speed=5.0, drift=0.2, response_time=0.7, max_acceleration=2.0)
BASE = Vehicle(0.5, 1.9, drift=0.02, response_time=0.15, max_acceleration=2.0)
PERIOD, TICKS = 0.05, 400


def among_sites(count: int) -> LiveEvader:
    rng, side = Random(1), 200.0 * math.sqrt(count)
    sites = [
        Site(rng.uniform(0, side), rng.uniform(0, side), rng.uniform(5, 8), rng.uniform(56, 104))
        for _ in range(count)
    ]
    evader = LiveEvader(COPTER, sites, 2, PERIOD, 2.5, 0.2, goal_tolerance=1.0, boldness=1.0)
    evader.set_goal(side + 160.0, side + 160.0)
    return evader


def among_crates() -> LiveEvader:
    rng, square = Random(1), ((0, 0), (20, 0), (20, 20), (0, 20))
    places = [
        (60 * (k % 16) + rng.uniform(0, 25), 60 * (k // 16) + rng.uniform(0, 25))
        for k in range(250)
    ]
    crates = [[(x + dx, y + dy) for dx, dy in square] for x, y in places]
    evader = LiveEvader(COPTER, [], 2, PERIOD, 1.0, goal_tolerance=1.0, obstacles=crates)
    evader.set_goal(1000.0, 1000.0)
    return evader


def among_rooms() -> LiveEvader:
    """A hundred rooms, with a door in each wall."""
    along = np.arange(1000) % 100
    is_wall, is_door = along < 2, (along >= 40) & (along < 62)
    cells = 100 * (np.outer(is_wall, ~is_door) | np.outer(~is_door, is_wall))
    evader = LiveEvader(BASE, [], 2, PERIOD, 0.25)
    evader.set_map(cells, 0.05, -162.0, -162.0)
    evader.set_goal(-115.0, -115.0)
    return evader


def measure(title: str, evader: LiveEvader) -> None:
    """Fly a vehicle that does as it is told, from (-160, -160)."""
    here, yaw, costs, first_route = -160.0 - 160.0j, 0.0, [], math.nan
    for tick in range(TICKS):
        began = thread_time()
        command = evader.step(PERIOD * tick, here.real, here.imag, yaw)
        costs.append(thread_time() - began)
        if (
            math.isnan(first_route)
            and evader._pilot.navigator
            and evader._pilot.navigator.has_route
        ):
            first_route = sum(costs)
        yaw = command.heading
        here += PERIOD * command.speed * complex(math.cos(yaw), math.sin(yaw))
    show(f'{title}: CPU until the first route', first_route, 's', at_most=2.0)
    show('the longest tick', 1e3 * max(costs), 'ms', at_most=10.0)


def run() -> None:
    gc.freeze()  # as the node does
    for count in (50, 200, 500):
        measure(f'{count} differing sites', among_sites(count))
    measure('1,000 corners', among_crates())
    measure('A map of 1000 by 1000 cells', among_rooms())
