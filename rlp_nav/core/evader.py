"""The Evader: reports and a pose in, one guarded command out."""

import math
from collections.abc import Iterable

from rlp_nav.core import checks, filtering
from rlp_nav.core.controls import Controls
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.sites import checked_sites
from rlp_nav.core.model import Alert, Command, Outline, Site, State, Tuning, Vehicle
from rlp_nav.core.pilot import Pilot


class Evader:
    """Steers a vehicle to its goal so that no pursuer can touch it.

    Times are seconds on any one clock. Reports may come late, twice or out of order, and take
    effect at the next step. A bad argument raises ValueError and changes nothing.

    Args:
        vehicle: the bounds on how it moves.
        sites: where pursuers come from.
        level: 1 knows the sites, 2 also the launches, 3 also the pursuers' tracks.
        period: how long each command is held [s].
        margin: the distance kept from everywhere a pursuer could touch [m].
        latency: the longest that a launch can go unreported [s].
        heartbeat_timeout: a longer pause in the heartbeats means that the launch detector was
            blind [s]. None trusts silence.
        goal_tolerance: how near counts as arrived [m].
        turn_direction: the way round each site: 'auto', 'clockwise' or 'counterclockwise'.
        boldness: how deep to cut, from 0 (a course that is safe if never changed) to 1 (as deep as
            an escape allows). It changes the path and never the promise.
        fence: a polygon to stay inside, as [(x, y), ...].
        obstacles: polygons to stay outside.
        track_skew: the most by which the tracker's clock is ahead, if less than `latency` [s].

    >>> evader = Evader(Vehicle(speed=1.0), [Site(x=0.0, y=0.0, speed=1.2, range=1.7)])
    >>> evader.set_goal(3.0, 0.0)
    >>> evader.step(0.0, -2.0, 0.0, 0.0).state.name
    'CUTTING'
    """

    def __init__(
        self,
        vehicle: Vehicle,
        sites: Iterable[Site],
        level: int = 2,
        period: float = 0.02,
        margin: float = 0.02,
        latency: float = 0.0,
        heartbeat_timeout: float | None = None,
        goal_tolerance: float = 0.05,
        turn_direction: str = 'auto',
        boldness: float = 0.0,
        fence: Outline | None = None,
        obstacles: Iterable[Outline] = (),
        track_skew: float = math.inf,
    ) -> None:
        if not isinstance(vehicle, Vehicle):
            raise ValueError(f'vehicle must be a Vehicle, not {vehicle!r}')
        tuning = Tuning(
            level,
            period,
            margin,
            latency,
            heartbeat_timeout,
            goal_tolerance,
            turn_direction,
            boldness,
            track_skew,
        )
        self._knowledge = Knowledge(checked_sites(sites), tuning)
        self._set_polygons(fence, obstacles)
        self._controls = Controls(vehicle, self._knowledge)
        self._pilot = Pilot(self._controls)

    @property
    def sites(self) -> tuple[Site, ...]:
        return self._knowledge.site_map.sites

    @property
    def alerts(self) -> dict[Alert, float]:
        """What has contradicted the configuration, and when each last did."""
        return dict(self._knowledge.alerts)

    def set_sites(self, sites: Iterable[Site]) -> None:
        """Replace the sites, and all that reports have added. Pursuers in the air stay there."""
        self._knowledge.set_sites(checked_sites(sites))
        self._knowledge.site_map.forget_revealed(self._knowledge.now)

    def set_goal(self, x: float, y: float) -> None:
        self._pilot.set_goal(_point(x, y))

    def cancel_goal(self) -> None:
        """Leave any range, then hold."""
        self._pilot.set_goal(None)

    def report_launch(self, pursuer_id: str | int, time: float, x: float, y: float) -> None:
        """Report that a pursuer left (x, y) at `time`."""
        name = checks.identifier('pursuer_id', pursuer_id)
        self._knowledge.launches.append((name, _fix(time, x, y, 0.0)))

    def report_track(
        self, pursuer_id: str | int, time: float, x: float, y: float, error: float = 0.0
    ) -> None:
        """Report that a pursuer was within `error` of (x, y) at `time`."""
        name = checks.identifier('pursuer_id', pursuer_id)
        self._knowledge.tracks.append((name, _fix(time, x, y, checks.non_negative('error', error))))

    def report_heartbeat(self, time: float) -> None:
        """Report that the launch detector was watching at `time`."""
        self._knowledge.heartbeats.append(checks.finite('time', time))

    def step(self, time: float, x: float, y: float, yaw: float, age: float = 0.0) -> Command:
        """Return the command for the period from `time`, given a pose that is `age` seconds old."""
        fix, yaw = _point(x, y), checks.finite('yaw', yaw)
        age = checks.non_negative('age', age)
        return self._pilot.step(self._controls.look(self._checked_time(time), fix, yaw, age))

    def filter(
        self,
        time: float,
        x: float,
        y: float,
        yaw: float,
        heading: float,
        speed: float,
        turn_rate: float = 0.0,
        age: float = 0.0,
    ) -> Command:
        """Return the caller's command if it has an escape plan, or else the nearest that has.

        Call this in place of `step`, once a period, and with a speed of 0 when there is nothing
        to command. A turn-limited vehicle flies `speed`, which is negative in reverse, and
        `turn_rate`. Any other flies `speed` along `heading`, and its `turn_rate` passes through.
        """
        fix, yaw, age = _point(x, y), checks.finite('yaw', yaw), checks.non_negative('age', age)
        heading, speed = checks.finite('heading', heading), checks.finite('speed', speed)
        given = Command(heading, speed, checks.finite('turn_rate', turn_rate), State.PASSING, 0.0)
        threats = self._controls.look(self._checked_time(time), fix, yaw, age)
        self._pilot.stand_by()
        return filtering.nearest_safe(given, self._controls, threats)

    def step_blind(self, time: float) -> Command | None:
        """With no pose, fly the escape plan by dead reckoning. None before the first `step`."""
        threats = self._controls.look_blind(self._checked_time(time))
        return None if threats is None else self._pilot.step_blind(threats)

    def _set_polygons(self, fence: Outline | None, obstacles: Iterable[Outline]) -> None:
        if not isinstance(obstacles, Iterable):
            raise ValueError(f'obstacles must be a list of polygons, not {obstacles!r}')
        polygons = None
        if (obstacles := list(obstacles)) or fence is not None:
            from rlp_nav.core.knowledge.polygons import Polygons  # shapely is slow to load

            polygons = Polygons(fence, obstacles)
        self._knowledge.set_walls(polygons, self._knowledge.grid)

    def _checked_time(self, time: float) -> float:
        if (time := checks.finite('time', time)) < self._knowledge.now:
            raise ValueError(f'time must not go back: {time} follows {self._knowledge.now}')
        return time


def _point(x: float, y: float) -> complex:
    return complex(checks.finite('x', x), checks.finite('y', y))


def _fix(time: float, x: float, y: float, error: float) -> Fix:
    return Fix(checks.finite('time', time), _point(x, y), error)
