"""The Python interface: a study in, DataFrames out."""

import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from zonemodel import jobs
from zonemodel.inputs.frames import model_from_frames
from zonemodel.inputs.model import Model
from zonemodel.inputs.read import read_model
from zonemodel.problems import WorkbookError
from zonemodel.report import records
from zonemodel.starter.create import create_workbook
from zonemodel.studies.run import Run, run_option
from zonemodel.xlsx.file import FileBook

_TEXT_KEYS = {"zone", "point", "load", "solved_by"}


def load(source: str | os.PathLike[str] | Mapping[str, pd.DataFrame]) -> "Study":
    """Read and check a workbook, or DataFrames that are laid out as its sheets and keyed by their names.

    Raises `InputError` with every problem.
    """
    if isinstance(source, Mapping):
        return Study(model_from_frames(source), None)
    if not isinstance(source, str | os.PathLike):
        raise TypeError(
            f"load takes a path or a dict of DataFrames by sheet name, not {type(source).__name__}"
        )
    path = Path(source).absolute()
    return Study(read_model(FileBook(path)), path)


class Study:
    """Checked inputs, with all their options. Made by `load`."""

    def __init__(self, model: Model, path: Path | None) -> None:
        self._model, self._path = model, path

    @property
    def options(self) -> list[str]:
        """The names of the design options, the baseline first."""
        return [option.name for option in self._model.options]

    def tables(self) -> dict[str, pd.DataFrame]:
        """A copy of the inputs by sheet name, in the standard headers and units. `load` takes it back."""
        tables = self._model.tables()
        return {name: pd.DataFrame(rows[1:], columns=pd.Index(rows[0])) for name, rows in tables.items()}

    def solve(self, option: str | None = None, settings: Mapping[str, object] | None = None) -> "Results":
        """Solve one option, by default the baseline. `settings` are named as on the Settings sheet."""
        return Results(run_option(self._model, option, settings), self._model, self._path)


class Results:
    """One option, solved. Made by `Study.solve`. Rates are per year, and times are hours."""

    def __init__(self, run: Run, model: Model, path: Path | None) -> None:
        self._run, self._model, self._path = run, model, path

    def __repr__(self) -> str:
        return f"<Results: {self._run.message}>"

    @property
    def zones(self) -> pd.DataFrame:
        """Each zone's own failures."""
        return _frame(records.zone_records(self._run.results))

    @property
    def points(self) -> pd.DataFrame:
        """All that interrupts each point."""
        return _frame(records.point_records(self._run.results))

    @property
    def loads(self) -> pd.DataFrame:
        """Each load's outages and their cost."""
        return _frame(records.load_records(self._run.results), records.LOAD_KEYS)

    @property
    def system(self) -> dict[str, object]:
        """The indices and totals over the loads."""
        return records.system_record(self._run.results)

    @property
    def warnings(self) -> list[str]:
        return list(self._run.warnings)

    def write(self, output: str | os.PathLike[str] | None = None) -> None:
        """Write the result sheets into the study's workbook, or into a copy of it at `output`.

        A study from DataFrames needs `output`, which gets its inputs too. Raises `WorkbookError` if the file
        cannot be written.
        """
        target = None if output is None else Path(output)
        if self._path is not None:
            book = FileBook(self._path)
            if read_model(book).fingerprint != self._run.fingerprint:
                raise WorkbookError(f'The inputs of "{self._path}" have changed. Load and solve it again.')
        elif target is None:
            raise ValueError("A study from DataFrames has no workbook. Give write() the name of one.")
        else:
            with tempfile.TemporaryDirectory() as folder:
                draft = Path(folder, "inputs.xlsm" if target.suffix.lower() == ".xlsm" else "inputs.xlsx")
                create_workbook(draft, tables=self._model.tables())
                book = FileBook(draft)
        jobs.show_run(book, self._run)
        book.save(target)


def _frame(rows: Sequence[records.Record], keys_if_empty: Sequence[str] = ()) -> pd.DataFrame:
    """Indexed by name. A blank is NaN."""
    frame = pd.DataFrame(rows) if rows else pd.DataFrame(columns=pd.Index(keys_if_empty))
    frame = frame.astype({key: float for key in frame.columns if key not in _TEXT_KEYS})
    return frame.set_index(frame.columns[0])
