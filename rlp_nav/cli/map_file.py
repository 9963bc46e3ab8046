"""Writes a plan as GeoJSON, for any map to show."""

import json
from cmath import rect
from collections.abc import Iterable, Sequence
from math import remainder, tau
from pathlib import Path
from typing import Any

from rlp_nav.core.model import Plan, site_radius
from rlp_nav.core.motion import Point
from rlp_nav.settings import saving
from rlp_nav.settings.scenario import Scenario

_SIDES = 48  # of a range


def save(path: Path, scenario: Scenario, legs: Sequence[tuple[Plan, dict[str, Any]]]) -> None:
    """Write each leg with its figures, its waypoint, the ranges and the walls."""
    anchor, features = scenario.anchor, []
    assert anchor is not None

    def add(shape: str, points: Iterable[Point], **properties: Any) -> None:
        places = [anchor.degrees(complex(*point)) for point in points]
        # A line that crosses longitude 180 runs on past it, and not round the world.
        east = [anchor.longitude + remainder(lon - anchor.longitude, 360.0) for _, lon in places]
        line = [[round(lon, 7), round(lat, 7)] for lon, (lat, _) in zip(east, places, strict=True)]
        shapes = {'Point': line[0], 'LineString': line, 'Polygon': [[*line, line[0]]]}
        geometry = {'type': shape, 'coordinates': shapes[shape]}
        features.append({'type': 'Feature', 'geometry': geometry, 'properties': properties})

    for leg, figures in legs:
        number = leg.waypoint + 1
        if len(leg.path) > 1:
            add('LineString', leg.path, kind='leg', waypoint=number, **figures)
        stop = scenario.stops[leg.waypoint]
        add('Point', [stop], kind='waypoint', waypoint=number, reason=leg.reason)
    for name, site in scenario.sites.items():
        spokes = [rect(site_radius(site), tau * k / _SIDES) for k in range(_SIDES)]
        add(
            'Polygon', [(site.x + s.real, site.y + s.imag) for s in spokes], kind='range', name=name
        )
    for corners in scenario.polygons:
        add('Polygon', corners, kind='fence' if corners is scenario.fence else 'obstacle')
    saving.write_text(path, json.dumps({'type': 'FeatureCollection', 'features': features}) + '\n')
