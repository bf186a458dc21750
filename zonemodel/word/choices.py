"""The options side by side, and how the figures and the ranking move with the uncertain inputs."""

import math
from collections.abc import Sequence

from zonemodel.core.results import LoadResult
from zonemodel.core.solve import Results
from zonemodel.report import sheets
from zonemodel.report.brief import leading_loads
from zonemodel.studies.compare import Comparison
from zonemodel.studies.designs import own_values_note
from zonemodel.studies.standings import FACTORS, Entry, Ranking, Standing
from zonemodel.word.charts import Span, Stack, described, stacked_bars, tornado_bars
from zonemodel.word.gathering import Findings
from zonemodel.word.phrases import amount, capital, figure, headed, measure_name, shown_of, yearly
from zonemodel.word.writer import Column, Writer, names
from zonemodel.words import listed, named

MOST_OPTIONS, MOST_CAVEATS = 12, 8
FRONT_CAVEATS = 2
"""The first of the comparison's caveats stand on page one."""
MOST_ACROSS, MOST_DOWN = 5, 8
"""The options and the loads of the table that sets each against each."""


def key_columns(designs: Sequence[Results], findings: Findings) -> list[Column]:
    """What a design as a whole is judged on."""
    yardstick, currency = findings.yardstick, findings.currency
    overall = [yardstick.overall(results) for results in designs]
    planned = [yardstick.planned_downtime(results) for results in designs]
    costs = [results.study.option.capital_cost if results.study.option else 0.0 for results in designs]
    columns = [
        Column("Interruptions (per year)", [figure(each and each.rate) for each in overall]),
        Column("Downtime (h/year)", [figure(x and x.downtime) for x in overall]),
    ]
    if any(planned):
        columns.append(Column("Planned downtime (h/year)", [*map(figure, planned)]))
    if any(costs):
        columns.append(Column(headed("Capital cost", currency), [*map(amount, costs)]))
    if yardstick.priced:
        risks = [amount(results.system.annual_risk) for results in designs]
        columns.append(Column(yearly("Annual risk", currency), risks))
    if yardstick.priced and any(costs):
        totals = [amount(results.system.annual_cost) for results in designs]
        columns.append(Column(yearly("Annual cost", currency), totals))
    return columns


def key_terms(findings: Findings) -> str:
    """What the headers of `key_columns` mean."""
    yardstick = findings.yardstick
    if yardstick.weighted:
        words = "Interruptions and downtime are those of the average customer (SAIFI and SAIDI)."
    else:
        words = f"Interruptions and downtime are means over the {yardstick.kind}s."
    return words + " Annual risk is what outages cost in an average year." * yardstick.priced


def add_options(writer: Writer, findings: Findings) -> None:
    if findings.comparison is None:
        return
    ranking, yardstick = findings.comparison.ranking, findings.yardstick
    entries = _shown(findings, ranking)
    writer.heading("The options")
    writer.say(
        f'"{ranking.entries[0].name}" is the baseline. The sections after this describe {findings.design}.'
    )
    paybacks = ["never" if entry.payback == math.inf else figure(entry.payback) for entry in entries]
    writer.table(
        f"The options, ranked by {measure_name(yardstick)}",
        [
            names("Option", (entry.name for entry in entries)),
            *key_columns([entry.results for entry in entries], findings),
            Column("Payback (years)", paybacks),
            Column("Rank", [str(entry.standing.rank or "none") for entry in entries]),
        ],
        key_terms(findings),
        "Payback is against the baseline, before interest." * any(paybacks),
        shown_of(entries, len(ranking.entries), "option", "that matter most", sheets.COMPARISON),
        bold_row=0 if len(ranking.winners()) == 1 else None,
    )
    _add_chart(writer, ranking, [entry for entry in entries if entry.standing.rank])
    shown = {entry.name for entry in entries}
    options = [option for option in findings.model.options if option.description and option.name in shown]
    about = names("Design", (option.description for option in options))
    writer.table("What each option is", [names("Option", (option.name for option in options)), about])
    _add_each_load(writer, findings, entries[:MOST_ACROSS])
    caveats = caveats_of(findings.comparison)
    writer.bullets(caveats[FRONT_CAVEATS:MOST_CAVEATS])
    if caveats[MOST_CAVEATS:]:
        writer.note(f"The workbook's {sheets.COMPARISON} sheet has further remarks.")


def _shown(findings: Findings, ranking: Ranking) -> list[Entry]:
    """The best first. The baseline and the design that the report describes are always among them."""
    ranked = sorted(ranking.entries, key=lambda entry: entry.standing.rank or math.inf)
    kept = {entry.name for entry in (*ranked[:MOST_OPTIONS], ranking.entries[0], findings.entry) if entry}
    return [entry for entry in ranked if entry.name in kept]


