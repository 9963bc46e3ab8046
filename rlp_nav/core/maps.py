"""An occupancy grid, checked and made ready for the guard and for routes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlp_nav.core import checks
from rlp_nav.core.knowledge import grid
from rlp_nav.core.model import MAX_CELLS
from rlp_nav.core.routing.raster import Raster

_STRAY = 0.04  # m² of unknown cells in one patch: the gaps between a laser's rays are smaller


@dataclass(frozen=True, eq=False)
class Map:
    """Cells whose rows run along `yaw` from `corner`. Making one is slow, and changes nothing."""

    free: 'NDArray[np.bool_]'
    corner: complex
    yaw: float
    resolution: float
    barriers: list[grid.Grid]
    raster: Raster

    @classmethod
    def of(
        cls,
        cells: ArrayLike,
        resolution: float,
        corner: complex,
        yaw: float,
        unknown_space: str = 'wall',
    ) -> 'Map':
        """Raise ValueError for a bad grid. `unknown_space` is as the parameter of that name."""
        values = np.asarray(cells)
        if values.ndim != 2 or values.dtype.kind not in 'fiu' or not 0 < values.size <= MAX_CELLS:
            raise ValueError(f'cells must be rows of numbers, from 1 to {MAX_CELLS} in all')
        resolution = checks.moderate('resolution', checks.positive('resolution', resolution))
        place = corner, checks.finite('yaw', yaw), resolution
        if unknown_space != 'strict' and (unknown := ~np.greater_equal(values, 0)).any():
            is_free = unknown if unknown_space == 'free' else _strays(unknown, resolution)
            values = np.where(is_free, values.dtype.type(0), values)
        free = grid.free_cells(values)
        return cls(free, *place, grid.barriers(values, *place), Raster(free, *place))


def _strays(unknown: 'NDArray[np.bool_]', resolution: float) -> 'NDArray[np.bool_]':
    from scipy.ndimage import label  # scipy is slow to load

    patches, _ = label(unknown, np.ones((3, 3)))
    is_small = np.bincount(patches.ravel()) * resolution**2 <= _STRAY * (1.0 + 1e-6)
    return np.asarray(is_small[patches] & unknown)
