"""Rows of text, as a spreadsheet saves them: any separator, any decimal mark, and a title."""

import csv
import io
import re
from collections.abc import Callable, Iterable
from itertools import islice

from rlp_nav.settings.spec import SettingsError

_SEPARATORS = ',;\t|'
_TITLE_ROWS = 30
_LONGEST_CELL = 200  # characters that are looked at, since patterns are slow on more
_GROUPED = re.compile(r'[-+]?[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*')
_SPACES = re.compile(r"(?<=\d)[\s'\u2019](?=\d{3}(?!\d))")

Row = tuple[int, list[str]]
"""A line's number, and its cells."""


def rows(text: str, is_header: Callable[[list[str]], bool]) -> tuple[str, list[Row]]:
    """Return the separator, and the filled rows from the header on; none without one."""
    for separator in _SEPARATORS:
        for number, cells in islice(_split(text, separator), _TITLE_ROWS):
            if is_header(cells):
                return separator, [row for row in _split(text, separator) if row[0] >= number]
    return '', []


def _split(text: str, separator: str) -> Iterable[Row]:
    reader = csv.reader(io.StringIO(text, newline=''), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if any(cells := [cell.strip(' \t\xa0\ufeff\u200b\x1a') for cell in cells]):
                yield reader.line_num, [_cut_short(cell) for cell in cells]
    except csv.Error as error:
        raise SettingsError(f'line {reader.line_num}: {error}') from None


def _cut_short(cell: str) -> str:
    return cell[:_LONGEST_CELL] + '…' * (len(cell) > _LONGEST_CELL)


class Numbers:
    """Reads the numbers of one table, all of which have one decimal mark."""

    def __init__(self, cells: Iterable[str], separator: str) -> None:
        marks = {mark for cell in cells if (mark := _decimal_mark(_bare(cell)))}
        self._mark = marks.pop() if len(marks) == 1 else ''
        # With commas between the cells, a point is the decimal mark unless something shows not.
        self._likely = self._mark or ('.' if separator == ',' else '')

    def read(self, name: str, cell: str) -> float:
        bare = _bare(cell)
        mark = _decimal_mark(bare) or self._mark or (self._likely if ',' not in bare else '')
        if not mark and (grouped := _GROUPED.fullmatch(bare)):
            raise SettingsError(
                f'{name} is {cell}, and "{grouped[1]}" may mark decimals or thousands: '
                'write it with no thousands separator, or with another number of decimals'
            )
        plain = bare.replace('.', '').replace(',', '.') if mark == ',' else bare.replace(',', '')
        if not re.fullmatch(r'[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?', plain) or not (
            _is_well_grouped(bare, mark)
        ):
            raise SettingsError(f'{name} must be a number, not {cell!r:.40}')
        return float(plain)


def _bare(cell: str) -> str:
    """Drop what marks a cell as text, and the spaces between thousands."""
    cell = re.sub(r'^="(.*)"$|^\'(.*)$', r'\1\2', cell)
    return _SPACES.sub('', cell.replace('\u2212', '-'))


def _decimal_mark(bare: str) -> str:
    """Return the mark that a number shows, or nothing if it could be read either way."""
    marks = re.findall('[.,]', bare)
    if not marks or not re.fullmatch(r'[-+\d.,eE]+', bare):
        return ''
    if _GROUPED.fullmatch(bare):
        return {'.': ',', ',': '.'}[marks[0]] if marks[1:] else ''
    return str(marks[-1])


def _is_well_grouped(bare: str, mark: str) -> bool:
    whole = bare.partition(mark or '.')[0]
    return not re.search('[.,]', whole) or bool(_GROUPED.fullmatch(whole))
