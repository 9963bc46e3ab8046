"""Turns each kind of message in a bag into a plain record."""

import cmath
import math
from collections.abc import Iterator
from typing import Any

from rlp_nav.bag_audit.records import Mode, News, Order, Place, Position, Record, Scan, Wind

_SIGMAS = 3.0  # in a track's error
_LARGE_ERROR = 5.0  # m of standard deviation in a satellite fix
_OBEYING = ('OFFBOARD', 'GUIDED')


def record_of(part: str, message: Any, time: float, stamp: float, received: float) -> Record | None:
    """`time` is on the bag's one clock, and `stamp` is the message's own."""
    if part == 'cmd-vel':
        return _order(message, time)
    if part == 'heartbeat':
        return News(part, stamp, received)
    if part == 'mode':
        return Mode(received, _obeys(message))
    if part == 'wind':
        return Wind(wind) if cmath.isfinite(wind := _point(message.twist.twist.linear)) else None
    if part == 'navsat':
        place, variance = Place(message.latitude, message.longitude), message.position_covariance[0]
        is_good = message.status.status >= 0 and variance <= _LARGE_ERROR**2
        return place if is_good and 0.0 < abs(place.latitude) <= 90.0 else None
    frame = message.header.frame_id.lstrip('/')
    if part == 'launches':
        at = _point(message.transform.translation)
        return News(part, stamp, received, message.child_frame_id, at, 0.0, frame)
    if part == 'scans':
        objects = [one for one in _objects(message) if cmath.isfinite(one[0])]
        return Scan(stamp, received, objects, frame)
    pose = getattr(message.pose, 'pose', message.pose)
    if not cmath.isfinite(point := _point(pose.position)):
        return None
    if part == 'tracks':
        error = _error(*message.pose.covariance[[0, 1, 7]])
        return News(part, stamp, received, message.child_frame_id, point, error, frame)
    q = pose.orientation
    ahead = complex(q.w * q.w + q.x * q.x - q.y * q.y - q.z * q.z, 2.0 * (q.w * q.z + q.x * q.y))
    return Position(time, point, cmath.phase(ahead) if ahead else math.nan, frame)


def _order(message: Any, time: float) -> Order | None:
    if hasattr(message, 'acceleration_or_force'):  # an aircraft's setpoint
        velocity = _point(message.velocity)
        rate = (_point(message.acceleration_or_force) / velocity).imag if velocity else math.nan
        order = Order(time, abs(velocity), rate)
    else:
        twist = getattr(message, 'twist', message)
        order = Order(time, _point(twist.linear), twist.angular.z)
    return order if math.isfinite(abs(order.velocity) + order.turn_rate) else None


def _obeys(message: Any) -> bool:
    if isinstance(message.mode, str):
        return bool(message.armed and message.mode in _OBEYING)
    return bool(message.armed and message.mode == (4 if message.vehicle_type in (2, 13) else 15))


def _objects(scan: Any) -> Iterator[tuple[complex, float]]:
    for pose in getattr(scan, 'poses', ()):
        yield _point(pose.position), 0.0
    for track in getattr(scan, 'tracks', ()):
        yield _point(track.position), _error(*track.position_covariance[[0, 1, 3]])
    for found in getattr(scan, 'detections', ()):
        at, error = _point(found.bbox.center.position), 0.0
        for result in found.results[:1]:
            at, error = (
                at or _point(result.pose.pose.position),
                _error(*result.pose.covariance[[0, 1, 7]]),
            )
        yield at, error


def _point(vector: Any) -> complex:
    return complex(vector.x, vector.y)


def _error(xx: float, xy: float, yy: float) -> float:
    return _SIGMAS * math.sqrt(max(0.0, 0.5 * (xx + yy) + math.hypot(0.5 * (xx - yy), xy)))
