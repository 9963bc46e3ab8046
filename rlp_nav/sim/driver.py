"""A hostile driver, for the filter to keep safe. Positions are complex numbers, x + iy."""

import cmath
import math
from random import Random

from rlp_nav.settings.scenario import Scenario


class Driver:
    """Aims at the nearest site, an obstacle and the fence in turn, at times stopped or backward."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._random = scenario, Random(f'driver {scenario["sim.seed"]}')
        self._turn, self._until = 0, -math.inf
        self._target, self._speed = 0j, 0.0

    def command(self, now: float, position: complex, yaw: float) -> tuple[float, float, float]:
        """Return a heading, a speed and a turn rate."""
        if now >= self._until:
            self._choose(now, position)
        vehicle, heading = self._scenario.vehicle, cmath.phase(self._target - position)
        if vehicle.max_turn_rate == math.inf or not self._speed:
            return heading, abs(self._speed), 0.0
        error = math.remainder(heading - yaw - math.pi * (self._speed < 0.0), math.tau)
        return heading, self._speed, 2.0 * vehicle.max_turn_rate * error

    def _choose(self, now: float, position: complex) -> None:
        scenario, random, cruise = self._scenario, self._random, self._scenario.vehicle.speed
        sites = [complex(site.x, site.y) for site in scenario.sites.values()]
        targets = [min(sites, key=lambda site: abs(site - position), default=position)]
        for polygon in scenario.polygons:
            first = random.randrange(len(polygon))
            start, end = complex(*polygon[first - 1]), complex(*polygon[first])
            targets.append(start + random.choice((0.0, random.random())) * (end - start))
        self._target, self._turn = targets[self._turn % len(targets)], self._turn + 1
        self._speed = cruise * random.choice((1.0, 1.0, 1.0, 1.5, 0.5, -1.0))
        distance = abs(self._target - position)
        self._until = now + random.uniform(1.0, 1.8) * distance / cruise
        if self._turn > 1 and random.random() < 0.2:
            self._speed, self._until, self._turn = 0.0, 0.5 * (now + self._until), self._turn - 1
