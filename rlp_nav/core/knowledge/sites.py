"""The site map: every zone that is in force, or was within its flight time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from math import inf

from rlp_nav.core.knowledge.zone import SUSPECTED_FOR, Launch, Zone
from rlp_nav.core.model import MAX_PURSUERS, Site


class SiteMap:
    """An immutable value, so that what is derived from one never goes out of date.

    Attributes:
        until: for each zone, the last time at which it may launch.
        template: a zone as capable as any of the last sites known, to model an unknown one on.
    """

    def __init__(self, until: Mapping[Zone, float], template: Zone | None = None) -> None:
        self.until, self.template = until, template
        self.longest_flight = max((zone.flight_time for zone in until), default=0.0)
        self.ending = [zone for zone, last in until.items() if last < inf]
        self._origins: dict[Launch, list[Zone]] = {}

    def with_sites(
        self, sites: Iterable[Site], now: float, heard_from: float, kept_from: float, keeps: bool
    ) -> 'SiteMap':
        """Return the map in which only `sites` launch after `now`, and what it `keeps`.

        It keeps what reports have revealed, unless a site that is new explains that.

        The detector vouches for a new place from `heard_from`, and for a site that has only moved
        a little all along. No launch from before `kept_from` is remembered.
        """
        unchanged = {zone.site: zone for zone, last in self.until.items() if last > now}
        until = {zone: min(last, now) for zone, last in self.until.items()}
        for site in sites:
            if (zone := unchanged.get(site)) is None:
                zone = Zone.of(site)
                around = [old for old in self.around(zone.centre, 0.0) if old.site]
                times = [old.watched_from for old in around if old.is_near(zone.centre)]
                zone = replace(zone, watched_from=max(min([heard_from, *times]), kept_from))
            until[zone] = inf
        configured = [zone for zone, last in until.items() if last == inf]
        new = [zone for zone in configured if zone not in self.until]
        for zone, last in self.until.items() if keeps else ():
            if zone.site is None and not any(site.explains(zone) for site in new):
                until[zone] = last
        return SiteMap(until, Zone.as_capable_as(configured) if configured else self.template)

    def changed(self, until: Mapping[Zone, float], without: Iterable[Zone] = ()) -> 'SiteMap':
        merged = {**self.until, **until}
        for zone in without:
            del merged[zone]
        return SiteMap(merged, self.template)

    def at(self, now: float) -> 'SiteMap':
        """Return the map less the zones whose last pursuer is spent: itself, if there are none."""
        # A suspect is remembered for longer, so that a second launch can confirm it.
        over = [
            zone
            for zone in self.ending
            if self.until[zone] + zone.flight_time * (SUSPECTED_FOR if zone.is_suspect else 1) < now
        ]
        return self.changed({}, over) if over else self

    def origins(self, launch: Launch) -> list[Zone]:
        """Return every zone that may have made a launch."""
        if (zones := self._origins.get(launch)) is None:
            around = self.around(launch.origin.point, launch.origin.error)
            zones = [zone for zone in around if zone.may_have_made(launch, self.until[zone])]
            if len(self._origins) > 4 * MAX_PURSUERS:
                self._origins.clear()
            self._origins[launch] = zones
        return zones

    def by_origin(self, launches: Iterable[Launch]) -> dict[Zone, list[Launch]]:
        """Return the launches that each zone may have made."""
        self._origins = {launch: self.origins(launch) for launch in launches}  # forgets the rest
        made: dict[Zone, list[Launch]] = {}
        for launch, zones in self._origins.items():
            for zone in zones:
                made.setdefault(zone, []).append(launch)
        return made

    def around(self, point: complex, distance: float) -> list[Zone]:
        """Return at least the zones that come within `distance` of a point."""
        (xs, zones), widest = self._west_to_east, self.widest
        first = bisect_left(xs, point.real - distance - widest)
        return zones[first : bisect_right(xs, point.real + distance + widest)]

    @cached_property
    def widest(self) -> float:
        return max((zone.radius for zone in self.until), default=0.0)

    @cached_property
    def _west_to_east(self) -> tuple[list[float], list[Zone]]:
        zones = sorted(self.until, key=lambda zone: zone.centre.real)
        return [zone.centre.real for zone in zones], zones
