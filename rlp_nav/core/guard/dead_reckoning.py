"""Dead reckoning: where the commands given since a fix have taken the vehicle."""

from cmath import phase, rect
from collections import deque
from dataclasses import dataclass
from math import exp, inf

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.motion import Move, Pose, wrap

_MEMORY = 1024  # commands
_AGE_MEMORY = 500.0  # periods for which an old fix is expected again
_NEAR_PEAK = 0.9  # of the oldest age, from which a fix counts as that old again


@dataclass(slots=True)
class Commanded:
    """The sum of all commands up to `time`, and how far the vehicle may trail them.

    Attributes:
        move: the command in force from then on.
        dynamics: those that it was made for, whatever has been taken on since.
        velocity_lag: bound on the velocity that it has yet to catch up [m/s].
        lag_travel: the integral of that [m].
        drifted: the integral of the bound on its drift, which a retune may change [m].
        wind: the report in force from then on.
        blown, gusted: the integrals of the centre and the radius of its drift in that wind [m].
        left_lag, right_lag: bounds on the turn that it has yet to catch up [rad].
        spin, spun: the yaw rate that a holonomic vehicle's caller passed through, and its sum.
        spin_lag: bound on the part of that which it has yet to catch up [rad].
    """

    time: float
    move: Move
    position: complex = 0j
    heading: float = 0.0
    velocity_lag: float = 0.0
    lag_travel: float = 0.0
    left_lag: float = 0.0
    right_lag: float = 0.0
    spin: float = 0.0
    spun: float = 0.0
    spin_lag: float = 0.0
    drifted: float = 0.0
    wind: complex | None = None
    blown: complex = 0j
    gusted: float = 0.0
    dynamics: Dynamics | None = None

    def at(self, time: float, dynamics: Dynamics) -> 'Commanded':
        dynamics = self.dynamics or dynamics
        move, elapsed, lag = self.move, time - self.time, dynamics.response_time
        position = self.position + move.displacement(self.heading, elapsed)
        later = Commanded(time, move, position, self.heading + move.turn_rate * elapsed)
        later.spin, later.spun = self.spin, self.spun + self.spin * elapsed
        later.lag_travel, later.drifted = self.lag_travel, self.drifted + dynamics.drift * elapsed
        later.wind, (wind, gust) = self.wind, dynamics.drift_in(self.wind)
        later.blown, later.gusted = self.blown + wind * elapsed, self.gusted + gust * elapsed
        if lag:
            kept = exp(-elapsed / lag)
            later.spin_lag = self.spin_lag * kept + lag * (1.0 - kept) * abs(self.spin)
            turn = lag * (1.0 - kept) * move.turn_rate
            later.left_lag = self.left_lag * kept + max(turn, 0.0)
            later.right_lag = self.right_lag * kept + max(-turn, 0.0)
            speed = max(dynamics.speed, abs(move.velocity))
            later.velocity_lag = self.velocity_lag * kept + speed * abs(turn)
            added = speed * abs(move.turn_rate) * elapsed
            later.lag_travel += lag * (self.velocity_lag + added - later.velocity_lag)
        return later


