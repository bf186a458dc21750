"""Users' formulas that point at rows of a result sheet, and the warnings for those whose rows move.

`='Point results'!B7` means another bus once a zone is inserted above it, and nothing in Excel shows that.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from zonemodel.book import column_letters, column_number, quoted
from zonemodel.book.page import Page

MOST_WARNINGS = 50
OUR_NAMES = re.compile(r"(?:_xlnm\.|zonemodel_|Print_Titles$|Print_Area$|_FilterDatabase$)", re.IGNORECASE)
"""Matches the defined names that are Excel's or ours, and so no formulas of the user's."""

_TOKEN = re.compile(
    r"""
    "[^"]*" |
    (?: '(?P<quoted>(?:[^']|'')*)' | (?<![\w.\]])(?P<bare>[\w.]+) )
    (?: !(?P<cells> \$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)? | \$?\d+:\$?\d+ ) (?![\w.(]) )?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_CORNER = re.compile(r"(\$?)([A-Z]*)(\$?)(\d+)")

Rows = Sequence[Sequence[object]]
_Name = list[tuple[int, str | float]]
"""The cells that tell a row from the others, each with its column."""


@dataclass(frozen=True, slots=True)
class Pointer:
    """A reference to some rows of a result sheet. One to whole columns is none."""

    source: str
    """The cell or defined name that holds the formula, in words."""
    sheet: str
    top: int
    bottom: int
    columns: tuple[int, int] | None
    """The first and the last, or None for whole rows."""

    def __str__(self) -> str:
        left, right = map(column_letters, self.columns) if self.columns else ("", "")
        first, last = f"{left}{self.top + 1}", f"{right}{self.bottom + 1}"
        return f"{quoted(self.sheet)}!{first}" + (f":{last}" if first != last or not left else "")


def pointers_in(
    formula: str, source: str, sheets: Collection[str], down: int = 0, across: int = 0
) -> Iterator[Pointer]:
    """Those to these sheets. `down` and `across` shift a formula that was filled from another cell."""
    for token in _TOKEN.finditer(formula):
        if not token["cells"]:
            continue
        name = (token["bare"] or token["quoted"].replace("''", "'")).casefold()
        if sheet := next((each for each in sheets if each.casefold() == name), None):
            rows, columns = [], []
            for fixed_column, letters, fixed_row, number in _CORNER.findall(token["cells"].upper()):
                rows.append(int(number) - 1 + (0 if (fixed_row if letters else fixed_column) else down))
                if letters:
                    columns.append(column_number(letters) + (0 if fixed_column else across))
            yield Pointer(
                source, sheet, min(rows), max(rows), (min(columns), max(columns)) if columns else None
            )


def rows_of(page: Page) -> list[list[object]]:
    rows: list[list[object]] = []
    for block in page.blocks:
        rows += [[] for _ in range(block.top + len(block.rows) - len(rows))]
        for index, values in enumerate(block.rows, block.top):
            rows[index] += [None] * (block.left - len(rows[index]))
            rows[index][block.left : block.left + len(values)] = values
    return rows


class Change:
    """The rows of a result sheet before and after it is refilled with a page."""

    def __init__(self, before: Rows, page: Page) -> None:
        self._before, self._after = _Names(before), _Names(rows_of(page))
        self._sentences = {area.top for area in page.merges}

    def moves_rows(self) -> bool:
        rows = range(self._before.last + 1)
        return self._before.last != self._after.last or any(self._leaves(row, row, row) for row in rows)

    def warning(self, pointer: Pointer) -> str | None:
        top, bottom, last = pointer.top, pointer.bottom, self._before.last
        sheet, (left, right) = quoted(pointer.sheet), pointer.columns or (0, self._before.width - 1)
        columns = f"{sheet}!${column_letters(left)}:${column_letters(right)}"
        start = f"{pointer.source} reads {pointer}"
        if top < bottom and top <= 1 and bottom >= last:
            if bottom >= self._after.last:
                return None
            return (
                f"{start}, but the results now reach row {self._after.last + 1}. Use whole columns: {columns}"
            )
        rows = range(max(top, 0), min(bottom, last) + 1)
        if (row := next((row for row in rows if self._leaves(row, top, bottom)), None)) is None:
            return None
        name = self._name(row)
        lookup = f"=INDEX({columns},{_match(sheet, name)}{',0' if left != right else ''})"
        now = _words(self._after.cells(row)[: len(name)]) or "nothing"
        which = "which" if top == bottom else f"where row {row + 1}"
        return f"{start}, {which} held {_words(name)} and now holds {now}. Look it up by name: {lookup}"

    def _name(self, row: int) -> _Name:
        """As few of the row's cells as tell it from the others, before and after."""
        cells = self._before.cells(row)
        for count in range(1, len(cells)):
            if len(self._before.rows_with(cells[:count])) == 1 >= len(self._after.rows_with(cells[:count])):
                return cells[:count]
        return cells

    def _leaves(self, row: int, top: int, bottom: int) -> bool:
        """Whether what a row held is no longer between these rows."""
        if not (cells := self._before.cells(row)) or cells == self._after.cells(row):
            return False
        places = self._after.rows_with(self._name(row))
        if not places and row in self._sentences and self._before.is_sentence(row):
            return False  # It is the same sentence with other figures.
        return not any(top <= place <= bottom for place in places)


def moved_rows(pointers: Iterable[Pointer], changes: dict[str, Change]) -> list[str]:
    warnings = [*filter(None, (changes[each.sheet].warning(each) for each in dict.fromkeys(pointers)))]
    if (rest := len(warnings) - MOST_WARNINGS) > 0:
        warnings[MOST_WARNINGS:] = [f"Rows have moved under {rest:,} more references to result sheets."]
    return warnings


class _Names:
    """The cells that can name each row: its texts, and last of all a number in its first column."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._cells: list[_Name] = []
        self._places: dict[tuple[int, str | float], set[int]] = defaultdict(set)
        for index, row in enumerate(rows):
            cells: _Name = [
                (column, cell) for column, cell in enumerate(row) if cell and isinstance(cell, str)
            ]
            if row and isinstance(row[0], int | float):
                cells.append((0, float(f"{row[0]:.14g}")))
            self._cells.append(cells)
            for cell in cells:
                self._places[cell].add(index)
        self.last = max((index for index, cells in enumerate(self._cells) if cells), default=-1)
        self.width = max(map(len, rows), default=1)

    def cells(self, row: int) -> _Name:
        return self._cells[row] if row < len(self._cells) else []

    def rows_with(self, cells: _Name) -> set[int]:
        return set.intersection(*sorted((self._places.get(cell, set()) for cell in cells), key=len))

    def is_sentence(self, row: int) -> bool:
        return all(cell in (None, "") for cell in self._rows[row][1:])


def _words(name: _Name) -> str:
    return ", ".join(_constant(value) for _, value in name)


def _constant(value: str | float) -> str:
    return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else f"{value:.14g}"


def _match(sheet: str, name: _Name) -> str:
    """MATCH takes * ? and ~ for wildcards, so a name that has one is compared instead."""
    tests = [(f"{sheet}!${column_letters(at)}:${column_letters(at)}", _constant(value)) for at, value in name]
    if len(tests) == 1 and not set("*?~") & set(tests[0][1]):
        return f"MATCH({tests[0][1]},{tests[0][0]},0)"
    product = "*".join(f"({column}={value})" for column, value in tests) + "*1" * (len(tests) == 1)
    return f"MATCH(1,INDEX({product},0),0)"
