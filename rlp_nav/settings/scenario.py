"""A scenario: checked parameters, with all that they place on the ground."""

import math
from collections.abc import Mapping
from copy import copy
from dataclasses import fields
from typing import Any

from rlp_nav.core.model import Site, Tuning, Vehicle
from rlp_nav.core.motion import Point
from rlp_nav.settings.attachments import Attachments, Part
from rlp_nav.settings.far import without_far
from rlp_nav.settings.geodesy import Anchor
from rlp_nav.settings.ground import Placer
from rlp_nav.settings.ground import Polygon as Polygon
from rlp_nav.settings.schema import FILES, SettingsError, Values, site_names, validated

# How the names begin of all but sites that is placed on the ground, or that places it.
_PLACES: tuple[str, ...] = (
    'goal.',
    'waypoints',
    'fence',
    'obstacles',
    'geo_',
    'navsat',
    'sim.start',
    *FILES,
)
_PLACES += ('site_defaults.',)
_LEAST_TIMEOUT = 3.0  # periods: one to last, one to be late by, and one to change over in


class Scenario:
    """Parameters by dotted name, with defaults. Raises SettingsError for a bad one.

    Attributes:
        anchor: what places a latitude and longitude: one that was given, or else `geo_origin`.
        unplaced: the sites, places and polygons that are left out for want of one.
        has_degrees: whether anything is given by latitude and longitude.
        file_notes: what the files and lists hold that is not used.
        waypoints: those of the mission, which takes the place of any `goal`.
    """

    def __init__(
        self,
        given: Mapping[str, Any],
        anchor: Anchor | None = None,
        attached: Attachments | None = None,
    ) -> None:
        self.given: Values = {name: value for name, value in given.items() if value is not None}
        if attached is None:
            (attached := Attachments().read(given)).check_apart_from(self.given)
        self.attached, self._given_anchor = attached, anchor
        self.anchor, values = anchor or _origin(self.given), {**attached.site_values, **given}
        if self.anchor:
            values, attached = without_far(values, attached, self.anchor)
        attached.check_complete(values)
        self.values, self.file_notes = validated(values), attached.notes
        self.sites: dict[str, Site] = {}
        self.unplaced, self.has_degrees = list[str](), False
        self._set_bounds()
        self._place_start(ground := Placer(self.values, self.anchor, attached))
        home = self['sim.start.x'], self['sim.start.y']
        self.goal, self.waypoints = ground.place('goal'), ground.waypoints(home)
        self.fence, self.obstacles = ground.polygons()
        self.file_notes += ground.notes
        self._place_sites(site_names(self.values), ground)

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    @property
    def needs_yaw(self) -> bool:
        return self['command_frame'] != 'world' or self.vehicle.max_turn_rate < math.inf

    @property
    def watchdog_timeout(self) -> float:
        given: float = self['watchdog_timeout']
        return given and max(given, _LEAST_TIMEOUT * self.tuning.period)

    @property
    def start(self) -> complex:
        return complex(self['sim.start.x'], self['sim.start.y'])

    @property
    def wind(self) -> complex | None:
        """The steady wind that the evader is told of, if there is one."""
        x, y = self['wind.x'], self['wind.y']
        return None if x is None and y is None else complex(x or 0.0, y or 0.0)

    @property
    def has_mission(self) -> bool:
        """Whether there are waypoints, even if they cannot be placed yet."""
        return bool(self['waypoints'] or self.attached.mission.waypoints)

    @property
    def stops(self) -> list[Point]:
        """The waypoints, or else the goal, or nothing."""
        return self.waypoints or ([self.goal] if self.goal else [])

    @property
    def heights(self) -> list[float | None]:
        """That of each waypoint above home, if the mission gives it."""
        listed = [] if self['waypoints'] else self.attached.mission.waypoints
        return [waypoint.height for waypoint in listed]

    @property
    def returns(self) -> list[int]:
        """The indices of the waypoints that stand for where the vehicle took off."""
        listed = [] if self['waypoints'] else self.attached.mission.waypoints
        return [index for index, waypoint in enumerate(listed) if waypoint.place is None]

    @property
    def polygons(self) -> list[Polygon]:
        return [*([self.fence] if self.fence else []), *self.obstacles.values()]

    def changed(self, changes: Mapping[str, Any]) -> 'Scenario':
        """Return a copy with `changes` made. None unsets a parameter."""
        changes = {k: value for k, value in changes.items() if value is not None or k in self.given}
        merged = {**self.given, **changes}
        is_placing = any(v is None or name.startswith(_PLACES) for name, v in changes.items())
        listed = (
            n for n in changes if f'{n.rpartition(".")[0]}.latitude' in self.attached.site_values
        )
        if is_placing or any(name not in self.values for name in listed):  # one that was far away
            merged = {name: value for name, value in merged.items() if value is not None}
            attached = self.attached.read(changes)
            if changes.get('sites_file'):
                attached.check_apart_from(merged)
            return Scenario(merged, self._given_anchor, attached)
        # The work is in proportion to the changes, since a node gets a file's values one by one.
        new = copy(self)
        new.given, new.values, new.sites = merged, validated(changes, self.values), dict(self.sites)
        new._set_bounds()
        new._place_sites(site_names(changes), Placer(new.values, new.anchor, new.attached))
        return new

    def anchored(self, anchor: Anchor) -> 'Scenario':
        return Scenario(self.given, anchor, self.attached)

    def attaching(self, name: str, part: Part) -> 'Scenario':
        return Scenario(self.given, self._given_anchor, self.attached.with_part(name, part))

    def check_placed(self) -> None:
        if lost := self.unplaced or ['sim.start'] * (self._starts_in_degrees and not self.anchor):
            raise SettingsError(f'{lost[0]} has a latitude: a simulation needs geo_origin')

    def _set_bounds(self) -> None:
        values = self.values
        try:
            self.vehicle = Vehicle(**{f.name: values[f'vehicle.{f.name}'] for f in fields(Vehicle)})
        except ValueError as error:
            raise SettingsError(f'vehicle.{error}') from None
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
            wind_timeout=values['wind_timeout'],
        )

    def _place_sites(self, names: list[str], ground: Placer) -> None:
        labels = {f'sites.{name}' for name in names}
        for name in names:
            if self[f'sites.{name}.enabled'] and (place := ground.place(f'sites.{name}')):
                self.sites[name] = self._site(name, place)
            else:
                self.sites.pop(name, None)
        self.unplaced = [name for name in self.unplaced if name not in labels] + ground.unplaced
        self.has_degrees |= ground.has_degrees
        if self.unplaced and not self['navsat_topic']:
            raise SettingsError(
                f'{self.unplaced[0]} has a latitude: set geo_origin or navsat_topic'
            )

    def _place_start(self, ground: Placer) -> None:
        """A simulation starts where it is told to, or else at the mission's home."""
        home = self.attached.mission.home
        if (latitude := self['sim.start.latitude']) is not None:
            home = latitude, self['sim.start.longitude']
        elif self.given.keys() & {'sim.start.x', 'sim.start.y'}:
            home = None
        self._starts_in_degrees = home is not None
        for start in ground.project('the start', [home] if home and self.anchor else []):
            self.values['sim.start.x'], self.values['sim.start.y'] = start

    def _site(self, name: str, place: Point) -> Site:
        site = {field.name: self[f'sites.{name}.{field.name}'] for field in fields(Site)}
        site['x'], site['y'] = place
        if site['pursuers'] < 0:
            site['pursuers'] = None
        site['flight_time'] = site['flight_time'] or None
        return Site(**site)


def _origin(given: Values) -> Anchor | None:
    values = validated({name: v for name, v in given.items() if name.startswith('geo_origin.')})
    latitude, longitude, yaw, projection = (
        values[f'geo_origin.{key}'] for key in ('latitude', 'longitude', 'yaw', 'projection')
    )
    if latitude is None:
        return None
    return Anchor(latitude, longitude, 0j, yaw, projection.replace('auto', 'wgs84'))
