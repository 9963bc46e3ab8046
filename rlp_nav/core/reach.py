"""A reach: a growing disc that holds everywhere one pursuer could touch."""

from dataclasses import dataclass
from math import hypot, inf, sqrt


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


@dataclass(slots=True)
class Reach:
    """A disc of radius min(radius + speed * t, cap) about (x, y), for `lifetime` seconds."""

    x: float
    y: float
    radius: float
    speed: float
    cap: float
    lifetime: float

    def clearance(self, legs: list[Leg], drift: float) -> float:
        """Return the least distance, at any one time, between this disc and the vehicle."""
        full_at = (self.cap - self.radius) / self.speed
        least = inf
        for leg in legs:
            start = leg.start
            end = leg.end if leg.end < self.lifetime else self.lifetime
            if start > end:
                break
            dx, dy = leg.x - self.x, leg.y - self.y
            if start < full_at:
                until = end if end < full_at else full_at
                gap = _least_gap(dx, dy, leg, drift + self.speed, start, until) - self.radius
                if gap - leg.error < least:
                    least = gap - leg.error
                start = full_at
            if start <= end:
                gap = _least_gap(dx, dy, leg, drift, start, end) - self.cap
                if gap - leg.error < least:
                    least = gap - leg.error
        return least


Threat = tuple[Reach, ...]
"""Discs that all hold the same pursuer, so that clearing any one of them is enough."""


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
