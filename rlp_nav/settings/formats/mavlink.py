"""Turns MAVLink mission items into waypoints, and lists all that will not be carried out."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from rlp_nav.core.model import MAX_WAYPOINTS
from rlp_nav.settings.formats import text
from rlp_nav.settings.formats.features import outline_of
from rlp_nav.settings.formats.jumps import Item, in_flying_order, is_part_of_a_jump
from rlp_nav.settings.geodesy import Degrees
from rlp_nav.settings.spec import SettingsError

_WAYPOINT, _LOITER_FOR_EVER, _RETURN = 16, 17, 20
_TAKE_OFFS, _LANDINGS, _FENCE_PIECES = (22, 84), (21, 85), range(5001, 5005)
_FENCE_RETURN, _INCLUSIONS, _CIRCLES = 5000, (5001, 5003), (5003, 5004)
_ABOVE_SEA, _ABOVE_HOME, _ABOVE_TERRAIN, _NO_POSITION = (0, 5), (3, 6), (10, 11), 2
_LAST_NAVIGATION = 95  # every lower number moves the vehicle
# Those that are flown to, and what is left out of each.
_PLACES = {
    _WAYPOINT: '',
    _LOITER_FOR_EVER: 'the mission ends at this loiter',
    **dict.fromkeys((18, 19, 31), 'the loiter is passed as a waypoint'),
    **dict.fromkeys(_LANDINGS, 'the mission ends here, and the autopilot is left to land'),
    **dict.fromkeys(_TAKE_OFFS, 'the take-off is left to the autopilot'),
    82: 'the spline is flown as a plain waypoint',
    94: 'the payload is not placed',
}
_ENDS = {_RETURN: 'the return', _LOITER_FOR_EVER: 'an endless loiter'}
_ENDS |= dict.fromkeys(_LANDINGS, 'the landing')
_CHANGE_THE_ROUTE = {
    176: 'a change of mode',
    179: 'a change of home',
    185: 'an end of the flight',
    190: 'a landing at a rally point',
    191: 'a go-around',
    192: 'a reposition',
    224: 'a change of the current item',
    300: 'a start of the mission',
    42702: 'a script',
    42703: 'a time at an attitude',
}
_LEFT_OUT = {
    93: 'the delay',
    112: 'the delay',
    115: 'the change of yaw',
    178: 'the change of speed',
    189: 'the start of the landing sequence',
    3000: 'the VTOL transition',
    5100: 'the rally point',
    **dict.fromkeys((80, 195, 196, 197, 201), 'the region of interest'),
    **dict.fromkeys((203, 205, 206, 530, 1000, 2000, 2001, 2500, 2501), 'the camera command'),
}


@dataclass(frozen=True)
class Waypoint:
    """A `place` of None is where the vehicle took off.

    `height` is above home [m], and None where the vehicle keeps the one that it has.
    """

    label: str
    place: Degrees | None
    height: float | None = None


@dataclass(frozen=True)
class Area:
    """A polygon, or with a `radius` [m] a circle about its one corner."""

    label: str
    corners: list[Degrees]
    is_inclusive: bool
    radius: float = 0.0


@dataclass
class MissionFile:
    """`notes` list, by item, what the file asks for that is not done."""

    home: Degrees | None = None
    home_altitude: float | None = None
    waypoints: list[Waypoint] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def set_home(self, position: Any) -> None:
        """A latitude and a longitude of 0 mean that the file has none."""
        latitude, longitude, *rest = map(parameter, text.listed('it', position, 2))
        if latitude or longitude:
            self.home, self.home_altitude = text.degrees(*position[:2]), rest[0] if rest else None

    def take_fence(self, items: list[Item]) -> list[Item]:
        """Add the pieces of a fence, and return the other items."""
        self.areas += _fence([item for item in items if item.command in _FENCE_PIECES])
        return [item for item in items if item.command not in (*_FENCE_PIECES, _FENCE_RETURN)]

    def follow(self, items: list[Item]) -> None:
        height, end, reached = None, 'an endless jump', set()
        for index in in_flying_order(items, self.notes):
            reached.add(index)
            if is_part_of_a_jump(item := items[index]):
                continue
            with text.naming(item.label):
                height = self._take(item, height)
                if len(self.waypoints) > MAX_WAYPOINTS:
                    raise SettingsError(
                        f'with any jumps, it is past the limit of {MAX_WAYPOINTS} waypoints'
                    )
            if item.command in _ENDS:
                end = _ENDS[item.command]
                break
        last = max(reached, default=0)
        for index, item in enumerate(items):
            if index not in reached:
                cause = f'it comes after {end}' if index > last else 'a jump passes over it'
                self.notes.append(f'{item.label}: {cause}, so it is never reached')

    def _take(self, item: Item, height: float | None) -> float | None:
        """Add an item, and return the height that is in force after it."""
        command, (first, second, *_, latitude, longitude, _) = item.command, item.parameters
        if command == _RETURN:
            self.waypoints.append(Waypoint(item.label, None, height))
            self.notes.append(
                f'{item.label}: it flies home, and leaves the landing to the autopilot'
            )
            return height
        if command not in _PLACES:
            self._leave_out(item)
            return height
        if item.frame not in (*_ABOVE_SEA, *_ABOVE_HOME, *_ABOVE_TERRAIN, _NO_POSITION):
            raise SettingsError(f'its frame, {item.frame}, is not latitude and longitude')
        left_out = [_PLACES[command]] * bool(_PLACES[command])
        if command == _WAYPOINT:
            left_out += [f'it does not wait there for {first:g} s'] * (first > 0.0)
            left_out += ['its acceptance radius is goal_tolerance'] * (second > 0.0)
        left_out += ['it does not wait there to be told to go on'] * (not item.goes_on)
        if command not in _LANDINGS and item.frame != _NO_POSITION:
            height = _height(item, self.home_altitude, left_out) or height
        if (latitude or longitude) and item.frame != _NO_POSITION:
            self.waypoints.append(Waypoint(item.label, text.degrees(latitude, longitude), height))
        elif not _PLACES[command]:
            left_out.append('it has no position, so it is no waypoint')
        self.notes += [f'{item.label}: {"; ".join(left_out)}'] * bool(left_out)
        return height

    def _leave_out(self, item: Item) -> None:
        command = item.command
        moves = command <= _LAST_NAVIGATION and command not in _LEFT_OUT
        if moves or command in _CHANGE_THE_ROUTE:
            name = _CHANGE_THE_ROUTE.get(command, 'a manoeuvre')
            raise SettingsError(
                f'{name} (command {command}) would change the route: replace it with waypoints'
            )
        name = _LEFT_OUT.get(command, 'it')
        self.notes.append(f'{item.label}: {name} (command {command}) is not carried out')


def parameter(value: Any) -> float:
    return 0.0 if value is None or str(value).lower() == 'nan' else text.number('a value', value)


def _fence(pieces: list[Item]) -> Iterator[Area]:
    """A piece's first parameter is its circle's radius, or how many corners its polygon has."""
    while pieces:
        command, size = pieces[0].command, pieces[0].parameters[0]
        count = 1 if command in _CIRCLES else int(size)
        own, pieces = pieces[: max(1, count)], pieces[max(1, count) :]
        with text.naming(own[0].label):
            if command in _CIRCLES and size <= 0.0:
                raise SettingsError('the radius of its circle must be above 0')
            alike = sum((one.command, one.parameters[0]) == (command, size) for one in own)
            if command not in _CIRCLES and not 3 <= count == alike:
                raise SettingsError(
                    f'its polygon is said to have {size:g} corners, and has {alike}'
                )
            corners = [text.degrees(*one.parameters[4:6]) for one in own]
            corners = corners if command in _CIRCLES else outline_of(corners)
        yield Area(own[0].label, corners, command in _INCLUSIONS, size * (command in _CIRCLES))


def _height(item: Item, home_altitude: float | None, left_out: list[str]) -> float | None:
    if not (height := item.parameters[6]):  # to an autopilot, this means the present one
        return None
    if item.frame in _ABOVE_TERRAIN:
        left_out.append('its height is above terrain, which is not known, so it is not flown')
        return None
    if item.frame in _ABOVE_SEA:
        if not home_altitude:
            left_out.append("its height is not flown, since the file does not give home's")
            return None
        height -= home_altitude
    left_out += ['its height is not above home, so it is not flown'] * (height <= 0.0)
    return height if height > 0.0 else None
