"""The simulated tracker, with its faults. Positions are complex numbers, x + iy."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from rlp_nav.settings.schema import Values
from rlp_nav.sim.pursuers import Flight

_SIGMAS = 3.0  # in a stated error


def gaussian(random: Random, deviation: float) -> complex:
    return complex(random.gauss(0.0, deviation), random.gauss(0.0, deviation)) if deviation else 0j


@dataclass(slots=True)
class _Target:
    flight: Flight
    lost_at: float
    freezes: bool
    velocity: complex = 0j
    time: float = -math.inf
    position: complex = 0j
    reported: complex | None = None
    was_good: bool = False  # its last fix


class Tracker:
    """Follows each pursuer until it is lost or spent, and then coasts or freezes if told to."""

    def __init__(self, values: Values, random: Random) -> None:
        self._values, self._random = values, random
        self._targets: list[_Target] = []
        self._next = -math.inf
        self.error: float = values['sim.tracks.error']
        if values['sim.tracks.states_noise']:
            self.error += _SIGMAS * values['sim.tracks.noise']

    def add(self, flight: Flight) -> None:
        values, random = self._values, self._random
        is_lost = random.random() < values['sim.tracks.loss']
        lost_at = random.uniform(flight.launched, flight.expiry) if is_lost else math.inf
        freeze = values['sim.tracks.freeze']
        self._targets.append(_Target(flight, lost_at, freeze > 0.0 and random.random() < freeze))

    def scan(self, now: float) -> Iterator[tuple[str, complex]]:
        """Yield each track's name and position, if a scan is due."""
        if now < self._next:
            return
        is_scanned = self._values['detections_topic']  # and so at the detector's own interval
        self._next = now + (0.0 if is_scanned else 0.9 * self._values['sim.tracks.interval'])
        coast = self._values['sim.tracks.coast']
        self._targets = [target for target in self._targets if now < target.flight.expiry + coast]
        for target in self._targets:
            flight = target.flight
            if now < min(target.lost_at, flight.expiry):
                target.velocity = (flight.trail[-1] - target.position) / (now - target.time)
                target.time, target.position = now, flight.trail[-1]
                target.reported = target.position + self._noise(target)
                yield flight.name, target.reported
            elif target.reported is not None and target.freezes:
                yield flight.name, target.reported
            elif target.reported is not None and target.lost_at == math.inf:
                yield flight.name, target.reported + target.velocity * (now - target.time)

    def _noise(self, target: _Target) -> complex:
        values, chance = self._values, self._random.random
        size = values['sim.tracks.error'] * min(1.0, 2.0 * chance())
        outliers = values['sim.tracks.outliers'] if target.was_good else 0.0
        target.was_good = not (outliers and chance() < outliers)
        if not target.was_good:
            size = 0.5 * target.flight.site.range * chance()
        noise = cmath.rect(size, math.tau * chance())
        return noise + gaussian(self._random, values['sim.tracks.noise'])
