"""Marks on a grid where a route should not go. All lengths here are in cells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from rlp_nav.core.snapshot import Disc

LETHAL, UNMARKED = 100, -1  # Nav2 writes a 0 over an unknown cell, and leaves a -1 alone


@dataclass(frozen=True)
class Layout:
    """What a mask shows. A point is x + iy from the corner of the first cell.

    Attributes:
        free: the cells of the map that are, or None with no map.
        discs: live ones are marked. Any other is a range that may be cut where there is a way out.
        rings: the edges of the polygons, each with the free side on its left.
        beyond, clearance: how far past a range an escape runs, and how near a wall it may go.
    """

    shape: tuple[int, int]
    free: Any
    discs: Sequence[Disc]
    rings: Sequence[Sequence[complex]]
    beyond: float
    clearance: float


def mask_of(layout: Layout, way_out: Sequence[complex]) -> tuple[Any, bool]:
    """Return the cells, and whether they leave a lane along the vehicle's `way_out`."""
    walls, marked = _polygons(layout), np.zeros(layout.shape, bool)
    is_open = ~walls if layout.free is None else layout.free & ~walls
    for disc in layout.discs:
        part, offsets = _about(disc.centre, disc.radius + 1.0, layout.shape)
        is_inside = np.abs(offsets) <= disc.radius + 0.5
        if not disc.is_live and is_inside.any():
            is_inside &= np.abs(offsets) <= _walled_in_to(disc, offsets, is_open, layout)
        marked[part] |= is_inside
    if has_lane := bool(way_out) and is_marked(marked, way_out[0]):
        marked &= ~_lane(way_out, layout)
    return np.where(marked | walls, np.int8(LETHAL), np.int8(UNMARKED)), has_lane


def is_marked(cells: Any, point: complex) -> bool:
    row, column = math.floor(point.imag), math.floor(point.real)
    return 0 <= row < cells.shape[0] and 0 <= column < cells.shape[1] and cells[row, column] > 0


def _about(centre: complex, radius: float, shape: tuple[int, int]) -> tuple[Any, Any]:
    """Return the slices of the cells round a point, and the offset of each cell's middle."""
    rows, columns = (
        slice(*(int(min(max(0, middle + side * radius + 0.5), most)) for side in (-1, 1)))
        for middle, most in zip((centre.imag, centre.real), shape, strict=True)
    )
    ys, xs = np.ogrid[rows, columns]
    return (rows, columns), xs + 1j * ys + (0.5 + 0.5j - centre)


def _walled_in_to(disc: Disc, offsets: Any, is_open: Any, layout: Layout) -> Any:
    """Return, on each offset's bearing, the distance within which a wall bars the way out."""
    from scipy.ndimage import distance_transform_edt

    reach = disc.radius + layout.beyond
    (rows, columns), _ = _about(disc.centre, reach + layout.clearance + 2.0, layout.shape)
    # Beyond a map nothing is free, but a grid of the mask's own just ends.
    known = np.pad(is_open[rows, columns], 1, constant_values=layout.free is None)
    if known.all():
        return -1.0
    is_roomy = distance_transform_edt(known) > layout.clearance
    bearings = min(math.ceil(math.tau * reach), 4 * sum(known.shape))
    distances = np.linspace(0.0, reach, min(math.ceil(reach), sum(known.shape)) + 1)
    points: Any = np.outer(np.exp(1j * math.tau * np.arange(bearings) / bearings), distances)
    points += disc.centre - complex(columns.start - 1, rows.start - 1)
    at = np.clip(points.imag, 0, known.shape[0] - 1), np.clip(points.real, 0, known.shape[1] - 1)
    barred = np.where(is_roomy[at[0].astype(int), at[1].astype(int)], -1.0, distances).max(axis=1)
    return barred[np.rint(np.angle(offsets) / math.tau * bearings).astype(int) % bearings]


def _lane(way_out: Sequence[complex], layout: Layout) -> Any:
    """Return a lane along a path, and on from its end until it is outside every range."""
    path, half_width = list(way_out), max(2.0, layout.clearance)
    for _ in layout.discs:
        inside = [disc for disc in layout.discs if abs(path[-1] - disc.centre) < disc.radius + 1.0]
        if inside:
            disc = max(inside, key=lambda disc: disc.radius - abs(path[-1] - disc.centre))
            outward = (path[-1] - disc.centre) or 1.0
            path.append(disc.centre + outward * (disc.radius + 2.0) / abs(outward))
    lane = np.zeros(layout.shape, bool)
    for start, end in pairwise([path[0], *path]):
        run = end - start
        part, offsets = _about(start + 0.5 * run, 0.5 * abs(run) + half_width + 1.0, layout.shape)
        along = np.clip((offsets / run).real, -0.5, 0.5) * run if run else 0.0
        lane[part] |= np.abs(offsets - along) <= half_width
    return lane


def _polygons(layout: Layout) -> Any:
    # The larger rings hold the smaller.
    by_area = sorted(((_area(ring), ring) for ring in layout.rings), key=lambda pair: -abs(pair[0]))
    image = Image.new('L', layout.shape[::-1], int(bool(by_area) and by_area[0][0] > 0.0))
    for area, ring in by_area:
        corners = [(math.floor(corner.real), math.floor(corner.imag)) for corner in ring]
        ImageDraw.Draw(image).polygon(corners, int(area < 0.0), 1)
    return np.asarray(image) > 0


def _area(ring: Sequence[complex]) -> float:
    spokes = [corner - ring[0] for corner in ring]
    return 0.5 * sum((a.conjugate() * b).imag for a, b in pairwise(spokes))
