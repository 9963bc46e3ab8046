"""The autopilot's mode and its word on the take-off, and an aircraft's setpoints."""

import cmath
import math

import pytest
from bases import Base
from flying import scenario
from std_msgs.msg import Header
from test_autopilots import OPEN, Flying

from rlp_nav.core.motion import Move
from rlp_nav.nodes import optional, topics
from rlp_nav.nodes.inputs.fix import VehicleFix
from rlp_nav.nodes.outputs.position_target import position_target
from rlp_nav.settings.schema import SettingsError

MAVROS = {'mavros_state_topic': 'mode', 'mavros_extended_state_topic': 'landed'}
SLOW = {'control_rate': 20.0, 'sim__launch__trigger': 0.0}


def test_in_hold_it_claims_no_escape_and_it_takes_over_when_handed_back(make_rig, messages_of):
    state = messages_of('mavros_msgs').State
    rig = make_rig(scenario(**MAVROS, **SLOW, boldness=1.0))
    modes = rig.publisher(state, 'mode', topics.LATCHED)
    modes.publish(state(armed=True, guided=True, mode='OFFBOARD'))
    rig.begin().fly_until(lambda: abs(rig.base.position) < 1.3)
    modes.publish(state(armed=True, guided=True, mode='AUTO.LOITER'))
    assert 'not obeying, since it is in AUTO.LOITER' in rig.fly(0.1).status.message
    assert (rig.state, rig.values['clearance'], rig.speed) == ('UNSAFE', 'nan', 0.0)
    rig.base.position = -3 + 1j  # a pilot flies it out
    assert rig.fly(0.2).state == 'IDLE'
    modes.publish(state(armed=True, mode='OFFBOARD'))
    assert rig.arrive().result == 'arrived'
    assert not any('commanded velocity' in status.message for status in rig.statuses)


def test_odometry_that_comes_before_the_mode_does_not_start_the_promised_time(
    make_rig, messages_of
):
    state = messages_of('mavros_msgs').State
    rig = make_rig(scenario(**MAVROS, **OPEN, max_delay=0.1, control_rate=10.0))
    modes = rig.publisher(state, 'mode', topics.LATCHED)
    rig.sends_odometry = True
    assert not any(c.twist.linear.x for c in rig.fly(0.5, expect_command=False).commands)
    modes.publish(state(connected=True, mode='AUTO.LOITER'))
    rig.fly(5.0, expect_command=False)
    modes.publish(state(connected=True, armed=True, mode='OFFBOARD'))
    assert rig.fly(1.0).speed == pytest.approx(1.0)
    assert not any('cannot be kept' in status.message for status in rig.statuses)


@pytest.mark.parametrize(('start', 'wait'), [(-9.0, 4.0), (-1.0, 0.5)])
def test_a_silent_autopilot_is_soon_taken_to_obey_and_at_once_inside_a_range(
    make_rig, messages_of, start, wait
):
    messages_of('mavros_msgs')
    rig = make_rig(scenario(**MAVROS, **OPEN, control_rate=10.0))
    rig.base.position, rig.sends_odometry = complex(start), True
    assert rig.fly(wait, expect_command=False).speed == pytest.approx(1.0)


def test_a_vehicle_that_says_it_has_landed_is_never_asked_to_climb(make_rig, messages_of):
    landed = messages_of('mavros_msgs').ExtendedState
    rig = make_rig(scenario(**MAVROS, **OPEN, hold_altitude=True, control_rate=10.0), Flying)
    states = rig.publisher(landed, 'landed', topics.LATCHED)
    states.publish(landed(landed_state=1))
    rig.base.height, rig.base.sink = 7.0, 0.05
    assert not any(c.twist.linear.z or c.twist.linear.x for c in rig.begin().fly(3.0).commands)
    states.publish(landed(landed_state=2))
    assert (rig.fly(3.0).commands[-1].twist.linear.z > 0.03, rig.speed) == (True, 1.0)


def test_ardupilots_status_counts_and_not_the_height(make_rig, messages_of):
    status = messages_of('ardupilot_msgs').Status
    settings = {'ardupilot_status_topic': 'status', 'takeoff_height': 1.0, 'control_rate': 10.0}
    rig = make_rig(scenario(**OPEN, **settings), Flying)
    statuses, guided = (
        rig.publisher(status, 'status'),
        {'vehicle_type': 2, 'armed': True, 'mode': 4},
    )
    statuses.publish(status(**guided, external_control=True))
    rig.base.height, rig.sends_odometry = 5.0, True
    rig.fly(0.2, expect_command=False).commands.clear()
    assert not rig.fly(2.0, expect_command=False).commands
    rig.base.height = -6.0
    statuses.publish(status(**guided, external_control=True, flying=True))
    assert rig.fly(2.5, expect_command=False).speed == pytest.approx(1.0)
    statuses.publish(status(**guided, flying=True))
    assert 'external control off' in rig.fly(0.2).status.message


