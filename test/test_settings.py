"""Parameter files: a mistake is named, and never silently removes a site."""

import math
from dataclasses import replace
from xml.etree import ElementTree

import pytest
import yaml
from flying import scenario

from rlp_nav.settings import bringup, files, nav2
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError

GOOD = """\
/**:
  ros__parameters:
    control_rate: 50  # é
    margin: 2e-2
    sites:
      alpha: {x: 0, y: 0, speed: 1.2, range: 1.7}
"""


def load(tmp_path, text, encoding='utf-8'):
    (path := tmp_path / 'scene.yaml').write_bytes(text.encode(encoding))
    return files.load(str(path))


@pytest.mark.parametrize('encoding', ['utf-8', 'utf-8-sig', 'utf-16', 'utf-16-le', 'utf-16-be'])
@pytest.mark.parametrize('newline', ['\n', '\r\n'])
def test_files_are_read_as_editors_save_them(tmp_path, encoding, newline):
    scene = load(tmp_path, GOOD.replace('\n', newline), encoding)
    assert (scene.tuning.period, scene.tuning.margin) == (0.02, 0.02)
    assert scene.sites['alpha'].range == 1.7


@pytest.mark.parametrize(
    ('right', 'wrong', 'message'),
    [
        ('margin', 'margn', 'margn: the nearest valid one is margin'),
        ('sites', 'site', 'the nearest valid one is sites.alpha.x'),
        ('range', 'rnage', 'the nearest valid one is sites.alpha.range'),
        (', range: 1.7', '', 'sites.alpha.range is missing'),
        ('{x: 0, y: 0, speed: 1.2, range: 1.7}', '{}', 'sites.alpha.x is missing'),
        ('{x: 0, y: 0, speed: 1.2, range: 1.7}', '', 'sites.alpha'),
        ('      alpha', '      alpha: {x: 1}\n      alpha', 'line 7: alpha is repeated'),
        ('ros__parameters', 'ros_parameters', 'the nearest valid one is ros__parameters'),
        ('    sites', '  sites', 'sites is beside ros__parameters'),
        ('/**', 'evader_nod', 'the nearest valid one is evader_node'),
        ('/**', 'evader', 'no section'),
        ('50', 'fast', 'control_rate must be a number'),
        ('50', 'true', 'control_rate must be a number'),
        ('50', '0', 'control_rate must be above 0'),
        ('1.7', '.nan', 'sites.alpha.range must be finite'),
        ('margin: 2e-2', 'goal: {x: 1}', 'goal.y is missing'),
        ('margin: 2e-2', 'command_frame: unicycle', 'needs a finite vehicle.max_turn_rate'),
        ('    margin', '\tmargin', 'line 4 has a tab'),
        ('margin: ', 'margin:\xa0', 'line 4 has a no-break space'),
    ],
)
def test_a_mistake_is_one_line_that_names_it(tmp_path, right, wrong, message):
    with pytest.raises(SettingsError, match=message) as error:
        load(tmp_path, GOOD.replace(right, wrong))
    assert '\n' not in str(error.value)
    assert 'scene.yaml' in str(error.value)


def test_too_many_sites_are_refused():
    site = {'x': 0, 'y': 0, 'speed': 1, 'range': 1}
    with pytest.raises(SettingsError, match='2001 sites, and the limit is 2000'):
        Scenario({f'sites.s{n}.{key}': value for n in range(2001) for key, value in site.items()})


@pytest.mark.parametrize(
    ('section', 'margin'),
    [('evader_node', 0.5), ('/**/evader_node', 0.5), ('/a/evader_node', 0.5), ('/b/**', 0.02)],
)
def test_a_named_section_applies_in_any_namespace_and_the_later_wins(tmp_path, section, margin):
    (path := tmp_path / 'a.yaml').write_text(
        f'{GOOD}{section}: {{ros__parameters: {{margin: 0.5}}}}\n'
    )
    assert files.read(path, ['evader_node'], '/a')['margin'] == margin


def test_what_is_written_reads_back_the_same(tmp_path):
    original = scenario('fixed_wing', margin=1e-7)
    files.write(tmp_path / 'copy.yaml', original.given)
    assert files.load(str(tmp_path / 'copy.yaml')).values == original.values


