"""Where the ground is: PX4's sphere, bad fixes, missing ones, and a frame that is turned."""

import cmath
import math
import re

import pytest
from bases import Base
from flying import scenario
from sensor_msgs.msg import NavSatFix, NavSatStatus
from test_autopilots import HOME, geodetic

FAR = {'control_rate': 5.0, 'odom_timeout': 1.0, 'heartbeat_timeout': 0.0, 'knowledge_level': 1}
FAR |= {'navsat_topic': 'fix', 'margin': 2.5, 'goal_tolerance': 1.0, 'sim__launch__trigger': 0.0}


def on_a_sphere(point):
    """So far along a great circle of 6,371 km, on that bearing."""
    start, arc, bearing = math.radians(HOME[0]), abs(point) / 6371e3, cmath.phase(1j / point)
    sine = math.sin(start) * math.cos(arc) + math.cos(start) * math.sin(arc) * math.cos(bearing)
    across = math.sin(bearing) * math.sin(arc) * math.cos(start)
    east = math.atan2(across, math.cos(arc) - math.sin(start) * sine)
    return math.degrees(math.asin(sine)), HOME[1] + math.degrees(east)


def with_fixes(rig, place, status=0, deviation=0.0):
    def send():
        latitude, longitude = place(rig.base.position)
        fix = NavSatFix(latitude=latitude, longitude=longitude, status=NavSatStatus(status=status))
        fix.position_covariance[[0, 4]] = deviation**2
        rig.fixes.publish(fix)

    rig.fixes = getattr(rig, 'fixes', None) or rig.publisher(NavSatFix, 'fix')
    rig.each_step = send
    return rig


@pytest.mark.parametrize('has_origin', [False, True])
def test_on_px4s_sphere_a_place_10_km_out_is_found_with_no_alarm(make_rig, has_origin):
    goal = dict(zip(('goal.latitude', 'goal.longitude'), on_a_sphere(7e3 + 7e3j), strict=True))
    origin = {'geo_origin.latitude': HOME[0], 'geo_origin.longitude': HOME[1]} if has_origin else {}
    truth = scenario(**FAR, vehicle__speed=400.0, sites__alpha__x=-500.0)
    own = {name: value for name, value in truth.given.items() if not name.startswith('goal.')}
    rig = with_fixes(make_rig(truth, Base, own=own | goal | origin), on_a_sphere)
    rig.sends_odometry = True
    assert abs(rig.fly(30.0).base.position - 7e3 - 7e3j) < 1.2  # on WGS 84, it is over 20 m off
    assert not any(re.search('has moved|from its odometry', s.message) for s in rig.statuses)


@pytest.mark.parametrize(
    ('status', 'deviation', 'words'),
    [(0, 30.0, 'states an error of 30 m'), (-2, 0.0, 'unknown status'), (-1, 0.0, 'has none')],
)
def test_a_bad_fix_moves_nothing_and_is_named(make_rig, status, deviation, words):
    rig = with_fixes(make_rig(scenario(**FAR, goal__x=-30.0, sim__start__x=-30.0)), geodetic)
    rig.sends_odometry = True
    with_fixes(rig.fly(2.0), lambda point: geodetic(point - 25.0), status, deviation)
    assert abs(rig.fly(6.0).fly_until_said(words).base.position + 30.0) < 0.01


def test_a_turned_frame_is_named_with_its_yaw_and_moves_nothing(make_rig):
    rig = make_rig(scenario(**FAR, vehicle__speed=5.0, goal__x=-30.0, sim__start__x=-60.0))
    with_fixes(rig, lambda point: geodetic(point * cmath.rect(1.0, 0.5))).sends_odometry = True
    assert 'set geo_origin.yaw to 0.50' in rig.fly(8.0).status.message
    assert abs(rig.base.position + 30.0) < 1.1
