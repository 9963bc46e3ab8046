"""Trip time against boldness in the paper's engagement: quiet, and under the worst launches"""

import cmath
import math
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from rlp_nav import Evader, Site, State, Vehicle

SITE = Site(0.0, 0.0, speed=1 / 0.85, range=1.7)
PERIOD = 0.005
BOLDNESS = (0.0, 0.3, 0.6, 0.7, 0.85, 1.0)
INTERVALS = (0.1, 0.5, 1.0, 1.45, 2.0, math.inf)
MOST_CHOSEN = 4  # launches by the opponent who picks each one
PLOT = 'docs/boldness.png'


def trip_time(boldness: float, launches: Sequence[float] = (), level: int = 2) -> float:
    evader = Evader(Vehicle(), [SITE], level, PERIOD, 0.0, goal_tolerance=1e-3, boldness=boldness)
    evader.set_goal(2.55, 0.0)
    position, waiting = -1.7 + 0j, sorted(launches)
    for tick in range(round(30.0 / PERIOD)):
        while waiting and waiting[0] <= tick * PERIOD:
            evader.report_launch(len(waiting), waiting.pop(0), 0.0, 0.0)
        command = evader.step(tick * PERIOD, position.real, position.imag, 0.0)
        if command.state is State.ARRIVED:
            return tick * PERIOD
        position += cmath.rect(command.speed * PERIOD, command.heading)
    return math.inf


def worst_time(boldness: float, step: float = 0.2) -> float:
    """Search regular salvos, and an opponent who adds whichever launch would cost most."""
    times = np.arange(0.0, 4.2, step).tolist()
    worst = max(
        trip_time(boldness, np.arange(first, 8.0, min(interval, 9.0)).tolist())
        for first in times
        for interval in INTERVALS
    )
    chosen: list[float] = []
    for _ in range(MOST_CHOSEN):
        cost, time = max((trip_time(boldness, [*chosen, time]), time) for time in times)
        worst, chosen = max(worst, cost), [*chosen, time]
    return worst


def run() -> None:
    keep_out = trip_time(0.0, level=1)
    print(f'  going round: {keep_out:.3f} s\n  boldness   quiet   worst')
    quiet, worst = [], []
    for boldness in BOLDNESS:
        quiet.append(trip_time(boldness))
        worst.append(worst_time(boldness))
        print(f'  {boldness:8.2f}{quiet[-1]:8.3f}{worst[-1]:8.3f}', flush=True)
    figure = Figure(figsize=(6.0, 3.4), dpi=110)
    axes = figure.add_subplot(xlabel='boldness', ylabel='trip time [s]')
    axes.plot(BOLDNESS, worst, 'o-', color='#cc3311', label='worst launches found')
    axes.axhline(keep_out, color='#009e73', linestyle='--', label='going round')
    axes.plot(BOLDNESS, quiet, 'o-', color='#0072b2', label='no launch')
    axes.legend(frameon=False)
    figure.savefig(PLOT, bbox_inches='tight')
