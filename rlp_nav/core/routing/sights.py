"""Which tangents are clear in a large field, without trying each against each disc.

Seen from a circle, a disc hides only the headings between its own two tangents. So once the runs
are sorted by heading, each disc is tried against the few that it may hide.
"""

from cmath import rect
from collections.abc import Callable, Sequence
from itertools import pairwise
from math import copysign, pi, tau
from typing import Any

import numpy as np

from rlp_nav.core.routing.discs import TOUCHING, Discs, Work

_NEAREST = 32, 320  # the nearest hide the most, so few runs are left to try against the rest
_FEW_PAIRS = 10_000  # of a run and a disc: so few are quicker to sort out all at once
_RING, _FEW_CHINKS = 128, 8  # if so many leave so few chinks, the rest is seen only through them
_SLACK = 1e-5  # rad, and of a radius: more than any rounding


class Sights:
    """Points, discs and the sides of walls. Nodes are numbered as in a `TangentGraph`."""

    def __init__(self, points: Any, discs: Discs, sides: Sequence[tuple[complex, complex]]) -> None:
        starts, ends = np.array(sides, complex).reshape(-1, 2).T
        halves, count = 0.5 * (ends - starts), len(discs.rows)
        # A side is looked for as the disc about it.
        self._centres = np.concatenate([points, discs.x + 1j * discs.y, starts + halves])
        self._radii = np.concatenate([np.zeros(len(points)), discs.radius, np.abs(halves)])
        self._solid = np.pad(discs.solid, (len(points), len(halves)))
        self._halves = np.pad(halves, (len(points) + count, 0)) if sides else None
        self._nodes = np.full((2, len(self._radii)), -1)
        self._nodes[0, : len(points)] = range(len(points))
        self._nodes[:, len(points) :][:, :count] = (
            len(points) + np.arange(2 * count).reshape(-1, 2).T
        )

    def runs(
        self,
        circle: tuple[float, float, float],
        is_wanted: Callable[[Any, Any, Any], Any],
        heading: float = 0.0,
        sweep: float = tau,
    ) -> Work[tuple[Any, Any, Any]]:
        """Return the targets, headings and lengths of the wanted runs that cross nothing.

        It may leave out those that are not within `sweep` of `heading`, the way the circle turns.
        """
        centre, radius = complex(*circle[:2]), circle[2]
        offs = self._centres - centre
        is_seen = _is_swept(offs, self._radii, radius, heading, sweep)
        seen = (is_seen & (offs != 0.0) if radius else is_seen).nonzero()[0]
        if len(seen) > 2 * _RING:
            seen = seen[self._may_show(seen, offs[seen], radius, heading, sweep)]
        offs, radii = offs[seen], self._radii[seen]
        apart, steps, edges = _tangents(offs, radii, radius)
        targets = self._nodes.take(seen, axis=1)
        picked = (
            ((np.abs(steps) <= apart * (1.0 + 5.0 * TOUCHING)) & (targets >= 0))
            .ravel()
            .nonzero()[0]
        )
        lengths = np.sqrt(np.maximum(apart * apart - steps * steps, 0.0)).take(picked)
        targets, headings = targets.take(picked), edges.take(picked)
        picked = is_wanted(targets, headings, lengths).nonzero()[0]
        picked = picked[within_a_turn(headings[picked]).argsort()]
        yield 170.0 + 0.1 * len(is_seen) + 0.15 * len(seen)

        firsts = within_a_turn(edges[0])
        lasts = firsts + np.where(apart + abs(radius) < radii, tau, edges[1] - edges[0])
        order = radii.nonzero()[0]
        are_many = len(order) * len(picked) > _FEW_PAIRS
        if splits := [count for count in _NEAREST if are_many and count < len(order)]:
            order = order[np.argpartition((apart - radii)[order], splits)]
        for begin, end in pairwise([0, *splits, len(order)]):
            if not picked.size:
                break
            some = order[begin:end]
            pairs, runs = _between(within_a_turn(headings[picked]), firsts[some], lasts[some])
            back = np.exp(-1j * headings[picked])[runs]
            pairs = some[pairs]
            # In the frame of each run, which begins at 0 and goes along the real axis.
            to, length = offs[pairs] * back + 1j * radius, lengths[picked][runs]
            is_hit = (
                np.abs(to - np.minimum(np.maximum(to.real, 0.0), length)) < self._solid[seen[pairs]]
            )
            if self._halves is not None:
                half = self._halves[seen[pairs]] * back
                crosses = np.abs(to.imag) < np.abs(half.imag)
                along = to.real - half.real * to.imag / np.where(crosses, half.imag, 1.0)
                is_hit |= crosses & (along > 0.0) & (along < length)
            is_clear = np.ones(len(picked), bool)
            is_clear[runs[is_hit]] = False
            yield 60.0 + 0.05 * (len(some) + len(picked) + len(pairs))
            picked = picked[is_clear]
        return targets[picked], headings[picked], lengths[picked]

    def _may_show(self, seen: Any, offs: Any, radius: float, heading: float, sweep: float) -> Any:
        """Return which of those `seen` are in the nearest ring, or behind a chink in it."""
        radii, solid, way = self._radii[seen], self._solid[seen], copysign(1.0, radius)
        gaps = np.sqrt(offs.real**2 + offs.imag**2) - radii
        ring = np.partition(np.where(solid > 0.0, gaps, np.inf), _RING)[_RING]
        inside = ((gaps + 2.0 * solid < ring) & (solid > 0.0)).nonzero()[0]
        left, right = _tangents(offs[inside], solid[inside], radius)[2]
        firsts = within_a_turn(way * ((left if way > 0.0 else right) - heading))
        order = firsts.argsort()
        lasts = (firsts + right - left)[order]
        opens = np.maximum.accumulate(np.append(lasts.max(initial=tau) - tau, lasts))
        widths = np.minimum(np.append(firsts[order], tau), sweep) - opens
        chinks, shows = (widths > -_SLACK).nonzero()[0], gaps <= ring
        if len(chinks) > _FEW_CHINKS:
            return np.ones(len(seen), bool)
        for chink in chinks:
            shows |= _is_swept(offs, radii, radius, heading + way * opens[chink], widths[chink])
        return shows


