"""Holding: staying inside a known disc for ever, whatever the drift does."""

from math import atan2, ceil, cos, hypot, pi, sin, tau

from rlp_nav.core.motion import Airframe, Move, Pose, wrap


class Holding:
    """Keeps a vehicle near an anchor. docs/safety.md derives the bounds.

    An agile vehicle steers for the anchor. A turn-limited one flies laps: it turns to face the
    anchor, and runs the distance that it was off by when the lap began.
    """

    def __init__(self, airframe: Airframe) -> None:
        self._airframe = frame = airframe
        self.circle_radius = 0.0 if frame.can_stop else frame.turn_radius
        self._lap: list[Move] = []
        self._corrects = frame.drift > 0.0 or (frame.agile and not frame.can_stop)
        headway = 1.0 - frame.drift / frame.speed
        if not self._corrects:
            # Lag may carry it to the edge of its tube, where it would have no room to set off.
            self._settles_within, self._overshoot = 0.0, frame.lag_error
        elif frame.agile:
            self._overshoot = 2.0 * frame.stride
            self._settles_within = (2.0 * frame.stride + frame.lag_error) / headway
            self._settles_within += 0.5 * frame.lag_error
        else:
            turn_time = (pi if frame.can_stop else tau) / frame.max_turn_rate + 2.0 * frame.period
            self._overshoot = frame.drift * turn_time + frame.lag_error + 2.0 * frame.stride
            self._settles_within = self._overshoot / headway

    def radius(self, error: float) -> float:
        """Return the radius of the disc that holds a vehicle which arrives up to `error` off."""
        return self.circle_radius + max(error, self._settles_within) + self._overshoot

    def reset(self) -> None:
        self._lap.clear()

    def wait(self, yaw: float, side: float) -> Move:
        """Return the move that goes nowhere: a stop, a circle, or a step back."""
        frame = self._airframe
        if frame.can_stop:
            return Move(yaw, 0.0)
        if frame.agile:
            return Move(yaw + pi, frame.speed)
        return Move(yaw, frame.speed, side * frame.max_turn_rate)

    def move(self, pose: Pose, anchor_x: float, anchor_y: float, side: float) -> Move:
        frame = self._airframe
        if not self._corrects:
            return self.wait(pose.yaw, side)
        dx = anchor_x - pose.x + side * self.circle_radius * sin(pose.yaw)
        dy = anchor_y - pose.y - side * self.circle_radius * cos(pose.yaw)
        distance, bearing = hypot(dx, dy), atan2(dy, dx)
        if frame.agile:
            speed = (distance - frame.stride) / (frame.period + frame.response_time)
            speed = max(0.0, min(frame.speed, speed)) if frame.can_stop else frame.speed
            return Move(bearing if speed else pose.yaw, speed)
        if not self._lap and distance > 0.5 * self._overshoot:
            self._lap = self._plan_lap(pose.yaw, bearing, distance, side)
        if not self._lap:
            return self.wait(pose.yaw, side)
        move = self._lap.pop()
        heading = move.heading + move.turn_rate * frame.period
        return frame.toward(heading, move.speed, pose.yaw, frame.period)

    def _plan_lap(self, yaw: float, bearing: float, distance: float, side: float) -> list[Move]:
        """Return one move for each period of a lap, last first."""
        frame = self._airframe
        turn = wrap(bearing - yaw) if frame.can_stop else side * (side * (bearing - yaw) % tau)
        speed = 0.0 if frame.can_stop else frame.speed
        most = frame.max_turn_rate * frame.period
        lap = []
        for _ in range(ceil(abs(turn) / most)):
            step = max(-most, min(most, turn))
            lap.append(Move(yaw, speed, step / frame.period))
            yaw, turn = yaw + step, turn - step
        lap += [Move(bearing, frame.speed)] * round(distance / frame.stride)
        return lap[::-1]
