"""The simulated detector's reports, as messages."""

from collections.abc import Iterable

from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from std_msgs.msg import Header

from rlp_nav.nodes import convert, topics
from rlp_nav.sim.detector import Report


class ReportOutput:
    """Publishes launches, tracks and heartbeats."""

    def __init__(self, node: Node) -> None:
        self._launches = node.create_publisher(
            TransformStamped, topics.LAUNCHES, topics.EVERY_LAUNCH
        )
        self._tracks = node.create_publisher(Odometry, topics.TRACKS, 100)
        self._heartbeat = node.create_publisher(Header, topics.HEARTBEAT, topics.RELIABLE)

    @property
    def is_heard(self) -> bool:
        return bool(self._launches.get_subscription_count())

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
                track.pose.covariance[[0, 7]] = (report.error / convert.TRACK_SIGMAS) ** 2
                self._tracks.publish(track)
            else:
                self._heartbeat.publish(header)
