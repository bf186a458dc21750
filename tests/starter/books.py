"""Models from tables and from files."""

from zonemodel.book import Grid
from zonemodel.inputs.read import model_from_grids, read_model
from zonemodel.xlsx.file import FileBook


def model_of(tables):
    return model_from_grids([Grid(name, rows) for name, rows in tables.items()])


def model_in(path):
    return read_model(FileBook(path))


def fill_in(sheet, record):
    """Add a row to an openpyxl sheet as a user would: each value under the heading of its key."""
    headings = [cell.value.split(" (")[0] for cell in sheet[1]]
    sheet.append({headings.index(name) + 1: value for name, value in record.items()})
