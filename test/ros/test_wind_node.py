"""The wind over DDS."""

import cmath
import math

import pytest
from bases import Base
from flying import scenario
from geometry_msgs.msg import Transform, TwistWithCovarianceStamped
from rclpy.qos import qos_profile_sensor_data
from visualization_msgs.msg import MarkerArray

from rlp_nav.nodes import convert

WINDY = {'vehicle__drift': 0.35, 'vehicle__gust': 0.05, 'boldness': 1.0, 'control_rate': 20.0}
WINDY |= {'sim__start__x': -3.0, 'goal_tolerance': 0.1, 'wind_timeout': 0.5}


class Blown(Base):
    def advance(self, command, duration):
        super().advance(command, duration)
        self.position += 0.3j * duration


def estimating(rig, wind, frame='', variance=-1.0):
    publisher = rig.publisher(TwistWithCovarianceStamped, 'wind', qos_profile_sensor_data)

    def publish():
        message = TwistWithCovarianceStamped(header=convert.header(rig.now, frame))
        message.twist.twist.linear.x, message.twist.twist.linear.y = wind.real, wind.imag
        message.twist.covariance[0] = variance
        publisher.publish(message)

    rig.each_step = publish
    return rig


def set_off(rig):
    rig.begin()
    rig.base.position = rig.referee.path[0] = -3.0 + 0j
    return rig


@pytest.mark.parametrize('frame', ['', 'turned'])
def test_an_estimate_moves_the_core_and_makes_the_times_true(make_rig, frame):
    scene = scenario(**WINDY, wind_topic='wind', sim__launch__trigger=0.0)
    rig = make_rig(scene, Blown, lookup=lambda *_: Transform(rotation=convert.quaternion(1.0)))
    pictures = rig.listen(MarkerArray, 'markers')
    set_off(estimating(rig, 0.3j * cmath.rect(1.0, -1.0 * bool(frame)), frame)).fly(1.3)
    shapes = {marker.ns: marker for marker in rig.next_of(pictures).markers}
    assert shapes['wind'].text == 'wind 0.3 m/s'
    assert shapes['depth limit'].pose.position.y < -0.2
    rig.spin(0.11)
    said, began = rig.fly(0.05).values, rig.now
    taken = rig.fly_until_state('ARRIVED').now - began
    assert taken < float(said['worst_time_left']) < 1.5 * 8.0
    assert float(said['time_left']) == pytest.approx(taken, abs=0.25)


def test_an_estimate_that_stops_or_is_too_unsure_is_named(make_rig):
    rig = set_off(estimating(make_rig(scenario(**WINDY, wind_topic='wind'), Blown), 0.3j)).fly(1.5)
    assert 'wind' not in rig.status.message
    rig.each_step = lambda: None
    rig.fly_until_said('the reported wind is missing, old or not finite')
    estimating(rig, 0.3j, variance=1.0).fly_until_said('states an error of 1.0 m/s')
    estimating(rig, complex(math.nan))
    assert rig.arrive().audited_clearance > 0.0199


def test_a_steady_wind_is_live(make_rig):
    rig = set_off(make_rig(scenario(**WINDY), Blown)).fly_until_said('reported wind is missing')
    assert rig.set_parameters({'wind.x': 0.0, 'wind.y': 0.5}).successful
    rig.fly_until_said('the reported wind is stronger than drift')
