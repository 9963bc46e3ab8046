"""Whole missions: one deadline that is tight, that never moves in silence, and that is kept."""

import cmath
import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from flying import SITE, Loop, dotted, loop, scenario

from rlp_nav import Alert, State, Vehicle
from rlp_nav.core.live import LiveEvader
from rlp_nav.settings import files
from rlp_nav.settings.evaders import evader_of
from rlp_nav.sim.campaign import Punctuality, draw, punctuality_of
from rlp_nav.sim.engagement import fly

QUIET = {'boldness': 1.0, 'max_delay': 0.1, 'sim.launch.trigger': 0.0, 'control_rate': 10.0}
HEADWIND = {'knowledge_level': 1, 'sim.wind.kind': 'head'}


def flown_by(profile, waypoints, sites=(), **changes):
    """Each site is x, y, its speed and its range."""
    scene = files.load(str(files.find(profile, 'vehicles')), files.NODES)
    given = {
        'waypoints': waypoints,
        'sim.lag': scene.vehicle.response_time,
        'sim.time_limit': 400.0,
    }
    for index, site in enumerate(sites):
        names = (f'sites.s{index}.{name}' for name in ('x', 'y', 'speed', 'range'))
        given |= dict(zip(names, site, strict=True))
    return scene.changed(QUIET | given | dotted(changes))


def saving(scene):
    return 1.0 - fly(scene).outcome.time / fly(scene.changed({'knowledge_level': 1})).outcome.time


def live(goal=4.0, sites=(SITE,), **settings):
    flight = loop(-4.0, None)
    flight.evader = LiveEvader(Vehicle(), sites, **settings)
    flight.evader.set_goal(goal, 0.0)
    return flight


def test_the_first_site_draws_on_the_slack_of_the_whole_mission():
    site, first_leg = [(105, 5, 7, 60)], [210, 0]
    alone, whole = (flown_by('px4', way, site) for way in (first_leg, [*first_leg, 210, 600]))
    first = [evader_of(scene).plan(0.0, 0.0, 0.0).legs[0] for scene in (alone, whole)]
    assert first[1].time_in_range > first[0].time_in_range + 5.0
    assert saving(whole) > 0.02


@pytest.mark.parametrize(
    ('profile', 'site'),
    [('px4', (105, 8, 7, 60)), ('px4', (105, 45, 7, 60)), ('px4_plane', (280, 70, 16, 180))],
)
def test_a_cut_that_the_slack_cannot_pay_for_is_not_begun(profile, site):
    assert saving(flown_by(profile, [2 * site[0], 0], [site])) > -0.003


@pytest.mark.parametrize(
    ('profile', 'waypoints', 'most'),
    [
        ('px4', [200, 0, 200, 200, 50, 320], 1.05),
        ('px4_plane', [500, 0, 500, 500, 100, 800], 1.05),
        ('px4', [30, 0, 30, 30, 0, 30, 0, 60, 30, 60, 30, 90, 0, 90], 1.15),
        ('px4', [n for k in range(1, 41) for n in (3 * k, 0)], 1.15),
    ],
    ids=['copter', 'aircraft', 'survey', 'line'],
)
def test_the_bound_is_near_the_flight_against_the_full_drift(profile, waypoints, most):
    scene = flown_by(profile, waypoints, control_rate=20.0 if len(waypoints) > 6 else 5.0)
    run = fly(scene.changed(HEADWIND | {'sim.wind.speed': scene.vehicle.drift}))
    assert 1.0 <= evader_of(scene).plan(0.0, 0.0, 0.0).keep_out_duration / run.outcome.time <= most


def test_the_time_that_is_announced_is_that_of_the_plan_and_stays_through_a_lost_pose():
    flight = live(max_delay=0.5)
    planned, due = flight.evader.plan(-4.0, 0.0, 0.0).worst_duration, flight.fly(1.0).evader.due
    flight.fly(0.2, blind=True).fly(2.0)
    assert (flight.evader.due, due) == (due, pytest.approx(planned))
    assert (flight.arrive() < due, flight.evader.alerts) == (True, {})


