"""The navigator: keeps a route current, and decides when to wait and when to give up on it."""

from math import atan2, cos, dist, hypot, inf, sin, tau

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Dynamics, Point, Pose
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.planner import Planner
from rlp_nav.core.routing.route import Gap, Route, RouteRequest, plan_route
from rlp_nav.core.steering.cones import Cones, Standoff
from rlp_nav.core.steering.follower import Aim, Follower
from rlp_nav.core.steering.gaps import Shut, can_cross

_OFF_ROUTE = 0.25  # of the nearest zone's radius
_IN_STEP, _BETWEEN_STEPS = 0.03, 0.2  # of a period, spent on planning


class Navigator:
    """Finds the way to one goal. Nothing here bears on safety."""

    def __init__(self, goal: Point, knowledge: Knowledge, guard: Guard, dynamics: Dynamics) -> None:
        self.goal = goal
        self._knowledge = knowledge
        self._guard = guard
        self._dynamics = dynamics
        self._standoff = Standoff(dynamics, knowledge.tuning.margin)
        self._planner = Planner(dynamics.period)
        # How far a vehicle wanders while it waits [m], and how long it may take to turn back [s].
        self._near = 2.0 * guard.holding.radius(dynamics.lag_error) + dynamics.turn_radius
        self._manoeuvre = 1.5 * tau / dynamics.max_turn_rate + 10.0 * self._standoff.lookahead

        self._obstacles: list[Zone] | None = None
        self._follower: Follower | None = None
        self._stale = True
        self._planned_gaps = False
        self._slip: Point = (0.0, 0.0)  # when the route was planned
        self._least_on_route = inf
        self._shut: Shut = set()
        self._widening = 0.0  # added to every radius, after a route proved too tight to follow
        self._at_end = False
        self._start_over()

    @property
    def is_planning(self) -> bool:
        return self._planner.busy

    def _start_over(self) -> None:
        self._stale = True
        self._least_left = inf
        self._stalled = 0.0
        self._patience: float | None = None  # how long to wait at the gap ahead [s]

    def aim(self, threats: Threats, slip: Point, plan: bool) -> Aim | None:
        """Return where to head, or None to hold. With `plan`, also do a slice of planning."""
        off_route = self._off_route(threats)
        self._keep_current(threats.pose, slip, off_route)
        if plan:
            self._planner.work(_IN_STEP)
        if self._follower is None:
            return self._straight(threats.pose) if self._planner.busy else None
        if self._at_end:
            return self._last_stretch(threats.pose)

        aim = self._follower.aim(Cones(threats, self._standoff))
        if aim.is_last and not self._follower.route.reaches_goal:
            aim.is_last = False
            self._at_end = aim.left <= self._near + self._dynamics.stride
        self._least_on_route = min(self._least_on_route, aim.left)
        self._stale |= aim.left > self._least_on_route + 2.0 * off_route
        if aim.left < self._least_left - 0.1 * self._dynamics.stride:
            self._least_left, self._stalled, self._patience = aim.left, 0.0, None
        else:
            self._stalled += self._dynamics.period
            if self._stalled > self._manoeuvre + off_route / self._standoff.speed:
                self._handle_stall(self._follower, threats.pose, aim.left, off_route)
        if aim.gap is not None and self._must_wait(aim.gap, aim.stop_in or 0.0):
            return None
        return aim

    def plan(self, threats: Threats, slip: Point) -> None:
        """Do a slice of planning between two ticks."""
        if self._obstacles is None:
            self._keep_current(threats.pose, slip, self._off_route(threats))
        self._planner.work(_BETWEEN_STEPS)

    def interrupt(self) -> None:
        """Note that the vehicle is flying something else, so that it has to find its way anew."""
        self._start_over()

    def way_ahead(self, pose: Pose, steps: int = 40) -> list[Point]:
        """Return the path that steering would take if nothing more launched."""
        points = [(pose.x, pose.y)]
        if self._follower is None or self._at_end:
            return points
        follower = Follower(self._follower.route, self._follower.waypoint)
        stride = 0.0
        for step in range(steps):
            threats = self._knowledge.threats(pose, step * stride / self._dynamics.speed)
            aim = follower.aim(Cones(threats, self._standoff))
            if aim.is_last or aim.gap is not None or not threats.nearest_first:
                break
            # A couple of zones ahead is as far as a cut is worth foreseeing.
            stride = stride or min(aim.left, 6.0 * threats.nearest_first[0][1].radius) / steps
            pose = Pose(pose.x + stride * cos(aim.heading), pose.y + stride * sin(aim.heading), 0.0)
            points.append((pose.x, pose.y))
        return points + follower.route.points[follower.waypoint :]

    def _off_route(self, threats: Threats) -> float:
        scale = threats.nearest_first[0][1].radius if threats.nearest_first else 0.0
        return _OFF_ROUTE * scale + self._dynamics.lag_error

    def _keep_current(self, pose: Pose, slip: Point, off_route: float) -> None:
        knowledge = self._knowledge
        may_cross = knowledge.level_in_effect > 1
        if knowledge.obstacles is not self._obstacles:
            self._obstacles = knowledge.obstacles
            self._standoff.set_zones(self._obstacles)
            self._stale, self._at_end, self._widening = True, False, 0.0
        elif self._obstacles and not self._at_end:
            self._stale |= hypot(slip[0] - self._slip[0], slip[1] - self._slip[1]) > off_route
            self._stale |= may_cross and not self._planned_gaps
        if self._stale and not self._planner.busy:
            self._stale, self._slip, self._planned_gaps = False, slip, may_cross
            self._planner.begin(self._replan(pose, off_route))

    def _search(self, pose: Pose, shut: Shut) -> Work[Route | None]:
        tuning, standoff, dynamics = self._knowledge.tuning, self._standoff, self._dynamics
        radii = {zone: radius + self._widening for zone, radius in standoff.radii.items()}
        last_sides = self._follower.route.sides if self._follower else {}
        request = RouteRequest(radii, tuning.turn_direction, last_sides)
        if self._planned_gaps:
            zones = list(radii)
            request.can_cross = lambda g: can_cross(g, zones, shut, tuning, standoff, self._guard)
            request.lead_in = 0.0 if dynamics.can_stop else dynamics.turn_radius
        return plan_route((pose.x, pose.y), self.goal, request)

    def _replan(self, pose: Pose, off_route: float) -> Work[None]:
        route = yield from self._search(pose, self._shut)
        if (
            route is None and self._widening
        ):  # perhaps it set out from a pocket that more would fill
            self._widening *= 2.0
            route = yield from self._search(pose, self._shut)
        if route is None and (self._widening or self._shut):
            self._widening, self._shut = 0.0, set()
            route = yield from self._search(pose, self._shut)
        self._follower, self._least_on_route = Follower(route) if route else None, inf
        # A much longer route is a new start, not a lack of progress.
        if route is None or route.left[0] > self._least_left + 2.0 * (self._near + off_route):
            self._least_left = inf

    def _handle_stall(self, follower: Follower, pose: Pose, left: float, off_route: float) -> None:
        if self._planner.busy:
            return
        around = 2.0 * (self._near + off_route)
        gaps = [
            gap
            for gap in follower.route.gaps.values()
            if min(dist(end, (pose.x, pose.y)) for end in gap.ends) < around
        ]
        if not gaps or (self._widening and self._patience == inf):
            dynamics = self._dynamics
            self._widening += self._widening + 0.5 * (
                dynamics.turn_radius + dynamics.lag_error + dynamics.stride
            )
            if self._widening > 4.0 * around:
                self._widening = 0.0  # width is not the trouble
            self._start_over()
        elif self._patience is None or self._stalled > self._patience or self._knowledge.is_blind:
            self._planner.begin(self._weigh_detour(pose, gaps, left))

    def _weigh_detour(self, pose: Pose, gaps: list[Gap], left: float) -> Work[None]:
        """Wait at a shut gap for as long as the way round would add, and then take that way."""
        flanks: Shut = {flank for gap in gaps for flank in gap.flanks}
        shut = flanks | {zone for zone in self._obstacles or () if zone.flying}
        # The last trial lets it leave a pocket by the gap that it came in through.
        trials: list[Shut] = [shut | self._shut, shut, flanks, {gaps[-1].flanks}]
        for trial in trials:
            if detour := (yield from self._search(pose, trial)):
                self._patience = (detour.left[0] - left) / self._dynamics.speed
                if self._stalled > self._patience or self._knowledge.is_blind:
                    self._shut = trial
                    self._start_over()
                return
        self._patience = inf
        self._planned_gaps &= not self._knowledge.is_blind
        self._stale |= not self._planned_gaps

    def _must_wait(self, gap: Gap, distance: float) -> bool:
        if distance <= 1e-3 * self._dynamics.stride:
            return True
        return distance <= self._near and any(flank.flying for flank in gap.flanks)

    def _straight(self, pose: Pose) -> Aim:
        dx, dy = self.goal[0] - pose.x, self.goal[1] - pose.y
        return Aim(atan2(dy, dx), hypot(dx, dy), hypot(dx, dy), is_last=True)

    def _last_stretch(self, pose: Pose) -> Aim | None:
        """Try, for a while, for a goal that is nearer a zone than routes go but outside it."""
        self._stalled += self._dynamics.period
        margin = self._knowledge.tuning.margin
        if self._stalled > 4.0 * self._manoeuvre + 2.0 * self._near / self._standoff.speed or any(
            zone.distance(*self.goal) < zone.radius + margin for zone in self._obstacles or ()
        ):
            return None
        return self._straight(pose)
