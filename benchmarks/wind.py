"""An aircraft in a known wind, against an ideal pilot"""

import cmath
import math
from itertools import pairwise, product

from benchmarks.report import show
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import briefed, fly

SPEED, RANGE, PURSUER, END, GUST = 22.0, 1000.0, 30.0, 1500.0, 2.0
AIRCRAFT = {
    'vehicle.speed': SPEED,
    'vehicle.max_turn_rate': SPEED / 80.0,
    'vehicle.can_stop': False,
    'vehicle.response_time': 0.5,
    'vehicle.gust': GUST,
    'sim.lag': 0.5,
    'control_rate': 10.0,
    'margin': 5.0,
    'latency': 0.2,
    'heartbeat_timeout': 0.5,
    'odom_timeout': 0.5,
    'goal_tolerance': 30.0,
    'boldness': 1.0,
    'max_delay': 0.1,
    'wind_topic': 'wind',
    'sim.detector.interval': 0.1,
    'sim.start.x': -END,
    'sim.time_limit': 2000.0,
    'sim.launch.trigger': 0.0,
    'goal.x': END,
    'goal.y': 0.0,
} | {f'sites.a.{k}': v for k, v in {'x': 0.0, 'y': 0.0, 'range': RANGE, 'speed': PURSUER}.items()}
SIDES = {'behind': 0.0, 'quartering': 45.0, 'across': 90.0, 'on the bow': -135.0, 'ahead': 180.0}


def scene(wind: complex) -> Scenario:
    given = {'sim.wind.speed': abs(wind), 'sim.wind.heading': cmath.phase(wind)}
    return Scenario(AIRCRAFT | given | {'vehicle.drift': abs(wind) + GUST})


def ideal_time(centre: complex, radius: float, wind: complex) -> float:
    """Return the time round a disc by its better side, with no lag, gust or margin."""

    def run_time(run: complex) -> float:
        along = wind * cmath.rect(1.0, -cmath.phase(run))
        return abs(run) / (math.sqrt(SPEED**2 - along.imag**2) + along.real)

    times = []
    for side in (1.0, -1.0):
        start, end = -END - centre, END - centre
        first = cmath.phase(start) - side * math.acos(radius / abs(start))
        last = cmath.phase(end) + side * math.acos(radius / abs(end))
        sweep = math.remainder(last - first, math.tau)
        arc = [cmath.rect(radius, first + sweep * step / 100) for step in range(101)]
        points = [start, *arc, end] if side * sweep < 0.0 else [start, end]
        times.append(sum(run_time(b - a) for a, b in pairwise(points)))
    return min(times)


def ideal_cut(wind: complex) -> float:
    """An ideal pilot keeps out of only the disc from which no straight run outlasts a launch."""
    flight = RANGE / PURSUER
    return ideal_time(-wind * flight, RANGE - SPEED * flight, wind)


def time_of(scenario: Scenario) -> float:
    outcome = fly(scenario).outcome
    assert outcome.result == 'arrived'
    return outcome.time


def worst_time(scenario: Scenario) -> float:
    """Return the longest trip under gusts at their bound and a few salvos."""
    times = []
    for kind, delay in product(('head', 'hostile'), (10.0, 25.0, 40.0)):
        gusts = {'sim.gust.speed': GUST, 'sim.gust.kind': kind}
        salvo = {'sim.launch.trigger': 1.0, 'sim.launch.delay': delay, 'sim.launch.interval': 20.0}
        times.append(time_of(scenario.changed(gusts | salvo)))
    return max(times)


def run() -> None:
    for speed, (name, degrees) in product((6.0, 8.0), SIDES.items()):
        scenario = scene(wind := cmath.rect(speed, math.radians(degrees)))
        ideal_round = ideal_time(0j, RANGE, wind)
        ideal = 1.0 - ideal_cut(wind) / ideal_round
        plan, time = briefed(scenario).plan(-END, 0.0, 0.0), time_of(scenario)
        saving = 1.0 - time / time_of(scenario.changed({'knowledge_level': 1}))
        show(f'{speed:g} m/s {name}: an ideal pilot saves', 100.0 * ideal, '%')
        show('the evader saves', 100.0 * saving, '%')
        show('the forecast over the flight', plan.duration / time, '')
        show('worst_duration over the ideal way round', plan.worst_duration / ideal_round, '', 1.4)
        show('the longest trip over that', worst_time(scenario) / plan.worst_duration, '', 1.0)
