"""Shapes that explain a decision, for drawing. Positions are complex numbers, x + iy."""

import cmath
from dataclasses import dataclass
from itertools import pairwise
from math import inf, tau

from rlp_nav.core.escape import EscapePlan
from rlp_nav.core.motion import Airframe, wrap
from rlp_nav.core.outlook import Outlook
from rlp_nav.core.reach import Reach
from rlp_nav.core.sightlines import Caution, Sightlines
from rlp_nav.core.zone import Zone

_EDGE_POINTS = 48
_NEAREST_ZONES = 3


@dataclass(slots=True)
class Sector:
    """The headings from `start` counter-clockwise to `end` [rad]."""

    start: float
    end: float
    is_safe: bool


def engagement_zone(zone: Zone, heading: float, speed: float) -> list[complex]:
    """Return the edge of the places where a vehicle on `heading` is caught by a launch now.

    That is the range, moved back by what the vehicle covers in one flight. A faster vehicle is
    also caught in the cone from there to the site.
    """
    back = -cmath.rect(speed * zone.flight_time, heading)
    site, ahead = complex(zone.x, zone.y), cmath.rect(1.0, heading)
    edge = []
    for step in range(_EDGE_POINTS + 1):
        normal = ahead * cmath.rect(1.0, tau * step / _EDGE_POINTS)
        # The edge of a convex hull of two discs is that of whichever reaches further this way.
        is_late = (back / normal).real + zone.range >= 0.0
        edge.append(
            site + (back + zone.radius * normal if is_late else zone.capture_radius * normal)
        )
    return edge


def pursuer_reaches(outlook: Outlook, zones: list[Zone]) -> list[Reach]:
    """Return the disc that each launched pursuer, seen or unseen, could be in."""
    threats = [threat for zone in zones for threat in outlook.threats(zone)]
    return [threat[0] for threat in threats if threat[0].lifetime < inf]


def escape_path(plan: EscapePlan, time: float) -> list[complex]:
    """Return the ends of the legs that are still to fly."""
    legs = plan.legs_from(time, 0.0)
    return [complex(leg.x + leg.vx * leg.end, leg.y + leg.vy * leg.end) for leg in legs]


def sectors(outlook: Outlook, airframe: Airframe, margin: float) -> list[Sector]:
    """Split the compass by whether a straight course is clear of the nearest zones' reaches."""
    zones = [zone for _, zone in outlook.nearest_first[:_NEAREST_ZONES]]
    caution = Caution(airframe, margin)
    caution.survey(zones)
    view = Sightlines(outlook, caution)
    threats = [cones for zone in zones for cones in view.cones(zone)][: 8 * _NEAREST_ZONES]
    edges = {(b + side * half) % tau for cones in threats for b, half in cones for side in (1, -1)}
    bounds = sorted(edges | {0.0, tau})
    found: list[Sector] = []
    for start, end in pairwise(bounds):
        middle = 0.5 * (start + end)
        is_safe = not any(
            all(abs(wrap(middle - bearing)) < half for bearing, half in cones) for cones in threats
        )
        if found and found[-1].is_safe == is_safe:
            found[-1].end = end
        else:
            found.append(Sector(start, end, is_safe))
    return found
