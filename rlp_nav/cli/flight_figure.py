"""A figure of a recorded flight, and of its error against the tube."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from rlp_nav.cli.figure import COLOURS, THREAT, draw_scene, split
from rlp_nav.flight.review import Review


def save(path: Path, review: Review, start: float) -> None:
    scenario, watch = review.scenario, review.watch
    assert scenario is not None and watch is not None
    figure = Figure(figsize=(8.0, 7.5), dpi=110)
    above, below = figure.subplots(2, gridspec_kw={'height_ratios': (2, 1)})
    if watch.path:
        draw_scene(above, scenario, watch.path[0])
        above.plot(*split(watch.path), color=COLOURS['level 3'])
    above.set(xlabel='x [m]', ylabel='y [m]')
    if leftover := review.leftover:
        times, errors = np.array(leftover.errors).T
        label = f'error in {leftover.horizon:g} s that no allowed lag explains'
        below.plot(times - start, errors, color=COLOURS['level 3'], label=label)
        tube = scenario.vehicle.drift * leftover.horizon + scenario.tuning.margin
        below.axhline(tube, color=THREAT, linestyle='--', label='the tube: drift and margin')
        below.legend(loc='upper center', bbox_to_anchor=(0.5, -0.25), ncol=2, frameon=False)
    below.set(xlabel='time [s]', ylabel='error [m]', ylim=(0.0, None))
    figure.savefig(path, bbox_inches='tight')
