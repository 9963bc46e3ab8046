"""Argument checks whose errors name the argument."""

import math
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

MAX_WAYPOINTS = 1000
LARGEST = 1e9  # m or s: beyond it, a float no longer resolves a margin or a period


def finite(name: str, value: object) -> float:
    """Return `value` as a float, or raise ValueError."""
    if type(value) is float and math.isfinite(value):  # the usual case, and much quicker to test
        return value
    with suppress(OverflowError):  # a whole number may be too long for a float
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
    raise ValueError(f'{name} must be a finite number, not {value!r}')


def real(name: str, value: object) -> float:
    """The same, but it may be infinite or NaN."""
    is_special = isinstance(value, Real) and (value != value or value in (math.inf, -math.inf))
    return math.nan if is_special else finite(name, value)


def moderate(name: str, value: object) -> float:
    if type(value) is float and -LARGEST <= value <= LARGEST:
        return value
    if abs(number := finite(name, value)) > LARGEST:
        raise ValueError(f'{name} must be at most {LARGEST:g} in size, not {value!r}')
    return number


def non_negative(name: str, value: object) -> float:
    if (number := finite(name, value)) < 0.0:
        raise ValueError(f'{name} must be at least 0, not {value!r}')
    return number


def positive(name: str, value: object) -> float:
    if (number := finite(name, value)) <= 0.0:
        raise ValueError(f'{name} must be above 0, not {value!r}')
    return number


def share(name: str, value: object) -> float:
    if not 0.0 <= (number := finite(name, value)) <= 1.0:
        raise ValueError(f'{name} must be from 0 to 1, not {value!r}')
    return number


def count(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 0:
        raise ValueError(f'{name} must be a whole number of at least 0, not {value!r}')
    return int(value)


def identifier(name: str, value: object) -> str:
    if not isinstance(value, (str, int, Integral)):
        raise ValueError(f'{name} must be a string or an integer, not {value!r}')
    return str(value)


def _pairs(name: str, value: Any) -> list[tuple[float, float]]:
    try:
        listed = [(x, y) for x, y in value]
    except (TypeError, ValueError):
        raise ValueError(f'{name} must be a list of (x, y), not {value!r:.80}') from None
    return [(moderate(f'x in {name}', x), moderate(f'y in {name}', y)) for x, y in listed]


def waypoints(value: Any) -> list[tuple[float, float]]:
    if len(listed := _pairs('waypoints', value)) > MAX_WAYPOINTS:
        raise ValueError(f'there are {len(listed)} waypoints, and the limit is {MAX_WAYPOINTS}')
    return listed


def points(name: str, value: Any) -> list[tuple[float, float]]:
    """Return a polygon's corners."""
    if len(set(corners := _pairs(name, value))) < 3:
        raise ValueError(f'{name} must have at least 3 corners, not {len(set(corners))}')
    return corners
