"""Ties the planning frame to the ground, by the vehicle's own satellite fixes."""

import math
from cmath import phase
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rlp_nav.nodes.inputs.satellite import SatelliteFix, SatelliteInput
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.geodesy import PROJECTIONS, Anchor
from rlp_nav.settings.schema import SettingsError

_UNSTAMPED = 0.3  # s by which a fix may be older than its stamp says
_SAME_TIME = 0.02  # s
_LONGEST_WAIT = 2.0  # s for a fix, after the pose has jumped
_LOST = 5.0  # s of poses with no fix
_AGREEING = 5  # fixes, of which the median counts
_TOLERANCE = 0.25  # of the margin
_BETTER = 0.1  # of the margin, by which another projection has to fit better
_TURNED = math.radians(2.0)
_MOVED = 'the local origin has moved: sites, walls and the goal stay where they were on the ground'
_MISPLACED = 'satellite fixes put the vehicle {:.1f} m from its odometry: check geo_origin'
_IS_TURNED = (
    'the frame is turned by about {:.0f} degrees from the fixes: set geo_origin.yaw to {:.2f}'
)


@dataclass(frozen=True)
class _Pair:
    """A pose, and by how much a fix is off it in each projection."""

    local: complex
    speed: float
    deviation: float
    shifts: dict[str, complex]


