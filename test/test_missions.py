"""Missions: their files, `rlp_nav plan`, and how they are flown."""

import json
import math

import pymap3d
import pytest
from flying import loop

from rlp_nav import Evader, Site, State, Vehicle
from rlp_nav.cli.main import main
from rlp_nav.settings import files
from rlp_nav.settings.evaders import evader_of
from rlp_nav.settings.formats import missions
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError
from rlp_nav.sim.engagement import fly
from rlp_nav.sim.keep_out import keep_out_time

HOME = (47.0, 8.0)
CORNERS = [(220.0, 0.0), (220.0, 150.0)]
SITES = 'name,x,y,speed,range,flight_time\nnorth,110,5,6,60,10\n'


def degrees(x, y):
    return [float(value) for value in pymap3d.enu2geodetic(x, y, 0.0, *HOME, 0.0)[:2]]


def item(command, point=None, height=30.0, frame=3, first=0.0, second=None):
    place = degrees(*point) if point else [0, 0]
    values = [first, second, 0, None, *place, height]
    return {'type': 'SimpleItem', 'command': command, 'frame': frame, 'params': values}


def plan_file(*items, **fence):
    mission = {'version': 2, 'plannedHomePosition': [*HOME, 400.0], 'items': items}
    return json.dumps({'fileType': 'Plan', 'version': 1, 'mission': mission, 'geoFence': fence})


def waypoint_list(*items):
    home = {'command': 16, 'frame': 0, 'params': [0, 0, 0, 0, *HOME, 400.0]}
    rows = [
        [index, 0, one['frame'], one['command'], *(v or 0 for v in one['params']), 1]
        for index, one in enumerate([home, *items])
    ]
    return 'QGC WPL 110\r\n' + ''.join('\t'.join(map(str, row)) + '\r\n' for row in rows)


def line_file(*points):
    return json.dumps({'type': 'LineString', 'coordinates': [degrees(*p)[::-1] for p in points]})


ITEMS = [item(22), *(item(16, corner) for corner in CORNERS), item(20, frame=2)]


@pytest.fixture
def planned(tmp_path, capsys):
    def run(mission, *flags, listed=SITES):
        (tmp_path / 'mission').write_text(mission)
        (tmp_path / 'sites.csv').write_text(listed)
        paths = ['--mission', str(tmp_path / 'mission'), '--sites', str(tmp_path / 'sites.csv')]
        status = main(['plan', '--vehicle', 'mavros', '--json', *paths, *flags])
        said = capsys.readouterr()
        return status, json.loads(said.out or 'null'), said.err

    return run


def test_one_mission_gives_one_plan_in_each_format(planned):
    texts = plan_file(*ITEMS), waypoint_list(*ITEMS), line_file((0, 0), *CORNERS, (0, 0))
    first, *others = (planned(text)[1] for text in texts)
    assert [(leg['x'], leg['y'], leg['height']) for leg in first['legs']] == [
        pytest.approx((*corner, 30.0), abs=0.01) for corner in (*CORNERS, (0, 0))
    ]
    assert first['duration'] < first['keep_out_duration'] < first['worst_duration']
    assert first['legs'][0]['time_in_range'] > 5.0 > first['legs'][1]['time_in_range']
    for other in others:
        for name in ('duration', 'keep_out_duration', 'worst_duration'):
            assert other[name] == pytest.approx(first[name], abs=0.06)


def test_a_plan_is_drawn_and_written_for_a_map(planned, tmp_path):
    outputs = '--plot', str(tmp_path / 'a.png'), '--geojson', str(tmp_path / 'a.json')
    assert planned(plan_file(*ITEMS), *outputs)[0] == 0
    assert (tmp_path / 'a.png').read_bytes().startswith(b'\x89PNG')
    first_leg = json.loads((tmp_path / 'a.json').read_text())['features'][0]['geometry']
    assert first_leg['coordinates'][-1] == pytest.approx(degrees(*CORNERS[0])[::-1], abs=3e-5)


def test_an_unreachable_waypoint_is_named_and_exits_1(planned):
    status, plan, _ = planned(plan_file(item(16, (110, 0)), item(16, (220, 0))))
    assert (status, plan['worst_duration']) == (1, None)
    assert plan['reason'].startswith('waypoint 1: the goal is inside a range')
    assert plan['legs'][1]['duration'] > 40.0


