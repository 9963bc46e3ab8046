"""A fix: where a pursuer was, to within a distance."""

from dataclasses import dataclass
from math import inf


@dataclass(slots=True)
class Fix:
    """A pursuer was within `error` of `point` at `time`. An infinite error places it nowhere."""

    time: float
    point: complex
    error: float = 0.0

    @property
    def is_placed(self) -> bool:
        return self.error < inf

    def or_earlier(self, earlier: 'Fix', speed: float) -> 'Fix':
        """Return the smallest disc that holds the pursuer if either fix is right."""
        grown = earlier.error + speed * (self.time - earlier.time)
        apart = abs(earlier.point - self.point)
        if apart + self.error <= grown:
            return Fix(self.time, earlier.point, grown)
        if apart + grown <= self.error:
            return self
        radius = 0.5 * (apart + self.error + grown)
        share = (radius - self.error) / apart
        return Fix(self.time, self.point + share * (earlier.point - self.point), radius)
