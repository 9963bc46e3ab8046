"""A turn-limited vehicle's quiet trip, against the best driver that a search finds for `filter`"""

import cmath
import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from benchmarks.report import show
from rlp_nav import Evader, Site, State, Vehicle

RANGE, PERIOD, TOLERANCE = 1.0, 0.02, 0.02
STATIONS = (-1.5, -0.5, 0.0, 0.5, 1.5)  # ranges along the line from the start to the goal
VEHICLES = {
    'An aircraft': Vehicle(1.0, 4.0, False, response_time=0.03, max_turn_acceleration=40.0),
    'A wheeled base': Vehicle(1.0, 8.0, True, response_time=0.03, max_acceleration=10.0),
}
LOOKAHEAD = 0.25  # ranges
LONGEST = 6.0  # s


def trip(vehicle: Vehicle, offsets: Sequence[float] | None) -> float:
    """Return the time under the evader's own steering, or under a driver who follows a line."""
    evader = Evader(
        vehicle, [Site(0.0, 0.0, 1.2, RANGE)], 2, PERIOD, goal_tolerance=TOLERANCE, boldness=1.0
    )
    here, yaw, goal = complex(STATIONS[0]), 0.0, complex(STATIONS[-1])
    evader.set_goal(goal.real, goal.imag)
    for tick in range(round(LONGEST / PERIOD)):
        pose = tick * PERIOD, here.real, here.imag, yaw
        if (left := abs(goal - here)) < LOOKAHEAD:  # from where both run straight in
            return pose[0] + left / vehicle.speed
        if offsets is None:
            command = evader.step(*pose)
        else:
            x = min(here.real + LOOKAHEAD, goal.real)
            ahead = complex(x, np.interp(x, STATIONS, [0.0, *offsets, 0.0]))
            off = math.remainder(cmath.phase(ahead - here) - yaw, math.tau)
            command = evader.filter(*pose, yaw, vehicle.speed, 2.0 * off / LOOKAHEAD)
        assert command.state is not State.UNSAFE
        here += cmath.rect(command.speed * PERIOD, yaw + 0.5 * command.turn_rate * PERIOD)
        yaw += command.turn_rate * PERIOD
    return LONGEST + abs(goal - here)


def best_driver(vehicle: Vehicle) -> float:
    searches = [
        minimize(lambda y: trip(vehicle, y), first, method='Nelder-Mead', options={'maxfev': 70})
        for first in ([0.4, 0.6, 0.4], [0.6, 0.8, 0.6])
    ]
    return float(min(search.fun for search in searches))


def run() -> None:
    for title, vehicle in VEHICLES.items():
        excess = trip(vehicle, None) / best_driver(vehicle) - 1.0
        show(f'{title}: slower than the driver by', 100.0 * excess, '%', at_most=1.0)
