"""What outages mean for each load, and for the whole system."""

from dataclasses import replace

from zonemodel.book.page import Block, Page, Style, Value
from zonemodel.core.results import Results
from zonemodel.report import look, sheets
from zonemodel.report.network_tables import note_column
from zonemodel.report.table import Column, figure_columns, table_page, text, text_width, with_unit

ENS = "Energy not supplied (MWh per year)"


def load_page(results: Results) -> Page:
    """The loads, then their totals and the system's indices."""
    study, outcomes = results.study, results.loads
    loads, currency = study.loads, study.settings.currency
    risk = with_unit("Annual risk", currency, "per year")
    table = [
        text("Load", [load.name for load in loads]),
        text("Point", [study.zones[load.point].name for load in loads]),
        Column("Customers", look.PLAIN, [load.customers for load in loads]),
        Column("Load (MW)", look.PLAIN, [load.mw for load in loads]),
        *figure_columns([each.figure for each in outcomes]),
        Column("Restore time (hours)", look.HOURS, [each.restore_time for each in outcomes]),
        Column(ENS, look.DOWNTIME, [each.ens for each in outcomes]),
        Column(with_unit("Cost per event", currency), look.MONEY, [each.cost_per_event for each in outcomes]),
        Column(risk, look.MONEY, [each.annual_risk for each in outcomes]),
        *note_column(results, [results.points[load.point] for load in loads]),
    ]
    totals: dict[str, Value] = {
        "Load": "Total",
        "Customers": sum(load.customers for load in loads),
        "Load (MW)": sum(load.mw for load in loads),
        ENS: results.system.ens,
        risk: results.system.annual_risk,
    }
    top, indices = len(loads) + 2, system_indices(results)  # the blank row keeps them out of the filter
    bold = [replace(column.style, bold=True, fill=look.PALE) for column in table]
    below = [Block(top, 0, [[totals.get(column.header) for column in table]], bold)]
    below += [
        Block(row, 0, [[name, value]], [look.TEXT, style])
        for row, (name, value, style) in enumerate(indices, top + 2)
    ]
    page = table_page(sheets.LOADS, table)
    first = max([page.widths[0], *(text_width(name) for name, _, _ in indices)])
    widths = [round(first), max(page.widths[1], 14), *page.widths[2:]]
    return replace(page, blocks=[*page.blocks, *below], widths=widths)


def system_indices(results: Results) -> list[tuple[str, Value, Style]]:
    """None without customers."""
    system = results.system
    if system.saifi is None:
        return []
    return [
        ("SAIFI (interruptions per year)", system.saifi, look.RATE),
        ("SAIDI (hours per year)", system.saidi, look.DOWNTIME),
        ("CAIDI (hours)", system.caidi, look.HOURS),
        ("ASAI", system.asai, look.AVAILABILITY),
    ]


def system_totals(results: Results) -> list[tuple[str, Value, Style]]:
    """Those that the inputs give a meaning to."""
    system, currency = results.system, results.study.settings.currency
    totals: list[tuple[str, Value, Style]] = [
        (ENS, system.ens, look.DOWNTIME),
        (with_unit("Annual risk", currency, "per year"), system.annual_risk, look.MONEY),
    ]
    if system.annual_capital:
        totals += [
            (with_unit("Capital", currency, "per year"), system.annual_capital, look.MONEY),
            (with_unit("Annual cost", currency, "per year"), system.annual_cost, look.MONEY),
        ]
    return [total for total in totals if total[1]]