def test_launch_arguments_are_checked_like_parameters():
    arguments = {'knowledge_level': '3', 'frame': '', 'autostart': 'False', 'odom_topic': 'on'}
    assert bringup.overrides(arguments) == {
        'knowledge_level': 3,
        'autostart': False,
        'odom_topic': 'on',
    }
    with pytest.raises(SettingsError, match='knowledge_level must be one of'):
        bringup.overrides({'knowledge_level': '4'})


def test_the_rviz_view_is_fitted_to_the_scene():
    path = bringup.rviz_config(scenario('fixed_wing', frame='utm'))
    manager = yaml.safe_load(path.read_text())['Visualization Manager']
    path.unlink()
    view = manager['Views']['Current']
    assert manager['Global Options']['Fixed Frame'] == 'utm'
    assert 4500.0 < view['X'] < 9000.0  # to the right of the middle, for the column of text
    assert 300 < 9000.0 * view['Scale'] < 1000


def test_two_runs_never_share_a_domain():
    with bringup.private_domain() as first, bringup.private_domain() as second:
        assert first['ROS_DOMAIN_ID'] != second['ROS_DOMAIN_ID']


def test_a_parameter_dump_with_no_goal_loads(tmp_path):
    files.write(path := tmp_path / 'dump.yaml', {'goal.x': None, 'goal.y': None, 'margin': 0.5})
    assert files.load(str(path)).given == {'margin': 0.5}


@pytest.mark.parametrize(
    'others',
    [
        'controller: {ros__parameters: {gain: 1.0, gain: 2.0, sites: [a, b]}}',
        'leader_node: {ros__parameters: {id: 1}}\nvehicle_node: {ros__parameters: {id: 1}}',
        '/**: {base: {ros__parameters: {id: 1}}}\n/**: {wheels: {ros__parameters: {margn: 1}}}',
        '/**: {ros__parameters: {base_frame: a, frame_id: b, cmd_vel_timeout: 1, scan_topic: c}}',
        '/**: {ros__parameters: {vehicle: {mass: 3, wheelbase: 1}, name: rover, rate: 5}}',
        'idle: {ros__parameters: {}}\n---',
    ],
)
def test_what_is_for_other_nodes_is_left_alone(tmp_path, others):
    assert load(tmp_path, f'{others}\n{GOOD}').values == load(tmp_path, GOOD).values


@pytest.mark.parametrize(
    'slip',
    ['Margin', 'lantecy', 'knowlege_level', 'vehicle_speed', 'vehicle.max_speed', 'vehicel.drift'],
)
def test_a_near_miss_under_a_wildcard_is_an_error(tmp_path, slip):
    with pytest.raises(SettingsError, match=f'unknown parameter {slip}: the nearest'):
        load(tmp_path, GOOD.replace('margin', slip))


def test_any_unknown_key_in_its_own_section_is_an_error(tmp_path):
    with pytest.raises(SettingsError, match='unknown parameter base_frame'):
        load(tmp_path, GOOD + 'evader_node: {ros__parameters: {base_frame: a}}')


@pytest.mark.parametrize(
    ('section', 'node', 'has_site', 'warning'),
    [
        ('evader_node', 'uav1', True, 'only its sites are used'),
        ('/r2/evader_node', 'evader_node', False, 'site near is missing'),
    ],
)
def test_sites_in_a_section_that_does_not_apply_are_never_lost_unsaid(
    tmp_path, capsys, section, node, has_site, warning
):
    site = '{ros__parameters: {margin: 9, sites: {near: {x: 5, y: 0, speed: 1, range: 1}}}}'
    (path := tmp_path / 'a.yaml').write_text(f'{GOOD}{section}: {site}')
    values = files.read(path, [node], '/r1')
    assert ('sites.near.x' in values, values['margin']) == (has_site, 0.02)
    assert warning in capsys.readouterr().err


@pytest.mark.parametrize('text', ['"0.5"', "'.5'", '+5e-1', '5E-1', '0x1p-1', '0.5_0'])
def test_a_number_may_be_spelt_in_any_ordinary_way(tmp_path, text):
    assert load(tmp_path, GOOD.replace('2e-2', text)).tuning.margin == 0.5


def test_anchors_and_merges_are_read(tmp_path):
    text = GOOD.replace('alpha: {', 'alpha: &a {') + '      bravo: {<<: *a, x: 9}\n'
    assert load(tmp_path, text).sites['bravo'] == replace(load(tmp_path, GOOD).sites['alpha'], x=9)


