"""Missions, fences and lists of sites as people save them, and the files that are written."""

import io
import json
import math
import re
import zipfile
from random import Random

import pytest
from shapely.geometry import Point, Polygon, box
from test_missions import HOME, degrees, item, line_file, plan_file, waypoint_list

from rlp_nav.cli.main import main
from rlp_nav.settings import files, outlines, saving
from rlp_nav.settings.notes import notes_on
from rlp_nav.settings.schema import SettingsError

A, B, C = (100, 0), (100, 100), (0, 100)
SQUARE = [(-50, -50), (200, -50), (200, 200), (-50, 200)]
POND = [(40, 40), (60, 40), (50, 60)]
GIVEN = {'geo_origin.latitude': HOME[0], 'geo_origin.longitude': HOME[1]}
GIVEN |= {'site_defaults.speed': 6.0, 'site_defaults.range': 20.0}


def to(*points):
    return [item(16, point) for point in points]


def jump(target, repeats, command=177):
    return item(command, frame=2, first=target, second=repeats)


def coordinates(points):
    text = ' '.join('{1},{0},0'.format(*degrees(*point)) for point in points)
    return f'<coordinates>\n\t{text}\n</coordinates>'


def ring(points, side):
    closed = coordinates([*points, points[0]])
    return f'<{side}BoundaryIs><LinearRing>{closed}</LinearRing></{side}BoundaryIs>'


def kml(*geometries):
    marks = (f'<Placemark><name>P {k}</name>{one}</Placemark>' for k, one in enumerate(geometries))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n'
        f'<Document><Folder>{"".join(marks)}</Folder></Document></kml>'
    )


def kmz(text, name='doc.kml'):
    with zipfile.ZipFile(packed := io.BytesIO(), 'w', zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, text)
    return packed.getvalue()


def polygons(*outlines):
    rings = [[[degrees(*point)[::-1] for point in [*one, one[0]]]] for one in outlines]
    return json.dumps({'type': 'MultiPolygon', 'coordinates': rings})


def rows(points, separator=' '):
    return ''.join(separator.join(map(str, degrees(*point))) + '\r\n' for point in points)


def listed(*points):
    return 'name,lat,lon\n' + ''.join(f'p{k},{rows([at], ",")}' for k, at in enumerate(points))


def rounded(points):
    return [(round(x), round(y)) for x, y in points]


PATH = kml(f'<LineString>{coordinates([(0, 0), A, B])}</LineString>')
DATA = '<ExtendedData><Data name="Range [km]"><value>0.03</value></Data></ExtendedData>'
PINS = kml(
    f'<Point>{coordinates([A])}</Point>',
    f'{DATA}<Point>{coordinates([B])}</Point>',
    f'<MultiGeometry><Polygon>{ring(POND, "outer")}</Polygon></MultiGeometry>',
)
PIECES = [item(5001, at, first=4) for at in SQUARE] + [item(5002, at, first=3) for at in POND]
PATTERN = {'type': 'ComplexItem', 'complexItemType': 'fwLandingPattern'}
PATTERN |= {'landCoordinate': [*degrees(*C), 0]}
FENCES = {
    'rows': waypoint_list(item(5000, A), *PIECES, *to(B)),
    'kml': kml(f'<Polygon>{ring(SQUARE, "outer")}{ring(POND, "inner")}</Polygon>'),
    'geojson': polygons(POND, SQUARE),
    'plan': plan_file(
        item(176),
        polygons=[
            {'inclusion': one is SQUARE, 'polygon': [degrees(*at) for at in one]}
            for one in (SQUARE, POND)
        ],
    ),
}


@pytest.fixture
def read(tmp_path):
    def scene(kind, content, name='file', **changes):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return files.load_several([], changes=GIVEN | {f'{kind}_file': str(path)} | changes)

    return scene


@pytest.mark.parametrize('saved', [plan_file, waypoint_list])
@pytest.mark.parametrize(
    ('items', 'route', 'note'),
    [
        ([*to(A, B), jump(1, 2), *to(C)], [A, B, A, B, A, B, C], ''),
        ([*to(A, B), jump(1, 0), *to(C)], [A, B, C], ''),
        ([*to(A, B), jump(1, -1), *to(C)], [A, B], 'item 3: its jump is endless'),
        ([*to(A), jump(4, -1), *to(B, C), jump(1, 1)], [A, C, A, C], 'item 3: a jump passes over'),
        ([*to(A), jump(9, 0, 600), *to(B), jump(9, 1, 601)], [A, B, B], ''),
        ([*to(A), item(21, B), item(189), *to(C)], [A, B], 'item 4: it comes after the landing'),
        ([item(80, C), *to(A)], [A], 'item 1: the region of interest'),
    ],
    ids=['counted', 'idle', 'endless', 'forward', 'tag', 'landing', 'camera'],
)
def test_a_mission_is_flown_in_the_autopilots_order(read, saved, items, route, note):
    scene = read('mission', saved(*items), hold_altitude=True)
    assert rounded(scene.waypoints) == route
    assert note in (said := ' '.join(notes_on(scene)))
    assert bool(said) == bool(note)


