"""How simulated pursuers steer. Positions and velocities are complex numbers, x + iy."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(slots=True)
class Chase:
    """What a pursuer sees. A guidance law turns it into a heading. Vectors are complex, x + iy.

    Attributes:
        sight: from the pursuer to the vehicle [m].
        target_velocity: the vehicle's [m/s].
        heading, speed: the pursuer's own.
        spent: the share of its range that it has flown.
        gain: the parameter `sim.gain`.
        step: how long the heading will be held [s].
    """

    sight: complex
    target_velocity: complex
    heading: float
    speed: float
    spent: float
    gain: float
    step: float


Law = Callable[[Chase], float]


def proportional(chase: Chase) -> float:
    """Accelerate sideways by gain * |relative velocity| * line-of-sight rate."""
    relative = chase.target_velocity - cmath.rect(chase.speed, chase.heading)
    sight_rate = (relative / chase.sight).imag
    return chase.heading + chase.gain * abs(relative) * sight_rate / chase.speed * chase.step


def collision(chase: Chase) -> float:
    """Match the vehicle's speed across the line of sight, and close with the rest."""
    across = (chase.target_velocity / chase.sight).imag * abs(chase.sight)
    return cmath.phase(chase.sight) + math.asin(max(-1.0, min(1.0, across / chase.speed)))


def pure(chase: Chase) -> float:
    """Point at the vehicle."""
    return cmath.phase(chase.sight)


def feint(chase: Chase) -> float:
    """Fly wide, to tempt a level 3 evader into a deeper cut, and then turn in."""
    if chase.spent > 0.3:
        return collision(chase)
    ahead = math.copysign(1.0, (chase.target_velocity / chase.sight).imag)
    return pure(chase) - ahead * math.pi / 4


LAWS: dict[str, Law] = {law.__name__: law for law in (proportional, collision, pure, feint)}
