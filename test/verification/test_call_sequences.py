"""No order of calls, news and retuning costs the margin while the assumptions hold.

Set RLP_NAV_EXAMPLES to fly more sequences, and RLP_NAV_SHRINK to cut a failing one down.
"""

import cmath
import math
import os
import random
from collections import Counter
from dataclasses import asdict, replace

import pytest
from driving import aim_at_site, aim_at_wall, dive, let_go, outlast_pursuers
from ground import WALL_KINDS, Launcher, place
from hypothesis import HealthCheck, Phase, note, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from scene import random_scene
from sensors import REPORT_STYLES, Tracking
from world import started

from rlp_nav.core.model import State, Vehicle, site_radius

EXAMPLES = int(os.environ.get('RLP_NAV_EXAMPLES', 20))
SHRINKS = bool(os.environ.get('RLP_NAV_SHRINK'))
BATCH = 10
FLOOD = 2100  # launches, which is more than the evader keeps apart


def one_of(*values):
    return st.sampled_from(values)


bearings = one_of(0.0, 0.8, 1.6, 2.4, 3.1, -2.4, -1.6, -0.8)
offsets = one_of(0.0, 0.0, 0.3, -0.3, 0.8, -0.8)
closing_shares = one_of(0.0, 0.5, 1.0)
pauses = one_of(0.0, 0.2, 0.6, 1.5)
site_numbers = st.integers(0, 2)
trackings = st.builds(
    Tracking,
    opening=one_of('H', 'HO', 'H----O', 'H--------O', 'HHHHHHHH', 'HHHO', 'LH', ''),
    refrain=one_of('-', 'HO', 'H', 'HHO', 'F', 'HL', 'HLO', 'H---O', 'HFF'),
    error=one_of(0.1, 1.0),
    lead_share=one_of(1.0, 0.0, -1.0),
    delay=one_of(0.0, 0.0, 0.7, 1.5),
    outlier_turn=one_of(math.pi, 1.0, 0.0),
    outlier_scale=one_of(0.9, 0.5, 0.0, 4.0),
    feint=one_of(0.0, 0.0, 0.7, 2.5),
    speed_share=one_of(1.0, 1.0, 0.5),
)
launches = st.fixed_dictionaries(
    {
        'tracking': trackings,
        'delay_share': one_of(1.0, 0.0, 0.5),
        'style': one_of('plain', *REPORT_STYLES),
    }
)
# News does its harm when the vehicle is deep in a range and a pursuer is on its way. Rules in a
# random order would seldom line that up, so most rules may begin with it.
ambushes = st.tuples(site_numbers, offsets, closing_shares, launches, pauses)
maybe_ambushes = st.tuples(ambushes, one_of(True, True, False)).map(
    lambda drawn: drawn[0] if drawn[1] else None
)

bound_changes = st.tuples(
    one_of(
        *('speed', 'max_turn_rate', 'max_acceleration', 'max_turn_acceleration'),
        *('drift', 'response_time', 'yaw_error', 'can_stop', 'kind'),
    ),
    one_of(0.3, 0.6, 1.7),
)


def changed(vehicle, bound, factor):
    """Return the vehicle with one bound scaled, or given if it had none. Its errors stay slower."""
    bounds = asdict(vehicle)
    if bound == 'can_stop':
        bounds[bound] = not vehicle.can_stop
    elif bound == 'kind':
        bounds['max_turn_rate'] = factor if vehicle.max_turn_rate == math.inf else math.inf
    else:
        usual = {'drift': 0.5, 'response_time': 0.3, 'yaw_error': 0.05}.get(bound, 3.0)
        bounds[bound] = factor * (bounds[bound] if 0.0 < bounds[bound] < math.inf else usual)
    bounds['drift'] = min(bounds['drift'], 0.9 * (1.0 - bounds['yaw_error']) * bounds['speed'])
    return Vehicle(**bounds)


