"""The one owner of the mission. Topics, parameters and actions all give it their trips."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache

from rlp_nav.core.motion import Point
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.messages.packed import Position
from rlp_nav.nodes.inputs.frames import Frames
from rlp_nav.nodes.outputs.altitude import Height
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.climbs import climb_times
from rlp_nav.settings.scenario import Scenario

_HIGHEST = 1e6  # m


@dataclass(frozen=True)
class Trip:
    """A goal, or the waypoints of a mission, in the planning frame.

    Attributes:
        returns: the indices of the waypoints that stand for home.
        skips: whether to leave out what can never be reached, whatever the parameter says.
    """

    points: tuple[Point, ...]
    is_goal: bool = False
    heights: tuple[Height | None, ...] = ()
    returns: tuple[int, ...] = ()
    skips: bool = False

    @classmethod
    def of_parameters(cls, scenario: Scenario, has_mission: bool = True) -> 'Trip | None':
        if not (has_mission and scenario.has_mission):
            return scenario.goal and cls((scenario.goal,), is_goal=True)
        heights = tuple(Height(height, True) if height else None for height in scenario.heights)
        points = tuple(scenario.waypoints)
        return cls(points, False, heights, tuple(scenario.returns)) if points else None

    @classmethod
    def of_poses(cls, poses: Iterable[tuple[str, Position]], frames: Frames) -> 'Trip | None':
        """A z other than 0 is a height, if it is in the planning frame."""
        points, heights, placer = list[Point](), list[Height | None](), cache(frames.placer)
        for number, (frame, position) in enumerate(poses, 1):
            try:
                placed = placer(frame)(position)
            except UnplacedError as error:
                raise UnplacedError(f'waypoint {number}: {error}') from None
            has_height = (
                frame.lstrip('/') in ('', frames.frame) and 0.0 < abs(position.z) < _HIGHEST
            )
            points.append((placed.x, placed.y))
            heights.append(Height(position.z, False) if has_height else None)
        return cls(tuple(points), heights=tuple(heights)) if points else None


class MissionOwner:
    """Holds the `trip`, and `home`. A trip that is given again while it is flown changes nothing.

    Attributes:
        source: 'waypoints' or 'goal' if those parameters gave the trip, and otherwise empty.
        on_replaced: is told why, when another trip or none takes the place of this one.
    """

    def __init__(self, wiring: Wiring) -> None:
        self.trip: Trip | None = None
        self.home: Point | None = None
        self.source = ''
        self.on_replaced: Callable[[str], None] = lambda cause: None
        self._wiring, self._logged = wiring, complex(math.inf)

    @property
    def height(self) -> Height | None:
        """That of the next waypoint, if it has one and heights are flown."""
        index, heights = self._wiring.evader.next_waypoint, self.trip.heights if self.trip else ()
        is_flown = heights and self._wiring.scenario['hold_altitude']
        return heights[index] if is_flown and index is not None else None

    def fly(self, trip: Trip | None, cause: str, source: str = '', first: int = 0) -> None:
        """Take a trip, or with none leave any range and hold. `cause` says who asked."""
        wiring, evader, last = self._wiring, self._wiring.evader, self.trip
        if wiring.scenario['filter_commands']:
            return
        self.trip, self.source = trip and self._homed(trip), source
        is_same = (
            self.trip
            and last
            and (self.trip.points, self.trip.is_goal) == (last.points, last.is_goal)
        )
        if self.trip and last and is_same and evader.is_under_way and not first:
            self.trip = replace(self.trip, skips=self.trip.skips or last.skips)
            if self._waits(self.trip) == self._waits(last):
                return
            first = evader.next_waypoint or 0  # other climbs need a new time, from the same place
        self.on_replaced(cause)
        if self.trip is None:
            evader.cancel_goal()
        elif self.trip.is_goal:
            evader.set_goal(*self.trip.points[0])
        else:
            evader.set_mission(self.trip.points, first, self._waits(self.trip))
        self._log(self.trip, last, first)

    def stop_skipping(self) -> None:
        """Leave that choice to the next trip, even if it has the same waypoints."""
        self.trip = self.trip and replace(self.trip, skips=False)

    def follow(self, scenario: Scenario, has_mission: bool = True) -> None:
        """Take the mission that the parameters give, or else their goal."""
        source = 'waypoints' if has_mission and scenario.has_mission else 'goal'
        self.fly(Trip.of_parameters(scenario, has_mission), 'the parameters gave another', source)

    def place_anew(self, scenario: Scenario) -> None:
        """Follow what the parameters gave, now that degrees have another place in the frame."""
        if self.source == 'waypoints' and self.trip and (trip := Trip.of_parameters(scenario)):
            self._move(trip)
        elif self.source:
            self.follow(scenario, self.source == 'waypoints')

    def keep_current(self, home: Point | None) -> None:
        """Before a tick, take where the vehicle has newly taken off or been found, if it has."""
        if home is not None:
            self.home = home
            if self.trip and self.trip.returns:
                self._move(self.trip)
        skips = self._wiring.scenario['skip_unreachable'] or bool(self.trip and self.trip.skips)
        self._wiring.evader.skip_unreachable(skips)

    def _waits(self, trip: Trip) -> list[float]:
        heights = [height and height.z for height in trip.heights]
        return climb_times(trip.points, heights, self._wiring.scenario)

    def _homed(self, trip: Trip) -> Trip:
        points = (
            self.home if self.home and k in trip.returns else at for k, at in enumerate(trip.points)
        )
        return replace(trip, points=tuple(points))

    def _move(self, trip: Trip) -> None:
        self.trip = self._homed(trip)
        self._wiring.evader.move_waypoints(self.trip.points)

    def _log(self, trip: Trip | None, last: Trip | None, first: int) -> None:
        scenario, log = self._wiring.scenario, self._wiring.node.get_logger().info
        logged, self._logged = self._logged, complex(math.inf)
        if trip and trip.is_goal:  # a goal that creeps is logged now and then
            goal = complex(*trip.points[0])
            self._logged = (
                logged if abs(goal - logged) <= 10.0 * scenario.tuning.goal_tolerance else goal
            )
            if self._logged != logged:
                log(f'goal ({goal.real:.2f}, {goal.imag:.2f})')
        elif trip and first:
            log(f'going on to waypoint {first + 1} of {len(trip.points)}')
        elif trip:
            forgets = (
                ''
                if scenario.watchdog_timeout
                else ', as it does after any restart with no watchdog'
            )
            log(f'mission of {len(trip.points)} waypoints: it starts from the first{forgets}')
        elif last:
            log('no goal')
