"""The tube and the hold against simulated vehicles of every kind, as bad as their bounds allow."""

import cmath
import json
import math
from dataclasses import replace
from itertools import accumulate, pairwise
from random import Random

import pytest
from flying import scenario

from rlp_nav.core.guard.backup import Backup, handover
from rlp_nav.core.guard.commitment import Checked
from rlp_nav.core.guard.escape import Escape, EscapePlanner
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.guard.tube import Tube
from rlp_nav.core.guard.vehicles import dynamics_of
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Facts, Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import State
from rlp_nav.core.motion import Move
from rlp_nav.core.steering.escapes import offer
from rlp_nav.core.steering.ways_out import at_once
from rlp_nav.sim.vehicle import SimulatedVehicle


def random_rig(rng, kind, stall=0, is_told=False):
    def sometimes(least, most):
        return rng.choice((math.inf, rng.uniform(least, most), rng.uniform(least, most)))

    lag, turn_share = rng.choice((0.0, 0.1, 0.4)), rng.choice((0.0, 0.5, 1.0)) * (kind >= 2)
    scene = scenario(
        sim__start__x=0.0,
        sim__lag=lag * (1.0 - turn_share),
        sim__turn_lag=lag * turn_share,
        vehicle__drift=rng.choice((0.0, rng.uniform(0.02, 0.3), rng.uniform(0.02, 0.9))),
        vehicle__response_time=lag,
        vehicle__can_stop=kind % 2 == 0,
        vehicle__max_turn_rate=math.inf if kind < 2 else rng.uniform(0.5, 3.0),
        vehicle__max_acceleration=sometimes(0.4, 4.0),
        vehicle__max_turn_acceleration=sometimes(0.5, 6.0),
    )
    if is_told:
        drift = rng.uniform(0.05, 0.8)
        gusts = {'vehicle.drift': drift, 'vehicle.gust': drift * rng.uniform(0.0, 0.8)}
        scene = scene.changed(gusts | {'vehicle.yaw_error': rng.choice((0.0, 0.05))})
    return Rig(scene, rng.uniform(0.02, 0.1), rng.choice((0, 0, 8)), stall)


class Rig:
    """A vehicle under a guard that fears nothing. Its fixes are `ticks_old`.

    It may `stall` for so many periods, and a watchdog's `backup` then flies it.
    """

    def __init__(self, scene, period, ticks_old=0, stall=0):
        self.vehicle, self.time, self.wind = SimulatedVehicle(scene), 0.0, scene.vehicle.drift
        knowledge = Knowledge((), replace(scene.tuning, period=period))
        self.guard, self.backup = Guard(scene.vehicle, knowledge, at_once), None
        self.guard.stall = stall * period
        self.guard.release()
        self.dynamics, self.ticks_old, self.fixes = self.guard.dynamics, ticks_old, []
        self.look()

    def look(self):
        self.fixes.append((self.time, self.vehicle.position, self.vehicle.yaw))
        then, position, yaw = self.fixes[-1 - self.ticks_old :][0]
        self.fix = then, position, yaw
        if self.backup is None:
            self.pose = self.guard.look(self.time, position, yaw, self.time - then).pose

    def fly(self, move=None, wind=0j, dies=False):
        """Fly a move, or else the guard's plan."""
        assert move is None or offer(self.guard, move)
        period = self.dynamics.period
        if self.backup is None:
            self.command = self.guard.command(State.IDLE)
            if dies:
                given = json.loads(json.dumps(handover(self.guard)))
                self.backup, self.died = Backup(given), self.time
        elif self.time - self.died > self.dynamics.stall - 1e-9:
            then, *pose = self.fix
            self.command = self.backup.command(self.time - self.died, (then - self.died, *pose))
        command = self.command
        self.vehicle.advance(command.heading, command.speed, command.turn_rate, period)
        self.vehicle.position += wind * period
        self.time += period
        self.look()

    def wander(self, rng):
        dynamics = self.dynamics
        for _ in range(3):
            wanted = dynamics.cruise(rng.uniform(-3.0, 3.0))
            if not dynamics.holonomic:
                wanted = Move(1.0, dynamics.max_turn_rate * rng.choice((-1.0, 0.3, 1.0)))
            wanted.velocity *= rng.choice((0.0, 1.0, 1.0)) if dynamics.can_stop else 1.0
            for _ in range(rng.randint(self.ticks_old + 1, 30)):
                self.fly(self.guard.limit(wanted), self.wind)


