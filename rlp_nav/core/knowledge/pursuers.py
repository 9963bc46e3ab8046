"""The pursuers in the air, pieced together from launch reports and tracks."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from heapq import heappop, heappush
from itertools import count
from math import inf

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.sites import NEAR, SiteMap
from rlp_nav.core.knowledge.track import Verdict
from rlp_nav.core.knowledge.zone import Pursuer, Zone
from rlp_nav.core.model import MAX_PURSUERS, Alert

CLOCK_ROUNDING = 1e-6  # s; a float resolves Unix time to 2.4e-7
_SAME_TIME = 0.1  # of a flight: a launch that is reported again within this is being refined
_LONGEST_COAST = 5.0  # s, after which a ghost is named
_MOST_POINTS = 4  # reported for one launch


class PursuerTable:
    """Live pursuers by id.

    Attributes:
        strays: for each track that no launch explains, a zone about its last fix.
        unreported: the pursuers that only a track proves, and when each was first tracked.
        revision: counts the changes to which zones have anything in the air.
        enlargements: counts the refinements that made a reach larger.
    """

    def __init__(self, site_map: SiteMap, alert: Callable[[Alert], None]) -> None:
        self.live: dict[Hashable, Pursuer] = {}
        self.strays: dict[str, Zone] = {}
        self.unreported: dict[str, float] = {}
        self.revision = self.enlargements = 0
        self._site_map = site_map
        self._alert = alert
        self._spent: OrderedDict[Hashable, Pursuer] = OrderedDict()
        self._expiries: list[tuple[float, int, Hashable, Pursuer]] = []  # a heap
        self._tie_break = count()

    def add_launch(self, name: str, launch: Fix, earliest: float, latest: float) -> bool:
        """Record a launch made between `earliest` and `latest`. Return whether it is a new one."""
        spare_key = (name, launch.time, launch.point)
        for key in (name, spare_key):
            last = self.live.get(key) or self._spent.get(key)
            if last is not None and last.launch is not None and _is_same(last, last.launch, launch):
                is_unstamped = launch.time > latest and launch.time > last.expiry
                if key in self.live:
                    # With no usable stamp, a repeat looks just like a new launch.
                    last.latest = latest if is_unstamped else last.latest
                    self._refine(key, last.launch, launch)
                if key in self.live or not is_unstamped:
                    return False

        zones = self._site_map.origins(launch, earliest, latest)
        self._site_map.count_launch(zones, name, launch)
        pursuer, known = (
            Pursuer(earliest, latest, zones, launch, [launch.point]),
            self.live.get(name),
        )
        if known is not None and known.launch is not None:
            self._alert(Alert.REUSED_ID)
            known.trusted = pursuer.trusted = False
            self._add(spare_key, pursuer)
            return True
        if known is not None:
            pursuer.trusted = self._remove(name).trusted
        self._add(name, pursuer)
        if known is not None:
            if known.track.last is not None:
                self.add_track(name, known.track.last, usable=True)
            pursuer.track.newest = known.track.newest
        return True

    def add_track(self, name: str, fix: Fix, usable: bool) -> None:
        """Record a track. One that is not `usable` proves a launch, and shrinks nothing."""
        pursuer = self.live.get(name)
        known = pursuer or self._spent.get(name)
        if known is not None and self._is_ghost(known, fix, is_spent=pursuer is None):
            return
        if pursuer is None:
            pursuer = self._add_unreported(name, fix)
            pursuer.track.is_disproved = bool(
                known and known.track.is_disproved and known.track.coast
            )
        track = pursuer.track
        if not (fix.is_placed and track.is_news(fix)):
            return

        verdict, lead, speed, scale = Verdict.IMPOSSIBLE, 0.0, 0.0, 0.0
        if pursuer.zones:
            lead = min([_past_reach(zone, pursuer, fix) for zone in pursuer.zones])
            speed, scale = _bounds(pursuer)
            verdict = track.judge(fix, lead, speed, scale)
        if verdict is Verdict.IMPOSSIBLE:
            self._alert(Alert.IMPOSSIBLE_TRACK if pursuer.zones else Alert.UNKNOWN_SITE)
            self._disprove(name, pursuer, fix)
            return
        if verdict is Verdict.NOISY:
            self._alert(Alert.NOISY_TRACK)
        elif not track.is_disproved and name in self.strays:
            del self.strays[name]  # the track is back, so that was an outlier
            self.revision += 1
        pursuer.lead = max(0.0, lead - track.tolerance(fix)) if lead > 0.0 else 0.0
        if usable:
            # Beside a reported launch, doubt of a track costs only what the track would gain.
            track.believe(fix, speed, scale if pursuer.launch else 0.0, verdict is Verdict.NOISY)

    def expire(self, now: float) -> None:
        if not self.strays and not (self._expiries and self._expiries[0][0] < now):
            return
        revision = self.revision
        while self._expiries and self._expiries[0][0] < now:
            _, _, key, pursuer = heappop(self._expiries)
            if self.live.get(key) is not pursuer:
                continue
            if pursuer.expiry >= now:  # news has lengthened its flight
                self._schedule(key, pursuer)
                continue
            self._spent[key] = self._remove(key)
            if len(self._spent) > MAX_PURSUERS:
                self._spent.popitem(last=False)
        for name in list(self.strays):
            if self.strays[name].flying[0].expiry < now:
                del self.strays[name]
                self.revision += 1
        if self.revision != revision:
            self._site_map.prune()

    def _refine(self, key: Hashable, first: Fix, again: Fix) -> None:
        """Make a pursuer's reach hold both reports of its launch."""
        pursuer = self.live[key]
        if again == first or not again.is_placed:
            return
        pursuer.earliest -= max(0.0, first.time - again.time)
        pursuer.latest += max(0.0, again.time - first.time)
        zones = self._site_map.origins(again, pursuer.earliest, pursuer.latest, is_new=False)
        self._remove(key)
        pursuer.zones = list(dict.fromkeys(pursuer.zones + zones)) if first.is_placed else zones
        pursuer.launch = again
        pursuer.launch_points = [*pursuer.launch_points[1 - _MOST_POINTS :], again.point]
        self._add(key, pursuer)
        self.enlargements += again.time < first.time
        if not first.is_placed and isinstance(key, str):
            self._site_map.count_launch(zones, key, again)

    def _is_ghost(self, pursuer: Pursuer, fix: Fix, is_spent: bool) -> bool:
        """Whether a fix is of a pursuer that is spent, and tells nothing."""
        if not (zones := pursuer.zones):
            return False
        if not is_spent and zones[0].speed * (fix.time - pursuer.earliest) < zones[0].range:
            return False
        track, (speed, scale) = pursuer.track, _bounds(pursuer)
        if is_spent and fix.time <= pursuer.expiry + CLOCK_ROUNDING:
            return True
        if not fix.is_placed:
            return is_spent and fix.time - pursuer.expiry < _LONGEST_COAST and bool(track.last)
        has_run_out = all(
            zone.speed * (fix.time - pursuer.earliest) >= zone.range
            and _past_reach(zone, pursuer, fix) > track.tolerance(fix) + CLOCK_ROUNDING
            for zone in pursuer.zones
        )
        if not ((is_spent or has_run_out) and track.is_coasting(fix, speed, scale)):
            return False
        if fix.time - pursuer.expiry > _LONGEST_COAST:
            self._alert(Alert.STALE_TRACK)
        return True

    def _add_unreported(self, name: str, fix: Fix) -> Pursuer:
        pursuer = Pursuer(-inf, fix.time, [])
        sites = [zone for zone in self._site_map.zones if not zone.retired]
        slack = pursuer.track.tolerance(fix) + CLOCK_ROUNDING
        zones = [zone for zone in sites if _past_reach(zone, pursuer, fix) <= slack]
        pursuer.zones = [zone for zone in zones if zone.armed] or zones
        self._add(name, pursuer)
        self.unreported[name] = fix.time
        return pursuer

    def _disprove(self, name: str, pursuer: Pursuer, fix: Fix) -> None:
        """Nothing is known of it but this fix, so it may have a whole flight ahead of it."""
        if pursuer.track.is_disproved:
            pursuer.trusted = False
            for zone in pursuer.zones if fix.time > pursuer.earliest else ():
                flown = abs(fix.point - zone.centre) - zone.spread - pursuer.track.tolerance(fix)
                self._site_map.speed_up(zone, flown / (fix.time - pursuer.earliest))
        last = self.strays.get(name)
        if last is not None and last.flying[0].latest > fix.time:
            return
        if (stray := self._site_map.capability(fix)) is not None:
            stray.retired = True
            stray.flying.append(Pursuer(fix.time, fix.time, [stray]))
            self.strays[name] = stray
            self.revision += 1

    def _schedule(self, key: Hashable, pursuer: Pursuer) -> None:
        heappush(self._expiries, (pursuer.expiry, next(self._tie_break), key, pursuer))

    def _add(self, key: Hashable, pursuer: Pursuer) -> None:
        self.live[key] = pursuer
        for zone in pursuer.zones:
            zone.flying.append(pursuer)
        self._schedule(key, pursuer)
        self.revision += 1

    def _remove(self, key: Hashable) -> Pursuer:
        pursuer = self.live.pop(key)
        for zone in pursuer.zones:
            zone.flying.remove(pursuer)
        if isinstance(key, str):
            self.unreported.pop(key, None)
        self.revision += 1
        return pursuer


def _bounds(pursuer: Pursuer) -> tuple[float, float]:
    """Return the most speed and range that it may have."""
    if len(zones := pursuer.zones) == 1:
        return zones[0].speed, zones[0].range
    return max(zone.speed for zone in zones), max(zone.range for zone in zones)


def _is_same(pursuer: Pursuer, first: Fix, again: Fix) -> bool:
    """Whether two reports with one id are of one launch."""
    if first == again or not pursuer.zones:
        return first == again
    speed, scale = _bounds(pursuer)
    spread = max(zone.position_error for zone in pursuer.zones)
    apart = abs(first.point - again.point) - first.error - again.error - 2.0 * spread
    return apart <= NEAR * scale and speed * abs(first.time - again.time) <= _SAME_TIME * scale


def _past_reach(zone: Zone, pursuer: Pursuer, fix: Fix) -> float:
    flown = min(zone.range, zone.speed * (fix.time - pursuer.earliest))
    return abs(fix.point - zone.centre) - zone.spread - flown
