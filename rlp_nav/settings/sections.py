"""Reads a parameter file's text into sections, with each value spelt as ROS spells it."""

import difflib
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from rlp_nav.settings.formats.text import read
from rlp_nav.settings.schema import FILES, SettingsError, Values, known_spec
from rlp_nav.settings.spec import check_depth

PARAMETERS = 'ros__parameters'

_LOADER = getattr(yaml, 'CSafeLoader', yaml.SafeLoader)  # libyaml is what ROS parses with
_TRUE = {'y', 'Y', 'yes', 'Yes', 'YES', 'true', 'True', 'TRUE', 'on', 'On', 'ON'}
_FALSE = {'n', 'N', 'no', 'No', 'NO', 'false', 'False', 'FALSE', 'off', 'Off', 'OFF'}
_NULL = {'', '~', 'null', 'Null', 'NULL'}
_STRAYS = {
    '\t': 'a tab: indent with spaces',
    '\xa0': 'a no-break space: use a plain one',
    '```': 'a code fence: remove it',
}
_MOST_VALUES = 200_000  # in one file, once its aliases are spelt out


@dataclass
class Section:
    """The parameters under one node name or pattern.

    Attributes:
        source: the file, or empty for the command line.
        repeated: the first site that it gives twice, in words.
    """

    name: str
    source: str
    values: Values = field(default_factory=dict)
    repeated: str = ''


def of_file(path: Path) -> list[Section]:
    """Return a file's sections, with those of one name merged."""
    sections: dict[str, Section] = {}
    try:
        check_depth(text := read(path))
        for document in yaml.compose_all(text, _LOADER):
            _check_size(document)
            for name, parameters in _blocks(document, ''):
                _flatten(parameters, '', sections.setdefault(name, Section(name, str(path))))
        for section in sections.values():
            _find_files(section, path.parent)
    except yaml.MarkedYAMLError as error:
        raise SettingsError(f'{path}: {_explain(error, text)}') from None
    except (OSError, ValueError, RecursionError, yaml.YAMLError) as error:
        raise SettingsError(f'{path}: {" ".join(str(error).split())}') from None
    return list(sections.values())


def of_rule(rule: str) -> Section:
    """Return the section that `-p [node:]name:=value` makes."""
    target, is_rule, text = rule.partition(':=')
    node, _, name = target.rpartition(':')
    try:
        check_depth(text)
        if not (is_rule and name and (value := yaml.compose(text, _LOADER))):
            raise SettingsError(f'-p {rule} must be name:=value')
    except yaml.YAMLError:
        raise SettingsError(f'{name} cannot be {text!r}') from None
    _check_size(value)
    name = name.replace('/', '.')
    return Section(node or '/**', '', {name: _value(value, name)})


def _check_size(document: Any) -> None:
    """Aliases of aliases can make a few lines stand for more than memory holds."""
    waiting, count = [document], 0
    while waiting:
        node, count = waiting.pop(), count + 1
        if count + len(waiting) > _MOST_VALUES:
            raise SettingsError(f'it holds over {_MOST_VALUES} values: are its aliases nested?')
        if isinstance(node, yaml.MappingNode):
            waiting += [part for pair in node.value for part in pair]
        elif isinstance(node, yaml.SequenceNode):
            waiting += node.value


def _find_files(section: Section, folder: Path) -> None:
    """A file that a parameter file names is looked for beside it first."""
    for name in FILES:
        if isinstance(file := section.values.get(name), str) and os.path.isfile(folder / file):
            section.values[name] = str((folder / file).resolve())


def _explain(error: yaml.MarkedYAMLError, text: str) -> str:
    if error.problem_mark is None:
        return str(error.problem)
    # The parser may notice a stray character only on the next line.
    number, lines = error.problem_mark.line, text.split('\n')
    for index in (number, number - 1):
        for character, name in _STRAYS.items():
            if 0 <= index < len(lines) and character in lines[index].partition('#')[0]:
                return f'line {index + 1} has {name}'
    return f'line {number + 1}: {error.problem}'


