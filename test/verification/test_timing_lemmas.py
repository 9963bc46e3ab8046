"""The arithmetic of latency, skew, heartbeats and expiry, for all real numbers at once.

Each lemma calls the guard's own functions. It returns None where its assumptions do not hold.
"""

from math import inf

import pytest
from symbolic import Paths

from rlp_nav.core.knowledge import timing
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.heartbeat import Coverage
from rlp_nav.core.knowledge.threats import Facts
from rlp_nav.core.knowledge.zone import Launch, Zone

ZONE = Zone(0j, speed=2.0, range=8.0, capture_radius=0.5, flight_time=6.0, position_error=0.25)


def counterexample(lemma, names):
    paths = Paths()
    numbers = paths.numbers(names)
    return paths.counterexample(lambda: lemma(*numbers))


def is_within(delay, skew, latency):
    return delay >= 0 and delay + abs(skew) <= latency


@pytest.mark.parametrize('is_first_tick', [False, True])
def test_a_report_was_made_within_the_span_that_it_is_given(is_first_tick):
    def lemma(made, delay, skew, latency, previous, now, behind):
        previous = -inf if is_first_tick else previous
        if is_within(delay, skew, latency) and previous < made + delay <= now:
            first, last = timing.made_between(made + skew, previous, now, latency, behind)
            return first <= made <= last
        return None

    assert counterexample(lemma, 'made delay skew latency previous now behind') is None


def test_a_report_with_no_usable_stamp_was_too():
    def lemma(made, delay, stamp, latency, previous, now):
        if is_within(delay, 0, latency) and previous < made + delay <= now < stamp - latency - 1:
            first, last = timing.made_between(stamp, previous, now, latency, 0.0)
            return first <= made <= last
        return None

    assert counterexample(lemma, 'made delay stamp latency previous now') is None


@pytest.mark.parametrize(('later', 'holds'), [(0.0, True), (1e-9, False)])
def test_a_heartbeat_vouches_for_just_the_launches_whose_reports_were_out_before_it(later, holds):
    def lemma(made, delay, skew, latency, beat, arrival):
        heard_until = timing.heard_until(beat + skew, arrival, latency) + later
        if is_within(delay, skew, latency) and beat <= arrival and made <= heard_until:
            return made + delay <= beat
        return None

    assert (counterexample(lemma, 'made delay skew latency beat arrival') is None) == holds


@pytest.mark.parametrize('comes_back', [False, True])
def test_a_launch_that_dies_with_the_detector_is_in_a_span_that_went_unheard(comes_back):
    latency, timeout, ticks = 1.0, 0.5, (10.0, 10.25, 20.0, 20.25)

    def lemma(made, delay, skew, last_beat, next_beat, beat_delay):
        is_lost = made + delay > last_beat and (made < next_beat or not comes_back)
        is_pause = next_beat - last_beat > timeout
        is_possible = is_within(delay, skew, latency) and is_within(beat_delay, skew, latency)
        if not (is_lost and is_pause and is_possible and ticks[0] < last_beat + beat_delay <= 20):
            return None
        coverage, previous = Coverage(timeout, latency), -inf
        for now in ticks:
            beats = [last_beat, next_beat][: 1 + comes_back]
            come = [beat + skew for beat in beats if previous < beat + beat_delay <= now]
            coverage.update(come, previous, now, -inf)
            spans, previous = [(now - coverage.unreported, inf), *coverage.gaps], now
            if not any(first <= made <= last for first, last in spans):
                return False
        return True

    assert counterexample(lemma, 'made delay skew last_beat next_beat beat_delay') is None


def is_held(threats, made, now, ahead):
    """Whether a reach holds all that a pursuer which left at `made` can touch, `ahead` of now."""
    flown = min(ZONE.speed * (now + ahead - made), ZONE.range)
    return any(
        ahead <= reach.lifetime
        and min(reach.radius + reach.speed * ahead, reach.cap) >= flown + 0.5 + 0.25
        for (reach,) in threats
    )


@pytest.mark.parametrize('how', ['reported', 'yet to be', 'in a gap', 'at level 1'])
def test_a_reach_holds_its_pursuer_until_that_is_spent_though_its_site_is_removed(how):
    def lemma(made, first, last, until, then, now, ahead):
        is_flying = ahead >= 0 and made <= now + ahead <= made + ZONE.flight_time
        if not (first <= made <= last and made <= until and then <= now and is_flying):
            return None
        facts = Facts(then, {ZONE: until}, 1 if how == 'at level 1' else 2, 0.0)
        if how == 'reported':
            facts.launches = {ZONE: [Launch(first, last, Fix(0.0, 0j))]}
        elif how == 'yet to be':
            facts.unreported = then - first
        elif how == 'in a gap':
            facts.gaps = [(first, last)]
        return is_held(facts.threats_of(ZONE, now), made, now, ahead)

    assert counterexample(lemma, 'made first last until then now ahead') is None


def test_a_fix_is_no_older_than_its_age():
    def lemma(made, skew, lead, now):
        if skew <= lead and made <= now:
            return timing.track_age(made + skew, now, lead) >= now - made
        return None

    assert counterexample(lemma, 'made skew lead now') is None


def test_a_pursuer_that_a_scan_is_the_first_to_show_left_within_the_span_that_it_is_given():
    def lemma(made, unseen, skew, latency, last, last_arrival, scan, previous, now):
        was_hidden = last < made + unseen and last <= last_arrival
        if is_within(unseen, skew, latency) and was_hidden and made <= scan <= now >= previous:
            heard_until = timing.heard_until(last + skew, last_arrival, latency)
            first = timing.unseen_from(heard_until, scan + skew, now, latency)
            _, latest = timing.made_between(scan + skew, previous, now, latency, 0.0)
            return first <= made and scan <= latest  # so it has flown for no longer than the span
        return None

    names = 'made unseen skew latency last last_arrival scan previous now'
    assert counterexample(lemma, names) is None
