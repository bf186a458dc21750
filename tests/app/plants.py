"""Small plants whose figures are worked out by hand, and ways to write and to read their workbooks."""

from functools import lru_cache
from io import BytesIO
from pathlib import Path

import openpyxl

_ = None
RADIAL = {
    "RAM": [
        ["Component", "Failure rate", "MTTR", "Options"],
        ["Utility", 2, 1, _],
        ["Bars", 0.01, 10, _],
        ["Cable", 0.1, 4, _],
        ["Gear", 0.02, 5, _],
    ],
    "Equipment": [["Zone", "Component"], ["Grid", "Utility"], ["Bus", "Bars"], ["Pump", "Cable"]],
    "Zones": [["Zone", "Series"], ["Grid", 0], ["Bus", "Grid"], ["Pump", "Bus"]],
    "Breakers": [
        ["Breaker", "Component", "From", "To"],
        ["Main", "Gear", "Grid", "Bus"],
        ["Feeder", "Gear", "Bus", "Pump"],
    ],
    "Loads": [
        ["Load", "Point", "Customers", "MW", "Cost per outage", "Cost per hour", "Restart time"],
        ["Cooling", "Pump", 3, 2, 1000, 500, 1],
        ["Office", "Bus", 1, 0.5, 0, 100, 0],
    ],
    "Settings": [["Setting", "Value"], ["Currency", "EUR"]],
}
# Each half of a breaker is 0.01 a year for 5 hours. The short goes upstream, and the open downstream.
ZONES = {"Grid": (2.01, 2.05), "Bus": (0.03, 0.2), "Pump": (0.11, 0.45)}
POINTS = {"Grid": (2.01, 2.05), "Bus": (2.04, 2.25), "Pump": (2.15, 2.7)}
RISKS = {"Cooling": 2.15 * 1000 + 500 * (2.7 + 2.15), "Office": 100 * 2.25}  # 4,575 and 225

# Halving the utility's rate saves 1000 + 500 × 2 + 100 = 2,100 a year.
CHOICES = RADIAL | {
    "RAM": [*RADIAL["RAM"], ["Utility", 1, 1, "Firm, Dear"]],
    "Zones": [["Zone", "Series", "Options"], *RADIAL["Zones"][1:], ["Spur", "Bus", "Dear"]],
    "Options": [["Option", "Capital cost"], ["Now", 0], ["Firm", 10_500], ["Dear", 42_000]],
    "Settings": [*RADIAL["Settings"], ["Discount rate", 0], ["Life", 10]],
}

TWO_FEEDS = {
    "RAM": [["Component", "Failure rate", "MTTR"], ["Utility", 2, 1]],
    "Equipment": [["Zone", "Component"], ["North", "Utility"], ["South", "Utility"]],
    "Zones": [
        ["Zone", "Series", "Parallel 1", "Parallel 2"],
        ["North", 0, _, _],
        ["South", 0, _, _],
        ["Bus", _, "North", "South"],
    ],
    "Loads": [["Load", "Point", "Cost per outage"], ["Plant", "Bus", 1000]],
}


def two_feed_rate(ccf):
    """The revised formula for two feeds of 2 a year and 1 hour."""
    return (2 * 2 * 2 / 8760 + ccf * 2) / (1 + 4 / 8760)


def without(tables, *sheets):
    return {name: rows for name, rows in tables.items() if name not in sheets}


def built(tables=RADIAL):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def write(path, tables):
    book = built(tables)
    for cell in (cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"):
        cell.data_type = "s"
    book.save(path)
    return path


def edit(path, sheet, cell, value):
    book = openpyxl.load_workbook(path)
    book[sheet][cell] = value
    book.save(path)


@lru_cache(maxsize=4)
def _loaded(content):
    return openpyxl.load_workbook(BytesIO(content))


def cells(path, sheet):
    return [list(row) for row in _loaded(Path(path).read_bytes())[sheet].values]


def words(path, sheet):
    return " ".join(str(value) for row in cells(path, sheet) for value in row if value is not None)


def rows(path, sheet, first_header=None):
    """The rows of a table, as dicts: the one in row 1, or the first that starts with this header."""
    grid = cells(path, sheet)
    top = next(n for n, row in enumerate(grid) if first_header in (None, row[0]))
    found = []
    for row in grid[top + 1 :]:
        if all(value is None for value in row):
            break
        found.append(dict(zip(grid[top], row, strict=True)))
    return found


def facts(path, sheet):
    return {row[0]: row[1] for row in cells(path, sheet)}


def figure(row):
    return row["Failure rate (per year)"], row["Downtime (hours per year)"]
