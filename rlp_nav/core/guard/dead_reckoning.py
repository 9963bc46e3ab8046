"""Dead reckoning: where the commands given since a fix have taken the vehicle."""

from collections import deque
from math import hypot, inf

from rlp_nav.core.motion import Dynamics, Move, Point, Pose

_MEMORY = 1024  # commands
_WINDOW = 1.0  # s over which the velocity is judged


class DeadReckoning:
    """Sums the commanded motion.

    Attributes:
        slip: the last fix less that sum. It changes by as much as the vehicle is pushed.
    """

    def __init__(self, dynamics: Dynamics) -> None:
        self.slip: Point = (0.0, 0.0)
        self.dynamics = dynamics
        self._log: deque[tuple[float, Move, float, float]] = deque(maxlen=_MEMORY)
        self._now = (-inf, 0.0, 0.0)  # the time of the last estimate, and the sum then
        self._pose: Pose | None = None
        self._fix_time = -inf
        self._window: tuple[float, Point] | None = None

    def locate(self, now: float, fix: Pose, age: float) -> Pose:
        """Return the pose at `now`, given a fix that is `age` old."""
        dynamics = self.dynamics
        then_x, then_y = x, y = self._commanded(now)
        pose = fix
        if age > 0.0:
            then_x, then_y = self._commanded(now - age)
            unlogged = max(0.0, min(age, (self._log[0][0] if self._log else now) - now + age))
            error = dynamics.drift * age + dynamics.speed * unlogged
            yaw = fix.yaw + self._turned(now - age, now)
            pose = Pose(fix.x + x - then_x, fix.y + y - then_y, yaw, error)
        self.slip = (fix.x - then_x, fix.y - then_y)
        self._now, self._pose, self._fix_time = (now, x, y), pose, now - age
        return pose

    def reckon(self, now: float) -> Pose | None:
        """Return the pose at `now` with no new fix, or None if there has never been one."""
        last, dynamics = self._pose, self.dynamics
        if last is None or not self._log:
            return None
        then, then_x, then_y = self._now
        x, y = self._commanded(now)
        move = self._log[-1][1]
        yaw = move.heading + move.turn_rate * (now - then)
        error = last.error + dynamics.drift * (now - then)
        self._now, self._pose = (
            (now, x, y),
            Pose(last.x + x - then_x, last.y + y - then_y, yaw, error),
        )
        return self._pose

    def record(self, move: Move) -> None:
        """Log the move that was commanded at the time of the last estimate."""
        time, x, y = self._now
        self._log.append((time, move, x, y))

    def slipped_too_far(self, noise: float) -> bool:
        """Whether the window that just ended saw more slip than drift, lag and `noise` explain."""
        if self._window is None:
            self._window = (self._fix_time, self.slip)
        began, (x, y) = self._window
        elapsed, dynamics = self._fix_time - began, self.dynamics
        if elapsed < _WINDOW + 2.0 * dynamics.lag_error / dynamics.speed:
            return False
        self._window = None
        allowed = dynamics.drift * elapsed + dynamics.lag_error + 2.0 * dynamics.stride + noise
        return hypot(self.slip[0] - x, self.slip[1] - y) > allowed

    def _commanded(self, time: float) -> Point:
        x = y = 0.0
        for given, move, x, y in reversed(self._log):
            if given <= time:
                dx, dy = move.displacement(time - given)
                return x + dx, y + dy
        return x, y

    def _turned(self, start: float, end: float) -> float:
        turned = 0.0
        for given, move, _, _ in reversed(self._log):
            turned += move.turn_rate * (end - max(given, start))
            if given <= start:
                break
            end = given
        return turned
