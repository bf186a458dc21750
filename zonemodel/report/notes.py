"""The sheets that hold no results: the list of problems, and the notes that replace old figures."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from zonemodel.book.page import Block, Link, Page
from zonemodel.problems import Problem
from zonemodel.report import look, sheets
from zonemodel.report.table import WIDEST, Column, height_of, if_filled, table_page, text

_NO_CAUSES = "The last run listed none. The Summary sheet says why."
_REASONS = {
    sheets.LOADS: "The design that was last calculated has no rows on the Loads sheet.",
    sheets.CONTRIBUTORS: _NO_CAUSES,
    sheets.CUT_SETS: _NO_CAUSES,
    sheets.AUDIT: "The last run left the audit out. The Summary sheet says why.",
    sheets.YEARS: 'The spread of the years comes only from the method "simulation".',
}


def problems_page(problems: Sequence[Problem], sheet_names: Collection[str]) -> Page:
    places = ["!".join(filter(None, (each.sheet, each.cell))) or "Workbook" for each in problems]
    table = [
        Column("Where", look.LINK, places),
        text("Problem and remedy", [each.message[:1].upper() + each.message[1:] for each in problems]),
        *if_filled(text("In option", [each.option for each in problems])),
    ]
    links = [
        Link(row, 0, problem.sheet, problem.cell or "A1")
        for row, problem in enumerate(problems, 1)
        if problem.sheet and problem.sheet in sheet_names
    ]
    return replace(table_page(sheets.PROBLEMS, table), links=links)


def no_problems_page() -> Page:
    return _note(sheets.PROBLEMS, "No problems", "The problems that were listed here have been mended.")


def not_applicable_page(name: str) -> Page:
    return _note(name, f"{name}: nothing to show", _REASONS[name])


def out_of_date_page(name: str) -> Page:
    command = sheets.COMMAND_OF.get(name, "run")
    button = f", or press {sheets.BUTTONS[command]}" if command in sheets.BUTTONS else ""
    return _note(
        name,
        f"{name}: out of date",
        "The figures that stood here were made from earlier inputs, and have been cleared. "
        f'For new ones, use "zonemodel {command}"{button}.',
    )


def _note(name: str, title: str, sentence: str) -> Page:
    blocks = [Block(0, 0, [[title]], [look.TITLE]), Block(1, 0, [[sentence]], [look.PARAGRAPH])]
    return Page(name, blocks, [WIDEST], {0: height_of(1.5), 1: height_of(2)}, frozen_rows=1, gridlines=False)
