"""The sheets of one run."""

from zonemodel.book.page import Page
from zonemodel.report import sheets
from zonemodel.report.audit_sheet import audit_page
from zonemodel.report.cause_tables import contributor_table, cut_set_table
from zonemodel.report.diagram import diagram_page
from zonemodel.report.loads import load_page
from zonemodel.report.network_tables import breaker_table, component_table, point_table, zone_table
from zonemodel.report.summary import summary_page
from zonemodel.report.table import table_page
from zonemodel.report.years import years_page
from zonemodel.studies.causes import find_causes
from zonemodel.studies.run import Run


def run_pages(run: Run) -> list[Page]:
    results = run.results
    causes = find_causes(results)
    pages = [
        summary_page(run, causes),
        table_page(sheets.ZONES, zone_table(results)),
        table_page(sheets.POINTS, point_table(results, causes)),
        table_page(sheets.BREAKERS, breaker_table(results)),
        table_page(sheets.COMPONENTS, component_table(results)),
    ]
    if results.loads:
        pages.append(load_page(results, causes))
    if causes.main:
        pages.append(table_page(sheets.CONTRIBUTORS, contributor_table(results, causes)))
        pages.append(table_page(sheets.CUT_SETS, cut_set_table(results, causes)))
    if audit := run.audits.shown.audit:
        pages.append(audit_page(audit, results.study))
    if results.years and results.loads:
        pages.append(years_page(results, results.years))
    return [*pages, diagram_page(results)]
