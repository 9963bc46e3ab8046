"""A tracker's scans in, in whichever of the known types it publishes."""

from collections import deque
from collections.abc import Iterator
from copy import copy
from typing import Any

from rlp_nav.core.checks import LARGEST
from rlp_nav.messages.detections import READERS, Detection, error_bound
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.messages.packed import MAX_OBJECT_RATE, MAX_OBJECTS, Packed, RefusedError
from rlp_nav.nodes import optional, topics
from rlp_nav.nodes.inputs.frames import NoTransformError
from rlp_nav.nodes.inputs.pursuers import TRANSFORM_WAIT, stamp_of
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.schema import SettingsError

_QUEUE = 50  # scans
_ANYWHERE = 0.0, 0.0, 2.0 * LARGEST  # an object with this place and error may be from any site


class ScanInput:
    """Scans are reported in the order that they came in, since each vouches for its past."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring, self._topic = wiring, wiring.scenario['detections_topic']
        self._subscription: Any = None
        self._kind = ''
        self._waiting: deque[tuple[float, Any, int, Packed, Any]] = deque()
        self.make_room()

    def make_room(self) -> None:
        """Begin a period. The next tick works through every object that is reported in it."""
        self._room = max(MAX_OBJECTS, MAX_OBJECT_RATE * self._wiring.scenario.tuning.period)

    def connect(self) -> None:
        node, text = self._wiring.node, None
        if not self._topic:
            return
        publishers = node.get_publishers_info_by_topic(
            topic := node.resolve_topic_name(self._topic)
        )
        kinds = [publisher.topic_type for publisher in publishers]
        if len(kinds) > 1:
            text = f'{topic} has several publishers, and each is believed when it sees nothing'
        try:
            if kinds and self._kind not in kinds:
                self._subscribe(kinds[0])
        except SettingsError as error:
            text = f'scans are not read, so flying as level 1: {error}'
        self._wiring.warnings.show('scans', text, is_error=True)
        if text is not None:
            self._wiring.evader.report_missed_launches()

    def take_waiting(self, now: float) -> None:
        """Report the scans whose transforms have come, or that have waited long enough."""
        wiring = self._wiring
        while self._waiting:
            since, header, count, scan, read = self._waiting[0]
            may_wait = 0.0 <= now - since < TRANSFORM_WAIT and len(self._waiting) < _QUEUE
            # With no heartbeat_timeout, silence would count as no launch meanwhile.
            may_wait &= wiring.scenario.tuning.heartbeat_timeout is not None
            if may_wait and count > self._room:
                return
            try:
                if count > self._room:
                    raise RefusedError('objects come faster than the limit')
                detections = map(read, [copy(scan)] * count)  # a copy, in case it must wait
                objects = self._placed(detections, header, may_wait and count > 0)
            except NoTransformError:
                return
            except RefusedError as error:
                self._refuse(error)
                self._waiting.popleft()
                continue
            self._waiting.popleft()
            self._room -= count
            wiring.evader.report_scan(stamp_of(header, wiring.clock), objects)

    def _subscribe(self, kind: str) -> None:
        node = self._wiring.node
        if kind not in READERS:
            raise SettingsError(f'{self._topic} is {kind}, and not one of {", ".join(READERS)}')
        message_type = optional.message_type(kind, 'detections_topic')
        if self._subscription is not None:
            node.destroy_subscription(self._subscription)
        self._kind, self._subscription = (
            kind,
            node.create_subscription(
                message_type, self._topic, self._on_scan, topics.best_effort(_QUEUE), raw=True
            ),
        )

    def _on_scan(self, data: bytes) -> None:
        now = self._wiring.clock.now()
        try:
            header, count = (scan := Packed(data)).head('objects', MAX_OBJECTS)
            self._waiting.append((now, header, count, scan, READERS[self._kind]))
        except RefusedError as error:
            self._refuse(error)
        self.take_waiting(now)

    def _refuse(self, error: RefusedError) -> None:
        self._wiring.evader.report_missed_launches()
        self._wiring.warnings.flash('scan refused', f'scan refused, so flying as level 1: {error}')

    def _placed(self, detections: Iterator[Detection], header: Any, may_wait: bool) -> list[Any]:
        frames, least = self._wiring.frames, self._wiring.scenario['detection_error']
        is_level, objects = header.frame_id.lstrip('/') in ('', frames.frame), []
        try:
            place = frames.placer(header.frame_id, header.stamp)
        except NoTransformError as fault:
            if may_wait:
                raise
            return [self._anywhere(one, fault) for one in detections]
        for one in detections:
            try:
                at, error = place(one.position), error_bound(one.variances, is_level)
                objects.append((one.name, at.x, at.y, max(error, least)))
            except UnplacedError as fault:
                objects.append(self._anywhere(one, fault))
        return objects

    def _anywhere(self, detection: Detection, fault: UnplacedError) -> tuple[Any, ...]:
        text = f'an object in a scan counts as a launch from every site: {fault}'
        self._wiring.warnings.flash('scan', text)
        return detection.name, *_ANYWHERE
