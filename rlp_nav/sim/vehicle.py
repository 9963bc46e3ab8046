"""The simulated vehicle: a turn limit, a lagging velocity loop, and wind."""

import cmath
import math
import random

from rlp_nav.settings.scenario import Scenario


class SimulatedVehicle:
    """A vehicle whose position and velocity are complex numbers, x + iy."""

    def __init__(self, scenario: Scenario) -> None:
        self.position = complex(scenario['sim.start.x'], scenario['sim.start.y'])
        self.yaw: float = scenario['sim.start.yaw']
        self._limits = limits = scenario.vehicle
        self.velocity = 0j if limits.can_stop else cmath.rect(limits.speed, self.yaw)
        self._lag: float = scenario['sim.lag']
        self._wind = cmath.rect(scenario['sim.wind.speed'], scenario['sim.wind.heading'])
        self._wind_kind = scenario['sim.wind.kind']
        self._sites = list(scenario.sites.values())
        self._random = random.Random(f'wind {scenario["sim.seed"]}')

    def advance(self, heading: float, speed: float, turn_rate: float, duration: float) -> None:
        """Fly `heading` or, if the turn rate is limited, `turn_rate`."""
        limits = self._limits
        speed = min(speed, limits.speed) if limits.can_stop else limits.speed
        if limits.max_turn_rate == math.inf:
            self.yaw = heading if speed else self.yaw
            wanted = cmath.rect(speed, heading)
        else:
            half = 0.5 * duration * max(-limits.max_turn_rate, min(limits.max_turn_rate, turn_rate))
            wanted = cmath.rect(speed * (math.sin(half) / half if half else 1.0), self.yaw + half)
            self.yaw = math.remainder(self.yaw + 2.0 * half, math.tau)
        kept = math.exp(-duration / self._lag) if self._lag else 0.0
        excess = self.velocity - wanted
        self.position += (wanted + self._blow()) * duration + excess * self._lag * (1.0 - kept)
        self.velocity = wanted + excess * kept

    def _blow(self) -> complex:
        if self._wind and self._wind_kind == 'gusty':
            self._wind *= cmath.rect(1.0, self._random.gauss(0.0, 0.5))
        elif self._wind and self._wind_kind == 'hostile' and self._sites:
            here = self.position
            site = min(self._sites, key=lambda s: abs(complex(s.x, s.y) - here) - s.range)
            return cmath.rect(abs(self._wind), cmath.phase(complex(site.x, site.y) - here))
        return self._wind
