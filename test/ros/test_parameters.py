"""Parameters at start-up and in flight."""

import subprocess

import pytest
from bases import Nav2Stamped
from flying import scenario
from geometry_msgs.msg import TransformStamped
from rcl_interfaces.srv import DescribeParameters, ListParameters, SetParameters
from rclpy.parameter import Parameter
from rig import node_command
from std_srvs.srv import Trigger

from rlp_nav.nodes import convert, topics
from rlp_nav.settings import files, schema

QUIET = {'sim__launch__trigger': 0.0, 'sim__start__x': -6.0, 'goal__x': 6.0}
BRAVO = {'sites.bravo.x': 3.5, 'sites.bravo.y': 1, 'sites.bravo.speed': 9, 'sites.bravo.range': 1.5}


def test_every_parameter_is_declared_with_its_description_unit_and_range(make_rig):
    rig = make_rig(scenario())
    names = [*schema.EVADER, *(f'sites.alpha.{field}' for field in schema.SITE)]
    assert set(names) <= set(rig.call(ListParameters, 'evader_node/list_parameters').result.names)
    described = rig.call(DescribeParameters, 'evader_node/describe_parameters', names=names)
    by_name = dict(zip(names, described.descriptors, strict=True))
    assert all(descriptor.description for descriptor in by_name.values())
    assert by_name['margin'].description.endswith('[m]')
    assert by_name['margin'].floating_point_range[0].from_value == 0.0
    assert by_name['knowledge_level'].integer_range[0].to_value == 3
    assert (by_name['control_rate'].read_only, by_name['margin'].read_only) == (True, False)


def test_integers_do_for_doubles_and_a_file_applies_in_a_namespace(make_rig):
    rig = make_rig(scenario(**QUIET, control_rate=50, vehicle__speed=2)).begin().fly(0.2)
    assert rig.evader.get_namespace() != '/'
    assert rig.speed == pytest.approx(2.0)
    assert rig.set_parameters({'vehicle.speed': 3}).successful
    assert rig.fly(0.1).speed == pytest.approx(3.0)


@pytest.mark.parametrize(
    ('right', 'wrong', 'override', 'message'),
    [
        ('range', 'rnage', 'margin:=0.1', 'the nearest valid one is sites.alpha.range'),
        (', range: 1.7', '', 'margin:=0.1', 'sites.alpha.range is missing'),
        ('', '', 'margn:=0.1', 'unknown parameter margn: the nearest valid one is margin'),
        ('', '', 'margin:=-1', 'margin must be at least 0'),
    ],
)
def test_a_mistake_stops_start_up_with_one_line(tmp_path, right, wrong, override, message):
    (path := tmp_path / 'mine.yaml').write_text(
        files.find('paper').read_text().replace(right, wrong)
    )
    command = node_command('evader_node', '--params-file', path, '-p', override)
    ended = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert ended.returncode == 2
    assert message in ended.stderr
    assert len(ended.stderr.splitlines()) == 1


def test_sites_are_added_changed_and_removed_in_flight(make_rig):
    rig = make_rig(scenario(**QUIET, knowledge_level=1, turn_direction='auto')).begin().fly(0.5)
    assert rig.set_parameters(BRAVO).successful
    assert rig.fly(0.5).set_parameters({'sites.bravo.range': 2.0}).successful
    assert rig.fly(0.5).set_parameters({'sites.alpha.enabled': False}).successful
    rig.arrive()
    assert 2.019 < min(abs(point - (3.5 + 1j)) for point in rig.referee.path) < 2.05
    assert min(map(abs, rig.referee.path)) < 1.0


