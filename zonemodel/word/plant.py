"""The design itself: its one-line diagram, and what its loads can expect."""

from collections.abc import Sequence

from zonemodel.core.figure import Figure
from zonemodel.core.results import Estimate
from zonemodel.diagram.draw import FIGURES
from zonemodel.diagram.labels import duration
from zonemodel.diagram.printed import printed
from zonemodel.report import sheets
from zonemodel.report.brief import leading_loads, leading_points
from zonemodel.report.diagram import shown_figures
from zonemodel.studies.advice import percent
from zonemodel.studies.measures import mission_chance
from zonemodel.word.charts import Stack, described, stacked_bars
from zonemodel.word.gathering import Findings
from zonemodel.word.phrases import amount, capital, cash, figure, given, shown_of, yearly
from zonemodel.word.stylesheet import HEIGHT, WIDTH
from zonemodel.word.writer import NATURAL, Column, Writer, names
from zonemodel.words import counted, listed

MOST_ROWS, MOST_GUESSED, MOST_BARS = 20, 6, 5
_SCALE = 0.6
"""Points to a pixel that a large diagram aims at. Its names are then 7 points high."""


def add_diagram(writer: Writer, findings: Findings) -> None:
    study = findings.study
    pages, omission = printed(
        study, *shown_figures(findings.results), int(WIDTH / _SCALE), int(HEIGHT / _SCALE)
    )
    tables = {"zone": study.zones, "breaker": study.breakers, "load": study.loads}
    sizes = listed(counted(len(rows), noun) for noun, rows in tables.items() if rows)
    words = (
        f"{capital(findings.design)} has {sizes}. A zone is a stretch in which any fault trips the same "
        f"protection. A point is a zone with all that supplies it. {FIGURES}"
    )
    if omission:
        words += f" {omission} The workbook's {sheets.DIAGRAM} sheet has more room."
    writer.heading("The one-line diagram")
    writer.say(words, "Introduction")
    for number, page in enumerate(pages, 1):
        caption = f"One-line diagram of {findings.design}" + f", sheet {number} of {len(pages)}" * (
            len(pages) > 1
        )
        writer.figure(
            page, caption, f"{caption}. The design has {sizes}. {omission}", _SCALE if pages[1:] else NATURAL
        )


def add_loads(writer: Writer, findings: Findings) -> None:
    results, study = findings.results, findings.study
    writer.heading("The loads" if study.loads else "The points")
    if findings.comparison:  # otherwise it is the answer on page one
        writer.say(f"{worst_served(findings)} {whole_system(findings)}", "Introduction")
    if study.loads:
        _add_load_table(writer, findings)
    else:
        writer.say(
            "The workbook lists no loads for this design, so the figures are those of its points.",
            "Introduction",
        )
        rows, _ = leading_points(results, MOST_ROWS)
        points = [results.points[row] for row in rows]
        columns = _figure_columns(findings, [(p.figure, p.estimate, p.planned_downtime) for p in points])
        writer.table(
            f"What each point of {findings.design} can expect",
            [names("Point", (study.zones[row].name for row in rows)), *columns],
            _terms(findings),
            shown_of(rows, len(study.zones), "point", "with the most downtime", sheets.POINTS),
        )
    guessed = findings.guessed[:MOST_GUESSED]
    writer.table(
        "Figures that rest mostly on the common cause factor, which is a guess",
        [
            names("Load" if study.loads else "Point", (share.name for share in guessed)),
            names("The factor makes", (share.parts for share in guessed)),
            Column("Interruptions without it (per year)", [figure(share.without.rate) for share in guessed]),
            Column("Downtime without it (h/year)", [figure(share.without.downtime) for share in guessed]),
        ],
        f"The same holds for {len(findings.guessed) - len(guessed):,} more." * (findings.guessed != guessed),
        findings.stand_in,
    )


def worst_served(findings: Findings) -> str:
    """The load with the most annual risk, or else the load or point with the most downtime."""
    results, study = findings.results, findings.study
    if study.loads:
        row = leading_loads(results, 1)[0]
        name, own, risk = study.loads[row].name, results.loads[row].figure, results.loads[row].annual_risk
    else:
        row = max(range(len(study.zones)), key=lambda each: results.points[each].figure.downtime)
        name, own, risk = study.zones[row].name, results.points[row].figure, 0.0
    count, kind = (len(study.loads), "load") if study.loads else (len(study.zones), "point")
    if not own.rate:
        simulated = " in the years simulated" * (study.settings.method == "simulation")
        return f"No interruption was found for any {kind}{simulated}."
    often = f"once in {figure(own.mtbf)} years" if own.rate < 0.5 else f"{figure(own.rate)} times a year"
    hours = own.mttr or 0.0
    words = (
        f"loses power {often}, for {duration(hours) if hours < 1 else f'{figure(hours)} hours'} on average."
    )
    words += f" That costs {cash(risk, findings.currency)} a year." if risk else ""
    if count == 1:
        return f'"{name}" {words}'
    return f'Of {counted(count, kind)}, "{name}" has the most {"at risk" if risk else "downtime"}. It {words}'


