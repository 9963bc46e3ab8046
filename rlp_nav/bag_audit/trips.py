"""Finds which waypoints were reached, and whether each trip ended by the time that it promised."""

import math
from collections import deque
from dataclasses import dataclass

from rlp_nav.bag_audit.records import AutopilotMode, Order, Position, Record, Wind
from rlp_nav.bag_audit.timeline import Dispatch, Timeline
from rlp_nav.bag_audit.verdicts import Verdicts
from rlp_nav.core.motion import Point, distance_to_run
from rlp_nav.settings.evaders import evader_of

_MOST_SKIPPED = 20  # in a row


@dataclass
class FlownTrip:
    """When it was given, and when each waypoint was reached, if it was. Both are from the start."""

    time: float
    waypoints: list[Point]
    reached: list[float | None]


class TripLog:
    """Takes the records in turn. A time is judged only for a trip that is begun from rest."""

    def __init__(self, timeline: Timeline, verdicts: Verdicts, start: float) -> None:
        self.trips: list[FlownTrip] = []
        self._timeline, self._verdicts, self._start = timeline, verdicts, start
        self._dispatches = deque(timeline.dispatches)
        self._stops, self._next = tuple[complex, ...](), 0
        self._pose: Position | None = None
        self._wind, self._is_moving, self._is_obeyed = complex(math.nan), False, True
        self._due: float | None = None  # until it sets off

    def add(self, record: Record) -> None:
        if isinstance(record, Order | Position):
            while self._dispatches and self._dispatches[0].time <= record.time:
                self._take(self._dispatches.popleft())
        if isinstance(record, Order):
            self._is_moving = bool(record.velocity)
        elif isinstance(record, Wind):
            self._wind = record.velocity
        elif isinstance(record, AutopilotMode):
            self._is_obeyed = record.obeys
            self._due = self._due if record.obeys else self._due and math.inf
        elif isinstance(record, Position):
            last, self._pose = self._pose or record, record
            if self._stops[self._next :] and self._is_obeyed:
                self._follow(last, record)

    def _take(self, dispatch: Dispatch) -> None:
        if dispatch.stops is None:
            self._due = self._due and math.inf
            return
        self._stops, self._next = dispatch.stops, 0
        self._due = None if dispatch.is_whole and not self._is_moving else math.inf
        if self._stops:
            time = round(max(0.0, dispatch.time - self._start), 3)
            points = [(stop.real, stop.imag) for stop in self._stops]
            self.trips.append(FlownTrip(time, points, [None] * len(points)))

    def _follow(self, last: Position, pose: Position) -> None:
        scenario = self._timeline.at(pose.time)
        if self._due is None and self._is_moving:
            self._due = math.inf if scenario['skip_unreachable'] else self._promised(pose)
        within = scenario.tuning.goal_tolerance + scenario.tuning.margin
        end = self._next + 1 + _MOST_SKIPPED * scenario['skip_unreachable']
        for index, stop in enumerate(self._stops[self._next : end], self._next):
            if distance_to_run(stop, last.point, pose.point) <= within:
                self.trips[-1].reached[index] = round(pose.time - self._start, 3)
                self._next = index + 1
                break
        is_over = self._next == len(self._stops)
        if self._due is not None and self._due < math.inf and (is_over or pose.time > self._due):
            self._verdicts.check('arrival', pose.time - self._due, 's', pose.time)

    def _promised(self, pose: Position) -> float:
        """The time that is promised is the claim under test, so only that comes from the evader."""
        evader = evader_of(self._timeline.at(pose.time))
        evader.set_waypoints([(stop.real, stop.imag) for stop in self._stops[self._next :]])
        evader.report_wind(0.0, self._wind.real, self._wind.imag)
        yaw = 0.0 if math.isnan(pose.yaw) else pose.yaw
        return pose.time + evader.worst_duration(pose.point.real, pose.point.imag, yaw)
