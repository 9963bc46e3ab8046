"""Whole missions on the PX4 profiles: what cutting saves, and how tight the bound is"""

import cmath
from itertools import pairwise
from random import Random
from statistics import fmean

from benchmarks.report import show
from rlp_nav.settings import files
from rlp_nav.settings.evaders import evader_of
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import Values
from rlp_nav.sim.engagement import fly

RANGES = {'px4': 60.0, 'px4_plane': 300.0}  # m
MISSIONS = 8
QUIET = {'boldness': 1.0, 'max_delay': 0.1, 'sim.launch.trigger': 0.0, 'sim.time_limit': 1e4}
SALVOS = [
    {'sim.launch.trigger': 1.0, 'sim.launch.delay': delay, 'sim.launch.interval': interval}
    for delay, interval in ((0.5, 0.3), (1.0, 1.1))  # flight times
]


def flown(profile: str, waypoints: list[complex], sites: Values) -> Scenario:
    """The vehicle has all of the lag that its profile allows, and the launch file's watchdog."""
    scenario = files.load(str(files.find(profile, 'vehicles')), files.NODES)
    given = {'waypoints': [n for point in waypoints for n in (point.real, point.imag)]}
    lag = {'sim.lag': scenario.vehicle.response_time, 'watchdog_timeout': 0.2}
    return scenario.changed(QUIET | sites | given | lag)


def five_legs(profile: str, seed: int) -> Scenario:
    """Return legs of 3 to 4 ranges, with a site near the middle of every other one."""
    random, size = Random(seed), RANGES[profile]
    points, heading, sites = [0j], 0.0, dict[str, float]()
    for _ in range(5):
        points.append(points[-1] + cmath.rect(size * random.uniform(3.0, 4.0), heading))
        heading += random.uniform(-1.6, 1.6)
    speed = flown(profile, points, {}).vehicle.speed
    for index, (start, end) in list(enumerate(pairwise(points)))[::2]:
        aside = 1j * size * random.uniform(-0.4, 0.4) * (end - start) / abs(end - start)
        at = 0.5 * (start + end) + aside
        site = {
            'x': at.real,
            'y': at.imag,
            'range': size,
            'speed': speed * random.uniform(1.2, 1.6),
        }
        sites |= {f'sites.s{index}.{name}': value for name, value in site.items()}
    return flown(profile, points[1:], sites)


def time_of(scenario: Scenario, changes: Values) -> float:
    outcome = fly(scenario.changed(changes)).outcome
    assert outcome.result == 'arrived'
    return outcome.time


def looseness(scenario: Scenario) -> float:
    """Return the bound on going round, over that flight against the full drift."""
    wind = {'sim.wind.kind': 'head', 'sim.wind.speed': scenario.vehicle.drift}
    bound = evader_of(scenario).plan(0.0, 0.0, 0.0).keep_out_duration
    return bound / time_of(scenario, wind | {'knowledge_level': 1})


def under_fire(scenario: Scenario) -> float:
    flight = min(site.range / site.speed for site in scenario.sites.values())
    scale = {'sim.launch.delay': flight, 'sim.launch.interval': flight}
    return max(time_of(scenario, {k: v * scale.get(k, 1.0) for k, v in s.items()}) for s in SALVOS)


def run() -> None:
    for profile, most in (('px4', 1.1), ('px4_plane', 1.2)):
        missions = [five_legs(profile, seed) for seed in range(MISSIONS)]
        rounds = [(one, time_of(one, {'knowledge_level': 1})) for one in missions]
        savings = [100.0 * (1.0 - time_of(one, {}) / time) for one, time in rounds]
        show(f'{profile}: saved with no launch, mean', fmean(savings), '%')
        show('the least', min(savings), '%')
        show('the least under fire', min(100.0 * (1.0 - under_fire(m) / t) for m, t in rounds), '%')
        show('keep_out_duration over the flight, most', max(map(looseness, missions)), '', most)
    survey = [30.0 * complex((k + 1) // 2 % 2, k // 2) for k in range(1, 21)]
    line = [complex(3.0 * k) for k in range(1, 61)]
    for title, waypoints in (('a survey of 30 m legs', survey), ('waypoints 3 m apart', line)):
        show(f'px4, {title}: the same', looseness(flown('px4', waypoints, {})), '', 1.25)
