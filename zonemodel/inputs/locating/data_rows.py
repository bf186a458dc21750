"""Which rows under a header hold data, as against blank rows, totals, notes and repeats of the header."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import compress, count, islice, zip_longest

from zonemodel import limits
from zonemodel.book import BadCell, Cell, Grid, address
from zonemodel.inputs.findings import Findings
from zonemodel.inputs.parsing.cell_values import is_amount, is_blank
from zonemodel.inputs.schema import OPTIONS, ZONES
from zonemodel.inputs.sheet_table import Table
from zonemodel.inputs.text import SEPARATOR, clean, key, quote, squash
from zonemodel.problems import InputError, Problem

_SUM = r"(?:(?:grand\s|sub-?\s?)?totals?|sum)\b"
_TOTAL = re.compile(rf"(?is)\s*{_SUM}[\s:]*(?P<rest>.*)")
_SUBTOTAL = " total"
"""Ends the label that Excel's Subtotal command gives a group."""
_DOUBTFUL = re.compile(rf"(?is)[\W_]*+(?:$|x000|{_SUM})|.*+(?:(?<=:)|(?<={_SUBTOTAL}))")
"""A first cell that may be a dash, a total or the label of a note."""
_NOTE = re.compile(r"(?i)(?:notes?|sources?|remarks?|nb) ?:|[#*†] |notes$")


class Mentions:
    """The texts on rows with several cells. A note is not among them, but a name that is used is."""

    def __init__(self, grids: Iterable[Grid]) -> None:
        self._grids = grids

    @cached_property
    def _keys(self) -> set[str]:
        rows = (
            row for grid in self._grids for row in grid.rows if len(row) - row.count(None) - row.count("") > 1
        )
        texts = {cell for row in rows for cell in row if isinstance(cell, str)}
        return {key(clean(part)) for text in texts for part in (text, *SEPARATOR.split(text))}

    def __contains__(self, text: str) -> bool:
        return key(text) in self._keys


def take_rows(grid: Grid, table: Table, start: int, mentions: Mentions, found: Findings) -> Table:
    """The table with the cells of its data rows, from row `start` down."""
    table.rows = list(compress(count(start), islice(grid.rows, start, None)))
    width = max(table.places.values(), default=0) + 1
    if width * len(table) > limits.CELLS:
        message = (
            f"the table spans more than {limits.CELLS:,} cells, which is the limit. "
            "Delete the columns that it does not need, or split the model."
        )
        raise InputError([Problem(message, grid.name, address(table.header_row, width - 1))])
    rows = [row if len(row) <= width else row[:width] for row in map(grid.rows.__getitem__, table.rows)]
    names = {place: name for name, place in table.places.items()}
    table.columns = {name: [None] * len(rows) for name in table.places}
    for place, cells in enumerate(zip_longest(*rows)):
        if place in names:
            column = [None if cell == "" else cell for cell in cells] if "" in cells else list(cells)
            table.columns[names[place]] = column
    table = table.take(_Sieve(grid, table, mentions, found).data() if table.columns else [])
    _fill_merged(grid, table)
    return table


def cells_under(grid: Grid, table: Table, place: int) -> list[Cell]:
    """Any column of the sheet, in the table's rows. One that no row reaches has no cells."""
    if max(map(len, grid.rows)) <= place:
        return []
    return [row[place] if place < len(row) else None for row in map(grid.rows.__getitem__, table.rows)]


def _fill_merged(grid: Grid, table: Table) -> None:
    """A cell that is merged down several rows holds for each, as it looks."""
    names = {place: name for name, place in table.places.items()}
    done: dict[int, int] = {}
    for area in sorted(grid.merges, key=lambda area: area.top):
        first = bisect_right(table.rows, area.top) - 1
        if area.left in names and first >= done.get(area.left, 0) and table.rows[first] == area.top:
            done[area.left] = end = bisect_right(table.rows, area.bottom)
            cells = table.columns[names[area.left]]
            cells[first:end] = [cells[first] if cell is None else cell for cell in cells[first:end]]


