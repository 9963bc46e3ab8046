"""The guard: no move goes out without an escape plan that clears every reach.

The promise rests on this file and on what it imports. docs/safety.md has the proof.
"""

from math import hypot, inf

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
        self._dynamics = dynamics
        self._escapes = EscapePlanner(dynamics, self.holding, margin)
        self._required = margin - 2.0 * ROUNDING
        self._proven = -inf  # the plan's clearance for a vehicle that keeps to it
        self._revision = -1  # the count when that was proven

    def permit(self, wanted: Move, threats: Threats, revision: int) -> Move | None:
        """Return the move nearest to `wanted` that has an escape plan, and adopt that plan."""
        for move, turn, pivot in candidates.onward(wanted, threats, self._dynamics, self.plan):
            plan = self._escapes.plan(threats, move, turn, pivot)
            clearance = self._check(plan, threats, self._required)
            if clearance >= self._required:
                self._adopt(plan, clearance, revision)
                return move
        return None

    def retreat(self, threats: Threats, revision: int, has_fix: bool = True) -> Move:
        """Return the next move of the current plan or, if that has lost its margin, the best."""
        self.clearance = self._recheck(threats, revision, has_fix)
        if self.plan is None or self.clearance < self._required:
            plan, clearance = self._best_plan(threats)
            if self.plan is None or self.clearance < 0.0 or clearance > self.clearance + ROUNDING:
                self._adopt(plan, clearance, revision)
        return self._follow(threats, has_fix)

    def is_holding(self, time: float) -> bool:
        plan = self.plan
        return plan is None or time - plan.time > plan.duration - 0.5 * self._dynamics.period

    def can_run(self, threats: Threats) -> bool:
        """Whether running straight on is an escape plan."""
        plan = self._escapes.plan(threats, Move(threats.pose.yaw, self._dynamics.speed), 0.0)
        return self._check(plan, threats, self._required) >= self._required

    def _check(self, plan: EscapePlan, threats: Threats, give_up_below: float = -inf) -> float:
        """Return the least distance between what is left of `plan` and any reach."""
        dynamics, pose = self._dynamics, threats.pose
        legs = (
            plan.legs if threats.time == plan.time else plan.legs_from(threats.time, dynamics.drift)
        )
        # No part of the plan is further than this from the vehicle.
        extent = hypot(pose.x - plan.start.x, pose.y - plan.start.y) + plan.hold_radius
        extent += dynamics.speed * plan.duration + dynamics.turn_radius
        least = inf
        for gap, zone in threats.nearest_first:
            if gap - extent >= least or least < give_up_below:
                break
            hold = hypot(plan.hold_x - zone.x, plan.hold_y - zone.y) - plan.hold_radius
            least = min(least, hold - zone.radius)
            for threat in threats.of(zone):
                best = -inf
                for reach in threat:
                    best = max(best, tube.clearance(reach, legs, dynamics.drift))
                    if best >= least:
                        break
                else:
                    least = best
        return least

    def _recheck(self, threats: Threats, revision: int, has_fix: bool) -> float:
        """Return the current plan's clearance, less however far the vehicle has left it."""
        plan, pose = self.plan, threats.pose
        if plan is None:
            return -inf
        if revision != self._revision:
            self._proven, self._revision = self._check(plan, threats), revision
        if legs := plan.legs_from(threats.time, self._dynamics.drift):
            off = hypot(pose.x - legs[0].x, pose.y - legs[0].y) - legs[0].error
        elif has_fix:
            off = hypot(pose.x - plan.hold_x, pose.y - plan.hold_y) - plan.hold_radius
        else:
            off = 0.0
        # Knocked well off its plan, the vehicle holds where it is rather than going back.
        if off > self._dynamics.stride + self._required:
            return -inf
        return self._proven - max(0.0, off)

    def _best_plan(self, threats: Threats) -> tuple[EscapePlan, float]:
        """Return the quickest plan that keeps the margin, else the one with most clearance."""
        plans = [
            self._escapes.plan(threats, None, turn, pivot)
            for turn, pivot in candidates.outward(threats, self._dynamics, self.plan)
        ]
        plans.sort(key=lambda plan: plan.duration)
        best, most = plans[0], self._check(plans[0], threats)
        for plan in plans[1:]:
            if most >= self._required:
                break
            if (clearance := self._check(plan, threats, most)) > most + ROUNDING:
                best, most = plan, clearance
        return best, most

    def _adopt(self, plan: EscapePlan, clearance: float, revision: int) -> None:
        self.plan, self._revision = plan, revision
        self.clearance = self._proven = clearance
        self.holding.reset()

    def _follow(self, threats: Threats, has_fix: bool) -> Move:
        dynamics, plan, pose = self._dynamics, self.plan, threats.pose
        assert plan is not None
        elapsed, start = threats.time - plan.time, 0.0
        for move, end in plan.moves:
            if elapsed < end - 0.5 * dynamics.period:
                heading = move.heading + move.turn_rate * (
                    min(elapsed + dynamics.period, end) - start
                )
                return dynamics.toward(heading, move.speed, pose.yaw, dynamics.period)
            start = end
        if has_fix:
            return self.holding.move(pose, plan.hold_x, plan.hold_y, plan.side)
        return self.holding.wait(pose.yaw, plan.side)
