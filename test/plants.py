"""Vehicle models that share nothing with the simulator, and one trip past one site."""

import cmath
import math
from dataclasses import dataclass, field
from itertools import groupby

from rlp_nav import Evader, Site, State, Vehicle
from rlp_nav.sim.audit import FlownPath

GRAVITY = 9.81
SUBSTEPS = 5


def within(value, most):
    return value if abs(value) <= most else value * most / abs(value)


@dataclass
class Copter:
    """ArduCopter 4.5.7 as its step responses show it: 2.5 m/s², and then a lag of 0.53 s."""

    position: complex
    yaw: float = 0.0
    velocity: complex = 0j
    shaped: complex = 0j

    def fly(self, command, duration):
        step = duration / SUBSTEPS
        for _ in range(SUBSTEPS):
            wanted = cmath.rect(command.speed, command.heading)
            self.shaped += within(wanted - self.shaped, 2.5 * step)
            self.velocity += (self.shaped - self.velocity) * (1.0 - math.exp(-step / 0.53))
            self.position += self.velocity * step


@dataclass
class Aircraft:
    """Banks to turn at 50 m/s, rolling at up to 0.3 rad/s with a lag of 1 s."""

    position: complex
    yaw: float = 0.0
    bank: float = 0.0

    def fly(self, command, duration):
        step = duration / SUBSTEPS
        for _ in range(SUBSTEPS):
            wanted = math.atan(50.0 * command.turn_rate / GRAVITY)
            self.bank += within((wanted - self.bank) / 1.0, 0.3) * step
            self.yaw += GRAVITY * math.tan(self.bank) / 50.0 * step
            self.position += cmath.rect(50.0 * step, self.yaw)


@dataclass
class Trip:
    """Flies `plant` to `goal`. `events` maps a time to 'launch' or to a new goal."""

    plant: object
    vehicle: Vehicle
    site: Site
    goal: complex
    settings: dict
    events: dict = field(default_factory=dict)

    def __post_init__(self):
        self.evader = Evader(self.vehicle, [self.site], **self.settings)
        self.evader.set_goal(self.goal.real, self.goal.imag)
        self.times, self.path, self.commands = [0.0], [self.plant.position], []
        self.launches, self._unreported = [], []

    def tick(self):
        now, period, evader = self.times[-1], self.settings['period'], self.evader
        for time in sorted(time for time in self.events if time <= now):
            if (event := self.events.pop(time)) == 'launch':
                self.launches.append(time)
                self._unreported.append(time)
            else:
                self.goal = event
                evader.set_goal(event.real, event.imag)
        # Each report comes in the last tick that the latency allows.
        while self._unreported and self._unreported[0] + self.settings['latency'] <= now:
            time = self._unreported.pop(0)
            evader.report_launch(str(time), time, self.site.x, self.site.y)
        here = self.plant.position
        self.commands.append(evader.step(now, here.real, here.imag, self.plant.yaw))
        self.plant.fly(self.commands[-1], period)
        self.times.append(len(self.times) * period)
        self.path.append(self.plant.position)
        return self.commands[-1]

    def arrive(self, limit):
        while self.tick().state is not State.ARRIVED or self.events:
            assert self.times[-1] < limit, f'{self.commands[-1]} at {self.plant.position}'
        return self.times[-2]

    def fly(self, seconds):
        for _ in range(round(seconds / self.settings['period'])):
            self.tick()
        return self

    @property
    def states(self):
        return [state for state, _ in groupby(command.state for command in self.commands)]

    @property
    def clearance(self):
        path = FlownPath(self.times, self.path)
        if self.settings.get('level') == 1:
            return path.keep_out_clearance([self.site])
        return path.clearance((self.site, time) for time in self.launches)


def keep_out(trip):
    """Return an ideal vehicle's time round the site, between ends that are 1.5 ranges out."""
    length = 2.0 * math.sqrt(1.25) + math.pi - 2.0 * math.acos(1.0 / 1.5)
    return length * trip.site.range / trip.vehicle.speed


def copter(speed, reach, pursuers=1.2, events=(), **settings):
    vehicle = Vehicle(speed, drift=0.1, response_time=0.6, max_acceleration=2.0)
    settings = {'period': 0.05, 'margin': 1.5, 'latency': 0.2, 'goal_tolerance': 1.0} | settings
    site = Site(0.0, 0.0, pursuers * speed, reach)
    return Trip(Copter(-1.5 * reach + 0j), vehicle, site, 1.5 * reach + 0j, settings, dict(events))


def aircraft(events=(), **settings):
    vehicle = Vehicle(50.0, 0.12, False, 1.0, 1.2, max_turn_acceleration=0.05)
    settings = {'period': 0.1, 'margin': 20.0, 'latency': 1.0, 'goal_tolerance': 50.0} | settings
    site = Site(0.0, 0.0, 60.0, 1800.0)
    return Trip(Aircraft(-2700.0 + 0j), vehicle, site, 2700.0 + 0j, settings, dict(events))