class _Sieve:
    def __init__(self, grid: Grid, table: Table, mentions: Mentions, found: Findings) -> None:
        self.grid, self.table, self.mentions, self.found = grid, table, mentions, found
        self.notes: set[int] = set()
        fields = table.fields
        self.lead = next((f.name for f in fields if f.name in table.columns), next(iter(table.columns)))
        self.references = {f.name for f in fields if f.refers_to and f.name != self.lead}
        self.references.update(table.parallels())
        self.prose = {"Unit"} | {f.name for f in fields if f.type == "text" and not f.required}
        self.header = {
            name: grid.rows[table.header_row][place]
            for name, place in table.places.items()
            if place < len(grid.rows[table.header_row])
        }
        self.banners = {(area.top, area.left) for area in grid.merges if area.right > area.left}

    def data(self) -> list[int]:
        """Most rows are plainly data by their first cell. Only the rest are looked at one by one."""
        table = self.table
        leads, place = table.columns[self.lead], table.places[self.lead]
        totals = {area.top for area in self.grid.totals if area.left <= place <= area.right}
        texts = [cell for cell in set(leads) if isinstance(cell, str)]
        doubtful: set[Cell] = {None, 0, self.header.get(self.lead), *filter(_DOUBTFUL.match, texts)}
        width = len(table.columns)
        rows = zip(table.rows, leads, zip(*table.columns.values(), strict=True), strict=True)
        kept = [
            index
            for index, (number, lead, cells) in enumerate(rows)
            if (blanks := cells.count(None)) < width
            and number not in totals
            and ((lead not in doubtful and blanks < width - 1) or self._holds_data(number, cells))
        ]
        return kept[:-1] if kept and self._sums_the_rest(kept) else kept

    def _holds_data(self, number: int, cells: Sequence[Cell]) -> bool:
        filled = {n: cell for n, cell in zip(self.table.columns, cells, strict=True) if not is_blank(cell)}
        if filled.keys() <= self.prose or self._total_label(number, filled) == "":
            return False
        if self._is_spare(filled) or self._is_subtotal(filled):
            return False
        if self._is_note(number, filled):
            self.notes.add(number)
            return False
        again = (squash(str(cell)) == squash(str(self.header.get(name))) for name, cell in filled.items())
        return len(filled) == 1 or not all(again)

    def _is_spare(self, filled: dict[str, Cell]) -> bool:
        """A row that names nothing and has only zeros, as formulas give for blank cells."""
        named = self.lead in filled and self.table.sheet in (ZONES, OPTIONS)  # where that is a whole row
        return not named and all(cell == 0 and cell is not False for cell in filled.values())

    def _is_subtotal(self, filled: dict[str, Cell]) -> bool:
        """A row of numbers under a label such as "Bus 2 Total", in a column that refers to "Bus 2"."""
        labels = [(name, cell) for name, cell in filled.items() if not isinstance(cell, int | float)]
        if len(labels) != 1 or filled.keys() & {self.lead, *self.references} != {labels[0][0]}:
            return False
        name, label = labels[0][0], clean(str(labels[0][1]))
        refers = name != self.lead or self.table.sheet.columns[0].refers_to
        return (
            bool(refers) and label.lower().endswith(_SUBTOTAL) and label[: -len(_SUBTOTAL)] in self.mentions
        )

    def _total_label(self, number: int, filled: dict[str, Cell]) -> str | None:
        """What follows the word "Total" in the first text of a row that refers to nothing, else None."""
        row = enumerate(self.grid.rows[number])
        texts = ((n, cell) for n, cell in row if isinstance(cell, str) and not is_amount(cell))
        place, first = next(((n, text) for n, text in texts if not is_blank(text)), (0, ""))
        label = _TOTAL.match(first)
        used = (filled[name] for name in self.references & filled.keys() if self.table.places[name] != place)
        return label["rest"] if label and all(isinstance(cell, BadCell) for cell in used) else None

    def _is_note(self, number: int, filled: dict[str, Cell]) -> bool:
        """A text alone in its row that nothing refers to, or a text that follows a label such as "Note:"."""
        texts = [clean(cell) for cell in filled.values() if isinstance(cell, str)]
        if len(filled) != len(texts) or len(texts) > 2:
            return False
        if len(texts) == 2:
            return any(text.endswith(":") and _NOTE.fullmatch(text) for text in texts)
        text, place, sheet = texts[0], self.table.places[next(iter(filled))], self.table.sheet
        words = text.count(" ") + 1
        apart = number - 1 in self.notes or all(map(is_blank, self.grid.rows[number - 1]))
        first = number - 1 == self.table.header_row and sheet is not OPTIONS
        sentence = (words >= 3 and text.endswith(".")) or (words >= 5 and (apart or first))
        if sentence or _NOTE.match(text) or (number, place) in self.banners:
            return text not in self.mentions
        # A name alone is a whole row of Options, and a zone with a forgotten feed must not pass for a note.
        may_be_row = sheet is OPTIONS or (sheet is ZONES and words < 3)
        if may_be_row or not apart or text in self.mentions:
            return False
        if number - 1 not in self.notes:
            message = f"{quote(text)} is read as a note. If it is a row of the table, fill in the rest."
            self.found.add(message, self.grid.name, number, place, warning=True)
        return True

    def _sums_the_rest(self, kept: list[int]) -> bool:
        """Whether the last row, unnamed or named like "Total load", has the sum of a column."""
        *above, last = kept
        columns = self.table.columns
        filled = {name: cells[last] for name, cells in columns.items() if not is_blank(cells[last])}
        unnamed = not filled.keys() & {self.lead, *self.references}
        if not unnamed and self._total_label(self.table.rows[last], filled) is None:
            return False
        for name, total in filled.items():
            parts = [
                cell for index in above if isinstance(cell := columns[name][index], int | float) and cell
            ]
            if isinstance(total, int | float) and parts[1:] and math.isclose(sum(parts), total):
                return True
        return False
