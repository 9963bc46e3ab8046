"""The manual's topics and its example detector, against the real node."""

from flying import scenario
from rclpy.qos import ReliabilityPolicy
from test_docs import block, table
from test_release import INTERFACES

from rlp_nav.messages import packed
from rlp_nav.nodes import convert
from rlp_nav.nodes.parameter_service import MAX_READING
from rlp_nav.settings.formats import jumps, kml, sites
from rlp_nav.settings.formats.text import MAX_BYTES

ROS_OWN = {'/clock', '/parameter_events', '/tf', '/tf_static', 'evader_node/transition_event'}


def test_the_reference_lists_every_topic_with_its_type_and_reliability(make_rig):
    rig = make_rig(scenario())
    found = set()
    for way, ends in (('in', rig.evader.subscriptions), ('out', rig.evader.publishers)):
        for end in ends:
            kind = f'{end.msg_type.__module__.partition(".")[0]}/{end.msg_type.__name__}'
            is_reliable = end.qos_profile.reliability == ReliabilityPolicy.RELIABLE
            name = end.topic_name.removeprefix(f'{rig.namespace}/')
            if name not in ROS_OWN:
                found.add((name, way, kind, 'reliable' if is_reliable else 'best effort'))
    assert {tuple(row[:4]) for row in table('Topics')} == found
    for released in INTERFACES.values():
        assert {tuple(row) for row in released['topics']} <= found
        assert set(released['diagnostic_keys']) <= set(rig.values)


def test_the_reference_gives_the_limits_of_messages_and_files():
    assert [int(row[1]) for row in table('Limits')[5:]] == [
        packed.MAX_OBJECTS,
        packed.MAX_OBJECT_RATE,
        packed.MAX_TRANSFORMS,
        packed.MAX_MESSAGE_BYTES,
        MAX_BYTES,
        jumps.MAX_ITEMS,
        sites.MAX_LISTED,
        kml.MAX_DEPTH,
        MAX_READING,
    ]


def test_the_example_detector_is_heard(make_rig):
    rig = make_rig(scenario(sim__launch__trigger=0.0))
    rig.detects, names = False, {}
    topics = f"'{rig.namespace}/pursuers/"
    exec(block('docs/detectors.md', 'python').replace("'pursuers/", topics), names)
    detector = names['Detector']()
    rig.wait(lambda: detector.launches.get_subscription_count())
    rig.wait(lambda: detector.heartbeat.get_subscription_count())
    detector.on_scan(stamp := convert.stamp(rig.now), [('a', stamp, 0, 0)])
    rig.fly(0.06)
    detector.destroy_node()
    assert (rig.values['live_pursuers'], rig.values['knowledge_level']) == ('1', '2')
