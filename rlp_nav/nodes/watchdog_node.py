"""watchdog_node: flies the evader's last escape plan when the evader's commands stop."""

import cmath
import json
import math
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.serialization import deserialize_message
from std_msgs.msg import String

from rlp_nav.core.watchdog import Phase, Stamped, Watchdog
from rlp_nav.nodes import convert, process, topics
from rlp_nav.nodes.clock import NodeClock, Ticker
from rlp_nav.nodes.inputs.fix import VehicleFix, pose_of
from rlp_nav.nodes.inputs.frames import Placed
from rlp_nav.nodes.outputs.commands import Attitude, CommandOutput
from rlp_nav.nodes.parameters import Source, read_scenario

_SOURCES = {'odom_topic': Odometry, 'pose_topic': PoseStamped}
_UNFINISHED = (Phase.ARMED, Phase.ESCAPING)


class WatchdogNode(Node):
    """Gives a Watchdog its plans and its poses, and sends its commands."""

    def __init__(self, files: Sequence[Source] = (), **options: Any) -> None:
        super().__init__('watchdog_node', **options)
        scenario = read_scenario(self, files, ['evader_node'])[0]
        self._time, self._output = NodeClock(self), CommandOutput(self, scenario)
        self._given: dict[str, Any] = {}
        self._given_at = self._began = self._commanded_stamp = math.inf
        self._watchdog = Watchdog()
        self._poses: dict[str, bytes] = {}  # unpacked only when one is needed
        for source, kind in _SOURCES.items():
            keep = partial(self._poses.__setitem__, source)
            self.create_subscription(kind, scenario[source], keep, topics.best_effort(1), raw=True)
        self._plans = self.create_subscription(
            String, topics.WATCHDOG_PLAN, self._on_plan, topics.NEWEST
        )
        self._status = self.create_publisher(String, topics.WATCHDOG_STATUS, topics.LATCHED)
        self._kept, self._has_memory = (
            self.create_publisher(String, topics.WATCHDOG_KEPT, topics.LATCHED),
            False,
        )
        self.create_subscription(
            String, topics.WATCHDOG_MEMORY, self._keep, topics.LATCHED, raw=True
        )
        Ticker(self, self._time, topics.STATUS_INTERVAL, self._report)
        # The timer only wakes the next spin, so that a plan which has come meanwhile is read first.
        wake = self.create_guard_condition(self._tick)
        self._ticker = Ticker(self, self._time, topics.STATUS_INTERVAL, wake.trigger)

    def wind_down(self) -> bool:
        """Return whether to stay on, for a vehicle that has yet to leave a range."""
        is_unfinished = self._watchdog.phase in _UNFINISHED
        return is_unfinished and bool(self._given['settings']['leave_before_stop'])

    def destroy_node(self) -> None:
        self._stand_down()
        self._output.flush()
        super().destroy_node()

    def survive(self, error: Exception) -> None:
        self.get_logger().error(f'internal error: {error!r}', throttle_duration_sec=5.0)

    def _keep(self, memory: bytes) -> None:
        """A latched message lasts only as long as its publisher, so this one publishes it again."""
        self._kept.publish(memory)
        self._has_memory = True

    def _on_plan(self, message: String) -> None:
        if not message.data:
            self._stand_down()
            return
        given, now = json.loads(message.data), self._time.now()
        given_at = min(now, self._time.of(convert.stamp(given['stamp'])) or now)
        was_flying = self._watchdog.backup is not None
        if self._watchdog.take(Stamped(given_at, given['plan'])):
            self._given, self._given_at = given, given_at
            self._ticker.restart(max(self._watchdog.due - now, 0.1 * given['plan']['timing'][0]))
            if was_flying:
                self.get_logger().info('the evader has the vehicle again')

    def _tick(self) -> None:
        now, watchdog = self._time.now(), self._watchdog
        if watchdog.phase is Phase.IDLE:
            return
        if not watchdog.is_due(now):
            self._ticker.restart(watchdog.due - now)
            return
        if is_first := watchdog.phase is Phase.ARMED:
            self._began = now
            self._ticker.restart(self._given['plan']['timing'][0])
        at = self._attitude(now)
        is_fresh = at.age <= self._given['settings']['odom_timeout']
        command = watchdog.command(now, at.fix if is_fresh else None)
        assert watchdog.backup is not None
        self._output.send(command, watchdog.backup.vehicle, at)
        self._commanded_stamp = convert.now(self) - (self._time.now() - now)
        if watchdog.phase is Phase.HOLDING:  # an evader goes on from the very last command
            self._report()
        if is_first:
            self.get_logger().error('the evader is silent, so flying its escape plan')

    def _attitude(self, now: float) -> Attitude:
        """Return the latest pose in the evader's planning frame, or else the one that it gave."""
        source, (frame, x, y, turn) = self._given['source'], self._given['frame']
        last_x, last_y, yaw, height = self._given['pose']
        local = complex(last_x - x, last_y - y) * cmath.rect(1.0, -turn)
        fix = VehicleFix(-math.inf, last_x, last_y, yaw, frame, turn, local)
        if source in self._poses:
            message = deserialize_message(self._poses[source], _SOURCES[source])
            at = complex(x, y) + convert.position(pose_of(message)) * cmath.rect(1.0, turn)
            time = (self._time.of(message.header.stamp) or now) + self._given['stamp_offset']
            if cmath.isfinite(at):
                fix = VehicleFix.of(message, min(now, time), frame, Placed(at.real, at.imag, turn))
        age = min(now - fix.time, 2.0 * self._given['settings']['odom_timeout'])
        yaw, spin = self._given['body']  # which went on until the first command of this node
        yaw = fix.yaw if fix.time >= self._began else yaw + spin * (self._began - self._given_at)
        return Attitude(fix, age, yaw, 0.0, height)

    def _stand_down(self) -> None:
        if (backup := self._watchdog.backup) is not None:
            self._output.stop(backup.vehicle, self._attitude(self._time.now()))
        self._watchdog.stand_down()
        self._ticker.restart(topics.STATUS_INTERVAL)

    def _report(self) -> None:
        if self.count_publishers(self._plans.topic_name):  # or it could not hear of a plan
            text = self._watchdog.phase.value + '+' * self._has_memory
            if hold := self._watchdog.hold():
                text += ' ' + json.dumps([self._commanded_stamp, hold.plan])
            self._status.publish(String(data=text))


def main() -> int:
    return process.run(WatchdogNode)


if __name__ == '__main__':
    sys.exit(main())
