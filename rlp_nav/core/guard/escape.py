"""An escape plan: fly one command, turn, run straight, then hold outside every zone."""

from cmath import phase, rect
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, copysign, floor, inf, sqrt
from typing import NamedTuple

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.tube import Ramp, Segment, Tube
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Move, Pose, clamp, wrap

ROUNDING = 1e-7  # m; UTM coordinates are resolved to 2e-9
_ON_TIME = 1e-3  # of a period
_MOST_DETOURS = 6
_MOST_PASSES = 200  # over the zones, to find how long a run has to be
_MOST_DRIFT = 0.95  # of the speed; a run is drafted for no more, and checked for all of it


class Escape(NamedTuple):
    """A way out: turn by `turn` [rad], on the spot if `pivot`, and run. None holds at once.

    Attributes:
        side: to circle on; 0 is away from the nearest danger.
        coast: the periods for which the first command is kept up before all that.
        run: the fewest periods that it runs for, so that it may go through a zone that is ahead.
        is_slow: whether it runs at half of what it can make good, so that its lag trails less.
        room: by how much more than the margin it means to end clear of all dangers [m].
    """

    turn: float | None
    pivot: bool = False
    side: float = 0.0
    coast: int = 0
    run: int = 0
    is_slow: bool = False
    room: float = 0.0


@dataclass(slots=True)
class EscapePlan:
    """Ramps, the legs that bound where they take the vehicle, and the disc it then holds in.

    Attributes:
        time: when it starts. The times in `legs` count from here.
        path: where the commands and a known wind take the vehicle.
        heading: that of its run, if it has one [rad].
        hold_error: how far from `hold` the vehicle, or its circle, may arrive [m].
        wall_radius, range_radius: the hold, as it is kept from walls and from ranges [m].
        side: 1 if a vehicle that cannot stop circles to the left, -1 if to the right.
        wind: the report that its legs rest on, if there is one.
    """

    dynamics: Dynamics
    time: float
    path: list[complex]
    ramps: list[Ramp]
    legs: list[Segment]
    drift: float
    duration: float
    heading: float | None
    hold: complex
    hold_error: float
    wall_radius: float
    range_radius: float
    side: float
    wind: complex | None = None

    def legs_from(self, time: float) -> list[Segment]:
        """Return the legs still to fly, with their times counted from `time`."""
        if not (past := time - self.time):
            return self.legs
        return [
            Segment(
                max(0.0, leg.start - past),
                leg.end - past,
                leg.origin + leg.velocity * past,
                leg.velocity,
                leg.error + self.drift * past,
            )
            for leg in self.legs
            if leg.end > past
        ]

    def is_over(self, time: float) -> bool:
        return time - self.time > self.duration - _ON_TIME * self.dynamics.period

    def move(self, time: float, lasting: float, pose: Pose, steers_back: bool) -> Move:
        """Return the next planned command or, once the plan is over, that of the hold."""
        dynamics = self.dynamics
        if not self.is_over(time):
            return self._planned(time, lasting, pose)
        offset = self.hold - pose.position
        offset -= 1j * rect(self.side * dynamics.circle_radius, pose.heading)
        beyond = abs(offset) - max(self.hold_error, dynamics.deadband)
        if beyond > 0.0 and steers_back:
            return dynamics.toward(offset, beyond, pose, self.side)
        return dynamics.wait(pose.last, self.side)

    def _planned(self, time: float, lasting: float, pose: Pose) -> Move:
        """Return the mean of the planned commands over a tick, which may be off the plan's own."""
        period = self.dynamics.period
        start = (time - self.time) / period
        start = round(start) if abs(start - round(start)) < _ON_TIME else start
        velocity: complex
        end, velocity, rate = start + lasting / period, 0.0, 0.0
        done, heading, last = 0, pose.heading, pose.last
        for ramp in self.ramps:
            if done <= start < done + ramp.steps:
                step = floor(start) - done
                heading = ramp.heading_after(step, period)
                heading += ramp.after(step + 1).turn_rate * period * (start % 1.0)
            if (first := max(start, done)) < (until := min(end, done + ramp.steps)):
                mean = ramp.after(min(max(0.5 * (first + until + 1.0) - done, 1.0), ramp.steps))
                velocity += mean.velocity * (until - first)
                rate += mean.turn_rate * (until - first)
            done, last = done + ramp.steps, ramp.target
        waiting, share = self.dynamics.wait(last, self.side), max(0.0, end - done)
        velocity, rate = velocity + waiting.velocity * share, rate + waiting.turn_rate * share
        mean = Move(velocity / (end - start), rate / (end - start))
        return self.dynamics.track(mean, heading, pose)


