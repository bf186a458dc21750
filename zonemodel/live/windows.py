"""`Native` for Excel on Windows, through its COM object model."""

from collections.abc import Sequence
from typing import Any

import xlwings as xw

from zonemodel.book import BadCell
from zonemodel.book.page import Area
from zonemodel.live.native import cell_at, cells_of

ERRORS = {
    2000: "#NULL!", 2007: "#DIV/0!", 2015: "#VALUE!", 2023: "#REF!", 2029: "#NAME?", 2036: "#NUM!",
    2042: "#N/A", 2043: "#GETTING_DATA", 2045: "#SPILL!", 2046: "#CONNECT!", 2047: "#BLOCKED!",
    2048: "#UNKNOWN!", 2049: "#FIELD!", 2050: "#CALC!",
}  # fmt: skip
XL_LANDSCAPE = 2
XL_MOVE = 2
XL_TICK_LABEL_POSITION_LOW = -4134


def sheet_names(book: xw.Book) -> list[str]:
    return [sheet.Name for sheet in book.api.Sheets]


def values(sheet: xw.Sheet, area: Area) -> list[list[Any]]:
    # Numbers are never ints, and errors always are. xlwings knows only the seven old ones, and would
    # pass #SPILL! on as the number -2146826243.
    return [
        [BadCell(ERRORS.get(cell & 0xFFFF, "#ERROR")) if type(cell) is int else cell for cell in row]
        for row in _rows(cells_of(sheet, area).raw_value)
    ]


def plain_number_rows(sheet: xw.Sheet, area: Area) -> list[list[Any]]:
    return _rows(cells_of(sheet, area).api.Value2)


def entries(sheet: xw.Sheet, area: Area) -> list[list[Any]]:
    return _rows(cells_of(sheet, area).formula)


def _rows(reply: Any) -> list[list[Any]]:
    return [list(row) for row in reply] if isinstance(reply, tuple) else [[reply]]


def has_formula(cell: xw.Range) -> bool:
    return bool(cell.api.HasFormula)


def has_values(cells: xw.Range) -> bool:
    return bool(cells.api.Application.WorksheetFunction.CountA(cells.api))


def shown_text(cell: xw.Range) -> str:
    return str(cell.api.Text)


def is_protected(sheet: xw.Sheet) -> bool:
    return bool(sheet.api.ProtectContents)


def structure_is_protected(book: xw.Book) -> bool:
    return bool(book.api.ProtectStructure)


def activate(sheet: xw.Sheet) -> None:
    sheet.book.api.Activate()
    sheet.api.Activate()


def remove_filter_and_links(sheet: xw.Sheet) -> None:
    sheet.api.AutoFilterMode = False
    sheet.api.Hyperlinks.Delete()


def reset_style(cells: xw.Range) -> None:
    try:
        cells.api.Style = "Normal"  # unlike clearing, this keeps the user's conditional formats
    except Exception:  # the style goes by another name in this workbook
        cells.clear_formats()


def add_filter(cells: xw.Range) -> None:
    cells.api.AutoFilter(1)  # a field with no criterion shows every row


def add_link(cell: xw.Range, target: str) -> None:
    cell.api.Worksheet.Hyperlinks.Add(cell.api, "", target)


def freeze(book: xw.Book, rows: int, columns: int) -> None:
    window = book.app.api.ActiveWindow
    window.FreezePanes = False
    window.Split = False
    window.ScrollRow = window.ScrollColumn = 1  # a split counts from the first row in view
    if rows or columns:
        window.SplitRow, window.SplitColumn = rows, columns
        window.FreezePanes = True


def set_up_paper(sheet: xw.Sheet, footer: str, one_page_high: bool) -> None:
    setup = sheet.api.PageSetup
    setup.Orientation = XL_LANDSCAPE
    setup.Zoom = False
    setup.FitToPagesWide = 1
    setup.FitToPagesTall = 1 if one_page_high else False
    setup.CenterFooter = footer


def repeat_in_print(sheet: xw.Sheet, rows: str) -> None:
    sheet.api.PageSetup.PrintTitleRows = rows


def break_pages(sheet: xw.Sheet, rows: Sequence[int]) -> None:
    sheet.api.ResetAllPageBreaks()
    for row in rows:
        sheet.api.HPageBreaks.Add(cell_at(sheet, row, 0).api)


def set_series_cells(series: xw.ChartSeries, categories: xw.Range, values: xw.Range) -> None:
    series.api.Values = values.api
    series.api.XValues = categories.api


def set_title_size(chart: xw.Chart, points: int) -> None:
    font = chart.api[1].ChartTitle.Font
    font.Size, font.Bold = points, True


def space_bars(chart: xw.Chart, gap: int) -> None:
    group, axis = chart.api[1].ChartGroups(1), chart.category_axis.api
    group.GapWidth, group.Overlap = gap, 100
    axis.TickLabelPosition, axis.TickLabelSpacing = XL_TICK_LABEL_POSITION_LOW, 1


def finish_drawing(shape: xw.Shape, description: str) -> None:
    shape.api.AlternativeText = description
    shape.api.Placement = XL_MOVE
