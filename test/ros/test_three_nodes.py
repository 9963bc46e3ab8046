"""The three nodes together, most of all as the processes of `rlp_nav demo`."""

import os
import re
import signal
import subprocess
import sys
import time

import pytest
import rclpy
from flying import scenario
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor
from rig import PATIENCE

from rlp_nav.nodes import topics
from rlp_nav.nodes.pursuer_sim_node import PursuerSimNode
from rlp_nav.nodes.vehicle_sim_node import VehicleSimNode
from rlp_nav.settings import files

PAPER = {1: 5.812, 2: 5.592, 3: 5.399}


def start_demo(folder, *arguments, **changes):
    files.write(path := folder / 'scene.yaml', scenario(**changes).given)
    command = [sys.executable, '-m', 'rlp_nav', 'demo', str(path), *arguments]
    return subprocess.Popen(
        command,
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def finish(demo):
    """Return what the demo printed, having checked that it left no process behind."""
    try:
        output = demo.communicate(timeout=120)[0]
    finally:
        with pytest.raises(ProcessLookupError):
            os.killpg(demo.pid, signal.SIGKILL)
    return output


@pytest.mark.long
def test_at_50_hz_each_level_arrives_within_3_percent_of_the_paper(tmp_path):
    lengths = {}
    for level in PAPER:
        demo = start_demo(tmp_path, '--level', str(level), sim__clock_speed=4.0)
        output = finish(demo)
        assert demo.returncode == 0, output
        lengths[level] = float(re.search(r'arrived .* path length ([\d.]+) m', output)[1])
    assert lengths == pytest.approx(PAPER, rel=0.03)
    assert lengths[3] < lengths[2] < lengths[1]
    assert (tmp_path / 'demo.png').read_bytes().startswith(b'\x89PNG')


def test_an_interrupted_demo_on_real_time_leaves_no_process(tmp_path):
    demo = start_demo(tmp_path, sim__start__x=-500.0, sim__start__delay=0.0)
    assert any('m to go' in line for line in demo.stdout)
    demo.terminate()
    finish(demo)
    assert demo.returncode == 128 + signal.SIGTERM


def test_the_vehicle_waits_until_the_evader_can_hear_the_pursuers(tmp_path):
    scene = scenario(sim__start__listeners=2, sim__start__delay=0.0)
    files.write(path := tmp_path / 'scene.yaml', scene.given)
    listener, fixes = rclpy.create_node('listener'), []
    listener.create_subscription(Odometry, 'odom', fixes.append, 10)
    nodes, executor = (
        [listener, VehicleSimNode([path]), PursuerSimNode([path])],
        SingleThreadedExecutor(),
    )
    for node in nodes:
        executor.add_node(node)

    def starts_within(seconds):
        end = time.monotonic() + seconds
        while not fixes and time.monotonic() < end:
            executor.spin_once(0.05)
        return bool(fixes)

    try:
        assert not starts_within(0.5)
        listener.create_subscription(TransformStamped, 'pursuers/launches', lambda _: None, 10)
        assert starts_within(PATIENCE)
    finally:
        executor.shutdown()
        for node in nodes:
            node.destroy_node()


def test_the_simulation_gives_rviz_a_transform_in_its_fixed_frame(tmp_path, messages_of):
    kind, heard = messages_of('tf2_msgs').TFMessage, []
    files.write(path := tmp_path / 'scene.yaml', scenario(frame='utm').given)
    node = VehicleSimNode([path])
    node.create_subscription(kind, '/tf_static', heard.append, topics.LATCHED)
    end = time.monotonic() + PATIENCE
    while not heard and time.monotonic() < end:
        rclpy.spin_once(node, timeout_sec=0.05)
    node.destroy_node()
    (link,) = heard[0].transforms
    assert (link.header.frame_id, link.transform.rotation.w) == ('utm', 1.0)


@pytest.mark.long
def test_a_fast_clock_does_not_wait_for_scans_that_are_missed(tmp_path):
    scans = {'detections_topic': 'scans', 'sim__scans__missed': 0.5, 'latency': 0.15}
    demo = start_demo(tmp_path, **scans, sim__clock_speed=8.0, sim__start__x=-2.5)
    output = finish(demo)
    assert (demo.returncode, 'clock stands still' in output) == (0, False), output
