"""The evader's time, and the timer that ticks on it."""

import math
import time
from collections import deque
from collections.abc import Callable
from statistics import median

from builtin_interfaces.msg import Time
from rclpy.clock import Clock, ClockType
from rclpy.node import Node

from rlp_nav.nodes import convert

_STEP = 0.005  # s by which the wall clock must move against the steady one to have been set
_IN_FLIGHT = 2.0  # s after that, in which a stamp may be from before it
_PACE_TICKS = 7
_STRETCHED = 1.2  # periods


class NodeClock:
    """Simulated time if the node is on it. Otherwise the wall clock, less every step it has made.

    Attributes:
        steps: how often the wall clock has been set.
    """

    def __init__(self, node: Node) -> None:
        self.steps = 0
        self._node = node
        self._epoch = time.time() - time.monotonic()
        self._stepped = self._stepped_before = 0.0
        self._stepped_at = -math.inf

    @property
    def is_simulated(self) -> bool:
        return bool(self._node.get_clock().ros_time_is_active)

    def now(self) -> float:
        if self.is_simulated:
            return convert.now(self._node)
        before, wall, after = time.monotonic(), time.time(), time.monotonic()
        now = self._epoch + after
        if after - before < 0.1 * _STEP and abs(wall - now - self._stepped) > _STEP:
            self._stepped_before, self._stepped, self._stepped_at = self._stepped, wall - now, now
            self.steps += 1
        return now

    def of(self, stamp: Time) -> float | None:
        """Return when a message was stamped, or None if it was not."""
        if not (seconds := convert.seconds(stamp)) or self.is_simulated:
            return seconds or None
        if (now := self.now()) - self._stepped_at > _IN_FLIGHT:
            return seconds - self._stepped
        times = seconds - self._stepped, seconds - self._stepped_before
        return min(times, key=lambda then: abs(then - now))


class Ticker:
    """Calls `tick` once a period, on the steady clock unless time is simulated.

    Attributes:
        period: how long commands are really held [s]. A slow clock or CPU lengthens it.
    """

    def __init__(
        self, node: Node, clock: NodeClock, period: float, tick: Callable[[], None]
    ) -> None:
        self.period = self._wanted = period
        self._node, self._clock, self._tick = node, clock, tick
        self._gaps: deque[float] = deque(maxlen=_PACE_TICKS)
        self._start()

    def note(self, gap: float) -> None:
        """Take the time between two ticks."""
        self._gaps.append(gap)
        if len(self._gaps) == _PACE_TICKS:
            usual = median(self._gaps)
            if usual <= _STRETCHED * self._wanted:
                self.period = self._wanted
            elif not self.period / _STRETCHED < usual <= 1.05 * self.period:
                self.period = usual

    def restart(self) -> None:
        """Begin a whole period now."""
        self._timer.reset()

    def follow_clock(self) -> None:
        """Change timers if use_sim_time has changed."""
        if self._is_simulated != self._clock.is_simulated:
            self._node.destroy_timer(self._timer)
            self._start()

    def _start(self) -> None:
        self._is_simulated = self._clock.is_simulated
        clock = None if self._is_simulated else Clock(clock_type=ClockType.STEADY_TIME)
        self._timer = self._node.create_timer(self._wanted, self._tick, clock=clock)
