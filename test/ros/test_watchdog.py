"""The evader is killed or frozen at its deepest, with a launch, and the watchdog gets it out."""

import cmath
import os
import signal
from collections import deque
from itertools import pairwise

import pytest
from bases import Base, Holonomic, Nav2Stamped
from flying import scenario
from geometry_msgs.msg import Twist, Vector3
from lifecycle_msgs.msg import Transition
from rig import PATIENCE
from std_msgs.msg import String
from test_outages import transition

from rlp_nav.messages import fields
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.watchdog_node import WatchdogNode

SCENE = {
    'control_rate': 10.0,
    'watchdog_timeout': 0.3,
    'boldness': 1.0,
    'margin': 0.1,
    'latency': 0.1,
    'heartbeat_timeout': 0.5,
    'odom_timeout': 0.5,
    'goal_tolerance': 0.5,
    'sites__alpha__range': 8.0,
    'goal__x': 13.0,
    'sim__start__x': -13.0,
    'sim__launch__trigger': 0.0,
    'sim__launch__heading': None,
    'sim__detector__interval': 0.1,
    'sim__guidance': 'collision',
}
COPTER = {'vehicle__response_time': 0.3, 'vehicle__max_acceleration': 2.0, 'vehicle__drift': 0.03}
AIRCRAFT = {'vehicle__can_stop': False, 'vehicle__max_turn_rate': 1.4, 'command_frame': 'unicycle'}
AIRCRAFT |= {'vehicle__response_time': 0.2, 'vehicle__drift': 0.02}


class Copter(Base):
    lag = 0.2


class Aircraft(Nav2Stamped):
    frame = 'map'

    def __init__(self, position, yaw):
        super().__init__(position, yaw)
        self.velocity = 1.0


class Spinning(Holonomic):
    def wanted(self, command, duration):
        self.yaw += 0.5 * (turn := command.twist.angular.z * duration)
        velocity = super().wanted(command, duration)
        self.yaw += 0.5 * turn
        return velocity


def watched(make_rig, settings, base, **options):
    rig = make_rig(scenario(**SCENE | settings), base, **options)
    rig.watchdog = rig.add_node(WatchdogNode)
    phases = rig.listen(String, topics.WATCHDOG_STATUS, topics.LATCHED)
    rig.phase = lambda: phases[-1].data.split()[0].rstrip('+') if phases else ''
    rig.fly_slowly_until(lambda: rig.phase() and 'no watchdog' not in rig.status.message)
    return rig.begin()


@pytest.mark.parametrize('stop', [signal.SIGKILL, signal.SIGSTOP], ids=['killed', 'frozen'])
@pytest.mark.parametrize(('settings', 'base'), [(COPTER, Copter), (AIRCRAFT, Aircraft)])
@pytest.mark.long
def test_the_vehicle_gets_out_uncaught_and_a_woken_evader_goes_on(make_rig, settings, base, stop):
    rig = watched(make_rig, settings, base, as_process=True)
    rig.fly_until(lambda: rig.base.position.real > -0.5)
    assert abs(rig.base.position) < 5.5
    rig.process.send_signal(stop)
    os.waitid(os.P_PID, rig.process.pid, os.WEXITED | os.WSTOPPED | os.WNOWAIT)
    rig.launch_now()
    rig.spin(0.1)  # lets its last plan in
    rig.fly(10.0, expect_command=False)
    outcome = rig.referee.outcome('blocked')
    assert (outcome.launches, outcome.audited_clearance > 0.099) == (1, True)
    assert (abs(rig.base.position) > 8.1, rig.phase()) == (True, 'holding')
    assert rig.speed == pytest.approx(float(base is Aircraft), abs=0.05)
    if stop == signal.SIGSTOP:
        count = len(rig.commands)
        rig.process.send_signal(signal.SIGCONT)
        rig.fly_slowly_until(lambda: rig.phase() == 'armed')
        assert rig.arrive(PATIENCE).audited_clearance > 0.099
        stamps = [fields.seconds(command.header.stamp) for command in rig.commands[count:]]
        assert len(stamps) - len(set(stamps)) <= 2  # only the tick of the handover has both


def test_a_dead_watchdog_is_named_and_the_evader_then_keeps_out(make_rig):
    rig = watched(make_rig, COPTER, Copter)
    rig.fly_until(lambda: abs(rig.base.position) < 7.0).remove_node(rig.watchdog)
    rig.fly_until_said('no watchdog').fly_until(lambda: abs(rig.base.position) > 8.0)
    out = len(rig.referee.path)
    rig.arrive()
    assert min(map(abs, rig.referee.path[out:])) > 8.0
    assert rig.values['knowledge_level'] == '1'
    assert not any('UNSAFE' in status.message for status in rig.statuses)


def test_a_deactivated_evader_stands_the_watchdog_down(make_rig):
    rig = watched(make_rig, COPTER, Copter).fly(1.0)
    transition(rig, Transition.TRANSITION_DEACTIVATE)
    count = len(rig.fly(0.1, expect_command=False).commands)
    assert (len(rig.fly(1.0, expect_command=False).commands), rig.phase()) == (count, 'idle')


