"""From fixes and commands to the pose that plans start from, with bounds on its errors."""

from collections.abc import Callable
from dataclasses import replace

from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.monitor import MotionMonitor
from rlp_nav.core.guard.smoothing import Smoother
from rlp_nav.core.model import Alert
from rlp_nav.core.motion import Pose


class Estimator:
    """Everything that is remembered of the vehicle's motion since it was taken over."""

    def __init__(
        self, dynamics: Dynamics, top_speed: float, alert: Callable[[Alert], None]
    ) -> None:
        self.reckoning = DeadReckoning(dynamics, top_speed)
        self.monitor = MotionMonitor(self.reckoning, alert)
        self.smoother = Smoother(self.reckoning)

    def locate(
        self, time: float, fix: complex, yaw: float, age: float, margin: float, wind: complex | None
    ) -> Pose:
        pose = self.reckoning.locate(time, fix, yaw, age)
        self.reckoning.now.wind = wind  # which is watched even while it is not believed
        if self.reckoning.is_logged:
            self.smoother.update(margin, self.monitor.is_coasting)  # as it was since the last fix
            self.monitor.update(2.0 * margin)
        pose.position += self.smoother.offset
        pose.velocity_lag = self.reckoning.now.velocity_lag
        pose.error += self.monitor.overrun + self.smoother.error
        pose.extra_drift += self.monitor.extra_drift
        pose.wind = None if self.monitor.is_wind_wrong else wind
        return pose

    def unsmoothed(self, pose: Pose) -> Pose:
        """Return the pose as the fix itself shows it, which is as sound."""
        fix, error = pose.position - self.smoother.offset, pose.error - self.smoother.error
        return replace(pose, position=fix, error=error)

    def spin_drift(self, spin: float) -> float:
        """Return the velocity error of commands in the frame of a body that is told to `spin`.

        Its yaw trails the rates that were passed on, and nobody knows by how much.
        """
        reckoning, dynamics = self.reckoning, self.reckoning.dynamics
        trailing = reckoning.now.spin_lag
        trailing += reckoning.at_fix.spin_lag if reckoning.at_fix is not reckoning.now else 0.0
        trailing += abs(spin) * (min(dynamics.period, dynamics.response_time) + dynamics.stall)
        return dynamics.speed * min(2.0, trailing + (spin * dynamics.period) ** 2 / 24.0)