def _items(mapping: Any) -> Iterator[tuple[Any, Any]]:
    """Yield a mapping's keys and values, after any that `<<` merges in and it does not replace."""
    seen = {key.value for key, _ in mapping.value if isinstance(key, yaml.ScalarNode)}
    for key, branch in mapping.value:
        if not isinstance(key, yaml.ScalarNode):
            raise SettingsError(f'line {key.start_mark.line + 1}: a key must be a name')
        if key.tag != 'tag:yaml.org,2002:merge':
            yield key, branch
            continue
        for merged in branch.value if isinstance(branch, yaml.SequenceNode) else [branch]:
            if not isinstance(merged, yaml.MappingNode):
                raise SettingsError(f'line {key.start_mark.line + 1}: << must merge a mapping')
            new = [pair for pair in _items(merged) if pair[0].value not in seen]
            seen |= {name.value for name, _ in new}
            yield from new


def _blocks(tree: Any, name: str) -> Iterator[tuple[str, Any]]:
    if not isinstance(tree, yaml.MappingNode):
        raise SettingsError(f'expected a node name or /**, then {PARAMETERS}, at "{name}"')
    items = list(_items(tree))
    for key, branch in items:
        if key.value.startswith(PARAMETERS):
            if not name or not isinstance(branch, yaml.MappingNode):
                raise SettingsError(f'{key.value} must be under a node name, and hold parameters')
            yield name, branch
            continue
        try:
            yield from _blocks(
                branch, f'{name.rstrip("/")}/{key.value.lstrip("/")}' if name else key.value
            )
        except SettingsError:
            if any(other.value == PARAMETERS for other, _ in items):
                message = f'{key.value} is beside {PARAMETERS}: indent it to be under it'
            elif difflib.get_close_matches(key.value, [PARAMETERS], cutoff=0.8):
                message = f'unknown key {key.value}: the nearest valid one is {PARAMETERS}'
            else:
                raise
            raise SettingsError(message) from None


def _flatten(tree: Any, prefix: str, section: Section) -> None:
    seen = set()
    for key, branch in _items(tree):
        name, is_mapping = prefix + key.value, isinstance(branch, yaml.MappingNode)
        is_site = is_mapping and name.count('.') == 1
        if name.startswith('sites.') and (name in section.values or (is_site and name in seen)):
            repeated = f'line {key.start_mark.line + 1}: {key.value} is repeated'
            section.repeated = section.repeated or repeated
        seen.add(name)
        if not is_mapping:
            value = _value(branch, name)
            # Of a repeated key ROS keeps the last, but at the top level prefers a whole number.
            if prefix or not (type(section.values.get(name)) is int and type(value) is float):
                section.values[name] = value
        elif branch.value:
            _flatten(branch, f'{name}.', section)
        elif prefix == 'sites.':  # it still has a name, so that its missing fields are reported
            section.values[f'{name}.enabled'] = True


def _value(node: Any, name: str) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [_value(item, name) for item in node.value]
    if isinstance(node, yaml.MappingNode):
        return {key.value: _value(branch, name) for key, branch in _items(node)}
    text, spec, is_quoted = node.value, known_spec(name), node.style in ('"', "'")
    if spec is not None and spec.kind is str:
        return text
    if spec is None and is_quoted:
        return text
    if text in _TRUE or text in _FALSE:
        return text in _TRUE
    number = _number(text.strip())
    return None if text in _NULL else text if number is None else number


def _number(text: str) -> float | None:
    """Read a number as C does, or failing that as YAML 1.1 does."""
    try:
        if re.fullmatch(r'[-+]?0[0-7]+', text):
            return int(text, 8)
        if re.fullmatch(r'[-+]?0[xX].*[.pP].*', text):
            return float.fromhex(text)
        if re.fullmatch(r'[-+]?([1-9][0-9]*|0|0[xXb]\w+)', text):
            return int(text, 0)
        if re.fullmatch(r'[-+]?[0-9]+(:[0-5]?[0-9])+(\.[0-9]*)?', text):
            return float(yaml.safe_load(text))
        return float(re.sub(r'\.(?=inf|nan)', '', text, flags=re.IGNORECASE))
    except (ValueError, OverflowError):
        return None
