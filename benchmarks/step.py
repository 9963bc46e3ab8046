"""Evader.step, guard included"""

import cmath
import gc
import subprocess
import sys
from dataclasses import asdict
from math import asin, atan2, hypot, inf, pi, tau
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np

from benchmarks.fields import field, half_width
from benchmarks.report import show
from rlp_nav import Command, Evader, Site, State
from rlp_nav.core.live import LiveEvader
from rlp_nav.settings import files
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.vehicle import SimulatedVehicle

SCALE = 80.0  # m to a unit of the field
TICKS = 3000  # at most, in each field
RELEASE = '99a0119'
PAIRS = 15  # of runs, one after the other, since the machine's speed wanders


def bare(x: float, y: float, discs: list[tuple[float, float, float, float]]) -> float:
    """Return the heading of the most limiting cutting angle, with no route and no guard."""
    heading = -inf
    for centre_x, centre_y, cap, flown in discs:
        dx, dy = centre_x - x, centre_y - y
        distance = hypot(dx, dy)
        sine = (distance * distance + flown * flown - cap * cap) / (2.0 * distance * flown)
        heading = max(heading, atan2(dy, dx) + pi / 2 - asin(max(-1.0, min(1.0, sine))))
    return heading


class TimedEvader(LiveEvader):
    """Times each step, and then the bare formula over the threats that the step saw."""

    timings: list[tuple[float, float]]

    def step(self, time: float, x: float, y: float, yaw: float, age: float = 0.0) -> Command:
        began = perf_counter()
        command = Evader.step(self, time, x, y, yaw, age)
        ours = perf_counter() - began
        if (threats := self._guard.threats) is not None and command.state is not State.ARRIVED:
            reaches = [t[0] for _, zone in threats.nearest_first for t in threats.of(zone)]
            speed = self._guard.vehicle.speed
            discs = [
                (r.centre.real, r.centre.imag, r.cap, speed * (r.cap - r.radius) / r.speed)
                for r in reaches
            ]
            discs = [disc for disc in discs if disc[3] > 0.0]
            began = perf_counter()
            bare(x, y, discs)
            self.timings.append((ours, perf_counter() - began))
        return command


def papers_engagement() -> list[tuple[float, float]]:
    scenario = files.load('paper').changed({'knowledge_level': 3})
    evader = TimedEvader(scenario.vehicle, scenario.sites.values(), **asdict(scenario.tuning))
    evader.set_goal(scenario['goal.x'], scenario['goal.y'])
    evader.timings = []
    fly(scenario, evader)
    return evader.timings


def crowded_field(count: int, seed: int) -> list[float]:
    """Time a copter's flight from mid-field, with a pursuer from every site always in the air.

    Each pursuer is tracked at 10 Hz. Planning is included, as `step` does it in slices.
    """
    scenario, rng = files.load('copter'), Random(seed)
    scenario = scenario.changed({'knowledge_level': 3, 'heartbeat_timeout': 0.0, 'sim.start.x': 0})
    sites = [
        Site(
            SCALE * site.x, SCALE * site.y, scenario.vehicle.speed * site.speed, SCALE * site.range
        )
        for site in field(count, seed)
        if hypot(site.x, site.y) > site.range + 0.2
    ]
    evader, period = (
        Evader(scenario.vehicle, sites, **asdict(scenario.tuning)),
        scenario.tuning.period,
    )
    evader.set_goal(SCALE * (half_width(count) + 2.0), 0.0)
    launched = [-rng.random() * site.range / site.speed for site in sites]
    courses = [cmath.rect(site.speed, rng.uniform(0.0, tau)) for site in sites]
    vehicle, timings = SimulatedVehicle(scenario), []
    for tick in range(TICKS):
        now = tick * period
        for index, site in enumerate(sites):
            if is_spent := now - launched[index] > site.range / site.speed:
                launched[index] = now
            name = f'{index} {launched[index]}'
            if is_spent or not tick:
                evader.report_launch(name, launched[index], site.x, site.y)
            elif (tick + index) % 2 == 0:
                flown = courses[index] * (now - launched[index])
                evader.report_track(name, now, site.x + flown.real, site.y + flown.imag)
        began = perf_counter()
        command = evader.step(now, vehicle.position.real, vehicle.position.imag, vehicle.yaw)
        timings.append(perf_counter() - began)
        vehicle.advance(command.heading, command.speed, command.turn_rate, period)
        if command.state is State.ARRIVED:
            break
    return timings


def against_the_release() -> float | None:
    """Return the median step over that of the last release, or None without its commit."""
    root = Path(__file__).parents[1]
    archive = subprocess.run(['git', 'archive', RELEASE, 'rlp_nav'], cwd=root, capture_output=True)
    if archive.returncode:
        return None

    def step(package: Path | str) -> float:
        script, environment = root / 'benchmarks/released_step.py', {'PYTHONPATH': str(package)}
        return float(subprocess.check_output([sys.executable, '-B', script], env=environment))

    with TemporaryDirectory() as folder:
        subprocess.run(['tar', '-x', '-C', folder], input=archive.stdout, check=True)
        return float(np.median([step(root) / step(folder) for _ in range(PAIRS)]))


def run() -> None:
    gc.freeze()  # as the node does
    if (ratio := against_the_release()) is not None:
        show(f'median step over that of {RELEASE}', ratio, 'x', at_most=0.8)
    ours, baseline = 1e6 * np.median([t for _ in range(5) for t in papers_engagement()], axis=0)
    show("paper's engagement at level 3: the bare formula, median", baseline, 'µs')
    show('step, median', ours, 'µs')
    show('ratio', ours / baseline, 'x', at_most=30.0)
    timings = 1e3 * np.array([t for seed in range(3) for t in crowded_field(100, seed)])
    show('a copter among 100 sites and pursuers, median', float(np.median(timings)), 'ms')
    show('99th percentile', float(np.percentile(timings, 99)), 'ms', at_most=2.0)
    show('longest (a tick is 50 ms)', timings.max(), 'ms')
