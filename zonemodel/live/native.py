"""The few things that xlwings has no portable call for. windows.py and mac.py each provide them."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Protocol

import xlwings as xw

from zonemodel.book import address
from zonemodel.book.page import Area
from zonemodel.xlsx.workbook import quoted


class Native(Protocol):
    def sheet_names(self, book: xw.Book) -> list[str]:
        """Chart sheets too, which xlwings leaves out."""

    def values(self, sheet: xw.Sheet, area: Area) -> list[list[Any]]:
        """The cells, with each error as a `BadCell` and each number as a float, Decimal or datetime."""

    def plain_number_rows(self, sheet: xw.Sheet, area: Area) -> list[list[Any]]:
        """The same cells, with dates and money as the floats that Excel holds."""

    def entries(self, sheet: xw.Sheet, area: Area) -> list[list[Any]]:
        """The cells as the formula bar shows them."""

    def has_formula(self, cell: xw.Range) -> bool: ...

    def has_values(self, cells: xw.Range) -> bool:
        """Hidden and filtered rows count, which Find and End would skip."""

    def shown_text(self, cell: xw.Range) -> str: ...

    def is_protected(self, sheet: xw.Sheet) -> bool: ...

    def structure_is_protected(self, book: xw.Book) -> bool: ...

    def activate(self, sheet: xw.Sheet) -> None:
        """Unlike xlwings' own, this leaves the order of the computer's windows alone."""

    def remove_filter_and_links(self, sheet: xw.Sheet) -> None: ...

    def reset_style(self, cells: xw.Range) -> None: ...

    def add_filter(self, cells: xw.Range) -> None: ...

    def add_link(self, cell: xw.Range, target: str) -> None: ...

    def freeze(self, book: xw.Book, rows: int, columns: int) -> None:
        """The panes of the book's active sheet."""

    def set_up_paper(self, sheet: xw.Sheet, footer: str, one_page_high: bool) -> None:
        """Landscape, and one page wide."""

    def repeat_in_print(self, sheet: xw.Sheet, rows: str) -> None: ...

    def break_pages(self, sheet: xw.Sheet, rows: Sequence[int]) -> None:
        """Above these rows, and no others."""

    def set_series_cells(self, series: xw.ChartSeries, categories: xw.Range, values: xw.Range) -> None: ...

    def set_title_size(self, chart: xw.Chart, points: int) -> None: ...

    def space_bars(self, chart: xw.Chart, gap: int) -> None:
        """Overlap the series fully, and label every category at the edge, clear of negative bars."""

    def finish_drawing(self, shape: xw.Shape, description: str) -> None:
        """Give it the text that a screen reader speaks, and keep its size when a filter hides rows."""


def for_this_computer() -> Native:
    if sys.platform == "darwin":
        from zonemodel.live import mac as native
    else:
        from zonemodel.live import windows as native
    return native


def cells_of(sheet: xw.Sheet, area: Area) -> xw.Range:
    """Named by its address, which costs the fewest calls to Excel."""
    first, last = address(area.top, area.left), address(area.bottom, area.right)
    return sheet.range(first if first == last else f"{first}:{last}")


def cell_at(sheet: xw.Sheet, row: int, column: int) -> xw.Range:
    return sheet.range(address(row, column))


def used_area(sheet: xw.Sheet) -> Area:
    """From A1 to the last cell that has a value or a format."""
    return replace(area_of(sheet.used_range), top=0, left=0)


def area_of(cells: xw.Range) -> Area:
    top, left, (rows, columns) = cells.row - 1, cells.column - 1, cells.shape
    return Area(top, left, top + rows - 1, left + columns - 1)


def reference(sheet: str, target: str) -> str:
    """A cell or a name on a sheet, as a formula spells it."""
    return f"{quoted(sheet)}!{target}"
