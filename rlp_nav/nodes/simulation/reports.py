"""The simulated detector's reports, as messages."""

from collections.abc import Iterable

from geometry_msgs.msg import Pose, PoseArray, TransformStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from std_msgs.msg import Header

from rlp_nav.messages.detections import TRACK_SIGMAS
from rlp_nav.nodes import convert, topics
from rlp_nav.sim.detector import Report


class ReportOutput:
    """Publishes launches, tracks and heartbeats, or with a `scans_topic` only scans."""

    def __init__(self, node: Node, scans_topic: str = '') -> None:
        if scans_topic:
            self._scans = self._news = node.create_publisher(
                PoseArray, scans_topic, topics.RELIABLE
            )
            return
        self._launches = self._news = node.create_publisher(
            TransformStamped, topics.LAUNCHES, topics.EVERY_LAUNCH
        )
        self._tracks = node.create_publisher(Odometry, topics.TRACKS, 100)
        self._heartbeat = node.create_publisher(Header, topics.HEARTBEAT, topics.RELIABLE)

    @property
    def is_heard(self) -> bool:
        return bool(self._news.get_subscription_count())

    def publish(self, reports: Iterable[Report], frame: str) -> None:
        for report in reports:
            header = convert.header(report.time, frame)
            if report.kind == 'launch':
                launch = TransformStamped(header=header, child_frame_id=report.name)
                place = launch.transform.translation
                place.x, place.y = report.position.real, report.position.imag
                self._launches.publish(launch)
            elif report.kind == 'track':
                track = Odometry(header=header, child_frame_id=report.name)
                track.pose.pose.position = convert.point(report.position)
                track.pose.covariance[[0, 7]] = (report.error / TRACK_SIGMAS) ** 2
                self._tracks.publish(track)
            elif report.kind == 'scan':
                poses = [Pose(position=convert.point(at)) for _, at in report.objects]
                self._scans.publish(PoseArray(header=header, poses=poses))
            else:
                self._heartbeat.publish(header)
