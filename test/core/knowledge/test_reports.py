"""Late, repeated, missing and impossible reports never make the evader bolder."""

import gc
import tracemalloc

import pytest
from flying import FLIGHT_TIME, SITE, Loop, loop, mid_cut

from rlp_nav import Alert, Evader, Site, State, Vehicle
from rlp_nav.core.model import MAX_PURSUERS


def depth(flight, since=0):
    return 1.7 - min(map(abs, flight.path[since:]))


def test_a_launch_reported_at_the_latency_bound_keeps_the_margin():
    flight = mid_cut(latency=0.2)
    launched = flight.time
    flight.fly(0.2).evader.report_launch('a', launched, 0.0, 0.0)
    flight.arrive()
    assert flight.flown.clearance([(SITE, launched)]) > 0.0199
    assert not flight.evader.alerts


def test_a_later_report_raises_an_alert():
    flight = mid_cut(latency=0.05)
    flight.evader.report_launch('a', flight.time - 0.3, 0.0, 0.0)
    flight.tick()
    assert set(flight.evader.alerts) == {Alert.LATE_LAUNCH}


def test_repeats_and_order_change_nothing():
    plain, muddled = mid_cut(level=3, latency=0.1), mid_cut(level=3, latency=0.1)
    now = plain.time
    reports = [
        lambda e: e.report_launch('a', now - 0.1, 0.0, 0.0),
        lambda e: e.report_launch('b', now - 0.05, 0.0, 0.0),
        lambda e: e.report_track('a', now - 0.05, 0.05, 0.0),
        lambda e: e.report_track('a', now, 0.1, 0.0),
    ]
    for report in reports:
        report(plain.evader)
    for report in reports[::-1] * 2:
        report(muddled.evader)
    assert plain.fly(2.0).path == pytest.approx(muddled.fly(2.0).path, abs=1e-12)


@pytest.mark.parametrize('level', [2, 3])
def test_a_track_without_a_launch_report_proves_a_launch(level):
    flight = mid_cut(level=level, latency=0.1)
    launched = flight.time - 0.1
    at = 0.1 * SITE.speed * flight.position / abs(flight.position)
    flight.evader.report_track('a', flight.time, at.real, at.imag)
    flight.fly(FLIGHT_TIME)
    assert Alert.UNREPORTED_LAUNCH in flight.evader.alerts
    pursuer_now = Site(at.real, at.imag, SITE.speed, SITE.range - abs(at))
    assert flight.flown.clearance([(pursuer_now, launched + 0.1)]) > 0.0199


def test_a_track_of_a_pursuer_flying_away_allows_a_shorter_path():
    times = {}
    for level in (2, 3):
        flight = mid_cut(level=level)
        launched = flight.time
        flight.evader.report_launch('a', launched, 0.0, 0.0)
        flight.fly(0.5).evader.report_track('a', flight.time, 0.0, -0.49 * SITE.speed)
        times[level] = flight.arrive()
    assert times[3] < times[2] - 0.1


@pytest.mark.parametrize(
    ('delay', 'place', 'alert'),
    [(0.0, -1.6, Alert.IMPOSSIBLE_TRACK), (5.0, -0.2, Alert.BAD_STAMP)],
    ids=['too far', 'from the future'],
)
def test_an_impossible_track_is_reported_and_makes_it_no_bolder(delay, place, alert):
    flight = mid_cut(level=3)
    launched = flight.time
    flight.evader.report_launch('a', launched, 0.0, 0.0)
    flight.fly(0.2).evader.report_track('a', flight.time + delay, 0.0, place)
    flight.fly(0.2).arrive()
    assert alert in flight.evader.alerts
    assert flight.flown.clearance([(SITE, launched)]) > 0.0199


def test_a_launch_stamped_in_the_future_is_taken_to_be_now():
    flight = mid_cut()
    launched = flight.time
    flight.evader.report_launch('a', launched + 100.0, 0.0, 0.0)
    flight.arrive()
    assert flight.flown.clearance([(SITE, launched)]) > 0.0199
    assert Alert.BAD_STAMP in flight.evader.alerts


@pytest.mark.parametrize(('offset', 'radius'), [(0.005, 1.7), (0.01, 1.71)])
def test_a_launch_beside_a_site_widens_it_unless_it_is_from_another(offset, radius):
    flight = loop(-3.0, goal=None, sites=[SITE, Site(-0.005, 0.0, 1.0, 1.0)], level=1)
    flight.evader.report_launch('a', 0.0, -offset, 0.0)
    assert flight.tick().clearance == pytest.approx(3.0 - radius)


def test_two_launches_with_one_id_are_both_avoided():
    flight = mid_cut()
    launches = []
    for _ in range(2):
        launches.append((SITE, flight.time))
        flight.evader.report_launch('a', flight.time, 0.0, 0.0)
        flight.fly(0.9)
    flight.arrive()
    assert flight.flown.clearance(launches) > 0.0199
    assert Alert.REUSED_ID in flight.evader.alerts


@pytest.mark.parametrize('stamp', [None, 1e6], ids=['none', 'from the future'])
def test_without_heartbeats_it_flies_as_level_1(stamp):
    flight = Loop(Evader(Vehicle(), [SITE], heartbeat_timeout=0.2), -1.75 + 0j)
    flight.evader.set_goal(2.55, 0.0)
    if stamp:
        flight.evader.report_heartbeat(stamp)
    flight.arrive()
    assert depth(flight) < 0.0


def test_when_the_detector_dies_it_leaves_and_later_cuts_again():
    flight = mid_cut(heartbeat_timeout=0.1)
    died, flight.beating = flight.time, False
    flight.fly_until(State.ESCAPING, 0.2).fly(FLIGHT_TIME)
    outside = len(flight.path)
    flight.arrive()
    assert depth(flight, outside) < 0.0
    assert flight.flown.clearance((SITE, died + 0.05 * n) for n in range(100)) > 0.0199

    back, flight.beating = flight.time, True
    flight.evader.set_goal(-2.0, 0.0)
    flight.arrive()
    assert flight.flown.clearance([(SITE, back - 0.001)]) > 0.0199
    assert depth(flight, outside) > 0.2
    assert State.UNSAFE not in flight.states


def test_a_flood_of_launches_falls_back_to_level_1_and_passes():
    flight = loop(-2.5)
    for number in range(MAX_PURSUERS + 50):
        flight.evader.report_launch(number, 0.0, 0.0, 0.0)
    flight.fly(FLIGHT_TIME - 0.1)
    assert Alert.FLOOD in flight.evader.alerts
    assert depth(flight) < 0.0
    flight.arrive()
    assert depth(flight) > 0.1


@pytest.mark.long
def test_memory_is_flat_over_thousands_of_launches():
    flight = loop(-3.0, goal=None, level=3, period=0.1, heartbeat_timeout=0.3)
    evader, used = flight.evader, []
    tracemalloc.start()
    for number in range(6_000):
        time = 0.1 * number
        evader.report_heartbeat(time)
        evader.report_launch(f'{number:05}', time, 0.0, 0.0)
        evader.report_track(f'{number:05}', time, 0.0, 0.0)
        evader.step(time, -3.0, 0.0, 0.0)
        if number in (3_999, 5_999):
            gc.collect()
            used.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert used[1] - used[0] < 8_000
