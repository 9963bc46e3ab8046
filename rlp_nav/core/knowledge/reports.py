"""Knowledge: reports go in, and the facts that the reaches are a function of come out."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.heartbeat import Coverage
from rlp_nav.core.knowledge.pursuers import Pursuer, PursuerTable
from rlp_nav.core.knowledge.scans import Scans, Sighting
from rlp_nav.core.knowledge.sites import SiteMap
from rlp_nav.core.knowledge.stock import Stock
from rlp_nav.core.knowledge.threats import Facts
from rlp_nav.core.knowledge.timing import CLOCK_ROUNDING
from rlp_nav.core.knowledge.walls import Walls
from rlp_nav.core.knowledge.wind import WindReport
from rlp_nav.core.knowledge.zone import Launch, Zone
from rlp_nav.core.model import MAX_PURSUERS, Alert, Site, Tuning

Report = tuple[str, Fix]
"""A pursuer's id, and where it left from or was seen."""


class Knowledge:
    """Everything known of the pursuers, the walls and the wind.

    Reports wait in `launches`, `tracks`, `scans` and `heartbeats` for `update`, since only the
    present time tells a late or a future stamp from a good one. So do new sites, since the old
    ones are in force until then.

    Attributes:
        misses_launches: whether launches have gone unheard since the last update.
        highest_level: a limit on the level, whatever the tuning says.
        obstacles: the zones that a route must pass; a new list whenever they change.
    """

    def __init__(self, sites: tuple[Site, ...], tuning: Tuning) -> None:
        self.sites, self.tuning = sites, tuning
        self.walls: Walls | None = None
        self.wind = WindReport()
        self.alerts: dict[Alert, float] = {}
        self.now = self._previous = self.missed_until = -inf
        self.launches: list[Report] = []
        self.tracks: list[Report] = []
        self.scans: list[tuple[float, list[Sighting]]] = []
        self.heartbeats: list[float] = []
        self.misses_launches, self.highest_level = False, 3
        self.coverage = Coverage(tuning.heartbeat_timeout, tuning.latency)
        self.pursuers = PursuerTable(
            SiteMap({}).with_sites(sites, -inf, -inf, -inf, False), self.alert
        )
        self._scans = Scans(self.pursuers, self.alert)
        self.stock = Stock(self.alert)
        self.facts = Facts(-inf, {}, 1, inf)
        self.obstacles: list[Zone] = []
        self._track_lead = tuning.track_lead
        self._site_lists: list[tuple[tuple[Site, ...], bool]] = []
        self._derived_from: tuple[SiteMap | None, list[Launch]] = None, []
        self._made: dict[Zone, list[Launch]] = {}
        self._lasting: dict[Zone, float] = {}

    @property
    def is_blind(self) -> bool:
        return self.coverage.is_silent

    @property
    def level_in_effect(self) -> int:
        return 1 if self.is_blind else self.facts.level

    def alert(self, alert: Alert) -> None:
        self.alerts[alert] = self.now

    def set_sites(self, sites: tuple[Site, ...], keeps_revealed: bool = False) -> None:
        self.sites = sites
        self._site_lists.append((sites, keeps_revealed))

    def retune(self, tuning: Tuning) -> None:
        self.tuning = tuning
        self.coverage.set_latency(tuning.latency)
        self._track_lead = max(self._track_lead, tuning.track_lead)  # a fix may take any time

    def update(self, now: float) -> None:
        """Take in all that is waiting, and derive the facts at `now`."""
        table, coverage = self.pursuers, self.coverage
        self._previous, self.now = self.now, now
        self.wind.update(now, self.tuning.wind_timeout)
        while self._site_lists:
            # Heartbeats from before a place was known do not vouch for it.
            heard_from = now if coverage.timeout is not None and self._previous > -inf else -inf
            sites, keeps = self._site_lists.pop(0)
            table.site_map = table.site_map.with_sites(
                sites, now, heard_from, coverage.forgotten_until, keeps
            )
        self.heartbeats += [stamp for stamp, _ in self.scans] if self.scans else ()
        beats = [stamp for stamp in self.heartbeats if self._is_usable(stamp, coverage.latency)]
        self.heartbeats.clear()
        coverage.update(beats, self._previous, now, now - table.site_map.longest_flight)
        if self.launches or self.tracks or self.scans:
            waiting, self.launches, self.tracks = (self.launches, self.tracks), [], []
            scans, self.scans = self.scans, []
            try:
                self._take_reports(*waiting)
                self._take_scans(scans)
            except Exception:
                self.misses_launches = True
                raise
        if self.misses_launches:
            self.missed_until, self.misses_launches = now, False
            coverage.add_gap(-inf, now)
        if table.recent:
            coverage.forgotten_until = max(coverage.forgotten_until, table.forget(now))
        if table.site_map.ending:
            table.site_map = table.site_map.at(now)
        before, self.facts = self.facts.zones, self._derive()
        if self.facts.zones is not before:
            obstacles = [zone for zone, last in self.facts.zones.items() if last > zone.since]
            self.obstacles = self.obstacles if obstacles == self.obstacles else obstacles

    def _derive(self) -> Facts:
        now, site_map, coverage = self.now, self.pursuers.site_map, self.coverage
        launches, tracks, passing = [], {}, {}
        for pursuer in self.pursuers.recent.values():
            if pursuer.report is None:
                self._check_unreported(pursuer)
            launches.append(pursuer.launch)
            if pursuer.track.fixes:
                tracks[pursuer.launch] = pursuer.track
            if pursuer.stray:
                passing[pursuer.stray] = pursuer.stray.since
        if (site_map, launches) != self._derived_from:
            self._derived_from, self._made = (site_map, launches), site_map.by_origin(launches)
            lasting = {z: last for z, last in site_map.until.items() if self._is_lasting(z, last)}
            self._lasting = self._lasting if lasting == self._lasting else lasting
        level = 1 if now < self.missed_until + site_map.longest_flight else self.tuning.level
        level = level if level < self.highest_level else self.highest_level
        known = level, coverage.unreported, coverage.gaps, self._made, tracks, self._track_lead
        if site_map.ending:
            every = Facts(now, site_map.until, *known)
            passing |= {z: site_map.until[z] for z in site_map.ending if every.threats_of(z, now)}
        zones: Mapping[Zone, float] = self._lasting | passing if passing else self._lasting
        return Facts(now, zones, *known)

    def _is_lasting(self, zone: Zone, until: float) -> bool:
        """A site that is said to hold nothing counts once it may have launched."""
        is_empty = zone.site is not None and zone.site.pursuers == 0 and self.stock.is_spent(zone)
        return until == inf and (not is_empty or zone in self._made)

    def _take_reports(self, launches: list[Report], tracks: list[Report]) -> None:
        table, coverage, previous = self.pursuers, self.coverage, self._previous
        for name, report in launches:
            self._is_usable(report.time, coverage.latency)
            span = coverage.made_between(report.time, previous, self.now)
            is_late = report.time < previous - coverage.latency - CLOCK_ROUNDING
            if self._is_flooded(name):
                table.placed(Launch(*span, report), report, self.now)
            elif table.add_launch(name, report, span, coverage.latency, self.now) and is_late:
                self.alert(Alert.LATE_LAUNCH)
            if report.is_placed:
                self.stock.count(table.site_map.origins(Launch(*span, report)), name, report)
        for name, fix in tracks:
            if not self._is_flooded(name):
                is_usable = self._is_usable(fix.time, self._track_lead)
                fix = fix if is_usable else replace(fix, time=self.now)
                table.add_fix(name, fix, is_usable, self.facts.time - self.facts.unreported)

    def _take_scans(self, scans: list[tuple[float, list[Sighting]]]) -> None:
        coverage, ticks = self.coverage, (self._previous, self.now)
        for stamp, sightings in scans:
            kept = [(name, fix) for name, fix in sightings if not self._is_flooded(name or '')]
            self._scans.add(stamp, kept, coverage, ticks, self._is_usable(stamp, coverage.latency))
            if kept and self._is_usable(stamp, self._track_lead):
                self._scans.track(kept)

    def _is_usable(self, stamp: float, skew: float) -> bool:
        """Whether a stamp is no further ahead than `skew` allows."""
        if stamp > self.now + skew + self.tuning.period:
            self.alert(Alert.BAD_STAMP)
            return False
        return True

    def _is_flooded(self, name: str) -> bool:
        """Whether there is no room for another pursuer, which then counts as unheard."""
        recent = self.pursuers.recent
        if len(recent) < MAX_PURSUERS or (name in recent and len(recent) < 2 * MAX_PURSUERS):
            return False
        self.alert(Alert.FLOOD)
        self.misses_launches = True
        return True

    def _check_unreported(self, pursuer: Pursuer) -> None:
        """Once a tracked pursuer's report is overdue, it may have left at any time."""
        launch, coverage = pursuer.launch, self.coverage
        heard_until = min(self._previous - coverage.latency, self.now - coverage.unreported)
        if not pursuer.is_overdue and launch.latest < heard_until - CLOCK_ROUNDING:
            pursuer.launch, pursuer.is_overdue = replace(launch, earliest=-inf), True
            flight = self.pursuers.site_map.longest_flight
            if not any(launch.latest < last + flight for _, last in coverage.gaps):
                self.alert(Alert.UNREPORTED_LAUNCH)
