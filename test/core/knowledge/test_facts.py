"""The reaches are a function of what was reported and configured, in whatever order."""

import itertools
import math
from dataclasses import replace
from random import Random

import pytest
from flying import scenario

from rlp_nav import Site
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.sites import SiteMap
from rlp_nav.core.knowledge.track import Track
from rlp_nav.core.knowledge.zone import Launch, Zone

SITE = Site(0.0, 0.0, speed=2.0, range=20.0)
WEAK = Site(0.0, 0.0, speed=1.0, range=2.0)


def knowing(sites=(SITE,), **changes):
    settings = {'latency': 1.0, 'heartbeat_timeout': 0.0, 'track_skew': 0.0} | changes
    knowledge = Knowledge(tuple(sites), scenario(**settings).tuning)
    knowledge.update(0.0)
    return knowledge


def widest(knowledge, now):
    """Return the radius and the lifetime of the widest reach."""
    knowledge.update(now)
    facts = knowledge.facts
    threats = [threat for zone in facts.zones for threat in facts.threats_of(zone, now)]
    return max(((threat[-1].radius, threat[-1].lifetime) for threat in threats), default=None)


@pytest.mark.parametrize('order', [*itertools.permutations(range(3))])
def test_a_launch_keeps_the_bounds_of_the_site_that_was_in_force_whatever_comes_first(order):
    knowledge = knowing()
    calls = [
        lambda: knowledge.launches.append(('a', Fix(0.0, 0j))),
        lambda: knowledge.set_sites((WEAK,)),
        lambda: knowledge.update(knowledge.now + 0.25),
    ]
    for index in order:
        calls[index]()
    knowledge.update(0.5)
    radius, lifetime = widest(knowledge, 4.0)
    assert 8.0 <= radius <= 9.0
    assert 6.25 <= lifetime <= 6.5
    assert widest(knowledge, 11.0) == (1.0, math.inf)


def test_a_site_that_is_corrected_upward_makes_what_is_in_the_air_as_capable():
    knowledge = knowing([WEAK], latency=0.0)
    knowledge.launches.append(('a', Fix(0.0, 0j)))
    assert widest(knowledge, 1.0) == (1.0, 1.0)
    knowledge.update(3.0)  # so long after that the launch is forgotten
    knowledge.set_sites((SITE,))
    assert widest(knowledge, 4.0) == (20.0, 6.0)


@pytest.mark.parametrize(('moved', 'radius'), [(0.01, 2.0), (4.9, 2.0), (5.1, 20.0)])
def test_a_site_that_moves_a_little_has_been_watched_all_along(moved, radius):
    knowledge = knowing(heartbeat_timeout=0.5)
    for tick in range(60):
        knowledge.heartbeats.append(0.25 * tick)
        knowledge.update(0.25 * tick)
    knowledge.set_sites((replace(SITE, x=moved),))
    knowledge.heartbeats.append(15.0)
    assert widest(knowledge, 15.0)[0] == radius


def test_a_lowered_latency_holds_for_the_reports_that_are_on_their_way():
    knowledge = knowing()
    knowledge.retune(replace(knowledge.tuning, latency=0.25))
    radii = [widest(knowledge, 0.5 * tick)[0] for tick in range(1, 6)]
    assert radii == [2.0, 2.0, 2.0, 2.0, 0.5]


def test_no_number_of_reports_disarms_a_site_and_only_a_launch_arms_an_empty_one():
    knowledge = knowing([replace(SITE, pursuers=1)])
    knowledge.launches.append(('a', Fix(0.0, 0j)))
    knowledge.update(0.5)
    assert widest(knowledge, 30.0) == (2.0, math.inf)
    knowledge = knowing([replace(SITE, pursuers=0)])
    assert widest(knowledge, 0.25) is None
    knowledge.launches.append(('a', Fix(0.0, 0j)))
    knowledge.update(0.5)
    assert widest(knowledge, 30.0) == (2.0, math.inf)