def test_a_plans_jump_names_its_target_by_id(read):
    items = [one | {'doJumpId': 10 * k} for k, one in enumerate([*to(A, B), jump(10, 1)])]
    assert rounded(read('mission', plan_file(*items)).waypoints) == [A, B, B]


@pytest.mark.parametrize('key', ['landingApproachCoordinate', 'loiterCoordinate'])
def test_a_landing_pattern_is_its_approach_and_its_touchdown(read, key):
    scene = read('mission', plan_file(*to(A), PATTERN | {key: [*degrees(*B), 40]}, *to(A)))
    assert (rounded(scene.waypoints), scene.heights) == ([A, B, C], [30, 40, 40])


def test_a_list_with_no_home_row_keeps_its_first_item_and_a_stop_is_noted(read):
    title, _, *others = waypoint_list(*to(A, B), item(20)).splitlines()
    scene = read('mission', '\n'.join([title, others[0][:-1] + '0', *others[1:]]))
    assert (rounded(scene.waypoints), scene.returns) == ([A, B, (0, 0)], [2])
    assert 'item 1: it does not wait there to be told' in notes_on(scene)[0]
    newer = waypoint_list(*to(A)).replace('WPL 110', 'WPL 120')
    assert rounded(read('mission', newer).waypoints) == [(0, 0), A]


@pytest.mark.parametrize(
    'saved',
    [
        PATH,
        kmz(PATH),
        PATH.encode('utf-16'),
        PATH.replace('Placemark', 'PLACEMARK'),
        '\n' + PATH.replace(',', ', '),
    ],
    ids=['kml', 'kmz', 'utf-16', 'capitals', 'spaces'],
)
def test_a_path_from_google_earth_is_a_mission(read, saved):
    assert rounded(read('mission', saved).waypoints) == [(0, 0), A, B]


@pytest.mark.parametrize('kind', FENCES)
def test_a_fence_and_its_obstacle_are_the_same_in_each_format(read, kind):
    scene = read('fence', FENCES[kind])
    assert [rounded(one) for one in scene.polygons] == [SQUARE, POND]
    assert not scene.waypoints


@pytest.mark.parametrize(
    ('name', 'saved'),
    [
        ('a.fen', '#saved by a planner\n' + rows([A, *SQUARE, SQUARE[0]])),
        ('a.FEN', rows([A, *SQUARE], '\t').encode('utf-16')),
        ('a.txt', rows([A, *SQUARE, SQUARE[0]], ',')),
        ('a.poly', rows([*SQUARE, SQUARE[0]], ';').replace('.', ',')),
        ('a.txt', rows(SQUARE, ', ')),
        ('a.kml', kml(f'<LineString>{coordinates([*SQUARE, SQUARE[0]])}</LineString>')),
    ],
    ids=range(6),
)
def test_the_point_to_return_to_is_no_corner(read, name, saved):
    assert rounded(read('fence', saved, name).fence) == SQUARE


def test_points_are_sites_that_take_the_defaults_and_polygons_are_obstacles(read):
    scene = read('sites', kmz(PINS))
    found = {name: (round(s.x), round(s.y), s.speed, s.range) for name, s in scene.sites.items()}
    assert found == {'P_0': (*A, 6.0, 20.0), 'P_1': (*B, 6.0, 30.0)}
    assert (scene.fence, [rounded(one) for one in scene.polygons]) == (None, [POND])
    assert 'placemark 3: it is a polygon, so it is an obstacle' in notes_on(scene)[0]


def test_what_is_far_away_is_left_out_with_one_note_unless_its_range_comes_near(read):
    text = listed(A, *((0, 2e5 + 100 * k) for k in range(2100)))
    scene = read('sites', text, **{'sites.p1.range': 1.5e5})
    (note,) = notes_on(scene)
    assert (list(scene.sites), 'p2, p3, p4, p5, p6 and 2094 more: left out' in note) == (
        ['p0', 'p1'],
        True,
    )
    assert list(scene.changed({'sites.p2.range': 1.5e5}).sites) == ['p0', 'p1', 'p2']
    assert len(read('sites', polygons(POND, [(x, y + 2e5) for x, y in POND])).obstacles) == 1


def test_drawn_curves_lose_corners_and_free_no_space(read):
    def circle(x, radius):
        turns = (math.tau * k / 720 for k in range(720))
        return [(x + radius * math.cos(a), radius * math.sin(a)) for a in turns]

    scene = read('fence', polygons(outer := circle(0, 900), inner := circle(300, 100)))
    fence, obstacle = map(Polygon, scene.polygons)
    assert Polygon(outer).covers(fence) and fence.covers(Polygon(outer).buffer(-1.0))
    assert obstacle.covers(Polygon(inner)) and Polygon(inner).buffer(1.0).covers(obstacle)
    assert 'the walls have moved about 0.5 m' in notes_on(scene)[-1]


