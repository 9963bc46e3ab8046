"""Launches, tracks and heartbeats in, reports to the evader out. Bad news is never dropped."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from rclpy.qos import ReliabilityPolicy
from std_msgs.msg import Header
from std_srvs.srv import Trigger

from rlp_nav.messages.detections import error_bound, of_pose_covariance
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.nodes import topics
from rlp_nav.nodes.clock import NodeClock
from rlp_nav.nodes.inputs.frames import NoTransformError
from rlp_nav.nodes.wiring import Wiring

# The evader takes a future stamp for no stamp at all, which is what a zero stamp is.
_UNSTAMPED = 1e18
TRANSFORM_WAIT = 0.5  # s
_MOST_WAITING = 200


@dataclass(slots=True)
class _Waiting:
    report: Callable[[], None]
    give_up: Callable[[], None]
    since: float
    cause: str
    text: str


class PursuerInput:
    """Feeds the evader.

    Attributes:
        last_track: the stamp of the latest track [s].
        misses_launches: whether a publisher of launches cannot reach this node.
        has_detector: whether any publisher of launches exists.
    """

    def __init__(self, wiring: Wiring) -> None:
        self.last_track = -math.inf
        self.misses_launches = self.has_detector = False
        self._node, self._evader, self._warnings = wiring.node, wiring.evader, wiring.warnings
        self._frames, self._clock, node = wiring.frames, wiring.clock, wiring.node
        self._waiting: deque[_Waiting] = deque()
        self._launches = node.create_subscription(
            TransformStamped, topics.LAUNCHES, self._on_launch, topics.EVERY_LAUNCH
        )
        node.create_subscription(Odometry, topics.TRACKS, self._on_track, topics.best_effort(100))
        node.create_subscription(Header, topics.HEARTBEAT, self._on_beat, topics.best_effort(20))
        node.create_service(Trigger, 'forget_revealed_sites', self._on_forget)

    def check_publishers(self) -> None:
        topic = self._launches.topic_name
        publishers = self._node.get_publishers_info_by_topic(topic)
        unheard = [
            publisher.node_name
            for publisher in publishers
            if publisher.qos_profile.reliability == ReliabilityPolicy.BEST_EFFORT
            or publisher.topic_type != 'geometry_msgs/msg/TransformStamped'
        ]
        self.has_detector, self.misses_launches = bool(publishers), bool(unheard)
        text = None
        if unheard:
            text = (
                f'QoS or type mismatch on {topic}, so flying as level 1: '
                f'make {unheard[0]} publish TransformStamped reliably'
            )
        self._warnings.show('launch QoS', text, is_error=True)

    def take_waiting(self, now: float) -> None:
        """Place the reports whose transforms have come since."""
        for _ in range(len(self._waiting)):
            waiting = self._waiting.popleft()
            try:
                waiting.report()
            except UnplacedError as error:
                if 0.0 <= now - waiting.since < TRANSFORM_WAIT:
                    self._waiting.append(waiting)
                else:
                    waiting.give_up()
                    self._warnings.flash(waiting.cause, f'{waiting.text}: {error}')

    def _on_launch(self, message: TransformStamped) -> None:
        name, header = message.child_frame_id, message.header
        time = stamp_of(header, self._clock)

        def report() -> None:
            at = self._frames.place(message.transform.translation, header.frame_id, header.stamp)
            self._evader.report_launch(name, time, at.x, at.y)

        text = f'launch "{name}" counts as one from every site'
        if not self._place(report, lambda: None, header, 'launch', text):
            self._evader.report_unplaced_launch(name, time)  # which cannot wait

    def _on_track(self, message: Odometry) -> None:
        name, header = message.child_frame_id, message.header
        time = stamp_of(header, self._clock)
        self.last_track = min(time, self._clock.now())

        def report() -> None:
            at = self._frames.place(message.pose.pose.position, header.frame_id, header.stamp)
            is_level = header.frame_id.lstrip('/') in ('', self._frames.frame)
            error = error_bound(of_pose_covariance(message.pose.covariance), is_level)
            self._evader.report_track(name, time, at.x, at.y, error)

        give_up = partial(self._evader.report_unplaced_track, name, time)
        self._place(report, give_up, header, 'track', f'track "{name}" only proves a launch')

    def _place(
        self,
        report: Callable[[], None],
        give_up: Callable[[], None],
        header: Header,
        cause: str,
        text: str,
    ) -> bool:
        """Make a report, or keep it for a while if its transform may be about to come."""
        try:
            report()
        except UnplacedError as error:
            is_early = isinstance(error, NoTransformError)
            if is_early and len(self._waiting) < _MOST_WAITING:
                self._waiting.append(_Waiting(report, give_up, self._clock.now(), cause, text))
            else:
                give_up()
            if not (is_early and self._frames.knows(header.frame_id)):
                self._warnings.flash(cause, f'{text}: {error}')
            return False
        return True

    def _on_forget(self, request: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._evader.set_sites(self._evader.sites)
        response.success, response.message = True, 'they go once what is in the air is spent'
        return response

    def _on_beat(self, message: Header) -> None:
        if not self.has_detector:
            self.check_publishers()
        # A heartbeat vouches for the launch topic, which it cannot do if nobody publishes there.
        if self.has_detector:
            self._evader.report_heartbeat(stamp_of(message, self._clock))
        else:
            topic = self._launches.topic_name
            self._warnings.flash('heartbeat', f'heartbeats are ignored: nobody publishes {topic}')


def stamp_of(header: Header, clock: NodeClock) -> float:
    time = clock.of(header.stamp, is_cautious=True)
    return _UNSTAMPED if time is None else time
