"""Nav2's three actions, through a real client."""

import math

import pytest
from action_msgs.msg import GoalStatus
from flying import scenario
from geometry_msgs.msg import PoseStamped
from lifecycle_msgs.msg import Transition
from rclpy.action import ActionClient
from std_srvs.srv import Trigger
from test_docs import block
from test_outages import transition

from rlp_nav.messages import fields
from rlp_nav.nodes import convert

SCENE = {'control_rate': 10.0, 'goal_tolerance': 0.15, 'serve_actions': True, 'boldness': 1.0}
SCENE |= {'goal__x': None, 'goal__y': None, 'sim__launch__trigger': 0.0, 'sim__start__x': -2.2}
TYPES = {
    'navigate_to_pose': 'NavigateToPose',
    'navigate_through_poses': 'NavigateThroughPoses',
    'follow_waypoints': 'FollowWaypoints',
}
RANGE = 1.7  # m, round the origin


def stamped(point, frame='map'):
    message = PoseStamped(header=convert.header(0.0, frame))
    message.pose.position = convert.point(complex(point))
    return message


class Client:
    def __init__(self, rig, actions, name):
        self.rig, self.kind, self.feedback = rig, getattr(actions, TYPES[name]), []
        self._client = ActionClient(rig.node, self.kind, name)
        rig.wait(self._client.server_is_ready)

    def send(self, *points, frame='map', **more):
        """Return whether the goal is accepted."""
        goal, poses = self.kind.Goal(**more), [stamped(point, frame) for point in points]
        if hasattr(goal, 'pose'):
            goal.pose = poses[-1]
        elif hasattr(goal.poses, 'goals'):
            goal.poses.goals = poses
        else:
            goal.poses = poses
        sent = self._client.send_goal_async(goal, lambda one: self.feedback.append(one.feedback))
        self.rig.wait(sent.done)
        self.handle = sent.result()
        self.ended = self.handle.get_result_async() if self.handle.accepted else None
        return self.handle.accepted

    def finish(self):
        self.rig.fly_until(self.ended.done, 30.0)
        self.result = self.ended.result().result
        return self.ended.result().status

    def says(self, words):
        """Humble's results have no text."""
        return words in getattr(self.result, 'error_msg', words)


@pytest.fixture
def serving(make_rig, messages_of):
    def start(name, **changes):
        actions = messages_of('nav2_msgs')
        return Client(make_rig(scenario(**SCENE | changes)).begin().fly(0.3), actions, name)

    return start


@pytest.mark.parametrize('name', TYPES)
def test_a_goal_succeeds_with_feedback_and_one_that_cannot_be_used_is_rejected(serving, name):
    rig = (client := serving(name)).rig
    assert not client.send(2.2, frame='elsewhere')
    rig.fly_until_said(f'{name} rejected: waypoint 1: there is no transform')
    assert not client.send(math.nan)
    assert client.send(-2.0 + 1j, 2.2)
    began, feedback = rig.now, rig.fly(0.5).next_of(client.feedback)
    time, position = rig.now, rig.base.position
    assert not client.ended.done()
    assert client.finish() == GoalStatus.STATUS_SUCCEEDED
    assert abs(rig.base.position - 2.2) < 0.16
    assert not (
        getattr(client.result, 'error_code', 0) or getattr(client.result, 'missed_waypoints', 0)
    )
    if name == 'follow_waypoints':
        assert feedback.current_waypoint == 0
        return
    assert fields.seconds(feedback.estimated_time_remaining) == pytest.approx(
        rig.now - time, abs=0.5
    )
    assert fields.seconds(feedback.navigation_time) == pytest.approx(time - began, abs=0.25)
    assert feedback.distance_remaining == pytest.approx(rig.now - time, abs=0.5)
    assert abs(fields.planar(feedback.current_pose.pose.position) - position) < 0.25
    assert getattr(feedback, 'number_of_poses_remaining', 2) == 2


