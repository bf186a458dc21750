"""Finds the table on a sheet: its header row, and our columns in it with their units."""

from collections.abc import Iterator, Sequence
from itertools import islice

from zonemodel import limits
from zonemodel.book import Cell, Grid, column_letters
from zonemodel.inputs.field import Field, Sheet
from zonemodel.inputs.findings import Findings
from zonemodel.inputs.locating.data_rows import Mentions, cells_under, take_rows
from zonemodel.inputs.locating.stacked import unstack
from zonemodel.inputs.locating.strays import check_notes, check_own_columns
from zonemodel.inputs.parsing.cell_values import is_blank
from zonemodel.inputs.parsing.headings import ALIAS, NAME, WEAK, Heading, read_heading, slip_for
from zonemodel.inputs.sheet_table import BAD, Table
from zonemodel.inputs.text import clean, quote
from zonemodel.inputs.units import OURS, hours, is_unit, length, read_unit
from zonemodel.words import named

ROWS_ABOVE = 100
"""How many filled rows are searched for the header."""
TEXTS_ACROSS = 200
"""How many texts of each."""
UNIT = Field("Unit", "text", "", aliases=("Units", "UoM", "Unit of measure"))


def top_rows(grid: Grid) -> Iterator[tuple[int, Sequence[Cell]]]:
    """The rows in which a header may be."""
    filled = ((n, row) for n, row in enumerate(grid.rows) if any(row) and not all(map(is_blank, row)))
    return islice(filled, ROWS_ABOVE)


def find_header(grid: Grid, ours: Sequence[Field]) -> tuple[int, set[Field]] | None:
    """The first row that has every required header and is no mere title, else the row with the most."""
    required = {field for field in ours if field.required}
    partial = []
    for number, row in top_rows(grid):
        texts = list(islice((cell for cell in row if isinstance(cell, str)), TEXTS_ACROSS))
        headings = list(filter(None, (read_heading(text, ours) for text in texts)))
        fields = {heading.field for heading in headings}
        if len(fields) > 1 and required <= fields:
            return number, fields
        partial.append((number, fields, texts, sum(heading.rank == NAME for heading in headings)))
    best, best_score = None, (0, 0)
    for number, fields, texts, exact in partial:
        slips = {slip_for(text, ours) for text in texts[:20]} - {None}
        if (score := (len(fields | slips), exact)) > best_score:
            best, best_score = (number, fields), score
    return best


def find_table(grid: Grid, sheet: Sheet, version: int, mentions: Mentions, found: Findings) -> Table:
    """The cells of our columns, as they are."""
    table = Table(sheet, grid.name, version=version)
    header = find_header(grid, table.fields)
    if header is None:
        if sheet.required or any(top_rows(grid)):
            wanted = named(field.name for field in table.fields if field.required)
            own = "" if sheet.required else " If the sheet is your own, rename it."
            found.add(
                f"no header row was found. Put {wanted} in one row above the data.{own}", grid.name, 0, 0
            )
            table.complete = False
        return table
    grid, table.header_row = unstack(grid, header[0], table.fields)
    fields = _place_columns(grid, table, found)
    start = table.header_row + 1 + _read_unit_rows(grid, table, fields, found)
    table = take_rows(grid, table, start, mentions, found)
    _take_loose_units(grid, table)
    for name in [name for name in table.columns if name not in table.scales]:
        table.columns[name] = [BAD] * len(table)
    for field in check_own_columns(grid, table, found):
        table.columns[f"{field.name} ?" if field.repeats else field.name] = [BAD] * len(table)
        table.complete = False
    check_notes(grid, table, start, found)
    if len(table) > limits.ROWS:
        found.add(
            f"the sheet has {len(table):,} rows, and the limit is {limits.ROWS:,}. Split the model.",
            grid.name,
        )
    if len(table) > limits.ROWS or not table.places:
        return Table(sheet, grid.name, complete=False, version=version)
    return table


