"""A node that watches a simulated run, for the demo's progress lines and picture."""

import json
import time
from itertools import pairwise

from diagnostic_msgs.msg import DiagnosticArray
from nav_msgs.msg import Odometry
from rclpy.node import Node
from std_msgs.msg import String

from rlp_nav.nodes import convert, topics
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.referee import Outcome


class Spectator(Node):
    """Collects the vehicle's `path`, the pursuers' `trails` and the `outcome`."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__('rlp_nav_demo')
        self.path: list[complex] = []
        self.trails: dict[str, list[complex]] = {}
        self.outcome: Outcome | None = None
        self.heard_at = time.monotonic()
        self._stops = [complex(*stop) for stop in scenario.stops]
        self._status: dict[str, str] = {}
        self._odom_topic: str | None = scenario['odom_topic']  # until it is subscribed to
        queue = topics.best_effort(100)
        self.create_subscription(Odometry, topics.TRACKS, self._on_track, queue)
        self.create_subscription(DiagnosticArray, '/diagnostics', self._on_diagnostics, queue)
        self._outcomes = self.create_subscription(
            String, topics.OUTCOME, self._on_outcome, topics.LATCHED
        )

    def progress(self) -> str:
        if not self.path or not self._status:
            return 'starting'
        state, pursuers = self._status['state'], self._status['live_pursuers']
        number = min(int(self._status['next_waypoint'] or 1), len(self._stops))
        left = sum(abs(b - a) for a, b in pairwise([self.path[-1], *self._stops[number - 1 :]]))
        return f'{state:<9}{left:9.2f} m to go, {pursuers} in the air'

    def _on_odometry(self, message: Odometry) -> None:
        self.heard_at = time.monotonic()
        self.path.append(convert.position(message.pose.pose))

    def _on_track(self, message: Odometry) -> None:
        self.trails.setdefault(message.child_frame_id, []).append(
            convert.position(message.pose.pose)
        )

    def _on_diagnostics(self, message: DiagnosticArray) -> None:
        for status in message.status:
            if status.hardware_id == 'rlp_nav':
                self._status = {pair.key: pair.value for pair in status.values}
        # The vehicle waits for this listener, so the run starts with all discovery done.
        if self._odom_topic and self.count_publishers(self._outcomes.topic_name):
            queue = topics.best_effort(100)
            self.create_subscription(Odometry, self._odom_topic, self._on_odometry, queue)
            self._odom_topic = None

    def _on_outcome(self, message: String) -> None:
        self.outcome = Outcome.from_json(json.loads(message.data))
