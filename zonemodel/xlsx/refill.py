"""What is on a result sheet besides our cells, and whether refilling it would lose something."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from xml.etree.ElementTree import Element

from zonemodel.book.filling import CELLS_NAME, read_filling
from zonemodel.problems import WorkbookError
from zonemodel.xlsx import markup, scan
from zonemodel.xlsx.package import gather
from zonemodel.xlsx.reader import FORMULA
from zonemodel.xlsx.workbook import Sheet, Workbook

SEAL = "<!--zonemodel-->"
"""Ends a sheet as we wrote it. Programs drop it on saving, so while it is there the cells need no check."""

_OPENER = re.compile(rb"<((?:[\w.-]+:)?sheetData)(?:\s[^>]*)?(?<!/)>")
_UNKEEPABLE = {"table": "an Excel table", "pivotTable": "a PivotTable", "queryTable": "a query"}


def open_for_refill(workbook: Workbook, sheet: Sheet) -> Element:
    """The XML of a sheet of ours without its cells. Refuses if they, or a table, are the user's."""
    assert sheet.part is not None
    for each in workbook.package.relationships(sheet.part):
        if each.kind in _UNKEEPABLE:
            raise _refusal(sheet, f'The sheet "{sheet.name}" has {_UNKEEPABLE[each.kind]} on it')
    data = gather(_without_cells(workbook.package.chunks(sheet.part)), sheet.part)
    root = markup.parse(data, sheet.part)
    if markup.local(root) != "worksheet":
        raise markup.damaged(f"its part {sheet.part!r} is not what it is listed as")
    if not data.endswith(SEAL.encode()):
        areas = _recorded_areas(workbook, sheet)
        if cell := scan.scan_cells(workbook.package, sheet.part, lambda cells: _users_cell(cells, areas)):
            raise _refusal(sheet, f"{sheet.name}!{cell} holds something that zonemodel did not write")
    return root


def _refusal(sheet: Sheet, finding: str) -> WorkbookError:
    return WorkbookError(
        f"{finding}, and new results would destroy it. Nothing was written. Move it to a sheet of your own, "
        f'or rename "{sheet.name}" to keep that sheet as it is, or delete the sheet.'
    )


def _without_cells(chunks: Iterator[bytes]) -> Iterator[bytes]:
    data = b""
    for chunk in chunks:
        data += chunk
        if opener := _OPENER.search(data):
            break
        yield data[:-200]
        data = data[-200:]
    else:
        yield data
        return
    yield data[: opener.end()]
    closer, seam = b"</" + opener[1], b""
    for chunk in chain([data[opener.end() :]], chunks):
        data = seam + chunk
        if (end := data.find(closer)) >= 0:
            yield data[end:]
            yield from chunks
            return
        seam = data[-len(closer) :]


def _recorded_areas(workbook: Workbook, sheet: Sheet) -> list[tuple[int, int, int, int]]:
    """The cells that we filled, or every cell if there is no record of them."""
    filling = read_filling(workbook.definition(sheet, CELLS_NAME))
    if filling is None:
        return [(0, 0, scan.LAST_ROW, scan.LAST_COLUMN)]
    return [(area.top, area.left, area.bottom, area.right) for area in filling.areas]


def _users_cell(batches: Iterable[list[scan.RawCell]], areas: list[tuple[int, int, int, int]]) -> str | None:
    """The first cell with a formula, which we never write, or outside the areas that we filled."""
    columns: dict[str, int] = {}
    current = ""
    spans: list[range] = []
    for letters, number, _, value, text, content in chain.from_iterable(batches):
        if content and FORMULA.search(content):
            return letters + number
        if number != current:
            current, row = number, int(number) - 1
            spans = [range(left, right + 1) for top, left, bottom, right in areas if top <= row <= bottom]
        if letters not in columns:
            columns[letters] = scan.column_index(letters)
        for span in spans:
            if columns[letters] in span:
                break
        else:
            if value or text or re.sub("<[^>]*>", "", content).strip():
                return letters + number
    return None
