"""`rlp_nav simulate` and `rlp_nav campaign`."""

import json
import subprocess
import sys

import pytest
from PIL import Image
from test_docs import block

from rlp_nav.cli.main import main
from rlp_nav.settings import files
from rlp_nav.settings.evaders import evader_of
from rlp_nav.sim.campaign import run_trials
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.tally import Tally


def test_simulate_paper_prints_the_table_and_draws_it(capsys, tmp_path):
    assert (
        main(['simulate', 'paper', '-p', 'control_rate:=100', '--plot', str(tmp_path / 'run.png')])
        == 0
    )
    header, *rows = capsys.readouterr().out.splitlines()
    assert 'clearance' in header
    lengths = [float(row.split()[3]) for row in rows]  # an example has them at the full rate
    assert lengths == pytest.approx([5.812, 5.592, 5.399, 4.977], abs=0.03)
    assert Image.open(tmp_path / 'run.png').width > 500


def test_simulate_takes_a_boldness_and_a_delay_and_prints_the_saving(capsys):
    assert main(['simulate', 'copter', '--boldness', '1', '--max-delay', '0.5', '--json']) == 0
    round_trip, *_, quiet = json.loads(capsys.readouterr().out)
    assert quiet['saving'] == pytest.approx(1.0 - quiet['time'] / round_trip['time'])
    assert quiet['saving'] > 0.15


@pytest.mark.parametrize('name', ['field', 'wall', 'room', 'fixed_wing'])
def test_every_shipped_scenario_arrives_in_time_and_a_quiet_trip_is_quicker(name):
    scene = files.load(name)
    plan = evader_of(scene).plan(*(scene[f'sim.start.{part}'] for part in ('x', 'y', 'yaw')))
    fired, going_round = (fly(scene.changed({'knowledge_level': n})).outcome for n in (3, 1))
    assert (fired.result, going_round.result) == ('arrived', 'arrived')
    assert plan.duration < going_round.time <= plan.keep_out_duration
    assert fired.time <= plan.worst_duration


def test_a_gif_is_a_small_animation(tmp_path):
    assert main(['simulate', 'wall', '--level', '2', '--plot', str(tmp_path / 'run.gif')]) == 0
    assert Image.open(tmp_path / 'run.gif').n_frames > 20
    assert (tmp_path / 'run.gif').stat().st_size < 2e6


@pytest.mark.parametrize(
    ('arguments', 'message'),
    [
        (['simulate', 'papr'], 'no file papr; the shipped scenarios are'),
        (['simulate', 'paper', '--plot', 'run.txt'], 'must end in'),
        (['simulate', 'paper', '--plot', 'nowhere/run.png'], 'no folder nowhere'),
        (['simulate', 'paper', '--boldness', '2'], 'boldness must be from 0 to 1'),
        (['campaign', 'papr'], 'no file papr'),
    ],
)
def test_bad_input_is_one_line_and_status_2(capsys, arguments, message):
    assert main(arguments) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.long
def test_a_random_campaign_has_no_capture_and_no_collision():
    tally = Tally()
    for trial in run_trials(50, seed=7, scene=None, jobs=1):
        tally.add(trial)
    assert (tally.losses, tally.honest_unsafe) == (0, 0)
    assert tally.least_share_of_margin > 0.999
    assert tally.arrivals.total() >= 0.99 * tally.trips.total()
    assert [kind for kind in +tally.punctuality if kind.is_fault] == []
    assert tally.launches > tally.runs


def test_a_campaign_depends_on_its_seed_and_not_on_the_number_of_jobs(capsys):
    printed = []
    for seed, jobs in (('1', '1'), ('1', '2'), ('2', '1')):
        assert main(['campaign', 'wall', '--runs', '4', '--seed', seed, '--jobs', jobs]) == 0
        printed.append(capsys.readouterr().out)
    assert printed[0] == printed[1] != printed[2]


