"""A small clean workbook as tables, and ways to change and to read it. Tables are rows by sheet name."""

import copy
import datetime
from dataclasses import replace

import pytest
import xlsxwriter

from zonemodel.book import Grid
from zonemodel.inputs.locating.sheet_names import wanted_sheets
from zonemodel.inputs.read import model_from_grids, read_model
from zonemodel.problems import InputError
from zonemodel.xlsx.file import FileBook
from zonemodel.xlsx.scan import position

_ = None
PLANT = {
    "RAM": [
        ["Component", "Failure rate", "MTTR", "Per", "Unit", "Short fraction"],
        ["Utility", 1.956, 1.32, _, _, _],
        ["Cable", 0.0014, 10.5, 1000, "ft", _],
        ["Gear", 0.0036, 2, _, _, 0.4],
    ],
    "Equipment": [
        ["Zone", "Component", "Quantity", "Tag"],
        ["Grid 1", "Utility", _, _],
        ["Grid 2", "Utility", 1, _],
        ["Bus 2", "Cable", 300, "W1"],
    ],
    "Zones": [
        ["Zone", "Series", "Parallel 1", "Parallel 2", "Required", "CCF"],
        ["Grid 1", 0, _, _, _, _],
        ["Grid 2", "source", _, _, _, _],
        ["Bus 1", _, "Grid 1", "Grid 2", 1, 0.2],
        ["Bus 2", "Bus 1", _, _, _, _],
        ["Annex", _, _, _, _, _],
    ],
    "Breakers": [
        ["Breaker", "Component", "From", "To", "Kind", "State", "Switching time", "Stuck probability"],
        ["Inlet", "Gear", 0, "Grid 1", _, _, _, _],
        ["Main", "Gear", "Grid 2", "Bus 1", "breaker", "open", 0.5, 0.01],
        ["Tie", _, "Bus 2", "Annex", "switch", "closed", _, _],
    ],
    "Common causes": [["Event", "Zones", "Failure rate", "MTTR"], ["Storm", "Grid 1, Grid 2", 0.1, 6]],
    "Loads": [
        ["Load", "Point", "Customers", "MW", "Cost per outage", "Cost per hour", "Restart time"],
        ["Pumps", "Bus 2", 3, 1.5, 20000, 4000, 2],
        ["Office", "Annex", _, 0.25, _, _, _],
    ],
    "Settings": [["Setting", "Value"], ["Common cause factor", 0.05], ["Switching time", 0.1]],
}


def plant(changes=None, **sheets):
    """With cells changed, as in {"Zones!B2": 5}, and sheets replaced or (None) taken out."""
    tables = copy.deepcopy({name: rows for name, rows in (PLANT | sheets).items() if rows is not None})
    for where, value in (changes or {}).items():
        sheet, cell = where.split("!")
        rows, (row, column) = tables[sheet], position(cell)
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [None] * (column + 1 - len(rows[row]))
        rows[row][column] = value
    return tables


def model(tables, **extras):
    """`extras` has a sheet's merges or totals, by its name."""
    names = wanted_sheets(tables)
    return model_from_grids(replace(Grid(name, tables[name]), **extras.get(name, {})) for name in names)


def study(changes=None, **sheets):
    found = model(plant(changes, **sheets))
    assert found.warnings == ()
    return found.study()


def problems(tables):
    with pytest.raises(InputError) as raised:
        model(tables)
    return [str(problem) for problem in raised.value.problems]


def meaning(found):
    """All that a workbook says."""
    studies = [found.study(option.name) for option in found.options] or [found.study()]
    return studies, found.warnings, found.fingerprint


def read(path):
    return read_model(FileBook(path))


def write(path, tables, decorate=None):
    """`decorate(book, sheet, rows)` may add to each sheet once its cells are written."""
    options = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(path, options) as book:
        clock = book.add_format({"num_format": "[h]:mm:ss"})
        for name, rows in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for place, cell in enumerate(row):
                    timed = isinstance(cell, datetime.time | datetime.timedelta)
                    sheet.write(number, place, cell, clock if timed else None)
            if decorate:
                decorate(book, sheet, rows)
    return path
