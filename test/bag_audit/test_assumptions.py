"""A bag in which one assumption is broken is reported for that one, and a bad bag by its cause."""

import math
import tracemalloc
from random import Random

import numpy as np
import pytest
import yaml
from bags import Recording, audit, header, make, odometry, quaternion, twist
from flying import dotted
from PIL import Image
from test_advice import SQUARE, SWINGS, scene

from rlp_nav.bag_audit.verdicts import ASSUMPTIONS
from rlp_nav.cli.main import main
from rlp_nav.settings import files

SITE = {'x': -30.0, 'y': 0.0, 'speed': 3.0, 'range': 15.0, 'pursuers': 2}
BOUNDS = {f'sites__a__{name}': value for name, value in SITE.items()} | {
    'margin': 0.2,
    'latency': 0.2,
    'vehicle__drift': 0.1,
    'vehicle__response_time': 0.4,
    'vehicle__max_acceleration': 2.0,
}
TRUTH = {'sim__lag': 0.3, 'sim__max_acceleration': 2.5, 'sim__wind__speed': 0.05}
WHEELED = {'command_frame': 'unicycle', 'vehicle__max_turn_rate': 0.8}
WHEELED |= {'vehicle__max_turn_acceleration': 1.0}


def flight(
    truth=(), launches=2, delay=0.1, origin=-30.0, speed=3.0, seconds=5.0, noise=0.05, reports=True
):
    true, rng = scene(**BOUNDS | TRUTH | dict(truth)), Random(0)
    frame = true['command_frame']
    recording = Recording().fly(true, SQUARE if frame == 'world' else SWINGS, 5.0, frame)
    for tick in range(300):
        recording.add(0.1 * tick + 0.01, '/pursuers/heartbeat', header(0.1 * tick))
    for number in range(launches):
        name, launched = f'p{number}', 6.0 + 8.0 * number
        if reports:
            recording.launch(name, launched, origin, delay)
        for age in (0.1 * tick for tick in range(1, round(10 * seconds))):
            at = origin + speed * age + complex(rng.gauss(0, noise), rng.gauss(0, noise))
            track = odometry(launched + age, at, name=name, error=0.15)
            recording.add(launched + age + 0.02, '/pursuers/tracks', track)
    return recording


def dropped(topic):
    (recording := flight()).drop(topic, 7.0, 7.6)
    return recording


def received_early():
    recording = flight()
    recording.messages = [
        (time - 0.1 * (topic == '/pursuers/tracks'), topic, message)
        for time, topic, message in recording.messages
    ]
    return recording


def jumped():
    for time, topic, message in (recording := flight()).messages:
        if topic == '/odom' and time > 12.0:
            message.pose.pose.position.y += 3.0
    return recording


def scanned(unseen):
    """The same pursuers, in PoseArrays alone."""
    recording = flight(launches=0)
    for time in (0.1 * tick for tick in range(300)):
        ages = [age for age in (time - 6.0, time - 14.0) if unseen <= age < 5.0]
        poses = [odometry(time, -30.0 + 3.0 * age).pose.pose for age in ages]
        recording.add(time + 0.01, '/scans', make('geometry_msgs/PoseArray', header(time), poses))
    return recording


def skewed(skew):
    """The detector's clock is ahead, and each report takes 0.15 s."""
    recording = flight(launches=0)
    for time, topic, message in recording.messages:
        if topic == '/pursuers/heartbeat':
            message.stamp = header(time + skew).stamp
    recording.launch('p', 6.0 + skew, -30.0, 0.15 - skew)
    return recording


def turned():
    for _, topic, message in (recording := flight(WHEELED)).messages:
        if topic == '/odom':
            turn = message.pose.pose.orientation
            message.pose.pose.orientation = quaternion(2.0 * math.atan2(turn.z, turn.w) + 0.2)
    return recording


def in_hold():
    """The autopilot ignores setpoints for 2 s, inside a range that is round the whole flight."""
    recording = flight(launches=0)
    for time in range(30):
        mode = 'AUTO.LOITER' if 12 <= time < 14 else 'OFFBOARD'
        recording.add(time, '/mavros/state', make('mavros_msgs/State', True, mode))
    return recording


def fast_at_first():
    for time, topic, message in (recording := flight()).messages:
        if topic == '/odom' and time < 0.6:
            message.pose.pose.position.y += 4.0 * (time - 0.6)
    return recording


