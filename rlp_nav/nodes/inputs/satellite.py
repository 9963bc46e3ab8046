"""The vehicle's satellite fixes in, less those that are no good."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from sensor_msgs.msg import NavSatFix, NavSatStatus

from rlp_nav.nodes import topics
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.geodesy import Degrees

_LARGE_ERROR = 5.0  # m of standard deviation, which no receiver with a clear sky states
_OLDEST = 2.0  # s: an older stamp is from another clock


@dataclass(frozen=True)
class SatelliteFix:
    """A place at a time.

    Attributes:
        deviation: the stated error [m], or 0 if none is.
        is_sure: false if its status is unknown. It may then confirm a place, but not give one.
    """

    time: float
    place: Degrees
    deviation: float
    is_sure: bool


class SatelliteInput:
    """Calls `on_fix` with each good fix. `fault` says what to do if those do not come."""

    def __init__(self, wiring: Wiring, on_fix: Callable[[SatelliteFix], None]) -> None:
        self._wiring, self._on_fix, scenario = wiring, on_fix, wiring.scenario
        self._topic = scenario['navsat_topic']
        self.fault = self._silence = f'check {self._topic}'
        for topic in {self._topic, scenario['other_navsat_topic']} - {''} if self._topic else ():
            wiring.node.create_subscription(NavSatFix, topic, self._take, topics.best_effort(1))

    def _take(self, message: NavSatFix) -> None:
        scenario, clock = self._wiring.scenario, self._wiring.clock
        place, covariance = (message.latitude, message.longitude), message.position_covariance
        deviation = math.sqrt(abs(covariance[0]) + abs(covariance[4])) / math.sqrt(2.0)
        if message.status.status == NavSatStatus.STATUS_NO_FIX:
            self.fault = f'{self._topic} says that it has none; in MAVROS, stream extended status'
        elif not (abs(place[0]) <= 90.0 and abs(place[1]) <= 180.0 and any(place)):
            self.fault = f'{self._topic} gives no latitude and longitude'
        elif not deviation <= max(_LARGE_ERROR, scenario.tuning.margin):
            self.fault = (
                f'{self._topic} states an error of {deviation:.0f} m; wait for a better fix'
            )
        else:
            now, time, is_sure = (
                clock.now(),
                clock.of(message.header.stamp),
                message.status.status >= 0,
            )
            self.fault = self._silence if is_sure else f'{self._topic} has an unknown status'
            if time is None or scenario['autopilot_stamps'] or not 0.0 <= now - time < _OLDEST:
                time = now
            self._on_fix(SatelliteFix(time, place, deviation, is_sure))
