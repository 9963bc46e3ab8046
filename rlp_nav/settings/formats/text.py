"""A file's text, in whichever encoding it was saved, and the checks that every reader makes."""

import codecs
import io
import json
import math
import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rlp_nav.settings.spec import SettingsError

MAX_BYTES = 4_000_000
_LONGEST_ROW = 10_000  # characters; splitting megabytes would keep the GIL from a node's ticks
_NAMED = 5  # items in one note
_NOT_CONTENT = ('#', '//', '/*', '```')
_MARKS = {
    codecs.BOM_UTF32_LE: 'utf-32',
    codecs.BOM_UTF32_BE: 'utf-32',
    codecs.BOM_UTF16_LE: 'utf-16',
    codecs.BOM_UTF16_BE: 'utf-16',
}


@contextmanager
def naming(where: object) -> Iterator[None]:
    """Put the file, or the item, in front of any error."""
    try:
        yield
    except SettingsError as error:
        raise SettingsError(f'{where}: {error}') from None


def path_of(name: str) -> Path:
    return Path(os.path.expanduser(name))  # which leaves an unknown user's home as it is


def read(path: Path, fallback: str = '') -> str:
    """Return a file's text. One that is not Unicode is read as `fallback`, if there is one."""
    if not os.path.isfile(path):
        raise SettingsError(
            'it is no plain file' if os.path.exists(path) else 'there is no such file'
        )
    try:
        with path.open('rb') as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise SettingsError(str(error.strerror)) from None
    if data.startswith(b'PK\3\4') and len(data) <= MAX_BYTES:
        data = _unpacked(data)
    if len(data) > MAX_BYTES:
        raise SettingsError(f'its content is larger than the limit of {MAX_BYTES // 10**6} MB')
    marked = (encoding for mark, encoding in _MARKS.items() if data.startswith(mark))
    unmarked = {0: 'utf-16-be', 1: 'utf-16-le'}.get(data.find(b'\0'), 'utf-8-sig')
    try:
        return data.decode(next(marked, unmarked))
    except UnicodeDecodeError as error:
        if fallback:
            return data.decode(fallback, 'replace')
        line = data.count(b'\n', 0, error.start) + 1
        raise SettingsError(f'line {line} is not UTF-8 or UTF-16: save the file as UTF-8') from None


def _unpacked(data: bytes) -> bytes:
    """Return the document of a KMZ file, or enough of it to show that it is too large."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        listed = [one for one in archive.infolist() if not one.filename.startswith('__MACOSX')]
        documents = [one for one in listed if one.filename.lower().endswith('.kml')]
        # Only these are unpacked a piece at a time.
        if len(documents) == 1 and documents[0].compress_type <= zipfile.ZIP_DEFLATED:
            return archive.open(documents[0]).read(MAX_BYTES + 1)
    except Exception as error:  # zipfile passes on many kinds
        raise SettingsError(f'it is an archive that cannot be unpacked: {error!s:.80}') from None
    if documents:
        raise SettingsError('it is not a KMZ file of one document: unpack it, and give the KML')
    raise SettingsError('it is a workbook or an archive: save it as plain text, such as CSV')


def rows(text: str) -> list[tuple[int, str]]:
    """Return each line that holds more than a comment, with its number."""
    lines = (line.partition('#')[0].strip(' \t,;\x1a') for line in text.splitlines())
    return [(number, line) for number, line in enumerate(lines, 1) if line]


def cells(row: str) -> list[str]:
    """Split a row of numbers. A comma is a decimal mark where something else separates them."""
    if len(row) > _LONGEST_ROW:
        raise SettingsError('it is far too long for a row of numbers')
    found = re.split(r'[\s;]+', row)
    found = found if found[1:] and not found[0].endswith(',') else row.split(',')
    return [cell.strip('" ').replace(',', '.') for cell in found]


def gathered(source: str, notes: list[str]) -> list[str]:
    """Make one note of all that say the same, as a survey's do at every point."""
    by_words: dict[str, list[str]] = {}
    for label, _, words in (note.partition(': ') for note in dict.fromkeys(notes)):
        by_words.setdefault(words, []).append(label)
    return [f'{source}: {some_of(labels)}: {words}' for words, labels in by_words.items()]


def some_of(names: list[str]) -> str:
    return ', '.join(names[:_NAMED]) + f' and {len(names) - _NAMED} more' * bool(names[_NAMED:])


def is_xml(text: str) -> bool:
    return text.lstrip('\ufeff \t\r\n').startswith('<')


def is_json(text: str) -> bool:
    """Whether it is meant as JSON, even if a comment or a code fence comes first."""
    lines = (line.strip() for line in text.lstrip()[:2000].splitlines())
    first = next((line for line in lines if line and not line.startswith(_NOT_CONTENT)), '')
    return first[:1] in ('{', '[')


def parse_json(text: str) -> Any:
    decoder: Any = json.JSONDecoder(
        object_pairs_hook=_without_repeats, parse_int=float, strict=False
    )
    # The scanner in C would keep the GIL from a node's ticks until it had read the whole file.
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    try:
        return decoder.decode(text)
    except json.JSONDecodeError as error:
        raise SettingsError(f'line {error.lineno} is not JSON: {error.msg}') from None
    except RecursionError:
        raise SettingsError('it is nested too deeply') from None


def number(name: str, value: Any) -> float:
    """Return a JSON value that has to be a finite number, which may be in quotes."""
    try:
        if not isinstance(value, bool) and math.isfinite(result := float(value)):
            return result
    except (TypeError, ValueError):
        pass
    raise SettingsError(f'{name} must be a number, not {value!r:.40}')


def listed(name: str, value: Any, least: int = 0) -> list[Any]:
    if not isinstance(value, list) or len(value) < least:
        raise SettingsError(f'{name} must be a list' + f' of at least {least}' * bool(least))
    return value


def mapping(name: str, value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise SettingsError(f'{name} must be an object')
    return value


def degrees(latitude: Any, longitude: Any) -> tuple[float, float]:
    place = number('the latitude', latitude), number('the longitude', longitude)
    if abs(place[0]) > 90.0 or abs(place[1]) > 180.0:
        raise SettingsError(f'latitude {place[0]:g} and longitude {place[1]:g} are no place')
    return place


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found and found[key] != value:
            raise SettingsError(f'the key {key!r:.40} is given twice in one object')
        found[key] = value
    return found
