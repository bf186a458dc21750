"""From the terms of a point or a load to its cut sets in words, and the items behind them."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zonemodel.core.booking import Item
from zonemodel.core.figure import NEVER, Figure, H
from zonemodel.core.formulas import series
from zonemodel.core.money import Prices, prices_of
from zonemodel.core.once.ledger import Entry
from zonemodel.core.once.members import Member, demand_item, members_of
from zonemodel.core.ranking import Blame, rank_contributors, remainder, rounded
from zonemodel.core.results import Contributor, CutSet
from zonemodel.core.study import Load, Study
from zonemodel.core.terms.ages import Span
from zonemodel.core.terms.chance import Demand
from zonemodel.core.terms.failures import Failures
from zonemodel.core.terms.outage import Equivalents
from zonemodel.core.terms.term import Term
from zonemodel.words import listed, number


class Lists(NamedTuple):
    """The first four fields of an Explanation."""

    cut_sets: Sequence[CutSet]
    other_cut_sets: Figure | None
    contributors: Sequence[Contributor]
    other_contributors: Figure | None


class _Family(NamedTuple):
    """The terms that have the same groups of events and failed demands. Each choice of events is a row."""

    demands: tuple[Demand, ...]
    entries: list[tuple[Entry, float]]
    """Each with the share of its chance that these demands have."""


class Explainer:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._members: dict[Equivalents, list[Member]] = {}

    def lists(self, entries: Sequence[Entry], figure: Figure, top: int, load: Load | None = None) -> Lists:
        prices = prices_of(load)
        blames = self._blames(entries, prices)
        found = series(Figure(blame.rate, blame.downtime) for blame in blames.values())
        cut_sets, more = self._cut_sets(entries, top, load, prices)
        contributors, others = rank_contributors(blames, found, top)
        # Where the search stops short of what a formula reaches, what it missed joins the rest.
        short = found.rate < figure.rate * (1 - 1e-9) or found.downtime < figure.downtime * (1 - 1e-9)
        rest = remainder(figure, (row.added for row in cut_sets)) if more or short else None
        others = remainder(figure, (row.figure for row in contributors)) if others or short else None
        return Lists(cut_sets, rest, contributors, others)

    def members(self, group: Equivalents) -> list[Member]:
        if group not in self._members:
            self._members[group] = members_of(self._study, group)
        return self._members[group]

    def _cut_sets(
        self, entries: Sequence[Entry], top: int, load: Load | None, prices: Prices
    ) -> tuple[list[CutSet], bool]:
        """The largest, and whether there are more."""
        rows: dict[CutSet, list[tuple[Figure, Figure, float]]] = defaultdict(list)
        waiting: list[tuple[float, float, int, tuple[int, ...]]] = []
        families = list(_families(entries))

        def consider(index: int, picks: tuple[int, ...]) -> None:
            whole, cost = self._value(families[index], picks, prices, True)
            heapq.heappush(waiting, (-cost, -whole.rate, index, picks))

        def take(family: _Family, picks: tuple[int, ...]) -> float:
            (whole, cost), (added, _) = (self._value(family, picks, prices, each) for each in (True, False))
            if whole.rate > 0 or whole.downtime > 0:
                rows[self._words(family, picks, load)].append((whole, added, cost))
            return cost

        costs = []
        for index, family in enumerate(families):
            events = family.entries[0][0].term.events
            if len(events) == 1:
                costs += [take(family, (pick,)) for pick in range(len(self.members(events[0])))]
            else:
                consider(index, ())
        # A family with some groups still whole is no smaller than any row in it, so take the largest first.
        least = heapq.nlargest(top, costs)
        heapq.heapify(least)
        while waiting and (len(least) < top or -waiting[0][0] > least[0]):
            _, _, index, picks = heapq.heappop(waiting)
            events = families[index].entries[0][0].term.events
            if len(picks) == len(events):
                (heapq.heappush if len(least) < top else heapq.heappushpop)(
                    least, take(families[index], picks)
                )
            else:
                for pick in range(len(self.members(events[len(picks)]))):
                    consider(index, (*picks, pick))
        ranked = sorted(
            ((_joined(words, parts), sum(cost for _, _, cost in parts)) for words, parts in rows.items()),
            key=lambda row: (-rounded(row[1]), -rounded(row[0].figure.rate), row[0].words),
        )
        return [row for row, _ in ranked[:top]], bool(waiting) or len(ranked) > top

    def _value(
        self, family: _Family, picks: tuple[int, ...], prices: Prices, whole: bool
    ) -> tuple[Figure, float]:
        """The figure, and what it is ranked by: its cost if it has one, and otherwise its downtime."""
        events = family.entries[0][0].term.events
        failures: list[Failures] = [
            self.members(group)[pick].failures for group, pick in zip(events, picks, strict=False)
        ]
        failures += events[len(picks) :]
        rate = downtime = ens = 0.0
        for entry, share in family.entries:
            count, hours = entry.term.figure(failures, whole=whole)
            rate += share * entry.rate * count
            downtime += share * entry.downtime * hours
            ens += (
                share
                * hours
                * (entry.downtime * entry.term.shortfall.missing if entry.term.shortfall else entry.mw)
            )
        return Figure(rate, downtime), prices.cost(rate, downtime, ens) if any(prices) else downtime

    def _words(self, family: _Family, picks: tuple[int, ...], load: Load | None) -> CutSet:
        study, term = self._study, family.entries[0][0].term
        members = [self.members(group)[pick] for group, pick in zip(term.events, picks, strict=True)]
        demands = dict.fromkeys([*(each for member in members for each in member.demands), *family.demands])
        level = shortfall = ""
        if term.shortfall and load:
            level = study.year[term.shortfall.level].name
            shortfall = f"{load.name} lacks {number(term.shortfall.missing)} MW"
            shortfall += f", limited by {listed(term.shortfall.limits)}"
        names, task = (
            sorted(member.name for member in members),
            "" if term.task is None else study.tasks[term.task].name,
        )
        return CutSet(
            tuple(names), NEVER, NEVER, tuple(sorted(each.words for each in demands)), task, level, shortfall
        )

    def _blames(self, entries: Sequence[Entry], prices: Prices) -> dict[Item, Blame]:
        """A term is shared equally among its events, its failed demands and its task."""
        blames: dict[Item, Blame] = defaultdict(Blame)
        # A term is linear in each group of events. So gather what multiplies a group's count and its hours,
        # for
        # each span, and only then go through its members.
        factors: dict[tuple[Equivalents, Span, float], list[float]] = defaultdict(lambda: [0.0] * 8)
        for entry in entries:
            term, (rate, downtime) = entry.term, entry.term.figure()
            cost = prices.cost(entry.rate * rate, entry.downtime * downtime, entry.mw * downtime)
            each = 0.0
            for demands, share in term.failed_demands():
                others = [*map(demand_item, demands), *self._task_item(term)]
                each += (part := share / (len(term.events) + len(others)))
                for item, own in others:
                    blames[item].add(entry.rate * rate, entry.downtime * downtime, cost, part, share, own)
            for group, span, (by_count, by_hours, hours_by_hours) in zip(
                term.events, term.condition.spans, term.slopes(), strict=True
            ):
                slopes = (
                    entry.rate * by_count,
                    entry.rate * by_hours,
                    entry.downtime * hours_by_hours,
                    entry.mw * hours_by_hours,
                )
                sums = factors[group, span, term.cured_after]
                for place, slope in enumerate(slopes):
                    sums[place] += each * slope
                    sums[4 + place] += slope
        for (group, span, task), sums in factors.items():
            for member in self.members(group):
                for failures, items in member.blamed:
                    count, hours, *_ = failures.measure(span, task)
                    rate, downtime = sums[0] * count + sums[1] * hours, sums[2] * hours
                    cost = prices.cost(rate, downtime, sums[3] * hours)
                    saving = prices.cost(sums[4] * count + sums[5] * hours, sums[6] * hours, sums[7] * hours)
                    for item, own in items:
                        blame = blames[item]
                        blame.add(rate, downtime, cost, 1 / len(items), 0.0, own)
                        blame.involved += sums[6] * hours
                        blame.saving += saving
        return blames

    def _task_item(self, term: Term) -> list[tuple[Item, float]]:
        tasks = [] if term.task is None else [self._study.tasks[term.task]]
        return [(Item(task.name, "maintenance"), H * task.share) for task in tasks]


def _families(entries: Sequence[Entry]) -> Iterator[_Family]:
    found: dict[object, _Family] = {}
    for entry in entries:
        term = entry.term
        for demands, share in term.failed_demands() if entry.rate or entry.downtime else ():
            key = term.events, demands, term.task, term.shortfall
            found.setdefault(key, _Family(demands, [])).entries.append((entry, share))
    return iter(found.values())


def _joined(words: CutSet, parts: list[tuple[Figure, Figure, float]]) -> CutSet:
    """An event that spreads from one stretch of the supply into the next has a part in both, but is one
    outage.
    """
    added = series(each for _, each, _ in parts)
    shared = (max(whole[place] - each[place] for whole, each, _ in parts) for place in range(2))
    begun = [whole for whole, each, _ in parts if each.rate > whole.rate / 2]
    elsewhere = NEVER
    if len(parts) == 1 or not begun:
        elsewhere = Figure(
            *(value if value > 1e-12 * total else 0.0 for value, total in zip(shared, added, strict=True))
        )
    return words._replace(figure=series([added, elsewhere]), counted_elsewhere=elsewhere)
