"""Formulas that point at rows of a result sheet get the same warnings from a file and an open workbook."""

from dataclasses import replace

import openpyxl
import pytest

import zonemodel
from tests.live.editing import insert_zone
from tests.live.excel import files
from tests.office import pack, parts
from tests.xlsx.pages import run, table
from zonemodel.book.page import Area
from zonemodel.cli.main import execute
from zonemodel.live.adapter import LiveBook
from zonemodel.starter.create import create_workbook
from zonemodel.xlsx.file import FileBook

SHEET = "'Point results'"


def points(*names, scale=1):
    rows = [[name, scale * number, 0.5] for number, name in enumerate(names, 1)]
    return table("Point results", [["Point", "Rate", "Downtime"], *rows])


def lookup(name, columns="$B:$B", rest=""):
    return f'=INDEX({SHEET}!{columns},MATCH("{name}",{SHEET}!$A:$A,0){rest})'


def with_formula(folder, before, formula, named=False):
    book = openpyxl.Workbook()
    book.active.title = "Mine"
    if named:
        book.defined_names["worst"] = openpyxl.workbook.defined_name.DefinedName(
            "worst", attr_text=formula[1:]
        )
    else:
        book.active["C4"] = formula
    book.save(folder / "plant.xlsx")
    return run(folder / "plant.xlsx", [before])


def saved_with(path, page):
    book = FileBook(path)
    book.show([page], "later")
    book.save()
    return list(book.warnings)


@pytest.fixture
def warnings(desk, tmp_path):
    def of_both(before, after, formula, named=False):
        path = with_formula(tmp_path, before, formula, named)
        book = files.load(path)
        if not named:
            book["Mine"].values[4, 3] = 0.0
            book["Mine"].formulas[4, 3], book["Mine"].formula_texts[4, 3] = float, formula
        (live := LiveBook(desk.open(book))).show([after], "later")
        assert live.warnings == saved_with(path, after)
        return live.warnings

    return of_both


BEFORE, INSERTED = points("A", "B", "C"), points("A", "New", "B", "C")


@pytest.mark.parametrize(
    ("formula", "end"),
    [
        (f"={SHEET}!B3", f'B3, which held "B" and now holds "New". Look it up by name: {lookup("B")}'),
        (
            "=2*'point RESULTS'!$B$4+Other!B3",
            f'B4, which held "C" and now holds "B". Look it up by name: {lookup("C")}',
        ),
        (f"=SUM({SHEET}!B3:C3)", lookup("B", "$B:$C", ",0")),
        (f"=SUM({SHEET}!3:3)", lookup("B", "$A:$C", ",0")),
        (
            f"=SUM({SHEET}!B3:B4)",
            f'where row 4 held "C" and now holds "B". Look it up by name: {lookup("C")}',
        ),
        (f'=VLOOKUP("C",{SHEET}!A2:C4,2,0)', f"now reach row 5. Use whole columns: {SHEET}!$A:$C"),
    ],
)
def test_a_row_that_moves_gives_the_cell_and_the_look_up(warnings, formula, end):
    [warning] = warnings(BEFORE, INSERTED, formula)
    assert warning.startswith(f"Mine!C4 reads {SHEET}!")
    assert warning.endswith(end)


def test_what_keeps_its_meaning_gets_no_warning(warnings):
    harmless = [
        f"{SHEET}!B2+{SHEET}!B1+{SHEET}!B9",
        lookup("B")[1:],
        f'VLOOKUP("C",{SHEET}!$A$1:$C$500,2,0)',
        f'LEN("{SHEET}!B3")',
        "'[1]Point results'!B3+'Old Point results'!B3",
    ]
    assert warnings(BEFORE, INSERTED, "=" + "+".join(harmless)) == []


def test_other_figures_in_the_same_rows_get_no_warning(warnings):
    assert warnings(points("7", "B"), points("7", "B", scale=2), f"={SHEET}!B2+SUM({SHEET}!B2:B3)") == []


def test_a_defined_name_and_a_row_that_goes(warnings):
    [warning] = warnings(BEFORE, points("A", "B"), f"={SHEET}!$B$4", named=True)
    assert warning.startswith(f"""The name "worst" reads {SHEET}!B4, which held "C" and now holds nothing.""")


def test_a_name_that_repeats_is_told_by_the_next_text_and_wildcards_are_kept_out(warnings):
    def causes(*rows):
        return table("Point results", [["Point", "Cause", "Rate"], *([*row, 1] for row in rows)])

    rows = ("A", "Cable"), ("A", "Fuse"), ('6" bus*', "Fuse")
    first, second = warnings(causes(*rows), causes(*rows[1:], rows[0]), f"={SHEET}!C2+{SHEET}!C4")
    assert first.endswith(f'MATCH(1,INDEX(({SHEET}!$A:$A="A")*({SHEET}!$B:$B="Cable"),0),0))')
    assert second.endswith(f'MATCH(1,INDEX(({SHEET}!$A:$A="6"" bus*")*1,0),0))')


def test_a_sentence_may_change_in_its_place(warnings):
    def answer(text):
        return replace(table("Point results", [["Title"], [text]]), merges=[Area(1, 0, 1, 3)])

    assert warnings(answer("2 hours a year."), answer("3 hours a year."), f"={SHEET}!A2") == []


def test_a_formula_that_was_filled_down_is_followed_in_each_cell(tmp_path):
    path = with_formula(tmp_path, BEFORE, "=1")
    contents = parts(path)
    filled = f'<f t="shared" ref="C4:C5" si="0">{SHEET}!B2</f></c></row>'
    filled += '<row r="5"><c r="C5"><f t="shared" si="0"/>'
    contents["xl/worksheets/sheet1.xml"] = contents["xl/worksheets/sheet1.xml"].replace(
        b"<f>1</f>", filled.encode()
    )
    [warning] = saved_with(pack(path, contents), INSERTED)
    assert warning.startswith(f"Mine!C5 reads {SHEET}!B3,")


@pytest.fixture
def plant(tmp_path):
    """It has results, a formula on the second of them, and a zone that was since inserted above that."""
    tables = {
        "RAM": [["Component", "Failure rate", "MTTR"], ["Cable", 0.5, 10]],
        "Zones": [["Zone", "Series"], ["Utility", 0], ["Bus", "Utility"]],
        "Equipment": [["Zone", "Component"], ["Utility", "Cable"]],
    }
    create_workbook(path := tmp_path / "plant.xlsx", tables=tables)
    assert execute(["run", str(path)]) == 0
    book = openpyxl.load_workbook(path)
    book.defined_names["bus"] = openpyxl.workbook.defined_name.DefinedName("bus", attr_text=f"{SHEET}!$B$3")
    insert_zone(book, 3, "New", "Utility")
    book.save(path)
    return path


@pytest.mark.parametrize("flags", [[], ["--live"]])
def test_the_command_line_gives_the_warning(windows, plant, capsys, flags):
    windows.open(files.load(plant))
    assert execute(["run", str(plant), *flags]) == 0
    assert f'Warning: The name "bus" reads {SHEET}!B3, which held "Bus"' in capsys.readouterr().err


def test_write_gives_the_warning_in_python(plant):
    results = zonemodel.load(plant).solve()
    with pytest.warns(UserWarning, match=f'The name "bus" reads {SHEET}!B3'):
        results.write()
