"""An example, kept untidily, says what its clean form says."""

import dataclasses
import functools
import re

import pytest

from tests.examples import SMALL_EXAMPLES
from tests.inputs.books import PLANT, meaning, model, read, write
from tests.inputs.forms import FORMS, FRACTIONS, TIMES, cells, in_form, is_number
from tests.inputs.operated import OPERATED
from tests.libreoffice import convert_all
from tests.office import pack, parts
from tests.xlsx.books import respell, strict
from zonemodel.starter.examples import example_tables

BOOKS = {name: example_tables(name) for name in SMALL_EXAMPLES} | {"plant": PLANT, "operated": OPERATED}
every_book = pytest.mark.parametrize("name", BOOKS)


def rounded(value):
    """A unit changed there and back differs in the last digit."""
    if isinstance(value, float):
        return float(f"{value:.12g}")
    if isinstance(value, (tuple, list)):
        return list(map(rounded, value))
    if hasattr(value, "__dataclass_fields__"):
        return [rounded(getattr(value, field.name)) for field in dataclasses.fields(value)]
    return value


@functools.cache
def clean(name):
    return rounded(meaning(model(BOOKS[name])))


@every_book
@pytest.mark.parametrize("form", FORMS)
def test_forms(name, form):
    assert rounded(meaning(model(in_form(BOOKS[name], FORMS[form])))) == clean(name)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_changes_something(form):
    assert repr(in_form(PLANT, FORMS[form])) != repr(PLANT)


@every_book
def test_sheets_in_any_order_and_case_among_the_users_own(name):
    tables = {f" {sheet.upper()}": rows for sheet, rows in reversed(BOOKS[name].items())}
    tables |= {"Notes": [["Zone", "Series"], ["Mine", 0]], "Zone results": [["Zone"], ["Old"]]}
    assert rounded(meaning(model(tables))) == clean(name)


@pytest.mark.parametrize("word", ["Шина", "母線", "قضيب", "Straße", "बस", "=A1+", "🔌"])
def test_names_in_any_script(word, tmp_path):
    rename = cells(lambda _, cell: cell.replace("Grid", word) if isinstance(cell, str) else cell)
    found, expected = read(write(tmp_path / "a.xlsx", in_form(PLANT, rename))).study(), model(PLANT).study()
    zones = tuple(zone._replace(name=zone.name.replace("Grid", word)) for zone in expected.zones)
    assert found == dataclasses.replace(expected, zones=zones)


def excel_table(book, sheet, rows):
    columns = [{"header": name, "total_function": "count", "total_value": 3} for name in rows[0]]
    columns[0] = {"header": rows[0][0], "total_string": "Gesamt"}
    sheet.add_table(0, 0, len(rows), len(columns) - 1, {"columns": columns, "total_row": True})


def table_beside(book, sheet, rows):
    """Its totals row is level with a row of ours."""
    columns = [{"header": "Mine", "total_string": "Total"}]
    sheet.add_table(0, 20, 2, 20, {"columns": columns, "total_row": True, "data": [["a"]]})


def hidden_and_filtered(book, sheet, rows):
    sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    sheet.filter_column_list(0, ["nothing"])
    sheet.set_column(1, 1, options={"hidden": True})
    for number in range(1, len(rows), 2):
        sheet.set_row(number, options={"hidden": True})


def merged_title_and_note(book, sheet, rows):
    sheet.merge_range(0, 0, 1, 6, f"{sheet.name} of the north plant")
    sheet.merge_range(len(rows), 2, len(rows), 6, "Draft")


def merged_down(book, sheet, rows):
    """Each run of equal cells in a column is one cell."""
    for place, column in enumerate(zip(*rows, strict=True)):
        top = 1
        for number in range(2, len(rows) + 1):
            if number == len(rows) or column[number] != column[top]:
                if number - top > 1 and column[top] is not None:
                    sheet.merge_range(top, place, number - 1, place, column[top], book.add_format())
                top = number


def formulas(book, sheet, rows):
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            if cell:
                sheet.write_formula(
                    number, place, f"={cell}" if is_number(cell) else f'="{cell}"', None, cell
                )


def units_in_formats(book, sheet, rows):
    minutes, percent = book.add_format({"num_format": '0 "min"'}), book.add_format({"num_format": "0.0%"})
    for place, name in enumerate(rows[0]):
        if name in FRACTIONS:
            sheet.write(0, place, f"{name} (%)")
        for number, row in enumerate(rows):
            if is_number(row[place]) and name in TIMES:
                sheet.write(number, place, row[place] * 60, minutes)
            elif is_number(row[place]) and name in FRACTIONS:
                sheet.write(number, place, row[place], percent)


FILES = {
    "Excel tables with totals": (None, excel_table),
    "a table beside ours": (None, table_beside),
    "hidden and filtered": (None, hidden_and_filtered),
    "merged titles": ("at C4", merged_title_and_note),
    "merged down": (None, merged_down),
    "formulas": (None, formulas),
    "units in number formats": (None, units_in_formats),
    "many at once": ("many at once", None),
}


def write_as(kind, name, folder):
    form, decorate = FILES[kind]
    tables = in_form(BOOKS[name], FORMS[form]) if form else BOOKS[name]
    return write(folder / f"{name} {kind}.xlsx", tables, decorate)


@every_book
@pytest.mark.parametrize("kind", FILES)
def test_files(name, kind, tmp_path):
    path = write_as(kind, name, tmp_path)
    assert rounded(meaning(read(path))) == clean(name)
    assert rounded(meaning(read(respell(path, strict)))) == clean(name)


def test_times_in_a_file(tmp_path):
    path = write(tmp_path / "a.xlsx", in_form(PLANT, FORMS["durations"]))
    assert rounded(meaning(read(path))) == clean("plant")


def test_files_saved_by_libreoffice(tmp_path):
    cases = [("many at once", name) for name in SMALL_EXAMPLES] + [(kind, "plant") for kind in FILES]
    saved = convert_all([write_as(*case, tmp_path) for case in cases], "xlsx", tmp_path / "saved")
    for (_, name), path in zip(cases, saved, strict=True):
        assert rounded(meaning(read(path))) == clean(name), path.name


def test_formatting_to_the_last_row(tmp_path):
    contents = parts(write(tmp_path / "a.xlsx", PLANT))
    rows = "".join(f'<row r="{n}"><c r="A{n}" s="0"/></row>' for n in range(100, 1_048_577))
    sheet = re.sub(
        '<dimension ref="A1:F6"',
        '<dimension ref="A1:F1048576"',
        contents["xl/worksheets/sheet3.xml"].decode(),
    )
    contents["xl/worksheets/sheet3.xml"] = sheet.replace("</sheetData>", f"{rows}</sheetData>")
    assert rounded(meaning(read(pack(tmp_path / "a.xlsx", contents)))) == clean("plant")
