"""Things die in mid-cut, under launches, and the audit finds no capture."""

import signal

import pytest
from diagnostic_msgs.msg import DiagnosticStatus
from flying import FLIGHT_TIME, SITE, scenario
from lifecycle_msgs.msg import Transition
from lifecycle_msgs.srv import ChangeState, GetState
from rig import PATIENCE
from std_srvs.srv import Trigger

HOSTILE = {'sim__launch__heading': None, 'sim__guidance': 'collision', 'sim__start__x': -1.8}
MARGIN = 0.0199


def mid_cut(make_rig, level=2, **changes):
    rig = make_rig(scenario(knowledge_level=level, **HOSTILE | changes)).begin().fly(1.5)
    assert abs(rig.base.position) < 1.6
    return rig


@pytest.mark.parametrize('level', [2, 3])
def test_the_launch_detector_dies(make_rig, level):
    rig = mid_cut(make_rig, level, sim__launch__interval=0.3)
    rig.detects = False
    rig.fly_until_said('no heartbeat, so flying as level 1')
    assert (rig.state, rig.values['knowledge_level']) == ('ESCAPING', '1')
    unseen = len(rig.referee.flights)
    outcome = rig.arrive()
    assert outcome.launches > unseen
    assert (outcome.result, outcome.audited_clearance > MARGIN) == ('arrived', True)


@pytest.mark.parametrize('level', [2, 3])
def test_odometry_stops_for_two_flight_times(make_rig, level):
    rig = mid_cut(make_rig, level, sim__launch__interval=0.3)
    rig.sends_odometry = False
    rig.fly(2 * FLIGHT_TIME)
    assert rig.status.level == DiagnosticStatus.ERROR
    assert 'odometry is lost' in rig.status.message
    assert rig.speed == 0.0
    assert abs(rig.base.position) > 1.7 + MARGIN
    rig.sends_odometry = True
    outcome = rig.arrive()
    assert (outcome.result, outcome.audited_clearance > MARGIN) == ('arrived', True)
    assert 'odometry' not in rig.status.message


@pytest.mark.long
def test_killed_and_restarted_outside_a_range_with_a_pursuer_in_flight(make_rig):
    slow = {'sites__alpha__speed': 0.5, 'vehicle__speed': 0.425, 'latency': 0.15}
    launches = {
        'sim__launch__trigger': 1.3,
        'sim__launch__delay': 0.0,
        'sim__launch__interval': 8.0,
        'sim__tracks__interval': 99.0,  # nothing tells the new process of that pursuer
    }
    scene = scenario(**HOSTILE | slow | launches | {'sim__start__x': -2.3}, control_rate=25.0)
    rig = make_rig(scene, as_process=True).begin()
    rig.fly_until(lambda: abs(rig.base.position) < 1.8)
    (pursuer,) = rig.referee.opponents.flying
    rig.kill_evader()
    rig.commands.clear()  # the base stops when commands do
    rig.fly(0.2, expect_command=False).start_evader()
    assert rig.referee.opponents.flying == [pursuer]
    outcome = rig.arrive()
    assert (outcome.result, outcome.audited_clearance > MARGIN) == ('arrived', True)
    assert min(map(abs, rig.referee.path)) < 1.6  # it cuts again once that pursuer is spent


def test_a_cancelled_goal_leaves_the_range_first_and_then_holds(make_rig):
    rig = mid_cut(make_rig)
    assert rig.call(Trigger, 'cancel_goal').success
    rig.fly_until_state('ESCAPING', 0.1).fly_until_state('IDLE', 3.0).fly(FLIGHT_TIME)
    assert rig.speed == 0.0
    assert abs(rig.base.position) > 1.7 + MARGIN
    assert rig.referee.outcome('blocked').audited_clearance > MARGIN


def test_a_late_tick_is_checked_afresh_and_reported(make_rig):
    rig = mid_cut(make_rig)
    rig.base.advance(rig.commands[-1], 0.1)
    rig.nanoseconds += 10**8
    rig.fly_until_said('control rate was missed')
    assert rig.arrive().result == 'arrived'


def test_a_jump_in_position_is_checked_afresh(make_rig):
    rig = mid_cut(make_rig)
    rig.base.position = -0.1 + 0j
    rig.fly_until_state('UNSAFE', 0.1)
    assert rig.status.level == DiagnosticStatus.ERROR
    assert float(rig.values['clearance']) < 0.0
    assert rig.speed == pytest.approx(1.0)


def transition(rig, number):
    assert rig.call(
        ChangeState, 'evader_node/change_state', transition=Transition(id=number)
    ).success
    return rig.call(GetState, 'evader_node/get_state').current_state.label


def test_without_autostart_it_is_silent_until_activated_and_stops_when_deactivated(make_rig):
    rig = make_rig(scenario(autostart=False, sim__start__x=-4.0))
    rig.sends_odometry = True
    rig.fly(0.5, expect_command=False)
    assert transition(rig, Transition.TRANSITION_CONFIGURE) == 'inactive'
    assert not rig.fly(0.5, expect_command=False).commands
    assert 'activate the node' in rig.status.message
    assert transition(rig, Transition.TRANSITION_ACTIVATE) == 'active'
    assert rig.fly(0.5).speed == pytest.approx(1.0)
    assert transition(rig, Transition.TRANSITION_DEACTIVATE) == 'inactive'
    count = len(rig.fly(0.1, expect_command=False).commands)
    assert rig.speed == 0.0
    assert len(rig.fly(0.5, expect_command=False).commands) == count


def test_a_launch_made_while_inactive_is_not_lost(make_rig):
    rig = make_rig(scenario(**HOSTILE, sim__launch__trigger=1.1, sim__launch__delay=0.0)).begin()
    transition(rig, Transition.TRANSITION_DEACTIVATE)
    rig.fly(0.7, expect_command=False)
    transition(rig, Transition.TRANSITION_ACTIVATE)
    launched = rig.referee.flights[0]
    assert launched.site == SITE
    assert rig.arrive().audited_clearance > MARGIN


@pytest.mark.parametrize('number', [signal.SIGINT, signal.SIGTERM], ids=lambda n: n.name)
@pytest.mark.long
def test_a_signal_ends_with_a_stop_and_status_0(make_rig, number):
    rig = make_rig(scenario(sim__start__x=-6.0), as_process=True).begin()
    rig.fly_until(lambda: rig.speed > 0.0)
    for _ in range(int(PATIENCE / 0.002)):  # ros2 launch repeats the signal
        rig.process.send_signal(number)
        rig.spin(0.002)
        if rig.process.poll() is not None:
            break
    rig.wait(lambda: rig.speed == 0.0)
    assert rig.commands[-1].header.stamp.sec == int(rig.now)
    assert rig.process.returncode == 0
    assert 'Traceback' not in rig.process.stderr.read()
