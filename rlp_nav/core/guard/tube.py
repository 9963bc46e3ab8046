"""The tube that holds a vehicle which flies known commands."""

from dataclasses import dataclass
from math import ceil, sqrt

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.motion import Move, Pose

# What one leg may stand for. Less is tighter and slower, and any value is sound.
_LEG_TURN = 0.5  # rad
_LEG_BEND = 0.1  # rad: its change of turn rate times its duration
_LEG_SPEED_CHANGE = 0.34  # of the cruise speed
_MOST_LEGS = 32  # in one ramp


@dataclass(slots=True)
class Segment:
    """From `start` to `end`, the vehicle is within error + drift * t of origin + velocity * t."""

    start: float
    end: float
    origin: complex
    velocity: complex
    error: float


@dataclass(slots=True)
class Ramp:
    """Commands that go from `before` to `target` in equal steps, setting off along `heading`."""

    before: Move
    target: Move
    steps: int
    heading: float

    def after(self, steps: float) -> Move:
        share, before, target = steps / self.steps, self.before, self.target
        return Move(
            before.velocity + share * (target.velocity - before.velocity),
            before.turn_rate + share * (target.turn_rate - before.turn_rate),
        )

    def heading_after(self, steps: int, period: float) -> float:
        mean_rate = 0.5 * (self.after(1).turn_rate + self.after(steps).turn_rate)
        return self.heading + mean_rate * steps * period


class Tube:
    """Ramps flown from a pose, and the legs that hold the vehicle. docs/proof.md has the bounds.

    Attributes:
        path: where the commands and a known `wind` take it: the start, and the end of each leg.
        position, heading, last: the commanded state at the end.
        shift, error: there the vehicle is within error + drift * duration of position + shift.
    """

    def __init__(self, dynamics: Dynamics, pose: Pose, wind: complex | None = None) -> None:
        self.ramps: list[Ramp] = []
        self.legs: list[Segment] = []
        self.path = [pose.position]
        self.duration = 0.0
        self.position, self.last = pose.position, pose.last
        self.heading = pose.heading
        self.wind, drift = dynamics.drift_in(wind)
        self.drift = drift + pose.extra_drift
        self.shift = 0j
        unsettled = pose.velocity_lag + dynamics.chord_swing
        self.error = pose.error + dynamics.response_time * unsettled
        self._dynamics = dynamics
        self._pivoted = 0.0  # rad turned on the spot, which costs nothing until it moves
        self._swing = self._stalled = 0.0  # the most that a stall in any ramp so far could cost

    def ramp(self, target: Move, steps: int) -> None:
        last, dynamics = self.last, self._dynamics
        self.ramps.append(Ramp(last, target, steps, self.heading))
        self.last = target
        velocity, rate = last.velocity, last.turn_rate
        change, rate_change = target.velocity - velocity, target.turn_rate - rate
        if dynamics.stall and not dynamics.holonomic:
            self._allow_for_a_stall(abs(rate_change), max(abs(velocity), abs(target.velocity)))
        if not (change or rate or rate_change) and self.legs and self._is_steady():
            self._lengthen(steps * dynamics.period)
            return
        legs = 1
        if steps > 1 and (velocity or change):
            time = steps * dynamics.period
            legs = max(
                ceil(abs(change) / (_LEG_SPEED_CHANGE * dynamics.speed)),
                ceil(max(abs(rate), abs(target.turn_rate)) * time / _LEG_TURN),
                ceil(sqrt(abs(rate_change) * time / _LEG_BEND)),
                1,
            )
        legs = min(legs, _MOST_LEGS)
        step, rate_step, done = change / steps, rate_change / steps, 0
        while done < steps:
            count = ceil((steps - done) / legs)
            self._add_leg(velocity + done * step, rate + done * rate_step, step, rate_step, count)
            done, legs = done + count, legs - 1

    def _allow_for_a_stall(self, rate_change: float, speed: float) -> None:
        """A turn rate that is held too long turns the vehicle too far. That happens only once."""
        self._swing = max(self._swing, self._dynamics.stall_swing(rate_change))
        more = max(0.0, speed * self._swing - self._stalled)
        self.error, self._stalled = self.error + more, self._stalled + more

    def _is_steady(self) -> bool:
        """Whether the last leg was flown at one straight command."""
        ramp = self.ramps[-2]
        return ramp.steps == 1 or ramp.before == ramp.target

    def _lengthen(self, time: float) -> None:
        leg = self.legs[-1]
        self.duration = leg.end = leg.end + time
        self.path[-1] = self.position = self.position + leg.velocity * time

    def _add_leg(
        self, velocity: complex, rate: float, step: complex, rate_step: float, count: int
    ) -> None:
        """Stand a chord for `count` commands, starting one step on from those given."""
        dynamics, start = self._dynamics, self.duration
        time, change, middle = count * dynamics.period, abs(step) * count, 0.5 * (count + 1)
        mean = Move(velocity + middle * step, rate + middle * rate_step)
        spread = change if count > 1 else 0.0
        if dynamics.holonomic:
            moved = mean.velocity * time
            self.shift -= 0.5 * dynamics.delay * count * step
            self.error += 0.5 * dynamics.delay * change
            bulge = spread * time / 8.0
        else:
            moved = mean.displacement(self.heading, time)
            self.heading += mean.turn_rate * time
            fastest = max(abs(velocity + step), abs(velocity + count * step))
            turned = 0.5 * (abs(rate + rate_step) + abs(rate + count * rate_step)) * time
            if fastest:
                turned, self._pivoted = turned + self._pivoted, 0.0
            else:
                most = dynamics.delay * dynamics.max_turn_rate
                turned, self._pivoted = 0.0, min(self._pivoted + turned, most)
            swing = max(fastest, dynamics.speed) * turned  # it is faster only after a retune
            self.error += dynamics.delay * (change + swing)
            if count > 1:  # the mean command's arc ends a little off
                bend = fastest * abs(rate_step) * count + abs(mean.turn_rate) * spread
                self.error += bend * time * time / 12.0
            bulge = (spread + abs(mean.velocity * mean.turn_rate) * time) * time / 8.0
        moved += self.wind * time
        chord = moved / time
        origin = self.position + self.shift - chord * start
        self.legs.append(Segment(start, start + time, origin, chord, self.error + bulge))
        self.position += moved
        self.path.append(self.position)
        self.duration = start + time
