"""Floors of rooms as maps, and the shortest way through them by a search of its own."""

from itertools import product
from random import Random
from typing import Any

import numpy as np
from scipy.sparse.csgraph import dijkstra
from shapely.geometry import LineString, box
from shapely.ops import unary_union
from shapely.prepared import prep

CELL = 0.05  # m
ROOM, WALL, DOOR = 100, 2, 22  # cells

Box = tuple[int, int, int, int]
"""The left, bottom, right and top of some cells."""


def floor(rooms: int, seed: int) -> tuple[Any, list[Box]]:
    """Return the cells and the walls of a square of rooms, with a door somewhere in each wall."""
    rng, walls = Random(seed), []
    for line, room, is_upright in product(range(1, rooms), range(rooms), (True, False)):
        door, at = ROOM * room + rng.randrange(10, ROOM - DOOR - 10), ROOM * line
        for low, high in (ROOM * room, door), (door + DOOR, ROOM * (room + 1)):
            walls.append((at, low, at + WALL, high) if is_upright else (low, at, high, at + WALL))
    cells = np.zeros((ROOM * rooms, ROOM * rooms), np.int8)
    for left, bottom, right, top in walls:
        cells[bottom:top, left:right] = 100
    return cells, walls


def taut_string(walls: list[Box], start: complex, goal: complex, clearance: float) -> float:
    """Return the length of the shortest path that keeps a clearance, by a visibility graph."""
    side = CELL * max(map(max, walls))
    solid = unary_union([box(*(CELL * edge for edge in wall)) for wall in walls])
    grown = solid.union(box(0.0, 0.0, side, side).exterior).buffer(clearance, 4)
    inside = prep(grown.buffer(-1e-6))
    parts = getattr(grown, 'geoms', [grown])
    edges = [ring for part in parts for ring in (part.exterior, *part.interiors)]
    rings = [np.array(ring.coords)[1:] @ (1, 1j) for ring in edges]
    points, before, after = (
        np.concatenate([[start, goal], *(np.roll(ring, by) for ring in rings)]) for by in (0, 1, -1)
    )
    runs = points[:, None] - points
    # A string only grazes a corner, so both of its neighbours are on one hand.
    grazes = (runs.conj() * (before - points)).imag * (runs.conj() * (after - points)).imag > -1e-9
    lengths = np.zeros(runs.shape)
    for pair in np.argwhere(np.triu(grazes & grazes.T, 1)):
        if not inside.intersects(LineString([(at.real, at.imag) for at in points[pair]])):
            lengths[tuple(pair)] = abs(runs[tuple(pair)])
    return float(dijkstra(lengths, directed=False, indices=0)[1])
