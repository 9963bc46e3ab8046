"""The referee: flies the opponents against a vehicle's path, and says how it ended."""

import math
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.world import time_limit
from rlp_nav.sim.audit import CONTACT, FlownPath
from rlp_nav.sim.guidance import Law
from rlp_nav.sim.pursuers import Flight, Opponents


@dataclass(frozen=True)
class Outcome:
    """How a run ended.

    Attributes:
        result: arrived, captured, collided, blocked, timeout or strayed; survived, under a driver.
        closest_approach: from a simulated pursuer's capture radius to the vehicle [m].
        audited_clearance: the same for the worst pursuer that the knowledge level allows [m].
        wall_clearance: the least distance from the fence or an obstacle [m].
        reason: why it did not arrive, if it was neither caught nor under a driver.
    """

    result: str
    level: int
    time: float
    path_length: float
    launches: int
    closest_approach: float
    audited_clearance: float
    wall_clearance: float = math.inf
    reason: str = ''

    @property
    def is_lost(self) -> bool:
        return self.result in ('captured', 'collided')

    def as_json(self) -> dict[str, object]:
        """Return the fields, with None for a distance that nothing bounds."""
        return {key: None if value == math.inf else value for key, value in asdict(self).items()}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> 'Outcome':
        known: dict[str, Any] = {k: math.inf if v is None else v for k, v in fields.items()}
        return cls(**known)

    def __str__(self) -> str:
        text = f'{self.result} after {self.time:.2f} s at level {self.level}: '
        text += f'path length {self.path_length:.3f} m, {self.launches} launches'
        if self.launches:
            text += f', closest approach {self.closest_approach:.3f} m'
        return text


class Referee:
    """Records one run. Positions are complex numbers, x + iy."""

    def __init__(
        self, scenario: Scenario, time: float, position: complex, guidance: Law | None = None
    ) -> None:
        self.scenario, self._time_limit = scenario, time_limit(scenario)
        self.opponents = Opponents(scenario, guidance)
        self.begin(time, position)

    def begin(self, time: float, position: complex) -> None:
        """Start a new record. Pursuers that are in the air fly on."""
        self.times = [time]
        self.path = [position]
        self.flights: list[Flight] = list(self.opponents.flying)
        self.opponents.closest, self._has_left = math.inf, False

    @property
    def captured(self) -> bool:
        return self.opponents.closest <= CONTACT

    @property
    def out_of_time(self) -> bool:
        return self.times[-1] - self.times[0] >= self._time_limit

    def left_of(self, stops: list[complex]) -> list[complex]:
        """Return the stops that are still to come, after the last step."""
        if not stops[1:]:
            return [] if self._has_reached(stops[0]) else stops
        step, near = FlownPath(self.times[-2:], self.path[-2:]), self._passing_distance
        self._has_left |= abs(self.path[-1] - self.path[0]) > near  # the last may be home
        may_skip = self.scenario['skip_unreachable'] and self._has_left
        for index, stop in enumerate(stops if may_skip else stops[:1]):
            if step.passes([stop], near):
                return stops[index + 1 :] or stops[-1:]
        return stops

    @property
    def _passing_distance(self) -> float:
        """The evader knows where it is only to within the margin, and the age of its pose."""
        scenario = self.scenario
        late = scenario.vehicle.speed * scenario['sim.pose.delay']
        return float(scenario.tuning.goal_tolerance + scenario.tuning.margin + late)

    def _has_reached(self, goal: complex) -> bool:
        """Whether the vehicle is at the goal, or came as near as it will from a stride away.

        An evader stops where it reckons that it has arrived, which may be just short.
        """
        tuning, vehicle = self.scenario.tuning, self.scenario.vehicle
        before, now = abs(self.path[-2] - goal), abs(self.path[-1] - goal)
        nearly = tuning.goal_tolerance + vehicle.speed * tuning.period
        return now <= tuning.goal_tolerance or before <= min(now, nearly)

    def missed_waypoint(self) -> int:
        """Return the number of the first waypoint that the path does not pass in turn, or 0."""
        scenario, path = self.scenario, FlownPath(self.times, self.path)
        waypoints = [] if scenario['skip_unreachable'] else scenario.waypoints
        passed = path.passes([complex(*waypoint) for waypoint in waypoints], self._passing_distance)
        return passed + 1 if passed < len(waypoints) else 0

    def advance(self, time: float, position: complex) -> list[Flight]:
        """Take the vehicle's next position, and return the pursuers launched on the way."""
        launches = self.opponents.advance(self.times[-1], time, self.path[-1], position)
        self.times.append(time)
        self.path.append(position)
        self.flights += launches
        return launches

    def outcome(self, result: str, steps: int | None = None) -> Outcome:
        """Judge the whole record. The trip itself is its first `steps` positions, or all."""
        level, closest = self.scenario.tuning.level, self.opponents.closest
        path = FlownPath(self.times, self.path)
        audited = closest
        if level < 3:
            audited = min(closest, path.clearance((f.site, f.launched) for f in self.flights))
        if audited <= CONTACT:
            result = 'captured'
        elif level == 1:
            audited = min(audited, path.keep_out_clearance(self.scenario.sites.values()))
        walls = path.wall_clearance(self.scenario.fence, self.scenario.obstacles.values())
        if walls <= 0.0 and result != 'captured':
            result = 'collided'
        times = self.times[:steps]
        length = sum(abs(b - a) for a, b in pairwise(self.path[:steps]))
        launches = sum(flight.launched <= times[-1] for flight in self.flights)
        return Outcome(
            result, level, times[-1] - times[0], length, launches, closest, audited, walls
        )
