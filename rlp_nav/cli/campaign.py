"""`rlp_nav campaign`: fly random engagements, and keep the ones that fail."""

import argparse

from tqdm import tqdm

from rlp_nav.cli import inputs
from rlp_nav.settings import files
from rlp_nav.settings.schema import SettingsError
from rlp_nav.sim.campaign import run_trials
from rlp_nav.sim.tally import Tally


def run(options: argparse.Namespace) -> int:
    # A campaign judges the settings that will fly, so it reads what the nodes read.
    scene = None
    if options.params or options.mission:
        inputs.show_notes(scene := inputs.load(options, options.params))
    elif options.vehicle or options.sites or options.fence or options.rules:
        raise SettingsError(
            '--vehicle needs a scenario, as --sites, --fence and -p do: random ones have their own'
        )
    tally = Tally()
    trials = run_trials(options.runs, options.seed, scene, options.jobs)
    for trial in tqdm(trials, total=options.runs, unit='run', leave=False, disable=None):
        tally.add(trial)
        if trial.failure is not None:
            options.failures.mkdir(parents=True, exist_ok=True)
            path = options.failures / f'seed{options.seed}_run{trial.index}.yaml'
            # A saved run that is being flown again is an input.
            while any(map(path.resolve().__eq__, files.sources(options.params, {}))):
                path = path.with_stem(f'{path.stem}_again')
            files.write(path, trial.failure)
            result = trial.outcome.result
            if trial.was_unsafe and not trial.outcome.is_lost:
                result += ', at times UNSAFE'
            result += f', {trial.punctuality.value}' * trial.punctuality.is_fault
            tqdm.write(f'{result}: rlp_nav simulate {path} --level {trial.outcome.level}')
    print(tally)
    return int(tally.losses > 0)
