"""`rlp_nav.simulate`, `-p`, `--csv` and the examples."""

import ast
import csv
import json
import math
import runpy
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import rlp_nav
from rlp_nav import simulate
from rlp_nav.cli.main import main

EXAMPLES = sorted((Path(__file__).resolve().parents[1] / 'examples').glob('*.py'))
QUICK = {'control_rate': 25, 'goal_tolerance': 0.05, 'margin': 0.02, 'sim.start.x': -2.5}
RULES = [word for name, value in QUICK.items() for word in ('-p', f'{name}:={value}')]


def test_a_run_is_the_command_lines_and_has_its_trajectory(tmp_path, capsys):
    flags = '-p', 'knowledge_level:=3', '--json', '--csv', str(path := tmp_path / 'a.csv')
    assert main(['simulate', 'paper', *RULES, *flags]) == 0
    (row,), run = json.loads(capsys.readouterr().out), simulate('paper', parameters=QUICK, level=3)
    assert {key: getattr(run, key) for key in row} == row | {'wall_clearance': math.inf}
    written = list(csv.DictReader(path.read_text().splitlines()))
    for name, values in run.trajectory.items():
        assert [line[name] for line in written] == [str(value) for value in values]
    path = run.trajectory['x'] + 1j * run.trajectory['y']
    assert np.abs(np.diff(path)).sum() == pytest.approx(run.path_length)
    assert (run.trajectory['time'][-1], run.trajectory['state'][-1]) == (run.time, 'ARRIVED')


def test_parameters_win_over_every_file_and_may_be_nested_or_from_numpy():
    slow, quick = (
        simulate(
            'paper', parameters=QUICK | {'vehicle': {'speed': speed}, 'latency': np.float64(0.1)}
        )
        for speed in np.array([1, 2])
    )
    assert slow.time > 1.9 * quick.time


def test_a_value_that_is_given_and_then_overridden_gets_a_note(tmp_path, capsys):
    (path := tmp_path / 'a.yaml').write_text('/**: {ros__parameters: {latency: 0.3, margin: 1}}')
    main(
        [
            'simulate',
            'paper',
            str(path),
            *RULES,
            '-p',
            'boldness:=1',
            '--boldness',
            '0',
            '--level',
            '1',
        ]
    )
    said = capsys.readouterr().err
    assert 'latency is 0.0, from the section simulate of' in said
    assert ('boldness is 0.0, from a flag' in said, 'margin' in said) == (True, False)


@pytest.mark.parametrize('vehicle', [{}, {'max_turn_rate': 4.0, 'can_stop': False}])
def test_a_reckless_policy_is_not_caught_and_a_sound_one_arrives(vehicle):
    def flown(policy):
        given = QUICK | {'vehicle': vehicle, 'sim.time_limit': 12, 'sim.launch.delay': 0.3}
        return simulate('paper', parameters=given | {'goal.x': -2.5, 'goal.y': 3}, policy=policy)

    reckless = flown(lambda time, x, y, yaw: (math.atan2(-y, -x), 5.0))
    assert (reckless.result, reckless.launches > 2) == ('timeout', True)
    assert 0.0199 < reckless.audited_clearance < 0.2
    sound = flown(lambda time, x, y, yaw: (math.atan2(3 - y, -2.5 - x), 1.0))
    assert (sound.result, sound.time) == ('arrived', pytest.approx(3.1, abs=0.2))


def test_pursuers_steer_by_an_own_law():
    def fleeing(chase):
        assert isinstance(chase, rlp_nav.Chase)
        return np.angle(-chase.sight)

    own, usual = (simulate('paper', parameters=QUICK, guidance=law) for law in (fleeing, None))
    assert own.closest_approach > 1.0 > usual.closest_approach
    assert own.audited_clearance == usual.audited_clearance


@pytest.mark.parametrize(
    ('arguments', 'cause'),
    [
        (
            {'parameters': {'latncy': 0.1}},
            '^unknown parameter latncy: the nearest valid one is latency',
        ),
        ({'parameters': {'latency': -1}}, '^latency must be at least 0'),
        ({'level': 4}, 'knowledge_level must be one of'),
        ({'policy': lambda *pose: 1.0}, r'policy must return \(heading, speed\)'),
        ({'policy': lambda *pose: (math.nan, 1.0)}, 'the heading from policy'),
        ({'guidance': lambda chase: None}, 'the heading from guidance'),
        ({'guidance': 'pure'}, 'guidance must be a function'),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        simulate('paper', **{'parameters': QUICK} | arguments)


@pytest.mark.parametrize('path', EXAMPLES, ids=lambda path: path.stem)
def test_an_example_is_short_uses_only_public_names_and_draws(path, tmp_path, monkeypatch, capsys):
    text = path.read_text('utf-8')
    assert len(text.splitlines()) <= 40
    (ours,) = (n for n in ast.parse(text).body if 'rlp_nav' in getattr(n, 'module', ''))
    assert (ours.module, {n.name for n in ours.names} <= {*rlp_nav.__all__}) == ('rlp_nav', True)
    monkeypatch.chdir(tmp_path)
    plt.switch_backend('agg')
    runpy.run_path(str(path))
    plt.close('all')
    assert (tmp_path / f'{path.stem}.png').stat().st_size > 10_000
    if path.stem == 'three_levels':
        lengths = [float(line.split()[-2]) for line in capsys.readouterr().out.splitlines()[1:]]
        assert lengths == pytest.approx([5.812, 5.592, 5.399, 4.977], abs=0.002)


def test_a_policy_is_not_caught_in_the_papers_world_which_has_no_margin():
    run = simulate('paper', parameters={'sim.time_limit': 2.5}, policy=lambda *_: (0.0, 1.0))
    assert (run.result, run.launches > 0, run.audited_clearance > 0.0) == ('timeout', True, True)
