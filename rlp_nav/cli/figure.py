"""A top-down figure of flown paths."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon

from rlp_nav.core.model import Plan, site_radius
from rlp_nav.settings import saving
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError
from rlp_nav.settings.world import true_wind
from rlp_nav.sim.engagement import Run, briefed

COLOURS = {'level 1': '#009e73', 'level 2': '#e69f00', 'level 3': '#0072b2', 'no launch': '#666666'}
THREAT = '#cc3311'
_WALL, _WIND = '#444444', '#0099aa'
_MOST_NAMES = 20  # of sites, beyond which they hide the route
_NAME_STYLE: dict[str, Any] = {'fontsize': 8, 'color': THREAT, 'ha': 'center'}


@dataclass
class Trace:
    """One flown path, and its pursuers' paths. Positions are complex numbers, x + iy."""

    name: str
    caption: str
    path: Sequence[complex]
    trails: Sequence[Sequence[complex]]
    at_launches: Sequence[complex] = ()

    @classmethod
    def of(cls, name: str, run: Run) -> 'Trace':
        referee, outcome = run.referee, run.outcome
        caption = f'{outcome.path_length:.3f} m in {outcome.time:.2f} s'
        if outcome.result != 'arrived':
            caption += f' ({outcome.result})'
        launched = [flight.launched for flight in referee.flights]
        at_launches = np.interp(launched, referee.times, referee.path).tolist()
        return cls(name, caption, referee.path, [f.trail for f in referee.flights], at_launches)


def check_path(path: Path, animated: bool = False) -> None:
    """Refuse, before any flying, a file that could not be written."""
    formats = sorted(
        {*FigureCanvasBase.get_supported_filetypes(), *['gif'] * animated} - {'pgf'}
    )  # needs TeX
    if path.suffix.lower()[1:] not in formats:
        raise SettingsError(f'--plot {path}: the name must end in one of {", ".join(formats)}')


def write(figure: Figure, path: Path) -> None:
    with saving.replacing(path) as draft:
        figure.savefig(draft, bbox_inches='tight')


def save(path: Path, scenario: Scenario, traces: Sequence[Trace]) -> None:
    figure = Figure(figsize=(8.0, 6.0), dpi=110)
    axes = figure.add_subplot()
    draw_scene(axes, scenario, traces[0].path[0])
    for trace in traces:
        colour, style = COLOURS[trace.name], '--' if trace.name == 'no launch' else '-'
        axes.plot(*split(trace.path), style, color=colour, label=f'{trace.name}: {trace.caption}')
        axes.plot(*split(trace.at_launches), 'o', color=colour, markersize=4)
    # One run's pursuers are all that stay legible.
    if chased := [trace for trace in traces if trace.trails]:
        for index, trail in enumerate(chased[-1].trails):
            label = None if index else f'pursuers of {chased[-1].name}'
            axes.plot(*split(trail), color=THREAT, linewidth=0.8, alpha=0.7, label=label)
    if any(trace.at_launches for trace in traces):
        axes.plot([], [], 'o', color='grey', markersize=4, label='vehicle at a launch')
    axes.set(xlabel='x [m]', ylabel='y [m]')
    axes.legend(loc='upper left', bbox_to_anchor=(1.02, 1.0), frameon=False, fontsize=9)
    write(figure, path)


def save_plan(path: Path, scenario: Scenario, plan: Plan) -> None:
    figure = Figure(figsize=(8.0, 6.0), dpi=110)
    axes = figure.add_subplot()
    draw_scene(axes, scenario, scenario.start)
    for leg in plan.legs:
        if leg.path:
            axes.plot(*np.transpose(leg.path), color=COLOURS['level 3'])
        else:
            axes.plot(*scenario.stops[leg.waypoint], 'X', color=THREAT, markersize=10, zorder=4)
    for name, site in scenario.sites.items() if len(scenario.sites) <= _MOST_NAMES else ():
        axes.annotate(name, (site.x, site.y), (0, 6), textcoords='offset points', **_NAME_STYLE)
    axes.plot([], [], color=COLOURS['level 3'], label='path with no launch')
    axes.plot([], [], '^', color=THREAT, label='site, in its range')
    if scenario.polygons:
        axes.plot([], [], color=_WALL, label='fence or obstacle')
    axes.legend(loc='upper left', bbox_to_anchor=(1.02, 1.0), frameon=False, fontsize=9)
    title = f'{plan.duration:.0f} s with no launch\n' if plan.path else ''
    title += plan.reason or f'{plan.worst_duration:.0f} s at worst'
    axes.set(xlabel='x [m]', ylabel='y [m]')
    axes.set_title(title, fontsize=10)
    write(figure, path)


def draw_scene(axes: Axes, scenario: Scenario, start: complex) -> None:
    for site in scenario.sites.values():
        radius = site_radius(site)
        axes.add_patch(Circle((site.x, site.y), radius, fc=THREAT + '14', ec=THREAT + '80'))
        axes.plot(site.x, site.y, '^', color=THREAT, markersize=6)
    for index, (centre, radius) in enumerate(_cores(scenario)):
        label = None if index else f'depth limit at boldness {scenario.tuning.boldness:g}'
        core = Circle(
            (centre.real, centre.imag), radius, fc=THREAT + '22', ec=THREAT, ls=':', label=label
        )
        axes.add_patch(core)
    if scenario.fence:
        axes.add_patch(Polygon(scenario.fence, fill=False, ec=_WALL, linewidth=2.0))
    for obstacle in scenario.obstacles.values():
        axes.add_patch(Polygon(obstacle, fc=_WALL + '66', ec=_WALL))
    axes.plot(start.real, start.imag, 's', color='black', markersize=5, zorder=3)
    for number, stop in enumerate(scenario.stops, 1):
        is_last = number == len(scenario.stops)
        axes.plot(*stop, '*' if is_last else '.', color='black', ms=11 if is_last else 6, zorder=3)
        if scenario.waypoints:
            axes.annotate(str(number), stop, (6, 6), textcoords='offset points', fontsize=8)
    if wind := true_wind(scenario) * (scenario['sim.wind.kind'] == 'steady'):
        _draw_wind(axes, wind)
    axes.set_aspect('equal')
    if abs(start.real) > 1e4:  # or the long labels overlap
        axes.locator_params('x', nbins=4)


def _draw_wind(axes: Axes, wind: complex) -> None:
    """Draw an arrow beside the axes, where it hides nothing."""
    style: dict[str, Any] = {'transform': axes.transAxes, 'color': _WIND, 'clip_on': False}
    arrow = wind.real / abs(wind), wind.imag / abs(wind)
    axes.quiver(1.14, 0.18, *arrow, pivot='mid', scale=2.2, scale_units='inches', **style)
    axes.text(1.14, 0.0, f'wind {abs(wind):.2g} m/s', ha='center', fontsize=9, **style)


def _cores(scenario: Scenario) -> list[tuple[complex, float]]:
    evader, now = briefed(scenario.changed({'knowledge_level': 2})), scenario['sim.start.time']
    evader.cancel_goal()
    evader.report_heartbeat(now)
    evader.step(now, scenario.start.real, scenario.start.imag, 0.0)
    return [(core.centre, core.radius) for core in evader.snapshot().cores(len(scenario.sites))]


def split(points: Sequence[complex]) -> tuple[Any, Any]:
    array = np.asarray(points, dtype=complex)
    return array.real, array.imag
