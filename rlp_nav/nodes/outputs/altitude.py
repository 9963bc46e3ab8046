"""The axis that is not planned: waiting for a take-off, and keeping the height."""

import math
from collections import deque

from rlp_nav.settings.scenario import Scenario

_WINDOW = 1.5  # s over which a climb is judged
_LEVEL = 0.2  # m/s: a slower climb is a hover
_GAIN, _MOST_CLIMB = 0.5, 1.0  # 1/s, m/s
_TAKEN = 2.0  # m off its height, at which something else must be flying the vehicle


class Altitude:
    """Follows the height in the odometry."""

    def __init__(self) -> None:
        self._heights: deque[tuple[float, float]] = deque()
        self._is_airborne = False
        self._target = math.nan

    def note(self, time: float, height: float) -> None:
        heights = self._heights
        if heights and time < heights[-1][0]:
            heights.clear()
        if math.isfinite(height) and not (heights and time == heights[-1][0]):
            heights.append((time, height))
        while len(heights) > 1 and time - heights[1][0] >= _WINDOW:
            heights.popleft()

    def is_grounded(self, scenario: Scenario, has_work: bool) -> bool:
        """Whether to send nothing, because any setpoint would cancel a take-off."""
        least = scenario['takeoff_height']
        if not least or not self._heights:
            return False
        height, is_level = self._heights[-1][1], abs(self._climb()) < _LEVEL
        if height == 0.0:  # a source with no height gives exactly this
            return not has_work
        if is_level and height >= least:
            self._is_airborne = True
        elif is_level and abs(height) < 0.5 * least and not has_work:
            self._is_airborne = False
        return not self._is_airborne

    def forget_height(self) -> None:
        self._target = math.nan

    def command(self, scenario: Scenario, asked: float) -> float:
        """Return the climb to send [m/s], given what a caller has `asked` for."""
        if asked or not scenario['hold_altitude'] or not self._heights:
            self.forget_height()
            return asked
        error = self._target - (height := self._heights[-1][1])
        if not abs(error) < _TAKEN or self._climb() * math.copysign(1.0, error) < -2.0 * _LEVEL:
            self._target, error = height, 0.0
        return max(-_MOST_CLIMB, min(_MOST_CLIMB, _GAIN * error))

    def _climb(self) -> float:
        """Return the recent rate of climb [m/s], or NaN if it is too soon to tell."""
        (then, before), (time, height) = self._heights[0], self._heights[-1]
        return (height - before) / (time - then) if time - then >= _WINDOW else math.nan
