"""Finds the launches in a tracker's scans, by where a pursuer could have got to."""

import math

from rlp_nav.bag_audit.records import Scan
from rlp_nav.bag_audit.timeline import Timeline
from rlp_nav.bag_audit.verdicts import Verdicts
from rlp_nav.core.model import Site, longest_flight

_TAIL = 1.5  # of a stated error, which is three standard deviations
_SLIGHT = 0.05  # of a range
_COASTING = 2.0  # flight times from a launch, for which its track may run on


class Sightings:
    """Takes the scans in turn.

    Attributes:
        flights: each launch's site, and the latest that it can have been made.
        longest_unseen: the longest that a pursuer had flown when a scan missed it [s].
    """

    def __init__(self, timeline: Timeline, verdicts: Verdicts) -> None:
        self.flights: list[tuple[Site, float]] = []
        self.longest_unseen = 0.0
        self._timeline, self._verdicts = timeline, verdicts
        self._scenario = timeline.scenarios[0]
        self._launched: dict[Site, list[float]] = {}
        self._last = -math.inf

    def add(self, scan: Scan) -> None:
        if scan.time <= self._last:
            return
        last, self._last = self._last, scan.time
        self._scenario = self._timeline.at(scan.time)
        for point, stated in scan.objects:
            error = _TAIL * max(stated, self._scenario['detection_error'])
            flown = {
                site: (abs(point - complex(site.x, site.y)) - site.position_error - error)
                / site.speed
                for site in self._scenario.sites.values()
            }
            ages = {s: max(0.0, age) for s, age in flown.items() if age * s.speed <= s.range}
            if ages and not any(self._is_known(site, scan.time, age) for site, age in ages.items()):
                site = min(ages, key=ages.__getitem__)
                self._note_launch(site, scan.time - ages[site], last, scan.received)

    def _is_known(self, site: Site, time: float, age: float) -> bool:
        """Whether an object this long a flight out may be of an earlier launch, and no new one."""
        slack, window = _SLIGHT * site.range / site.speed, self._scenario.tuning.latency
        oldest = longest_flight(site) + slack
        if age <= window + slack:  # beside the site, only a launch just now explains it
            oldest = age + window + slack
        elif age * site.speed > 0.5 * site.range:
            oldest *= _COASTING
        return any(age - slack <= time - made <= oldest for made in self._launched.get(site, ()))

    def _note_launch(self, site: Site, time: float, last_scan: float, received: float) -> None:
        self.flights.append((site, time))
        self._launched[site] = [*self._launched.get(site, [])[-20:], time]
        self.longest_unseen = max(self.longest_unseen, unseen := last_scan - time)
        late = unseen - self._scenario.tuning.latency
        self._verdicts.check('scans', late - 1e-3, 's', received)
