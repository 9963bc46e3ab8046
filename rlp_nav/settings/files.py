"""Finding, reading and writing ROS parameter files, without ROS."""

import os
import sys
import tempfile
from collections.abc import Container, Mapping, Sequence
from itertools import filterfalse
from pathlib import Path
from typing import Any

import yaml

from rlp_nav.settings import precedence, saving, sections
from rlp_nav.settings.attachments import Attachments
from rlp_nav.settings.formats import text
from rlp_nav.settings.precedence import NODES as NODES
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import FILES, SettingsError, Values, is_ros_own, spec_of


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
    if os.path.isfile(path := text.path_of(name)):
        return path.resolve()
    shipped = {path.stem: path for path in sorted((config_folder() / kind).glob('*.yaml'))}
    if name not in shipped:
        raise SettingsError(f'no file {name}; the shipped {kind} are {", ".join(shipped)}')
    return shipped[name]


def load(
    name: str, readers: Sequence[str] = (*NODES, 'simulate'), changes: Values | None = None
) -> Scenario:
    """Return the scenario at a path or of a shipped name, to simulate."""
    return load_several([name], readers, changes)


def load_several(
    names: Sequence[str], readers: Sequence[str] = NODES, changes: Values | None = None
) -> Scenario:
    """Return what these profiles and scenarios give in turn, and then `changes`, to simulate.

    With no `geo_origin`, the origin is the mission's home, or else the start.
    """
    for name in filterfalse(is_ros_own, changes := changes or {}):
        spec_of(name)  # so that no file is blamed for it
    values = read_several(names, readers, changes)
    if changes.get('mission_file'):
        values = {k: v for k, v in values.items() if k != 'waypoints' and k[:5] != 'goal.'}
    values |= changes
    attached = Attachments().read(values)
    places = (waypoint.place for waypoint in attached.mission.waypoints if waypoint.place)
    origin = attached.mission.home or next(places, None)
    if (start := values.get('sim.start.latitude')) is not None and not attached.mission.home:
        origin = start, values.get('sim.start.longitude', 0.0)
    if origin and values.get('geo_origin.latitude') is None:
        values |= {'geo_origin.latitude': origin[0], 'geo_origin.longitude': origin[1]}
    blamed = sources(names, values)
    try:
        attached.check_apart_from(values)
        return Scenario(values, attached=attached)
    except SettingsError as error:
        subject = str(error).split()[0]
        if any(name.startswith(f'{subject}.') for name in attached.site_values):
            blamed = [values['sites_file']]
        elif (
            not blamed
            or subject in changes
            or any(str(error).startswith(f'{values.get(n)}:') for n in FILES)
        ):
            raise
        raise SettingsError(f'{" or ".join(map(str, blamed))}: {error}') from None


def sources(names: Sequence[str], values: Values) -> list[Path]:
    """Return the files that have these names, and those that the parameters name."""
    named = (values.get(name) for name in FILES)
    return [*map(_find_either, names), *(text.path_of(file) for file in named if file)]


def read_several(
    names: Sequence[str], readers: Sequence[str] = NODES, replaced: Container[str] = ()
) -> Values:
    """Return the parameters that these files, profiles and scenarios give, in turn."""
    found = [section for name in names for section in sections.of_file(_find_either(name))]
    reading = precedence.resolve(found, readers, None)
    reading.warnings += [note for name, note in reading.overridden.items() if name not in replaced]
    return _warned(reading)


def _find_either(name: str) -> Path:
    is_profile = name in (path.stem for path in (config_folder() / 'vehicles').glob('*.yaml'))
    return find(name, 'vehicles' if is_profile else 'scenarios')


def read(path: Path, readers: Sequence[str], namespace: str | None = None) -> Values:
    """Return the parameters that a file gives to `readers`, in `namespace` or with None in any."""
    return _warned(precedence.resolve(sections.of_file(path), readers, namespace))


def read_for_evader(paths: Sequence[Path], namespace: str) -> Values:
    """Return the parameters that these files give to an evader in a namespace."""
    found = [section for path in paths for section in sections.of_file(path)]
    return precedence.resolve(found, NODES[-1:], f'/{namespace.strip("/")}').values


def _warned(reading: precedence.Reading) -> Values:
    for warning in reading.warnings:
        print(f'rlp_nav: {warning}', file=sys.stderr)
    return reading.values


def write(path: Path, values: Mapping[str, Any]) -> None:
    tree: dict[str, Any] = {}
    for name, value in values.items():
        # `obstacles` may itself have a value, beside the named ones.
        *parents, leaf = (
            [name] if name.startswith(('obstacles.', 'geo_obstacles.')) else name.split('.')
        )
        branch = tree
        for parent in parents:
            branch = branch.setdefault(parent, {})
        branch[leaf] = value
    saving.write_text(path, yaml.safe_dump({'/**': {sections.PARAMETERS: tree}}, sort_keys=False))


def temporary(content: str, suffix: str) -> Path:
    """Write a file for another process to read, which outlives this one."""
    with tempfile.NamedTemporaryFile(
        'w', encoding='utf-8', prefix='rlp_nav_', suffix=suffix, delete=False
    ) as file:
        file.write(content)
    return Path(file.name)
