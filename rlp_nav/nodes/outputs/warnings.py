"""What is wrong at present, in words that tell an operator what to do."""

import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from rclpy.node import Node

from rlp_nav.nodes.clock import NodeClock

LINGER = 5.0  # s for which a passing warning stays on show
_LONGEST = 2000  # characters, since a warning may quote a name from a message


@dataclass(slots=True)
class Entry:
    text: str
    is_error: bool
    until: float


class Warnings:
    """Warnings by cause. Each is logged when it begins. `changes` counts comings and goings."""

    def __init__(self, node: Node, clock: NodeClock) -> None:
        self.changes = 0
        self.hints: dict[object, str] = {}
        self._clock = clock
        self._logger = node.get_logger()
        self._by_cause: dict[object, Entry] = {}

    def worst_first(self) -> list[Entry]:
        return sorted(self._by_cause.values(), key=lambda warning: not warning.is_error)

    def has(self, cause: object) -> bool:
        return cause in self._by_cause

    def show(self, cause: object, text: str | None, is_error: bool = False) -> None:
        """Show a warning until this is called with no `text`."""
        if text is not None:
            self._add(cause, Entry(text, is_error, math.inf))
        elif (ended := self._by_cause.pop(cause, None)) is not None:
            self.changes += 1
            self._logger.info(f'cleared: {ended.text.partition(":")[0]}')

    def hint(self, cause: object, text: str | None) -> None:
        """Say something that is no fault, until this is called with no `text`."""
        if text is None:
            self.hints.pop(cause, None)
        else:
            self.hints[cause] = text

    def flash(self, cause: object, text: str, time: float | None = None) -> None:
        """Show for a while a warning that happened at `time`, or just now."""
        time = self._clock.now() if time is None else time
        self._add(cause, Entry(text, False, time + LINGER))

    @contextmanager
    def contained(self, work: str) -> Iterator[None]:
        """Let an exception cost only this piece of work, and name it."""
        try:
            yield
        except Exception as error:
            self.note_failure(work, error)

    def note_failure(self, work: str, error: Exception) -> None:
        if not self.has(cause := ('failure', work)):
            logging.getLogger('rlp_nav').error('%s failed', work, exc_info=error)
        text = f'internal error in {work} ({type(error).__name__}): report the log'
        self._add(cause, Entry(text, True, self._clock.now() + LINGER))

    def expire(self, now: float) -> None:
        for cause, warning in list(self._by_cause.items()):
            if warning.until < now:
                del self._by_cause[cause]
                self.changes += 1

    def _add(self, cause: object, warning: Entry) -> None:
        warning.text = warning.text[:_LONGEST]
        is_new = cause not in self._by_cause
        self._by_cause[cause] = warning
        self.changes += is_new
        if is_new and warning.is_error:
            self._logger.error(warning.text)
        elif is_new:
            self._logger.warning(warning.text)
