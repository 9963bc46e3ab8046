"""Whether the vehicle may be at its goal, which can be near or inside a range."""

from cmath import phase, polar
from math import inf

from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Pose
from rlp_nav.core.steering.cones import Cones
from rlp_nav.core.steering.free_space import FreeSpace


class Destination:
    """A goal, judged against the zones whose circles it is in.

    Attributes:
        refusal: why it cannot be reached at this level, whatever launches; empty if it can.
        room: how far past it the vehicle could still stop and hold [m].
    """

    def __init__(self, goal: complex, space: FreeSpace, level: int) -> None:
        self._goal, tuning = goal, space.tuning
        self._margin = tuning.margin
        gaps = {zone: abs(goal - zone.centre) - zone.radius for zone in space.radii}
        self._around = [zone for zone, r in space.radii.items() if gaps[zone] < r - zone.radius]
        nearest = min(gaps, key=gaps.__getitem__, default=None)
        holding = tuning.margin + space.pose_error + space.feasibility.hold_radius
        self._is_inside = any(
            abs(goal - zone.centre) < zone.radius + tuning.margin - tuning.goal_tolerance
            for zone in self._around
        )
        self.refusal, self._zones, self._is_tight = '', list(gaps), False
        self._waiting_gap = (2.0 * holding - space.widest) if space.dynamics.can_stop else holding
        wall_gap, off_wall = space.barriers.nearest(goal) if space.barriers else (inf, 0j)
        self._is_by_wall = wall_gap < inf and wall_gap < 1.1 * space.clearances[1]
        room = min(
            gaps[nearest] - holding if nearest else inf,
            wall_gap - space.clearances[0] if space.barriers else inf,
        )
        self.room = inf if self._is_inside else max(0.0, room)
        if wall_gap <= 0.0:
            self.refusal = 'the goal is outside the fence, inside an obstacle or off the map'
        elif self._is_inside and level == 1:
            self.refusal = 'the goal is inside a range, and no launch would be heard of'
        elif self._is_inside and not all(map(space.boldness_at, self._around)):
            self.refusal = 'the goal is inside a range, and boldness is 0'
        elif nearest and (self._around or gaps[nearest] < holding):
            # One that can stop may come in facing the site; any other passes across it.
            inward = (nearest.centre - goal) / (abs(nearest.centre - goal) or 1.0)
            edge = goal - 0.5 * tuning.goal_tolerance * inward
            heading = phase(inward if space.dynamics.can_stop else 1j * inward)
            self._is_tight = not _can_stay(edge, heading, space, level)
            if self._is_tight and (
                self._around or not _can_stay(edge, phase(1j * inward), space, level)
            ):
                self.refusal = 'there is no escape from the goal: it is too near a site'
        elif self._is_by_wall:
            edge = goal + 0.5 * tuning.goal_tolerance * off_wall
            if not _can_stay(edge, phase(1j * off_wall), space, level):
                self.refusal = 'the goal is too near a wall to stay at'

    @property
    def is_clear(self) -> bool:
        """Whether it is outside every circle, so that a route can end at it."""
        return not (self._around or self._is_by_wall or self.refusal)

    @property
    def is_assured(self) -> bool:
        """Whether neither a launch nor the guard can keep the vehicle from it."""
        return not (self._is_inside or self._is_tight or self.refusal)

    def waiting_place(self, end: complex) -> complex:
        """Return where to wait near the end of a route, with room to stop and to hold."""
        zone = min(self._zones, key=lambda z: abs(end - z.centre) - z.radius, default=None)
        if zone is None or (out := abs(end - zone.centre)) >= zone.radius + self._waiting_gap:
            return end
        return zone.centre + (end - zone.centre) * (zone.radius + self._waiting_gap) / out

    def obstruction(self, threats: Threats) -> str:
        """Return why the vehicle should not be at the goal now, or nothing if it may."""
        return self.refusal or self.pursuer_in_reach(threats)

    def pursuer_in_reach(self, threats: Threats) -> str:
        for zone in self._around if self._is_inside else ():
            for threat in threats.of(zone):
                if all(
                    not reach.is_pending
                    and abs(self._goal - reach.centre) < reach.cap + self._margin
                    for reach in threat
                ):
                    return 'a pursuer in the air could reach the goal'
        return ''

    def is_in_sight(self, cones: Cones) -> bool:
        """Whether the straight run to the goal is clear, and never deeper than the goal."""
        run = self._goal - cones.threats.pose.position
        distance, heading = polar(run)
        if any(((zone.centre - self._goal) * run.conjugate()).real < 0.0 for zone in self._around):
            return False
        is_blocked = cones.blocker(heading, distance, self._around)
        return not (is_blocked or cones.is_barred(heading, distance))


def _can_stay(position: complex, heading: float, space: FreeSpace, level: int) -> bool:
    pose = Pose(position, heading, space.dynamics.rest(heading))
    return space.feasibility.permits(pose, list(space.radii), level, space.barriers)
