"""The cut sets of a point in words, and the equipment, breakers and common causes behind them."""

import heapq
from collections import defaultdict
from math import prod
from typing import NamedTuple

from zonemodel.core.booking import Item, equipment_item
from zonemodel.core.cutsets.cone import Cone, Lump, cone_of_point
from zonemodel.core.cutsets.finder import Finder
from zonemodel.core.cutsets.search import TooMuchWork
from zonemodel.core.cutsets.terms import Overlap, Span, Terms
from zonemodel.core.cutsets.values import Failures, failures_of, overlap_value, single_value, total
from zonemodel.core.figure import Figure, H
from zonemodel.core.network import Network
from zonemodel.core.outages import Outages
from zonemodel.core.ranking import Blame, rank_contributors, rank_cut_sets, remainder
from zonemodel.core.results import CutSet, Explanation


class _Member(NamedTuple):
    """An event within a lump."""

    name: str
    failures: Failures
    items: list[tuple[Item, Failures, float]]
    """Each with its own downtime."""


def explain_point(
    outages: Outages, finder: Finder, zone: int, figure: Figure, top: int, bare: Figure
) -> Explanation:
    """`figure` is the point's, and `bare` what it would be without common causes."""
    network = outages.supply.network
    cone = cone_of_point(outages, zone, outages.supply.root)
    failures = failures_of(cone)
    terms = _terms(network, finder, cone, failures, figure)
    members = [_members(network, lump) for lump in cone.lumps]
    cut_sets = rank_cut_sets(_largest_cut_sets(terms, failures, members, top), top)
    count = len([member for single in terms.singles for member in members[single.lump]])
    count += sum(prod(len(members[lump]) for lump in overlap.lumps) for overlap in terms.overlaps)
    whole = total(terms, failures).figure
    short = whole.downtime < 0.95 * figure.downtime  # the search had to stop at a lower order
    rest = remainder(figure if short else whole, cut_sets) if short or count > top else None
    contributors, others = rank_contributors(_blames(terms, failures, members), figure, top)
    return Explanation(cut_sets, rest, contributors, others, bare)


def _terms(network: Network, finder: Finder, cone: Cone, failures: list[Failures], figure: Figure) -> Terms:
    """The order follows the setting, but the formulas know no order, so then it follows their figure."""
    settings = network.study.settings
    for order in range(settings.order, 0, -1):
        try:
            (terms,) = finder.terms(cone, order)
        except TooMuchWork:
            continue
        if settings.method != "cutset":
            while not terms.complete and _falls_short(total(terms, failures).figure, figure):
                order += 1
                if (more := finder.deeper(cone, order)) is None:
                    break
                terms = more
        return terms
    return Terms([], [], False)


def _falls_short(found: Figure, figure: Figure) -> bool:
    return found.rate < 0.99 * figure.rate or found.downtime < 0.99 * figure.downtime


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
        for spans, chance, _ in boxes:
            states = [failures[lump][span] for lump, span in zip(lumps, spans, strict=True)]
            for place, key in enumerate(zip(lumps, spans, strict=True)):
                begins, together = 0.0, chance
                for entering, within in states[:place] + states[place + 1 :]:
                    begins = begins * within + entering * together
                    together *= within
                factor = factors[key]
                factor[0] += begins / len(lumps)
                factor[1] += together / len(lumps)
                factor[2] += together
    for (lump, span), (begins, together, involved) in factors.items():
        for member in members[lump]:
            for item, its, own in member.items:
                (entering, within), blame = its[span], blames[item]
                blame.rate += begins * within + together * entering
                blame.downtime += H * together * within
                blame.involved += H * involved * within
                blame.own = own
    return blames


def _largest_cut_sets(
    terms: Terms, failures: list[Failures], members: list[list[_Member]], top: int
) -> list[CutSet]:
    """A set with some lumps still whole is no smaller than any cut set in it, so take the largest first."""
    found = [
        CutSet((member.name,), single_value(single, member.failures).figure)
        for single in terms.singles
        for member in members[single.lump]
    ]
    least = heapq.nlargest(top, (cut_set.figure.downtime for cut_set in found))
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