@pytest.mark.parametrize(
    ('event', 'cause'),
    [
        (lambda flight: flight.fly(2.0, blind=True), 'the pose was lost'),
        (lambda flight: flight.evader.set_sites([replace(SITE, range=2.9)]), 'the sites have'),
        (lambda flight: flight.evader.report_launch('a', flight.time, 0.0, 2.0), 'the sites have'),
    ],
    ids=['no pose', 'a wider site', 'a site that a launch reveals'],
)
def test_a_time_that_cannot_be_kept_is_given_up_aloud_and_it_goes_round(event, cause):
    flight = live(boldness=1.0, max_delay=0.02, turn_direction='clockwise').fly(0.2)
    first = flight.evader.due
    event(flight)
    assert cause in flight.fly(0.5).commands[-1].reason
    assert flight.evader.alerts[Alert.LATE] < first < (second := flight.evader.due)
    assert second - 0.3 < flight.arrive() <= second  # so it was granted no new slack
    assert flight.flown.keep_out_clearance(flight.evader.sites) > 0.0


def test_a_new_mission_starts_afresh():
    flight = live(boldness=1.0, max_delay=0.1).fly(0.2).fly(3.0, blind=True).fly(0.1)
    assert 'late' in flight.commands[-1].reason
    flight.evader.set_goal(4.0, 1.0)
    assert (flight.arrive() > 0.0, flight.commands[-2].reason) == (True, '')
    assert flight.flown.keep_out_clearance([SITE]) < 0.0


def test_a_run_is_judged_by_the_time_first_announced():
    scene = flown_by('px4', [200, 0], sim__pose__lost_from=5.0, sim__pose__lost_for=30.0)
    run = fly(scene)
    assert (run.lateness > 10.0, punctuality_of(run, scene)) == (True, Punctuality.EXCUSED)
    mute = evader_of(scene)
    mute._sequencer._review = lambda: None
    assert punctuality_of(fly(scene, mute), scene) is Punctuality.SILENT


@pytest.mark.parametrize('index', [1409, 5622], ids=['by the wind', 'by the watchdog'])
def test_a_vehicle_that_is_moved_off_a_goal_that_it_reached_in_time_is_not_late(index):
    run = fly(draw(53, index)[0])
    spells = [state for state, _ in itertools.groupby(c.state for c in run.commands)]
    assert State.ARRIVED in spells[:-2]
    assert (run.lateness < 0.0, run.is_silently_late) == (True, False)


@pytest.mark.parametrize('gap', [12.0, 40.0, 70.0, 140.0])
def test_an_aircraft_is_promised_only_a_corridor_that_it_is_let_through(gap):
    sites = [(500, side * (200 + 0.5 * gap), 24, 200) for side in (1, -1)]
    scene = flown_by(
        'px4_plane', [1000, 0], sites, knowledge_level=1, max_delay=0.0, control_rate=5.0
    )
    run = fly(scene)
    assert (run.outcome.result, punctuality_of(run, scene)) == ('arrived', Punctuality.IN_TIME)
    assert (run.outcome.path_length < 1050.0) == (gap > 100.0)


@pytest.mark.parametrize(('gap', 'result'), [(6.5, 'blocked'), (11.5, 'arrived'), (20, 'arrived')])
def test_a_waypoint_beside_a_range_is_flown_to_or_refused_and_never_lapped(gap, result):
    scene = flown_by('px4', [40, 0, 40, gap - 40, 70, 0], [(40, -85, 6, 45)], knowledge_level=1)
    outcome = fly(scene.changed({'sim.time_limit': 50.0})).outcome
    assert (outcome.result, outcome.path_length < 125.0) == (result, True)
    assert ('waypoint 2 can never be reached' in outcome.reason) == (result == 'blocked')


@pytest.mark.parametrize('room', [8.0, 7.0])
def test_a_copter_leaves_a_home_that_is_too_near_the_fence_as_its_plan_says(room):
    scene = flown_by('px4', [60, 60], fence=[-room, -200, 300, -200, 300, 300, -room, 300])
    outcome, plan = fly(scene).outcome, evader_of(scene).plan(0.0, 0.0, 0.0)
    assert (outcome.result, plan.duration < outcome.time < plan.worst_duration) == ('arrived', True)


def test_with_every_waypoint_skipped_it_stays_where_it_is_and_says_why():
    flight = loop(-4.0, None, level=1)
    flight.evader.set_waypoints([(0.0, 0.0), (0.5, 0.0)], skip_unreachable=True)
    assert abs(flight.fly(3.0).position + 4.0) < 0.1
    assert (flight.state, 'no waypoint' in flight.commands[-1].reason) == (State.BLOCKED, True)


