"""A figure of a recorded flight, and of its error against the tube."""

from pathlib import Path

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
    excess = review.leftover.excess if review.leftover else []
    times, errors = [time - start for time, _ in excess], [error for _, error in excess]
    below.plot(times, errors, color=COLOURS['level 3'], label='outside the tube of lag and drift')
    below.axhline(scenario.tuning.margin, color=THREAT, linestyle='--', label='margin')
    below.set(xlabel='time [s]', ylabel='error [m]', ylim=(0.0, None))
    below.legend(loc='upper center', bbox_to_anchor=(0.5, -0.25), ncol=2, frameon=False)
    figure.savefig(path, bbox_inches='tight')
