"""The simulated vehicle's odometry: noisy, late, turned or lost, as the scenario says."""

from collections import deque

from rlp_nav.core.live import PoseFix
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.vehicle import SimulatedVehicle


class Odometry:
    """Gives the newest fix that has come. The first comes at once."""

    def __init__(self, scenario: Scenario, vehicle: SimulatedVehicle) -> None:
        self._values, self._vehicle = scenario.values, vehicle
        self._fixes: deque[PoseFix] = deque()

    def newest(self, now: float) -> PoseFix:
        values, fixes = self._values, self._fixes
        into_loss = now - values['sim.start.time'] - values['sim.pose.lost_from']
        if not (fixes and 0.0 <= into_loss < values['sim.pose.lost_for']):
            seen, yaw = self._vehicle.sense(), self._vehicle.yaw + values['sim.pose.yaw_error']
            fixes.append(PoseFix(now, seen.real, seen.imag, yaw))
        while len(fixes) > 1 and fixes[1].time <= now - values['sim.pose.delay']:
            fixes.popleft()
        return fixes[0]