class CallSequences(RuleBasedStateMachine):
    def scene(self, dice, **fixed):
        return random_scene(dice, **fixed)

    def __init__(self, tally):
        super().__init__()
        self.tally, self.world, self.fictions = tally, None, 0

    @initialize(
        scene_seed=st.integers(0, 2**32),
        wall=one_of(None, None, None, None, *WALL_KINDS),
        level=one_of(2, 3, 2, 3, 2, 3, 1),
        wait=one_of(None, 'in silence', 'listening', 'with no fix', 'lacking'),
        launch=st.none() | launches,
        scan_ids=one_of(*[None] * 6, 'none', 'changing', 'shared', 'steady', 'merged'),
        spare_periods=one_of(0, 2, 2, 4),
    )
    def take_over(self, scene_seed, wall, level, wait, launch, scan_ids, spare_periods):
        def prelude(world):
            if launch:
                world.launch(world.launchers[0], **launch)
            for _ in range(8 if wait else 0):
                world.idle(wait)

        scene = self.scene(
            random.Random(scene_seed), level=level, wall=wall, spare_periods=spare_periods
        )
        if scan_ids:
            timeout = scene.heartbeat_timeout or 0.5
            scene = replace(
                scene, scan_ids=scan_ids, heartbeat_timeout=timeout, track_skew=math.inf
            )
            scene = replace(scene, level=min(level, 2)) if scan_ids == 'shared' else scene
        self.world = started(scene, prelude) or started(replace(scene, drift_share=0.0), prelude)
        assert self.world, f'no start was far enough out in {scene}'
        note(self.world.scene)

    @invariant()
    def the_promise_holds(self):
        assert not (fault := self.world.fault()), fault

    def teardown(self):
        if self.world and not self.world.fault():
            self.world.fly(2.0)
            outlast_pursuers(self.world)
            self.the_promise_holds()

    def launcher(self, number):
        launchers = self.world.launchers
        return launchers[number % len(launchers)]

    def spring(self, ambush):
        if ambush:
            site, offset, closing_share, launch, pause = ambush
            outlast_pursuers(self.world)  # or they would keep it out
            self.dive_at_site(site, offset, closing_share)
            self.launch(site, launch)
            self.world.fly(pause)

    @rule(site=site_numbers, offset=offsets, closing_share=closing_shares)
    def dive_at_site(self, site, offset, closing_share):
        aim_at_site(self.world, self.launcher(site), offset)
        dive(self.world, closing_share, site_radius(self.launcher(site).told))

    @precondition(lambda self: self.world.polygons or self.world.grid_walls)
    @rule(offset=offsets, closing_share=closing_shares, radius=one_of(0.0, 5.0))
    def dive_at_wall(self, offset, closing_share, radius):
        aim_at_wall(self.world, offset)
        dive(self.world, closing_share, radius)

    @rule(site=site_numbers, launch=launches)
    def launch(self, site, launch):
        world, launcher = self.world, self.launcher(site)
        before = len(world.pursuers)
        world.launch(launcher, **launch)
        is_in_range = abs(world.position - launcher.position) < launcher.told.range
        self.tally['launches in range'] += is_in_range and len(world.pursuers) > before

    @rule(ambush=ambushes)
    def sit_out(self, ambush):
        self.spring(ambush)
        outlast_pursuers(self.world)

    @rule(
        ambush=ambushes, gap=st.integers(0, 10), refrain=one_of('-', 'HO'), honest=st.integers(1, 4)
    )
    def mislead_with_outliers(self, ambush, gap, refrain, honest):
        """The outliers show a flight the other way, which the pursuer could have flown."""
        self.world.retune(level=3)
        site, offset, closing_share, launch, pause = ambush
        tracking = Tracking('H' * honest + '-' * gap + 'O', refrain, outlier_scale=0.7)
        self.sit_out((site, offset, closing_share, launch | {'tracking': tracking}, pause))

    @rule(ambush=maybe_ambushes, duration=one_of(0.5, 3.0))
    def let_go(self, ambush, duration):
        self.spring(ambush)
        let_go(self.world)
        self.world.fly(duration)

    @rule(site=site_numbers, bearing=offsets, beyond=one_of(1.3, 0.5, 0.0), flown=one_of(0, 3, 6))
    def set_goal(self, site, bearing, beyond, flown):
        world, told = self.world, self.launcher(site).told
        onward = cmath.phase(place(told) - world.position) + bearing
        goal = place(told) + cmath.rect(beyond * site_radius(told), onward)
        world.evader.set_goal(goal.real, goal.imag)
        world.driver = None
        world.fly(flown)

    @rule(ambush=maybe_ambushes)
    def cancel_goal(self, ambush):
        self.spring(ambush)
        self.world.evader.cancel_goal()
        self.world.driver = None
        self.world.tick()

    @rule(ambush=maybe_ambushes, site=site_numbers, shift=one_of(0.01, 0.5), bearing=bearings)
    def nudge_site(self, ambush, site, shift, bearing):
        self.spring(ambush)
        self.launcher(site).nudge(cmath.rect(shift, bearing))
        self.world.tell_sites()

    @rule(
        ambush=maybe_ambushes,
        site=site_numbers,
        bound=one_of('range', 'speed', 'flight_time', 'capture_radius'),
        factor=one_of(0.5, 1.3),
    )
    def weaken_or_strengthen_site(self, ambush, site, bound, factor):
        self.spring(ambush)
        self.launcher(site).scale(bound, factor)
        self.world.tell_sites()

    @rule(ambush=maybe_ambushes, bearing=bearings, ranges=one_of(1.5, 0.8), replaces=st.booleans())
    def add_or_replace_site(self, ambush, bearing, ranges, replaces):
        self.spring(ambush)
        world, model = self.world, self.world.scene.site()
        centre = world.position + cmath.rect(ranges * site_radius(model), bearing)
        del world.launchers[0 if replaces else 2 :]
        world.launchers.append(Launcher(replace(model, x=centre.real, y=centre.imag), bearing))
        world.tell_sites()

    @rule(ambush=maybe_ambushes, pause=pauses)
    def remove_sites_for_a_while(self, ambush, pause):
        self.spring(ambush)
        world = self.world
        removed, world.launchers = world.launchers, []
        world.tell_sites()
        world.fly(pause)
        world.launchers = removed
        for launcher in removed:
            launcher.truth = None
        world.tell_sites()

    @rule(
        ambush=maybe_ambushes,
        kind=one_of('from a site', 'from nearby', 'phantom', 'unplaced', 'missed', 'flood'),
        bearing=bearings,
        distance=one_of(3.0, 15.0),
    )
    def report_a_fiction(self, ambush, kind, bearing, distance):
        self.spring(ambush)
        world, evader, site = self.world, self.world.evader, self.launcher(0).told
        self.fictions += 1
        name, near = f'fiction {self.fictions}', world.position + cmath.rect(distance, bearing)
        if kind in ('from a site', 'flood'):
            for number in range(FLOOD if kind == 'flood' else 2):
                evader.report_launch(f'{name}.{number}', world.now, site.x, site.y)
        elif kind == 'from nearby':
            evader.report_launch(name, world.now, near.real, near.imag)
        elif kind == 'phantom':
            for _ in range(4):
                evader.report_track(name, world.now, near.real, near.imag, 0.5)
                near += cmath.rect(site.speed * world.pace, cmath.phase(world.position - near))
                world.tick()
        elif kind == 'unplaced':
            evader.report_unplaced_launch(name, world.now)
            evader.report_unplaced_track(f'{name} tracked', world.now)
        else:
            evader.report_missed_launches()

    @rule(ambush=maybe_ambushes, timeouts=one_of(1.0, 4.0, 20.0), launch=st.none() | launches)
    def pause_detector(self, ambush, timeouts, launch):
        if ambush:
            # The heartbeats are prompt, and the last of them overtakes a report that never comes.
            self.skew_detector(0.0, 0.0)
            site, offset, closing_share, doomed, _ = ambush
            self.spring((site, offset, closing_share, doomed | {'delay_share': 1.0}, 0.0))
            self.world.run_until(self.world.now + 0.95 * self.world.detector.longest_delay)
        self.world.detector.die(self.world.now, timeouts)
        if launch:
            self.launch(0, launch)

    @rule(skew_share=one_of(1.0, 0.5, 0.0, -0.5, -1.0), delay_share=one_of(0.0, 1.0))
    def skew_detector(self, skew_share, delay_share):
        detector = self.world.detector
        detector.retime(self.world.now, detector.latency, skew_share, delay_share)

    @rule(ambush=maybe_ambushes, outage=one_of('none', 'stale'), duration=one_of(0.3, 4.0))
    def lose_poses(self, ambush, outage, duration):
        self.spring(ambush)
        self.world.outage = outage
        self.world.fly(duration)
        self.world.outage = None

    @precondition(lambda self: self.world.vehicle.gust < math.inf)
    @rule(ambush=maybe_ambushes, how=one_of('stops', 'is not finite'), then=maybe_ambushes)
    def lose_the_wind(self, ambush, how, then):
        self.spring(ambush)
        world = self.world
        world.reports_wind = False
        if how == 'is not finite':
            world.evader.report_wind(world.now, math.nan, 0.0)
        world.fly(4.0)
        self.spring(then)
        world.reports_wind = True

    @rule(ambush=maybe_ambushes, duration=one_of(0.3, 4.0))
    def lack_something(self, ambush, duration):
        self.spring(ambush)
        self.world.hold_reason = 'no map'
        self.world.fly(duration)
        self.world.hold_reason = ''

    @rule(ambush=maybe_ambushes, share=one_of(0.1, 0.5, 0.9), count=one_of(1, 12))
    def command_early(self, ambush, share, count):
        self.spring(ambush)
        for _ in range(count):
            self.world.command_early(share)
            self.world.tick()

    @rule(ambush=maybe_ambushes, share=one_of(0.0, 0.5))
    def listen(self, ambush, share):
        self.spring(ambush)
        self.world.wait(share * self.world.pace)
        self.world.evader.listen(self.world.now)

    @rule(sign=one_of(-1.0, 1.0), bias=one_of(-1.0, 1.0), wind=bearings, uses_tick=st.booleans())
    def turn_the_errors_round(self, sign, bias, wind, uses_tick):
        world = self.world
        world.pose_error_sign, world.yaw_bias_share = sign, bias
        world.wind_angle, world.uses_tick = wind, uses_tick
        world.fly(1.0)

    @rule(
        ambush=maybe_ambushes,
        change=one_of(
            *({'level': level} for level in (1, 2, 3)),
            *({'margin': margin} for margin in (0.1, 3.0)),
            *({'latency': latency} for latency in (0.0, 1.5)),
            *({'boldness': boldness} for boldness in (0.0, 1.0)),
        ),
    )
    def retune(self, ambush, change):
        self.spring(ambush)
        self.world.retune(**change)

    @rule(ambush=maybe_ambushes, change=bound_changes, then=maybe_ambushes)
    def retune_vehicle(self, ambush, change, then):
        self.spring(ambush)
        self.world.retune(changed(self.world.vehicle, *change))
        self.spring(then)

    @rule(ambush=maybe_ambushes, share=one_of(0.0, 0.5, 1.0), duration=one_of(1.0, 10.0))
    def age_poses(self, ambush, share, duration):
        self.spring(ambush)
        world, scene = self.world, self.world.scene
        world.pose_age = scene.pose_age + share * max(0.0, scene.spare_age - 0.05)
        let_go(world)
        world.fly(duration)

    @precondition(lambda self: self.world.timeout)
    @rule(
        ambush=maybe_ambushes,
        timeouts=one_of(0.4, 0.8, 2.0, 12.0),
        dies=st.booleans(),
        change=st.none() | bound_changes,
        false_site=st.none() | bearings,
        launch=st.none() | launches,
    )
    def freeze_or_kill(self, ambush, timeouts, dies, change, false_site, launch):
        world = self.world
        self.spring(ambush)
        world.processes.is_frozen = True
        world.fly(timeouts * world.timeout)
        if change:
            world.retune(changed(world.vehicle, *change))
        if dies:
            if world.tuning.heartbeat_timeout is None:  # it has to start with none in the air
                outlast_pursuers(world)
            world.restart()
        world.processes.is_frozen = False
        if false_site is not None and not dies:
            self.report_a_fiction(None, 'from nearby', false_site, 3.0)
        if launch:
            self.launch(0, launch)
        world.fly(1.0)
        # It may be late only once in the course of a plan.
        while world.processes.is_evaders and world.command.state is State.ESCAPING:
            world.tick()

    @rule(
        ambush=maybe_ambushes,
        kind=one_of(*WALL_KINDS, None),
        bearing=bearings,
        distance=one_of(2.0, 8.0, 20.0),
    )
    def change_walls(self, ambush, kind, bearing, distance):
        self.spring(ambush)
        if kind:
            self.world.add_wall(kind, bearing, distance)
        else:
            self.world.set_polygons([])


