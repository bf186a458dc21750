"""Columns and notes that are not read, but may have been meant to be."""

import re
from itertools import chain, compress, count, filterfalse, islice

from zonemodel.book import BadCell, Cell, Grid
from zonemodel.inputs.field import Field
from zonemodel.inputs.findings import Findings
from zonemodel.inputs.locating.data_rows import cells_under
from zonemodel.inputs.parsing.cell_values import choices_by_spelling, is_amount, is_blank, read_text
from zonemodel.inputs.parsing.headings import mentions, read_heading, slip_for, starts_like, stated_units
from zonemodel.inputs.sheet_table import Table
from zonemodel.inputs.text import clean, fold, key, quote, squash
from zonemodel.inputs.units import is_known_unit, is_per_energy, is_remark, read_unit

_NOTED_UNIT = re.compile(
    r"(?:^(?=\S+$)|\bin |[(\[]|: )"
    r"(minutes|mins?|seconds|days|weeks|kw|fits?|thousands|millions|k[$€£]|[$€£]k)(?!\w| for)"
    r"|\b(per (?:\S+ )?(?:hours?|years))"
)
_POWERS = {"k": "kW", "m": "MW", "g": "GW"}
_MOST_NOTES = 200
_OR_OWN = "If the column is your own, give it a name less like ours."


def unread_until(what: str, version: int) -> str:
    return (
        f"{what} is taken as your own and is not read, because the workbook is in an earlier format. "
        f"To have it read, set Format to {version} on the Settings sheet. If that cell refuses it, clear its "
        "data validation, or use new --from. If it is your own, rename it."
    )


def check_own_columns(grid: Grid, table: Table, found: Findings) -> list[Field]:
    """Report them, and each required column that is absent. Return the fields that cannot be read."""
    header, fields = grid.rows[table.header_row], table.fields
    absent = [field for field in fields if field.repeats or field.name not in table.places]
    unread = []
    for place, text in enumerate([*header, None]):
        ours = place in table.places.values() and place != table.places.get("Unit")
        if ours or read_heading(text, fields):
            continue
        where = grid.name, table.header_row, place
        if is_blank(text) and place - 1 not in table.places.values():
            continue
        cells = _cells(grid, table, place)
        if isinstance(text, BadCell):
            found.add("this header has no value, so its column is not read.", *where, warning=True)
        elif later := read_heading(text, table.sheet.columns):
            if cells:
                # Without these columns, rows of this sheet lack what format 1 requires.
                explains = any(field.optional_since > table.version for field in fields)
                message = unread_until(f"the column {quote(text)}", later.field.since)
                found.add(message, *where, warning=True, explains=explains)
        elif _gives_units(str(text), cells, place, table):
            message = (
                "a column of units is not read. Put the unit in the header of its numbers or beside each "
                "number, and delete this column."
            )
            found.add(message, *where)
        elif not is_blank(text) and (doubt := _doubt(str(text), cells, fields, absent)):
            field, message, serious = doubt
            found.add(message, *where, warning=not serious)
            if serious:
                unread.append(field)
        elif not is_blank(text):
            table.own[place] = str(text), cells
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


def check_notes(grid: Grid, table: Table, start: int, found: Findings) -> None:
    """Warn of a note such as "All times in minutes", above row `start` or among the rows from there on."""
    scales = {f: table.scales[f.name] for f in table.fields if f.numeric and f.name in table.scales}
    plain = [
        field for field, scale in scales.items() if scale.factor == 1 and scale.stated and not scale.inverse
    ]
    filled = compress(count(start), islice(grid.rows, start, None))
    passed_over = islice(filterfalse(set(table.rows).__contains__, filled), _MOST_NOTES)
    for number in chain(range(table.header_row), passed_over) if plain else ():
        for place, cell in enumerate(grid.rows[number]):
            noted = _NOTED_UNIT.search(fold(clean(cell))) if isinstance(cell, str) else None
            if not noted:
                continue
            unit = noted[1] or noted[2]
            said = {field: scale.factor for field in scales if (scale := read_unit(unit, field))}
            if any(factor == scales[field].factor for field, factor in said.items()):
                continue
            if field := next((field for field in plain if field in said), None):
                message = (
                    f"this note says {quote(unit)}, but notes are not read, so {field.name} is not "
                    "converted. If the note is about that column, put the unit in its header."
                )
                found.add(message, grid.name, number, place, warning=True)


