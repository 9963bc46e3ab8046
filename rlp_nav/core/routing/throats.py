"""The narrowest place of each passage between zones and walls. Points are complex, x + iy."""

from collections.abc import Callable
from itertools import pairwise
from math import inf
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.routing.discs import Work

if TYPE_CHECKING:
    from rlp_nav.core.routing.wall_map import WallMap

_OVERLAP = 0.01  # of the radius beside it, so that a disc in a throat leaves no crack


class Throat(NamedTuple):
    """A disc that shuts a passage. One with a zone among its `flanks` may be tried as a gap."""

    centre: complex
    radius: float
    along: complex = 0j
    flanks: tuple[Zone, ...] = ()


def narrow_throats(
    radii: dict[Zone, float],
    walls: 'WallMap | None',
    ample: float,
    is_passable: Callable[[float, float], Work[bool]],
) -> Work[list[Throat]]:
    """Return the throats, of less than `ample` width between the circles, that are not passable.

    `is_passable` is given that width and the radius of the flatter side, infinite for a wall.
    """
    zones, found = list(radii), list[Throat]()
    discs = [(zone.centre, radius) for zone, radius in radii.items()]
    discs += walls.discs if walls else []
    centres, sizes = np.array([at for at, _ in discs]), np.array([size for _, size in discs])
    sides = [side for ring in walls.polygons.rings for side in pairwise(ring)] if walls else []
    starts, ends = np.array(sides, complex).reshape(-1, 2).T
    runs, standoffs = ends - starts, np.full(len(sides), walls.standoff if walls else 0.0)
    for index, (centre, radius) in enumerate(discs if ample else ()):
        later = np.s_[index + 1 : len(zones)]
        feet = starts + runs * np.clip(((centre - starts) / runs).real, 0.0, 1.0)
        sights = np.concatenate([feet, centres[later]]) - centre
        widths = np.abs(sights) - radius - np.concatenate([standoffs, sizes[later]])
        yield 40.0 + 0.02 * len(sights)
        for other in np.flatnonzero((widths > -_OVERLAP * radius) & (widths < ample)).tolist():
            width, across = max(0.0, float(widths[other])), complex(sights[other])
            middle = centre + (radius + 0.5 * width) * (across := across / abs(across))
            flanks = zones[index : index + 1]
            if other >= len(sides):
                flanks.append(zones[index + 1 + other - len(sides)])
            elif walls and walls.polygons.nearest(middle)[0] < walls.standoff + 0.49 * width:
                continue  # another part of the wall is nearer
            # A third zone beside it makes a corridor as long as a wall does.
            beside = np.abs(centres - middle) - sizes < 0.5 * (width + ample)
            is_pair = flanks[1:] and np.count_nonzero(beside) <= 2
            flatter = max(zone.radius for zone in flanks) if is_pair else inf
            if not (yield from is_passable(width, flatter)):
                size = 0.5 * width + _OVERLAP * radius
                found.append(Throat(middle, size, 1j * across, tuple(flanks)))
    return found
