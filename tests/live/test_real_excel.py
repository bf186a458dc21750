"""Runs only where Excel is installed. It starts an Excel of its own, and closes only that."""

import shutil
import sys
import time
from contextlib import contextmanager

import pytest
import xlwings as xw

from tests.live.excel import files
from tests.live.looks import result_sheets, to_15_digits
from zonemodel import jobs
from zonemodel.live import native
from zonemodel.live.adapter import LiveBook
from zonemodel.live.doctor import examine
from zonemodel.starter.create import create_workbook
from zonemodel.xlsx.file import FileBook

FAULTS = [str(finding) for finding in examine() if not finding.ok]
pytestmark = pytest.mark.skipif(bool(FAULTS), reason=f"needs Excel itself. {' '.join(FAULTS)}")


@contextmanager
def own_excel():
    """xlwings' own `with` block would end by killing every hidden Excel."""
    app = xw.App(add_book=False)
    try:
        yield app
    finally:
        native.for_this_computer().quit_excel(app)


@pytest.fixture
def path(tmp_path):
    create_workbook(tmp_path / "north plant.xlsm", example="main-tie-main")
    return tmp_path / "north plant.xlsm"


@pytest.mark.parametrize("job", [jobs.calculate, jobs.compare, jobs.sensitivity])
def test_excel_holds_the_same_cells_as_a_headless_run(path, job):
    job(headless := FileBook(shutil.copy(path, path.with_name("headless.xlsm"))))
    headless.save()
    with own_excel() as app:
        book = app.books.open(path)
        for _ in range(2):
            with LiveBook(book) as live:
                job(live)
        book.save()
        expected = files.load(headless.path)
        drawings = {sheet.name: len(book.sheets[sheet.name].shapes) for sheet in result_sheets(expected)}
    saved = files.load(path)
    assert drawings
    for sheet in result_sheets(expected):
        assert saved[sheet.name].values == to_15_digits(sheet.values)
        assert (saved[sheet.name].filter, saved[sheet.name].merges) == (sheet.filter, sheet.merges)
        assert drawings[sheet.name] == len(sheet.drawings)


def test_the_calculate_button_shows_bad_input(path):
    """Bad input, because that ends on a sheet and not in a message box that someone must close."""
    with own_excel() as app:
        book = app.books.open(path)
        book.sheets["RAM"].name = "Misnamed"
        book.macro("ZonemodelCalculate")()
        for _ in range(120 if sys.platform == "darwin" else 0):  # there, the macro does not wait for Python
            if book.sheets.active.name != "Problems":
                time.sleep(0.5)
        assert book.sheets.active.name == "Problems"
        assert "RAM" in str(book.sheets["Problems"].used_range.value)
