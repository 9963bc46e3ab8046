"""`rlp_nav demo`: the nodes as processes, where there is no `ros2 launch`."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import rclpy
from rclpy.executors import SingleThreadedExecutor

from rlp_nav.cli import figure, inputs
from rlp_nav.nodes import process
from rlp_nav.nodes.simulation.spectator import Spectator
from rlp_nav.settings import bringup, files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError

_PROGRESS_INTERVAL = 1.0  # s
_SILENCE = 30.0  # s without odometry, beyond the scenario's own wait

Children = dict[str, 'subprocess.Popen[bytes]']


def run(options: argparse.Namespace) -> int:
    scenario = inputs.load(options, options.params or ([] if options.mission else ['paper']))
    if not scenario.stops:
        raise SettingsError('goal.x and goal.y are missing: a demo needs a goal or a mission')
    inputs.show_notes(scenario)
    figure.check_path(options.plot)
    with bringup.private_domain() as environment:
        os.environ.update(environment)
        print(f'Running the nodes on localhost, in ROS_DOMAIN_ID={environment["ROS_DOMAIN_ID"]}')
        return _fly(scenario, options.plot)


def _fly(scenario: Scenario, plot: Path) -> int:
    signals = process.catch_signals()
    process.start_ros([])
    spectator = Spectator(scenario)
    try:
        with _nodes(scenario) as children:
            problem = _watch(spectator, scenario, children, signals)
    finally:
        spectator.destroy_node()
        rclpy.shutdown()
    if (outcome := spectator.outcome) is None:
        print(f'rlp_nav: {problem}', file=sys.stderr)
        return 128 + signals[0] if signals else 1
    caption = f'{outcome.path_length:.3f} m in {outcome.time:.2f} s'
    trails = list(spectator.trails.values())
    trace = figure.Trace(f'level {outcome.level}', caption, spectator.path, trails)
    figure.save(plot, scenario, [trace])
    print(f'{outcome}\nPicture: {plot}')
    return int(outcome.result != 'arrived')


def _watch(spectator: Spectator, scenario: Scenario, children: Children, signals: list[int]) -> str:
    """Show progress until there is an outcome. Return what went wrong if there is none."""
    executor = SingleThreadedExecutor()
    executor.add_node(spectator)
    shown_at = time.monotonic()
    while spectator.outcome is None and not signals:
        executor.spin_once(0.1)
        if time.monotonic() - shown_at >= _PROGRESS_INTERVAL:
            shown_at = time.monotonic()
            print(spectator.progress(), flush=True)
            for name, child in children.items():
                if child.poll() is not None and not signals:
                    return f'{name} ended with status {child.returncode}'
            if shown_at - spectator.heard_at > _SILENCE + scenario['sim.start.delay']:
                return 'no odometry arrives: check that DDS works on localhost'
    return 'interrupted'


@contextmanager
def _nodes(scenario: Scenario) -> Iterator[Children]:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        children = {}
        for name, values in bringup.simulation(scenario, spectators=1).items():
            files.write(path := Path(folder, f'{name}.yaml'), values)
            command = [sys.executable, '-m', f'rlp_nav.nodes.{name}', '--ros-args']
            command += ['--params-file', str(path), '--log-level', 'error']
            children[name] = subprocess.Popen(command, env=os.environ | {'ROS_LOG_DIR': folder})
            running.callback(_end, children[name])
        yield children


def _end(child: 'subprocess.Popen[bytes]') -> None:
    child.terminate()
    try:
        child.wait(5.0)
    except subprocess.TimeoutExpired:
        child.kill()
        child.wait()
