"""A table of results, held by column, and the sheet that is nothing but such a table."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from zonemodel.core.figure import Figure
from zonemodel.report import look
from zonemodel.report.page import Area, Block, Page, Style, Value

LINE = 15.0
"""The height of one line of text, in points."""
WIDEST = 70
"""In characters. Longer text is wrapped."""
INFINITE = "infinite"
_FILTER_BUTTON = 3
_HEADER_LINES = 3


class Column(NamedTuple):
    header: str
    style: Style
    values: Sequence[Value]

    @property
    def is_text(self) -> bool:
        return self.style.align is None


Table = Sequence[Column]


def text(header: str, values: Sequence[Value]) -> Column:
    return Column(header, look.TEXT, values)


def if_filled(*columns: Column) -> list[Column]:
    """Those of the columns that have anything in them."""
    return [column for column in columns if any(column.values)]


def shown(number: float | None) -> Value:
    """A cell cannot hold infinity as a number."""
    return INFINITE if number == math.inf else number


def with_unit(name: str, currency: str, per: str = "") -> str:
    unit = f"{currency} {per}".strip()
    return f"{name} ({unit})" if unit else name


def figure_columns(figures: Sequence[Figure | None], *, availability: bool = True) -> list[Column]:
    """Rate, MTTR and downtime. None is a blank row."""
    columns = [
        Column("Failure rate (per year)", look.RATE, [each and each.rate for each in figures]),
        Column("MTTR (hours)", look.HOURS, [each and each.mttr for each in figures]),
        Column("Downtime (hours per year)", look.DOWNTIME, [each and each.downtime for each in figures]),
    ]
    if availability:
        columns.append(Column("Availability", look.AVAILABILITY, [f and f.availability for f in figures]))
    return columns


def pair_columns(name: str, figures: Sequence[Figure | None]) -> list[Column]:
    """Rate and downtime, under a name that says which they are."""
    return [
        Column(f"{name}: rate (per year)", look.RATE, [each and each.rate for each in figures]),
        Column(f"{name}: downtime (hours per year)", look.DOWNTIME, [f and f.downtime for f in figures]),
    ]


def table_page(name: str, table: Table) -> Page:
    widths = [fitted_width(column) for column in table]
    return Page(
        name,
        table_blocks(table, 0, widths),
        widths,
        heights={0: header_height(table, widths)},
        frozen_rows=1,
        frozen_columns=1,
        filter=area_of(table, 0),
    )


def area_of(table: Table, top: int) -> Area:
    return Area(top, 0, top + len(table[0].values), len(table) - 1)


def table_blocks(table: Table, top: int, widths: Sequence[float]) -> list[Block]:
    headers = [look.TEXT_HEADER if column.is_text else look.HEADER for column in table]
    styles = [
        replace(column.style, wrap=True) if column.is_text and width >= WIDEST else column.style
        for column, width in zip(table, widths, strict=False)
    ]
    return [
        Block(top, 0, [[column.header for column in table]], headers),
        Block(top + 1, 0, list(zip(*(column.values for column in table), strict=True)), styles),
    ]


def fitted_width(column: Column) -> float:
    """Room for every value, and for the header on a few lines."""
    if column.style.align != "right":
        texts = [str(value) for value in set(column.values) if value]
        content = max(map(text_width, sorted(texts, key=len)[-200:]), default=0.0)
    else:
        numbers = [value for value in column.values if not isinstance(value, str | None)]
        content = 9.0 + len(f"{max(numbers, default=0):,.0f}"[:14]) + 2 * (column.style is look.AVAILABILITY)
    width = math.ceil(
        max(content + 2, *(text_width(word) + _FILTER_BUTTON for word in column.header.split()))
    )
    while width < WIDEST and lines_needed(column.header, width - _FILTER_BUTTON) > _HEADER_LINES:
        width += 1
    return min(width, WIDEST)


def header_height(table: Table, widths: Sequence[float]) -> float:
    lines = (lines_needed(column.header, width - 2) for column, width in zip(table, widths, strict=False))
    return LINE * max(lines) + 3


def text_width(words: str) -> float:
    """In widths of a digit, on the generous side."""
    if words.isascii():
        return len(words) + 0.3 * sum(map(str.isupper, words)) + 0.5 * sum(map(words.count, "MWmw"))
    return sum(2.0 if unicodedata.east_asian_width(each) in "WF" else 1.1 for each in words)


def lines_needed(words: str, width: float) -> int:
    lines, used = 1, -1.0
    for size in map(text_width, words.split()):
        if used > 0 and used + 1 + size > width:
            lines, used = lines + 1, -1.0
        used += 1 + size
        while used > width:
            lines, used = lines + 1, used - width
    return lines
