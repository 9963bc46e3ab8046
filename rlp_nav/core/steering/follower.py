"""Steering: head for the furthest point of the route that a straight, safe run reaches.

On an arc round a zone that point is the end of the longest safe chord, so the heading is the
paper's maximum cutting angle. From afar it is the tangent point, and in the end it is the goal.
"""

from cmath import polar, rect
from dataclasses import dataclass, replace
from math import inf, pi
from typing import NamedTuple

from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Pose, wrap
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.routing.route import Gap, Route
from rlp_nav.core.steering.cones import Blocker, Cones, Shut
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.wind import ground_speed

_MOST_SWERVES = 12
_ROUNDING = 1e-6  # of the steps on either side of a waypoint: a shorter one has no direction
_PAST_WAYPOINT = 0.5  # rad that a swerve may go beyond the last waypoint in sight
_STRIDE = 0.1  # of a radius, between the places of a quiet path that are looked at
_FORESEEN_STEPS = 100


class Onward(NamedTuple):
    """The `heading` on which a waypoint is left, and the most `speed` that those after it allow."""

    heading: float
    speed: float


@dataclass(slots=True)
class Aim:
    """Where to head.

    Attributes:
        crab: the part of `heading` that is against the wind. The rest is the course [rad].
        left: the length still to go [m].
        stop_in: the distance to a point that must be reached, not just passed [m].
        gap: the gap that is next, if it cannot be crossed from here.
        onward: how it will leave that point, if it is not to stay there.
        room: how far past that point it could still hold [m].
        misses: how often it has gone past that point, which calls for more care.
    """

    heading: float
    left: float
    stop_in: float | None = None
    is_last: bool = False
    gap: Gap | None = None
    onward: Onward | None = None
    room: float = inf
    misses: int = 0
    crab: float = 0.0

    @classmethod
    def at(cls, goal: complex, position: complex) -> 'Aim':
        distance, heading = polar(goal - position)
        return cls(heading, distance, distance, is_last=True)


class Follower:
    """Follows one route. `waypoint` is the furthest that is in sight or already passed."""

    def __init__(self, route: Route, waypoint: int = 0) -> None:
        self.route = route
        self.waypoint = waypoint

    def aim(self, cones: Cones) -> Aim:
        route, pose = self.route, cones.threats.pose
        last = len(route.points) - 1
        index = self.waypoint
        while index < last:
            heading, distance = self._line_to(index + 1, pose)
            blocker = cones.blocker(heading, distance) if distance > 1e-9 else None
            is_hidden = blocker is not None or cones.is_barred(heading, distance)
            if is_hidden and not self._is_behind(index + 1, pose):
                if index > self.waypoint or self._holds(index, cones):
                    self.waypoint = index
                    return self._swerve(heading, distance, blocker, cones)
                index = self.waypoint = self._fall_back(index, cones)
            else:
                index += 1
        if index == self.waypoint and not self._holds(index, cones):
            self.waypoint = self._fall_back(index, cones)
            return self.aim(cones)
        self.waypoint = last
        return Aim.at(route.points[last], pose.position)

    def _swerve(
        self, heading: float, distance: float, blocker: Blocker | None, cones: Cones
    ) -> Aim:
        """Turn from the first hidden waypoint toward the last good one, until the way is clear."""
        route, pose, index = self.route, cones.threats.pose, self.waypoint
        fallback, near = self._line_to(index, pose)
        if index in route.gaps:
            return Aim(fallback, near + route.left[index], near, gap=route.gaps[index])
        point = route.points[index]
        ahead = next((p - point for p in route.points[index + 1 :] if p != point), 0j)
        left = distance + route.left[index + 1]
        sign = turned = 0.0
        hidden = blocker
        for _ in range(_MOST_SWERVES):
            if hidden is None:
                break
            zone = hidden.zone
            on_right = ((zone.centre - point) * ahead.conjugate()).imag < 0.0
            if sign and on_right != (sign > 0.0):
                break  # the far wall of a corridor, which the route bends away from in time
            sign = 1.0 if on_right else -1.0
            turned += hidden.swerve(heading + sign * turned, sign) + 1e-9
            distance = min(distance, max(near, abs(zone.centre - pose.position)))
            hidden = cones.blocker(heading + sign * turned, distance)
        is_wide = turned > max(sign * wrap(fallback - heading), 0.0) + _PAST_WAYPOINT
        if (is_wide or cones.is_barred(heading + sign * turned, distance)) and not (
            index == 0 or self._is_behind(index, pose)
        ):
            return Aim(fallback, left)
        # Deep in a zone every course may be blocked, and the route is then the way out.
        return Aim(heading + sign * turned if turned < pi else heading, left)

    def _fall_back(self, index: int, cones: Cones) -> int:
        index -= 1
        while not self._holds(index, cones):
            index -= 1
        return index

    def _holds(self, index: int, cones: Cones) -> bool:
        """Whether a waypoint is still in sight, passed, or the end of a gap already entered."""
        pose = cones.threats.pose
        if index == 0 or (index - 1 in self.route.gaps and cones.inside):
            return True
        heading, distance = self._line_to(index, pose)
        return (
            distance <= 1e-9
            or not (cones.blocker(heading, distance) or cones.is_barred(heading, distance))
            or self._is_behind(index, pose)
        )

    def _is_behind(self, index: int, pose: Pose) -> bool:
        points = self.route.points
        if index == len(points) - 1:
            return False
        last, point, following = points[index - 1 : index + 2]
        offset = (pose.position - point).conjugate()
        # A route that starts on a circle has a step of no length, whose direction means nothing.
        least = -_ROUNDING * abs(offset) * abs(following - last)
        return min((offset * (point - last)).real, (offset * (following - point)).real) >= least

    def _line_to(self, index: int, pose: Pose) -> tuple[float, float]:
        distance, heading = polar(self.route.points[index] - pose.position)
        return heading, distance


def quiet_stride(threats: Threats, space: FreeSpace) -> float:
    """Return how far a course holds good, which is further in the open."""
    for gap, zone in threats.nearest_first[:1]:
        return max(_STRIDE * zone.radius, 0.5 * (gap - space.widest))
    return inf


def foresee(
    follower: Follower,
    start: Threats,
    space: FreeSpace,
    shut: Shut | None,
    depths: dict[Zone, float],
) -> Work[list[complex]]:
    """Return the path that a follower would take if nothing more launched. This moves it on."""
    pose, time = start.pose, start.time
    points = [pose.position]
    for _ in range(_FORESEEN_STEPS):
        threats = Threats(time, pose, replace(start.facts, time=time), start.walls)
        aim = follower.aim(cones := Cones(threats, space, True, shut, depths))
        yield 50.0 + 0.3 * len(threats.nearest_first)
        if cones.unknown_core is not None:
            yield from space.find_core(cones.unknown_core)
            continue
        if (
            aim.is_last
            or aim.gap is not None
            or (stride := quiet_stride(threats, space)) > aim.left
        ):
            break
        pose = replace(pose, position=pose.position + rect(stride, aim.heading))
        time += stride / ground_speed(aim.heading, space.dynamics.speed, space.ground.wind)
        points.append(pose.position)
    return points + follower.route.points[follower.waypoint :]
