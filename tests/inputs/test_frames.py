import pandas as pd
import pytest

from tests.inputs.books import PLANT, meaning, model, plant, write
from zonemodel.inputs.frames import model_from_frames
from zonemodel.problems import InputError
from zonemodel.starter.examples import NAMES, example_tables


def frames(tables):
    return {sheet: pd.DataFrame(rows[1:], columns=rows[0]) for sheet, rows in tables.items()}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype("category"),
        lambda frame: frame.set_index(frame.columns[0]),
        lambda frame: frame.set_index(frame.columns[0], drop=False),
    ],
)
def test_frames_say_what_the_sheets_say(name, change):
    tables = example_tables(name)
    changed = {sheet: change(frame) for sheet, frame in frames(tables).items()}
    assert meaning(model_from_frames(changed)) == meaning(model(tables))


def test_frames_that_pandas_read_from_a_workbook_with_titles(tmp_path):
    path = write(tmp_path / "a.xlsx", {sheet: [["Our plant"], [], *rows] for sheet, rows in PLANT.items()})
    assert meaning(model_from_frames(pd.read_excel(path, sheet_name=None, engine="openpyxl"))) == meaning(
        model(PLANT)
    )


def test_lists_and_durations():
    changes = {"Common causes!B2": ["Grid 1", "Grid 2"], "Common causes!D2": pd.Timedelta(hours=6)}
    assert meaning(model_from_frames(frames(plant(changes)))) == meaning(model(PLANT))


def test_problems_name_the_cell_that_a_value_would_have():
    with pytest.raises(InputError, match=r"^RAM!C3: MTTR is missing"):
        model_from_frames(frames(plant({"RAM!C3": float("nan")})))
    with pytest.raises(InputError, match=r"^RAM: this must be a pandas DataFrame, not a list"):
        model_from_frames(frames(PLANT) | {"RAM": PLANT["RAM"]})
