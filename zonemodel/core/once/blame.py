"""Shares the terms of a point or a load among the items behind them."""

from collections import defaultdict
from collections.abc import Sequence

from zonemodel.core.booking import Item
from zonemodel.core.figure import H
from zonemodel.core.money import Prices
from zonemodel.core.once.ledger import Entry
from zonemodel.core.once.members import Members, demand_item
from zonemodel.core.ranking import Blame
from zonemodel.core.study import Study
from zonemodel.core.terms.ages import Span
from zonemodel.core.terms.chance import Demand
from zonemodel.core.terms.outage import Equivalents
from zonemodel.core.terms.term import NO_DEMANDS


class _Slopes:
    """What multiplies a group's count and hours to give a rate, a downtime and the energy not supplied."""

    __slots__ = ("downtime", "energy", "rate_by_count", "rate_by_hours")

    def __init__(self) -> None:
        self.rate_by_count = self.rate_by_hours = self.downtime = self.energy = 0.0

    def add(self, entry: Entry, slopes: tuple[float, float, float], share: float) -> None:
        self.rate_by_count += share * entry.rate * slopes[0]
        self.rate_by_hours += share * entry.rate * slopes[1]
        self.downtime += share * entry.downtime * slopes[2]
        self.energy += share * entry.mw * slopes[2]

    def times(self, count: float, hours: float) -> tuple[float, float, float]:
        return (
            self.rate_by_count * count + self.rate_by_hours * hours,
            self.downtime * hours,
            self.energy * hours,
        )


def blames_of(study: Study, members: Members, entries: Sequence[Entry], prices: Prices) -> dict[Item, Blame]:
    """A term is shared equally among its events, its failed demands and its task.

    It is linear in each group of events. So the terms are first gathered by group, and each group's members
    are gone through only once.
    """
    blames: dict[Item, Blame] = defaultdict(Blame)
    slopes: dict[tuple[Equivalents, Span, float], tuple[_Slopes, _Slopes]] = defaultdict(
        lambda: (_Slopes(), _Slopes())
    )
    others: dict[tuple[tuple[Demand, ...], int | None], Blame] = defaultdict(Blame)
    for entry in entries:
        term, share = entry.term, _set_aside(others, entry, prices)
        for group, span, its in zip(term.events, term.condition.spans, term.slopes(), strict=True):
            shared, whole = slopes[group, span, term.cured_after]
            shared.add(entry, its, share)
            whole.add(entry, its, 1.0)
    for (group, span, task), (shared, whole) in slopes.items():
        for member in members[group]:
            for failures, items in member.blamed:
                count, hours, *_ = failures.measure(span, task)
                (rate, downtime, ens), involved = shared.times(count, hours), whole.times(count, hours)
                risk, saving = prices.cost(rate, downtime, ens), prices.cost(*involved)
                for item, own in items:
                    blames[item].add(
                        rate / len(items), downtime / len(items), risk / len(items), involved[1], saving, own
                    )
    for (demands, task_row), its_part in others.items():
        tasks = [] if task_row is None else [study.tasks[task_row]]
        for item, own in (
            *map(demand_item, demands),
            *((Item(t.name, "maintenance"), H * t.share) for t in tasks),
        ):
            blames[item].add(
                its_part.rate, its_part.downtime, its_part.risk, its_part.involved, its_part.saving, own
            )
    return blames


def _set_aside(
    others: dict[tuple[tuple[Demand, ...], int | None], Blame], entry: Entry, prices: Prices
) -> float:
    """Adds what each failed demand and the task get of a term. Gives the share left for each event."""
    term = entry.term
    if term.task is None and term.condition.failed == NO_DEMANDS:
        return 1 / len(term.events)
    count, hours, _, _ = term.value()
    rate, downtime = entry.rate * count, entry.downtime * hours
    risk, left = prices.cost(rate, downtime, entry.mw * hours), 0.0
    for demands, (_, share, by_itself) in term.failed_demands():
        left += (each := share / (len(term.events) + len(demands) + (term.task is not None)))
        others[demands, term.task].add(
            each * rate, each * downtime, each * risk, by_itself * downtime, share * risk, 0.0
        )
    return left
