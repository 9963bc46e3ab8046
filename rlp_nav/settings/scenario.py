"""A scenario: checked parameters, and the core's objects made from them."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from rlp_nav.core.live import LiveEvader
from rlp_nav.core.model import Site, Tuning, Vehicle
from rlp_nav.core.motion import Point
from rlp_nav.settings.geodesy import Anchor
from rlp_nav.settings.schema import SettingsError, Values, site_names, validated
from rlp_nav.settings.view import View, view_of

Polygon = list[Point]


class Scenario:
    """Parameters by dotted name, with defaults. Raises SettingsError for a bad one.

    Attributes:
        anchor: what places a latitude and longitude: `geo_origin`, or else one that was given.
        unplaced: the sites, goal and fence that are left out for want of one.
    """

    def __init__(self, given: Mapping[str, Any], anchor: Anchor | None = None) -> None:
        self.given: Values = {name: value for name, value in given.items() if value is not None}
        self.values = values = validated(given)
        self.anchor, self.unplaced = anchor, list[str]()
        if (latitude := values['geo_origin.latitude']) is not None:
            self.anchor = Anchor(latitude, self['geo_origin.longitude'], 0j, self['geo_origin.yaw'])
        try:
            self.vehicle = Vehicle(**{f.name: values[f'vehicle.{f.name}'] for f in fields(Vehicle)})
        except ValueError as error:
            raise SettingsError(f'vehicle.{error}') from None
        enabled = [name for name in site_names(values) if self[f'sites.{name}.enabled']]
        places = {name: self._place(f'sites.{name}') for name in enabled}
        self.sites = {name: self._site(name, place) for name, place in places.items() if place}
        self.goal = self._place('goal')
        self.fence, self.obstacles = self._fence(), self._obstacles()
        self._check_polygons()
        if self.unplaced and not values['navsat_topic']:
            raise SettingsError(
                f'{self.unplaced[0]} has a latitude: set geo_origin or navsat_topic'
            )
        self.tuning = Tuning(
            level=values['knowledge_level'],
            period=1.0 / values['control_rate'],
            margin=values['margin'],
            latency=values['latency'],
            heartbeat_timeout=values['heartbeat_timeout'] or None,
            goal_tolerance=values['goal_tolerance'],
            turn_direction=values['turn_direction'],
            boldness=values['boldness'],
            track_skew=values['track_skew'],
            max_delay=values['max_delay'],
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
        corners = [complex(*corner) for polygon in self.polygons for corner in polygon]
        goal = complex(*self.goal) if self.goal else start
        return view_of(self.sites.values(), [start, goal, *corners])

    @property
    def polygons(self) -> list[Polygon]:
        return [*([self.fence] if self.fence else []), *self.obstacles.values()]

    def changed(self, changes: Mapping[str, Any]) -> 'Scenario':
        """Return a copy with `changes` made. None unsets a parameter."""
        merged = {**self.given, **changes}
        return Scenario({k: value for k, value in merged.items() if value is not None}, self.anchor)

    def check_placed(self) -> None:
        if self.unplaced:
            raise SettingsError(f'{self.unplaced[0]} has a latitude: a simulation needs geo_origin')

    @property
    def caution(self) -> str:
        """Say which sites have a flight time that rests on their speed being exact, if any do."""
        names = [name for name, site in self.sites.items() if site.flight_time is None]
        if not names:
            return ''
        others = f' and {len(names) - 1} more' if names[1:] else ''
        return (
            f'sites.{names[0]}{others}: with no flight_time, a pursuer is taken to be spent after '
            'range / speed. Set flight_time if it may fly more slowly than that speed'
        )

    def evader(self) -> LiveEvader:
        evader = LiveEvader(self.vehicle, self.sites.values(), **asdict(self.tuning))
        evader.set_polygons(self.fence, self.obstacles.values())
        evader.odom_timeout = self['odom_timeout']
        if self['command_frame'] == 'body':
            evader.command_in_body_frame()
        if self.goal is not None:
            evader.set_goal(*self.goal)
        return evader

    def update(self, evader: LiveEvader, before: 'Scenario') -> None:
        """Change an evader in flight, from the settings that it had `before` to these."""
        placed = [f'sites.{name}' for name in before.sites] + ['geo_fence'] * bool(before.fence)
        if lost := [name for name in self.unplaced if name in placed]:
            raise SettingsError(f'{lost[0]} cannot be given in degrees before a satellite fix')
        if self.sites != before.sites:
            evader.set_sites(self.sites.values())
        if (self.fence, self.obstacles) != (before.fence, before.obstacles):
            evader.set_polygons(self.fence, self.obstacles.values())
        evader.retune(self.vehicle, self.tuning)
        evader.odom_timeout = self['odom_timeout']

    def _site(self, name: str, place: Point) -> Site:
        site = {field.name: self[f'sites.{name}.{field.name}'] for field in fields(Site)}
        site['x'], site['y'] = place
        if site['pursuers'] < 0:
            site['pursuers'] = None
        site['flight_time'] = site['flight_time'] or None
        return Site(**site)

    def _place(self, name: str) -> Point | None:
        if (latitude := self[f'{name}.latitude']) is not None:
            return self._project(name, (latitude, self[f'{name}.longitude']))
        return None if self[f'{name}.x'] is None else (self[f'{name}.x'], self[f'{name}.y'])

    def _project(self, name: str, place: Point) -> Point | None:
        if abs(place[0]) > 90.0 or abs(place[1]) > 180.0:
            raise SettingsError(f'{name} must be latitudes and longitudes, not {place}')
        if self.anchor is None:
            self.unplaced.append(name)
            return None
        point = self.anchor.place(name, *place)
        return point.real, point.imag

    def _fence(self) -> Polygon | None:
        if self['geo_fence']:
            places = [self._project('geo_fence', place) for place in _paired(self['geo_fence'])]
            return [place for place in places if place] or None
        return _paired(self['fence']) if self['fence'] else None

    def _obstacles(self) -> dict[str, Polygon]:
        listed = enumerate(json.loads(self['obstacles'] or '[]'))
        return {f'obstacles[{k}]': [(x, y) for x, y in corners] for k, corners in listed} | {
            name: _paired(numbers)
            for name, numbers in self.values.items()
            if name.startswith('obstacles.') and numbers
        }

    def _check_polygons(self) -> None:
        fences = {name: _paired(self[name]) for name in ('fence', 'geo_fence') if self[name]}
        if fences or self.obstacles:
            from rlp_nav.core.knowledge import polygons  # shapely is slow to load

            try:
                for name, corners in (fences | self.obstacles).items():
                    polygons.checked_polygon(name, corners)
                if self.polygons:
                    polygons.Polygons(self.fence, self.obstacles.values())
            except ValueError as error:
                raise SettingsError(str(error)) from None


def _paired(numbers: list[float]) -> Polygon:
    return list(zip(numbers[::2], numbers[1::2], strict=True))
