"""The time of arrival: one for the whole mission, which never moves in silence."""

from math import inf

_NO_CAUSE = 'the vehicle has been held up'


class Promise:
    """When the vehicle is due at waypoint `last`, which ends the legs that have a way round.

    Attributes:
        began: when the vehicle was first flown on this mission.
        due: infinite until it is known.
        cause: the last event that the promise does not cover, if there has been one.
        lateness: why the time that was first announced cannot be kept; empty while it can.
    """

    def __init__(self) -> None:
        self.began = self.due = inf
        self.last, self.cause, self.lateness = -1, '', ''

    def make(self, arrives_by: float, max_delay: float) -> None:
        """Set the time from when going round would end. One that is late gets no new slack."""
        self.due = arrives_by + (0.0 if self.lateness else max_delay * (arrives_by - self.began))

    def excuse(self, cause: str) -> None:
        """Note a change, unless the time is yet to be set and will allow for it."""
        if self.due < inf:
            self.cause = cause

    def review(self, forecast: float, bound: float) -> None:
        """Give up a time that even a forecast misses, or that an event has put in doubt."""
        if (bound if self.cause else forecast) > self.due:
            self.lateness, self.due = self.lateness or self.cause or _NO_CAUSE, inf
