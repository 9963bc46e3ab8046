"""Holding: staying inside a known disc for ever, whatever the drift does."""

from math import atan2, ceil, cos, hypot, pi, sin, tau

from rlp_nav.core.motion import Dynamics, Move, Pose, wrap


class Holding:
    """Keeps a vehicle near an anchor. docs/safety.md derives the bounds.

    An agile vehicle steers for the anchor. A turn-limited one flies laps: it turns to face the
    anchor, and runs the distance that it was off by when the lap began.
    """

    def __init__(self, dynamics: Dynamics) -> None:
        self._dynamics = dynamics
        self.circle_radius = 0.0 if dynamics.can_stop else dynamics.turn_radius
        self._lap: list[Move] = []
        self._corrects = dynamics.drift > 0.0 or (dynamics.agile and not dynamics.can_stop)
        headway = 1.0 - dynamics.drift / dynamics.speed
        if not self._corrects:
            # Lag may carry it to the edge of its tube, where it would have no room to set off.
            self._settles_within, self._overshoot = 0.0, dynamics.lag_error
        elif dynamics.agile:
            self._overshoot = 2.0 * dynamics.stride
            self._settles_within = (2.0 * dynamics.stride + dynamics.lag_error) / headway
            self._settles_within += 0.5 * dynamics.lag_error
        else:
            turn_time = (
                pi if dynamics.can_stop else tau
            ) / dynamics.max_turn_rate + 2.0 * dynamics.period
            self._overshoot = (
                dynamics.drift * turn_time + dynamics.lag_error + 2.0 * dynamics.stride
            )
            self._settles_within = self._overshoot / headway

    def radius(self, error: float) -> float:
        """Return the radius of the disc that holds a vehicle which arrives up to `error` off."""
        return self.circle_radius + max(error, self._settles_within) + self._overshoot

    def reset(self) -> None:
        self._lap.clear()

    def wait(self, yaw: float, side: float) -> Move:
        """Return the move that goes nowhere: a stop, a circle, or a step back."""
        dynamics = self._dynamics
        if dynamics.can_stop:
            return Move(yaw, 0.0)
        if dynamics.agile:
            return Move(yaw + pi, dynamics.speed)
        return Move(yaw, dynamics.speed, side * dynamics.max_turn_rate)

    def move(self, pose: Pose, anchor_x: float, anchor_y: float, side: float) -> Move:
        dynamics = self._dynamics
        if not self._corrects:
            return self.wait(pose.yaw, side)
        dx = anchor_x - pose.x + side * self.circle_radius * sin(pose.yaw)
        dy = anchor_y - pose.y - side * self.circle_radius * cos(pose.yaw)
        distance, bearing = hypot(dx, dy), atan2(dy, dx)
        if dynamics.agile:
            speed = (distance - dynamics.stride) / (dynamics.period + dynamics.response_time)
            speed = max(0.0, min(dynamics.speed, speed)) if dynamics.can_stop else dynamics.speed
            return Move(bearing if speed else pose.yaw, speed)
        if not self._lap and distance > 0.5 * self._overshoot:
            self._lap = self._plan_lap(pose.yaw, bearing, distance, side)
        if not self._lap:
            return self.wait(pose.yaw, side)
        move = self._lap.pop()
        heading = move.heading + move.turn_rate * dynamics.period
        return dynamics.toward(heading, move.speed, pose.yaw, dynamics.period)

    def _plan_lap(self, yaw: float, bearing: float, distance: float, side: float) -> list[Move]:
        """Return one move for each period of a lap, last first."""
        dynamics = self._dynamics
        turn = wrap(bearing - yaw) if dynamics.can_stop else side * (side * (bearing - yaw) % tau)
        speed = 0.0 if dynamics.can_stop else dynamics.speed
        most = dynamics.max_turn_rate * dynamics.period
        lap = []
        for _ in range(ceil(abs(turn) / most)):
            step = max(-most, min(most, turn))
            lap.append(Move(yaw, speed, step / dynamics.period))
            yaw, turn = yaw + step, turn - step
        lap += [Move(bearing, dynamics.speed)] * round(distance / dynamics.stride)
        return lap[::-1]
