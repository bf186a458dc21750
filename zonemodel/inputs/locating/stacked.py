"""A header that takes two rows, as "Failure" over "rate" and "Parallel" merged over "1" and "2" do."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from zonemodel.book import Cell, Grid
from zonemodel.inputs.field import Field
from zonemodel.inputs.parsing.cell_values import is_blank
from zonemodel.inputs.parsing.headings import read_heading


def unstack(grid: Grid, number: int, fields: Sequence[Field]) -> tuple[Grid, int]:
    """The grid with its header in one row, and that row's number.

    The row above or below row `number` is taken in only if more of our columns are then found.
    """
    alone = _columns(grid.rows[number], fields)
    for top in range(max(number - 1, 0), min(number + 1, len(grid.rows) - 1)):
        pairs = list(zip_longest(_spread(grid, top), grid.rows[top + 1]))
        if top == number and any(_is_value(upper, lower, fields) for upper, lower in pairs):
            continue
        joined = [_join(upper, lower, fields) for upper, lower in pairs]
        if len(_columns(joined, fields)) > len(alone):
            left = [
                upper if lower is cell else None for (upper, lower), cell in zip(pairs, joined, strict=True)
            ]
            return replace(grid, rows=[*grid.rows[:top], left, joined, *grid.rows[top + 2 :]]), top + 1
    return grid, number


def _columns(row: Sequence[Cell], fields: Sequence[Field]) -> set[tuple[Field, int]]:
    headings = (read_heading(cell, fields) for cell in row if cell)
    return {(heading.field, heading.number) for heading in headings if heading}


def _spread(grid: Grid, number: int) -> list[Cell]:
    """A row with each cell that is merged across the next row's headers repeated over them."""
    row, under = list(grid.rows[number]), grid.rows[number + 1]
    row += [None] * (len(under) - len(row))
    for area in grid.merges:
        if area.top == area.bottom == number:
            for place in range(area.left + 1, min(area.right + 1, len(under))):
                if not is_blank(under[place]):
                    row[place] = row[area.left]
    return row


def _together(upper: Cell, lower: Cell, fields: Sequence[Field]) -> str | None:
    text = f"{upper} {lower:g}" if isinstance(lower, float) else f"{upper} {lower}"
    return text if read_heading(text, fields) else None


def _is_value(upper: Cell, lower: Cell, fields: Sequence[Field]) -> bool:
    """Whether the lower cell is data under a header of ours, so that its row is no part of the header."""
    return not is_blank(lower) and bool(read_heading(upper, fields)) and not _together(upper, lower, fields)


def _join(upper: Cell, lower: Cell, fields: Sequence[Field]) -> Cell:
    if is_blank(upper) or is_blank(lower):
        return upper if is_blank(lower) else lower
    return _together(upper, lower, fields) or lower
