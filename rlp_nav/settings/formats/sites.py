"""Reads a list of sites from CSV, GeoJSON or KML, as the parameters that would give them."""

import difflib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from rlp_nav.settings.formats import geojson, kml, table, text
from rlp_nav.settings.formats.features import Feature, position
from rlp_nav.settings.formats.mavlink import Area
from rlp_nav.settings.schema import SITE, SettingsError, Values

_NAMES = {name.replace('_', ''): name for name in ('name', *SITE)}
_NAMES |= {'lat': 'latitude', 'lon': 'longitude', 'lng': 'longitude', 'long': 'longitude'}
_UNITS = {
    'm': {'m': 1.0, 'metres': 1.0, 'meters': 1.0, 'km': 1e3, 'ft': 0.3048},
    'm/s': {'m/s': 1.0, 'mps': 1.0, 'km/h': 1.0 / 3.6, 'kn': 1852.0 / 3600.0},
    's': {'s': 1.0, 'min': 60.0},
    '°': {'°': 1.0, 'deg': 1.0, 'degrees': 1.0},
}
_TRUTHS = {'true': True, 'yes': True, '1': True, 'false': False, 'no': False, '0': False}
_SUMS = ('total', 'totals', 'sum', 'grand total', 'average')
_SAME_PLACE = 1e-4  # degrees
_LONGEST_NAME = 100  # characters
MAX_LISTED = 20_000  # sites, of which all but MAX_SITES have to be far away


@dataclass
class SitesFile:
    """`values` by dotted name, and `notes` on what the file holds that was not used.

    `labels` say where in the file each site is, by its dotted name.
    """

    values: Values = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    prefix: str = ''
    labels: dict[str, str] = field(default_factory=dict)

    def add(self, label: str, fields: dict[str, Any]) -> None:
        if (number := len(self.labels) + 1) > MAX_LISTED:
            raise SettingsError(f'there are more sites than the limit of {MAX_LISTED}')
        given = re.sub(r'\W+', '_', fields.pop('name', '')[:_LONGEST_NAME]).strip('_')
        name = first = f'sites.{self.prefix}{given or f"site_{number}"}'
        while name in self.labels:  # two sites may well have one name
            name = f'{first}_{number}' if name == first else f'{name}_'
        self.labels[name] = label
        is_local = bool(fields.keys() & {'x', 'y'})
        if is_local and fields.keys() & {'latitude', 'longitude'}:
            raise SettingsError('give x and y or a latitude and longitude, not both')
        needed = ('x', 'y') if is_local else ('latitude', 'longitude')
        if fields.get('enabled', True) and (lacking := [n for n in needed if n not in fields]):
            raise SettingsError(f'{lacking[0]} is missing')
        for key, value in fields.items():
            self.values[f'{name}.{key}'] = SITE[key].convert(key, value)


def read(path: Path) -> SitesFile:
    with text.naming(path):
        found = of_text(text.read(path, 'cp1252'), path.name)
        if not (found.values or found.areas):
            raise SettingsError('it holds no sites')
    return found


def of_text(content: str, name: str, prefix: str = '') -> SitesFile:
    """Each site's name begins with `prefix`."""
    found, unused = SitesFile(prefix=prefix), set[str]()
    if text.is_xml(content := content.removeprefix('\ufeff')):
        listed = _of_features(kml.features(content), found, unused)
    elif text.is_json(content):
        listed = _of_features(geojson.features(text.parse_json(content)), found, unused)
    else:
        listed = _of_table(content, unused)
    for label, fields in listed:
        with text.naming(label):
            found.add(label, fields)
    if found.notes and not (found.values or found.areas):
        raise SettingsError(f'it holds no point and no polygon: {found.notes[0]}')
    found.notes = text.gathered(name, found.notes)
    if unused:
        found.notes.append(f'{name}: not used: {", ".join(sorted(unused)):.200}')
    return found


@lru_cache(1000)
def _field(title: str) -> tuple[str, str]:
    """Return the field that a title names, or nothing, and the unit that it gives."""
    title = title[:_LONGEST_NAME].lower().strip('#*: ')
    if match := re.fullmatch(r'(.+?)\s*[(\[](.*)[)\]]|(.+)[_ ](m|km|ft|s|deg|mps)', title):
        title, unit = match[1] or match[3], (match[2] or match[4] or '').strip()
    return _NAMES.get(re.sub(r'[\W_]', '', title), ''), unit if match else ''


