"""Finding, reading and writing ROS parameter files, without ROS."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from rlp_nav.settings import precedence, sections
from rlp_nav.settings.precedence import NODES as NODES
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError, Values


def config_folder() -> Path:
    """Return the folder of shipped files, in a checkout or wherever the package is installed."""
    package = Path(__file__).resolve().parents[1]
    folders = [package.parent / 'config', *(up / 'share/rlp_nav/config' for up in package.parents)]
    for folder in folders:
        if (folder / 'rlp_nav.rviz').is_file():
            return folder
    raise SettingsError(f'the shipped files are not installed beside {package}')


def find(name: str, kind: str = 'scenarios') -> Path:
    """Return the file at path `name`, or the shipped one of that `kind` and name."""
    if (path := Path(name).expanduser()).is_file():
        return path.resolve()
    shipped = {path.stem: path for path in sorted((config_folder() / kind).glob('*.yaml'))}
    if name not in shipped:
        raise SettingsError(f'no file {name}; the shipped {kind} are {", ".join(shipped)}')
    return shipped[name]


def load(name: str, readers: Sequence[str] = (*NODES, 'simulate')) -> Scenario:
    """Return the scenario at a path or of a shipped name."""
    path = find(name)
    values = read(path, readers)
    try:
        return Scenario(values)
    except SettingsError as error:
        raise SettingsError(f'{path}: {error}') from None


def load_several(names: Sequence[str]) -> Scenario:
    """Return what the nodes get from these files, profiles and scenarios, in turn."""
    profiles = config_folder() / 'vehicles'
    kinds = ['vehicles' if (profiles / f'{name}.yaml').is_file() else 'scenarios' for name in names]
    found = [s for pair in zip(names, kinds, strict=True) for s in sections.of_file(find(*pair))]
    return Scenario(_warned(precedence.resolve(found, NODES, None)))


def read(path: Path, readers: Sequence[str], namespace: str | None = None) -> Values:
    """Return the parameters that a file gives to `readers`, in `namespace` or with None in any."""
    return _warned(precedence.resolve(sections.of_file(path), readers, namespace))


def _warned(reading: precedence.Reading) -> Values:
    for warning in reading.warnings:
        print(f'rlp_nav: {warning}', file=sys.stderr)
    return reading.values


def write(path: Path, values: Mapping[str, Any]) -> None:
    tree: dict[str, Any] = {}
    for name, value in values.items():
        # `obstacles` may itself have a value, beside the named ones.
        *parents, leaf = [name] if name.startswith('obstacles.') else name.split('.')
        branch = tree
        for parent in parents:
            branch = branch.setdefault(parent, {})
        branch[leaf] = value
    path.write_text(yaml.safe_dump({'/**': {sections.PARAMETERS: tree}}, sort_keys=False), 'utf-8')
