"""The first sheet: the answer, what drives it, and what it rests on."""

import heapq
from collections.abc import Sequence

from zonemodel.book.page import Page
from zonemodel.core.results import Results
from zonemodel.report import look, sheets
from zonemodel.report.basis import add_basis, add_warnings, titled
from zonemodel.report.cause_tables import leading_contributors
from zonemodel.report.document import Document, Plot
from zonemodel.report.loads import system_indices, system_totals
from zonemodel.report.table import Table, figure_columns, if_filled, pair_columns, text
from zonemodel.studies.causes import Causes
from zonemodel.studies.run import Run
from zonemodel.words import counted, listed, number

POINTS, CONTRIBUTORS = 15, 10
"""The most rows of each table."""


def summary_page(run: Run, causes: Causes) -> Page:
    results, study = run.results, run.results.study
    document = Document(sheets.SUMMARY, titled("Reliability summary", study))
    document.say(run.message, look.ANSWER)
    document.say(_scope(results), look.REMARK)
    add_warnings(document, run.warnings)
    if facts := [*system_indices(results), *system_totals(results)]:
        document.heading("The whole system")
        document.facts(facts)

    chosen, kind = leading_points(results, POINTS)
    points = brief_point_table(results, chosen)
    plots = [Plot("bar", f"Downtime by {kind}", points, "", "Hours per year")]
    worst = _costliest(results, causes)
    if worst is not None:
        contributors = leading_contributors(worst, causes.explained[worst], CONTRIBUTORS)
        name = study.zones[worst].name
        plots.append(
            Plot("bar", f"Top contributors at {name}", contributors, "", "Downtime (hours per year)")
        )
    document.charts(*plots)

    document.heading(f"Downtime by {kind}")
    if len(chosen) < len(study.zones):
        document.say(f"{selection(results, chosen, kind)}. {sheets.POINTS} has every point.", look.REMARK)
    document.table(points)
    if worst is not None:
        document.heading(f"What to fix first at {name}")
        document.table(contributors)
    if causes.omission:
        document.say(causes.omission, look.REMARK)
    add_basis(document, run.origin, [study])
    return document.page()


def _scope(results: Results) -> str:
    study = results.study
    sizes = {"zone": study.zones, "breaker": study.breakers, "load": study.loads}
    parts = listed(counted(len(rows), noun) for noun, rows in sizes.items() if rows)
    design = f"{study.option.description.rstrip('.')}. " if study.option and study.option.description else ""
    return (
        f'{design}{parts}, solved by method "{study.settings.method}", counting "{study.settings.counting}".'
    )


def leading_points(results: Results, most: int) -> tuple[list[int], str]:
    """By downtime, and what kind they are: the load points, if there is no room for all the points."""
    points, kind = _load_points(results), "load point"
    if len(results.points) <= most or len(points) < 2:
        points, kind = list(range(len(results.points))), "point"
    return heapq.nlargest(most, points, key=lambda each: results.points[each].figure.downtime), kind


def selection(results: Results, chosen: Sequence[int], kind: str) -> str:
    among = len(results.points) if kind == "point" else len(_load_points(results))
    if len(chosen) == among:
        return f"The {counted(among, kind)}"
    return f"The {len(chosen)} with the most downtime, of {counted(among, kind)}"


def _load_points(results: Results) -> list[int]:
    return list(dict.fromkeys(load.point for load in results.study.loads))


def brief_point_table(results: Results, chosen: Sequence[int]) -> Table:
    """The downtime stands beside the names, for the chart."""
    points = [results.points[each] for each in chosen]
    rate, mttr, downtime, availability = figure_columns([point.figure for point in points])
    table = [text("Point", [results.study.zones[each].name for each in chosen]), downtime]
    if not any(point.estimate for point in points):
        return [*table, rate, mttr, availability]
    intervals = pair_columns("", [point.estimate and point.estimate.interval for point in points])
    of_rate, of_downtime = (column._replace(header="± (95 %)") for column in intervals)
    bounds = [each.estimate and each.estimate.upper_bound for each in points]
    notes = [bound and f"too few to judge: under {number(bound.rate)} a year" for bound in bounds]
    return [*table, of_downtime, rate, of_rate, mttr, *if_filled(text("Note", notes))]


def _costliest(results: Results, causes: Causes) -> int | None:
    """Of the points with contributors, that with the most annual risk, or else downtime."""
    risks = dict.fromkeys((point for point in causes.main if causes.explained[point].contributors), 0.0)
    for load, outcome in zip(results.study.loads, results.loads, strict=True):
        if load.point in risks:
            risks[load.point] += outcome.annual_risk
    return max(risks, key=lambda point: (risks[point], results.points[point].figure.downtime), default=None)
