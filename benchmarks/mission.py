"""How long a mission takes to plan, and how near the flight comes to the plan."""

import time
from random import Random

from benchmarks.report import show
from rlp_nav.settings.evaders import evader_of
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import Values
from rlp_nav.sim.engagement import fly

KINDS: dict[str, Values] = {
    'ideal': {},
    'constant speed': {'can_stop': False},
    'copter': {'drift': 0.2, 'response_time': 0.7, 'max_acceleration': 2.0},
    'wheeled': {'max_turn_rate': 1.0, 'max_acceleration': 2.0, 'response_time': 0.2},
    'aircraft': {'max_turn_rate': 0.4, 'can_stop': False, 'response_time': 0.4, 'drift': 0.2},
    'heading-flown aircraft': {'can_stop': False, 'max_acceleration': 2.0},
}
_SIDE = 2000.0  # m


def scene(kind: str, seed: int, waypoints: int) -> Scenario:
    """Return 50 sites, and waypoints that are each 60 m or more outside every range."""
    random = Random(seed)
    values: Values = {f'vehicle.{name}': value for name, value in KINDS[kind].items()}
    values |= {'vehicle.speed': 5.0, 'control_rate': 20.0, 'margin': 2.5, 'latency': 0.2}
    values |= {'goal_tolerance': 2.0, 'boldness': float(seed % 2), 'max_delay': 0.1}
    values |= {'sim.launch.trigger': 0.0, 'sim.time_limit': 1e5}
    discs, points = list[tuple[complex, float]](), list[complex]()
    for index in range(50):
        x, y, size = _SIDE * random.random(), _SIDE * random.random(), random.uniform(50.0, 100.0)
        site = {'x': x, 'y': y, 'speed': random.uniform(5.5, 8.0), 'range': size}
        values |= {f'sites.s{index}.{name}': value for name, value in site.items()}
        discs.append((complex(x, y), size))
    while len(points) <= waypoints:
        point = _SIDE * complex(random.random(), random.random())
        points += [point] * all(abs(point - centre) > size + 60.0 for centre, size in discs)
    values |= {'sim.start.x': points[0].real, 'sim.start.y': points[0].imag}
    return Scenario(values | {'waypoints': [n for p in points[1:] for n in (p.real, p.imag)]})


def run() -> None:
    for kind in KINDS:
        seconds, errors = list[float](), list[float]()
        for seed in range(4):
            mission = scene(kind, seed, 20)
            began = time.process_time()
            plan = evader_of(mission).plan(mission.start.real, mission.start.imag, 0.0)
            seconds.append(time.process_time() - began)
        for seed in range(2):
            mission = scene(kind, seed, 3)
            plan = evader_of(mission).plan(mission.start.real, mission.start.imag, 0.0)
            errors.append(fly(mission).outcome.time / plan.duration - 1.0)
        show(f'{kind}: CPU for 20 waypoints, most of 4', max(seconds), 's', 2.0)
        show(f'{kind}: flight off its plan, most of 2', 100.0 * max(map(abs, errors)), '%', 3.0)
