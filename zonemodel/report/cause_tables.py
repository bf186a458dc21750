"""What lies behind the figures of loads and points: the Contributors and Cut sets tables."""

from collections.abc import Hashable, Sequence
from math import isclose
from typing import NamedTuple

from zonemodel.book.page import Value
from zonemodel.core.figure import Figure
from zonemodel.core.results import Contributor, CutSet
from zonemodel.core.solve import Results
from zonemodel.report import look
from zonemodel.report.network_tables import ORIGINAL_NOTE, factor_columns
from zonemodel.report.table import (
    Column,
    Table,
    figure_columns,
    if_filled,
    pair_columns,
    shown,
    text,
    with_unit,
)
from zonemodel.studies.advice import factor_share
from zonemodel.studies.causes import Causes, Explained
from zonemodel.studies.measures import is_priced
from zonemodel.words import listed

OTHER_CONTRIBUTORS, OTHER_CUT_SETS = "All other contributors together", "All other cut sets together"
OVERLAP_NOTE = "Other rows count part of this too. The shares leave that part out."
NAMED_LOADS = 12


class _Row(NamedTuple):
    of: Explained
    rank: int | None
    """None for the remainder."""
    words: str
    added: Figure
    """What the row adds to the whole."""
    whole: Figure


def contributor_table(results: Results, causes: Causes) -> Table:
    rows: list[_Row] = []
    items: list[Contributor | None] = []
    for explained in causes.main:
        rows += _contributor_rows(explained)
        items += explained.explanation.contributors
        items += [None] * (len(rows) - len(items))
    first = [row.of if row.rank == 1 else None for row in rows]
    shares = [each and factor_share(results, each) for each in first]
    return [
        *_lead(results, rows, "Contributor"),
        text("Kind", [item and item.kind for item in items]),
        Column("Failure rate (per year)", look.RATE, [row.added.rate for row in rows]),
        Column("Downtime (hours per year)", look.DOWNTIME, [row.added.downtime for row in rows]),
        *_shares(rows),
        Column("Fussell-Vesely importance", look.RATE, [item and item.fussell_vesely for item in items]),
        Column("Risk reduction worth", look.LARGE, [item and shown(item.reduction_worth) for item in items]),
        Column("Risk achievement worth", look.LARGE, [i and shown(i.achievement_worth) for i in items]),
        *pair_columns("Point with common causes", [each and each.figure for each in first]),
        *pair_columns(
            "Point without common causes", [e and e.explanation.without_common_causes for e in first]
        ),
        *_notes(results, causes, rows),
        *_load_column(results, rows),
        *_money_columns(results, rows, items),
        *factor_columns(shares),
    ]


def _money_columns(results: Results, rows: Sequence[_Row], items: Sequence[Contributor | None]) -> Table:
    """The remainder has the risk that the listed items leave, so that a load's rows add up to its own."""
    if not is_priced(results.study):
        return []

    def remaining(explained: Explained) -> float:
        listed_risk = sum(item.annual_risk for item in explained.explanation.contributors)
        return max(0.0, results.loads[explained.loads[0]].annual_risk - listed_risk)

    risks = [item.annual_risk if item else remaining(row.of) for row, item in zip(rows, items, strict=True)]
    currency = results.study.settings.currency
    return [
        Column(with_unit("Annual risk", currency, "per year"), look.MONEY, risks),
        Column(
            with_unit("Saving if removed", currency, "per year"), look.MONEY, [i and i.saving for i in items]
        ),
    ]


def cut_set_table(results: Results, causes: Causes) -> Table:
    rows: list[_Row] = []
    sets: list[CutSet | None] = []
    for explained in _distinct_cut_sets([*causes.main, *causes.others]):
        explanation = explained.explanation
        entries = [(each.words, each.added) for each in explanation.cut_sets]
        rows += _rows(explained, entries, OTHER_CUT_SETS, explanation.other_cut_sets)
        sets += explanation.cut_sets
        sets += [None] * (len(rows) - len(sets))
    figures = [each.figure if each else row.added for row, each in zip(rows, sets, strict=True)]
    rate, duration, downtime = figure_columns(figures, availability=False)
    table = [
        *_lead(results, rows, "Events"),
        Column("Order", look.CENTRED, [each and each.order for each in sets]),
        rate,
        duration._replace(header="Duration (hours)"),
        downtime,
        *_shares(rows),
        *_notes(results, causes, rows),
        *_load_column(results, rows),
    ]
    twice = [each.counted_elsewhere if each and _overlaps(each) else None for each in sets]
    if any(twice):
        table += pair_columns("Counted in other rows", twice)
        table.append(text("Overlap", [each and OVERLAP_NOTE for each in twice]))
    return table


