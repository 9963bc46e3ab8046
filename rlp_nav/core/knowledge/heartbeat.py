"""Which launches have been heard of, judged by the latency and the detector's heartbeats."""

from math import exp, inf

from rlp_nav.core.knowledge import timing

_PEAK_MEMORY = 50.0  # timeouts
_MOST_GAPS = 4


class Coverage:
    """When a launch could have gone unreported.

    Attributes:
        latency: the longest that a launch now on its way was allowed to take [s].
        unreported: a launch in this long before the last tick may be yet to be heard of [s].
        is_silent: whether the last heartbeat is older than the timeout.
        gaps: the earlier spans in which one may never be.
        forgotten_until: the end of the last gap or launch that is too old to have been kept.
    """

    def __init__(self, timeout: float | None, latency: float) -> None:
        self.timeout = timeout
        self.latency = latency
        self.unreported, self.is_silent = inf, timeout is not None
        self.gaps: tuple[timing.Span, ...] = ()
        self.forgotten_until = self.last_beat = self._beat_by = self._heard_until = -inf
        self._latencies = {latency: inf}  # and until when each was in force
        self._wanted = latency
        self._peak_age = 0.0

    def set_latency(self, latency: float) -> None:
        self._wanted, self._latencies[latency] = latency, inf

    def made_between(self, stamp: float, previous: float, now: float) -> timing.Span:
        behind = now - self.last_beat if self.last_beat > -inf else 0.0
        return timing.made_between(stamp, previous, now, self.latency, behind)

    def add_gap(self, first: float, last: float) -> None:
        gaps = [gap for gap in self.gaps if not first <= gap[0] <= gap[1] <= last]
        if len(gaps) == _MOST_GAPS:
            gaps[:2] = [(min(gaps[0][0], gaps[1][0]), max(gaps[0][1], gaps[1][1]))]
        self.gaps = (*gaps, (first, last))

    def update(self, beats: list[float], previous: float, now: float, kept_from: float) -> None:
        """Take the stamps of the heartbeats that came since the tick at `previous`."""
        if len(self._latencies) > 1:
            self._keep_latencies(previous, now)
        if self.gaps and self.gaps[0][1] < kept_from:
            self.forgotten_until = max(self.forgotten_until, self.gaps[0][1])
            self.gaps = self.gaps[1:]
        if (timeout := self.timeout) is None:
            self.last_beat, self.unreported = max([self.last_beat, *beats]), self.latency
            return
        for stamp in sorted(beats):
            if stamp > self.last_beat:
                beat_by = min(stamp, now)  # since a clock that is ahead could hide a pause
                if max(beat_by, previous) - self._beat_by > timeout or (
                    stamp - self.last_beat > timeout
                ):
                    self.add_gap(self._heard_until, self.made_between(stamp, previous, now)[1])
                self.last_beat, self._beat_by = stamp, beat_by
                self._heard_until = timing.heard_until(stamp, now, self.latency)
        self.is_silent, self.unreported = now - self._beat_by > timeout, now - self._heard_until
        if not self.is_silent:
            # The age is a sawtooth, which the heading would copy. Its recent peak is steady.
            kept = exp((previous - now) / (_PEAK_MEMORY * timeout))
            self._peak_age = max(self.unreported - self.latency, self._peak_age * kept)
            self.unreported = self.latency + self._peak_age

    def _keep_latencies(self, previous: float, now: float) -> None:
        """A latency that has been lowered still holds for the reports that are on their way."""
        heard = previous if self.timeout is None else min(previous, self.last_beat)
        self._latencies = {
            latency: until if latency == self._wanted else min(until, now)
            for latency, until in self._latencies.items()
            if heard <= until + latency
        }
        self.latency = max(self._latencies)
        self._heard_until = min(self._heard_until, self._beat_by - self.latency)
