"""A hostile driver, who takes the vehicle as near to a danger as the guard allows."""

import cmath
import math

from body import within

from rlp_nav.core.model import State

_LONGEST_DIVE = 30.0  # s
_PATIENCE = 2.0  # s without coming nearer


def aim_at_site(world, launcher, offset=0.0):
    world.danger = lambda: launcher.position
    _drive(world, offset)


def aim_at_wall(world, offset=0.0):
    walls = world.polygons + world.grid_walls
    if walls:
        wall = min(walls, key=lambda wall: abs(wall.nearest(world.position) - world.position))
        world.danger = lambda: wall.nearest(world.position)
        _drive(world, offset)


def let_go(world):
    world.driver = lambda: (0.0, 0.0, 0.0)


def dive(world, closing_share, radius):
    """Fly on until the guard turns the vehicle back within `radius` of the danger, or keeps it out.

    It is turned back once the danger nears at no more than this share of the best rate so far.
    1 is the moment at which the guard steps in, and 0 is the deepest point.
    """
    gap = least_gap = abs(world.danger() - world.position)
    stride, gain, best_gain = world.vehicle.speed * world.pace, 0.0, 0.0
    latest, patient_until = world.now + _LONGEST_DIVE, world.now + 2.0 * _PATIENCE
    while world.now < min(latest, patient_until):
        world.tick()
        last_gain, gain = gain, gap - (gap := abs(world.danger() - world.position))
        best_gain = max(best_gain, gain)
        if gap < least_gap - 0.1 * stride:
            least_gap, patient_until = gap, max(patient_until, world.now + _PATIENCE)
        is_in = gap < radius - stride and world.command.state is not State.PASSING
        is_up_to_speed = best_gain > 0.3 * stride and gain < last_gain + 0.01 * stride
        if is_in and is_up_to_speed and gain <= closing_share * best_gain + 1e-3:
            return


def outlast_pursuers(world):
    world.fly(max((pursuer.spent for pursuer in world.pursuers), default=0.0) - world.now)
    world.audit()


def _drive(world, offset):
    def request():
        heading = cmath.phase(world.danger() - world.position) + offset
        turn_rate = math.remainder(heading - world.body.yaw, math.tau) / max(0.5, 2 * world.pace)
        return heading, world.vehicle.speed, within(turn_rate, world.vehicle.max_turn_rate)

    world.driver = request
