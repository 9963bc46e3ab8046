"""The Evader: reports and a pose in, one guarded command out."""

import logging
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from rlp_nav.core import checks
from rlp_nav.core.guard.guard import Guard, Request
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.scans import Sighting
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.walls import Barrier, Walls
from rlp_nav.core.maps import Map
from rlp_nav.core.model import (
    MAX_SITES,
    Alert,
    Command,
    Outline,
    Plan,
    Site,
    State,
    Tuning,
    Vehicle,
)
from rlp_nav.core.planning.mission import Mission
from rlp_nav.core.planning.rehearsal import rehearse
from rlp_nav.core.planning.sequencer import Sequencer
from rlp_nav.core.steering import filtering
from rlp_nav.core.steering.escapes import make_room
from rlp_nav.core.steering.ways_out import at_once

_NO_POSE = 'there is no pose'
_PAUSED = 'it is paused'
_FAILED = 'steering failed'
_LOG_INTERVAL = 5.0  # s without a failure, after which the next is logged again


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
        max_delay: whatever launches, a trip takes at most this share more than the
            bound on going round.
        wind_timeout: the age at which a report of the wind is no longer used [s].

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
        max_delay: float = 0.5,
        wind_timeout: float = 5.0,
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
            max_delay,
            wind_timeout,
        )
        self._knowledge = Knowledge(_checked_sites(sites), tuning)
        self._guard = Guard(vehicle, self._knowledge, at_once)
        self._sequencer = Sequencer(self._guard)
        self._pilot = self._sequencer.pilot
        self._is_paused = False
        self._barriers: dict[str, list[Barrier]] = {}
        self._set_polygons(fence, obstacles)
        self._pilot.keep_current()

    @property
    def sites(self) -> tuple[Site, ...]:
        return self._knowledge.sites

    @property
    def alerts(self) -> dict[Alert, float]:
        """What has contradicted the configuration, and when each last did."""
        return dict(self._knowledge.alerts)

    @property
    def next_waypoint(self) -> int | None:
        """The index of the waypoint that it is heading for, or has ended at; None with none."""
        mission = self._sequencer.mission
        return None if mission is None or mission.is_goal else mission.shown

    def set_sites(self, sites: Iterable[Site], keep_revealed: bool = False) -> None:
        """Replace the sites, and all that reports have added. Pursuers in the air stay there.

        With `keep_revealed`, what reports have added stays, but for what a new site stands at.
        """
        self._knowledge.set_sites(_checked_sites(sites), bool(keep_revealed))

    def set_map(
        self, cells: ArrayLike, resolution: float, x: float, y: float, yaw: float = 0.0
    ) -> None:
        """Route over the free cells of an occupancy grid and keep to them, until the next.

        As in an OccupancyGrid, `cells[row, column]` is occupied from 50 up and unknown below 0,
        and the corner of its first cell is at (x, y), with its rows along `yaw`. Unknown cells
        are walls, but for stray patches of up to 0.04 m².
        """
        self._set_map(Map.of(cells, resolution, _point(x, y), yaw))

    def set_goal(self, x: float, y: float) -> None:
        self._sequencer.set_goal(_point(x, y))

    def set_waypoints(self, waypoints: Outline, skip_unreachable: bool = False) -> None:
        """Pass each (x, y) in turn within `goal_tolerance`, and stay at the last.

        The vehicle waits, BLOCKED, as near as it may to one that can never be reached, unless it
        is to skip those. An empty list cancels the goal. A mission that is given again while it
        is being flown keeps its place.
        """
        points = tuple(complex(*pair) for pair in checks.waypoints(waypoints))
        last = self._sequencer.mission
        if last and not (last.is_goal or last.is_over) and last.waypoints == points:
            self._sequencer.skip_unreachable(bool(skip_unreachable))
        else:
            self._sequencer.set_mission(Mission(points, bool(skip_unreachable)) if points else None)

    def cancel_goal(self) -> None:
        """Leave any range, then hold."""
        self._sequencer.set_mission(None)

    def pause(self) -> None:
        """Leave any range and hold, whatever goal is set or command is filtered, until `resume`."""
        self._is_paused = True

    def resume(self) -> None:
        """Go on to the same waypoint."""
        self._is_paused = False

    def plan(self, x: float, y: float, yaw: float) -> Plan:
        """Return the trip from this pose. It changes nothing, and works before the first step."""
        return rehearse(self._sequencer, _point(x, y), checks.finite('yaw', yaw))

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

    def report_scan(self, time: float, objects: Iterable[Sequence[Any]]) -> None:
        """Report all that a tracker saw at `time`, as (id, x, y, error). An id may be None.

        Send every scan, even an empty one. It takes the place of launches, tracks and heartbeats,
        and `latency` is then the longest that a pursuer can fly and not be in a scan.
        """
        time = checks.finite('time', time)
        self._knowledge.scans.append((time, _sightings(time, objects)))

    def report_heartbeat(self, time: float) -> None:
        """Report that the launch detector was watching at `time`."""
        self._knowledge.heartbeats.append(checks.finite('time', time))

    def report_wind(self, time: float, x: float, y: float) -> None:
        """Report the velocity of the wind or the current at `time`: the way that it blows.

        It also counts for `plan`. One that is not finite says that there is no estimate.
        """
        time, wind = checks.finite('time', time), complex(checks.real('x', x), checks.real('y', y))
        is_usable = abs(wind.real) + abs(wind.imag) < checks.LARGEST
        self._knowledge.wind.take(time, wind if is_usable else None)

    def step(self, time: float, x: float, y: float, yaw: float, age: float = 0.0) -> Command:
        """Return the command for the period from `time`, given a pose that is `age` seconds old."""
        fix, yaw = _point(x, y), checks.finite('yaw', yaw)
        age = _age(age)
        return self._decide(self._guard.look(self._checked_time(time), fix, yaw, age), None)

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
        fix, yaw, age = _point(x, y), checks.finite('yaw', yaw), _age(age)
        request = checked_request(heading, speed, turn_rate)
        threats = self._guard.look(self._checked_time(time), fix, yaw, age, request[2])
        return self._decide(threats, request)

    def step_blind(self, time: float) -> Command | None:
        """With no pose, fly the escape plan by dead reckoning. None before the first `step`."""
        if self._guard.look_blind(self._checked_time(time)) is None:
            return None
        return self._guard.command(self._sequencer.stand_by('the pose was lost'), _NO_POSE)

    def _decide(self, threats: Threats, request: Request | None, hold_reason: str = '') -> Command:
        """Have the pilot or the caller propose. A failure there costs only the proposal."""
        hold_reason = hold_reason or _PAUSED * self._is_paused
        try:
            make_room(self._guard, threats)
            if hold_reason:
                self._sequencer.stand_by(hold_reason)
                state, reason = State.IDLE, hold_reason
            elif request is None:
                state, reason = self._sequencer.propose(threats)
            else:
                self._sequencer.stand_by('a caller had the vehicle')
                state, reason = filtering.propose(request, self._guard, threats)
        except Exception:
            self._note_failure()
            state, reason = State.BLOCKED, _FAILED
        command = self._guard.command(state, reason, request)
        is_own_escape = command.state is State.ESCAPING and not (request or hold_reason)
        if is_own_escape and self._pilot.is_making_room(threats):
            command.state = State.BLOCKED
        return command

    def _note_failure(self) -> None:
        knowledge = self._knowledge
        if (
            not knowledge.now - knowledge.alerts.get(Alert.INTERNAL_ERROR, -math.inf)
            < _LOG_INTERVAL
        ):
            logging.getLogger('rlp_nav').exception(_FAILED)
        knowledge.alert(Alert.INTERNAL_ERROR)
        self._sequencer.promise.cause = _FAILED
        self._sequencer.start_afresh()

    def _set_polygons(self, fence: Outline | None, obstacles: Iterable[Outline]) -> None:
        if not isinstance(obstacles, Iterable):
            raise ValueError(f'obstacles must be a list of polygons, not {obstacles!r}')
        polygons = None
        if (obstacles := list(obstacles)) or fence is not None:
            from rlp_nav.core.knowledge.polygons import Polygons  # shapely is slow to load

            polygons = Polygons(fence, obstacles)
        self._pilot.polygons = polygons
        self._set_barriers('polygons', polygons.barriers if polygons else [])

    def _set_map(self, ready: Map) -> None:
        self._set_barriers('map', ready.barriers)
        if self._pilot.raster is None or not ready.raster.is_like(self._pilot.raster):
            ready.raster.take_over_from(self._pilot.raster)
            self._pilot.raster = ready.raster  # a map that is only sent again keeps its route

    def _set_barriers(self, source: str, barriers: Iterable[Barrier]) -> None:
        self._barriers[source] = list(barriers)
        every = [barrier for some in self._barriers.values() for barrier in some]
        self._knowledge.walls = Walls(every) if every else None

    def _checked_time(self, time: float) -> float:
        if (time := checks.finite('time', time)) < self._knowledge.now:
            raise ValueError(f'time must not go back: {time} follows {self._knowledge.now}')
        return time


