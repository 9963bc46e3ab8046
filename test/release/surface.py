"""The public interface as plain data, to compare with a release's."""

import ast
import inspect
from enum import Enum
from pathlib import Path

import rlp_nav
from rlp_nav.cli.main import _parser
from rlp_nav.settings import schema

ROOT = Path(rlp_nav.__file__).resolve().parents[1]


def signatures():
    """Return each public callable's arguments in order, as 'name' or 'name=default'."""
    found = {}
    for name in rlp_nav.__all__:
        thing = getattr(rlp_nav, name)
        if isinstance(thing, type) and issubclass(thing, Enum):
            continue
        found[name] = _arguments(thing)
        if thing is rlp_nav.Evader:
            for member, value in vars(thing).items():
                if not member.startswith('_'):
                    found[f'{name}.{member}'] = _arguments(getattr(value, 'fget', value))[1:]
    return found


def _arguments(function):
    return [
        p.name if p.default is p.empty else f'{p.name}={p.default!r}'
        for p in inspect.signature(function).parameters.values()
        if p.kind is p.POSITIONAL_OR_KEYWORD
    ]


def members():
    return {kind.__name__: list(kind.__members__) for kind in (rlp_nav.State, rlp_nav.Alert)}


def parameters():
    specs = schema.EVADER | schema.SIM | {f'sites.NAME.{k}': v for k, v in schema.SITE.items()}
    return {
        name: [f'{spec.kind.__name__} {spec.default!r}', *spec.choices, *['live'] * spec.live]
        for name, spec in specs.items()
    }


def launch_arguments():
    """Read from the source, since no registry has launch."""
    found = {}
    for path in sorted((ROOT / 'launch').glob('*.launch.py')):
        tables = [
            ast.literal_eval(node.value)
            for node in ast.parse(path.read_text()).body
            if isinstance(node, ast.Assign) and node.targets[0].id in ('ARGUMENTS', 'PARAMETERS')
        ]
        found[path.name] = [name for table in tables for name in table]
    return found


def flags():
    commands = next(action for action in _parser()._actions if action.dest == 'command')
    return {
        name: [f'{(a.option_strings or [a.dest])[-1]}={a.default}' for a in command._actions[1:]]
        for name, command in commands.choices.items()
    }
