"""An escape plan: fly one command, turn, run straight, then hold outside every zone."""

from dataclasses import dataclass
from math import atan2, ceil, cos, hypot, sin, sqrt

from rlp_nav.core.guard.hold import Holding
from rlp_nav.core.guard.tube import Leg
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.motion import Dynamics, Move, Pose, wrap

ROUNDING = 1e-7  # m; UTM coordinates are resolved to 2e-9
_CHORD_ANGLE = 0.5  # rad of turn that one leg may stand for


@dataclass(slots=True)
class EscapePlan:
    """Moves, the legs that bound where they take the vehicle, and the disc it then holds in.

    Attributes:
        time: when it starts. The times in `moves` and `legs` count from here.
        moves: each with the time at which it ends, a whole number of periods.
        side: 1 if a vehicle that cannot stop circles to the left, -1 if to the right.
    """

    time: float
    start: Pose
    moves: list[tuple[Move, float]]
    legs: list[Leg]
    duration: float
    hold_x: float
    hold_y: float
    hold_radius: float
    side: float

    def legs_from(self, time: float, drift: float) -> list[Leg]:
        """Return the legs still to fly, with their times counted from `time`."""
        past = time - self.time
        return [
            Leg(
                max(0.0, leg.start - past),
                leg.end - past,
                leg.x + leg.vx * past,
                leg.y + leg.vy * past,
                leg.vx,
                leg.vy,
                leg.error + drift * past,
            )
            for leg in self.legs
            if leg.end > past
        ]


class EscapePlanner:
    """Drafts escape plans that the vehicle can fly. Whether one is safe is for the guard to say."""

    def __init__(self, dynamics: Dynamics, holding: Holding, margin: float) -> None:
        self._dynamics = dynamics
        self._holding = holding
        self._margin = margin

    def plan(
        self, threats: Threats, first: Move | None, turn: float, pivot: bool = False
    ) -> EscapePlan:
        """Fly `first` for a period, turn by `turn` (on the spot if `pivot`), and run out."""
        dynamics, pose = self._dynamics, threats.pose
        period = dynamics.period
        error = pose.error + dynamics.lag_error
        plan = EscapePlan(threats.time, pose, [], [], 0.0, pose.x, pose.y, 0.0, 1.0)
        heading = pose.yaw
        if first is not None:
            _extend(plan, first, period, error)
            heading = first.heading + first.turn_rate * period
        if turn and not dynamics.agile:
            duration = period * ceil(abs(turn) / (dynamics.max_turn_rate * period))
            speed = 0.0 if pivot else dynamics.speed
            _extend(plan, Move(heading, speed, turn / duration), duration, error)
        heading += turn

        aside_x = aside_y = 0.0
        if circle := self._holding.circle_radius:
            toward_open = wrap(away(threats, plan.hold_x, plan.hold_y) - heading)
            plan.side = 1.0 if toward_open >= 0.0 else -1.0
            aside_x, aside_y = -plan.side * circle * sin(heading), plan.side * circle * cos(heading)
        radius = self._holding.radius(error + dynamics.drift * plan.duration)
        run = self._run_time(threats, plan.hold_x + aside_x, plan.hold_y + aside_y, heading, radius)
        if run:
            _extend(plan, Move(heading, dynamics.speed), run, error)
        plan.hold_x += aside_x
        plan.hold_y += aside_y
        plan.hold_radius = radius + dynamics.drift * run
        return plan

    def _run_time(
        self, threats: Threats, x: float, y: float, heading: float, radius: float
    ) -> float:
        """Return when a disc that leaves (x, y) along `heading` is first outside every zone."""
        dynamics = self._dynamics
        speed, drift = dynamics.speed, dynamics.drift
        vx, vy = speed * cos(heading), speed * sin(heading)
        room = radius + self._margin
        horizon = hypot(x - threats.pose.x, y - threats.pose.y) + room
        time, moved = 0.0, True
        while moved:
            moved = False
            for gap, zone in threats.nearest_first:
                if gap > horizon + (speed + drift) * time:
                    break
                dx, dy, apart = x - zone.x, y - zone.y, zone.radius + room
                if hypot(dx + vx * time, dy + vy * time) < apart + drift * time - ROUNDING:
                    # The later root of |(dx, dy) + velocity * t| = apart + drift * t.
                    a = speed * speed - drift * drift
                    b = dx * vx + dy * vy - drift * apart
                    c = dx * dx + dy * dy - apart * apart
                    leaves = (sqrt(max(0.0, b * b - a * c)) - b) / a
                    time = max(
                        dynamics.period * ceil(leaves / dynamics.period), time + dynamics.period
                    )
                    moved = True
        return time


def away(threats: Threats, x: float, y: float) -> float:
    """Return the heading at (x, y) that leads straight away from the nearest zone."""
    if not threats.nearest_first:
        return threats.pose.yaw
    zone = threats.nearest_first[0][1]
    return atan2(y - zone.y, x - zone.x)


def _extend(plan: EscapePlan, move: Move, duration: float, error: float) -> None:
    """Append a move. An arc becomes chords, each widened by the most that the arc leaves it."""
    start, x, y = plan.duration, plan.hold_x, plan.hold_y
    rate = move.turn_rate
    if not rate and plan.moves and move == plan.moves[-1][0]:  # more of the same leg
        leg = plan.legs[-1]
        plan.duration = leg.end = start + duration
        plan.hold_x, plan.hold_y = x + leg.vx * duration, y + leg.vy * duration
        plan.moves[-1] = move, leg.end
        return
    pieces = ceil(abs(rate) * duration / _CHORD_ANGLE) if rate and move.speed else 1
    span = duration / pieces
    error += move.speed * abs(rate) * span * span / 8.0
    piece = move
    for _ in range(pieces):
        dx, dy = piece.displacement(span)
        vx, vy = dx / span, dy / span
        plan.legs.append(Leg(start, start + span, x - vx * start, y - vy * start, vx, vy, error))
        start, x, y = start + span, x + dx, y + dy
        if pieces > 1:
            piece = Move(piece.heading + rate * span, move.speed, rate)
    plan.moves.append((move, start))
    plan.duration, plan.hold_x, plan.hold_y = start, x, y
