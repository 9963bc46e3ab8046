"""Which gaps between overlapping zones this vehicle can cross."""

from math import atan2, dist, inf

from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import Tuning
from rlp_nav.core.motion import Pose
from rlp_nav.core.routing.route import Gap
from rlp_nav.core.steering.cones import Cones, Standoff

Shut = set[Zone | tuple[Zone, Zone]]
"""Gaps not to use: all those beside a zone, or the one between two."""


def can_cross(
    gap: Gap, zones: list[Zone], shut: Shut, tuning: Tuning, standoff: Standoff, guard: Guard
) -> bool:
    """Whether steering and the guard would both take it in quiet times."""
    if gap.flanks in shut or not shut.isdisjoint(gap.flanks):
        return False
    (x, y), (far_x, far_y) = gap.ends
    pose = Pose(x, y, atan2(far_y - y, far_x - x))
    threats = Threats(inf, pose, zones, 2, max(tuning.latency, tuning.heartbeat_timeout or 0.0))
    blocker = Cones(threats, standoff).blocker(pose.yaw, dist(*gap.ends))
    return blocker is None and guard.can_run(threats)
