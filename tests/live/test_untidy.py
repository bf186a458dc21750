"""Untidy input reads the same from Excel as from the file: as the clean model, or as the same problems."""

import datetime
from itertools import groupby

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from tests.examples import SMALL_EXAMPLES
from tests.inputs.books import PLANT, meaning, model, write
from tests.inputs.forms import FORMS, in_form
from tests.live.excel import files
from zonemodel.inputs.read import read_model
from zonemodel.live.adapter import LiveBook
from zonemodel.problems import InputError
from zonemodel.starter.examples import example_tables
from zonemodel.xlsx.file import FileBook


def plain(sheet, header, rows):
    for row in header, *rows:
        sheet.append(row)


def as_filtered_tables_with_totals(sheet, header, rows):
    plain(sheet, header, [*rows, ["All rows", *[None] * (len(header) - 2), 99]])
    table = Table(displayName=sheet.title.replace(" ", "_"), ref=sheet.dimensions, totalsRowCount=1)
    sheet.add_table(table)
    sheet.row_dimensions[2].hidden = True


def as_money_and_formatted_to_the_last_row(sheet, header, rows):
    plain(sheet, header, rows)
    for row in sheet.iter_rows(min_row=2):
        for cell in row:
            cell.number_format = "$#,##0.00"
    sheet.cell(1_048_576, len(header)).font = Font(bold=True)


def with_repeats_merged(sheet, header, rows):
    plain(sheet, header, rows)
    for column, cells in enumerate(zip(*rows, strict=True), 1):
        top = 2
        for value, run in groupby(cells):
            count = len(list(run))
            if count > 1 and value is not None and column > 1:
                sheet.merge_cells(
                    start_row=top, end_row=top + count - 1, start_column=column, end_column=column
                )
            top += count


def written(path, tables, form=plain):
    book = openpyxl.Workbook()
    for name, (header, *rows) in tables.items():
        form(book.create_sheet(name), header, rows)
    book.save(path)
    return path


def both_ways(desk, path):
    return LiveBook(desk.open(files.load(path))), FileBook(path)


def assert_clean(desk, path, tables):
    live, headless = map(read_model, both_ways(desk, path))
    assert meaning(live) == meaning(headless)
    assert live.fingerprint == model(tables).fingerprint


@pytest.mark.parametrize("form", FORMS)
def test_untidy_cells_give_the_clean_model(mac, tmp_path, form):
    assert_clean(mac, write(tmp_path / "plant.xlsx", in_form(PLANT, FORMS[form])), PLANT)


@pytest.mark.parametrize("example", SMALL_EXAMPLES)
@pytest.mark.parametrize(
    "form", [as_filtered_tables_with_totals, as_money_and_formatted_to_the_last_row, with_repeats_merged]
)
def test_untidy_sheets_give_the_clean_model(windows, tmp_path, form, example):
    tables = example_tables(example)
    assert_clean(windows, written(tmp_path / "plant.xlsx", tables, form), tables)


def small_plant(zone=7, rate=0.1, mttr=4, switching=0.25):
    return {
        "RAM": [["Component", "Failure rate", "MTTR"], ["Cable", rate, mttr]],
        "Zones": [["Zone", "Series"], ["Utility", 0], [zone, "Utility"]],
        "Equipment": [["Zone", "Component"], ["Utility", "Cable"]],
        "Settings": [["Setting", "Value"], ["Switching time", switching]],
    }


def test_numbers_for_names_and_typed_times(desk, tmp_path):
    tables = small_plant(mttr=datetime.timedelta(hours=36, minutes=30), switching=datetime.time(0, 45))
    for book in both_ways(desk, written(tmp_path / "plant.xlsx", tables)):
        study = read_model(book).study()
        assert (study.zones[1].name, study.components[0].mttr) == ("7", 36.5)
        assert study.settings.switching_time == 0.75


@pytest.mark.parametrize(
    ("fault", "place"),
    [
        ({"zone": datetime.date(2025, 1, 2)}, ("Zones", "A3")),
        ({"zone": "#REF!"}, ("Zones", "A3")),
        ({"rate": "#DIV/0!"}, ("RAM", "B2")),
        ({"rate": True}, ("RAM", "B2")),
        ({"rate": -1}, ("RAM", "B2")),
        ({"mttr": "1,250"}, ("RAM", "C2")),
        ({"mttr": datetime.datetime(2025, 1, 2, 6, 30)}, ("RAM", "C2")),
    ],
)
def test_what_is_wrong_or_ambiguous_gets_the_same_message(desk, tmp_path, fault, place):
    found = []
    for book in both_ways(
        desk, written(tmp_path / "plant.xlsx", small_plant(**{"rate": 1, "switching": 1} | fault))
    ):
        with pytest.raises(InputError) as raised:
            read_model(book)
        found.append(raised.value.problems)
    assert found[0] == found[1]
    assert [(problem.sheet, problem.cell) for problem in found[0]] == [place]
