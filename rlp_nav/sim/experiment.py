"""One run for a researcher: `simulate`, and what it returns."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlp_nav.settings import files
from rlp_nav.settings.notes import notes_on
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GUIDANCE_LAWS, SettingsError
from rlp_nav.sim.driver import Policy
from rlp_nav.sim.engagement import Run, fly
from rlp_nav.sim.guidance import Law
from rlp_nav.sim.referee import Outcome

READERS = (*files.NODES, 'simulate')
_LEAST_MARGIN = 1e-6  # m; with none, the guard lets a policy graze a reach, which is a capture


@dataclass(frozen=True, kw_only=True)
class Simulation(Outcome):
    """How a run ended, with the keys of `rlp_nav simulate --json`. No bound is infinity.

    Attributes:
        trajectory: arrays of time, x, y, yaw, state and clearance, with a row for each command.
        notes: what the files ask for that is not done.
    """

    run: str
    trajectory: dict[str, NDArray[Any]] = field(repr=False, compare=False)
    notes: list[str] = field(repr=False)
    _going_round: Scenario | None = field(repr=False, compare=False)

    @cached_property
    def saving(self) -> float | None:
        """The share of the evader's own time at level 1 that it saved. This flies that run."""
        return saving_of(self, fly(self._going_round).outcome) if self._going_round else None


def simulate(
    *scenes: str | os.PathLike[str],
    parameters: Mapping[str, Any] | None = None,
    level: int | None = None,
    policy: Policy | None = None,
    guidance: Law | None = None,
) -> Simulation:
    """Fly one run without ROS, and audit it. Bad input raises ValueError.

    Args:
        scenes: parameter files, or names of shipped profiles and scenarios, which are read in turn.
        parameters: values by dotted name, which win over every file.
        level: the knowledge level, in place of the scene's.
        policy: takes the time, x, y and yaw, and returns a heading and a speed. It takes the place
            of the evader's own steering, and is flown through the guard.
        guidance: takes a `Chase`, and returns the heading of a pursuer.

    >>> simulate('paper', level=1).result
    'arrived'
    """
    for name, function in (('policy', policy), ('guidance', guidance)):
        if not (function is None or callable(function)):
            raise SettingsError(f'{name} must be a function, not {function!r:.80}')
    if not all(isinstance(scene, str | os.PathLike) for scene in scenes):
        raise SettingsError(f'each scene must be a name or a path, not {scenes!r:.80}')
    changes = dict(_flattened(parameters or {}, ''))
    if level is not None and changes.setdefault('knowledge_level', _plain(level)) != level:
        raise SettingsError('level and the parameter knowledge_level differ: give one of them')
    scenario = files.load_several([os.fspath(scene) for scene in scenes], READERS, changes)
    if policy and scenario.tuning.margin < _LEAST_MARGIN:
        scenario = scenario.changed({'margin': _LEAST_MARGIN})
    run = fly(scenario, None, policy, guidance) if policy or guidance else audited(scenario)
    is_rival = run.outcome.level == 1 and not policy
    return Simulation(
        **asdict(run.outcome),
        run=f'level {run.outcome.level}',
        trajectory=trajectory(run),
        notes=notes_on(scenario),
        _going_round=None if is_rival else scenario.changed({'knowledge_level': 1}),
    )


def audited(scenario: Scenario) -> Run:
    """Fly a scenario. A level 3 path depends on how the pursuers steer, so try every law."""
    run = fly(scenario)
    if scenario.tuning.level == 3 and run.outcome.launches:
        for law in set(GUIDANCE_LAWS) - {scenario['sim.guidance']}:
            other = fly(scenario.changed({'sim.guidance': law})).outcome
            if other.audited_clearance < run.outcome.audited_clearance:
                result = 'captured' if other.result == 'captured' else run.outcome.result
                run.outcome = replace(
                    run.outcome, result=result, audited_clearance=other.audited_clearance
                )
    return run


def saving_of(outcome: Outcome, rival: Outcome) -> float | None:
    if outcome is rival or not rival.time or not rival.result == outcome.result == 'arrived':
        return None
    return 1.0 - outcome.time / rival.time


def trajectory(run: Run) -> dict[str, NDArray[Any]]:
    times, positions, yaws = map(np.array, zip(*run.poses, strict=True))
    commands = run.commands[: len(times)]
    return {
        'time': times,
        'x': positions.real,
        'y': positions.imag,
        'yaw': yaws,
        'state': np.array([command.state.name for command in commands]),
        'clearance': np.array([command.clearance for command in commands]),
    }


def _flattened(parameters: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    if not isinstance(parameters, Mapping):
        raise SettingsError(f'parameters must be a dict, not {parameters!r:.80}')
    for name, value in parameters.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f'{prefix}{name}.')
        else:
            yield f'{prefix}{name}', _plain(value)


def _plain(value: Any) -> Any:
    """A sweep gives numpy's numbers."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return os.fspath(value) if isinstance(value, os.PathLike) else value