def test_notes_that_say_the_same_are_gathered_into_one(planned):
    items = item(16, (220, 0)), *[item(206, frame=2)] * 700
    (note,) = planned(plan_file(*items))[1]['notes']
    assert 'item 2, item 3, item 4, item 5, item 6 and 695 more: the camera command' in note


def test_a_row_of_a_megabyte_is_refused_unsplit(planned):
    status, _, error = planned('QGC WPL 110\n' + '1 ' * 500_000)
    assert (status, 'line 2: it is far too long' in error) == (2, True)


def test_what_is_not_honoured_is_listed_by_item(planned):
    items = item(16, (220, 0), first=5.0), item(178, frame=2), item(16, (220, 90), frame=10)
    notes = planned(plan_file(*items))[1]['notes']
    expected = 'item 1: it does not wait', 'item 2: the change of speed', 'item 3: its height'
    assert all(words in note for words, note in zip(expected, notes, strict=True))


SURVEY = {'type': 'ComplexItem', 'complexItemType': 'survey'}


@pytest.mark.parametrize(
    ('text', 'cause'),
    [
        (
            plan_file(ITEMS[1], item(177, frame=2, first=7, second=2)),
            'item 2: its jump is to item 7',
        ),
        (waypoint_list(ITEMS[1], item(177, first=1, second=1000)), 'limit of 1000 waypoints'),
        (waypoint_list(item(178), item(177, first=1, second=1e9)), 'more items than the limit'),
        (
            waypoint_list(ITEMS[1], *[item(177, first=1, second=1)] * 2),
            'item 2: its jump is inside',
        ),
        (waypoint_list(ITEMS[1], item(224)), 'item 2: a change of the current item'),
        (waypoint_list(ITEMS[1], item(42703)), 'item 2: a time at an attitude'),
        (waypoint_list(ITEMS[1], item(5001, (9, 9))), 'item 2: its polygon is said to have 0'),
        (plan_file(ITEMS[1]).replace('[47.0, 8.0,', '[null, 8.0,'), 'plannedHomePosition: the lat'),
        (plan_file(ITEMS[1] | {'params': [0] * 4 + [None, 8, 9]}), 'item 1: it has only one of'),
        ('// a comment\n' + plan_file(ITEMS[1]), 'line 1 is not JSON'),
        (plan_file(SURVEY), 'item 1 is a survey with no points'),
        (plan_file(), 'no waypoint'),
        ('{"type": "LineString", "coordinates": [[47, 120]]}', 'longitude first'),
        ('[' * 100_000, 'nested too deeply'),
        (' ' * 5_000_000, 'larger than the limit'),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_mission_exits_2_and_names_the_file_and_the_item(planned, text, cause):
    status, _, said = planned(text)
    assert (status, 'mission: ' in said, cause in said) == (2, True, True)


def test_a_surveys_points_and_a_plans_fences_are_taken(tmp_path):
    survey = SURVEY | {'TransectStyleComplexItem': {'Items': ITEMS[1:3]}}
    square = [degrees(x, y) for x, y in ((-50, -90), (300, -90), (300, 200), (-50, 200))]
    circle = {'inclusion': False, 'circle': {'center': degrees(220, 70), 'radius': 20.0}}
    fence = {'polygons': [{'inclusion': True, 'polygon': square}], 'circles': [circle]}
    (path := tmp_path / 'a.plan').write_text(plan_file(survey, **fence))
    scene = files.load_several([], changes={'mission_file': str(path)})
    assert [w.label for w in missions.read(path).waypoints] == ['item 1.1', 'item 1.2']
    assert scene.fence[2] == pytest.approx((300, 200), abs=0.01)
    (ring,) = scene.obstacles.values()
    assert all(20.0 < math.dist(corner, (220, 70)) < 20.2 for corner in ring)


@pytest.mark.parametrize(
    'saved',
    [
        b'name,x,y,speed,range\nnorth,1200.5,-3,6,80\n',
        '\ufeffName;X;Y;Speed;Range\r\nnorth;1.200,5;-3;6;80\r\n;;;;\r\n'.encode(),
        'Sites\n\nname\tx [km]\ty\tspeed (m/s)\trange\nnorth\t1.2005\t-3\t6\t80\n'.encode('utf-16'),
        'name, x, y, speed, range, note\n"north","1,200.5",-3,6,80,caf\xe9\n'.encode('cp1252'),
        b'name,x,y,speed,range\n,km,m,m/s,m\nnorth,1.2005,-3,6,80\n',
    ],
    ids=['clean', 'european', 'titled', 'quoted', 'units'],
)
def test_a_spreadsheets_csv_reads_like_a_clean_one(tmp_path, saved):
    (path := tmp_path / 'sites.csv').write_bytes(saved)
    (site,) = Scenario({'sites_file': str(path)}).sites.values()
    assert (site.x, site.y, site.speed, site.range) == pytest.approx((1200.5, -3.0, 6.0, 80.0))


@pytest.mark.parametrize(
    ('text', 'cause'),
    [
        ('name,x,y,speed,range\na,0,0,6,\n', 'line 2: range is missing'),
        ('name,x,y,speed,range\na,0,0,6,80\nTotal,0,0,6,80\n', 'line 3: Total looks like a sum'),
        ('name;x;y;speed;range\na;0;0;6;1,200\n', 'decimals or thousands'),
        ('name,x,y,speed,range\na,0,0,6,1,200\n', 'is in no column'),
        ('name,x,y,speed,range,capture_radus\na,0,0,6,80,2\n', 'nearest valid name'),
    ],
)
def test_a_site_is_never_misread_in_silence(tmp_path, text, cause):
    (path := tmp_path / 'sites.csv').write_text(text)
    with pytest.raises(SettingsError, match=cause):
        Scenario({'sites_file': str(path)})


@pytest.mark.parametrize('place', ['8.002,47.001', '47.001,8.002'])
def test_degrees_under_x_and_y_are_not_taken_for_metres(planned, place):
    status, _, said = planned(plan_file(*ITEMS), listed=f'name,X,Y,speed,range\na,{place},6,30\n')
    assert (status, 'look like degrees' in said) == (2, True)


def test_a_site_that_is_far_off_is_blamed_on_its_own_file_alone(planned):
    said = planned(plan_file(*ITEMS), listed='name,lat,lon,speed,range\na,8,47,6,30\n')[2]
    assert ('sites.csv: sites.a' in said and 'swapped' in said, 'mavros' in said) == (True, False)


def test_a_flight_time_in_which_no_pursuer_could_fly_its_range_is_noted(planned):
    assert 'too short' in planned(plan_file(*ITEMS), listed=SITES.replace(',10', ',2'))[2]
    assert 'too short' not in planned(plan_file(*ITEMS))[2]


def test_a_value_that_is_not_a_number_is_not_taken_for_a_repeated_key(planned):
    assert planned(plan_file(ITEMS[1] | {'AMSLAltAboveTerrain': math.nan}))[0] == 0


def test_sites_in_geojson_have_the_longitude_first(planned):
    point = {'type': 'Point', 'coordinates': degrees(110, 5)[::-1]}
    properties = {'speed': 6, 'range': 60, 'flight_time': 10}
    listed = json.dumps({'type': 'Feature', 'geometry': point, 'properties': properties})
    mission = plan_file(ITEMS[1])
    by_degrees, by_metres = (planned(mission, listed=text)[1] for text in (listed, SITES))
    assert by_degrees['duration'] == pytest.approx(by_metres['duration'], abs=0.06)


@pytest.mark.parametrize(
    'vehicle',
    [
        {},
        {'can_stop': False},
        {'response_time': 0.5, 'max_acceleration': 2.0},
        {'max_turn_rate': 1.0, 'max_acceleration': 2.0, 'response_time': 0.2},
        {'max_turn_rate': 0.5, 'can_stop': False, 'response_time': 0.3},
        {'can_stop': False, 'max_acceleration': 3.0},
    ],
    ids=['ideal', 'constant speed', 'copter', 'wheeled', 'aircraft', 'chords'],
)
def test_a_quiet_mission_takes_what_its_plan_says(vehicle):
    given = {f'vehicle.{name}': value for name, value in (vehicle | {'speed': 5.0}).items()}
    given |= {f'sites.a.{k}': v for k, v in {'x': 110, 'y': 5, 'speed': 6, 'range': 50}.items()}
    given |= {'waypoints': [220, 0, 220, 100, 150, 130], 'control_rate': 10.0, 'margin': 1.0}
    given |= {'boldness': 1.0, 'max_delay': 0.2, 'goal_tolerance': 2.0, 'sim.launch.trigger': 0}
    scene = Scenario(given | {'heartbeat_timeout': 0.0, 'sim.lag': vehicle.get('response_time', 0)})
    plan, run = evader_of(scene).plan(0.0, 0.0, 0.0), fly(scene)
    assert run.outcome.result == 'arrived'
    assert run.outcome.time == pytest.approx(plan.duration, rel=0.03)
    assert min(command.speed for command in run.commands[30:-80]) > 0.5  # it never stops


def test_a_waypoint_that_must_wait_is_told_from_one_that_can_never_be_reached():
    flight = loop(start=-3.0, goal=None, boldness=1.0)
    flight.evader.set_waypoints([(-1.4, 0.0), (0.0, 0.0), (3.0, 0.0)])
    flight.fly(1.0).evader.report_launch('a', flight.time, 0.0, 0.0)
    assert 'waypoint 1 has to wait' in flight.fly_until(State.BLOCKED).commands[-1].reason
    assert 'waypoint 2 can never be reached' in flight.fly(8.0).commands[-1].reason
    assert (flight.state, flight.evader.next_waypoint) == (State.BLOCKED, 1)


def test_on_request_an_unreachable_waypoint_is_skipped():
    flight = loop(-3.0, None, [Site(0.0, 0.0, 1.2, 1.7)], Vehicle(), level=1)
    flight.evader.set_waypoints([(0.0, 0.0), (3.0, 0.0)], skip_unreachable=True)
    assert flight.arrive() == pytest.approx(flight.evader.plan(-3.0, 0.0, 0.0).duration, rel=0.01)
    assert abs(flight.position - 3.0) < 0.06


def test_a_start_inside_a_range_is_named_and_exits_1(planned):
    listed = SITES.replace('110,5', '20,5')
    status, _, said = planned(plan_file(*ITEMS[:2]), '--boldness', '1', listed=listed)
    assert (status, 'the start is inside the range of north' in said) == (1, True)


def test_a_waypoint_that_is_given_twice_adds_no_way_round():
    given = {f'sites.a.{k}': v for k, v in {'x': 5, 'y': 5, 'speed': 2, 'range': 2}.items()}
    scene = Scenario(given | {'waypoints': [3, 0, 3, 0, 6, 0]})
    assert keep_out_time(scene) == pytest.approx(6.0)
    assert evader_of(scene).plan(0.0, 0.0, 0.0).legs[1].keep_out_duration < 1.0


def test_an_aircraft_is_promised_no_time_for_a_waypoint_where_it_cannot_circle():
    fence = [(-300, -300), (560, -300), (560, 900), (-300, 900)]
    aircraft = Vehicle(12.0, 0.45, False, 1.0, 0.7, max_turn_acceleration=0.8)
    evader = Evader(aircraft, [], period=0.05, margin=5.0, goal_tolerance=15.0, fence=fence)
    evader.set_waypoints([(200, 0), (500, 300), (200, 600)])
    first, second, _ = evader.plan(0.0, 0.0, 0.0).legs
    assert (first.worst_duration < math.inf, second.worst_duration) == (True, math.inf)
    assert 'too little room' in second.reason


def test_a_long_mission_is_simulated_to_its_end():
    assert fly(Scenario({'waypoints': [700, 0], 'control_rate': 1.0})).outcome.result == 'arrived'


@pytest.mark.parametrize('profile', ['px4', 'px4_plane', 'rover'])
def test_a_climb_in_place_is_made_before_leaving_and_its_time_is_counted(tmp_path, profile):
    def flown(top):
        items = item(16, (150, 0), 20), item(16, (150, 0), top), item(16, (150, 150), top)
        (path := tmp_path / 'a.plan').write_text(plan_file(*items))
        changes = {'mission_file': str(path), 'hold_altitude': True, 'max_delay': 0.0}
        changes |= {'control_rate': 5.0, 'odom_timeout': 1.0, 'sim.wind.kind': 'head'}
        scene = files.load_several([profile], changes=changes)
        windy = scene.changed({'sim.wind.speed': scene.vehicle.drift})
        return evader_of(scene).plan(0.0, 0.0, 0.0), fly(scene), fly(windy)

    (level, _, _), (plan, run, windy) = flown(20), flown(50)
    waiting = [command for command in run.commands if 'changing its height' in command.reason]
    assert 30.0 <= 0.2 * len(waiting) <= 30.4 + run.referee.scenario.vehicle.response_time
    assert plan.duration - level.duration == pytest.approx(30.0, abs=4.0)
    assert run.outcome.time == pytest.approx(plan.duration, rel=0.1)
    assert (windy.outcome.result, windy.alerts, windy.lateness <= 0.0) == ('arrived', set(), True)
    assert windy.outcome.time <= plan.worst_duration
