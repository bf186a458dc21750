"""Paints a page on a sheet of the open workbook."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from itertools import groupby
from typing import Any

import xlwings as xw

from zonemodel.book.page import FOOTER, Area, Block, Page, Style, Value
from zonemodel.live import drawings
from zonemodel.live.native import Native, cell_at, cells_of, reference, used_area
from zonemodel.live.read import BAND
from zonemodel.live.state import reason
from zonemodel.xlsx.refill import extent

STANDARD_WIDTH = 8.43
LONGEST_TEXT = 32_767
MOST_LINKS = 2_000
"""Each costs several calls to Excel."""
SETTERS: dict[str, Callable[[xw.Range, Any], None]] = {
    "number_format": lambda cells, value: setattr(cells, "number_format", value),
    "bold": lambda cells, value: setattr(cells.font, "bold", value),
    "italic": lambda cells, value: setattr(cells.font, "italic", value),
    "size": lambda cells, value: setattr(cells.font, "size", value),
    "colour": lambda cells, value: setattr(cells.font, "color", f"#{value}"),
    "fill": lambda cells, value: setattr(cells, "color", f"#{value}"),
    "align": lambda cells, value: setattr(cells, "horizontal_alignment", value),
    "wrap": lambda cells, value: setattr(cells, "wrap_text", value),
}
"""How each field of a `Style` is set."""


class Painter:
    def __init__(self, book: xw.Book, native: Native) -> None:
        self._book = book
        self._native = native
        self._decimal_mark = ""
        self.left_out: list[str] = []
        """The trimmings that Excel refused. They are no reason to keep the figures from the user."""

    def paint(self, sheet: xw.Sheet, name: str, page: Page, *, is_new: bool) -> None:
        self._wipe(sheet, len(page.widths))
        self._decimal_mark = self._decimal_mark or self._find_decimal_mark(sheet)
        _write(sheet, page)
        for link in page.links[:MOST_LINKS]:
            with self._trimming(f'the links on "{name}"'):
                self._native.add_link(cell_at(sheet, link.row, link.column), reference(link.sheet, link.cell))
        if page.links:  # each has brought a style of its own
            self._native.reset_style(cells_of(sheet, extent(page)))
        for field, value, area in _styled_areas(page.blocks):
            SETTERS[field](cells_of(sheet, area), self._local(value) if field == "number_format" else value)
        cells_of(sheet, extent(page)).vertical_alignment = "top"
        _lay_out(sheet, page)
        if page.filter:
            with self._trimming(f'the filter on "{name}"'):
                self._native.add_filter(cells_of(sheet, page.filter))
        if sheet.visible not in (0, 2):  # a hidden or very hidden sheet has no window to set
            with self._trimming(f'the frozen panes on "{name}"'):
                self._native.activate(sheet)
                sheet.show_gridlines = page.gridlines
                self._native.freeze(self._book, page.frozen_rows, page.frozen_columns)
        with suppress(Exception):  # Excel refuses this on a computer that has no printer
            if is_new:  # after that, the paper and margins are the user's
                self._native.set_up_paper(sheet, FOOTER, page.one_page_high)
            self._native.repeat_in_print(sheet, page.print_titles)
            self._native.break_pages(sheet, page.breaks)
        for number, chart in enumerate(page.charts, 1):
            local = replace(
                chart, value_format=self._local(chart.value_format), x_format=self._local(chart.x_format)
            )
            with self._trimming(f'the chart "{chart.title}"'):
                drawings.add_chart(sheet, name, local, number, self._native)
        for number, picture in enumerate(page.pictures, len(page.charts) + 1):
            with self._trimming(f'the picture on "{name}"'):
                drawings.add_picture(sheet, picture, f"picture {number}", self._native)

    @contextmanager
    def _trimming(self, what: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if (entry := f"{what} ({reason(error)})") not in self.left_out:
                self.left_out.append(entry)

    def _wipe(self, sheet: xw.Sheet, columns_kept: int) -> None:
        """Rows are cleared, never deleted: that would break the user's formulas and move their shapes."""
        drawings.remove_ours(sheet)
        self._native.remove_filter_and_links(sheet)  # first, since clearing skips rows that a filter hides
        used = used_area(sheet)
        cells = cells_of(sheet, used)
        cells.unmerge()
        cells.clear_contents()
        self._native.reset_style(cells)
        if used.right >= columns_kept:
            cells_of(sheet, Area(0, columns_kept, 0, used.right)).column_width = STANDARD_WIDTH

    def _find_decimal_mark(self, sheet: xw.Sheet) -> str:
        """The decimal mark that Excel wants in a number format: on some computers, the regional one."""
        cell = cell_at(sheet, 0, 0)
        cell.column_width = STANDARD_WIDTH
        cell.raw_value = 1.5
        general = self._native.shown_text(cell)
        cell.number_format = "0.0"
        formatted = self._native.shown_text(cell)
        cell.clear_contents()
        self._native.reset_style(cell)
        return "," if general == "1,5" and formatted != general else "."

    def _local(self, number_format: str) -> str:
        """With a decimal comma, thousands go ungrouped, since their mark differs from region to region."""
        if self._decimal_mark == ".":
            return number_format
        marks = {".": ",", ",": ""}
        return re.sub(r'"[^"]*"|\\.|[.,]', lambda found: marks.get(found[0], found[0]), number_format)


