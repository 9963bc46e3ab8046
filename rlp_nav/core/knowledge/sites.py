"""The site map: the configured sites, and the places that launches have revealed."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from math import inf
from operator import attrgetter

from rlp_nav.core.knowledge.zone import Fix, Zone
from rlp_nav.core.model import MAX_SITES, Alert, Site

_SAME_PLACE = 0.02  # of a site's range
_ROUNDING = 1e-6  # m
_X = attrgetter('x')


def checked_sites(sites: Iterable[Site]) -> tuple[Site, ...]:
    if not isinstance(sites, Iterable):
        raise ValueError(f'sites must be a list of Site, not {sites!r}')
    sites = tuple(sites)
    if not all(isinstance(site, Site) for site in sites):
        raise ValueError('sites must hold only Site objects')
    if len(sites) > MAX_SITES:
        raise ValueError(f'sites holds {len(sites)} sites, and the limit is {MAX_SITES}')
    return sites


class SiteMap:
    """Every zone. `revision` counts the changes that could enlarge a reach."""

    def __init__(self, alert: Callable[[Alert], None]) -> None:
        self.sites: tuple[Site, ...] = ()
        self.zones: list[Zone] = []
        self.longest_flight = 0.0
        self.revision = 0
        self._alert = alert
        self._templates: list[Zone] = []  # the last sites known, to model an unknown one on
        self._west_to_east: list[Zone] = []  # the zones that can launch
        self._same_place = 0.0  # the furthest that a launch can be from its zone [m]

    def set_sites(self, sites: tuple[Site, ...], watched_since: float = -inf) -> None:
        """Replace the sites. Pursuers in the air, and the launches counted at a place, remain."""
        by_place: dict[tuple[float, float], list[Zone]] = {}
        for zone in self.zones:
            if not zone.retired:
                by_place.setdefault((zone.x, zone.y), []).append(zone)
        zones: dict[Zone, None] = {}
        for site in sites:
            before = by_place.get((site.x, site.y), [])
            same = next((zone for zone in before if zone.site == site and zone not in zones), None)
            zones[same or _successor(site, before, watched_since)] = None
        self._templates = list(zones) or self._templates
        places = {(site.x, site.y) for site in sites}
        for zone in self.zones:
            if zone not in zones:
                zone.retired |= zone.site is not None or (zone.x, zone.y) in places
                zones[zone] = None
        self.sites = sites
        self.zones = list(zones)
        self._revise()

    def prune(self) -> None:
        self.zones = [zone for zone in self.zones if zone.flying or not zone.retired]

    def capability(self, x: float, y: float) -> Zone | None:
        """Return a zone at (x, y) as capable as any site, or None if no site was ever known."""
        return Zone.as_capable_as(self._templates, x, y) if self._templates else None

    def origins(self, launch: Fix) -> list[Zone]:
        """Return the zones that a launch may have come from, making them cover it."""
        if not launch.is_placed:
            return list(self._west_to_east)
        x, y = launch.x, launch.y
        first = bisect_left(self._west_to_east, x - self._same_place, key=_X)
        last = bisect_right(self._west_to_east, x + self._same_place, key=_X)
        near = self._west_to_east[first:last]
        zones = [zone for zone in near if zone.distance(x, y) <= _SAME_PLACE * zone.range]
        if not zones:
            return self._discover(x, y)
        if exact := [zone for zone in zones if zone.distance(x, y) <= _ROUNDING]:
            return exact
        for zone in zones:
            self._cover(zone, zone.distance(x, y))
        return zones

    def count_launch(self, zones: list[Zone], pursuer_id: str, is_placed: bool) -> None:
        """Count a launch against its site's stock, if there is no doubt which site that is."""
        if len(zones) != 1 or not is_placed:
            if zones and not any(zone.armed for zone in zones):
                self._rearm(zones)
            return
        zone = zones[0]
        if zone.stock is not None and pursuer_id not in zone.launched:
            if not zone.armed:
                self._rearm(zones)
            elif len(zone.launched) < zone.stock:
                zone.launched.add(pursuer_id)

    def _rearm(self, zones: list[Zone]) -> None:
        self._alert(Alert.EXTRA_LAUNCH)
        for zone in zones:
            zone.launched.add('\0one too many')
        self._revise()

    def _cover(self, zone: Zone, offset: float) -> None:
        models = self._templates if zone.site is None else [zone]
        touch = max(model.site.capture_radius for model in models if model.site) + offset
        if touch > zone.capture_radius:
            zone.widen_to(touch)
            self._revise()

    def _discover(self, x: float, y: float) -> list[Zone]:
        self._alert(Alert.UNKNOWN_SITE)
        zone = self.capability(x, y)
        if zone is None:
            return []
        discovered = [known for known in self.zones if known.site is None and not known.retired]
        if len(discovered) >= MAX_SITES:
            zone = min(discovered, key=lambda known: known.distance(x, y))
            self._cover(zone, zone.distance(x, y))
        else:
            self.zones.append(zone)
            self._revise()
        return [zone]

    def _revise(self) -> None:
        self.prune()
        self.longest_flight = max((zone.flight_time for zone in self.zones), default=0.0)
        self._west_to_east = sorted((zone for zone in self.zones if not zone.retired), key=_X)
        self._same_place = _SAME_PLACE * max((zone.range for zone in self.zones), default=0.0)
        self.revision += 1


def _successor(site: Site, before: list[Zone], watched_since: float) -> Zone:
    """Return the zone of a new or changed site, which inherits from those in its place."""
    zone = Zone.of(site)
    since = max((old.unwatched_until - old.flight_time for old in before), default=watched_since)
    zone.unwatched_until = since + zone.flight_time
    if len(before) == 1 and (site.pursuers or 0) >= len(before[0].launched):
        zone.launched = set(before[0].launched)
    # The change may be a correction, so what is in the air may be as capable as the new site.
    for pursuer in dict.fromkeys(pursuer for old in before for pursuer in old.flying):
        pursuer.zones.append(zone)
        zone.flying.append(pursuer)
    return zone
