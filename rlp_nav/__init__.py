"""Steer a vehicle past range-limited pursuers, by a short path on which none can catch it."""

import importlib
import typing

from rlp_nav.core.evader import Evader
from rlp_nav.core.model import Alert, Command, Plan, Site, State, Vehicle
from rlp_nav.core.steering.cutting_angle import max_cutting_angle

if typing.TYPE_CHECKING:
    from rlp_nav.sim.experiment import simulate
    from rlp_nav.sim.guidance import Chase

__all__ = [
    'Alert',
    'Chase',
    'Command',
    'Evader',
    'Plan',
    'Site',
    'State',
    'Vehicle',
    'max_cutting_angle',
    'simulate',
]
__version__ = '0.4.0'

_ON_DEMAND = {'simulate': 'rlp_nav.sim.experiment', 'Chase': 'rlp_nav.sim.guidance'}


def __getattr__(name: str) -> typing.Any:
    """A vehicle's own process never loads the simulator."""
    if name not in _ON_DEMAND:
        raise AttributeError(f'module {__name__!r} has no attribute {name!r}')
    return getattr(importlib.import_module(_ON_DEMAND[name]), name)
