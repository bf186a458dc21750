"""Finds the user's formulas that point at result sheets, and those of them whose rows are about to move."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain

from zonemodel.book.page import Page
from zonemodel.book.pointers import OUR_NAMES, Change, Pointer, moved_rows, pointers_in
from zonemodel.xlsx import scan
from zonemodel.xlsx.markup import unescape_cell
from zonemodel.xlsx.reader import ATTRIBUTE, FORMULA, Reader
from zonemodel.xlsx.workbook import Workbook


def warnings_of_refill(reader: Reader, pages: Mapping[str, Page]) -> list[str]:
    """`pages` are by the names of their sheets. A result sheet is read only if a formula points at it."""
    workbook = reader.workbook
    refilled = [name for name in pages if name in workbook.sheets]
    pointers = list(_pointers(workbook, refilled)) if refilled else []
    changes = {
        name: Change(reader.grid(workbook.sheets[name]).rows, pages[name])
        for name in {each.sheet for each in pointers}
    }
    return moved_rows(pointers, changes)


def _pointers(workbook: Workbook, targets: Collection[str]) -> Iterator[Pointer]:
    ours, package = workbook.marks(), workbook.package
    for name, sheet in workbook.sheets.items():
        # A reference to another sheet has a "!", and to look for that is far quicker than to read the cells.
        if sheet.part and name not in ours and any(b"!" in chunk for chunk in package.chunks(sheet.part)):
            yield from scan.scan_cells(package, sheet.part, partial(_in_cells, name, targets))
    for each in workbook.defined_names():
        if not OUR_NAMES.match(name := each.get("name", "")):
            yield from pointers_in(each.text or "", f'The name "{name}"', targets)


def _in_cells(sheet: str, targets: Collection[str], batches: Iterable[list[scan.RawCell]]) -> list[Pointer]:
    """A formula that was filled down or across is written out only in the first of its cells."""
    pointers: list[Pointer] = []
    shared: dict[str, tuple[str, int, int]] = {}
    for letters, number, _, _, _, content in chain.from_iterable(batches):
        if not (found := content and FORMULA.search(content)):
            continue
        details, row, column = (
            dict(ATTRIBUTE.findall(found[1] or "")),
            int(number),
            scan.column_index(letters),
        )
        formula, top, left = first = unescape_cell(found[2] or ""), row, column
        if details.get("t") == "shared":
            formula, top, left = shared.setdefault(details.get("si", ""), first)
        if "!" in formula:
            pointers += pointers_in(formula, f"{sheet}!{letters}{number}", targets, row - top, column - left)
    return pointers
