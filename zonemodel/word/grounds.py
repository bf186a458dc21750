"""What the study rests on: its data and their sources, the method, the warnings and the fingerprint."""

from collections.abc import Iterator

from zonemodel.core.study import HiddenFailure, Study
from zonemodel.diagram.labels import duration
from zonemodel.inputs.schema import SETTING_FIELDS
from zonemodel.report.brief import leading_loads
from zonemodel.version import VERSION
from zonemodel.word.gathering import Findings
from zonemodel.word.phrases import figure, given, headed, shown_of
from zonemodel.word.writer import Column, Writer, names
from zonemodel.words import counted, listed

MOST_COMPONENTS, MOST_LOADS, MOST_ROWS, MOST_WARNINGS = 20, 10, 6, 8
METHODS = {
    "revised": "Each point was solved by the series and parallel formulas of the zone model, and by "
    "minimal cut sets where no formula fits.",
    "original": "Each point was solved by Propst's original formulas, which serve to check an older study.",
    "cutset": "Each point was solved as the sum of its minimal cut sets.",
    "simulation": "It was run in time by Monte Carlo simulation, with random failures and repairs.",
}


def add_data(writer: Writer, findings: Findings) -> None:
    writer.heading("The data and their sources")
    _add_components(writer, findings)
    _add_loads(writer, findings)
    _add_operation(writer, findings.study)


def _add_components(writer: Writer, findings: Findings) -> None:
    study, uses = findings.study, findings.results.components
    hidden = {each.component for each in study.hidden_failures}
    used = [row for row, use in enumerate(uses) if use.quantity or row in hidden]
    rows = sorted(sorted(used, key=lambda row: -uses[row].figure.downtime)[:MOST_COMPONENTS])
    components = [study.components[row] for row in rows]
    sources = list(dict.fromkeys(component.source for component in components if component.source))
    marks = {source: f"[{number}]" for number, source in enumerate(sources, 1)}
    writer.table(
        f"Failure data of {findings.design}",
        [
            names("Component", (each.name for each in components)),
            Column("Failure rate (per year)", [given(each.rate) for each in components]),
            Column("Rate is per", [f"{given(c.per)} {c.unit}" if c.per != 1 else c.unit for c in components]),
            Column("Repair time (h)", [given(each.mttr) for each in components]),
            Column("Quantity", [given(uses[row].quantity or None) for row in rows]),
            Column("Source", [marks.get(each.source, "none given") for each in components]),
        ],
        shown_of(rows, len(used), "component", "that are out of service longest", "RAM"),
    )
    for source, mark in marks.items():
        writer.say(f"{mark} {source}", "Source")
    if not used:
        writer.say("The design uses no component of the RAM sheet.")


def _add_loads(writer: Writer, findings: Findings) -> None:
    study, currency = findings.study, findings.currency
    loads = [study.loads[row] for row in leading_loads(findings.results, MOST_LOADS)]

    def column(header: str, values: list[float], usual: float = 0) -> Column:
        return Column(header, [given(value) if set(values) != {usual} else "" for value in values])

    writer.table(
        "The loads as entered",
        [
            names("Load", (load.name for load in loads)),
            names("Point", (study.zones[load.point].name for load in loads)),
            column("Customers", [load.customers for load in loads], usual=1),
            Column("MW", [figure(load.mw) if any(x.mw for x in loads) else "" for load in loads]),
            column(headed("Cost per outage", currency), [load.cost_per_outage for load in loads]),
            column(headed("Cost per hour", currency), [load.cost_per_hour for load in loads]),
            column(headed("Cost per MWh", currency), [load.cost_per_mwh for load in loads]),
            column("Restart time (h)", [load.restart_time for load in loads]),
            Column("Rides through", [duration(x.ride_through) if x.ride_through else "" for x in loads]),
        ],
        shown_of(loads, len(study.loads), "load", "most at risk", "Loads"),
    )


