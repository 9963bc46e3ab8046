"""The launch detector, and pursuers with their tracks, each as bad as the assumptions allow."""

import cmath
import math
from collections import Counter
from dataclasses import dataclass
from itertools import chain, cycle

from body import within
from ground import place

REPORT_STYLES = ['plain', 'repeated', 'refined', 'two ids', 'unplaced']
_TOGETHER = 1.0  # s for which a pursuer flies with its leader
_JUST_UNDER = 1.0 - 1e-6


class Detector:
    """Sends launches and heartbeats, each with a delay and a skew that add up to the latency."""

    def __init__(self, scene, evader, time):
        self.evader, self._timeout = evader, scene.heartbeat_timeout
        self._gap = scene.heartbeat_gap_share * (self._timeout or math.inf)
        self._next_beat = time if self._timeout else math.inf
        self._dead_until = self._steady_from = -math.inf
        self._post = []  # (arrival, whether it is a heartbeat, method, arguments)
        self.latency, self.skew_share = scene.latency, scene.skew_share
        self.heartbeat_delay_share = scene.heartbeat_delay_share

    @property
    def longest_delay(self):
        return self.latency * (1.0 - abs(self.skew_share)) * _JUST_UNDER

    def retime(self, now, latency, skew_share, heartbeat_delay_share):
        # A change of skew or delay must not make a pause look shorter than the timeout.
        blur = 2.0 * max(latency, self.latency)
        self._steady_from = max(self._steady_from, now + blur)
        if now <= self._dead_until:
            self._next_beat = self._dead_until = self._dead_until + blur
        self.latency, self.skew_share = latency, skew_share
        self.heartbeat_delay_share = heartbeat_delay_share

    def see_launch(self, now, name, origin, delay_share, style):
        if now < self._dead_until:
            return
        evader, (stamp, arrival) = self.evader, self._timing(now, delay_share)
        report = name, stamp, origin.real, origin.imag
        if style == 'unplaced':
            self._post.append((arrival, False, evader.report_unplaced_launch, report[:2]))
            return
        self._post.append((arrival, False, evader.report_launch, report))
        second = {
            'repeated': report,
            'refined': (name, stamp + 0.2, origin.real + 0.5, origin.imag),
            'two ids': (f'{name} again', *report[1:]),
        }.get(style)
        if second:
            self._post.append((arrival + 0.3, False, evader.report_launch, second))

    def die(self, now, timeouts):
        """Send a last heartbeat, lose the launch reports that are on their way, and pause."""
        if self._timeout is None or now <= self._dead_until:
            return
        self._beat(now)
        self._post = [letter for letter in self._post if letter[1] or letter[0] <= now]
        pause = timeouts * self._timeout / _JUST_UNDER
        self._next_beat = self._dead_until = max(now, self._steady_from) + pause

    def deliver(self, now):
        while self._next_beat <= now:
            self._beat(self._next_beat)
            self._next_beat += self._gap
        due = sorted((letter for letter in self._post if letter[0] <= now), key=lambda it: it[0])
        self._post = [letter for letter in self._post if letter[0] > now]
        for _, _, method, arguments in due:
            method(*arguments)

    def _beat(self, time):
        stamp, arrival = self._timing(time, self.heartbeat_delay_share)
        self._post.append((arrival, True, self.evader.report_heartbeat, (stamp,)))

    def _timing(self, time, delay_share):
        skew = self.skew_share * self.latency * _JUST_UNDER
        return time + skew, time + delay_share * self.longest_delay


@dataclass(frozen=True)
class Tracking:
    """How a pursuer flies and is tracked.

    A tick's fix is a letter of `opening`, and then of `refrain` for ever: Honest, Late but honest,
    Outlier, Frozen, or `-` for none. A fix that would break the assumptions is not sent.
    """

    opening: str = ''
    refrain: str = '-'
    error: float = 0.3
    lead_share: float = 1.0  # of the most by which the tracker's clock may be ahead
    delay: float = 0.0
    outlier_turn: float = math.pi  # about the site
    outlier_scale: float = 0.9
    feint: float = 0.0  # the angle by which it flies off the line to the vehicle
    speed_share: float = 1.0


