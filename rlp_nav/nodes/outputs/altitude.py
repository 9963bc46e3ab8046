"""The axis that is not planned: keeping the height, or flying that of a waypoint."""

import math
from typing import NamedTuple

from rlp_nav.nodes.inputs.take_off import LEVEL, TakeOff
from rlp_nav.settings.climbs import MOST_CLIMB, NEAR_HEIGHT

_GAIN = 0.5  # 1/s
_TAKEN = 2.0  # m off its height, at which something else must be flying the vehicle


class Height(NamedTuple):
    """A waypoint's height [m]: above where the vehicle took off, or as the odometry's z."""

    z: float
    is_above_home: bool


class Altitude:
    """Has the `target` z of a vehicle that is in the air. It is NaN while there is none."""

    def __init__(self, take_off: TakeOff) -> None:
        self.target = math.nan
        self._take_off = take_off

    def forget(self) -> None:
        self.target = math.nan

    def height(self, wanted: Height | None) -> float:
        """Return the z to fly at, for an autopilot that is given one rather than a climb."""
        if wanted is not None:
            self.target = wanted.z + self._take_off.ground * wanted.is_above_home
        elif math.isnan(self.target):
            self.target = self._take_off.height
        return self.target

    def is_at(self, wanted: Height | None) -> bool:
        """Whether there is no more climbing to be done. One on the ground does none."""
        flight = self._take_off
        if wanted is None or not flight.is_airborne:
            return True
        return abs(wanted.z + flight.ground * wanted.is_above_home - flight.height) <= NEAR_HEIGHT

    def climb(self, wanted: Height | None) -> float:
        """Return the climb to send [m/s]. A vehicle on the ground would take any as an order."""
        flight = self._take_off
        if not flight.is_airborne:
            self.forget()
            return 0.0
        error = self.target - flight.height
        if not abs(error) < _TAKEN or flight.climb * math.copysign(1.0, error) < -2.0 * LEVEL:
            self.forget()
        return max(-MOST_CLIMB, min(MOST_CLIMB, _GAIN * (self.height(wanted) - flight.height)))
