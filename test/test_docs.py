"""The manual agrees with the code."""

import re
from pathlib import Path

import pytest
import yaml

from rlp_nav import Alert, State
from rlp_nav.core.model import MAX_CELLS, MAX_PURSUERS, MAX_SITES, MAX_VERTICES, MAX_WAYPOINTS
from rlp_nav.settings import files, schema

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / 'README.md', *sorted((ROOT / 'docs').glob('*.md'))]


def table(heading, page='reference', marks='`'):
    """Return the rows of the first table under a heading."""
    section = (ROOT / f'docs/{page}.md').read_text('utf-8').split(f'# {heading}\n')[1]
    lines = re.search(r'(^\|.*\n)+', section, re.MULTILINE)[0].splitlines()[2:]
    return [[cell.strip().strip(marks) for cell in line.split('|')[1:-1]] for line in lines]


def block(page, language):
    return re.search(f'```{language}\n(.*?)```', (ROOT / page).read_text('utf-8'), re.DOTALL)[1]


@pytest.mark.parametrize(
    ('page', 'heading', 'specs'),
    [
        ('reference', 'Evader', schema.EVADER),
        ('reference', 'Sites', schema.SITE),
        ('simulation', 'Parameters', schema.SIM),
    ],
)
def test_the_manual_lists_every_parameter_as_it_is(page, heading, specs):
    listed = []
    for names, cell, *live, meaning in table(heading, page, marks=''):
        default, unit = re.fullmatch('(?:`(.*)`)? ?(.*)', cell).groups('')
        row = yaml.safe_load(default), unit, live == ['yes'], meaning
        listed += [(name, *row) for name in re.findall('`(.*?)`', names)]
    assert listed == [
        (name, s.default, s.unit, s.live, s.description + f' It is {s.range}.' * bool(s.choices))
        for name, s in specs.items()
    ]


@pytest.mark.parametrize(('heading', 'kind'), [('States', State), ('Alerts', Alert)])
def test_the_reference_lists_every_state_and_alert(heading, kind):
    assert table(heading) == [[member.name, member.value] for member in kind]


def test_the_reference_gives_the_limits():
    assert [int(row[1]) for row in table('Limits')[:5]] == [
        MAX_SITES,
        MAX_PURSUERS,
        MAX_VERTICES,
        MAX_CELLS,
        MAX_WAYPOINTS,
    ]


def test_the_python_example_arrives():
    names = {}
    exec(block('docs/reference.md', 'python'), names)
    assert (names['x'], names['y']) == pytest.approx((2.55, 0.0), abs=0.05)


def test_the_example_sweep_gives_a_longer_path_for_each_latency(capsys):
    exec(block('docs/research.md', 'python'), {})
    lengths = [float(line.split()[2]) for line in capsys.readouterr().out.splitlines()]
    assert lengths[0] < lengths[1] < lengths[2]


def test_the_example_parameter_file_loads(tmp_path):
    (path := tmp_path / 'mission.yaml').write_text(block('docs/integration.md', 'yaml'))
    assert list(files.load(str(path)).sites) == ['north']


@pytest.mark.parametrize('page', PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r'\]\(([^)#]*)#?([^)]*)\)', page.read_text('utf-8')):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            assert f'# {anchor.replace("-", " ")}\n' in target.read_text('utf-8').lower()


def test_each_function_that_the_proof_points_at_is_in_the_guard_or_in_knowledge():
    proof = (ROOT / 'docs/proof.md').read_text().split('## The first promise')[1].split('\n## ')[0]
    named = re.findall(r'`(\w+)\.(\w+)`', proof)
    paths = [p for part in ('guard', 'knowledge') for p in ROOT.glob(f'rlp_nav/core/{part}/*.py')]
    paths.append(ROOT / 'rlp_nav/core/watchdog.py')
    assert len(named) > 20
    for owner, function in named:
        texts = [
            p.read_text() for p in paths if p.stem == owner or f'class {owner}' in p.read_text()
        ]
        assert any(f'def {function}(' in text for text in texts), (owner, function)
