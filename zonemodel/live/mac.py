"""`Native` for Excel on macOS, through its AppleScript dictionary."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import xlwings as xw
from appscript import k

from zonemodel.book import BadCell
from zonemodel.book.page import Area
from zonemodel.live.native import cell_at, cells_of

ANY_NUMBER_OF_PAGES = 9999


def sheet_names(book: xw.Book) -> list[str]:
    return list(book.api.sheets.name.get())


def values(sheet: xw.Sheet, area: Area) -> list[list[Any]]:
    rows = _read(sheet, area, "value")
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            if cell == k.missing_value:
                text = shown_text(cell_at(sheet, area.top + down, area.left + across))
                row[across] = BadCell(text if text.strip("#") else "#ERROR")  # "###" in a narrow column
    return rows


def plain_number_rows(sheet: xw.Sheet, area: Area) -> list[list[Any]]:
    return _read(sheet, area, "value2")


def entries(sheet: xw.Sheet, area: Area) -> list[list[Any]]:
    return _read(sheet, area, "formula")


def _read(sheet: xw.Sheet, area: Area, term: str) -> list[list[Any]]:
    """A blank comes as "", and an error as `missing_value` or not at all.

    A reply that lacks a cell would shift its neighbours, so it is asked for again in halves.
    """
    height, width = area.bottom - area.top + 1, area.right - area.left + 1
    reply = getattr(cells_of(sheet, area).api, term).get()
    rows = reply if isinstance(reply, list) else [reply]
    if not (rows and isinstance(rows[0], list)):
        rows = [rows]
    if len(rows) == height and all(isinstance(row, list) and len(row) == width for row in rows):
        return rows
    if height > 1:
        middle = area.top + height // 2
        upper, lower = replace(area, bottom=middle - 1), replace(area, top=middle)
        return _read(sheet, upper, term) + _read(sheet, lower, term)
    if width > 1:
        middle = area.left + width // 2
        left, right = replace(area, right=middle - 1), replace(area, left=middle)
        return [_read(sheet, left, term)[0] + _read(sheet, right, term)[0]]
    return [[k.missing_value]]


def has_formula(cell: xw.Range) -> bool:
    return cell.api.has_formula.get() is True


def has_values(cells: xw.Range) -> bool:
    count = cells.sheet.book.app.api.evaluate(name=f"COUNTA({cells.get_address(external=True)})")
    return bool(count != 0)  # so a reply that is no number never hides a cell


def shown_text(cell: xw.Range) -> str:
    text = cell.api.string_value.get()
    return text if isinstance(text, str) else ""


def is_protected(sheet: xw.Sheet) -> bool:
    return sheet.api.protect_contents.get() is True


def structure_is_protected(book: xw.Book) -> bool:
    return book.api.protect_structure.get() is True


def activate(sheet: xw.Sheet) -> None:
    sheet.book.api.activate_object()
    sheet.api.activate_object()


def remove_filter_and_links(sheet: xw.Sheet) -> None:
    if sheet.api.autofilter_mode.get():
        sheet.api.autofilter_mode.set(False)
    if sheet.api.count(each=k.hyperlink):
        sheet.api.used_range.clear_hyperlinks()


def reset_style(cells: xw.Range) -> None:
    cells.clear_formats()


def add_filter(cells: xw.Range) -> None:
    cells.api.autofilter_range(field=1)  # a field with no criterion shows every row


def add_link(cell: xw.Range, target: str) -> None:
    cell.api.make(at=cell.api, new=k.hyperlink, with_properties={k.address: "", k.sub_address: target})


def freeze(book: xw.Book, rows: int, columns: int) -> None:
    window = book.app.api.active_window
    window.freeze_panes.set(False)
    window.scroll_row.set(1)  # a split counts from the first row in view
    window.scroll_column.set(1)
    window.split_row.set(rows)
    window.split_column.set(columns)
    if rows or columns:
        window.freeze_panes.set(True)


def set_up_paper(sheet: xw.Sheet, footer: str, one_page_high: bool) -> None:
    setup = sheet.api.page_setup_object
    setup.page_orientation.set(k.landscape)
    setup.zoom.set(False)
    setup.fit_to_pages_wide.set(1)
    setup.fit_to_pages_tall.set(1 if one_page_high else ANY_NUMBER_OF_PAGES)
    setup.center_footer.set(footer)


def repeat_in_print(sheet: xw.Sheet, rows: str) -> None:
    sheet.api.page_setup_object.print_title_rows.set(rows)


def break_pages(sheet: xw.Sheet, rows: Sequence[int]) -> None:
    sheet.api.reset_all_page_breaks()
    for row in rows:
        cell_at(sheet, row, 0).api.entire_row.page_break.set(k.page_break_manual)


def set_series_cells(series: xw.ChartSeries, categories: xw.Range, values: xw.Range) -> None:
    series.api.series_values.set(values.api)
    series.api.xvalues.set(categories.api)


def set_title_size(chart: xw.Chart, points: int) -> None:
    font = chart.api[1].chart_title.font_object
    font.font_size.set(points)
    font.bold.set(True)


def space_bars(chart: xw.Chart, gap: int) -> None:
    group, axis = chart.api[1].chart_groups[1], chart.category_axis.api
    group.gap_width.set(gap)
    group.overlap.set(100)
    axis.tick_label_position.set(k.tick_label_position_low)
    axis.tick_label_spacing.set(1)


def finish_drawing(shape: xw.Shape, description: str) -> None:
    shape.api.alternative_text.set(description)
    shape.api.placement.set(k.placement_move)