def _add_chart(writer: Writer, ranking: Ranking, entries: Sequence[Entry]) -> None:
    if not ranking.winners():
        return
    yardstick, stacks = ranking.yardstick, []
    split = yardstick.priced and any(entry.capital_cost for entry in entries)
    for entry in entries:
        system, score = entry.results.system, entry.standing.score or 0.0
        parts = [system.annual_risk, system.annual_capital] if split else [score]
        stacks.append(
            Stack(entry.name, parts, _score(ranking.yardstick.priced, score), entry.standing.rank == 1)
        )
    key = ["Annual risk", "Capital, spread over the life"] if split else [capital(measure_name(yardstick))]
    unit = _unit(yardstick.score_unit(ranking.currency))
    caption = f"{capital(measure_name(yardstick))} of each option, in {unit}"
    writer.figure(stacked_bars(stacks, key), caption, described(stacks, caption))


def _add_each_load(writer: Writer, findings: Findings, entries: Sequence[Entry]) -> None:
    """An average can hide a load that an option makes worse."""
    study, yardstick = findings.study, findings.yardstick
    if len(study.loads) < 2 or yardstick.kind != "load":
        return
    loads = [study.loads[row].name for row in leading_loads(findings.results, MOST_DOWN)]
    columns = [names("Load", loads)]
    for entry in entries:
        rows = yardstick.subjects(entry.results.study)
        cells = [
            " / ".join(_bounded(entry.results.loads[row.row]))
            if (row := rows.get(name.casefold()))
            else "not served"
            for name in loads
        ]
        columns.append(Column(entry.name, cells))
    best = (
        f"under the {len(entries)} best options"
        if findings.model.options[MOST_ACROSS:]
        else "under each option"
    )
    cut = shown_of(loads, len(study.loads), "load", "most at risk", sheets.COMPARISON)
    writer.table(f"Interruptions a year / hours of downtime a year, {best}", columns, cut)


def _bounded(load: LoadResult) -> list[str]:
    """The rate and the downtime, or their upper bounds where a simulation saw too few interruptions."""
    bound = load.estimate and load.estimate.figure.upper_bound
    return [f"< {figure(value)}" for value in bound] if bound else [*map(figure, load.figure)]


def _score(priced: bool, score: float | None) -> str:
    return amount(score) if priced else figure(score)


def _unit(unit: str) -> str:
    return "money a year" if unit == "a year" else unit


def add_sensitivity(writer: Writer, findings: Findings) -> None:
    trials, yardstick = findings.trials, findings.yardstick
    measure, unit = measure_name(yardstick), yardstick.score_unit(findings.currency)
    writer.heading("Sensitivity")
    words = []
    if trials.moved:
        base = _score(yardstick.priced, trials.base)
        words.append(
            f"As entered, the {measure} of {findings.design} is {base} {unit}. Each input below was "
            "varied with all else unchanged, and the design was solved again."
        )
    if trials.unmoved:
        words.append(f"Varying {named(trials.unmoved)} changes the {measure} by under 0.01 %.")
    if trials.refused:
        words.append(f"The method could not solve the design with {named(trials.refused)} varied.")
    if not words:
        words.append(f"No inputs were varied for {findings.design}.")
    words.append(own_values_note("short_fraction", [findings.study]))
    words += [
        findings.stand_in,
        f"The workbook's {sheets.SENSITIVITY} sheet tries the RAM figures one by one.",
    ]
    writer.say(" ".join(filter(None, words)), "Introduction")
    if trials.moved:
        spans = [
            Span(f"{name} ({span})", *((score, _score(yardstick.priced, score)) for score in scores))
            for name, span, scores in trials.moved
        ]
        caption = f"{capital(measure)} of {findings.design} as each input varies, in {_unit(unit)}"
        values = "; ".join(f"{span.name}: {span.low[1]} to {span.high[1]}" for span in spans)
        chart = tornado_bars(spans, trials.base, ["Input low", "Input high"])
        writer.figure(chart, caption, f"A tornado chart. {caption}. {values}.")
    if findings.comparison and findings.comparison.ranking.winners():
        _add_factors(writer, findings, findings.comparison.ranking)


def feels_factor(ranking: Ranking) -> bool:
    """It does not if no feeds are in parallel, or if every row has a factor of its own."""
    return any(standing != entry.standing for entry in ranking.entries for standing in entry.at_factors)


def caveats_of(comparison: Comparison) -> list[str]:
    """Without the one on trials of the factor, where the report shows none."""
    ranking = comparison.ranking
    idle = "" if feels_factor(ranking) else own_values_note("ccf", ranking.studies)
    return [caveat for caveat in comparison.caveats if caveat != idle]


def _add_factors(writer: Writer, findings: Findings, ranking: Ranking) -> None:
    entries = [entry for entry in _shown(findings, ranking) if entry.standing.rank]
    yardstick = ranking.yardstick
    if not feels_factor(ranking):
        return

    def cell(standing: Standing) -> str:
        return f"{_score(yardstick.priced, standing.score)} ({standing.rank})"

    writer.table(
        f"{capital(measure_name(yardstick))} and rank at common cause factors "
        f"{listed(f'{factor:g}' for factor in FACTORS)}, in {_unit(yardstick.score_unit(ranking.currency))}",
        [
            names("Option", (entry.name for entry in entries)),
            *(
                Column(f"Factor {factor:g}", [cell(entry.at_factors[index]) for entry in entries])
                for index, factor in enumerate(FACTORS)
            ),
        ],
        "The factor is the share of a feed's failures that take its parallel feeds out too.",
    )
