"""The objects in each kind of message that a tracker publishes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rlp_nav.messages.fields import UnplacedError
from rlp_nav.messages.packed import Packed, Position

TRACK_SIGMAS = 3.0
"""A track's error bound, in standard deviations of its covariance."""

Variances = tuple[float, float, float, float]
"""The xx, xy, yy and zz of a position's covariance."""


@dataclass(slots=True)
class Detection:
    name: str | None
    position: Position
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
    return TRACK_SIGMAS * math.sqrt(variance)


def _of_pose(scan: Packed) -> Detection:
    return Detection(None, scan.position(4))


def _of_box(scan: Packed) -> Detection:
    scan.frame()
    # Each hypothesis is a class, a score, a pose and its covariance.
    results = [(scan.text(), scan.read(1 + 7 + 36))[1] for _ in range(scan.count())]
    centre = scan.position(4 + 3)  # then the box's orientation and size
    detection = Detection(scan.text() or None, centre)
    if results:
        pose = max(results, key=lambda result: result[0])[1:]
        detection.variances = of_pose_covariance(pose[7:])
        if not any(centre):  # some trackers fill in only the hypothesis
            detection.position = Position(*pose[:3])
    return detection


def _of_radar(scan: Packed) -> Detection:
    (uuid,), position = scan.read(16, 's'), scan.position(9)  # then velocity, acceleration, size
    scan.read(1, 'H')  # its class
    xx, xy, _, yy, _, zz, *_ = scan.read(4 * 6, 'f')  # the first of four covariances
    return Detection(uuid.hex() if any(uuid) else None, position, (xx, xy, yy, zz))


READERS: dict[str, Callable[[Packed], Detection]] = {
    'geometry_msgs/msg/PoseArray': _of_pose,
    'vision_msgs/msg/Detection3DArray': _of_box,
    'radar_msgs/msg/RadarTracks': _of_radar,
}
"""What reads the next object of a scan, by the scan's type."""