@pytest.mark.parametrize('name', TYPES)
def test_a_goal_ends_by_a_cancel_another_goal_a_topic_or_deactivation(serving, name):
    rig = (client := serving(name)).rig
    client.send(2.2)
    rig.fly_until(lambda: abs(rig.base.position) < 0.7 * RANGE)
    client.handle.cancel_goal_async()
    assert client.finish() == GoalStatus.STATUS_CANCELED
    assert (abs(rig.base.position) > RANGE, rig.fly(0.2).speed) == (True, 0.0)

    client.send(-5.0)
    first = client.ended
    client.send(-6.0)
    rig.wait(first.done)
    assert first.result().status == GoalStatus.STATUS_ABORTED
    rig.fly_slowly_until(lambda: rig.values['goal'] == '-6.000 0.000')
    rig.send_goal(-7.0, 'map')
    assert (client.finish(), client.says('on a topic')) == (GoalStatus.STATUS_ABORTED, True)
    assert rig.fly(0.3).speed > 0.9

    client.send(-8.0)
    transition(rig, Transition.TRANSITION_DEACTIVATE)
    rig.fly_slowly_until(client.ended.done)
    assert (client.finish(), client.says('deactivated')) == (GoalStatus.STATUS_ABORTED, True)
    assert not client.send(-8.0)


@pytest.mark.parametrize('name', TYPES)
def test_a_goal_that_can_never_be_reached_is_aborted_with_the_reason(serving, name):
    client = serving(name)
    assert client.send(0.0)
    assert client.finish() == GoalStatus.STATUS_ABORTED
    assert client.says('too near a site')
    assert (client.rig.fly(0.5).state, client.rig.speed) == ('IDLE', 0.0)


def test_a_skipped_waypoint_is_in_the_result_and_a_pause_keeps_the_goal(serving):
    rig = (client := serving('follow_waypoints')).rig
    client.send(-3.0, 0.0, -3.0 + 1j)
    rig.call(Trigger, 'pause')
    assert (rig.fly(3.0).speed, client.ended.done()) == (0.0, False)
    rig.call(Trigger, 'resume')
    assert client.finish() == GoalStatus.STATUS_SUCCEEDED
    (missed,) = client.result.missed_waypoints
    assert getattr(missed, 'waypoint_index', getattr(missed, 'index', missed)) == 1


def test_two_vehicles_in_two_namespaces_are_commanded_apart(serving):
    one, other = serving('navigate_to_pose'), serving('navigate_to_pose')
    assert (one.send(-3.0), other.send(-4.0)) == (True, True)
    other.rig.call(Trigger, 'cancel_goal')
    other.rig.wait(other.ended.done)
    one.rig.nanoseconds = max(one.rig.nanoseconds, other.rig.nanoseconds)  # they share /clock
    assert (one.finish(), other.finish()) == (
        GoalStatus.STATUS_SUCCEEDED,
        GoalStatus.STATUS_ABORTED,
    )
    assert abs(one.rig.base.position + 3.0) < 0.16


def test_the_manuals_executive_gets_its_result(serving, capsys):
    rig, names = serving('navigate_to_pose').rig, {'__name__': 'executive'}
    exec(block('docs/commands.md', 'python'), names)
    task = rig.node.executor.create_task(names['fly_to'], rig.node, 2.2, 0.0)
    rig.fly_slowly_until(lambda: rig.speed).fly_until(task.done)
    assert (task.result(), abs(rig.base.position - 2.2) < 0.16) == (True, True)
    assert ' s to go' in capsys.readouterr().out


def test_a_goal_does_not_skip_because_the_one_before_it_did(serving, messages_of):
    first = serving('follow_waypoints')
    second = Client(first.rig, messages_of('nav2_msgs'), 'navigate_through_poses')
    assert first.send(-4.0, 0.0, -4.0 + 1j) and second.send(-4.0, 0.0, -4.0 + 1j)
    assert (second.finish(), second.says('too near a site')) == (GoalStatus.STATUS_ABORTED, True)
