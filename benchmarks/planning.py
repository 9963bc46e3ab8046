"""What planning takes from the ticks of a copter at 20 Hz, or of a wheeled base on a map"""

import cmath
import gc
import math
from collections.abc import Callable
from random import Random
from time import thread_time

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.report import show
from benchmarks.rooms import CELL, floor, taut_string
from rlp_nav import Command, Site, State, Vehicle
from rlp_nav.core.live import LiveEvader, PoseFix

COPTER = Vehicle(speed=5.0, drift=0.2, response_time=0.7, max_acceleration=2.0)
BASE = Vehicle(0.5, 1.9, drift=0.02, response_time=0.15, max_acceleration=2.0)
PERIOD, TICKS = 0.05, 400
MARGIN, TOLERANCE = 0.25, 0.1  # m, of the wheeled base
PATIENCE = 120.0  # s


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
    evader = LiveEvader(BASE, [], 2, PERIOD, MARGIN)
    evader.set_map(cells, 0.05, -162.0, -162.0)
    evader.set_goal(-115.0, -115.0)
    return evader


def measure(title: str, evader: LiveEvader) -> None:
    """Fly a vehicle that does as it is told, from (-160, -160)."""
    here, yaw, costs, first_route = -160.0 - 160.0j, 0.0, [], math.nan
    moving, speed = list[float](), 0.0
    for tick in range(TICKS):
        began = thread_time()
        command = evader.step(PERIOD * tick, here.real, here.imag, yaw)
        costs.append(thread_time() - began)
        moving += costs[-1:] * bool(speed)  # one that stands is given more of the period
        speed = command.speed
        if (
            math.isnan(first_route)
            and evader._pilot.navigator
            and evader._pilot.navigator.router.follower
        ):
            first_route = sum(costs)
        yaw = command.heading
        here += PERIOD * command.speed * complex(math.cos(yaw), math.sin(yaw))
    show(f'{title}: CPU until the first route', first_route, 's', at_most=2.0)
    show('the longest tick under way', 1e3 * max(moving), 'ms', at_most=10.0)
    show('the longest tick of all', 1e3 * max(costs), 'ms', at_most=1e3 * PERIOD)


def fly_until(
    evader: LiveEvader, here: complex, is_done: Callable[[Command], bool]
) -> tuple[float, float, float]:
    """Tick as the node does. Return the time, the CPU and the length flown, or infinities."""
    evader.plan_between_steps()
    time = cpu = flown = yaw = 0.0
    for tick in range(round(PATIENCE / PERIOD)):
        now, began = PERIOD * tick, thread_time()
        command = evader.tick(now, PoseFix(now, here.real, here.imag, yaw))
        assert command is not None
        if is_done(command):
            return time, cpu, flown
        evader.plan_a_slice()
        cost, yaw = thread_time() - began, command.heading
        time += max(PERIOD, cost)  # a tick that overruns delays the next
        cpu, flown = cpu + cost, flown + PERIOD * command.speed
        here += cmath.rect(PERIOD * command.speed, yaw)
    return math.inf, math.inf, math.inf


def on_map(cells: ArrayLike, goal: complex) -> LiveEvader:
    evader = LiveEvader(BASE, [], 2, PERIOD, MARGIN, goal_tolerance=TOLERANCE)
    evader.set_map(cells, CELL, 0.0, 0.0)
    evader.set_goal(goal.real, goal.imag)
    return evader


def first_move(rooms: int) -> float:
    """Return how long a base waits to set off from corner to corner of a floor [s]."""
    cells, _ = floor(rooms, 0)
    evader = on_map(cells, (CELL * len(cells) - 2.0) * (1 + 1j))
    return fly_until(evader, 2 + 2j, lambda command: command.speed > 0.0)[0]


def until_due(count: int) -> tuple[float, float]:
    """Return the time and the CPU until an arrival time is promised [s]."""
    evader = among_sites(count)
    return fly_until(evader, -160 - 160j, lambda _: evader.due < math.inf)[:2]


def detour(seed: int) -> float:
    """Return how much longer a base's way through 25 rooms is than the taut string [%]."""
    (cells, walls), start, goal = floor(5, seed), 2 + 2j, complex(23.0, 23.0 - 5.0 * (seed % 5))
    *_, flown = fly_until(on_map(cells, goal), start, lambda c: c.state is State.ARRIVED)
    return 100.0 * ((flown + TOLERANCE) / taut_string(walls, start, goal, MARGIN) - 1.0)


def run() -> None:
    gc.freeze()  # as the node does
    for count in (50, 200, 500):
        measure(f'{count} differing sites', among_sites(count))
    measure('1,000 corners', among_crates())
    measure('A map of 1000 by 1000 cells', among_rooms())
    show('1000 by 1000 cells: time to the first move', first_move(10), 's', at_most=1.5)
    show('3000 by 3000 cells: time to the first move', first_move(30), 's', at_most=10.0)
    (few, few_cpu), (many, many_cpu) = until_due(200), until_due(2000)
    show('200 sites: time until the arrival time is known', few, 's', at_most=15.0)
    show('2,000 sites: time until the arrival time is known', many, 's', at_most=15.0)
    show('CPU until then, 2,000 sites over 200', many_cpu / few_cpu)
    show('Rooms: flown beyond the taut string, worst of 5', max(map(detour, range(5))), '%', 7.0)
