"""Demands, and chances that remember how they follow from them."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple


class Demand(NamedTuple):
    """Something that goes wrong with a probability, once an outage calls for it. It never starts one."""

    kind: Literal["hidden failure", "stuck", "transfer", "unwanted trip", "knock-on"]
    row: int
    """In the study's hidden failures, its common causes for a knock-on, and otherwise its breakers."""
    chance: float
    words: str


Odds = tuple[tuple[float, tuple[tuple[Demand, bool], ...]], ...]
"""A chance as a sum of products. Each has a factor, and demands that fail (True) or do not (False)."""

CERTAIN: Odds = ((1.0, ()),)


class Outcome(NamedTuple):
    """One way for the demands of a circuit to turn out, as bits. No two outcomes of a state overlap."""

    chance: float
    failed: int
    """Of standbys that share a draw, only those that were asked."""
    worked: int
    draws: Mapping[int, int]
    """For each standby's CCF, all those that share its draw."""
    by_itself: float = 1.0
    """The chance that those demands fail, whatever the others do."""


class Chance:
    """A number that is the sum of some outcomes, and of multiples of other chances."""

    __slots__ = ("others", "outcomes", "value")

    def __init__(
        self, outcomes: Iterable[Outcome] = (), others: Iterable[tuple[float, "Chance"]] = ()
    ) -> None:
        self.outcomes, self.others = tuple(outcomes), tuple(others)
        self.value: float = sum(outcome.chance for outcome in self.outcomes)
        self.value += sum(factor * other.value for factor, other in self.others)

    def odds(self, demands: Mapping[int, Demand]) -> Odds:
        """Written out, given the demand that each bit stands for."""
        sums: dict[tuple[tuple[Demand, bool], ...], float] = {}
        waiting = [(1.0, self)]
        while waiting:
            factor, chance = waiting.pop()
            waiting += [(factor * more, other) for more, other in chance.others]
            for outcome in chance.outcomes:
                for sign, product in _products(outcome, demands):
                    sums[product] = sums.get(product, 0.0) + factor * sign
        return tuple((factor, product) for product, factor in sums.items() if abs(factor) > 1e-12)


NO_CHANCE = Chance()
SURE = Chance([Outcome(1.0, 0, 0, {})])


@lru_cache(maxsize=2**14)
def bits_of(mask: int) -> tuple[int, ...]:
    bits = []
    while mask:
        bits.append(mask & -mask)
        mask &= mask - 1
    return tuple(bits)


def _products(outcome: Outcome, demands: Mapping[int, Demand]) -> Odds:
    """A shared draw lies above the CCFs of the standbys that worked, and below those of the others."""
    products: list[tuple[float, tuple[tuple[Demand, bool], ...]]] = [(1.0, ())]
    for draw in dict.fromkeys(
        outcome.draws.get(bit, bit) for bit in bits_of(outcome.failed | outcome.worked)
    ):
        high = min((demands[bit] for bit in bits_of(draw & outcome.failed)), key=_chance, default=None)
        low = max((demands[bit] for bit in bits_of(draw & outcome.worked)), key=_chance, default=None)
        ways = [(1.0, (high, True))] if high else []
        if low:
            ways.append((-1.0, (low, True)) if high else (1.0, (low, False)))
        products = [(a * b, (*product, way)) for a, product in products for b, way in ways]
    return tuple(products)


def _chance(demand: Demand) -> float:
    return demand.chance
