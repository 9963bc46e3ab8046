"""The real evader node over real DDS, in lock step with a test vehicle and simulated opponents.

The rig owns /clock and waits for each command, so a busy machine changes no result.
"""

import itertools
import subprocess
import sys
import time
from contextlib import contextmanager

import rclpy
from bases import Base
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseArray, PoseStamped
from rcl_interfaces.msg import ParameterEvent
from rcl_interfaces.srv import SetParametersAtomically
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.parameter import Parameter
from rosgraph_msgs.msg import Clock

from rlp_nav.messages import fields
from rlp_nav.nodes import convert
from rlp_nav.nodes.evader_node import EvaderNode
from rlp_nav.nodes.simulation.reports import ReportOutput
from rlp_nav.settings import files
from rlp_nav.sim.detector import Detector
from rlp_nav.sim.pursuers import Opponents
from rlp_nav.sim.referee import Referee

PATIENCE = 60.0  # s of real time; only a failure waits this long
_numbers = itertools.count()


def node_command(name, *arguments):
    return [sys.executable, '-m', f'rlp_nav.nodes.{name}', '--ros-args', *map(str, arguments)]


class QuietExecutor(SingleThreadedExecutor):
    """Does not wait on rclpy's own QoS warnings, which only log and are most of a step's cost."""

    def can_execute(self, entity):
        is_warning = type(entity).__name__.endswith('EventHandler')
        return not is_warning and super().can_execute(entity)


