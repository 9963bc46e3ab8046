"""Reads a ROS 2 bag as a stream of records on one clock."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice, pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from rosbags.rosbag2 import Reader
from rosbags.typesys import Stores, get_types_from_idl, get_types_from_msg, get_typestore
from tqdm import tqdm

from rlp_nav.bag_audit import storage
from rlp_nav.bag_audit.messages import change_of, record_of, scan_of
from rlp_nav.bag_audit.records import Record
from rlp_nav.bag_audit.topics import CHANGES
from rlp_nav.messages import fields
from rlp_nav.settings.schema import SettingsError

_SAMPLE = 200  # messages, from which a topic's clock and rate are judged
_LONGEST_DELAY = 0.25  # s: a stamp that is always older than this is from another clock


class Bag:
    """An open bag. Raises SettingsError for one that cannot be read.

    Attributes:
        types: the type of each topic that has messages.
        start: when it began [s].
        intervals: the usual time between the poses and between the commands [s].
        commands: the topic of the commands.
        notes: what a reader of the results should know.
    """

    def __init__(self, path: Path) -> None:
        self.notes: list[str] = []
        self.intervals: dict[str, float] = {}
        self._store = get_typestore(Stores.ROS2_HUMBLE)
        self._parts: dict[str, str] = {}
        self._offsets: dict[str, float | None] = {}
        self._is_simulated, self._behind = False, 0.0  # of the stamps' clock
        self.commands = ''
        self._span = (-math.inf, math.inf)
        path, self._scratch = storage.find(path), TemporaryDirectory()
        try:
            self._reader = Reader(storage.linked(path, Path(self._scratch.name)))
            self._reader.open()
        except Exception as error:  # each storage format has errors of its own
            self._scratch.cleanup()
            raise SettingsError(
                f'{path} cannot be read ({_brief(error)}): {storage.REPAIR}'
            ) from None
        self.types = {end.topic: end.msgtype for end in self._reader.connections if end.msgcount}
        self.start = 1e-9 * self._reader.start_time

    def close(self) -> None:
        self._reader.close()
        self._scratch.cleanup()

    def select(
        self, topics: Mapping[str, str], has_own_clock: bool, span: tuple[float, float]
    ) -> None:
        """Read these topics, by part, between two times that are counted from the start."""
        self._parts = {topic: part for part, topic in topics.items() if self._can_read(topic)}
        self.commands = topics['cmd-vel']
        self._span = (self.start + span[0], self.start + span[1])
        delays, firsts = {}, {}
        for part in ('cmd-vel', 'odom'):
            sample = [
                (at, _stamp(m)) for _, at, m, _ in islice(self._messages([topics[part]]), _SAMPLE)
            ]
            if len(sample) < 2:
                raise SettingsError(f'{topics[part]} has fewer than two messages that can be read')
            is_stamped = all(stamp for _, stamp in sample) and sample[0][1] != sample[-1][1]
            delays[part] = min(at - stamp for at, stamp in sample) if is_stamped else None
            times = [stamp if is_stamped else at for at, stamp in sample]
            self.intervals[part], firsts[part] = median(b - a for a, b in pairwise(times)), times[0]
        ordered, posed = delays.values()
        # Under simulated time, the stamps agree with one another and not with the recorder.
        self._is_simulated = ordered is not None and posed is not None and abs(ordered) > 10.0
        if self._is_simulated:
            self._behind = ordered or 0.0
            self._offsets, self.start = dict.fromkeys(delays, 0.0), min(firsts.values())
            return
        for part, delay in delays.items():
            is_ours = delay is not None and -0.01 <= delay <= _LONGEST_DELAY
            self._offsets[part] = (
                0.0 if is_ours and not (has_own_clock and part == 'odom') else delay
            )
            if self._offsets[part]:
                self.notes.append(
                    f'{topics[part]} is stamped by another clock, so its delay counts as lag'
                )

    def records(self, label: str, with_changes: bool = False) -> Iterator[Record]:
        """Yield every record, with a progress bar if that takes a while."""
        read = [name for name, part in self._parts.items() if with_changes or part not in CHANGES]
        total = sum(end.msgcount for end in self._reader.connections if end.topic in read)
        messages, behind = self._messages(read), self._behind
        for topic, at, message, data in tqdm(
            messages, label, total, False, disable=None, delay=1.0
        ):
            part, stamp = self._parts[topic], _stamp(message)
            offset = self._offsets.get(part)
            time = at if offset is None or not stamp else stamp + offset
            if part == 'cmd-vel':
                behind = at - stamp if self._is_simulated else 0.0
            record: Record | None
            if part in CHANGES:
                record = change_of(part, message, bytes(data), at - behind)
            elif part == 'scans':
                record = scan_of(self.types[topic], bytes(data), stamp, at - behind)
            else:
                record = record_of(part, message, time, stamp, at - behind)
            if record is not None:
                yield record

    def _can_read(self, topic: str) -> bool:
        """Whether a topic's type is a standard one, or is defined in the bag."""
        end = next(end for end in self._reader.connections if end.topic == topic)
        with suppress(Exception):  # a definition may be missing, or be anything
            if end.msgtype not in self._store.types:
                text, is_idl = end.msgdef.data, end.msgdef.format.name == 'IDL'
                types = (
                    get_types_from_idl(text) if is_idl else get_types_from_msg(text, end.msgtype)
                )
                self._store.register(
                    {k: v for k, v in types.items() if text and k not in self._store.types}
                )
        if end.msgtype not in self._store.types:
            self.notes.append(f'{topic} was not read, since the bag does not define {end.msgtype}')
        return end.msgtype in self._store.types

    def _messages(self, topics: list[str]) -> Iterator[tuple[str, float, Any, bytes]]:
        ends = [end for end in self._reader.connections if end.topic in topics]
        try:
            for end, nanoseconds, data in self._reader.messages(ends):
                if (at := 1e-9 * nanoseconds) > self._span[1]:
                    return
                if at >= self._span[0] or self._parts.get(end.topic) in CHANGES:
                    yield end.topic, at, self._store.deserialize_cdr(data, end.msgtype), data
        except Exception as error:  # as above
            note = f'the bag is damaged ({_brief(error)}), and was read only up to there'
            self.notes += [note] * (note not in self.notes)


def _brief(error: Exception) -> str:
    return ' '.join(str(error).split())[:120].rstrip('.') or type(error).__name__


def _stamp(message: Any) -> float:
    stamp = getattr(getattr(message, 'header', message), 'stamp', None)
    return 0.0 if stamp is None else fields.seconds(stamp)
