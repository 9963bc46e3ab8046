"""Arriving at a goal, and staying there."""

from rlp_nav.core.motion import Move, Pose, distance_to_run
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.follower import Aim
from rlp_nav.core.steering.free_space import FreeSpace

_GOES_BACK = 1.5  # tolerances


def holding_reach(space: FreeSpace) -> float:
    """Return how far from a point a vehicle may be while it stays there [m]."""
    dynamics, feasibility = space.dynamics, space.feasibility
    circling = feasibility.hold_radius + feasibility.turning_distance + dynamics.stride
    return 2.0 * (space.tuning.goal_tolerance + (0.0 if dynamics.can_stop else circling))


class Arrival:
    """Knows whether the vehicle `has_arrived`. It has left again at twice the tolerance."""

    def __init__(self) -> None:
        self.has_arrived = self._is_going_back = False

    def update(self, goal: complex, position: complex, last: complex, space: FreeSpace) -> None:
        """Note a step from the `last` position. One that cannot stop may fly through the goal."""
        start = position if space.dynamics.can_stop else last
        reach = holding_reach(space) if self.has_arrived else space.tuning.goal_tolerance
        self.has_arrived = distance_to_run(goal, start, position) <= reach

    def move(self, goal: complex, pose: Pose, space: FreeSpace) -> Move | None:
        """Return the move that keeps a vehicle at the goal, or None for one that has to circle."""
        dynamics, tolerance = space.dynamics, space.tuning.goal_tolerance
        if not dynamics.can_stop:
            return None
        aim = Aim.at(goal, pose.position)
        beyond = aim.left - tolerance * (0.5 if dynamics.drift else 1.0)
        # One that has to turn first goes back seldom and all the way, or noise would spin it.
        is_due = self._is_going_back or dynamics.holonomic or aim.left > _GOES_BACK * tolerance
        self._is_going_back = is_due and beyond > (not dynamics.holonomic) * 0.1 * tolerance
        if not self._is_going_back:
            return Move(0.0)
        # Starting gently, so that a steady wind is met by a steady command.
        move = move_toward(aim, pose, space)
        return Move(move.velocity * min(1.0, 2.0 * beyond / tolerance), move.turn_rate)
