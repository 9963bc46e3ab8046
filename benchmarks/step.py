"""Evader.step, guard included"""

import cmath
from dataclasses import asdict
from math import asin, atan2, hypot, inf, pi, tau
from random import Random
from time import perf_counter

import numpy as np

from benchmarks.fields import field, half_width
from benchmarks.report import show
from rlp_nav import Command, Evader, State, Vehicle
from rlp_nav.core.live import LiveEvader
from rlp_nav.settings import files
from rlp_nav.sim.engagement import fly

PERIOD = 0.02
TICKS = 1500  # at most, in each field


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
        if (threats := self._pilot.threats) is not None and command.state is not State.ARRIVED:
            reaches = [t[0] for _, zone in threats.nearest_first for t in threats.of(zone)]
            speed = self._pilot.vehicle.speed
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
    """Time a flight from mid-field, with a pursuer from every site always in the air.

    Each pursuer is tracked at 10 Hz. Planning is included, as `step` does it in slices.
    """
    sites, rng = field(count, seed), Random(seed)
    sites = [site for site in sites if hypot(site.x, site.y) > site.range + 0.1]
    evader = Evader(Vehicle(), sites, level=3, period=PERIOD, latency=2.0 * PERIOD)
    evader.set_goal(half_width(count) + 2.0, 0.0)
    launched = [-rng.random() * site.range / site.speed for site in sites]
    courses = [cmath.rect(site.speed, rng.uniform(0.0, tau)) for site in sites]
    position, yaw, timings = 0j, 0.0, []
    for tick in range(TICKS):
        now = tick * PERIOD
        for index, site in enumerate(sites):
            if is_spent := now - launched[index] > site.range / site.speed:
                launched[index] = now
            name = f'{index} {launched[index]}'
            if is_spent or not tick:
                evader.report_launch(name, launched[index], site.x, site.y)
            elif (tick + index) % 5 == 0:
                flown = courses[index] * (now - launched[index])
                evader.report_track(name, now, site.x + flown.real, site.y + flown.imag)
        began = perf_counter()
        command = evader.step(now, position.real, position.imag, yaw)
        timings.append(perf_counter() - began)
        position, yaw = (
            position + cmath.rect(command.speed * PERIOD, command.heading),
            command.heading,
        )
        if command.state is State.ARRIVED:
            break
    return timings


def run() -> None:
    ours, baseline = 1e6 * np.median([t for _ in range(5) for t in papers_engagement()], axis=0)
    show("paper's engagement at level 3: the bare formula, median", baseline, 'µs')
    show('step, median', ours, 'µs', at_most=25.0)
    show('ratio', ours / baseline, 'x', at_most=15.0)
    slow = {}
    for count in (100, 1000):
        timings = 1e3 * np.array([t for seed in range(3) for t in crowded_field(count, seed)])
        slow[count] = float(np.percentile(timings, 99))
        what = f'{count} sites and pursuers'
        show(f'{what}, median', float(np.median(timings)), 'ms')
        show(f'{what}, 99th percentile', slow[count], 'ms', 1.0 if count == 100 else None)
        show(f'{what}, longest (a tick is 20 ms)', timings.max(), 'ms')
    show('99th percentile, 1000 over 100', slow[1000] / slow[100], 'x', at_most=10.0)