def test_a_capture_fails_the_campaign_and_is_saved_for_replay(capsys, tmp_path):
    doomed = files.load('paper', files.NODES).changed({'sim.start.x': -0.01, 'vehicle.speed': 0.2})
    files.write(scene := tmp_path / 'doomed.yaml', doomed.given)
    folder = tmp_path / 'failures'
    assert (
        main(['campaign', str(scene), '--runs', '3', '--jobs', '1', '--failures', str(folder)]) == 1
    )
    result, _, *replay = capsys.readouterr().out.splitlines()[0].split()
    assert result == 'captured:'
    assert main(replay) == 1
    assert 'captured' in capsys.readouterr().out


def test_a_campaign_flies_the_manuals_mission_on_a_profile(capsys, tmp_path):
    (path := tmp_path / 'mission.yaml').write_text(block('docs/integration.md', 'yaml'))
    assert main(['campaign', str(path), '--vehicle', 'mavros', '--runs', '2', '--jobs', '1']) == 0
    assert '2 of 2 in the open' in capsys.readouterr().out


def test_simulate_needs_a_goal(capsys, tmp_path):
    files.write(tmp_path / 'a.yaml', {'margin': 0.1})
    assert main(['simulate', str(tmp_path / 'a.yaml')]) == 2
    assert 'needs a goal' in capsys.readouterr().err


def test_importing_the_library_loads_neither_ros_nor_matplotlib():
    code = 'import sys, rlp_nav; print(*sys.modules)'
    loaded = set(subprocess.check_output([sys.executable, '-c', code], text=True).split())
    assert 'rlp_nav.core.evader' in loaded
    assert not loaded & {'rclpy', 'matplotlib', 'yaml', 'rlp_nav.sim'}


@pytest.mark.parametrize(('flight_time', 'notes'), [(0.0, 1), (1.5, 0)])
def test_a_flight_time_that_rests_on_an_exact_speed_is_noted_once(
    tmp_path, capsys, flight_time, notes
):
    given = files.load('paper', files.NODES).given | {'sites.alpha.flight_time': flight_time}
    files.write(tmp_path / 'own.yaml', given)
    assert main(['simulate', str(tmp_path / 'own.yaml')]) == 0
    assert capsys.readouterr().err.count('sites.alpha: with no flight_time') == notes


@pytest.mark.parametrize(
    ('changes', 'cause'),
    [
        ({'sim.launch.interval': 1e-7}, 'pursuers in the air'),
        ({'vehicle.speed': 1e-7, 'sim.time_limit': 1e9}, 'too long to simulate'),
        ({'latency': 1e8}, 'latency of 2e+08 s'),
    ],
)
def test_a_small_file_that_would_take_for_ever_is_refused(capsys, tmp_path, changes, cause):
    files.write(path := tmp_path / 'a.yaml', files.load('paper', files.NODES).given | changes)
    assert main(['simulate', str(path)]) == 2
    assert cause in capsys.readouterr().err


def test_plan_takes_a_wind_by_its_bearing_and_names_one_that_it_was_not_told_of(tmp_path, capsys):
    scene = {'vehicle.speed': 10.0, 'vehicle.drift': 5.0, 'goal.x': 0.0, 'goal.y': 600.0}
    files.write(path := tmp_path / 'a.yaml', scene | {'sim.wind.speed': 3.0, 'goal_tolerance': 1.0})

    def result(command, *flags):
        assert main([command, str(path), '--json', '--level', '1', *flags]) == 0
        return json.loads(capsys.readouterr().out)

    assert 'sim.wind blows at 3 m/s' in result('plan')['notes'][0]
    for bearing, time in (('0', 100.0), ('180', 600.0 / 14.0), ('-90', 600.0 / 84.0**0.5)):
        assert result('plan', '--wind', '4', bearing)['duration'] == pytest.approx(time, rel=0.01)
    assert result('simulate', '--wind', '4', '0')[0]['time'] == pytest.approx(100.0, rel=0.01)
    assert 'stronger than vehicle.drift' in result('plan', '--wind', '6', '0')['notes'][0]
    assert main(['plan', str(path), '--wind', 'nan', '0']) == 2
