"""What is on a result sheet besides our cells, and whether refilling it would lose something."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from xml.etree.ElementTree import Element

from zonemodel.book import address
from zonemodel.book.page import Area, Page
from zonemodel.problems import WorkbookError
from zonemodel.xlsx import markup, scan
from zonemodel.xlsx.cells import FORMULA
from zonemodel.xlsx.package import gather
from zonemodel.xlsx.workbook import Sheet, Workbook

CELLS_NAME = "zonemodel_cells"
"""A defined name beside the mark, which lists the cells that we filled. Any other is the user's."""

SEAL = "<!--zonemodel-->"
"""Ends a sheet as we wrote it. Programs drop it on saving, so while it is there the cells need no check."""

_LONGEST_CONSTANT = 255  # of text in an Excel formula
_OPENER = re.compile(rb"<((?:[\w.-]+:)?sheetData)(?:\s[^>]*)?(?<!/)>")
_UNKEEPABLE = {"table": "an Excel table", "pivotTable": "a PivotTable", "queryTable": "a query"}


def reference(area: Area) -> str:
    return f"{address(area.top, area.left)}:{address(area.bottom, area.right)}"


def filled_areas(page: Page) -> list[Area]:
    return [
        Area(block.top, block.left, block.top + len(block.rows) - 1, block.left + len(block.styles) - 1)
        for block in page.blocks
        if block.rows and block.styles
    ]


def extent(page: Page) -> Area:
    areas = filled_areas(page) or [Area(0, 0, 0, 0)]
    return Area(0, 0, max(area.bottom for area in areas), max(area.right for area in areas))


def cells_formula(page: Page, fingerprint: str) -> str:
    text = f"{fingerprint}/{' '.join(map(reference, filled_areas(page)))}"
    return f'"{text}"' if len(text) <= _LONGEST_CONSTANT else f'"{fingerprint}/{reference(extent(page))}"'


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
    """The cells that we filled, or every cell if the record is not of the results now on the sheet."""
    fingerprint, slash, areas = workbook.definition(sheet, CELLS_NAME).strip('="').partition("/")
    if not slash or fingerprint != workbook.marks()[sheet.name].fingerprint:
        return [(0, 0, scan.LAST_ROW, scan.LAST_COLUMN)]
    return [scan.corners(area) for area in areas.split()]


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
