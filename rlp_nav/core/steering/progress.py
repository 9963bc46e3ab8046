"""Notices a vehicle that has strayed from its route, or that the guard keeps turning back."""

from math import inf, tau

from rlp_nav.core.steering.free_space import FreeSpace

_FULL_TURNS = 1.5  # that a vehicle may need to turn back in a tight place
_SETTLING = 10.0  # times that it takes to take up a heading, which covers a swerve and its return
_GAIN = 0.1  # of a stride: less is noise


class Progress:
    """Follows the length that is left of a route."""

    def __init__(self, space: FreeSpace) -> None:
        dynamics = space.dynamics
        turning_back = _FULL_TURNS * tau / dynamics.max_turn_rate + 2.0 * dynamics.speed_ramp
        self._patience = turning_back + _SETTLING * space.lookahead
        self._gain, self._speed = _GAIN * dynamics.stride, space.speed
        self.least = self._nearer_at = inf

    def is_stalled(self, time: float, left: float, scale: float, is_excused: bool) -> bool:
        """Whether it has come no nearer for a manoeuvre and a run of `scale`. It says so once."""
        is_stalled = time - self._nearer_at > self._patience + scale / self._speed
        if left < self.least - self._gain:
            self.least, is_excused = left, True
        if is_excused or is_stalled:
            self._nearer_at = time
        return is_stalled and not is_excused
