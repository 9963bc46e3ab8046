"""The opponents: sites that launch on a schedule, and their pursuers."""

import cmath
import math
from dataclasses import dataclass, field

from rlp_nav.core import checks
from rlp_nav.core.model import Site, longest_flight
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError
from rlp_nav.sim.guidance import LAWS, Chase, Law

_DAWDLE = 0.3  # of its top speed
_MOST_IN_THE_AIR = 10_000  # from one site


@dataclass(slots=True, eq=False)
class Flight:
    """One pursuer, from its launch to `time`."""

    name: str
    site: Site
    launched: float
    time: float
    heading: float
    trail: list[complex]

    @property
    def expiry(self) -> float:
        return self.launched + longest_flight(self.site)


@dataclass(slots=True)
class _Launcher:
    name: str
    site: Site
    next_launch: float = math.inf
    count: int = 0
    side: float = 0.0  # on which the true site lies: that from which the vehicle first came near


@dataclass
class Opponents:
    """Every site and pursuer of a scenario.

    Attributes:
        closest: the least distance so far from a pursuer's capture radius to the vehicle [m].
    """

    scenario: Scenario
    guidance: Law | None = None
    flying: list[Flight] = field(default_factory=list)
    closest: float = math.inf

    def __post_init__(self) -> None:
        self._launchers = [_Launcher(name, site) for name, site in self.scenario.sites.items()]
        self._law = self.guidance or LAWS[self.scenario['sim.guidance']]
        longest = max(map(longest_flight, self.scenario.sites.values()), default=0.0)
        longest = max(longest, self.scenario.tuning.period)
        if longest > _MOST_IN_THE_AIR * self.scenario['sim.launch.interval']:
            raise SettingsError(
                f'sim.launch.interval would put over {_MOST_IN_THE_AIR} pursuers in the air'
            )

    def advance(self, start: float, end: float, here: complex, there: complex) -> list[Flight]:
        """Move on while the vehicle flies from `here` to `there`. Return the new launches."""
        velocity = (there - here) / (end - start)
        launches = self._launch(start, end, there)
        self.flying += launches
        for flight in self.flying:
            self._fly(flight, end, here + velocity * (flight.time - start), velocity)
        self.flying = [flight for flight in self.flying if flight.expiry > end]
        return launches

    def _launch(self, start: float, end: float, vehicle: complex) -> list[Flight]:
        values, launches = self.scenario.values, []
        trigger, heading = values['sim.launch.trigger'], values['sim.launch.heading']
        for launcher in self._launchers:
            site = launcher.site
            sight = vehicle - complex(site.x, site.y)
            is_near = abs(sight) < trigger * site.range
            if is_near and launcher.next_launch == math.inf:
                launcher.next_launch = start + values['sim.launch.delay']
                launcher.side = cmath.phase(sight)
            while launcher.next_launch <= end:
                time = launcher.next_launch
                launcher.next_launch += values['sim.launch.interval']
                if is_near and launcher.count != site.pursuers:
                    launcher.count += 1
                    aim = cmath.phase(sight) if heading is None else heading
                    off = cmath.rect(values['sim.site_offset'] * site.position_error, launcher.side)
                    origin = complex(site.x, site.y) + off
                    name = f'{launcher.name}_{launcher.count}'
                    launches.append(Flight(name, site, time, time, aim, [origin]))
        return launches

    def _fly(self, flight: Flight, end: float, target: complex, velocity: complex) -> None:
        site, position = flight.site, flight.trail[-1]
        step = min(end, flight.expiry) - flight.time
        sight = target - position
        stride = sight + velocity * step
        # One with time to spare dawdles for half of it, and later loiters at the edge of its range.
        spare = longest_flight(site) - site.range / site.speed
        speed = site.speed * (_DAWDLE if flight.time - flight.launched < 0.5 * spare else 1.0)
        # Within a stride of the vehicle it strikes, so that a capture radius of 0 can be met.
        if abs(stride) > speed * step:
            if sight:
                spent = (flight.time - flight.launched) * site.speed / site.range
                gain = self.scenario.values['sim.gain']
                chase = Chase(sight, velocity, flight.heading, speed, spent, gain, step)
                flight.heading = checks.finite('the heading from guidance', self._law(chase))
            stride = cmath.rect(speed * step, flight.heading)
        if spare > 0.0 and abs(out := position + stride - flight.trail[0]) > site.range:
            stride -= out * (1.0 - site.range / abs(out))
        flight.trail.append(position + stride)
        flight.time += step
        miss = _nearest_to_origin(sight, sight + velocity * step - stride)
        self.closest = min(self.closest, miss - site.capture_radius)


def _nearest_to_origin(start: complex, end: complex) -> float:
    if start == end:
        return abs(start)
    share = max(0.0, min(1.0, (-start / (end - start)).real))
    return abs(start + share * (end - start))
