"""Whether the vehicle is in the air, by its autopilot's word or by what its height has done."""

import math
from collections import deque

LEVEL = 0.2  # m/s: a slower climb is a hover
_WINDOW = 1.5  # s over which a climb is judged
_LEAST_CLIMB = 1.0  # m that count as a take-off, if no takeoff_height is given
_WANDER = 1.0  # m by which the height of a parked vehicle may be off its estimator's origin


class TakeOff:
    """Follows the z of the odometry, whose zero may be anywhere.

    Attributes:
        ground: the z at which the vehicle last stood; 0 if it has not been seen to.
        has_ended: whether it has flown level since it left the ground.
    """

    def __init__(self, least_climb: float) -> None:
        self.is_airborne = self.has_ended = False
        self.ground = 0.0
        self._least = least_climb or _LEAST_CLIMB
        self._heights: deque[tuple[float, float]] = deque()

    @property
    def height(self) -> float:
        """The last z. A source that has none gives exactly 0."""
        return self._heights[-1][1] if self._heights else 0.0

    @property
    def climb(self) -> float:
        """The recent rate of climb [m/s], or NaN if it is too soon to tell."""
        (then, before), (time, height) = self._heights[0], self._heights[-1]
        return (height - before) / (time - then) if time - then >= _WINDOW else math.nan

    def assume_ended(self) -> None:
        """Take the vehicle to have been in the air since before the first height."""
        self.is_airborne = self.has_ended = True
        self.ground = 0.0

    def note(self, time: float, height: float, is_flying: bool | None, has_work: bool) -> None:
        """Take a height, and what the autopilot says, if it says anything."""
        heights = self._heights
        if not math.isfinite(height):
            return
        is_first = not heights
        if heights and time < heights[-1][0]:
            heights.clear()
        if not (heights and time == heights[-1][0]):
            heights.append((time, height))
        while len(heights) > 1 and time - heights[1][0] >= _WINDOW:
            heights.popleft()

        is_level, above = abs(self.climb) < LEVEL, height - self.ground
        if is_flying is not None:
            self.is_airborne = is_flying
        elif is_first:
            self.is_airborne |= height >= self._least + _WANDER
        elif self.is_airborne:
            self.is_airborne = has_work or not (is_level and abs(above) < 0.5 * self._least)
        else:
            self.is_airborne = above >= self._least
        self.has_ended = self.is_airborne and (self.has_ended or is_level)
        if not self.is_airborne and (is_first or above < 0.0 or self._is_standing()):
            self.ground = height

    def _is_standing(self) -> bool:
        """An estimate drifts far more slowly than any take-off climbs."""
        return abs(self.climb) < 0.25 * LEVEL
