import ast
from dataclasses import replace
from itertools import count
from pathlib import Path

import openpyxl
import pytest
import xlwings as xw

from tests.live.excel import files
from tests.live.excel.model import Drawing, Error, Sheet, Workbook
from tests.live.looks import assert_same_results, looks
from tests.xlsx.pages import results, run, table
from zonemodel.book.marks import Mark
from zonemodel.live.adapter import LiveBook
from zonemodel.problems import WorkbookError
from zonemodel.xlsx.file import FileBook


@pytest.fixture
def path(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Zones"
    book.active["A1"] = "Zone"
    book.save(tmp_path / "plant.xlsx")
    return tmp_path / "plant.xlsx"


def show(desk, book, pages=None, fingerprint="abc123"):
    with LiveBook(desk.open(book)) as live:
        live.show(results() if pages is None else pages, fingerprint)
    return live


def new_book():
    return Workbook("plant.xlsm", [Sheet("Start"), Sheet("Zones")])


def test_a_page_looks_as_it_does_in_the_file(desk, path):
    show(desk, book := files.load(path))
    assert_same_results(book, files.load(run(path)))
    assert len(book["Point results"].drawings) == 4


def test_text_stays_text(desk, path):
    names = ["001", "1-2", "=A1", "+3", "-x", "@a", "1e5", "10 %", "0:15", "TRUE", "#N/A", "'quoted", " 7 "]
    pages = [table("Point results", [["Point", "Rate"], *([name, 1] for name in names)])]
    show(desk, book := files.load(path), pages)
    assert [book["Point results"].values[row, 1] for row in range(2, len(names) + 2)] == names
    assert_same_results(book, files.load(run(path, pages)))


def test_a_chart_with_numbers_for_names_plots_the_right_cells(desk, path):
    summary, points = results()
    rows = [["Factor", 1, 2], *([n / 10, None, n] for n in range(4))]
    pages = [summary, table("Point results", rows, charts=points.charts)]
    show(desk, book := files.load(path), pages)
    assert_same_results(book, files.load(run(path, pages)))


def test_nothing_of_a_longer_run_is_left(desk, path):
    show(desk, book := files.load(path), results(40))
    book["Point results"].filtered_rows = {3, 30, 31}
    book["Point results"].window["scrolled rows"] = 25
    short = [
        table("Summary", [["One"], ["two"]], one_page_high=True),
        table("Point results", [["Point"], ["Bus"]], frozen_rows=1),
    ]
    show(desk, book, short)
    assert_same_results(book, files.load(run(path, short)))


def test_the_users_drawings_stay_and_ours_do_not_pile_up(desk):
    show(desk, book := new_book())
    before = [drawing.name for drawing in book["Point results"].drawings]
    book["Point results"].drawings += [Drawing("Chart 9", "chart"), Drawing("Arrow", "shape")]
    show(desk, book)
    assert [drawing.name for drawing in book["Point results"].drawings] == ["Chart 9", "Arrow", *before]


def test_conditional_formats_stay_on_windows(windows):
    show(windows, book := new_book())
    book["Point results"].conditional_formats.append("data bars")
    show(windows, book)
    assert book["Point results"].conditional_formats == ["data bars"]


@pytest.mark.parametrize("chart_sheet", [False, True])
def test_a_users_sheet_of_the_same_name_is_left_alone(desk, chart_sheet):
    mine = Sheet("summary", {(1, 1): "mine"}, is_chart_sheet=chart_sheet)
    book = Workbook("plant.xlsm", [Sheet("Start"), mine, Sheet("Zones")])
    for _ in range(2):
        show(desk, book)
    assert mine.values == {(1, 1): "mine"}
    assert [sheet.name for sheet in book.sheets[3:]] == ["Summary (zonemodel)", "Point results"]


def test_a_renamed_result_sheet_is_the_users(desk):
    show(desk, book := new_book())
    kept = book["Point results"]
    kept.name = "Before the tie"
    before = looks(kept)
    live = show(desk, book, results(scale=2))
    assert looks(kept) == before
    assert list(live.marks()) == ["Summary", "Point results"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda sheet: sheet.enter((3, 9), "my note"), "Point results!I3 holds something"),
        (lambda sheet: sheet.values.update({(9, 1): Error("#REF!")}), "Point results!A9 holds something"),
        (lambda sheet: sheet.formulas.update({(2, 2): float}), "Point results!B2 holds something"),
        (lambda sheet: sheet.totals.append((5, 1, 5, 2)), "has an Excel table"),
        (lambda sheet: setattr(sheet, "protected", True), "Unprotect Sheet"),
    ],
)
def test_what_the_user_put_on_our_sheet_stops_the_run_before_anything_changes(desk, change, message):
    show(desk, book := new_book())
    change(book["Point results"])
    before = [dict(sheet.values) for sheet in book.sheets]
    with pytest.raises(WorkbookError, match=message):
        show(desk, book, results(9))
    assert [sheet.values for sheet in book.sheets] == before


def test_a_name_that_looks_like_a_formula_is_not_taken_for_the_users(desk):
    show(desk, book := new_book(), [table("Point results", [["Point"], ["=A1"]])])
    show(desk, book, [table("Point results", [["Point"], ["=A2"]])])
    assert book["Point results"].values[2, 1] == "=A2"


def test_a_protected_workbook_says_so(desk):
    book = new_book()
    book.protected = True
    with pytest.raises(WorkbookError, match="Protect Workbook"):
        show(desk, book)


