"""The second promise: whatever launches, a trip takes at most so much longer than going round."""

import cmath
import math
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
from flying import SITE, loop, scenario

from rlp_nav import Evader, State, Vehicle
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.model import HELD_UP
from rlp_nav.core.motion import Move, Pose
from rlp_nav.core.routing.discs import finish
from rlp_nav.core.routing.route import Route, RouteRequest, keep_out_lengths, plan_route
from rlp_nav.core.steering.follower import Aim, Follower
from rlp_nav.settings import files
from rlp_nav.settings.evaders import evader_of
from rlp_nav.sim.campaign import punctuality_of
from rlp_nav.sim.engagement import fly

IDEAL = {'period': 0.004, 'margin': 0.0, 'goal_tolerance': 1e-3, 'boldness': 1.0}
ROUND_THE_SITE = 5.812  # s


def test_with_no_delay_at_all_it_still_saves_a_quarter_of_the_papers_trip():
    assert loop(-1.7, max_delay=0.0, **IDEAL | {'period': 0.002}).arrive() <= 4.40


@pytest.mark.parametrize(('ratio', 'max_delay', 'saving'), [(1.2, 0.0, 0.12), (1.2, 0.05, 0.165)])
def test_a_quiet_trip_saves_nearly_what_is_possible(ratio, max_delay, saving):
    flight = loop(-2.55, sites=[replace(SITE, speed=ratio)], max_delay=max_delay, **IDEAL)
    assert flight.arrive() <= (1.0 - saving) * 6.282


@pytest.mark.parametrize('max_delay', [0.0, 0.05])
@pytest.mark.parametrize(('first', 'interval'), [(0.1, 0.4), (0.6, 9.0), (1.1, 1.5), (1.5, 0.7)])
def test_no_launches_make_it_later_than_it_may_be(first, interval, max_delay):
    flight, due = loop(-1.7, max_delay=max_delay, **IDEAL | {'period': 0.01}), first
    while flight.tick().state is not State.ARRIVED:
        if flight.time >= due:
            flight.evader.report_launch(str(due), flight.time, 0.0, 0.0)
            due += interval
        assert flight.time <= (1.0 + max_delay) * (ROUND_THE_SITE + 0.02)


@pytest.mark.parametrize('max_delay', [0.0, 0.25])
@pytest.mark.parametrize(
    'changes',
    [
        {},
        {'sim__detector__blind_from': 3.0, 'sim__detector__blind_for': 1e9},
        {'vehicle__max_acceleration': 2.0, 'vehicle__response_time': 0.1, 'sim__lag': 0.1},
        {'vehicle__max_turn_rate': 3.0, 'vehicle__can_stop': False},
        {'vehicle__max_turn_rate': 3.0, 'vehicle__drift': 0.1, 'sim__wind__speed': 0.1},
    ],
    ids=str,
)
def test_a_wall_under_unending_fire_is_passed_within_the_plans_worst(changes, max_delay):
    fire = {'sim__launch__interval': 0.6, 'sim__launch__trigger': 1.0, 'control_rate': 20.0}
    scene = scenario('wall', boldness=1.0, max_delay=max_delay, **fire | changes)
    plan, outcome = evader_of(scene).plan(-4.0, 1.6, 0.0), fly(scene).outcome
    assert plan.worst_duration == pytest.approx((1.0 + max_delay) * plan.keep_out_duration)
    assert (outcome.result, outcome.time <= plan.worst_duration) == ('arrived', True)


@pytest.mark.parametrize(
    'vehicle', [Vehicle(), Vehicle(max_turn_rate=3.0)], ids=['ideal', 'wheeled']
)
def test_a_plan_is_what_is_then_flown_and_changes_nothing(vehicle):
    scene = scenario(boldness=0.6, sim__launch__trigger=0.0, sim__start__x=-3.0)
    scene = scene.changed({'vehicle.max_turn_rate': vehicle.max_turn_rate})
    plan = (evader := evader_of(scene)).plan(-3.0, 0.0, 0.0)
    run, level_1 = fly(scene, evader), fly(scene.changed({'knowledge_level': 1})).outcome.time
    assert run.commands == fly(scene).commands
    assert (plan.duration, plan.reason) == (pytest.approx(run.outcome.time, rel=0.01), '')
    assert level_1 <= plan.keep_out_duration <= 1.08 * level_1
    assert (plan.path[0], plan.path[-1]) == ((-3.0, 0.0), pytest.approx((2.55, 0.0), abs=0.03))


