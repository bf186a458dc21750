"""Ways in which people keep a clean table. Each takes a sheet's name and rows, and gives the new rows."""

import datetime
from decimal import Decimal

NAMES = {"Zone", "Zones", "Component", "Series", "From", "To", "Point", "Options"}
FRACTIONS = {"Short fraction", "CCF", "Stuck probability", "Common cause factor", "Discount rate"}
TIMES = {"MTTR", "Switching time", "Isolation time", "Restart time"}
COSTS = {"Cost per outage", "Cost per hour", "Capital cost"}


def is_number(cell):
    return isinstance(cell, int | float)


def headers(change):
    return lambda sheet, rows: [list(map(change, rows[0])), *rows[1:]]


def cells(change):
    """`change(name, cell)` is given the name of the cell's column, or of its setting."""

    def form(sheet, rows):
        def name(header, row):
            return row[0] if header == "Value" else header

        body = [
            [change(name(h, row), cell) for h, cell in zip(rows[0], row, strict=True)] for row in rows[1:]
        ]
        return [rows[0], *body]

    return form


def numbers(change, among=None):
    def each(name, cell):
        wanted = name in among if among else name not in NAMES and not name.startswith("Parallel")
        return change(cell) if wanted and is_number(cell) else cell

    return cells(each)


def references(change):
    """Of the names that refer to another row. Each name stays as it is where it is defined."""

    def form(sheet, rows):
        own = {"Zones": "Zone", "RAM": "Component"}.get(sheet)

        def each(name, cell):
            refers = name != own and (name in NAMES or name.startswith("Parallel"))
            return change(cell) if refers and isinstance(cell, str) else cell

        return cells(each)(sheet, rows)

    return form


def unit(among, heading, convert):
    """The columns and settings in `among` in another unit."""

    def form(sheet, rows):
        rows = numbers(convert, among)(sheet, rows)
        if sheet == "Settings":
            return [[heading.format(row[0]) if row[0] in among else row[0], *row[1:]] for row in rows]
        return headers(lambda name: heading.format(name) if name in among else name)(sheet, rows)

    return form


def rate(heading, convert):
    return unit({"Failure rate"}, heading, convert)


def together(*forms):
    def form(sheet, rows):
        for each in forms:
            rows = each(sheet, rows)
        return rows

    return form


def titled(sheet, rows):
    notes = [
        [sheet],
        ["Refinery study, revision C", None, datetime.date(2024, 3, 1)],
        ["Note: see drawing 12"],
    ]
    return [*notes, [], *rows]


def at_c4(sheet, rows):
    return [[], [], [], *([None, None, *row] for row in rows)]


def blank_rows(sheet, rows):
    return [each for row in rows for each in (row, [], [" ", None, ""])]


def footnotes(sheet, rows):
    return [
        *rows,
        [],
        ["All figures were agreed with the client"],
        ["Source: site survey", "", ""],
        ["To be checked."],
    ]


def totals(label):
    def form(sheet, rows):
        summed = [name in {"Quantity", "MW", "Customers", "Capital cost"} for name in rows[0]]
        columns = [
            [cell for cell in column if is_number(cell) and cell] for column in zip(*rows, strict=True)
        ]
        sums = [sum(c) if wanted and c[1:] else None for c, wanted in zip(columns, summed, strict=True)]
        return [*rows, [label, *sums[1:]]] if label == "Total" or any(sums) else rows

    return form


def note_under_header(sheet, rows):
    return [rows[0], ["Taken from the survey of last spring"], *rows[1:]] if sheet != "Options" else rows


def listed_notes(sheet, rows):
    notes = [["Source:", "site survey"], ["Notes"], ["1) Estimated or measured"]]
    return [*rows, [], *notes] if sheet != "Options" else rows


def subtotals(sheet, rows):
    """As Excel's Subtotal command leaves them."""
    if sheet != "Equipment":
        return rows
    return [rows[0], *(each for row in rows[1:] for each in (row, [f"{row[0]} Total", None, 7]))]


def spare_rows(sheet, rows):
    """Formulas that point at blank cells give 0."""
    return [*rows, [None if sheet in ("Zones", "Options") else 0, *[0] * (len(rows[0]) - 1)]]


def header_in_two_rows(sheet, rows):
    """The last word of each header is in the lower row."""
    upper, _, lower = zip(*(name.rpartition(" ") for name in rows[0]), strict=True)
    return [list(upper), list(lower), *rows[1:]]


def later_headers_a_row_higher(sheet, rows):
    """As when they are merged down, beside a title over the first few."""
    return [["Details", None, None, None, *rows[0][4:]], rows[0][:4], *rows[1:]]


def header_again(sheet, rows):
    return [*rows[:2], rows[0], *rows[2:]]


def reversed_columns(sheet, rows):
    return [row[::-1] for row in rows]


def own_columns(sheet, rows):
    own = {"ID": 17, "Notes": "see drawing", "Checked by": "QA", "Date": datetime.date(2024, 3, 1), "Rev": 2}
    own |= {"Status": "approved", "Rating (A)": 1200, "Voltage (kV)": 13.8, "Location": "Substation 2"}
    own |= {"Type": "indoor", "Comment": "#REF!", "Owner": "Utilities", "Area": 4, None: "?"}
    left, *right = own.items()
    body = ([left[1], *row, *(cell for _, cell in right)] for row in rows[1:])
    return [[left[0], *rows[0], *(name for name, _ in right)], *body]


