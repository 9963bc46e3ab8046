"""Whether the vehicle is getting any nearer its goal."""

from math import inf

from rlp_nav.core.guard.dynamics import Dynamics


class Progress:
    """Follows the length that is left.

    Attributes:
        least, least_on_route: the least that was left, on any route and on this one [m].
        stalled: how long `least` has stood [s].
        patience: how long that may last before another way is worth looking for [s].
    """

    def __init__(self, dynamics: Dynamics) -> None:
        self.least = self.least_on_route = inf
        self.stalled = self.patience = 0.0
        self._dynamics = dynamics

    def note(self, left: float) -> None:
        self.least_on_route = min(self.least_on_route, left)
        if left < self.least - 0.1 * self._dynamics.stride:
            self.least, self.stalled, self.patience = left, 0.0, 0.0
        else:
            self.stalled += self._dynamics.period

    def begin_route(self, length: float, much: float) -> None:
        """Count a route that is `much` longer as a new start, and not as a lack of progress."""
        self.least_on_route = inf
        if length > self.least + max(much, 0.25 * self.least):
            self.least = inf
