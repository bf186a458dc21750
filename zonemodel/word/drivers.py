"""What drives the risk: the items that matter most, and the combinations that interrupt the worst load."""

from zonemodel.report import sheets
from zonemodel.studies.advice import name_of, percent, worst_explained
from zonemodel.word.charts import Stack, described, stacked_bars
from zonemodel.word.gathering import Findings
from zonemodel.word.phrases import amount, event, figure, yearly
from zonemodel.word.writer import Column, Writer, names

MOST_CUT_SETS = 8


def add_drivers(writer: Writer, findings: Findings) -> None:
    fixes, causes = findings.fixes, findings.causes
    writer.heading("What drives the risk")
    if not fixes.items:
        writer.say(causes.omission or f"Nothing was found that interrupts {findings.design}.")
        return
    if fixes.priced:
        whole, measure = "the annual risk of all the loads", yearly("Saving", findings.currency)
    else:
        whole, measure = f'the downtime of "{fixes.place}"', "Saving (h/year)"
    words = [
        f"The chart shows how much of {whole} would go if each item never caused an outage. An outage that "
        "takes two items counts for both, so the savings do not add up.",
        "Not every cause is listed, so the savings may be larger." * fixes.at_least,
        causes.omission,
        findings.stand_in,
    ]
    writer.say(" ".join(filter(None, words)), "Introduction")
    write = amount if fixes.priced else figure
    stacks = [
        Stack(event(fix.name), [fix.saving], f"{write(fix.saving)} ({percent(fix.share)})")
        for fix in fixes.items
    ]
    caption = f"The items that matter most in {findings.design}"
    writer.figure(stacked_bars(stacks, [measure]), caption, described(stacks, measure))

    if worst := worst_explained(findings.analysed, causes):
        every = worst.explanation.cut_sets
        cut_sets = every[:MOST_CUT_SETS]
        more = len(every) > len(cut_sets) or worst.explanation.other_cut_sets is not None
        writer.table(
            f'How "{name_of(findings.analysed, worst)}" loses power',
            [
                names(
                    "Cause",
                    (event(each.words) for each in cut_sets),
                ),
                Column("Times a year", [figure(each.figure.rate) for each in cut_sets]),
                Column("Mean length (h)", [figure(each.figure.mttr) for each in cut_sets]),
                Column("Downtime (h/year)", [figure(each.figure.downtime) for each in cut_sets]),
            ],
            f"These are the {len(cut_sets)} worst. The workbook's {sheets.CUT_SETS} sheet has more." * more,
        )
