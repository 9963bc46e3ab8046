"""An occupancy grid in, walls for the guard out."""

import numpy as np
from nav_msgs.msg import OccupancyGrid

from rlp_nav.core.model import MAX_CELLS
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.inputs.frames import UnplacedError
from rlp_nav.nodes.wiring import Wiring


class MapInput:
    """A map that cannot be used is refused, and the last one stands. Unknown cells are walls."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring, self._topic = wiring, wiring.scenario['obstacle_map_topic']
        self._waiting: OccupancyGrid | None = None
        self._has_map = False
        if self._topic:
            wiring.node.create_subscription(
                OccupancyGrid, self._topic, self._on_map, topics.LATCHED
            )

    @property
    def lack(self) -> str:
        is_lacking = self._topic and not self._has_map
        return f'no usable map yet, so not moving: check {self._topic}' if is_lacking else ''

    def take_waiting(self) -> None:
        """Take the last map that came, as soon as there is a planning frame to put it in."""
        if self._waiting is None or not self._wiring.frames.frame:
            return
        message, self._waiting, text = self._waiting, None, None
        try:
            self._take(message)
        except (UnplacedError, ValueError) as error:
            text = f'map refused: {error}'
        self._wiring.warnings.show('map', text, is_error=True)

    def _on_map(self, message: OccupancyGrid) -> None:
        self._waiting = message

    def _take(self, message: OccupancyGrid) -> None:
        info, frames = message.info, self._wiring.frames
        if (frame := message.header.frame_id.lstrip('/')) not in ('', frames.frame):
            raise UnplacedError(f'it is in "{frame}", so set frame to that')
        if (cells := info.width * info.height) > MAX_CELLS:
            raise UnplacedError(f'it has {cells} cells, and the limit is {MAX_CELLS}')
        if not (0 < cells == len(message.data) and 0.0 < info.resolution < np.inf):
            raise UnplacedError('its size, resolution and data do not agree')
        corner = frames.place(info.origin.position, frame)
        values = np.frombuffer(message.data, np.int8).reshape(info.height, info.width)
        yaw = convert.yaw(info.origin.orientation) or 0.0
        self._wiring.evader.set_map(values, info.resolution, corner.x, corner.y, yaw)
        self._has_map = True
