"""The tube that holds the vehicle, as straight legs, and its distance from a reach."""

from dataclasses import dataclass
from math import hypot, inf, sqrt

from rlp_nav.core.knowledge.threats import Reach


@dataclass(slots=True)
class Leg:
    """From `start` to `end`, the vehicle is within error + drift * t of (x, y) + (vx, vy) * t."""

    start: float
    end: float
    x: float
    y: float
    vx: float
    vy: float
    error: float


def clearance(reach: Reach, legs: list[Leg], drift: float) -> float:
    """Return the least distance, at any one time, between a reach and the vehicle."""
    full_at = (reach.cap - reach.radius) / reach.speed
    least = inf
    for leg in legs:
        start = leg.start
        end = leg.end if leg.end < reach.lifetime else reach.lifetime
        if start > end:
            break
        dx, dy = leg.x - reach.x, leg.y - reach.y
        if start < full_at:
            until = end if end < full_at else full_at
            gap = _least_gap(dx, dy, leg, drift + reach.speed, start, until) - reach.radius
            if gap - leg.error < least:
                least = gap - leg.error
            start = full_at
        if start <= end:
            gap = _least_gap(dx, dy, leg, drift, start, end) - reach.cap
            if gap - leg.error < least:
                least = gap - leg.error
    return least


def _least_gap(dx: float, dy: float, leg: Leg, growth: float, start: float, end: float) -> float:
    """Minimise the convex function |(dx, dy) + velocity * t| - growth * t over [start, end]."""
    vx, vy = leg.vx, leg.vy
    speed_squared = vx * vx + vy * vy
    excess = speed_squared - growth * growth
    time = end
    if excess > 0.0:
        time = (growth * abs(dx * vy - dy * vx) / sqrt(excess) - dx * vx - dy * vy) / speed_squared
        time = start if time < start else end if time > end else time
    return hypot(dx + vx * time, dy + vy * time) - growth * time
