"""The true vehicle. Positions and velocities are complex numbers, x + iy."""

import cmath
import math
from bisect import bisect_right

_LONGEST_STEP = 0.025  # s


def within(value, most):
    return value if abs(value) <= most else value * (most / abs(value))


class Body:
    """Follows commands as far as its limits allow, behind first-order lags, and logs its path."""

    def __init__(self, scene, time, position):
        self._scene, limits = scene, scene.vehicle()
        self.is_holonomic, self.response_time = (
            limits.max_turn_rate == math.inf,
            limits.response_time,
        )
        speed = limits.speed * (scene.start_speed_share if limits.can_stop else 1.0)
        sideslip = scene.start_sideslip if self.is_holonomic and limits.can_stop else 0.0
        self.position, self.yaw = position, scene.start_yaw
        self._velocity = cmath.rect(speed, self.yaw + sideslip)
        self._setpoint = self._velocity if self.is_holonomic else speed
        self._turn_rate = self._turn_setpoint = 0.0
        self.times, self.positions, self.yaws = [time], [position], [self.yaw]
        self.sag = 0.0  # the furthest that the path has been from the lines that join its samples

    @property
    def _turn_lag(self):
        share = 0.0 if self.is_holonomic else self._scene.turn_lag_share
        return share * self._scene.lag_used * self.response_time

    @property
    def _lag(self):
        return self._scene.lag_used * self.response_time - self._turn_lag

    def set_response_time(self, response_time):
        """A lag that grew in a turn would leave the heading off for good, so it waits."""
        if response_time < self.response_time or abs(self._turn_rate) < 1e-3:
            self.response_time = response_time

    def obey(self, command, duration, limits):
        """It can do no more than the `limits` that the command was made for."""
        if self.is_holonomic != (limits.max_turn_rate == math.inf):
            self.is_holonomic, self._turn_rate, self._turn_setpoint = (
                not self.is_holonomic,
                0.0,
                0.0,
            )
            speed = abs(self._setpoint)
            self._setpoint = cmath.rect(speed, self.yaw) if self.is_holonomic else speed
        speed = within(command.speed, limits.speed) if limits.can_stop else limits.speed
        wanted = cmath.rect(speed, command.heading) if self.is_holonomic else speed
        self._setpoint += within(wanted - self._setpoint, limits.max_acceleration * duration)
        if not self.is_holonomic:
            change = within(command.turn_rate, limits.max_turn_rate) - self._turn_setpoint
            self._turn_setpoint += within(change, limits.max_turn_acceleration * duration)
        elif self._setpoint:
            self.yaw = cmath.phase(self._setpoint)

    def advance(self, until, wind):
        began = self.times[-1]
        steps = math.ceil((until - began) / _LONGEST_STEP - 1e-9)
        for step in range(1, steps + 1):
            duration, before = (until - began) / steps, self.position
            halfway = before + self._move(duration / 2)
            after = halfway + self._move(duration / 2)
            self.sag = max(self.sag, abs(halfway - (before + after) / 2))
            self.position = after + wind * duration
            self.times.append(until if step == steps else began + step * duration)
            self.positions.append(self.position)
            self.yaws.append(self.yaw)

    def pose_at(self, time):
        """Return the time, position and yaw of the last sample by then."""
        at = max(bisect_right(self.times, time + 1e-9) - 1, 0)
        return self.times[at], self.positions[at], self.yaws[at]

    def _move(self, duration):
        """Return the displacement through the air, which is exact while the turn rate is steady."""
        wanted, turn = self._setpoint, 0.0
        if not self.is_holonomic:
            wanted = cmath.rect(self._setpoint, self.yaw)
            excess, kept = self._turn_rate - self._turn_setpoint, _kept(duration, self._turn_lag)
            turn = self._turn_setpoint * duration + excess * self._turn_lag * (1.0 - kept)
            self._turn_rate = self._turn_setpoint + excess * kept
            self.yaw += turn
        chord = cmath.rect(math.sin(turn / 2) / (turn / 2) if turn / 2 else 1.0, turn / 2)
        settled, before = wanted / complex(1.0, turn * self._lag / duration), self._velocity
        self._velocity = settled * cmath.rect(1.0, turn)
        self._velocity += (before - settled) * _kept(duration, self._lag)
        return wanted * chord * duration + self._lag * (before - self._velocity)


def _kept(duration, lag):
    return math.exp(-duration / lag) if lag else 0.0
