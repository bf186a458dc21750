"""Columns and notes that are not read, but may have been meant to be."""

import re

from zonemodel.book import BadCell, Cell, Grid
from zonemodel.inputs.cells import choices_by_spelling, is_amount, is_blank, read_text
from zonemodel.inputs.field import Field
from zonemodel.inputs.findings import Findings
from zonemodel.inputs.headers import mentions, read_heading, slip_for, starts_like
from zonemodel.inputs.table import Table
from zonemodel.inputs.text import clean, fold, key, quote, squash
from zonemodel.inputs.units import OURS, hours, read_unit

_NOTED_UNIT = re.compile(
    r"(?:\bin |\()(minutes|mins?|seconds|days|weeks|kw|fits?)\b|\b(per \S+ (?:hours|years))"
)
_OR_OWN = "If the column is your own, give it a name less like ours."


def check_own_columns(grid: Grid, table: Table, found: Findings) -> list[Field]:
    """Report them, and each required column that is absent. Return the fields that cannot be read."""
    header, fields = grid.rows[table.header_row], table.sheet.columns
    absent = [field for field in fields if field.repeats or field.name not in table.places]
    unread = []
    for place, text in enumerate(header):
        ours = place in table.places.values() and place != table.places.get("Unit")
        if ours or is_blank(text) or read_heading(text, fields):
            continue
        where = grid.name, table.header_row, place
        if isinstance(text, BadCell):
            found.add("this header has no value, so its column is not read.", *where, warning=True)
        elif _gives_times(str(text), cells := _cells(grid, table, place), table):
            message = (
                "a column of units is not read. Put the unit in the header of its numbers or beside each "
                "number, and delete this column."
            )
            found.add(message, *where)
        elif doubt := _doubt(str(text), cells, fields, absent):
            field, message, serious = doubt
            found.add(message, *where, warning=not serious)
            if serious:
                unread.append(field)
    for field in absent:
        if field.required and field not in unread:
            found.add(
                f"the column {quote(field.name)} is missing. Add it to this header row.",
                grid.name,
                table.header_row,
                min(table.places.values(), default=0),
            )
            unread.append(field)
        if field.repeats and _unheaded_feeds(grid, table, found):
            unread.append(field)
    return unread


def check_notes(grid: Grid, table: Table, found: Findings) -> None:
    """Warn of a note such as "All times in minutes" above columns whose headers do not say so."""
    plain = [f for f in table.sheet.columns if f.numeric and table.scales.get(f.name) == OURS]
    for number, row in enumerate(grid.rows[: table.header_row]):
        for place, cell in enumerate(row):
            noted = _NOTED_UNIT.search(fold(clean(cell))) if isinstance(cell, str) else None
            unit = noted and (noted[1] or noted[2])
            scales = {f.name: read_unit(unit, f) for f in table.sheet.columns if f.numeric} if unit else {}
            if any(scale and table.scales.get(name) == scale for name, scale in scales.items()):
                continue
            if field := next((field for field in plain if scales.get(field.name)), None):
                message = (
                    f"this note says {quote(unit)}, but notes are not read, so the unit of {field.name} is "
                    f"{field.unit}. If the note is about that column, put the unit in its header."
                )
                found.add(message, grid.name, number, place, warning=True)


def _gives_times(text: str, cells: list[Cell], table: Table) -> bool:
    """Whether it is a column of units, such as "min", on a sheet that has times."""
    timed = any(f.unit == "hours" and f.name in table.places for f in table.sheet.columns)
    words = (cell for cell in cells if isinstance(cell, str) and len(cell) > 1)
    return timed and "unit" in squash(text) and any(hours(word) not in (None, 1) for word in words)


def _cells(grid: Grid, table: Table, place: int) -> list[Cell]:
    """The filled cells of a column."""
    rows = (grid.rows[number] for number in table.rows)
    cells = dict.fromkeys(row[place] for row in rows if place < len(row))
    return [cell for cell in cells if not is_blank(cell)]


def _doubt(
    text: str, cells: list[Cell], fields: tuple[Field, ...], absent: list[Field]
) -> tuple[Field, str, bool] | None:
    """The field that a column may be, what to say, and whether leaving it out could change a figure."""
    if field := slip_for(text, absent):
        message = f"{quote(text)} is not a column of ours. Did you mean {quote(field.name)}? {_OR_OWN}"
        return field, message, field.required or (bool(cells) and field.type != "text")
    if (field := slip_for(text, fields)) and len(field.name) > 7 and cells:
        return field, f"{quote(text)} is not read, since there is a column {quote(field.name)}.", False
    hint = None
    for field in absent:
        message = (
            f"{quote(text)} is not a column of ours. If it is {field.name}, head it {quote(field.name)}."
        )
        if field.type == "choice" and cells:
            known = choices_by_spelling(field)
            words = {squash(str(cell)) for cell in cells[:20]}
            if words <= known.keys() and words != {"no"} and {known[w] for w in words} != {field.default}:
                return field, f"{message} If not, add an empty column of that name.", True
        numbers = field.numeric and any(map(is_amount, cells))
        if mentions(text, field) and field.name != "Per" and (field.required or numbers):
            return field, f"{message} {_OR_OWN}", field.required or field.unit not in ("", "quantity")
        akin = squash(text.partition("(")[0]) in map(squash, field.akin)
        if field.numeric:
            akin = numbers and (akin or starts_like(text, field))
        elif field.refers_to:
            akin = akin or mentions(text, field)
        if cells and akin:
            hint = hint or (field, f"{message} {_OR_OWN}", False)
    return hint


def _unheaded_feeds(grid: Grid, table: Table, found: Findings) -> bool:
    """A header merged across several columns leaves all but the first without one."""
    header = grid.rows[table.header_row]
    for place in (table.places[name] + 1 for name in table.parallels() if name in table.places):
        if place < len(header) and not is_blank(header[place]):
            continue
        if (cells := _keys(_cells(grid, table, place))) and cells & _keys(table["Zone"]):
            found.add(
                'this column names zones but has no header. Head each parallel feed "Parallel 1", '
                '"Parallel 2" and so on, without merging the cells.',
                grid.name,
                table.header_row,
                place,
            )
            return True
    return False


def _keys(cells: list[Cell]) -> set[str]:
    usable = (cell for cell in cells if isinstance(cell, str | int | float) and str(cell)[:1] != "#")
    return {key(read_text(cell) or "") for cell in usable} - {""}