def share_of_bounds_used(seed, ticks=600, stall=0, is_told=False):
    """Fly a random plan in a wind that works against it. Return the worst of tube and of hold."""
    rng = Random(seed)
    rig = random_rig(rng, seed % 4, stall, is_told)
    while rig.guard.estimator.monitor.is_settling:
        assert rig.time < 60.0
        rig.fly()
    rig.wander(rng)
    dynamics, zone = rig.dynamics, Zone(rig.vehicle.position + 0.1, 1.0, rng.uniform(0.2, 4), 0, 1)
    pivot = dynamics.can_stop and rng.random() < 0.4
    escape = Escape(rng.choice((None, 0.0, *(rng.uniform(-4.0, 4.0) for _ in range(4)))), pivot)
    threats = Threats(rig.time, rig.pose, Facts(rig.time, {zone: math.inf}, 2, 0.0))
    gust = min(rig.wind, dynamics.vehicle.gust)
    told = cmath.rect(rig.wind - gust, rng.uniform(-3.0, 3.0)) if is_told else None
    plan = EscapePlanner(dynamics, 0.0).plan(threats, None, escape, told)
    rig.guard._commitment.current = Checked(plan, math.inf, math.inf)
    veer, reverses, worst = (
        rng.choice((0.0, rng.uniform(-1.5, 1.5))),
        rng.random() < 0.3,
        [0.0, 0.0],
    )
    # The worst time to die is when a ramp begins or ends.
    steps = [0, *accumulate(ramp.steps for ramp in plan.ramps)]
    step = (
        rng.choice((*steps, rng.randint(0, steps[-1] + 100))) - rng.randint(1, 2) if stall else 1e9
    )
    while rig.time < plan.time + plan.duration + ticks * dynamics.period:
        centre, radius = plan.hold, plan.wall_radius
        if legs := plan.legs_from(rig.time):
            centre, radius = legs[0].origin, legs[0].error
        off = rig.vehicle.position - centre
        worst[not legs] = max(worst[not legs], (abs(off) - 1e-9) / (radius + 1e-12))
        if not legs:
            off += 1j * cmath.rect(plan.side * dynamics.circle_radius, rig.vehicle.yaw)
        veer = rng.choice((0.0, -veer, math.pi)) if reverses and rng.random() < 0.02 else veer
        dies = rig.time > plan.time + (step - 0.5) * dynamics.period
        wind = cmath.rect(rig.wind, cmath.phase(off) + veer)
        if is_told and legs:  # with the push of a wrong yaw at full speed
            wind = told + wind * (gust + 0.99 * dynamics.vehicle.yaw_error) / rig.wind
        rig.fly(None, wind, dies)
        assert rig.guard.plan is plan
    return worst


@pytest.mark.parametrize('seed', range(160))
def test_a_vehicle_stays_in_its_tube_and_then_its_hold_whatever_the_wind_does(seed):
    assert max(share_of_bounds_used(seed)) <= 1.0


@pytest.mark.parametrize('seed', range(100))
def test_so_it_does_if_the_guard_dies_at_any_moment_and_a_watchdog_goes_on(seed):
    assert max(share_of_bounds_used(seed, 250, stall=3 + seed % 7)) <= 1.0


@pytest.mark.parametrize(('seed', 'stall'), [(362, 40), (1879, 20), (829, 20), (1125, 9)])
def test_and_after_a_stall_that_is_long_enough_to_need_its_own_room(seed, stall):
    """The first two need the tube's term for a turn that is held, and the others the hold's."""
    assert max(share_of_bounds_used(seed, 120, stall)) <= 1.0


@pytest.mark.parametrize('seed', range(48))
def test_and_in_a_wind_that_is_reported_with_gusts_at_their_bound(seed):
    assert max(share_of_bounds_used(seed, 100, 4 * (seed % 3 == 0), is_told=True)) <= 1.0


