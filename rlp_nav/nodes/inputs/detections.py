"""The objects in each kind of message that a tracker publishes."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from geometry_msgs.msg import Point

from rlp_nav.nodes import convert
from rlp_nav.nodes.inputs.frames import UnplacedError

Variances = tuple[float, float, float, float]
"""The xx, xy, yy and zz of a position's covariance."""


@dataclass(slots=True)
class Detection:
    name: str | None
    position: Point
    variances: Variances = (0.0, 0.0, 0.0, 0.0)


def of_pose_covariance(covariance: Sequence[float]) -> Variances:
    return float(covariance[0]), float(covariance[1]), float(covariance[7]), float(covariance[14])


def error_bound(variances: Variances, is_level: bool) -> float:
    """Return the radius that holds a position's error. In a tilted frame, z may be horizontal."""
    xx, xy, yy, zz = variances
    variance = 0.5 * (xx + yy) + math.hypot(0.5 * (xx - yy), xy)  # along the major axis
    variance += 0.0 if is_level else abs(zz)
    if not (xx >= 0.0 and yy >= 0.0 and variance < 1e18):
        raise UnplacedError('its covariance is negative, NaN or absurdly large')
    return convert.TRACK_SIGMAS * math.sqrt(variance)


def _of_poses(message: Any) -> Iterator[Detection]:
    return (Detection(None, pose.position) for pose in message.poses)


def _of_boxes(message: Any) -> Iterator[Detection]:
    for found in message.detections:
        detection = Detection(found.id or None, found.bbox.center.position)
        if found.results:
            pose = max(found.results, key=lambda result: result.hypothesis.score).pose
            detection.variances = of_pose_covariance(pose.covariance)
            if detection.position == Point():  # some trackers fill in only the hypothesis
                detection.position = pose.pose.position
        yield detection


def _of_radar(message: Any) -> Iterator[Detection]:
    for track in message.tracks:
        xx, xy, _, yy, _, zz = map(float, track.position_covariance)
        uuid = bytes(track.uuid.uuid)
        yield Detection(uuid.hex() if any(uuid) else None, track.position, (xx, xy, yy, zz))


READERS: dict[str, Callable[[Any], Iterator[Detection]]] = {
    'geometry_msgs/msg/PoseArray': _of_poses,
    'vision_msgs/msg/Detection3DArray': _of_boxes,
    'radar_msgs/msg/RadarTracks': _of_radar,
}
