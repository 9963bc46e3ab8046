"""The arithmetic of latency, skew and expiry. It is linear, and a solver checks these functions.

A report's delay and the skew of the detector's clock are together at most the latency.
"""

from math import inf

CLOCK_ROUNDING = 1e-6  # s; a float resolves Unix time to 2.4e-7

Span = tuple[float, float]
"""The first and the last time at which a launch may have been made."""


def made_between(stamp: float, previous: float, now: float, latency: float, behind: float) -> Span:
    """Return when a report was really made that came after the tick at `previous`.

    `behind` is the age of the last heartbeat, which shows a clock that is slower than it may be.
    """
    if stamp > now + latency + CLOCK_ROUNDING:  # no stamp to go by
        return previous - latency, now
    earliest = max(stamp - latency, 0.5 * (stamp + previous - latency))
    return min(earliest, stamp, now), min(now, stamp + max(latency, behind))


def heard_until(stamp: float, arrival: float, latency: float) -> float:
    """Return the time up to which a heartbeat shows that every launch has been reported.

    The report of any later launch may still have been on its way when the detector died.
    """
    return min(stamp, arrival) - latency


def unseen_from(heard_until: float, stamp: float, now: float, latency: float) -> float:
    """Return the earliest launch that a scan may be the first to show.

    `heard_until` is what the scans before it vouched for, however long ago the last one was.
    """
    return min(heard_until, stamp - latency, now - latency)


def in_the_air(span: Span, in_force: Span, flight_time: float, now: float) -> Span | None:
    """Return the longest that a pursuer launched in both spans has flown, and has yet to fly."""
    first = span[0] if span[0] > in_force[0] else in_force[0]
    last = span[1] if span[1] < in_force[1] else in_force[1]
    left = last - now + flight_time
    return (now - first, left) if first <= last and last > -inf and left >= 0.0 else None


def track_age(stamp: float, now: float, lead: float) -> float:
    """Return the most by which a fix is old, if the tracker's clock is at most `lead` ahead."""
    return max(0.0, now - stamp + lead)
