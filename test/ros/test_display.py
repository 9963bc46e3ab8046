"""The plan, the markers and the log."""

import math
from itertools import pairwise

import numpy as np
import pytest
from bases import Nav2Stamped
from flying import scenario
from nav_msgs.msg import Path
from visualization_msgs.msg import Marker, MarkerArray

from rlp_nav.nodes import convert
from rlp_nav.nodes.drawing.markers import Markers
from rlp_nav.settings.world import whole_view


def names(picture):
    return {marker.ns for marker in picture.markers[1:]}


def named(picture, *wanted):
    return [marker for marker in picture.markers if marker.ns in wanted]


def assert_rviz_can_draw(picture):
    keys = [(marker.ns, marker.id) for marker in picture.markers]
    assert len(set(keys)) == len(keys)
    assert picture.markers[0].action == Marker.DELETEALL
    for marker in picture.markers[1:]:
        points = [marker.pose.position, *marker.points]
        assert all(math.isfinite(point.x + point.y + point.z) for point in points)
        assert marker.scale.x > 0.0
        assert marker.header.frame_id == 'map'
        assert len(marker.points) >= {Marker.LINE_STRIP: 2, Marker.TRIANGLE_LIST: 3}.get(
            marker.type, 0
        )


def test_markers_explain_a_cut_and_nothing_lingers(make_rig):
    rig = make_rig(scenario())
    pictures = rig.listen(MarkerArray, 'markers')
    during = rig.begin().fly(1.2).next_of(pictures)
    assert names(during) == {
        *('range', 'site', 'goal', 'engagement zone', 'pursuer reach', 'plan', 'trail'),
        *('escape plan', 'safe headings', 'unsafe headings', 'vehicle', 'status', 'key'),
    }
    assert [line.text for line in named(during, 'status')[:2]] == ['CUTTING', 'level 2']
    rig.arrive()
    after = rig.fly(0.1).next_of(pictures)
    assert 'pursuer reach' not in names(after)
    goal, vehicle = named(after, 'goal', 'vehicle')[-2:]
    assert vehicle.pose.position.z > goal.pose.position.z + 0.5 * goal.scale.z
    assert_rviz_can_draw(during)
    assert_rviz_can_draw(after)


def test_whole_numbers_and_numpy_scalars_reach_messages_as_floats(make_rig):
    whole = {'goal__x': 3, 'goal__y': 0, 'sites__alpha__x': 0, 'sites__alpha__range': 1}
    rig = make_rig(scenario(**whole, vehicle__speed=1))
    pictures, plans = rig.listen(MarkerArray, 'markers'), rig.listen(Path, 'plan')
    assert_rviz_can_draw(rig.begin().fly(0.2).next_of(pictures))
    assert rig.next_of(plans).poses[-1].pose.position.x == 3.0
    assert {type(convert.point(scalar).x) for scalar in (1, np.float32(1), np.int64(1))} == {float}


def test_a_scene_of_kilometres_is_drawn_flat_and_below_the_camera(make_rig):
    rig = make_rig(scenario('fixed_wing', heartbeat_timeout=0.0), Nav2Stamped)
    pictures = rig.listen(MarkerArray, 'markers')
    picture = rig.begin().fly(10.0).next_of(pictures)
    assert {'range', 'plan', 'escape plan'} <= names(picture)
    assert all(marker.type != Marker.LINE_STRIP for marker in picture.markers)
    assert all(len(marker.points) % 3 == 0 for marker in picture.markers)
    assert max(marker.pose.position.z for marker in picture.markers) < 10.0


@pytest.mark.parametrize('name', ['paper', 'wall'])
def test_the_plan_is_the_way_then_flown_if_nothing_launches(make_rig, name):
    rig = make_rig(scenario(name, sim__launch__trigger=0.0))
    plans = rig.listen(Path, 'plan')
    plan = rig.begin().fly(0.2).next_of(plans)
    way = [convert.position(pose.pose) for pose in plan.poses]
    planned = sum(abs(b - a) for a, b in pairwise(way)) + abs(way[0] - rig.referee.path[0])
    assert way[-1] == pytest.approx(complex(*rig.scenario.goal))
    assert planned == pytest.approx(rig.arrive().path_length, rel=0.02)


def test_the_log_reports_changes_and_not_ticks(make_rig, capfd):
    make_rig(scenario()).begin().arrive()
    lines = capfd.readouterr().err.splitlines()
    assert sum('ARRIVED' in line for line in lines) == 1
    assert len(lines) < 15


def test_a_picture_from_reused_markers_is_the_same_message_and_circles_are_round():
    built, sent = {}, []
    for time, unit in ((1.5, 0.01), (2.5, 0.01), (3.5, 30.0)):
        markers = Markers(convert.header(time, 'map'), unit)
        markers.circle('r', 1j, 200.0 * unit, (1.0, 0.5, 0.0, 1.0))
        markers.text('t', 0j, 'w' * int(time), 9.0, (1.0, 1.0, 1.0, 1.0))
        assert len(list(markers.build(built))) == (1 if time == 2.5 else 2)
        sent.append(markers.picture(built))
        assert sent[-1] == markers.picture()
    edge = [complex(point.x, point.y) for point in sent[0].markers[1].points]
    assert 2.0 - min(abs(a + b) / 2.0 for a, b in pairwise(edge)) < 0.05 * 0.01
    text = sent[0].markers[2].scale
    assert 0.25 < 0.5 * text.x / text.z < 0.35  # a space, which RViz halves


def test_walls_and_the_depth_limit_are_drawn(make_rig):
    rig = make_rig(scenario('room'))
    picture = rig.begin().fly(0.2).next_of(rig.listen(MarkerArray, 'markers'))
    assert {'wall', 'depth limit'} <= names(picture)
    assert {wall.type for wall in named(picture, 'wall')} == {Marker.LINE_LIST}  # not pinched
    assert_rviz_can_draw(picture)


@pytest.mark.parametrize('name', ['paper', 'room', 'wall'])
def test_the_text_is_beside_the_scene_and_within_the_window(make_rig, name):
    rig = make_rig(scenario(name))
    picture = rig.begin().fly(0.2).next_of(rig.listen(MarkerArray, 'markers'))
    view = whole_view(rig.scenario)
    for line in named(picture, 'status', 'key'):
        middle, half = convert.position(line.pose), 0.25 * line.scale.z * len(line.text)
        assert view.shows(middle + half)
        assert (middle - half - view.centre).real > 0.4 * view.width


def test_only_a_goal_out_of_sight_moves_the_text(make_rig):
    rig = make_rig(scenario())
    pictures = rig.listen(MarkerArray, 'markers')
    first = named(rig.begin().fly(0.2).next_of(pictures), 'key')[0]
    for goal, moves in ((-2.0 + 2.2j, False), (30.0, True)):
        rig.send_goal(goal, 'map')
        picture = rig.fly(0.2).next_of(pictures)
        assert convert.position(named(picture, 'goal')[0].pose) == goal
        assert (named(picture, 'key')[0].pose != first.pose) == moves
