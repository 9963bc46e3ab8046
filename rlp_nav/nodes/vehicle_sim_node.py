"""vehicle_sim_node: cmd_vel in, odom out, and /clock if asked."""

import cmath
import math
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from geometry_msgs.msg import TransformStamped, Twist, TwistStamped, TwistWithCovarianceStamped
from nav_msgs.msg import Odometry
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from std_msgs.msg import Header, String

from rlp_nav.nodes import convert, optional, process, topics
from rlp_nav.nodes.parameters import Parameters, Source
from rlp_nav.nodes.simulation.clock import SimClock
from rlp_nav.settings.schema import SettingsError
from rlp_nav.settings.world import sim_frame
from rlp_nav.sim.vehicle import SimulatedVehicle

_COMMAND_TIMEOUT = 0.5  # s beyond a period, after which it stops as a real base would


class VehicleSimNode(Node):
    """Stays silent until its listeners are connected, and then for `sim.start.delay`."""

    def __init__(self, files: Sequence[Source] = (), **options: Any) -> None:
        super().__init__('vehicle_sim_node', **options)
        self._scenario = scenario = Parameters(self, files).scenario
        self._vehicle = SimulatedVehicle(scenario)
        self._twist, self._commanded_at = Twist(), -math.inf
        self._start_time = self._time = math.inf
        self._height: float = scenario['sim.start.z']
        self._odometry = self.create_publisher(Odometry, scenario['odom_topic'], topics.RELIABLE)
        if topic := scenario['wind_topic']:
            self._winds = self.create_publisher(TwistWithCovarianceStamped, topic, topics.NEWEST)
        kind = TwistStamped if scenario['enable_stamped_cmd_vel'] else Twist
        self.create_subscription(kind, scenario['cmd_vel_topic'], self._on_command, topics.RELIABLE)
        with suppress(SettingsError):  # where there is no tf2, there is no RViz either
            self._announce_frame()

        step, speed = 1.0 / scenario['sim.rate'], scenario['sim.clock_speed']
        self._sim_clock = SimClock(self, step) if speed else None
        if speed:
            self.create_subscription(Header, topics.SIM_TICK, self._on_beat, topics.best_effort(1))
            self.create_subscription(
                String, topics.WATCHDOG_STATUS, self._on_status, topics.LATCHED
            )
            real_time = Clock(clock_type=ClockType.STEADY_TIME)
            self.create_timer(step / speed, self._tick, clock=real_time)
        else:
            self.create_timer(step, self._tick)

    def _announce_frame(self) -> None:
        """RViz warns of a fixed frame that is in no transform."""
        kind, frame = optional.message_type('tf2_msgs/TFMessage', 'RViz'), sim_frame(self._scenario)
        ground = TransformStamped(header=Header(frame_id=frame), child_frame_id=f'{frame}_ground')
        self.create_publisher(kind, '/tf_static', topics.LATCHED).publish(kind(transforms=[ground]))

    def _now(self) -> float:
        return convert.now(self) if self._sim_clock is None else self._sim_clock.now

    def _on_command(self, message: Twist | TwistStamped) -> None:
        now = self._now()
        self._fly_until(now)
        self._twist = message.twist if isinstance(message, TwistStamped) else message
        self._commanded_at = now
        if self._sim_clock is not None:
            self._sim_clock.hear('evader', self._scenario.tuning.period)

    def _on_beat(self, message: Header) -> None:
        if self._sim_clock is not None:
            gap = self._scenario['sim.detector.interval']
            self._sim_clock.hear('pursuers', gap + self._sim_clock.step)

    def _on_status(self, message: String) -> None:
        if self._sim_clock is not None:
            self._sim_clock.hear('watchdog', 2.0 * topics.STATUS_INTERVAL + self._sim_clock.step)

    def _tick(self) -> None:
        clock = self._sim_clock
        if clock is not None and not clock.advance():
            return
        now = self._now()
        if self._start_time == math.inf and self._is_connected():
            self._start_time = self._time = now + self._scenario['sim.start.delay']
        if clock is not None:
            clock.publish()
        if now >= self._start_time:
            self._fly_until(now)
            self._publish(now)

    def _is_connected(self) -> bool:
        # A fast clock would end the wait before the evader had even heard it.
        is_followed = self._sim_clock is None or self._commanded_at > -math.inf
        listeners: int = self._odometry.get_subscription_count()
        return is_followed and listeners >= int(self._scenario['sim.start.listeners'])

    def _fly_until(self, now: float) -> None:
        if now <= self._time:
            return
        vehicle, style = self._vehicle, self._scenario['command_frame']
        is_stale = now - self._commanded_at > _COMMAND_TIMEOUT + self._scenario.tuning.period
        twist, yaw = Twist() if is_stale else self._twist, vehicle.yaw
        speed, heading = cmath.polar(complex(twist.linear.x, twist.linear.y))
        if math.isfinite(speed + twist.angular.z):
            heading = heading + yaw if style != 'world' or not speed else heading
            if self._scenario.vehicle.max_turn_rate < math.inf:
                speed = math.copysign(speed, math.cos(heading - yaw))
            vehicle.advance(heading, speed, twist.angular.z, now - self._time)
        if self._height and math.isfinite(twist.linear.z):
            self._height += twist.linear.z * (now - self._time)
        if style == 'body' and self._scenario.vehicle.max_turn_rate == math.inf:
            vehicle.yaw = yaw  # holonomic: it slides without turning
        self._time = now

    def _publish(self, now: float) -> None:
        vehicle = self._vehicle
        header = convert.header(now, sim_frame(self._scenario))
        if (wind := vehicle.wind.estimate()) is not None:
            estimate = TwistWithCovarianceStamped(header=header)
            estimate.twist.twist.linear.x, estimate.twist.twist.linear.y = wind.real, wind.imag
            self._winds.publish(estimate)
        message = Odometry(header=header, child_frame_id='base_link')
        message.pose.pose.position = convert.point(vehicle.sense())
        message.pose.pose.position.z = self._height
        message.pose.pose.orientation = convert.quaternion(vehicle.yaw)
        in_body = vehicle.velocity * cmath.rect(1.0, -vehicle.yaw)
        message.twist.twist.linear.x, message.twist.twist.linear.y = in_body.real, in_body.imag
        self._odometry.publish(message)


def main() -> int:
    return process.run(VehicleSimNode)


if __name__ == '__main__':
    sys.exit(main())
