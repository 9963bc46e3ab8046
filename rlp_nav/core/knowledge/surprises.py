"""Launches that the sites do not explain. Each adds a zone, and none takes one away."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.sites import SiteMap
from rlp_nav.core.knowledge.zone import SAME_PLACE, SUSPECTED_FOR, Launch, Zone
from rlp_nav.core.model import MAX_SITES, Alert

_MOST_SUSPECTS = 3  # beside one site
_ROUNDING = 1e-6  # m


def explained(
    site_map: SiteMap, launch: Launch, report: Fix, now: float, alert: Callable[[Alert], None]
) -> SiteMap:
    """Return a map that has a zone at the point where a launch has been reported."""
    point, zones = report.point, site_map.origins(Launch(launch.earliest, launch.latest, report))
    if not (sites := [zone for zone in zones if not zone.is_suspect]):
        alert(Alert.UNKNOWN_SITE)
        return _with_unknown_site(site_map, point)
    if min(zone.past_error(point) for zone in sites) <= _ROUNDING:
        return site_map
    if all(zone.past_error(point) > SAME_PLACE * zone.range for zone in sites):
        alert(Alert.MISPLACED_LAUNCH)
    return _with_suspect(site_map, launch, point, sites, now)


def with_speed(site_map: SiteMap, zone: Zone, speed: float) -> SiteMap:
    """Return a map in which a zone's pursuers are as fast as one has been seen to be."""
    twins = [other for other in site_map.around(zone.centre, 0.0) if other.centre == zone.centre]
    if zone not in twins or speed <= 1.01 * max(twin.speed for twin in twins):
        return site_map
    slower = [twin for twin in twins if twin.site is None and twin.radius == zone.radius]
    faster = replace(zone, speed=speed, site=None, seen_speed=speed)
    covered = [twin for twin in slower if site_map.until[twin] <= site_map.until[zone]]
    return site_map.changed({faster: site_map.until[zone]}, covered)


def _with_unknown_site(site_map: SiteMap, point: complex) -> SiteMap:
    if site_map.template is None:
        return site_map
    if len(site_map.until) < 2 * MAX_SITES:
        return site_map.changed({replace(site_map.template, centre=point): inf})
    nearest = min(site_map.until, key=lambda zone: zone.past_error(point))
    wider = replace(nearest, position_error=abs(point - nearest.centre), is_suspect=False)
    return site_map.changed({wider: inf}, [nearest])


def _with_suspect(
    site_map: SiteMap, launch: Launch, point: complex, sites: list[Zone], now: float
) -> SiteMap:
    """The point may launch again for a while or, if an earlier launch came from there, for good."""
    site = min(sites, key=lambda zone: zone.past_error(point))
    # It is unlikely to be from a site that is much further off than the nearest.
    likely = [zone for zone in sites if zone.past_error(point) <= 2.0 * site.past_error(point)]
    suspect = replace(Zone.as_capable_as(likely), centre=point, since=launch.earliest)
    earlier = [z for z in site_map.around(point, 0.0) if z.is_suspect and site.is_near(z.centre)]
    is_confirmed = any(
        abs(point - zone.centre) < 0.5 * abs(point - site.centre) and zone.since < launch.earliest
        for zone in earlier
    )
    until = inf if is_confirmed else launch.latest + SUSPECTED_FOR * suspect.flight_time
    if len(earlier) < _MOST_SUSPECTS:
        return site_map.changed({replace(suspect, is_suspect=True): until})
    # One disc about the site stands for those that still matter.
    merged = [suspect, *(z for z in earlier if site_map.until[z] + z.flight_time >= now)]
    suspect = replace(
        Zone.as_capable_as(merged),
        centre=site.centre if merged[1:] else point,
        position_error=max(abs(z.centre - site.centre) + z.position_error for z in merged)
        if merged[1:]
        else 0.0,
        since=min(zone.since for zone in merged),
        is_suspect=True,
    )
    until = max([until, *(site_map.until[zone] for zone in merged[1:])])
    return site_map.changed({suspect: until}, earlier)
