"""`rlp_nav simulate`: compare the knowledge levels on one scenario."""

import argparse
import json
import math
import sys

from rlp_nav.cli import inputs
from rlp_nav.settings import saving
from rlp_nav.sim.engagement import ROUNDING, Run, fly
from rlp_nav.sim.experiment import READERS, audited, saving_of, trajectory
from rlp_nav.sim.referee import Outcome

_COLUMNS = '{:<11}{:<10}{:>12}{:>10}{:>9}{:>10}{:>15}'


def run(options: argparse.Namespace) -> int:
    scenario = inputs.load(options, options.params, READERS)
    if options.plot:
        from rlp_nav.cli import figure  # matplotlib is slow to load

        figure.check_path(options.plot, animated=True)
    is_chosen = options.level or 'knowledge_level' in inputs.given_by_rules(options)
    levels = [scenario.tuning.level] if is_chosen else [1, 2, 3]
    runs = {f'level {n}': audited(scenario.changed({'knowledge_level': n})) for n in levels}
    if not is_chosen and runs['level 2'].outcome.launches:
        runs['no launch'] = fly(scenario.changed({'knowledge_level': 2, 'sim.launch.trigger': 0}))

    outcomes = {name: run.outcome for name, run in runs.items()}
    # The rival is the same vehicle, with the same bounds, going round.
    rival = outcomes.get('level 1') or fly(scenario.changed({'knowledge_level': 1})).outcome
    if options.json:
        rows = [
            {'run': name, **outcome.as_json(), 'saving': saving_of(outcome, rival)}
            for name, outcome in outcomes.items()
        ]
        print(json.dumps(rows, indent=2))
    else:
        print(_table(outcomes, rival))
    if options.csv:
        saving.write_text(options.csv, _csv(runs))
    if options.plot and options.plot.suffix.lower() == '.gif':
        from rlp_nav.cli import animation

        animation.save(options.plot, scenario, dict(list(runs.items())[:3]))
    elif options.plot:
        traces = [figure.Trace.of(name, run) for name, run in runs.items()]
        figure.save(options.plot, scenario, traces)
    inputs.show_notes(scenario)
    for name, outcome in outcomes.items():
        if outcome.reason:
            print(f'rlp_nav: {name} did not arrive: {outcome.reason}', file=sys.stderr)
    for name, flown in runs.items():
        if flown.lateness > ROUNDING and flown.outcome.result == 'arrived':
            late = f'{name} arrived {flown.lateness:.3g} s after the time first announced'
            print(f'rlp_nav: {late}', file=sys.stderr)
    return int(any(outcome.is_lost for outcome in outcomes.values()))


def _csv(runs: dict[str, Run]) -> str:
    tables = {name: trajectory(run) for name, run in runs.items()}
    lines = [[*next(iter(tables.values())), 'run']]
    for name, table in tables.items():
        lines += [[*map(str, row), name] for row in zip(*table.values(), strict=True)]
    return ''.join(','.join(line) + '\n' for line in lines)


def _table(outcomes: dict[str, Outcome], rival: Outcome) -> str:
    header = ('run', 'result', 'length [m]', 'time [s]', 'saving', 'launches', 'clearance [m]')
    lines = [_COLUMNS.format(*header)]
    for name, outcome in outcomes.items():
        saved = saving_of(outcome, rival)
        clearance = outcome.audited_clearance
        lines.append(
            _COLUMNS.format(
                name,
                outcome.result,
                f'{outcome.path_length:.3f}',
                f'{outcome.time:.3f}',
                '-' if saved is None else f'{saved:.2%}',
                outcome.launches,
                '-' if clearance == math.inf else f'{clearance:.3g}',
            )
        )
    return '\n'.join(lines)
