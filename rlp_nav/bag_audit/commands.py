"""Checks how the vehicle was commanded: the pace, the take-over, and who obeyed."""

import math
from collections import deque
from statistics import median

from rlp_nav.bag_audit.records import AutopilotMode, Order, Position, Record
from rlp_nav.bag_audit.timeline import Timeline
from rlp_nav.bag_audit.verdicts import Verdicts
from rlp_nav.core.model import site_radius

_LATE = 2.5  # periods between two commands, which are put down to the recorder's own jitter
_SLOW, _PACE_OF = 1.1, 50  # a pace, over so many commands
_OVER_SPEED = 1.1
_SPEED_OVER = 0.5  # s


class CommandLog:
    """Takes the records in turn. Unless it `is_placed`, the poses are not in the sites' frame."""

    def __init__(self, timeline: Timeline, verdicts: Verdicts, is_placed: bool) -> None:
        self._timeline, self._verdicts, self._is_placed = timeline, verdicts, is_placed
        self._order: Order | None = None
        self._gaps: deque[float] = deque(maxlen=_PACE_OF)
        self._pose: Position | None = None
        self._taken_at: Position | None = None  # until its speed has been measured
        self._ignored_since = math.inf

    def add(self, record: Record) -> None:
        if isinstance(record, Order):
            self._add_order(record)
        elif isinstance(record, Position):
            self._add_pose(record)
        elif isinstance(record, AutopilotMode):
            if record.obeys and self._ignored_since < math.inf:
                self._taken_at = self._pose
            self._ignored_since = (
                math.inf if record.obeys else min(self._ignored_since, record.time)
            )
            self._verdicts.check('obeyed', 0.0, 's', record.time)

    def finish(self) -> None:
        """Take in the end of the flight, where the commands may have stopped before the poses."""
        if self._pose is not None:
            self._check_held((time := self._pose.time) - self._timeline.at(time)['odom_timeout'])

    def _add_order(self, order: Order) -> None:
        last, period = self._order, self._timeline.at(order.time).tuning.period
        self._check_held(order.time)
        self._order = order
        if last is None:
            self._taken_at = self._pose or Position(math.nan, 0j, 0.0, '')
            return
        self._gaps.append(order.time - last.time)
        if len(self._gaps) == _PACE_OF:
            usual = median(self._gaps)
            self._verdicts.check(
                'pace', (usual - period) * (usual > _SLOW * period), 's', order.time
            )
            self._gaps.clear()

    def _check_held(self, time: float) -> None:
        if (last := self._order) is not None and (last.velocity or last.turn_rate):
            scenario = self._timeline.at(time)
            period, held = scenario.tuning.period, time - last.time
            over = held - period - scenario.watchdog_timeout
            self._verdicts.check('period', over * (held > _LATE * period), 's', time)

    def _add_pose(self, pose: Position) -> None:
        scenario, self._pose = self._timeline.at(pose.time), pose
        if (taken := self._taken_at) is not None and math.isnan(taken.time):
            self._taken_at = pose
        elif taken is not None and (elapsed := pose.time - taken.time) >= _SPEED_OVER:
            speed = (abs(pose.point - taken.point) - scenario.tuning.margin) / elapsed
            most = _OVER_SPEED * scenario.vehicle.speed + scenario.vehicle.drift
            self._verdicts.check('take_over', speed - most, 'm/s', taken.time)
            self._taken_at = None
        if self._ignored_since < math.inf:
            sites = scenario.sites.values() if self._is_placed else ()
            if any(abs(pose.point - complex(s.x, s.y)) < site_radius(s) for s in sites):
                self._verdicts.check('obeyed', pose.time - self._ignored_since, 's', pose.time)
