"""The site map: the configured sites, and the places that launches have revealed."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from math import inf
from operator import attrgetter

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import MAX_SITES, Alert, Site

NEAR = 0.25  # of a site's range: a launch from further off is from another site
_SAME_PLACE = 0.02  # of its range: a launch from nearer is not worth an alert
_SUSPECTED_FOR = 10.0  # flight times
_MOST_SUSPECTS = 3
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
        self.unwatched_until = -inf
        self.revision = 0
        self._alert = alert
        self._templates: list[Zone] = []  # the last sites known, to model an unknown one on
        self._west_to_east: list[Zone] = []  # the zones that can launch
        self._near = 0.0  # the furthest that a launch can be from its zone [m]
        self._next_expiry = inf  # of a suspicion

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

    def forget_revealed(self, now: float) -> None:
        """Drop what reports have added to the sites, once what is in the air is spent."""
        for zone in self.zones:
            zone.retired |= zone.site is None
            if zone.site is not None and not zone.flying:
                zone.speed = zone.site.speed
            last = max((pursuer.expiry for pursuer in zone.flying), default=now)
            zone.suspect_until(min(zone.suspected_until, last))
        self._revise()

    def expire(self, now: float) -> None:
        if now > self._next_expiry:
            for zone in self.zones:
                if now > zone.suspected_until:
                    zone.suspect_until(-inf)
            self._revise()

    def restart_clock(self) -> None:
        """Drop all that has a time."""
        for zone in self.zones:
            zone.flying.clear()
            zone.launched.clear()
            zone.unwatched_until = -inf
            for suspect in zone.suspects:
                suspect.time = -inf
        self._revise()

    def prune(self) -> None:
        self.zones = [zone for zone in self.zones if zone.flying or not zone.retired]

    def capability(self, place: Fix) -> Zone | None:
        """Return a zone at `place` as capable as any site, or None if no site was ever known."""
        return Zone.as_capable_as(self._templates, place) if self._templates else None

    def origins(
        self, launch: Fix, earliest: float, latest: float, is_new: bool = True
    ) -> list[Zone]:
        """Return the zones that a launch may have come from, making them cover it."""
        if not launch.is_placed:
            return list(self._west_to_east)
        first = bisect_left(self._west_to_east, launch.point.real - self._near, key=_X)
        last = bisect_right(self._west_to_east, launch.point.real + self._near, key=_X)
        past = {zone: _past_error(zone, launch) for zone in self._west_to_east[first:last]}
        if exact := [zone for zone in past if abs(launch.point - zone.centre) <= _ROUNDING]:
            return exact + [z for z in past if past[z] <= 0.0 and z not in exact]
        # Noise may have moved it from any site that is near.
        zones = [zone for zone in past if past[zone] <= NEAR * zone.range]
        if not zones:
            return self._discover(launch) + [zone for zone in past if past[zone] <= zone.range]
        if min(past.values()) <= _ROUNDING:
            return zones
        if all(past[zone] > _SAME_PLACE * zone.range for zone in zones):
            self._alert(Alert.MISPLACED_LAUNCH)
        # It is unlikely to be from a site that is much further off than the nearest.
        likely = 2.0 * min(past[zone] for zone in zones)
        for zone in zones:
            if past[zone] <= likely:
                self._suspect(zone, Fix(earliest, launch.point), latest, is_new)
        self._revise()
        return zones

    def speed_up(self, zone: Zone, speed: float) -> None:
        """Take a site's pursuers to be as fast as one has been seen to be."""
        if speed > 1.01 * zone.speed:
            zone.speed = speed
            self._revise()

    def count_launch(self, zones: list[Zone], pursuer_id: str, launch: Fix) -> None:
        """Count a launch against its site's stock, if there is no doubt which site that is."""
        is_placed = len(zones) == 1 and launch.is_placed
        if not is_placed or _past_error(zones[0], launch) > _SAME_PLACE * zones[0].range:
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

    def _suspect(self, zone: Zone, launch: Fix, latest: float, is_new: bool) -> None:
        """Widen a zone for a while or, if an earlier launch came from the same place, for good."""
        offset = abs(launch.point - zone.centre)
        persists = is_new and any(abs(launch.point - f.point) < 0.5 * offset for f in zone.suspects)
        kept = zone.suspects if zone.suspected_until > -inf else []
        if all(fix.point != launch.point for fix in kept):
            kept = sorted(kept, key=lambda fix: -abs(fix.point - zone.centre))
            kept = [*kept[: _MOST_SUSPECTS - 1], launch]
        zone.suspects = kept
        until = inf if persists else latest + _SUSPECTED_FOR * zone.flight_time
        zone.suspect_until(max(until, zone.suspected_until))

    def _discover(self, launch: Fix) -> list[Zone]:
        self._alert(Alert.UNKNOWN_SITE)
        if (zone := self.capability(launch)) is None:
            return []
        discovered = [known for known in self.zones if known.site is None and not known.retired]
        if len(discovered) >= MAX_SITES:
            zone = min(discovered, key=lambda known: _past_error(known, launch))
            zone.position_error += _past_error(zone, launch)
            zone.suspect_until(zone.suspected_until)
        else:
            self.zones.append(zone)
        self._revise()
        return [zone]

    def _revise(self) -> None:
        self.prune()
        zones = self.zones
        self.longest_flight = max((zone.flight_time for zone in zones), default=0.0)
        self.unwatched_until = max((zone.unwatched_until for zone in zones), default=-inf)
        self._west_to_east = sorted((zone for zone in zones if not zone.retired), key=_X)
        self._near = max((zone.range + zone.position_error for zone in zones), default=0.0)
        ends = [zone.suspected_until for zone in zones if zone.suspected_until > -inf]
        self._next_expiry = min(ends, default=inf)
        self.revision += 1


def _past_error(zone: Zone, launch: Fix) -> float:
    return abs(launch.point - zone.centre) - zone.position_error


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
