"""Checks the recorded launches and tracks against the sites. It uses none of the evader."""

import math
from collections import Counter, OrderedDict, deque
from functools import partial

from rlp_nav.bag_audit.detector import DetectorLog
from rlp_nav.bag_audit.records import STAMP_ROUNDING, News
from rlp_nav.bag_audit.sightings import Sightings
from rlp_nav.bag_audit.timeline import Timeline
from rlp_nav.bag_audit.verdicts import Verdicts
from rlp_nav.core.model import MAX_PURSUERS, Site, longest_flight

_TAIL = 1.5  # of a stated error, which is three standard deviations
_SLIGHT = 0.02  # of a range
_IN_A_ROW = 3  # fixes, before a pursuer rather than its tracker is blamed
_COASTING = 0.1  # of a flight


class PursuerLog:
    """Takes the tracks in turn. `flights` has each launch's site and time."""

    def __init__(
        self, timeline: Timeline, log: DetectorLog, verdicts: Verdicts, start: float
    ) -> None:
        self.flights: list[tuple[Site, float]] = []
        self.sightings = Sightings(timeline, verdicts)
        self._timeline, self._log, self._verdicts = timeline, log, verdicts
        self._sites, self._start = (
            [*{site for one in timeline.scenarios for site in one.sites.values()}],
            start,
        )
        self._by_name: dict[str, list[tuple[Site, News]]] = {}
        self._fixes: OrderedDict[str, deque[News]] = OrderedDict()
        counts: Counter[Site] = Counter()
        for launch in log.launches.values() if self._sites else ():
            sites = timeline.at(launch.time).sites.values() or self._sites
            site = min(sites, key=partial(_off, point=launch.point))
            off = _off(site, launch.point) if math.isfinite(abs(launch.point)) else 0.0
            verdicts.check('sites', off * (off > _SLIGHT * site.range), 'm', launch.time)
            self._by_name.setdefault(launch.name, []).append((site, launch))
            self.flights.append((site, launch.time))
            counts[site] += off <= _SLIGHT * site.range
            extra = 0 if site.pursuers is None else counts[site] - site.pursuers
            verdicts.check('pursuers', extra, 'pursuers', launch.time)

    @property
    def untracked(self) -> list[tuple[Site, float]]:
        """The flights that no track came of."""
        named = (pairs for name, pairs in self._by_name.items() if name not in self._log.tracked)
        return [(site, launch.time) for pairs in named for site, launch in pairs]

    def capture_radius(self, track: News) -> float:
        sites = [site for site, _ in self._by_name.get(track.name, ())] or self._sites
        return max((site.capture_radius for site in sites), default=0.0)

    def add(self, track: News) -> None:
        fixes = self._fixes.setdefault(track.name, deque(maxlen=_IN_A_ROW))
        if not self._sites or (fixes and track.time <= fixes[-1].time):
            return
        if len(self._fixes) > MAX_PURSUERS:
            self._fixes.popitem(last=False)
        tuning = self._timeline.at(track.received).tuning
        ahead = track.time - track.received - tuning.track_lead
        self._verdicts.check('track_skew', ahead - STAMP_ROUNDING, 's', track.received)
        latency = tuning.latency
        known = [
            pair
            for pair in self._by_name.get(track.name, ())
            if pair[1].time <= track.time + latency
        ]
        if not known:
            self._check_unreported(track, latency, is_first=not fixes)
        fixes.append(track)
        if known and len(fixes) == _IN_A_ROW:
            self._check_bounds(*known[-1], list(fixes))

    def _check_unreported(self, track: News, latency: float, is_first: bool) -> None:
        """A track may have an id of its own, so any launch that could be its own will do."""
        flight = max(map(longest_flight, self._sites))
        unseen = [(-math.inf, self._start), *self._log.blind]
        unseen += [(time - latency, time) for _, time in self.flights if is_first]
        if is_first and not any(start <= track.time <= end + flight for start, end in unseen):
            self._verdicts.check('latency', flight, 's (never reported)', track.time)

    def _check_bounds(self, site: Site, launch: News, fixes: list[News]) -> None:
        first, middle, last = fixes
        if first.time < launch.time:
            return
        slack, check = _SLIGHT * site.range, self._verdicts.check
        share = (middle.time - first.time) / (last.time - first.time)
        miss = abs(middle.point - first.point - share * (last.point - first.point))
        could_swerve = 2.0 * site.speed * share * (last.time - middle.time)
        scatter = miss - could_swerve - 2.0 * _TAIL * max(fix.error for fix in fixes)
        check('track_error', scatter * (scatter > 0.25 * slack), 'm', middle.time)
        flown = [
            abs(fix.point - launch.point)
            - _TAIL * fix.error
            - miss
            - slack
            - 2.0 * site.position_error
            for fix in fixes
        ]
        speed = min(
            far / (fix.time - launch.time + 1e-9) for far, fix in zip(flown, fixes, strict=True)
        )
        check('pursuer_speed', speed - site.speed, 'm/s', last.time)
        if speed <= site.speed and last.point != middle.point:
            too_long = (first.time - launch.time - longest_flight(site)) * site.speed
            excess = max(min(flown) - site.range, too_long)
            check('pursuer_range', excess * (excess > _COASTING * site.range), 'm', last.time)


def _off(site: Site, point: complex) -> float:
    return abs(point - complex(site.x, site.y)) - site.position_error
