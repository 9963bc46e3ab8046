"""What a flight shows of the launch detector."""

import math
from statistics import median

from rlp_nav.bag_audit.records import News

_OUTAGE = 5.0  # usual intervals between heartbeats
_SAMPLE = 100  # intervals


class DetectorLog:
    """Takes the reports in the order in which they came.

    Attributes:
        launches: each launch's first report.
        tracked: the ids of those that a track came of.
        slowest_launch: the longest that one took to come [s], and when it did.
        furthest_ahead: the most by which a stamp was in the future [s].
        longest_silence: the oldest that the last heartbeat has been, outages aside [s].
        blind: the start and the end of each outage.
    """

    def __init__(self) -> None:
        self.launches: dict[tuple[str, int], News] = {}
        self.slowest_launch = (-math.inf, 0.0)
        self.furthest_ahead = self.longest_silence = 0.0
        self.tracked: set[str] = set()
        self._launched: set[str] = set()
        self.blind: list[tuple[float, float]] = []
        self._last_beat = -math.inf
        self._first_beats: list[tuple[float, News]] = []
        self._usual = math.nan

    @property
    def outages(self) -> int:
        return len(self.blind)

    @property
    def latency(self) -> float:
        """The longest delay of a launch, plus the skew. A clock that is ahead hides delay."""
        skew = self.furthest_ahead
        return max(0.0, self.slowest_launch[0] + skew) + skew

    def add(self, news: News) -> None:
        if news.kind == 'tracks' and news.name in self._launched:
            self.tracked.add(news.name)
        if not news.time or news.kind == 'tracks':
            return
        self.furthest_ahead = max(self.furthest_ahead, news.time - news.received)
        if news.kind == 'launches':
            keys = [(news.name, round(news.time) + seconds) for seconds in (0, -1, 1)]
            if not any(key in self.launches for key in keys):
                self.launches[keys[0]] = news
                self._launched.add(news.name)
                self.slowest_launch = max(
                    self.slowest_launch, (news.received - news.time, news.received)
                )
        elif news.time > self._last_beat:
            if self._last_beat > -math.inf:
                self._first_beats.append((self._last_beat, news))
            self._last_beat = news.time
            if len(self._first_beats) >= _SAMPLE or not math.isnan(self._usual):
                self.finish()

    def finish(self) -> None:
        """Judge the heartbeats that were kept until the usual interval was known."""
        if self._first_beats and math.isnan(self._usual):
            self._usual = median(beat.time - last for last, beat in self._first_beats)
        for last, beat in self._first_beats:
            if beat.time - last > _OUTAGE * self._usual:
                self.blind.append((last, beat.time))
            else:
                self.longest_silence = max(self.longest_silence, beat.received - last)
        self._first_beats.clear()
