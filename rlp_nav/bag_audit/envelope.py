"""How far a holonomic vehicle strays beyond the tube of each response time, whatever its response.

The tube is as docs/proof.md gives it. It holds any mix of quick and slow responses, so this finds
bounds for a vehicle that no single lag fits.
"""

from collections.abc import Sequence

import numpy as np

from rlp_nav.bag_audit.response import Channel, Response
from rlp_nav.bag_audit.stretches import Array

ESCAPE = 10.0  # s: about as long as an escape lasts
_SPANS = np.geomspace(0.02, 1.5, 16) * ESCAPE
_EATEN = 1.5  # error that is left to the margin counts for more, since it also keeps walls off
_CHANGES = 2.0  # times the speed: an escape turns, and then stops


class Envelope:
    """Takes stretches in turn, for each of these response times."""

    def __init__(self, lags: Sequence[float], response: Response) -> None:
        self.lags, self._response = np.array(lags), response
        self._beyond = np.full((len(_SPANS), len(lags)), -np.inf)

    def add(self, channel: Channel) -> None:
        stretch, lags = channel.stretch, self.lags
        turns = 1.0 if channel.direction is None else channel.direction
        commands = _limited(channel.commands * turns, self._response, stretch.step)
        changes = np.abs(np.diff(commands, prepend=commands[0]))
        unsettled, kept = np.zeros((len(changes), len(lags))), np.exp(-stretch.step / lags)
        last = np.full(len(lags), np.abs(commands).max())
        for index, change in enumerate(changes):
            last = unsettled[index] = last * kept + change
        steps = stretch.times[0] + stretch.step * np.arange(len(commands))
        count = int(np.searchsorted(steps, stretch.times[-1]))
        off = np.interp(steps, stretch.times, stretch.points) - stretch.step * (
            np.cumsum(commands) - commands
        )
        first, changed = (
            int(np.searchsorted(steps, stretch.times[stretch.first])),
            np.cumsum(changes),
        )
        for row, span in enumerate(np.ceil(_SPANS / stretch.step).astype(int)):
            if first + span < count:
                start, end = np.s_[first : count - span, None], np.s_[first + span : count, None]
                strayed = off[end] - off[start] + 0.5 * lags * (commands[end] - commands[start])
                allowed = lags * (0.5 * (changed[end] - changed[start]) + unsettled[start[0]])
                self._beyond[row] = np.maximum(
                    self._beyond[row], (np.abs(strayed) - allowed).max(0)
                )

    def margins(self, drift: float) -> Array:
        """Return, for each response time, the most error that is left at this drift [m]."""
        return np.maximum(0.0, (self._beyond - drift * _SPANS[:, None]).max(axis=0))

    def quickest(self, least_drift: float, speed: float) -> tuple[float, float, float]:
        """Return the response time, drift and margin that hold, and make an escape least wide."""
        drifts = np.linspace(least_drift, max(least_drift, 0.3 * speed), 40)
        margins = np.array([self.margins(drift) for drift in drifts])
        widths = _CHANGES * speed * self.lags + ESCAPE * drifts[:, None] + _EATEN * margins
        row, column = np.unravel_index(widths.argmin(), widths.shape)
        return float(self.lags[column]), float(drifts[row]), float(margins[row, column])


def _limited(commands: Array, response: Response, step: float) -> Array:
    """Return the commands as the evader would have given them, within the vehicle's limits."""
    limited, last, most = (
        np.array(commands, complex),
        complex(commands[0]),
        response.acceleration * step,
    )
    for index, command in enumerate(limited.tolist()):
        change = command * min(1.0, response.cap / (abs(command) + 1e-12)) - last
        last = limited[index] = last + change * min(1.0, most / (abs(change) + 1e-12))
    return limited
