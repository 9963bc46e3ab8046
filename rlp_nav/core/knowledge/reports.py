"""Knowledge: reports go in, threats come out."""

from math import inf
from typing import TYPE_CHECKING

from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.heartbeat import HeartbeatMonitor
from rlp_nav.core.knowledge.pursuers import CLOCK_ROUNDING, PursuerTable
from rlp_nav.core.knowledge.sites import SiteMap
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.walls import Barrier, Walls
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import MAX_PURSUERS, Alert, Site, Tuning
from rlp_nav.core.motion import Pose

if TYPE_CHECKING:
    from rlp_nav.core.knowledge.polygons import Polygons

# These alerts show that a plan was checked against too little.
_ENLARGING = {
    Alert.LATE_LAUNCH,
    Alert.UNREPORTED_LAUNCH,
    Alert.NOISY_TRACK,
    Alert.IMPOSSIBLE_TRACK,
    Alert.UNKNOWN_SITE,
}


class Knowledge:
    """Everything known of the pursuers.

    Reports wait in `launches`, `tracks` and `heartbeats` for `update`, because only the present
    time tells a late or a future stamp from a good one.

    Attributes:
        level: the knowledge level in force, which is 1 during a flood of launches.
        obstacles: the zones that a route must pass; a new list whenever they change.
    """

    def __init__(self, sites: tuple[Site, ...], tuning: Tuning) -> None:
        self.tuning = tuning
        self.level = tuning.level
        self.alerts: dict[Alert, float] = {}
        self.site_map = SiteMap(self.alert)
        self.obstacles: list[Zone] = []
        self.polygons: Polygons | None = None
        self.grid: Barrier | None = None
        self.walls: Walls | None = None
        self._zones: list[Zone] = []
        self._shapes: list[tuple[float, float]] = []
        self._revision = 0
        self._start_afresh()
        self.site_map.set_sites(sites)

    def _start_afresh(self) -> None:
        self.now = self._previous = -inf
        self.launches: list[tuple[str, Fix]] = []
        self.tracks: list[tuple[str, Fix]] = []
        self.heartbeats: list[float] = []
        self.heartbeat = HeartbeatMonitor(self.tuning.heartbeat_timeout)
        self.pursuers = PursuerTable(self.site_map, self.alert)
        self.alerts.clear()
        self._unreported = inf
        self._level_1_until = -inf
        self._version = (-1, -1, -1)

    @property
    def revision(self) -> int:
        """A count that stands still for as long as news only shrinks the reaches."""
        return self._revision + self.site_map.revision + self.pursuers.enlargements

    @property
    def is_blind(self) -> bool:
        """Whether the launch detector is silent."""
        return self.heartbeat.is_silent(self.now)

    @property
    def level_in_effect(self) -> int:
        return 1 if self.is_blind else self.level

    @property
    def is_waiting_out(self) -> bool:
        """Whether a launch that went unseen may still be in the air."""
        seen_from = self.heartbeat.blind_until + self.site_map.longest_flight
        return self.now < max(seen_from, self._level_1_until, self.site_map.unwatched_until)

    def alert(self, alert: Alert) -> None:
        self.alerts[alert] = self.now
        self._revision += alert in _ENLARGING

    def set_sites(self, sites: tuple[Site, ...]) -> None:
        # Heartbeats from before a site was known do not vouch for it.
        self.site_map.set_sites(sites, -inf if self.heartbeat.timeout is None else self.now)

    def set_walls(self, polygons: 'Polygons | None', grid: Barrier | None) -> None:
        barriers = [barrier for barrier in (polygons, grid) if barrier is not None]
        self.polygons, self.grid, self.walls = polygons, grid, Walls(barriers) if barriers else None
        self._revision += 1

    def fall_back(self) -> None:
        """Launches are being missed, so fly as level 1 until one missed now would be spent."""
        self._revision += self.now >= self._level_1_until
        self._level_1_until = self.now + self.site_map.longest_flight + self.tuning.period

    def restart_clock(self, now: float) -> None:
        """Drop all that has a time. What was in the air then may fly for a whole flight more."""
        forgotten = bool(self.pursuers.live or self.launches) or self.now < self._level_1_until
        self._revision += self.pursuers.enlargements + 1
        self._start_afresh()
        self.site_map.restart_clock()
        if forgotten:
            self._level_1_until = now + self.site_map.longest_flight

    def update(self, now: float) -> None:
        """Take in the waiting reports, and drop the pursuers that are spent by `now`."""
        previous = self._previous = self.now
        self.now = now
        if self.heartbeats:
            for time in sorted(self.heartbeats):
                if self._is_usable(time, self.tuning.latency):
                    self.heartbeat.beat(time, *self._true_times(time), self.site_map.longest_flight)
            self.heartbeats.clear()
        if self.launches:
            for name, launch in self.launches:
                self._take_launch(name, launch)
            self.launches.clear()
        if self.tracks:
            if self.tracks[1:]:
                self.tracks.sort(key=lambda report: report[1].time)
            for name, fix in self.tracks:
                self._take_track(name, fix)
            self.tracks.clear()
        self.pursuers.expire(now)
        self.site_map.expire(now)
        if self.pursuers.unreported:
            self._check_unreported(previous)

        self._unreported = max(self.tuning.latency, self.heartbeat.silence(now, now - previous))
        self.level = 1 if now < self._level_1_until else self.tuning.level
        version = (self.site_map.revision, self.pursuers.revision, self.level)
        if version != self._version:
            self._list_zones(revised=version[0] != self._version[0])
            self._version = version

    def threats(self, pose: Pose, later: float = 0.0) -> Threats:
        """Return the reaches as they are now, or will be `later` if nothing more launches."""
        blind = (self.heartbeat.blind_from, self.heartbeat.blind_until)
        return Threats(
            self.now + later,
            pose,
            self._zones,
            self.level,
            self._unreported,
            blind,
            self.revision,
            self.tuning.track_lead,
            self.walls,
        )

    def _is_usable(self, stamp: float, skew: float) -> bool:
        """Whether a stamp is no further ahead than `skew` allows."""
        if stamp > self.now + skew + self.tuning.period:
            self.alert(Alert.BAD_STAMP)
            return False
        return True

    def _true_times(self, stamp: float) -> tuple[float, float]:
        """Return the span in which a report that is new in this tick was really made.

        Its delay and its clock's skew are together at most the latency.
        """
        latency, now = self.tuning.latency, self.now
        due = (self._previous if self._previous > -inf else now) - latency
        if stamp > now + CLOCK_ROUNDING:
            return due, now
        behind = now - self.heartbeat.last_beat if self.heartbeat.last_beat > -inf else 0.0
        earliest = min(stamp, max(stamp - latency, 0.5 * (stamp + due)))
        return earliest, max(stamp, min(now, stamp + max(latency, behind)))

    def _take_launch(self, name: str, launch: Fix) -> None:
        self._is_usable(launch.time, self.tuning.latency)
        earliest, latest = self._true_times(launch.time)
        is_late = launch.time < self._previous - self.tuning.latency - CLOCK_ROUNDING
        if self._is_flooded(name):
            self.site_map.origins(launch, earliest, latest)
        elif self.pursuers.add_launch(name, launch, earliest, latest) and is_late:
            self.alert(Alert.LATE_LAUNCH)

    def _take_track(self, name: str, fix: Fix) -> None:
        if not self._is_flooded(name):
            if not (is_usable := self._is_usable(fix.time, self.tuning.track_lead)):
                fix.time = self.now
            self.pursuers.add_track(name, fix, is_usable)

    def _is_flooded(self, name: str) -> bool:
        """Whether there is no room for another pursuer; level 1 then covers what is not listed."""
        live = self.pursuers.live
        if len(live) < MAX_PURSUERS or (name in live and len(live) < 2 * MAX_PURSUERS):
            return False
        self.alert(Alert.FLOOD)
        self.fall_back()
        return True

    def _check_unreported(self, previous: float) -> None:
        for name, tracked in list(self.pursuers.unreported.items()):
            if tracked < previous - self.tuning.latency - CLOCK_ROUNDING:
                if self.is_blind or (
                    tracked < self.heartbeat.blind_until + self.site_map.longest_flight
                ):
                    del self.pursuers.unreported[name]  # it left while the detector was blind
                elif self.heartbeat.timeout is None or self.heartbeat.last_beat > tracked:
                    del self.pursuers.unreported[name]
                    self.alert(Alert.UNREPORTED_LAUNCH)

    def _list_zones(self, revised: bool) -> None:
        obstacles = [z for z in self.site_map.zones if self.level == 1 or z.flying or z.armed]
        shapes = [(zone.radius, zone.speed) for zone in obstacles] if revised else self._shapes
        if shapes != self._shapes or obstacles != self.obstacles:
            self.obstacles, self._shapes = obstacles, shapes
        self._zones = obstacles + list(self.pursuers.strays.values())