class EscapePlanner:
    """Drafts escape plans that the vehicle can fly. Whether one is safe is for the guard to say."""

    def __init__(self, dynamics: Dynamics, margin: float) -> None:
        self.dynamics, self.margin = dynamics, margin
        # How a run along +x ends, which says how long a run has to be.
        self._tail = Tube(dynamics, Pose(0j, 0.0, dynamics.cruise(0.0)))
        self._tail_offset = self._end_in_hold(self._tail, 1.0)

    def plans(self, threats: Threats, first: Move | None, escape: Escape) -> Iterator[EscapePlan]:
        """Yield a plan that rests on the reported wind, and one that may be narrower without it."""
        dynamics, report = self.dynamics, threats.pose.wind
        wind, spread = dynamics.drift_in(report)
        if is_known := spread < dynamics.drift:
            yield self.plan(threats, first, escape, report)
        if not is_known or abs(wind) + spread > dynamics.drift:
            yield self.plan(threats, first, escape)

    def plan(
        self, threats: Threats, first: Move | None, escape: Escape, wind: complex | None = None
    ) -> EscapePlan:
        """Fly `first` for a period, and then `escape`."""
        dynamics, pose = self.dynamics, threats.pose
        tube, heading = Tube(dynamics, pose, wind), pose.heading
        if first is not None:
            tube.ramp(first, 1)
            heading = dynamics.facing(pose, first)
        if escape.coast > 0:
            tube.ramp(tube.last, escape.coast)
        if escape.turn is None:
            side = self._side(threats, tube, heading, escape)
        else:
            heading = self._turn(tube, heading + escape.turn, escape)
            side = self._side(threats, tube, heading, escape)
            if steps := self._run_steps(threats, tube, heading, side, escape):
                tube.ramp(tube.last, steps)
        hold = self._end_in_hold(tube, side)
        error = tube.error + tube.drift * tube.duration
        return EscapePlan(
            dynamics,
            threats.time,
            tube.path,
            tube.ramps,
            tube.legs,
            tube.drift,
            tube.duration,
            None if escape.turn is None else heading,
            hold,
            error,
            *dynamics.hold_radii(error, pose.staleness),
            side,
            wind,
        )

    def _turn(self, tube: Tube, heading: float, escape: Escape) -> float:
        """Come to a cruise along about `heading`, and return the heading that is reached."""
        dynamics = self.dynamics
        if not dynamics.holonomic and (escape.turn or tube.last.turn_rate):
            speed = 0.0 if escape.pivot and dynamics.can_stop else dynamics.speed
            for rate, steps in _turn_rates(heading - tube.heading, tube.last.turn_rate, dynamics):
                self._ramp_both(tube, speed, rate, steps)
        cruise = dynamics.cruise(heading)
        if escape.is_slow and dynamics.can_stop:
            cruise = Move(0.5 * cruise.velocity * (1.0 + dynamics.drift / dynamics.speed))
        if abs(change := cruise.velocity - tube.last.velocity) > 1e-12 * dynamics.speed:
            tube.ramp(cruise, dynamics.speed_steps(change))
        return heading if dynamics.holonomic else tube.heading

    def _ramp_both(self, tube: Tube, speed: float, rate: float, steps: int) -> None:
        """Ramp the turn rate over `steps`, while the speed nears `speed` as fast as it may."""
        last = tube.last
        change = speed - last.velocity
        needed = self.dynamics.speed_steps(change)
        if change and needed < steps:
            tube.ramp(
                Move(speed, last.turn_rate + (rate - last.turn_rate) * needed / steps), needed
            )
            tube.ramp(Move(speed, rate), steps - needed)
        else:
            reached = speed if needed <= steps else last.velocity + change * steps / needed
            tube.ramp(Move(reached, rate), steps)

    def _side(self, threats: Threats, tube: Tube, heading: float, escape: Escape) -> float:
        if escape.side or not self.dynamics.circle_radius:
            return copysign(1.0, escape.side)
        if abs(tube.last.turn_rate) > 0.5 * self.dynamics.hold_turn_rate:
            return copysign(1.0, tube.last.turn_rate)
        return 1.0 if wrap(away(threats, tube.position) - heading) >= 0.0 else -1.0

    def _end_in_hold(self, tube: Tube, side: float) -> complex:
        """Stop, or turn onto the circle. Return the centre of the hold."""
        dynamics, last = self.dynamics, tube.last
        if dynamics.holonomic and dynamics.max_acceleration == inf:
            # It stops in a step, so that only the delay carries it further.
            tube.shift += 0.5 * dynamics.delay * last.velocity
            tube.error += 0.5 * dynamics.delay * abs(last.velocity)
        elif (waiting := dynamics.wait(last, side)) != last:
            steps = dynamics.turn_steps(waiting.turn_rate - last.turn_rate)
            steps = max(steps, dynamics.speed_steps(waiting.velocity - last.velocity))
            self._ramp_both(tube, waiting.velocity.real, waiting.turn_rate, steps)
        return (
            tube.position + tube.shift + 1j * rect(side * self.dynamics.circle_radius, tube.heading)
        )

    def _run_steps(
        self, threats: Threats, tube: Tube, heading: float, side: float, escape: Escape
    ) -> int:
        """Return the periods after which the vehicle and its hold are outside every zone."""
        dynamics, steps, margin = self.dynamics, max(0, escape.run), self.margin + escape.room
        forward, start, tail = rect(1.0, heading), tube.position + tube.shift, self._tail
        velocity, period = abs(tube.last.velocity) * forward + tube.wind, dynamics.period
        speed = abs(velocity)
        drift = min(tube.drift, max(0.0 if tube.wind else dynamics.drift, _MOST_DRIFT * speed))
        error = tube.error + drift * tube.duration
        offset = self._tail_offset if side > 0.0 else self._tail_offset.conjugate()
        offset *= (abs(tube.last.velocity) / dynamics.speed) ** 2 if dynamics.can_stop else 1.0
        radii = dynamics.hold_radii(
            error + tail.error + drift * tail.duration, threats.pose.staleness
        )
        discs = [(start + offset * forward + tube.wind * tail.duration, radii[1])]
        if offset:  # slowing or turning any sooner would let a pursuer gain
            discs.append((start, error))
        detours = 0
        is_alone = not (offset or threats.walls or threats.nearest_first[1:])  # one pass will do
        for _ in range(_MOST_PASSES):
            moved = False
            for centre, radius in discs:
                room = radius + margin
                horizon = abs(centre - threats.pose.position) + room
                for gap, zone in threats.nearest_first:
                    time = steps * period
                    if gap > horizon + (speed + drift) * time:
                        break
                    out, apart = centre - zone.centre, zone.radius + room
                    if abs(out + velocity * time) < apart + drift * time - ROUNDING:
                        # The later root of |out + velocity * t| = apart + drift * t.
                        a = speed * speed - drift * drift
                        b = (out.conjugate() * velocity).real - drift * apart
                        c = abs(out) ** 2 - apart * apart
                        leaves = (sqrt(max(0.0, b * b - a * c)) - b) / a
                        steps, moved = max(ceil(leaves / period), steps + 1), True
            if not moved and threats.walls and detours < _MOST_DETOURS:
                centre, time, detours = discs[0][0], steps * period, detours + 1
                room = radii[0] + drift * time + margin
                if lacking := _room_lacking(
                    threats, centre + velocity * time, room, velocity / speed
                ):
                    steps, moved = steps + ceil(detours * lacking / (speed * period)), True
            if not moved or is_alone:
                break
        return steps