def _place_columns(grid: Grid, table: Table, found: Findings) -> dict[str, Field]:
    """Fill in the table's places and scales. A column whose header is refused gets no scale."""
    row, sheet = grid.rows[table.header_row], table.sheet
    ours = table.fields + (UNIT,) * sheet.has_unit_column
    headings = [(heading, n) for n, cell in enumerate(row) if cell and (heading := read_heading(cell, ours))]
    headings.sort(key=lambda pair: (pair[0].number, pair[0].scale is None, pair[0].rank))
    taken: dict[str, Heading] = {}
    for heading, place in headings:
        field, where = heading.field, (grid.name, table.header_row, place)
        name = field.name
        if field.repeats:
            name = f"{name} {sum(other.field is field for other in taken.values()) + 1}"
        if name not in taken:
            taken[name], table.places[name] = heading, place
            if heading.scale:
                table.scales[name] = heading.scale
            else:
                found.add(heading.refusal(row[place]), *where)
            continue
        first, letter = taken[name], column_letters(table.places[name])
        if heading.rank == first.rank and heading.scale and field is not UNIT:
            found.add(f"column {letter} is {name} too. Delete or rename one of the two.", *where)
            table.scales.pop(name, None)
        elif heading.unit in ("unit", "units"):
            found.add(
                f"a column of units is not read. Put the unit in the header of column {letter} or beside "
                "each number, and delete this column.",
                *where,
            )
        elif heading.rank <= ALIAS or first.rank == WEAK or is_unit(heading.unit):
            found.add(f"{quote(row[place])} is not read: {name} is column {letter}.", *where, warning=True)
    return {name: heading.field for name, heading in taken.items()}


def _read_unit_rows(grid: Grid, table: Table, fields: dict[str, Field], found: Findings) -> bool:
    """Take units from the cells above and below the headers. True if the row below holds only units."""

    def filled(number: int) -> dict[str, Cell]:
        row = grid.rows[number] if 0 <= number < len(grid.rows) else ()
        return {name: row[n] for name, n in table.places.items() if n < len(row) and not is_blank(row[n])}

    above, below = table.header_row - 1, table.header_row + 1
    units = [
        (above, name, unit)
        for name, cell in filled(above).items()
        if fields[name].numeric and is_unit(unit := _bare(cell)) and read_unit(unit, fields[name])
    ]
    under = {name: _bare(cell) for name, cell in filled(below).items()}
    under = {name: unit for name, unit in under.items() if unit.lower() not in ("-", "unit", "units")}
    is_unit_row = all(fields[name].numeric for name in under) and any(map(is_unit, under.values()))
    if is_unit_row:
        units += [(below, name, unit) for name, unit in under.items()]
    for number, name, unit in units:
        text = grid.rows[table.header_row][table.places[name]]
        alone = read_heading(text, table.fields)
        joined = alone and read_heading(f"{text} ({unit})", table.fields)
        if not alone or (alone.unit and not alone.scale):
            continue
        if joined and joined.scale and not alone.unit:
            table.scales[name] = joined.scale
        elif not alone.unit or read_unit(unit, alone.field) != alone.scale:
            table.scales.pop(name, None)
            problem = f"the unit {quote(unit)} does not suit {quote(text)}. Give one unit of {name}."
            found.add(problem, grid.name, number, table.places[name])
    return is_unit_row


def _take_loose_units(grid: Grid, table: Table) -> None:
    """Where a row's number may have a Unit, a unit in the next cell is that, whatever its header."""
    place = table.places.get("Value", table.places.get("Quantity", -1)) + 1
    if not place or "Unit" in table.places or place in table.places.values():
        return
    cells = cells_under(grid, table, place)
    units = {cell for cell in set(cells) if isinstance(cell, str) and _is_loose_unit(cell)}
    if units:
        table.places["Unit"], table.scales["Unit"] = place, OURS
        table.columns["Unit"] = [cell if cell in units else None for cell in cells]


def _is_loose_unit(text: str) -> bool:
    """Not a single capital, which is more often a revision or a yes."""
    return bool(hours(text) or length(text) or text == "%") and not (len(text) == 1 and text.isupper())


def _bare(cell: Cell) -> str:
    return clean(str(cell)).strip("()[]")
