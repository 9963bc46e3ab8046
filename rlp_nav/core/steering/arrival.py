"""Arriving at a goal, and staying there."""

from math import inf

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.motion import Move, Pose, distance_to_run
from rlp_nav.core.steering.controller import move_toward
from rlp_nav.core.steering.feasibility import Feasibility
from rlp_nav.core.steering.follower import Aim

_GOES_BACK = 1.5  # tolerances


class Arrival:
    """Knows whether the vehicle `has_arrived`. It has left again at twice the tolerance."""

    def __init__(self, dynamics: Dynamics, tolerance: float, feasibility: Feasibility) -> None:
        self.has_arrived = False
        self._dynamics = dynamics
        self._tolerance = tolerance
        self._leaves_at = 2.0 * tolerance
        if not dynamics.can_stop:
            self._leaves_at += 2.0 * (
                feasibility.hold_radius + feasibility.turning_distance + dynamics.stride
            )
        self._last = complex(inf)
        self._is_going_back = False

    def update(self, goal: complex, position: complex) -> None:
        offset, back, self._last = goal - position, self._last - position, position
        if self.has_arrived:
            self.has_arrived = abs(offset) <= self._leaves_at
            return
        if not self._dynamics.can_stop and 0.0 < abs(back) <= 3.0 * self._dynamics.stride:
            # It may have flown through the goal between two ticks.
            offset = distance_to_run(offset, 0j, back)
        self.has_arrived = abs(offset) <= self._tolerance

    def move(self, goal: complex, pose: Pose) -> Move | None:
        """Return the move that keeps a vehicle at the goal, or None for one that has to circle."""
        dynamics = self._dynamics
        if not dynamics.can_stop:
            return None
        aim = Aim.at(goal, pose.position)
        beyond = aim.left - self._tolerance * (0.5 if dynamics.drift else 1.0)
        # One that has to turn first goes back seldom and all the way, or noise would spin it.
        is_due = (
            self._is_going_back or dynamics.holonomic or aim.left > _GOES_BACK * self._tolerance
        )
        self._is_going_back = is_due and beyond > (not dynamics.holonomic) * 0.1 * self._tolerance
        if not self._is_going_back:
            return Move(0.0)
        # Starting gently, so that a steady wind is met by a steady command.
        move = move_toward(aim, pose, dynamics)
        return Move(move.velocity * min(1.0, 2.0 * beyond / self._tolerance), move.turn_rate)
