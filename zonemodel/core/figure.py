"""How often and how long something is out, and the measures that follow from the two."""

import math
from typing import NamedTuple

H = 8760.0
"""Hours in a year."""


class Figure(NamedTuple):
    rate: float
    """Failures a year."""
    downtime: float
    """Hours a year."""

    @property
    def mttr(self) -> float | None:
        return self.downtime / self.rate if self.rate else None

    @property
    def availability(self) -> float:
        return H / (H + self.downtime)

    @property
    def mtbf(self) -> float | None:
        """In years."""
        return 1 / self.rate if self.rate else None

    @property
    def reliability(self) -> float:
        """The chance of a year without a failure."""
        return math.exp(-self.rate)


NEVER = Figure(0.0, 0.0)