def _add_operation(writer: Writer, study: Study) -> None:
    """One table for the short sheets, each row in words."""

    def hidden(item: HiddenFailure) -> str:
        if item.component is None:
            return f"Found failed with a probability of {given(item.probability)}"
        words = f"{study.components[item.component].name}, tested every {given(item.test_interval)} h"
        return words + f", with a redundancy of {item.redundancy}" * (item.redundancy > 1)

    causes = [
        (
            cause.name,
            f"Follows a fault with a probability of {given(cause.probability)}, for {duration(cause.mttr)}"
            if cause.after
            else f"{given(cause.rate)} a year, for {duration(cause.mttr)}",
        )
        for cause in study.common_causes
    ]
    kinds = {
        "Common causes": causes,
        "Hidden failures": [(item.name, hidden(item)) for item in study.hidden_failures],
        "Maintenance": [
            (t.name, f"{given(t.frequency)} a year, for {duration(t.duration)}") for t in study.tasks
        ],
        "Load levels": [
            (level.name, f"{100 * level.share:.3g} % of the year, at {100 * level.factor:.3g} % load")
            for level in study.levels
        ],
    }
    rows = [(sheet, *row) for sheet, every in kinds.items() for row in every[:MOST_ROWS]]
    cut = [
        f"{len(every) - MOST_ROWS:,} more on {sheet}" for sheet, every in kinds.items() if every[MOST_ROWS:]
    ]
    headers = "Sheet", "Name", "As entered"
    columns = [names(header, (row[index] for row in rows)) for index, header in enumerate(headers)]
    writer.table("Further inputs", columns, f"The workbook has {listed(cut)}." * bool(cut))


def add_method(writer: Writer, findings: Findings) -> None:
    settings = findings.study.settings
    writer.heading("Method and assumptions")
    counting = "Every physical event counts once, however many paths it lies on."
    if settings.counting == "published":
        counting = "As in published studies, parallel feeds count as independent even if they share a supply."
    writer.say(f"The plant is divided into zones, after IEEE 493. {METHODS[settings.method]} {counting}")
    writer.bullets(_assumptions(findings))
    if findings.warnings:
        writer.heading("Warnings", 2)
        writer.bullets(findings.warnings[:MOST_WARNINGS])
        if more := len(findings.warnings[MOST_WARNINGS:]):
            command = "compare" if findings.comparison else "run"
            writer.note(f'"zonemodel {command}" lists these and {counted(more, "more warning")}.')


def _assumptions(findings: Findings) -> Iterator[str]:
    study, settings = findings.study, findings.study.settings
    yield "Failure rates are constant: equipment does not age, and a repair makes it as good as before."
    yield (
        f"Unless a row gives its own, the common cause factor is {given(settings.ccf)}, the share of a "
        f"breaker's failures that are short circuits is {given(settings.short_fraction)}, and switching "
        f"takes {duration(settings.switching_time)}."
    )
    if settings.method == "simulation":
        yield f"The simulation ran for {settings.years:,} years, from seed {settings.seed}."
    elif any(point.solved_by == "cut sets" for point in findings.results.points):
        yield f"Cut sets of more than {counted(settings.order, 'event')} may be left out."
    if any(z.capacity is not None for z in study.zones) or any(
        b.capacity is not None for b in study.breakers
    ):
        yield "Capacity limits the power through a zone or breaker. Voltage and stability are not studied."
    else:
        yield "Any live path can carry the whole load. Overload, voltage and stability are not studied."
    if not study.tasks:
        yield "Planned maintenance is left out."
    if findings.yardstick.priced and any(option.capital_cost for option in findings.model.options):
        interest = f"{100 * settings.discount_rate:.4g} %"
        yield f"Capital is spread over {given(settings.life)} years, at {interest} interest."


def add_fingerprint(writer: Writer, findings: Findings, book: str) -> None:
    origin = findings.origin
    writer.heading("Fingerprint of the inputs")
    source = f'the workbook "{book}"' if book else "inputs given in Python"
    writer.say(
        f"zonemodel {VERSION} made this report from {source}. The inputs have the fingerprint "
        f"{origin.fingerprint}, which changes when any of them does. Result sheets that were made from the "
        "same inputs show it too."
    )
    if findings.entry and findings.study.option != findings.model.options[0]:
        writer.say(
            "The result sheets show the baseline unless they are calculated for another option. For the full "
            f'tables of {findings.design}, use "zonemodel run" with --option.'
        )
    units = {field.name: f" {field.unit}" for field in SETTING_FIELDS if field.unit in ("hours", "years")}
    changed = [
        f"{name} = {given(value) if isinstance(value, float) else value}{units.get(name, '')}"
        for name, value in origin.overrides.items()
    ]
    if changed:
        writer.say(f"Set for this report alone, and not part of the fingerprint: {listed(changed, 20)}.")
