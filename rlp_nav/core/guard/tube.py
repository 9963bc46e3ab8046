"""The tube that holds a vehicle flying known commands, and its distance from a reach or a wall."""

from dataclasses import dataclass, replace
from math import ceil, inf, sqrt

from rlp_nav.core.knowledge.threats import Reach
from rlp_nav.core.knowledge.walls import Walls
from rlp_nav.core.motion import Dynamics, Move, Pose

# What one leg may stand for. Less is tighter and slower, and any value is sound.
_LEG_TURN = 0.5  # rad
_LEG_BEND = 0.1  # rad: its change of turn rate times its duration
_LEG_SPEED_CHANGE = 0.34  # of the cruise speed


@dataclass(slots=True)
class Leg:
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

    def after(self, steps: int) -> Move:
        share, before, target = steps / self.steps, self.before, self.target
        return Move(
            before.velocity + share * (target.velocity - before.velocity),
            before.turn_rate + share * (target.turn_rate - before.turn_rate),
        )

    def heading_after(self, steps: int, period: float) -> float:
        mean_rate = 0.5 * (self.after(1).turn_rate + self.after(steps).turn_rate)
        return self.heading + mean_rate * steps * period


class Tube:
    """Ramps flown from a pose, and the legs that hold the vehicle. docs/safety.md has the bounds.

    Attributes:
        position, heading, last: the commanded state at the end.
        shift, error: there the vehicle is within error + drift * duration of position + shift.
    """

    def __init__(self, dynamics: Dynamics, pose: Pose) -> None:
        self.ramps: list[Ramp] = []
        self.legs: list[Leg] = []
        self.duration = 0.0
        self.position, self.last = pose.position, pose.last
        self.heading = 0.0 if dynamics.holonomic else pose.heading
        self.shift = 0j
        unsettled = pose.velocity_lag + dynamics.chord_swing
        self.error = pose.error + dynamics.response_time * unsettled
        self._dynamics = dynamics
        self._pivoted = 0.0  # rad turned on the spot, which costs nothing until it moves

    def ramp(self, target: Move, steps: int) -> None:
        last, dynamics = self.last, self._dynamics
        self.ramps.append(Ramp(last, target, steps, self.heading))
        self.last = target
        velocity, rate = last.velocity, last.turn_rate
        change, rate_change = target.velocity - velocity, target.turn_rate - rate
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
        step, rate_step, done = change / steps, rate_change / steps, 0
        while done < steps:
            count = ceil((steps - done) / legs)
            self._add_leg(velocity + done * step, rate + done * rate_step, step, rate_step, count)
            done, legs = done + count, legs - 1

    def _is_steady(self) -> bool:
        """Whether the last leg was flown at one straight command."""
        ramp = self.ramps[-2]
        return ramp.steps == 1 or ramp.before == ramp.target

    def _lengthen(self, time: float) -> None:
        leg = self.legs[-1]
        self.duration = leg.end = leg.end + time
        self.position += leg.velocity * time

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
            self.shift -= 0.5 * dynamics.response_time * count * step
            self.error += 0.5 * dynamics.response_time * change
            bulge = spread * time / 8.0
        else:
            moved = mean.displacement(self.heading, time)
            self.heading += mean.turn_rate * time
            fastest = max(abs(velocity + step), abs(velocity + count * step))
            turned = 0.5 * (abs(rate + rate_step) + abs(rate + count * rate_step)) * time
            if fastest:
                turned, self._pivoted = turned + self._pivoted, 0.0
            else:
                most = dynamics.response_time * dynamics.max_turn_rate
                turned, self._pivoted = 0.0, min(self._pivoted + turned, most)
            self.error += dynamics.response_time * change + dynamics.lag_distance * turned
            if count > 1:  # the mean command's arc ends a little off
                bend = fastest * abs(rate_step) * count + abs(mean.turn_rate) * spread
                self.error += bend * time * time / 12.0
            bulge = (spread + abs(mean.velocity * mean.turn_rate) * time) * time / 8.0
        chord = moved / time
        origin = self.position + self.shift - chord * start
        self.legs.append(Leg(start, start + time, origin, chord, self.error + bulge))
        self.position += moved
        self.duration = start + time


def extent(leg: Leg, point: complex, drift: float) -> float:
    """Return the furthest that the vehicle can be from `point` on a leg."""
    offset = leg.origin - point
    first, last = abs(offset + leg.velocity * leg.start), abs(offset + leg.velocity * leg.end)
    return (first if first > last else last) + leg.error + drift * leg.end


def clearance(reach: Reach, legs: list[Leg], drift: float) -> float:
    """Return the least distance, at any one time, between a reach and the vehicle."""
    full_at = (reach.cap - reach.radius) / reach.speed
    least = inf
    for leg in legs:
        start = leg.start
        end = leg.end if leg.end < reach.lifetime else reach.lifetime
        if start > end:
            break
        offset = leg.origin - reach.centre
        if start < full_at:
            until = end if end < full_at else full_at
            gap = _least_gap(offset, leg.velocity, drift + reach.speed, start, until) - reach.radius
            if gap - leg.error < least:
                least = gap - leg.error
            start = full_at
        if start <= end:
            gap = _least_gap(offset, leg.velocity, drift, start, end) - reach.cap
            if gap - leg.error < least:
                least = gap - leg.error
    return least


def _least_gap(
    offset: complex, velocity: complex, growth: float, start: float, end: float
) -> float:
    """Minimise the convex function |offset + velocity * t| - growth * t over [start, end]."""
    speed_squared = abs(velocity) ** 2
    excess = speed_squared - growth * growth
    time = end
    if excess > 0.0:
        product = offset.conjugate() * velocity
        time = (growth * abs(product.imag) / sqrt(excess) - product.real) / speed_squared
        time = start if time < start else end if time > end else time
    return abs(offset + velocity * time) - growth * time


def wall_clearance(walls: Walls, leg: Leg, drift: float, enough: float, splits: int = 5) -> float:
    """Return the least distance between a wall and the vehicle, or at least `enough`.

    A path that meets a wall counts as going its whole length into it.
    """
    start, end = leg.origin + leg.velocity * leg.start, leg.origin + leg.velocity * leg.end
    first, last = leg.error + drift * leg.start, leg.error + drift * leg.end
    if (distance := walls.distance((start, end), enough + last)) <= 0.0:
        return -last - abs(end - start)
    if distance - last >= enough or distance - first < enough or not splits:
        return distance - last
    # The tube widens as it goes, and may be near the wall only where it is narrow.
    middle = 0.5 * (leg.start + leg.end)
    halves = replace(leg, end=middle), replace(leg, start=middle)
    return min(wall_clearance(walls, half, drift, enough, splits - 1) for half in halves)
