"""Plans routes a slice at a time, so that no tick waits for one."""

from math import inf

from rlp_nav.core.routing.discs import Work

# Effort is counted in rough microseconds, not timed, so that a run is repeatable.
_LEAST_SLICE, _MOST_SLICE = 2000.0, 3500.0
_SHARE = 0.15  # of a period


class Planner:
    """Runs one job at a time. A job that yields infinity is waiting for the next tick."""

    def __init__(self, period: float) -> None:
        self._period = period
        self._job: Work[None] | None = None
        self._effort = 0.0

    @property
    def busy(self) -> bool:
        return self._job is not None

    @property
    def is_working(self) -> bool:
        return self._job is not None and self._effort < inf

    def begin(self, job: Work[None]) -> None:
        self._job, self._effort = job, 0.0

    def cancel(self) -> None:
        self._job = None

    def work(self) -> None:
        """Work for one slice."""
        if self._job is None:
            return
        self._effort = 0.0
        budget = max(_LEAST_SLICE, min(1e6 * _SHARE * self._period, _MOST_SLICE))
        for spent in self._job:
            self._effort += spent
            if self._effort >= budget:
                return
        self._job = None
