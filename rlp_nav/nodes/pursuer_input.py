"""Launches, tracks and heartbeats in, reports to the evader out. Bad news is never dropped."""

import math
from collections.abc import Sequence

from builtin_interfaces.msg import Time
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.qos import ReliabilityPolicy
from std_msgs.msg import Header

from rlp_nav.core.live import LiveEvader
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.frames import Frames, UnplacedError
from rlp_nav.nodes.troubles import Troubles

# The evader takes a future stamp for no stamp at all, which is what a zero stamp is.
_UNSTAMPED = 1e18


class PursuerInput:
    """Feeds the evader.

    Attributes:
        last_track: the stamp of the latest track [s].
        misses_launches: whether a publisher of launches cannot reach this node.
        has_detector: whether any publisher of launches exists.
    """

    def __init__(self, node: Node, evader: LiveEvader, frames: Frames, troubles: Troubles) -> None:
        self.last_track = -math.inf
        self.misses_launches = self.has_detector = False
        self._node, self._evader, self._frames, self._troubles = node, evader, frames, troubles
        self._launches = node.create_subscription(
            TransformStamped, topics.LAUNCHES, self._on_launch, topics.EVERY_LAUNCH
        )
        node.create_subscription(Odometry, topics.TRACKS, self._on_track, topics.best_effort(100))
        node.create_subscription(Header, topics.HEARTBEAT, self._on_beat, topics.best_effort(20))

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
        self._troubles.hold('launch QoS', text, is_error=True)

    def _on_launch(self, message: TransformStamped) -> None:
        name, header = message.child_frame_id, message.header
        try:
            at = self._frames.place(message.transform.translation, header.frame_id, header.stamp)
        except UnplacedError as error:
            self._evader.report_unplaced_launch(name, _time(header.stamp))
            self._flash('launch', f'launch "{name}" counts as one from every site: {error}')
        else:
            self._evader.report_launch(name, _time(header.stamp), at.x, at.y)

    def _on_track(self, message: Odometry) -> None:
        name, header = message.child_frame_id, message.header
        self.last_track = convert.seconds(header.stamp)
        try:
            at = self._frames.place(message.pose.pose.position, header.frame_id, header.stamp)
            is_level = header.frame_id.lstrip('/') in ('', self._frames.frame)
            error = _error_bound(message.pose.covariance[:15].tolist(), is_level)
        except UnplacedError as cause:
            self._evader.report_unplaced_track(name, _time(header.stamp))
            self._flash('track', f'track "{name}" only proves a launch: {cause}')
        else:
            self._evader.report_track(name, _time(header.stamp), at.x, at.y, error)

    def _on_beat(self, message: Header) -> None:
        if not self.has_detector:
            self.check_publishers()
        # A heartbeat vouches for the launch topic, which it cannot do if nobody publishes there.
        if self.has_detector:
            self._evader.report_heartbeat(_time(message.stamp))
        else:
            topic = self._launches.topic_name
            self._flash('heartbeat', f'heartbeats are ignored: nobody publishes {topic}')

    def _flash(self, cause: str, text: str) -> None:
        self._troubles.flash(cause, text, convert.now(self._node))


def _time(stamp: Time) -> float:
    return convert.seconds(stamp) or _UNSTAMPED


def _error_bound(covariance: Sequence[float], is_level: bool) -> float:
    """Return the radius that holds a track's error, from the start of its 6 by 6 covariance."""
    xx, xy, yy = covariance[0], covariance[1], covariance[7]
    variance = 0.5 * (xx + yy) + math.hypot(0.5 * (xx - yy), xy)  # along the major axis
    if not is_level:
        variance += abs(covariance[14])  # in a tilted frame, z may be horizontal
    if not (xx >= 0.0 and yy >= 0.0 and variance < 1e18):
        raise UnplacedError('its covariance is negative, NaN or absurdly large')
    return convert.TRACK_SIGMAS * math.sqrt(variance)
