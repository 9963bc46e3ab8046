"""The missions, fences and lists of sites that come from files and topics. Each is read once."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

from rlp_nav.settings.formats import fences, missions, sites, text
from rlp_nav.settings.formats.mavlink import Area, MissionFile
from rlp_nav.settings.formats.sites import SitesFile
from rlp_nav.settings.schema import EVADER, FILES, SettingsError, Values

Part = MissionFile | SitesFile

_READERS: dict[str, Callable[[Path], Part]] = {
    'mission_file': missions.read,
    'sites_file': sites.read,
    'fence_file': fences.read,
}
_PLACE = ('x', 'y', 'latitude', 'longitude')
_NEARBY = 0.2  # degrees, or about 20 km


@dataclass(frozen=True)
class Attachments:
    """A file that changes on the disk changes nothing, until its parameter is set again.

    Attributes:
        parts: by the parameter that names each one's file or topic, with the newest last.
    """

    parts: Mapping[str, Part] = field(default_factory=dict)

    @cached_property
    def mission_source(self) -> str:
        """The parameter of the newest part that has waypoints."""
        named = [n for n, part in self.parts.items() if getattr(part, 'waypoints', None)]
        return named[-1] if named else 'mission_file'

    @cached_property
    def mission(self) -> MissionFile:
        part = self.parts.get(self.mission_source)
        return part if isinstance(part, MissionFile) else MissionFile()

    @cached_property
    def site_lists(self) -> dict[str, Values]:
        return {n: part.values for n, part in self.parts.items() if isinstance(part, SitesFile)}

    @cached_property
    def site_values(self) -> Values:
        return {name: value for some in self.site_lists.values() for name, value in some.items()}

    @property
    def notes(self) -> list[str]:
        return [note for part in self.parts.values() for note in part.notes]

    def areas(self) -> Iterator[tuple[str, Area]]:
        return ((name, area) for name, part in self.parts.items() for area in part.areas)

    def with_part(self, name: str, part: Part | None) -> 'Attachments':
        others = {other: kept for other, kept in self.parts.items() if other != name}
        return replace(self, parts=others if part is None else others | {name: part})

    def read(self, changes: Mapping[str, Any]) -> 'Attachments':
        """Return these, with any file that `changes` name read anew."""
        read = self
        for name in filter(changes.__contains__, FILES):
            file = EVADER[name].convert(name, changes[name] or '')
            read = read.with_part(name, _READERS[name](text.path_of(file)) if file else None)
        if read is not self:
            origin = changes.get('geo_origin.latitude'), changes.get('geo_origin.longitude')
            _check_metres(read.site_values, read.mission.home or origin)
        return read

    def check_complete(self, values: Mapping[str, Any]) -> None:
        """Name the row of a listed site that has no speed or range, in `values` or by default."""
        lists = ((n, part) for n, part in self.parts.items() if isinstance(part, SitesFile))
        for source, part in lists:
            for (site, label), key in product(part.labels.items(), ('speed', 'range')):
                value = values.get(f'{site}.{key}', values.get(f'site_defaults.{key}'))
                is_there = any(f'{site}.{place}' in values for place in _PLACE)
                if value is None and is_there and values.get(f'{site}.enabled', True):
                    raise SettingsError(
                        f'{values.get(source, source)}: {label}: {key} is missing: '
                        f'give it there, or set site_defaults.{key}'
                    )

    def check_apart_from(self, given: Values) -> None:
        """Parameters may adjust a site of the file, but one in another place is another site."""
        values = self.site_lists.get('sites_file', {})
        for name, value in given.items():
            site, _, key = name.rpartition('.')
            is_listed = key in _PLACE and any(f'{site}.{place}' in values for place in _PLACE)
            if is_listed and values.get(name) != value:
                raise SettingsError(f'{site} is also in {given["sites_file"]}: rename one of them')


def _check_metres(values: Values, home: tuple[Any, Any]) -> None:
    """Refuse sites whose x and y are really degrees, as a GIS exports them."""
    if not all(isinstance(number, int | float) for number in home) or abs(complex(*home)) < 2.0:
        return
    names = [name[:-2] for name in values if name.endswith('.x')]
    places = [complex(values[f'{name}.x'], values.get(f'{name}.y', 0.0)) for name in names]
    for near in (complex(*home), complex(*home[::-1])):
        if places and all(abs(place - near) < _NEARBY for place in places):
            raise SettingsError(
                f'the x and y of {names[0]} are metres, but look like degrees: '
                'name those columns of sites_file longitude and latitude'
            )
