"""The node as a filter in someone else's stack: commands, maps, masks and its state."""

import array
import cmath
import math

import numpy as np
import pytest
from bases import Base, Holonomic, Nav2, Nav2Stamped
from diagnostic_msgs.msg import DiagnosticStatus
from flying import FLIGHT_TIME, scenario
from geometry_msgs.msg import Transform, Twist, TwistStamped, Vector3
from lifecycle_msgs.msg import Transition
from nav_msgs.msg import OccupancyGrid
from std_msgs.msg import String
from test_outages import HOSTILE, transition

from rlp_nav.nodes import convert, topics
from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario

AGILE = {'vehicle__max_turn_rate': math.inf, 'command_frame': 'world'}
QUIET = {'sim__launch__trigger': 0.0}


def twist(velocity, turn_rate=0.0, climb=0.0):
    linear = Vector3(x=float(velocity.real), y=float(velocity.imag), z=climb)
    return Twist(linear=linear, angular=Vector3(z=turn_rate))


def test_a_driver_who_aims_at_the_site_the_crate_and_the_walls_is_kept_safe(make_rig):
    fire = {'sim__launch__interval': 2.6, 'sim__guidance': 'collision', 'control_rate': 25.0}
    rig = make_rig(scenario('teleop', **AGILE, **fire))
    driver = rig.publisher(Twist, 'cmd_vel_in')
    rig.begin()
    for target, seconds in ((0j, 4.0), (-3j, 3.0), (2.5 - 3j, 4.0), (2.5 - 0.5j, 2.5), (9j, 2.0)):
        rig.each_step = lambda to=target: driver.publish(
            twist(cmath.rect(1.0, cmath.phase(to - rig.base.position)))
        )
        rig.fly(seconds)
    outcome = rig.referee.outcome('survived')
    assert (outcome.result, outcome.launches > 1) == ('survived', True)
    assert 0.049 < outcome.wall_clearance < 0.1
    assert outcome.audited_clearance > 0.049
    assert min(map(abs, rig.referee.path)) < 0.7
    said = ' '.join(status.message for status in rig.statuses)
    assert 'too near a wall' in said
    assert 'no escape from a pursuer' in said


@pytest.mark.parametrize(
    ('base', 'settings', 'kind', 'given'),
    [
        (Base, AGILE, TwistStamped, twist(-0.3 + 0.1j, 0.2, 0.7)),
        (Holonomic, AGILE | {'command_frame': 'body'}, Twist, twist(0.1 - 0.3j, 0.0, -0.2)),
        (Nav2Stamped, {}, Twist, twist(-0.3, 0.4)),
        (Nav2, {'enable_stamped_cmd_vel': False}, TwistStamped, twist(0.3, -0.4, 0.1)),
    ],
    ids=['world', 'body', 'reversing', 'unstamped'],
)
def test_a_safe_command_goes_out_unchanged_and_at_once(make_rig, base, settings, kind, given):
    rig = make_rig(scenario('teleop', **QUIET, **settings, sim__start__yaw=1.0), base)
    driver = rig.publisher(kind, 'cmd_vel_in')
    count = len(rig.begin().fly(0.1).commands)
    driver.publish(given if kind is Twist else TwistStamped(twist=given))
    rig.wait(lambda: len(rig.commands) > count)  # with the clock standing still
    assert all(getattr(sent, 'twist', sent) == given for sent in rig.fly(0.5).commands[count:])
    assert rig.state == 'PASSING'
    assert rig.fly(0.3).speed == 0.0  # the driver has fallen silent


def test_a_command_that_is_nan_is_a_stop_and_a_rival_publisher_is_named(make_rig):
    rig = make_rig(scenario('teleop', **QUIET), Nav2Stamped)
    driver = rig.publisher(Twist, 'cmd_vel_in')
    rig.begin().each_step = lambda: driver.publish(twist(math.nan))
    assert rig.fly_until_said('NaN or absurd').speed == 0.0
    rig.node.create_publisher(TwistStamped, 'cmd_vel', 1)
    rig.fly_until_said('another node also publishes')


def grid(free, frame='map'):
    cells = array.array('b', np.where(free, 0, 100).astype(np.int8).tobytes())
    message = OccupancyGrid(header=convert.header(0.0, frame), data=cells)
    message.info.height, message.info.width = free.shape
    message.info.resolution, message.info.origin.position = 0.05, convert.point(-5 - 2j)
    return message