def away(threats: Threats, position: complex) -> float:
    """Return the heading at `position` that leads straight away from the nearest danger."""
    if threats.walls and (threats.wall_gap < -threats.depth or threats.wall_gap < 0.0):
        return phase(threats.off_wall)
    if not threats.nearest_first:
        return threats.pose.heading
    return phase(position - threats.nearest_first[0][1].centre)


def _room_lacking(threats: Threats, hold: complex, room: float, forward: complex) -> float:
    """Return how much too near a wall a hold is, or 0 if running on would not help."""
    if threats.walls is None or threats.wall_gap - abs(hold - threats.pose.position) >= room:
        return 0.0
    gap, way = threats.walls.nearest(hold)
    is_ahead = threats.wall_gap > 0.0 and (way / forward).real < -0.1
    return room - gap if ROUNDING < room - gap < inf and not is_ahead else 0.0


def _turn_rates(angle: float, rate: float, dynamics: Dynamics) -> list[tuple[float, int]]:
    """Return ramps (to a turn rate, in so many steps) from `rate` to 0 that turn about `angle`."""
    period, slope = dynamics.period, dynamics.max_turn_acceleration
    sign = 1.0 if angle >= rate * abs(rate) / (2.0 * slope) else -1.0
    angle, rate = sign * angle, sign * rate
    peak = dynamics.max_turn_rate
    if slope < inf:
        peak = min(peak, sqrt(max(0.0, slope * angle + 0.5 * rate * rate)))
    rise, fall = dynamics.turn_steps(peak - rate), dynamics.turn_steps(peak)
    # The rates sum to angle / period. Whole steps need a peak that is a little lower.
    left, at_peak = angle / period - 0.5 * rate * (rise - 1), 0.5 * (rise + fall)
    stay = max(0, ceil(left / peak - at_peak - 1e-9)) if peak else 0
    lower = rate + clamp(left / (at_peak + stay) - rate, slope * period * rise)
    if abs(lower) <= peak:
        peak = lower
    ramps = [(sign * peak, rise), (sign * peak, stay), (0.0, fall)]
    return [ramp for ramp in ramps if ramp[1]]