def test_a_tracks_reach_is_its_error_its_flight_since_and_the_capture_radius():
    knowledge = knowing([replace(SITE, capture_radius=0.5)], knowledge_level=3)
    knowledge.launches.append(('a', Fix(0.0, 0j)))
    knowledge.update(0.5)
    knowledge.tracks.append(('a', Fix(2.0, 3.0 + 0j, 0.25)))
    knowledge.update(3.0)
    tracked, _ = knowledge.facts.threats_of(knowledge.obstacles[0], 3.0)[-1]
    assert (tracked.centre, tracked.radius) == (3.0, 0.25 + 2.0 + 0.5)


@pytest.mark.parametrize('seed', range(100))
def test_a_tracks_disc_holds_the_pursuer_under_any_pattern_of_lone_outliers(seed):
    rng, track, was_right = Random(seed), Track('a'), False
    path = [0j]
    for _ in range(30):
        path.append(path[-1] + complex(rng.uniform(-0.7, 0.7), rng.uniform(-0.7, 0.7)))
    for tick in range(30):
        time = max(0, tick - rng.choice((0, 0, 0, 3)))
        kind = rng.choice(('right', 'unplaced', 'wrong', 'frozen') if was_right else ('right',))
        point = {
            'right': path[time] + 0.1j,
            'wrong': complex(rng.uniform(-9, 9), rng.uniform(-9, 9)),
            'frozen': track.fixes[-1].point if track.fixes else 0j,
        }.get(kind, 0j)
        was_right = kind in ('right', 'unplaced')
        fix = Fix(time - 1e-12 * tick, point, math.inf if kind == 'unplaced' else 0.1)
        track = track.with_fix(fix, 0.0, 0.0)
        disc = track.disc(1.0)
        assert abs(path[tick] - disc.point) <= disc.error + tick - disc.time + 1e-9


@pytest.mark.parametrize('seed', range(10))
def test_the_index_of_launches_by_zone_is_what_a_plain_search_gives(seed):
    rng = Random(seed)

    def point():
        return complex(rng.uniform(-30, 30), rng.uniform(-5, 5))

    zones = [Zone(point(), 1.0, rng.uniform(1, 12), 0.0, 5.0, rng.random()) for _ in range(40)]
    site_map, launches = SiteMap({zone: rng.choice((1.0, math.inf)) for zone in zones}), []
    for _ in range(30):
        origin = Fix(0.0, point(), rng.choice((0.0, 2.0, math.inf)))
        launches = [*launches[-9:], Launch(2 * rng.random(), 2.0, origin, rng.choice((0.25, 1.0)))]
        plain = {
            z: [it for it in launches if z.may_have_made(it, site_map.until[z])] for z in zones
        }
        assert site_map.by_origin(launches) == {zone: made for zone, made in plain.items() if made}


def test_a_pause_is_not_hidden_by_a_clock_that_was_ahead_before_it():
    knowledge = knowing(heartbeat_timeout=0.5)
    for now, stamp in ((0.25, 0.5), (1.0, 1.0)):
        knowledge.heartbeats.append(stamp)
        knowledge.update(now)
    assert knowledge.facts.gaps[-1] == (0.25 - 1.0, 1.0)


def test_lowering_the_latency_changes_nothing_that_was_reported_under_the_old_one():
    knowledge = knowing(heartbeat_timeout=0.5, track_skew=math.inf)
    knowledge.heartbeats.append(0.25)
    knowledge.update(0.25)
    knowledge.retune(replace(knowledge.tuning, latency=0.0))
    for now in range(1, 6):
        knowledge.update(now)
    assert (knowledge.facts.unreported, knowledge.facts.track_lead) == (5.0 - 0.25 + 1.0, 1.0)


def test_each_launch_from_far_inside_a_range_counts_for_its_site_too():
    knowledge = knowing()
    for number in range(2):
        knowledge.launches.append((str(number), Fix(number, 6.0 + 0j)))
        knowledge.update(number + 0.5)
    assert len(knowledge.facts.launches[knowledge.obstacles[0]]) == 2
