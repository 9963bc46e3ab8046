"""What a scenario says of the simulated world. The evader reads none of it."""

import cmath
from itertools import pairwise

from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.view import View, view_of

_PATIENCE = 3.0  # times as long as a straight trip


def sim_frame(scenario: Scenario) -> str:
    return str(scenario['frame'] or scenario['odom_frame_override'] or 'map')


def true_wind(scenario: Scenario) -> complex:
    """Return the wind that blows at the start."""
    if 'sim.wind.speed' not in scenario.given:
        return scenario.wind or 0j
    return cmath.rect(scenario['sim.wind.speed'], scenario['sim.wind.heading'])


def straight_time(scenario: Scenario) -> float:
    """Return how long the trip would take with nothing in the way [s]."""
    ends = [scenario.start, *(complex(*stop) for stop in scenario.stops)]
    return sum(abs(b - a) for a, b in pairwise(ends)) / scenario.vehicle.speed


def time_limit(scenario: Scenario) -> float:
    """Return when an unfinished run ends. Unless that is given, a long trip gets longer."""
    least = 0.0 if 'sim.time_limit' in scenario.given else _PATIENCE * straight_time(scenario)
    return max(float(scenario['sim.time_limit']), least)


def whole_view(scenario: Scenario) -> View:
    points = [*scenario.stops, *(corner for polygon in scenario.polygons for corner in polygon)]
    return view_of(scenario.sites.values(), [scenario.start, *(complex(*at) for at in points)])
