"""Nothing of the user's is lost, and nothing of ours piles up."""

import io
import re
import shutil
from collections import Counter

import openpyxl
import pytest
from openpyxl.chart import PieChart, Reference
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import ColorScaleRule
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

from tests.libreoffice import convert_all
from tests.office import assert_valid, own_faults, pack, parts, sdk_faults
from tests.xlsx import books
from tests.xlsx.books import BOOK, cells, edit, respell, users_book
from tests.xlsx.pages import png, results, run, table
from zonemodel.problems import WorkbookError
from zonemodel.xlsx import package
from zonemodel.xlsx.file import FileBook

INDEXES = {"[Content_Types].xml", BOOK, "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
POINTS = "xl/worksheets/sheet5.xml"
pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")  # by openpyxl


@pytest.fixture
def path(tmp_path):
    """Without a chart sheet, past which openpyxl moves every local name to the wrong sheet."""
    return users_book(tmp_path / "plant.xlsx", chart_sheet=False)


def changed(before, after):
    return {name for name in before if after.get(name) != before[name]}


def census(path):
    """How many there are of each thing that could pile up."""
    contents = parts(path)
    names = b"xf|font|fill|border|numFmt|definedName|sheet|cNvPr|hyperlink|Override|Relationship"
    tags = rb"<(?:\w+:)?(%b)[ >/]" % names
    kinds = Counter(re.sub(r"\d+", "", name) for name in contents)
    return kinds + Counter(re.findall(tags, b"".join(contents.values())))


def drawings(path, sheet):
    found = openpyxl.load_workbook(path)[sheet]
    return sorted(type(each).__name__ for each in found._charts + found._images)


def with_openpyxl(path, change=lambda book: None):
    change(book := openpyxl.load_workbook(path))
    book.save(path)
    return path


@pytest.mark.parametrize("suffix", [".xlsx", ".xlsm"])
def test_two_runs_on_a_book_full_of_the_users_things(tmp_path, suffix):
    original, path = users_book(tmp_path / f"original{suffix}"), users_book(tmp_path / f"plant{suffix}")
    before, first = parts(path), parts(run(path))
    assert changed(before, first) == INDEXES | {"xl/calcChain.xml"}
    assert ("xl/vbaProject.bin" in first) == (suffix == ".xlsm")
    assert b"calcChain" not in b"".join(first.values())
    assert b'fullCalcOnLoad="true"' in first[BOOK]
    for part in INDEXES:  # every old entry is still there, in its old order
        entries = [re.findall(rb"<(?!calcPr|\?)[^>]*>[^<]*", each[part]) for each in (before, first)]
        old, new = ([re.sub(rb' count="\d+"| (?=/>)', b"", entry) for entry in each] for each in entries)
        remaining = iter(new)
        assert all(entry in remaining for entry in old if b"calcChain" not in entry), part
    assert_valid(path, like=original)

    assert parts(run(path)) == first
    other = parts(run(path, results(scale=2), fingerprint="def456"))
    assert other.keys() == first.keys()
    assert changed(first, other) & before.keys() == {BOOK}
    assert other[BOOK].replace(b"def456", b"abc123") == first[BOOK]


@pytest.mark.parametrize("spelling", [str, books.strict, books.prefixed])
def test_the_sdk_finds_no_new_fault(path, spelling):
    original = shutil.copy(respell(path, spelling), path.with_stem("original"))
    faults = sdk_faults(run(run(path)))
    assert not any(fault.startswith("None") for fault in faults)  # it could open the file
    if spelling is books.strict:  # whose schema has percentages where the SDK knows only the older numbers
        faults = {fault for fault in faults if not re.search("c:(gapWidth|overlap)", fault)}
    assert not faults or faults <= sdk_faults(original)


@pytest.mark.parametrize("spelling", [books.strict, books.prefixed, books.utf16, books.indented])
def test_other_spellings_are_written_too(path, spelling):
    before = parts(respell(path, spelling))
    first = parts(run(path))
    assert changed(before, first) == INDEXES | {"xl/calcChain.xml"}
    assert parts(run(path)) == first
    assert own_faults(path) == set()
    assert cells(path, "Point results")[1] == ["Bus 1", 0.125, 0.25]
    if spelling is books.strict:
        assert not re.search(
            rb"openxmlformats.org/(spreadsheetml|drawingml|officeDocument)/", b"".join(first.values())
        )


@pytest.mark.parametrize("spelling", [books.prefixed, books.utf16, books.indented])
def test_our_own_sheets_are_refilled_in_any_spelling(path, spelling, monkeypatch):
    monkeypatch.setattr(package, "_CHUNK", 97)
    expected = drawings(run(path), "Point results")
    run(respell(path, spelling), results(points=2))
    assert own_faults(path) == set()
    assert openpyxl.load_workbook(path)["Point results"].max_row == len(cells(path, "Point results")) == 3
    assert drawings(path, "Point results") == expected


def test_ignorable_prefixes_stay_declared(path):
    declarations = (
        'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" mc:Ignorable="x15" '
        'xmlns:x15="http://schemas.microsoft.com/office/spreadsheetml/2010/11/main"'
    )
    edit(path, BOOK, "<workbook ", f"<workbook {declarations} ")
    assert declarations.encode() in parts(run(path))[BOOK]


def test_our_number_formats_avoid_those_of_conditional_formats(path):
    formats = set(re.findall(rb'numFmtId="(\d+)" formatCode="([^"]*)"', parts(run(path))["xl/styles.xml"]))
    assert len(dict(formats)) == len(formats) == 3


def test_a_sheet_is_refilled_in_place(path):
    run(path, results(points=9))
    edit(path, POINTS, "<sheetPr", '<sheetPr codeName="Sheet9"')
    edit(path, POINTS, "<pageSetup", '<pageSetup paperSize="8"')
    sheets = re.search(rb"<sheets>.*</sheets>", parts(path)[BOOK])[0]
    after = parts(run(path, [table("Point results", [["Point"], ["Bus 1"]])]))
    assert sheets in after[BOOK]
    assert b'codeName="Sheet9"' in after[POINTS] and b'paperSize="8"' in after[POINTS]
    assert cells(path, "Point results") == [["Point"], ["Bus 1"]]
    assert (drawings(path, "Point results"), drawings(path, "Summary")) == ([], ["Image"])
    assert b"_FilterDatabase" not in after[BOOK]
    assert own_faults(path) == set()


def test_a_users_sheet_with_our_name_is_left_alone(path):
    before = parts(edit(path, BOOK, 'name="Plot"', 'name="POINT RESULTS"'))
    assert changed(before, parts(run(run(path)))) == INDEXES | {"xl/calcChain.xml"}
    assert FileBook(path).sheet_names()[2:] == ["POINT RESULTS", "Summary", "Point results (zonemodel)"]
    chart = openpyxl.load_workbook(path)["Point results (zonemodel)"]._charts[0]
    assert chart.series[0].val.numRef.f.startswith("'Point results (zonemodel)'!")


def test_a_renamed_result_sheet_becomes_the_users(path):
    before = parts(edit(run(path), BOOK, 'name="Point results"', 'name="Last week"'))
    assert changed(before, parts(run(path))) <= INDEXES
    assert list(FileBook(path).marks()) == ["Summary", "Point results"]


def decorate(book):
    sheet = book["Point results"]
    (chart := PieChart()).add_data(Reference(sheet, 2, 2, 2, 5))
    sheet.add_chart(chart, "N2")
    sheet.add_image(Image(io.BytesIO(png("red"))), "N20")
    sheet["B2"].comment = Comment("Too high", "Reviewer")
    sheet["A3"].hyperlink = "https://example.com/bus"
    sheet.conditional_formatting.add(
        "B2:B5", ColorScaleRule("min", None, "FFFFFF", end_type="max", end_color="FF0000")
    )
    sheet.add_data_validation(DataValidation("decimal", "0", operator="greaterThan", sqref="C2"))
    sheet.oddFooter.center.text = "For the client"
    sheet.sheet_properties.tabColor = "FF0000"


def test_the_users_things_on_our_sheet_are_kept(path, tmp_path):
    ours = drawings(run(path), "Point results")
    original = pack(tmp_path / "original.xlsx", parts(with_openpyxl(path, decorate)))
    run(run(path, results(points=6)))
    assert drawings(path, "Point results") == sorted([*ours, "PieChart", "Image"])
    sheet = openpyxl.load_workbook(path)["Point results"]
    assert (sheet["B2"].comment.text, sheet["A3"].hyperlink.target) == ("Too high", "https://example.com/bus")
    assert (len(sheet.conditional_formatting), len(sheet.data_validations)) == (1, 1)
    assert (sheet.oddFooter.center.text, sheet.sheet_properties.tabColor.rgb) == (
        "For the client",
        "00FF0000",
    )
    assert_valid(path, like=original)
    run(path, [table("Point results", [["Point"]])])
    assert drawings(path, "Point results") == ["Image", "PieChart"]


def test_a_shape_and_a_copy_of_our_picture_are_kept(path):
    drawing = next(name for name, data in parts(run(path)).items() if b"zonemodel picture" in data)
    anchor = re.search(r"<xdr:oneCellAnchor.*</xdr:oneCellAnchor>", parts(path)[drawing].decode())[0]
    copy = anchor.replace('id="2" name="zonemodel picture 1"', 'id="7" name="Picture 6"')
    arrow = (
        '<xdr:sp><xdr:nvSpPr><xdr:cNvPr id="8" name="Arrow"/><xdr:cNvSpPr/></xdr:nvSpPr><xdr:spPr/></xdr:sp>'
    )
    shape = re.sub("<xdr:pic>.*</xdr:pic>", arrow, anchor)
    after = parts(run(run(edit(path, drawing, anchor, anchor + copy + shape))))
    assert re.findall(rb'name="([^"]*)"', after[drawing]) == [b"zonemodel picture 1", b"Picture 6", b"Arrow"]
    assert own_faults(path) == set()


@pytest.mark.parametrize(
    ("change", "finding"),
    [
        (lambda sheet: sheet.cell(3, 4, "ask the vendor"), "Point results!D3 holds"),
        (lambda sheet: sheet.cell(7, 2, 12), "Point results!B7 holds"),
        (lambda sheet: sheet.cell(2, 2, "=1+1"), "Point results!B2 holds"),
        (lambda sheet: sheet.add_table(Table(displayName="Mine", ref="A1:C5")), "has an Excel table"),
    ],
)
def test_what_cannot_be_kept_is_refused_untouched(path, change, finding):
    before = with_openpyxl(run(path), lambda book: change(book["Point results"])).read_bytes()
    with pytest.raises(WorkbookError, match=finding):
        FileBook(path).check_writable(pages=["Point results"])
    with pytest.raises(WorkbookError, match=finding):
        run(path)
    assert path.read_bytes() == before
    run(path, results()[:1])  # other sheets can still be written


def test_cells_are_judged_by_the_record_also_after_a_job_in_excel_was_cut_short(path):
    with_openpyxl(run(path), lambda book: book["Point results"].append(["My note"]))
    edit(path, BOOK, "Point results/abc123", "Point results/unfinished")
    with pytest.raises(WorkbookError, match="Point results!A6 holds"):
        run(path)


def test_the_record_of_an_earlier_version_still_guards_the_users_cells(path):
    def change(book):
        book["Point results"].defined_names["zonemodel_cells"].attr_text = '"abc123/A1:C1 A2:C5"'
        book["Point results"].append(["My note"])

    with pytest.raises(WorkbookError, match="Point results!A6 holds"):
        run(with_openpyxl(run(path), change))


def test_without_a_record_every_value_is_taken_for_ours(path):
    with_openpyxl(run(path), lambda book: book["Point results"].append(["Bus 5", 1, 2]))
    with_openpyxl(path, lambda book: book["Point results"].defined_names.pop("zonemodel_cells"))
    assert len(cells(run(path), "Point results")) == 5


def assert_nothing_piles_up(path, marks):
    assert FileBook(path).marks() == marks
    known, counts = own_faults(path), census(path)
    assert census(run(path)) - counts == Counter()
    assert own_faults(path) <= known
    assert drawings(path, "Point results") == ["BarChart"] * 3 + ["ScatterChart"]
    assert drawings(path, "Summary") == ["Image"]
    assert drawings(path, "My notes") == ["Image", "PieChart"]


def test_nothing_piles_up_when_openpyxl_saves_in_between(path):
    marks = FileBook(run(path)).marks()
    for _ in range(2):
        assert_nothing_piles_up(with_openpyxl(path), marks)


def test_nothing_piles_up_when_libreoffice_saves_in_between_alone_or_after_openpyxl(path):
    marks = FileBook(run(path)).marks()
    both = pack(path.with_name("both.xlsx"), parts(path))
    for _ in range(2):
        for saved in convert_all([path, with_openpyxl(both)], "xlsx", path.parent / "saved"):
            assert_nothing_piles_up(saved.replace(path.with_name(saved.name)), marks)


def test_a_book_without_styles_gets_them(path):
    contents = parts(books.plain_book(path))
    del contents["xl/styles.xml"]
    respell(pack(path, contents), lambda xml: re.sub(r"<(Override|Relationship) [^>]*styles[^>]*>", "", xml))
    assert_valid(run(path))
    assert openpyxl.load_workbook(path)["Point results"]["B2"].number_format == "0.000000"
