"""Asks the guard's own plans what it would allow in quiet times, so that steering agrees."""

from cmath import rect
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import acos, ceil, floor, inf, log, pi, sqrt

from rlp_nav.core.guard import clearance
from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import ROUNDING, Escape, EscapePlan, EscapePlanner
from rlp_nav.core.knowledge.threats import Facts, Threats
from rlp_nav.core.knowledge.walls import Walls
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import Tuning
from rlp_nav.core.motion import Move, Pose
from rlp_nav.core.routing.discs import Work, finish
from rlp_nav.core.steering.escapes import escapes_after

_TURNS = (0.5 * pi, 0.65 * pi, 0.35 * pi, 0.15 * pi, 0.0)  # rad, away from the site
_APPROACH = (0.0, 0.5, 1.0, 2.0)  # turning distances before the closest point
_FLAT = 20.0  # turning distances: the radius of a circle that passes for a straight wall
_FUNNEL = (0.0, 0.5, 1.0, 2.0)  # lengths of a funnel before its throat
_WIDTH_STEP, _RADIUS_STEP = 0.1, 1.5  # of a hold's radius, and a factor
_MOST_STEPS = 10
_CLOSE_ENOUGH = 1e-4  # of a radius


class Feasibility:
    """Drafts and checks plans as the guard does, and flies nothing.

    Attributes:
        unreported: how long a launch may go unreported while heartbeats come in good time [s].
        most_unreported: the same for the latest and most skewed heartbeats.
        hold_radius: that of a vehicle which stops or circles where it is [m].
        turning_distance: roughly how far the vehicle goes on before it has turned aside [m].
    """

    def __init__(self, dynamics: Dynamics, tuning: Tuning) -> None:
        self.dynamics, self.tuning, self._margin = dynamics, tuning, tuning.margin
        self._planner = EscapePlanner(dynamics, tuning.margin)
        self._passes: dict[tuple[float, ...], float] = {}
        self._corridors: dict[tuple[float, ...], bool] = {}
        timeout = tuning.heartbeat_timeout or 0.0
        self.unreported = max(timeout, tuning.latency + 0.5 * timeout)
        self.most_unreported = timeout + 2.0 * tuning.latency
        self.hold_radius = dynamics.hold_radii(0.0, 0.0)[1]
        ramp = dynamics.speed_ramp if dynamics.holonomic else 0.5 * dynamics.turn_ramp
        self.turning_distance = dynamics.turn_radius + dynamics.speed * ramp
        self._flat = _FLAT * (self.turning_distance + self.hold_radius + dynamics.stride)

    def quiet(
        self, pose: Pose, zones: list[Zone], level: int, walls: Walls | None = None
    ) -> Threats:
        """Return the threats once everything that is in the air is spent."""
        facts = Facts(0.0, dict.fromkeys(zones, inf), level, self.unreported)
        return Threats(0.0, pose, facts, walls)

    def permits(self, pose: Pose, zones: list[Zone], level: int, walls: Walls | None) -> bool:
        """Whether a vehicle may keep up its last command."""
        return self._has_escape(pose.last, self.quiet(pose, zones, level, walls))

    def can_set_off(self, pose: Pose, heading: float, zones: list[Zone], level: int) -> bool:
        """Whether the zones let a parked vehicle drive off, once it has turned to a heading."""
        parked = replace(pose, heading=heading, last=Move(0.0), velocity_lag=0.0)
        first = self.dynamics.limit(self.dynamics.cruise(heading), parked.last)
        return self._has_escape(first, self.quiet(parked, zones, level))

    def closest_pass(self, zone: Zone, level: int, is_calm: bool = False) -> float:
        """Return how near its site a vehicle can fly toward and round a zone that stands alone.

        If the air `is_calm`, a wind of nothing has been reported.
        """
        distance = self._passes.get((zone.speed, zone.radius, zone.range, level, is_calm))
        return finish(self.find_pass(zone, level, is_calm)) if distance is None else distance

    def find_pass(self, zone: Zone, level: int, is_calm: bool) -> Work[float]:
        """The same, a piece at a time."""
        key, touch = (zone.speed, zone.radius, zone.range, level, is_calm), zone.radius - zone.range
        if key not in self._passes:
            distance = self._margin + (zone.radius if level == 1 else touch)
            alone = Zone(0j, zone.speed, zone.range, touch, zone.flight_time)
            for share in _APPROACH if self.turning_distance else _APPROACH[:1]:
                for _ in range(_MOST_STEPS):
                    before, wind = share * self.turning_distance, 0j if is_calm else None
                    lacking = self._lacking(alone, level, distance, before, wind)
                    distance += lacking
                    yield 400.0
                    if lacking <= _CLOSE_ENOUGH * zone.radius:
                        break
            self._passes[key] = distance
        return self._passes[key]

    def wall_standoff(self) -> float:
        """Return how near a straight wall a vehicle can fly along it."""
        return self.closest_pass(_range(0j, self._flat), 1) - self._flat

    def is_passable(self, width: float, radius: float, standoff: float) -> Work[bool]:
        """Whether the guard lets a vehicle round either of two ranges, and through between them.

        It keeps `standoff` from the one, and has `width` more before it is as near the other.
        """
        if radius == inf and not self.dynamics.can_stop:
            return False  # its escape would be to run straight on, and a long corridor may bend
        radius = min(radius, self._flat)
        # Rounded to the cautious side, so that a whole field needs few answers.
        width = floor(width / (step := _WIDTH_STEP * self.hold_radius)) * step
        radius = _RADIUS_STEP ** ceil(log(radius, _RADIUS_STEP))
        if (key := (width, radius, standoff)) not in self._corridors:
            circle, is_clear = radius + standoff, True
            zones = [_range(0j, radius), _range(1j * (2.0 * circle + width), radius)]
            error = standoff - self.closest_pass(zones[0], 1) + radius
            funnel = sqrt(self.hold_radius / circle)  # rad, in which it widens by a hold
            poses = [self._curving(1j * rect(circle, s * funnel), s * funnel) for s in _FUNNEL]
            # It may also cross over, from the tangent of the one to that of the other.
            slant = acos(2.0 * circle / (2.0 * circle + width))
            for share in _FUNNEL:
                at = (1j * circle - share * funnel * circle) * rect(1.0, -slant)
                poses.append(Pose(at, -slant, self.dynamics.cruise(-slant)))
            for pose in poses:
                pose.error = max(0.0, error)
                yield 600.0
                if not (is_clear := self.permits(pose, zones, 1, None)):
                    break
            self._corridors[key] = is_clear
        return self._corridors[key]

    def _curving(self, position: complex, heading: float) -> Pose:
        """Return the pose of a vehicle that flies clockwise round the origin."""
        dynamics, speed = self.dynamics, self.dynamics.speed
        radius = max(abs(position), self.turning_distance, dynamics.stride)
        rate = min(speed / radius, 1.0 / dynamics.period)
        last = dynamics.cruise(heading) if dynamics.holonomic else Move(speed, -rate)
        return Pose(position, heading, last, 0.0, min(dynamics.lag_distance * rate, speed))

    def safe_plans(
        self, move: Move, threats: Threats, escapes: Iterable[Escape]
    ) -> Iterator[EscapePlan]:
        enough = self._margin - 2.0 * ROUNDING
        for plan in (plan for e in escapes for plan in self._planner.plans(threats, move, e)):
            if clearance.from_pursuers(plan, threats, enough) >= enough and (
                clearance.from_walls(plan, threats, enough, enough) >= enough
            ):
                yield plan

    def _has_escape(self, move: Move, threats: Threats) -> bool:
        escapes = escapes_after(move, threats, self.dynamics, None, is_thorough=True)
        return any(self.safe_plans(move, threats, escapes))

    def _lacking(
        self, zone: Zone, level: int, distance: float, before: float, wind: complex | None
    ) -> float:
        """Return the margin that the best escape lacks, `before` the point of passing clockwise."""
        pose = self._curving(1j * distance, 0.0)
        if before:
            pose = Pose(pose.position - before, 0.0, self.dynamics.cruise(0.0))
        threats, last = self.quiet(pose, [zone], level), pose.last
        lacking = inf
        for turn in _TURNS:
            plan = self._planner.plan(threats, last, Escape(turn), wind)
            tried = self._margin - clearance.from_pursuers(plan, threats)
            has_passed_best = tried > lacking and turn < _TURNS[1]
            lacking = min(lacking, tried)
            if lacking <= 1e-6 or has_passed_best:
                break
        return lacking if lacking > 1e-6 else 0.0


def _range(centre: complex, radius: float) -> Zone:
    return Zone(centre, 1.0, radius, 0.0, radius)