class Rig:
    """Clear `sends_odometry`, `detects` or `beats` for a fault, or set a hook."""

    may_fail = False

    def __init__(
        self, folder, scenario, base=Base, profile=None, own=None, lookup=None, as_process=False
    ):
        """The node reads the shipped `profile`, and then `own` or else the whole scenario."""
        self.scenario, self.namespace = scenario, f'/rig{next(_numbers)}'
        self._lookup, self._as_process = lookup, as_process
        self._paths = [files.find(profile, 'vehicles')] if profile else []
        self._paths.append(folder / f'{self.namespace[1:]}.yaml')
        files.write(self._paths[-1], (own or scenario.given) | {'use_sim_time': True})

        start = complex(scenario['sim.start.x'], scenario['sim.start.y'])
        self.base = base(start, scenario['sim.start.yaw'])
        self.frame = scenario['frame'] or scenario['odom_frame_override'] or base.frame
        self.period = scenario.tuning.period
        self.nanoseconds = 1000 * 10**9
        self.sends_odometry, self.detects, self.beats = False, True, True
        self.edit_odometry = lambda message: None
        self.each_step = lambda: None
        self.commands, self.statuses = [], []
        self.evader = self.process = self.referee = None
        self._others = []
        self.restart_detector()

        self.node = node = rclpy.create_node('rig', namespace=self.namespace)
        self._executor = QuietExecutor()
        self._executor.add_node(node)
        self._clock = node.create_publisher(Clock, '/clock', 1)
        self._state = node.create_publisher(base.state_type, base.state_topic, base.state_qos)
        self._goal = node.create_publisher(PoseStamped, 'goal_pose', 10)
        self.reports = ReportOutput(node, scenario['detections_topic'])
        self.command_subscription = node.create_subscription(
            base.command_type, base.command_topic, self._on_command, base.command_qos
        )
        node.create_subscription(DiagnosticArray, '/diagnostics', self._on_diagnostics, 100)

    def __enter__(self):
        try:
            self.start_evader()
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, *_):
        self.close()
        assert self.may_fail or not [s for s in self.statuses if 'internal error' in s.message]

    def close(self):
        if self.node is None:
            return
        if self.process is not None:
            self.kill_evader()
        if self.evader is not None:
            self._executor.remove_node(self.evader)
            self.evader.destroy_node()
        for node in list(self._others):
            self.remove_node(node)
        self._executor.shutdown()
        self.node.destroy_node()
        self.node = None

    def start_evader(self):
        """Start the node, and return once it has ticked and every topic is connected."""
        self.statuses.clear()
        self._reported_at = 0.0
        if self._as_process:
            paths = [word for path in self._paths for word in ('--params-file', path)]
            command = node_command('evader_node', '-r', f'__ns:={self.namespace}', *paths)
            self.process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
            self.wait(lambda: abs(self._reported_at - self.now) < 1e-6)  # it has our clock
        else:
            self.evader = EvaderNode(self._paths, self._lookup, namespace=self.namespace)
            self._executor.add_node(self.evader)
        inputs = [p for p in self.node.publishers if p.msg_type not in (ParameterEvent, PoseArray)]
        self.wait(lambda: all(publisher.get_subscription_count() for publisher in inputs))
        count, scenario = len(self.commands), self.scenario
        sends = scenario['autostart'] and not scenario['position_target_topic']
        deadline = time.monotonic() + PATIENCE
        while not self.statuses or (sends and len(self.commands) < count + 2):
            assert time.monotonic() < deadline, 'the evader node never ticked'
            self.step(expect_command=False)
            self.spin(0.1 if self._as_process else 0.002)

    def add_node(self, kind):
        """Start another node, which reads the evader's files."""
        self._others.append(node := kind(self._paths, namespace=self.namespace))
        self._executor.add_node(node)
        return node

    def remove_node(self, node):
        self._others.remove(node)
        self._executor.remove_node(node)
        node.destroy_node()

    @contextmanager
    def frozen(self, node):
        self._executor.remove_node(node)
        yield
        self._executor.add_node(node)

    def freeze_evader(self, seconds):
        with self.frozen(self.evader):
            return self.fly(seconds, expect_command=False)

    def restart_evader(self, without=()):
        kept = {name: value for name, value in self.scenario.given.items() if name not in without}
        files.write(self._paths[-1], kept | {'use_sim_time': True})
        self._executor.remove_node(self.evader)
        Node.destroy_node(self.evader)  # with no farewell, as in a crash
        self.evader = EvaderNode(self._paths, self._lookup, namespace=self.namespace)
        self._executor.add_node(self.evader)

    def launch_now(self):
        """Have each site launch once, in this step."""
        once = {'sim.launch.trigger': 9.0, 'sim.launch.delay': 0.0, 'sim.launch.interval': 1e6}
        self.referee.opponents = Opponents(self.scenario.changed(once))

    def restart_detector(self):
        self._detector = Detector(self.scenario)

    def kill_evader(self):
        self.process.kill()
        self.process.communicate()
        self.process = None
        self.spin(0.2)  # lets its last messages in

    @property
    def now(self):
        return self.nanoseconds * 1e-9

    @property
    def status(self):
        return self.statuses[-1]

    @property
    def values(self):
        return {pair.key: pair.value for pair in self.status.values}

    @property
    def state(self):
        return self.values['state']

    @property
    def speed(self):
        twist = getattr(self.commands[-1], 'twist', self.commands[-1])
        return abs(complex(twist.linear.x, twist.linear.y))

    def begin(self, warm_up=1.0):
        """Let the evader hear heartbeats for a whole flight, and then start the engagement."""
        flights = [site.range / site.speed for site in self.scenario.sites.values()]
        self.fly(warm_up * (max(flights, default=0.0) + 0.5))
        self.referee = Referee(self.scenario, self.now, self.base.position)
        self._detector = Detector(self.scenario, self.now)
        self.sends_odometry = True
        return self

    def step(self, expect_command=True):
        """Fly the last command for a period, tick the clock, and then tell the evader the news."""
        if self.commands:
            self.base.advance(self.commands[-1], self.period)
        self.nanoseconds += round(self.period * 1e9)
        count = len(self.commands)
        self._publish_clock()
        if expect_command:
            self.wait(lambda: len(self.commands) > count)
        else:
            self._drain()

        if self.sends_odometry:
            self.edit_odometry(message := self.base.state(self.now))
            self._state.publish(message)
        self.each_step()
        if self.referee is not None:
            launches = self.referee.advance(self.now, self.base.position)
            self._detector.observe(self.now, launches)
        if self.beats:
            self._detector.beat(self.now)
        reports = self._detector.due(self.now)
        self.reports.publish(reports if self.detects else [], self.frame)
        self._drain()

    def fly(self, seconds, expect_command=True):
        for _ in range(round(seconds / self.period)):
            self.step(expect_command)
        return self

    def fly_until(self, condition, limit=60.0):
        end = self.now + limit
        while not condition():
            assert self.now < end, f'gave up at {self.base.position}: {self.status.message}'
            self.step()
        return self

    def fly_until_said(self, words):
        """Fly until the diagnostics hold `words`. Some checks run on real time."""
        deadline = time.monotonic() + PATIENCE
        while words not in self.status.message:
            assert time.monotonic() < deadline, f'"{words}" not in "{self.status.message}"'
            self.step()
        return self

    def fly_slowly_until(self, condition):
        """Fly on, with time between the steps for another process or for discovery."""
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f'gave up: {self.status.message}'
            self.step(expect_command=False)
            self.spin(0.03)
        return self

    def fly_until_state(self, state, limit=60.0):
        return self.fly_until(lambda: self.state == state, limit)

    def arrive(self, limit=60.0):
        """Fly to the goal and until every pursuer is spent, and return the audited outcome."""
        self.fly_until_state('ARRIVED', limit)
        steps = len(self.referee.times)
        last = max((flight.expiry for flight in self.referee.opponents.flying), default=0.0)
        self.fly_until(lambda: self.now >= last)
        return self.referee.outcome('arrived', steps)

    def publisher(self, kind, topic, qos=10):
        """Return a publisher that the evader is listening to."""
        publisher, deadline = (
            self.node.create_publisher(kind, topic, qos),
            time.monotonic() + PATIENCE,
        )
        while not publisher.get_subscription_count():
            assert time.monotonic() < deadline, f'nothing listens to {topic}'
            self.step(expect_command=False)
            self.spin(0.02)
        return publisher

    def send_goal(self, goal, frame):
        message = PoseStamped(header=convert.header(self.now, frame))
        message.pose.position = convert.point(complex(goal))
        self._goal.publish(message)
        return self.fly(3 * self.period)

    def call(self, kind, name, **fields):
        client = self.node.create_client(kind, name)
        self.wait(client.service_is_ready)
        future = client.call_async(kind.Request(**fields))
        self.wait(future.done)
        self.node.destroy_client(client)
        return future.result()

    def set_parameters(self, values):
        messages = [Parameter(name, value=v).to_parameter_msg() for name, v in values.items()]
        service = 'evader_node/set_parameters_atomically'
        return self.call(SetParametersAtomically, service, parameters=messages).result

    def listen(self, kind, topic, qos=100):
        """Return a list that collects a topic's messages."""
        messages = []
        self.node.create_subscription(kind, topic, messages.append, qos)
        return messages

    def next_of(self, messages):
        """Return a message made after this call, by flying on slowly."""
        messages.clear()
        deadline = time.monotonic() + PATIENCE
        while not messages:
            assert time.monotonic() < deadline, 'nothing was published'
            self.spin(0.11)
            self.step()
        return messages[-1]

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        repeat_at = time.monotonic() + 0.2
        while not condition():
            assert time.monotonic() < deadline, 'timed out'
            self._executor.spin_once(0.05)
            if time.monotonic() > repeat_at:  # /clock is best effort
                repeat_at += 0.2
                self._publish_clock()

    def spin(self, seconds):
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0.0:
            self._executor.spin_once(left)

    def _drain(self):
        """Run every callback that is ready. Within one process, DDS delivers as it publishes."""
        idle_passes = 0  # the executor times out at the end of each pass, busy or not
        while idle_passes < 2:
            try:
                handler, _, _ = self._executor.wait_for_ready_callbacks(timeout_sec=0.0)
            except rclpy.executors.TimeoutException:
                idle_passes += 1
            else:
                handler()
                if handler.done():  # one that is waiting comes up again in every pass
                    idle_passes = 0
                    handler.result()

    def _publish_clock(self):
        message = Clock()
        message.clock.sec, message.clock.nanosec = divmod(self.nanoseconds, 10**9)
        self._clock.publish(message)

    def _on_command(self, message):
        self.commands.append(message)

    def _on_diagnostics(self, message):
        for status in message.status:
            if f'/{status.name}'.startswith(f'{self.namespace}/'):
                self.statuses.append(status)
                self._reported_at = fields.seconds(message.header.stamp)
