"""How a scene is framed, for the markers and RViz alike. Positions are complex, x + iy."""

from collections.abc import Iterable
from dataclasses import dataclass

from rlp_nav.core.model import Site, site_radius

_ASPECT = 1.4


@dataclass(frozen=True)
class View:
    """A window of `width` metres about `centre`, with places for a line of text and a key."""

    centre: complex
    width: float
    caption: complex
    key: complex

    @property
    def unit(self) -> float:
        """The width of a thin line [m]."""
        return self.width / 450.0


def view_of(sites: Iterable[Site], points: Iterable[complex]) -> View:
    discs = [(site.x, site.y, site_radius(site)) for site in sites]
    discs += [(point.real, point.imag, 0.0) for point in points]
    left = min((x - radius for x, _, radius in discs), default=0.0)
    right = max((x + radius for x, _, radius in discs), default=0.0)
    bottom = min((y - radius for _, y, radius in discs), default=0.0)
    top = max((y + radius for _, y, radius in discs), default=0.0)
    width = 1.35 * max(right - left, _ASPECT * (top - bottom)) or 10.0
    middle = 0.5 * (left + right)
    places = (complex(middle, y) for y in (top + 0.05 * width, bottom - 0.05 * width))
    return View(complex(middle, 0.5 * (top + bottom)), width, *places)
