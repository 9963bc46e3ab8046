"""Plans routes a slice at a time, so that no tick waits for one."""

from collections.abc import Iterable

from rlp_nav.core.routing.discs import Work

# Effort is counted in rough microseconds, not timed, so that a run is repeatable.
_LEAST_SLICE, _MOST_SLICE = 2000.0, 25_000.0
_BEFORE_A_COMMAND, _IDLE = 0.07, 0.5  # of a period


def slice_of(period: float, is_idle: bool) -> float:
    """Return the effort for one tick, which is little where a command waits for it."""
    share = _IDLE if is_idle else _BEFORE_A_COMMAND
    return max(_LEAST_SLICE, min(1e6 * share * period, _MOST_SLICE))


def idle_time(period: float) -> float:
    """Return the time that planning may take between two commands [s]."""
    return 1e-6 * slice_of(period, is_idle=True)


class Planner:
    """Runs one job at a time."""

    def __init__(self) -> None:
        self._job: Work[None] | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    def begin(self, job: Work[None] | None) -> None:
        self._job = job

    def work(self, budget: float) -> float:
        """Work until the job is done or the budget is spent, and return what is left of that."""
        for spent in (job := self._job) or ():
            if (budget := budget - spent) <= 0.0:
                return 0.0
        self._job = None if self._job is job else self._job
        return budget


def first_busy(planners: Iterable[Planner]) -> Planner | None:
    return next((planner for planner in planners if planner.busy), None)