def test_the_nav2_profile_waits_for_its_map_and_keeps_off_it(make_rig):
    class Smoother(Nav2):
        command_topic = 'cmd_vel_nav'

    own = {f'sites.a.{k}': v for k, v in {'x': 9, 'y': 0, 'speed': 1, 'range': 1}.items()}
    own |= {'sim.start.x': -3.0, 'sim.launch.trigger': 0.0}
    scene = Scenario(files.read(files.find('nav2_filter', 'vehicles'), ['evader_node']) | own)
    rig = make_rig(scene, Smoother, 'nav2_filter', own, lambda *_: Transform())
    driver, maps = (
        rig.publisher(Twist, 'cmd_vel_in'),
        rig.publisher(OccupancyGrid, 'map', topics.LATCHED),
    )
    rig.each_step = lambda: driver.publish(twist(0.5))
    assert rig.begin().fly_until_said('no usable map').speed == 0.0
    free = np.ones((80, 200), dtype=bool)
    free[:, 80] = False  # a wall at x = -1
    maps.publish(grid(free, 'elsewhere'))
    rig.fly_until_said('map refused: it is in "elsewhere"')
    maps.publish(grid(free))
    rig.fly(8.0)
    assert -1.9 < max(point.real for point in rig.referee.path) < -1.25
    assert 'too near a wall' in rig.status.message


def lethal(mask, point):
    cell = (point - convert.position(mask.info.origin)) / mask.info.resolution
    return mask.data[int(cell.imag) * mask.info.width + int(cell.real)] == 100


def test_the_mask_follows_the_level_the_boldness_and_the_walls(make_rig):
    rig = make_rig(scenario('room', **QUIET, boldness=0.6, goal__x=None, goal__y=None))
    masks = rig.listen(OccupancyGrid, 'keepout_mask', topics.LATCHED)
    places = (-0.85, -1.2, -1.9, 2.5 - 0.5j, -2.35j, 3.5)
    rig.begin().fly_until(lambda: masks and not lethal(masks[-1], -1.2))
    assert [lethal(masks[-1], place) for place in places] == [True, False, False, True, True, False]
    assert rig.set_parameters({'boldness': 1.0}).successful
    assert not lethal(rig.next_of(masks), -0.85)
    assert rig.set_parameters({'knowledge_level': 1}).successful
    assert [lethal(rig.next_of(masks), -1.7), lethal(masks[-1], -1.9)] == [True, False]
    assert masks[-1].header.frame_id == 'map'


def test_the_state_is_latched_for_a_late_listener(make_rig):
    rig = make_rig(scenario(**QUIET)).begin().fly(0.8)
    states = rig.listen(String, 'state', topics.LATCHED)
    rig.wait(lambda: states)
    rig.arrive()
    assert [state.data for state in states] == ['CUTTING', 'DIRECT', 'ARRIVED']


def test_on_request_it_leaves_the_range_before_it_stops(make_rig):
    rig = make_rig(scenario(**HOSTILE, leave_before_stop=True)).begin().fly(1.5)
    assert abs(rig.base.position) < 1.6
    assert transition(rig, Transition.TRANSITION_DEACTIVATE) == 'inactive'
    count = len(rig.fly(2.0 * FLIGHT_TIME, expect_command=False).commands)
    assert (rig.speed, abs(rig.base.position) > 1.7199) == (0.0, True)
    assert rig.referee.outcome('blocked').audited_clearance > 0.0199
    assert len(rig.fly(0.2, expect_command=False).commands) == count
    transition(rig, Transition.TRANSITION_ACTIVATE)
    assert rig.arrive().result == 'arrived'


def test_on_request_a_signal_too_waits_until_it_has_left(make_rig):
    scene = scenario(**HOSTILE, leave_before_stop=True, latency=0.15, control_rate=25.0)
    rig = make_rig(scene, as_process=True).begin()
    rig.fly_until(lambda: abs(rig.base.position) < 1.5).process.terminate()
    rig.fly_until(lambda: rig.speed == 0.0, 3.0)
    assert abs(rig.base.position) > 1.7
    assert rig.process.wait(30) == 0


