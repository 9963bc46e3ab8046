"""Trip time saved against the same vehicle and bounds with keep-out zones"""

from collections.abc import Callable
from random import Random

import numpy as np

from benchmarks.fields import field, half_width
from rlp_nav import Site
from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import fly

SCENES = 10
BOLDNESS = (0.0, 0.6, 1.0)
LAUNCH_TIMES = 12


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
    spacing = 1.7 * rng.uniform(1.35, 2.0)
    sites = [Site(0.0, spacing * k, speed=1 / 0.85, range=1.7) for k in range(-2, 3)]
    return scene(sites, *(complex(x, rng.uniform(-3.0, 3.0)) for x in (-4.0, 4.0)))


def time(scenario: Scenario) -> float:
    outcome = fly(scenario).outcome
    assert outcome.result == 'arrived', outcome
    return outcome.time


def one_site(scenario: Scenario, ratio: float, ends: float = 1.5) -> None:
    """The ends are so many ranges out, and one pursuer is launched at each of several times."""
    site, speed = scenario.sites['alpha'], scenario.vehicle.speed
    places = {'sim.start.x': -ends * site.range, 'goal.x': ends * site.range}
    scenario = scenario.changed(places | {'max_delay': 0.5} | {'sites.alpha.speed': ratio * speed})
    rival = time(scenario.changed({'knowledge_level': 1}))
    delays = np.linspace(0.0, 2.0 * site.range / speed, LAUNCH_TIMES).tolist()
    for boldness in BOLDNESS:
        bold = scenario.changed({'boldness': boldness, 'sim.launch.interval': 1e3})
        quiet = 1.0 - time(bold.changed({'sim.launch.trigger': 0.0})) / rival
        fired = [1.0 - time(bold.changed({'sim.launch.delay': delay})) / rival for delay in delays]
        row = f'{quiet:8.1%}{np.mean(fired):8.1%}{min(fired):8.1%}'
        print(f'    pursuers {ratio:g}x, boldness {boldness:<4g}{row}   (keep-out: {rival:.2f} s)')


def in_a_wind(name: str) -> None:
    """The wind is a fifth of the vehicle's speed, and blows toward the site."""
    scenario = files.load(name, files.NODES)
    site, wind = next(iter(scenario.sites.values())), 0.2 * scenario.vehicle.speed
    kept = {k: v for k, v in scenario.given.items() if not k.startswith(('sites.', 'goal.'))}
    kept |= {'vehicle.drift': wind, 'sim.wind.speed': wind, 'sim.wind.kind': 'hostile'}
    kept |= {f'sites.alpha.{k}': v for k, v in {'x': 0, 'y': 0, 'range': site.range}.items()}
    kept |= {'sites.alpha.speed': site.speed, 'goal.x': 0.0, 'goal.y': 0.0, 'sim.start.y': 0.0}
    one_site(Scenario(kept), 1.2, ends=2.5)


def many_sites(make: Callable[[int], Scenario]) -> None:
    scenes = [make(seed) for seed in range(SCENES)]
    rivals = [time(scene.changed({'knowledge_level': 1})) for scene in scenes]
    for boldness in BOLDNESS:
        row = ''
        for trigger in (0.0, 1.0):
            changes = {'boldness': boldness, 'sim.launch.trigger': trigger}
            shares = np.divide([time(scene.changed(changes)) for scene in scenes], rivals)
            row += f'{1.0 - shares.mean():8.1%}'
        print(f'    boldness {boldness:<4g}{row}', flush=True)


def run() -> None:
    for title, name in (('An ideal vehicle', 'paper'), ('The copter model', 'copter')):
        print(f'  {title}: no launch, then the mean and the worst under one launch')
        for ratio in (1.2, 2.0):
            one_site(files.load(name, files.NODES), ratio)
    for title, name in (('The copter model', 'copter'), ('The aircraft', 'fixed_wing')):
        print(f'  {title} in a wind of a fifth of its speed, with ends 2.5 ranges out')
        in_a_wind(name)
    for title, make in (('Fields of 20', random_field), ('Walls of 5', random_wall)):
        print(f'  {title}: the mean with no launch, and under a launch every 0.85 s')
        many_sites(make)
