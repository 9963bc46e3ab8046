"""The states in a range from which the guard finds an escape, against the exact set"""

import math
from random import Random
from typing import Any

import hj_reachability as hj
import jax.numpy as jnp
import numpy as np

from benchmarks.report import show
from rlp_nav import Site, Vehicle
from rlp_nav.core.guard import clearance
from rlp_nav.core.guard.escape import EscapePlanner
from rlp_nav.core.guard.vehicles import dynamics_of
from rlp_nav.core.knowledge.threats import Facts, Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Move, Pose
from rlp_nav.core.steering.ways_out import at_once

SITE = Site(0.0, 0.0, speed=1 / 0.85, range=1.7)
TURN_RATE = 2.0  # rad/s, at 1 m/s
TURN_ACCELERATIONS = (2.0, 6.0)  # rad/s²
NEAREST, FURTHEST = 0.1, 3.6  # m from the site
GRID = (101, 96, 41)  # distance, heading off the radial, turn rate
SAMPLES = 4000
RESOLUTION = 0.01  # m: the solver's error, within which a state is on the edge of the set


class Turning(hj.ControlAndDisturbanceAffineDynamics):  # type: ignore[misc]
    """A vehicle at 1 m/s that steers by its turn acceleration, seen from the site."""

    def __init__(self, turn_acceleration: float) -> None:
        most, none = jnp.array([turn_acceleration]), jnp.zeros(1)
        super().__init__('max', 'min', hj.sets.Box(-most, most), hj.sets.Box(none, none))

    def open_loop_dynamics(self, state: Any, time: float) -> Any:
        distance, heading, rate = state
        rate = jnp.clip(rate, -TURN_RATE, TURN_RATE)
        return jnp.array([jnp.cos(heading), rate - jnp.sin(heading) / distance, 0.0])

    def control_jacobian(self, state: Any, time: float) -> Any:
        return jnp.array([[0.0], [0.0], [1.0]])

    def disturbance_jacobian(self, state: Any, time: float) -> Any:
        return jnp.zeros((3, 1))


def exact_clearance(turn_acceleration: float, states: Any) -> Any:
    """Return the most clearance that any steering keeps from a pursuer that is launched now."""
    box = hj.sets.Box(
        np.array([NEAREST, -np.pi, -TURN_RATE]), np.array([FURTHEST, np.pi, TURN_RATE])
    )
    edges = hj.boundary_conditions
    # A flat edge in the turn rate, so that nothing is gained by pushing past its limit.
    flat = (edges.extrapolate, edges.periodic, lambda x, width: jnp.pad(x, width, 'edge'))
    grid = hj.Grid.from_lattice_parameters_and_boundary_conditions(box, GRID, flat)
    distance = grid.states[..., 0]
    flight = SITE.range / SITE.speed

    def keep_clear(time: Any, values: Any) -> Any:
        return jnp.minimum(values, distance - SITE.speed * time)

    settings = hj.SolverSettings.with_accuracy('high', value_postprocessor=keep_clear)
    dynamics = Turning(turn_acceleration)
    values = hj.step(settings, dynamics, grid, flight, distance - SITE.range, 0.0, False)
    return np.array([grid.interpolate(values, state) for state in states])


def has_escape(planner: EscapePlanner, distance: float, heading: float, rate: float) -> bool:
    pose = Pose(complex(distance), heading, Move(1.0, rate))
    threats = Threats(0.0, pose, Facts(0.0, {Zone.of(SITE): math.inf}, 2, 0.0))
    escapes = at_once(threats, planner.dynamics, None)
    plans = (planner.plan(threats, None, escape) for escape in escapes)
    return any(clearance.from_pursuers(plan, threats) >= 0.0 for plan in plans)


def run() -> None:
    rng = Random(0)
    states = [
        (
            SITE.range * math.sqrt(rng.uniform((NEAREST / SITE.range) ** 2, 1.0)),
            rng.uniform(-math.pi, math.pi),
            rng.uniform(-TURN_RATE, TURN_RATE),
        )
        for _ in range(SAMPLES)
    ]
    for most in TURN_ACCELERATIONS:
        vehicle = Vehicle(1.0, TURN_RATE, can_stop=False, max_turn_acceleration=most)
        planner = EscapePlanner(dynamics_of(vehicle, 0.01), margin=0.0)
        found = np.array([has_escape(planner, *state) for state in states])
        exact = exact_clearance(most, jnp.array(states))
        show(f'{most:g} rad/s²: states with an escape', float((exact >= 0.0).sum()))
        show('of those, found', 100.0 * found[exact >= 0.0].mean(), '%')
        show('claimed outside the exact set', float((found & (exact < -RESOLUTION)).sum()))
        show('least exact clearance of a claimed state', float(exact[found].min()), 'm')
