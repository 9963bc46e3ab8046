"""The mission and the sites that parameters name by file. Each is read once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rlp_nav.settings.formats import missions, sites
from rlp_nav.settings.formats.mavlink import MissionFile
from rlp_nav.settings.schema import EVADER, FILES, SettingsError, Values

_PLACE = ('x', 'y', 'latitude', 'longitude')
_NEARBY = 0.2  # degrees, or about 20 km


@dataclass(frozen=True)
class Attachments:
    """A file that changes on the disk changes nothing, until its parameter is set again."""

    mission: MissionFile = field(default_factory=MissionFile)
    sites_file: sites.SitesFile = field(default_factory=sites.SitesFile)

    def read(self, changes: Mapping[str, Any]) -> 'Attachments':
        """Return these, with any that `changes` name read anew."""
        mission, listed = self.mission, self.sites_file
        paths = {n: EVADER[n].convert(n, changes[n] or '') for n in FILES if n in changes}
        if (path := paths.get('mission_file')) is not None:
            mission = missions.read(Path(path).expanduser()) if path else MissionFile()
        if (path := paths.get('sites_file')) is not None:
            listed = sites.read(Path(path).expanduser()) if path else sites.SitesFile()
        origin = changes.get('geo_origin.latitude'), changes.get('geo_origin.longitude')
        if paths:
            _check_metres(listed.values, mission.home or origin)
        return Attachments(mission, listed)

    def check_apart_from(self, given: Values) -> None:
        """Parameters may adjust a site of the file, but one in another place is another site."""
        values = self.sites_file.values
        for name, value in given.items():
            site, _, key = name.rpartition('.')
            if key in _PLACE and f'{site}.range' in values and values.get(name) != value:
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
