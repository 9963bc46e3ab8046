"""Serialises a picture a marker at a time, since rclpy would take a whole tick over a large one."""

import struct
from collections.abc import Callable, Hashable

from rclpy.serialization import serialize_message
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

_PREFIX = bytes(serialize_message(MarkerArray()))[:4]  # CDR's, which gives the byte order
_ORDER = '<' if _PREFIX[1] % 2 else '>'


class Packer:
    """Builds a MarkerArray's bytes, and reuses those of each marker that the last one had."""

    def __init__(self) -> None:
        self._last: dict[Hashable, bytes] = {}
        self._kept: dict[Hashable, bytes] = {}
        self._body, self._count = bytearray(4), 0

    def add(self, key: Hashable, header: Header, make: Callable[[], Marker]) -> None:
        """Add the marker that `make` returns. Two with one `key` differ only in their stamps."""
        self._body += bytes(-len(self._body) % 4)
        # CDR aligns each double to 8 bytes from the start, so a marker has two layouts.
        key = (key, header.frame_id, is_aligned := len(self._body) % 8 == 0)
        if (data := self._last.get(key)) is None:
            (marker := make()).header = header
            whole = serialize_message(marker if is_aligned else MarkerArray(markers=[marker]))
            data = bytes(whole)[12 if is_aligned else 16 :]  # from just after its stamp
        self._kept[key] = data
        self._body += struct.pack(f'{_ORDER}iI', header.stamp.sec, header.stamp.nanosec) + data
        self._count += 1

    def finish(self) -> bytes:
        """Return the message, and begin the next."""
        struct.pack_into(f'{_ORDER}I', self._body, 0, self._count)
        message = _PREFIX + self._body
        self._last, self._kept, self._body, self._count = self._kept, {}, bytearray(4), 0
        return message
