"""Parameter files: a mistake is named, and never silently removes a site."""

import pytest
import yaml
from flying import scenario

from rlp_nav.settings import bringup, files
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
        ('    margin', '\tmargin', 'line 4'),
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
def test_a_named_section_applies_in_a_namespace_and_overrides_a_wildcard(tmp_path, section, margin):
    (path := tmp_path / 'a.yaml').write_text(
        f'{section}: {{ros__parameters: {{margin: 0.5}}}}\n{GOOD}'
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
    assert view['X'] == 4500.0
    assert 300 < 9000.0 * view['Scale'] < 1000


def test_two_runs_never_share_a_domain():
    with bringup.private_domain() as first, bringup.private_domain() as second:
        assert first['ROS_DOMAIN_ID'] != second['ROS_DOMAIN_ID']


def test_a_parameter_dump_with_no_goal_loads(tmp_path):
    files.write(path := tmp_path / 'dump.yaml', {'goal.x': None, 'goal.y': None, 'margin': 0.5})
    assert files.load(str(path)).given == {'margin': 0.5}
