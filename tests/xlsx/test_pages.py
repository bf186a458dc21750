"""What a page looks like once written, as other programs read it."""

import shutil
import subprocess

import numpy
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from tests.libreoffice import convert
from tests.office import assert_valid, parts, sdk_faults
from tests.xlsx.books import cells, plain_book
from tests.xlsx.pages import RATE, TEXT, results, run, table
from zonemodel.book import BadCell
from zonemodel.book.marks import Mark
from zonemodel.book.page import Block, Page
from zonemodel.problems import WorkbookError
from zonemodel.xlsx.file import FileBook


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    book = FileBook.blank()
    book.show(results(), "abc123")
    book.save(path := tmp_path_factory.mktemp("pages") / "new.xlsx")
    return path


@pytest.fixture
def path(tmp_path):
    return plain_book(tmp_path / "plant.xlsx")


def test_a_blank_book_holds_only_the_pages(written):
    assert FileBook(written).marks() == {
        name: Mark(name, name, "abc123") for name in ("Summary", "Point results")
    }
    assert FileBook(written).sheet_names() == ["Summary", "Point results"]
    assert_valid(written)


def test_the_sdk_accepts_a_blank_book(written):
    assert sdk_faults(written) == set()


def test_formats_and_layout(written):
    summary, points = openpyxl.load_workbook(written)
    header, title = points["B1"], summary["A1"]
    assert (header.font.b, header.font.color.rgb, header.fill.fgColor.rgb) == (True, "FFFFFFFF", "FF1F4E79")
    assert (header.alignment.horizontal, header.alignment.wrap_text) == ("center", True)
    assert (points["B2"].value, points["B2"].number_format) == (0.125, "0.000000")
    assert (points.freeze_panes, points.auto_filter.ref, points.print_title_rows) == ("B2", "A1:C5", "$1:$1")
    assert (points.page_setup.orientation, points.page_setup.fitToHeight) == ("landscape", 0)
    assert ([each.id for each in points.row_breaks.brk], summary.page_setup.fitToHeight) == ([36], 1)
    assert points.oddFooter.center.text == "&A, page &P"
    assert points.sheet_properties.pageSetUpPr.fitToPage
    assert (title.font.sz, title.font.i, summary.row_dimensions[1].height) == (14, True, 24)
    assert summary.column_dimensions["A"].width == pytest.approx(30.71, abs=0.01)  # Excel's own figure for 30
    assert (str(summary.merged_cells), summary.sheet_view.showGridLines) == ("A1:B1", False)
    assert summary["A4"].hyperlink.location == "'Point results'!A2"
    assert [(each.anchor._from.row, each.anchor.ext.width) for each in summary._images] == [(6, 120 * 9525)]


def test_charts(written):
    bar, _, line, tornado = openpyxl.load_workbook(written)["Point results"]._charts
    assert [each.y_axis.scaling.min for each in (bar, line, tornado)] == [0, 0, None]
    assert (bar.barDir, bar.x_axis.scaling.orientation, bar.grouping) == ("bar", "maxMin", "stacked")
    assert (line.x_axis.scaling.min, line.x_axis.scaling.max) == (1, 4.5)
    assert (tornado.barDir, tornado.overlap, tornado.x_axis.tickLblPos) == ("bar", 100, "low")
    assert [each.yVal.numRef.f for each in line.series] == [f"'Point results'!${c}$2:${c}$5" for c in "BC"]
    assert bar.series[1].tx.strRef.f == "'Point results'!$C$1"
    assert [float(each.v) for each in bar.series[1].val.numRef.numCache.pt] == [0.25, 0.5, 0.75, 1]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext (of poppler) is not installed")
def test_libreoffice_draws_every_chart(written, tmp_path):
    pdf = convert(written, "pdf", tmp_path)
    text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    for expected in ("0.125000", "bar of 4", "line of 4", "tornado of 4"):
        assert expected in text


def test_text_stays_text(path):
    names = [
        "=A1",
        "+1",
        "001",
        "1-2",
        "TRUE",
        "#N/A",
        " a ",
        "a ",
        "a\nb",
        "a\r\x07b",
        "_x0041_",
        "<&>\"'",
        "母线🔌",
    ]
    run(path, [table("Names", [["Name"], *([name] for name in names)])])
    assert_valid(path)
    assert cells(path, "Names")[1:] == [[name] for name in names]
    assert CalamineWorkbook.from_path(path).get_sheet_by_name("Names").to_python()[1:] == [[n] for n in names]
    assert {row[0].data_type for row in openpyxl.load_workbook(path)["Names"]} == {"s"}


def test_text_that_excel_cannot_hold_is_cut_or_replaced(path):
    run(path, [table("Names", [["Name"], ["🔌" * 20_000], ["a\ud800"]])])
    assert cells(path, "Names")[1:] == [["🔌" * 16_383], ["a?"]]


def test_numbers_keep_every_digit(path):
    numbers = [0.1 + 0.2, 5e-324, 1e300, -7, 10**15, numpy.float64(1 / 3), numpy.int64(3)]
    run(path, [table("Numbers", [["Name", "Value"], *(["n", number] for number in numbers)])])
    assert [row[1] for row in cells(path, "Numbers")[1:]] == numbers


def test_a_number_that_is_not_finite_shows_as_an_error(path):
    run(path, [table("Numbers", [["A", "B", "C"], [float("nan"), float("-inf"), numpy.float64("inf")]])])
    assert_valid(path)
    assert cells(path, "Numbers")[1] == [BadCell("#NUM!")] * 3


def test_blocks_side_by_side_in_any_order(path):
    blocks = [
        Block(1, 2, [[3, 4], [5]], [RATE, RATE]),
        Block(0, 0, [["a"], ["b"]], [TEXT]),
        Block(9, 0, [], []),
    ]
    run(path, [Page("Blocks", blocks, [], heights={5: 30}), Page("Empty", [], [])])
    assert_valid(path)
    assert cells(path, "Blocks") == [["a"], ["b", None, 3, 4], [None, None, 5]]


def test_a_page_past_the_last_row_is_refused(path):
    with pytest.raises(WorkbookError, match="more rows or columns than a sheet can hold"):
        run(path, [Page("Long", [Block(1_048_575, 0, [[1], [2]], [RATE])], [])])


def test_show_only_stages_and_a_saved_book_can_be_used_again(path):
    before, book = parts(path), FileBook(path)
    book.show(results(), "one")
    assert (parts(path), book.sheet_names()) == (before, ["Data", "Summary", "Point results"])
    book.save()
    book.show(results(points=2)[1:], "two")
    book.save()
    assert [mark.fingerprint for mark in FileBook(path).marks().values()] == ["one", "two"]
    assert len(book.read(["Point results"])[0].rows) == 3
