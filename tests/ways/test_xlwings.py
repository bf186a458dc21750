"""An xlwings Book in, and filled. The Excel is a stand-in."""

import pytest
from pytest import approx

import zonemodel
from tests.app import plants
from tests.live.conftest import desk  # noqa: F401
from tests.live.excel import files


def test_an_open_book_is_read_and_filled(desk, tmp_path):  # noqa: F811
    book = desk.open(model := files.load(plants.write(tmp_path / "plant.xlsx", plants.RADIAL)))
    results = zonemodel.load(book).solve()
    results.write(tmp_path / "new.xlsx")
    assert book.sheet_names == list(plants.RADIAL)
    results.write()
    files.save(model, tmp_path / "plant.xlsx")
    for name in ("plant.xlsx", "new.xlsx"):
        assert plants.figure(plants.rows(tmp_path / name, "Point results")[2]) == approx(
            plants.POINTS["Pump"]
        )
    book.sheets["RAM"]["B2"].raw_value = 3
    with pytest.raises(zonemodel.WorkbookError, match="have changed"):
        results.write()
