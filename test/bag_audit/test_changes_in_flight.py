"""The audit follows the settings and the trip as they change."""

import pytest
from bags import audit, event, header, make, odometry
from test_assumptions import AT_9_M, flight, parameters

from rlp_nav.cli.main import main

MOVED = {'sites__a__x': -36.0}
FAR = {'goal__x': 9.5, 'goal__y': 7.0, 'goal_tolerance': 0.5, 'max_delay': 0.0}


def failed(found):
    return {name for name, verdict in found['assumptions'].items() if verdict['held'] is False}


def judged(capsys, tmp_path, recording, *flags, **changes):
    return audit(
        capsys, recording.write(tmp_path / 'bag'), parameters(tmp_path, **changes), *flags
    )[1]


@pytest.mark.parametrize(
    ('time', 'options', 'flags', 'is_followed'),
    [
        (3.0, {}, [], True),
        (-1.0, {}, [], True),
        (3.0, {}, ['--start', 4], True),
        (9.0, {}, [], False),
        (-1.0, {'is_new': True}, [], False),
        (3.0, {'node': '/other/evader_node'}, [], False),
    ],
)
def test_a_launch_is_held_to_the_sites_of_its_time(
    capsys, tmp_path, time, options, flags, is_followed
):
    recording = flight(origin=-36.0)
    recording.add(-2.0, '/parameter_events', event(-2.0, is_new=True, margin=9.0))
    recording.add(time, '/parameter_events', event(time, **options, **MOVED))
    assert ('sites' not in failed(judged(capsys, tmp_path, recording, *flags))) == is_followed


@pytest.mark.parametrize(('time', 'result'), [(1.0, 'captured'), (25.0, 'safe')])
def test_a_site_from_a_topic_counts_from_when_it_came(capsys, tmp_path, time, result):
    recording = flight(launches=0)
    recording.add(time, '/sites', make('std_msgs/String', 'x,y,speed,range\n10,4,3,5'))
    recording.add(time + 1, '/sites', make('std_msgs/String', 'nonsense'))
    found = judged(capsys, tmp_path, recording, sites_topic='sites', knowledge_level=1)
    assert found['result'] == result
    assert any('a change on sites_topic was not followed' in note for note in found['notes'])


@pytest.mark.parametrize(('time', 'result'), [(18.0, 'safe'), (1.0, 'captured')])
def test_a_vehicle_that_is_inside_when_the_level_falls_is_let_leave(capsys, tmp_path, time, result):
    (recording := flight(launches=0)).add(time, '/parameter_events', event(time, knowledge_level=1))
    assert judged(capsys, tmp_path, recording, **AT_9_M)['result'] == result


def test_it_says_which_waypoints_were_reached(capsys, tmp_path):
    recording = flight(launches=0)
    poses = [odometry(0.0, point).pose.pose for point in (4.0, 8.0, 50.0)]
    poses = [make('geometry_msgs/PoseStamped', header(0.0), pose) for pose in poses]
    for time in (0.5, 8.0):
        recording.add(time, '/waypoints', make('nav_msgs/Path', header(time), poses))
    (trip,) = judged(capsys, tmp_path, recording, goal_tolerance=0.5)['trips']
    assert trip['reached'] == [pytest.approx(7.2, abs=0.3), pytest.approx(9.2, abs=0.3), None]
    main(['audit', str(tmp_path / 'bag'), str(parameters(tmp_path, goal_tolerance=0.5))])
    assert 'reached 2 of 3 waypoints, and not 3' in capsys.readouterr().out


@pytest.mark.parametrize(
    ('state', 'goal', 'is_late'),
    [('DIRECT', '9.5 7', True), ('IDLE', '9.5 7', False), ('DIRECT', '0 0', False)],
)
def test_a_pause_or_a_return_home_ends_the_promise(capsys, tmp_path, state, goal, is_late):
    recording = flight(launches=0)
    for time, values in ((1.0, ('DIRECT', '9.5 7')), (7.0, (state, goal))):
        pairs = [
            make('diagnostic_msgs/KeyValue', *pair)
            for pair in zip(('state', 'goal'), values, strict=True)
        ]
        status = make(
            'diagnostic_msgs/DiagnosticStatus', 0, 'evader_node: evader', '', 'rlp_nav', pairs
        )
        recording.add(
            time, '/diagnostics', make('diagnostic_msgs/DiagnosticArray', header(time), [status])
        )
    assert ('arrival' in failed(judged(capsys, tmp_path, recording, **FAR))) == is_late
