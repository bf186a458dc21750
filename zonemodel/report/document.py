"""A result sheet that is read from the top down: headings, sentences, tables and charts."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, zip_longest
from typing import NamedTuple

from zonemodel.book.page import Area, Block, Chart, ChartKind, Page, Style, Value
from zonemodel.report import look
from zonemodel.report.paper import paginated
from zonemodel.report.table import (
    LINE,
    Table,
    area_of,
    fitted_width,
    height_of,
    lines_needed,
    pixels,
    row_heights,
    table_blocks,
    text_width,
)

LEAST_WIDTH = 150
"""In characters: room for two charts abreast, and about the width of a screen."""
SPARE_COLUMN = 13
ROW_PIXELS = 20


class Plot(NamedTuple):
    """A chart of some neighbouring columns of a table. The first of them holds the categories."""

    kind: ChartKind
    title: str
    table: Table
    category_title: str
    value_title: str
    columns: range = range(2)
    value_format: str = "General"
    x_format: str = "General"
    x_range: tuple[float, float] | None = None

    @property
    def rows(self) -> int:
        return len(self.table[0].values)

    @property
    def height(self) -> int:
        """In pixels."""
        return max(260, 120 + 22 * self.rows) if self.kind in ("bar", "tornado") else 380


class Document:
    """Each call adds something below the last. The tables share the sheet's columns."""

    def __init__(self, name: str, title: str) -> None:
        self._name = name
        self._row = 0
        self._lines: list[tuple[int, str, Style]] = []
        self._facts: list[tuple[int, str, Value, Style]] = []
        self._tables: list[tuple[int, Table]] = []
        self._plots: list[tuple[int, Sequence[Plot]]] = []
        self._filter: Area | None = None
        self._seams: set[int] = set()
        """The rows above which a printed page may end."""
        self.say(title, look.TITLE)

    def say(self, sentence: str, style: Style = look.PARAGRAPH) -> None:
        self._lines.append((self._take(1), sentence, style))

    def heading(self, words: str) -> None:
        self._seams.add(self._take(1))
        self.say(words, look.HEADING)

    def section(self, heading: str, sentences: Sequence[str], style: Style = look.PARAGRAPH) -> None:
        """Left out if there are no sentences."""
        if sentences:
            self.heading(heading)
        for sentence in sentences:
            self.say(sentence, style)

    def facts(self, facts: Iterable[tuple[str, Value, Style]]) -> None:
        """Each name with its value beside it."""
        self._facts += [(self._take(1), *fact) for fact in facts]

    def table(self, table: Table, *, filtered: bool = False) -> None:
        """A sheet has one filter. It hides whole rows, so nothing stands beside a table."""
        top = self._take(1 + len(table[0].values))
        self._tables.append((top, table))
        if filtered:
            self._filter = area_of(table, top)

    def charts(self, *plots: Plot) -> None:
        """Two abreast. Their tables may come before or after them."""
        for start in range(0, len(plots), 2):
            pair = plots[start : start + 2]
            self._plots.append((self._take(_rows_under(pair) + 1) + 1, pair))
            self._seams.add(self._row)

    def page(self) -> Page:
        widths = self._widths()
        last = _columns_within(widths, LEAST_WIDTH + SPARE_COLUMN) - 1
        blocks, merges, heights = [], [], {}
        for row, sentence, style in self._lines:
            blocks.append(Block(row, 0, [[sentence]], [style]))
            merges.append(Area(row, 0, row, last))
            lines = lines_needed(sentence, sum(widths[: last + 1])) if style.wrap else 1
            heights[row] = height_of(lines * style.size / 11)
        for row, name, value, style in self._facts:
            blocks.append(Block(row, 0, [[name, value]], [look.TEXT, replace(style, align="left")]))
        for top, table in self._tables:
            blocks += table_blocks(table, top, widths)
            heights |= row_heights(table, top, widths, filtered=area_of(table, top) == self._filter)
        for row, pair in self._plots:  # a row left to itself takes the height of the workbook's font
            heights |= dict.fromkeys(range(row, row + _rows_under(pair)), LINE)
        charts = [chart for row, pair in self._plots for chart in self._placed(pair, row, widths[: last + 1])]
        blocks.sort(key=lambda block: block.top)
        page = Page(self._name, blocks, widths, heights, merges, 1, charts=charts, gridlines=False)
        runs_on = self._filter.top if self._filter and self._filter.top == self._tables[-1][0] else None
        return paginated(replace(page, filter=self._filter), [*sorted(self._seams), self._row], runs_on)

    def _take(self, rows: int) -> int:
        self._row += rows
        return self._row - rows

    def _widths(self) -> list[float]:
        wanted = [[fitted_width(column) for column in table] for _, table in self._tables]
        wanted += [[text_width(name) + 2, SPARE_COLUMN] for _, name, _, _ in self._facts]
        widths = [float(math.ceil(max(each))) for each in zip_longest(*wanted, fillvalue=0.0)]
        while sum(widths) < LEAST_WIDTH:
            widths.append(SPARE_COLUMN)
        return widths

    def _placed(self, plots: Sequence[Plot], row: int, widths: Sequence[float]) -> list[Chart]:
        """A chart starts at a column's edge, so two of them part at the edge nearest the middle."""
        edges = [0, *accumulate(map(pixels, widths))]
        middle = min(range(1, len(edges)), key=lambda column: abs(2 * edges[column] - edges[-1]))
        spans = [(0, middle), (middle, len(widths))] if len(plots) == 2 else [(0, len(widths))]
        height = max(plot.height for plot in plots)
        charts = []
        for plot, (left, right) in zip(plots, spans, strict=True):
            top = next(top for top, table in self._tables if table is plot.table)
            data = Area(top, plot.columns[0], top + plot.rows, plot.columns[-1])
            titles, width = (plot.category_title, plot.value_title), edges[right] - edges[left] - 16
            chart = Chart(plot.kind, plot.title, data, *titles, row, left, width, height, plot.value_format)
            charts.append(replace(chart, x_format=plot.x_format, x_range=plot.x_range))
        return charts


def _rows_under(plots: Sequence[Plot]) -> int:
    """With a little to spare, so that a page break below them leaves the charts' frames whole."""
    return math.ceil(max(plot.height for plot in plots) / ROW_PIXELS + 0.25)


def _columns_within(widths: Sequence[float], room: float) -> int:
    return max(2, sum(total <= room for total in accumulate(widths)))
