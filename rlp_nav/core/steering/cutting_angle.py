"""The paper's maximum cutting angle, as callers use it and as the evader flies it."""

from math import acos, atan2, pi, sqrt
from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlp_nav.core.knowledge.threats import Reach

Cone = tuple[float, float]
"""The bearing of a reach, and how far to either side of it headings are blocked [rad]."""


@overload
def max_cutting_angle(  # type: ignore[overload-overlap, unused-ignore]
    distance: float, speed_ratio: float, pursuer_range: float, elapsed_range: float = 0.0
) -> float: ...


@overload
def max_cutting_angle(
    distance: ArrayLike,
    speed_ratio: ArrayLike,
    pursuer_range: ArrayLike,
    elapsed_range: ArrayLike = 0.0,
) -> 'NDArray[np.float64]': ...


def max_cutting_angle(
    distance: ArrayLike,
    speed_ratio: ArrayLike,
    pursuer_range: ArrayLike,
    elapsed_range: ArrayLike = 0.0,
) -> 'float | NDArray[np.float64]':
    """Return how far toward a site a straight course can point and still outrun its pursuer.

    With d the distance, R the range and L what the vehicle flies until the closest call,
    sin(angle) = (d² + L² - R²) / (2 d L). For a pursuer whose position is known (level 3), pass
    the distance to the pursuer and the range it has left.

    Args:
        distance: from the vehicle to the launch point [m].
        speed_ratio: vehicle speed over pursuer speed; it may exceed 1.
        pursuer_range: how far the pursuer can fly in all [m].
        elapsed_range: how far it has flown since its launch [m].

    Returns:
        The angle from the perpendicular to the line of sight [rad], positive inward: pi/2 where
        every heading is safe, and -pi/2 where none is. Arguments broadcast.

    >>> round(max_cutting_angle(1.7, 0.85, 1.7), 3)
    0.439
    """
    distance = _checked('distance', distance, zero_allowed=True)
    ratio = _checked('speed_ratio', speed_ratio, zero_allowed=False)
    radius = _checked('pursuer_range', pursuer_range, zero_allowed=False)
    elapsed = _checked('elapsed_range', elapsed_range, zero_allowed=True)

    left = radius - elapsed
    spent = left <= 0.0
    with np.errstate(divide='ignore', invalid='ignore'):
        if (faster := ratio > 1.0).any():
            # A faster vehicle has its closest call before the pursuer is spent, if it comes at all.
            closest = np.sqrt(np.maximum(distance**2 - elapsed**2, 0.0) / (ratio**2 - 1.0))
            left = np.where(faster, np.minimum(left, closest), left)
            radius = elapsed + left
        flown = ratio * left
        sine = (distance**2 + (flown**2 - radius**2)) / (distance * (2.0 * flown))
    # fmax also turns the 0/0 of a vehicle that is touched already into "none is safe".
    angle = np.arcsin(np.minimum(np.fmax(sine, -1.0), 1.0))
    if faster.any():
        angle = np.where(distance <= elapsed, -np.pi / 2, angle)
    if spent.any():
        angle = np.where(spent, np.pi / 2, angle)
    return float(angle) if angle.ndim == 0 else np.asarray(angle)


def cone(reach: Reach, position: complex, pad: float, speed: float, soonest: float) -> Cone:
    """Blocked are the headings with cos(angle off the centre) > (d² + L² - C²) / (2 d L).

    L is the distance flown and C the reach's radius plus `pad`, at the time from `soonest` on
    that makes the cone widest. This is `max_cutting_angle` for one state, where that is for arrays.
    """
    sight = reach.centre - position
    dx, dy = sight.real, sight.imag
    squared = dx * dx + dy * dy
    radius, cap, lifetime = reach.radius + pad, reach.cap + pad, reach.lifetime
    if lifetime <= 0.0:
        return 0.0, 0.0
    if squared == 0.0:
        return 0.0, pi
    full_at = (cap - radius) / reach.speed
    soonest = soonest if soonest < lifetime else lifetime

    # Once the reach is full, the widest cone is the tangent's.
    time = sqrt(squared - cap * cap) / speed if squared > cap * cap else 0.0
    time = time if time > full_at else full_at
    time = soonest if time < soonest else lifetime if time > lifetime else time
    size = cap if time >= full_at else radius + reach.speed * time
    cosine = (squared + (speed * time) ** 2 - size * size) / time
    if speed > reach.speed and full_at > soonest:
        # A faster vehicle has its closest call while the reach still grows.
        time = sqrt(max(0.0, squared - radius * radius) / (speed**2 - reach.speed**2))
        time = min(max(time, soonest), full_at, lifetime)
        size = radius + reach.speed * time
        cosine = min(cosine, (squared + (speed * time) ** 2 - size * size) / time)
    cosine /= 2.0 * speed * sqrt(squared)
    return atan2(dy, dx), 0.0 if cosine >= 1.0 else pi if cosine <= -1.0 else acos(cosine)


def _checked(name: str, value: ArrayLike, zero_allowed: bool) -> 'NDArray[np.float64]':
    array = np.asarray(value)
    if array.dtype.kind in 'fiu':
        array = array.astype(float, copy=False)
        least, most = array.min(initial=np.inf), array.max(initial=0.0)
        if (least >= 0.0 if zero_allowed else least > 0.0) and most < np.inf:
            return array
    raise ValueError(f'{name} must be finite and {"at least" if zero_allowed else "above"} 0')
