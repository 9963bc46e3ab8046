"""Messages as the bytes that they came in, which are sized up before they are unpacked."""

import struct
from typing import Any, NamedTuple

MAX_MESSAGE_BYTES, MAX_OBJECTS, MAX_TRANSFORMS = 1_000_000, 500, 500
MAX_OBJECT_RATE = 10_000  # a second
_ORDERS = {b'\0\0': '>', b'\0\1': '<'}  # of bytes, by how plain CDR begins
_PREFIX = 4  # bytes before the first field


class RefusedError(Exception):
    """A message is over a limit, or cannot be read. The text says which."""


class Position(NamedTuple):
    x: float
    y: float
    z: float


class Stamp(NamedTuple):
    sec: int
    nanosec: int


class Header(NamedTuple):
    stamp: Stamp
    frame_id: str


def check(count: int, what: str, most: int) -> None:
    if count > most:
        raise RefusedError(f'it has {count} {what}, and the limit is {most}')


class Packed:
    """Reads a message's fields in turn. rclpy takes longer than a tick to unpack a long list."""

    def __init__(self, data: bytes) -> None:
        if data[:2] not in _ORDERS:
            raise RefusedError('it is not encoded as plain CDR')
        self._data, self._order, self._at = data, _ORDERS[data[:2]], 0

    def read(self, count: int, code: str = 'd') -> tuple[Any, ...]:
        """Return the next `count` values of the type that `struct` knows by this code."""
        size = struct.calcsize(code)
        start = self._at + -self._at % size  # each is aligned to its own size
        self._at = start + count * size
        if _PREFIX + self._at > len(self._data):
            raise RefusedError('it is shorter than its type says')
        return struct.unpack_from(f'{self._order}{count}{code}', self._data, _PREFIX + start)

    def count(self) -> int:
        return int(self.read(1, 'I')[0])

    def text(self) -> str:
        return str(self.read(self.count(), 's')[0][:-1], 'utf-8', 'replace')

    def array(self) -> memoryview:
        """Return the bytes of a list that is the last field, with no copy made."""
        count = self.count()
        return memoryview(self._data)[_PREFIX + self._at :][:count]

    def position(self, more: int) -> Position:
        """Return a point, and pass over the `more` doubles that follow it."""
        return Position(*self.read(3 + more)[:3])

    def frame(self) -> str:
        """Return the frame of a header, and pass over its stamp."""
        self.read(2, 'I')
        return self.text()

    def head(self, what: str, most: int) -> tuple[Header, int]:
        """Return the header of a message that is a list, and how long that is."""
        header = Header(Stamp(self.read(1, 'i')[0], self.count()), self.text())
        check(count := self.count(), what, most)
        check(len(self._data), 'bytes', MAX_MESSAGE_BYTES)
        return header, count
