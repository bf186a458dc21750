"""An openpyxl Workbook in, and filled."""

import datetime
import io

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.worksheet.formula import ArrayFormula
from PIL import Image as Pillow
from pytest import approx

import zonemodel
from tests import office
from tests.app import plants
from tests.app.plants import POINTS, RADIAL, built


def filled(book):
    zonemodel.load(book).solve().write()
    return book


def drawings(book):
    return {sheet.title: (len(sheet._charts), len(sheet._images)) for sheet in book}


def look(sheet):
    cells = [
        (cell.coordinate, cell.number_format, cell.font.b, cell.font.sz, cell.fill.fgColor.rgb)
        for row in sheet
        for cell in row
        if cell.value is not None
    ]
    widths = {letters: each.width for letters, each in sheet.column_dimensions.items()}
    heights = {row: each.height for row, each in sheet.row_dimensions.items() if each.height}
    frame = sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows, sheet.page_setup.orientation
    return cells, widths, heights, frame, set(map(str, sheet.merged_cells.ranges))


def test_it_is_filled_as_a_file_would_be_and_the_command_line_takes_over(cli, tmp_path):
    book, held, file = built(), tmp_path / "held.xlsx", tmp_path / "file.xlsx"
    book.save(file)
    cli("run", file)
    filled(book).save(held)
    filled(book).save(held)
    ours, theirs = openpyxl.load_workbook(held), openpyxl.load_workbook(file)
    assert plants.figure(plants.rows(held, "Point results")[2]) == approx(POINTS["Pump"])
    assert drawings(ours) == drawings(theirs)
    assert drawings(ours)["Diagram"][1] > 0 < drawings(ours)["Summary"][0]
    for sheet in theirs:
        assert look(ours[sheet.title]) == look(sheet)
    faults = office.audit_faults(held) | office.own_faults(held)
    assert not [each for each in faults if "/fonts[" not in each]  # openpyxl has its own order within a font
    assert "up to date" in cli("check", held, "--strict").out
    cli("run", held)
    assert drawings(openpyxl.load_workbook(held)) == drawings(theirs)
    assert drawings(filled(openpyxl.load_workbook(file))) == drawings(theirs)


def test_a_sheet_of_the_users_is_never_taken_and_names_stay_text(tmp_path):
    book = built(RADIAL | {"Zones": [*RADIAL["Zones"], ["=A1", "Bus"]], "summary": [["Mine"]]})
    book["Zones"]["A5"].data_type = "s"
    filled(book).save(tmp_path / "a.xlsx")
    saved = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert list(saved["summary"].values) == [("Mine",)]
    assert "Summary (zonemodel)" in saved
    assert (saved["Point results"]["A5"].value, saved["Point results"]["A5"].data_type) == ("=A1", "s")


def test_a_refill_drops_old_rows_and_keeps_what_the_user_added(tmp_path):
    book = filled(built(RADIAL | {"Zones": [*RADIAL["Zones"], ["Spur", "Bus"]]}))
    sheet, chart = book["Point results"], BarChart()
    chart.add_data(Reference(sheet, 2, 1, 2, 3))
    sheet.add_chart(chart)
    Pillow.new("RGB", (4, 4)).save(png := io.BytesIO(), "png")
    sheet.add_image(image := Image(png))
    sheet["A2"].comment = Comment("Ask the utility", "")
    book["Zones"].delete_rows(5)
    filled(book).save(tmp_path / "a.xlsx")
    assert [row["Point"] for row in plants.rows(tmp_path / "a.xlsx", "Point results")] == list(POINTS)
    assert book["Point results"] is sheet
    assert (sheet._charts, sheet._images, sheet["A2"].comment.text) == ([chart], [image], "Ask the utility")


@pytest.mark.parametrize(("cell", "value"), [("AZ40", "note"), ("B2", "=1+1")])
def test_a_users_cell_on_a_result_sheet_stops_all_writing(cell, value):
    book = filled(built())
    book["Point results"][cell], book["RAM"]["B2"] = value, 3
    before = {sheet.title: list(sheet.values) for sheet in book}
    with pytest.raises(zonemodel.WorkbookError, match=f"Point results!{cell}"):
        filled(book)
    assert {sheet.title: list(sheet.values) for sheet in book} == before


@pytest.mark.parametrize("in_memory", [True, False])
@pytest.mark.filterwarnings("ignore:Mine!A1 reads")
def test_rows_that_move_under_a_formula_are_warned_of(tmp_path, in_memory):
    book = filled(built(RADIAL | {"Mine": [["='Point results'!B4"]]}))
    book["Zones"].insert_rows(4)
    book["Zones"]["A4"], book["Zones"]["B4"] = "Spur", "Bus"
    book.save(tmp_path / "a.xlsx")
    results = zonemodel.load(book if in_memory else tmp_path / "a.xlsx").solve()
    results.write()
    assert results.warnings[-1].startswith("Mine!A1 reads 'Point results'!B4")


def test_changed_inputs_are_refused():
    results = zonemodel.load(book := built()).solve()
    book["RAM"]["B2"] = 3
    with pytest.raises(zonemodel.WorkbookError, match="have changed"):
        results.write()
    assert book.sheetnames == list(RADIAL)


def test_output_is_a_copy(tmp_path):
    book = built(RADIAL | {"Notes": [["Mine"]]})
    Pillow.new("RGB", (4, 4)).save(png := io.BytesIO(), "png")
    book["Notes"].add_image(Image(png))
    for _ in range(2):
        zonemodel.load(book).solve().write(tmp_path / "copy.xlsx")
    assert plants.figure(plants.rows(tmp_path / "copy.xlsx", "Point results")[2]) == approx(POINTS["Pump"])
    assert drawings(openpyxl.load_workbook(tmp_path / "copy.xlsx"))["Notes"] == (0, 1)
    assert book.sheetnames == [*RADIAL, "Notes"]


def test_formulas_and_errors_are_problems_at_their_cells():
    book = built()
    book["RAM"]["B2"], book["Loads"]["E2"] = "=1+1", "#DIV/0!"
    book["Loads"]["G2"], book["Loads"]["G3"] = ArrayFormula("G2:G3", "=C2:C3"), None
    with pytest.raises(zonemodel.InputError) as raised:
        zonemodel.load(book)
    found = {f"{each.sheet}!{each.cell}": each.message for each in raised.value.problems}
    assert set(found) == {"RAM!B2", "Loads!E2", "Loads!G2", "Loads!G3"}
    assert "openpyxl does not calculate" in found["RAM!B2"]
    assert "#DIV/0!" in found["Loads!E2"]


def test_a_formula_that_data_only_turned_into_a_blank_is_warned_of(tmp_path):
    book = built()
    book["Loads"]["G2"] = "=1+1"
    book.save(tmp_path / "a.xlsx")
    (warning,) = zonemodel.load(openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True)).solve().warnings
    assert warning.startswith("Loads: G2 counted as blank")
    with pytest.raises(ValueError, match="read-only"):
        zonemodel.load(openpyxl.load_workbook(io.BytesIO((tmp_path / "a.xlsx").read_bytes()), read_only=True))


def test_times_and_units_in_formats_count():
    book = built()
    book["RAM"]["C2"], book["RAM"]["C2"].number_format = 60, '0 "min"'
    book["RAM"]["C3"], book["RAM"]["C4"] = datetime.timedelta(hours=10), datetime.time(4)
    assert zonemodel.load(book).solve().points.loc["Pump", "downtime"] == approx(POINTS["Pump"][1])
