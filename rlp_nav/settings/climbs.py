"""How long a vehicle stays at a waypoint that is straight above or below the last."""

import math
from collections.abc import Sequence

from rlp_nav.core.motion import Point
from rlp_nav.settings.scenario import Scenario

MOST_CLIMB = 1.0  # m/s
NEAR_HEIGHT = 1.0  # m, within which a height counts as reached


def climb_times(
    points: Sequence[Point], heights: Sequence[float | None], scenario: Scenario
) -> list[float]:
    """Return the time for each waypoint [s]. A height of None keeps the one before it."""
    times, last = [0.0] * len(points), 0.0
    for index, height in enumerate(heights[: len(points)] if scenario['hold_altitude'] else ()):
        apart = math.dist(points[index - 1], points[index]) if index else math.inf
        if height and apart <= scenario.tuning.goal_tolerance and abs(height - last) > NEAR_HEIGHT:
            times[index] = abs(height - last) / MOST_CLIMB + scenario.vehicle.response_time
        last = height or last
    return times
