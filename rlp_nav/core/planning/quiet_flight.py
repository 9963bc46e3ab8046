"""Flies a copy of the pilot through a quiet trip, many periods at a stride, to be quick."""

from cmath import phase, rect
from dataclasses import replace
from math import exp, inf

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.guard.pace import Pace
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import State
from rlp_nav.core.motion import Move, Pose, distance_to_run, wrap
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.legs import Leg
from rlp_nav.core.steering.pilot import Pilot

_BESIDE_A_ZONE = 0.08  # of its radius in one stride, whose chord is then 0.1% off its arc
_IN_THE_OPEN = 0.5  # of the distance to the nearest zone or wall
_SLACK = 0.3  # of the deadline's spare time, which falls up to three times as fast as it flies
_SHORTEST = 0.01  # of a zone's radius, which bounds the work where there is none to spare
_BEND = 0.1  # rad between the points of the path


class _RehearsalGuard(Guard):
    """Checks plans as the guard does, from a pose that it is given, and commands no vehicle."""

    def place(self, pose: Pose) -> Threats:
        self.pace = Pace(self.dynamics.period)  # a long stride is not a late tick
        return self._begin(self.knowledge.now, pose, False)

    def move(self) -> Move:
        return self._permitted or self.fallback()


class QuietFlight:
    """A pilot with the settings of a real one, and a vehicle that does as it is told.

    Attributes:
        path: where it has been.
        time_in_range: how long it has been inside a zone [s].
    """

    def __init__(self, real: Pilot, start: complex, yaw: float) -> None:
        known = real.guard.knowledge
        self._knowledge = Knowledge(known.sites, known.tuning)
        self._knowledge.walls = known.walls
        self._guard = _RehearsalGuard(real.guard.vehicle, self._knowledge, real.guard.stall)
        self.pilot = Pilot(self._guard)
        self.pilot.polygons, self.pilot.raster = real.polygons, real.raster
        self.pilot.keep_current()
        self.time = self.time_in_range = 0.0
        self.path, self.state, self.reason = [start], State.IDLE, ''
        self._pose = Pose(start, yaw, self._guard.dynamics.rest(yaw))
        self._hear()
        self.zones = self._knowledge.obstacles

    def follow(self, waypoints: list[complex], legs: list[Leg]) -> None:
        """Take on a mission whose legs have been surveyed. It skips what cannot be reached."""
        self.pilot.set_mission(waypoints, skips=True)
        assert self.pilot.mission is not None
        self.pilot.mission.take_survey(legs, self.pilot.space)

    def tick(self) -> None:
        """Fly one period through the whole guard, as a take-over needs."""
        guard, pose = self._guard, self._pose
        self._hear()
        threats = guard.look(self.time, pose.position, pose.heading, 0.0)
        self.state, self.reason = self.pilot.propose(threats)
        guard.command(self.state)
        self._advance(guard.estimator.reckoning.now.move, 1, threats)
        self.path.append(self._pose.position)

    def stride(self) -> None:
        """Ask the pilot once, and hold its aim for as long as that would change little."""
        guard, pilot, dynamics = self._guard, self.pilot, self._guard.dynamics
        self._hear()
        threats = guard.place(replace(self._pose))
        goal, (self.state, self.reason) = pilot.goal, pilot.propose(threats)
        if self.state is State.ARRIVED or pilot.goal != goal:
            return
        has_planned = False
        if pilot.navigator and (pilot.navigator.has_route or pilot.raster is None):
            while pilot.plan():  # it plans as it flies, so that this takes no time
                has_planned = True
        aim, move = pilot.aim, guard.move()
        if has_planned:  # its aim may be about to change
            self._advance(move, 1, threats)
        elif aim is None or move != guard.limit(move_toward(aim, self._pose, dynamics)):
            is_steady = move == self._pose.last and not move.turn_rate and threats.nearest_first
            run = (
                _SHORTEST * threats.nearest_first[0][1].radius
                if is_steady and not threats.walls
                else 0.0
            )
            self._advance(move, int(run / dynamics.stride) or 1, threats)
        else:
            self._hold(aim, int(self._reach(aim, threats) / dynamics.stride) or 1, threats)
        self.path.append(self._pose.position)

    def _reach(self, aim: Aim, threats: Threats) -> float:
        reach = min(aim.left, _IN_THE_OPEN * threats.wall_gap)
        for gap, zone in threats.nearest_first[:1]:
            open_ground = _IN_THE_OPEN * (gap - self.pilot.space.widest)
            reach = min(reach, max(_BESIDE_A_ZONE * zone.radius, open_ground))
            if (navigator := self.pilot.navigator) and open_ground < _BESIDE_A_ZONE * zone.radius:
                spare = _SLACK * navigator.deadline.spare * self._guard.dynamics.speed
                reach = min(reach, max(spare, _SHORTEST * zone.radius))
        return max(0.0, reach)

    def _hold(self, aim: Aim, periods: int, threats: Threats) -> None:
        """Steer for a heading, or for a point until it has been reached."""
        dynamics, tolerance = self._guard.dynamics, self._knowledge.tuning.goal_tolerance
        pose, aim, drawn = self._pose, replace(aim), self._pose.heading
        point = pose.position + rect(aim.stop_in, aim.heading) if aim.stop_in else complex(inf)
        slowing = dynamics.speed * (dynamics.speed_ramp + 2.0 * self.pilot.space.lookahead)
        while periods > 0:
            before, left = pose.position, abs(point - pose.position)
            if aim.stop_in:
                aim.heading, aim.stop_in = phase(point - before), left
            move = dynamics.limit(move_toward(aim, pose, dynamics), pose.last)
            change = abs(move.velocity - pose.last.velocity) + abs(move.turn_rate) * dynamics.stride
            steps = 1
            if change < 1e-6 * dynamics.speed:  # it is cruising straight
                steps = max(1, int(min(periods, (left - slowing - tolerance) / dynamics.stride)))
            self._advance(move, steps, threats)
            periods -= steps
            if aim.stop_in and distance_to_run(point, before, pose.position) <= tolerance:
                self.pilot.note_position(before)
                return
            if abs(wrap(pose.heading - drawn)) > _BEND:
                drawn = pose.heading
                self.path.append(pose.position)

    def _advance(self, move: Move, periods: int, threats: Threats) -> None:
        dynamics, pose = self._guard.dynamics, self._pose
        duration, lag = periods * dynamics.period, dynamics.response_time
        pose.position += move.displacement(0.0 if dynamics.holonomic else pose.heading, duration)
        pose.heading = dynamics.facing(pose, move)
        change = abs(move.velocity - pose.last.velocity) + abs(move.turn_rate) * dynamics.stride
        pose.velocity_lag = (pose.velocity_lag + change) * exp(-duration / lag) if lag else 0.0
        pose.last, self.time = move, self.time + duration
        for _, zone in threats.nearest_first[:2]:
            if abs(pose.position - zone.centre) < zone.radius:
                self.time_in_range += duration
                break

    def _hear(self) -> None:
        """The detector has always been watching."""
        knowledge = self._knowledge
        knowledge.heartbeats.append(self.time)
        knowledge.update(self.time)
        knowledge.coverage.gaps = knowledge.facts.gaps = ()