def _fields(
    cells: Iterator[tuple[str, Any]], number: Callable[[str, Any], float], unused: set[str]
) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for title, value in cells:
        name, unit = _field(title)
        if not name and title not in unused:
            if near := difflib.get_close_matches(title[:40].lower(), SITE, 1, 0.85):
                raise SettingsError(f'{title} is unknown: the nearest valid name is {near[0]}')
            unused.add(title)
        if not name or value in (None, ''):
            continue
        if name in fields and name != 'name':
            raise SettingsError(f'{name} is given twice')
        if name == 'name':
            fields.setdefault(name, f'{value:g}' if isinstance(value, float) else str(value))
        elif name == 'enabled':
            fields[name] = _TRUTHS.get(str(value).lower().removesuffix('.0'), value)
        else:
            scales = _UNITS.get(SITE[name].unit, {}) | {'': 1.0}
            if unit not in scales:
                raise SettingsError(f'{title}: give {name} in {SITE[name].unit or "no unit"}')
            fields[name] = number(name, value) * scales[unit]
    return fields


def _has_unit(title: str) -> bool:
    name = _field(title)[0]
    return name in SITE and bool(SITE[name].unit)


def _is_units(cells: list[str]) -> bool:
    known = {unit for units in _UNITS.values() for unit in units} | {''}
    return sum(cell.strip('-()[] ').lower() not in known for cell in cells) <= 1 < len(cells) and (
        not any(map(str.isdigit, ''.join(cells)))
    )


def _known(titles: list[str]) -> int:
    return sum(bool(_field(title)[0]) for title in titles)


def _of_table(content: str, unused: set[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    separator, rows = table.rows(content, lambda cells: _known(cells) > 2)
    if not rows:
        separator, rows = table.rows(content, lambda cells: _known(cells) > 1)
    if not rows:
        raise SettingsError('no row names the columns, such as name, x, y, speed and range')
    header = rows.pop(0)[1]
    if rows and _is_units(units := rows[0][1]):
        del rows[0]
        units = [unit.strip('-()[] ') for unit in units] + [''] * len(header)
        header = [
            f'{t} [{u}]' if u and _has_unit(t) else t for t, u in zip(header, units, strict=False)
        ]
    is_number = [_field(title)[0] not in ('', 'name') for title in header]
    counted = (c for _, row in rows for c, counts in zip(row, is_number, strict=False) if counts)
    numbers = table.Numbers(counted, separator)
    for line, cells in rows:
        with text.naming(f'line {line}'):
            if cells == header or (cells[0].startswith(('#', '```')) and not any(cells[1:])):
                continue
            if cells[0].lower().rstrip(':') in _SUMS:
                raise SettingsError(f'{cells[0]} looks like a sum: delete the row, or rename it')
            titled = list(zip(header + [''] * len(cells), cells, strict=False))
            if stray := [
                cell for title, cell in titled[bool(not header[0]) :] if cell and not title
            ]:
                raise SettingsError(f'{stray[0]!r:.40} is in no column: is a comma in a number?')
            fields = _fields((pair for pair in titled if pair[0]), numbers.read, unused)
        yield f'line {line}', fields


def _of_features(
    features: list[Feature], found: SitesFile, unused: set[str]
) -> Iterator[tuple[str, dict[str, Any]]]:
    for feature in features:
        if feature.kind == 'Polygon':
            found.areas.append(Area(feature.label, feature.rings()[0], False))
            found.notes.append(
                f'{feature.label}: it is a polygon, so it is an obstacle and no site'
            )
        elif feature.kind not in ('', 'Point'):
            found.notes.append(feature.unused)
        else:
            with text.naming(feature.label):
                fields = _fields(iter(feature.properties.items()), text.number, unused)
                fields = _placed(fields, feature.coordinates) if feature.kind else fields
            yield feature.label, fields


def _placed(fields: dict[str, Any], point: Any) -> dict[str, Any]:
    place = dict(zip(('latitude', 'longitude'), position(point), strict=True))
    if any(abs(fields.get(name, value) - value) > _SAME_PLACE for name, value in place.items()):
        raise SettingsError('its geometry and its properties give different places')
    # A GIS may add an x and a y in a projection of its own.
    return {name: value for name, value in fields.items() if name not in ('x', 'y')} | place
