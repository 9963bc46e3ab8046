"""A tracker's scans, as launches and tracks. No launch rests on an object's id."""

from collections.abc import Callable, Mapping, Sequence
from math import inf

from rlp_nav.core.knowledge import timing
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.heartbeat import Coverage
from rlp_nav.core.knowledge.pursuers import PursuerTable
from rlp_nav.core.knowledge.zone import Launch, Zone
from rlp_nav.core.model import Alert

Sighting = tuple[str | None, Fix]
"""An object's id, if it has one, and where it was."""

_TAIL = 1.5  # of a stated error: one Gaussian fix in a hundred is past 3 sigma, but not this
_UNSTATED = 0.05  # of a range: the error of a sighting that states none
_LONGEST_COAST = 5.0  # s for which a tracker may go on showing a spent pursuer


class Scans:
    """Every object that is near enough to a site to be new counts as a launch from it."""

    def __init__(self, table: PursuerTable, alert: Callable[[Alert], None]) -> None:
        self._table, self._alert = table, alert
        self._heard_until = -inf

    def add(
        self,
        stamp: float,
        sightings: Sequence[Sighting],
        coverage: Coverage,
        ticks: timing.Span,
        is_usable: bool,
    ) -> None:
        """Take a scan that came between two `ticks`. With no usable stamp, it vouches for none."""
        table, now = self._table, ticks[1]
        earliest = timing.unseen_from(self._heard_until, stamp, now, coverage.latency)
        latest, made = coverage.made_between(stamp, *ticks)[1], None
        if is_usable:
            vouched = timing.heard_until(stamp, now, coverage.latency)
            self._heard_until = max(self._heard_until, vouched)
        self._end_shared_tracks(sightings, latest)
        for name, fix in sightings:
            zones, span = self._in_range(fix, earliest), (earliest, latest)
            new = [z for z in zones if _past(z, fix) <= z.speed * (latest - earliest)]
            if not new:
                made = made or table.site_map.by_origin([p.launch for p in table.recent.values()])
                if not self._is_known(fix, latest, made, coverage.forgotten_until):
                    self._alert(Alert.CLUTTER)
                    new, span = zones, (-inf, latest)  # it may have been seen too late
            if new:  # a track that has ended holds nothing that left since
                has_ended = name in table.recent and not table.recent[name].is_alone
                launch = Launch(*span, _origin(new, fix, latest))
                table.add_sighted(None if has_ended else name, launch)
        self._end_shared_tracks(sightings, latest)

    def track(self, sightings: Sequence[Sighting]) -> None:
        """Follow each object that has always had its present id, and its launch to itself."""
        table = self._table
        for name, fix in sightings:
            if name and (pursuer := table.recent.get(name)) and pursuer.is_alone:
                ranges = [zone.range for zone in table.site_map.origins(pursuer.launch)]
                noise = 0.0 if fix.error else _UNSTATED * max(ranges, default=0.0)
                pursuer.track = pursuer.track.with_fix(fix, noise, 0.0)

    def _end_shared_tracks(self, sightings: Sequence[Sighting], time: float) -> None:
        """One object may stand for several pursuers, which its last disc then holds for good."""
        for key, pursuer in self._table.recent.items() if sightings else ():
            flight = time - pursuer.launch.earliest
            pursuer.is_alone = pursuer.is_alone and not any(
                name != key and _past(zone, fix) <= min(zone.range, zone.speed * flight)
                for zone in self._table.site_map.origins(pursuer.launch)
                for name, fix in sightings
            )

    def _in_range(self, fix: Fix, earliest: float) -> list[Zone]:
        site_map = self._table.site_map
        zones = site_map.around(fix.point, _TAIL * fix.error + _UNSTATED * site_map.widest)
        return [z for z in zones if _past(z, fix) <= z.range and site_map.until[z] >= earliest]

    def _is_known(
        self, fix: Fix, time: float, made: Mapping[Zone, Sequence[Launch]], forgotten_until: float
    ) -> bool:
        """Whether it may be of a pursuer that has been seen before, or of the ghost of one."""
        longest = self._table.site_map.longest_flight
        return time <= forgotten_until + longest + min(longest, _LONGEST_COAST) or any(
            _past(zone, fix) <= zone.speed * (time - launch.earliest)
            and (launch.earliest > -inf or _past(zone, fix) <= 2.0 * zone.range)
            for zone, launches in made.items()
            for launch in launches
        )


def _past(zone: Zone, fix: Fix) -> float:
    """Return the least distance that an object may have flown from a zone."""
    return zone.past_error(fix.point) - (_TAIL * fix.error or _UNSTATED * zone.range)


def _origin(zones: list[Zone], fix: Fix, time: float) -> Fix:
    """Return a disc that holds the centre of each of these zones."""
    centre = min(zones, key=lambda zone: abs(zone.centre - fix.point)).centre
    return Fix(time, centre, max(abs(zone.centre - centre) for zone in zones))
