"""Odometry or poses in, the latest usable fix out."""

from dataclasses import dataclass

from geometry_msgs.msg import Pose, PoseStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from std_msgs.msg import Header

from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.frames import Frames, UnplacedError
from rlp_nav.nodes.troubles import Troubles
from rlp_nav.settings.scenario import Scenario


@dataclass(slots=True)
class VehicleFix:
    """A pose in the planning frame. It came in `frame`, whose yaw there is `turn`."""

    time: float
    x: float
    y: float
    yaw: float
    frame: str
    turn: float


class VehicleInput:
    """Holds the latest `fix`, which is None until one has come."""

    def __init__(self, node: Node, scenario: Scenario, frames: Frames, troubles: Troubles) -> None:
        self.fix: VehicleFix | None = None
        self.scenario = scenario
        self._node, self._frames, self._troubles = node, frames, troubles
        latest = topics.best_effort(1)
        node.create_subscription(Odometry, scenario['odom_topic'], self._on_odometry, latest)
        node.create_subscription(PoseStamped, scenario['pose_topic'], self._on_pose, latest)

    def _on_odometry(self, message: Odometry) -> None:
        self._take(message.header, message.pose.pose)

    def _on_pose(self, message: PoseStamped) -> None:
        self._take(message.header, message.pose)

    def _take(self, header: Header, pose: Pose) -> None:
        now, scenario = convert.now(self._node), self.scenario
        frame = (scenario['odom_frame_override'] or header.frame_id).lstrip('/')
        self._frames.frame = self._frames.frame or frame or 'odom'
        try:
            placed = self._frames.place(pose.position, frame)
            yaw = convert.yaw(pose.orientation)
            if yaw is None and scenario.needs_yaw:
                raise UnplacedError('its orientation is zero or NaN, and this vehicle needs a yaw')
        except UnplacedError as error:
            self._troubles.flash('odometry dropped', f'odometry dropped: {error}', now)
            return

        time = convert.seconds(header.stamp)
        if time == 0.0 or time > now + scenario.tuning.period:
            text = 'odometry has a zero or future stamp: set stamps and synchronise the clocks'
            self._troubles.flash('odometry stamp', text, now)
        # A future stamp would keep a fix fresh long after odometry had stopped.
        time = min(time or now, now)
        if self.fix is None or not time < self.fix.time <= now:
            heading = (yaw or 0.0) + placed.turn
            frame = frame or self._frames.frame
            self.fix = VehicleFix(time, placed.x, placed.y, heading, frame, placed.turn)
