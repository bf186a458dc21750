"""Rows from cells that another library has read one by one."""

from collections.abc import Mapping
from functools import lru_cache

from zonemodel import limits
from zonemodel.book import Cell, Measure, address
from zonemodel.problems import InputError, Problem
from zonemodel.xlsx.formats import Kind, from_serial, kind_of_format, unit_of_format

Place = tuple[int, int]
"""A row and a column, counted from 0."""


def as_formatted(number: float, format_id: int, code: str | None, from_1904: bool) -> Cell:
    """The date, time or measure that a number's format makes of it."""
    kind, unit = _look(format_id, code)
    if kind:
        return from_serial(number, kind, from_1904)
    return Measure.of(number, unit) if unit else number


@lru_cache(maxsize=1024)
def _look(format_id: int, code: str | None) -> tuple[Kind | None, str]:
    return kind_of_format(format_id, code), unit_of_format(format_id, code)


def rows_of(sheet: str, cells: Mapping[Place, Cell]) -> list[list[Cell]]:
    widths: dict[int, int] = {}
    for row, column in cells:
        widths[row] = max(widths.get(row, 0), column + 1)
    if len(widths) > limits.ROWS or sum(widths.values()) > limits.CELLS:
        message = (
            f"the sheet spans more than {limits.ROWS:,} filled rows or {limits.CELLS:,} cells, which is the "
            "limit. Delete what is not part of the table."
        )
        raise InputError([Problem(message, sheet, address(*max(cells)))])
    rows: list[list[Cell]] = [[None] * widths.get(row, 0) for row in range(max(widths, default=-1) + 1)]
    for (row, column), value in cells.items():
        rows[row][column] = value
    return rows
