"""A scenario: checked parameters, and the core's objects made from them."""

import math
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from rlp_nav.core.evader import Evader
from rlp_nav.core.model import Site, Tuning, Vehicle
from rlp_nav.core.motion import Point
from rlp_nav.settings.schema import Values, site_names, validated
from rlp_nav.settings.view import View, view_of


class Scenario:
    """Parameters by dotted name, with defaults. Raises SettingsError for a bad one."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.given: Values = {name: value for name, value in given.items() if value is not None}
        self.values = values = validated(given)
        self.vehicle = Vehicle(**{f.name: values[f'vehicle.{f.name}'] for f in fields(Vehicle)})
        self.sites = {
            name: self._site(name) for name in site_names(values) if self[f'sites.{name}.enabled']
        }
        self.goal: Point | None = None
        if values['goal.x'] is not None:
            self.goal = (values['goal.x'], values['goal.y'])
        self.tuning = Tuning(
            level=values['knowledge_level'],
            period=1.0 / values['control_rate'],
            margin=values['margin'],
            latency=values['latency'],
            heartbeat_timeout=values['heartbeat_timeout'] or None,
            goal_tolerance=values['goal_tolerance'],
            turn_direction=values['turn_direction'],
            boldness=values['boldness'],
        )

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    @property
    def needs_yaw(self) -> bool:
        return self['command_frame'] != 'world' or self.vehicle.max_turn_rate < math.inf

    @property
    def sim_frame(self) -> str:
        return str(self['frame'] or self['odom_frame_override'] or 'map')

    @property
    def view(self) -> View:
        start = complex(self['sim.start.x'], self['sim.start.y'])
        return view_of(self.sites.values(), [start, complex(*self.goal) if self.goal else start])

    def changed(self, changes: Mapping[str, Any]) -> 'Scenario':
        """Return a copy with `changes` made. None unsets a parameter."""
        merged = {**self.given, **changes}
        return Scenario({name: value for name, value in merged.items() if value is not None})

    def evader(self) -> Evader:
        evader = Evader(self.vehicle, self.sites.values(), **asdict(self.tuning))
        if self.goal is not None:
            evader.set_goal(*self.goal)
        return evader

    def _site(self, name: str) -> Site:
        site = {field.name: self[f'sites.{name}.{field.name}'] for field in fields(Site)}
        if site['pursuers'] < 0:
            site['pursuers'] = None
        site['flight_time'] = site['flight_time'] or None
        return Site(**site)
