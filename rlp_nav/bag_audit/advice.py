"""Turns what a flight shows into bounds, each with its allowance."""

import math
from dataclasses import dataclass, field

from rlp_nav.bag_audit.detector import DetectorLog
from rlp_nav.bag_audit.residual import Residual
from rlp_nav.bag_audit.response import Fit
from rlp_nav.bag_audit.vehicle import Demand, Model
from rlp_nav.bag_audit.wind import Gusts

MORE, LESS = 1.2, 0.9  # the allowances on an upper bound, and on a limit
_NOISE_PEAK = 3.0  # standard deviations
_WINDY = 0.03  # of the speed: less wind than this gains nothing by being known
_FLY_AGILE = 'from rest, fly straight at cruise speed, turn 90 degrees, reverse and stop'
_FLY_TURNS = 'at cruise speed, swing from a full turn one way to a full turn the other'
_PAUSES = 'and let it settle after each'


@dataclass
class Advice:
    """Values by parameter name, what was `measured` for each, and notes on what was not."""

    values: dict[str, float] = field(default_factory=dict)
    measured: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def give(self, name: str, measured: float, allowance: float) -> None:
        """Advise `measured` with its allowance, rounded to three figures in the same direction."""
        value, self.measured[name] = measured * allowance, float(f'{measured:.4g}')
        unit = 10.0 ** (math.floor(math.log10(value)) - 2) if value > 1e-4 else 1e-4
        rounded = math.ceil(value / unit) if allowance > 1.0 else math.floor(value / unit)
        self.values[name] = float(f'{rounded * unit:.3g}')


def can_tell(model: Model) -> bool:
    """Whether the flight has enough manoeuvring to show the lag."""
    turns = model.asked_to_turn
    has_swung = model.changed_speed if turns is None else turns.swing > 0.3 * turns.top > 0.0
    return has_swung and model.longest_lag <= 1.25 * model.lag + model.step


def on_vehicle(advice: Advice, model: Model | None, residual: Residual | None) -> None:
    if model is None or residual is None or not can_tell(model):
        manoeuvre = _FLY_TURNS if model and model.turning else _FLY_AGILE
        advice.notes.append(f'too little manoeuvring to tell the bounds: {manoeuvre}, {_PAUSES}')
        return
    lag, drift = model.lag, residual.drift + model.shortfall * model.asked.top
    margin = max(residual.beyond(MORE * residual.drift)[0], 0.0)
    allowance = max(MORE, model.longest_lag / model.lag)
    if residual.envelope is not None:
        (lag, drift, margin), allowance = residual.envelope.quickest(0.0, model.asked.top), MORE
        margin = max(margin, _NOISE_PEAK * residual.noise)
    if drift * MORE >= model.asked.top:
        advice.notes.append(
            'the vehicle does not follow these commands: check the topics and the frame'
        )
        return
    advice.give('vehicle.response_time', lag, allowance)
    advice.give('vehicle.drift', drift, MORE)
    _on_wind(advice, residual.gusts, model.shortfall * model.asked.top, model.asked.top)
    if model.shortfall > 0.01:
        advice.notes.append(
            f'the vehicle is about {model.shortfall:.0%} off its commanded speed, which these '
            f'bounds cover up to {model.asked.top:.3g} m/s'
        )
    if not residual.settling.has_settled:
        advice.notes.append(
            'the speed had not settled after the longest step, '
            f'of {residual.settling.longest:.0f} s: hold each for longer'
        )
    if model.changed_speed:
        _on_limits(advice, 'vehicle.max_acceleration', 'vehicle.speed', model.moving, model.asked)
    else:
        advice.notes.append('the speed never changed: if it can, start and stop to show its limit')
    if model.turning and model.asked_to_turn:
        names = 'vehicle.max_turn_acceleration', 'vehicle.max_turn_rate'
        _on_limits(advice, *names, model.turning, model.asked_to_turn)
    advice.give('margin', margin, MORE)
    advice.notes.append("add the vehicle's radius, and any bias in its position, to margin")


def on_detector(advice: Advice, log: DetectorLog, unseen: float | None) -> None:
    """`unseen` is for how long scans missed a pursuer, if there was one in them."""
    if log.launches:
        advice.give('latency', log.latency, MORE)
    elif unseen is not None:
        advice.give('latency', unseen + log.furthest_ahead, MORE)
    else:
        advice.notes.append('no launch was recorded: record some, to find latency')
    if log.longest_silence:
        advice.give('heartbeat_timeout', log.longest_silence, MORE)
    if log.outages:
        advice.notes.append(
            f'the heartbeat had {log.outages} outages, which its timeout does not cover'
        )


def _on_wind(advice: Advice, gusts: Gusts, shortfall: float, speed: float) -> None:
    gust, wind = gusts.largest()[0] + shortfall, gusts.steady
    if 0.0 <= MORE * gust < advice.values['vehicle.drift'] - _WINDY * speed:
        advice.give('vehicle.gust', gust, MORE)
        advice.notes.append(
            f'the steady wind was ({wind.real:.2f}, {wind.imag:.2f}) m/s; gust is measured from '
            + ('each estimate' if gusts.is_reported else 'that, so add the error of your estimate')
        )
    elif gusts.is_reported:
        advice.notes.append('leave vehicle.gust out: the estimate of the wind explains too little')


def _on_limits(advice: Advice, limit: str, top: str, fit: Fit, asked: Demand) -> None:
    if fit.response.cap < math.inf:
        advice.give(top, fit.response.cap, LESS)
    if fit.response.acceleration < math.inf:
        advice.give(limit, fit.response.acceleration, LESS)
    elif asked.ramp < math.inf:
        advice.give(limit, asked.ramp, 1.0)
        advice.notes.append(f'{limit} is the most that was asked: command steps to find the limit')
    else:
        advice.notes.append(f'leave {limit} out: the vehicle follows steps with a lag alone')
