"""How many pursuers each site has launched. A report may be false, so no reach shrinks by this."""

from collections.abc import Callable

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.zone import SAME_PLACE, Zone
from rlp_nav.core.model import Alert


class Stock:
    """Counts the launches from each place, so that a site which is set again keeps its count."""

    def __init__(self, alert: Callable[[Alert], None]) -> None:
        self._alert = alert
        self._launched: dict[complex, set[str]] = {}

    def is_spent(self, zone: Zone) -> bool:
        """Whether a site has launched just what it holds. One too many disproves its number."""
        launched = self._launched.get(zone.centre, ())
        return zone.site is not None and zone.site.pursuers == len(launched)

    def count(self, origins: list[Zone], name: str, report: Fix) -> None:
        """Count a launch if there is no doubt of its site, or if none of them had any left."""
        sites = {zone: zone.site.pursuers for zone in origins if zone.site}
        if not sites or any(name in self._launched.get(zone.centre, ()) for zone in sites):
            return
        if all(map(self.is_spent, sites)):
            self._alert(Alert.EXTRA_LAUNCH)
        elif len(sites) > 1 or any(
            z.past_error(report.point) > SAME_PLACE * z.range for z in sites
        ):
            return
        for zone, held in sites.items():
            if held is not None and len(self._launched.setdefault(zone.centre, set())) <= held:
                self._launched[zone.centre].add(name)