def units_below(sheet, rows):
    under = ["(min)" if name in TIMES else "1/yr" if name == "Failure rate" else None for name in rows[0]]
    if not any(under):
        return rows
    under[0] = "[-]"
    return [rows[0], under, *numbers(lambda hours: hours * 60, TIMES)(sheet, rows)[1:]]


def plain(number):
    return f"{Decimal(f'{number:.15g}'):f}"


def state(name, cell):
    return {"open": "N/O", "closed": "N/C", None: "n.c."}[cell] if name == "State" else cell


def dash(mark):
    return cells(lambda name, cell: mark if cell is None and name not in ("Quantity", "Customers") else cell)


def zeros(name, cell):
    return 0 if cell is None and name.startswith("Parallel") else cell


def propst(name):
    words = {"Zone": "Point", "Series": "Series Point", "Failure rate": "Lambda"}
    return f'Parallel Point "{name[9:]}"' if name.startswith("Parallel") else words.get(name, name)


FORMS = {
    "titles and notes": titled,
    "at C4": at_c4,
    "blank rows": blank_rows,
    "footnotes": footnotes,
    "a note under the header": note_under_header,
    "listed notes": listed_notes,
    "subtotals": subtotals,
    "spare rows": spare_rows,
    "a header in two rows": header_in_two_rows,
    "later headers a row higher": later_headers_a_row_higher,
    "a total": totals("Total"),
    "a total in other words": totals("Total for the site"),
    "a total without a label": totals(None),
    "a total and reversed columns": together(totals("Total"), reversed_columns),
    "the header again": header_again,
    "reversed columns": reversed_columns,
    "own columns": own_columns,
    "upper case": together(references(str.upper), headers(str.upper)),
    "lower case": together(references(str.lower), headers(str.lower)),
    "stray spaces": together(
        cells(lambda _, c: f"  {c} " if isinstance(c, str) else c), headers(" {}  ".format)
    ),
    "non-breaking spaces": together(
        references(lambda name: name.replace(" ", "\xa0") + "\u200b"),
        headers(lambda name: "\ufeff" + name.replace(" ", "\xa0")),
    ),
    "line breaks in headers": headers(lambda name: name.replace(" ", "\r\n") + "\n"),
    "underscores in headers": headers(lambda name: name.replace(" ", "_")),
    "starred headers": headers("{} *".format),
    "numbers as text": numbers(lambda number: f" {plain(number)} "),
    "exponents as text": numbers("{:.14E}".format),
    "whole numbers as floats": cells(lambda _, cell: float(cell) if is_number(cell) else cell),
    "decimal commas": numbers(lambda number: plain(number).replace(".", ",")),
    "thousands commas": numbers(lambda number: f"{Decimal(plain(number)):,f}"),
    "thousands spaces": numbers(lambda number: f"{number:,}".replace(",", "\u202f"), COSTS),
    "percentages": numbers(lambda number: f"{plain(number * 100)} %", FRACTIONS),
    "N/O and N/C": cells(state),
    "dashes": dash("-"),
    "long dashes": dash("—"),
    "Propst's headers and zeros": together(cells(zeros), headers(propst)),
    "per year": rate("{}\n(failures/yr)", float),
    "with its symbol": rate("{} λ [1/a]", float),
    "per million hours": rate("{} (per million hours)", lambda rate: rate / 8760 * 1e6),
    "per 10^6 h": rate("{} /10⁶ h", lambda rate: rate / 8760 * 1e6),
    "10^-6 per hour": rate("{} λ (×10⁻⁶/h)", lambda rate: rate / 8760 * 1e6),
    "per 1 million hours": rate("{} λ per 1 million hours", lambda rate: rate / 8760 * 1e6),
    "per 100 years": rate("{} per 100 years", lambda rate: rate * 100),
    "FIT": rate("{} (FIT)", lambda rate: rate / 8760 * 1e9),
    "MTBF in years": rate("MTBF (years)", lambda rate: 1 / rate if rate else "0 per year"),
    "MTBF in hours": rate("MTBF, h", lambda rate: 8760 / rate if rate else "0 per year"),
    "hours": unit(TIMES, "{} (hrs.)", float),
    "minutes": unit(TIMES, "{} (minutes)", lambda hours: hours * 60),
    "minutes after a slash": unit(TIMES, "{} / min", lambda hours: hours * 60),
    "days": unit(TIMES, "{} in days", lambda hours: hours / 24),
    "minutes in the cells": numbers(lambda hours: f"{plain(hours * 60)} min", TIMES),
    "durations": numbers(lambda hours: datetime.timedelta(hours=hours), TIMES),
    "units under the headers": units_below,
    "kW": unit({"MW"}, "Load (kW)", lambda mw: mw * 1000),
    "costs in thousands": unit(COSTS, "{} ('000)", lambda cost: cost / 1000),
}
FORMS["many at once"] = together(
    cells(state),
    dash("–"),
    references(str.upper),
    numbers(lambda hours: f"{hours * 60:.10f} min".replace(".", ","), TIMES),
    FORMS["FIT"],
    totals("Total"),
    FORMS["line breaks in headers"],
    reversed_columns,
    blank_rows,
    titled,
    at_c4,
)


def in_form(tables, form):
    return {sheet: form(sheet, rows) for sheet, rows in tables.items()}
