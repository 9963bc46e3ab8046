"""Turns each kind of message in a bag into a plain record."""

import cmath
import math
from typing import Any

from rlp_nav.bag_audit.records import (
    AutopilotMode,
    Change,
    News,
    Order,
    Place,
    Position,
    Record,
    Scan,
    Wind,
)
from rlp_nav.messages import autopilots, detections, lists
from rlp_nav.messages.fields import UnplacedError, planar, yaw
from rlp_nav.messages.packed import MAX_OBJECTS, Packed, RefusedError

_KINDS = ('bool', 'integer', 'double', 'string')
_VALUES = [*(f'{k}_value' for k in _KINDS), *(f'{k}_array_value' for k in ('byte', *_KINDS))]
_LARGE_ERROR = 5.0  # m of standard deviation in a satellite fix


def record_of(part: str, message: Any, time: float, stamp: float, received: float) -> Record | None:
    """`time` is on the bag's one clock, and `stamp` is the message's own."""
    if part == 'cmd-vel':
        return _order(message, time)
    if part == 'heartbeat':
        return News(part, stamp, received)
    if part == 'mode':
        return (
            None
            if (why := autopilots.refusal(message)) is None
            else AutopilotMode(received, not why)
        )
    if part == 'wind':
        return Wind(wind) if cmath.isfinite(wind := planar(message.twist.twist.linear)) else None
    if part == 'navsat':
        place, variance = Place(message.latitude, message.longitude), message.position_covariance[0]
        is_good = message.status.status >= 0 and variance <= _LARGE_ERROR**2
        return place if is_good and 0.0 < abs(place.latitude) <= 90.0 else None
    frame = message.header.frame_id.lstrip('/')
    if part == 'launches':
        at = planar(message.transform.translation)
        return News(part, stamp, received, message.child_frame_id, at, 0.0, frame)
    pose = getattr(message.pose, 'pose', message.pose)
    if not cmath.isfinite(point := planar(pose.position)):
        return None
    if part == 'tracks':
        error = _error(detections.of_pose_covariance(message.pose.covariance))
        return News(part, stamp, received, message.child_frame_id, point, error, frame)
    return Position(
        time, point, math.nan if (angle := yaw(pose.orientation)) is None else angle, frame
    )


def scan_of(kind: str, data: bytes, stamp: float, received: float) -> Scan | None:
    """A scan that the node would have refused is none."""
    try:
        header, count = (scan := Packed(data)).head('objects', MAX_OBJECTS)
        found = [detections.READERS[kind](scan) for _ in range(count)]
    except RefusedError:
        return None
    objects = [(planar(one.position), _error(one.variances)) for one in found]
    placed = [one for one in objects if cmath.isfinite(one[0])]
    return Scan(stamp, received, placed, header.frame_id.lstrip('/'))


def change_of(part: str, message: Any, data: bytes, time: float) -> Change | None:
    """A list stays packed, since only the settings of its time say how to read it."""
    if part == 'parameter_events':
        new, changed = (
            {one.name: _value(one.value) for one in some}
            for some in (message.new_parameters, message.changed_parameters)
        )
        changed |= dict.fromkeys(one.name for one in message.deleted_parameters)
        return Change(time, part, (message.node, new, changed))
    if part == 'diagnostics':
        for status in (status for status in message.status if status.hardware_id == 'rlp_nav'):
            values = {pair.key: pair.value for pair in status.values}
            node = '/' + status.name.partition(':')[0]
            return Change(time, part, (node, values.get('state'), values.get('goal')))
        return None
    if part == 'goal_topic':
        return Change(time, part, [(message.header.frame_id, message.pose.position)])
    try:
        return Change(time, part, lists.path_poses(data) if part == 'waypoints' else data)
    except RefusedError:
        return None


def _value(message: Any) -> Any:
    """Return what a ParameterValue holds. One that is not set holds None."""
    if not 0 < message.type <= len(_VALUES):
        return None
    value = getattr(message, _VALUES[message.type - 1])
    return value.tolist() if hasattr(value, 'tolist') else value


def _order(message: Any, time: float) -> Order | None:
    if hasattr(message, 'acceleration_or_force'):  # an aircraft's setpoint
        velocity = planar(message.velocity)
        rate = (planar(message.acceleration_or_force) / velocity).imag if velocity else math.nan
        # In a wind the path's curvature is not the rate of the nose, which a bag may also have.
        order = Order(time, abs(velocity), message.yaw_rate or rate)
    else:
        twist = getattr(message, 'twist', message)
        order = Order(time, planar(twist.linear), twist.angular.z)
    return order if math.isfinite(abs(order.velocity) + order.turn_rate) else None


def _error(variances: detections.Variances) -> float:
    try:
        return detections.error_bound(variances, is_level=True)
    except UnplacedError:
        return 0.0
