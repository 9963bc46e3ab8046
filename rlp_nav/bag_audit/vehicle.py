"""Works out what kind of vehicle flew, and fits its response."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from heapq import nlargest

import numpy as np

from rlp_nav.bag_audit.response import Channel, Fit, fit
from rlp_nav.bag_audit.stretches import Array, Stretch
from rlp_nav.settings.scenario import Scenario

_MOST_STRETCHES = 5
_A_STEP = 0.25  # of the top command: a change of more in one step is no ramp


@dataclass(frozen=True)
class Kind:
    """How commands move it: `frame` is as `command_frame`. A `sliding` one's lag acts sideways."""

    frame: str
    is_turn_limited: bool = False
    slides: bool = False

    def moving(self, stretch: Stretch) -> Channel:
        commands = stretch.velocities
        if self.frame == 'world' and not self.is_turn_limited:
            return Channel(stretch, commands, stretch.points)
        middles = stretch.times[0] + stretch.step * (0.5 + np.arange(len(commands)))
        facing = np.exp(1j * np.interp(middles, stretch.times, stretch.yaws))
        if self.frame == 'world':
            commands = np.copysign(np.abs(commands), (commands / facing).real)
        return Channel(stretch, commands, stretch.points, facing, self.slides)

    def turning(self, stretch: Stretch) -> Channel:
        return Channel(stretch, stretch.turn_rates, stretch.yaws)


@dataclass(frozen=True)
class Demand:
    """The most that the commands asked: in size, in one swing, and in rate of change."""

    top: float
    swing: float
    ramp: float

    @classmethod
    def of(cls, channels: list[Channel]) -> 'Demand':
        top = max(float(np.abs(channel.commands).max()) for channel in channels)
        swing = max(_swing(channel.commands[:-1]) for channel in channels)
        change = max(float(np.abs(np.diff(channel.commands)).max()) for channel in channels)
        if change > _A_STEP * top:
            return cls(top, swing, math.inf)
        ramps = (np.abs(c.commands[4:] - c.commands[:-4]).max() / c.stretch.step for c in channels)
        return cls(top, swing, 0.25 * float(max(ramps)))


@dataclass(frozen=True)
class Model:
    """A vehicle as its flight shows it. A holonomic one has no `turning`."""

    kind: Kind
    step: float
    moving: Fit
    asked: Demand
    turning: Fit | None = None
    asked_to_turn: Demand | None = None

    @property
    def shortfall(self) -> float:
        """The share of each command by which it is steadily off."""
        return abs(1.0 - self.moving.response.gain)

    def total(self, moving: float, turning: float) -> float:
        """Return the response time that these two lags make."""
        return moving + turning if self.kind.slides else max(moving, turning)

    @property
    def lag(self) -> float:
        return self.total(self._moving_lag, self.turning.response.lag if self.turning else 0.0)

    @property
    def longest_lag(self) -> float:
        moving = self.moving.longest_lag if self._moving_lag else 0.0
        return self.total(moving, self.turning.longest_lag if self.turning else 0.0)

    @property
    def changed_speed(self) -> bool:
        return self.asked.swing > 0.3 * self.asked.top > 0.0

    @property
    def _moving_lag(self) -> float:
        is_seen = self.changed_speed or self.kind.slides or self.turning is None
        return self.moving.response.lag if is_seen else 0.0


def identify(stretches: Iterable[Stretch], scenario: Scenario | None) -> Model | None:
    """Fit the stretches with most manoeuvring. Return None if it was never told to move."""
    kept = nlargest(_MOST_STRETCHES, stretches, key=_manoeuvring)
    if not any(np.abs(stretch.velocities).max() for stretch in kept):
        return None
    kinds = _kinds(kept, scenario)
    fits = [fit([kind.moving(stretch) for stretch in kept], True) for kind in kinds]
    # The first kind is the plainest, and stands unless another is clearly better.
    best = min(range(len(kinds)), key=lambda index: fits[index].cost * (1.1 if index else 1.0))
    kind, step = kinds[best], kept[0].step
    asked = Demand.of([kind.moving(stretch) for stretch in kept])
    if not kind.is_turn_limited:
        return Model(kind, step, fits[best], asked)
    turns = [kind.turning(stretch) for stretch in kept]
    return Model(kind, step, fits[best], asked, fit(turns), Demand.of(turns))


def _kinds(stretches: list[Stretch], scenario: Scenario | None) -> list[Kind]:
    if any(np.isnan(stretch.yaws).any() for stretch in stretches):
        return [Kind('world')]
    if scenario is not None:
        frames, is_limited = [scenario['command_frame']], scenario.vehicle.max_turn_rate < math.inf
    else:
        goes_sideways = any(np.abs(stretch.velocities.imag).max() > 1e-9 for stretch in stretches)
        turns = any(np.abs(stretch.turn_rates).max() > 1e-9 for stretch in stretches)
        is_limited = turns and not goes_sideways
        frames = ['unicycle'] if is_limited else ['world', 'body']
    sliding = (False, True) if is_limited else (False,)
    return [Kind(frame, is_limited, slides) for frame in frames for slides in sliding]


def _manoeuvring(stretch: Stretch) -> float:
    speed = np.abs(stretch.velocities)
    changes = np.abs(np.diff(stretch.velocities)) + speed[1:] * np.abs(np.diff(stretch.turn_rates))
    return float(changes.sum() + 1e-6 * speed.sum())


def _swing(commands: Array) -> float:
    return float(max(np.ptp(commands.real), np.ptp(commands.imag)))
