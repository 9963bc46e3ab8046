"""Flies a copy of the pilot through a quiet trip, many periods at a stride, to be quick."""

from cmath import phase, rect
from dataclasses import replace
from math import exp, inf

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.guard.pace import Pace
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import State
from rlp_nav.core.motion import Move, Pose, distance_to_run, within, wrap
from rlp_nav.core.planning.mission import Mission
from rlp_nav.core.planning.sequencer import Sequencer
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.ways_out import at_once
from rlp_nav.core.steering.wind import WindEstimate

_BESIDE_A_ZONE = 0.08  # of its radius in one stride, whose chord is then 0.1% off its arc
_IN_THE_OPEN = 0.5  # of the distance to the nearest zone or wall
_SLACK = 0.3  # of the deadline's spare time, which falls up to three times as fast as it flies
_SHORTEST = 0.01  # of a zone's radius, which bounds the work where there is none to spare
_MOST_TICKS = 20_000  # of a take-over
_BEND = 0.1  # rad between the points of the path


class _RehearsalGuard(Guard):
    """Checks plans as the guard does, from a pose that it is given, and commands no vehicle."""

    def place(self, pose: Pose) -> Threats:
        self.pace = Pace(self.dynamics.period)  # a long stride is not a late tick
        self.estimator.monitor.is_settling = False
        return self._begin(self.knowledge.now, pose, True, False)

    def move(self) -> Move:
        return self._permitted or self.fallback()


class QuietFlight:
    """A pilot with the settings of a real one, and a vehicle that does as it is told.

    Attributes:
        path: where it has been.
        time_in_range: how long it has been inside a zone [s].
    """

    def __init__(self, real: Sequencer, mission: Mission, start: complex, yaw: float) -> None:
        known = real.guard.knowledge
        self._knowledge = Knowledge(known.sites, known.tuning)
        self._knowledge.walls = known.walls
        self._guard = guard = _RehearsalGuard(real.guard.vehicle, self._knowledge, at_once)
        guard.stall, guard.oldest_fix = real.guard.stall, real.guard.oldest_fix
        guard.release()
        is_wrong = real.guard.estimator.monitor.is_wind_wrong
        report = None if is_wrong else known.wind.velocity
        self._knowledge.wind.set_steady(report)
        wind = real.pilot.wind.expected if report is None else report
        self._wind = within(wind, real.guard.vehicle.drift)
        self._stride = guard.dynamics.stride + abs(self._wind) * guard.dynamics.period
        self.sequencer = Sequencer(self._guard)
        self.pilot = self.sequencer.pilot
        self.pilot.polygons, self.pilot.raster = real.pilot.polygons, real.pilot.raster
        self.pilot.wind = WindEstimate(self._wind)
        self.sequencer.set_mission(mission)
        self.time = self.time_in_range = 0.0
        self.path, self.state, self.reason = [start], State.IDLE, ''
        self._pose = Pose(start, yaw, self._guard.dynamics.rest(yaw), wind=report)

    def set_off(self) -> float:
        """Take over through the whole guard, and survey the legs. Return when that began."""
        guard, sequencer, pose = self._guard, self.sequencer, self._pose
        while (
            sequencer.surveyed_at == inf
            and len(self.path) < _MOST_TICKS
            and not self.pilot.arrival.has_arrived
        ):
            self._hear()
            threats = guard.look(self.time, pose.position, pose.heading, 0.0)
            self.state, self.reason = sequencer.propose(threats)
            while sequencer.surveyed_at < inf and sequencer.plan():
                pass
            guard.command(self.state)
            self._advance(guard.estimator.reckoning.now.move, 1, threats)
            self.path.append(pose.position)
        return min(sequencer.surveyed_at, self.time)

    def stride(self) -> None:
        """Ask the pilot once, and hold its aim for as long as that would change little."""
        guard, pilot, dynamics = self._guard, self.pilot, self._guard.dynamics
        self._hear()
        threats = guard.place(replace(self._pose))
        leg, (self.state, self.reason) = pilot.navigator, self.sequencer.propose(threats)
        if self.state is State.ARRIVED or pilot.navigator is not leg:
            return
        has_planned = False
        while self.sequencer.plan():  # it plans as it flies, so that this takes no time
            has_planned = True
        aim, move = pilot.aim, guard.move()
        if has_planned:  # its aim may be about to change
            self._advance(move, 1, threats)
        elif aim is None or move != guard.limit(move_toward(aim, self._pose, pilot.space)):
            is_steady = move == self._pose.last and not move.turn_rate and threats.nearest_first
            may_skip = is_steady and not threats.walls
            run = _SHORTEST * threats.nearest_first[0][1].radius if may_skip else 0.0
            self._advance(move, int(run / dynamics.stride) or 1, threats)
        else:
            self._hold(aim, int(self._reach(aim, threats) / self._stride) or 1, threats)
        self.path.append(self._pose.position)

    def wait_until(self, time: float) -> None:
        self.time, self._pose.last = time, self._guard.dynamics.rest(self._pose.heading)

    def _reach(self, aim: Aim, threats: Threats) -> float:
        reach = min(aim.left, _IN_THE_OPEN * threats.wall_gap)
        for gap, zone in threats.nearest_first[:1]:
            open_ground = _IN_THE_OPEN * (gap - self.pilot.space.widest)
            reach = min(reach, max(_BESIDE_A_ZONE * zone.radius, open_ground))
            deadline = self.pilot.navigator.router.deadline if self.pilot.navigator else None
            if deadline and open_ground < _BESIDE_A_ZONE * zone.radius:
                spare = _SLACK * deadline.spare * self._guard.dynamics.speed
                reach = min(reach, max(spare, _SHORTEST * zone.radius))
        return max(0.0, reach)

    def _hold(self, aim: Aim, periods: int, threats: Threats) -> None:
        """Steer for a heading, or for a point until it has been reached."""
        dynamics, tolerance = self._guard.dynamics, self._knowledge.tuning.goal_tolerance
        pose, aim, drawn = self._pose, replace(aim), self._pose.heading
        course = aim.heading - aim.crab
        point = pose.position + rect(aim.stop_in, course) if aim.stop_in else complex(inf)
        slowing = dynamics.speed * (dynamics.speed_ramp + 2.0 * self.pilot.space.lookahead)
        while periods > 0:
            before, left = pose.position, abs(point - pose.position)
            if aim.stop_in:
                aim.heading, aim.stop_in = phase(point - before) + aim.crab, left
            move = dynamics.limit(move_toward(aim, pose, self.pilot.space), pose.last)
            change = abs(move.velocity - pose.last.velocity) + abs(move.turn_rate) * dynamics.stride
            steps = 1
            if change < 1e-6 * dynamics.speed:  # it is cruising straight
                steps = max(1, int(min(periods, (left - slowing - tolerance) / self._stride)))
            self._advance(move, steps, threats)
            periods -= steps
            if aim.stop_in and distance_to_run(point, before, pose.position) <= tolerance:
                self.sequencer.last_position = before
                return
            if abs(wrap(pose.heading - drawn)) > _BEND:
                drawn = pose.heading
                self.path.append(pose.position)

    def _advance(self, move: Move, periods: int, threats: Threats) -> None:
        dynamics, pose = self._guard.dynamics, self._pose
        duration, lag = periods * dynamics.period, dynamics.response_time
        pose.position += move.displacement(0.0 if dynamics.holonomic else pose.heading, duration)
        pose.position += self._wind * duration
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