def escaping(make_rig, settings):
    """Return a rig whose evader froze deep in the range, and the plans that it had sent."""
    rig = watched(make_rig, COPTER | settings, Copter)
    plans = rig.listen(String, topics.WATCHDOG_PLAN, topics.NEWEST)
    rig.fly_until(lambda: abs(rig.base.position) < 5.7).launch_now()
    rig.freeze_evader(0.5)
    return rig, plans


def test_a_plan_that_was_made_before_a_freeze_does_not_replace_the_one_being_flown(make_rig):
    rig, plans = escaping(make_rig, {})
    rig.publisher(String, topics.WATCHDOG_PLAN, topics.NEWEST).publish(plans[0])
    assert rig.fly(0.5, expect_command=False).phase() == 'escaping'


def test_an_evader_that_pauses_again_still_waits_for_the_hold(make_rig):
    rig, plans = escaping(make_rig, {})
    rig.fly(0.2, expect_command=False)
    count = len(plans)
    with rig.frozen(rig.watchdog):  # so that the evader ticks before it hears of it
        rig.freeze_evader(0.9).fly(0.1, expect_command=False)
    assert (rig.fly(0.3, expect_command=False).phase(), len(plans)) == ('escaping', count)


def test_a_restarted_evader_that_thinks_it_is_on_the_ground_lets_the_escape_end(make_rig):
    rig, _ = escaping(make_rig, {'takeoff_height': 1.0})
    rig.restart_evader(without=('goal.x', 'goal.y'))
    assert abs(rig.fly_slowly_until(lambda: rig.phase() != 'escaping').base.position) > 8.0


def test_at_a_slow_pace_only_the_evader_commands(make_rig):
    rig = watched(make_rig, COPTER | {'watchdog_timeout': 0.7}, Copter)
    counts = [len(rig.freeze_evader(0.5).fly(0.1).commands) for _ in range(20)]
    assert counts[-1] - counts[-11] == 10


def test_an_aircraft_is_taken_back_in_its_turn_and_within_its_limits(make_rig):
    limits = {'vehicle__max_turn_acceleration': 1.0, 'sim__start__x': -20.0}
    rig = watched(make_rig, AIRCRAFT | limits, Aircraft).fly(3.0).freeze_evader(5.0)
    count = len(rig.commands) - 1
    assert rig.fly(1.5, expect_command=False).phase() == 'armed'
    rates = [command.twist.angular.z for command in rig.commands[count:]]
    assert abs(rates[0]) > 0.5
    assert max(abs(b - a) for a, b in pairwise(rates)) < 0.101


def test_the_watchdog_steers_by_poses_as_old_as_the_evader_was_last_told_to_take(make_rig):
    rig = watched(make_rig, COPTER | {'odom_timeout': 0.2}, Copter)
    rig.set_parameters({'odom_timeout': 0.9})
    rig.edit_odometry = lambda message: setattr(
        message.header, 'stamp', convert.stamp(rig.now - 0.4)
    )
    with rig.fly(2.0).frozen(rig.evader):  # it has settled by then, so its hold is a small one
        rig.fly(4.0, expect_command=False)
        rig.base.position += 1.0j
        assert rig.fly(1.0, expect_command=False).speed > 0.0


def test_an_evader_that_is_restarted_at_a_low_hover_keeps_the_vehicle(make_rig):
    rig = watched(make_rig, COPTER | {'takeoff_height': 2.0}, Copter)
    height = [0.01]
    rig.edit_odometry = lambda message: setattr(message.pose.pose.position, 'z', height[0])
    rig.fly(2.0, expect_command=False)
    height[0] = 2.5
    rig.fly(3.0, expect_command=False).restart_evader()
    rig.fly_slowly_until(lambda: rig.phase() == 'holding')
    rig.fly_slowly_until(lambda: rig.phase() != 'holding')
    assert rig.fly(1.0, expect_command=False).phase() == 'armed'


def test_the_watchdog_allows_for_the_yaw_rate_that_an_old_pose_has_yet_to_show(make_rig):
    settings = {'filter_commands': True, 'command_frame': 'body', 'odom_timeout': 1.0}
    rig = watched(make_rig, COPTER | settings | {'sim__start__x': -30.0}, Spinning)
    caller, states = rig.publisher(Twist, 'cmd_vel_in'), deque(maxlen=7)

    def delay(message):
        states.append((message.header, message.pose))
        message.header, message.pose = states[0]

    def drive():
        velocity = cmath.rect(1.0, -rig.base.yaw - 0.05)
        caller.publish(Twist(linear=Vector3(x=velocity.real, y=velocity.imag), angular=spin))

    rig.edit_odometry, rig.each_step, spin = delay, drive, Vector3(z=1.0)
    with rig.fly_slowly_until(lambda: rig.speed > 0.99).fly(2.0).frozen(rig.evader):
        command = rig.fly(0.4, expect_command=False).commands[-1].twist
    direction = complex(command.linear.x, command.linear.y) * cmath.rect(1.0, rig.base.yaw)
    assert (command.angular.z, cmath.phase(direction)) == (0.0, pytest.approx(0.0, abs=0.15))
