"""The controls: a pose in, and a command out that the guard has passed, whoever proposed it."""

from cmath import phase
from dataclasses import replace

from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.guard.escape import ROUNDING
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.guard.monitor import MotionMonitor
from rlp_nav.core.guard.smoothing import Smoother
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Command, State, Tuning, Vehicle
from rlp_nav.core.motion import Dynamics, Move, wrap


class Controls:
    """Everything that depends on the vehicle and its motion. A tick is a look, and a command.

    Attributes:
        threats: what the last tick was decided on.
    """

    def __init__(self, vehicle: Vehicle, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self.vehicle = vehicle
        self.dynamics = Dynamics(vehicle, knowledge.tuning.period)
        self.forget_motion()

    def forget_motion(self) -> None:
        """Start as if switched on here, with the same news of the pursuers."""
        self.threats: Threats | None = None
        self.reckoning = DeadReckoning(self.dynamics)
        self.monitor = MotionMonitor(self.reckoning, self.knowledge.alert)
        self.smoother = Smoother(self.reckoning)
        self.guard = Guard(self.dynamics, self.knowledge.tuning.margin)
        self._yaw = 0.0

    def retune(self, vehicle: Vehicle, tuning: Tuning) -> None:
        is_same = (vehicle, tuning.period) == (self.vehicle, self.dynamics.period)
        plan, was_holonomic = self.guard.plan if is_same else None, self.dynamics.holonomic
        self.knowledge.tuning, self.vehicle = tuning, vehicle
        self.dynamics = self.reckoning.dynamics = Dynamics(vehicle, tuning.period)
        if self.dynamics.holonomic != was_holonomic:  # its past commands are of another kind
            self.forget_motion()
        self.guard = Guard(self.dynamics, tuning.margin)
        self.guard.plan = plan  # unproven, so it is checked afresh before it is flown

    def look(self, time: float, fix: complex, yaw: float, age: float) -> Threats:
        self.knowledge.update(time)
        pose = self.reckoning.locate(time, fix, yaw, age)
        margin, smoother = self.knowledge.tuning.margin, self.smoother
        smoother.update(margin, self.monitor.is_coasting)  # as it was since the last fix
        self.monitor.update(2.0 * margin)
        pose.position += smoother.offset
        pose.error += self.monitor.overrun + smoother.error
        self._yaw, self.threats = yaw, self.knowledge.threats(pose)
        return self.threats

    def look_blind(self, time: float) -> Threats | None:
        """Look from where the commands have taken the vehicle, if it has ever had a pose."""
        self.knowledge.update(time)
        if (pose := self.reckoning.reckon(time)) is None:
            return None
        self._yaw, self.threats = pose.heading, self.knowledge.threats(pose)
        return self.threats

    def unsmoothed(self, threats: Threats) -> Threats:
        """Return the threats as the fix itself shows them, which is as sound."""
        pose, smoother = threats.pose, self.smoother
        fix, error = pose.position - smoother.offset, pose.error - smoother.error
        return self.knowledge.threats(replace(pose, position=fix, error=error))

    def permit(self, wanted: Move, threats: Threats, may_swerve: bool = True) -> Move | None:
        if self.monitor.is_settling:
            wanted, may_swerve = self.dynamics.rest(threats.pose.heading), False
        return self.guard.permit(wanted, threats, may_swerve)

    def retreat(
        self, threats: Threats, state: State, reason: str = '', has_fix: bool = True
    ) -> Command:
        """Fly the escape plan; `state` applies once that has only to hold."""
        move = self.guard.retreat(threats, has_fix)
        return self.command(move, threats, self.escape_state(state), reason)

    def escape_state(self, holding: State) -> State:
        if self.guard.clearance < -2.0 * ROUNDING:
            return State.UNSAFE
        is_running = not self.guard.is_holding(self.knowledge.now)
        return State.ESCAPING if is_running and holding is not State.ARRIVED else holding

    def command(self, move: Move, threats: Threats, state: State, reason: str = '') -> Command:
        self.reckoning.record(move)
        dynamics, heading, turn_rate = self.dynamics, threats.pose.heading, move.turn_rate
        if dynamics.holonomic:
            heading = phase(move.velocity) if move.velocity else self._yaw
            speed = abs(move.velocity)
        else:
            # A vehicle that is told a heading flies the chord of the arc that was planned.
            heading += turn_rate * dynamics.period * (0.5 if dynamics.takes_heading else 1.0)
            speed = move.velocity.real
        if dynamics.takes_heading:
            turn_rate = wrap(heading - self._yaw) / dynamics.period
        return Command(wrap(heading), speed, turn_rate, state, self.guard.clearance, reason)