def test_a_hidden_result_sheet_is_refilled_and_stays_hidden(desk):
    show(desk, book := new_book())
    book["Point results"].visible = False
    show(desk, book, results(scale=8))
    assert (book["Point results"].values[2, 2], book["Point results"].visible) == (1, False)


def test_live_and_headless_runs_alternate(desk, path):
    book = files.load(run(path, results(9), fingerprint="first"))
    live = LiveBook(desk.open(book))
    assert live.marks()["Summary"] == Mark("Summary", "Summary", "first")
    live.show(results(12), "second")
    assert len(book["Point results"].drawings) == 4
    assert FileBook(files.save(book, path)).marks() == live.marks()
    again = files.load(run(path, results(2), fingerprint="third"))
    assert [sheet.name for sheet in again.sheets] == ["Zones", "Summary", "Point results"]
    assert max(again["Point results"].values) == (3, 3)

    book["Point results"].enter((2, 9), "my note")
    with pytest.raises(WorkbookError, match="Point results!I2"):
        run(files.save(book, path))


def test_number_formats_follow_a_regional_decimal_comma(desk):
    desk.excel.decimal_comma = True
    page = table("Point results", [["Point", "Rate"], ["Bus", 1234.5]])
    header, body = page.blocks
    styles = [body.styles[0], replace(body.styles[1], number_format='#,##0.00 "p.u."')]
    show(desk, book := new_book(), [replace(page, blocks=[header, replace(body, styles=styles)])])
    assert book["Point results"].number_format((2, 2)) == '###0,00 "p.u."'


def test_one_write_a_sheet_and_calls_do_not_grow_with_the_rows(desk):
    totals = []
    for points in 3, 3_000:
        desk.excel.calls.clear()
        desk.excel.writes.clear()
        show(desk, new_book(), results(points))
        assert desk.excel.writes == {"Summary": 1, "Point results": 1}
        totals.append(desk.excel.calls.total())
    assert totals[0] == totals[1]


@pytest.mark.parametrize("failure", [RuntimeError, KeyboardInterrupt])
def test_excel_is_left_as_it_was_whichever_call_fails(desk, failure):
    excel, pages = desk.excel, [replace(page, charts=page.charts[:1]) for page in results(1)]
    excel.settings.update(calculation="semiautomatic", status_bar="The user's own words")
    before = dict(excel.settings)
    calls = []
    excel.refuses = calls.append
    show(desk, new_book(), pages)
    painted = max(index for index, call in enumerate(calls) if call == "Name.refers_to=")
    for failing in range(0, painted, 1 if failure is RuntimeError else 7):
        book, number = new_book(), count()

        def fail(call, failing=failing, number=number):
            if next(number) == failing:
                raise failure

        excel.refuses = lambda call: False
        live = LiveBook(desk.open(book))
        excel.refuses = fail
        try:
            with live:
                live.show(pages, "abc123")
        except (WorkbookError, KeyboardInterrupt):
            pass
        assert (excel.settings, book.active.name) == (before, "Start"), calls[failing]
        excel.books.clear()


def test_a_sheet_cut_short_is_never_taken_as_current_and_is_refilled(desk, path):
    show(desk, book := files.load(path))
    desk.excel.refuses = lambda call: call == "Font.bold="
    with pytest.raises(WorkbookError, match=r"Excel did not let zonemodel write the results.*Font\.bold"):
        show(desk, book, results(9))
    desk.excel.refuses = lambda call: False
    assert LiveBook(desk.open(book)).marks()["Summary"].fingerprint != "abc123"
    show(desk, book)
    assert_same_results(book, files.load(run(path)))


def test_a_chart_that_excel_refuses_is_reported_and_the_figures_still_come(desk):
    desk.excel.refuses = lambda call: call in ("XValues=", "xvalues")
    with pytest.raises(WorkbookError, match='figures are written, but Excel refused the chart "bar of 4"'):
        show(desk, book := new_book())
    assert (book["Point results"].values[5, 3], book["Point results"].drawings) == (1, [])


def test_another_workbook_that_was_in_front_stays_there(desk):
    front = desk.open(new_book())
    desk.open(other := Workbook("budget.xlsx", [Sheet("Costs")]))
    LiveBook(front).show(results(), "abc123")
    assert desk.excel.active is other
    assert not other["Costs"].window["frozen"]


@pytest.mark.parametrize("module", ["_xlwindows.py", "_xlmac.py"])
def test_every_portable_call_exists_in_xlwings_real_back_end(windows, module):
    """Some of xlwings' front end, such as freeze_panes, has no desktop back end behind it."""
    source = ast.parse((Path(xw.__file__).parent / module).read_text(encoding="utf-8"))
    real = {
        f"{kind.name}.{member.name}" + "=" * any("setter" in ast.dump(d) for d in member.decorator_list)
        for kind in source.body
        if isinstance(kind, ast.ClassDef)
        for member in kind.body
        if isinstance(member, ast.FunctionDef)
    }
    book = new_book()
    show(windows, book)
    live = show(windows, book)
    live.read(["Point results"])
    live.mark_out_of_date(["Summary"])
    used = {call for call in windows.excel.calls if "." in call}
    assert len(used) > 50
    # The first is inherited from the base class; the others are plain attributes on one platform.
    assert used - real <= {"Names.snapshot", "App.api", "Range.sheet"}