def whole_system(findings: Findings) -> str:
    """A few sentences, which are none without loads."""
    results, study, currency = findings.results, findings.study, findings.currency
    system = results.system
    words = []
    if system.saifi and len(study.loads) > 1:
        words.append(
            f"The average customer has {figure(system.saifi)} interruptions a year (SAIFI) of "
            f"{figure(system.caidi)} hours each (CAIDI), or {figure(system.saidi)} hours a year (SAIDI)."
        )
    if system.annual_risk and len(study.loads) > 1:
        words.append(f"Outages cost {cash(system.annual_risk, currency)} a year in all.")
    if system.ens:
        words.append(f"The energy not supplied is {figure(system.ens)} MWh a year.")
    if results.years and system.annual_risk:
        spread = results.years.system.cost
        words.append(
            f"The cost stays within {cash(spread.p90, currency)} in 9 years out of 10, and within "
            f"{cash(spread.p99, currency)} in 99 out of 100."
        )
    return " ".join(words)


def add_worst_chart(writer: Writer, findings: Findings) -> None:
    results, study = findings.results, findings.study
    rows = leading_loads(results, MOST_BARS)
    measure, write = "Downtime (h/year)", figure
    if results.system.annual_risk:
        measure, write = yearly("Annual risk", findings.currency), amount
        bars = [(study.loads[row].name, results.loads[row].annual_risk) for row in rows]
    elif rows:
        bars = [(study.loads[row].name, results.loads[row].figure.downtime) for row in rows]
    else:
        rows, _ = leading_points(results, MOST_BARS)
        bars = [(study.zones[row].name, results.points[row].figure.downtime) for row in rows]
    if len(bars) > 1 and bars[0][1]:
        stacks = [Stack(name, [value], write(value)) for name, value in bars]
        caption = f"The {'loads' if study.loads else 'points'} that fare worst"
        writer.figure(stacked_bars(stacks, [measure]), caption, described(stacks, measure))


def _add_load_table(writer: Writer, findings: Findings) -> None:
    results, study, currency = findings.results, findings.study, findings.currency
    system, rows = results.system, leading_loads(results, MOST_ROWS)
    loads = [results.loads[row] for row in rows]
    columns = [
        names("Load", (study.loads[row].name for row in rows)),
        *_figure_columns(
            findings, [(x.figure, x.estimate and x.estimate.figure, x.planned_downtime) for x in loads]
        ),
    ]
    if system.annual_risk:
        columns.append(Column(yearly("Annual risk", currency), [amount(x.annual_risk) for x in loads]))
    which = f"with the most {'annual risk' if system.annual_risk else 'downtime'}"
    cut = shown_of(rows, len(study.loads), "load", which, sheets.LOADS)
    writer.table(f"What each load of {findings.design} can expect", columns, _terms(findings), cut)


def _figure_columns(
    findings: Findings, rows: Sequence[tuple[Figure, Estimate | None, float]]
) -> list[Column]:
    """Each row is a figure, how far a simulation may have missed it, and the planned downtime."""

    def cell(own: Figure, estimate: Estimate | None, part: int) -> str:
        if estimate and estimate.upper_bound:
            return f"< {figure(estimate.upper_bound[part])}"
        return figure(own[part]) + (
            f" ± {figure(float(f'{estimate.interval[part]:.2g}'))}" if estimate else ""
        )

    def chance(own: Figure, estimate: Estimate | None) -> str:
        bound = estimate and estimate.upper_bound
        value = mission_chance(bound or own, findings.study)
        return "< " * bool(bound) + (f"{100 * value:.2g} %" if 1e-6 <= value < 0.1 else percent(value))

    years = findings.study.settings.mission_time
    columns = [
        Column("Interruptions (per year)", [cell(own, estimate, 0) for own, estimate, _ in rows]),
        Column("Mean length (h)", [figure(own.mttr) for own, _, _ in rows]),
        Column("Downtime (h/year)", [cell(own, estimate, 1) for own, estimate, _ in rows]),
        Column(
            f"Chance (in {given(years)} year{'s' * (years != 1)})", [chance(own, e) for own, e, _ in rows]
        ),
    ]
    if any(planned for _, _, planned in rows):
        columns.append(Column("Planned downtime (h/year)", [figure(planned) for _, _, planned in rows]))
    return columns


def _terms(findings: Findings) -> str:
    words = "The chance is that of at least one interruption."
    if findings.study.tasks:
        words += " Planned downtime is in no other figure."
    if findings.study.settings.method == "simulation":
        words += " ± gives the 95 % interval, and < an upper bound where too few interruptions were seen."
    return words
