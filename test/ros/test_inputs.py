"""Odd messages, frames and stamps. Many are faults that other nodes have shipped."""

import cmath
import math

import pytest
from bases import Base, Holonomic, Nav2Stamped
from diagnostic_msgs.msg import DiagnosticStatus
from flying import FLIGHT_TIME, SITE, scenario
from geometry_msgs.msg import Quaternion, Transform, TransformStamped, Twist, Vector3
from rclpy.qos import qos_profile_sensor_data
from std_msgs.msg import Float64

from rlp_nav.core.model import MAX_PURSUERS
from rlp_nav.messages import fields
from rlp_nav.nodes import convert
from rlp_nav.sim.audit import FlownPath
from rlp_nav.sim.detector import Report

QUIET = {'sim__launch__trigger': 0.0, 'sim__start__x': -1.8}
NO_GOAL = {'goal__x': None, 'goal__y': None}
MARGIN = 0.0199


def radar(target, source, stamp):
    """A frame whose origin is at (10, 0), turned a quarter to the left."""
    if (target, source) != ('map', 'radar'):
        return None
    return Transform(translation=Vector3(x=10.0), rotation=convert.quaternion(math.pi / 2))


def in_radar(position):
    return (position - 10.0) / 1j


def launch(rig, stamp, frame='map', position=0j):
    rig.reports.publish([Report('launch', stamp, 'odd', position)], frame)


def audited(rig, launched):
    return FlownPath(rig.referee.times, rig.referee.path).clearance([(SITE, launched)])


def depth(rig):
    return 1.7 - min(map(abs, rig.referee.path))


def test_it_commands_zero_from_the_first_tick_and_says_what_it_lacks(make_rig):
    rig = make_rig(scenario(**QUIET, **NO_GOAL))
    headings = rig.listen(Float64, 'cmd_heading')
    rig.beats = False
    rig.fly_until_said('no odometry yet').fly_until_said('no heartbeat')
    rig.beats = True
    rig.begin().fly(0.5)
    assert (rig.state, rig.status.level) == ('IDLE', DiagnosticStatus.OK)
    assert all(command.twist == Twist() for command in rig.commands)
    assert not headings
    rig.send_goal(-1.8 + 3j, 'map')
    assert headings[-1].data == pytest.approx(math.pi / 2)


def test_every_command_is_freshly_stamped_stops_included(make_rig):
    rig = make_rig(scenario(**QUIET))
    rig.begin().arrive()
    stamps = [fields.seconds(command.header.stamp) for command in rig.commands[-300:]]
    assert stamps == pytest.approx([rig.now - 0.02 * age for age in range(299, -1, -1)], abs=1e-6)
    assert rig.speed == 0.0


def test_best_effort_odometry_is_received(make_rig):
    sensor = type('Sensor', (Base,), {'state_qos': qos_profile_sensor_data})
    assert make_rig(scenario(**QUIET), sensor).begin().arrive().result == 'arrived'


def test_a_goal_in_another_frame_is_transformed_or_refused_by_name(make_rig):
    rig = make_rig(scenario(**QUIET), lookup=radar).begin().fly(0.1)
    rig.send_goal(-3.0, 'mars').fly_until_said('no transform from "mars" to "map"')
    rig.arrive()
    assert abs(rig.base.position - 2.55) < 0.05
    rig.send_goal(in_radar(4 + 1j), 'radar').arrive()
    assert abs(rig.base.position - (4 + 1j)) < 0.05


@pytest.mark.parametrize(
    ('frame', 'position', 'words'),
    [
        ('radar', in_radar(0j), ''),
        ('mars', 50j, 'counts as one from every site'),
        ('map', complex(math.nan), 'counts as one from every site'),
    ],
)
def test_a_launch_is_transformed_or_counts_against_every_site(make_rig, frame, position, words):
    rig = make_rig(scenario(**QUIET), lookup=radar).begin().fly(1.0)
    launch(rig, launched := rig.now, frame, position)
    assert words in rig.fly(0.1).status.message
    assert 'unknown place' not in rig.status.message
    rig.arrive()
    assert audited(rig, launched) > MARGIN


def test_tracks_in_another_frame_shorten_the_path_and_unplaced_ones_do_not(make_rig):
    lengths = {}
    for frame in ('radar', 'mars'):
        rig = make_rig(scenario(**QUIET, knowledge_level=3), lookup=radar).begin().fly(1.0)
        launch(rig, launched := rig.now)
        fleeing = in_radar(-0.49j * SITE.speed)
        rig.fly(0.5).reports.publish([Report('track', rig.now, 'odd', fleeing)], frame)
        assert ('only proves a launch' in rig.fly(0.1).status.message) == (frame == 'mars')
        lengths[frame] = rig.arrive().path_length
        assert (audited(rig, launched) > MARGIN) == (frame == 'mars')
        rig.close()
    assert lengths['radar'] < lengths['mars'] - 0.05


def test_odometry_in_another_frame_is_transformed_and_commanded_in_its_own(make_rig):
    class InRadar(Base):
        frame = 'radar'

        def state(self, time):
            message = super().state(time)
            message.pose.pose.position = convert.point(in_radar(self.position))
            return message

        def wanted(self, command, duration):
            return 1j * super().wanted(command, duration)

    rig = make_rig(scenario(frame='map'), InRadar, lookup=radar).begin()
    assert rig.arrive().result == 'arrived'
    assert abs(rig.base.position - 2.55) < 0.05
    assert rig.commands[-1].header.frame_id == 'radar'


def test_an_unnormalised_quaternion_is_normalised(make_rig):
    def stretch(message):
        q = message.pose.pose.orientation
        q.z, q.w = 7.0 * q.z, 7.0 * q.w

    rig = make_rig(scenario(command_frame='body', sim__start__yaw=2.0), Holonomic)
    rig.edit_odometry = stretch
    assert rig.begin().arrive().path_length < 5.76


