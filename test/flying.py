"""A caller's own control loop, with none of the simulator in it."""

import cmath
import math
from dataclasses import dataclass, field

from rlp_nav import Evader, Site, State, Vehicle
from rlp_nav.settings import files
from rlp_nav.sim.audit import FlownPath

SITE = Site(x=0.0, y=0.0, speed=1 / 0.85, range=1.7)
FLIGHT_TIME = 1.7 * 0.85


@dataclass
class Loop:
    """An ideal vehicle. Positions are complex numbers."""

    evader: Evader
    position: complex
    period: float = 0.02
    time: float = 0.0
    yaw: float = 0.0
    beating: bool = False
    commands: list = field(default_factory=list)

    def __post_init__(self):
        self.times, self.path = [self.time], [self.position]

    @property
    def state(self):
        return self.commands[-1].state if self.commands else None

    @property
    def states(self):
        return {command.state for command in self.commands}

    @property
    def flown(self):
        return FlownPath(self.times, self.path)

    def tick(self, blind=False):
        if self.beating:
            self.evader.report_heartbeat(self.time)
        if blind:
            command = self.evader.step_blind(self.time)
        else:
            command = self.evader.step(self.time, self.position.real, self.position.imag, self.yaw)
        self.position += cmath.rect(command.speed * self.period, command.heading)
        self.time, self.yaw = self.times[0] + len(self.times) * self.period, command.heading
        self.commands.append(command)
        self.times.append(self.time)
        self.path.append(self.position)
        return command

    def fly(self, seconds, blind=False):
        for _ in range(round(seconds / self.period)):
            self.tick(blind)
        return self

    def fly_until(self, state, limit=60.0):
        end = self.time + limit
        while self.tick().state is not state:
            assert self.time < end, f'never {state.name}; now {self.state.name} at {self.position}'
        return self

    def arrive(self, limit=60.0):
        return self.fly_until(State.ARRIVED, limit).time - self.times[0] - self.period


def loop(start=-1.75, goal=2.55, sites=(SITE,), vehicle=None, **settings):
    """Return a loop in the paper's scene, or a variant of it."""
    evader = Evader(vehicle or Vehicle(), sites, **settings)
    if goal is not None:
        evader.set_goal(complex(goal).real, complex(goal).imag)
    flight = Loop(evader, complex(start), settings.get('period', 0.02))
    if settings.get('heartbeat_timeout'):
        flight.beating = True
        for tick in range(-math.ceil(2 * FLIGHT_TIME / flight.period), 0):
            evader.report_heartbeat(tick * flight.period)
    return flight


def mid_cut(**settings):
    """Return a loop whose vehicle is well inside the range."""
    flight = loop(**settings).fly(0.9)
    assert abs(flight.position) < 1.6
    return flight


def scenario(name='paper', **changes):
    """Return a shipped scenario as the nodes read it. In `changes`, __ stands for a dot."""
    return files.load(name, files.NODES).changed(dotted(changes))


def dotted(changes):
    return {name.replace('__', '.'): value for name, value in changes.items()}
