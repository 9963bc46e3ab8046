"""evader_node at 50 Hz and level 3, against an empty rclpy node with the same topics and rates"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import rclpy
from geometry_msgs.msg import PoseStamped, TwistStamped
from rclpy.executors import SingleThreadedExecutor
from visualization_msgs.msg import MarkerArray

from benchmarks.report import show
from rlp_nav.messages import fields
from rlp_nav.settings import bringup, files

WARM_UP, WINDOW = 6.0, 30.0  # s
GOAL_INTERVAL = 6.0  # s; it shuttles past the site, and so is always flying


def start(stack: ExitStack, module: str, *arguments: str) -> int:
    command = [sys.executable, '-m', module, '--ros-args', '--log-level', 'fatal', *arguments]
    child = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
    stack.callback(child.terminate)
    return child.pid


def cpu_seconds(pid: int) -> float:
    threads = Path(f'/proc/{pid}/task').glob('*/schedstat')
    return 1e-9 * sum(int(thread.read_text().split()[0]) for thread in threads)


def megabytes(pid: int) -> float:
    return 1e-6 * int(Path(f'/proc/{pid}/statm').read_text().split()[1]) * os.sysconf('SC_PAGESIZE')


def measure(folder: Path, with_markers: bool) -> dict[str, tuple[float, float, float]]:
    """Return the CPU share, memory and jitter of both nodes, side by side on the same inputs."""
    scenario = files.load('paper', files.NODES).changed({'knowledge_level': 3, 'sim.rate': 50.0})
    files.write(path := folder / 'scene.yaml', scenario.given)
    node, executor = rclpy.create_node('benchmark'), SingleThreadedExecutor()
    executor.add_node(node)
    goals = node.create_publisher(PoseStamped, 'goal_pose', 10)
    stamps: dict[str, list[TwistStamped]] = {'': [], 'empty/': []}
    for prefix, messages in stamps.items():
        node.create_subscription(TwistStamped, f'{prefix}cmd_vel', messages.append, 100)
        if with_markers:
            node.create_subscription(MarkerArray, f'{prefix}markers', lambda _: None, 1, raw=True)

    def spin(seconds: float) -> None:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            executor.spin_once(0.1)

    with ExitStack() as stack:
        ours = [start(stack, f'rlp_nav.nodes.{n}', '--params-file', str(path)) for n in files.NODES]
        for simulator in ours[:-1]:
            os.setpriority(os.PRIO_PROCESS, simulator, 19)  # on a vehicle they would not be there
        outputs = ('cmd_vel', 'cmd_heading', 'plan', 'markers')
        remaps = [word for topic in outputs for word in ('-r', f'{topic}:=empty/{topic}')]
        pids = {'': ours[-1], 'empty/': start(stack, 'benchmarks.empty_node', *remaps)}
        spin(WARM_UP + scenario['sim.start.delay'])
        before = {prefix: cpu_seconds(pid) for prefix, pid in pids.items()}
        for messages in stamps.values():
            messages.clear()
        for trip in range(round(WINDOW / GOAL_INTERVAL)):
            goal = PoseStamped()
            goal.pose.position.x = 2.55 if trip % 2 else -2.55
            goals.publish(goal)
            spin(GOAL_INTERVAL)
        results = {}
        for prefix, pid in pids.items():
            gaps = np.diff([fields.seconds(message.header.stamp) for message in stamps[prefix]])
            jitter = 1e3 * float(np.percentile(np.abs(gaps - scenario.tuning.period), 99))
            share = 100.0 * (cpu_seconds(pid) - before[prefix]) / WINDOW
            results[prefix] = share, megabytes(pid), jitter
    node.destroy_node()
    return results


def run() -> None:
    with bringup.private_domain() as environment, tempfile.TemporaryDirectory() as folder:
        os.environ.update(environment, ROS_LOG_DIR=folder)
        rclpy.init(args=[])
        for with_markers in (False, True):
            results = measure(Path(folder), with_markers)
            (cpu, memory, jitter), (empty_cpu, empty_memory, empty_jitter) = results.values()
            print('  With a marker subscriber:' if with_markers else '  With nobody watching:')
            show(
                f"CPU, {cpu:.1f}% of a core over the empty node's {empty_cpu:.1f}%",
                cpu / empty_cpu,
                'x',
            )
            show(
                f'memory, {memory:.0f} MB over {empty_memory:.0f} MB',
                memory / empty_memory,
                'x',
                1.5,
            )
            show(
                f'99th-percentile jitter, {jitter:.2f} ms less {empty_jitter:.2f} ms',
                jitter - empty_jitter,
                'ms',
                1.0,
            )
        rclpy.shutdown()