@pytest.mark.parametrize(('base', 'moves'), [(Base, True), (Nav2Stamped, False)])
def test_a_zero_quaternion_is_refused_where_yaw_is_needed(make_rig, base, moves):
    unicycle = {} if moves else {'command_frame': 'unicycle', 'vehicle__max_turn_rate': 1.5}
    rig = make_rig(scenario(**QUIET, **unicycle), base)
    rig.edit_odometry = lambda m: setattr(m.pose.pose, 'orientation', Quaternion(w=0.0))
    rig.begin().fly(0.5)
    assert (rig.speed > 0.0) == moves
    assert ('orientation is zero' in rig.status.message) != moves


def test_nan_in_odometry_is_dropped_and_reported_and_never_published(make_rig):
    rig = make_rig(scenario()).begin().fly(1.0)
    rig.edit_odometry = lambda message: setattr(message.pose.pose.position, 'y', math.nan)
    rig.fly(0.1)
    assert 'odometry dropped: its position is NaN' in rig.status.message
    rig.edit_odometry = lambda message: None
    assert rig.arrive().result == 'arrived'
    assert all(cmath.isfinite(complex(c.twist.linear.x, c.twist.linear.y)) for c in rig.commands)


@pytest.mark.parametrize('skew', [None, 100.0], ids=['zero', 'future'])
def test_badly_stamped_odometry_is_used_but_still_times_out(make_rig, skew):
    rig = make_rig(scenario(**QUIET)).begin()
    rig.edit_odometry = lambda m: setattr(
        m.header, 'stamp', convert.stamp(rig.now + skew if skew else 0.0)
    )
    assert 'zero or future stamp' in rig.fly(0.5).status.message
    assert rig.speed > 0.0
    rig.sends_odometry = False
    assert 'odometry is lost' in rig.fly(0.3).status.message


@pytest.mark.parametrize('skew', [None, 100.0], ids=['zero', 'future'])
def test_a_badly_stamped_launch_is_avoided_and_reported(make_rig, skew):
    rig = make_rig(scenario(**QUIET)).begin().fly(1.0)
    launched = rig.now - 0.04
    launch(rig, rig.now + skew if skew else 0.0)
    rig.fly_until_said('zero or in the future').arrive()
    assert audited(rig, launched) > MARGIN


@pytest.mark.parametrize('skew', [None, 0.5], ids=['zero', 'future'])
def test_badly_stamped_heartbeats_do_not_make_it_bolder(make_rig, skew):
    rig = make_rig(scenario(**QUIET))
    rig.beats = False
    rig.edit_odometry = lambda _: rig.reports.publish(
        [Report('heartbeat', rig.now + skew if skew else 0.0)], 'map'
    )
    rig.begin().arrive()
    assert depth(rig) < 0.0
    assert 'zero or in the future' in rig.status.message


def test_a_report_later_than_latency_is_reported(make_rig):
    rig = make_rig(scenario(**QUIET)).begin().fly(0.5)
    launch(rig, rig.now - 0.3)
    assert 'later than latency' in rig.fly(0.1).status.message
    assert rig.status.level == DiagnosticStatus.WARN


def test_a_vehicle_that_does_not_keep_its_velocity_is_reported(make_rig):
    rig = make_rig(scenario(sim__start__x=-9.0)).begin().fly(1.5)
    assert rig.status.level == DiagnosticStatus.OK
    rig.base.wanted = lambda command, duration: 0.5
    assert 'not keeping its commanded velocity' in rig.fly(2.2).status.message


def test_when_the_clock_jumps_back_it_goes_on(make_rig):
    rig = make_rig(scenario(**QUIET)).begin().fly(1.0)
    launch(rig, rig.now)
    rig.fly(0.1)
    rig.nanoseconds -= 500 * 10**9
    rig.base.position, rig.sends_odometry, rig.referee = -1.8 + 0j, False, None
    rig.commands.clear()
    rig.restart_detector()
    rig.fly(0.1, expect_command=False)
    assert 'clock jumped back' in rig.status.message
    assert rig.begin().arrive().path_length < 5.3
    assert depth(rig) > 0.3


def test_a_best_effort_launch_publisher_means_level_1_and_an_error(make_rig):
    rig = make_rig(scenario(**QUIET))
    rig.node.create_publisher(TransformStamped, 'pursuers/launches', qos_profile_sensor_data)
    rig.fly_until_said('QoS or type mismatch').begin().arrive()
    assert rig.status.level == DiagnosticStatus.ERROR
    assert depth(rig) < 0.0


def test_a_vehicle_that_takes_the_other_twist_type_is_reported(make_rig):
    rig = make_rig(scenario(**QUIET), as_process=True)
    rig.node.destroy_subscription(rig.command_subscription)
    rig.node.create_subscription(Twist, 'cmd_vel', lambda _: None, 10)
    rig.wait(lambda: 'change enable_stamped_cmd_vel' in rig.status.message)
    assert 'takes Twist,' in rig.status.message


def test_a_flood_of_launches_falls_back_to_level_1_and_says_so(make_rig):
    rig = make_rig(scenario(**QUIET)).begin()
    flood = [Report('launch', rig.now, str(number)) for number in range(MAX_PURSUERS + 10)]
    rig.reports.publish(flood, 'map')
    rig.fly_until_said('too many pursuers at once')
    assert rig.values['knowledge_level'] == '1'
    rig.fly(0.9 * FLIGHT_TIME)
    assert depth(rig) < 0.0
    assert rig.arrive().result == 'arrived'
    assert depth(rig) > 0.1
