"""An occupancy grid in, walls for the guard out."""

import importlib
from functools import partial

import numpy as np
from geometry_msgs.msg import Quaternion
from nav_msgs.msg import OccupancyGrid

from rlp_nav.core.live import Map
from rlp_nav.core.model import MAX_CELLS
from rlp_nav.messages import fields, packed
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.nodes.background import Background
from rlp_nav.nodes.inputs.matched import MatchedSubscription
from rlp_nav.nodes.wiring import Wiring


class MapInput:
    """A map that cannot be used is refused. The `current` one stands until the next is ready."""

    def __init__(self, wiring: Wiring) -> None:
        self.current: Map | None = None
        self._wiring, self._topic = wiring, wiring.scenario['obstacle_map_topic']
        self._waiting: bytes | None = None
        self._background = Background[Map]()
        self._subscription = None
        if self._topic:
            importlib.import_module('scipy.ndimage')  # now, since it is slow to load
            self._subscription = MatchedSubscription(
                wiring.node, OccupancyGrid, self._topic, self._on_map, raw=True
            )

    @property
    def hold_reason(self) -> str:
        is_lacking = self._topic and self.current is None
        return f'no usable map yet, so not moving: check {self._topic}' if is_lacking else ''

    def check(self) -> None:
        if self._subscription is not None:
            self._subscription.match()

    def take_waiting(self) -> None:
        """Take the last map that came, as soon as there is a planning frame to put it in."""
        wiring = self._wiring
        try:
            if self._waiting is not None and wiring.frames.frame and not self._background.is_busy:
                data, self._waiting = self._waiting, None
                self._prepare(packed.Packed(data))
            if (ready := self._background.take()) is not None:
                wiring.evader.take_map(ready)
                self.current = ready
                wiring.warnings.show('map', None)
        except (UnplacedError, packed.RefusedError, ValueError) as error:
            wiring.warnings.show('map', f'map refused: {error}', is_error=True)

    def _on_map(self, data: bytes) -> None:
        self._waiting = data

    def _prepare(self, grid: packed.Packed) -> None:
        frames, frame = self._wiring.frames, grid.frame().lstrip('/')
        grid.read(2, 'I')  # when it was loaded
        (resolution,), (width, height) = grid.read(1, 'f'), grid.read(2, 'I')
        origin, (x, y, z, w), data = grid.position(0), grid.read(4), grid.array()
        if frame not in ('', frames.frame):
            raise UnplacedError(f'it is in "{frame}", so set frame to that')
        packed.check(cells := width * height, 'cells', MAX_CELLS)
        if not (0 < cells == len(data) and 0.0 < resolution < np.inf):
            raise UnplacedError('its size, resolution and data do not agree')
        corner = frames.place(origin, frame)
        values = np.frombuffer(data, np.int8).reshape(height, width)
        place = complex(corner.x, corner.y), fields.yaw(Quaternion(x=x, y=y, z=z, w=w)) or 0.0
        unknown_space = self._wiring.scenario['unknown_space']
        self._background.begin(partial(Map.of, values, resolution, *place, unknown_space), cells)
