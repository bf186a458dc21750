"""The cut sets of a point in words, and the equipment, breakers and common causes behind them."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from zonemodel.core.booking import Item, equipment_item
from zonemodel.core.cutsets.cone import Cone, Lump, cone_of_point
from zonemodel.core.cutsets.finder import MATTERS, Finder
from zonemodel.core.cutsets.search import TooMuchWork
from zonemodel.core.cutsets.terms import Overlap, Span, Terms
from zonemodel.core.cutsets.values import Failures, failures_of, overlap_value, single_value, total
from zonemodel.core.figure import NEVER, Figure, H
from zonemodel.core.formulas import series
from zonemodel.core.network import Network
from zonemodel.core.outages import Outages
from zonemodel.core.ranking import Blame, rank_contributors, rank_cut_sets, remainder
from zonemodel.core.results import CutSet, Explanation, PointResult


class _Member(NamedTuple):
    """An event within a lump."""

    name: str
    failures: Failures
    items: list[tuple[Item, Failures, float]]
    """Each with its own downtime."""


class _Piece(NamedTuple):
    """The cut sets of one stretch of a point's supply."""

    terms: Terms
    failures: list[Failures]
    members: list[list[_Member]]
    top: int


class Explainer:
    def __init__(self, outages: Outages, points: Sequence[PointResult]) -> None:
        self._outages, self._points = outages, points
        self._network = outages.supply.network
        self._finder = Finder(self._network.size)
        self._pieces: dict[int, _Piece] = {}

    def explain(self, zone: int, top: int, bare: Figure) -> Explanation:
        """`bare` is what the point's figure would be without common causes."""
        figure = self._points[zone].figure
        terms, failures, members = self._joined(zone)
        singles = _singles(terms, members)
        cut_sets = rank_cut_sets([*singles, *_largest_overlaps(terms, failures, members, singles, top)], top)
        count = len(singles) + sum(prod(len(members[lump]) for lump in lumps) for lumps, _ in terms.overlaps)
        whole = total(terms, failures).figure
        blames = _blames(terms, failures, members)
        if not _falls_short(whole, figure):
            rest = remainder(whole, (cut_set.figure for cut_set in cut_sets)) if count > top else None
            return Explanation(cut_sets, rest, *rank_contributors(blames, figure, top), bare, bare)
        # The search had to stop short of what the formulas reach, so what it missed joins the rest.
        contributors, _ = rank_contributors(blames, whole, top)
        rest, others = (remainder(figure, (row.figure for row in rows)) for rows in (cut_sets, contributors))
        return Explanation(cut_sets, rest, contributors, others, bare, bare)

    def _joined(self, zone: int) -> tuple[Terms, list[Failures], list[list[_Member]]]:
        terms = Terms([], [], True)
        failures: list[Failures] = []
        members: list[list[_Member]] = []
        while zone != self._outages.supply.root:
            piece = self._pieces.get(zone) or self._pieces.setdefault(zone, self._piece(zone))
            first = len(failures)
            terms.singles.extend(single._replace(lump=first + single.lump) for single in piece.terms.singles)
            for lumps, boxes in piece.terms.overlaps:
                terms.overlaps.append(Overlap(tuple(first + lump for lump in lumps), boxes))
            failures += piece.failures
            members += piece.members
            zone = piece.top
        return terms, failures, members

    def _piece(self, zone: int) -> _Piece:
        """A junction below its parent, or else a whole run of zones in series."""
        supply = self._outages.supply
        top = supply.parent[zone]
        while len(supply.inlets[zone]) == 1 == len(supply.inlets[top]):
            top = supply.parent[top]
        cone = cone_of_point(self._outages, zone, top)
        failures = failures_of(cone)
        above = NEVER if cone.top == supply.root else self._points[cone.top].figure
        terms = self._terms(cone, failures, above, self._points[zone].figure)
        return _Piece(terms, failures, [_members(self._network, lump) for lump in cone.lumps], cone.top)

    def _terms(self, cone: Cone, failures: list[Failures], above: Figure, figure: Figure) -> Terms:
        """The order follows the setting. But the formulas know no order, so then it follows their figure."""
        for order in range(self._network.study.settings.order, 0, -1):
            try:
                (terms,) = self._finder.terms(cone, order)
            except TooMuchWork:
                continue
            while not terms.complete and _falls_short(series([above, total(terms, failures).figure]), figure):
                order += 1
                if (more := self._finder.deeper(cone, order)) is None:
                    break
                terms = more
            return terms
        return Terms([], [], False)


def _falls_short(found: Figure, figure: Figure) -> bool:
    return found.rate < (1 - MATTERS) * figure.rate or found.downtime < (1 - MATTERS) * figure.downtime


