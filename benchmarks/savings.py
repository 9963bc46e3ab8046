"""Trip time saved against the shortest keep-out path (mean, then best)"""

from collections.abc import Callable
from random import Random

import numpy as np

from benchmarks.fields import field, half_width
from rlp_nav import Site
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.keep_out import keep_out_time

SCENES = 30


def scene(sites: list[Site], start: complex, goal: complex) -> Scenario:
    values = {'sim.start.x': start.real, 'sim.start.y': start.imag, 'goal_tolerance': 0.001}
    values |= {'goal.x': goal.real, 'goal.y': goal.imag, 'heartbeat_timeout': 0.1}
    for index, site in enumerate(sites):
        values |= {f'sites.s{index}.{k}': getattr(site, k) for k in ('x', 'y', 'speed', 'range')}
    return Scenario(values)


def random_field(seed: int) -> Scenario:
    edge = half_width(20) + 2.0
    return scene(field(20, seed), complex(-edge), complex(edge))


def random_wall(seed: int) -> Scenario:
    rng = Random(seed)
    spacing = rng.uniform(3.0, 3.4)
    sites = [Site(0.0, spacing * k, speed=1 / 0.85, range=1.7) for k in range(-2, 3)]
    return scene(sites, *(complex(x, rng.uniform(-3.0, 3.0)) for x in (-4.0, 4.0)))


def savings(make: Callable[[int], Scenario], level: int, trigger: float) -> str:
    saved = []
    for seed in range(SCENES):
        scenario = make(seed).changed({'knowledge_level': level, 'sim.launch.trigger': trigger})
        outcome = fly(scenario).outcome
        assert outcome.result == 'arrived', f'{make.__name__}({seed}): {outcome}'
        saved.append(1.0 - outcome.time / keep_out_time(scenario))
    return f'{np.mean(saved):>9.1%}{max(saved):>7.1%}'


def run() -> None:
    print(' ' * 32 + ''.join(f'{f"level {level}":>16}' for level in (1, 2, 3)))
    for name, make in (('fields of 20', random_field), ('walls of 5', random_wall)):
        for launches, trigger in (('no launch', 0.0), ('launches', 1.0)):
            row = ''.join(savings(make, level, trigger) for level in (1, 2, 3))
            print(f'  {f"{name}, {launches}":<30}{row}', flush=True)
