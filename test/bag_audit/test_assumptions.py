"""A bag in which one assumption is broken is reported for that one, and a bad bag by its cause."""

import tracemalloc
from random import Random

import pytest
from bags import Recording, audit, header, odometry, twist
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


BROKEN = {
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
    make, changes = BROKEN[title]
    status, found = audit(capsys, make().write(tmp_path / 'bag'), parameters(tmp_path, **changes))
    failed = {name for name, verdict in found['assumptions'].items() if verdict['held'] is False}
    assert failed == {title.partition(',')[0]} - {'nothing'}
    assert status == len(failed)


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
