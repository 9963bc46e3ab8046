"""Finding, reading and writing ROS parameter files, without ROS."""

import codecs
import difflib
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError, Values

NODES = ('vehicle_sim_node', 'pursuer_sim_node', 'evader_node')

_PARAMETERS = 'ros__parameters'
_MARKS = {
    codecs.BOM_UTF32_LE: 'utf-32',
    codecs.BOM_UTF32_BE: 'utf-32',
    codecs.BOM_UTF16_LE: 'utf-16',
    codecs.BOM_UTF16_BE: 'utf-16',
}


class _Loader(yaml.SafeLoader):
    """Reads scalars as ROS does, and refuses a repeated key, which would hide a site."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.tag != 'tag:yaml.org,2002:merge':
                if key.value in seen:
                    raise SettingsError(f'line {key.start_mark.line + 1}: {key.value} is repeated')
                seen.add(key.value)
                key.tag = 'tag:yaml.org,2002:str'  # a site may be called "no", or "1"
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver(
    'tag:yaml.org,2002:float', re.compile(r'[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$'), '-+.0123456789'
)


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


def read(path: Path, readers: Sequence[str], namespace: str | None = None) -> Values:
    """Return the parameters that a file gives to `readers`, in `namespace` or with None in any.

    A section that names no namespace applies in all. A named section overrides a wildcard, and
    a later reader's overrides an earlier one's.
    """
    try:
        sections = list(_sections(yaml.load(_decode(path.read_bytes()), _Loader), ''))
        mine = [
            _flatten(parameters, '')
            for reader in ('*', *readers)
            for name, parameters in sections
            if _addresses(name, reader, namespace)
        ]
        # A file that is shared with other nodes may have nothing for this one, but then no sites.
        if not mine and any('sites' in parameters for _, parameters in sections):
            raise SettingsError(f'no section is for {readers[-1]}: put its sites under /**')
        return {name: value for values in mine for name, value in values.items()}
    except yaml.MarkedYAMLError as error:
        line = f'line {error.problem_mark.line + 1}: ' if error.problem_mark else ''
        raise SettingsError(f'{path}: {line}{error.problem}') from None
    except (OSError, ValueError, yaml.YAMLError) as error:
        raise SettingsError(f'{path}: {" ".join(str(error).split())}') from None


def write(path: Path, values: Mapping[str, Any]) -> None:
    tree: dict[str, Any] = {}
    for name, value in values.items():
        *parents, leaf = name.split('.')
        branch = tree
        for parent in parents:
            branch = branch.setdefault(parent, {})
        branch[leaf] = value
    path.write_text(yaml.safe_dump({'/**': {_PARAMETERS: tree}}, sort_keys=False), 'utf-8')


def _decode(data: bytes) -> str:
    marked = (encoding for mark, encoding in _MARKS.items() if data.startswith(mark))
    unmarked = {0: 'utf-16-be', 1: 'utf-16-le'}.get(data.find(b'\0'), 'utf-8-sig')
    try:
        return data.decode(next(marked, unmarked))
    except UnicodeDecodeError as error:
        line = data.count(b'\n', 0, error.start) + 1
        raise SettingsError(f'line {line} is not UTF-8 or UTF-16: save the file as UTF-8') from None


def _sections(tree: Any, name: str) -> Iterator[tuple[str, Mapping[str, Any]]]:
    if not isinstance(tree, dict) or not tree:
        raise SettingsError(f'expected a node name or /**, then {_PARAMETERS}, at "{name}"')
    for key, branch in tree.items():
        if key == _PARAMETERS:
            if not name or not isinstance(branch, dict):
                raise SettingsError(f'{key} must be under a node name or /**, and hold parameters')
            yield name, branch
        elif _PARAMETERS in tree:
            raise SettingsError(f'{key} is beside {_PARAMETERS}: indent it to be under it')
        elif difflib.get_close_matches(key, [_PARAMETERS], cutoff=0.8):
            raise SettingsError(f'unknown key {key}: the nearest valid one is {_PARAMETERS}')
        else:
            yield from _sections(branch, f'{name}/{key.lstrip("/")}')


def _addresses(section: str, reader: str, namespace: str | None) -> bool:
    folder, _, node = section.rpartition('/')
    near = difflib.get_close_matches(node, (*NODES, 'simulate'), 1, 0.85)
    if near and not node.startswith(near[0]) and not node.endswith(near[0]):
        raise SettingsError(f'unknown node {node}: the nearest valid one is {near[0]}')
    if node == '**':
        folder, node = f'{folder}/**', '*'
    if node != reader:
        return False
    pattern = re.escape(folder).replace(r'/\*\*', '(/[^/]+)*').replace(r'\*', '[^/]+')
    return namespace is None or not folder or bool(re.fullmatch(pattern, namespace.rstrip('/')))


def _flatten(tree: Mapping[str, Any], prefix: str) -> Values:
    values: Values = {}
    for key, branch in tree.items():
        name = f'{prefix}{key}'
        if isinstance(branch, dict) and (branch or prefix == 'sites.'):
            # An empty site still has a name, so that its missing fields are reported.
            leaves = _flatten(branch or {'enabled': True}, f'{name}.')
        else:
            leaves = {} if branch == {} else {name: branch}
        if repeated := sorted(values.keys() & leaves.keys()):
            raise SettingsError(f'{repeated[0]} is repeated')
        values.update(leaves)
    return values