class Pursuer:
    """Flies within its site's bounds.

    Attributes:
        leader: one that it leaves with, and that scans cannot tell it from at first.
        sighting: the true time and position of the newest honest fix that the evader has had.
    """

    def __init__(self, name, site, launched, tracking):
        self.name, self.site, self.launched, self._tracking = name, site, launched, tracking
        self.spent = launched + site.flight_time
        self._time, self._position = self.sighting = launched, place(site)
        self._letters = chain(tracking.opening, cycle(tracking.refrain))
        self._post = []  # (arrival, time, true position, given position, letter)
        self._sent = []  # (stamp, is honest), in order of arrival
        self._last_given, self._is_frozen, self.leader = None, False, None

    def fly(self, now, quarry):
        if now > self.spent:
            return
        tracking, site, home = self._tracking, self.site, place(self.site)
        bearing = cmath.phase(quarry - self._position)
        stride = tracking.speed_share * site.speed * (now - self._time)
        out = self._position + cmath.rect(stride, bearing + tracking.feint) - home
        self._time, self._position = now, home + within(out, site.range)
        letter = next(self._letters)
        given = self._position - cmath.rect(tracking.error * _JUST_UNDER, bearing)
        if letter == 'O':
            twist = cmath.rect(tracking.outlier_scale, tracking.outlier_turn)
            given = home + (self._position - home) * twist
        if letter != '-':
            arrival = now + tracking.delay + (0.6 if letter == 'L' else 0.0)
            self._post.append((arrival, now, self._position, given, letter))

    def lose_track(self):
        self._letters, self._post = cycle('-'), []

    def is_merged(self, time):
        return self.leader is not None and time <= self.launched + _TOGETHER

    def seen_at(self, time):
        """Return where it is if it flies at full speed, and a fix of that with its error."""
        site, tracking, flown = self.site, self._tracking, time - self.launched
        veered = max(0.0, flown - _TOGETHER) if self.leader else 0.0
        out = site.speed * (cmath.rect(flown - veered, tracking.outlier_turn) - veered)
        truth = place(site) + within(out, site.range)
        off = cmath.rect(tracking.error * _JUST_UNDER, tracking.outlier_turn)
        return truth, truth + off, tracking.error

    def deliver(self, now, lead, evader):
        """Report the fixes that are due, and return the sighting that they leave."""
        due = [fix for fix in self._post if fix[0] <= now]
        self._post = [fix for fix in self._post if fix[0] > now]
        sighting = self.sighting
        for _, time, truth, given, letter in due:
            stamp = time + self._tracking.lead_share * lead * _JUST_UNDER
            if letter == 'F':
                if not self._sent or self._post or self._sent[-1] != max(self._sent):
                    continue
                given = self._last_given
            elif letter == 'O' and not self._may_lie(stamp):
                continue
            else:
                self._sent.append((stamp, letter != 'O'))
            if letter in 'HL' and time > sighting[0]:
                sighting = time, truth
            self._last_given, self._is_frozen = given, letter == 'F'
            evader.report_track(self.name, stamp, given.real, given.imag, self._tracking.error)
        return sighting

    def _may_lie(self, stamp):
        """An outlier follows an honest fix, both by arrival and by stamp."""
        if not self._sent or self._is_frozen:
            return False
        newest_stamp, is_honest = max(self._sent)
        return self._sent[-1][1] and is_honest and newest_stamp < stamp


class Scanner(Detector):
    """A tracker that sends only scans. Each heartbeat becomes one, and no launch is reported.

    A pursuer is hidden for as long as the latency allows, shown once, and then only at times.
    """

    def __init__(self, scene, evader, time, pursuers, audit):
        super().__init__(scene, evader, time)
        self._pursuers, self._ids, self._shown = pursuers, scene.scan_ids, Counter()
        self._hidden_until, self._audit = {}, audit

    def see_launch(self, now, name, origin, delay_share, style):
        self._hidden_until[name] = now + delay_share * self.longest_delay

    def _beat(self, time):
        (stamp, arrival), objects, seen = self._timing(time, self.heartbeat_delay_share), [], {}
        for pursuer in self._pursuers:
            name = pursuer.name
            if self._hidden_until.get(name, math.inf) <= time <= pursuer.spent:
                self._shown[name] += 1
                if self._shown[name] % 3 == 0 and self._ids != 'merged':
                    continue
                names = {'none': None, 'changing': f'{name} at {time}', 'shared': 'one'}
                truth, at, error = pursuer.seen_at(time)
                seen[pursuer] = time, truth
                if not pursuer.is_merged(time):
                    objects.append((names.get(self._ids, name), at.real, at.imag, error))
        self._post.append((arrival, True, self._report, (stamp, objects, seen)))

    def _report(self, stamp, objects, seen):
        self.evader.report_scan(stamp, objects)
        if seen and self._ids != 'none':
            self._audit()
            for pursuer, sighting in seen.items():
                pursuer.sighting = max(pursuer.sighting, sighting, key=lambda it: it[0])
