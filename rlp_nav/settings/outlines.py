"""Checks fences and obstacles, and gives them fewer corners without freeing any space."""

from functools import reduce
from typing import Any

from rlp_nav.core.knowledge.polygons import Polygons, checked_polygon
from rlp_nav.core.model import MAX_VERTICES
from rlp_nav.core.motion import Point

Outlines = dict[str, list[Point]]

_TOLERANCES = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0)  # m
_MITRE = 2  # shapely's number for that join


def checked_fence(fences: Outlines, obstacles: Outlines) -> list[Point] | None:
    """Check every polygon, and return what is inside all the fences. Raises ValueError."""
    shapes = [checked_polygon(*named) for named in (fences | obstacles).items()]
    fence = next(iter(fences.values()), None)
    if len(fences) > 1:
        common = reduce(lambda one, other: one.intersection(other), shapes[: len(fences)])
        if common.is_empty or common.geom_type != 'Polygon':
            raise ValueError(f'{" and ".join(fences)} must have one area in common')
        fence = _corners(common)
    Polygons(fence, obstacles.values())
    return fence


def simplified(fences: Outlines, obstacles: Outlines) -> tuple[Outlines, Outlines, float]:
    """Return both within the limit of corners if that can be done, and about how far they moved."""
    given = fences | obstacles
    if sum(map(len, given.values())) > MAX_VERTICES >= 3 * len(given):
        shapes = {name: checked_polygon(name, corners) for name, corners in given.items()}
        for tolerance in _TOLERANCES:
            found = {n: _coarser(shape, tolerance, n in fences) for n, shape in shapes.items()}
            if sum(map(len, found.values())) <= MAX_VERTICES:
                return (
                    {n: found[n] for n in fences},
                    {n: found[n] for n in obstacles},
                    2 * tolerance,
                )
    return fences, obstacles, 0.0


def _coarser(shape: Any, tolerance: float, is_fence: bool) -> list[Point]:
    """Shrink a fence or grow an obstacle by more than its simplification gives back."""
    offset = (-1.1 if is_fence else 1.1) * tolerance
    new = shape.simplify(tolerance).buffer(offset, join_style=_MITRE, mitre_limit=2.0)
    is_simple = new.geom_type == 'Polygon' and not new.interiors  # a yard keeps its gate
    if is_simple and (shape.covers(new) if is_fence else new.covers(shape)):
        return min(_corners(shape), _corners(new) or _corners(shape), key=len)
    return _corners(shape)


def _corners(shape: Any) -> list[Point]:
    return [(x, y) for x, y in list(shape.exterior.coords)[:-1]]