def checked_request(heading: float, speed: float, turn_rate: float) -> Request:
    heading, speed = checks.finite('heading', heading), checks.finite('speed', speed)
    return heading, speed, checks.finite('turn_rate', turn_rate)


def _checked_sites(sites: Iterable[Site]) -> tuple[Site, ...]:
    if not isinstance(sites, Iterable):
        raise ValueError(f'sites must be a list of Site, not {sites!r}')
    sites = tuple(sites)
    if not all(isinstance(site, Site) for site in sites):
        raise ValueError('sites must hold only Site objects')
    if len(sites) > MAX_SITES:
        raise ValueError(f'sites holds {len(sites)} sites, and the limit is {MAX_SITES}')
    return sites


def _point(x: float, y: float) -> complex:
    return complex(checks.moderate('x', x), checks.moderate('y', y))


def _age(age: float) -> float:
    return checks.non_negative('age', checks.moderate('age', age)) if age != 0.0 else 0.0


def _fix(time: float, x: float, y: float, error: float) -> Fix:
    """A report from an absurd place still tells that something has launched."""
    time, x, y = checks.finite('time', time), checks.finite('x', x), checks.finite('y', y)
    is_absurd = max(abs(x), abs(y), error) > checks.LARGEST
    return Fix(time, 0j, math.inf) if is_absurd else Fix(time, complex(x, y), error)


def _sightings(time: float, objects: Iterable[Sequence[Any]]) -> list[Sighting]:
    try:
        listed = [(name, x, y, error) for name, x, y, error in objects]
    except (TypeError, ValueError):
        raise ValueError(f'objects must each be (id, x, y, error), not {objects!r:.80}') from None
    # A tracker's ids are not the launch detector's, which may count from 1 as well.
    names = [None if n is None else f'scan {checks.identifier("id", n)}' for n, *_ in listed]
    counts = Counter(names)
    return [
        (name if counts[name] == 1 else None, _fix(time, x, y, checks.non_negative('error', error)))
        for name, (_, x, y, error) in zip(names, listed, strict=True)
    ]
