"""How long a command takes through the filter, and how late drawing makes one, over DDS"""

import os
import tempfile
import time
from contextlib import ExitStack
from itertools import product
from pathlib import Path

import numpy as np
import rclpy
from geometry_msgs.msg import TwistStamped
from rclpy.executors import SingleThreadedExecutor
from visualization_msgs.msg import MarkerArray

from benchmarks.fields import field, half_width
from benchmarks.node import start
from benchmarks.report import show
from rlp_nav.messages import fields
from rlp_nav.settings import bringup, files
from rlp_nav.settings.scenario import Scenario

WARM_UP, WINDOW = 10.0, 12.0  # s
DRIVER_INTERVAL = 0.033  # s, which is out of step with the node
SCALE = 1000.0  # m to a unit of the field


def fly(folder: Path, scenario: Scenario, draws: bool) -> tuple[list[float], list[float], int]:
    """Return the commands' stamps, the delay of each one sent in, and the number of pictures."""
    files.write(path := folder / 'scene.yaml', scenario.given)
    node, executor = rclpy.create_node('benchmark'), SingleThreadedExecutor()
    executor.add_node(node)
    stamps: list[float] = []
    delays: list[float] = []
    pictures: list[None] = []
    sent: dict[float, float] = {}

    def on_command(message: TwistStamped) -> None:
        stamps.append(fields.seconds(message.header.stamp))
        if (then := sent.pop(message.twist.linear.z, None)) is not None:
            delays.append(time.monotonic() - then)

    def drive() -> None:
        message = TwistStamped()
        message.twist.angular.z, message.twist.linear.z = 0.5, time.monotonic()  # climb labels it
        sent[message.twist.linear.z] = time.monotonic()
        driver.publish(message)

    node.create_subscription(TwistStamped, 'cmd_vel', on_command, 100)
    if draws:
        node.create_subscription(
            MarkerArray, 'markers', lambda _: pictures.append(None), 1, raw=True
        )
    if scenario['filter_commands']:
        driver = node.create_publisher(TwistStamped, 'cmd_vel_in', 1)
        node.create_timer(DRIVER_INTERVAL, drive)
    with ExitStack() as stack:
        for name in files.NODES:
            start(stack, f'rlp_nav.nodes.{name}', '--params-file', str(path))
        for seconds in (WARM_UP, WINDOW):
            del stamps[:], delays[:], pictures[:]
            end = time.monotonic() + seconds
            while time.monotonic() < end:
                executor.spin_once(0.1)
    node.destroy_node()
    return stamps, delays, len(pictures)


def crowded(folder: Path, count: int) -> Scenario:
    edge, path = SCALE * (half_width(count) + 2.0), folder / 'sites.csv'
    rows = [[SCALE * n for n in (s.x, s.y, s.speed, s.range)] for s in field(count, 0)]
    np.savetxt(path, rows, '%.1f', ',', header='x,y,speed,range', comments='')
    values = {'sim.start.x': -edge, 'goal.x': edge, 'goal.y': 0.0, 'vehicle.speed': 500.0}
    values |= {'boldness': 0.6, 'heartbeat_timeout': 0.0, 'margin': 20.0, 'sim.rate': 50.0}
    return Scenario(values | {'sites_file': str(path)})


def run() -> None:
    with bringup.private_domain() as environment, tempfile.TemporaryDirectory() as folder:
        os.environ.update(environment, ROS_LOG_DIR=folder)
        rclpy.init(args=[])
        _, delays, _ = fly(Path(folder), files.load('teleop'), draws=False)
        show('from cmd_vel_in to cmd_vel, median', 1e3 * float(np.median(delays)), 'ms')
        show('99th percentile', 1e3 * float(np.percentile(delays, 99)), 'ms')
        for count, draws in product((100, 2000), (False, True)):
            stamps, _, pictures = fly(Path(folder), crowded(Path(folder), count), draws)
            late = 1e3 * (np.diff(stamps) - 0.02)
            print(f'  {count} sites at 50 Hz, {pictures / WINDOW:.1f} pictures a second:')
            show('lateness of a command, 99th percentile', float(np.percentile(late, 99)), 'ms')
            show('the most', float(late.max()), 'ms')
        rclpy.shutdown()
