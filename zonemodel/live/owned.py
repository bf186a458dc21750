"""Which sheets, and which cells on them, are ours. The records are those that a headless run keeps."""

import xlwings as xw

from zonemodel.book import address
from zonemodel.book.marks import MARK_NAME, Mark, read_mark
from zonemodel.book.page import Page
from zonemodel.live.native import Native, cell_at, reference
from zonemodel.live.read import bands, filled_area
from zonemodel.problems import WorkbookError
from zonemodel.xlsx.refill import CELLS_NAME, cells_formula
from zonemodel.xlsx.scan import corners


def mark_of(sheet: xw.Sheet) -> Mark | None:
    formula = _definition(sheet, MARK_NAME)
    return read_mark(sheet.name, formula) if formula else None


def set_mark(sheet: xw.Sheet, mark: Mark) -> None:
    _define(sheet, mark.sheet, MARK_NAME, mark.formula())


def record_cells(sheet: xw.Sheet, mark: Mark, page: Page) -> None:
    _define(sheet, mark.sheet, CELLS_NAME, cells_formula(page, mark.fingerprint))


def check_refillable(sheet: xw.Sheet, mark: Mark, native: Native) -> None:
    """Refuse if refilling would destroy something of the user's: Excel's Undo does not reach it."""
    if native.is_protected(sheet):
        raise WorkbookError(
            f'The sheet "{mark.sheet}" is protected. No results were written. Use Review > Unprotect Sheet.'
        )
    if len(sheet.tables):
        finding = f'The sheet "{mark.sheet}" has an Excel table on it'
    elif cell := _users_cell(sheet, mark, native):
        finding = f"{mark.sheet}!{cell} holds something that zonemodel did not write"
    else:
        return
    raise WorkbookError(
        f"{finding}, and new results would destroy it. No results were written. Move it to a sheet of your "
        f'own, or rename "{mark.sheet}" to keep that sheet as it is, or delete the sheet.'
    )


def _users_cell(sheet: xw.Sheet, mark: Mark, native: Native) -> str | None:
    """The first cell with a formula, which we never write, or outside the areas that we filled."""
    whole = filled_area(sheet, native)
    fingerprint, slash, record = _definition(sheet, CELLS_NAME).strip('="').partition("/")
    known = slash and fingerprint == mark.fingerprint
    areas = list(map(corners, record.split())) if known else [(0, 0, whole.bottom, whole.right)]
    for band in bands(sheet, whole, native):
        for row, entries in enumerate(native.entries(sheet, band), band.top):
            ours = {
                column
                for top, left, bottom, right in areas
                if top <= row <= bottom
                for column in range(left, right + 1)
            }
            for column, entry in enumerate(entries):
                if entry != "" and column not in ours:
                    return address(row, column)
                if str(entry).startswith("=") and native.has_formula(cell_at(sheet, row, column)):
                    return address(row, column)
    return None


def _local_name(sheet: xw.Sheet, name: str) -> xw.Name | None:
    return next((each for each in sheet.names if each.name.endswith(f"!{name}")), None)


def _definition(sheet: xw.Sheet, name: str) -> str:
    found = _local_name(sheet, name)
    return (found and found.refers_to) or ""


def _define(sheet: xw.Sheet, sheet_name: str, name: str, formula: str) -> None:
    if found := _local_name(sheet, name):
        found.refers_to = f"={formula}"
    else:
        sheet.names.add(reference(sheet_name, name), f"={formula}")
