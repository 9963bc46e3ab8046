"""One of Nav2's goals, with its feedback and its result, in the form of the installed nav2_msgs."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from builtin_interfaces.msg import Duration

from rlp_nav.core.live import PoseFix
from rlp_nav.core.model import MAX_WAYPOINTS
from rlp_nav.core.snapshot import Snapshot
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.nodes import convert, optional
from rlp_nav.nodes.mission.owner import Trip
from rlp_nav.nodes.wiring import Wiring

ACTIONS = {
    'navigate_to_pose': ('NavigateToPose', 9000),
    'navigate_through_poses': ('NavigateThroughPoses', 9100),
    'follow_waypoints': ('FollowWaypoints', 600),
}
"""Each one's type, and its code for a failure, which Nav2 calls UNKNOWN."""

_PENDING, _COMPLETED, _SKIPPED, _FAILED = range(4)  # of a WaypointStatus
_MOST_STATUSES = 100  # in feedback, since a longer list would hold up a command


class Nav2Goal:
    """Raises UnplacedError for one that cannot be used. As in Nav2, follow_waypoints skips."""

    def __init__(self, action: str, kind: Any, request: Any, wiring: Wiring) -> None:
        self.action, self._kind, self._wiring, self._began = (
            action,
            kind,
            wiring,
            wiring.clock.now(),
        )
        is_goal = hasattr(request, 'pose')
        listed = [request.pose] if is_goal else request.poses
        frame = listed.header.frame_id if hasattr(listed, 'header') else ''  # from Kilted on
        self._poses = poses = getattr(listed, 'goals', listed)
        first, loops = getattr(request, 'goal_index', 0), getattr(request, 'number_of_loops', 0)
        if (count := len(poses) * (1 + loops) - first) > MAX_WAYPOINTS:
            raise UnplacedError(f'it has {count} waypoints, and the limit is {MAX_WAYPOINTS}')
        self._order = [k % len(poses) for k in range(first, first + count) if first < len(poses)]
        visits = ((poses[k].header.frame_id or frame, poses[k].pose.position) for k in self._order)
        if (trip := Trip.of_poses(visits, wiring.frames)) is None:
            raise UnplacedError('goal_index is past its last pose' if poses else 'it has no pose')
        self.trip = replace(trip, is_goal=is_goal, skips=action == 'follow_waypoints')
        self._passed, self._skips = 0, False
        self._unreachable: Mapping[int, str] = {}

    def note(self, snapshot: Snapshot, has_arrived: bool) -> None:
        self._passed = len(self._order) if has_arrived else snapshot.next_waypoint
        self._unreachable, self._skips = snapshot.unreachable, snapshot.skips

    def feedback(self, snapshot: Snapshot, fix: PoseFix | None) -> Any:
        message, frames = self._kind.Feedback(), self._wiring.frames
        if hasattr(message, 'current_waypoint'):
            return _filled(message, current_waypoint=self._order[self._passed])
        message.current_pose.header = convert.header(convert.now(self._wiring.node), frames.frame)
        if fix is not None:
            message.current_pose.pose.position = convert.point(complex(fix.x, fix.y) - frames.shift)
            message.current_pose.pose.orientation = convert.quaternion(fix.yaw)
        if hasattr(message, 'waypoint_statuses') and len(self._order) <= _MOST_STATUSES:
            message.waypoint_statuses = list(map(self._status, range(len(self._order))))
        return _filled(
            message,
            navigation_time=_duration(snapshot.time - self._began),
            estimated_time_remaining=_duration(snapshot.time_left[0]),
            distance_remaining=float(
                snapshot.distance_left if snapshot.distance_left < math.inf else 0.0
            ),
            number_of_poses_remaining=len(self._order) - self._passed,
        )

    def result(self, failure: str) -> Any:
        message, missed = self._kind.Result(), sorted(self._unreachable)
        if hasattr(message, 'waypoint_statuses'):
            message.waypoint_statuses = list(map(self._status, range(len(self._order))))
        form = message.get_fields_and_field_types().get('missed_waypoints', '')
        if 'WaypointStatus' in form:
            message.missed_waypoints = list(map(self._status, missed))
        elif 'MissedWaypoint' in form:
            kind = optional.message_type('nav2_msgs/MissedWaypoint', 'serve_actions')
            message.missed_waypoints = [
                kind(index=index, goal=self._poses[index], error_code=ACTIONS[self.action][1])
                for index in (self._order[visit] for visit in missed)
            ]
        elif form:
            message.missed_waypoints = [self._order[visit] for visit in missed]
        skipped = ', '.join(str(self._order[visit]) for visit in missed)
        text = failure or f'the poses at index {skipped} were skipped' * bool(
            missed and self._skips
        )
        return _filled(message, error_code=ACTIONS[self.action][1] * bool(failure), error_msg=text)

    def _status(self, visit: int) -> Any:
        kind = optional.message_type('nav2_msgs/WaypointStatus', 'serve_actions')
        reason, index = self._unreachable.get(visit, ''), self._order[visit]
        status = _COMPLETED if visit < self._passed else _PENDING
        return kind(
            waypoint_status=(_SKIPPED if self._skips else _FAILED) if reason else status,
            waypoint_index=index,
            waypoint_pose=self._poses[index],
            error_code=ACTIONS[self.action][1] * bool(reason),
            error_msg=reason,
        )


def _filled(message: Any, **fields: Any) -> Any:
    """Set those of the fields that this release has."""
    for name in filter(lambda name: hasattr(message, name), fields):
        setattr(message, name, fields[name])
    return message


def _duration(seconds: float) -> Duration:
    """Nav2 gives 0 for a time that it does not know."""
    stamp = convert.stamp(seconds if 0.0 <= seconds < 2**31 else 0.0)
    return Duration(sec=stamp.sec, nanosec=stamp.nanosec)
