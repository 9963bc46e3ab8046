"""`rlp_nav audit`: advise bounds from a recorded flight, and check that yours held."""

import argparse
import json
import math
import sys
from collections.abc import Sequence
from contextlib import closing
from dataclasses import asdict

from rlp_nav.bag_audit import topics
from rlp_nav.bag_audit.advice import LESS, MORE, Advice
from rlp_nav.bag_audit.bag import Bag
from rlp_nav.bag_audit.review import Review, review
from rlp_nav.bag_audit.trips import FlownTrip
from rlp_nav.bag_audit.verdicts import ASSUMPTIONS
from rlp_nav.settings import files, saving
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError

_MOST_LISTED = 10
_LOSSES = {'captured': 'a pursuer could have caught the vehicle', 'collided': 'it touched a wall'}


def run(options: argparse.Namespace) -> int:
    scenario = Scenario(files.read_several(options.params)) if options.params else None
    if options.plot:
        from rlp_nav.cli import audit_figure, figure  # matplotlib is slow to load

        figure.check_path(options.plot)
        saving.check_apart([options.plot], [options.bag, *files.sources(options.params, {})])
        if scenario is None:
            raise SettingsError('--plot needs a parameter file, whose sites and bounds it draws')
    named = {part: vars(options).get(part.replace('-', '_')) for part in topics.TYPES}
    with closing(Bag(options.bag)) as bag:
        given = scenario.given if scenario else {}
        chosen = topics.choose(
            bag.types, {p: name for p, name in named.items() if name}, given, _ask
        )
        if scenario is not None:
            chosen |= topics.changing(bag.types, given, chosen['cmd-vel'])
        bag.select(chosen, given.get('autopilot_stamps', False), (options.start, options.end))
        result = review(bag, scenario)
    if options.json:
        print(json.dumps({'topics': chosen} | _as_json(result), indent=2))
    else:
        lines = [f'# From {", ".join(chosen.values())}.', *_yaml(result.advice), *_table(result)]
        print(*map(_one_line, lines), sep='\n')
    if options.plot:
        audit_figure.save(options.plot, result, bag.start)
    has_failed = result.verdicts is not None and not result.verdicts.have_held
    return int(has_failed or bool(result.replay and result.replay.loss))


def _one_line(text: str) -> str:
    """A name from a bag may hold a line break, after which YAML would read it as a parameter."""
    return ''.join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def _ask(part: str, found: Sequence[str]) -> str:
    if sys.stdin is not None and sys.stdin.isatty():
        listed = ''.join(f'  {number} {topic}\n' for number, topic in enumerate(found, 1))
        print(f'{listed}Which is the {part}? ', end='', file=sys.stderr, flush=True)
        if (answer := sys.stdin.readline().strip()) in map(str, range(1, len(found) + 1)):
            return found[int(answer) - 1]
    raise SettingsError(f'which is meant, {" or ".join(found)}? Choose with --{part}')


def _as_json(result: Review) -> dict[str, object]:
    advice, replay = result.advice, result.replay
    fields: dict[str, object] = {'advice': advice.values, 'measured': advice.measured}
    fields |= {'allowance': {'bounds': MORE, 'limits': LESS}, 'notes': advice.notes}
    if result.verdicts is not None and replay is not None:
        fields['assumptions'] = {name: asdict(verdict) for name, verdict in result.verdicts.items()}
        fields['trips'] = [asdict(trip) for trip in result.trips]
        fields['result'] = replay.loss or 'safe'
        distances = {'audited_clearance': replay.clearance, 'wall_clearance': replay.wall_clearance}
        fields |= {name: far if far < math.inf else None for name, far in distances.items()}
    return fields


def _yaml(advice: Advice) -> list[str]:
    lines = []
    if advice.values:
        lines.append(
            f'# Bounds allow {MORE - 1:.0%} more than was measured, and limits {1 - LESS:.0%} less.'
        )
        lines += ['/**:', '  ros__parameters:']
    for name in sorted(advice.values, key=lambda name: '.' in name):
        group, _, leaf = name.rpartition('.')
        lines += [f'    {group}:'] * (bool(group) and f'    {group}:' not in lines)
        line = f'{"  " * bool(group)}    {leaf}: {advice.values[name]!r}'
        lines.append(f'{line:<38}# measured {advice.measured[name]:.3g}')
    return lines + [f'# Note: {note}.' for note in advice.notes]


def _reached(trip: FlownTrip) -> str:
    missed = [str(number) for number, time in enumerate(trip.reached, 1) if time is None]
    if not trip.reached[1:]:
        how = 'not reached' if missed else f'reached at {trip.reached[0]:.1f} s'
        return f'The goal from {trip.time:.1f} s was {how}'
    which = ', '.join(missed[:_MOST_LISTED]) + ' and more' * bool(missed[_MOST_LISTED:])
    count = f'{len(trip.reached) - len(missed)} of {len(trip.reached)} waypoints'
    return f'The mission from {trip.time:.1f} s reached {count}' + f', and not {which}' * bool(
        missed
    )


def _table(result: Review) -> list[str]:
    """Return the verdicts, as comments so that the whole output is a parameter file."""
    if result.verdicts is None or result.replay is None:
        return []
    lines = ['#']
    for name, verdict in result.verdicts.items():
        word = {True: 'held', False: 'FAILED', None: 'not shown'}[verdict.held]
        how = f': by {verdict.by:.3g} {verdict.unit} at {verdict.time:.1f} s' if verdict.by else ''
        lines.append(f'# {word:<10}{ASSUMPTIONS[name]}{how}')
    if loss := result.replay.loss:
        lines.append(f'# {"FAILED":<10}{_LOSSES[loss]}')
    lines += [f'# {_reached(trip)}' for trip in result.trips[-_MOST_LISTED:]]
    distances = {
        'Audited clearance': result.replay.clearance,
        'From walls': result.replay.wall_clearance,
    }
    return lines + [f'# {name}: {far:.3g} m' for name, far in distances.items() if far < math.inf]
