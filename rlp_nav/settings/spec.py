"""What one parameter may be, and the error when it is not."""

import json
import math
from dataclasses import dataclass
from typing import Any

import yaml

from rlp_nav.core import checks

_DEEPEST = 50


class SettingsError(ValueError):
    """A parameter or a file is wrong. The message is one line that names it."""


def check_depth(text: str) -> None:
    """Refuse YAML that is nested so deeply that libyaml would be slow, or overflow the stack."""
    depth = 0
    for token in yaml.scan(text, getattr(yaml, 'CSafeLoader', yaml.SafeLoader)):
        name = type(token).__name__
        depth += name.endswith(('MappingStartToken', 'SequenceStartToken'))
        depth -= name.endswith(('MappingEndToken', 'SequenceEndToken', 'BlockEndToken'))
        if depth > _DEEPEST and token.start_mark:
            raise SettingsError(f'line {token.start_mark.line + 1} is nested too deeply')


def _is_exactly(value: object, kind: type) -> bool:
    return type(value) is kind  # to isinstance, true is a whole number


@dataclass(frozen=True)
class Spec:
    """One parameter. A default of None means that it is optional, or for a site required.

    The kind `list` is a polygon, kept as x, y, x, y..., and `tuple` several, kept as text.
    One that `is_open` is a line, which may have any number of points.
    """

    kind: type
    default: Any
    unit: str
    description: str
    least: float = -math.inf
    above: float = -math.inf
    most: float = math.inf
    choices: tuple[Any, ...] = ()
    live: bool = False
    is_open: bool = False

    @property
    def range(self) -> str:
        if self.choices:
            return 'one of ' + ', '.join(map(str, self.choices))
        if self.most < math.inf:
            return f'from {self.least:g} to {self.most:g}'
        if self.above > -math.inf:
            return f'above {self.above:g}'
        return f'at least {self.least:g}' if self.least > -math.inf else ''

    def convert(self, name: str, value: Any) -> Any:
        """Return `value` as this parameter's type, or raise SettingsError."""
        if self.kind is list:
            corners = [] if _is_empty(value) else _corners(name, value, self.is_open)
            return [number for corner in corners for number in corner] or None
        if self.kind is tuple:
            listed = () if _is_empty(value) else _listed(name, value)
            polygons = [_corners(f'{name}[{k}]', one) for k, one in enumerate(listed)]
            return json.dumps(polygons) if polygons else None
        if self.kind is float and type(value) is int:
            value = float(value) if abs(value) < 10**300 else math.nan
        elif self.kind is int and type(value) is float and value.is_integer():
            value = int(value)
        if not _is_exactly(value, self.kind):
            kind = {float: 'a number', int: 'a whole number', bool: 'true or false', str: 'text'}
            raise SettingsError(f'{name} must be {kind[self.kind]}, not {value!r:.80}')
        if self.kind is float and not math.isfinite(value) and value != self.default:
            raise SettingsError(f'{name} must be finite, not {value!r}')
        if self.kind is float and not name.startswith('sim.') and self._is_absurd(value):
            raise SettingsError(f'{name} is absurd: {value!r}')
        is_number = self.kind in (float, int)
        if (self.choices and value not in self.choices) or (
            is_number and (value < self.least or value <= self.above or value > self.most)
        ):
            raise SettingsError(f'{name} must be {self.range}, not {value!r}')
        return value

    def _is_absurd(self, value: float) -> bool:
        """A limit that may be infinite may also be huge, and so may a time that has to pass."""
        may_be_huge = self.default == math.inf or (self.unit == 's' and self.above == 0)
        is_tiny = self.above == 0 and 0.0 < value <= 1.0 / checks.LARGEST
        return is_tiny or (abs(value) > checks.LARGEST and not may_be_huge)


def _is_empty(value: Any) -> bool:
    return isinstance(value, (str, list)) and value in ('', '[]', [])


def _listed(name: str, value: Any) -> list[Any]:
    """ROS has no lists of lists, so one may be given as text, as Nav2's footprint is."""
    try:
        listed = value
        if isinstance(value, str):
            check_depth(value)
            listed = '' if '*' in value else yaml.load(value, yaml.BaseLoader)  # with no aliases
        if not isinstance(listed, (str, dict)):
            return list(listed)
    except (TypeError, RecursionError, SettingsError, yaml.YAMLError):
        pass
    raise SettingsError(f'{name} must be a list, not {value!r:.80}')


def _corners(name: str, value: Any, is_open: bool = False) -> list[tuple[float, float]]:
    items = _listed(name, value)
    if not any(isinstance(item, (list, tuple)) for item in items):
        if len(items) % 2:
            raise SettingsError(f'{name} must have two numbers for each point, not {len(items)}')
        items = list(zip(items[::2], items[1::2], strict=True))
    try:
        pairs = [[float(n) if isinstance(n, str) else n for n in item] for item in items]
    except (TypeError, ValueError):
        raise SettingsError(f'{name} must be a list of corners, not {value!r:.80}') from None
    try:
        return checks.waypoints(pairs) if is_open else checks.points(name, pairs)
    except ValueError as error:
        raise SettingsError(str(error)) from None