def _gives_units(text: str, cells: list[Cell], place: int, table: Table) -> bool:
    """Whether it holds a unit, such as "min", that would change a column: the one to its left, or any
    if its header says that it has units."""
    if table.sheet.has_unit_column:
        return False
    headed = any(word in squash(text) for word in ("unit", "uom", "basis"))
    words = [cell for cell in cells[:50] if isinstance(cell, str) and len(cell) > 1 and is_known_unit(cell)]
    return any(
        (scale := read_unit(word, field)) and scale.factor != table.scales[field.name].factor
        for field in table.fields
        if field.unit not in ("", "quantity", "fraction")
        and field.name in table.scales
        and not table.scales[field.name].inverse
        and (headed or table.places[field.name] == place - 1)
        for word in words
    )


def _cells(grid: Grid, table: Table, place: int) -> list[Cell]:
    """The filled cells of a column."""
    return [cell for cell in dict.fromkeys(cells_under(grid, table, place)) if not is_blank(cell)]


def _doubt(
    text: str, cells: list[Cell], fields: tuple[Field, ...], absent: list[Field]
) -> tuple[Field, str, bool] | None:
    """The field that a column may be, what to say, and whether leaving it out could change a figure."""
    units = stated_units(text)
    # A slip in a name keeps its meaning whatever the unit, but for costs, whose names differ only by it.
    slips = [f for f in fields if not f.unit.startswith("money") or _suits(units, f)]
    if field := slip_for(text, [field for field in slips if field in absent]):
        message = f"{quote(text)} is not a column of ours. Did you mean {_header(field, units)}? {_OR_OWN}"
        return field, message, field.required or (bool(cells) and field.type != "text")
    if (field := slip_for(text, slips)) and len(field.name) > 7 and cells:
        return field, f"{quote(text)} is not read, since there is a column {quote(field.name)}.", False
    hint = None
    for field in (field for field in absent if _suits(units, field)):
        message = (
            f"{quote(text)} is not a column of ours. If it is {field.name}, head it {_header(field, units)}."
        )
        if field.type == "choice" and cells:
            known = choices_by_spelling(field)
            words = {squash(str(cell)) for cell in cells[:20]}
            if words <= known.keys() and words != {"no"} and {known[w] for w in words} != {field.default}:
                return field, f"{message} If not, add an empty column of that name.", True
        numbers = field.numeric and any(map(is_amount, cells))
        if mentions(text, field) and field.name != "Per" and (field.required or numbers):
            return field, f"{message} {_OR_OWN}", field.required or field.unit not in ("", "quantity")
        akin = bool({squash(text), squash(text.partition("(")[0])} & set(map(squash, field.akin)))
        if field.numeric:
            akin = numbers and (akin or starts_like(text, field) or _has_unit_of(text, field))
        elif field.refers_to:
            akin = akin or mentions(text, field)
        if cells and akin:
            hint = hint or (field, f"{message} {_OR_OWN}", False)
    return hint


def _suits(units: list[str], field: Field) -> bool:
    """Whether a column whose header states these units could be this field, with its numbers as they are."""
    if not field.numeric or field.unit == "quantity":
        return True
    if field.unit == "money per MWh" and not any(map(is_per_energy, units)):
        return False
    return all(read_unit(unit, field) for unit in units)


def _header(field: Field, units: list[str]) -> str:
    """The header to suggest. It keeps a unit without which the numbers would be misread."""
    scales = {unit: read_unit(unit, field) for unit in units if field.numeric}
    needed = [unit for unit, scale in scales.items() if scale and (scale.factor != 1 or field.needs_unit)]
    if not needed:
        return quote(field.name)
    unit = re.sub(r"[kmg]wh?\b", lambda power: _POWERS[power[0][0]] + power[0][2:], " ".join(needed))
    if field.unit == "money per MWh" and (scale := read_unit(unit, field)) and scale.factor == 1000:
        return quote("Cost per kWh")
    return quote(f"{'Load' if field.name == 'MW' else field.name} ({unit})")


def _has_unit_of(text: str, field: Field) -> bool:
    """As "Rating (kW)" and "$/h" have. Of the units that only one column of a sheet can be in."""
    unit = text.rpartition("(")[2].rstrip(") ")
    telling = field.unit == "MW" or (field.unit.startswith("money") and "/" in unit)
    return telling and not is_remark(unit) and bool(unit and read_unit(unit, field))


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
