"""Work that is too slow for a tick. It runs on a thread, and shares nothing that changes."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from math import inf
from threading import Thread
from typing import Generic, TypeVar

Result = TypeVar('Result')

_QUICK = 50_000  # cells: fewer take less time than a tick has to spare


def begin(job: Callable[[], Result], patience: float | None) -> Future[Result]:
    """Start a job, and wait up to `patience` seconds for it. One that hangs delays no exit."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(job())
        except Exception as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    wait([future], patience)
    return future


class Background(Generic[Result]):
    """Does one job at a time. numpy and scipy let the ticks go on meanwhile."""

    def __init__(self) -> None:
        self._job: Future[Result] | None = None

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def begin(self, job: Callable[[], Result], cells: float = inf) -> None:
        self._job = begin(job, None if cells <= _QUICK else 0.0)

    def take(self) -> Result | None:
        """Return the result once it is ready, or raise what the job raised."""
        if (job := self._job) is None or not job.done():
            return None
        self._job = None
        return job.result()
