"""The pilot: a tick in which the navigator proposes, and the guard decides."""

from math import inf

from rlp_nav.core.controls import Controls
from rlp_nav.core.guard.escape import ROUNDING, away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import Command, State
from rlp_nav.core.motion import Move
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.navigator import Navigator
from rlp_nav.core.steering.room import Room
from rlp_nav.core.steering.station import Station

_NO_ESCAPE = 'no move toward the goal has an escape plan'
_NO_POSE = 'there is no pose'
_MUST_LEAVE = 'it is inside a range with no warning of launches'


class Pilot:
    """Everything that depends on the goal.

    Attributes:
        plans_in_step: false when the owner calls `plan` itself, between ticks.
    """

    def __init__(self, controls: Controls) -> None:
        self.controls = controls
        self.navigator: Navigator | None = None
        self.plans_in_step = True
        self.forget_motion()

    @property
    def goal(self) -> complex | None:
        return None if self.navigator is None else self.navigator.goal

    def set_goal(self, goal: complex | None) -> None:
        last, navigator, threats = self.goal, self.navigator, self.controls.threats
        if goal == last:
            return
        if goal is None or not (navigator and threats and navigator.nudge_goal(goal, threats)):
            self._head_for(goal)
        elif last is not None and abs(goal - last) > self.controls.knowledge.tuning.goal_tolerance:
            self._station.has_arrived = False

    def forget_motion(self) -> None:
        """Start as if switched on here, with the same goal and the same news of the pursuers."""
        self.controls.forget_motion()
        self._obstacles: list[Zone] = []
        self._caught_inside = False
        self.renew()

    def renew(self) -> None:
        """Route afresh, for the settings and the walls as they now are."""
        knowledge = self.controls.knowledge
        self.room = Room(self.controls.dynamics, knowledge.tuning)
        self.room.set_walls(knowledge.polygons)
        self._head_for(self.goal)

    def plan(self) -> bool:
        """Do a slice of route planning, and return whether more is left."""
        if self.navigator is None or (threats := self.controls.threats) is None:
            return False
        self.navigator.plan(threats, self.controls.reckoning.slip)
        return self.navigator.is_planning

    def way_ahead(self) -> list[complex]:
        """Return the path from here if nothing more launches; none without a goal to go to."""
        threats = self.controls.threats
        if self.navigator is None or threats is None or self._station.has_arrived:
            return []
        return self.navigator.way_ahead(threats.pose)

    def stand_by(self) -> None:
        """Note that something else is proposing, so that the way has to be found anew."""
        self._allow_for_noise()
        if self.navigator is not None:
            self.navigator.interrupt()

    def step(self, threats: Threats) -> Command:
        controls, navigator = self.controls, self.navigator
        self._allow_for_noise()
        must_leave = self._must_leave(threats)
        if navigator is None:
            return controls.retreat(threats, State.IDLE)
        station, pose = self._station, threats.pose
        had_arrived = station.has_arrived
        station.update(navigator.goal, pose.position)
        if must_leave or had_arrived > station.has_arrived:
            navigator.interrupt()
        if must_leave:
            return controls.retreat(threats, State.BLOCKED, _MUST_LEAVE)
        if station.has_arrived:
            if reason := navigator.goal_obstruction(threats):
                return controls.retreat(threats, State.BLOCKED, reason)
            wanted = station.move(navigator.goal, pose)
            if wanted and (move := controls.permit(wanted, threats, may_swerve=False)):
                return controls.command(move, threats, State.ARRIVED)
            return controls.retreat(threats, State.ARRIVED)

        aim = navigator.aim(threats, controls.reckoning.slip, self.plans_in_step)
        if aim and (move := controls.permit(move_toward(aim, pose, controls.dynamics), threats)):
            state = State.DIRECT if aim.is_last else State.CUTTING
            state = State.BLOCKED if navigator.obstruction else state
            return controls.command(move, threats, state, navigator.obstruction)
        if aim and (move := self._back_off(threats)):
            return controls.command(move, threats, State.CUTTING)
        if aim is None and (move := self._wait_here(threats)):
            return controls.command(move, threats, State.BLOCKED, navigator.obstruction)
        command = controls.retreat(threats, State.BLOCKED, navigator.obstruction or _NO_ESCAPE)
        if command.state is State.ESCAPING and navigator.obstruction and threats.depth <= 0.0:
            command.state = State.BLOCKED  # it is only making room to wait in
        return command

    def step_blind(self, threats: Threats) -> Command:
        state = State.IDLE
        if self.navigator is not None:
            self.navigator.interrupt()
            state = State.ARRIVED if self._station.has_arrived else State.BLOCKED
        return self.controls.retreat(threats, state, _NO_POSE, has_fix=False)

    def _head_for(self, goal: complex | None) -> None:
        knowledge, dynamics, room = self.controls.knowledge, self.controls.dynamics, self.room
        room.plugs = []
        self.navigator = None if goal is None else Navigator(goal, knowledge, dynamics, room)
        self._station = Station(dynamics, knowledge.tuning.goal_tolerance, room.probe)

    def _allow_for_noise(self) -> None:
        if (noise := self.controls.smoother.noise) != self.room.noise:
            self.room.allow_for(noise)

    def _must_leave(self, threats: Threats) -> bool:
        """Whether the vehicle is in a wall, or in a zone that it is blind in or did not choose."""
        knowledge = self.controls.knowledge
        known, self._obstacles = self._obstacles, knowledge.obstacles
        if threats.depth <= ROUNDING:
            self._caught_inside = False
            return threats.wall_gap <= 0.0
        if known is not knowledge.obstacles:
            self._caught_inside |= any(
                gap < -ROUNDING and zone not in known for gap, zone in threats.nearest_first
            )
        return self._caught_inside or knowledge.is_blind

    def _back_off(self, threats: Threats) -> Move | None:
        """Leave a hold that the allowance for noise has since made too near to set off from."""
        controls, pose = self.controls, threats.pose
        if not (controls.smoother.noise and controls.guard.is_holding(threats.time)):
            return None
        wanted = move_toward(Aim(away(threats, pose.position), inf), pose, controls.dynamics)
        return controls.permit(wanted, controls.unsmoothed(threats), may_swerve=False)

    def _wait_here(self, threats: Threats) -> Move | None:
        """Stop outside the zones, rather than run off along an escape that nothing calls for."""
        controls = self.controls
        is_running = not controls.guard.is_holding(threats.time)
        is_outside = threats.depth < -controls.knowledge.tuning.margin
        if is_running and is_outside and controls.dynamics.can_stop:
            return controls.permit(Move(0.0), threats, may_swerve=False)
        return None
