"""The distribution of a yearly figure, in memory that does not grow with the years."""

import numpy as np

from zonemodel.core.results import Spread
from zonemodel.core.simulation.arrays import Floats

BIN_WIDTH = 0.004
"""Relative. The values in one bin are kept as their mean, so a value that recurs stays as it is."""
_LOOSE = 500
"""So many values may wait outside the bins."""
_CURVE = np.geomspace(1, 0.005, 31)[1:]
"""Where the curve has its points: by the share of the years above zero that are worse."""


class Histogram:
    __slots__ = ("_binned", "_counts", "_values", "_years")

    def __init__(self) -> None:
        self._years = self._binned = 0
        self._values: Floats = np.zeros(0)
        """Those above zero."""
        self._counts = np.zeros(0, np.uint32)

    def add(self, yearly: Floats) -> None:
        self._years += len(yearly)
        values = yearly[np.flatnonzero(yearly > 0)]
        self._values = np.concatenate([self._values, values])
        self._counts = np.concatenate([self._counts, np.ones(len(values), np.uint32)])
        if len(self._values) > self._binned + _LOOSE:
            self._merge()

    def summary(self) -> tuple[Spread, list[tuple[float, float]]]:
        """The percentiles, and the curve of values with the chance that a year has more."""
        above_zero = int(self._counts.sum())
        if not above_zero:
            return Spread(0.0, 0.0, 0.0), []
        values, which = np.unique(np.append(self._values, 0.0), return_inverse=True)
        up_to = np.cumsum(np.bincount(which, np.append(self._counts, self._years - above_zero)))
        spread = Spread(*values[up_to.searchsorted(np.array([50, 90, 99]) * self._years / 100)].tolist())
        points = np.unique(np.append(0, up_to.searchsorted(self._years - above_zero * _CURVE)))
        chances = (self._years - up_to[points]) / self._years
        return spread, list(zip(values[points].tolist(), chances.tolist(), strict=True))

    def _merge(self) -> None:
        logs = np.floor(np.log(self._values) / BIN_WIDTH).astype(np.int64)
        bins = logs - logs.min()
        counts = np.bincount(bins, self._counts)
        # The mean is taken about one of the bin's own values, so that equal values suffer no rounding.
        sample = np.zeros(len(counts))
        sample[bins] = self._values
        excess = np.bincount(bins, (self._values - sample[bins]) * self._counts)
        used = np.flatnonzero(counts)
        self._values = sample[used] + excess[used] / counts[used]
        self._counts = counts[used].astype(np.uint32)
        self._binned = len(used)
