"""Reads a list of sites from CSV or GeoJSON, as the parameters that would give them."""

import difflib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rlp_nav.core.model import MAX_SITES
from rlp_nav.settings.formats import geojson, table, text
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


@dataclass
class SitesFile:
    """`values` by dotted name, and `notes` on what the file holds that was not used."""

    values: Values = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    prefix: str = ''
    _names: set[str] = field(default_factory=set)

    def add(self, fields: dict[str, Any]) -> None:
        if len(self._names) == MAX_SITES:
            raise SettingsError(f'there are more sites than the limit of {MAX_SITES}')
        label = re.sub(r'\W+', '_', fields.pop('name', '')).strip('_')
        name = label = label or f'site_{len(self._names) + 1}'
        while name in self._names:  # two sites may well have one name
            name = f'{label}_{len(self._names) + 1}' if name == label else f'{name}_'
        self._names.add(name)
        is_local = bool(fields.keys() & {'x', 'y'})
        if is_local and fields.keys() & {'latitude', 'longitude'}:
            raise SettingsError('give x and y or a latitude and longitude, not both')
        needed = (*(('x', 'y') if is_local else ('latitude', 'longitude')), 'speed', 'range')
        if fields.get('enabled', True) and (lacking := [n for n in needed if n not in fields]):
            raise SettingsError(f'{lacking[0]} is missing')
        for key, value in fields.items():
            self.values[f'sites.{self.prefix}{name}.{key}'] = SITE[key].convert(key, value)


def read(path: Path) -> SitesFile:
    with text.naming(path):
        found = of_text(text.read(path, 'cp1252'), path.name)
        if not found.values:
            raise SettingsError('it holds no sites')
    return found


def of_text(content: str, name: str, prefix: str = '') -> SitesFile:
    """Each site's name begins with `prefix`."""
    found, unused = SitesFile(prefix=prefix), set[str]()
    items = _of_geojson if text.is_json(content) else _of_table
    for label, fields in items(content.removeprefix('\ufeff'), unused):
        with text.naming(label):
            found.add(fields)
    if unused:
        found.notes.append(f'{name}: not used: {", ".join(sorted(unused)):.200}')
    return found


def _field(title: str) -> tuple[str, str]:
    """Return the field that a title names, or nothing, and the unit that it gives."""
    title = title.lower().strip('#*: ')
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
        if name in fields:
            raise SettingsError(f'{name} is given twice')
        if name == 'name':
            fields[name] = f'{value:g}' if isinstance(value, float) else str(value)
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


def _of_table(content: str, unused: set[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    separator, rows = table.rows(content, lambda cells: sum(bool(_field(c)[0]) for c in cells) > 2)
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


def _of_geojson(content: str, unused: set[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    for feature in geojson.features(text.parse_json(content)):
        with text.naming(feature.label):
            fields = _fields(iter(feature.properties.items()), text.number, unused)
            if feature.kind not in ('', 'Point', 'MultiPoint'):
                raise SettingsError(f'it is a {feature.kind:.30}, and a site must be a Point')
            points = [feature.coordinates] if feature.kind == 'Point' else []
            if feature.kind == 'MultiPoint':
                points = text.listed('its coordinates', feature.coordinates, 1)
            sites = [_placed(fields, point) for point in points] or [fields]
        yield from ((feature.label, site) for site in sites)


def _placed(fields: dict[str, Any], point: Any) -> dict[str, Any]:
    place = dict(zip(('latitude', 'longitude'), geojson.position(point), strict=True))
    if any(abs(fields.get(name, value) - value) > _SAME_PLACE for name, value in place.items()):
        raise SettingsError('its geometry and its properties give different places')
    return fields | place
