"""What the runs of a campaign add up to."""

import math
from collections import Counter
from dataclasses import dataclass, field
from statistics import fmean, median_high

from rlp_nav.sim.campaign import Punctuality, Trial


@dataclass
class Tally:
    """The sum of a campaign. `trips` counts the runs to a goal that has a keep-out path."""

    runs: int = 0
    results: Counter[str] = field(default_factory=Counter)
    trips: Counter[bool] = field(default_factory=Counter)  # by whether there were walls
    arrivals: Counter[bool] = field(default_factory=Counter)
    walled: int = 0
    scanned: int = 0
    in_known_wind: int = 0
    unsafe: int = 0
    punctuality: Counter[Punctuality] = field(default_factory=Counter)
    honest: int = 0  # runs with honest sensors
    honest_unsafe: int = 0
    launches: int = 0
    least_clearance: float = math.inf
    least_share_of_margin: float = math.inf
    time_ratios: list[float] = field(default_factory=list)
    times: list[float] = field(default_factory=list)

    @property
    def losses(self) -> int:
        return self.results['captured'] + self.results['collided']

    def add(self, trial: Trial) -> None:
        outcome = trial.outcome
        is_walled = outcome.wall_clearance < math.inf
        self.runs += 1
        self.results[outcome.result] += 1
        self.walled += is_walled
        self.scanned += trial.is_scanned
        self.in_known_wind += trial.knows_wind
        self.unsafe += trial.was_unsafe
        self.punctuality[trial.punctuality] += outcome.result != 'survived'
        self.honest += trial.is_honest
        self.honest_unsafe += trial.is_honest and trial.was_unsafe
        self.launches += outcome.launches
        clearance = min(outcome.audited_clearance, outcome.wall_clearance)
        self.least_clearance = min(self.least_clearance, clearance)
        if trial.margin and trial.is_exact:
            self.least_share_of_margin = min(self.least_share_of_margin, clearance / trial.margin)
        self.times += [outcome.time] * (outcome.result == 'arrived')
        if trial.keep_out_time < math.inf and outcome.result != 'survived':
            self.trips[is_walled] += 1
            self.arrivals[is_walled] += outcome.result == 'arrived'
            if outcome.result == 'arrived' and trial.keep_out_time:
                self.time_ratios.append(outcome.time / trial.keep_out_time)

    def __str__(self) -> str:
        arrivals = [
            f'{self.arrivals[is_walled]} of {self.trips[is_walled]} {where}'
            for is_walled, where in ((False, 'in the open'), (True, 'among walls'))
            if self.trips[is_walled]
        ]
        rows = {
            'runs': f'{self.runs} ({self.launches} launches; {self.walled} among walls, '
            f'{self.results["survived"]} under a driver, {self.scanned} on scans alone, '
            f'{self.in_known_wind} in a known wind)',
            'captures': f'{self.results["captured"]}',
            'collisions': f'{self.results["collided"]}',
            'arrivals': f'{self.results["arrived"]}; '
            f'with a keep-out path, {" and ".join(arrivals) or "none"}',
            'time of arrival': '; '.join(f'{self.punctuality[p]} {p.value}' for p in Punctuality),
            'runs ever UNSAFE': f'{self.unsafe}; '
            f'{self.honest_unsafe} of the {self.honest} with honest sensors',
            'least clearance': f'{self.least_clearance:.4g} m',
        }
        if self.least_share_of_margin < math.inf:
            share = f'{self.least_share_of_margin:.3f}'
            rows['least clearance / margin'] = f'{share}, in runs with no unbounded noise'
        if self.times:
            rows['trip time [s]'] = _spread(self.times, '.1f')
        if self.time_ratios:
            rows['time / keep-out time'] = _spread(self.time_ratios, '.3f')
        return '\n'.join(f'{name:<26}{value}' for name, value in rows.items())


def _spread(values: list[float], form: str) -> str:
    figures = min(values), median_high(values), fmean(values), max(values)
    names = 'best', 'median', 'mean', 'worst'
    return ', '.join(f'{name} {x:{form}}' for name, x in zip(names, figures, strict=True))
