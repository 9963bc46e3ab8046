"""Ties the planning frame to the ground, by the vehicle's own satellite fixes."""

import math
from collections import deque
from collections.abc import Callable

import numpy as np
from sensor_msgs.msg import NavSatFix, NavSatStatus

from rlp_nav.nodes import topics
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.geodesy import Anchor
from rlp_nav.settings.schema import SettingsError

_PAIRING = 0.3  # s by which a fix and the latest pose may be apart
_LONGEST_WAIT = 2.0  # s for a fix, after the pose has jumped
_AGREEING = 5  # fixes, of which the median counts
_TOLERANCE = 0.25  # of the margin
_MOVED = 'the local origin has moved: sites, walls and the goal stay where they were on the ground'


class Georeference:
    """Anchors latitude and longitude at the first fix, and follows the local origin after that."""

    def __init__(self, wiring: Wiring, on_anchor: Callable[[Anchor], None]) -> None:
        self._wiring, self._on_anchor = wiring, on_anchor
        self._anchor: Anchor | None = None
        self._poses: deque[tuple[float, complex]] = deque(maxlen=8)  # in the local frame
        self._shifts: deque[complex] = deque(maxlen=_AGREEING)
        self._unpaired: tuple[float, tuple[float, float]] | None = None
        self._fixed_at = self._jumped_at = -math.inf
        scenario = wiring.scenario
        if scenario['navsat_topic'] and scenario.anchor is None:
            wiring.node.create_subscription(
                NavSatFix, scenario['navsat_topic'], self._on_fix, topics.best_effort(1)
            )

    def accepts(self, time: float, position: complex) -> bool:
        """Take a pose. After a jump, refuse it until a fix has shown whether the origin moved."""
        local, scenario = position - self._wiring.frames.shift, self._wiring.scenario
        if self._poses and time - self._fixed_at < _LONGEST_WAIT:
            then, last = self._poses[-1]
            if (
                abs(local - last)
                > 2.0 * scenario.vehicle.speed * (time - then) + scenario.tuning.margin
            ):
                self._jumped_at = time
                self._poses.clear()
        self._poses.append((time, local))
        shift = self._wiring.frames.shift
        self._pair()
        is_waiting = 0.0 <= time - self._jumped_at < _LONGEST_WAIT
        return shift == self._wiring.frames.shift and not is_waiting

    def _on_fix(self, message: NavSatFix) -> None:
        place = message.latitude, message.longitude
        is_valid = abs(place[0]) <= 90.0 and abs(place[1]) <= 180.0 and any(place)
        if is_valid and message.status.status != NavSatStatus.STATUS_NO_FIX:
            self._unpaired = self._wiring.clock.now(), place
            self._pair()

    def _pair(self) -> None:
        """Match the last fix with the last pose, whichever of them came first."""
        if self._unpaired is None or not self._poses:
            return
        wiring, (fixed_at, place) = self._wiring, self._unpaired
        (earlier, before), (time, local) = self._poses[0], self._poses[-1]
        speed = abs(local - before) / (time - earlier) if time > earlier else 0.0
        is_still = (
            time > earlier and speed * _LONGEST_WAIT < _TOLERANCE * wiring.scenario.tuning.margin
        )
        if abs(fixed_at - time) > (_LONGEST_WAIT if is_still else _PAIRING):
            return
        self._unpaired, self._fixed_at = None, fixed_at
        try:
            if self._anchor is None:
                self._on_anchor(anchor := Anchor(*place, local, wiring.scenario['geo_origin.yaw']))
                self._anchor = anchor
            self._follow(self._anchor.place('the vehicle', *place) - local, speed)
        except SettingsError as error:
            wiring.warnings.flash('navsat', f'satellite fix refused: {error}')

    def _follow(self, shift: complex, speed: float) -> None:
        frames, has_jumped = self._wiring.frames, self._jumped_at > -math.inf
        if has_jumped:
            self._shifts.clear()
            self._jumped_at = -math.inf
        self._shifts.append(shift)
        usual = complex(np.median(np.real(self._shifts)), np.median(np.imag(self._shifts)))
        tolerance = _TOLERANCE * self._wiring.scenario.tuning.margin + speed * _PAIRING
        if (has_jumped or len(self._shifts) == _AGREEING) and abs(usual - frames.shift) > tolerance:
            frames.shift = usual
            self._wiring.warnings.flash('origin', _MOVED)
