"""Messages and files that are long, too long or slow."""

import fcntl
import signal
from contextlib import contextmanager

import pytest
from flying import scenario
from geometry_msgs.msg import Point, Pose, PoseArray, PoseStamped, TransformStamped
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from rcl_interfaces.srv import SetParameters, SetParametersAtomically
from rclpy.parameter import Parameter
from rclpy.serialization import serialize_message
from test_ground import with_fixes
from test_inputs import radar
from test_missions import HOME, item, plan_file

from rlp_nav.core.model import MAX_WAYPOINTS
from rlp_nav.messages.detections import READERS, Detection
from rlp_nav.messages.packed import (
    MAX_MESSAGE_BYTES,
    MAX_OBJECTS,
    MAX_TRANSFORMS,
    Packed,
    RefusedError,
)
from rlp_nav.nodes import convert, parameter_service, topics
from rlp_nav.nodes.managed import unpack

QUIET = {'sim__launch__trigger': 0.0, 'sim__start__x': -6.0, 'control_rate': 20.0}
ON_EARTH = QUIET | {'geo_origin__latitude': HOME[0], 'geo_origin__longitude': HOME[1]}


def test_a_full_path_takes_one_look_up_and_a_longer_one_is_refused_unread(make_rig):
    asked = []
    rig = make_rig(scenario(**QUIET), lookup=lambda *a: asked.append(a) or radar(*a)).begin(0.0)
    paths, pose = rig.publisher(Path, 'waypoints'), PoseStamped(header=convert.header(0.0, 'radar'))
    pose.pose.position = Point(x=1.0, y=16.0)
    paths.publish(Path(poses=[pose] * MAX_WAYPOINTS))
    rig.fly_slowly_until(lambda: rig.values['waypoints'] == '1000')
    assert len(asked) == 1
    paths.publish(serialize_message(Path(poses=[pose] * (MAX_WAYPOINTS + 1)))[:100])
    rig.fly_until_said('waypoints refused: it has 1001 poses, and the limit is 1000')
    assert rig.values['waypoints'] == '1000'


def test_a_map_with_too_many_cells_is_refused(make_rig):
    rig = make_rig(scenario(**QUIET, obstacle_map_topic='map')).begin(0.0)
    grid = OccupancyGrid()
    grid.info.width, grid.info.height = 3000, 3001
    rig.publisher(OccupancyGrid, 'map', topics.LATCHED).publish(grid)
    rig.fly_until_said('map refused: it has 9003000 cells, and the limit is 9000000')


def scanned(make_rig, **changes):
    """Return a rig at level 2, and what publishes a scan of so many objects."""
    own = scenario(**QUIET, detections_topic='scans', **changes).given
    rig = make_rig(scenario(**QUIET), own=own)
    rig.detects, scans = False, rig.publisher(PoseArray, 'scans', 50)

    def send(count=0, size=None):
        poses = [Pose(position=Point(x=50.0))] * count
        scan = PoseArray(header=convert.header(rig.now, 'map'), poses=poses)
        scans.publish(serialize_message(scan)[:size])

    rig.each_step = send
    rig.begin().fly_until(lambda: rig.values['knowledge_level'] == '2')
    return rig, send


@pytest.mark.parametrize(
    ('scan', 'words'), [((MAX_OBJECTS + 1,), 'it has 501 objects'), ((9, 100), 'it is shorter')]
)
def test_a_refused_scan_is_no_heartbeat_and_may_hide_a_launch(make_rig, scan, words):
    rig, send = scanned(make_rig, heartbeat_timeout=1000.0)
    rig.each_step = lambda: send(*scan)
    rig.fly_until_said(f'scan refused, so flying as level 1: {words}')
    assert rig.values['knowledge_level'] == '1'
    rig.fly_until(lambda: float(rig.values['heartbeat_age']) > 0.3)
    rig.each_step = send
    rig.fly_until(lambda: rig.values['knowledge_level'] == '2')


@pytest.mark.parametrize(('timeout', 'is_refused'), [(1.0, False), (0.0, True)])
def test_a_burst_of_full_scans_waits_only_if_silence_is_noticed(make_rig, timeout, is_refused):
    rig, send = scanned(make_rig, heartbeat_timeout=timeout)
    rig.each_step = lambda: [send(MAX_OBJECTS) for _ in range(3)]
    rig.step()
    rig.each_step = send
    rig.fly(0.8)
    assert any('objects come faster' in status.message for status in rig.statuses) == is_refused


def objects_of(scan, kind):
    _, count = (packed := Packed(serialize_message(scan))).head('objects', MAX_OBJECTS)
    return [READERS[kind](packed) for _ in range(count)]


def test_boxes_are_read_whatever_the_lengths_of_their_names(messages_of):
    messages, boxes = messages_of('vision_msgs'), []
    for k in range(9):
        box = messages.Detection3D(header=convert.header(1.0, 'f' * k), id='é' * k)
        box.bbox.center.position = Point(x=float(k % 2))
        for score in (0.2, 0.9, 0.5):
            box.results.append(result := messages.ObjectHypothesisWithPose())
            result.hypothesis.class_id, result.hypothesis.score = 'c' * k, score
            result.pose.pose.position = Point(y=score, z=float(k))
            result.pose.covariance[[0, 1, 7, 14]] = score, 2.0, 3.0, 4.0
        boxes.append(box)
    scan = messages.Detection3DArray(detections=[messages.Detection3D(), *boxes])
    assert objects_of(scan, 'vision_msgs/msg/Detection3DArray') == [
        Detection(None, (0, 0, 0)),
        *(
            Detection('é' * k or None, (1, 0, 0) if k % 2 else (0, 0.9, k), (0.9, 2, 3, 4))
            for k in range(9)
        ),
    ]


