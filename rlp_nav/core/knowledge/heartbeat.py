"""When the launch detector was watching, judged by its heartbeats."""

from math import exp, inf

_PEAK_MEMORY = 50.0  # timeouts


class HeartbeatMonitor:
    """The times at which a launch could have gone unreported."""

    def __init__(self, timeout: float | None) -> None:
        self.timeout = timeout
        self.last_beat = -inf
        self.blind_from = -inf
        self.blind_until = -inf
        self._vouched = -inf  # the earliest that the last heartbeat can really have been sent
        self._peak_age = 0.0

    def beat(self, time: float, earliest: float, latest: float, longest_flight: float) -> None:
        """Take a heartbeat stamped `time`, which was sent between `earliest` and `latest`."""
        if time <= self.last_beat:
            return
        if self.timeout is not None and time - self.last_beat > self.timeout:
            # While the last blind spell still matters, one spell stands for both.
            if self.last_beat > self.blind_until + longest_flight:
                self.blind_from = self._vouched
            self.blind_until = latest
        self.last_beat, self._vouched = time, max(earliest, self._vouched)

    def is_silent(self, now: float) -> bool:
        return self.timeout is not None and now - self.last_beat > self.timeout

    def silence(self, now: float, elapsed: float) -> float:
        """Return at least the age of the last heartbeat; `elapsed` is the time since last asked."""
        if self.timeout is None:
            return 0.0
        age = now - self._vouched
        if self.is_silent(now):
            return age
        # The age is a sawtooth, which the heading would copy. Its recent peak is steady.
        self._peak_age = max(age, self._peak_age * exp(-elapsed / (_PEAK_MEMORY * self.timeout)))
        return self._peak_age
