"""Nothing outside the guard stops its commands, or gets round it."""

import pytest
from flying import FLIGHT_TIME, scenario
from test_outages import MARGIN, mid_cut

from rlp_nav.nodes import process
from rlp_nav.nodes.drawing.display import Display
from rlp_nav.nodes.inputs.pursuers import PursuerInput
from rlp_nav.nodes.inputs.take_off import TakeOff
from rlp_nav.nodes.mission.goals import GoalInput
from rlp_nav.nodes.outputs.diagnostics import Diagnostics


@pytest.mark.parametrize(
    ('part', 'method'),
    [
        (Display, 'work'),
        (Diagnostics, 'review'),
        (GoalInput, 'take_waiting'),
        (PursuerInput, 'take_waiting'),
        (TakeOff, 'note'),
    ],
)
def test_an_exception_is_logged_and_named_and_the_trip_goes_on(
    make_rig, monkeypatch, internal_errors, part, method
):
    rig = mid_cut(make_rig)
    rig.may_fail = True
    with monkeypatch.context() as patch:
        patch.setattr(part, method, lambda *_: 1 / 0)
        assert rig.fly(0.5).speed == pytest.approx(1.0)
    rig.fly_until_said('internal error in')
    assert rig.arrive().audited_clearance > MARGIN
    assert 'ZeroDivisionError' in internal_errors.pop()


def test_an_exception_in_a_callback_counts_as_a_lost_launch(make_rig, internal_errors):
    rig = mid_cut(make_rig)
    rig.may_fail = True
    timer = rig.evader.create_timer(0.0, lambda: 1 / 0)
    while not internal_errors:
        process.spin_once(rig._executor, rig.evader)
    timer.cancel()
    rig.fly_until_said('internal error in a callback').fly(0.2)
    assert rig.values['knowledge_level'] == '1'
    assert rig.arrive().audited_clearance > MARGIN
    internal_errors.clear()


@pytest.mark.parametrize(
    'change',
    [
        {'goal.x': 1e300, 'goal.y': 0.0},
        {'margin': 1e300},
        {'vehicle.speed': 1e-300},
        {'vehicle.yaw_error': 2.0},
        {'fence': '[' * 900 + ']' * 900},
        {'sites.alpha.x': None, 'sites.alpha.y': None}
        | {'sites.alpha.latitude': 1.0, 'sites.alpha.longitude': 1.0},
    ],
    ids=lambda change: next(iter(change)),
)
def test_an_absurd_change_or_one_that_would_lose_a_site_is_refused_by_name(make_rig, change):
    rig = make_rig(scenario(navsat_topic='fix')).begin().fly(0.2)
    result = rig.set_parameters(change)
    assert not result.successful
    assert next(iter(change)).removesuffix('.x') in result.reason
    assert rig.fly(0.2).speed == pytest.approx(1.0)


def test_a_goal_that_cannot_be_placed_yet_leaves_the_range_and_waits(make_rig):
    rig = mid_cut(make_rig, navsat_topic='fix')
    assert rig.set_parameters({'goal.latitude': 1.0, 'goal.longitude': 1.0}).successful
    rig.fly_until_state('ESCAPING', 0.2).fly(2 * FLIGHT_TIME)
    assert (rig.speed, abs(rig.base.position) > 1.7) == (0.0, True)
    assert 'no satellite fix' in rig.status.message
    assert rig.referee.outcome('blocked').audited_clearance > MARGIN


def test_a_vehicle_outside_the_fence_is_told_so(make_rig):
    scene = scenario(fence=[-1.0, 5.0, 1.0, 5.0, 0.0, 9.0], goal__x=None, goal__y=None)
    rig = make_rig(scene).begin().fly_until_said('UNSAFE, the vehicle is outside the fence')
    assert rig.fly(0.5).speed == 0.0
