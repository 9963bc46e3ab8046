"""The pursuers that have been heard of, pieced together from launch reports and tracks."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from math import inf
from operator import attrgetter

from rlp_nav.core.knowledge import surprises, timing
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.plausibility import Consistency, Plausibility
from rlp_nav.core.knowledge.sites import SiteMap
from rlp_nav.core.knowledge.timing import CLOCK_ROUNDING
from rlp_nav.core.knowledge.track import Track
from rlp_nav.core.knowledge.zone import NEAR, Launch, Zone
from rlp_nav.core.model import MAX_PURSUERS, Alert

_SAME_TIME = 0.1  # of a flight: a launch that is reported again within this is being refined
_LONGEST_COAST = 5.0  # s, after which a ghost is named
_FLIGHT_TIME = attrgetter('flight_time')


@dataclass(slots=True)
class Pursuer:
    """All that has come under one id for one flight.

    Attributes:
        report: the last report of its launch.
        stray: a zone about its last fix, while its launch does not explain that.
        is_overdue: whether a report of its launch should have come by now.
        is_alone: whether scans showed it leaving, and have shown nothing else that left with it.
    """

    launch: Launch
    track: Track
    report: Fix | None = None
    stray: Zone | None = None
    is_overdue: bool = False
    is_alone: bool = False
    plausibility: Plausibility = field(default_factory=Plausibility)


class PursuerTable:
    """Pursuers by id, and the map of where they may come from.

    Attributes:
        recent: those that could be in the air if they had the longest flight of any zone.
    """

    def __init__(self, site_map: SiteMap, alert: Callable[[Alert], None]) -> None:
        self.site_map = site_map
        self.recent: dict[Hashable, Pursuer] = {}
        self._alert = alert
        self._spent: OrderedDict[Hashable, Pursuer] = OrderedDict()

    def add_launch(
        self, name: str, report: Fix, span: timing.Span, slack: float, now: float
    ) -> bool:
        """Record a launch made in `span`, by clocks good to `slack`. Return whether it is new."""
        launch, spare_key = Launch(*span, report), (name, report.time, report.point)
        for key in (name, spare_key):
            known = self.recent.get(key) or self._spent.get(key)
            if known and known.report and self._is_same(known.launch, known.report, report, span):
                if report != known.report or report.time > now:
                    known.launch = self.placed(_widened(known.launch, launch), report, now)
                    known.report, self.recent[key] = report, known
                return False

        pursuer = Pursuer(self.placed(launch, report, now), Track(name), report)
        if (known := self.recent.get(name)) is None:
            self.recent[name] = pursuer
        elif known.report is None and known.launch.latest >= span[0] - slack:
            known.launch, known.report = pursuer.launch, report  # its track came first
        else:
            expiry = _expiry(known.launch, self.site_map.origins(known.launch))
            if expiry >= span[0]:  # nobody can tell whose a fix is
                self._alert(Alert.REUSED_ID)
                known.track = known.track._replace(is_trusted=False)
                pursuer.track = pursuer.track._replace(is_trusted=False)
            self._replace(name, pursuer)
        return True

    def add_sighted(self, name: str | None, launch: Launch) -> None:
        """Record a launch that a sighting may be the first news of. Those in a row make one."""
        origin = launch.origin
        key = name or f'scan at {origin.point} within {origin.error}'
        known = self.recent.get(key)
        if known is None or known.launch.latest < launch.earliest:
            self._replace(key, Pursuer(launch, Track(key), origin, is_alone=bool(name)))
            return
        first = known.launch
        error = max(first.origin.error, abs(origin.point - first.origin.point) + origin.error)
        span = min(first.earliest, launch.earliest), max(first.latest, launch.latest)
        known.launch = Launch(*span, replace(first.origin, error=error))

    def add_fix(self, name: str, fix: Fix, is_usable: bool, heard_until: float) -> None:
        """Record a fix. One that is not usable proves a launch, and shrinks nothing."""
        known = self.recent.get(name) or self._spent.get(name)
        zones = self._likely_origins(known.launch) if known else []
        overdue = fix.time - _expiry(known.launch, zones) if known else inf
        if known and zones and self._is_ghost(known, fix, zones, overdue):
            return
        if known is None or overdue > CLOCK_ROUNDING:
            pursuer = Pursuer(self._implied(fix, heard_until), Track(name))
            self._replace(name, pursuer)
            was_coasting = known and known.plausibility.is_disproved and known.plausibility.coast
            pursuer.plausibility.is_disproved = bool(was_coasting)
            pursuer.stray = known.stray if known and not known.report else None
            zones = self.site_map.origins(pursuer.launch)
        else:
            pursuer = self.recent[name] = known
        fixes, noise, lead = pursuer.track.fixes, pursuer.track.noise, pursuer.track.lead
        if fix.is_placed and not (fixes and fixes[-1].point == fix.point):
            verdict, noise, lead = self._judge(pursuer, fix, zones)
            is_usable &= verdict is Consistency.CONSISTENT or bool(fixes)
        fix = fix if is_usable else replace(fix, error=inf)
        pursuer.track = pursuer.track.with_fix(fix, noise, lead)

    def forget(self, now: float) -> float:
        """Drop what no zone could still have in the air. Return the latest of those launches."""
        spent_before, latest = now - self.site_map.longest_flight, -inf
        for key, pursuer in [*self.recent.items()]:
            if pursuer.stray and pursuer.stray.since + pursuer.stray.flight_time < now:
                pursuer.stray = None
            if pursuer.launch.latest < spent_before and not pursuer.stray:
                latest = max(latest, pursuer.launch.latest)
                self._spent[key] = self.recent.pop(key)
                if len(self._spent) > MAX_PURSUERS:
                    self._spent.popitem(last=False)
        return latest

    def _replace(self, name: str, pursuer: Pursuer) -> None:
        """Give an id to a new pursuer, and keep the launch of the last one that had it."""
        if (last := self.recent.get(name)) and (last.report or self.site_map.origins(last.launch)):
            report = last.report or last.launch.origin
            key: Hashable = name, report.time, report.point
            self.recent[last.launch if key in self.recent else key] = last
        self.recent[name] = pursuer

    def placed(self, launch: Launch, report: Fix, now: float) -> Launch:
        """Make sure of a zone where a launch was reported."""
        if not report.is_placed:
            return launch
        zones = self.site_map.origins(Launch(launch.earliest, launch.latest, report))
        if not any(zone.site for zone in zones):
            launch = replace(
                launch, site_tolerance=1.0
            )  # it also counts for any range that it is in
        self.site_map = surprises.explained(self.site_map, launch, report, now, self._alert)
        return launch

    def _likely_origins(self, launch: Launch) -> list[Zone]:
        """A track is judged by the site that its launch was reported at, if there is just that."""
        if len(zones := self.site_map.origins(launch)) > 1 and not launch.origin.error:
            return [zone for zone in zones if zone.centre == launch.origin.point] or zones
        return zones

    def _implied(self, fix: Fix, heard_until: float) -> Launch:
        """Return the launch that a track proves: one whose report is on its way, if that can be."""
        origin = Fix(fix.time, fix.point, Plausibility().tolerance(fix) + CLOCK_ROUNDING)
        launch = Launch(min(heard_until, fix.time), fix.time, origin, 1.0, is_reported=False)
        zones = self.site_map.origins(launch)
        if any(_past_reach(zone, launch, fix) <= origin.error for zone in zones):
            return launch
        return replace(launch, earliest=-inf)

    def _judge(
        self, pursuer: Pursuer, fix: Fix, zones: list[Zone]
    ) -> tuple[Consistency, float, float]:
        """Return the verdict on a fix, and the track's noise and lead with it."""
        judge, launch, track = pursuer.plausibility, pursuer.launch, pursuer.track
        verdict, lead, scale = Consistency.IMPOSSIBLE, inf, 0.0
        if zones:
            for zone in zones:
                lead = min(lead, _past_reach(zone, launch, fix))
            speed, scale = _bounds(zones)
            verdict = judge.judge(fix, lead, speed, scale)
        if verdict is Consistency.IMPOSSIBLE:
            self._alert(Alert.IMPOSSIBLE_TRACK if zones else Alert.UNKNOWN_SITE)
            self._disprove(pursuer, fix, zones)
            return verdict, track.noise, track.lead
        if verdict is Consistency.NOISY:
            self._alert(Alert.NOISY_TRACK)
        elif not judge.is_disproved:
            pursuer.stray = None  # the track is back, so that was an outlier
        # Beside a reported launch, doubt of a track costs only what the track would gain.
        noise = judge.noise(fix, scale if launch.is_reported else 0.0)
        return verdict, noise, max(0.0, lead - judge.tolerance(fix)) if lead > 0.0 else 0.0

    def _disprove(self, pursuer: Pursuer, fix: Fix, zones: list[Zone]) -> None:
        """Nothing is known of it but this fix, so it may have a whole flight ahead of it."""
        if pursuer.plausibility.is_disproved:
            pursuer.track = pursuer.track._replace(is_trusted=False)
            age = fix.time - pursuer.launch.earliest
            for zone in zones if age > 0.0 else ():
                flown = zone.past_error(fix.point) - pursuer.plausibility.tolerance(fix)
                self.site_map = surprises.with_speed(self.site_map, zone, flown / age)
        template = self.site_map.template
        if template and not (pursuer.stray and pursuer.stray.since > fix.time):
            pursuer.stray = replace(
                template,
                centre=fix.point,
                position_error=fix.error,
                since=fix.time,
                watched_from=fix.time,
            )

    def _is_ghost(self, pursuer: Pursuer, fix: Fix, zones: list[Zone], overdue: float) -> bool:
        """Whether a fix is of a pursuer that is spent, and tells nothing."""
        launch, judge, track = pursuer.launch, pursuer.plausibility, pursuer.track
        if overdue <= 0.0 and zones[0].speed * (fix.time - launch.earliest) < zones[0].range:
            return False
        if not fix.is_placed:
            return 0.0 < overdue < _LONGEST_COAST and bool(judge.plausible)
        is_spent = overdue > CLOCK_ROUNDING or all(
            zone.speed * (fix.time - launch.earliest) >= zone.range
            and _past_reach(zone, launch, fix) > judge.tolerance(fix) + CLOCK_ROUNDING
            for zone in zones
        )
        if not (is_spent and judge.is_coasting(fix, *_bounds(zones))):
            return False
        if overdue > _LONGEST_COAST:
            self._alert(Alert.STALE_TRACK)
        pursuer.track = track.with_fix(Fix(fix.time, fix.point, inf), track.noise, track.lead)
        return True

    def _is_same(self, launch: Launch, last: Fix, again: Fix, span: timing.Span) -> bool:
        """Whether two reports with one id are of one launch."""
        zones = self.site_map.origins(launch)
        if again.time > span[1] and _expiry(launch, zones) < span[0]:
            return False  # with no usable stamp, only its flight ties a repeat to a launch
        if last == again or not zones:
            return last == again
        speed, scale = _bounds(zones)
        spread = max(zone.position_error for zone in zones)
        apart = abs(last.point - again.point) - last.error - again.error - 2.0 * spread
        return apart <= NEAR * scale and speed * abs(last.time - again.time) <= _SAME_TIME * scale


