"""`rlp_nav simulate`: compare the knowledge levels on one scenario."""

import argparse
import json
import math
from dataclasses import replace

from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GUIDANCE_LAWS
from rlp_nav.sim.engagement import Run, fly
from rlp_nav.sim.referee import Outcome

_COLUMNS = '{:<11}{:<10}{:>12}{:>10}{:>9}{:>10}{:>15}'


def run(options: argparse.Namespace) -> int:
    scenario = files.load(options.scenario)
    if options.plot:
        from rlp_nav.cli import figure  # matplotlib is slow to load

        figure.check_path(options.plot, animated=True)
    levels = [options.level] if options.level else [1, 2, 3]
    runs = {f'level {n}': _audited(scenario.changed({'knowledge_level': n})) for n in levels}
    if not options.level and runs['level 2'].outcome.launches:
        runs['no launch'] = fly(scenario.changed({'knowledge_level': 2, 'sim.launch.trigger': 0}))

    outcomes = {name: run.outcome for name, run in runs.items()}
    if options.json:
        print(json.dumps([{'run': name, **o.as_json()} for name, o in outcomes.items()], indent=2))
    else:
        print(_table(outcomes))
    if options.plot and options.plot.suffix.lower() == '.gif':
        from rlp_nav.cli import animation

        animation.save(options.plot, scenario, dict(list(runs.items())[:3]))
    elif options.plot:
        traces = [figure.Trace.of(name, run) for name, run in runs.items()]
        figure.save(options.plot, scenario, traces)
    return int(any(outcome.result == 'captured' for outcome in outcomes.values()))


def _audited(scenario: Scenario) -> Run:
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


def _table(outcomes: dict[str, Outcome]) -> str:
    header = ('run', 'result', 'length [m]', 'time [s]', 'saving', 'launches', 'clearance [m]')
    lines = [_COLUMNS.format(*header)]
    base = outcomes.get('level 1')
    for name, outcome in outcomes.items():
        saving = '-'
        if (
            base
            and base is not outcome
            and base.time
            and base.result == outcome.result == 'arrived'
        ):
            saving = f'{1.0 - outcome.time / base.time:.2%}'
        clearance = outcome.audited_clearance
        lines.append(
            _COLUMNS.format(
                name,
                outcome.result,
                f'{outcome.path_length:.3f}',
                f'{outcome.time:.3f}',
                saving,
                outcome.launches,
                '-' if clearance == math.inf else f'{clearance:.3g}',
            )
        )
    return '\n'.join(lines)
