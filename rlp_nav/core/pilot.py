"""The pilot: one tick, in which the navigator proposes and the guard decides."""

from math import hypot

from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.guard.escape import ROUNDING
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import Alert, Command, State, Tuning, Vehicle
from rlp_nav.core.motion import Dynamics, Move, Point, Pose, wrap
from rlp_nav.core.steering.follower import move_toward
from rlp_nav.core.steering.navigator import Navigator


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
        self.arrived = False
        self.forget_motion()

    @property
    def goal(self) -> Point | None:
        return None if self.navigator is None else self.navigator.goal

    def set_goal(self, goal: Point | None) -> None:
        if goal is None or goal != self.goal or self.arrived:
            self.arrived = False
            self.navigator = goal and Navigator(goal, self.knowledge, self.guard, self.dynamics)

    def forget_motion(self) -> None:
        """Start as if switched on here, with the same goal and the same news of the pursuers."""
        self.guard = Guard(self.dynamics, self.knowledge.tuning.margin)
        self.threats: Threats | None = None
        self._reckoning = DeadReckoning(self.dynamics)
        self._obstacles: list[Zone] = []
        self._caught_inside = False
        self._renew_navigator()

    def retune(self, vehicle: Vehicle, tuning: Tuning) -> None:
        """Change the settings in flight. The period and the heartbeat timeout must stay."""
        plan = self.guard.plan if vehicle == self.vehicle else None
        self.knowledge.tuning, self.vehicle = tuning, vehicle
        self.dynamics = self._reckoning.dynamics = Dynamics(vehicle, tuning.period)
        self.guard = Guard(self.dynamics, tuning.margin)
        self.guard.plan = plan  # unproven, so it is checked afresh before it is flown
        self._renew_navigator()

    def plan(self) -> bool:
        """Do a slice of route planning, and return whether more is left."""
        if self.navigator is None or self.threats is None:
            return False
        self.navigator.plan(self.threats, self._reckoning.slip)
        return self.navigator.is_planning

    def way_ahead(self) -> list[Point]:
        """Return the path from here if nothing more launches; none without a goal to go to."""
        if self.navigator is None or self.threats is None or self.arrived:
            return []
        return self.navigator.way_ahead(self.threats.pose)

    def step(self, time: float, fix: Pose, age: float) -> Command:
        knowledge, navigator, before = self.knowledge, self.navigator, self.threats
        knowledge.update(time)
        pose = self._reckoning.locate(time, fix, age)
        if self._reckoning.slipped_too_far(knowledge.tuning.margin):
            knowledge.alert(Alert.OFF_VELOCITY)
        threats = self.threats = knowledge.threats(pose)

        must_leave = self._must_leave(threats)
        if navigator is None:
            return self._retreat(threats, State.IDLE)
        if self.arrived or self._has_reached(navigator.goal, pose, before):
            self.arrived = True
            return self._retreat(threats, State.ARRIVED)
        if must_leave:
            navigator.interrupt()
        elif aim := navigator.aim(threats, self._reckoning.slip, self.plans_in_step):
            wanted = move_toward(aim, pose.yaw, self.dynamics)
            if move := self.guard.permit(wanted, threats, knowledge.revision):
                direct = aim.is_last and move is wanted
                return self._command(move, pose, State.DIRECT if direct else State.CUTTING)
        return self._retreat(threats, State.BLOCKED)

    def step_blind(self, time: float) -> Command | None:
        self.knowledge.update(time)
        if (pose := self._reckoning.reckon(time)) is None:
            return None
        self.threats = self.knowledge.threats(pose)
        if self.navigator is None:
            return self._retreat(self.threats, State.IDLE, has_fix=False)
        self.navigator.interrupt()
        state = State.ARRIVED if self.arrived else State.BLOCKED
        return self._retreat(self.threats, state, has_fix=False)

    def _renew_navigator(self) -> None:
        if (goal := self.goal) is not None:
            self.navigator = Navigator(goal, self.knowledge, self.guard, self.dynamics)

    def _must_leave(self, threats: Threats) -> bool:
        """Whether the vehicle is inside a zone that it did not choose to enter, or is blind in."""
        knowledge = self.knowledge
        known, self._obstacles = self._obstacles, knowledge.obstacles
        if threats.depth <= ROUNDING:
            self._caught_inside = False
            return False
        if known is not knowledge.obstacles:
            self._caught_inside |= any(
                gap < -ROUNDING and zone not in known for gap, zone in threats.nearest_first
            )
        return self._caught_inside or knowledge.is_blind

    def _has_reached(self, goal: Point, pose: Pose, before: Threats | None) -> bool:
        dx, dy = goal[0] - pose.x, goal[1] - pose.y
        if before is not None and not self.dynamics.can_stop:
            # It may have flown through the goal between two ticks.
            back_x, back_y = before.pose.x - pose.x, before.pose.y - pose.y
            if 0.0 < (flown := hypot(back_x, back_y)) <= 3.0 * self.dynamics.stride:
                share = max(0.0, min(1.0, (dx * back_x + dy * back_y) / flown**2))
                dx, dy = dx - share * back_x, dy - share * back_y
        return hypot(dx, dy) <= self.knowledge.tuning.goal_tolerance

    def _retreat(self, threats: Threats, state: State, has_fix: bool = True) -> Command:
        """Fly the escape plan; `state` applies once that has come to its hold."""
        move = self.guard.retreat(threats, self.knowledge.revision, has_fix)
        if self.guard.clearance < -2.0 * ROUNDING:
            state = State.UNSAFE
        elif state is not State.ARRIVED and not self.guard.is_holding(threats.time):
            state = State.ESCAPING
        return self._command(move, threats.pose, state)

    def _command(self, move: Move, pose: Pose, state: State) -> Command:
        self._reckoning.record(move)
        period, turn_rate = self.dynamics.period, move.turn_rate
        heading = wrap(move.heading + turn_rate * period)
        if self.dynamics.agile:
            turn_rate = wrap(heading - pose.yaw) / period
        return Command(heading, move.speed, turn_rate, state, self.guard.clearance)
