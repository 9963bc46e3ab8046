"""The evader's time, and the timer that ticks on it."""

import math
import time
from collections.abc import Callable

from builtin_interfaces.msg import Time
from rclpy.clock import Clock, ClockType
from rclpy.node import Node

from rlp_nav.messages import fields
from rlp_nav.nodes import convert

_STEP = 0.005  # s by which the wall clock must move against the steady one to have been set
_ROUNDING = 1e-6  # s
_IN_FLIGHT = 2.0  # s after that, in which a stamp may be from before it


class NodeClock:
    """Simulated time if the node is on it. Otherwise the wall clock, less every step it has made.

    It never goes back: after a jump, it goes on from where it was.

    Attributes:
        jumps: how often simulated time has jumped back.
        steps: how often the wall clock has been set.
    """

    def __init__(self, node: Node) -> None:
        self.steps = self.jumps = 0
        self._last, self._jumped = -math.inf, 0.0
        self._node = node
        self._epoch = time.time() - time.monotonic()
        self._stepped = self._stepped_before = 0.0
        self._stepped_at = -math.inf

    @property
    def is_simulated(self) -> bool:
        return bool(self._node.get_clock().ros_time_is_active)

    def now(self) -> float:
        if (now := self._read() + self._jumped) < self._last:
            self._jumped += self._last - now
            self.jumps += self._last - now > _ROUNDING
        self._last = max(self._last, now)
        return self._last

    def _read(self) -> float:
        if self.is_simulated:
            return convert.now(self._node)
        before, wall, after = time.monotonic(), time.time(), time.monotonic()
        now = self._epoch + after
        if after - before < 0.1 * _STEP and abs(wall - now - self._stepped) > _STEP:
            self._stepped_before, self._stepped, self._stepped_at = self._stepped, wall - now, now
            self.steps += 1
        return now

    def of(self, stamp: Time, is_cautious: bool = False) -> float | None:
        """Return when a message was stamped, or None if it was not.

        Just after a step it may be by either clock. One who `is_cautious` takes it to be older.
        """
        if not (seconds := fields.seconds(stamp)):
            return None
        now = self.now()  # which notices a jump
        seconds += self._jumped
        if self.is_simulated:
            return seconds
        if now - self._jumped - self._stepped_at > _IN_FLIGHT:
            return seconds - self._stepped
        times = seconds - self._stepped, seconds - self._stepped_before
        if is_cautious and now - min(times) < _IN_FLIGHT:
            return min(times)
        return min(times, key=lambda then: abs(then - now))


class Ticker:
    """Calls `tick` once a period, on the steady clock unless time is simulated."""

    def __init__(
        self, node: Node, clock: NodeClock, period: float, tick: Callable[[], None]
    ) -> None:
        self._node, self._clock, self._period, self._tick = node, clock, period, tick
        self._start()

    def restart(self, period: float | None = None) -> None:
        """Begin a whole period now, which may be of a new length."""
        if period is not None:
            self._period, self._timer.timer_period_ns = period, round(period * 1e9)
        self._timer.reset()

    def follow_clock(self) -> None:
        """Change timers if use_sim_time has changed."""
        if self._is_simulated != self._clock.is_simulated:
            self._node.destroy_timer(self._timer)
            self._start()

    def _start(self) -> None:
        self._is_simulated = self._clock.is_simulated
        clock = None if self._is_simulated else Clock(clock_type=ClockType.STEADY_TIME)
        self._timer = self._node.create_timer(self._period, self._tick, clock=clock)
