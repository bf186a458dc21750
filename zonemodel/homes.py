"""Where a study of the Python interface was read from, and so where its results go."""

import os
import sys
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from zonemodel import jobs
from zonemodel.inputs.frames import model_from_frames
from zonemodel.inputs.locating.sheet_names import wanted_sheets
from zonemodel.inputs.model import Model
from zonemodel.inputs.read import read_model
from zonemodel.problems import InputError, WorkbookError
from zonemodel.starter.create import create_workbook
from zonemodel.studies.run import Run
from zonemodel.xlsx.file import FileBook


class Home(ABC):
    name = ""
    """Of the workbook's file, where that is known."""
    doubts: Sequence[str] = ()
    """Warnings about what `read` could not be sure of."""

    @abstractmethod
    def read(self) -> Model: ...

    @abstractmethod
    def write(self, model: Model, run: Run, output: Path | None) -> Sequence[str]:
        """Gives the warnings about what was written."""


def home_of(source: object) -> Home:
    if isinstance(source, Mapping):
        return _Frames(source)
    if isinstance(source, str | os.PathLike):
        return _File(Path(source).absolute())
    if _is_a(source, "openpyxl", "Workbook"):
        return _Held(source)
    if _is_a(source, "xlwings", "Book"):
        return _Open(source)
    raise TypeError(
        "load takes a path, an openpyxl Workbook, an xlwings Book or a dict of DataFrames by sheet name, "
        f"not {type(source).__name__}"
    )


def _is_a(source: object, package: str, name: str) -> bool:
    """Whoever holds such an object has imported its package already."""
    return isinstance(source, getattr(sys.modules.get(package), name, ()))


class _Frames(Home):
    def __init__(self, frames: Mapping[str, Any]) -> None:
        self._frames = frames

    def read(self) -> Model:
        return model_from_frames(self._frames)

    def write(self, model: Model, run: Run, output: Path | None) -> Sequence[str]:
        if output is None:
            raise ValueError("A study from DataFrames has no workbook. Give write() the name of one.")
        return _save_afresh(model, run, output)


class _File(Home):
    def __init__(self, path: Path) -> None:
        self._path, self.name = path, path.name

    def read(self) -> Model:
        return read_model(FileBook(self._path))

    def write(self, model: Model, run: Run, output: Path | None) -> Sequence[str]:
        book = FileBook(self._path)
        _check_unchanged(read_model(book), run, f'"{self._path}"')
        return _save(book, run, output)


class _Held(Home):
    def __init__(self, workbook: Any) -> None:
        from zonemodel.pyxl.held import HeldBook

        self._book = HeldBook(workbook)
        self.doubts = self._book.doubts(wanted_sheets(self._book.sheet_names()))

    def read(self) -> Model:
        try:
            return read_model(self._book)
        except InputError as error:
            raise InputError(map(self._book.explain, error.problems)) from None

    def write(self, model: Model, run: Run, output: Path | None) -> Sequence[str]:
        _check_unchanged(self.read(), run, "the Workbook")
        if output is None:
            with self._book.all_or_nothing():
                jobs.show_run(self._book, run)
            return self._book.warnings
        with tempfile.TemporaryDirectory() as folder:
            return _save(FileBook(self._book.save_copy(Path(folder))), run, output)


class _Open(Home):
    """A live book reads each sheet once, so each call takes a new one."""

    def __init__(self, book: Any) -> None:
        from zonemodel.live.adapter import LiveBook

        self._open = partial(LiveBook, book)

    def read(self) -> Model:
        with self._open() as book:
            return read_model(book)

    def write(self, model: Model, run: Run, output: Path | None) -> Sequence[str]:
        with self._open() as book:
            _check_unchanged(read_model(book), run, "the open workbook")
            if output is None:
                jobs.show_run(book, run)
                book.mark_out_of_date(())
                return book.warnings
            return _save_afresh(model, run, output)


def _check_unchanged(now: Model, run: Run, what: str) -> None:
    if now.fingerprint != run.fingerprint:
        raise WorkbookError(f"The inputs of {what} have changed. Load and solve it again.")


def _save(book: FileBook, run: Run, output: Path | None) -> Sequence[str]:
    jobs.show_run(book, run)
    book.save(output)
    return book.warnings


def _save_afresh(model: Model, run: Run, output: Path) -> Sequence[str]:
    """Into a new workbook that has the inputs too."""
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "inputs.xlsm" if output.suffix.lower() == ".xlsm" else "inputs.xlsx")
        create_workbook(draft, tables=model.tables())
        return _save(FileBook(draft), run, output)
