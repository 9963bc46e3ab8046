"""The paper's maximum cutting angle, for scalars and arrays."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray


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


def _checked(name: str, value: ArrayLike, zero_allowed: bool) -> 'NDArray[np.float64]':
    array = np.asarray(value)
    if array.dtype.kind in 'fiu':
        array = array.astype(float, copy=False)
        least, most = array.min(initial=np.inf), array.max(initial=0.0)
        if (least >= 0.0 if zero_allowed else least > 0.0) and most < np.inf:
            return array
    raise ValueError(f'{name} must be finite and {"at least" if zero_allowed else "above"} 0')
