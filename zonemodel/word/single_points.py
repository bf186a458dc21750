"""Single points of failure: the two verdicts, what stands against them, and the most loaded items."""

from zonemodel.core.audit.verdicts import Audit, size
from zonemodel.report import sheets
from zonemodel.report.audit_sheet import some_names, worst_failure
from zonemodel.report.comparison import audit_table
from zonemodel.studies.audits import Audits, verdicts
from zonemodel.word.gathering import Findings
from zonemodel.word.phrases import event, figure
from zonemodel.word.writer import Column, Writer, names

MOST_ROWS = 8


def add_single_points(writer: Writer, findings: Findings) -> None:
    audit, warnings = findings.entry.audits.whole if findings.entry else Audits(findings.results).whole
    writer.heading("Single points of failure")
    if audit:
        writer.say(
            f"Each zone, breaker and named common cause of {findings.design} was failed by itself, however "
            "rarely that happens, and each zone and breaker was taken out as if for maintenance. Protection "
            f"and transfers are taken to work. A {audit.kind}'s own zone, the shorts of the breakers on it "
            "and the common cause factor do not count against it. The verdicts are no certification.",
            "Introduction",
        )
        writer.bullets(verdicts(audit))
        _add_failures(writer, audit, findings.design)
        _add_maintenance(writer, audit)
        _add_loadings(writer, audit)
    for warning in warnings:
        writer.say(warning)
    if findings.comparison:
        options, *columns = audit_table(findings.comparison.ranking)[:5]
        writer.table(
            "The verdicts for each option",
            [
                names(options.header, map(str, options.values)),
                *(Column(c.header, ["" if v is None else str(v) for v in c.values]) for c in columns),
            ],
        )


def _more(whole: int) -> str:
    words = f"These are the first {MOST_ROWS} of {whole:,}. The workbook's {sheets.AUDIT} sheet has more."
    return words * (whole > MOST_ROWS)


def _add_failures(writer: Writer, audit: Audit, design: str) -> None:
    rows = [each for each in audit.failures.findings[:MOST_ROWS] if each.against]
    writer.table(
        f"Single failures that interrupt a {audit.kind} of {design}",
        [
            names("Failure", (event(each.item.words) for each in rows)),
            names("Out until the repair", (some_names(audit, each.lasting) for each in rows)),
            names("Out until switching", (some_names(audit, each.switched) for each in rows)),
            names("Largest shortfall", (each.shortfall for each in rows)),
        ],
        _more(audit.failures.against),
    )


def _add_maintenance(writer: Writer, audit: Audit) -> None:
    rows = [each for each in audit.maintenance.findings[:MOST_ROWS] if each.against]
    writer.table(
        "What cannot be taken out for maintenance",
        [
            names("Item", (each.item.name for each in rows)),
            Column(f"{audit.kind.capitalize()}s", [f"{size(each.lasting):,}" for each in rows]),
            names("Out during the work", (some_names(audit, each.lasting) for each in rows)),
            names("Largest shortfall", (each.shortfall for each in rows)),
        ],
        _more(audit.maintenance.against),
    )


def _add_loadings(writer: Writer, audit: Audit) -> None:
    rows = [each for each in audit.loadings[:MOST_ROWS] if each.capacity]
    writer.table(
        "The loading of the rated items, with nothing shed",
        [
            names("Item", (each.name for each in rows)),
            Column("Capacity (MW)", [figure(each.capacity) for each in rows]),
            Column("Normal (%)", [f"{100 * each.normal / each.capacity:.0f}" for each in rows]),
            Column("At worst (%)", [f"{100 * each.worst / each.capacity:.0f}" for each in rows]),
            names("Worst single failure", (event(worst_failure(each)) for each in rows)),
        ],
        _more(len(audit.loadings)),
    )
