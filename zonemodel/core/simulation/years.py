"""The downtime and cost of each calendar year, for each load and for the whole system."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from zonemodel.core.figure import H
from zonemodel.core.results import YearlyRisk, Years
from zonemodel.core.simulation.arrays import Floats, runs
from zonemodel.core.simulation.histogram import Histogram
from zonemodel.core.simulation.history import Outages
from zonemodel.core.study import Load


class _Price(NamedTuple):
    each: float
    hourly: float

    @classmethod
    def of(cls, load: Load) -> "_Price":
        return cls(load.cost_per_outage + load.cost_per_hour * load.restart_time, load.cost_per_hour)


_FREE = _Price(0.0, 0.0)


class _Subject:
    """A point with its loads, or the whole system. Loads at one price share a histogram."""

    def __init__(self) -> None:
        self.clear = 0
        self.downtime = Histogram()
        self.costs: dict[_Price, Histogram] = {}
        self.loads: dict[_Price, int] = {}
        self.weight = 0.0
        """In SAIDI."""


class YearTally:
    """For each batch: `begin`, then `add` each point, then `end`."""

    def __init__(self, loads: Sequence[Load]) -> None:
        self._loads = loads
        self._points: dict[int, _Subject] = {}
        customers = sum(load.customers for load in loads)
        for load in loads:
            point, price = self._points.setdefault(load.point, _Subject()), _Price.of(load)
            point.weight += load.customers / customers if customers else 1 / len(loads)
            if price != _FREE:
                point.costs.setdefault(price, Histogram())
                point.loads[price] = point.loads.get(price, 0) + 1
        self.histograms = sum(1 + len(point.costs) for point in self._points.values())
        self._system, self._system_cost = _Subject(), Histogram()
        self._years = 0
        self.begin(0)

    def begin(self, years: int) -> None:
        self._saidi, self._cost, self._hit = np.zeros(years), np.zeros(years), np.zeros(years, bool)

    def add(self, zone: int, outages: Outages) -> None:
        if (point := self._points.get(zone)) is None:
            return
        count, hours = _by_year(outages, len(self._hit))
        hit = (count > 0) | (hours > 0)
        point.clear += len(hit) - int(np.count_nonzero(hit))
        point.downtime.add(hours)
        self._hit |= hit
        self._saidi += point.weight * hours
        for price, histogram in point.costs.items():
            cost = price.each * count + price.hourly * hours
            histogram.add(cost)
            self._cost += point.loads[price] * cost

    def end(self) -> None:
        self._years += len(self._hit)
        self._system.clear += len(self._hit) - int(np.count_nonzero(self._hit))
        self._system.downtime.add(self._saidi)
        self._system_cost.add(self._cost)

    def result(self) -> Years | None:
        if not self._loads:
            return None
        summary, no_cost = cache(Histogram.summary), Histogram()

        def risk(subject: _Subject, costs: Histogram) -> YearlyRisk:
            (downtime, downtime_curve), (cost, cost_curve) = summary(subject.downtime), summary(costs)
            return YearlyRisk(subject.clear / self._years, downtime, cost, downtime_curve, cost_curve)

        priced = [(self._points[load.point], _Price.of(load)) for load in self._loads]
        risks = [risk(point, point.costs.get(price, no_cost)) for point, price in priced]
        return Years(risks, risk(self._system, self._system_cost))


def _by_year(outages: Outages, years: int) -> tuple[Floats, Floats]:
    """An interruption counts in the year in which it begins, and each of its hours where it falls."""
    begin, end, _, inherited = outages
    year = np.minimum((begin / H).astype(np.int64), years - 1)
    year_end = (year + 1) * H
    hours = np.bincount(year, np.minimum(end, year_end) - begin, years).astype(float, copy=False)
    over = np.flatnonzero(end > year_end)
    if len(over):
        outage, later = runs(year[over] + 1, np.ceil(end[over] / H).astype(np.int64) - year[over] - 1)
        np.add.at(hours, later, np.minimum(end[over][outage] - later * H, H))
    return np.bincount(year[inherited:], None, years).astype(float), hours
