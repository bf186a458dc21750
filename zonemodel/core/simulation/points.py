"""A point's rate and downtime, added up batch by batch, and how far they can be trusted."""

import math
from functools import cache

import numpy as np

from zonemodel.core.figure import NEVER, Figure, H
from zonemodel.core.network import INSTANT
from zonemodel.core.results import Estimate, PointResult
from zonemodel.core.simulation.arrays import Floats
from zonemodel.core.simulation.history import Outages

FEW = 20
"""With fewer interruptions than this, a point gets an upper bound."""
BLOCKS = 400
"""The run is cut into at least so many blocks of time, whose totals show the scatter."""
_Z = 1.96


class PointTally:
    __slots__ = ("_count", "_hours", "_run_years", "_switched")

    def __init__(self, run_years: int) -> None:
        self._run_years = run_years
        self._count, self._hours = _Total(), _Total()
        self._switched = NEVER

    def add(self, outages: Outages, years: int) -> None:
        begin, end, switched, inherited = outages
        blocks = math.ceil(BLOCKS * years / self._run_years)
        share = years / blocks / self._run_years
        block = np.minimum((begin * (blocks / (years * H))).astype(np.int64), blocks - 1)
        hours = end - begin
        counts, sums = np.bincount(block[inherited:], None, blocks), np.bincount(block, hours, blocks)
        self._count.add(counts.astype(float), share, len(hours) - inherited)
        self._hours.add(sums.astype(float), share, float((hours * hours).sum()))
        self._switched = Figure(
            self._switched.rate + int(np.count_nonzero(switched[inherited:])),
            self._switched.downtime + float((hours * switched).sum()),
        )

    def result(self, longest: float, rare_variance: float) -> PointResult:
        """Given the point's limit on the mean length of an interruption, and what the run may have missed."""
        count, hours = self._count.total, self._hours.total
        width = Figure(self._count.half_width(), max(self._hours.half_width(), _Z * math.sqrt(rare_variance)))
        bound = None
        if count < FEW and longest:
            most = max(_poisson_bound(round(count)), count + width.rate)
            each = longest if longest > INSTANT else 0.0
            bound = Figure(most, max(most * each, hours + width.downtime))
            width = Figure(bound.rate - count, bound.downtime - hours)
        switched = Figure(self._switched.rate, min(self._switched.downtime, hours))
        estimate = Estimate(self._yearly(width), round(count), bound and self._yearly(bound))
        return PointResult(
            self._yearly(Figure(count, hours)), "simulation", self._yearly(switched), estimate=estimate
        )

    def _yearly(self, total: Figure) -> Figure:
        return Figure(total.rate / self._run_years, total.downtime / self._run_years)


class _Total:
    """A sum over the run, and its variance."""

    __slots__ = ("_apart", "_by_share", "_shares", "_squares", "total")

    def __init__(self) -> None:
        self.total = self._squares = self._by_share = self._shares = self._apart = 0.0

    def add(self, blocks: Floats, share: float, squares: float) -> None:
        """The sums in blocks that are each this share of the run, and the squares of the single terms."""
        total = float(blocks.sum())
        self.total += total
        self._squares += float((blocks * blocks).sum())
        self._by_share += total * share
        self._shares += len(blocks) * share**2
        self._apart += squares

    def half_width(self) -> float:
        """The wider side of a score interval, in which the variance grows with the mean.

        The blocks show interruptions that come in clusters. The variance is never taken to be less than
        if they came apart, since the blocks of a short run are too short to be independent.
        """
        if not self.total:
            return 0.0
        scatter = self._squares - 2 * self.total * self._by_share + self.total**2 * self._shares
        variance = max(scatter / (1 - self._shares), self._apart)
        skew = _Z**2 * variance / self.total / 2
        return skew + math.sqrt(_Z**2 * variance + skew**2)


@cache
def _poisson_bound(count: int) -> float:
    """The mean at which so few events have a chance of 5 %."""
    low, high = 0.0, 2.0 * count + 10
    for _ in range(60):
        mean = (low + high) / 2
        chance = math.exp(-mean) * sum(mean**n / math.factorial(n) for n in range(count + 1))
        low, high = (mean, high) if chance > 0.05 else (low, mean)
    return high
