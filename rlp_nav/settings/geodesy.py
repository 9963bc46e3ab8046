"""Latitude and longitude on the planning frame's plane. Points are complex numbers, x + iy."""

from cmath import rect
from dataclasses import dataclass, replace
from math import atan2, cos, hypot, radians, remainder, sin

from rlp_nav.settings.spec import SettingsError

FURTHEST = 100e3  # m, at which the plane is 4 m short of the ground
_PX4_EARTH, _ARDUPILOT_EARTH = 6_371_000.0, 6_378_100.0  # m
_STEPS = 12  # of an inversion, each of which gains over a digit

Degrees = tuple[float, float]
"""A latitude and a longitude."""


def _tangent_plane(origin: Degrees, place: Degrees) -> complex:
    import pymap3d  # only those who give a latitude need it

    east, north, _ = pymap3d.geodetic2enu(*place, 0.0, *origin, 0.0)
    return complex(east, north)


def _azimuthal(origin: Degrees, place: Degrees) -> complex:
    """Keep the distance and the bearing from the origin, on a sphere."""
    first, second, apart = radians(origin[0]), radians(place[0]), radians(place[1] - origin[1])
    east = cos(second) * sin(apart)
    north = cos(first) * sin(second) - sin(first) * cos(second) * cos(apart)
    up = sin(first) * sin(second) + cos(first) * cos(second) * cos(apart)
    return rect(_PX4_EARTH * atan2(hypot(east, north), up), atan2(north, east))


def _equirectangular(origin: Degrees, place: Degrees) -> complex:
    east = remainder(place[1] - origin[1], 360.0) * cos(radians(0.5 * (origin[0] + place[0])))
    return _ARDUPILOT_EARTH * complex(radians(east), radians(place[0] - origin[0]))


def distance(one: Degrees, other: Degrees) -> float:
    return abs(_azimuthal(one, other))


def extent(corners: list[Degrees]) -> float:
    """Return how far a polygon reaches from its first corner [m]."""
    return max((distance(corners[0], corner) for corner in corners), default=0.0)


PROJECTIONS = {'wgs84': _tangent_plane, 'px4': _azimuthal, 'ardupilot': _equirectangular}


@dataclass(frozen=True)
class Anchor:
    """A place that is at `point`, in a frame whose x axis is `yaw` from east."""

    latitude: float
    longitude: float
    point: complex = 0j
    yaw: float = 0.0
    projection: str = 'wgs84'

    def place(self, name: str, latitude: float, longitude: float, size: float = 0.0) -> complex:
        """Something of a `size` may be that much further off, since its edge is not."""
        own = self.latitude, self.longitude
        if not (away := distance(own, (latitude, longitude))) <= FURTHEST + size:
            is_swapped = abs(longitude) <= 90.0 and distance(own, (longitude, latitude)) <= FURTHEST
            raise SettingsError(
                f'{name} is {away / 1e3:.0f} km away, and the limit is {FURTHEST / 1e3:.0f}'
                + ': are latitude and longitude swapped?' * is_swapped
            )
        return self._project((latitude, longitude))

    def degrees(self, point: complex) -> Degrees:
        place = self.latitude, self.longitude
        for _ in range(_STEPS):
            place = self._moved(place, point - self._project(place))
        return place

    def about_the_origin(self) -> 'Anchor':
        """Return it as an autopilot has it, which projects about its local frame's own origin."""
        if self.projection == 'wgs84' or abs(self.point) > FURTHEST:
            return self
        own, anchor = (self.latitude, self.longitude), replace(self, point=0j)
        for _ in range(_STEPS):
            off = anchor._project(own) - self.point
            latitude, longitude = self._moved((anchor.latitude, anchor.longitude), off)
            anchor = replace(anchor, latitude=latitude, longitude=longitude)
        return anchor

    def _project(self, place: Degrees) -> complex:
        east_north = PROJECTIONS[self.projection]((self.latitude, self.longitude), place)
        return self.point + east_north * rect(1.0, -self.yaw)

    def _moved(self, place: Degrees, offset: complex) -> Degrees:
        """Return about where an offset in the frame leads from a place."""
        step = offset * rect(1.0 / radians(_PX4_EARTH), self.yaw)
        longitude = place[1] + step.real / max(1e-6, cos(radians(place[0])))
        return max(-90.0, min(90.0, place[0] + step.imag)), remainder(longitude, 360.0)