def _is_swept(offs: Any, radii: Any, radius: float, heading: float, sweep: float) -> Any:
    """Return which discs may meet a run that leaves a circle within `sweep` of `heading`."""
    way, is_swept = copysign(1.0, radius), np.ones(len(offs), bool)
    limits = (way, heading - way * _SLACK), (-way, heading + way * (sweep + _SLACK))
    for side, limit in limits if sweep + 2.0 * _SLACK < pi else ():
        is_swept &= (offs * rect(side, -limit)).imag + radii >= -(1.0 + _SLACK) * abs(radius)
    return is_swept


def _tangents(offs: Any, radii: Any, radius: float) -> tuple[Any, Any, Any]:
    """Return the distances to discs and, for each side, the step in radius and the heading."""
    apart, steps = np.abs(offs), np.array([radii - radius, -radii - radius])
    sines = steps / np.maximum(apart, np.abs(steps) + 1e-300)
    return apart, steps, np.arctan2(offs.imag, offs.real) - np.arcsin(sines)


def within_a_turn(angles: Any) -> Any:
    """Return `angles % tau`, which numpy takes several times as long over."""
    return angles - tau * np.floor(angles / tau)


def _between(headings: Any, firsts: Any, lasts: Any) -> tuple[Any, Any]:
    """Return the indices of each span and each of the sorted `headings` that is in it."""
    twice_round = np.concatenate([headings, headings + tau])
    begins = twice_round.searchsorted(firsts)
    counts = np.maximum(twice_round.searchsorted(lasts) - begins, 0)
    spans = np.arange(len(counts)).repeat(counts)
    return spans, (np.arange(len(spans)) + (begins + counts - counts.cumsum())[spans]) % len(
        headings
    )
