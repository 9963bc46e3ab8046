"""A mask of where a route should not go, for Nav2's keep-out filter."""

import array
import math
from collections.abc import Iterator
from itertools import pairwise

from nav_msgs.msg import OccupancyGrid
from PIL import Image, ImageDraw
from rclpy.node import Node

from rlp_nav.core.snapshot import Disc, Snapshot
from rlp_nav.nodes import convert, topics

_FINEST = 0.05  # m
_MOST_CELLS = 500  # along a side
_BORDER = 3  # cells
_LETHAL = 100


class KeepoutOutput:
    """Publishes `keepout_mask` when it changes, and builds none while nobody listens."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._publisher = node.create_publisher(OccupancyGrid, 'keepout_mask', topics.LATCHED)
        self._drawn: object = None

    def draw(self, snapshot: Snapshot, frame: str, shift: complex) -> Iterator[None]:
        """Yield between slices of the work."""
        if not frame or not self._publisher.get_subscription_count():
            return
        discs = []
        for disc in snapshot.keep_out():
            discs.append(Disc(disc.centre - shift, disc.radius))
            yield
        rings = [[corner - shift for corner in ring] for ring in snapshot.walls()]
        if (discs, rings) != self._drawn:
            self._drawn = discs, rings
            mask = _mask(discs, rings)
            mask.header = convert.header(convert.now(self._node), frame)
            yield
            self._publisher.publish(mask)


def _mask(discs: list[Disc], rings: list[list[complex]]) -> OccupancyGrid:
    points = [disc.centre + side * disc.radius for disc in discs for side in (1 + 1j, -1 - 1j)]
    points = points + [corner for ring in rings for corner in ring] or [0j]
    low = complex(min(point.real for point in points), min(point.imag for point in points))
    size = complex(max(point.real for point in points), max(point.imag for point in points)) - low
    cell = max(_FINEST, size.real / _MOST_CELLS, size.imag / _MOST_CELLS)
    low -= _BORDER * cell * (1 + 1j)
    width, height = (math.ceil(side / cell) + 2 * _BORDER for side in (size.real, size.imag))

    def pixel(point: complex) -> tuple[int, int]:
        return math.floor((point - low).real / cell), math.floor((point - low).imag / cell)

    # A ring has the free side on its left, and the larger ones hold the smaller.
    by_area = sorted(((_area(ring), ring) for ring in rings), key=lambda pair: -abs(pair[0]))
    image = Image.new('L', (width, height), _LETHAL if by_area and by_area[0][0] > 0.0 else 0)
    draw = ImageDraw.Draw(image)
    for area, ring in by_area:
        draw.polygon(list(map(pixel, ring)), 0 if area > 0.0 else _LETHAL, _LETHAL)
    for disc in discs:
        reach = (disc.radius + cell) * (1 + 1j)
        draw.ellipse([pixel(disc.centre - reach), pixel(disc.centre + reach)], _LETHAL)
    mask = OccupancyGrid(data=array.array('b', image.tobytes()))
    mask.info.resolution, mask.info.width, mask.info.height = cell, width, height
    mask.info.origin.position = convert.point(low)
    return mask


def _area(ring: list[complex]) -> float:
    spokes = [corner - ring[0] for corner in ring]
    return 0.5 * sum((a.conjugate() * b).imag for a, b in pairwise(spokes))