def test_each_radar_track_is_read(messages_of):
    messages = messages_of('radar_msgs')
    tracks = [messages.RadarTrack(position=Point(x=float(k), y=2.0, z=3.0)) for k in range(3)]
    for k, track in enumerate(tracks):
        track.position_covariance[:], track.uuid.uuid[15] = range(6), k
    assert objects_of(messages.RadarTracks(tracks=tracks), 'radar_msgs/msg/RadarTracks') == [
        Detection(f'{k:032}' if k else None, (k, 2, 3), (0, 1, 3, 5)) for k in range(3)
    ]


def test_a_tf_message_with_too_many_transforms_is_refused(messages_of):
    kind = messages_of('tf2_msgs').TFMessage
    full = kind(transforms=[TransformStamped()] * MAX_TRANSFORMS)
    assert unpack(serialize_message(full), kind) == full
    full.transforms.append(TransformStamped())
    with pytest.raises(RefusedError, match='it has 501 transforms'):
        unpack(serialize_message(full), kind)


@pytest.mark.parametrize(
    ('kind', 'topic'), [(TransformStamped, topics.LAUNCHES), (Odometry, topics.TRACKS)]
)
def test_a_report_that_is_too_large_counts_as_a_missed_launch(make_rig, kind, topic):
    rig = make_rig(scenario(**QUIET)).begin()
    rig.fly_until(lambda: rig.values['knowledge_level'] == '2')
    rig.publisher(kind, topic).publish(kind(child_frame_id='a' * MAX_MESSAGE_BYTES))
    rig.fly_until_said(f'a message on {topic} was refused')
    assert (rig.values['knowledge_level'], rig.values['live_pursuers']) == ('1', '0')


@contextmanager
def slow(path, *items):
    """Write a plan that cannot be opened meanwhile, as on a share that hangs."""
    path.write_text(plan_file(*items))
    before = signal.signal(signal.SIGIO, signal.SIG_IGN)  # which asks for the lease back
    with path.open() as file:
        fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_WRLCK)
        yield lambda: fcntl.fcntl(file, fcntl.F_GETLEASE) != fcntl.F_WRLCK  # is it being opened?
    signal.signal(signal.SIGIO, before)


def ask(rig, kind, path):
    name = 'set_parameters' if kind is SetParameters else 'set_parameters_atomically'
    client = rig.node.create_client(kind, f'evader_node/{name}')
    rig.wait(client.service_is_ready)
    message = Parameter('mission_file', value=str(path)).to_parameter_msg()
    return client.call_async(kind.Request(parameters=[message]))


@pytest.mark.parametrize('kind', [SetParameters, SetParametersAtomically])
def test_commands_go_on_while_a_file_is_read(make_rig, tmp_path, kind):
    rig = make_rig(scenario(**ON_EARTH)).begin(0.0)
    with slow(path := tmp_path / 'a.plan', item(16, (-6, 9)), item(16, (-9, 9))) as is_opening:
        answer = ask(rig, kind, path)
        rig.wait(is_opening)
        assert (rig.fly(0.2).speed > 0.0, answer.done()) == (True, False)
    rig.wait(answer.done)
    rig.fly_slowly_until(lambda: rig.values['waypoints'] == '2')


def test_a_file_that_is_bad_or_too_slow_is_refused_with_the_cause(make_rig, tmp_path, monkeypatch):
    rig = make_rig(scenario(**ON_EARTH))
    with slow(path := tmp_path / 'a.plan', item(177, second=1.0)), monkeypatch.context() as patch:
        patch.setattr(parameter_service, 'MAX_READING', 0.05)
        assert 'took longer than' in rig.set_parameters({'mission_file': str(path)}).reason
    assert 'item 1: its jump' in rig.set_parameters({'mission_file': str(path)}).reason
    assert rig.evader.get_parameter('mission_file').value == ''


def test_a_fix_that_comes_while_a_file_is_read_places_its_mission(make_rig, tmp_path):
    rig = make_rig(scenario(**QUIET, navsat_topic='fix')).begin(0.0)
    with slow(path := tmp_path / 'a.plan', item(16, (-6, 9)), item(16, (-9, 9))) as is_opening:
        answer = ask(rig, SetParameters, path)
        rig.wait(is_opening)
        with_fixes(rig, lambda _: HOME).fly(0.3)
    rig.wait(answer.done)
    rig.fly_slowly_until(lambda: rig.values['waypoints'] == '2')


def test_the_log_gets_few_of_many_notes(make_rig, tmp_path, capfd):
    waits = [item(16, (-6, 9), first=1.0 + k) for k in range(30)]
    (path := tmp_path / 'a.plan').write_text(plan_file(*waits))
    rig = make_rig(scenario(**ON_EARTH))
    assert rig.set_parameters({'mission_file': str(path)}).successful
    rig.step()
    log = capfd.readouterr().err
    assert (log.count('does not wait'), 'more notes' in log) == (10, True)
