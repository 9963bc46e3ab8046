"""The life of a node's process: start, spin, and stop cleanly on a signal."""

import gc
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from rlp_nav.nodes.parameters import Source
from rlp_nav.settings.schema import SettingsError

_SIGNAL_CHECK = 0.1  # s
_THREAD_TURN = 0.0002  # s for which a tick may wait for a thread, after each call into ROS
_INSISTENT = 3  # signals that stop it wherever it is; one Ctrl-C under ros2 launch sends two
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def run(make_node: Callable[[Sequence[Source]], Node]) -> int:
    """Spin the node made from the command line's parameters. Return the exit status."""
    signals = catch_signals()
    arguments, sources = _take_parameters(sys.argv)
    try:
        start_ros(arguments)
        node = make_node(sources)
    except SettingsError as error:
        print(f'rlp_nav: {error}', file=sys.stderr)
        return 2
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    gc.freeze()  # or a full collection would walk every imported module, and miss a tick
    sys.setswitchinterval(_THREAD_TURN)
    try:
        while not signals:
            spin_once(executor, node)
        wind_down = getattr(node, 'wind_down', lambda: False)
        while len(signals) < _INSISTENT and wind_down():
            spin_once(executor, node)
    finally:
        # Ctrl-C under ros2 launch comes twice, and Python drops its handlers as it exits.
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        executor.remove_node(node)
        node.destroy_node()
        rclpy.shutdown()
    return 0


def spin_once(executor: SingleThreadedExecutor, node: Node) -> None:
    """A node that can `survive` an exception in a callback goes on commanding."""
    try:
        executor.spin_once(_SIGNAL_CHECK)
    except Exception as error:
        if not (rclpy.ok() and (survive := getattr(node, 'survive', None))):
            raise
        survive(error)


def catch_signals() -> list[int]:
    """Return a list that collects the requests to stop."""
    signals: list[int] = []
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda caught, _: signals.append(caught))
    return signals


def start_ros(arguments: list[str]) -> None:
    try:
        # rclpy's own handlers close the context before a last command could be sent.
        rclpy.init(args=arguments, signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        raise SettingsError(' '.join(str(error).split())) from None


def _take_parameters(arguments: Sequence[str]) -> tuple[list[str], list[Source]]:
    """Keep files and rules from rcl, which silently skips a repeated site or another namespace."""
    others: list[str] = []
    sources: list[Source] = []
    for argument in arguments:
        if others[-1:] in (['--params-file'], ['-p'], ['--param']):
            sources.append(Path(argument) if others.pop() == '--params-file' else argument)
        else:
            others.append(argument)
    return others, sources
