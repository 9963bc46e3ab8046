"""Clocks that step or crawl, late transforms, rival sources, and requests that make no sense."""

import time

import pytest
import rclpy
from bases import Base
from flying import scenario
from geometry_msgs.msg import PoseStamped, TwistStamped
from lifecycle_msgs.msg import Transition
from lifecycle_msgs.srv import ChangeState
from rclpy.clock import ClockType
from rclpy.qos import ReliabilityPolicy
from test_inputs import MARGIN, NO_GOAL, QUIET, audited, in_radar, launch, radar

from rlp_nav.messages import fields
from rlp_nav.nodes import convert
from rlp_nav.nodes.clock import NodeClock, Ticker
from rlp_nav.nodes.inputs.pursuers import stamp_of
from rlp_nav.nodes.outputs.warnings import LINGER


@pytest.mark.parametrize('step', [-5.0, 3600.0])
def test_the_evaders_time_and_its_ticks_go_on_through_a_step_of_the_wall_clock(monkeypatch, step):
    node = rclpy.create_node('stepped')
    clock, wall = NodeClock(node), time.time
    Ticker(node, clock, 0.02, lambda: None)
    assert [timer.clock.clock_type for timer in node.timers] == [ClockType.STEADY_TIME]
    before, old_stamp = clock.now(), convert.stamp(wall())
    monkeypatch.setattr(time, 'time', lambda: wall() + step)
    while not clock.steps:
        assert 0.0 <= clock.now() - before < 1.5
    for stamp in (old_stamp, convert.stamp(time.time())):
        assert clock.of(stamp) == pytest.approx(before, abs=1.5)
    node.destroy_node()


def test_after_a_small_step_of_the_wall_clock_no_report_looks_newer_than_it_is(monkeypatch):
    node = rclpy.create_node('stepped')
    clock, wall = NodeClock(node), time.time
    monkeypatch.setattr(time, 'time', lambda: wall() + 0.3)
    while not clock.steps:
        clock.now()
    made, header = clock.now() - 0.3, convert.header(time.time() - 0.3, '')
    assert stamp_of(header, clock) <= made + 0.1
    node.destroy_node()


def test_a_slow_clock_is_named_and_planned_for(make_rig):
    rig = make_rig(scenario(sim__launch__heading=None, sim__start__x=-2.2, latency=0.1))
    rig.period = 0.045
    outcome = rig.begin().arrive()
    assert 'each command lasts 0.045 s' in rig.status.message
    assert outcome.audited_clearance > MARGIN
    rig.period = 0.02
    assert 'each command' not in rig.fly(LINGER + 0.3).status.message


def test_the_wait_after_the_first_heartbeat_is_named(make_rig):
    rig = make_rig(scenario(**QUIET)).fly_until_said('a launch may have gone unseen')
    assert 'unseen' not in rig.begin().status.message


def test_a_launch_whose_transform_is_late_is_guarded_against_and_then_placed(make_rig):
    known_until = [float('inf')]

    def lagging(target, source, stamp):
        return radar(target, source, stamp) if fields.seconds(stamp) <= known_until[0] else None

    far = {f'sites__far__{k}': v for k, v in {'x': -1, 'y': 3, 'speed': 1, 'range': 1}.items()}
    rig = make_rig(scenario(**QUIET, **far, sites__alpha__pursuers=1), lookup=lagging)
    launched = rig.begin().fly(1.0).now
    known_until[0] = launched - 0.1
    launch(rig, launched, 'radar', in_radar(0j))
    rig.fly(0.2).spin(0.11)
    assert rig.fly(0.02).values['live_pursuers'] == '1'
    known_until[0] = float('inf')
    launch(rig, launched, 'radar', in_radar(0j))
    rig.arrive()
    assert audited(rig, launched) > MARGIN
    assert not any('every site' in s.message or 'one id' in s.message for s in rig.statuses)
    assert rig.evader._evader.snapshot().zones(2)[0].is_live is False  # it was counted there


def test_a_second_source_of_the_pose_is_ignored_and_named(make_rig):
    rig = make_rig(scenario(**QUIET))
    rival = rig.publisher(PoseStamped, 'pose')
    rig.begin().fly(0.1)
    rig.each_step = lambda: rival.publish(PoseStamped(header=convert.header(rig.now, 'map')))
    assert rig.arrive().path_length < 5.2
    assert f'{rig.namespace}/pose, is ignored' in rig.status.message


def test_a_needless_lifecycle_request_is_refused_and_it_flies_on(make_rig):
    rig = make_rig(scenario(**QUIET)).begin()
    for number in (Transition.TRANSITION_CONFIGURE, Transition.TRANSITION_ACTIVATE, 99):
        request = {'transition': Transition(id=number)}
        assert not rig.call(ChangeState, 'evader_node/change_state', **request).success
    assert rig.fly(0.2).speed == pytest.approx(1.0)


def test_a_goal_is_set_one_half_at_a_time_and_half_of_one_is_not_flown_to(make_rig):
    rig = make_rig(scenario(**QUIET, **NO_GOAL)).begin()
    for x, y in ((-3.0, 1.0), (-2.5, -0.5)):
        assert rig.set_parameters({'goal.x': x}).successful
        assert rig.fly(1.0).speed == 0.0
        assert 'half of a goal' in rig.status.message
        assert rig.set_parameters({'goal.y': y}).successful
        rig.fly(0.1).arrive()
        assert abs(rig.base.position - complex(x, y)) < 0.03
    assert rig.set_parameters({'goal.y': 0.0}).successful
    assert abs(rig.fly(6.0).base.position + 2.5) < 0.03  # no other half came, so that was all


def test_qos_overrides_are_obeyed(make_rig):
    class Sensor(Base):
        command_topic, command_qos = '/overridden', rclpy.qos.qos_profile_sensor_data

    override = {'qos_overrides./overridden.publisher.reliability': 'best_effort'}
    scene = scenario(cmd_vel_topic='/overridden')
    rig = make_rig(scene, Sensor, own=scene.given | override)
    (end,) = (p for p in rig.evader.publishers if p.msg_type is TwistStamped)
    assert end.qos_profile.reliability == ReliabilityPolicy.BEST_EFFORT
