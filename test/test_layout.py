"""Imports point one way, and the package declares what it imports."""

import ast
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from rlp_nav.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
LAYERS = ['core', 'settings', 'messages', 'sim', 'bag_audit', 'nodes', 'cli']
BASICS = {'checks', 'model', 'motion'}
MAY_IMPORT = {
    'knowledge': set(),
    'guard': {'knowledge'},
    'routing': {'knowledge'},
    'steering': {'knowledge', 'guard', 'routing'},
    'planning': {'knowledge', 'guard', 'routing', 'steering'},
}
ROSDEP_KEYS = {
    'defusedxml': 'python3-defusedxml',
    'matplotlib': 'python3-matplotlib',
    'numpy': 'python3-numpy',
    'PIL': 'python3-pil',
    'pymap3d': 'python3-pymap3d',
    'scipy': 'python3-scipy',
    'shapely': 'python3-shapely',
    'tf2_ros': 'tf2_ros_py',
    'tqdm': 'python3-tqdm',
    'yaml': 'python3-yaml',
}


def imports(*paths):
    found = set()
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                found |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                found |= {f'{node.module}.{alias.name}' for alias in node.names}
    return found


def outside_packages(*paths):
    packages = {name.partition('.')[0] for name in imports(*paths)}
    return packages - sys.stdlib_module_names - {'rlp_nav'}


@pytest.mark.parametrize('layer', LAYERS)
def test_imports_point_one_way(layer):
    names = imports(*(ROOT / 'rlp_nav' / layer).rglob('*.py'))
    used = {name.split('.')[1] for name in names if name.startswith('rlp_nav.')}
    assert layer in used
    assert used - {'__version__'} <= set(LAYERS[: LAYERS.index(layer) + 1])


def core_parts(folder):
    names = imports(*(ROOT / 'rlp_nav' / folder).rglob('*.py'))
    return {name.split('.')[2] for name in names if name.startswith('rlp_nav.core.')}


@pytest.mark.parametrize('folder', MAY_IMPORT)
def test_the_cores_folders_import_one_way(folder):
    assert core_parts(f'core/{folder}') - BASICS - {folder} == MAY_IMPORT[folder]


def test_only_the_guard_makes_a_command():
    makers = {
        path.relative_to(ROOT).as_posix()
        for path in (ROOT / 'rlp_nav').rglob('*.py')
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, 'id', '') == 'Command'
    }
    assert makers == {'rlp_nav/core/guard/guard.py', 'rlp_nav/core/guard/backup.py'}


@pytest.mark.parametrize('layer', ['nodes', 'sim', 'bag_audit', 'cli'])
def test_nothing_reaches_inside_the_evader(layer):
    # The keep-out baseline borrows the geometry of routing, and no evader's state.
    allowed = (
        BASICS
        | {'evader', 'live', 'snapshot', 'watchdog'}
        | ({'routing'} if layer == 'sim' else set())
    )
    assert core_parts(layer) <= allowed
    insides = {'pilot', 'knowledge', 'guard', 'navigator', 'threats'}
    for path in (ROOT / 'rlp_nav' / layer).rglob('*.py'):
        used = {n.attr for n in ast.walk(ast.parse(path.read_text())) if type(n) is ast.Attribute}
        assert not {name.lstrip('_') for name in used} & insides, path


def test_the_core_needs_only_numpy_scipy_and_shapely():
    assert outside_packages(*(ROOT / 'rlp_nav/core').rglob('*.py')) == {'numpy', 'scipy', 'shapely'}


def test_the_evader_node_imports_nothing_from_the_simulator():
    reached, waiting = set(), ['rlp_nav.nodes.evader_node']
    while waiting:
        path = ROOT / f'{waiting.pop().replace(".", "/")}.py'
        if path.is_file() and path not in reached:
            reached.add(path)
            waiting += [part for name in imports(path) for part in (name, name.rpartition('.')[0])]
    assert {path.relative_to(ROOT).parts[1] for path in reached} == {
        'nodes',
        'messages',
        'settings',
        'core',
    }


def test_the_audit_uses_none_of_the_guard():
    names = imports(ROOT / 'rlp_nav/sim/audit.py')
    assert {name for name in names if name.startswith('rlp_nav')} == {'rlp_nav.core.model.Site'}


def test_every_import_has_a_rosdep_key_in_the_manifest():
    declared = {key.text for key in ElementTree.parse(ROOT / 'package.xml').iter('exec_depend')}
    packages = outside_packages(*(ROOT / 'rlp_nav').rglob('*.py'), *(ROOT / 'launch').glob('*.py'))
    packages.remove('rosbags')  # an extra, which only `audit` needs
    assert {ROSDEP_KEYS.get(package, package) for package in packages} <= declared


def test_no_rosdep_key_installs_with_pip():
    """On Ubuntu 24.04, one such key makes `rosdep install` fail."""
    keys = [key.text for key in ElementTree.parse(ROOT / 'package.xml').getroot()]
    assert 'rclpy' in keys
    assert [key for key in keys if key.endswith('-pip')] == []


def test_nodes_spin_on_one_thread():
    names = imports(*(ROOT / 'rlp_nav').rglob('*.py'))
    executors = {name for name in names if name.startswith('rclpy.executors')}
    assert executors == {'rclpy.executors.SingleThreadedExecutor'}


def test_colcon_is_told_to_use_pytest():
    """Without this extra, `colcon test` passes having run nothing."""
    keywords = ast.walk(ast.parse((ROOT / 'setup.py').read_text()))
    (extras,) = (k.value for k in keywords if getattr(k, 'arg', None) == 'extras_require')
    by_name = {key.value: value for key, value in zip(extras.keys, extras.values, strict=True)}
    assert 'pytest' in ast.literal_eval(by_name['test'])


def test_the_version_is_the_same_everywhere(capsys):
    version = ElementTree.parse(ROOT / 'package.xml').findtext('version')
    assert f"version='{version}'" in (ROOT / 'setup.py').read_text()
    with pytest.raises(SystemExit):
        main(['--version'])
    assert capsys.readouterr().out == f'rlp_nav {version}\n'
