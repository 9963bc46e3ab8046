"""The guard: the only maker of commands. Each is the next move of a plan that it has checked.

The promise rests on this folder and on knowledge. docs/safety.md has the proof.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from math import inf

from rlp_nav.core.guard import candidates
from rlp_nav.core.guard.commitment import Checked, Commitment
from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import ROUNDING, Escape, EscapePlan, EscapePlanner
from rlp_nav.core.guard.estimator import Estimator
from rlp_nav.core.guard.pace import Pace
from rlp_nav.core.guard.vehicles import dynamics_of
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Alert, Command, State, Vehicle
from rlp_nav.core.motion import Move, Pose, wrap

_MUCH_LOST = 0.75  # of the margin

Request = tuple[float, float, float]
"""A caller's heading, speed and turn rate."""


class Guard:
    """A tick is a `look`, any number of calls of `permit`, and a `command`.

    Attributes:
        vehicle: the bounds that are wanted. `dynamics` takes them on once that is safe.
        stall: the longest that a watchdog takes to step in [s]. It counts from the next take-over.
        is_body_frame: whether commands are flown in the frame of the vehicle's own yaw.
        threats: what this tick is decided on; None until there has been a fix.
    """

    def __init__(self, vehicle: Vehicle, knowledge: Knowledge, stall: float = 0.0) -> None:
        self.vehicle, self.knowledge, self.stall = vehicle, knowledge, stall
        self.is_body_frame = False
        self._commitment = Commitment()
        self.take_over()

    def take_over(self, vehicle: Vehicle | None = None) -> None:
        """Start as if switched on here, with the same news, and for now with `vehicle` if given."""
        self.threats: Threats | None = None
        self.pace = Pace(self.knowledge.tuning.period)
        self.dynamics = dynamics_of(vehicle or self.vehicle, self.pace.period, self.stall)
        self.estimator = Estimator(self.dynamics, self.knowledge.alert)
        self._planner = EscapePlanner(self.dynamics, self.knowledge.tuning.margin)
        self._commitment.release()
        self._permitted: Move | None = None
        self._fallback: Move | None = None
        self._limited: Move | None = None  # in this tick
        self._has_fix, self._only_follows, self._spin = True, False, 0.0

    def take_back(self, hold: EscapePlan, pose: Pose) -> None:
        """Go on from a hold that another process has flown, with its last command in `pose`."""
        flown = hold.dynamics.vehicle
        self.take_over(None if flown == self.vehicle else flown)
        self.estimator.reckoning.resume(hold.time, pose)
        self.estimator.monitor.is_settling = False
        self._commitment.current = Checked(hold, -inf, -inf)
        self._commitment.renew(hold, self._from(pose), self._required)

    @property
    def plan(self) -> EscapePlan | None:
        return current.plan if (current := self._commitment.current) else None

    @property
    def clearance(self) -> float:
        return current.clearance if (current := self._commitment.current) else inf

    @property
    def _required(self) -> float:
        return self.knowledge.tuning.margin - 2.0 * ROUNDING

    @property
    def is_holding(self) -> bool:
        """Whether the plan has no run left: only its hold, or the stop that leads to it."""
        plan = self.plan
        return plan is None or plan.heading is None or plan.is_over(self.knowledge.now)

    def listen(self, time: float) -> None:
        """Take in the waiting reports, and command nothing."""
        self.knowledge.update(time)
        if self.plan is None and (plan := self._commitment.released):
            threats = self._from(Pose(plan.hold, 0.0, Move(0.0)))
            self._commitment.renew(plan, threats, self._required)

    def look(
        self,
        time: float,
        fix: complex,
        yaw: float,
        age: float,
        spin: float = 0.0,
        is_early: bool = False,
    ) -> Threats:
        """Begin a tick, which `is_early` if no command is due. `spin` is a yaw rate to pass on."""
        self.knowledge.update(time)
        is_changing = self.vehicle is not self.dynamics.vehicle and not is_early
        if is_changing and self._may_start_anew(fix, yaw, age):
            top_speed = self.estimator.reckoning.top_speed
            self.take_over()
            self.estimator.reckoning.top_speed = max(top_speed, self.dynamics.speed)
        monitor = self.estimator.monitor
        overrun = monitor.overrun
        pose = self.estimator.locate(time, fix, yaw, age, self.knowledge.tuning.margin)
        if self.threats is None and self.plan is None:
            self._commitment.forget()
        elif monitor.extra_drift or monitor.overrun > overrun:
            self._commitment.drop()
        self._has_fix, self._spin = True, spin
        if self.is_body_frame and self.dynamics.takes_heading:
            pose.extra_drift += self.estimator.spin_drift(spin)
        return self._begin(time, pose, is_early)

    def look_blind(self, time: float) -> Threats | None:
        """Begin a tick from where the commands have taken the vehicle, if it ever had a fix."""
        self.knowledge.update(time)
        if self.estimator.reckoning.pose is None:
            return None
        self._has_fix, self._spin = False, 0.0
        return self._begin(time, self.estimator.reckoning.reckon(time), False)

    def limit(self, wanted: Move) -> Move:
        """Return the move nearest to `wanted` that keeps to the bounds: itself, if it does."""
        credit, pose = self.pace.credit, self._threats.pose
        self._limited = self.dynamics.flyable(wanted, pose, credit if credit < 1.0 else 1.0)
        return self._limited

    def permit(
        self,
        move: Move,
        is_thorough: bool = True,
        is_smoothed: bool = True,
        escapes: Iterable[Escape] | None = None,
        is_wanted: Callable[[EscapePlan, Threats], bool] | None = None,
    ) -> bool:
        """Adopt a plan that begins with `move` and keeps the margin, if there is one.

        A proposer may choose the `escapes` to try, and turn down a plan that has passed.
        """
        threats, monitor = self._threats, self.estimator.monitor
        if self._only_follows or (move is not self._limited and self.limit(move) is not move):
            return False
        if not is_smoothed:
            threats = self._from(self.estimator.unsmoothed(threats.pose))
        if monitor.must_wait and move != self.dynamics.rest(threats.pose.heading):
            pose = threats.pose  # allow for any motion, since it has not been seen to end
            threats = self._from(replace(pose, error=pose.error + self.dynamics.worst_overrun))
        required = self._required
        for escape in escapes or candidates.after(
            move, threats, self.dynamics, self.plan, is_thorough
        ):
            plan = self._planner.plan(threats, move, escape)
            checked = self._commitment.check(plan, threats, required, required)
            if checked and (is_wanted is None or is_wanted(plan, threats)):
                self._commitment.adopt(checked, threats, required)
                self._permitted = move
                return True
        return False

    def fallback(self) -> Move:
        """Return what is commanded if nothing is permitted: the next move of the best plan."""
        if self._fallback is None:
            threats, required = self._threats, self._required
            current = self._commitment.recheck(threats, required, self._has_fix)
            if current is None or current.merit < required:
                # A hold that lacks margin is left for a run that wins it back, however little.
                gain = -ROUNDING if self.is_holding else ROUNDING
                least = -inf if current is None or current.merit < 0.0 else current.merit + gain
                if not self._adopt_best(least) and current is None:
                    self._commitment.forget()  # the vehicle is where no proof holds
                    self._adopt_best(least)
            self._fallback = self.dynamics.flyable(
                self._next_move(), threats.pose, self.pace.credit
            )
        return self._fallback

    def command(self, state: State, reason: str = '', asked: Request | None = None) -> Command:
        """End the tick with the last move that was permitted, or else with the fallback.

        `state` is why that move was proposed, or what a vehicle that holds is waiting for.
        """
        threats, dynamics, estimator = self._threats, self.dynamics, self.estimator
        pose, move, spin = threats.pose, self._permitted, self._spin
        if move is None:
            move, spin = self.fallback(), 0.0 if self.is_body_frame else spin  # it was not checked
            if not self.is_holding and state is not State.ARRIVED:
                state = State.ESCAPING
        clearance = self.clearance
        if clearance < self._required:
            state, reason = self._confess(clearance, state, reason)
        yaw = estimator.reckoning.yaw
        if estimator.monitor.is_settling and move is self._permitted:
            estimator.monitor.was_commanded |= move != dynamics.rest(pose.heading)
        self.pace.spend(threats.time, dynamics.periods_between(pose.last, move))
        estimator.reckoning.record(move, spin)
        if asked and move is self._permitted and dynamics.as_move(*asked, pose) == move:
            return Command(*asked, state, clearance, reason)  # to the last digit
        heading, speed = dynamics.as_command(move, pose, yaw)
        turn_rate = move.turn_rate
        if dynamics.takes_heading:
            turn_rate = spin if asked else wrap(heading - yaw) / dynamics.period
        return Command(wrap(heading), speed, turn_rate, state, clearance, reason)

    def _from(self, pose: Pose) -> Threats:
        knowledge = self.knowledge
        return Threats(knowledge.now, pose, knowledge.facts, knowledge.walls)

    def _begin(self, time: float, pose: Pose, is_early: bool) -> Threats:
        margin, dynamics = self.knowledge.tuning.margin, self.dynamics
        self.pace.look(time, dynamics.period, is_early)
        if self._has_fix:  # with none, the error is carried on from the last tick
            pose.error += 2.0 * dynamics.speed * self.pace.overrun  # each change comes that late
        self.threats = self._threats = threats = self._from(pose)
        self._permitted = self._fallback = self._limited = None
        if margin != self._planner.margin:
            self._planner = EscapePlanner(dynamics, margin)
        if not (is_current := self._is_current()) and not is_early:
            self._change_dynamics()
            self.pace.look(time, self.dynamics.period, is_early)
            is_current = self._is_current()
        # Nothing but the length of a period limits how fast the heading of a chord changes.
        is_too_soon = is_early and dynamics.chord_swing > 0.0
        self._only_follows = is_too_soon or not (is_current and self._has_fix)
        if self.pace.period != self.pace.nominal:
            self.knowledge.alert(Alert.OFF_PACE)
        return threats

    def _is_current(self) -> bool:
        return self.vehicle is self.dynamics.vehicle and self.pace.period == self.dynamics.period

    def _may_start_anew(self, fix: complex, yaw: float, age: float) -> bool:
        """Whether new bounds cannot go on from the past commands, and have room for a take-over."""
        wanted, knowledge, past = self._wanted_dynamics(), self.knowledge, self.estimator.reckoning
        if wanted.can_follow(self.dynamics, past.now.move):
            return False
        if self.plan is None or not self._commitment.is_proven:
            return True
        if not self.plan.is_over(knowledge.now):
            return False
        pose = DeadReckoning(wanted, past.top_speed).locate(knowledge.now, fix, yaw, age)
        if past.now.move.velocity or not wanted.can_stop:  # it is not at its first command
            pose.error += wanted.worst_overrun * max(1.0, self.dynamics.speed / wanted.speed) ** 2
        threats, planner = self._from(pose), EscapePlanner(wanted, knowledge.tuning.margin)
        required = self._required
        return any(
            Commitment().check(planner.plan(threats, None, escape), threats, required, required)
            for escape in candidates.at_once(threats, wanted, None)
        )

    def _change_dynamics(self) -> None:
        """Take on new bounds or a new pace once a plan is proven with them."""
        new, plan, threats = self._wanted_dynamics(), self.plan, self._threats
        is_over = self._has_fix and plan is not None and plan.is_over(threats.time)
        is_free = is_over or (self._has_fix and not self._commitment.is_proven)
        planner, self._planner = self._planner, EscapePlanner(new, self._planner.margin)
        if new.can_follow(self.dynamics, threats.pose.last) and (
            self._adopt_best(self._required) or (is_free and self._adopt_best(-inf))
        ):
            self.dynamics = self.estimator.reckoning.dynamics = new
        else:
            self._planner = planner
            if is_over or (self._has_fix and self.is_holding and not threats.pose.last.velocity):
                self._make_room(new)

    def _make_room(self, wanted: Dynamics) -> None:
        """Under the old bounds, leave a hold that is too small for new ones."""
        threats, required = self._threats, self._required
        for plan in candidates.roomier(threats, self._planner, wanted, self.plan):
            if checked := self._commitment.check(plan, threats, required, required):
                self._commitment.adopt(checked, threats, required)
                return

    def _adopt_best(self, least: float) -> bool:
        """Adopt the first plan that keeps the margin, or else the best that has `least` merit."""
        threats, required, best = self._threats, self._required, None
        for escape in candidates.at_once(threats, self._planner.dynamics, self.plan):
            plan = self._planner.plan(threats, None, escape)
            if checked := self._commitment.check(plan, threats, required, least):
                # In a tie, running wins the margin back and staying does not.
                best, least = (
                    checked,
                    checked.merit + (-ROUNDING if plan.heading is None else ROUNDING),
                )
                if checked.merit >= required:
                    break
        if best is not None:
            self._commitment.adopt(best, threats, required)
        return best is not None

    def _next_move(self) -> Move:
        threats, plan = self._threats, self.plan
        assert plan is not None
        # With no drift, only a fix that is wrong moves, and that matters only if margin is short.
        is_pushed = bool(plan.dynamics.drift) or self.clearance < self._required
        return plan.move(threats.time, self.pace.period, threats.pose, self._has_fix and is_pushed)

    def _wanted_dynamics(self) -> Dynamics:
        return dynamics_of(self.vehicle, self.pace.period, self.stall)

    def _confess(self, clearance: float, state: State, reason: str) -> tuple[State, str]:
        """Say that margin is lost, and to which wall if it is to one."""
        threats, current = self._threats, self._commitment.current
        if clearance + self.estimator.smoother.error < _MUCH_LOST * self._required:
            self.knowledge.alert(Alert.MARGIN_LOST)
        if threats.walls and current and current.walls <= min(current.pursuers, self._required):
            reason = threats.walls.complaint(threats.pose.position)
        return State.UNSAFE if clearance < -2.0 * ROUNDING else state, reason
