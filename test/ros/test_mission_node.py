"""Missions over DDS: from a file, from a topic and from parameters."""

import pytest
from flying import scenario
from geometry_msgs.msg import Point, PoseStamped
from nav_msgs.msg import Path
from test_autopilots import Flying
from test_missions import HOME, item, plan_file
from visualization_msgs.msg import MarkerArray

from rlp_nav.nodes import convert
from rlp_nav.settings import files

QUICK = {'control_rate': 20.0, 'goal_tolerance': 0.1, 'sim__start__x': -3.0}


def test_a_plan_file_is_flown_under_fire_at_its_heights(make_rig, tmp_path):
    items = item(22, height=9.0), item(16, (6, 0), 11.0), item(16, (6, 3), 12.0)
    (path := tmp_path / 'a.plan').write_text(plan_file(*items))
    changes = {'mission_file': str(path), 'sites.alpha.x': 3.0, 'hold_altitude': True}
    changes |= {'sim.start.x': 0.0, 'control_rate': 20.0, 'goal_tolerance': 0.1}
    rig = make_rig(files.load('paper', files.NODES, changes), Flying)
    pictures, rig.base.height = rig.listen(MarkerArray, 'markers'), 9.0
    assert 'waypoint 1 of 2' in rig.begin().fly(0.2).next_of(pictures).markers[-1].text
    rig.fly_until(lambda: rig.values['next_waypoint'] == '2')
    assert rig.base.height == pytest.approx(11.0, abs=0.15)
    outcome = rig.arrive()
    assert (outcome.launches > 0, outcome.audited_clearance > 0.0199) == (True, True)
    assert not rig.referee.missed_waypoint()
    assert rig.base.height > 11.7


def test_waypoints_come_from_a_topic_or_a_parameter_and_a_bad_one_is_named(make_rig):
    rig = make_rig(scenario(**QUICK, goal__x=None, goal__y=None, sim__launch__trigger=0.0))
    paths, message = rig.publisher(Path, 'waypoints'), Path(header=convert.header(0.0, 'map'))
    for point in (-3 + 1j, 0j, -4 + 1j):
        message.poses.append(PoseStamped())
        message.poses[-1].pose.position = convert.point(point)
    paths.publish(message)
    rig.begin().fly_until_said('waypoint 2 can never be reached').fly_until_state('BLOCKED')
    assert rig.set_parameters({'skip_unreachable': True}).successful
    assert abs(rig.fly_until_state('ARRIVED').base.position + 4 - 1j) < 0.15
    message.poses[0].header.frame_id = 'elsewhere'
    paths.publish(message)
    rig.fly_until_said('waypoints refused: waypoint 1: there is no transform')
    assert rig.set_parameters({'waypoints': [-4.0, 0.0, -3.0, 0.0]}).successful
    assert abs(rig.fly(0.3).fly_until_state('ARRIVED').base.position + 3) < 0.15


def test_a_time_that_cannot_be_kept_is_named_with_its_cause(make_rig):
    rig = make_rig(scenario(**QUICK, max_delay=0.0, sim__launch__trigger=0.0)).begin().fly(0.3)
    assert float(rig.values['worst_time_left']) < 7.0
    assert rig.set_parameters({'sites.alpha.range': 2.3}).successful
    rig.fly_until_said('time of arrival cannot be kept, since the sites have changed')
    assert 7.0 < float(rig.fly(0.2).values['worst_time_left']) + 0.8 < 9.0


def test_a_slow_climb_in_place_is_finished_before_leaving_and_says_that_it_is_late(
    make_rig, tmp_path
):
    items = item(16, (1, 0), 9.0), item(16, (1, 0), 12.0), item(16, (4, 0), 12.0)
    (path := tmp_path / 'a.plan').write_text(plan_file(*items))
    given = {'mission_file': str(path), 'hold_altitude': True, 'sites.alpha.x': 30.0}
    given |= {'geo_origin.latitude': HOME[0], 'geo_origin.longitude': HOME[1], 'max_delay': 0.0}
    given |= {'control_rate': 10.0, 'goal_tolerance': 0.15, 'sim.start.x': 0.0}
    rig = make_rig(scenario(**given), Flying)
    rig.base.height = 9.0
    rig.begin().fly_until_said('changing its height').base.sink = 0.9
    assert (abs(rig.fly(9.0).base.position - 1.0) < 0.3, rig.state) == (True, 'BLOCKED')
    rig.fly_until_said('the announced time of arrival cannot be kept').base.sink = 0.0
    assert rig.fly_until(lambda: rig.base.position.real > 1.5).base.height >= 11.0


@pytest.mark.parametrize('max_delay', [0.0, 0.5])
def test_a_goal_that_comes_between_two_ticks_is_promised_and_cuts(make_rig, max_delay):
    idle = {'goal__x': None, 'goal__y': None, 'sim__launch__trigger': 0.0, 'boldness': 1.0}
    rig = make_rig(scenario(**QUICK | idle, max_delay=max_delay)).begin().fly(0.5)
    due = float(rig.send_goal(3.0, 'map').fly(0.3).values['worst_time_left']) + rig.now
    rig.fly_until_state('ARRIVED')
    assert rig.now < due < rig.now + 6.0
    assert min(map(abs, rig.referee.path)) < 1.6
    assert not [status for status in rig.statuses if 'cannot be kept' in status.message]


def test_the_same_waypoints_with_a_new_climb_keep_their_place_and_wait_for_it(make_rig):
    given = {'goal__x': None, 'goal__y': None, 'sites__alpha__x': 30.0, 'hold_altitude': True}
    rig = make_rig(scenario(**QUICK | given), Flying)
    paths, message = rig.publisher(Path, 'waypoints'), Path(header=convert.header(0.0, 'map'))
    for x in (-2.0, 0.0, 0.0, 2.0):
        message.poses.append(PoseStamped())
        message.poses[-1].pose.position = Point(x=x, z=9.0)
    rig.base.height = 9.0
    paths.publish(message)
    rig.begin().fly_until(lambda: rig.base.position.real > -1.5)
    message.poses[2].pose.position.z = message.poses[3].pose.position.z = 13.0
    paths.publish(message)
    assert rig.fly(0.3).values['next_waypoint'] == '2'
    assert rig.fly_until(lambda: rig.base.position.real > 0.5).base.height >= 12.0
