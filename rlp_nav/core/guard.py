"""The guard: no move goes out without an escape plan that clears every reach.

The promise rests on this file and on what it imports. docs/safety.md has the proof.
"""

from math import hypot, inf

from rlp_nav.core import candidates
from rlp_nav.core.escape import ROUNDING, Drafter, EscapePlan
from rlp_nav.core.hold import Holding
from rlp_nav.core.motion import Airframe, Move
from rlp_nav.core.outlook import Outlook


class Guard:
    """Holds the current escape plan, and its `clearance` [m]."""

    def __init__(self, airframe: Airframe, margin: float) -> None:
        self.plan: EscapePlan | None = None
        self.clearance = inf
        self.holding = Holding(airframe)
        self._airframe = airframe
        self._drafter = Drafter(airframe, self.holding, margin)
        self._required = margin - 2.0 * ROUNDING
        self._proven = -inf  # the plan's clearance for a vehicle that keeps to it
        self._surprises = -1  # the count when that was proven

    def permit(self, wanted: Move, outlook: Outlook, surprises: int) -> Move | None:
        """Return the move nearest to `wanted` that has an escape plan, and adopt that plan."""
        for move, turn, pivot in candidates.onward(wanted, outlook, self._airframe, self.plan):
            plan = self._drafter.draft(outlook, move, turn, pivot)
            clearance = self._check(plan, outlook, self._required)
            if clearance >= self._required:
                self._adopt(plan, clearance, surprises)
                return move
        return None

    def retreat(self, outlook: Outlook, surprises: int, has_fix: bool = True) -> Move:
        """Return the next move of the current plan or, if that has lost its margin, the best."""
        self.clearance = self._recheck(outlook, surprises, has_fix)
        if self.plan is None or self.clearance < self._required:
            plan, clearance = self._best_plan(outlook)
            if self.plan is None or self.clearance < 0.0 or clearance > self.clearance + ROUNDING:
                self._adopt(plan, clearance, surprises)
        return self._follow(outlook, has_fix)

    def is_holding(self, time: float) -> bool:
        plan = self.plan
        return plan is None or time - plan.time > plan.duration - 0.5 * self._airframe.period

    def can_run(self, outlook: Outlook) -> bool:
        """Whether running straight on is an escape plan."""
        plan = self._drafter.draft(outlook, Move(outlook.pose.yaw, self._airframe.speed), 0.0)
        return self._check(plan, outlook, self._required) >= self._required

    def _check(self, plan: EscapePlan, outlook: Outlook, give_up_below: float = -inf) -> float:
        """Return the least distance between what is left of `plan` and any reach."""
        frame, pose = self._airframe, outlook.pose
        legs = plan.legs if outlook.time == plan.time else plan.legs_from(outlook.time, frame.drift)
        # No part of the plan is further than this from the vehicle.
        extent = hypot(pose.x - plan.start.x, pose.y - plan.start.y) + plan.hold_radius
        extent += frame.speed * plan.duration + frame.turn_radius
        least = inf
        for gap, zone in outlook.nearest_first:
            if gap - extent >= least or least < give_up_below:
                break
            hold = hypot(plan.hold_x - zone.x, plan.hold_y - zone.y) - plan.hold_radius
            least = min(least, hold - zone.radius)
            for threat in outlook.threats(zone):
                best = -inf
                for reach in threat:
                    best = max(best, reach.clearance(legs, frame.drift))
                    if best >= least:
                        break
                else:
                    least = best
        return least

    def _recheck(self, outlook: Outlook, surprises: int, has_fix: bool) -> float:
        """Return the current plan's clearance, less however far the vehicle has left it."""
        plan, pose = self.plan, outlook.pose
        if plan is None:
            return -inf
        if surprises != self._surprises:
            self._proven, self._surprises = self._check(plan, outlook), surprises
        if legs := plan.legs_from(outlook.time, self._airframe.drift):
            off = hypot(pose.x - legs[0].x, pose.y - legs[0].y) - legs[0].error
        elif has_fix:
            off = hypot(pose.x - plan.hold_x, pose.y - plan.hold_y) - plan.hold_radius
        else:
            off = 0.0
        # Knocked well off its plan, the vehicle holds where it is rather than going back.
        if off > self._airframe.stride + self._required:
            return -inf
        return self._proven - max(0.0, off)

    def _best_plan(self, outlook: Outlook) -> tuple[EscapePlan, float]:
        """Return the quickest plan that keeps the margin, else the one with most clearance."""
        plans = [
            self._drafter.draft(outlook, None, turn, pivot)
            for turn, pivot in candidates.outward(outlook, self._airframe, self.plan)
        ]
        plans.sort(key=lambda plan: plan.duration)
        best, most = plans[0], self._check(plans[0], outlook)
        for plan in plans[1:]:
            if most >= self._required:
                break
            if (clearance := self._check(plan, outlook, most)) > most + ROUNDING:
                best, most = plan, clearance
        return best, most

    def _adopt(self, plan: EscapePlan, clearance: float, surprises: int) -> None:
        self.plan, self._surprises = plan, surprises
        self.clearance = self._proven = clearance
        self.holding.reset()

    def _follow(self, outlook: Outlook, has_fix: bool) -> Move:
        frame, plan, pose = self._airframe, self.plan, outlook.pose
        assert plan is not None
        elapsed, start = outlook.time - plan.time, 0.0
        for move, end in plan.moves:
            if elapsed < end - 0.5 * frame.period:
                heading = move.heading + move.turn_rate * (min(elapsed + frame.period, end) - start)
                return frame.toward(heading, move.speed, pose.yaw, frame.period)
            start = end
        if has_fix:
            return self.holding.move(pose, plan.hold_x, plan.hold_y, plan.side)
        return self.holding.wait(pose.yaw, plan.side)
