"""pursuer_sim_node: the opponents, their detector, and the referee."""

import json
import math
import sys
import time
from collections.abc import Sequence
from typing import Any

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry, Path
from rclpy.node import Node
from std_msgs.msg import Header, String
from visualization_msgs.msg import MarkerArray

from rlp_nav.messages import fields
from rlp_nav.nodes import convert, process, topics
from rlp_nav.nodes.drawing.markers import Markers, thinned
from rlp_nav.nodes.parameters import Parameters, Source
from rlp_nav.nodes.simulation.reports import ReportOutput
from rlp_nav.settings.world import sim_frame, whole_view
from rlp_nav.sim.detector import Detector
from rlp_nav.sim.referee import Referee

_DRAW_INTERVAL = 0.05  # s of real time
_MOST_TRAILS = 12
_FLYING, _SPENT = (1.0, 0.25, 0.2, 1.0), (0.75, 0.4, 0.35, 0.45)


class PursuerSimNode(Node):
    """Moves the pursuers from one odometry stamp to the next, and judges each trip to a goal."""

    def __init__(self, files: Sequence[Source] = (), **options: Any) -> None:
        super().__init__('pursuer_sim_node', **options)
        self._scenario = scenario = Parameters(self, files).scenario
        self._stops = [complex(*stop) for stop in scenario.stops]  # that are still to come
        self._frame = sim_frame(scenario)
        self._detector = Detector(scenario)
        self._referee: Referee | None = None
        self._result: str | None = None  # of the trip, once it has ended
        self._unit = whole_view(scenario).unit
        self._drawn_at = -math.inf

        self._reports = ReportOutput(self, scenario['detections_topic'])
        self._outcome = self.create_publisher(String, topics.OUTCOME, topics.LATCHED)
        self._markers = self.create_publisher(MarkerArray, 'sim/markers', topics.RELIABLE)
        self._ticks = self.create_publisher(Header, topics.SIM_TICK, topics.best_effort(1))
        self._is_listening = False
        self.create_subscription(
            PoseStamped, scenario['goal_topic'], self._on_goal, topics.RELIABLE
        )
        self.create_subscription(Path, topics.WAYPOINTS, self._on_waypoints, topics.RELIABLE)
        self.create_timer(scenario['sim.detector.interval'], self._beat)

    def _listen(self) -> None:
        """A vehicle that waits for its listeners then also waits for the evader to hear us."""
        if self._reports.is_heard or not self._scenario['sim.start.listeners']:
            topic, every_fix = self._scenario['odom_topic'], topics.best_effort(100)
            self.create_subscription(Odometry, topic, self._on_odometry, every_fix)
            self._is_listening = True

    def _beat(self) -> None:
        if not self._is_listening:
            self._listen()
        now = convert.now(self)
        self._detector.beat(now)
        self._reports.publish(self._detector.due(now), self._frame)
        # A simulated clock waits for this, which unlike a report is never lost on purpose.
        self._ticks.publish(convert.header(now, self._frame))

    def _on_goal(self, message: PoseStamped) -> None:
        self._on_waypoints(Path(header=message.header, poses=[message]))

    def _on_waypoints(self, message: Path) -> None:
        if message.header.frame_id in ('', self._frame):
            self._stops, self._result = [convert.position(p.pose) for p in message.poses], None
            if (referee := self._referee) is not None:
                referee.begin(referee.times[-1], referee.path[-1])

    def _on_odometry(self, message: Odometry) -> None:
        now, here = fields.seconds(message.header.stamp), convert.position(message.pose.pose)
        referee, self._frame = self._referee, message.header.frame_id
        if not math.isfinite(abs(here)):
            return
        if referee is None or now < referee.times[-1] - 1.0:
            self._referee, self._result = Referee(self._scenario, now, here), None
            self._detector = Detector(self._scenario, now)
        elif now > referee.times[-1]:
            self._detector.observe(now, referee.advance(now, here))
            self._reports.publish(self._detector.due(now), self._frame)
            self._judge(referee)
            self._draw(referee)

    def _judge(self, referee: Referee) -> None:
        if referee.captured and self._result != 'captured':
            self._announce(referee, 'captured')
        elif self._result is None and self._stops:
            self._stops = referee.left_of(self._stops)
            if not self._stops:
                self._announce(referee, 'arrived')
            elif referee.out_of_time:
                self._announce(referee, 'timeout')
        elif referee.out_of_time:
            referee.begin(referee.times[-1], referee.path[-1])  # keeps the record short

    def _announce(self, referee: Referee, result: str) -> None:
        outcome = referee.outcome(result)
        self._result = outcome.result
        self._outcome.publish(String(data=json.dumps(outcome.as_json())))
        self.get_logger().info(str(outcome))

    def _draw(self, referee: Referee) -> None:
        if time.monotonic() - self._drawn_at < _DRAW_INTERVAL:
            return
        self._drawn_at = time.monotonic()
        if self._markers.get_subscription_count():
            header = convert.header(referee.times[-1], self._frame)
            markers = Markers(header, self._unit, height=4.0)
            for flight in referee.flights[-_MOST_TRAILS:]:
                is_flying = flight in referee.opponents.flying
                colour = _FLYING if is_flying else _SPENT
                markers.line('pursuer trail', thinned(flight.trail, 24), colour, 0.8)
                if is_flying:
                    markers.dart('pursuer', flight.trail[-1], flight.heading, 10.0, colour)
            self._markers.publish(markers.picture())


def main() -> int:
    return process.run(PursuerSimNode)


if __name__ == '__main__':
    sys.exit(main())
