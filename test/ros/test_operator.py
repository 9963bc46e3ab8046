"""Pause, home, a mission that keeps its place, and lists that come from other nodes."""

import pytest
from flying import scenario
from nav_msgs.msg import Path
from std_msgs.msg import String
from std_srvs.srv import Trigger
from test_actions import RANGE, stamped
from test_autopilots import Flying
from test_missions import HOME, degrees, item, plan_file
from test_watchdog import COPTER, Copter, watched

from rlp_nav.nodes import convert, topics

QUICK = {'control_rate': 10.0, 'goal_tolerance': 0.15, 'sim__launch__trigger': 0.0}
IDLE = QUICK | {'goal__x': None, 'goal__y': None, 'sim__start__x': -3.0}
SITES = 'name,x,y,speed,range\nb,{},0,2,0.5'


def test_a_pause_leaves_the_range_and_keeps_the_place_and_home_is_where_it_began(make_rig):
    rig = make_rig(scenario(**IDLE, boldness=1.0, waypoints=[-2.2, 0.0, 2.2, 0.0])).begin()
    rig.fly_until(lambda: abs(rig.base.position) < 0.7 * RANGE)
    assert rig.call(Trigger, 'pause').success
    rig.fly_until_state('IDLE').fly_until_said('paused').fly(0.5)
    assert (abs(rig.base.position) > RANGE, rig.speed, rig.values['next_waypoint']) == (
        True,
        0,
        '2',
    )
    rig.call(Trigger, 'resume')
    assert abs(rig.fly_until_state('ARRIVED').base.position - 2.2) < 0.16
    rig.call(Trigger, 'pause')
    assert rig.call(Trigger, 'return_home').message == 'flying to (-3.0, 0.0)'
    assert abs(rig.fly(0.5).fly_until_state('ARRIVED').base.position + 3.0) < 0.16


def test_the_same_mission_changes_nothing_by_any_route_until_it_is_over(make_rig):
    numbers = [-3.0, 1.0, -5.0, 1.0]
    rig = make_rig(scenario(**IDLE, waypoints=numbers))
    paths, poses = rig.publisher(Path, 'waypoints'), [stamped(-3 + 1j), stamped(-5 + 1j)]
    rig.begin().fly_until(lambda: rig.values['next_waypoint'] == '2')
    paths.publish(Path(header=convert.header(0.0, 'map'), poses=poses))
    assert rig.fly(0.3).values['next_waypoint'] == '2'
    assert rig.set_parameters({'waypoints': numbers}).successful
    assert rig.fly(0.3).values['next_waypoint'] == '2'
    rig.fly_until_state('ARRIVED').set_parameters({'waypoints': numbers})
    assert rig.fly(0.3).values['next_waypoint'] == '1'


@pytest.mark.parametrize('service', ['resume', 'pause', 'cancel_goal'])
def test_a_restart_beside_a_watchdog_keeps_the_place_home_and_revealed_sites(make_rig, service):
    mission = {'goal__x': None, 'goal__y': None, 'waypoints': [-13.0, 1.5, -13.0, 30.0]}
    rig = watched(make_rig, COPTER | mission, Copter)
    rig.fly_until(lambda: rig.values['next_waypoint'] == '2')
    rig.evader._evader.report_launch('far', rig.evader._time.now(), 60.0, 0.0)
    rig.call(Trigger, service)
    rig.fly(0.5).restart_evader()
    rig.statuses.clear()
    rig.fly_slowly_until(lambda: rig.statuses and '(60.0, 0.0)' in rig.status.message)
    rig.fly_slowly_until(lambda: rig.phase() != 'escaping').fly(4.0, expect_command=False)
    assert rig.values['next_waypoint'] == ('' if service == 'cancel_goal' else '2')
    assert (rig.speed > 0.5) == (service == 'resume')
    assert rig.call(Trigger, 'return_home').message == 'flying to (-13.0, 0.0)'


def sites(rig):
    return sorted(site.x for site in rig.evader._applied.sites.values())


