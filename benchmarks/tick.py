"""Draws one tick for the manual, from the guard's own numbers."""

from cmath import rect
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from benchmarks.report import show
from rlp_nav import Evader, Site, Vehicle

_SITE = Site(0.0, 0.0, speed=6.0, range=80.0)
_RED, _ORANGE, _BLUE, _GREEN = '#cc3311', '#e69f00', '#0072b2', '#009e73'


def run() -> None:
    vehicle = Vehicle(5.0, drift=0.3, response_time=0.6, max_acceleration=2.0)
    evader = Evader(vehicle, [_SITE], period=0.05, margin=2.0, latency=0.5, boldness=1.0)
    evader.set_goal(120.0, 0.0)
    path, time = [-120 + 0j], 0.0
    while path[-1].real < -22.0:
        command = evader.step(time, path[-1].real, path[-1].imag, 0.0)
        path.append(path[-1] + rect(0.05 * command.speed, command.heading))
        time += 0.05
    plan, here = evader._guard.plan, path[-1]
    assert plan is not None
    show('clearance of the plan', command.clearance, 'm')

    axes = (figure := Figure(figsize=(7.5, 5.2), dpi=110)).add_subplot()

    def disc(centre: complex, radius: float, **style: object) -> None:
        axes.add_patch(Circle((centre.real, centre.imag), radius, **style))

    def label(text: str, at: complex, beside: complex, colour: str) -> None:
        arrow = {'arrowstyle': '-', 'color': colour, 'linewidth': 0.7}
        place = beside.real, beside.imag
        axes.annotate(text, (at.real, at.imag), place, color=colour, arrowprops=arrow, fontsize=9)

    def on_plan(time: float) -> tuple[complex, float]:
        leg = next((leg for leg in plan.legs if time <= leg.end), plan.legs[-1])
        return leg.origin + leg.velocity * time, leg.error + plan.drift * time

    disc(0j, _SITE.range, fc=_RED + '10', ec=_RED)
    for later in np.linspace(0.0, plan.duration, 120).tolist():
        disc(*on_plan(later), fc='#c8e0f0', lw=0.0)
    for later in (0.0, 4.0, 8.0):
        disc(0j, radius := _SITE.speed * (later + 0.5), fill=False, ec=_ORANGE, ls='--')
        disc((there := on_plan(later))[0], there[1], fill=False, ec=_BLUE, zorder=3)
        axes.text(radius + 1.0, -1.5, f'{later:g} s', color=_ORANGE, fontsize=8)
        axes.text(
            there[0].real + there[1] + 3.0,
            there[0].imag - 3.0,
            f'{later:g} s',
            color=_BLUE,
            fontsize=8,
        )
    disc(plan.hold, plan.range_radius, fc=_GREEN + '30', ec=_GREEN)
    axes.plot(np.real(path), np.imag(path), color='black', lw=1.2)
    axes.plot(np.real(plan.path), np.imag(plan.path), color=_BLUE)
    axes.plot([here.real, 0.0], [here.imag, 0.0], 'k.', markersize=7)
    label('the vehicle, cutting', here, here - 62.0 - 32j, 'black')
    label('the range of the site', rect(80.0, 0.9), 62 + 82j, _RED)
    label('the reach of a pursuer\nthat has just left', rect(51.0, -0.5), 82 - 32j, _ORANGE)
    label('the escape plan, in its tube', on_plan(6.0)[0], -128 + 62j, _BLUE)
    label('the hold', plan.hold, plan.hold + 24 + 8j, _GREEN)
    axes.set(xlim=(-130.0, 135.0), ylim=(-55.0, 120.0), aspect='equal')
    axes.set_axis_off()
    figure.savefig(Path(__file__).parents[1] / 'docs/tick.png', bbox_inches='tight')
