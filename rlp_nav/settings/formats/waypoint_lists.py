"""Reads the rows of a waypoint list, as Mission Planner and MAVProxy save it."""

import re

from rlp_nav.settings.formats import text
from rlp_nav.settings.formats.jumps import MAX_ITEMS, Item
from rlp_nav.settings.formats.mavlink import parameter
from rlp_nav.settings.spec import SettingsError

_COLUMNS = 12
_TITLE = re.compile(r'"?QGC\s+WPL\s+(\d+)"?', re.IGNORECASE)
_HOMES = ((0, 16), (0, 0))  # by number and command


def is_one(content: str) -> bool:
    return any(_TITLE.match(row) for _, row in text.rows(content[:2000])[:1])


def items(content: str) -> tuple[list[Item], bool]:
    """Return them, and whether the first is home. Version 120 has no row for that."""
    (_, title), *rows = text.rows(content)
    if (version := _TITLE.sub(r'\1', title)) not in ('110', '120'):
        raise SettingsError(f'it is of version {version:.20}, and only 110 and 120 are known')
    if len(rows) > MAX_ITEMS:
        raise SettingsError(f'it has {len(rows)} items, and the limit is {MAX_ITEMS}')
    found = []
    for line, row in rows:
        with text.naming(f'line {line}'):
            if len(cells := text.cells(row)) != _COLUMNS:
                raise SettingsError(f'it has {len(cells)} columns, and not {_COLUMNS}')
            number, _, frame, command, *values = map(parameter, cells[:-1])
        goes_on = cells[-1].lower() not in ('0', 'false')
        found.append(Item(f'item {number:.0f}', number, int(command), int(frame), values, goes_on))
    return found, version == '110' and any((i.number, i.command) in _HOMES for i in found[:1])
