"""Plans routes a slice at a time, so that no tick waits for one."""

from rlp_nav.core.routing.discs import Work

# Effort is counted in rough microseconds, not timed, so that a run is repeatable.
_LEAST_SLICE, _MOST_SLICE = 2000.0, 4000.0
_SHARE = 0.15  # of a period


class Planner:
    """Runs one job at a time."""

    def __init__(self, period: float) -> None:
        self._period = period
        self._job: Work[None] | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    def begin(self, job: Work[None]) -> None:
        self._job = job

    def cancel(self) -> None:
        self._job = None

    def work(self) -> None:
        """Work for one slice."""
        if self._job is None:
            return
        effort = 0.0
        budget = max(_LEAST_SLICE, min(1e6 * _SHARE * self._period, _MOST_SLICE))
        for spent in self._job:
            effort += spent
            if effort >= budget:
                return
        self._job = None
