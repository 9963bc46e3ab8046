"""The true sites and walls, beside what the evader has been told of them."""

import cmath
from dataclasses import dataclass, replace

import numpy as np

from rlp_nav.core.model import longest_flight

WALL_KINDS = ['fence', 'thin', 'spike', 'grid']
_GRID_CELLS = 160
_OUTLINES = {  # as seen along +x from the nearest point, with whether the free side is inside
    'fence': ([-900j, 900j, -1800 + 900j, -1800 - 900j], True),
    'thin': ([-60j, 0.02 - 60j, 0.02 + 60j, 60j], False),
    'spike': ([0j, 30 - 3j, 30 + 3j], False),
}


def place(site):
    return complex(site.x, site.y)


class Launcher:
    """A true site. It grows as strong as the evader was told only once the evader has coped."""

    def __init__(self, told, bearing):
        self.told, self.left = told, told.pursuers
        self.position = place(told) + cmath.rect(told.position_error, bearing)
        self.truth = None

    def confirm(self):
        self.truth = replace(
            self.told,
            x=self.position.real,
            y=self.position.imag,
            position_error=0.0,
            flight_time=longest_flight(self.told),
        )

    def nudge(self, shift):
        centre = place(self.told) + shift
        error = max(self.told.position_error, abs(centre - self.position))
        self.told = replace(self.told, x=centre.real, y=centre.imag, position_error=error)

    def scale(self, bound, factor):
        told = replace(self.told, flight_time=longest_flight(self.told))
        self.told = replace(told, **{bound: factor * getattr(told, bound)})
        if self.truth:
            least = min(getattr(self.truth, bound), getattr(self.told, bound))
            self.truth = replace(self.truth, **{bound: least})


@dataclass(frozen=True)
class Wall:
    corners: tuple
    is_fence: bool

    def outline(self):
        return [(corner.real, corner.imag) for corner in self.corners]

    def nearest(self, point):
        feet = []
        for start, end in zip(self.corners, self.corners[1:] + self.corners[:1], strict=True):
            share = ((point - start) / (end - start)).real
            feet.append(start + min(max(share, 0.0), 1.0) * (end - start))
        return min(feet, key=lambda foot: abs(foot - point))


def polygon_beside(kind, origin, bearing, distance):
    corners, is_fence = _OUTLINES[kind]
    turn = cmath.rect(1.0, bearing)
    return Wall(tuple(origin + (distance + corner) * turn for corner in corners), is_fence)


def grid_beside(origin, bearing, distance):
    """Return the arguments of `set_map` for a wall one cell thick, and the walls that it means."""
    resolution, middle = max(1.0, distance / 40), _GRID_CELLS // 2
    column, turn = middle + int(distance / resolution) + 1, cmath.rect(resolution, bearing)
    corner = origin - complex(middle, middle) * turn
    cells = np.zeros((_GRID_CELLS, _GRID_CELLS), dtype=np.int8)
    cells[middle - 10 : middle + 30, column] = 100

    def box(left, bottom, right, top):
        corners = (left, bottom), (right, bottom), (right, top), (left, top)
        return tuple(corner + complex(*at) * turn for at in corners)

    blocked = Wall(box(column, middle - 10, column + 1, middle + 30), is_fence=False)
    edge = Wall(box(0, 0, _GRID_CELLS, _GRID_CELLS), is_fence=True)
    return (cells, resolution, corner.real, corner.imag, bearing), [blocked, edge]