@pytest.mark.parametrize('lag', [0.05, 0.25, 1.0])
@pytest.mark.parametrize('limit', ['max_turn_rate', 'max_acceleration'])
def test_a_vehicle_that_levels_out_at_a_slow_control_rate_stays_in_its_tube(limit, lag):
    limits = {f'vehicle__{limit}': 0.5, 'vehicle__response_time': lag, 'sim__lag': lag}
    rig = Rig(scenario(vehicle__can_stop=False, **limits), 0.5)
    for _ in range(40):
        rig.fly(Move(1.0, 0.5))
    tube, began = Tube(rig.dynamics, rig.pose), rig.time
    tube.ramp(Move(1.0), 1)
    tube.ramp(Move(1.0), 19)
    for _ in range(20):
        rig.fly(Move(1.0))
        leg, time = tube.legs[-1], rig.time - began
        off = rig.vehicle.position - leg.origin - leg.velocity * time
        assert abs(off) <= leg.error + rig.dynamics.drift * time + 1e-9


def test_a_watchdog_turns_a_vehicle_that_flies_chords_from_where_the_stall_left_it():
    rig = Rig(scenario(vehicle__can_stop=False, vehicle__max_acceleration=1.0), 0.02, stall=7)
    headings = []
    for tick in range(100):
        rig.fly(dies=tick == 50)
        headings.append(cmath.rect(1.0, rig.command.heading))
    assert max(abs(b - a) for a, b in pairwise(headings)) == pytest.approx(0.015, rel=1e-3)


@pytest.mark.parametrize('periods_old', [0.25, 0.5, 0.75])
def test_a_fix_from_part_way_along_a_chord_is_within_its_error(periods_old):
    rig = Rig(scenario(vehicle__can_stop=False, vehicle__max_acceleration=0.4), 0.5)
    for _ in range(60):
        before = rig.vehicle.position
        rig.fly()
    fix = rig.vehicle.position + periods_old * (before - rig.vehicle.position)
    pose = rig.guard.estimator.reckoning.locate(rig.time, fix, rig.vehicle.yaw, 0.5 * periods_old)
    assert 0.5 * pose.error < abs(pose.position - rig.vehicle.position) <= pose.error


def test_a_hold_need_not_grow_as_the_fixes_age_up_to_their_timeout():
    dynamics = dynamics_of(scenario(vehicle__drift=0.2).vehicle, 0.02, oldest_fix=1.5)
    fresh, oldest, lost = (dynamics.hold_radii(0.0, 0.2 * age) for age in (0.0, 1.5, 2.0))
    assert fresh == pytest.approx(oldest)
    assert lost == pytest.approx([radius + 0.1 for radius in fresh])


def test_a_pace_that_is_a_little_slow_widens_the_tube():
    guard = Guard(scenario().vehicle, Knowledge((), scenario().tuning), at_once)
    for tick in range(10):
        pose = guard.look(0.0208 * tick, 0j, 0.0, 0.0).pose
        guard.command(State.IDLE)
    assert (guard.dynamics.period, pose.error) == (0.02, pytest.approx(2.0 * 0.0008))


def test_a_yaw_rate_that_passes_through_may_last_for_a_stall():
    rig = Rig(scenario(), 0.02, stall=5)
    assert rig.guard.estimator.spin_drift(2.0) == pytest.approx(0.2, abs=1e-3)


def test_a_vehicle_that_sets_off_before_its_yaw_has_caught_up_stays_in_its_tube():
    limits = {'vehicle__max_turn_rate': 3.0, 'vehicle__response_time': 0.5, 'sim__turn_lag': 0.5}
    rig = Rig(scenario(**limits), 0.02)
    for _ in range(400):
        rig.fly(Move(0.0))
    tube, began = Tube(rig.dynamics, rig.pose), rig.time
    for move, steps in ((Move(0.0, 3.0), 50), (Move(1.0), 150)):
        tube.ramp(move, 1)
        tube.ramp(move, steps - 1)
        for _ in range(steps):
            rig.fly(move)
    leg = tube.legs[-1]
    off = abs(rig.vehicle.position - leg.origin - leg.velocity * (rig.time - began))
    assert 0.5 < off <= leg.error  # the change of speed alone allows for 0.5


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
