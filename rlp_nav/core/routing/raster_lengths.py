"""The length of the route from each block of a map, by a search that can pause."""

from cmath import phase
from math import gcd, inf, nan, sqrt
from typing import Any

import numpy as np

from rlp_nav.core.routing.discs import Work, finish
from rlp_nav.core.routing.terrain import TIGHT_COST, Terrain

# With a knight's moves as well as a king's, no route in the open is more than 2.8% too long.
_STEPS = [(up, along) for up in range(-2, 3) for along in range(-2, 3) if gcd(up, along) == 1]
_DEAREST_STEP = TIGHT_COST * sqrt(2**2 + 3**2)  # blocks
_BAND = 3.0  # blocks of cost that are spread from at once: a wider band has more to do again
_FEW, _MOST = 64, 1200  # blocks to spread from at once: fewer take as long, and more too long
_AT_ONCE = 50_000  # blocks to set up
_PIECES = 4  # of a run beside a wall
_ROUNDING = 1e-6  # cells


class RasterLengths:
    """Straight runs between nearby blocks. A tight one counts as longer than it is."""

    def __init__(self, terrain: Terrain, goal: complex) -> None:
        self.terrain, self.goal, self._places = terrain, goal, terrain.places.ravel()
        columns, near = terrain.places.shape[1], np.arange(-terrain.look, terrain.look + 1)
        self._steps = np.array([up * columns + along for up, along in _STEPS])
        self._around = (columns * near[:, None] + near).ravel()
        self._end = (goal - terrain.origin) / terrain.axis
        self._totals = np.empty(self._places.size)  # NaN for a closed block, which nothing betters
        self._onward = np.zeros(self._places.size, np.int32)  # the next block, or 0 for the goal
        self._waiting = np.zeros(0, int)

    def begin(self, last: 'RasterLengths | None', changed: list[tuple[slice, slice]]) -> Work[None]:
        """Keep all of the `last` search that is nearer the goal than any change to the terrain."""
        terrain, totals, waiting = self.terrain, self._totals, []
        sure = last._totals[last._waiting].min(initial=inf) if last else 0.0
        for part in changed if last else ():
            assert last is not None
            near = last._totals.reshape(terrain.places.shape)[part]
            sure = np.fmin.reduce(near, axis=None, initial=sure)
            yield 10.0 + 0.005 * near.size
        for first in range(0, len(totals), _AT_ONCE):
            some = slice(first, first + _AT_ONCE)
            totals[some] = np.where(terrain.room_at(self._places[some]) < terrain.least, nan, inf)
            if last:
                kept = first + np.flatnonzero(last._totals[some] < sure)
                totals[kept], self._onward[kept] = last._totals[kept], last._onward[kept]
                waiting.append(kept[totals[kept] >= sure - _DEAREST_STEP * terrain.side])
            yield (0.025 if last else 0.012) * len(totals[some])
        blocks, costs = self._runs_from(self._end)
        is_better = costs < totals[blocks]
        totals[blocks[is_better]], self._onward[blocks[is_better]] = costs[is_better], 0
        self._waiting = np.concatenate([blocks[is_better], *waiting])

    def reach(self, start: complex) -> Work[None]:
        """Search until the route from a point is known."""
        blocks, costs = self._runs_from(self._free_point(start))
        yield 300.0
        while blocks.size and self._waiting.size:
            # No route by a block that is waiting can cost less than the best so far.
            if not (effort := self._spread((self._totals[blocks] + costs).min())):
                return
            yield effort

    def complete(self, longest: float) -> Work[None]:
        while self._waiting.size and (effort := self._spread(longest / abs(self.terrain.axis))):
            yield effort

    def from_point(self, point: complex, facing: float | None = None) -> tuple[float, float]:
        at, cost, block = self._first_run(point)
        terrain = self.terrain
        length = cost * abs(terrain.axis) + abs(terrain.origin + at * terrain.axis - point)
        return length, phase(((self._places[block] if block else self._end) - at) * terrain.axis)

    def path_from(self, point: complex, facing: float | None = None) -> list[complex]:
        (at, cost, block), onward, blocks = self._first_run(point), self._onward.data, []
        while block:
            blocks.append(block)
            block = onward[block]
        if cost == inf:
            return []
        # Steering heads for the last waypoint in sight, so too few by a wall make it swing wide.
        corners, terrain = np.concatenate([[at], self._places[blocks]]), self.terrain
        runs, is_by_wall = np.diff(corners, append=self._end), terrain.is_by_wall(corners)
        shares = np.arange(_PIECES) / _PIECES
        points = (corners[:, None] + runs[:, None] * shares)[is_by_wall[:, None] | (shares == 0.0)]
        return [*(terrain.origin + points * terrain.axis).tolist(), self.goal]

    def _spread(self, most: float) -> float:
        """Take a step of Dijkstra's search, for a band of cost at once, as scipy's cannot pause.

        Return the effort, or 0 if all that is waiting costs `most` or more.
        """
        totals, places, waiting = self._totals, self._places, self._waiting
        so_far = totals[waiting]
        if (low := so_far.min()) >= most:
            return 0.0
        is_due = so_far < low + self.terrain.side * (_BAND if len(waiting) > _FEW else inf)
        is_due[is_due.nonzero()[0][_MOST:]] = False
        due = waiting[is_due]
        beside = due[:, None] + self._steps
        runs = places[beside] - places[due][:, None]
        lengths = np.abs(runs)
        # Most runs would be no better even in the open, so their cells need not be looked at.
        tried = (
            (so_far[is_due][:, None] + lengths + _ROUNDING < totals[beside]).ravel().nonzero()[0]
        )
        sources, beside = due[tried // len(_STEPS)], beside.take(tried)
        costs = self.terrain.costs(places[sources], runs.take(tried))
        reached = totals[sources] + lengths.take(tried) * costs
        better = (reached + _ROUNDING < totals[beside]).nonzero()[0]
        better = better[(-reached[better]).argsort(kind='stable')]  # the last one written stays
        beside = beside[better]
        totals[beside], self._onward[beside] = reached[better], sources[better]
        self._waiting = np.unique(np.concatenate([waiting[~is_due], beside]))
        sampling = (0.15 + 0.03 * self.terrain.side) * len(tried)
        return 85.0 + 0.04 * len(waiting) + 0.25 * len(due) + sampling

    def _free_point(self, point: complex) -> complex:
        """Return the nearest point that is outside the discs, in cells."""
        terrain = self.terrain

        def has_room(place: tuple[float, float]) -> bool:
            at = complex(*place)
            return bool(terrain.block_at(at) and terrain.room[int(at.imag), int(at.real)])

        at = (point - terrain.origin) / terrain.axis
        if terrain.block_at(at) is None:
            return at
        free = finish(terrain.discs.free_points_near((at.real, at.imag), 1, has_room))
        return complex(*free[0]) if free else at

    def _runs_from(self, at: complex) -> tuple[Any, Any]:
        """Return the open blocks that are in sight near a point, and the cost to each."""
        if (block := self.terrain.block_at(at)) is None:
            return np.zeros(0, int), np.zeros(0)
        blocks = block[0] * self.terrain.places.shape[1] + block[1] + self._around
        blocks = blocks[~np.isnan(self._totals[blocks])]
        costs = self.terrain.end_costs(at, self._places[blocks])
        return blocks[costs < inf], costs[costs < inf]

    def _first_run(self, point: complex) -> tuple[complex, float, int]:
        """Return the nearest free point, the cost of its route, and the first block of that."""
        terrain, at, best = self.terrain, self._free_point(point), (inf, 0)
        blocks, costs = self._runs_from(at)
        # A run of no length has no heading.
        if (totals := np.where(costs > _ROUNDING, self._totals[blocks] + costs, inf)).size:
            best = min(best, (float(totals.min()), int(blocks[totals.argmin()])))
        is_near = abs(self._end - at) <= terrain.look * terrain.side
        if is_near and terrain.block_at(at) and terrain.block_at(self._end):
            best = min(best, (float(terrain.end_costs(at, np.array([self._end]))[0]), 0))
        return at, *best
