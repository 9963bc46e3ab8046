"""An autopilot's estimate of the wind in."""

import cmath
import math

from geometry_msgs.msg import Point, TwistWithCovarianceStamped

from rlp_nav.messages.fields import UnplacedError
from rlp_nav.nodes import topics
from rlp_nav.nodes.inputs.fix import VehicleFix
from rlp_nav.nodes.wiring import Wiring


class WindInput:
    """An estimate with no frame is in that of the odometry, as MAVROS's is."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring = wiring
        self._waiting: tuple[float, TwistWithCovarianceStamped] | None = None
        if topic := wiring.scenario['wind_topic']:
            kind, latest = TwistWithCovarianceStamped, topics.best_effort(1)
            wiring.node.create_subscription(kind, topic, self._take, latest)

    def take_waiting(self, fix: VehicleFix | None) -> None:
        """Report the newest estimate, once a fix has shown how its frame lies."""
        if self._waiting is None or fix is None:
            return
        (time, message), self._waiting, wiring = self._waiting, None, self._wiring
        linear, variance = message.twist.twist.linear, message.twist.covariance[0]
        try:
            frame = message.header.frame_id
            turn = wiring.frames.place(Point(), frame).turn if frame else fix.turn
            if variance > wiring.scenario.vehicle.gust**2:
                raise UnplacedError(
                    f'it states an error of {variance**0.5:.1f} m/s, which is over gust'
                )
            wind = complex(linear.x, linear.y) * cmath.rect(1.0, turn)
        except UnplacedError as error:
            wiring.warnings.flash('wind dropped', f'the estimate of the wind is dropped: {error}')
            wind = complex(math.nan)
        wiring.evader.report_wind(time, wind.real, wind.imag)

    def _take(self, message: TwistWithCovarianceStamped) -> None:
        clock = self._wiring.clock
        stamp = (
            None if self._wiring.scenario['autopilot_stamps'] else clock.of(message.header.stamp)
        )
        self._waiting = clock.now() if stamp is None else min(clock.now(), stamp), message
