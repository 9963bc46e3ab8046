"""How a vehicle answers a command: a cap, then a limit on acceleration, then a lag.

The same model takes a velocity to a position, and a turn rate to a yaw.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rlp_nav.flight.stretches import Array, Stretch

_SPAN = 6  # poses over which a velocity is measured
_BETTER = 0.8  # of the cost: what a limit has to bring it to, to be believed
_SURE = 6.0  # how far the cost may rise within the doubt, over the independent samples


@dataclass(frozen=True)
class Response:
    lag: float = 0.0
    acceleration: float = math.inf
    cap: float = math.inf


@dataclass
class Channel:
    """One stretch's commands, and what `measured` should be the integral of.

    Attributes:
        direction: what turns each step's command into the frame of the measurement.
        slides: whether the lag acts after that turn, as it does on a vehicle that skids.
    """

    stretch: Stretch
    commands: Array
    measured: Array
    direction: Array = None
    slides: bool = False

    @property
    def noise(self) -> float:
        """The standard deviation of a measurement, on each axis."""
        times, values = self.stretch.times, self.measured
        share = (times[1:-1] - times[:-2]) / (times[2:] - times[:-2])
        misses = values[1:-1] - values[:-2] - share * (values[2:] - values[:-2])
        return float(np.median(np.abs(misses))) / (1.44 if np.iscomplexobj(values) else 0.83)

    def errors(self, responses: Sequence[Response]) -> Array:
        """Return how far each pose that counts is from each model of it."""
        stretch, step = self.stretch, self.stretch.step
        lag, limit, cap = np.array([(r.lag, r.acceleration, r.cap) for r in responses]).T
        kept = np.exp(-step / np.maximum(lag, 1e-9))
        carried, most = lag * (1.0 - kept), limit * step
        turns = np.ones(len(self.commands)) if self.direction is None else self.direction
        before, after = (turns, turns * 0 + 1) if self.slides else (turns * 0 + 1, turns)
        setpoint = np.full(len(responses), self._start(turns[0]), dtype=complex)
        velocity, path = setpoint * before[0], np.zeros((len(turns) + 1, len(lag)), dtype=complex)
        for index, command in enumerate(self.commands.tolist()):
            change = command * np.minimum(1.0, cap / (abs(command) + 1e-12)) - setpoint
            setpoint = setpoint + change * np.minimum(1.0, most / (np.abs(change) + 1e-12))
            wanted = setpoint * before[index]
            path[index + 1] = (wanted * step + (velocity - wanted) * carried) * after[index]
            velocity = wanted + (velocity - wanted) * kept
        path = np.cumsum(path, axis=0)
        whole, share = np.divmod((stretch.times[stretch.first :] - stretch.times[0]) / step, 1.0)
        index, share = whole.astype(int), share[:, None]
        modelled = path[index] + share * (path[index + 1] - path[index])
        return (self.measured[stretch.first :] - self.measured[0])[:, None] - modelled

    def _start(self, turn: complex) -> complex:
        """Return the velocity at the first pose: rest, the command, or what is measured."""
        times, values = self.stretch.times[:4] - self.stretch.times[0], self.measured[:4]
        bend, slope, _ = np.polyfit(times, values - values[0], 2)
        measured, doubt = complex(slope / turn), 4.0 * self.noise / times[1] + abs(bend) * times[1]
        guess = min(0j, complex(self.commands[0]), key=lambda velocity: abs(velocity - measured))
        return (
            guess if abs(guess - measured) < doubt + 0.3 * np.abs(self.commands).max() else measured
        )


@dataclass(frozen=True)
class Fit:
    """The best `response`, its mean square error of velocity, and the longest lag as good."""

    response: Response
    cost: float
    longest_lag: float


def fit(channels: Sequence[Channel]) -> Fit:
    """Return the simplest model that is not clearly worse than the best."""
    step = channels[0].stretch.step
    top = max(float(np.abs(channel.commands).max()) for channel in channels) or 1.0
    longest = 0.25 * max(np.ptp(channel.stretch.times) for channel in channels)
    lags = np.geomspace(0.1 * step, max(longest, step), 16)
    limits = np.geomspace(0.3 * top / max(longest, step), top / step, 16)
    floor = (1e-3 * top) ** 2

    def search(cap: float) -> tuple[Response, float]:
        free, free_cost = _zoom(channels, lags, np.array([math.inf]), cap)
        limited, cost = _zoom(channels, lags, limits, cap)
        return (limited, cost) if cost + floor < _BETTER * free_cost else (free, free_cost)

    best, cost = search(math.inf)
    caps = [replace(best, cap=cap) for cap in np.linspace(0.3, 0.97, 68) * top]
    if (costs := _costs(channels, caps)).min() + floor < _BETTER * cost:
        best, cost = search(caps[int(costs.argmin())].cap)
    duration = sum(np.ptp(channel.stretch.times[channel.stretch.first :]) for channel in channels)
    samples = duration / (_SPAN * np.median(np.diff(channels[0].stretch.times)))
    longer = best.lag + np.geomspace(0.01 * step, 4.0 * longest, 60)
    costs = _costs(channels, [replace(best, lag=lag) for lag in longer])
    is_as_good = costs <= (cost + floor) * (1.0 + _SURE / samples)
    return Fit(best, cost, float(longer[is_as_good].max(initial=best.lag)))


def _zoom(
    channels: Sequence[Channel], lags: Array, limits: Array, cap: float
) -> tuple[Response, float]:
    for _ in range(5):
        grid = [Response(float(lag), float(limit), cap) for lag in lags for limit in limits]
        costs = _costs(channels, grid)
        best = grid[int(costs.argmin())]
        lags, limits = _about(best.lag, lags), _about(best.acceleration, limits)
    return best, float(costs.min())


def _about(value: float, grid: Array) -> Array:
    """Return a finer grid about `value`."""
    return grid if len(grid) == 1 else value * (grid[1] / grid[0]) ** np.linspace(-2.0, 2.0, 11)


def _costs(channels: Sequence[Channel], responses: Sequence[Response]) -> Array:
    total, count = np.zeros(len(responses)), 0
    for channel in channels:
        errors, times = channel.errors(responses), channel.stretch.times[channel.stretch.first :]
        rates = (errors[_SPAN:] - errors[:-_SPAN]) / (times[_SPAN:] - times[:-_SPAN])[:, None]
        total += (np.abs(rates - rates.mean(axis=0)) ** 2).sum(axis=0)  # less a steady wind
        count += len(rates)
    return total / count
