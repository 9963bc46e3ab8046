"""Plans routes a slice at a time, so that no tick waits for one."""

from collections.abc import Callable
from math import atan2, dist, inf

from rlp_nav.core.discs import Work
from rlp_nav.core.guard import Guard
from rlp_nav.core.model import Tuning
from rlp_nav.core.motion import Airframe, Point, Pose
from rlp_nav.core.outlook import Outlook
from rlp_nav.core.route import Gap, Route, Survey, plan_route
from rlp_nav.core.sightlines import Caution, Sightlines
from rlp_nav.core.zone import Zone

# Effort is counted in rough microseconds, not timed, so that a run is repeatable.
_LEAST_SLICE, _MOST_SLICE = 600.0, 8000.0

Shut = set[Zone | tuple[Zone, Zone]]
"""Gaps not to use: all those beside a zone, or the one between two."""


class Planner:
    """Runs one job at a time, and knows which gaps this vehicle can cross."""

    def __init__(self, tuning: Tuning, guard: Guard, airframe: Airframe, caution: Caution) -> None:
        self._tuning = tuning
        self._guard = guard
        self._airframe = airframe
        self._caution = caution
        self._job: Work[None] | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    def begin(self, job: Work[None]) -> None:
        self._job = job

    def work(self, share: float) -> None:
        """Work for about this share of a period."""
        if self._job is None:
            return
        effort = 0.0
        budget = max(_LEAST_SLICE, min(1e6 * share * self._tuning.period, _MOST_SLICE))
        for spent in self._job:
            effort += spent
            if effort >= budget:
                return
        self._job = None

    def search(
        self,
        start: Point,
        goal: Point,
        berth: float,
        habits: dict[Zone, float],
        shut: Shut | None,
    ) -> Work[Route | None]:
        """Search for a route that uses no `shut` gap, or with None no gap at all."""
        radii = {zone: radius + berth for zone, radius in self._caution.radii.items()}
        survey = Survey(radii, self._tuning.turn_direction, habits)
        if shut is not None:
            survey.can_cross = self._gap_judge(radii, shut)
            survey.lead_in = 0.0 if self._airframe.can_stop else self._airframe.turn_radius
        return plan_route(start, goal, survey)

    def _gap_judge(self, radii: dict[Zone, float], shut: Shut) -> Callable[[Gap], bool]:
        unreported = max(self._tuning.latency, self._tuning.heartbeat_timeout or 0.0)
        zones, caution = list(radii), self._caution

        def can_cross(gap: Gap) -> bool:
            """Whether steering and the guard would both take it in quiet times."""
            if gap.posts in shut or not shut.isdisjoint(gap.posts):
                return False
            (x, y), (far_x, far_y) = gap.ends
            pose = Pose(x, y, atan2(far_y - y, far_x - x))
            outlook = Outlook(inf, pose, zones, 2, unreported)
            blocker = Sightlines(outlook, caution).blocker(pose.yaw, dist(*gap.ends))
            return blocker is None and self._guard.can_run(outlook)

        return can_cross
