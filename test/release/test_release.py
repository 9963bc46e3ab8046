"""Programs and files that were written for a release keep working."""

import json
import runpy
from dataclasses import astuple
from pathlib import Path

import pytest
import surface
import yaml

from rlp_nav.cli.main import main
from rlp_nav.settings import files

HERE = Path(__file__).parent
RELEASES = ('c159a28', '99a0119', '5a65c66')
INTERFACES, VALUES = (
    {release: yaml.safe_load((HERE / release / name).read_text()) for release in RELEASES}
    for name in ('interface.yaml', 'values.yaml')
)


@pytest.mark.parametrize(
    ('release', 'name'), [(r, name) for r in RELEASES for name in INTERFACES[r]['signatures']]
)
def test_arguments_keep_their_order_and_defaults_and_new_ones_are_optional(release, name):
    arguments, released = surface.signatures()[name], INTERFACES[release]['signatures'][name]
    assert arguments[: len(released)] == released
    assert all('=' in argument for argument in arguments[len(released) :])


@pytest.mark.parametrize('kind', ['members', 'parameters', 'launch_arguments', 'flags'])
@pytest.mark.parametrize('release', RELEASES)
def test_no_name_or_default_is_lost(release, kind):
    today, released = getattr(surface, kind)(), INTERFACES[release][kind]
    lost = {name: set(had) - set(today.get(name, ())) for name, had in released.items()}
    if kind == 'flags':  # no caller spells a positional argument's name
        lost = {name: {flag for flag in gone if flag[0] == '-'} for name, gone in lost.items()}
    assert not {name: gone for name, gone in lost.items() if gone}


@pytest.mark.parametrize('command', ['simulate', 'campaign', 'demo'])
def test_a_command_still_takes_a_scenario_before_or_after_its_flags(command):
    for words in (['wall', '--boldness', '1'], ['--boldness', '1', 'wall']):
        assert surface._parser().parse_args([command, *words]).params == ['wall']


@pytest.mark.parametrize(('release', 'name'), [(r, name) for r in RELEASES for name in VALUES[r]])
def test_a_released_file_opens_whole(release, name):
    path, released = HERE / release / name, VALUES[release][name]
    beside = {key: str(path.parent / released[key]) for key in released if key.endswith('_file')}
    assert files.load(str(path)).given == released | beside


def test_a_released_plan_and_list_of_sites_give_the_same_places():
    survey = files.load(str(HERE / '5a65c66/scenarios/survey.yaml'))
    corners = [(40, 20), (460, 20), (460, 140), (40, 140), (40, 260), (460, 260), (0, 0)]
    assert [(round(x), round(y)) for x, y in survey.waypoints] == corners
    assert {name: astuple(site) for name, site in survey.sites.items()} == {
        'south': pytest.approx((230, 10, 6, 70, 1, None, 0, 12.5), abs=0.01),
        'middle': pytest.approx((350, 150, 6, 55, 1, None, 0, 10), abs=0.01),
        'north': pytest.approx((200, 265, 6, 65, 1, None, 0, 11.5), abs=0.01),
    }


@pytest.mark.parametrize('release', RELEASES)
def test_a_released_scenario_flies_and_its_json_keeps_its_keys(release, capsys):
    assert main(['simulate', str(HERE / release / 'scenarios/wall.yaml'), '--json']) == 0
    for run in json.loads(capsys.readouterr().out):
        assert set(run) >= set(INTERFACES[release]['json_keys'])
        assert run['result'] == 'arrived'


def test_a_released_program_runs():
    assert runpy.run_path(str(HERE / '5a65c66/program.py'))['command'].state.name == 'ARRIVED'
