"""The guard: no move goes out without an escape plan that clears every reach.

The promise rests on this folder and on knowledge. docs/safety.md has the proof.
"""

from math import inf

from rlp_nav.core.guard import candidates, tube
from rlp_nav.core.guard.escape import ROUNDING, EscapePlan, EscapePlanner
from rlp_nav.core.guard.hold import Holding
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Dynamics, Move


class Guard:
    """Holds the current escape plan, and its `clearance` [m]."""

    def __init__(self, dynamics: Dynamics, margin: float) -> None:
        self.plan: EscapePlan | None = None
        self.clearance = inf
        self.holding = Holding(dynamics)
        self.escapes = EscapePlanner(dynamics, self.holding, margin)
        self._dynamics = dynamics
        self._required = margin - 2.0 * ROUNDING
        self._proven = -inf  # the plan's clearance for a vehicle that keeps to it
        self._revision = -1  # of the threats that it was proven against

    def permit(self, wanted: Move, threats: Threats, may_swerve: bool = True) -> Move | None:
        """Return the move nearest to `wanted` that has an escape plan, and adopt that plan."""
        dynamics = self._dynamics
        for move in candidates.moves(wanted, threats, dynamics) if may_swerve else [wanted]:
            limited = dynamics.limit(move, threats.pose.last)
            if found := self.find_plan(limited, threats, is_thorough=move is wanted):
                self._adopt(*found, threats)
                return limited
        return None

    def permit_if_easy(self, move: Move, threats: Threats) -> bool:
        """Adopt a plan that begins with `move`, if one of the likeliest few will do."""
        if self._dynamics.limit(move, threats.pose.last) is not move:
            return False
        if found := self.find_plan(move, threats, is_thorough=False):
            self._adopt(*found, threats)
        return found is not None

    def find_plan(
        self, move: Move, threats: Threats, is_thorough: bool = True
    ) -> tuple[EscapePlan, float] | None:
        """Return a plan that begins with `move` and keeps the margin, with its clearance."""
        for escape in candidates.after(move, threats, self._dynamics, self.plan, is_thorough):
            plan = self.escapes.plan(threats, move, escape)
            if (clearance := self.check(plan, threats, self._required)) >= self._required:
                return plan, clearance
        return None

    def retreat(self, threats: Threats, has_fix: bool = True) -> Move:
        """Return the next move of the current plan or, if that has lost its margin, the best."""
        self.clearance = self._recheck(threats, has_fix)
        if self.clearance < self._required and (found := self.best_plan(threats)):
            gain = found[1] - self.clearance + 2.0 * ROUNDING * self.is_holding(threats.time)
            if self.clearance < 0.0 or gain > ROUNDING:
                self._adopt(*found, threats)
        return self.follow(threats, has_fix)

    def best_plan(self, threats: Threats) -> tuple[EscapePlan, float] | None:
        """Return the first plan from here that keeps the margin, else that with most clearance.

        No plan may give up clearance from a sure threat to flee one that may be a sensor's error.
        """
        best, most, floor = None, -inf, -inf
        if (sure := threats.undoubted()) and self.plan and self.clearance > -inf:
            floor = min(self._required, self.check(self.plan, sure))
        for escape in candidates.at_once(threats, self._dynamics, self.plan):
            plan = self.escapes.plan(threats, None, escape)
            clearance = self.check(plan, threats, most - ROUNDING)
            # In a tie, running wins the margin back and staying does not.
            tie = -ROUNDING if best is None or best.heading is None else ROUNDING
            if clearance > most + tie and not (sure and self.check(plan, sure) < floor):
                best, most = plan, clearance
            if most >= self._required:
                break
        return None if best is None else (best, most)

    def is_holding(self, time: float) -> bool:
        """Whether the plan has no run left: only its hold, or the stop that leads to it."""
        if (plan := self.plan) is None or plan.heading is None:
            return True
        return time - plan.time > plan.duration - 0.5 * self._dynamics.period

    def check(self, plan: EscapePlan, threats: Threats, give_up_below: float = -inf) -> float:
        """Return the least distance between what is left of `plan` and any reach or near wall."""
        drift, here = self._dynamics.drift, threats.pose.position
        legs = plan.legs if threats.time == plan.time else plan.legs_from(threats.time, drift)
        extent = abs(plan.hold - here) + plan.hold_radius  # no part of the plan is further away
        for leg in legs:
            extent = max(extent, tube.extent(leg, here, drift))
        least = inf
        for gap, zone in threats.nearest_first:
            if gap - extent >= least or least < give_up_below:
                break
            least = min(least, abs(plan.hold - zone.centre) - plan.hold_radius - zone.radius)
            for threat in threats.of(zone) if least >= give_up_below else ():
                best = -inf
                for reach in threat:
                    best = max(best, tube.clearance(reach, legs, drift))
                    if best >= least:
                        break
                else:
                    least = best
        if threats.walls and least >= give_up_below and threats.wall_gap - extent < self._required:
            return min(least, self._wall_clearance(plan, legs, threats, give_up_below))
        return least

    def _wall_clearance(
        self, plan: EscapePlan, legs: list[tube.Leg], threats: Threats, give_up_below: float
    ) -> float:
        """Return how near `plan` comes to a wall; infinite if it keeps the margin."""
        walls, enough = threats.walls, self._required
        drift, here = self._dynamics.drift, threats.pose.position
        assert walls is not None
        if plan.cleared == (walls, enough):  # walls do not move
            return inf
        if threats.wall_gap <= 0.0:  # it has to cross one to get out
            return threats.wall_gap + min(
                0.0, walls.nearest(plan.hold)[0] - plan.hold_radius - enough
            )
        least = walls.distance((plan.hold,), enough + plan.hold_radius) - plan.hold_radius
        for leg in legs:
            is_near = threats.wall_gap - tube.extent(leg, here, drift) < enough
            if is_near and least >= min(enough, give_up_below):
                least = min(least, tube.wall_clearance(walls, leg, drift, enough))
        if least < enough:
            return least
        plan.cleared = (walls, enough)
        return inf

    def _recheck(self, threats: Threats, has_fix: bool) -> float:
        """Return the current plan's clearance, less however far the vehicle has left it."""
        plan, here = self.plan, threats.pose.position
        if plan is None:
            return -inf
        legs = plan.legs_from(threats.time, self._dynamics.drift)
        if threats.revision != self._revision or not legs:
            self._proven, self._revision = self.check(plan, threats), threats.revision
        if legs:
            off = abs(here - legs[0].origin) - legs[0].error
        else:
            off = abs(here - plan.hold) - plan.hold_radius if has_fix else 0.0
        # Knocked well off its plan, the vehicle holds where it is rather than going back.
        if off > self._dynamics.stride + self._required:
            return -inf
        return self._proven - max(0.0, off)

    def _adopt(self, plan: EscapePlan, clearance: float, threats: Threats) -> None:
        self.plan, self._revision = plan, threats.revision
        self.clearance = self._proven = clearance
        self.holding.reset()

    def follow(self, threats: Threats, has_fix: bool = True) -> Move:
        """Return the next move of the current plan."""
        dynamics, plan, pose = self._dynamics, self.plan, threats.pose
        assert plan is not None
        done = round((threats.time - plan.time) / dynamics.period)
        for ramp in plan.ramps:
            if done < ramp.steps:
                heading = ramp.heading_after(done, dynamics.period)
                return dynamics.track(ramp.after(done + 1), heading, pose)
            done -= ramp.steps
        if has_fix:
            return self.holding.move(pose, plan.hold, plan.side, plan.hold_error)
        return dynamics.limit(self.holding.wait(pose.last, plan.side), pose.last)