def test_it_flies_on_and_keeps_its_time_while_a_map_or_a_setting_changes():
    cells = np.zeros((300, 300), np.int8)
    cells[:180, 150:154] = 100
    flight = live(sites=[replace(SITE, x=-7.0, y=8.0, range=0.5)], margin=0.2, period=0.02)
    flight.evader.set_map(cells, 0.05, -7.5, -6.0)
    due = flight.fly(0.5).evader.due
    for tick in range(4):
        cells[-2, -2] ^= 100
        flight.evader.set_map(cells, 0.05, -7.5, -6.0)
        flight.evader.retune(Vehicle(), replace(flight.evader._knowledge.tuning, boldness=tick / 4))
        assert flight.fly(0.3).evader.due == due < math.inf
    assert min(command.speed for command in flight.commands[25:]) > 0.99


def on_a_curve(radius, step):
    points = [10 + 1j * radius * (1 - cmath.rect(1, k * step / radius)) for k in range(25)]
    return [n for point in points for n in (point.real, point.imag)]


@pytest.mark.parametrize(
    'waypoints',
    [
        on_a_curve(6.0, 1.0),
        [n for k in range(1, 5) for n in 2 * (-20.0 * k, 0.0)],
        [n for k in range(1, 200) for n in (0.1 * k, 0.0)],
    ],
    ids=['a tight curve', 'each given twice', '10 cm apart'],
)
def test_waypoints_of_any_spacing_are_flown_in_time(waypoints):
    scene = flown_by('px4', waypoints, max_delay=0.0, sim__wind__speed=0.6).changed(HEADWIND)
    assert punctuality_of(fly(scene), scene) is Punctuality.IN_TIME


def test_no_time_is_promised_for_a_goal_that_can_be_reached_only_while_launches_are_heard():
    plan = evader_of(flown_by('px4', [65, 0], [(0, 0, 7, 60)])).plan(120.0, 0.0, 0.0)
    assert (plan.duration < math.inf, plan.worst_duration) == (True, math.inf)


def test_a_launch_that_spends_a_site_does_not_bring_back_a_skipped_waypoint():
    flight = live(sites=[replace(SITE, pursuers=1)])
    flight.evader.set_waypoints([(-3.0, 2.0), (-1.4, 0.0), (3.0, 2.0)], skip_unreachable=True)
    due = flight.fly(0.5).evader.due
    flight.evader.report_launch('a', flight.time, 0.0, 0.0)
    assert (flight.fly(0.5).evader.due, flight.arrive() < due < math.inf) == (due, True)


def test_a_last_waypoint_that_a_site_covers_for_a_while_is_named_late_and_then_flown_to():
    flight = live(sites=[])
    flight.evader.set_waypoints([(0.0, 0.0)], skip_unreachable=True)
    flight.fly(0.5).evader.set_sites([SITE])
    assert (flight.fly(0.5).evader.due, Alert.LATE in flight.evader.alerts) == (math.inf, True)
    flight.evader.set_sites([])
    assert flight.arrive() < 8.0


def test_a_plan_from_inside_a_wall_to_the_same_place_ends():
    evader = LiveEvader(Vehicle(), [], obstacles=[[(-1, -1), (1, -1), (1, 1), (-1, 1)]])
    evader.set_goal(0.0, 0.0)
    assert evader.plan(0.0, 0.0, 0.0).duration < 1.0


def test_planning_between_commands_goes_by_the_clock(monkeypatch):
    """On a computer that is slow, so that its clock gains 10 ms between any two readings."""
    sites = [replace(SITE, x=5.0 * (k % 20), y=5.0 * (k // 20) + 0.1 * (k % 7)) for k in range(200)]
    flight, readings = live(110.0, sites, period=0.1), itertools.count()
    flight.evader.plan_between_steps()
    flight.tick()
    monkeypatch.setattr('rlp_nav.core.live.monotonic', lambda: 0.01 * next(readings))
    assert (flight.evader.plan_a_slice(), next(readings)) == (True, 4)


def test_the_time_left_stands_still_during_a_pause():
    flight = Loop(evader := evader_of(scenario(sites__alpha__x=50.0)), -3.0 + 0j)
    left = [flight.fly(0.1) and evader.snapshot().time_left[0] for _ in range(5)]
    evader.pause()
    for _ in range(20):
        flight.fly(0.1).evader.plan_a_slice()
        left.append(evader.snapshot().time_left[0])
    assert left[-8:] == pytest.approx([5.05] * 8, abs=0.1)
