"""The simulated wind, and the estimate of it that an autopilot would give."""

import cmath
import math
from random import Random

from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.world import true_wind

_GUSTINESS = 0.5  # rad by which a gusty wind turns in a step
_WANDERING = 0.3  # rad by which the error of the estimate turns in a second


class SimulatedWind:
    """A wind and a gust on top of it. Velocities are complex numbers, x + iy."""

    def __init__(self, scenario: Scenario, random: Random) -> None:
        self._values, self._sites, self._random = scenario.values, scenario.sites.values(), random
        self._wind, self._gust = true_wind(scenario), complex(scenario['sim.gust.speed'])
        self._errors = Random(f'estimate {scenario["sim.seed"]}')
        self._error = cmath.rect(scenario['sim.estimate.error'], math.tau * self._errors.random())
        self._elapsed = 0.0

    def blow(self, position: complex, yaw: float, duration: float) -> complex:
        """Return the velocity that a vehicle is given for the next step."""
        values, rate = self._values, math.tau / self._values['sim.wind.veer_period']
        swing = math.sin(rate * (self._elapsed + duration)) - math.sin(rate * self._elapsed)
        self._wind *= cmath.rect(1.0, values['sim.wind.veer'] * swing)
        self._elapsed += duration
        self._wind = self._turned(self._wind, values['sim.wind.kind'], position, yaw)
        self._gust = self._turned(self._gust, values['sim.gust.kind'], position, yaw)
        if self._error:
            self._error *= cmath.rect(1.0, self._errors.gauss(0.0, _WANDERING * duration**0.5))
        return self._wind + self._gust

    def estimate(self) -> complex | None:
        """Return what is reported now, if anything is."""
        into_loss = self._elapsed - self._values['sim.estimate.lost_from']
        is_lost = 0.0 <= into_loss < self._values['sim.estimate.lost_for']
        return self._wind + self._error if self._values['wind_topic'] and not is_lost else None

    def _turned(self, wind: complex, kind: str, here: complex, yaw: float) -> complex:
        if wind and kind == 'gusty':
            return wind * cmath.rect(1.0, self._random.gauss(0.0, _GUSTINESS))
        if wind and kind == 'hostile' and self._sites:
            site = min(self._sites, key=lambda s: abs(complex(s.x, s.y) - here) - s.range)
            return cmath.rect(abs(wind), cmath.phase(complex(site.x, site.y) - here))
        return -cmath.rect(abs(wind), yaw) if kind == 'head' else wind
