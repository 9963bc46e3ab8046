"""The simulated clock, which never runs away from the nodes that follow it."""

import math
import time
from dataclasses import dataclass

from rclpy.node import Node
from rosgraph_msgs.msg import Clock

from rlp_nav.nodes import convert

_PATIENCE = 5.0  # s of real time after which a silent follower is left behind


@dataclass
class _Follower:
    lead: float
    heard_at: float
    heard_at_real: float


class SimClock:
    """Publishes /clock in fixed steps. On a busy machine it slows down, and the run is the same."""

    def __init__(self, node: Node, step: float) -> None:
        self.step = step
        self._steps = 0
        self._followers: dict[str, _Follower] = {}
        self._publisher = node.create_publisher(Clock, '/clock', 10)

    @property
    def now(self) -> float:
        return 1.0 + self._steps * self.step  # zero means "no stamp"

    def hear(self, name: str, lead: float) -> None:
        """Note a follower's message. The clock then goes at most `lead` further without another."""
        self._followers[name] = _Follower(lead, self.now, time.monotonic())

    def advance(self) -> bool:
        """Take a step, unless a follower is behind."""
        real = time.monotonic()
        for follower in self._followers.values():
            steps_ahead = round((self.now - follower.heard_at) / self.step)
            is_behind = steps_ahead >= math.ceil(follower.lead / self.step - 1e-6)
            if is_behind and real - follower.heard_at_real < _PATIENCE:
                return False
        self._steps += 1
        return True

    def publish(self) -> None:
        self._publisher.publish(Clock(clock=convert.stamp(self.now)))
