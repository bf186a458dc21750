"""The Verification sheet: three methods side by side."""

from zonemodel.book.page import Page
from zonemodel.report import look, sheets
from zonemodel.report.basis import add_basis, add_warnings, titled
from zonemodel.report.document import Document
from zonemodel.report.table import Table, if_filled, pair_columns, text
from zonemodel.studies.verify import Verification


def verification_page(outcome: Verification) -> Page:
    study = outcome.simulation.study
    document = Document(sheets.VERIFICATION, titled("Three methods compared", study))
    document.say(outcome.message, look.ANSWER if outcome.agrees else look.ALARM)
    document.say(
        'A point is flagged if "revised" and "cutset" differ by more than 1 %, or if either differs from '
        f"the simulation by more than 1 % plus {outcome.widening:.2f} times its 95 % interval. That factor "
        "allows for the number of points, so that chance alone flags a sound model in at most about one "
        "run of 20. A point with too few interruptions is checked against its upper bound.",
        look.REMARK,
    )
    add_warnings(document, outcome.warnings)
    document.heading("Each point")
    document.table(verification_table(outcome), filtered=True)
    add_basis(document, outcome.origin, [study], leave_out=("method", "currency", "discount_rate", "life"))
    return document.page()


def verification_table(outcome: Verification) -> Table:
    simulated, judgements = outcome.simulation.points, outcome.judgements
    pairs = [
        pair_columns("Revised", [point.figure for point in outcome.revised.points]),
        pair_columns("Cutset", [point.figure for point in outcome.cutset.points]),
        pair_columns("Simulation", [point.figure for point in simulated]),
        pair_columns("95 % interval, ±", [point.estimate and point.estimate.interval for point in simulated]),
    ]
    verdicts = [each.verdict.upper() if each.differences else each.verdict for each in judgements]
    return [
        text("Point", [zone.name for zone in outcome.revised.study.zones]),
        text("Verdict", verdicts),
        *(rate for rate, _ in pairs),
        *(downtime for _, downtime in pairs),
        *if_filled(
            *pair_columns("Upper bound", [each.estimate and each.estimate.upper_bound for each in simulated]),
            text("What differs", ["; ".join(each.differences) for each in judgements]),
        ),
    ]
