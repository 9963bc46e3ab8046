"""The newest report of the wind, for as long as it is fresh."""

from math import inf


class WindReport:
    """A report is a velocity, the way that the wind blows, or None if the estimator has none.

    Attributes:
        is_expected: whether one has ever come.
    """

    def __init__(self) -> None:
        self._time, self._is_steady, self.is_expected = -inf, False, False
        self.velocity: complex | None = None

    def take(self, time: float, velocity: complex | None) -> None:
        if time >= self._time and not self._is_steady:
            self._time, self.velocity, self.is_expected = time, velocity, True

    def set_steady(self, velocity: complex | None) -> None:
        """Give a wind that never grows old, and that no report replaces. None takes it back."""
        if velocity is not None or self._is_steady:
            self._time, self.velocity, self._is_steady = -inf, velocity, velocity is not None

    def update(self, now: float, timeout: float) -> None:
        self._time = min(self._time, now)  # a future stamp would keep it fresh
        if not self._is_steady and now - self._time > timeout:
            self.velocity = None