WINDY, TOLD = {'sim__wind__speed': 0.4, 'sim__wind__heading': 0.0}, {'vehicle__drift': 0.6}
TOLD |= {'vehicle__gust': 0.1}
SCANS = {'detections_topic': 'scans'}
AT_9_M = {'sites__b__x': 10.0, 'sites__b__y': 4.0, 'sites__b__speed': 3.0, 'sites__b__range': 5.0}
BROKEN = {
    'nothing, on scans': (lambda: scanned(0.15), SCANS),
    'scans': (lambda: scanned(0.6), SCANS),
    'nothing, with a little skew': (lambda: skewed(0.04), {}),
    'latency, by delay and skew together': (lambda: skewed(0.1), {}),
    'yaw_error': (turned, WHEELED),
    'take_over': (fast_at_first, {}),
    'nothing, with a watchdog': (lambda: dropped('/cmd_vel'), {'watchdog_timeout': 0.7}),
    'pace': (flight, {'control_rate': 25.0}),
    'obeyed': (in_hold, AT_9_M),
    'nothing, on time': (flight, {'goal__x': 8.0, 'goal__y': 0.0, 'goal_tolerance': 0.5}),
    'arrival': (flight, {'goal__x': 9.5, 'goal__y': 7.0, 'goal_tolerance': 0.5, 'max_delay': 0.0}),
    'nothing': (flight, {}),
    'nothing, on wheels': (lambda: flight(WHEELED), WHEELED),
    'start': (lambda: flight({'sim__start__x': -16.0}), {}),
    'sites': (lambda: flight(origin=-36.0), {}),
    'pursuer_speed': (lambda: flight(speed=4.0, seconds=3.7), {}),
    'pursuer_range': (lambda: flight(seconds=7.0), {}),
    'pursuers': (lambda: flight(launches=3), {}),
    'latency': (lambda: flight(delay=0.5), {}),
    'latency, by never reporting': (lambda: flight(reports=False), {}),
    'nothing, with a clock that latency covers': (received_early, {}),
    'track_skew': (received_early, {'track_skew': 0.05}),
    'track_error': (lambda: flight(noise=0.4), {}),
    'response_time': (lambda: flight({'sim__lag': 0.7}), {}),
    'max_acceleration': (lambda: flight({'sim__max_acceleration': 1.2}), {}),
    'max_turn_acceleration': (
        lambda: flight(WHEELED | {'sim__max_turn_acceleration': 0.5}),
        WHEELED,
    ),
    'drift': (lambda: flight({'sim__wind__speed': 0.3}), {}),
    'nothing, in a known wind': (lambda: flight(WINDY), TOLD | {'wind__x': 0.4}),
    'gust': (lambda: flight(WINDY), TOLD | {'wind__y': 0.4}),
    'period': (lambda: dropped('/cmd_vel'), {}),
    'pose': (jumped, {}),
    'pose, by noise': (lambda: flight({'sim__odometry_noise': 0.12}), {}),
    'odometry': (lambda: dropped('/odom'), {}),
}


def parameters(folder, **changes):
    files.write(path := folder / 'mission.yaml', scene(**BOUNDS).changed(dotted(changes)).given)
    return path


def test_every_assumption_has_a_bag_that_breaks_it():
    assert set(ASSUMPTIONS) <= set(BROKEN)


@pytest.mark.parametrize('title', BROKEN)
def test_only_the_broken_assumption_is_reported(capsys, tmp_path, title):
    record, changes = BROKEN[title]
    status, found = audit(capsys, record().write(tmp_path / 'bag'), parameters(tmp_path, **changes))
    failed = {name for name, verdict in found['assumptions'].items() if verdict['held'] is False}
    also = {'yaw_error': {'drift'}, 'take_over': {'drift', 'response_time'}}.get(title, set())
    assert failed - also == {title.partition(',')[0]} - {'nothing'}
    assert status == bool(failed)


@pytest.mark.parametrize(
    ('changes', 'result'),
    [
        (AT_9_M | {'knowledge_level': 1}, 'captured'),
        ({'obstacles__wall': [4, -1, 5, -1, 5, 1, 4, 1]}, 'collided'),
    ],
)
def test_a_capture_or_a_collision_fails_a_flight_that_kept_every_assumption(
    capsys, tmp_path, changes, result
):
    status, found = audit(capsys, flight().write(tmp_path / 'bag'), parameters(tmp_path, **changes))
    assert (status, found['result']) == (1, result)
    assert all(verdict['held'] is not False for verdict in found['assumptions'].values())


