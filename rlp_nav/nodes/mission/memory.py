"""What the watchdog keeps for an evader that is started again: its place, home and sites."""

import json
import math
import zlib
from dataclasses import astuple, replace
from typing import Any

from std_msgs.msg import String

from rlp_nav.core.motion import Point
from rlp_nav.nodes import topics
from rlp_nav.nodes.inputs.lists import ListInput
from rlp_nav.nodes.mission.owner import MissionOwner, Trip
from rlp_nav.nodes.outputs.altitude import Height
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GOALS

_MOST_LISTED = 300_000  # bytes of a list, so that the memory stays within the limit on a message
_PATIENCE = 5.0  # s
_RECALLING = "waiting for the watchdog's memory of the mission, so not moving: this is brief"


class Memory:
    """Recalls once, at the start. From then on it sends every change to the watchdog."""

    def __init__(self, wiring: Wiring, owner: MissionOwner, lists: ListInput) -> None:
        self._wiring, self._owner, self._lists, node = wiring, owner, lists, wiring.node
        self._started_with, self._sent = _mission_key(wiring.scenario), object()
        self._kept: dict[str, Any] | None = None
        self._waits_until, self._has_offered = math.inf, False
        self.has_recalled, self._is_recalling = False, bool(wiring.scenario.watchdog_timeout)
        if self._is_recalling:
            self._publisher = node.create_publisher(String, topics.WATCHDOG_MEMORY, topics.LATCHED)
            node.create_subscription(String, topics.WATCHDOG_KEPT, self._on_kept, topics.LATCHED)

    @property
    def hold_reason(self) -> str:
        return _RECALLING if self._is_recalling and self._waits_until < math.inf else ''

    def recall(self, now: float, is_kept: bool | None) -> None:
        """Before a tick. `is_kept` says whether the watchdog has a memory, once that is known."""
        if not self._is_recalling or (is_kept is None and self._kept is None):
            return
        self._waits_until = min(self._waits_until, now + _PATIENCE)
        if self._kept is not None and not self._has_offered:  # the mission may be in one of these
            self._has_offered = True
            for name, data in self._kept['lists'].items():
                if self._wiring.scenario[name] and name not in self._lists.heard:
                    self._lists.offer(name, bytes.fromhex(data))
        is_due = bool(is_kept) if self._kept is None else self._lists.is_busy
        self._is_recalling = is_due and now < self._waits_until
        if self._kept is not None and not self._is_recalling:
            self._restore(self._kept)

    def keep(self) -> None:
        """After a tick, send what has changed."""
        wiring, owner, evader = self._wiring, self._owner, self._wiring.evader
        if self._is_recalling or not wiring.scenario.watchdog_timeout:
            return
        revealed, shift, lists = evader.revealed_sites(), wiring.frames.shift, self._lists.accepted
        place = evader.next_waypoint, evader.is_paused, owner.source
        if (
            state := (owner.trip, owner.home, place, revealed, shift, [*lists.values()])
        ) == self._sent:
            return
        self._sent, trip = state, owner.trip
        memory = {
            'keys': (self._started_with, _mission_key(wiring.scenario)),
            'trip': trip
            and astuple(replace(trip, points=tuple(_moved(p, -shift) for p in trip.points))),
            'place': place,
            'home': owner.home and _moved(owner.home, -shift),
            'revealed': [(*_moved(site[:2], -shift), *site[2:]) for site in revealed],
            'lists': {
                name: data.hex() for name, data in lists.items() if len(data) < _MOST_LISTED / 2
            },
        }
        self._publisher.publish(String(data=json.dumps(memory)))

    def _on_kept(self, message: String) -> None:
        if self._is_recalling and self._kept is None:
            self._kept = json.loads(message.data)

    def _restore(self, kept: dict[str, Any]) -> None:
        """A mission that was given since, or that the files now give, wins over the old one."""
        wiring, owner, evader, shift = (
            self._wiring,
            self._owner,
            self._wiring.evader,
            self._wiring.frames.shift,
        )
        (index, is_paused, source), trip = kept['place'], None
        if kept['trip']:
            points, is_goal, heights, returns, skips = kept['trip']
            heights = tuple(height and Height(*height) for height in heights)
            trip = Trip(
                tuple(_moved(p, shift) for p in points), is_goal, heights, tuple(returns), skips
            )
        owner.keep_current(kept['home'] and _moved(kept['home'], shift))
        evader.add_revealed_sites(
            (*_moved(site[:2], shift), *site[2:]) for site in kept['revealed']
        )
        if is_paused:
            evader.pause()
        key = _mission_key(wiring.scenario)
        is_newer = self._started_with != kept['keys'][0] or key not in kept['keys']
        if is_newer or (owner.trip and not owner.source and owner.trip != trip):
            return
        owner.fly(
            trip, 'the evader was started again', source * (key == kept['keys'][1]), index or 0
        )
        self.has_recalled = True


def _mission_key(scenario: Scenario) -> int:
    """Return a checksum of the goal and the mission, as the parameters and the lists give them."""
    given = [scenario[name] for name in ('waypoints', *GOALS[0], *GOALS[1])]
    return zlib.crc32(repr([given, scenario.attached.mission.waypoints]).encode())


def _moved(point: Any, shift: complex) -> Point:
    return point[0] + shift.real, point[1] + shift.imag
