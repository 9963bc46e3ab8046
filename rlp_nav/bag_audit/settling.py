"""Whether the steps of a flight were held for long enough to show where the speed ends up."""

from itertools import pairwise

import numpy as np

from rlp_nav.bag_audit.stretches import Stretch

_A_STEP = 0.3  # of the top command
_STILL_CHANGING = 0.02  # of the top command, from the third quarter of a hold to the last
_FEWEST_POSES = 12


class Settling:
    """Judges the longest hold of a command after a step, which is `longest` seconds."""

    def __init__(self) -> None:
        self.longest, self.has_settled = 0.0, True

    def add(self, stretch: Stretch, noise: float) -> None:
        commands, top = stretch.velocities, float(np.abs(stretch.velocities).max())
        is_changed = (np.abs(np.diff(commands)) > 1e-3 * top) | (
            np.abs(np.diff(stretch.turn_rates)) > 1e-3
        )
        edges = [*(np.flatnonzero(is_changed) + 1).tolist(), len(commands) - 1]
        for first, last in pairwise(edges):
            lasted, step = (
                (last - first) * stretch.step,
                abs(commands[first] - commands[max(0, first - 2)]),
            )
            if lasted <= self.longest or step < _A_STEP * top or last - first < _FEWEST_POSES:
                continue
            times = stretch.times[0] + stretch.step * first + lasted * np.array([0.5, 0.75, 1.0])
            speeds = np.abs(np.diff(np.interp(times, stretch.times, stretch.points))) / (
                0.25 * lasted
            )
            most = _STILL_CHANGING * top + 6.0 * noise / (0.25 * lasted)
            self.longest, self.has_settled = lasted, bool(abs(speeds[1] - speeds[0]) <= most)