def test_any_path_opens_and_a_name_from_the_bag_stays_in_its_comment(capsys, tmp_path):
    (recording := flight(launches=0)).launch('p', 6.0, -30.0, 0.1)
    recording.messages[-1][2].header.frame_id = 'radar\nmargin: 0\u2028x'
    bag = recording.write(tmp_path / 'bag').rename(tmp_path / 'a#b?c%20d')
    stored = (bag / 'bag.db3').rename(bag / 'e#f?.db3')
    (metadata := bag / 'metadata.yaml').write_text(
        metadata.read_text().replace('bag.db3', f'"{stored.name}"')
    )
    assert main(['audit', str(bag), str(parameters(tmp_path))]) == 0
    assert list(yaml.safe_load(capsys.readouterr().out)) == ['/**']
    assert audit(capsys, stored)[0] == 0


def test_sites_in_degrees_are_placed_by_the_bags_fix_and_the_frames_yaw(capsys, tmp_path):
    recording, status = flight(launches=0), make('sensor_msgs/NavSatStatus', 0, 1)
    fix = make('sensor_msgs/NavSatFix', header(1.0), status, 0.01, 8.0, 0.0, np.zeros(9), 0)
    recording.add(1.0, '/fix', fix)
    north = {'latitude': 0.01 + 40.0 / 110574.3, 'longitude': 8.0, 'speed': 3.0, 'range': 15.0}
    changes = {f'sites__b__{name}': value for name, value in north.items()} | {
        'navsat_topic': 'fix'
    }
    changes |= {'geo_origin__yaw': math.pi / 2, 'knowledge_level': 1, 'sites__a__enabled': False}
    _, found = audit(capsys, recording.write(tmp_path / 'bag'), parameters(tmp_path, **changes))
    assert found['audited_clearance'] == pytest.approx(14.5, abs=0.5)  # it flies 10.5 m along x


def test_a_failure_has_its_time_and_size_and_the_flight_its_clearance_and_plot(capsys, tmp_path):
    bag, plot = flight(delay=0.5, launches=1).write(tmp_path / 'bag'), tmp_path / 'flight.png'
    assert main(['audit', str(bag), str(parameters(tmp_path)), '--plot', str(plot)]) == 1
    printed = capsys.readouterr().out
    assert 'FAILED    every launch is reported within latency: by 0.3 s at 6.5 s' in printed
    assert 'Audited clearance: 25.' in printed
    assert Image.open(plot).width > 500


def refusal(capsys, *arguments):
    assert main(['audit', *map(str, arguments)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    return line


def test_a_missing_or_ambiguous_topic_is_named(capsys, tmp_path):
    (recording := flight()).drop('/cmd_vel', -1.0, 99.0)
    assert 'no geometry_msgs/Twist' in refusal(capsys, recording.write(tmp_path / 'a'))
    for tick in range(3):
        recording.add(tick, '/left/drive', twist())
        recording.add(tick, '/right/drive', twist())
    bag = recording.write(tmp_path / 'b')
    assert '/left/drive or /right/drive? Choose with --cmd-vel' in refusal(capsys, bag)
    assert audit(capsys, bag, '--cmd-vel', '/left/drive')[1]['topics']['cmd-vel'] == '/left/drive'


@pytest.mark.parametrize('storage', ['SQLITE3', 'MCAP'])
def test_a_bag_that_was_cut_short_gives_a_result_or_its_cause(capsys, tmp_path, storage):
    bag = flight().write(tmp_path / 'bag', storage)
    (bag / 'metadata.yaml').unlink()
    assert audit(capsys, bag)[1]['advice']['vehicle.response_time'] == pytest.approx(0.36, abs=0.01)
    (stored,) = bag.iterdir()
    stored.write_bytes(stored.read_bytes()[: stored.stat().st_size // 2])
    assert 'cut short' in refusal(capsys, bag)


def test_a_ros_1_bag_and_no_bag_are_named(capsys, tmp_path):
    (old := tmp_path / 'old.bag').write_bytes(b'#ROSBAG V2.0\n')
    assert 'is a ROS 1 bag' in refusal(capsys, old)
    assert 'there is no bag' in refusal(capsys, tmp_path / 'none')


def test_stretches_take_flat_memory_however_long_the_flight():
    from rlp_nav.bag_audit.records import Order, Position
    from rlp_nav.bag_audit.stretches import stretches

    def peak(ticks):
        pairs = (
            (Order(0.1 * k, 1.0, 0.0), Position(0.1 * k, 0.1 * k, 0.0, '')) for k in range(ticks)
        )
        tracemalloc.start()
        assert sum(1 for _ in stretches((r for pair in pairs for r in pair), 0.1, 0.1)) > 2
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(20_000) < 1.2 * peak(2_000)
