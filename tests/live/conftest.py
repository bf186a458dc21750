import importlib
import sys
from types import SimpleNamespace

import pytest
import xlwings as xw

from tests.live.excel import applescript, backend, model
from zonemodel.live import native
from zonemodel.live.hooks import disarm

disarm()  # Or a run of the tests would end by killing the hidden Excels of the computer that it is on.


class Desk:
    """A computer with Excel on it."""

    def __init__(self, excel):
        self.excel = excel

    def open(self, book):
        """Open a workbook, as the one whose buttons are pressed, and give xlwings' view of it."""
        self.excel.books.append(book)
        self.excel.active, book.platform = book, self.excel.platform
        front = xw.Book(impl=backend.Book(self.excel, book))
        front.set_mock_caller()
        return front


def _desk(platform, monkeypatch):
    excel = model.Excel(platform)
    monkeypatch.setitem(sys.modules, "appscript", SimpleNamespace(k=applescript.k))
    monkeypatch.delitem(sys.modules, "zonemodel.live.mac", raising=False)
    calls = importlib.import_module(f"zonemodel.live.{platform}")
    monkeypatch.setattr(native, "for_this_computer", lambda: calls)
    monkeypatch.setattr(xw.engines, "active", xw.Engine(impl=backend.Engine(excel)))
    monkeypatch.setattr(xw.Book, "_mock_caller", None, raising=False)
    return Desk(excel)


@pytest.fixture(params=["windows", "mac"])
def desk(request, monkeypatch):
    return _desk(request.param, monkeypatch)


@pytest.fixture
def desks(monkeypatch):
    """One after the other, for a test whose set-up is too slow to do twice."""
    return (_desk(platform, monkeypatch) for platform in ("windows", "mac"))


@pytest.fixture
def windows(monkeypatch):
    return _desk("windows", monkeypatch)


@pytest.fixture
def mac(monkeypatch):
    return _desk("mac", monkeypatch)