def _overlaps(cut_set: CutSet) -> bool:
    """Whether other rows hold more of its figure than rounding would explain."""
    return not all(map(isclose, cut_set.figure, cut_set.added))


def _distinct_cut_sets(every: Sequence[Explained]) -> list[Explained]:
    """Loads on one point that differ only in their costs have the same cut sets, which are listed once."""
    found: dict[Hashable, Explained] = {}
    for each in every:
        key = each.point, frozenset(each.explanation.cut_sets), each.figure
        same = found.get(key)
        found[key] = same._replace(loads=(*same.loads, *each.loads)) if same else each
    return list(found.values())


def leading_contributors(explained: Explained, most: int) -> Table:
    """A short table for a chart, without the items that are too small to see on any measure."""
    ranked = [row for row in _contributor_rows(explained) if row.rank][:most]
    risks = [item.annual_risk for item in explained.explanation.contributors]
    longest = max(row.added.downtime for row in ranked)
    rows = [
        row
        for row, risk in zip(ranked, risks, strict=False)
        if row.added.downtime >= longest / 1000 or risk > risks[0] / 1000
    ]
    return [
        text("Contributor", [row.words for row in rows]),
        Column("Downtime (hours per year)", look.DOWNTIME, [row.added.downtime for row in rows]),
        Column("Failure rate (per year)", look.RATE, [row.added.rate for row in rows]),
        *reversed(_shares(rows)),
    ]


def _contributor_rows(explained: Explained) -> list[_Row]:
    entries = [(each.name, each.figure) for each in explained.explanation.contributors]
    return _rows(explained, entries, OTHER_CONTRIBUTORS, explained.explanation.other_contributors)


def _rows(
    of: Explained, entries: Sequence[tuple[str, Figure]], others: str, rest: Figure | None
) -> list[_Row]:
    figures = [figure for _, figure in entries] + ([] if rest is None else [rest])
    whole = Figure(sum(each.rate for each in figures), sum(each.downtime for each in figures))
    rows = [_Row(of, rank, words, figure, whole) for rank, (words, figure) in enumerate(entries, 1)]
    return rows if rest is None else [*rows, _Row(of, None, others, rest, whole)]


def _lead(results: Results, rows: Sequence[_Row], header: str) -> list[Column]:
    return [
        text("Point", [results.study.zones[row.of.point].name for row in rows]),
        Column("Rank", look.CENTRED, [row.rank for row in rows]),
        text(header, [row.words for row in rows]),
    ]


def _load_column(results: Results, rows: Sequence[_Row]) -> list[Column]:
    """The loads for each of which the row holds. It is blank where the row is about the point alone."""
    loads = results.study.loads
    groups = {row.of.loads for row in rows}
    words = {group: listed((loads[each].name for each in sorted(group)), NAMED_LOADS) for group in groups}
    names = [words[row.of.loads] or None for row in rows]
    return if_filled(text("Load", names))


def _shares(rows: Sequence[_Row]) -> list[Column]:
    def share(index: int) -> list[Value]:
        return [row.added[index] / row.whole[index] if row.whole[index] else None for row in rows]

    return [
        Column("Share of interruptions", look.SHARE, share(0)),
        Column("Share of downtime", look.SHARE, share(1)),
    ]


def _notes(results: Results, causes: Causes, rows: Sequence[_Row]) -> list[Column]:
    """On the first row of each list, so that a filter on the point keeps them in view."""
    original = ORIGINAL_NOTE if results.study.settings.method == "original" else ""
    note = " ".join(filter(None, (causes.omission, original)))
    return if_filled(text("Note", [note if row.rank == 1 else None for row in rows]))
