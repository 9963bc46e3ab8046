"""A campaign: many seeded random engagements, and what they add up to."""

import math
import multiprocessing
import os
import signal
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from random import Random

from rlp_nav.core.model import State
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import Values
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.faults import has_honest_sensors, with_random_faults
from rlp_nav.sim.keep_out import keep_out_time
from rlp_nav.sim.referee import Outcome
from rlp_nav.sim.scenes import random_scene


@dataclass(frozen=True)
class Trial:
    """One run of a campaign. `failure` holds its parameters, if it failed."""

    index: int
    outcome: Outcome
    margin: float
    keep_out_time: float
    was_unsafe: bool
    is_honest: bool
    failure: Values | None


def draw(seed: int, index: int, scene: Scenario | None = None) -> tuple[Scenario, float]:
    """Return the scenario of one run, and its keep-out time."""
    rng = Random(f'{seed} {index}')
    scene = scene or random_scene(rng)
    baseline = trip_time = keep_out_time(scene)
    if baseline == math.inf:
        start = (scene['sim.start.x'], scene['sim.start.y'])
        trip_time = 2.0 * math.dist(start, scene.goal or start) / scene.vehicle.speed
    return with_random_faults(scene, rng, max(trip_time, scene.tuning.period)), baseline


def run_trial(seed: int, scene: Scenario | None, index: int) -> Trial:
    scenario, baseline = draw(seed, index, scene)
    run = fly(scenario)
    result = run.outcome.result
    failed = result == 'captured' or (result != 'arrived' and baseline < math.inf)
    was_unsafe = any(command.state is State.UNSAFE for command in run.commands)
    is_honest = has_honest_sensors(scenario)
    failure = scenario.given if failed or (was_unsafe and is_honest) else None
    return Trial(
        index, run.outcome, scenario.tuning.margin, baseline, was_unsafe, is_honest, failure
    )


def run_trials(runs: int, seed: int, scene: Scenario | None, jobs: int | None) -> Iterator[Trial]:
    """Yield the trials in order. They do not depend on how many `jobs` fly them."""
    jobs = min(runs, jobs or os.cpu_count() or 1)
    trial = partial(run_trial, seed, scene)
    if jobs == 1:
        yield from map(trial, range(runs))
        return
    # Spawned workers are safe beside threads, and leave Ctrl-C to the parent.
    context = multiprocessing.get_context('spawn')
    with context.Pool(jobs, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        yield from pool.imap(trial, range(runs), chunksize=max(1, min(20, runs // (4 * jobs))))


@dataclass
class Tally:
    """The sum of a campaign."""

    runs: int = 0
    captures: int = 0
    arrivals: int = 0
    passable: int = 0  # runs with a keep-out path
    passable_arrivals: int = 0
    unsafe: int = 0
    honest: int = 0  # runs with honest sensors
    honest_unsafe: int = 0
    launches: int = 0
    least_clearance: float = math.inf
    least_share_of_margin: float = math.inf
    time_ratios: list[float] = field(default_factory=list)

    def add(self, trial: Trial) -> None:
        outcome = trial.outcome
        arrived, passable = outcome.result == 'arrived', trial.keep_out_time < math.inf
        self.runs += 1
        self.captures += outcome.result == 'captured'
        self.arrivals += arrived
        self.passable += passable
        self.passable_arrivals += arrived and passable
        self.unsafe += trial.was_unsafe
        self.honest += trial.is_honest
        self.honest_unsafe += trial.is_honest and trial.was_unsafe
        self.launches += outcome.launches
        self.least_clearance = min(self.least_clearance, outcome.audited_clearance)
        if trial.margin:
            share = outcome.audited_clearance / trial.margin
            self.least_share_of_margin = min(self.least_share_of_margin, share)
        if arrived and passable and trial.keep_out_time:
            self.time_ratios.append(outcome.time / trial.keep_out_time)

    def __str__(self) -> str:
        rows = {
            'runs': f'{self.runs} ({self.launches} launches)',
            'captures': f'{self.captures}',
            'arrivals': f'{self.arrivals} ({self.arrivals / self.runs:.2%}); '
            f'{self.passable_arrivals} of the {self.passable} with a keep-out path',
            'runs ever UNSAFE': f'{self.unsafe}; '
            f'{self.honest_unsafe} of the {self.honest} with honest sensors',
            'least clearance': f'{self.least_clearance:.4g} m',
        }
        if self.least_share_of_margin < math.inf:
            rows['least clearance / margin'] = f'{self.least_share_of_margin:.3f}'
        if ratios := sorted(self.time_ratios):
            rows['time / keep-out time'] = (
                f'best {ratios[0]:.3f}, median {ratios[len(ratios) // 2]:.3f}, '
                f'mean {sum(ratios) / len(ratios):.3f}, worst {ratios[-1]:.3f}'
            )
        return '\n'.join(f'{name:<26}{value}' for name, value in rows.items())
