"""The pilot: one tick, in which the navigator or a caller proposes and the guard decides."""

from cmath import phase
from dataclasses import replace

from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.guard.escape import ROUNDING
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.guard.monitor import MotionMonitor
from rlp_nav.core.guard.smoothing import Smoother
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import Command, State, Tuning, Vehicle
from rlp_nav.core.motion import Dynamics, Move, wrap
from rlp_nav.core.steering import override
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.navigator import Navigator
from rlp_nav.core.steering.room import Room
from rlp_nav.core.steering.station import Station

_NO_ESCAPE = 'no move toward the goal has an escape plan'
_NO_POSE = 'there is no pose'
_MUST_LEAVE = 'it is inside a range with no warning of launches'
_BEYOND_LIMITS = "the command is beyond the vehicle's limits"
_SETTLING = 'the vehicle may still be moving as it was when it was taken over'
_NEAR_WALL = 'the command leads too near a wall'
_NO_WAY_OUT = 'the command would leave no escape from a pursuer'


class Pilot:
    """Everything that depends on the vehicle and its goal.

    Attributes:
        threats: what the last tick was decided on.
        plans_in_step: false when the owner calls `plan` itself, between ticks.
    """

    def __init__(self, vehicle: Vehicle, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self.vehicle = vehicle
        self.dynamics = Dynamics(vehicle, knowledge.tuning.period)
        self.navigator: Navigator | None = None
        self.plans_in_step = True
        self.forget_motion()

    @property
    def goal(self) -> complex | None:
        return None if self.navigator is None else self.navigator.goal

    def set_goal(self, goal: complex | None) -> None:
        last, navigator, threats = self.goal, self.navigator, self.threats
        if goal == last:
            return
        if goal is None or not (navigator and threats and navigator.nudge_goal(goal, threats)):
            self._head_for(goal)
        elif last is not None and abs(goal - last) > self.knowledge.tuning.goal_tolerance:
            self._station.has_arrived = False

    def forget_motion(self) -> None:
        """Start as if switched on here, with the same goal and the same news of the pursuers."""
        self.threats: Threats | None = None
        self._reckoning = DeadReckoning(self.dynamics)
        self._monitor = MotionMonitor(self._reckoning, self.knowledge.alert)
        self._smoother = Smoother(self._reckoning)
        self._obstacles: list[Zone] = []
        self._caught_inside = False
        self._yaw = 0.0
        self._renew()

    def retune(self, vehicle: Vehicle, tuning: Tuning) -> None:
        """Change the settings in flight. The heartbeat timeout must stay."""
        is_same = (vehicle, tuning.period) == (self.vehicle, self.dynamics.period)
        plan = self.guard.plan if is_same else None
        was_agile = self.dynamics.agile
        self.knowledge.tuning, self.vehicle = tuning, vehicle
        self.dynamics = self._reckoning.dynamics = Dynamics(vehicle, tuning.period)
        if self.dynamics.agile != was_agile:  # its past commands are of another kind
            self.forget_motion()
        self._renew()
        self.guard.plan = plan  # unproven, so it is checked afresh before it is flown

    def plan(self) -> bool:
        """Do a slice of route planning, and return whether more is left."""
        if self.navigator is None or self.threats is None:
            return False
        self.navigator.plan(self.threats, self._reckoning.slip)
        return self.navigator.is_planning

    def way_ahead(self) -> list[complex]:
        """Return the path from here if nothing more launches; none without a goal to go to."""
        if self.navigator is None or self.threats is None or self._station.has_arrived:
            return []
        return self.navigator.way_ahead(self.threats.pose)

    def step(self, time: float, fix: complex, yaw: float, age: float) -> Command:
        threats, navigator = self._look(time, fix, yaw, age), self.navigator
        must_leave = self._must_leave(threats)
        if navigator is None:
            return self._retreat(threats, State.IDLE)
        station, pose = self._station, threats.pose
        had_arrived = station.has_arrived
        station.update(navigator.goal, pose.position)
        if must_leave or had_arrived > station.has_arrived:
            navigator.interrupt()
        if must_leave:
            return self._retreat(threats, State.BLOCKED, _MUST_LEAVE)
        if station.has_arrived:
            if reason := navigator.goal_obstruction(threats):
                return self._retreat(threats, State.BLOCKED, reason)
            wanted = station.move(navigator.goal, pose)
            if wanted and (move := self._permit(wanted, threats, may_swerve=False)):
                return self._command(move, threats, State.ARRIVED)
            return self._retreat(threats, State.ARRIVED)

        aim = navigator.aim(threats, self._reckoning.slip, self.plans_in_step)
        if aim and (move := self._permit(move_toward(aim, pose, self.dynamics), threats)):
            state = State.DIRECT if aim.is_last else State.CUTTING
            state = State.BLOCKED if navigator.obstruction else state
            return self._command(move, threats, state, navigator.obstruction)
        if aim is None and (move := self._wait_here(threats)):
            return self._command(move, threats, State.BLOCKED, navigator.obstruction)
        command = self._retreat(threats, State.BLOCKED, navigator.obstruction or _NO_ESCAPE)
        if command.state is State.ESCAPING and navigator.obstruction and threats.depth <= 0.0:
            command.state = State.BLOCKED  # it is only making room to wait in
        return command

    def filter(self, time: float, fix: complex, yaw: float, age: float, given: Command) -> Command:
        """Return `given` if it has an escape plan, and otherwise the nearest command that has."""
        threats, dynamics = self._look(time, fix, yaw, age), self.dynamics
        asked = override.requested(given, threats.pose, dynamics)
        wanted = override.flyable(asked, threats.pose, dynamics)
        if self._permit_callers(wanted, threats):
            if wanted is asked:
                return self._pass_on(given, asked)
            command = self._command(wanted, threats, State.OVERRIDING, _BEYOND_LIMITS)
        elif self._monitor.is_settling:
            rest = self._permit(wanted, threats) or self.guard.retreat(threats)
            command = self._command(rest, threats, self._escape_state(State.OVERRIDING), _SETTLING)
        else:
            fallback = self.guard.retreat(threats)
            move = override.nearest_permitted(wanted, fallback, self.guard, threats, dynamics)
            state = self._escape_state(State.OVERRIDING) if move is fallback else State.OVERRIDING
            reason = _NEAR_WALL if threats.wall_gap < -threats.depth else _NO_WAY_OUT
            command = self._command(move, threats, state, reason)
        if dynamics.takes_heading:
            command.turn_rate = given.turn_rate  # its yaw is not planned
        return command

    def pass_early(
        self, time: float, fix: complex, yaw: float, age: float, given: Command
    ) -> Command | None:
        """Before a period is up, return `given` if it may start at once. None changes nothing."""
        threats, dynamics = self._look(time, fix, yaw, age), self.dynamics
        asked = override.requested(given, threats.pose, dynamics)
        share = (time - self._reckoning.changed_at) / dynamics.period
        if override.flyable(asked, threats.pose, dynamics, min(1.0, share)) is not asked:
            return None
        return self._pass_on(given, asked) if self._permit_callers(asked, threats) else None

    def leave(self, time: float, fix: complex, yaw: float, age: float) -> Command:
        """Fly as if there were no goal."""
        if self.navigator is not None:
            self.navigator.interrupt()
        return self._retreat(self._look(time, fix, yaw, age), State.IDLE)

    def step_blind(self, time: float) -> Command | None:
        self.knowledge.update(time)
        if (pose := self._reckoning.reckon(time)) is None:
            return None
        self.threats = self.knowledge.threats(pose)
        self._yaw = pose.heading
        state = State.IDLE
        if self.navigator is not None:
            self.navigator.interrupt()
            state = State.ARRIVED if self._station.has_arrived else State.BLOCKED
        return self._retreat(self.threats, state, _NO_POSE, has_fix=False)

    def redraw_walls(self) -> None:
        """Route afresh round the polygons that are now known."""
        self.room.set_walls(self.knowledge.polygons)
        self._head_for(self.goal)

    def _renew(self) -> None:
        self.guard = Guard(self.dynamics, self.knowledge.tuning.margin)
        self.room = Room(self.dynamics, self.knowledge.tuning)
        self.redraw_walls()

    def _head_for(self, goal: complex | None) -> None:
        knowledge, dynamics, room = self.knowledge, self.dynamics, self.room
        room.plugs = []
        self.navigator = None if goal is None else Navigator(goal, knowledge, dynamics, room)
        self._station = Station(dynamics, knowledge.tuning.goal_tolerance, room.probe)

    def _look(self, time: float, fix: complex, yaw: float, age: float) -> Threats:
        self.knowledge.update(time)
        pose = self._reckoning.locate(time, fix, yaw, age)
        margin, smoother = self.knowledge.tuning.margin, self._smoother
        self._monitor.update(2.0 * margin)
        smoother.update(margin)
        pose.position += smoother.offset
        pose.error += self._monitor.overrun + smoother.error
        if smoother.noise != self.room.noise:
            self.room.allow_for(smoother.noise)
        self._yaw, self.threats = yaw, self.knowledge.threats(pose)
        return self.threats

    def _must_leave(self, threats: Threats) -> bool:
        """Whether the vehicle is in a wall, or in a zone that it is blind in or did not choose."""
        knowledge = self.knowledge
        known, self._obstacles = self._obstacles, knowledge.obstacles
        if threats.depth <= ROUNDING:
            self._caught_inside = False
            return threats.wall_gap <= 0.0
        if known is not knowledge.obstacles:
            self._caught_inside |= any(
                gap < -ROUNDING and zone not in known for gap, zone in threats.nearest_first
            )
        return self._caught_inside or knowledge.is_blind

    def _permit(self, wanted: Move, threats: Threats, may_swerve: bool = True) -> Move | None:
        if self._monitor.is_settling:
            wanted, may_swerve = self.dynamics.rest(threats.pose.heading), False
        return self.guard.permit(wanted, threats, may_swerve)

    def _wait_here(self, threats: Threats) -> Move | None:
        """Stop outside the zones, rather than run off along an escape that nothing calls for."""
        if (
            self.dynamics.can_stop
            and threats.depth < 0.0
            and not self.guard.is_holding(threats.time)
        ):
            return self._permit(Move(0.0), threats, may_swerve=False)
        return None

    def _permit_callers(self, move: Move, threats: Threats) -> bool:
        """A caller does not wait for the vehicle to settle, so allow for the worst until it has."""
        if self.navigator is not None:
            self.navigator.interrupt()
        monitor, pose = self._monitor, threats.pose
        if monitor.is_settling:
            threats = self.knowledge.threats(
                replace(pose, error=pose.error + monitor.worst_overrun)
            )
        if self.guard.permit(move, threats, may_swerve=False) is None:
            return False
        monitor.was_commanded |= bool(move.velocity or move.turn_rate)
        return True

    def _pass_on(self, given: Command, move: Move) -> Command:
        self._reckoning.record(move)
        return replace(given, state=State.PASSING, clearance=self.guard.clearance)

    def _retreat(
        self, threats: Threats, state: State, reason: str = '', has_fix: bool = True
    ) -> Command:
        """Fly the escape plan; `state` applies once that has only to hold."""
        move = self.guard.retreat(threats, has_fix)
        return self._command(move, threats, self._escape_state(state), reason)

    def _escape_state(self, holding: State) -> State:
        if self.guard.clearance < -2.0 * ROUNDING:
            return State.UNSAFE
        is_running = not self.guard.is_holding(self.knowledge.now)
        return State.ESCAPING if is_running and holding is not State.ARRIVED else holding

    def _command(self, move: Move, threats: Threats, state: State, reason: str = '') -> Command:
        self._reckoning.record(move)
        dynamics, heading, turn_rate = self.dynamics, threats.pose.heading, move.turn_rate
        if dynamics.agile:
            heading, speed = (
                phase(move.velocity) if move.velocity else self._yaw,
                abs(move.velocity),
            )
        else:
            # A vehicle that is told a heading flies the chord of the arc that was planned.
            heading += turn_rate * dynamics.period * (0.5 if dynamics.takes_heading else 1.0)
            speed = move.velocity.real
        if dynamics.takes_heading:
            turn_rate = wrap(heading - self._yaw) / dynamics.period
        return Command(wrap(heading), speed, turn_rate, state, self.guard.clearance, reason)