def _members(network: Network, lump: Lump) -> list[_Member]:
    """A stuck device is named only where it makes a difference, which puts it in another lump."""
    study = network.study
    cleared = {id(outage.event) for outage, _ in lump.members if outage.stuck is None}
    parts: dict[tuple[int, str], dict[Item, list[tuple[float, float]]]] = defaultdict(
        lambda: defaultdict(list)
    )
    own: dict[Item, dict[int | None, float]] = defaultdict(dict)
    for outage, over in lump.members:
        event, name = outage.event, outage.event.name
        breaker = (
            None if outage.stuck is None or id(event) in cleared else network.links[outage.stuck].breaker
        )
        if breaker is not None:
            name += f" with {study.breakers[breaker].name} stuck"
        for (rate, mttr), part in zip(outage.parts, event.parts, strict=True):
            if breaker is not None or event.kind in ("short", "open"):
                item = Item(name, "breaker")
            elif part.equipment is None:
                item = Item(name, "common cause")
            else:
                item = equipment_item(study, part.equipment)
            parts[id(event), name][item].append((rate, min(mttr, over)))
            own[item][part.equipment] = (part.rate if breaker is None else rate) * min(mttr, over)
    return [
        _Member(
            name,
            Failures((part for some in items.values() for part in some), lump.common_cause),
            [
                (item, Failures(some, lump.common_cause), sum(own[item].values()))
                for item, some in items.items()
            ],
        )
        for (_, name), items in parts.items()
    ]


def _blames(terms: Terms, failures: list[Failures], members: list[list[_Member]]) -> dict[Item, Blame]:
    blames: dict[Item, Blame] = defaultdict(Blame)
    for single in terms.singles:
        for member in members[single.lump]:
            for item, its, own in member.items:
                value, blame = single_value(single, its), blames[item]
                blame.rate += value.rate
                blame.downtime += value.downtime
                blame.involved += value.downtime
                blame.own = own
    # An overlap is linear in each lump, so gather what multiplies each span of ages, and share it out once.
    factors: dict[tuple[int, Span], list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
    for lumps, boxes in terms.overlaps:
        for spans, chance in boxes:
            states = [failures[lump][span] for lump, span in zip(lumps, spans, strict=True)]
            for place, key in enumerate(zip(lumps, spans, strict=True)):
                begins, together = 0.0, chance
                for within, entering, _ in states[:place] + states[place + 1 :]:
                    begins = begins * within + entering * together
                    together *= within
                factor = factors[key]
                factor[0] += begins / len(lumps)
                factor[1] += together / len(lumps)
                factor[2] += together
    for (lump, span), (begins, together, involved) in factors.items():
        for member in members[lump]:
            for item, its, own in member.items:
                (within, entering, _), blame = its[span], blames[item]
                blame.rate += begins * within + together * entering
                blame.downtime += H * together * within
                blame.involved += H * involved * within
                blame.own = own
    return blames


def _singles(terms: Terms, members: list[list[_Member]]) -> list[CutSet]:
    """An event that spreads from one stretch of the supply into the next has a part in both."""
    figures: dict[str, list[Figure]] = defaultdict(list)
    for single in terms.singles:
        for member in members[single.lump]:
            figures[member.name].append(single_value(single, member.failures).figure)
    return [CutSet((name,), figure) for name, parts in figures.items() if any(figure := series(parts))]


def _largest_overlaps(
    terms: Terms, failures: list[Failures], members: list[list[_Member]], singles: list[CutSet], top: int
) -> list[CutSet]:
    """A set with some lumps still whole is no smaller than any cut set in it, so take the largest first."""
    found = []
    least = heapq.nlargest(top, (cut_set.figure.downtime for cut_set in singles))
    heapq.heapify(least)
    waiting: list[tuple[float, float, int, tuple[int, ...]]] = []
    for index, overlap in enumerate(terms.overlaps):
        rate, downtime = _value(overlap, (), failures, members)
        waiting.append((-downtime, -rate, index, ()))
    heapq.heapify(waiting)
    while waiting and (len(least) < top or -waiting[0][0] > least[0]):
        downtime, rate, index, picks = heapq.heappop(waiting)
        overlap = terms.overlaps[index]
        if len(picks) == len(overlap.lumps):
            names = (members[lump][pick].name for lump, pick in zip(overlap.lumps, picks, strict=True))
            found.append(CutSet(tuple(sorted(names)), Figure(-rate, -downtime)))
            (heapq.heappush if len(least) < top else heapq.heappushpop)(least, -downtime)
            continue
        for pick in range(len(members[overlap.lumps[len(picks)]])):
            more = (*picks, pick)
            rate, downtime = _value(overlap, more, failures, members)
            heapq.heappush(waiting, (-downtime, -rate, index, more))
    return [cut_set for cut_set in found if cut_set.figure.rate > 0 or cut_set.figure.downtime > 0]


def _value(
    overlap: Overlap, picks: tuple[int, ...], failures: list[Failures], members: list[list[_Member]]
) -> Figure:
    chosen = [members[lump][pick].failures for lump, pick in zip(overlap.lumps, picks, strict=False)]
    return overlap_value(overlap, chosen + [failures[lump] for lump in overlap.lumps[len(picks) :]]).figure
