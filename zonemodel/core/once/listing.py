"""From the terms of a point or a load to its largest cut sets, in words."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from zonemodel.core.figure import NEVER, Figure
from zonemodel.core.formulas import series
from zonemodel.core.money import prices_of
from zonemodel.core.once.ledger import Entry
from zonemodel.core.once.members import Member, Members
from zonemodel.core.ranking import rounded
from zonemodel.core.results import CutSet
from zonemodel.core.study import Load, Study
from zonemodel.core.terms.chance import Demand
from zonemodel.core.terms.failures import Failures
from zonemodel.core.terms.outage import Equivalents
from zonemodel.core.terms.term import Failed
from zonemodel.words import listed, number


class _Family(NamedTuple):
    """The terms that have the same groups of events and failed demands. Each choice of events is a row."""

    events: tuple[Equivalents, ...]
    demands: tuple[Demand, ...]
    entries: list[tuple[Entry, Failed]]


class _Value(NamedTuple):
    size: float
    """What it is ranked by: its cost if the load has costs, and otherwise its downtime."""
    rate: float
    downtime: float


class Listing:
    def __init__(self, study: Study, members: Members, load: Load | None) -> None:
        self._study, self._members, self._load = study, members, load
        self._prices = prices_of(load)
        self._priced = any(self._prices)

    def largest(self, entries: Sequence[Entry], top: int) -> tuple[list[CutSet], bool]:
        """The rows, and whether there are more. A family is opened only if it may hold one of them."""
        families = list(_families(each for each in entries if each.term.condition.chance.value > 0))
        waiting: list[tuple[float, float, int, tuple[int, ...]]] = []
        for index, family in enumerate(families):
            size, rate, _ = self._value(family, family.events)
            waiting.append((-size, -rate, index, ()))
        heapq.heapify(waiting)
        choices: dict[int, list[list[Member]]] = {}
        rows: dict[CutSet, list[tuple[_Value, _Value]]] = defaultdict(list)

        def consider(index: int, picks: tuple[int, ...]) -> None:
            failures = [members[pick].failures for members, pick in zip(choices[index], picks, strict=True)]
            size, rate, _ = self._value(families[index], failures)
            heapq.heappush(waiting, (-size, -rate, index, picks))

        while waiting and len(rows) < top:
            _, _, index, picks = heapq.heappop(waiting)
            family = families[index]
            if not picks:
                choices[index] = [self._in_order(family, place) for place in range(len(family.events))]
                consider(index, (0,) * len(family.events))
                continue
            self._take(
                rows, family, [members[pick] for members, pick in zip(choices[index], picks, strict=True)]
            )
            # Each choice follows from one other: that with one less in its first place that is not 0.
            for place, pick in enumerate(picks):
                if pick + 1 < len(choices[index][place]):
                    consider(index, (*picks[:place], pick + 1, *picks[place + 1 :]))
                if pick:
                    break
        self._complete(rows, families)
        taken_back = self._taken_back(
            rows, [each for each in entries if each.term.condition.chance.value < 0]
        )
        ranked = sorted(
            (
                (_joined(words, parts, taken_back[words]), sum(whole.size for whole, _ in parts))
                for words, parts in rows.items()
            ),
            key=lambda row: (-rounded(row[1]), -rounded(row[0].figure.rate), row[0].words),
        )
        return [row for row, _ in ranked], bool(waiting)

    def _complete(self, rows: dict[CutSet, list[tuple[_Value, _Value]]], families: list[_Family]) -> None:
        """A single event can have parts in several groups and stretches. Its row takes them all."""
        singles = {words for words in rows if len(words.events) == 1}
        names = {words.events[0] for words in singles}
        for words in singles:
            rows[words] = []
        for family in families:
            for member in self._members[family.events[0]] if len(family.events) == 1 else ():
                if member.name in names and self._words(family, [member]) in singles:
                    self._take(rows, family, [member])

    def _taken_back(self, rows: Collection[CutSet], entries: list[Entry]) -> dict[CutSet, list[Figure]]:
        """What these rows count as new although the load was short of power already."""
        found: dict[CutSet, list[Figure]] = defaultdict(list)
        pairs: dict[tuple[str, ...], CutSet] = {
            words.events: words
            for words in rows
            if len(words.events) == 2 and words == CutSet(words.events, NEVER)
        }
        names = {name for pair in pairs for name in pair}
        for term, by_rate, by_downtime, _ in entries:
            listed_ones = (
                [each for each in self._members[group] if each.name in names and not each.demands]
                for group in term.events
            )
            for members in product(*listed_ones):
                if words := pairs.get(tuple(sorted(member.name for member in members))):
                    rate, downtime = term.figure([member.failures for member in members])
                    found[words].append(Figure(-by_rate * rate, -by_downtime * downtime))
        return found

    def _take(
        self, rows: dict[CutSet, list[tuple[_Value, _Value]]], family: _Family, members: list[Member]
    ) -> None:
        failures = [member.failures for member in members]
        whole = self._value(family, failures)
        if whole.rate > 0 or whole.downtime > 0:
            rows[self._words(family, members)].append((whole, self._value(family, failures, whole=False)))

    def _in_order(self, family: _Family, place: int) -> list[Member]:
        """The members of one of its groups, those that make the largest rows first."""
        members, before, after = (
            self._members[family.events[place]],
            family.events[:place],
            family.events[place + 1 :],
        )
        if len(members) == 1:
            return members
        return sorted(
            members, key=lambda each: self._value(family, [*before, each.failures, *after]), reverse=True
        )

    def _value(self, family: _Family, failures: Sequence[Failures], *, whole: bool = True) -> _Value:
        rate = downtime = ens = 0.0
        for (term, by_rate, by_downtime, mw), failed in family.entries:
            share = failed.by_itself if whole else failed.share
            count, hours = term.figure(failures, whole=whole)
            rate += share * by_rate * count
            downtime += share * by_downtime * hours
            ens += share * hours * (by_downtime * term.shortfall.missing if term.shortfall else mw)
        return _Value(self._prices.cost(rate, downtime, ens) if self._priced else downtime, rate, downtime)

    def _words(self, family: _Family, members: list[Member]) -> CutSet:
        study, term = self._study, family.entries[0][0].term
        demands = {*(each for member in members for each in member.demands), *family.demands}
        task = "" if term.task is None else study.tasks[term.task].name
        level = shortfall = ""
        if term.shortfall and self._load:
            level = study.year[term.shortfall.level].name
            shortfall = f"{self._load.name} lacks {number(term.shortfall.missing)} MW"
            shortfall += f", limited by {listed(term.shortfall.limits)}"
        names = tuple(sorted(member.name for member in members))
        return CutSet(
            names, NEVER, NEVER, tuple(sorted(each.words for each in demands)), task, level, shortfall
        )


def _families(entries: Iterable[Entry]) -> Iterator[_Family]:
    found: dict[object, _Family] = {}
    for entry in entries:
        term = entry.term
        for demands, failed in term.failed_demands() if entry.rate or entry.downtime else ():
            key = term.events, demands, term.task, term.shortfall
            if key not in found:
                found[key] = _Family(term.events, demands, [])
            found[key].entries.append((entry, failed))
    return iter(found.values())


def _joined(words: CutSet, parts: list[tuple[_Value, _Value]], taken_back: list[Figure]) -> CutSet:
    """The parts of one row are one outage. If one of them begins it, the others only carry it on."""
    added = series(Figure(each.rate, each.downtime) for _, each in parts)
    shared = [max(whole[place] - each[place] for whole, each in parts) for place in (1, 2)]
    if len(parts) > 1 and any(each.rate > whole.rate / 2 for whole, each in parts):
        shared = [
            min(whole[place] - each[place] for whole, each in parts if each.rate > whole.rate / 2)
            for place in (1, 2)
        ]
    figure, elsewhere = [], []
    for its, more, back in zip(added, shared, series(taken_back), strict=True):
        more = more if more > 1e-12 * its else 0.0
        figure.append(its + more)
        elsewhere.append(max(0.0, min(its + more, more + back)))
    return words._replace(figure=Figure(*figure), counted_elsewhere=Figure(*elsewhere))
