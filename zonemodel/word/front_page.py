"""Page one: which design to buy, what it saves, how sure that is, and what to fix first."""

import math
from collections.abc import Iterator

from zonemodel.studies.advice import percent
from zonemodel.studies.compare import Comparison
from zonemodel.studies.run import ORIGINAL_CAVEAT
from zonemodel.studies.standings import Entry, Ranking, below
from zonemodel.studies.verdict import CLOSE, doubt, winning_lead
from zonemodel.word.choices import FRONT_CAVEATS, caveats_of, feels_factor, key_columns, key_terms
from zonemodel.word.gathering import Findings
from zonemodel.word.phrases import capital, cash, event, figure, measure_name
from zonemodel.word.plant import add_worst_chart, whole_system, worst_served
from zonemodel.word.writer import Writer, names
from zonemodel.words import counted, named

FIXES = 3


def add_front_page(writer: Writer, findings: Findings) -> None:
    if findings.comparison:
        _add_choice(writer, findings, findings.comparison)
    else:
        writer.heading("The result", 2)
        writer.say(worst_served(findings), "Answer")
        writer.say(f"{whole_system(findings)} There is one design, so no options are compared.".lstrip())
        add_worst_chart(writer, findings)
    writer.heading("How sure that is", 2)
    writer.bullets(_doubts(findings))
    _add_fixes(writer, findings)


def _add_choice(writer: Writer, findings: Findings, comparison: Comparison) -> None:
    ranking = comparison.ranking
    winners, baseline = ranking.winners(), ranking.entries[0]
    writer.heading("Which design to buy", 2)
    writer.say(_advice(ranking), "Answer")
    if not winners:
        writer.say(comparison.message)
        return
    winner, option = winners[0], winners[0].results.study.option
    about = f"{option.description.rstrip('.')}. " if option and option.description and not winners[1:] else ""
    basis = f"The {len(ranking.entries)} options are ranked by {measure_name(ranking.yardstick)}"
    if ranking.yardstick.priced:
        basis += ": what outages cost in an average year, plus the capital spread over the plant's life."
    else:
        basis += " alone. Outages have no cost here, so the study cannot say if a design is worth its price."
    writer.say(about + basis)

    writer.heading("What it saves", 2)
    others = sorted((e for e in ranking.entries if e is not winner and e.standing.rank), key=_score)
    rival = baseline if winner is not baseline and baseline.standing.rank else others[0]
    writer.say(_saving(ranking, winner, rival))
    pair = [rival, winner]
    columns = [names("Option", (e.name for e in pair)), *key_columns([e.results for e in pair], findings)]
    writer.table("The two designs side by side", columns, key_terms(findings), bold_row=1)


def _score(entry: Entry) -> float:
    return entry.standing.score or 0.0


def _advice(ranking: Ranking) -> str:
    winners = ranking.winners()
    which = named(entry.name for entry in winners)
    if not winners:
        return "The options cannot be ranked."
    if winners[1:]:
        return f"{which} come out equal."
    if doubt(ranking):
        return f"{which} comes first, but by too little to decide on."
    if not ranking.yardstick.priced:
        return f"{which} has the least downtime."
    return f"Stay with the baseline, {which}." if winners[0] is ranking.entries[0] else f"Buy {which}."


def _saving(ranking: Ranking, winner: Entry, rival: Entry) -> str:
    yardstick, currency = ranking.yardstick, ranking.currency
    role = "the baseline" if rival is ranking.entries[0] else "the next best"
    against = f'against {role}, "{rival.name}"'
    if not below(_score(winner), _score(rival)):
        return f'"{winner.name}" saves nothing {against}.'
    gain = _score(rival) - _score(winner)
    share = f"or {percent(gain / _score(rival))}"
    if not yardstick.priced:
        return f'"{winner.name}" saves {figure(gain)} hours of downtime a year, {share}, {against}.'
    words = f'"{winner.name}" saves {cash(gain, currency)} a year, {share}, {against}.'
    risk = winner.results.system.annual_risk - rival.results.system.annual_risk
    extra = winner.capital_cost - rival.capital_cost
    if extra:
        words += (
            f" It costs {cash(abs(extra), currency)} {'more' if extra > 0 else 'less'} to build, and its"
            f" outages cost {cash(abs(risk), currency)} a year {'more' if risk > 0 else 'less'}."
        )
    if rival is ranking.entries[0] and winner.payback is not None and math.isfinite(winner.payback):
        words += f" That repays the extra capital in {figure(winner.payback)} years, before interest."
    own, other = (yardstick.overall(entry.results) for entry in (winner, rival))
    if own and other and own.downtime > (1 + CLOSE) * other.downtime:
        words += " It does have more downtime."
    return words