@pytest.mark.parametrize(('parked', 'flown'), [(1.2, 1.2), (-16.0, -6.0)])
def test_with_no_word_from_the_autopilot_only_a_climb_is_a_take_off(make_rig, parked, flown):
    rig = make_rig(scenario(**OPEN, takeoff_height=1.0, control_rate=10.0), Flying)
    rig.base.height, rig.sends_odometry = parked, True
    rig.fly(0.2, expect_command=False).commands.clear()
    rig.each_step = lambda: setattr(rig.base, 'height', min(flown, rig.base.height + 0.5))
    assert bool(rig.fly(4.0, expect_command=False).commands) == (flown > parked)


def test_a_missing_message_package_is_named():
    with pytest.raises(SettingsError, match='a_topic needs other_msgs/Kind: install other_msgs'):
        optional.message_type('other_msgs/Kind', 'a_topic')


def test_an_aircraft_is_steered_by_the_curvature_of_its_setpoint(make_rig, messages_of):
    class Plane(Base):
        """Takes the acceleration across its course, and keeps its own speed."""

        command_topic, command_type = 'target', messages_of('mavros_msgs').PositionTarget

        def wanted(self, target, duration):
            along, force = target.velocity, target.acceleration_or_force
            turn = duration * (complex(force.x, force.y) / complex(along.x, along.y)).imag
            self.yaw += turn
            return cmath.rect(1.0, self.yaw - 0.5 * turn)

    aircraft = {'vehicle__can_stop': False, 'vehicle__max_turn_rate': 3.0, 'goal_tolerance': 0.2}
    scene = scenario(**aircraft, position_target_topic='target', sim__start__x=-3.5, goal__x=3.5)
    rig = make_rig(scene.changed({'control_rate': 25.0, 'sim.launch.heading': None}), Plane)
    rig.fly(2.0, expect_command=False).sends_odometry = True
    outcome = rig.fly(0.1, expect_command=False).begin(0.0).arrive()
    assert (outcome.launches > 0, outcome.audited_clearance > 0.0199) == (True, True)
    target = rig.commands[-1]
    assert (target.coordinate_frame, target.type_mask) == (1, 3072)
    assert math.dist((target.position.x, target.position.y), (3.5, 0.0)) < 1.5


@pytest.mark.parametrize('wind', [0j, 3 + 0j, -3 + 0j, 3j])
def test_an_aircraft_in_a_wind_turns_its_nose_at_the_rate_that_was_asked_for(messages_of, wind):
    fix = VehicleFix(0.0, 0.0, 0.0, 0.0, 'map', 0.0, velocity=12.0 + wind)
    kind = messages_of('mavros_msgs').PositionTarget
    target = position_target(kind, Header(), Move(12.0, 0.3), fix, 0.0, 40.0)
    along, force = (complex(v.x, v.y) for v in (target.velocity, target.acceleration_or_force))
    assert along == pytest.approx(12.0 + wind)
    assert (force / (along - wind), target.yaw_rate) == pytest.approx((0.3j, 0.3))


@pytest.mark.parametrize('has_landed_state', [False, True])
def test_a_copter_whose_link_drops_and_comes_back_is_still_flying(
    make_rig, messages_of, has_landed_state
):
    mavros = messages_of('mavros_msgs')
    settings = {'takeoff_height': 1.0, 'hold_altitude': True, 'control_rate': 10.0}
    rig = make_rig(scenario(**MAVROS, **OPEN, **settings), Flying)
    modes, guided = rig.publisher(mavros.State, 'mode', topics.LATCHED), {'mode': 'GUIDED'}
    modes.publish(mavros.State())  # as MAVROS does when it starts
    rig.base.height, rig.sends_odometry = 0.1, True
    modes.publish(mavros.State(connected=True, armed=True, **guided))
    if has_landed_state:
        landed = rig.publisher(mavros.ExtendedState, 'landed', topics.LATCHED)
        landed.publish(mavros.ExtendedState(landed_state=2))
    rig.fly(0.2, expect_command=False).base.height = 20.0
    assert rig.fly(2.5, expect_command=False).speed == pytest.approx(1.0)
    modes.publish(mavros.State())
    assert 'no link to the autopilot' in rig.fly(3.0).next_of(rig.statuses).message
    assert rig.speed == 0.0
    modes.publish(mavros.State(connected=True, armed=True, **guided))
    assert rig.fly(0.5).speed == pytest.approx(1.0)
    assert rig.commands[-1].twist.linear.z == pytest.approx(0.0, abs=0.05)
    assert 'link' not in rig.next_of(rig.statuses).message
