import pytest
import xlwings as xw

from tests.live.excel import backend
from tests.live.excel.model import Sheet, Workbook
from zonemodel.live.book import open_book
from zonemodel.problems import WorkbookError


def on_disk(folder, sheet, name="plant.xlsx"):
    folder.mkdir(exist_ok=True)
    (folder / name).touch()
    return Workbook(name, [Sheet(sheet)], str(folder / name))


def sheets_of(path):
    with open_book(path) as book:
        return book.sheet_names()


def test_the_book_is_found_by_its_path(desk, tmp_path):
    desk.open(on_disk(tmp_path / "a", "From A"))
    desk.open(on_disk(tmp_path / "b", "From B"))
    assert sheets_of(tmp_path / "a/plant.xlsx") == ["From A"]
    assert sheets_of(tmp_path / "a/../b/plant.xlsx") == ["From B"]


def test_a_bare_name_will_do_unless_it_is_open_twice(windows, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    windows.open(on_disk(tmp_path / "a", "From A"))
    assert sheets_of("PLANT.xlsx") == ["From A"]
    windows.open(on_disk(tmp_path / "b", "From B"))
    with pytest.raises(WorkbookError, match="more than one Excel"):
        sheets_of("plant.xlsx")


def test_a_book_under_onedrive_is_found_by_its_name(windows, tmp_path):
    (tmp_path / "plant.xlsx").touch()
    windows.open(Workbook("plant.xlsx", [Sheet("Synced")], "https://onedrive.example/plant.xlsx"))
    assert sheets_of(tmp_path / "plant.xlsx") == ["Synced"]


def test_a_namesake_from_another_folder_is_not_calculated(windows, tmp_path):
    windows.open(on_disk(tmp_path / "old", "Old"))
    (tmp_path / "plant.xlsx").touch()
    with pytest.raises(WorkbookError, match=r"open in Excel is .*old"):
        sheets_of(tmp_path / "plant.xlsx")


def test_a_book_that_is_not_open(windows, tmp_path):
    windows.open(on_disk(tmp_path, "Costs", "budget.xlsx"))
    with pytest.raises(WorkbookError, match=r"plant\.xlsx is not open in Excel"):
        sheets_of(tmp_path / "plant.xlsx")


@pytest.mark.parametrize(
    ("engine", "message"),
    [(None, "needs Excel on Windows or macOS"), (xw.Engine(impl=backend.Engine(None)), "not open in Excel")],
    ids=["not installed", "not running"],
)
def test_without_excel(monkeypatch, engine, message):
    monkeypatch.setattr(xw.engines, "active", engine)
    with pytest.raises(WorkbookError, match=f"{message}.*Leave out --live"):
        sheets_of("plant.xlsx")


def test_progress_shows_in_the_status_bar_and_is_gone_after_a_failure(windows, tmp_path):
    windows.open(on_disk(tmp_path, "Zones"))
    with pytest.raises(ZeroDivisionError), open_book(tmp_path / "plant.xlsx") as book:
        book.progress("simulating", 0.25)
        raise ZeroDivisionError
    assert windows.excel.statuses == ["zonemodel: simulating (25%)", False]