def _doubts(findings: Findings) -> Iterator[str]:
    comparison, trials, yardstick = findings.comparison, findings.trials, findings.yardstick
    if comparison and comparison.ranking.winners():
        ranking = comparison.ranking
        yield comparison.message if feels_factor(ranking) else winning_lead(ranking, ranking.winners())
        yield _cost_margin(ranking)
    yield from caveats_of(comparison)[:FRONT_CAVEATS] if comparison else ()
    if findings.study.settings.method == "original":
        yield ORIGINAL_CAVEAT
    if trials.moved:
        widest, unit = trials.moved[0], yardstick.score_unit(findings.currency)
        yield (
            f'Of the inputs that were varied, "{widest.name}" matters most ({widest.span}). It takes '
            f"the {measure_name(yardstick)} of {findings.design} from {figure(widest.scores[0])} to "
            f"{figure(widest.scores[1])} {unit}" + (', by method "revised".' if findings.stand_in else ".")
        )
    if findings.guessed:
        share = findings.guessed[0]
        yield f'The common cause factor, which is a guess, makes {share.parts} of "{share.name}".'
    if findings.study.settings.method == "simulation":
        yield f"The figures are from {findings.study.settings.years:,} simulated years, so chance has a part."
    used = [
        c
        for c, use in zip(findings.study.components, findings.results.components, strict=True)
        if use.quantity
    ]
    if bare := sum(not component.source for component in used):
        which = f" for {bare:,} of the {len(used):,} components in use" * (bare < len(used))
        yield f"The failure data name no source{which}."
    if findings.warnings:
        yield f"The calculation gave {counted(len(findings.warnings), 'warning')}: see Warnings, at the end."
    yield "All figures are long-run averages, and no better than the failure data behind them."


def _cost_margin(ranking: Ranking) -> str:
    """How far all the costs of outage may be wrong. Annual cost is linear in them, so this is exact."""
    winner, *tied = ranking.winners()
    if tied or not ranking.yardstick.priced:
        return ""
    own = winner.results.system
    floors, ceilings = [], []
    for entry in ranking.entries:
        other = entry.results.system
        if entry.standing.rank and not math.isclose(own.annual_risk, other.annual_risk):
            times = (own.annual_capital - other.annual_capital) / (other.annual_risk - own.annual_risk)
            if own.annual_risk > other.annual_risk:
                ceilings.append((times, entry.name))
            elif times > 0:
                floors.append((times, entry.name))
    turns = []
    if floors:
        times, name = max(floors)
        turns.append(f'"{name}" would win if outages cost less than {percent(times)} of what was entered')
    if ceilings:
        times, name = min(ceilings)
        cost = "they cost" if floors else "outages cost"
        turns.append(f'"{name}" would win if {cost} more than {figure(times)} times what was entered')
    return (
        f"{', and '.join(turns)}." if turns else "It wins whether outages cost more or less than was entered."
    )


def _add_fixes(writer: Writer, findings: Findings) -> None:
    fixes, study = findings.fixes, findings.study
    writer.heading("What to fix first" + (f" in {findings.design}" if findings.entry else ""), 2)
    if not fixes.items:
        writer.say(
            findings.causes.omission or f"{capital(findings.design)} has no interruptions to put right."
        )
        return
    for fix in fixes.items[:FIXES]:
        if fixes.priced:
            where = named((study.loads[row].name for row in fix.loads), 2)
            where = f"all {len(fix.loads):,} loads" if len(fix.loads) == len(study.loads) > 2 else where
            gain = f"{'at least ' * fixes.at_least}{cash(fix.saving, findings.currency)} a year"
            gain += f", {percent(fix.share)} of the annual risk" + f", at {where}" * (len(study.loads) > 1)
        else:
            gain = (
                f'{figure(fix.saving)} hours a year, {percent(fix.share)} of the downtime of "{fixes.place}"'
            )
        writer.say(f"Removing this cause would save {gain}.", "ListNumber", f"{event(fix.name)}.")
    overlap = "The savings may overlap, so they do not add up." if fixes.items[1:] else ""
    writer.note(overlap, findings.stand_in)
