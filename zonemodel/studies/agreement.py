"""Whether three methods agree on a point, once the simulation's chance is allowed for."""

import math
from statistics import NormalDist
from typing import Literal, NamedTuple

from zonemodel.core.figure import Figure
from zonemodel.core.results import PointResult

TOLERANCE = 0.01
FALSE_ALARM = 0.05
"""The chance that a sound model has any point flagged, and that one 95 % interval misses."""

Verdict = Literal["agree", "disagree", "too few to judge"]
_MEASURES = "failure rate", "downtime"


class Judgement(NamedTuple):
    verdict: Verdict
    differences: tuple[str, ...]
    """Such as "downtime: cutset and simulation"."""


class Referee:
    """Shares the chance of a false alarm among the rate and downtime of every point (Bonferroni)."""

    def __init__(self, points: int, years: int) -> None:
        self._years = years
        self._chance = FALSE_ALARM / (len(_MEASURES) * points)
        quantile = NormalDist().inv_cdf
        self.widening = quantile(self._chance / 2) / quantile(FALSE_ALARM / 2)
        """The factor on each 95 % interval."""
        # On the way up to a Poisson bound: exact after no event, and on the safe side after a few.
        self._raising = math.log(self._chance) / math.log(FALSE_ALARM)

    def judge(self, revised: Figure, cutset: Figure, simulated: PointResult) -> Judgement:
        assert simulated.estimate is not None
        differences = []
        for index, measure in enumerate(_MEASURES):
            if _apart(revised[index], cutset[index], 0.0):
                differences.append(f"{measure}: revised and cutset")
            for method, figure in (("revised", revised), ("cutset", cutset)):
                if self._refutes(simulated, figure, index):
                    differences.append(f"{measure}: {method} and simulation")
        if differences:
            return Judgement("disagree", tuple(differences))
        return Judgement("agree" if simulated.estimate.upper_bound is None else "too few to judge", ())

    def _refutes(self, simulated: PointResult, figure: Figure, index: int) -> bool:
        assert simulated.estimate is not None
        interval, interruptions, upper_bound, *_ = simulated.estimate
        if upper_bound is None:
            return _apart(figure[index], simulated.figure[index], self.widening * interval[index])
        seen = simulated.figure[index]
        if figure[index] > (1 + TOLERANCE) * (seen + self._raising * (upper_bound[index] - seen)):
            return True
        expected = (1 + TOLERANCE) * figure.rate * self._years
        return index == 0 and _chance_of_at_least(interruptions, expected) < self._chance


def _apart(first: float, second: float, interval: float) -> bool:
    return abs(first - second) > TOLERANCE * max(first, second) + interval


def _chance_of_at_least(count: int, mean: float) -> float:
    """Of a Poisson count."""
    if not mean:
        return float(not count)
    return 1 - math.fsum(math.exp(n * math.log(mean) - mean - math.lgamma(n + 1)) for n in range(count))
