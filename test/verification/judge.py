"""Judges the flown path a stretch at a time, against the truth as it was during that stretch."""

import math
from dataclasses import replace

from ground import place

from rlp_nav.sim.audit import FlownPath

_ROUNDING = 1e-3  # m


class Judge:
    """Keeps the least `slack`, which is the audited clearance less the promised one."""

    def __init__(self, body):
        self._body, self._judged = body, len(body.times) - 1
        self.slack, self.closest_call = math.inf, ''

    @property
    def is_broken(self):
        return self.slack < -_ROUNDING - 2.0 * self._body.sag

    def catch_up(self, promised, pursuers, trusts_tracks, walls, kept_out_of):
        first, self._judged = self._judged, len(self._body.times) - 1
        if first == self._judged:
            return
        times = self._body.times[first:]
        path = FlownPath(times, self._body.positions[first:])
        clearances = {'a range, at level 1': path.keep_out_clearance(kept_out_of)}
        for pursuer in pursuers:
            if pursuer.spent >= times[0]:
                launch = _freedom(pursuer) if trusts_tracks else (pursuer.site, pursuer.launched)
                clearances[pursuer.name] = path.clearance([launch])
        for wall in walls:
            sides = (wall.outline(), []) if wall.is_fence else (None, [wall.outline()])
            clearances[f'the wall from {wall.corners[0]:.1f}'] = path.wall_clearance(*sides)
        danger = min(clearances, key=clearances.get)
        if clearances[danger] - promised < self.slack:
            self.slack = clearances[danger] - promised
            self.closest_call = (
                f'{clearances[danger]:.4f} m from {danger}, where {promised:.4f} m was promised, '
                f'between {times[0]:.2f} s and {times[-1]:.2f} s'
            )


def _freedom(pursuer):
    """Return all that it could have done since its last honest fix, as a launch from there."""
    (time, position), site = pursuer.sighting, pursuer.site
    left = replace(
        site,
        x=position.real,
        y=position.imag,
        range=max(site.range - abs(position - place(site)), 1e-9),
        flight_time=max(pursuer.spent - time, 1e-9),
    )
    return left, time
