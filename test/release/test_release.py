"""Programs and files that were written for a release keep working."""

import json
from pathlib import Path

import pytest
import surface
import yaml

from rlp_nav.cli.main import main
from rlp_nav.settings import files

RELEASE = Path(__file__).parent / 'c159a28'
INTERFACE = yaml.safe_load((RELEASE / 'interface.yaml').read_text())
VALUES = yaml.safe_load((RELEASE / 'values.yaml').read_text())


@pytest.mark.parametrize(('name', 'released'), INTERFACE['signatures'].items())
def test_arguments_keep_their_order_and_defaults_and_new_ones_are_optional(name, released):
    arguments = surface.signatures()[name]
    assert arguments[: len(released)] == released
    assert all('=' in argument for argument in arguments[len(released) :])


@pytest.mark.parametrize('kind', ['members', 'parameters', 'launch_arguments', 'flags'])
def test_no_name_or_default_is_lost(kind):
    today = getattr(surface, kind)()
    lost = {name: set(had) - set(today.get(name, ())) for name, had in INTERFACE[kind].items()}
    assert not {name: gone for name, gone in lost.items() if gone}


@pytest.mark.parametrize('name', VALUES)
def test_a_released_file_opens_whole(name):
    assert files.load(str(RELEASE / name)).given == VALUES[name]


def test_a_released_scenario_flies_and_its_json_keeps_its_keys(capsys):
    assert main(['simulate', str(RELEASE / 'scenarios/wall.yaml'), '--json']) == 0
    for run in json.loads(capsys.readouterr().out):
        assert set(run) >= set(INTERFACE['json_keys'])
        assert run['result'] == 'arrived'
