"""A tracker's scans in, in whichever of the known types it publishes."""

from collections import deque
from typing import Any

from rlp_nav.core.checks import LARGEST
from rlp_nav.nodes import optional, topics
from rlp_nav.nodes.inputs.detections import READERS, Detection, error_bound
from rlp_nav.nodes.inputs.frames import NoTransformError, UnplacedError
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
        self._waiting: deque[tuple[float, Any, list[Detection]]] = deque()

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
            since, header, detections = self._waiting[0]
            may_wait = 0.0 <= now - since < TRANSFORM_WAIT and len(self._waiting) < _QUEUE
            # With no heartbeat_timeout, silence would count as no launch meanwhile.
            may_wait &= wiring.scenario.tuning.heartbeat_timeout is not None
            try:
                objects = [(one.name, *self._placed(one, header, may_wait)) for one in detections]
            except NoTransformError:
                return
            self._waiting.popleft()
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
                message_type, self._topic, self._on_scan, topics.best_effort(_QUEUE)
            ),
        )

    def _on_scan(self, message: Any) -> None:
        now = self._wiring.clock.now()
        self._waiting.append((now, message.header, list(READERS[self._kind](message))))
        self.take_waiting(now)

    def _placed(self, detection: Detection, header: Any, may_wait: bool) -> tuple[float, ...]:
        frames = self._wiring.frames
        try:
            at = frames.place(detection.position, header.frame_id, header.stamp)
            is_level = header.frame_id.lstrip('/') in ('', frames.frame)
            error = error_bound(detection.variances, is_level)
        except UnplacedError as fault:
            if may_wait and isinstance(fault, NoTransformError):
                raise
            text = f'an object in a scan counts as a launch from every site: {fault}'
            self._wiring.warnings.flash('scan', text)
            return _ANYWHERE
        return at.x, at.y, max(error, self._wiring.scenario['detection_error'])
