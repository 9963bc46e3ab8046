"""How a vehicle answers a command: a gain and a cap, then a limit on acceleration, then a lag.

The same model takes a velocity to a position, and a turn rate to a yaw.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter

import numpy as np
from scipy.optimize import least_squares

from rlp_nav.bag_audit.stretches import Array, Stretch

_SPAN, _SPAN_TIME = 6, 0.5  # the fewest poses, and the least time [s], to measure a velocity over
_VELOCITY_NOISE = 0.01  # of the top command
_MOST_STEPS, _NUDGE, _MOST_SCALING = 15, 0.005, 10.0
_LEAST_GAIN = 0.7  # a vehicle that falls further short than this has met a limit
_LEAST_LAG = 1e-4  # s
_BETTER = 0.8  # of the cost: what a limit has to bring it to, to be believed
_SURE = 6.0  # how far the cost may rise by chance, over the independent samples


@dataclass(frozen=True)
class Response:
    """One that `saturates` has the limit after its lag instead, as a plain controller does."""

    lag: float = 0.0
    acceleration: float = math.inf
    cap: float = math.inf
    saturates: bool = False
    gain: float = 1.0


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

    @cached_property
    def span_time(self) -> float:
        """Long enough to measure a velocity over, in this much noise [s]."""
        wanted = self.noise / (_VELOCITY_NOISE * (np.abs(self.commands).max() or 1.0))
        return float(np.clip(wanted, _SPAN_TIME, 5.0 * _SPAN_TIME))

    @cached_property
    def noise(self) -> float:
        """The standard deviation of a measurement, on each axis."""
        times, values = self.stretch.times, self.measured
        share = (times[1:-1] - times[:-2]) / (times[2:] - times[:-2])
        misses = values[1:-1] - values[:-2] - share * (values[2:] - values[:-2])
        return float(np.median(np.abs(misses))) / (1.44 if np.iscomplexobj(values) else 0.83)

    def errors(self, responses: Sequence[Response]) -> Array:
        """Return how far each pose that counts is from each model of it."""
        stretch, step = self.stretch, self.stretch.step
        lag, limit, cap, gain = np.array(
            [(r.lag, r.acceleration, r.cap, r.gain) for r in responses]
        ).T
        kept = np.exp(-step / np.maximum(lag, 1e-9))
        saturates = np.array([response.saturates for response in responses])
        carried, most = lag * (1.0 - kept), np.where(saturates, math.inf, limit * step)
        turns = np.ones(len(self.commands)) if self.direction is None else self.direction
        wanted = self.commands[:, None] * np.minimum(
            gain, cap / (np.abs(self.commands)[:, None] + 1e-12)
        )
        start = np.full(len(responses), self._start(turns[0]), dtype=complex)
        if most.min() < math.inf:
            wanted = _followed(start, wanted, 1.0, most)[1:]
        if self.slides:
            start, wanted = start * turns[0], wanted * turns[:, None]
        velocities = _followed(start, wanted, 1.0 - kept, np.where(saturates, limit * step, np.inf))
        behind = np.diff(velocities, axis=0) / (1.0 - kept)
        moved = velocities[:-1] * step + behind * (step - carried)
        moved = moved if self.slides else moved * turns[:, None]
        path = np.concatenate([np.zeros((1, len(lag))), np.cumsum(moved, axis=0)])
        whole, share = np.divmod((stretch.times[stretch.first :] - stretch.times[0]) / step, 1.0)
        index, share = whole.astype(int), share[:, None]
        modelled = path[index] + share * (path[index + 1] - path[index])
        return (self.measured[stretch.first :] - self.measured[0])[:, None] - modelled

    def _start(self, turn: complex) -> complex:
        """Return the velocity at the first pose: rest, the command, or what is measured."""
        times, values = self.stretch.times[:4] - self.stretch.times[0], self.measured[:4]
        bend, slope, _ = np.polyfit(times, values - values[0], 2)
        measured, error = complex(slope / turn), 4.0 * self.noise / times[1] + abs(bend) * times[1]
        guess = min(0j, complex(self.commands[0]), key=lambda velocity: abs(velocity - measured))
        return (
            guess if abs(guess - measured) < error + 0.3 * np.abs(self.commands).max() else measured
        )


def _followed(start: Array, wanted: Array, share: Array, most: Array) -> Array:
    """Return values that close a `share` of their gap to each row, by at `most` so much a step."""
    values, is_limited = np.empty((len(wanted) + 1, len(start)), complex), most.min() < math.inf
    value = values[0] = start
    for index, row in enumerate(wanted, 1):
        change = (row - value) * share
        if is_limited:
            change *= np.minimum(1.0, most / (np.abs(change) + 1e-12))
        value = values[index] = value + change
    return values


@dataclass(frozen=True)
class Fit:
    """The best `response`, its mean square error of velocity, and the longest lag as good."""

    response: Response
    cost: float
    longest_lag: float


def fit(channels: Sequence[Channel], may_fall_short: bool = False) -> Fit:
    """Return the simplest model that is not clearly worse than the best.

    At one speed, a cap looks like a gain. A lower speed cures only a cap, so a vehicle that
    `may_fall_short` is taken to have a gain unless the flight shows otherwise.
    """
    step = channels[0].stretch.step
    top = max(float(np.abs(channel.commands).max()) for channel in channels) or 1.0
    longest = 0.25 * max(np.ptp(channel.stretch.times) for channel in channels)
    lags = np.geomspace(0.1 * step, max(longest, step), 16)
    limits = np.geomspace(0.3 * top / max(longest, step), top / step, 16)
    floor = (1e-3 * top) ** 2

    def search(like: Response) -> tuple[Response, float]:
        free, free_cost = _zoom(channels, lags, np.array([math.inf]), like)
        limited, cost = min(
            (_zoom(channels, lags, limits, replace(like, saturates=s)) for s in (False, True)),
            key=itemgetter(1),
        )
        return (limited, cost) if cost + floor < _BETTER * free_cost else (free, free_cost)

    def refined(likes: list[Response], start: Response) -> tuple[Response, float]:
        """Alternate between the dynamics and the best of these caps or gains."""
        for is_last in (False, True):
            trials = [replace(start, cap=like.cap, gain=like.gain) for like in likes]
            like = likes[int(_costs(channels, trials).argmin())]
            limits = np.array([start.acceleration])
            start, cost = search(like) if is_last else _zoom(channels, lags, limits, like)
        return start, cost

    best, cost = plain, plain_cost = search(Response())
    caps = [Response(cap=cap) for cap in np.linspace(0.3, 0.97, 68) * top]
    gains = [Response(gain=gain) for gain in np.linspace(_LEAST_GAIN, 1.1, 81)]
    for likes in [gains, caps] if may_fall_short else [caps]:
        trials = [replace(plain, cap=like.cap, gain=like.gain) for like in likes]
        if _costs(channels, trials).min() + floor < _BETTER * plain_cost:
            other, other_cost = refined(likes, plain)
            if other_cost + floor < _BETTER * cost:
                best, cost = other, other_cost
    duration = sum(np.ptp(channel.stretch.times[channel.stretch.first :]) for channel in channels)
    samples = duration / max(_SPAN_TIME, _SPAN * np.median(np.diff(channels[0].stretch.times)))
    longer = best.lag + np.geomspace(0.01 * step, 4.0 * longest, 60)
    costs = _costs(channels, [replace(best, lag=lag) for lag in longer])
    is_as_good = costs <= cost + (cost + floor) * _SURE / samples
    return Fit(best, cost, float(longer[is_as_good].max(initial=best.lag)))


def _zoom(
    channels: Sequence[Channel], lags: Array, limits: Array, like: Response
) -> tuple[Response, float]:
    """Find the best of a coarse grid, and refine its lag and the logarithm of any limit."""
    grid = [replace(like, lag=lag, acceleration=limit) for lag in lags for limit in limits]
    best = grid[int(_costs(channels, grid).argmin())]
    free = 1 + (best.acceleration < math.inf)

    def model(values: Array) -> Response:
        limit = best.acceleration * math.exp(values[1:].sum())
        return replace(best, lag=float(values[0]), acceleration=limit)

    def errors(*trials: Array) -> Array:
        rates = np.concatenate([_rates(channel, [*map(model, trials)]) for channel in channels])
        return np.concatenate([rates.real, rates.imag])

    def slopes(values: Array) -> Array:  # one pass through the flight serves all the trials
        found = errors(values, *(values + _NUDGE * np.eye(free)))
        return (found[:, 1:] - found[:, :1]) / _NUDGE

    start = np.array([max(best.lag, _LEAST_LAG), 0.0][:free])
    bounds = [_LEAST_LAG, -_MOST_SCALING][:free], [math.inf, _MOST_SCALING][:free]
    found = least_squares(
        lambda values: errors(values)[:, 0], start, slopes, bounds, ftol=1e-3, max_nfev=_MOST_STEPS
    )
    return model(found.x), 4.0 * found.cost / len(found.fun)


def _costs(channels: Sequence[Channel], responses: Sequence[Response]) -> Array:
    squares = [np.abs(_rates(channel, responses)) ** 2 for channel in channels]
    return np.concatenate(squares).mean(axis=0)


def _rates(channel: Channel, responses: Sequence[Response]) -> Array:
    """Return each model's errors of velocity, less a steady wind."""
    errors, times = channel.errors(responses), channel.stretch.times[channel.stretch.first :]
    span = min(max(_SPAN, round(channel.span_time / np.median(np.diff(times)))), len(times) // 2)
    rates = (errors[span:] - errors[:-span]) / (times[span:] - times[:-span])[:, None]
    return rates - rates.mean(axis=0)
