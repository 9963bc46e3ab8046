"""Topic names and qualities of service that the nodes share."""

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from rlp_nav.core.model import MAX_PURSUERS

LAUNCHES = 'pursuers/launches'
TRACKS = 'pursuers/tracks'
HEARTBEAT = 'pursuers/heartbeat'
WAYPOINTS = 'waypoints'
WATCHDOG_PLAN = 'watchdog/plan'
WATCHDOG_STATUS = 'watchdog/status'
WATCHDOG_MEMORY = 'watchdog/memory'
WATCHDOG_KEPT = 'watchdog/kept'
STATUS_INTERVAL = 0.1  # s between the watchdog's messages
SIM_TICK = 'sim/tick'
OUTCOME = 'sim/outcome'

RELIABLE = QoSProfile(depth=10)
NEWEST = QoSProfile(depth=1)
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
# A queue that overflows loses launches unseen, so it holds more than a flood.
EVERY_LAUNCH = QoSProfile(depth=2 * MAX_PURSUERS)


def best_effort(depth: int) -> QoSProfile:
    """Return the profile of a subscriber that any publisher can reach."""
    return QoSProfile(depth=depth, reliability=ReliabilityPolicy.BEST_EFFORT)
