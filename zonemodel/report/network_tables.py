"""The tables of the network: zones, points, breakers and components."""

from collections.abc import Sequence

from zonemodel.book.page import Value
from zonemodel.core.figure import Figure
from zonemodel.core.results import Estimate, PointResult
from zonemodel.core.solve import Results
from zonemodel.report import look
from zonemodel.report.table import (
    Column,
    Table,
    figure_columns,
    if_filled,
    pair_columns,
    planned_column,
    text,
)
from zonemodel.studies.advice import FactorShare, factor_share
from zonemodel.studies.causes import Causes
from zonemodel.studies.measures import differs_from_point

ORIGINAL_NOTE = 'Method "original": downtime ignores the common cause'
THE_LINK = "the link"


def zone_table(results: Results) -> Table:
    zones = results.study.zones
    return [
        text("Zone", [zone.name for zone in zones]),
        *_measures(results.zones),
        *if_filled(text("Description", [zone.description for zone in zones])),
    ]


def point_table(results: Results, causes: Causes) -> Table:
    points, zones = results.points, results.study.zones
    table = [text("Point", [zone.name for zone in zones]), *_measures([point.figure for point in points])]
    table += estimate_columns([point.estimate for point in points])
    table += pair_columns("Ended by switching", [point.switched for point in points])
    table += pair_columns("Ended by repair", [ended_by_repair(point) for point in points])
    if any(point.once for point in points):
        table += pair_columns("Counted once", [point.once for point in points])
    of_points = (
        each
        for each in (*causes.main, *causes.others)
        if not each.loads or not differs_from_point(results, each.loads[0])
    )
    shares = {each.point: factor_share(results, each) for each in of_points}
    return [
        *table,
        Column("Solved by", look.CENTRED, [point.solved_by for point in points]),
        *note_column(results, points),
        *if_filled(text("Description", [zone.description for zone in zones])),
        *planned_column([point.planned_downtime for point in points], results.study),
        *factor_columns([shares.get(row) for row in range(len(points))]),
    ]


def estimate_columns(estimates: Sequence[Estimate | None]) -> list[Column]:
    """How far simulated figures can be trusted. There are none under the other methods."""
    if not any(estimates):
        return []
    return [
        *pair_columns("95 % interval, ±", [each and each.interval for each in estimates]),
        Column("Interruptions simulated", look.WHOLE, [each and each.interruptions for each in estimates]),
        *if_filled(*pair_columns("Upper bound", [each and each.upper_bound for each in estimates])),
    ]


def factor_columns(shares: Sequence[FactorShare | None]) -> list[Column]:
    """Beside each figure of which the common cause factor makes most: that, and the figure without it."""
    if not any(shares):
        return []
    return [
        text("Common cause factor", [share and f"Makes {share.parts}" for share in shares]),
        *pair_columns("Without the factor", [share and share.without for share in shares]),
    ]


def ended_by_repair(point: PointResult) -> Figure:
    """A remainder that is only rounding counts as 0."""
    (rate, downtime), switched = point.figure, point.switched
    return Figure(
        rate - switched.rate if rate - switched.rate > 1e-14 * rate else 0.0,
        downtime - switched.downtime if downtime - switched.downtime > 1e-14 * downtime else 0.0,
    )


def note_column(results: Results, points: Sequence[PointResult]) -> list[Column]:
    """What must be known of each point's figure wherever it appears. No column if there is nothing."""
    original = results.study.settings.method == "original"
    return if_filled(text("Note", [_note(point, original) for point in points]))


def _note(point: PointResult, original: bool) -> str | None:
    if point.estimate and point.estimate.upper_bound is not None:
        return "Too few interruptions to judge: go by the upper bound"
    if original:
        return ORIGINAL_NOTE
    return 'Counting "published" counts a zone twice' if point.once else None


def _measures(figures: Sequence[Figure]) -> list[Column]:
    return [
        *figure_columns(figures),
        Column("MTBF (years)", look.LARGE, [figure.mtbf for figure in figures]),
        Column("Reliability (one year)", look.RATE, [figure.reliability for figure in figures]),
    ]


def breaker_table(results: Results) -> Table:
    study, splits = results.study, results.breakers
    zones: dict[int | None, str] = {index: zone.name for index, zone in enumerate(study.zones)}
    components: dict[int | None, str] = {index: each.name for index, each in enumerate(study.components)}
    breakers = study.breakers
    mttr: list[Value] = [
        None if b.component is None else study.components[b.component].mttr for b in breakers
    ]
    return [
        text("Breaker", [breaker.name for breaker in breakers]),
        text("Component", [components.get(breaker.component) for breaker in breakers]),
        text("From", [zones.get(breaker.origin) for breaker in breakers]),
        text("To", [zones[breaker.target] for breaker in breakers]),
        text("Kind", [breaker.kind for breaker in breakers]),
        text("Role", [split.role for split in splits]),
        Column(
            "Failure rate (per year)", look.RATE, [split.short.rate + split.open.rate for split in splits]
        ),
        Column("MTTR (hours)", look.HOURS, mttr),
        Column("Short fraction", look.FRACTION, [split.short_fraction for split in splits]),
        Column("Short rate (per year)", look.RATE, [split.short.rate for split in splits]),
        Column(
            "Short goes to", look.CENTRED, [" and ".join(map(zones.__getitem__, s.short_to)) for s in splits]
        ),
        Column("Open rate (per year)", look.RATE, [split.open.rate for split in splits]),
        Column("Open goes to", look.CENTRED, [zones.get(split.open_to, THE_LINK) for split in splits]),
    ]


def component_table(results: Results) -> Table:
    """The RAM rows that are in use."""
    pairs = [
        pair for pair in zip(results.study.components, results.components, strict=True) if pair[1].quantity
    ]
    rows, uses = [row for row, _ in pairs], [use for _, use in pairs]
    totals = [use.figure for use in uses]
    return [
        text("Component", [row.name for row in rows]),
        Column("Quantity", look.PLAIN, [use.quantity for use in uses]),
        *if_filled(Column("Unit", look.CENTRED, [row.unit for row in rows])),
        Column("RAM failure rate (per year)", look.RATE, [row.rate for row in rows]),
        Column("Per", look.PLAIN, [row.per for row in rows]),
        Column("MTTR (hours)", look.HOURS, [row.mttr for row in rows]),
        *pair_columns("Total", totals),
        Column("Share of all failures", look.SHARE, _shares([total.rate for total in totals])),
        Column("Share of all repair time", look.SHARE, _shares([total.downtime for total in totals])),
        *if_filled(
            text("Description", [row.description for row in rows]),
            text("Source", [row.source for row in rows]),
        ),
    ]


def _shares(parts: Sequence[float]) -> list[Value]:
    whole = sum(parts)
    return [part / whole if whole else None for part in parts]
