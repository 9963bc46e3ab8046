"""What autopilots do: take off, drift in height, keep their own clock, and move their origin."""

import math

import pymap3d
import pytest
from bases import ArduPilot, Base
from flying import scenario
from sensor_msgs.msg import NavSatFix, NavSatStatus

from rlp_nav.nodes import convert

HOME = (-35.36, 149.16, 0.0)
GOOD = NavSatStatus(status=NavSatStatus.STATUS_FIX)
OPEN = {'sim__launch__trigger': 0.0, 'sim__start__x': -9.0}


def geodetic(point):
    return tuple(map(float, pymap3d.enu2geodetic(point.real, point.imag, 0.0, *HOME)[:2]))


class Flying(Base):
    """Its local origin is at `origin` on the ground, and it sinks unless it is told to climb."""

    origin, height, sink = 0j, 0.0, 0.0

    def state(self, time):
        message = super().state(time)
        message.pose.pose.position = convert.point(self.position - self.origin)
        message.pose.pose.position.z = self.height
        return message

    def advance(self, command, duration):
        super().advance(command, duration)
        self.height += (command.twist.linear.z - self.sink) * duration


def test_places_by_latitude_wait_for_a_fix_and_stay_put_when_the_origin_moves(make_rig):
    truth = scenario(sim__start__x=-3.0, sim__launch__heading=None, margin=0.05)
    own = {k: v for k, v in truth.given.items() if not k.endswith(('.x', '.y'))}
    for name, point in (('sites.alpha', 0j), ('goal', 2.55 + 0j)):
        own[f'{name}.latitude'], own[f'{name}.longitude'] = geodetic(point)
    fence = (-4 - 3j, 4 - 3j, 4 + 1j, -4 + 1j)
    own |= {'navsat_topic': 'fix', 'geo_fence': [n for corner in fence for n in geodetic(corner)]}
    rig = make_rig(truth, Flying, own=own)
    fixes, publish = rig.publisher(NavSatFix, 'fix'), rig.reports.publish
    rig.base.origin = 40 - 7j

    def in_local_frame(reports, frame):
        for report in reports:
            report.position -= rig.base.origin
        publish(reports, frame)

    def send_fix():
        if round(rig.now / rig.period) % 5 == 0:
            latitude, longitude = geodetic(rig.base.position)
            fixes.publish(NavSatFix(latitude=latitude, longitude=longitude, status=GOOD))

    rig.reports.publish = in_local_frame
    assert rig.begin().fly_until_said('no satellite fix yet').fly(0.2).speed == 0.0
    rig.each_step = send_fix
    rig.fly(0.6).base.origin = -15 + 3j
    assert 'origin has moved' in rig.fly(0.3).status.message
    outcome = rig.arrive()
    assert (outcome.launches > 0, outcome.audited_clearance > 0.049) == (True, True)
    assert abs(rig.base.position - 2.55) < 0.08
    assert max(point.imag for point in rig.referee.path) < 0.95
    assert 'unknown place' not in rig.status.message


def test_nothing_is_sent_until_a_take_off_has_ended(make_rig):
    rig = make_rig(scenario(**OPEN, takeoff_height=1.0), Flying)
    rig.base.height, rig.sends_odometry = 0.02, True
    rig.fly(0.1, expect_command=False).commands.clear()
    rig.fly(2.0, expect_command=False)
    assert 'not airborne' in rig.status.message
    rig.each_step = lambda: setattr(rig.base, 'height', min(5.0, rig.base.height + 0.02))
    assert not rig.fly(5.2, expect_command=False).commands
    assert rig.fly(2.0, expect_command=False).speed == pytest.approx(1.0)


@pytest.mark.parametrize(('holds', 'height'), [(True, 9.8), (False, 9.2)])
def test_the_height_is_held_on_request(make_rig, holds, height):
    rig = make_rig(scenario(**OPEN, hold_altitude=holds, control_rate=10.0), Flying).begin()
    rig.base.height, rig.base.sink = 10.0, 0.1
    assert rig.fly(8.0).base.height == pytest.approx(height, abs=0.03)


def test_a_pilots_climb_is_not_undone(make_rig):
    rig = make_rig(scenario(**OPEN, hold_altitude=True, control_rate=10.0), Flying).begin().fly(2.0)
    rig.base.advance = lambda command, duration: setattr(rig.base, 'height', rig.base.height + 0.1)
    assert abs(rig.fly(7.3).commands[-1].twist.linear.z) < 0.1


@pytest.mark.parametrize('skew', [-0.35, -900.0, 50.0])
def test_an_autopilots_own_clock_does_no_harm(make_rig, skew):
    rig = make_rig(scenario(autopilot_stamps=True)).begin()
    rig.edit_odometry = lambda m: setattr(m.header, 'stamp', convert.stamp(rig.now + skew))
    outcome = rig.arrive()
    assert (outcome.path_length < 5.75, outcome.audited_clearance > 0.0199) == (True, True)


def test_a_stale_position_with_a_fresh_stamp_counts_as_lost(make_rig):
    rig = make_rig(scenario(autopilot_stamps=True, sim__launch__interval=0.3)).begin().fly(1.3)
    frozen = convert.point(rig.referee.path[-1])
    rig.edit_odometry = lambda message: setattr(message.pose.pose, 'position', frozen)
    assert 'repeats one position' in rig.fly(3.0).status.message
    assert (rig.speed, abs(rig.base.position) > 1.7) == (0.0, True)
    rig.edit_odometry = lambda message: None
    assert rig.arrive().audited_clearance > 0.0199


def test_a_slow_stream_of_positions_is_flown_and_named(make_rig):
    rig = make_rig(scenario(**OPEN, odom_timeout=1.2)).begin()
    rig.each_step = lambda: setattr(rig, 'sends_odometry', round(rig.now / rig.period) % 25 == 0)
    rig.fly(2.5).fly_until_said('request a higher stream rate')
    assert 'lost' not in rig.status.message
    assert rig.base.position.real > -6.7


def test_the_ardupilot_profile_is_silent_on_the_ground(make_rig):
    own = {f'sites.a.{k}': v for k, v in {'x': 90, 'y': 0, 'speed': 9, 'range': 9}.items()}
    truth = scenario(control_rate=20.0, odom_frame_override='map', sim__start__x=-math.pi)
    rig = make_rig(truth, ArduPilot, 'ardupilot', own)
    rig.sends_odometry = True
    rig.fly(0.2, expect_command=False).commands.clear()
    assert not rig.fly(1.0, expect_command=False).commands