class DeadReckoning:
    """Sums the commanded motion, in a frame of its own that each fix turns to match the world.

    Attributes:
        slip: how far the fixes have moved from that sum. It changes as the vehicle is pushed.
        turn_slip: the same for the turn that no command or lag explains [rad].
        at_fix: the sum at the time of the last fix.
        now: the sum at the time of the last estimate.
        yaw: that of the last fix [rad].
        top_speed: the most that it has had, under these bounds or earlier ones [m/s].
        is_logged: whether the commands since that fix are known, so that `slip` means something.
    """

    def __init__(self, dynamics: Dynamics, top_speed: float = 0.0) -> None:
        self.dynamics, self.top_speed = dynamics, max(top_speed, dynamics.speed)
        self.slip = 0j
        self.turn_slip = 0.0
        self.yaw = self._peak_age = self._peaked_at = 0.0
        self.at_fix = self.now = Commanded(-inf, Move(0.0))
        self.pose: Pose | None = None
        self._log: deque[Commanded] = deque(maxlen=_MEMORY)
        self._fix, self._top_lag = 0j, dynamics.response_time
        self._yaw = 0.0  # at the first fix; for a holonomic vehicle, that of its last move
        self._resumed_at, self.is_logged = -inf, False

    def resume(self, time: float, pose: Pose) -> None:
        """Go on from a pose that another process had reckoned, and the command that it gave."""
        behind = self.dynamics.response_time * self.dynamics.max_turn_rate
        behind = 0.0 if self.dynamics.takes_heading else behind
        self.at_fix = self.now = Commanded(time, pose.last, left_lag=behind, right_lag=behind)
        self.now.velocity_lag = pose.velocity_lag
        self.pose, self._fix, self._yaw = pose, pose.position, pose.heading
        self._log.append(self.now)
        self._resumed_at = time
        self.top_speed += 0.5 * pose.velocity_lag

    def locate(self, now: float, fix: complex, yaw: float, age: float) -> Pose:
        """Return the pose at `now`, given a fix that is `age` old."""
        dynamics = self.dynamics
        if self.pose is None:
            unknown = self.top_speed + (0.0 if dynamics.can_stop else dynamics.speed)
            self.at_fix = self.now = Commanded(now, dynamics.rest(yaw), velocity_lag=unknown)
            self._fix, self._yaw = fix, yaw
        self._note_age(now, age)
        self.yaw = yaw
        self.is_logged = now - age >= (self._log[0] if self._log else self.now).time
        if now - age < self._resumed_at:
            return self.reckon(now)
        self.now = present = self._commanded(now)
        then = self._commanded(now - age) if age else present
        if not dynamics.takes_heading:
            behind = wrap(self._yaw + self.turn_slip + then.heading - yaw)
            self.turn_slip -= behind - min(then.left_lag, max(-then.right_lag, behind))
        self.slip += fix - self._fix - self._between(self.at_fix, then)
        self.at_fix, self._fix = then, fix
        unlogged = max(0.0, then.time - (now - age))
        error = present.drifted - then.drifted + (self.top_speed + dynamics.drift) * unlogged
        if age:  # a fix from between two ticks is on the chord, and not on the arc that is summed
            error += dynamics.chord_swing * dynamics.period / 8.0
        pose = self._place(fix, then, error)
        if unlogged and not dynamics.takes_heading:  # it may have turned, too
            swing = min(2.0, dynamics.vehicle.max_turn_rate * unlogged)
            pose.extra_drift = swing * dynamics.speed
            pose.error += swing * (dynamics.circle_radius + dynamics.speed * (now - then.time))
        return pose

    def reckon(self, now: float) -> Pose:
        """Return the pose at `now` with no new fix."""
        last = self.pose
        assert last is not None
        then, self.now = self.now, self._commanded(now)
        error = last.error + (self.dynamics.drift + last.extra_drift) * (now - then.time)
        pose = self._place(last.position, then, error)
        pose.extra_drift, self.now.wind = last.extra_drift, None
        return pose

    def record(self, move: Move, spin: float = 0.0) -> None:
        """Log the move that was commanded at the time of the last estimate."""
        now, dynamics = self.now, self.dynamics
        now.velocity_lag += abs(move.velocity - now.move.velocity)
        now.move, now.spin, now.dynamics = move, spin, dynamics
        self._log.append(now)
        self.top_speed = max(self.top_speed, dynamics.speed)
        if dynamics.holonomic:
            self._top_lag = max(self._top_lag, dynamics.response_time)
            now.velocity_lag = min(now.velocity_lag, 2.0 * self.top_speed)
            self._yaw = phase(move.velocity) if move.velocity else self._yaw

    def spun_between(self, earlier: float, later: float) -> float:
        return self._commanded(later).spun - self._commanded(earlier).spun if self._log else 0.0

    def _note_age(self, now: float, age: float) -> None:
        """With no timeout the peak sizes the holds, so it must not fade between two slow fixes."""
        memory = _AGE_MEMORY * self.dynamics.period
        if age >= _NEAR_PEAK * self._peak_age:
            self._peaked_at = now
        if self._peak_age and (self.dynamics.oldest_fix or now - self._peaked_at > memory):
            self._peak_age *= exp((self.now.time - now) / memory)
        self._peak_age = max(self._peak_age, age)

    def _commanded(self, time: float) -> Commanded:
        earlier = self.now
        if not self._log and time > earlier.time:
            return earlier.at(time, self.dynamics)
        for earlier in reversed(self._log):
            if earlier.time <= time:
                return earlier.at(time, self.dynamics)
        return earlier

    def _between(self, earlier: Commanded, later: Commanded) -> complex:
        moved = later.position - earlier.position
        return moved if self.dynamics.holonomic else moved * rect(1.0, self._yaw + self.turn_slip)

    def _place(self, position: complex, then: Commanded, error: float) -> Pose:
        now = self.now
        trailed = now.lag_travel - then.lag_travel
        if self.dynamics.holonomic:  # where it is the lag times a change of velocity
            trailed = min(trailed, 2.0 * self._top_lag * self.top_speed)
        self.pose = Pose(
            position + self._between(then, now),
            self._yaw + self.turn_slip + now.heading,
            now.move,
            error + trailed,
            now.velocity_lag,
            self.dynamics.drift * self._peak_age,
        )
        return self.pose