@pytest.mark.parametrize(
    ('count', 'goal', 'can_arrive', 'reason'),
    [(10, 0j, True, 'no route keeps out'), (30, 0j, False, 'no route'), (10, None, False, 'goal')],
)
def test_a_plan_with_no_way_round_says_so(count, goal, can_arrive, reason):
    ring = [cmath.rect(5.2, math.tau * k / count) for k in range(count)]
    sites = [replace(SITE, x=at.real, y=at.imag) for at in ring]
    plan = loop(-9.0, goal, sites).evader.plan(-9.0, 0.0, 0.0)
    assert (plan.duration < math.inf, plan.worst_duration) == (can_arrive, math.inf)
    assert reason in plan.reason


@pytest.mark.parametrize('seed', range(6))
def test_the_search_from_the_goal_agrees_with_a_route_from_each_point(seed):
    rng = Random(seed)

    def point():
        return complex(rng.uniform(-6.0, 6.0), rng.uniform(-6.0, 6.0))

    request = RouteRequest({Zone(point(), 1.0, 1.0, 0.0, 1.0): rng.uniform(1, 2) for _ in range(7)})
    lengths = finish(keep_out_lengths(-9.0, 9.0, request))
    finish(lengths.complete(math.inf))
    outside = [
        at
        for at in (point() for _ in range(20))
        if all(abs(at - zone.centre) > r for zone, r in request.radii.items())
    ]
    for start in outside:
        route = finish(plan_route(start, 9.0, request))
        assert lengths.from_point(start)[0] == pytest.approx(route.left[0], rel=0.002)
    assert outside


@pytest.mark.parametrize('bad', [-0.1, math.nan, math.inf, 'long'])
def test_a_bad_max_delay_is_refused_by_name(bad):
    with pytest.raises(ValueError, match='max_delay must be'):
        Evader(Vehicle(), [SITE], max_delay=bad)


def test_launches_from_beside_the_site_do_not_put_the_deadline_off():
    scene = scenario('wall', sim__launch__noise=0.01, sim__launch__interval=0.6, control_rate=20.0)
    plan, run = evader_of(scene).plan(-4.0, 1.6, 0.0), fly(scene)
    assert (run.outcome.result, run.outcome.launches > 8) == ('arrived', True)
    assert run.outcome.time <= 1.01 * plan.worst_duration  # the ranges are 1% wider by then


LATE_TRIPS = sorted(Path(__file__).with_name('late_trips').glob('*.yaml'))


@pytest.mark.parametrize('path', LATE_TRIPS, ids=lambda path: path.stem)
def test_a_trip_that_was_once_late_is_in_time(path):
    run = fly(scene := files.load(str(path)))
    assert (run.outcome.result, punctuality_of(run, scene).is_fault) == ('arrived', False)


@pytest.mark.parametrize('rounding', [1e-15, -1e-15])
def test_the_step_of_no_length_that_begins_a_route_from_on_a_circle_is_passed(rounding):
    follower = Follower(Route([0j, complex(rounding), 1.0 + 0j, 2.0 - 1j], {}, True))
    assert follower._is_behind(1, Pose(0.3 + 0j, 0.0, Move(1.0)))


def test_one_search_after_another_does_not_hide_that_the_vehicle_is_stuck(monkeypatch):
    flight = loop(level=1).fly(0.2)
    monkeypatch.setattr(Follower, 'aim', lambda *_: Aim(0.0, 5.6, stop_in=0.0))
    for tick in range(100):
        flight.evader.set_sites([SITE, replace(SITE, x=40.0 + tick)])
        flight.tick()
    assert HELD_UP in {command.reason for command in flight.commands}


@pytest.mark.parametrize('seconds', [0.3, 0.6, 1.0])
def test_a_vehicle_that_is_too_deep_for_any_straight_course_does_not_turn_back(seconds):
    flight = loop(boldness=1.0, latency=0.05).fly(seconds)
    evader = flight.evader
    navigator, threats = evader._pilot.navigator, evader._guard.threats
    blind = Threats(threats.time, threats.pose, replace(threats.facts, level=1), None)
    follower = Follower(route := navigator.router.solution.way_round(threats.pose))
    aim, ahead = follower.aim(navigator.cones(blind)), route.points[follower.waypoint + 1]
    assert math.cos(aim.heading - cmath.phase(ahead - threats.pose.position)) > 0.0


def test_a_near_goal_after_an_arrival_is_a_new_trip_with_its_own_time():
    flight = loop(start=-3.0, goal=-3.0 + 0.3j, max_delay=0.0).fly_until(State.ARRIVED)
    for y in (0.0, 0.3, 0.0):
        flight.fly(1.0).evader.set_goal(-3.0, y)
        flight.fly_until(State.ARRIVED, 0.4)
    assert (flight.evader.alerts, {command.reason for command in flight.commands}) == ({}, {''})