@pytest.mark.parametrize(
    ('bad', 'reason'),
    [
        ({'margin': -1.0}, 'margin'),
        ({'vehicle.drift': 2.5}, 'vehicle.drift must be below vehicle.speed'),
        ({'sites.bravo.x': 1.0}, 'sites.bravo.y is missing'),
        ({'sites.alpha.rnage': 3.0}, 'the nearest valid one is sites.alpha.range'),
        ({'control_rate': 10.0}, 'control_rate'),
    ],
)
def test_a_live_change_is_refused_whole(make_rig, bad, reason):
    rig = make_rig(scenario(**QUIET)).begin().fly(0.1)
    result = rig.set_parameters({'vehicle.speed': 2.0} | bad)
    assert not result.successful
    assert reason in result.reason
    assert rig.fly(0.1).speed == pytest.approx(1.0)
    assert rig.evader.get_parameter('vehicle.speed').value == 1.0


def test_a_live_change_in_mid_cut_keeps_the_promise(make_rig):
    rig = make_rig(scenario(sim__launch__heading=None, sim__start__x=-1.8)).begin().fly(1.5)
    assert rig.set_parameters({'knowledge_level': 1, 'goal.y': 0.5}).successful
    assert rig.arrive().audited_clearance > 0.0199
    assert abs(rig.base.position - (2.55 + 0.5j)) < 0.05


def test_boldness_is_changed_in_flight(make_rig):
    rig = make_rig(scenario(**QUIET)).begin().fly(2.0)
    assert not rig.set_parameters({'boldness': 1.5}).successful
    assert rig.set_parameters({'boldness': 1.0}).successful
    rig.arrive()
    assert min(map(abs, rig.referee.path)) < 0.7


def test_callbacks_go_on_while_a_whole_file_of_values_is_set(make_rig):
    fields = {'y': 50.0, 'speed': 1.0, 'range': 1.0}
    values = {
        f'sites.s{k}.{n}': v for k in range(100) for n, v in (fields | {'x': 3.0 * k}).items()
    }
    rig = make_rig(scenario().changed(values)).begin(0.0)
    client = rig.node.create_client(SetParameters, 'evader_node/set_parameters')
    rig.wait(client.service_is_ready)
    messages = [Parameter(n, value=v + 1.0).to_parameter_msg() for n, v in values.items()]
    ends, seen = [f'sites.s{k}.range' for k in (0, 99)], []
    rig.node.create_timer(
        0.001, lambda: seen.append([rig.evader.get_parameter(n).value for n in ends])
    )
    rig.wait((answer := client.call_async(SetParameters.Request(parameters=messages))).done)
    assert all(result.successful for result in answer.result().results)
    assert [2.0, 1.0] in seen  # other callbacks ran when it was half done
    assert rig.fly(0.1).evader.get_parameter(ends[1]).value == 2.0


def test_commands_keep_their_form_until_the_guard_takes_on_another_kind_of_vehicle(make_rig):
    turning = {'vehicle__max_turn_rate': 3.0, 'command_frame': 'body', 'sim__start__x': -3.0}
    rig = make_rig(scenario(**turning, boldness=1.0, sim__launch__trigger=0.0), Nav2Stamped).begin()
    rig.fly_until(lambda: abs(rig.base.position) < 1.5).launch_now()
    assert rig.set_parameters({'vehicle.max_turn_rate': float('inf')}).successful
    count = len(rig.commands)
    assert any(command.twist.angular.z for command in rig.fly(0.5).commands[count:])


def test_a_revealed_site_outlasts_an_edit_and_is_named_until_it_is_forgotten(make_rig):
    rig = make_rig(scenario(control_rate=10.0, goal__x=None, goal__y=None)).begin()
    launch = TransformStamped(header=convert.header(rig.now, rig.frame), child_frame_id='stranger')
    launch.transform.translation.y = 9.0
    rig.publisher(TransformStamped, topics.LAUNCHES, topics.EVERY_LAUNCH).publish(launch)
    rig.fly_until_said('revealed a site at (0.0, 9.0)')
    assert rig.set_parameters({'sites.alpha.x': 0.5}).successful
    assert 'revealed a site' in rig.fly(5.0).next_of(rig.statuses).message
    assert rig.call(Trigger, 'forget_revealed_sites').success
    assert 'revealed a site' not in rig.fly(0.3).next_of(rig.statuses).message