class Georeference:
    """Anchors latitude and longitude at the first fix, and follows the local origin after that.

    A `geo_origin` stands whatever the fixes say. They then only choose its projection.
    """

    def __init__(self, wiring: Wiring, on_anchor: Callable[[Anchor], None]) -> None:
        self._wiring, self._on_anchor = wiring, on_anchor
        self._input, self._origin = SatelliteInput(wiring, self._on_fix), wiring.scenario.anchor
        self._anchors: dict[str, Anchor] = {}  # by projection, with the one in use first
        self._poses: deque[tuple[float, complex]] = deque(maxlen=256)  # in the local frame
        self._pairs: deque[_Pair] = deque(maxlen=_AGREEING)
        self._unpaired: deque[SatelliteFix] = deque(maxlen=64)
        self._first = 0j, 0j  # a pose, and its shift, since which the origin has not jumped
        self._fixed_at = self._jumped_at = -math.inf
        self._posed_from = math.inf

    @property
    def fault(self) -> str:
        return self._input.fault

    def check(self) -> None:
        scenario = self._wiring.scenario
        waited = self._poses[-1][0] - max(self._fixed_at, self._posed_from) if self._poses else 0.0
        is_lost = waited > _LOST and scenario['navsat_topic'] and not scenario.unplaced
        text = f'no satellite fix, so a move of the local origin would go unseen: {self.fault}'
        self._wiring.warnings.show('no fix', text if is_lost and not self._origin else None)

    def accepts(self, time: float, position: complex) -> bool:
        """Take a pose. After a jump, refuse it until a fix has shown whether the origin moved."""
        local, scenario = position - self._wiring.frames.shift, self._wiring.scenario
        self._posed_from = min(self._posed_from, time)
        if self._poses and time - self._fixed_at < _LONGEST_WAIT and not self._origin:
            then, last = self._poses[-1]
            possible = 2.0 * scenario.vehicle.speed * (time - then) + scenario.tuning.margin
            if abs(local - last) > possible:
                self._jumped_at = time
                self._poses.clear()
        self._poses.append((time, local))
        shift = self._wiring.frames.shift
        self._pair()
        is_waiting = 0.0 <= time - self._jumped_at < _LONGEST_WAIT
        return shift == self._wiring.frames.shift and not is_waiting

    def _on_fix(self, fix: SatelliteFix) -> None:
        if fix.is_sure or self._origin:
            self._unpaired.append(fix)
            self._pair()

    def _pair(self) -> None:
        """Match the newest fix that the poses have caught up with to the pose at its own time."""
        fix, poses = None, self._poses
        while poses and self._unpaired and self._unpaired[0].time <= poses[-1][0] + _SAME_TIME:
            fix = self._unpaired.popleft()
        if fix is None or fix.time < poses[0][0] - _SAME_TIME:
            return
        (local, speed), self._fixed_at = _between(poses, fix.time), fix.time
        try:
            self._anchors = self._anchors or self._anchor(fix, local)
            places = {name: a.place('the vehicle', *fix.place) for name, a in self._anchors.items()}
            shifts = {name: place - local for name, place in places.items()}
            self._follow(_Pair(local, speed, fix.deviation, shifts))
        except SettingsError as error:
            self._wiring.warnings.flash('navsat', f'satellite fix refused: {error}')

    def _anchor(self, fix: SatelliteFix, local: complex) -> dict[str, Anchor]:
        scenario = self._wiring.scenario
        given = scenario['geo_origin.projection']
        anchor = self._origin or Anchor(*fix.place, local, scenario['geo_origin.yaw'])
        names = list(PROJECTIONS) if given == 'auto' else [given]
        anchors = {name: replace(anchor, projection=name).about_the_origin() for name in names}
        if self._origin is None:
            self._on_anchor(anchors[names[0]])
        self._first = local, anchors[names[0]].place('the vehicle', *fix.place) - local
        return anchors

    def _follow(self, pair: _Pair) -> None:
        frames, warnings, pairs = self._wiring.frames, self._wiring.warnings, self._pairs
        if has_jumped := self._jumped_at > -math.inf:
            pairs.clear()
            self._jumped_at = -math.inf
        pairs.append(pair)
        if not (has_jumped or len(pairs) == _AGREEING):
            return
        usual = {name: _median([one.shifts[name] for one in pairs]) for name in pair.shifts}
        local, deviation = _median([one.local for one in pairs]), max(p.deviation for p in pairs)
        tolerance = _TOLERANCE * self._wiring.scenario.tuning.margin
        tolerance += _UNSTAMPED * max(one.speed for one in pairs)
        if has_jumped:
            self._first = local, (shift := usual[next(iter(self._anchors))])
        else:
            shift, tolerance = usual[self._choose(usual, deviation)], tolerance + 2.0 * deviation
        if abs(shift - frames.shift) <= tolerance:
            return
        if turn := self._turn(local, shift, tolerance):
            yaw = math.remainder(self._wiring.scenario['geo_origin.yaw'] + turn, math.tau)
            warnings.flash('origin', _IS_TURNED.format(math.degrees(turn), yaw))
        else:
            warnings.flash('origin', _MISPLACED.format(abs(shift)) if self._origin else _MOVED)
        # In a turned frame, that keeps what was given in degrees nearly right, and the rest wrong.
        if not self._origin and (not turn or self._wiring.scenario.has_degrees):
            frames.shift = shift

    def _choose(self, shifts: dict[str, complex], deviation: float) -> str:
        """Return the projection that the odometry is in. The further out, the more they differ."""
        wiring, used = self._wiring, next(iter(self._anchors))
        errors = {name: abs(shift - wiring.frames.shift) for name, shift in shifts.items()}
        best = min(errors, key=errors.__getitem__)
        allowance = _BETTER * wiring.scenario.tuning.margin + 0.5 * deviation
        if errors[used] <= max(2.0 * errors[best], errors[best] + allowance):
            return used
        self._on_anchor(self._anchors[best])
        self._anchors = {best: self._anchors[best]} | self._anchors
        wiring.node.get_logger().info(f'the odometry fits the {best} projection')
        return best

    def _turn(self, local: complex, shift: complex, tolerance: float) -> float:
        """Return by how much the ground track is turned, if it is as long as the odometry's."""
        by_odometry = local - self._first[0]
        on_ground = by_odometry + shift - self._first[1]
        apart = abs(on_ground - by_odometry)
        if apart <= tolerance or abs(abs(on_ground) - abs(by_odometry)) > 0.3 * apart:
            return 0.0
        turn = phase(on_ground * by_odometry.conjugate())
        return turn if abs(turn) > _TURNED else 0.0


def _between(poses: Sequence[tuple[float, complex]], time: float) -> tuple[complex, float]:
    """Return the position and the speed at about a time that the poses span."""
    later, end = poses[-1]
    for earlier, start in reversed(poses):
        if earlier < later and earlier <= time:
            velocity = (end - start) / (later - earlier)
            return start + velocity * (time - earlier), abs(velocity)
        later, end = earlier, start
    return end, 0.0


def _median(points: list[complex]) -> complex:
    return complex(np.median(np.real(points)), np.median(np.imag(points)))
