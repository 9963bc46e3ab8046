"""Publishes a mask of where a route should not go, for Nav2's keep-out filter."""

import array
import math
from cmath import rect
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from nav_msgs.msg import OccupancyGrid

from rlp_nav.core.model import MAX_SITES
from rlp_nav.core.snapshot import Disc, Snapshot
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.background import Background
from rlp_nav.nodes.inputs.maps import MapInput
from rlp_nav.nodes.outputs.mask import Layout, is_marked, mask_of
from rlp_nav.nodes.wiring import Wiring

_FINEST = 0.05  # m
_ACROSS_A_RANGE = 200  # cells, if there is no map
_WINDOW = 500  # cells about the vehicle that a mask covers at least, if there is no map
_BORDER = 3  # cells
_SLIGHT = 2.0  # cells by which a disc may change, with no new mask
_UNHEARD = 'nobody takes keepout_mask, so a planner will lead into ranges: see nav2.launch.py'


@dataclass(frozen=True)
class _Grid:
    corner: complex
    yaw: float
    resolution: float
    shape: tuple[int, int]

    def cells(self, point: complex) -> complex:
        return (point - self.corner) / rect(self.resolution, self.yaw)

    @property
    def bounds(self) -> Disc:
        half = 0.5 * complex(*self.shape[::-1]) * rect(self.resolution, self.yaw)
        return Disc(self.corner + half, abs(half))


class KeepoutOutput:
    """The mask lies on the map's own grid, since Nav2 redraws only those cells for a new one."""

    def __init__(self, wiring: Wiring, maps: MapInput) -> None:
        self._wiring, self._maps = wiring, maps
        self._publisher = wiring.node.create_publisher(
            OccupancyGrid, 'keepout_mask', topics.LATCHED
        )
        self._background = Background[tuple[Any, bool]]()
        self._drawn: tuple[_Grid, Layout] | None = None
        self._sent: tuple[tuple[_Grid, complex], Any] | None = None
        self._has_lane = False

    def draw(self, snapshot: Snapshot) -> Iterator[None]:
        """Yield between slices of the work. Nothing is built while nobody listens."""
        wiring, ready = self._wiring, self._maps.current
        is_heard = self._publisher.get_subscription_count() > 0
        is_for_nav2 = wiring.scenario['filter_commands'] and ready and snapshot.sites
        wiring.warnings.hint('mask', _UNHEARD if is_for_nav2 and not is_heard else None)
        if not (is_heard and wiring.frames.frame) or self._maps.hold_reason:
            return
        self._send()
        if self._background.is_busy:
            return
        if ready is None:
            grid = _own_grid(snapshot)
        else:
            rows, columns = ready.free.shape
            grid = _Grid(ready.corner, ready.yaw, ready.resolution, (rows, columns))
        discs = []
        for disc in snapshot.keep_out(grid.bounds):
            discs.append(Disc(grid.cells(disc.centre), disc.radius / grid.resolution, disc.is_live))
            yield
        rings = [list(map(grid.cells, ring)) for ring in snapshot.walls()]
        beyond, clearance = (length / grid.resolution for length in snapshot.escape_room)
        layout = Layout(grid.shape, ready.free if ready else None, discs, rings, beyond, clearance)
        way_out = list(map(grid.cells, _way_out(snapshot)))
        if self._drawn and grid == self._drawn[0] and _is_like(layout, self._drawn[1]):
            layout = self._drawn[1]
            if not self._needs_another_lane(layout, way_out):
                return
        self._drawn = grid, layout
        self._background.begin(partial(mask_of, layout, way_out), math.prod(grid.shape))
        self._send()

    def _needs_another_lane(self, layout: Layout, way_out: list[complex]) -> bool:
        """Whether the vehicle is on a marked cell, or has left a lane well behind."""
        if not way_out or self._sent is None:
            return False
        gaps = (abs(way_out[0] - disc.centre) - disc.radius for disc in layout.discs)
        if (gap := min(gaps, default=math.inf)) > _SLIGHT:  # a polygon stays marked under it
            return self._has_lane and gap > 2.0 * layout.beyond
        return is_marked(self._sent[1], way_out[0])

    def _send(self) -> None:
        if self._drawn is None or (made := self._background.take()) is None:
            return
        (cells, self._has_lane), grid, frames = made, self._drawn[0], self._wiring.frames
        if (
            self._sent
            and self._sent[0] == (grid, frames.shift)
            and np.array_equal(self._sent[1], cells)
        ):
            return
        self._sent = (grid, frames.shift), cells
        header = convert.header(convert.now(self._wiring.node), frames.frame)
        mask = OccupancyGrid(header=header, data=array.array('b', cells.tobytes()))
        mask.info.resolution, (mask.info.height, mask.info.width) = grid.resolution, grid.shape
        mask.info.origin.position = convert.point(grid.corner - frames.shift)
        mask.info.origin.orientation = convert.quaternion(grid.yaw)
        self._publisher.publish(mask)


def _way_out(snapshot: Snapshot) -> list[complex]:
    here, escape = snapshot.position, snapshot.escape()
    return [] if here is None else [here, *(escape[0] if escape else ())]


def _is_like(new: Layout, drawn: Layout) -> bool:
    is_same = new.free is drawn.free and new.rings == drawn.rings
    return (
        is_same
        and len(new.discs) == len(drawn.discs)
        and all(
            one.is_live == other.is_live
            and abs(one.centre - other.centre) + abs(one.radius - other.radius) <= _SLIGHT
            for one, other in zip(new.discs, drawn.discs, strict=True)
        )
    )


def _own_grid(snapshot: Snapshot) -> _Grid:
    """Return a grid over the zones and the walls, but only as far as they are near the vehicle."""
    zones, nearest = snapshot.zones(2 * MAX_SITES), snapshot.zones(1)
    cell = max(_FINEST, 2.0 * nearest[0].radius / _ACROSS_A_RANGE) if nearest else _FINEST
    if (here := snapshot.position) is None:
        here = nearest[0].centre if nearest else 0j
    tile, room = _WINDOW * cell, snapshot.escape_room[0]
    middle = tile * complex(round(here.real / tile), round(here.imag / tile))
    points = [corner for ring in snapshot.walls() for corner in ring]
    for zone in zones:
        if abs(zone.centre - middle) < zone.radius + 2.0 * tile:
            points += [
                zone.centre + side * (1.1 * zone.radius + room) for side in (1 + 1j, -1 - 1j)
            ]
    cells = (np.array(points or [middle]) - middle) / cell
    low, high = (
        np.clip([pick(cells.real), pick(cells.imag)], -1.5 * _WINDOW, 1.5 * _WINDOW)
        for pick in (np.min, np.max)
    )
    low, high = np.floor(low) - _BORDER, np.ceil(high) + _BORDER
    width, height = (high - low).astype(int).tolist()
    return _Grid(middle + cell * complex(*low), 0.0, cell, (height, width))
