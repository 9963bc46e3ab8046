"""Leaves out what a list holds that is too far away to matter."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rlp_nav.settings.attachments import Attachments
from rlp_nav.settings.formats import text
from rlp_nav.settings.formats.sites import SitesFile
from rlp_nav.settings.geodesy import FURTHEST, Anchor, Degrees, distance, extent
from rlp_nav.settings.schema import SettingsError, Values

_SIZES = ('range', 'capture_radius', 'position_error')


def reach(values: Mapping[str, Any], site: str) -> float:
    """Return how far from its place a site is a danger [m]."""
    sizes = (values.get(f'{site}.{key}', values.get(f'site_defaults.{key}')) for key in _SIZES)
    return sum(size for size in sizes if isinstance(size, int | float))


def without_far(
    values: Values, attached: Attachments, anchor: Anchor
) -> tuple[Values, Attachments]:
    """Return both with a note in place of the listed sites and obstacles that are nowhere near."""
    origin, gone = (anchor.latitude, anchor.longitude), set[str]()
    for source, part in attached.parts.items():
        places = {s: _place(part, s) for s in part.labels} if isinstance(part, SitesFile) else {}
        obstacles = [area for area in part.areas if not area.is_inclusive]
        discs = {site: (at, reach(values, site)) for site, at in places.items() if at}
        discs |= {
            area.label: (area.corners[0], area.radius + extent(area.corners)) for area in obstacles
        }
        far = {n: at for n, (at, size) in discs.items() if distance(origin, at) - size > FURTHEST}
        if not far:
            continue
        with text.naming(file := values.get(source) or source):
            _check_meant(far, origin, is_all=len(far) == len(discs))
        names = text.some_of([name.removeprefix('sites.') for name in far])
        note = f'{file}: {names}: left out, as over {FURTHEST / 1e3:.0f} km from the origin'
        areas = [area for area in part.areas if area.is_inclusive or area.label not in far]
        gone |= set(far)
        near = replace(part, areas=areas, notes=[*part.notes, note])
        attached = Attachments({**attached.parts, source: near})
    return {n: v for n, v in values.items() if n.rpartition('.')[0] not in gone}, attached


def _place(part: SitesFile, site: str) -> Degrees | None:
    latitude, longitude = (part.values.get(f'{site}.{key}') for key in ('latitude', 'longitude'))
    return None if latitude is None or longitude is None else (latitude, longitude)


def _check_meant(far: dict[str, Degrees], origin: Degrees, is_all: bool) -> None:
    """Refuse a place that a slip has taken far away."""
    for name, (latitude, longitude) in far.items():
        slips = {(longitude, latitude): 'are latitude and longitude swapped?'}
        if is_all or abs(origin[1]) > 5.0:  # across Greenwich, a mirror image may be a real place
            slips[latitude, -longitude] = 'is the sign of its longitude wrong?'
        if is_all or abs(origin[0]) > 5.0:
            slips[-latitude, longitude] = 'is the sign of its latitude wrong?'
        for place, question in slips.items():
            if abs(place[0]) <= 90.0 and distance(origin, place) <= FURTHEST:
                away = distance(origin, (latitude, longitude))
                raise SettingsError(f'{name} is {away / 1e3:.0f} km away: {question}')
