"""Steer a vehicle past range-limited pursuers, by a short path on which none can catch it."""

from rlp_nav.core.evader import Evader
from rlp_nav.core.model import Alert, Command, Plan, Site, State, Vehicle
from rlp_nav.core.steering.cutting_angle import max_cutting_angle

__all__ = ['Alert', 'Command', 'Evader', 'Plan', 'Site', 'State', 'Vehicle', 'max_cutting_angle']
__version__ = '0.3.0'
