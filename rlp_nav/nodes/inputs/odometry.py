"""Odometry or poses in, the latest usable fix out."""

import math
from collections import deque
from itertools import pairwise
from typing import Any

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry
from std_msgs.msg import Header

from rlp_nav.messages import fields
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.nodes import topics
from rlp_nav.nodes.inputs.fix import VehicleFix, pose_of
from rlp_nav.nodes.inputs.georeference import Georeference
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.schema import EVADER

_BAD_STAMP = 'odometry has a zero or future stamp: set stamps and synchronise the clocks'
_STALE = 'odometry repeats one position while the vehicle is told to move: check its estimator'
_REMEMBERED = 40  # messages


class VehicleInput:
    """Holds the latest `fix`, from one source. It is None until one has come.

    Attributes:
        moving_since: since when the vehicle has been told to move; infinite while it is not.
    """

    def __init__(self, wiring: Wiring, georeference: Georeference) -> None:
        self.fix: VehicleFix | None = None
        self.moving_since = math.inf
        self._wiring, self._georeference, scenario = wiring, georeference, wiring.scenario
        subscribe, latest = wiring.node.create_subscription, topics.best_effort(1)
        sources = {
            'odom_topic': subscribe(Odometry, scenario['odom_topic'], self._take, latest),
            'pose_topic': subscribe(PoseStamped, scenario['pose_topic'], self._take, latest),
        }
        self._odometry, self._poses = sources.values()
        chosen = [name for name in sources if scenario[name] != EVADER[name].default]
        self._preferred = sources[chosen[0] if chosen else 'odom_topic']
        self._source: Any = None
        self._is_stale = False
        self._arrivals: deque[float] = deque(maxlen=_REMEMBERED)
        self._delays: deque[float] = deque(maxlen=_REMEMBERED)

    def check(self) -> None:
        """Look for a second publisher, and for a stream that is too slow."""
        wiring, topic = self._wiring, (self._source or self._preferred).topic_name
        text = f'{topic} has several publishers: leave one source of the pose'
        wiring.warnings.show(
            'pose publishers', text if wiring.node.count_publishers(topic) > 1 else None
        )
        times = list(self._arrivals)[-4:]
        gap = min((b - a for a, b in pairwise(times)), default=0.0)
        is_slow = len(times) == 4 and gap > min(0.4, 0.8 * wiring.scenario['odom_timeout'])
        text = f'odometry comes only every {gap:.1f} s: request a higher stream rate'
        wiring.warnings.show('odometry rate', text if is_slow else None)
        self._georeference.check()

    @property
    def source(self) -> str:
        """The parameter that names the topic which the fixes come on."""
        return 'pose_topic' if self._source is self._poses else 'odom_topic'

    @property
    def stamp_offset(self) -> float:
        """What brings an autopilot's stamp to this node's clock: the quickest recent delay [s]."""
        return min(self._delays, default=0.0)

    def _take(self, message: Odometry | PoseStamped) -> None:
        wiring, scenario = self._wiring, self._wiring.scenario
        header, pose = message.header, pose_of(message)
        source = self._odometry if isinstance(message, Odometry) else self._poses
        if not self._is_chosen(source):
            return
        frame = (scenario['odom_frame_override'] or header.frame_id).lstrip('/')
        wiring.frames.frame = wiring.frames.frame or frame or 'odom'
        try:
            placed = wiring.frames.place(pose.position, frame)
            if scenario.needs_yaw and fields.yaw(pose.orientation) is None:
                raise UnplacedError('its orientation is zero or NaN, and this vehicle needs a yaw')
        except UnplacedError as error:
            wiring.warnings.flash('odometry dropped', f'odometry dropped: {error}')
            return

        self._arrivals.append(now := wiring.clock.now())
        time, last = self._time(header, now), self.fix
        fix = VehicleFix.of(message, time, frame or wiring.frames.frame, placed)
        if last is not None and (time < last.time or self._repeats(last, fix)):
            return
        if self._georeference.accepts(time, complex(fix.x, fix.y)):
            self.fix = fix

    def _is_chosen(self, source: Any) -> bool:
        """Once the preferred source has been heard, the other is never used again."""
        other = self._source
        if other is not None and source is not other:
            ignored = other if source is self._preferred else source
            text = f'a second source of the pose, {ignored.topic_name}, is ignored: remap it'
            self._wiring.warnings.flash('second source', text)
            if ignored is source:
                return False
        self._source = source
        return True

    def _time(self, header: Header, now: float) -> float:
        scenario, time = self._wiring.scenario, self._wiring.clock.of(header.stamp)
        if time is not None and scenario['autopilot_stamps']:
            self._delays.append(now - time)
            return time + self.stamp_offset
        if time is None or time > now + scenario.tuning.period:
            self._wiring.warnings.flash('odometry stamp', _BAD_STAMP)
        # A future stamp would keep a fix fresh long after odometry had stopped.
        return now if time is None else min(time, now)

    def _repeats(self, last: VehicleFix, fix: VehicleFix) -> bool:
        """Whether an autopilot has put a fresh stamp on the last position that it knew."""
        scenario = self._wiring.scenario
        is_same = scenario['autopilot_stamps'] and (last.x, last.y) == (fix.x, fix.y)
        is_due = fix.time - self.moving_since > scenario.vehicle.response_time
        self._is_stale = is_same and (self._is_stale or is_due)
        is_lost = self._is_stale and fix.time - last.time > scenario['odom_timeout']
        self._wiring.warnings.show('stale position', _STALE if is_lost else None)
        return bool(self._is_stale)
