"""Prints the median step of whichever rlp_nav is imported. It uses only the public interface."""

import cmath
from statistics import median
from time import perf_counter

from rlp_nav import Evader, Site, State, Vehicle

SITE = Site(0.0, 0.0, speed=1 / 0.85, range=1.7)
PERIOD, INTERVAL = 0.02, 0.85  # s
TRIPS = 5


def trip() -> list[float]:
    """Time the paper's engagement at level 3, against pursuers that fly straight at the vehicle."""
    evader = Evader(Vehicle(), [SITE], 3, PERIOD, latency=0.05, heartbeat_timeout=0.1, track_skew=0)
    evader.set_goal(2.55, 0.0)
    for tick in range(-100, 0):
        evader.report_heartbeat(tick * PERIOD)
    here, timings, launches = -1.75 + 0j, list[float](), 0
    flying: dict[float, complex] = {}
    while True:
        now = len(timings) * PERIOD
        evader.report_heartbeat(now)
        for launched, at in [*flying.items()]:
            flying[launched] = at = at + cmath.rect(SITE.speed * PERIOD, cmath.phase(here - at))
            if now - launched < SITE.range / SITE.speed:
                evader.report_track(str(launched), now, at.real, at.imag)
        if now >= (launches + 1) * INTERVAL and abs(here) < SITE.range:
            launches, flying[now] = launches + 1, 0j
            evader.report_launch(str(now), now, 0.0, 0.0)
        began = perf_counter()
        command = evader.step(now, here.real, here.imag, 0.0)
        timings.append(perf_counter() - began)
        if command.state is State.ARRIVED:
            return timings
        here += cmath.rect(command.speed * PERIOD, command.heading)


if __name__ == '__main__':
    print(median(timing for _ in range(TRIPS) for timing in trip()))
