"""A figure together with the part of it that switching ends."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from zonemodel.core.figure import NEVER, Figure

Amount = Any
"""A number, or an array with a number for each point of a row. The sums are the same for both."""


class Tally(NamedTuple):
    """The switched part is negative for a term that keeps switching from ending another term's outage."""

    rate: Amount = 0.0
    downtime: Amount = 0.0
    switched_rate: Amount = 0.0
    switched_downtime: Amount = 0.0

    def plus(self, other: "Tally", times: float = 1.0) -> "Tally":
        a, b, c, d = other if times == 1 else [times * each for each in other]
        rate, downtime, switched_rate, switched_downtime = self
        return Tally(rate + a, downtime + b, switched_rate + c, switched_downtime + d)

    @property
    def figure(self) -> Figure:
        return Figure(self.rate, self.downtime)


NOTHING = Tally()


def sum_of(tallies: Iterable[Tally]) -> Tally:
    return Tally(*map(sum, zip(NOTHING, *tallies, strict=True)))


def parted(tally: Tally) -> tuple[Figure, Figure]:
    """The figure and its switched part, without rounding errors or the time that INSTANT stands for."""
    rate, downtime, switched_rate, switched_downtime = tally
    downtime = downtime if downtime > 1e-200 else 0.0
    if switched_rate <= 1e-12 * rate:
        return Figure(rate, downtime), NEVER
    if switched_downtime <= 1e-12 * downtime:
        switched_downtime = 0.0
    if switched_rate > rate or switched_downtime > downtime:
        switched_rate, switched_downtime = min(switched_rate, rate), min(switched_downtime, downtime)
    return Figure(rate, downtime), Figure(switched_rate, switched_downtime)


def least(amount: Amount) -> float:
    return amount if isinstance(amount, (float, int)) else float(amount[amount.argmin()])


def most(amount: Amount) -> float:
    return amount if isinstance(amount, (float, int)) else float(amount[amount.argmax()])
