"""Drivers, whose commands the filter keeps safe. Positions are complex numbers, x + iy."""

import cmath
import math
from collections.abc import Callable
from random import Random

from rlp_nav.core import checks
from rlp_nav.core.motion import distance_to_run
from rlp_nav.settings.scenario import Scenario

Policy = Callable[[float, float, float, float], tuple[float, float]]
"""Takes the time, x, y and yaw, and returns a heading and a speed."""


class PolicyDriver:
    """Asks a user's policy, until the vehicle has passed every stop within the tolerance."""

    def __init__(self, scenario: Scenario, policy: Policy) -> None:
        self._scenario, self._policy, self._last = scenario, policy, scenario.start
        self.stops = [complex(*stop) for stop in scenario.stops]

    def note(self, position: complex) -> None:
        tolerance, last, self._last = self._scenario.tuning.goal_tolerance, self._last, position
        while self.stops and distance_to_run(self.stops[0], last, position) <= tolerance:
            del self.stops[0]

    def command(self, now: float, position: complex, yaw: float) -> tuple[float, float, float]:
        if not self.stops:
            return yaw, 0.0, 0.0
        answer, vehicle = (
            self._policy(now, position.real, position.imag, yaw),
            self._scenario.vehicle,
        )
        try:
            heading, speed = answer
        except (TypeError, ValueError):
            raise ValueError(f'policy must return (heading, speed), not {answer!r:.80}') from None
        heading = checks.finite('the heading from policy', heading)
        speed = checks.finite('the speed from policy', speed)
        if (most := vehicle.max_turn_rate) == math.inf:
            return heading, speed, 0.0
        # A turn that closes its error in this time does not overshoot by much.
        ramp = most / vehicle.max_turn_acceleration
        closing = self._scenario.tuning.period + 2.0 * vehicle.response_time + ramp
        rate = math.remainder(heading - yaw, math.tau) / closing
        return heading, speed, max(-most, min(most, rate))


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
