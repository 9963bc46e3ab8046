"""A campaign: many seeded random engagements."""

import math
import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from enum import Enum
from functools import partial
from random import Random

from rlp_nav.core.model import Alert, State
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import Values
from rlp_nav.settings.world import straight_time, whole_view
from rlp_nav.sim.engagement import ROUNDING, Run, briefed, fly
from rlp_nav.sim.faults import has_honest_sensors, with_random_faults
from rlp_nav.sim.keep_out import keep_out_time
from rlp_nav.sim.referee import Outcome
from rlp_nav.sim.scenes import random_scene

_CHUNKS_AHEAD = 4  # for each worker, so that memory does not grow with the runs
# The events that the second promise excludes, beside false reports.
_EXCLUDED = (
    'sim.changes.count',
    'sim.freeze.for',
    'sim.goal.creep',
    'sim.goal.jitter',
    'sim.launch.noise',
    'sim.odometry_noise',
    'sim.pose.delay',
    'sim.pose.lost_for',
)
_UNPLANNED = (
    'filter_commands',
    'sim.start.speed',
    'sim.turn_back.for',
)  # `plan` is of another trip


class Punctuality(Enum):
    """How a run kept the time that was first announced."""

    NO_PROMISE = 'no time announced'
    IN_TIME = 'in time'
    EXCUSED = 'LATE after an event that the promise excludes'
    LATE = 'LATE with no such event'
    SILENT = 'silently late'

    @property
    def is_fault(self) -> bool:
        return self in (Punctuality.LATE, Punctuality.SILENT)


@dataclass(frozen=True)
class Trial:
    """One run of a campaign. `failure` holds its parameters, if it failed."""

    index: int
    outcome: Outcome
    margin: float
    keep_out_time: float
    was_unsafe: bool
    punctuality: Punctuality
    is_honest: bool
    is_scanned: bool
    knows_wind: bool
    is_exact: bool  # no noise is unbounded, so that none of the margin may be used up
    failure: Values | None


def draw(seed: int, index: int, scene: Scenario | None = None) -> tuple[Scenario, float]:
    """Return the scenario of one run, and its keep-out time."""
    rng = Random(f'{seed} {index}')
    scene = scene or random_scene(rng)
    baseline = trip_time = keep_out_time(scene)
    if baseline == math.inf:
        trip_time = 2.0 * (straight_time(scene) or whole_view(scene).width / scene.vehicle.speed)
    return with_random_faults(scene, rng, max(trip_time, scene.tuning.period)), baseline


def run_trial(seed: int, scene: Scenario | None, index: int) -> Trial:
    scenario, baseline = draw(seed, index, scene)
    run = fly(scenario)
    result = run.outcome.result
    failed = result == 'strayed' or run.outcome.is_lost
    failed |= result in ('blocked', 'timeout') and baseline < math.inf
    punctuality = punctuality_of(run, scenario)
    failed |= punctuality.is_fault or Alert.INTERNAL_ERROR in run.alerts
    was_unsafe = any(command.state is State.UNSAFE for command in run.commands)
    # A change that adds doubt may rightly leave no escape from all that is then feared.
    is_honest = has_honest_sensors(scenario) and not scenario['sim.changes.count']
    noises = ('odometry_noise', 'launch.noise', 'tracks.noise', 'tracks.outliers')
    is_exact = not any(scenario[f'sim.{noise}'] for noise in noises)
    failure = scenario.given if failed or (was_unsafe and is_honest) else None
    return Trial(
        index,
        run.outcome,
        scenario.tuning.margin,
        baseline,
        was_unsafe,
        punctuality,
        is_honest,
        bool(scenario['detections_topic']),
        scenario.vehicle.gust < scenario.vehicle.drift,
        is_exact,
        failure,
    )


def punctuality_of(run: Run, scenario: Scenario) -> Punctuality:
    """Judge by the first time announced in flight, and by that of `plan` where it applies."""
    is_excused = any(scenario[name] for name in _EXCLUDED) or not has_honest_sensors(scenario)
    is_excused |= scenario['sim.estimate.lost_for'] > 0.0 and scenario.vehicle.gust < math.inf
    if run.is_silently_late:
        return Punctuality.SILENT
    if Alert.LATE in run.alerts:
        return Punctuality.EXCUSED if is_excused else Punctuality.LATE
    if not (is_excused or any(scenario[name] for name in _UNPLANNED)):
        start = (scenario[f'sim.start.{name}'] for name in ('x', 'y', 'yaw'))
        if run.outcome.time > briefed(scenario).worst_duration(*start) + ROUNDING:
            return Punctuality.SILENT
    return Punctuality.IN_TIME if run.lateness > -math.inf else Punctuality.NO_PROMISE


def run_trials(runs: int, seed: int, scene: Scenario | None, jobs: int | None) -> Iterator[Trial]:
    """Yield the trials in order. They do not depend on how many `jobs` fly them."""
    jobs = min(runs, jobs or os.cpu_count() or 1)
    trial = partial(run_trial, seed, scene)
    if jobs == 1:
        yield from map(trial, range(runs))
        return
    # Spawned workers are safe beside threads, and leave Ctrl-C to the parent.
    context, ignore = multiprocessing.get_context('spawn'), (signal.SIGINT, signal.SIG_IGN)
    size, waiting = max(1, min(20, runs // (4 * jobs))), deque[Future[list[Trial]]]()
    pool = ProcessPoolExecutor(jobs, context, signal.signal, ignore)
    try:
        for first in range(0, runs, size):
            waiting.append(pool.submit(_each, trial, range(first, min(first + size, runs))))
            if len(waiting) > _CHUNKS_AHEAD * jobs:
                yield from waiting.popleft().result()
        for chunk in waiting:
            yield from chunk.result()
    except BrokenProcessPool:
        raise ChildProcessError('a worker of the campaign died: is memory short?') from None
    finally:
        for worker in multiprocessing.active_children():
            worker.terminate()
        pool.shutdown(cancel_futures=True)


def _each(trial: Callable[[int], Trial], indices: range) -> list[Trial]:
    return [trial(index) for index in indices]
