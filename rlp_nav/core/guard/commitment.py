"""The plan that the guard is committed to, and the rule for giving it up."""

from dataclasses import dataclass, replace
from math import inf

from rlp_nav.core.guard import clearance
from rlp_nav.core.guard.escape import ROUNDING, EscapePlan
from rlp_nav.core.knowledge.threats import Facts, Threats
from rlp_nav.core.knowledge.walls import Barrier, Walls

_NO_NEARER = 0.02  # of the margin, by which a path beside a wall may waver


@dataclass(slots=True)
class Checked:
    """A plan's clearances [m].

    Attributes:
        is_no_nearer: whether it lacks room at a wall only because the vehicle already does.
    """

    plan: EscapePlan
    pursuers: float
    walls: float
    is_no_nearer: bool = False

    @property
    def clearance(self) -> float:
        return min(self.pursuers, self.walls)

    @property
    def is_parked(self) -> bool:
        """Whether it stays where it is, too near a wall."""
        return self.is_no_nearer and self.plan.heading is None

    @property
    def merit(self) -> float:
        """What plans are compared by."""
        return self.pursuers if self.is_no_nearer else self.clearance

    def gets_clear(self, threats: Threats, required: float) -> bool:
        """Whether it keeps the margin, or lacks it only from walls that its run does not meet."""
        return self.pursuers >= required and (
            self.walls >= required or clearance.runs_clear(self.plan, threats)
        )


