"""Work that is too slow for a tick. It runs on a thread, and shares nothing that changes."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Generic, TypeVar

Result = TypeVar('Result')

_QUICK = 50_000  # cells: fewer take less time than a tick has to spare


class Background(Generic[Result]):
    """Does one job at a time. numpy and scipy let the ticks go on meanwhile."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._job: Future[Result] | None = None

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def begin(self, job: Callable[[], Result], cells: int) -> None:
        self._job = self._thread.submit(job)
        if cells <= _QUICK:
            self._job.exception()  # which waits for it

    def take(self) -> Result | None:
        """Return the result once it is ready, or raise what the job raised."""
        if (job := self._job) is None or not job.done():
            return None
        self._job = None
        return job.result()
