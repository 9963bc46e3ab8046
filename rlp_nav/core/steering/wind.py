"""Flying in a uniform wind: the wind triangle, and steering's own estimate."""

from cmath import rect
from math import asin, inf, sqrt

from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.estimator import Estimator
from rlp_nav.core.motion import Pose, clamp, within

_QUICK = 3.0  # times that it takes to take up a heading, so that no gust is chased
_SLOW = 10.0  # times that memory, for a forecast
_NOISES = 10.0  # the drift in one memory is at least this many, so that noise adds a tenth
_TRUSTED_LAG = 0.5  # of the drift: slip counts for less once a lag could explain this much


def crab(course: float, speed: float, wind: complex) -> float:
    """Return the turn from a course over the ground to the heading that makes it good."""
    return -asin(clamp((wind * rect(1.0, -course)).imag / speed, 1.0)) if wind else 0.0


def ground_speed(course: float, speed: float, wind: complex) -> float:
    wind *= rect(1.0, -course)
    return sqrt(max(0.0, speed * speed - wind.imag * wind.imag)) + wind.real


def time_in_wind(length: float, run: complex, speed: float, wind: complex) -> float:
    """Return the most that a path of this length takes, whose ends are `run` apart.

    It is exact for a straight one. For any other it follows from Jensen's inequality.
    """
    if not wind or length == inf:
        return length / speed
    if (excess := speed * speed - abs(wind) ** 2) <= 0.0:
        return inf
    product = within(run, length) * wind.conjugate()
    return (sqrt(max(0.0, (speed * length) ** 2 - product.imag**2)) - product.real) / excess


def known_wind(pose: Pose, dynamics: Dynamics) -> complex | None:
    """Return the wind that the guard's plans rest on, if they rest on any."""
    if pose.wind is None:
        return None
    wind, spread = dynamics.drift_in(pose.wind)
    return wind if spread < dynamics.drift else None


def cruising(position: complex, course: float, dynamics: Dynamics, like: Pose) -> Pose:
    """Return the pose of a vehicle that makes good a course, in the wind of another pose."""
    heading = course + crab(course, dynamics.speed, known_wind(like, dynamics) or 0j)
    return Pose(position, heading, dynamics.cruise(heading), wind=like.wind)


class _Mean:
    """A mean with a fading memory, in which a guess stands for what is yet to be seen."""

    def __init__(self) -> None:
        self.seen, self.unseen = 0j, 1.0

    def add(self, value: complex, share: float) -> None:
        share = min(1.0, share)
        self.seen += share * (value - self.seen)
        self.unseen *= 1.0 - share


class WindEstimate:
    """Measures what has been pushing the vehicle. It begins from the report, or else a `guess`."""

    def __init__(self, guess: complex = 0j) -> None:
        self._guess, self._quick, self._slow, self._early = guess, _Mean(), _Mean(), _Mean()
        self._report: complex | None = None
        self._last: tuple[DeadReckoning | None, float, complex] = None, inf, 0j
        self._most = inf

    @property
    def recent(self) -> complex:
        """The wind to crab against. A wrong report is soon forgotten."""
        guess = self._guess if self._report is None else self._report
        return within(self._quick.seen + self._quick.unseen * guess, self._most)

    @property
    def expected(self) -> complex:
        """The wind to route by."""
        return self._mean(self._guess)

    @property
    def foreseen(self) -> complex:
        """The wind to forecast by. It also takes the slip of a take-over, which may be braking."""
        return self._mean(self._early.seen + self._early.unseen * self._guess)

    def _mean(self, guess: complex) -> complex:
        if self._report is not None:
            return within(self._report, self._most)
        slow, prior = self._slow, 0.1 / _SLOW * self._slow.unseen
        return within((slow.seen + prior * guess) / (1.0 - slow.unseen + prior), self._most)

    def note(self, pose: Pose, estimator: Estimator, lookahead: float) -> None:
        reckoning, (before, then, slipped) = estimator.reckoning, self._last
        self._report, self._most = pose.wind, reckoning.dynamics.vehicle.drift
        self._last = reckoning, reckoning.at_fix.time, reckoning.slip
        elapsed, drift = reckoning.at_fix.time - then, reckoning.dynamics.drift
        if drift and before is reckoning and elapsed > 0.0:
            memory = max(_QUICK * lookahead, _NOISES * estimator.smoother.noise / drift)
            memory *= 1.0 + (pose.velocity_lag / (_TRUSTED_LAG * drift)) ** 2
            velocity = (reckoning.slip - slipped) / elapsed
            if estimator.monitor.is_settling:
                self._early.add(velocity, _QUICK * elapsed / memory)
            elif not estimator.monitor.is_coasting:
                self._quick.add(velocity, elapsed / memory)
                self._slow.add(velocity, elapsed / (_SLOW * memory))
