"""The mission and the sites that parameters name by file. Each is read once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rlp_nav.settings.formats import missions, sites
from rlp_nav.settings.formats.mavlink import MissionFile
from rlp_nav.settings.schema import EVADER, FILES, SettingsError, Values

_PLACE = ('x', 'y', 'latitude', 'longitude')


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
        return Attachments(mission, listed)

    def check_apart_from(self, given: Values) -> None:
        """Parameters may adjust a site of the file, but one in another place is another site."""
        values = self.sites_file.values
        for name, value in given.items():
            site, _, key = name.rpartition('.')
            if key in _PLACE and f'{site}.range' in values and values.get(name) != value:
                raise SettingsError(f'{site} is also in {given["sites_file"]}: rename one of them')