def test_walls_are_set_in_flight(make_rig):
    rig = make_rig(scenario(**QUIET, sim__start__x=-4.0, goal__x=-2.5)).begin()
    wall = [-3.3, -0.5, -3.2, -0.5, -3.2, 0.5, -3.3, 0.5]
    assert (
        'obstacles.bow crosses'
        in rig.set_parameters({'obstacles.bow': [0, 0, 1, 1, 1, 0, 0, 1]}).reason
    )
    assert rig.set_parameters({'obstacles.wall': wall}).successful
    rig.arrive()
    assert max(abs(point.imag) for point in rig.referee.path) > 0.519


def test_the_state_is_passing_only_for_a_command_that_passed_and_steps_raise_no_warning(make_rig):
    rig = make_rig(scenario('teleop', **QUIET, vehicle__max_turn_acceleration=2.0), Nav2Stamped)
    driver = rig.publisher(Twist, 'cmd_vel_in')
    assert rig.begin().fly(0.2).state == 'IDLE'
    rig.each_step = lambda: driver.publish(twist(0.2 + 0.2j))
    assert rig.fly_slowly_until(lambda: rig.speed).fly(0.1).state == 'OVERRIDING'
    rig.statuses.clear()
    rig.each_step = lambda: driver.publish(twist(0.2, 0.2 * (-1) ** int(rig.now / 0.3)))
    assert {status.level for status in rig.fly(2.0).statuses} == {DiagnosticStatus.OK}
    assert {status.values[0].value for status in rig.statuses} == {'PASSING', 'OVERRIDING'}


def on_a_map(make_rig, free, qos, **changes):
    settings = QUIET | AGILE | {'obstacle_map_topic': 'map', 'control_rate': 20.0, 'boldness': 1.0}
    rig = make_rig(scenario('teleop', **settings | changes, fence=None, obstacles__crate=None))
    maps = rig.node.create_publisher(OccupancyGrid, 'map', qos)
    rig.sends_odometry, rig.each_step = True, lambda: maps.publish(grid(free))
    rig.fly_slowly_until(lambda: 'keepout_mask' in rig.status.message).each_step = lambda: None
    rig.masks = rig.listen(OccupancyGrid, 'keepout_mask', topics.LATCHED)
    return rig.begin().fly_slowly_until(lambda: rig.masks and not lethal(rig.masks[-1], -1.6))


def test_the_mask_lies_on_a_volatile_map_leaves_a_way_out_and_is_seldom_sent(make_rig):
    rig = on_a_map(make_rig, np.ones((200, 200), bool), 1)
    info, driver = rig.masks[-1].info, rig.publisher(Twist, 'cmd_vel_in')
    assert (info.width, info.height, convert.position(info.origin)) == (200, 200, -5 - 2j)
    assert set(rig.masks[-1].data) == {-1, 100}
    assert 'keepout_mask' not in rig.status.message
    rig.masks.clear()
    rig.each_step = lambda: driver.publish(twist(1.0 * (rig.base.position.real < -1.2)))
    rig.fly_slowly_until(lambda: rig.base.position.real > -1.2).launch_now()
    rig.base.advance = lambda command, duration: None  # so that it is still there for the mask
    rig.fly_slowly_until(lambda: rig.masks)
    (mask,), here = rig.masks, rig.base.position
    assert [lethal(mask, at) for at in (here, -1.5, -1.75, 1.5, 1.5j)] == [0, 0, 0, 1, 1]


def test_the_mask_opens_no_part_of_a_range_from_which_a_wall_bars_the_way_out(make_rig):
    free = np.ones((200, 200), bool)
    free[70:72, 60:140] = False  # at y = 1.5
    mask = on_a_map(make_rig, free, topics.LATCHED).masks[-1]
    assert [lethal(mask, at) for at in (1.2j, 0.6 + 1.1j, -1.3, 1.3)] == [1, 1, 0, 0]


def test_with_no_map_a_distant_site_does_not_coarsen_the_mask(make_rig):
    far = {f'sites__far__{k}': v for k, v in {'x': 9e3, 'y': 0, 'speed': 2, 'range': 1}.items()}
    rig = make_rig(scenario(**QUIET, **far))
    masks = rig.listen(OccupancyGrid, 'keepout_mask', topics.LATCHED)
    rig.begin().fly(0.1).fly_slowly_until(lambda: masks)
    assert (masks[-1].info.resolution, lethal(masks[-1], 0j)) == (pytest.approx(0.05), True)
