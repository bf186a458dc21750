"""Looks at the open workbook before a result sheet is refilled, since Excel's Undo does not reach that."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import xlwings as xw

from zonemodel.book import address
from zonemodel.book.filling import Filling, Looks, around, filling_of
from zonemodel.book.page import Page
from zonemodel.book.pointers import OUR_NAMES, Change, Pointer, moved_rows, pointers_in, rows_of
from zonemodel.live import drawings
from zonemodel.live.fetch import bands, filled_area
from zonemodel.live.native import Native
from zonemodel.live.ranges import Tab
from zonemodel.problems import WorkbookError

Entries = list[list[Any]]
"""The rows of a sheet, as the formula bar shows their cells."""


def inspect(tab: Tab, old: Filling | None, page: Page, native: Native) -> tuple[Entries, Looks]:
    """What a sheet of ours holds, and which of the page's looks it has already.

    Refuses if refilling it would destroy something of the user's.
    """
    if native.is_protected(tab.sheet):
        raise WorkbookError(
            f'The sheet "{tab.name}" is protected. No results were written. Use Review > Unprotect Sheet.'
        )
    entries = _entries(tab, native)
    kept = filling_of(page).looks.shared_with(old.looks) if old else Looks()
    if old and kept.layout and not _is_as_we_left_it(tab, entries, old, page, native):
        kept = Looks()
    if not kept.layout and len(tab.sheet.tables):
        finding = f'The sheet "{tab.name}" has an Excel table on it'
    elif cell := _users_cell(tab, entries, old, native):
        finding = f"{tab.name}!{cell} holds something that zonemodel did not write"
    else:
        return entries, kept
    raise WorkbookError(
        f"{finding}, and new results would destroy it. No results were written. Move it to a sheet of your "
        f'own, or rename "{tab.name}" to keep that sheet as it is, or delete the sheet.'
    )


def _entries(tab: Tab, native: Native) -> Entries:
    rows: Entries = []
    for band in bands(tab, filled_area(tab, native), native):
        rows += [[]] * (band.top - len(rows))
        rows += native.entries(tab, band)
    return rows


def _is_as_we_left_it(tab: Tab, entries: Entries, old: Filling, page: Page, native: Native) -> bool:
    """No rows are gone or filtered out, and no drawing is missing."""
    last = max((index for index, row in enumerate(entries) if any(each != "" for each in row)), default=-1)
    return (
        last == around(old.areas).bottom and not native.is_filtered(tab.sheet) and drawings.has_all(tab, page)
    )


def _users_cell(tab: Tab, entries: Entries, old: Filling | None, native: Native) -> str | None:
    """The first cell with a formula, which we never write, or outside the areas that we filled."""
    for row, cells in enumerate(entries):
        areas = [area for area in old.areas if area.top <= row <= area.bottom] if old else []
        ours = {column for area in areas for column in range(area.left, area.right + 1)}
        for column, entry in enumerate(cells):
            if old and entry != "" and column not in ours:
                return address(row, column)
            if str(entry).startswith("=") and native.has_formula(tab.cell(row, column)):
                return address(row, column)
    return None


def warnings_of_refill(
    book: xw.Book, users: Iterable[Tab], refills: Mapping[str, tuple[Entries, Page]], native: Native
) -> list[str]:
    """About the user's formulas whose rows are about to move. They are looked for only if some row does."""
    changes = {name: Change(_values(entries, page), page) for name, (entries, page) in refills.items()}
    moving = [name for name, change in changes.items() if change.moves_rows()]
    return moved_rows(_pointers(book, users, moving, native), changes) if moving else []


def _values(entries: Entries, page: Page) -> Entries:
    """The formula bar shows 7 and "7" alike, so an entry is text where the new page has it as text."""
    texts = {(at, cell) for row in rows_of(page) for at, cell in enumerate(row) if isinstance(cell, str)}

    def value(column: int, entry: Any) -> Any:
        if entry != "" and (column, entry) not in texts:
            with suppress(ValueError, TypeError):
                return float(entry)
        return entry

    return [[value(column, entry) for column, entry in enumerate(row)] for row in entries]


def _pointers(
    book: xw.Book, users: Iterable[Tab], targets: Collection[str], native: Native
) -> Iterator[Pointer]:
    for tab in users:
        if native.may_have_formulas(tab.sheet):
            for row, cells in enumerate(_entries(tab, native)):
                for column, entry in enumerate(cells):
                    if str(entry).startswith("="):
                        yield from pointers_in(entry, f"{tab.name}!{address(row, column)}", targets)
    for name, formula in native.names_with(book, lambda text: any(pointers_in(text, "", targets))).items():
        if not OUR_NAMES.match(name := name.rpartition("!")[2]):
            yield from pointers_in(formula, f'The name "{name}"', targets)