@pytest.mark.parametrize(
    'walls',
    [
        'fence: [0, 0, 9, 0, 0, 9]\n    obstacles: {a: [1, 1, 2, 1, 1, 2]}',
        'fence: [[0, 0], [9, 0], [0, 9]]\n    obstacles: [[[1, 1], [2, 1], [1, 2]]]',
        'fence: "[[0, 0], [9, 0], [0, 9]]"\n    obstacles: "[[[1, 1], [2, 1], [1, 2]]]"',
        'fence: [0., 0., 9., 0., 0., 9.]\n    obstacles: ["[[1, 1], [2, 1], [1, 2]]"]',
    ],
)
def test_a_polygon_may_be_flat_nested_or_text(tmp_path, walls):
    scene = load(tmp_path, f'{GOOD}    {walls}')
    assert scene.polygons == [[(0, 0), (9, 0), (0, 9)], [(1, 1), (2, 1), (1, 2)]]
    assert Scenario(bringup.simulation(scene)['evader_node']).polygons == scene.polygons


@pytest.mark.parametrize(
    ('line', 'message'),
    [
        ('obstacles: {bow: [0, 0, 1, 1, 1, 0, 0, 1]}', 'obstacles.bow crosses'),
        ('fence: [0, 0, 1, 1, 1]', 'two numbers for each point'),
        ('fence: big', 'fence must be a list'),
        ('goal: {latitude: 47, longitude: 8}', 'set geo_origin or navsat_topic'),
        ('goal: {latitude: 47, longitude: 8, x: 0, y: 0}', 'not both'),
        ('goal: {latitude: 97, longitude: 8}', 'goal.latitude must be from -90 to 90'),
        (
            'goal: {latitude: 8, longitude: 47}\n    geo_origin: {latitude: 47, longitude: 8}',
            'are latitude and longitude swapped',
        ),
    ],
)
def test_a_bad_wall_or_place_is_named(tmp_path, line, message):
    with pytest.raises(SettingsError, match=message):
        load(tmp_path, f'{GOOD}    {line}')


def test_latitude_and_longitude_are_placed_from_the_origin():
    # At 60 degrees, WGS 84 has 111,412 m to a degree of latitude and 55,800 m to one of longitude.
    origin = {'geo_origin.latitude': 60.0, 'geo_origin.longitude': 180.0}
    goal = {'goal.latitude': 60.001, 'goal.longitude': -179.999}
    assert Scenario(origin | goal).goal == pytest.approx((55.8, 111.412), abs=0.005)
    turned = Scenario(origin | goal | {'geo_origin.yaw': math.pi / 2})
    assert turned.goal == pytest.approx((111.412, -55.8), abs=0.005)


@pytest.mark.parametrize('distribution', ['humble', 'kilted', 'lyrical', ''])
def test_nav2s_parameters_gain_the_filter_and_keep_their_own(tmp_path, monkeypatch, distribution):
    monkeypatch.setattr('tempfile.tempdir', str(tmp_path))
    costmap = {'filters': ['speed'], 'speed': {'enabled': 'SPEED_ZONE_ENABLED'}}
    own = {'global_costmap': {'global_costmap': {'ros__parameters': costmap}}}
    (path := tmp_path / 'nav2.yaml').write_text(yaml.safe_dump(own))
    merged = yaml.safe_load(nav2.merged_file(path, 'robot', distribution).read_text())
    costmap = merged['global_costmap']['global_costmap']['ros__parameters']
    assert costmap['filters'] == ['speed', 'range_filter']
    assert (costmap['speed']['enabled'] is True) == (distribution != 'lyrical')
    assert costmap['range_filter']['filter_info_topic'] == '/robot/range_filter_info'
    tree = merged['bt_navigator']['ros__parameters']['default_nav_to_pose_bt_xml']
    with_codes = ElementTree.parse(tree).findall('.//*[@error_code_id]')
    assert len(with_codes) == (0 if distribution == 'humble' else 2)


@pytest.mark.parametrize(
    ('argument', 'timeouts'), [('', [0.2, 0.2]), ('0.5', [0.5] * 2), ('0', [0])]
)
def test_a_launch_file_starts_a_watchdog_unless_it_is_told_not_to(argument, timeouts):
    nodes = bringup.vehicle([files.find('px4', 'vehicles')], {}, 'robot', argument)
    assert [parameters[-1]['watchdog_timeout'] for _, parameters in nodes] == timeouts
