"""The tube and the hold against simulated vehicles of every kind, as bad as their bounds allow."""

import cmath
import math
from random import Random

import pytest
from flying import scenario

from rlp_nav.core.guard.dead_reckoning import DeadReckoning
from rlp_nav.core.guard.escape import Escape
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.guard.tube import Tube
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import Dynamics, Move
from rlp_nav.sim.vehicle import SimulatedVehicle


def random_rig(rng, kind):
    def sometimes(least, most):
        return rng.choice((math.inf, rng.uniform(least, most), rng.uniform(least, most)))

    lag, turn_share = rng.choice((0.0, 0.1, 0.4)), rng.choice((0.0, 0.5, 1.0)) * (kind >= 2)
    scene = scenario(
        sim__start__x=0.0,
        sim__lag=lag * (1.0 - turn_share),
        sim__turn_lag=lag * turn_share,
        vehicle__drift=rng.choice((0.0, rng.uniform(0.02, 0.4), rng.uniform(0.02, 0.4))),
        vehicle__response_time=lag,
        vehicle__can_stop=kind % 2 == 0,
        vehicle__max_turn_rate=math.inf if kind < 2 else rng.uniform(0.5, 3.0),
        vehicle__max_acceleration=sometimes(0.4, 4.0),
        vehicle__max_turn_acceleration=sometimes(0.5, 6.0),
    )
    return Rig(scene, rng.uniform(0.02, 0.1))


class Rig:
    """A vehicle, flown by moves."""

    def __init__(self, scene, period):
        self.vehicle, self.time = SimulatedVehicle(scene), 0.0
        self.dynamics = Dynamics(scene.vehicle, period)
        self.wind, self.reckoning = scene.vehicle.drift, DeadReckoning(self.dynamics)
        self.look()

    def look(self):
        self.pose = self.reckoning.locate(self.time, self.vehicle.position, self.vehicle.yaw, 0.0)

    def fly(self, move, downwind):
        dynamics, period = self.dynamics, self.dynamics.period
        assert dynamics.limit(move, self.pose.last) is move
        self.reckoning.record(move)
        heading = self.pose.heading + 0.5 * move.turn_rate * period
        heading = cmath.phase(move.velocity) if dynamics.holonomic else heading
        self.vehicle.advance(heading, abs(move.velocity), move.turn_rate, period)
        self.vehicle.position += cmath.rect(self.wind * period, downwind)
        self.time += period
        self.look()

    def wander(self, rng):
        dynamics = self.dynamics
        for _ in range(3):
            wanted = dynamics.cruise(rng.uniform(-3.0, 3.0))
            if not dynamics.holonomic:
                wanted = Move(1.0, dynamics.max_turn_rate * rng.choice((-1.0, 0.3, 1.0)))
            wanted.velocity *= rng.choice((0.0, 1.0, 1.0)) if dynamics.can_stop else 1.0
            for _ in range(rng.randint(1, 30)):
                self.fly(dynamics.limit(wanted, self.pose.last), 0.0)


@pytest.mark.parametrize('seed', range(160))
def test_a_vehicle_stays_in_its_tube_and_then_its_hold_whatever_the_wind_does(seed):
    rng = Random(seed)
    rig = random_rig(rng, kind=seed % 4)
    rig.wander(rng)
    dynamics, guard = rig.dynamics, Guard(rig.dynamics, 0.0)
    here = rig.vehicle.position
    zones = [Zone(here.real + 0.1, here.imag, 1.0, rng.uniform(0.2, 4.0), 0.0, 1.0)]
    pivot = dynamics.can_stop and rng.random() < 0.4
    escape = Escape(rng.choice((None, 0.0, *(rng.uniform(-4.0, 4.0) for _ in range(4)))), pivot)
    guard.plan = plan = guard.escapes.plan(Threats(rig.time, rig.pose, zones, 2, 0.0), None, escape)
    veer = rng.choice((0.0, rng.uniform(-1.5, 1.5)))
    while rig.time < plan.time + plan.duration + 600 * dynamics.period:
        centre, radius = plan.hold, plan.hold_radius
        if legs := plan.legs_from(rig.time, dynamics.drift):
            centre, radius = legs[0].origin, legs[0].error
        off = rig.vehicle.position - centre
        assert abs(off) <= radius + 1e-9
        if not legs:
            off += 1j * cmath.rect(plan.side * guard.holding.circle_radius, rig.pose.heading)
        rig.fly(guard.follow(Threats(rig.time, rig.pose, [], 2, 0.0)), cmath.phase(off) + veer)


@pytest.mark.parametrize('lag', [0.05, 0.25, 1.0])
@pytest.mark.parametrize('limit', ['max_turn_rate', 'max_acceleration'])
def test_a_vehicle_that_levels_out_at_a_slow_control_rate_stays_in_its_tube(limit, lag):
    limits = {f'vehicle__{limit}': 0.5, 'vehicle__response_time': lag, 'sim__lag': lag}
    rig = Rig(scenario(vehicle__can_stop=False, **limits), 0.5)
    for _ in range(40):
        rig.fly(Move(1.0, 0.5), 0.0)
    tube, began = Tube(rig.dynamics, rig.pose), rig.time
    tube.ramp(Move(1.0), 1)
    tube.ramp(Move(1.0), 19)
    for _ in range(20):
        rig.fly(Move(1.0), 0.0)
        leg, time = tube.legs[-1], rig.time - began
        off = rig.vehicle.position - leg.origin - leg.velocity * time
        assert abs(off) <= leg.error + rig.dynamics.drift * time + 1e-9


@pytest.mark.parametrize('seed', range(8))
def test_no_command_is_beyond_the_vehicles_limits_whatever_is_proposed(seed):
    rng = Random(seed)
    dynamics, last = random_rig(rng, kind=2 * (seed % 2)).dynamics, Move(0.0)
    for _ in range(200):
        wanted = Move(rng.uniform(-1.0, 3.0), rng.uniform(-9.0, 9.0))
        if dynamics.holonomic:
            wanted = Move(complex(wanted.velocity, rng.uniform(-3.0, 3.0)))
        move, slack = dynamics.limit(wanted, last), dynamics.period * (1.0 + 1e-6)
        assert abs(move.velocity) <= dynamics.speed + 1e-9
        assert abs(move.turn_rate) <= dynamics.max_turn_rate
        assert abs(move.velocity - last.velocity) <= dynamics.max_acceleration * slack
        assert abs(move.turn_rate - last.turn_rate) <= dynamics.max_turn_acceleration * slack
        last = move