def _write(sheet: xw.Sheet, page: Page) -> None:
    """All the blocks in one call, or one for each million cells."""
    whole = extent(page)
    width = whole.right + 1
    grid: list[list[str | float]] = [[""] * width for _ in range(whole.bottom + 1)]
    for block in page.blocks:
        for index, row in enumerate(block.rows, block.top):
            grid[index][block.left : block.left + len(row)] = map(_entry, row)
    step = BAND // width
    for top in range(0, len(grid), step):
        rows = grid[top : top + step]
        cells_of(sheet, Area(top, 0, top + len(rows) - 1, width - 1)).raw_value = rows


def _entry(value: Value) -> str | float:
    """Without the apostrophe, Excel would make "001" a number, "1-2" a date and "=x" a formula."""
    if value is None or value == "":
        return ""
    return "'" + value[: LONGEST_TEXT - 1] if isinstance(value, str) else float(value)


def _styled_areas(blocks: Sequence[Block]) -> Iterator[tuple[str, Any, Area]]:
    """Each field that is not at its default, over rectangles as large as can be, since each costs a call."""
    for field, default in asdict(Style()).items():
        by_next_row: dict[tuple[int, int, int, Any], Area] = {}
        for block in sorted((block for block in blocks if block.rows), key=lambda block: block.top):
            left, bottom = block.left, block.top + len(block.rows) - 1
            for value, run in groupby(getattr(style, field) for style in block.styles):
                right = left + len(list(run)) - 1
                if value != default:
                    area = by_next_row.pop((block.top, left, right, value), Area(block.top, left, 0, right))
                    by_next_row[bottom + 1, left, right, value] = replace(area, bottom=bottom)
                left = right + 1
        yield from ((field, key[-1], area) for key, area in by_next_row.items())


def _lay_out(sheet: xw.Sheet, page: Page) -> None:
    for first, last, width in _runs(dict(enumerate(page.widths))):
        cells_of(sheet, Area(0, first, 0, last)).column_width = width
    for area in page.merges:
        cells_of(sheet, area).merge()
    sheet.autofit("rows")  # as Excel does on opening a file; it also undoes the last run's heights
    for first, last, height in _runs(dict(page.heights)):
        cells_of(sheet, Area(first, 0, last, 0)).row_height = height


def _runs(sizes: dict[int, float]) -> Iterator[tuple[int, int, float]]:
    """First, last and size of each run of neighbours that have one size."""
    numbered = enumerate(sorted(sizes))
    for (_, size), run in groupby(numbered, key=lambda pair: (pair[1] - pair[0], sizes[pair[1]])):
        places = [place for _, place in run]
        yield places[0], places[-1], size
