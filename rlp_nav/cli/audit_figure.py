"""A figure of a recorded flight, and of its error against the tube."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from rlp_nav.bag_audit.review import Review
from rlp_nav.cli.figure import COLOURS, THREAT, draw_scene, split, write


def save(path: Path, review: Review, start: float) -> None:
    scenario, replay = review.scenario, review.replay
    assert scenario is not None and replay is not None
    figure = Figure(figsize=(8.0, 7.5), dpi=110)
    above, below = figure.subplots(2, gridspec_kw={'height_ratios': (2, 1)})
    if replay.path:
        draw_scene(above, scenario, replay.path[0])
        above.plot(*split(replay.path), color=COLOURS['level 3'])
    above.set(xlabel='x [m]', ylabel='y [m]')
    if residual := review.residual:
        times, errors = np.array(residual.errors).T
        label = f'error in {residual.horizon:g} s that no allowed lag explains'
        below.plot(times - start, errors, color=COLOURS['level 3'], label=label)
        tube = scenario.vehicle.drift * residual.horizon + scenario.tuning.margin
        below.axhline(tube, color=THREAT, linestyle='--', label='the tube: drift and margin')
        below.legend(loc='upper center', bbox_to_anchor=(0.5, -0.25), ncol=2, frameon=False)
    below.set(xlabel='time [s]', ylabel='error [m]', ylim=(0.0, None))
    write(figure, path)
