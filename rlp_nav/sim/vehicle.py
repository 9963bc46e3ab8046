"""The simulated vehicle: limits on turn and acceleration, lags behind them, and wind."""

import cmath
import math
import random

from rlp_nav.core.motion import within
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.tracker import gaussian
from rlp_nav.sim.wind import SimulatedWind

_TURNING_STEPS = 4  # in each advance, while the turn rate lags


class SimulatedVehicle:
    """A vehicle whose position and velocity are complex numbers, x + iy."""

    def __init__(self, scenario: Scenario) -> None:
        self.position = complex(scenario['sim.start.x'], scenario['sim.start.y'])
        self.yaw: float = scenario['sim.start.yaw']
        self._limits = limits = scenario.vehicle
        speed = min(scenario['sim.start.speed'], limits.speed) if limits.can_stop else limits.speed
        self.velocity = cmath.rect(speed, self.yaw)
        self._is_holonomic = limits.max_turn_rate == math.inf
        # What its own controller aims for: a velocity, or a forward speed and a turn rate.
        self._setpoint: complex = self.velocity if self._is_holonomic else speed
        self._turn_setpoint = self._turn_rate = 0.0
        self._acceleration = scenario['sim.max_acceleration'] or limits.max_acceleration
        self._turn_acceleration = (
            scenario['sim.max_turn_acceleration'] or limits.max_turn_acceleration
        )
        self._noise: float = scenario['sim.odometry_noise']
        self._lag: float = scenario['sim.lag']
        self._turn_lag: float = scenario['sim.turn_lag']
        self._random = random.Random(f'wind {scenario["sim.seed"]}')
        self.wind = SimulatedWind(scenario, self._random)

    def sense(self) -> complex:
        """Return the position that its odometry gives."""
        return self.position + gaussian(self._random, self._noise)

    def advance(
        self, heading: float, speed: float, turn_rate: float, duration: float, period: float = 0.0
    ) -> None:
        """Fly `heading` or, if the turn rate is limited, `turn_rate`, for some of a `period`."""
        limits, period = self._limits, period or duration
        speed = within(speed, limits.speed).real if limits.can_stop else limits.speed
        wanted = cmath.rect(speed, heading) if self._is_holonomic else speed
        self._setpoint += within(wanted - self._setpoint, self._acceleration * period)
        self.position += self.wind.blow(self.position, self.yaw, duration) * duration
        if self._is_holonomic:
            self.yaw = heading if speed else self.yaw
            self._follow(self._setpoint, duration)
            return
        change = within(turn_rate, limits.max_turn_rate) - self._turn_setpoint
        self._turn_setpoint += within(change, self._turn_acceleration * period).real
        steps = _TURNING_STEPS if self._turn_lag else 1
        for _ in range(steps):
            self._turn(duration / steps)

    def _turn(self, duration: float) -> None:
        kept = math.exp(-duration / self._turn_lag) if self._turn_lag else 0.0
        excess = self._turn_rate - self._turn_setpoint
        half = 0.5 * (self._turn_setpoint * duration + excess * self._turn_lag * (1.0 - kept))
        self._turn_rate = self._turn_setpoint + excess * kept
        chord = cmath.rect(math.sin(half) / half if half else 1.0, self.yaw + half)
        first = self._setpoint * cmath.rect(1.0, self.yaw)
        self.yaw = math.remainder(self.yaw + 2.0 * half, math.tau)
        if not self._lag:
            self._follow(self._setpoint * chord, duration)
            return
        # The velocity follows the arc. Following its chord would add half a step of lag.
        settled = first / complex(1.0, 2.0 * half * self._lag / duration)
        velocity = settled * cmath.rect(1.0, 2.0 * half)
        velocity += (self.velocity - settled) * math.exp(-duration / self._lag)
        self.position += self._setpoint * chord * duration + self._lag * (self.velocity - velocity)
        self.velocity = velocity

    def _follow(self, wanted: complex, duration: float) -> None:
        kept = math.exp(-duration / self._lag) if self._lag else 0.0
        excess = self.velocity - wanted
        self.position += wanted * duration + excess * self._lag * (1.0 - kept)
        self.velocity = wanted + excess * kept