class Commitment:
    """Holds the `current` plan or the one that was `released`, and what it was last proven against.

    News may leave no plan that keeps the margin from all that is now feared. The last one that was
    proven is still good against the real pursuers and walls, and so is any other that passes the
    same check. No other may take its place.
    """

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.current: Checked | None = None
        self.released: EscapePlan | None = None
        self._facts: tuple[Facts, float] | None = None
        self._walls: tuple[Walls | None, float] = None, 0.0
        self._first_gaps: dict[Barrier, float] = {}  # when the vehicle came to be too near each

    def drop(self) -> None:
        """Give up a plan whose tube does not hold the vehicle. Its facts are as true as ever."""
        self.current, self._first_gaps = None, {}

    def release(self) -> None:
        """Have no current plan, but keep the last one's proof, in case a watchdog flies it."""
        if self.current is not None:
            self.released, self.current = self.current.plan, None

    def renew(self, plan: EscapePlan, threats: Threats, required: float) -> None:
        """Add to the proof of a plan that another process is flying."""
        pursuers = clearance.from_pursuers(plan, threats)
        walls = clearance.from_walls(plan, threats, required)
        self._note(Checked(plan, pursuers, walls), threats, required)

    @property
    def is_proven(self) -> bool:
        return self._facts is not None

    def check(
        self, plan: EscapePlan, threats: Threats, required: float, give_up_below: float
    ) -> Checked | None:
        """Return a new plan's clearances, unless it lacks merit or may not replace the current."""
        pursuers = clearance.from_pursuers(plan, threats, give_up_below)
        if not pursuers >= give_up_below:
            return None
        if pursuers < required and self._facts is not None:
            facts, enough = self._facts
            as_proven = Threats(threats.time, threats.pose, facts)
            if not clearance.from_pursuers(plan, as_proven, enough) >= enough:
                return None
        if threats.walls is None:
            return Checked(plan, pursuers, inf)
        walls, enough = self._walls
        is_same = walls is threats.walls and enough >= required
        floor = required if is_same else give_up_below
        least = clearance.from_walls(plan, threats, required, floor)
        if least >= required:
            return Checked(plan, pursuers, least)
        is_no_nearer = not is_same and self._is_no_nearer(plan, threats, required)
        if is_same or not (is_no_nearer or least >= give_up_below):
            return None
        as_proven = Threats(threats.time, threats.pose, _NO_FACTS, walls)
        if not clearance.from_walls(plan, as_proven, enough, enough) >= enough:
            return None
        return Checked(plan, pursuers, clearance.from_walls(plan, threats, required), is_no_nearer)

    def adopt(self, checked: Checked, threats: Threats, required: float) -> None:
        self.current, self.released = checked, None
        self._note(checked, threats, required)
        if checked.walls < required:
            gaps = threats.barrier_gaps.items()
            self._first_gaps = {wall: self._first_gaps.get(wall, gap) for wall, gap in gaps}

    def recheck(self, threats: Threats, required: float, has_fix: bool) -> Checked | None:
        """Check what is left of the current plan, less however far the vehicle has left it."""
        if (current := self.current) is None:
            return None
        plan, pose = current.plan, threats.pose
        if legs := plan.legs_from(threats.time):
            off, aged = abs(pose.position - legs[0].origin) - legs[0].error, 0.0
            off -= 0.0 if plan.wind is None else pose.staleness  # a fix is aged with no wind
        else:  # its hold may have been sized for fresher fixes
            off = abs(pose.position - plan.hold) + pose.staleness - plan.wall_radius
            aged = plan.dynamics.hold_radii(plan.hold_error, pose.staleness)[0] - plan.wall_radius
        # Two fixes that are each within the margin can be twice that apart.
        enough = max(required, self._walls[1], self._facts[1] if self._facts else 0.0)
        has_left = off - pose.error > 2.0 * enough + plan.dynamics.stride
        off = max(0.0, off, aged) if has_fix else 0.0
        pursuers = clearance.from_pursuers(plan, threats) - off
        walls = clearance.from_walls(plan, threats, required + off) - off
        is_outgrown = aged > ROUNDING and min(pursuers, walls) < required
        if has_fix and (has_left or (is_outgrown and not current.is_parked)):
            self.drop()
            return None
        is_known = threats.barrier_gaps.keys() <= self._first_gaps.keys()
        self.current = current = Checked(plan, pursuers, walls, current.is_no_nearer and is_known)
        self._note(current, threats, required)
        if pursuers < required and self._facts is not None and (then := self._facts[0]).tracks:
            tracks = {t.pursuer_id: t for t in then.tracks.values() if t.is_trusted}
            tracked = Threats(threats.time, pose, replace(threats.facts, earlier_tracks=tracks))
            current.pursuers = clearance.from_pursuers(plan, tracked) - off
        return current

    def _note(self, checked: Checked, threats: Threats, required: float) -> None:
        """Whatever a plan keeps the margin from is its proof."""
        if checked.pursuers >= required:
            self._facts = threats.facts, required
        if checked.walls >= required:
            self._walls, self._first_gaps = (threats.walls, required), {}

    def _is_no_nearer(self, plan: EscapePlan, threats: Threats, required: float) -> bool:
        """Whether a plan's path leads no nearer to any wall that the vehicle is already near."""
        dynamics, near = plan.dynamics, required + plan.range_radius
        at_rest = dynamics.hold_radii(0.0, threats.pose.staleness)[0]
        is_moving = not dynamics.can_stop or any(ramp.target.velocity for ramp in plan.ramps)
        for barrier, gap in threats.barrier_gaps.items():
            first = self._first_gaps.get(barrier, gap)
            least = min(gap, near, max(gap, first) - _NO_NEARER * required) - ROUNDING
            if not clearance.path_keeps(plan, barrier, gap, least):
                return False
            # Its tube must keep what it had at rest, which is the margin from a distant wall.
            kept = min(required, max(0.0, first - at_rest), gap - at_rest)
            is_checked = gap > 0.0 and (is_moving or first >= near)
            if is_checked and clearance.from_barrier(plan, threats, barrier, kept, kept) < kept:
                return False
            # Once drift has taken half of what it had, it moves away or the hold brings it back.
            if 0.0 < gap < (half := 0.5 * min(first, near)) and (
                barrier.nearest(plan.path[:2][-1])[0] <= gap + plan.drift * dynamics.period
                or barrier.nearest(plan.hold)[0] < half
            ):
                return False
        return True


_NO_FACTS = Facts(0.0, {}, 1, inf)
