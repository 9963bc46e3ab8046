"""What a model leaves unexplained over a whole flight: a steady drift, and a bounded rest."""

import math
from dataclasses import replace

import numpy as np

from rlp_nav.bag_audit.envelope import Envelope
from rlp_nav.bag_audit.response import Channel, Response
from rlp_nav.bag_audit.settling import Settling
from rlp_nav.bag_audit.stretches import Array, Stretch
from rlp_nav.bag_audit.vehicle import Model
from rlp_nav.bag_audit.wind import Gusts
from rlp_nav.core.model import Vehicle

_SPANS = np.unique(np.geomspace(1, 1000, 31).astype(int))  # poses
_LONG = 0.3  # of a full stretch
_GUST = 3  # poses
_SHORT = 0.02  # of a command: a steady error that is worth more than a lag and a drift
_LONGER = np.geomspace(1.0, 10.0, 25)  # times the quick part of its lag
_MOST_POINTS = 2000  # of the plot


class Residual:
    """Takes stretches in turn. With `bounds`, it also follows a model that keeps to those.

    Attributes:
        noise: the standard deviation of a position, on each axis [m].
        errors: times, and how far off the model within `bounds` the vehicle got in `horizon` [m].
        horizon: a few times as long as its manoeuvres take [s].
        envelope: for a holonomic vehicle that falls short, perhaps only for a long while. Its last
            response time is that of `bounds`.
    """

    def __init__(self, model: Model, bounds: Vehicle | None) -> None:
        self.noise = self._gusts = self._steady = 0.0
        self.errors: list[tuple[float, float]] = []
        ramp = model.asked.top / model.moving.response.acceleration
        self.horizon = float(f'{max(10.0 * model.step, 2.0 * ramp + 6.0 * model.lag):.2g}')
        self._model, self._bounds = model, bounds
        self._worst: dict[int, tuple[float, float, float]] = {}  # by span: error, duration, time
        self._stride = 1
        self.settling, self.envelope, self.gusts = Settling(), None, Gusts()
        self._products = np.zeros((2, 3), complex)  # the normal equations of a turn and a wind
        if model.turning is None and model.shortfall > _SHORT:
            lags = [
                *(max(model.lag, 0.5 * model.step) * _LONGER),
                *([bounds.response_time + 1e-6] if bounds else []),
            ]
            self.envelope = Envelope(lags, model.moving.response)

    @property
    def drift(self) -> float:
        """The speed of the error that is sustained [m/s]."""
        return max(self._steady, self._gusts)

    @property
    def yaw_error(self) -> float | None:
        """By how much it steadily moves to one side of its commands, if the flight can tell."""
        matrix, moved = self._products[:, :2], self._products[:, 2]
        if abs(np.linalg.det(matrix)) <= 0.1 * abs(matrix[0, 0] * matrix[1, 1]):
            return None  # on one course, that looks like a wind
        return abs(float(np.angle(1.0 + np.linalg.solve(matrix, moved)[0])))

    def beyond(self, drift: float) -> tuple[float, float]:
        """Return the most error that `drift` does not cover [m], and when that was."""
        return max((error - drift * lasted, time) for error, lasted, time in self._worst.values())

    def add(self, stretch: Stretch) -> None:
        model, times = self._model, stretch.times[stretch.first :]
        channel = model.kind.moving(stretch)
        errors, noise = channel.errors([model.moving.response])[:, 0], channel.noise
        self.noise = max(self.noise, noise)
        self.settling.add(stretch, noise)
        self.gusts.add(times, errors, self.horizon)
        if self.envelope is not None:
            self.envelope.add(channel)
        if channel.direction is not None:
            terms = np.array([np.diff(stretch.points[stretch.first :] - errors), np.diff(times)])
            self._products += terms.conj() @ np.array([*terms, np.diff(errors)]).T
        usual, growth = float(np.median(np.diff(times))), []
        for span in _SPANS[max(_GUST, _LONG * len(stretch.times)) >= _SPANS].tolist():
            if span >= len(times):
                break
            moved = np.abs(errors[span:] - errors[:-span])
            at = int(moved.argmax())
            worst = float(moved[at]), float(times[at + span] - times[at]), float(times[at + span])
            self._worst[span] = max(worst, self._worst.get(span, worst))
            growth.append(worst)
            if span == _GUST:
                gusts = max(0.0, np.median(moved) ** 2 - (2.0 * noise) ** 2) ** 0.5 / (span * usual)
                self._gusts = max(self._gusts, float(gusts))
        (near, sooner, _), (far, later, _) = growth[-min(4, len(growth))], growth[-1]
        mean = abs(errors[-1] - errors[0]) - 4.0 * noise
        steady = max((far - near - 3.0 * noise) / (later - sooner), mean / (times[-1] - times[0]))
        self._steady = max(self._steady, float(min(steady, far / later)))
        if self._bounds is not None:
            self._follow_bounds(channel, times, self._bounds)

    def _follow_bounds(self, channel: Channel, times: Array, bounds: Vehicle) -> None:
        model, stretch = self._model, channel.stretch
        share = min(1.0, bounds.response_time / model.lag) if model.lag else 1.0
        if model.turning is not None:
            # A vehicle that turns late is off by the turn that it has yet to make.
            fitted, turning = model.turning.response, model.kind.turning(stretch)
            allowed = _within(fitted, share, bounds.max_turn_acceleration, bounds.max_turn_rate)
            late = np.diff(turning.errors([fitted, allowed]).real)[:, 0]
            steps = stretch.times[0] + stretch.step * np.arange(len(channel.commands))
            channel = replace(
                channel, direction=channel.direction * np.exp(-1j * np.interp(steps, times, late))
            )
        allowed = _within(model.moving.response, share, bounds.max_acceleration, bounds.speed)
        errors = channel.errors([allowed])[:, 0]
        moved = np.abs(errors - np.interp(times - self.horizon, times, errors))
        last = self.errors[-1][0] if self.errors else -math.inf
        points = [
            pair for pair in zip(times.tolist(), moved.tolist(), strict=True) if pair[0] > last
        ]
        self.errors += _peaks(points, self._stride)
        while len(self.errors) > _MOST_POINTS:
            self.errors, self._stride = _peaks(self.errors, 2), 2 * self._stride


def _within(fitted: Response, share: float, acceleration: float, top: float) -> Response:
    cap = max(fitted.cap, top)
    return Response(
        share * fitted.lag, max(fitted.acceleration, acceleration), cap, fitted.saturates
    )


def _peaks(points: list[tuple[float, float]], stride: int) -> list[tuple[float, float]]:
    groups = (points[at : at + stride] for at in range(0, len(points), stride))
    return [max(group, key=lambda point: point[1]) for group in groups]
