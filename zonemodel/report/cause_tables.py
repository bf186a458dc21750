"""What lies behind the points' figures: the Contributors and Cut sets tables."""

from collections.abc import Sequence
from typing import NamedTuple

from zonemodel.book.page import Value
from zonemodel.core.figure import Figure
from zonemodel.core.results import Contributor, CutSet, Explanation, Results
from zonemodel.report import look
from zonemodel.report.network_tables import ORIGINAL_NOTE
from zonemodel.report.table import Column, Table, figure_columns, if_filled, pair_columns, shown, text
from zonemodel.studies.causes import Causes

OTHER_CONTRIBUTORS, OTHER_CUT_SETS = "All other contributors together", "All other cut sets together"


class _Row(NamedTuple):
    point: int
    rank: int | None
    """None for the remainder."""
    words: str
    figure: Figure
    whole: Figure
    """What the point's rows add up to."""


def contributor_table(results: Results, causes: Causes) -> Table:
    rows: list[_Row] = []
    items: list[Contributor | None] = []
    for point in causes.main:
        explanation = causes.explained[point]
        rows += _contributor_rows(point, explanation)
        items += explanation.contributors
        items += [None] * (len(rows) - len(items))
    first = [row.point if row.rank == 1 else None for row in rows]
    entire = [None if point is None else results.points[point].figure for point in first]
    without = [None if point is None else causes.explained[point].without_common_causes for point in first]
    return [
        *_lead(results, rows, "Contributor"),
        text("Kind", [item and item.kind for item in items]),
        Column("Failure rate (per year)", look.RATE, [row.figure.rate for row in rows]),
        Column("Downtime (hours per year)", look.DOWNTIME, [row.figure.downtime for row in rows]),
        *_shares(rows),
        Column("Fussell-Vesely importance", look.RATE, [item and item.fussell_vesely for item in items]),
        Column("Risk reduction worth", look.LARGE, [item and shown(item.reduction_worth) for item in items]),
        Column("Risk achievement worth", look.LARGE, [i and shown(i.achievement_worth) for i in items]),
        *pair_columns("Point with common causes", entire),
        *pair_columns("Point without common causes", without),
        *_notes(results, causes, rows),
    ]


def cut_set_table(results: Results, causes: Causes) -> Table:
    rows: list[_Row] = []
    sets: list[CutSet | None] = []
    for point, explanation in causes.explained.items():
        listed = [(" AND ".join(each.events), each.figure) for each in explanation.cut_sets]
        rows += _rows(point, listed, OTHER_CUT_SETS, explanation.other_cut_sets)
        sets += explanation.cut_sets
        sets += [None] * (len(rows) - len(sets))
    rate, duration, downtime = figure_columns([row.figure for row in rows], availability=False)
    return [
        *_lead(results, rows, "Events"),
        Column("Order", look.CENTRED, [each and len(each.events) for each in sets]),
        rate,
        duration._replace(header="Duration (hours)"),
        downtime,
        *_shares(rows),
        *_notes(results, causes, rows),
    ]


def leading_contributors(point: int, explanation: Explanation, most: int) -> Table:
    """A short table for a chart, without the items whose bars would be too short to see."""
    ranked = [row for row in _contributor_rows(point, explanation) if row.rank][:most]
    rows = [row for row in ranked if row.figure.downtime >= ranked[0].figure.downtime / 1000]
    return [
        text("Contributor", [row.words for row in rows]),
        Column("Downtime (hours per year)", look.DOWNTIME, [row.figure.downtime for row in rows]),
        Column("Failure rate (per year)", look.RATE, [row.figure.rate for row in rows]),
        *reversed(_shares(rows)),
    ]


def _contributor_rows(point: int, explanation: Explanation) -> list[_Row]:
    listed = [(each.name, each.figure) for each in explanation.contributors]
    return _rows(point, listed, OTHER_CONTRIBUTORS, explanation.other_contributors)


def _rows(point: int, listed: Sequence[tuple[str, Figure]], others: str, rest: Figure | None) -> list[_Row]:
    figures = [figure for _, figure in listed] + ([] if rest is None else [rest])
    whole = Figure(sum(each.rate for each in figures), sum(each.downtime for each in figures))
    rows = [_Row(point, rank, words, figure, whole) for rank, (words, figure) in enumerate(listed, 1)]
    return rows if rest is None else [*rows, _Row(point, None, others, rest, whole)]


def _lead(results: Results, rows: Sequence[_Row], header: str) -> list[Column]:
    return [
        text("Point", [results.study.zones[row.point].name for row in rows]),
        Column("Rank", look.CENTRED, [row.rank for row in rows]),
        text(header, [row.words for row in rows]),
    ]


def _shares(rows: Sequence[_Row]) -> list[Column]:
    def share(index: int) -> list[Value]:
        return [row.figure[index] / row.whole[index] if row.whole[index] else None for row in rows]

    return [
        Column("Share of interruptions", look.SHARE, share(0)),
        Column("Share of downtime", look.SHARE, share(1)),
    ]


def _notes(results: Results, causes: Causes, rows: Sequence[_Row]) -> list[Column]:
    """On the first row of each point, so that a filter on the point keeps them in view."""
    original = ORIGINAL_NOTE if results.study.settings.method == "original" else ""
    note = " ".join(filter(None, (causes.omission, original)))
    return if_filled(text("Note", [note if row.rank == 1 else None for row in rows]))
