"""Cutting on a tracker's scans alone."""

import cmath

import pytest
from flying import FLIGHT_TIME, SITE, loop, scenario

from rlp_nav import Alert, Evader, State, Vehicle
from rlp_nav.core.knowledge.heartbeat import Coverage
from rlp_nav.core.snapshot import Snapshot
from rlp_nav.core.steering.fire import launches_in_the_air
from rlp_nav.sim.engagement import fly

SCANS = {'detections_topic': 'scans', 'latency': 0.15, 'boldness': 1.0, 'sim__start__x': -2.5}


def test_a_quiet_trip_saves_as_much_as_with_launch_reports():
    quiet = scenario(**SCANS, sim__launch__trigger=0.0)
    reported, round_trip = (
        quiet.changed(c) for c in ({'detections_topic': ''}, {'knowledge_level': 1})
    )
    assert (
        fly(quiet).outcome.time == fly(reported).outcome.time < 0.9 * fly(round_trip).outcome.time
    )


@pytest.mark.parametrize('level', [2, 3])
@pytest.mark.parametrize('ids', ['steady', 'changing', 'none'])
def test_late_first_sightings_changing_ids_and_missed_scans_are_safe_and_normal(ids, level):
    faults = {'sim__scans__unseen': 0.15, 'sim__scans__missed': 0.4, 'sim__tracks__coast': 0.5}
    fire = {
        'sim__launch__heading': None,
        'sim__guidance': 'collision',
        'sim__launch__interval': 2.0,
    }
    run = fly(scenario(**SCANS, **faults, **fire, sim__scans__ids=ids, knowledge_level=level))
    assert (run.outcome.result, run.alerts) == ('arrived', set())
    assert (run.outcome.launches > 0, run.outcome.audited_clearance > 0.0199) == (True, True)


def scanned(objects, **settings):
    """Return a loop in mid-cut that has had a scan each tick, and now gets these objects."""
    flight = loop(start=-2.5, boldness=1.0, latency=0.05, **settings)
    while abs(flight.position) > 1.2:
        flight.evader.report_scan(flight.time, [])
        flight.tick()
    flight.evader.report_scan(flight.time, objects)
    return flight


def test_clutter_beyond_every_range_is_named_and_changes_nothing():
    clean, cluttered = scanned([]), scanned([('bird', 0.0, 2.5, 0.0)])
    assert cluttered.arrive() == clean.arrive()
    assert (set(cluttered.evader.alerts), cluttered.evader.sites) == ({Alert.CLUTTER}, (SITE,))


def test_an_object_that_turns_up_deep_in_a_range_is_named_and_fled_from():
    flight = scanned([(None, 0.0, -1.0, 0.0)]).fly(0.8)
    assert (Alert.CLUTTER in flight.evader.alerts, abs(flight.position) > 1.7) == (True, True)


def test_a_new_pursuer_under_an_old_id_is_a_new_launch():
    flight = scanned([('1', 0.0, 0.0, 0.01)], level=3)
    first = flight.time
    for _ in range(150):
        flight.tick()
        launched = first if flight.time < first + 2.0 else first + 2.0
        at = cmath.rect(SITE.speed * (flight.time - launched), -2.0 if launched == first else 1.6)
        objects = [('1', at.real, at.imag, 0.01)] * (flight.time - launched < FLIGHT_TIME)
        flight.evader.report_scan(flight.time, objects)
    facts = flight.evader._knowledge.facts
    assert [len(launches_in_the_air(zone, facts)) for zone in facts.zones] == [1]
    assert State.UNSAFE not in flight.states


@pytest.mark.parametrize('objects', [None, [(1, 2.0)], [(1.5, 0, 0, 0)], [('a', 0, 0, -1.0)]])
def test_a_bad_scan_is_refused_whole(objects):
    evader = Evader(Vehicle(), [SITE])
    with pytest.raises(ValueError, match=r'objects|id|error'):
        evader.report_scan(0.0, objects)
    assert not evader._knowledge.scans


def test_a_lowered_latency_still_holds_for_scans_that_are_on_their_way():
    coverage = Coverage(1.0, 2.0)
    for tick in range(200):
        if tick == 100:
            coverage.set_latency(0.05)
        coverage.update([0.1 * tick - 0.5], 0.1 * tick - 0.1, 0.1 * tick, 0.0)
        if tick == 124:  # this scan was made too soon to show a launch just before the change
            assert coverage.latency == 2.0
    assert coverage.latency == 0.05


@pytest.mark.parametrize('other', ['b', None, 'a'])
@pytest.mark.parametrize('parting', [0.0, 0.1, 0.3])
def test_a_pursuer_that_left_as_one_object_with_a_decoy_stays_in_a_reach(other, parting):
    flight = scanned([('a', 0.0, 0.0, 0.01)], level=3)
    launched, hunter, decoy = flight.time, 0j, 0j
    for _ in range(40):
        flight.tick()
        (zone,) = (threats := flight.evader._guard.threats).facts.zones
        flying = [threat for threat in threats.of(zone) if not threat[0].is_pending]
        assert any(all(abs(hunter - r.centre) <= r.radius + 1e-9 for r in t) for t in flying)
        is_apart = flight.time - launched > parting
        hunter += cmath.rect(SITE.speed * flight.period, 2.0)
        decoy += cmath.rect(SITE.speed * flight.period, -1.0 if is_apart else 2.0)
        shown = [('a', decoy)] + [(other, hunter)] * (is_apart and flight.time < launched + 0.4)
        flight.evader.report_scan(flight.time, [(n, at.real, at.imag, 0.01) for n, at in shown])


def test_a_lone_pursuers_track_shrinks_its_reach_despite_clutter_that_is_out_of_that():
    flight = scanned([('a', 0.0, 0.0, 0.01)], level=3)
    for tick in range(1, 40):
        flight.tick()
        lone = ('a', 0.0, -SITE.speed * flight.period * tick, 0.01)
        flight.evader.report_scan(flight.time, [lone, ('bird', 0.0, 2.5, 0.01)])
    assert min(disc.radius for disc in Snapshot.of(flight.evader._sequencer).reaches(9)) < 0.15


def test_a_pursuer_that_joins_an_object_as_its_track_ends_stays_in_a_reach():
    flight = scanned([('a', 0.0, 0.0, 0.1)], level=3, track_skew=0.0)
    for tick in range(45):
        flight.tick()
        hunter = max(0, tick - 20) * SITE.speed * flight.period
        (zone,) = (threats := flight.evader._guard.threats).facts.zones
        flying = [threat for threat in threats.of(zone) if not threat[0].is_pending]
        is_held = any(all(abs(hunter - r.centre) <= r.radius for r in t) for t in flying)
        assert is_held or tick <= 21
        shown = hunter - 0.08 if tick > 20 else -min(0.2 + 1e-4 * tick, 0.02 * tick)
        false = [(None, 0.0, -0.45, 0.01)] * (tick == 21)
        flight.evader.report_scan(flight.time, [('a', shown, 0.0, 0.1), *false])
