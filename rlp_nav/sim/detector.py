"""The simulated launch detector, and the link that its reports and the tracker's take."""

import heapq
import itertools
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.pursuers import Flight
from rlp_nav.sim.scanner import Object, Scanner
from rlp_nav.sim.tracker import Tracker, gaussian


@dataclass(slots=True)
class Report:
    kind: Literal['launch', 'track', 'heartbeat', 'scan']
    time: float
    name: str = ''
    position: complex = 0j
    error: float = 0.0
    objects: Sequence[Object] = ()


class Detector:
    """Turns what happens into reports: late, repeated, noisy or lost, as the scenario says."""

    def __init__(self, scenario: Scenario, start_time: float = math.inf) -> None:
        self._values = values = scenario.values
        self._random = random.Random(f'reports {values["sim.seed"]}')
        self._start_time = start_time
        self._skew: float = values['sim.detector.skew']
        self._queue: list[tuple[float, int, Report]] = []
        self._order = itertools.count()
        self._next_beat = -math.inf
        self._tracker = Tracker(values, self._random)
        self._scanner = Scanner(scenario, self._random) if values['detections_topic'] else None
        self._tracks: list[tuple[str, complex]] = []  # as of the last step
        self._observed_at = -math.inf

    def beat(self, now: float) -> None:
        if now >= self._next_beat:
            # Nine tenths, so that jitter never skips a step that is one interval long.
            self._next_beat = now + 0.9 * self._values['sim.detector.interval']
            if self._is_watching(now):
                self._send_beat(now)

    def observe(self, now: float, launches: list[Flight]) -> None:
        for flight in launches:
            if self._scanner:
                self._scanner.add(flight.name, flight.launched)
            elif self._is_watching(flight.launched):
                self._report_launch(flight)
            self._tracker.add(flight)
        self._observed_at, self._tracks = now, list(self._tracker.scan(now))
        for name, position in () if self._scanner else self._tracks:
            self._send(Report('track', now, name, position, self._tracker.error))

    def _send_beat(self, now: float) -> None:
        if self._scanner is None:
            self._send(Report('heartbeat', now))
            return
        time = now if self._observed_at == -math.inf else self._observed_at
        if (objects := self._scanner.scan(time, self._tracks)) is not None:
            self._send(Report('scan', time, error=self._tracker.error, objects=objects))

    def _report_launch(self, flight: Flight) -> None:
        values = self._values
        noise = gaussian(self._random, values['sim.launch.noise'])
        report = Report('launch', flight.launched, flight.name, flight.trail[0] + noise)
        self._send(report)
        if later := values['sim.launch.refined_after']:
            refined = replace(report, position=report.position - 0.7 * noise)
            self._deliver(refined, values['sim.reports.delay'] + later)

    def due(self, now: float) -> list[Report]:
        reports = []
        while self._queue and self._queue[0][0] <= now:
            reports.append(heapq.heappop(self._queue)[2])
        return reports

    def _is_watching(self, time: float) -> bool:
        # Before a start that is not yet set, the detector is as it will be just before it.
        elapsed = -1e-9 if self._start_time == math.inf else time - self._start_time
        into_outage: float = elapsed - self._values['sim.detector.blind_from']
        return not 0.0 <= into_outage < self._values['sim.detector.blind_for']

    def _send(self, report: Report) -> None:
        longest, chance = self._values['sim.reports.delay'], self._random.random
        # Half of the reports take the whole delay: that is the hard case.
        delays = [longest * min(1.0, 2.0 * chance())]
        if chance() < self._values['sim.reports.repeat']:
            delays.append(longest * (1.0 + chance()))
        for delay in delays:
            self._deliver(report, delay)

    def _deliver(self, report: Report, delay: float) -> None:
        stamped = replace(report, time=report.time + skew) if (skew := self._skew) else report
        heapq.heappush(self._queue, (report.time + delay, next(self._order), stamped))
