"""Judges a flown path against pursuers that knew it in advance. It uses none of the guard."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from rlp_nav.core.model import Site

CONTACT = 1e-9  # m: a clearance this small is a capture
_SAMPLES = 33  # across the two steps beside the closest sample

Corners = Sequence[tuple[float, float]]


class FlownPath:
    """Positions (x + iy) at rising times, joined by straight lines."""

    def __init__(self, times: Sequence[float], positions: Sequence[complex]) -> None:
        self._times = np.array(times, dtype=float)
        self._positions = np.array(positions, dtype=complex)

    def clearance(self, launches: Iterable[tuple[Site, float]]) -> float:
        """Return the least distance by which any of these (site, time) launches must miss."""
        return min((self._miss(site, time) for site, time in launches), default=math.inf)

    def keep_out_clearance(self, sites: Iterable[Site]) -> float:
        """Return the least distance by which a launch at the worst of all times must miss."""
        starts, steps = self._positions, np.append(np.diff(self._positions), 0.0)
        least = math.inf
        for site in sites:
            nearest = _off(complex(site.x, site.y) - starts, steps).min()
            least = min(least, float(nearest) - site.range - _touch(site))
        return least

    def wall_clearance(self, fence: Corners | None, obstacles: Iterable[Corners]) -> float:
        """Return the least distance from a wall; 0 for a path that is ever on the wrong side."""
        least, path = math.inf, self._positions
        starts, steps = path[:, None], np.append(np.diff(path), 0.0)[:, None]
        for outline in ([fence] if fence else []) + list(obstacles):
            corners = np.array([complex(x, y) for x, y in outline])
            sides = np.roll(corners, -1) - corners
            turns = np.angle((corners + sides - path[0]) * (corners - path[0]).conj()).sum()
            is_crossed = _straddles(starts - corners, steps, sides) & _straddles(
                corners - starts, sides, steps
            )
            if (abs(turns) > math.pi) != (outline is fence) or is_crossed.any():
                return 0.0
            gaps = _off(starts - corners, sides).min(), _off(corners - starts, steps).min()
            least = min(least, *map(float, gaps))
        return least

    def passes(self, points: Sequence[complex], within: float) -> int:
        """Return how many of these points it comes this near to, one after another."""
        steps, first = np.append(np.diff(self._positions), 0.0), 0
        for count, point in enumerate(points):
            near = np.flatnonzero(_off(point - self._positions[first:], steps[first:]) <= within)
            if not near.size:
                return count
            first += int(near[0])
        return len(points)

    def _miss(self, site: Site, launched: float) -> float:
        """Minimise the distance to the site, less how far a pursuer can be from it by then."""
        times = self._times - launched
        flight = site.flight_time or site.range / site.speed
        begin, end = max(0.0, times[0]), min(flight, times[-1])
        if begin > end:
            return math.inf
        sights = self._positions - complex(site.x, site.y)
        samples = np.concatenate(([begin], times[(times > begin) & (times < end)], [end]))
        for _ in range(3):
            flown = np.minimum(site.speed * samples, site.range)
            misses = np.abs(np.interp(samples, times, sights)) - flown
            at = int(misses.argmin())
            beside = samples[max(at - 1, 0)], samples[at], samples[min(at + 1, len(samples) - 1)]
            samples = np.interp(np.linspace(0.0, 2.0, _SAMPLES), (0.0, 1.0, 2.0), beside)
        return float(misses[at]) - _touch(site)


def _off(points: Any, runs: Any) -> Any:
    """Return how far each point is from the segment from 0 to its run."""
    share = (points * runs.conj()).real / np.maximum(np.abs(runs) ** 2, 1e-300)
    return np.abs(points - np.clip(share, 0.0, 1.0) * runs)


def _straddles(starts: Any, steps: Any, lines: Any) -> Any:
    """Return whether each step goes from one side to the other of its line through 0."""
    return (starts * lines.conj()).imag * ((starts + steps) * lines.conj()).imag < 0.0


def _touch(site: Site) -> float:
    """The opponent may also put its site anywhere within the position error."""
    return site.capture_radius + site.position_error