@pytest.mark.parametrize(
    ('kind', 'saved', 'cause'),
    [
        ('sites', 'name,lat,lon\na,47,8\nb,8.001,47.001\n', 'sites.b is .* swapped'),
        ('sites', 'name,lat,lon\nb,47,-8\n', 'sign of its longitude'),
        ('sites', f'name,x,y\na,{"1" * 100_000}x,0\n', 'x must be a number'),
        ('sites', line_file(A, B), 'no point and no polygon: feature 1: it is a LineString'),
        ('sites', '<!DOCTYPE a [<!ENTITY b "c">]><kml>&b;</kml>', 'declares XML entities'),
        ('sites', '<kml>' + '<Folder>' * 100_000, 'nested more than 50'),
        ('sites', kmz(' ' * 5_000_000), 'larger than the limit'),
        ('sites', kmz(PINS)[:-30], 'cannot be unpacked'),
        ('sites', kmz('', 'sheet.xml'), 'a workbook or an archive'),
        ('sites', '<gpx><wpt/></gpx>', 'holds <gpx> and not KML'),
        ('sites', '<kml><NetworkLink/></kml>', 'not a link'),
        ('mission', PINS, 'one path, or LineString, and this has 0'),
        ('mission', PATH.replace('.', ','), 'not well-formed'),
        ('fence', rows([A, *SQUARE]), 'a corner or the point to return to'),
        ('fence', 'Field\n' + rows(SQUARE), "line 1: 'Field' is not a latitude"),
        ('fence', PATH, 'no polygon and no circle'),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_the_file_and_the_cause(read, kind, saved, cause):
    with pytest.raises(SettingsError, match=f'file: .*{cause}'):
        read(kind, saved)


def test_a_list_of_discs_is_refused_for_its_lack_of_speed(tmp_path):
    (path := tmp_path / 'a.csv').write_text('x,y,z,radius\n1,2,3,4\n')
    with pytest.raises(SettingsError, match=r'line 2: speed is missing.*site_defaults\.speed'):
        files.load_several([], changes={'sites_file': str(path)})


SAMPLES = [('fence', text) for text in (*FENCES.values(), rows([A, *SQUARE, SQUARE[0]]))]
SAMPLES += [('sites', text) for text in (PINS, polygons(POND), listed(A, B))]
SAMPLES += [('mission', PATH), ('mission', waypoint_list(*to(A, B), jump(1, 2), item(21)))]
SAMPLES += [('mission', plan_file(*to(A), jump(1, 1), PATTERN | {'loiterCoordinate': [47, 8, 9]}))]
ODDITIES = [
    '0',
    '-1',
    '1e999',
    'nan',
    'null',
    'true',
    '[]',
    '{}',
    '[[]]',
    '""',
    '"a"',
    ',',
    ';',
    '<',
    '&',
    '.',
    '#',
    '47',
    '8',
    '5003',
    '177',
    '',
    '\x00',
    '\n',
]


@pytest.mark.parametrize(('kind', 'sample'), SAMPLES, ids=range(len(SAMPLES)))
def test_no_damage_to_a_file_gives_a_traceback(read, kind, sample):
    random, refused = Random(0), 0
    for _ in range(100):
        lists = r'\[[^][]*\]|' * random.randint(0, 1)
        pieces = re.findall(lists + r'[-\w.]+|.', sample, re.DOTALL)
        sizes = [min(len(piece), 4) ** 2 for piece in pieces]  # so that most damage is to values
        for index in random.choices(range(len(pieces)), sizes, k=random.randint(1, 2)):
            pieces[index] = random.choice(ODDITIES)
        try:
            read(kind, ''.join(pieces))
        except SettingsError:
            refused += 1
    assert 0 < refused < 100


def test_an_output_never_replaces_an_input(tmp_path, capsys):
    (mission := tmp_path / 'a.json').write_text(text := line_file(A, B))
    (link := tmp_path / 'b.json').symlink_to(mission)
    for command, flag in (('plan', '--geojson'), ('simulate', '--csv')):
        assert main([command, '--mission', str(mission), flag, str(link)]) == 2
        assert 'b.json is also an input' in capsys.readouterr().err
    assert mission.read_text() == text


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (path := tmp_path / 'a.csv').write_text('old')
    with pytest.raises(SettingsError, match='No space left'), saving.replacing(path) as draft:
        draft.write_text('half of the n')
        raise OSError(28, 'No space left on device')
    assert ([*tmp_path.iterdir()], path.read_text()) == ([path], 'old')


def test_simplifying_a_fence_leaves_a_yard_its_gate():
    wall = Point(0, 0).buffer(100).difference(Point(0, 0).buffer(90)).difference(box(0, -2, 200, 2))
    radii = (3000.0 + 3.0 * (number % 2) for number in range(3000))
    rough = [(r * math.cos(k / 478), r * math.sin(k / 478)) for k, r in enumerate(radii)]
    _, obstacles, moved = outlines.simplified({'fence': rough}, {'wall': wall.exterior.coords[:-1]})
    assert (moved > 2.0, Polygon(obstacles['wall']).contains(Point(0, 0))) == (True, False)
