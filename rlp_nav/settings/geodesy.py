"""Latitude and longitude on the planning frame's plane. Points are complex numbers, x + iy."""

from cmath import rect
from dataclasses import dataclass

from rlp_nav.settings.spec import SettingsError

_FURTHEST = 100e3  # m, at which the plane is 4 m short of the ground


@dataclass(frozen=True)
class Anchor:
    """A place on WGS 84 that is at `point`, in a frame whose x axis is `yaw` from east."""

    latitude: float
    longitude: float
    point: complex = 0j
    yaw: float = 0.0

    def place(self, name: str, latitude: float, longitude: float) -> complex:
        import pymap3d  # only those who give a latitude need it

        east, north, up = pymap3d.geodetic2enu(
            latitude, longitude, 0.0, self.latitude, self.longitude, 0.0
        )
        if not (distance := abs(complex(abs(complex(east, north)), up))) <= _FURTHEST:
            raise SettingsError(
                f'{name} is {distance / 1e3:.0f} km away, and the limit is {_FURTHEST / 1e3:.0f}: '
                'are latitude and longitude swapped?'
            )
        return self.point + complex(east, north) * rect(1.0, -self.yaw)
