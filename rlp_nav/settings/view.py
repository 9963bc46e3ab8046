"""How a scene is framed, for the markers and RViz alike. Positions are complex, x + iy."""

from collections.abc import Iterable
from dataclasses import dataclass

from rlp_nav.core.model import Site, site_radius

_ASPECT = 1.4
# In units. A column of text stands to the right of the scene, where no shape runs through it.
_COLUMN, _CAMERA = 235.0, 52.0  # from the scene's centre
_WINDOW = 480.0 + 335.0j  # what RViz first shows


@dataclass(frozen=True)
class View:
    """A scene and its margins, `width` metres across, about `centre`."""

    centre: complex
    width: float

    @property
    def unit(self) -> float:
        """The width of a thin line [m]."""
        return self.width / 450.0

    @property
    def camera(self) -> complex:
        """The middle of the scene and the column together."""
        return self.centre + _CAMERA * self.unit

    def column(self, height: float) -> complex:
        """Return the place for a line of text, this many units above the middle."""
        return self.centre + complex(_COLUMN, height) * self.unit

    def shows(self, point: complex) -> bool:
        offset = 2.0 * (point - self.camera) / self.unit
        return abs(offset.real) <= _WINDOW.real and abs(offset.imag) <= _WINDOW.imag


def view_of(sites: Iterable[Site], points: Iterable[complex]) -> View:
    discs = [(site.x, site.y, site_radius(site)) for site in sites]
    discs += [(point.real, point.imag, 0.0) for point in points]
    left = min((x - radius for x, _, radius in discs), default=0.0)
    right = max((x + radius for x, _, radius in discs), default=0.0)
    bottom = min((y - radius for _, y, radius in discs), default=0.0)
    top = max((y + radius for _, y, radius in discs), default=0.0)
    width = 1.35 * max(right - left, _ASPECT * (top - bottom)) or 10.0
    return View(0.5 * complex(left + right, top + bottom), width)
