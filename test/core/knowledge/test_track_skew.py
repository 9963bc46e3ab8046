"""A tracker's clock is allowed all of latency, or as little of it as the user vouches for."""

import math

import pytest
from flying import SITE, mid_cut, scenario

from rlp_nav import Alert, Evader, Vehicle
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.sim.campaign import draw
from rlp_nav.sim.engagement import fly


@pytest.mark.parametrize(
    ('track_skew', 'ahead'), [(math.inf, 0.1), (5.0, 0.1), (0.04, 0.04), (0.0, 0.0)]
)
def test_a_tracks_disc_just_holds_a_pursuer_whose_stamp_is_as_late_as_allowed(track_skew, ahead):
    tuning = scenario(knowledge_level=3, latency=0.1, track_skew=track_skew).tuning
    knowledge = Knowledge((SITE,), tuning)
    knowledge.launches.append(('a', Fix(0.0, 0j)))
    knowledge.update(0.0)
    knowledge.tracks.append(('a', Fix(0.5 + ahead, 0.5 * SITE.speed + 0j, 0.001)))
    knowledge.update(0.8)
    threats = knowledge.facts.threats_of(knowledge.obstacles[0], 0.8)
    (disc,) = [threat[0] for threat in threats if len(threat) == 2]
    assert disc.radius == pytest.approx(abs(0.8 * SITE.speed - disc.centre) + 0.001)


@pytest.mark.parametrize(('track_skew', 'alerts'), [(math.inf, set()), (0.0, {Alert.BAD_STAMP})])
def test_a_track_from_further_ahead_than_track_skew_is_named(track_skew, alerts):
    flight = mid_cut(level=3, latency=0.1, track_skew=track_skew)
    flight.evader.report_launch('a', flight.time, 0.0, 0.0)
    flight.fly(0.2).evader.report_track('a', flight.time + 0.08, 0.0, -0.2)
    assert set(flight.fly(0.1).evader.alerts) == alerts


def test_one_clock_keeps_level_3_within_2_percent_of_the_paper_at_50_hz():
    shared, apart = (
        fly(scenario(knowledge_level=3, **changes)).outcome.path_length
        for changes in ({}, {'track_skew': math.inf})
    )
    assert shared == pytest.approx(5.399, rel=0.02)
    assert shared < apart - 0.04


def test_a_campaign_sets_the_clock_as_far_ahead_as_track_skew_and_no_further():
    scene = scenario(latency=0.1, track_skew=0.02)
    skews = [draw(1, index, scene)[0]['sim.detector.skew'] for index in range(40)]
    assert min(skews) < -0.02 < max(skews) == 0.02


@pytest.mark.parametrize('bad', [-0.01, -math.inf, math.nan, None, '0'])
def test_a_bad_track_skew_is_refused_by_name(bad):
    with pytest.raises(ValueError, match='track_skew'):
        Evader(Vehicle(), [SITE], track_skew=bad)
