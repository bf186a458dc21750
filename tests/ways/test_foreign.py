"""`new --from` on .xls and .ods files made by LibreOffice, and on .xlsb files made by pyxlsbwriter."""

import datetime
import struct

import pytest
from openpyxl.comments import Comment
from pytest import approx
from pyxlsbwriter import XlsbWriter

import zonemodel
from tests import libreoffice, office
from tests.app.plants import POINTS, RADIAL, RISKS
from tests.ways.test_openpyxl import built


@pytest.fixture(scope="module", params=["xls", "ods"])
def saved(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    good, bad = built(), built()
    ram = good["RAM"]
    ram["B2"], ram["B2"].comment = "=1+1", Comment("3 days", "")
    ram["C2"], ram["C2"].number_format = 60, '0 "min"'
    ram["C3"], ram["C4"] = datetime.timedelta(hours=10), datetime.time(4)
    good["Loads"]["G2"], good["Loads"]["G2"].number_format = 1 / 24, "[h]:mm"
    ram["B3"].number_format = "0.00E+00"
    good["Loads"]["G3"] = '=IF(TRUE,"",1)'
    good["Settings"].append(["Discount rate (%)", 0.005])
    good["Settings"]["B3"].number_format = "0.0%"
    good["Settings"].append(["Switching time", datetime.timedelta(hours=36.5)])
    good["Equipment"].move_range("A1:B4", rows=2, cols=1)
    bad["Loads"]["G2"], bad["Loads"]["E3"], bad["Loads"]["F3"] = "=1/0", "=NA()", "=NA()"
    bad["Loads"].move_range("A1:G3", rows=3)
    for name, book in (("good", good), ("bad", bad)):
        book.save(folder / f"{name}.xlsx")
    return libreoffice.convert_all([folder / "good.xlsx", folder / "bad.xlsx"], request.param, folder)


def assert_radial(cli, source, made):
    cli("new", made, "--from", source)
    record = cli("run", made, "--json", "--no-write").json
    assert record["points"][2]["downtime"] == approx(POINTS["Pump"][1])
    assert {row["load"]: row["annual_risk"] for row in record["loads"]} == approx(RISKS)


def problems(cli, source, made):
    lines = cli("new", made, "--from", source, status=2).err.splitlines()
    assert not made.exists()
    return dict(line.split(": ", 1) for line in lines)


def test_values_formulas_and_formats_are_read(cli, saved, tmp_path):
    assert_radial(cli, saved[0], tmp_path / "a.xlsx")
    settings = zonemodel.load(tmp_path / "a.xlsx").tables()["Settings"].set_index("Setting")["Value"]
    assert settings["Discount rate"] == approx(0.005)
    assert settings["Switching time"] == approx(36.5)


def test_a_blank_that_may_be_a_formula_is_warned_of(cli, saved, tmp_path):
    said = cli("new", tmp_path / "a.xlsx", "--from", saved[0]).err
    assert ("Loads: G3 counted as blank" in said) == (saved[0].suffix == ".xls")


def test_error_cells_are_problems(cli, saved, tmp_path):
    found = problems(cli, saved[1], tmp_path / "a.xlsx")
    assert set(found) == {"Loads!G5", "Loads!E6", "Loads!F6"}
    assert "#DIV/0!" in found["Loads!G5"]


def test_other_commands_point_to_new(cli, saved):
    assert "new NEW.xlsx --from" in cli("run", saved[0], status=2).err


def test_a_file_cut_short_is_refused(cli, saved, tmp_path):
    (cut := tmp_path / saved[0].name).write_bytes(saved[0].read_bytes()[:3000])
    assert f'"{cut}"' in cli("new", tmp_path / "a.xlsx", "--from", cut, status=2).err


def binary(path, tables):
    with XlsbWriter(str(path)) as writer:
        for name, rows in tables.items():
            writer.add_sheet(name)
            writer.write_sheet([[*row, *[None] * (len(rows[0]) - len(row))] for row in rows])
    return path


def test_a_binary_workbook(cli, tmp_path):
    path = binary(tmp_path / "a.xlsb", RADIAL)
    assert_radial(cli, path, tmp_path / "a.xlsx")
    assert "--from" in cli("run", path, status=2).err


@pytest.mark.parametrize(
    "record",
    [
        struct.pack("<BBIIB", 3, 9, 6, 0, 7),  # BrtCellError
        struct.pack("<BBIIBHIBBI", 11, 21, 6, 0, 7, 0, 2, 0x1C, 7, 0),  # BrtFmlaError
    ],
    ids=["constant", "formula"],
)
def test_an_error_in_a_binary_workbook(cli, tmp_path, record):
    header, cooling, office_load = RADIAL["Loads"]
    path = binary(tmp_path / "a.xlsb", RADIAL | {"Loads": [header, [*cooling[:6], 0.123], office_load]})
    number = struct.pack("<BBIId", 5, 16, 6, 0, 0.123)  # BrtCellReal in column G
    office.pack(path, {name: data.replace(number, record) for name, data in office.parts(path).items()})
    assert "#DIV/0!" in problems(cli, path, tmp_path / "a.xlsx")["Loads!G2"]