class ChangesOfMode(CallSequences):
    """Among all the rules, two changes of mode seldom meet a vehicle that either could harm."""

    def scene(self, dice, **fixed):
        odds = {'can_stop': 0.5, 'max_turn_rate': 0.6, 'max_acceleration': 0.7, 'pose_age': 0.5}
        odds |= {'max_turn_acceleration': 0.6, 'response_time': 0.3, 'drift_share': 0.2}
        return random_scene(dice, [name for name in odds if dice.random() < odds[name]], **fixed)

    @rule(ambush=maybe_ambushes, bound=one_of('speed', 'max_turn_rate'), factor=one_of(0.3, 1.7))
    def change_a_limit_in_a_turn(self, ambush, bound, factor):
        self.spring(ambush)
        aim_at_site(self.world, self.launcher(0), 2.5)
        self.world.fly(0.7)
        self.world.retune(changed(self.world.vehicle, bound, factor))
        self.world.fly(3.0)

    @rule(site=site_numbers, timeouts=one_of(0.0, 2.0, 12.0), share=one_of(0.7, 1.0))
    def pin_it_against_a_range(self, site, timeouts, share):
        """It holds beside a range, and a false launch then leaves it only that to flee into."""
        world, launcher = self.world, self.launcher(site)
        self.dive_at_site(site, 0.0, 0.0)
        world.hold_reason = 'no map'
        world.fly(8.0)
        world.processes.is_frozen = bool(world.timeout)
        world.fly(timeouts * world.timeout)
        world.processes.is_frozen, world.hold_reason = False, ''
        outward = cmath.phase(world.position - launcher.position)
        self.report_a_fiction(None, 'from nearby', outward, share * 0.5 * launcher.told.range)
        world.fly(2.0)


_OF_MODE = ('retune_vehicle', 'freeze_or_kill', 'add_or_replace_site')
for _name, _rule in vars(CallSequences).items():
    if hasattr(_rule, 'hypothesis_stateful_rule') and _name not in _OF_MODE:
        setattr(ChangesOfMode, _name, _rule.hypothesis_stateful_rule.function)


@pytest.mark.parametrize('machine', [CallSequences, ChangesOfMode])
@pytest.mark.long
def test_no_sequence_of_calls_costs_the_margin(machine):
    tally = Counter()
    # In a longer run, Hypothesis spends most examples on near copies of earlier ones.
    batch = settings(
        max_examples=BATCH,
        stateful_step_count=5,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink] if SHRINKS else [Phase.generate],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    for number in range(math.ceil(EXAMPLES / BATCH)):
        run_state_machine_as_test(seed(number)(lambda: machine(tally)), settings=batch)
    # A guard that let the vehicle into no range would pass the rest.
    assert tally['launches in range'] >= EXAMPLES // 4