@pytest.mark.parametrize('qos', [topics.LATCHED, 10], ids=['latched', 'volatile'])
def test_each_list_of_sites_replaces_the_last_and_a_bad_one_is_named(make_rig, qos):
    rig = make_rig(scenario(**IDLE, sites_topic='sites')).begin()
    lists = rig.fly_until_said('no list of sites has come').publisher(String, 'sites', qos)
    for x in (5.0, 7.0):
        lists.publish(String(data=SITES.format(x)))
        rig.fly_slowly_until(lambda x=x: sites(rig) == [0.0, x])
    lists.publish(String(data=SITES.format('east')))
    assert sites(rig.fly_until_said('the last one stays: sites: line 2')) == [0.0, 7.0]
    lists.publish(String(data=SITES.partition('\n')[0]))
    rig.fly_slowly_until(lambda: sites(rig) == [0.0] and 'stays' not in rig.status.message)


def test_the_sites_file_is_read_again_whenever_it_is_set(make_rig, tmp_path):
    (path := tmp_path / 'sites.csv').write_text(SITES.format(5.0))
    rig = make_rig(scenario(**IDLE, sites_file=str(path))).begin()
    for text, is_taken in ((SITES.format(7.0), True), ('nonsense', False)):
        path.write_text(text)
        assert rig.set_parameters({'sites_file': str(path)}).successful == is_taken
        assert sites(rig.fly(0.2)) == [0.0, 7.0]
    assert rig.set_parameters({'sites_file': ''}).successful
    assert sites(rig.fly(0.2)) == [0.0]


def test_the_autopilots_mission_and_fence_are_flown(make_rig, messages_of):
    mavros = messages_of('mavros_msgs')

    def row(command, place=(0, 0), frame=3, first=0.0):
        latitude, longitude = degrees(*place)
        fields = {'command': command, 'frame': frame, 'param1': first, 'autocontinue': True}
        return mavros.Waypoint(x_lat=latitude, y_long=longitude, **fields)

    names = {'mavros_mission_topic': 'mission/waypoints', 'mavros_fence_topic': 'geofence/fences'}
    origin = {'geo_origin__latitude': HOME[0], 'geo_origin__longitude': HOME[1]}
    rig = make_rig(scenario(**IDLE, **names, **origin)).begin()
    mission, fence = (rig.publisher(mavros.WaypointList, n, topics.LATCHED) for n in names.values())
    fence.publish(mavros.WaypointList(waypoints=[row(5004, (-3, 1.5), 0, 0.4)]))
    rig.fly_slowly_until(lambda: rig.evader._applied.obstacles)
    rows = [row(16, (9, 9), 0), row(16, (-3, 3)), row(20)]
    mission.publish(mavros.WaypointList(waypoints=rows))
    rig.fly_slowly_until(lambda: rig.speed).fly_until(lambda: rig.values['next_waypoint'] == '2')
    for again in (mavros.WaypointList(current_seq=2, waypoints=rows), mavros.WaypointList()):
        mission.publish(again)
        rig.spin(0.05)
        assert rig.fly(0.4).values['next_waypoint'] == '2'
    assert abs(rig.fly_until_state('ARRIVED').base.position + 3.0) < 0.16
    assert min(abs(point + 3 - 1.5j) for point in rig.referee.path) > 0.4


def test_a_return_to_launch_goes_to_where_it_took_off(make_rig, tmp_path):
    (path := tmp_path / 'a.plan').write_text(plan_file(item(16, (-5, 0), 9.0), item(20)))
    origin = {'geo_origin__latitude': HOME[0], 'geo_origin__longitude': HOME[1]}
    rig = make_rig(scenario(**IDLE, **origin, mission_file=str(path), takeoff_height=1.0), Flying)
    rig.base.height = 0.1
    rig.begin().fly(0.5, expect_command=False).base.position = -4.0 + 1j  # it is carried there
    rig.fly(0.5, expect_command=False).base.height = 5.0
    rig.fly(4.0, expect_command=False).fly_until_state('ARRIVED')
    assert abs(rig.base.position + 4.0 - 1j) < 0.16
