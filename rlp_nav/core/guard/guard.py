"""The guard: the only maker of commands. Each is the next move of a plan that it has checked.

The promise rests on this folder and on knowledge. docs/proof.md has the proof.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from math import inf

from rlp_nav.core.guard.commitment import Checked, Commitment
from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import ROUNDING, Escape, EscapePlan, EscapePlanner
from rlp_nav.core.guard.estimator import Estimator
from rlp_nav.core.guard.modes import TRANSITIONS, Event, Mode
from rlp_nav.core.guard.pace import Pace
from rlp_nav.core.guard.vehicles import dynamics_of
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Alert, Command, State, Vehicle
from rlp_nav.core.motion import Move, Pose, wrap

_MUCH_LOST = 0.75  # of the margin

Request = tuple[float, float, float]
"""A caller's heading, speed and turn rate."""

IsWanted = Callable[[EscapePlan, Threats], bool]
WaysOut = Callable[[Threats, Dynamics, EscapePlan | None], Iterable[Escape]]


class Guard:
    """A tick is a `look`, any number of calls of `permit`, and a `command`.

    Attributes:
        vehicle: the bounds that are wanted. `dynamics` takes them on once that is safe.
        stall: the longest that a watchdog takes to step in [s]. It counts from the next take-over.
        oldest_fix: the age at which its owner takes a fix to be lost, if there is one [s].
        is_body_frame: whether commands are flown in the frame of the vehicle's own yaw.
        threats: what this tick is decided on; None while it is released.
    """

    def __init__(self, vehicle: Vehicle, knowledge: Knowledge, ways_out: WaysOut) -> None:
        self.vehicle, self.knowledge, self.stall, self.oldest_fix = vehicle, knowledge, 0.0, 0.0
        self.is_body_frame, self.mode = False, Mode.RELEASED
        self._commitment, self._ways_out = Commitment(), ways_out
        self._permitted: Move | None = None  # each of these in this tick
        self._fallback: Move | None = None
        self._limited: Move | None = None
        self.release()

    def release(self) -> None:
        """Leave the vehicle to something else, and keep the news."""
        self._restart(self.vehicle)

    def take_back(self, hold: EscapePlan, pose: Pose, is_settling: bool) -> None:
        """Go on from a hold that another process has flown, with its last command in `pose`."""
        flown = hold.dynamics.vehicle
        self._restart(self.vehicle if flown == self.vehicle else flown)
        self._on(Event.TAKE_BACK)
        self.estimator.reckoning.resume(hold.time, pose)
        self.estimator.monitor.is_settling = is_settling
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
        if self.mode is Mode.RELEASED and (plan := self._commitment.released):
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
            self._restart(self.vehicle, self.estimator.reckoning.top_speed)
        if self._on(Event.TAKE_OVER):
            self._commitment.forget()
        monitor, self._spin = self.estimator.monitor, spin
        overrun, wind, plan = monitor.overrun, self.knowledge.wind.velocity, self.plan
        pose = self.estimator.locate(time, fix, yaw, age, self.knowledge.tuning.margin, wind)
        self._name_wind(wind, pose)
        rests_on_wind = plan and plan.wind is not None and not plan.is_over(time)
        if (
            monitor.extra_drift
            or monitor.overrun > overrun
            or (monitor.is_wind_wrong and rests_on_wind)
        ):
            self._commitment.drop()
        if self.is_body_frame and self.dynamics.takes_heading:
            pose.extra_drift += self.estimator.spin_drift(spin)
        return self._begin(time, pose, True, is_early)

    def look_blind(self, time: float) -> Threats | None:
        """Begin a tick from where the commands have taken the vehicle, unless it is released."""
        self.knowledge.update(time)
        if self.mode is Mode.RELEASED:
            return None
        self._spin = 0.0
        return self._begin(time, self.estimator.reckoning.reckon(time), False, False)

    def limit(self, wanted: Move) -> Move:
        """Return the move nearest to `wanted` that keeps to the bounds: itself, if it does."""
        credit, pose = self.pace.credit, self._threats.pose
        self._limited = self.dynamics.flyable(wanted, pose, credit if credit < 1.0 else 1.0)
        return self._limited

    def permit(
        self,
        move: Move,
        escapes: Iterable[Escape],
        is_wanted: IsWanted | None = None,
        is_smoothed: bool = True,
    ) -> bool:
        """Adopt a plan that is `move` and then one of the `escapes`, if that keeps the margin.

        A proposer may turn down a plan that has passed.
        """
        threats = self._threats
        # Nothing but the length of a period limits how fast the heading of a chord changes.
        is_too_soon = self.pace.is_early and self.dynamics.chord_swing > 0.0
        if is_too_soon or (move is not self._limited and self.limit(move) is not move):
            return False
        if not is_smoothed:
            threats = self._from(self.estimator.unsmoothed(threats.pose))
        if is_adopted := self._adopt_first(Event.PERMIT, threats, move, escapes, is_wanted):
            self._permitted = move
        return is_adopted

    def replan(
        self, first: Move | None, escapes: Iterable[Escape], is_wanted: IsWanted | None = None
    ) -> bool:
        """While new bounds wait, adopt another plan under the old ones if it keeps the margin."""
        first = first and self.dynamics.limit(first, self._threats.pose.last)
        return self._adopt_first(Event.REPLAN, self._threats, first, escapes, is_wanted)

    def fallback(self) -> Move:
        """Return what is commanded if nothing is permitted: the next move of the best plan."""
        if self._fallback is None:
            threats, required, planner = self._threats, self._required, self._planner
            last, dynamics = self._commitment.current, self.dynamics
            is_unforeseen = threats.pose.staleness > dynamics.drift * dynamics.oldest_fix + ROUNDING
            # If it parked anew at each older fix, the wind could move it without end.
            prefers_run = is_unforeseen and last is not None and not last.is_parked
            current = self._commitment.recheck(threats, required, self.mode is not Mode.BLIND)
            if current is None:
                self._on(Event.OUT_OF_TUBE)
                if not self._adopt_best(planner, -inf, prefers_run):
                    self._commitment.forget()  # the vehicle is where no proof holds
                    self._adopt_best(planner, -inf, prefers_run)
            elif current.merit < required:
                # A hold that lacks margin is left for a run that wins it back, however little.
                gain = -ROUNDING if self.is_holding else ROUNDING
                least = -inf if current.merit < 0.0 else current.merit + gain
                self._adopt_best(planner, least, prefers_run)
            move = self._next_move()
            self._fallback = dynamics.flyable(move, threats.pose, self.pace.credit)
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
        self.pace.spend(threats.time, periods := dynamics.periods_between(pose.last, move))
        estimator.monitor.put_off(periods, move.turn_rate)
        estimator.reckoning.record(move, spin)
        if asked and move is self._permitted and dynamics.as_move(*asked, pose) == move:
            return Command(*asked, state, clearance, reason)  # to the last digit
        heading, speed = dynamics.as_command(move, pose, yaw)
        turn_rate = move.turn_rate
        if dynamics.takes_heading:
            turn_rate = spin if asked else wrap(heading - yaw) / dynamics.period
        return Command(wrap(heading), speed, turn_rate, state, clearance, reason)

    def wanted_dynamics(self) -> Dynamics:
        return dynamics_of(self.vehicle, self.pace.period, self.stall, self.oldest_fix)

    def _on(self, event: Event) -> bool:
        """Change mode, and return whether the event is one that this mode allows."""
        if (mode := TRANSITIONS[event].get(self.mode)) is not None:
            self.mode = mode
        return mode is not None

    def _restart(self, vehicle: Vehicle, top_speed: float = 0.0) -> None:
        """Forget the past commands. The vehicle may have been as fast as `top_speed`."""
        self._on(Event.RELEASE)
        self._commitment.release()
        self.threats: Threats | None = None
        self.pace = Pace(self.knowledge.tuning.period)
        dynamics = dynamics_of(vehicle, self.pace.period, self.stall, self.oldest_fix)
        self.estimator = Estimator(dynamics, top_speed, self.knowledge.alert)
        self._install(EscapePlanner(dynamics, self.knowledge.tuning.margin))
        self._spin = 0.0

    def _install(self, planner: EscapePlanner) -> None:
        """Command, plan and reckon with other dynamics. Nothing else sets them."""
        self._planner, self.dynamics = planner, planner.dynamics
        self.estimator.reckoning.dynamics = self.dynamics

    def _from(self, pose: Pose) -> Threats:
        knowledge = self.knowledge
        return Threats(knowledge.now, pose, knowledge.facts, knowledge.walls)

    def _begin(self, time: float, pose: Pose, has_fix: bool, is_early: bool) -> Threats:
        self.pace.look(time, self.dynamics.period, is_early)
        if has_fix:  # with none, the error is carried on from the last tick
            pose.error += 2.0 * self.dynamics.speed * self.pace.overrun  # each change is that late
        self.threats = self._threats = threats = self._from(pose)
        self._permitted = self._fallback = self._limited = None
        self._planner.margin = self.knowledge.tuning.margin
        self._on(self._opening(has_fix))
        if not (is_early or self._is_current()):
            self._change_dynamics()
            self.pace.look(time, self.dynamics.period, is_early)
            self._on(self._opening(has_fix))
        if self.pace.period != self.pace.nominal:
            self.knowledge.alert(Alert.OFF_PACE)
        return threats

    def _name_wind(self, report: complex | None, pose: Pose) -> None:
        vehicle, knowledge = self.dynamics.vehicle, self.knowledge
        if report is None:
            if vehicle.gust < vehicle.drift or knowledge.wind.is_expected:
                knowledge.alert(Alert.NO_WIND)
        elif abs(report) > vehicle.drift + ROUNDING:
            knowledge.alert(Alert.STRONG_WIND)
        if report is not None and pose.wind is None:
            knowledge.alert(Alert.WRONG_WIND)

    def _opening(self, has_fix: bool) -> Event:
        """Return the event that a tick begins with: the first of these that holds."""
        if not has_fix:
            return Event.NO_FIX
        if not self._is_current():
            return Event.NEW_BOUNDS
        if self.estimator.monitor.is_settling:
            return Event.UNSETTLED
        if not self._commitment.is_proven:
            return Event.NO_PROOF
        return Event.RUN_OVER if self.is_holding else Event.RUN_LEFT

    def _is_current(self) -> bool:
        dynamics = self.dynamics
        is_paced = (self.pace.period, self.oldest_fix) == (dynamics.period, dynamics.oldest_fix)
        return is_paced and self.vehicle is dynamics.vehicle

    def _may_start_anew(self, fix: complex, yaw: float, age: float) -> bool:
        """Whether new bounds cannot go on from the past commands, and have room for a take-over."""
        wanted, knowledge, past = self.wanted_dynamics(), self.knowledge, self.estimator.reckoning
        if wanted.can_follow(self.dynamics, past.now.move):
            return False
        if self.plan is None or not self._commitment.is_proven:
            return True
        if not self.plan.is_over(knowledge.now):
            return False
        pose = DeadReckoning(wanted, past.top_speed).locate(knowledge.now, fix, yaw, age)
        if past.now.move.velocity or not wanted.can_stop:  # it is not at its first command
            pose.error += wanted.worst_overrun(inf, past.top_speed)
        threats, planner = self._from(pose), EscapePlanner(wanted, knowledge.tuning.margin)
        hold = planner.plan(threats, None, Escape(None))  # which is what a take-over begins with
        checked = Commitment().check(hold, threats, self._required, self._required)
        return checked is not None and checked.clearance >= self._required

    def _change_dynamics(self) -> None:
        """Take on new bounds or a new pace once a plan is proven with them."""
        planner, plan = EscapePlanner(self.wanted_dynamics(), self._planner.margin), self.plan
        is_over = plan is not None and plan.is_over(self._threats.time)
        is_free = self.mode is not Mode.BLIND and (is_over or not self._commitment.is_proven)
        if planner.dynamics.can_follow(self.dynamics, self._threats.pose.last) and (
            self._adopt_best(planner, self._required)
            or (is_free and self._adopt_best(planner, -inf))
        ):
            self._install(planner)

    def _drafts(
        self,
        planner: EscapePlanner,
        threats: Threats,
        first: Move | None,
        escapes: Iterable[Escape],
    ) -> Iterator[EscapePlan]:
        """Until its own motion must be over, a vehicle that is told to move allows for any."""
        pose, dynamics, monitor = threats.pose, planner.dynamics, self.estimator.monitor
        for escape in escapes:
            start = threats
            if monitor.must_wait:
                is_run = (
                    dynamics.can_stop and escape.turn is not None and self._commitment.is_proven
                )
                if is_run or first not in (None, dynamics.rest(pose.heading)):
                    overrun = dynamics.worst_overrun(
                        monitor.left, self.estimator.reckoning.top_speed
                    )
                    start = self._from(replace(pose, error=pose.error + overrun))
            yield from planner.plans(start, first, escape)

    def _adopt_first(
        self,
        event: Event,
        threats: Threats,
        first: Move | None,
        escapes: Iterable[Escape],
        is_wanted: IsWanted | None,
    ) -> bool:
        """Adopt the first of a proposer's plans that keeps the margin, if this mode allows any."""
        required, escapes = self._required, escapes if self.mode in TRANSITIONS[event] else ()
        for plan in self._drafts(self._planner, threats, first, escapes):
            checked = self._commitment.check(plan, threats, required, required)
            if checked and (is_wanted is None or is_wanted(plan, threats)):
                self._commitment.adopt(checked, threats, required)
                return self._on(event)
        return False

    def _adopt_best(self, planner: EscapePlanner, least: float, prefers_run: bool = False) -> bool:
        """Adopt the first plan that keeps the margin, or else the best that has `least` merit."""
        threats, required, best = self._threats, self._required, None
        stop = [Escape(None)] * (self.estimator.monitor.must_wait and self._commitment.is_proven)
        escapes = chain(self._ways_out(threats, planner.dynamics, self.plan), stop)
        for plan in self._drafts(planner, threats, None, escapes):
            if checked := self._commitment.check(plan, threats, required, least):
                if prefers_run and not checked.gets_clear(threats, required):
                    continue
                # In a tie, running wins the margin back and staying does not.
                tie = -ROUNDING if plan.heading is None else ROUNDING
                best, least = checked, checked.merit + tie
                if checked.merit >= required:
                    break
        if best is None:
            current = self._commitment.current
            lacks_run = prefers_run and not (current and current.gets_clear(threats, required))
            return lacks_run and self._adopt_best(planner, least)
        self._commitment.adopt(best, threats, required)
        return True

    def _next_move(self) -> Move:
        threats, plan = self._threats, self.plan
        assert plan is not None
        # Otherwise only a fix that is wrong moves, and that matters only if margin is short.
        is_pushed = plan.dynamics.may_stray or self.clearance < self._required
        steers_back = is_pushed and self.mode is not Mode.BLIND
        return plan.move(threats.time, self.pace.period, threats.pose, steers_back)

    def _confess(self, clearance: float, state: State, reason: str) -> tuple[State, str]:
        """Say that margin is lost, and to which wall if it is to one."""
        threats, current = self._threats, self._commitment.current
        if clearance + self.estimator.smoother.error < _MUCH_LOST * self._required:
            self.knowledge.alert(Alert.MARGIN_LOST)
        if threats.walls and current and current.walls <= min(current.pursuers, self._required):
            reason = threats.walls.complaint(threats.pose.position)
        return State.UNSAFE if clearance < -2.0 * ROUNDING else state, reason