def _expiry(launch: Launch, zones: list[Zone]) -> float:
    return launch.latest + (max(map(_FLIGHT_TIME, zones)) if zones else 0.0)


def _widened(launch: Launch, again: Launch) -> Launch:
    """Return a launch that holds two reports of one. A placed one stands in for an unplaced one."""
    first, second = launch.origin, again.origin
    error = max(first.error, abs(second.point - first.point))
    origin = Fix(second.time, first.point, error if second.is_placed else first.error)
    # The first report came in time, so its span stands, but for a change of stamp.
    moved = second.time - first.time
    latest = again.latest if second.time > again.latest else launch.latest + max(0.0, moved)
    return Launch(
        launch.earliest + min(0.0, moved),
        max(launch.latest, latest),
        origin if first.is_placed else second,
        launch.site_tolerance,
    )


def _bounds(zones: list[Zone]) -> tuple[float, float]:
    """Return the most speed and range that a pursuer from any of these zones may have."""
    if len(zones) == 1:
        return zones[0].speed, zones[0].range
    return max(zone.speed for zone in zones), max(zone.range for zone in zones)


def _past_reach(zone: Zone, launch: Launch, fix: Fix) -> float:
    return zone.past_error(fix.point) - min(zone.range, zone.speed * (fix.time - launch.earliest))
