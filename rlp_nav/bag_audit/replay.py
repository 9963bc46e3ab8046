"""Follows a recorded flight with its parameters in hand: its poses and its clearance."""

import math

import numpy as np

from rlp_nav.bag_audit.opponents import PursuerLog
from rlp_nav.bag_audit.records import News, Order, Position, Record, Scan
from rlp_nav.bag_audit.stretches import Jumps
from rlp_nav.bag_audit.timeline import Timeline
from rlp_nav.bag_audit.verdicts import Verdicts
from rlp_nav.core.model import site_radius
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.audit import FlownPath

_CHUNK = 2000  # poses
_MOST_POINTS = 2000  # of the plot


class Replay:
    """Takes the records in turn. With no `opponents`, the sites are not in the poses' frame.

    Attributes:
        clearance: the audited distance from all that could have caught the vehicle [m].
        wall_clearance: the least distance from the fence or an obstacle [m].
        path: the flown path, thinned.
    """

    def __init__(
        self, timeline: Timeline, verdicts: Verdicts, opponents: PursuerLog | None
    ) -> None:
        self.clearance = self.wall_clearance = math.inf
        self.path: list[complex] = []
        self._timeline, self._verdicts, self._opponents = timeline, verdicts, opponents
        self._scenario, self._is_leaving = timeline.scenarios[0], False
        self._jumps = Jumps()
        self._order: Order | None = None
        self._poses: list[Position] = []
        self._tracks: list[News] = []
        self._count, self._stride = 0, 1

    @property
    def loss(self) -> str:
        """How the vehicle could have been lost, if it could."""
        return 'captured' if self.clearance <= 0.0 else 'collided' * (self.wall_clearance <= 0.0)

    def add(self, record: Record) -> None:
        if isinstance(record, Order):
            self._order = record
            self._jumps.note(record)
        elif isinstance(record, Position):
            self._add_pose(record)
        elif isinstance(record, News) and record.kind == 'tracks' and self._opponents:
            self._opponents.add(record)
            self._tracks.append(record)
        elif isinstance(record, Scan) and self._opponents:
            self._opponents.sightings.add(record)
            sites = self._scenario.sites.values()
            self._tracks += [
                News('scans', record.time, record.received, '', point, error)
                for point, error in record.objects
                if any(abs(point - complex(s.x, s.y)) <= s.range + s.position_error for s in sites)
            ]
        del self._tracks[: -10 * _CHUNK]

    def finish(self) -> None:
        """Take in the end of the flight, where one stream may have stopped before the other."""
        if self._poses and self._order:
            self._check_pose(self._order.time)
        self._audit()

    def _check_pose(self, time: float) -> None:
        late = time - self._poses[-1].time - self._scenario['odom_timeout']
        self._verdicts.check('odometry', late, 's', time)

    def _add_pose(self, pose: Position) -> None:
        if self._poses and pose.time <= self._poses[-1].time:
            return
        if (scenario := self._timeline.at(pose.time)) is not self._scenario:
            self._audit()
            self._scenario, self._is_leaving = scenario, bool(self._poses)
        if self._is_leaving and scenario.tuning.level == 1 and not _depth(scenario, pose) > 0.0:
            self._poses.append(pose)
            self._audit()
            self._poses, self._is_leaving = [], False
        if self._poses:
            self._check_pose(pose.time)
        elif self._opponents is not None and scenario.sites:
            self._verdicts.check('start', _depth(scenario, pose) - 1e-9, 'm', pose.time)
        self._verdicts.check(
            'pose', self._jumps.size(pose) - scenario.tuning.margin, 'm', pose.time
        )
        self._poses.append(pose)
        if self._count % self._stride == 0:
            self.path.append(pose.point)
        self._count += 1
        if len(self.path) > _MOST_POINTS:
            self.path, self._stride = self.path[::2], 2 * self._stride
        if len(self._poses) > _CHUNK:
            self._audit()

    def _audit(self) -> None:
        scenario, opponents, poses = self._scenario, self._opponents, self._poses
        times, points = [pose.time for pose in poses], [pose.point for pose in poses]
        tracks, self._poses, self._tracks = self._tracks, poses[-1:], []
        if opponents is None or not poses:
            return
        path, level = FlownPath(times, points), scenario.tuning.level
        walls = path.wall_clearance(scenario.fence, scenario.obstacles.values())
        self.wall_clearance = min(self.wall_clearance, walls)
        if level > 1 or self._is_leaving:  # it may have cut in under any earlier settings
            level = max(2, *(one.tuning.level for one in self._timeline.scenarios))
        if level == 1:
            misses = [path.keep_out_clearance(scenario.sites.values())]
        elif level == 2:
            misses = [path.clearance([*opponents.flights, *opponents.sightings.flights])]
        else:  # the path relied on where the pursuers really flew, as far as that was known
            there = np.interp([track.time for track in tracks], times, points).tolist()
            misses = [
                abs(at - track.point) - track.error - opponents.capture_radius(track)
                for at, track in zip(there, tracks, strict=True)
            ]
            misses.append(path.clearance(opponents.untracked))
        self.clearance = min(self.clearance, *misses)


def _depth(scenario: Scenario, pose: Position) -> float:
    sites = scenario.sites.values()
    depths = (site_radius(site) - abs(pose.point - complex(site.x, site.y)) for site in sites)
    return max(depths, default=-math.inf)
