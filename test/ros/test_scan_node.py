"""A tracker's own messages, over DDS."""

import pytest
from flying import scenario
from geometry_msgs.msg import PoseArray
from std_msgs.msg import String

from rlp_nav.nodes import convert

SCANS = {'detections_topic': 'scans', 'latency': 0.1, 'control_rate': 25.0, 'sim__start__x': -2.2}
SCANS |= {'sim__detector__interval': 0.04, 'sim__launch__heading': None}


def test_on_pose_arrays_alone_it_cuts_and_is_not_caught(make_rig):
    rig = make_rig(scenario(**SCANS, sim__scans__unseen=0.08))
    outcome = rig.fly_slowly_until(lambda: rig.reports.is_heard).begin().arrive()
    assert (outcome.launches > 0, outcome.audited_clearance > 0.0199) == (True, True)
    assert min(map(abs, rig.referee.path)) < 1.68
    assert rig.status.message == 'at the goal'


def boxes(messages, at):
    found = messages.Detection3D(id='7', results=[messages.ObjectHypothesisWithPose()])
    found.bbox.center.position = convert.point(at)
    found.results[0].pose.covariance[[0, 7]] = 0.01
    return messages.Detection3DArray, {'detections': [found]}


def radar(messages, at):
    track = messages.RadarTrack(position=convert.point(at))
    track.position_covariance[[0, 3]], track.uuid.uuid[0] = 0.01, 7
    return messages.RadarTracks, {'tracks': [track]}


@pytest.mark.parametrize(('package', 'made'), [('vision_msgs', boxes), ('radar_msgs', radar)])
def test_an_object_within_its_stated_error_of_being_new_is_a_launch(
    make_rig, messages_of, package, made
):
    kind, fields = made(messages_of(package), 0.5 + 0j)  # further out than it could have flown
    rig = make_rig(scenario(**SCANS | {'detections_topic': ''}), own=scenario(**SCANS).given)
    rig.detects, scans = False, rig.publisher(kind, 'scans')
    rig.each_step = lambda: scans.publish(kind(header=convert.header(rig.now, 'map')))
    rig.begin().fly_until(lambda: 'level 1' not in rig.status.message)
    scans.publish(kind(header=convert.header(rig.now, 'map'), **fields))
    rig.fly_slowly_until(lambda: rig.values['live_pursuers'] == '1')
    assert 'no site could have sent' not in rig.status.message


@pytest.mark.parametrize(
    ('kind', 'words'), [(String, 'scans are not read'), (PoseArray, 'no scans')]
)
def test_a_tracker_that_cannot_be_heard_is_named(make_rig, kind, words):
    rig = make_rig(scenario(), own=scenario(**SCANS | {'control_rate': 50.0}).given)
    rig.detects = False
    rig.node.create_publisher(kind, 'scans', 1)
    assert rig.fly_until_said(words).values['knowledge_level'] == '1'
