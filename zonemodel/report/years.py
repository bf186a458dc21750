"""The good year and the bad: how the simulated years differ from one another."""

from collections.abc import Mapping, Sequence

from zonemodel.core.results import Results, Spread, YearlyRisk, Years
from zonemodel.report import look, sheets
from zonemodel.report.basis import titled
from zonemodel.report.document import Document, Plot
from zonemodel.report.network import note_column
from zonemodel.report.page import Page, Style, Value
from zonemodel.report.table import Column, Table, text, with_unit

SYSTEM = "Whole system"
CHARTED_LOADS = 4
CHANCE = "Chance that a year has more"
Curve = Sequence[tuple[float, float]]


def years_page(results: Results, years: Years) -> Page:
    study, currency = results.study, results.study.settings.currency
    names, risks = [SYSTEM, *(load.name for load in study.loads)], [years.system, *years.loads]
    priced = any(load.cost_per_outage or load.cost_per_hour for load in study.loads)
    document = Document(sheets.YEARS, titled("The spread of the years", study))
    document.say(
        f"From {study.settings.years:,} simulated years. One year in 10 is worse than the 90th percentile, "
        "and one in 100 worse than the 99th. The whole system's downtime is that year's SAIDI, and its cost "
        "the sum over the loads.",
        look.REMARK,
    )
    worst = sorted(range(len(years.loads)), key=lambda index: -results.loads[index].figure.downtime)
    charted = [0, *(index + 1 for index in worst[:CHARTED_LOADS] if len(worst) > 1)]
    hours, cost = "Downtime in a year (hours)", with_unit("Cost in a year", currency)
    curves = {hours: _curves(hours, look.HOURS, [(names[i], risks[i].downtime_curve) for i in charted])}
    if priced:
        curves[cost] = _curves(cost, look.MONEY, [(names[i], risks[i].cost_curve) for i in charted])
    curves = {axis: table for axis, table in curves.items() if table[0].values}
    titles: Mapping[str, str] = {
        hours: "Distribution of yearly downtime",
        cost: "Distribution of yearly cost",
    }
    document.charts(
        *(Plot("line", titles[x], t, x, CHANCE, len(t) - 1, value_format="0.0%") for x, t in curves.items())
    )

    if len(worst) > CHARTED_LOADS:
        document.say(f"Charted are the {CHARTED_LOADS} loads with the most downtime.", look.REMARK)

    document.heading("The whole system, and each load")
    points = [results.points[load.point] for load in study.loads]
    notes = [note._replace(values=[None, *note.values]) for note in note_column(results, points)]
    document.table([*_spread_table(names, risks, currency if priced else None), *notes], filtered=True)
    for axis, table in curves.items():
        document.heading(f"{titles[axis]}: the chance that a year has more")
        document.table(table)
    return document.page()


def _spread_table(names: Sequence[str], risks: Sequence[YearlyRisk], currency: str | None) -> Table:
    def columns(measure: str, unit: str, style: Style, spreads: Sequence[Spread]) -> list[Column]:
        return [
            Column(with_unit(f"{measure}, {level}", unit), style, [spread[index] for spread in spreads])
            for index, level in enumerate(("median", "90th percentile", "99th percentile"))
        ]

    table = [
        text("Load", names),
        Column("Chance of a year without interruption", look.RATE, [risk.clear_year for risk in risks]),
        *columns("Downtime", "hours", look.HOURS, [risk.downtime for risk in risks]),
    ]
    if currency is not None:
        table += columns("Cost", currency, look.MONEY, [risk.cost for risk in risks])
    return table


def _curves(axis: str, style: Style, curves: Sequence[tuple[str, Curve]]) -> Table:
    """Each curve has its own x values, and so its own rows."""
    xs = [x for _, curve in curves for x, _ in curve]
    table, above = [Column(axis, style, xs)], 0
    for name, curve in curves:
        chances: list[Value] = [None] * len(xs)
        chances[above : above + len(curve)] = (chance for _, chance in curve)
        table.append(Column(name, look.RATE, chances))
        above += len(curve)
    return table
