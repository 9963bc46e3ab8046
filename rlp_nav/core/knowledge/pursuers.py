"""The pursuers in the air, pieced together from launch reports and tracks."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from heapq import heappop, heappush
from itertools import count
from math import hypot, inf

from rlp_nav.core.knowledge.sites import SiteMap
from rlp_nav.core.knowledge.zone import Fix, Pursuer, Zone
from rlp_nav.core.model import MAX_PURSUERS, Alert

CLOCK_ROUNDING = 1e-6  # s; a float resolves Unix time to 2.4e-7


class PursuerTable:
    """Live pursuers by id.

    Attributes:
        strays: for each track that no launch explains, a zone about its last fix.
        unreported: the pursuers that only a track proves, and when each was first tracked.
        revision: counts the changes to which zones have anything in the air.
    """

    def __init__(self, site_map: SiteMap, alert: Callable[[Alert], None]) -> None:
        self.live: dict[Hashable, Pursuer] = {}
        self.strays: dict[str, Zone] = {}
        self.unreported: dict[str, float] = {}
        self.revision = 0
        self._site_map = site_map
        self._alert = alert
        self._spent: OrderedDict[Hashable, Pursuer] = OrderedDict()
        self._expiries: list[tuple[float, int, Hashable, Pursuer]] = []  # a heap
        self._tie_break = count()

    def add_launch(self, name: str, launch: Fix, earliest: float, latest: float) -> bool:
        """Record a launch made between `earliest` and `latest`. Return whether it is news."""
        key: Hashable = name
        known = self.live.get(name)
        if known is not None and known.launch is not None and known.launch != launch:
            key = (name, launch.time, launch.x, launch.y)
        last = self.live.get(key) or self._spent.get(key)
        if last is not None and last.launch == launch and launch.time <= last.latest:
            return False
        if last is not None and last.launch == launch and key in self.live:
            last.latest = latest  # with no usable stamp, a repeat looks just like a new launch
            return False

        zones = self._site_map.origins(launch)
        self._site_map.count_launch(zones, name, launch.is_placed)
        pursuer = Pursuer(earliest, latest, zones, launch)
        tracked = None
        if known is not None and known.launch is not None:
            self._alert(Alert.REUSED_ID)
            known.trusted = pursuer.trusted = False
        elif known is not None:
            tracked, pursuer.trusted = known.fix, known.trusted
            self._remove(name)
        self._add(key, pursuer)
        if tracked is not None:
            self.add_track(name, tracked, usable=True)
        return True

    def add_track(self, name: str, fix: Fix, usable: bool) -> None:
        """Record a track. One that is not `usable` proves a launch, and shrinks nothing."""
        pursuer = self.live.get(name)
        if pursuer is None:
            spent = self._spent.get(name)
            if spent is not None and fix.time <= spent.expiry + CLOCK_ROUNDING:
                return
            zones = [z for z in self._site_map.zones if _within(z, fix, z.range) and not z.retired]
            pursuer = Pursuer(-inf, fix.time, [zone for zone in zones if zone.armed] or zones)
            self._add(name, pursuer)
            self.unreported[name] = fix.time

        if not _could_be_at(pursuer, fix):
            self._alert(Alert.IMPOSSIBLE_TRACK if pursuer.zones else Alert.UNKNOWN_SITE)
            pursuer.trusted = False
            self._add_stray(name, fix)
        elif usable and (pursuer.fix is None or _is_tighter(fix, pursuer.fix, pursuer.zones[0])):
            pursuer.fix = fix

    def expire(self, now: float) -> None:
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

    def _add_stray(self, name: str, fix: Fix) -> None:
        """Nothing is known of it but this fix, so it may have a whole flight ahead of it."""
        last = self.strays.get(name)
        if last is not None and last.flying[0].latest > fix.time:
            return
        zone = self._site_map.capability(fix.x, fix.y)
        if zone is None or not fix.is_placed:
            return
        zone.retired = True
        zone.widen_to(zone.capture_radius + fix.error)
        zone.flying.append(Pursuer(fix.time, fix.time, [zone]))
        self.strays[name] = zone
        self.revision += 1


def _within(zone: Zone, fix: Fix, distance: float) -> bool:
    slack = fix.error + (zone.speed + 1.0) * CLOCK_ROUNDING
    # A zone is wider than its site by as much as its launch points have strayed.
    strayed = zone.capture_radius - (zone.site.capture_radius if zone.site else 0.0)
    return hypot(fix.x - zone.x, fix.y - zone.y) <= distance + slack + strayed


def _could_be_at(pursuer: Pursuer, fix: Fix) -> bool:
    """Whether the pursuer could have flown to `fix`, both from its site and from its last fix."""
    last = pursuer.fix
    for zone in pursuer.zones:
        if _within(zone, fix, min(zone.range, zone.speed * (fix.time - pursuer.earliest))) and (
            last is None
            or hypot(fix.x - last.x, fix.y - last.y) - fix.error - last.error
            <= zone.speed * (abs(fix.time - last.time) + CLOCK_ROUNDING) + CLOCK_ROUNDING
        ):
            return True
    return False


def _is_tighter(fix: Fix, last: Fix, zone: Zone) -> bool:
    return fix.error - last.error < zone.speed * (fix.time - last.time)
