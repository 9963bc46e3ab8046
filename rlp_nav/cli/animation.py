"""An animation of runs, side by side on one clock."""

from bisect import bisect_right
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from PIL import Image

from rlp_nav.cli.figure import COLOURS, THREAT, draw_scene, split
from rlp_nav.settings import saving
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import Run

_FRAMES = 80
_FRAME_TIME, _LAST_FRAME_TIME = 70, 2000  # ms


def save(path: Path, scenario: Scenario, runs: dict[str, Run]) -> None:
    figure = Figure(figsize=(3.4 * len(runs), 3.2), dpi=90)
    canvas = FigureCanvasAgg(figure)
    panels = figure.subplots(1, len(runs), sharex=True, sharey=True, squeeze=False)[0]
    figure.subplots_adjust(left=0.01, right=0.99, bottom=0.01, top=0.9, wspace=0.02)
    for axes, run in zip(panels, runs.values(), strict=True):
        draw_scene(axes, scenario, run.referee.path[0])
        axes.plot(*split(run.referee.path), alpha=0.0)  # makes room for the whole path
        axes.set_axis_off()
    canvas.draw()
    for axes in panels:
        axes.set_autoscale_on(False)

    frames = []
    for elapsed in np.linspace(0.0, max(run.outcome.time for run in runs.values()), _FRAMES):
        drawn = [
            artist
            for axes, (name, run) in zip(panels, runs.items(), strict=True)
            for artist in _draw_moment(axes, name, run, float(elapsed))
        ]
        canvas.draw()
        frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert('RGB'))
        for artist in drawn:
            artist.remove()
    durations = [_FRAME_TIME] * (_FRAMES - 1) + [_LAST_FRAME_TIME]
    with saving.replacing(path) as draft:
        frames[0].save(draft, save_all=True, append_images=frames[1:], duration=durations, loop=0)


def _draw_moment(axes: Axes, name: str, run: Run, elapsed: float) -> list[Artist]:
    referee, outcome = run.referee, run.outcome
    now = referee.times[0] + elapsed
    path = referee.path[: bisect_right(referee.times, now)]
    drawn: list[Artist] = [
        *axes.plot(*split(path), color=COLOURS[name], linewidth=2.0),
        *axes.plot(*split(path[-1:]), 'o', color=COLOURS[name], zorder=4),
    ]
    for flight in referee.flights:
        if flight.launched <= now < flight.time:
            share = (now - flight.launched) / (flight.time - flight.launched)
            trail = flight.trail[: 1 + round(share * (len(flight.trail) - 1))]
            drawn += axes.plot(*split(trail), color=THREAT, linewidth=1.0)
            drawn += axes.plot(*split(trail[-1:]), 'o', color=THREAT, markersize=4)
            if outcome.level == 2:
                site = flight.site
                radius = min(site.speed * (now - flight.launched), site.range)
                radius += site.capture_radius + site.position_error
                drawn.append(axes.add_patch(Circle((site.x, site.y), radius, fc=THREAT + '20')))
    knows = ('sites', 'launches', 'tracks')[outcome.level - 1]
    ending = f'{outcome.result} in {outcome.time:.2f} s' if elapsed >= outcome.time else ''
    axes.set_title(f'{name}: knows the {knows}\n{ending}', fontsize=10, y=0.97)
    return drawn
