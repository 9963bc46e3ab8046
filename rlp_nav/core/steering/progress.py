"""The one watch on progress, and the place to shut where there is none."""

from cmath import phase, rect
from math import inf, tau

from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.routing.throats import Throat
from rlp_nav.core.steering.controller import run_out
from rlp_nav.core.steering.free_space import FreeSpace

_FULL_TURNS = 1.5  # that a vehicle may need to turn back in a tight place
_SETTLING = 10.0  # times that it takes to take up a heading, which covers a swerve and its return
_GAIN = 0.1  # of a stride: less is noise
_PAST = 0.25  # of the goal tolerance: further off again than this, it has missed
_PLACES = 12  # tried along the way ahead
_OVERLAP = 1.01  # so that a closure leaves no crack


class Progress:
    """Follows the length that is left of a route.

    Attributes:
        least: the least that it has been [m].
        is_held_up: whether the vehicle has stalled, and has come no nearer since.
        misses: how often it has come near the end, and then no nearer.
        is_running_out: whether it is making room to come round after that.
    """

    def __init__(self) -> None:
        self.least = self._nearer_at = inf
        self.is_held_up = self.is_running_out = self._has_neared = False
        self.misses = 0

    def note_miss(self, left: float, space: FreeSpace) -> None:
        """Take the distance to the end, on the last run."""
        dynamics = space.dynamics
        has_passed = left > self.least + _PAST * space.tuning.goal_tolerance + space.pose_error
        is_near = self.least < space.near + dynamics.lag_distance
        if self.is_running_out and left > self.misses * run_out(space):
            self.is_running_out, self.least = False, inf
        elif is_near and self._has_neared and (has_passed or self.is_held_up):
            self.misses, self._has_neared = self.misses + 1, False
            self.is_running_out = bool(dynamics.turn_radius) and not dynamics.can_stop

    def has_stalled(self, time: float, left: float, leeway: float, space: FreeSpace) -> bool:
        """Whether it has come no nearer for a manoeuvre and `leeway` seconds. It says so once."""
        dynamics = space.dynamics
        patience = _FULL_TURNS * tau / dynamics.max_turn_rate + 2.0 * dynamics.speed_ramp
        patience *= dynamics.speed / space.speed  # it has to win back what the wind took meanwhile
        if left < self.least - _GAIN * dynamics.stride:
            self._has_neared = self.least < inf and not self.is_running_out
            self.is_held_up &= not self._has_neared
            self.least, self._nearer_at = left, time
        if has_stalled := time - self._nearer_at > patience + _SETTLING * space.lookahead + leeway:
            self.is_held_up = True
        if has_stalled or leeway == inf:
            self._nearer_at = time
        return has_stalled


def open_ground(threats: Threats, space: FreeSpace) -> complex:
    """Return the place nearby that has the most room, at itself and on the way there."""
    here, reach = threats.pose.position, space.near + 2.0 * space.feasibility.turning_distance

    def room(end: complex) -> float:
        gaps = [_gaps(here + (end - here) * step / 4, threats)[0] for step in range(1, 5)]
        return min(gaps) + gaps[-1]

    return max((here + rect(reach, tau * step / _PLACES) for step in range(_PLACES)), key=room)


def tightest_place(threats: Threats, ahead: complex, space: FreeSpace) -> tuple[Throat, ...]:
    """Return a disc across the narrowest passage on the way to a point, if there is one near."""
    here, reach = threats.pose.position, space.near + space.feasibility.turning_distance
    reach = 2.0 * (reach + space.widest + (space.clearances[1] if threats.walls else 0.0))
    run = rect(min(2.0 * reach, abs(ahead - here)), phase(ahead - here))
    places = [here + run * step / _PLACES for step in range(1, _PLACES + 1)]
    place = min(places, key=lambda at: sum(min(gap, reach) for gap in _gaps(at, threats)))
    first, second = _gaps(place, threats)
    size = _OVERLAP * (second if second < reach else first)
    return (Throat(place, size),) if 0.0 < first < reach else ()


def _gaps(point: complex, threats: Threats) -> list[float]:
    """Return the two least distances to a zone or a wall."""
    gaps = [abs(point - zone.centre) - zone.radius for _, zone in threats.nearest_first[:_PLACES]]
    return sorted([*gaps, threats.walls.nearest(point)[0] if threats.walls else inf, inf])[:2]
