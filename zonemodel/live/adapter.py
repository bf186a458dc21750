"""The `Book` that is open in Excel, unsaved edits included."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import ExitStack

import xlwings as xw

from zonemodel.book import Grid
from zonemodel.book.marks import Mark, sheet_for
from zonemodel.book.page import Page
from zonemodel.live import native, owned
from zonemodel.live.banner import has_banner, switch_banner
from zonemodel.live.paint import Painter
from zonemodel.live.read import read_grid
from zonemodel.live.state import StatusBar, held_still, plainly, taking_turns
from zonemodel.problems import WorkbookError

UNFINISHED = "unfinished"
"""Stands for the fingerprint while a sheet is painted, so that one cut short is ours but never current."""


class LiveBook:
    """Serves one job, and reads each sheet once. Its `with` block gives the status bar back."""

    def __init__(self, book: xw.Book) -> None:
        self._book = book
        self._native = native.for_this_computer()
        with plainly("reach the workbook"):
            self._status = StatusBar(book.app)
        self._grids: dict[str, Grid] = {}
        self._undo = ExitStack()

    def __enter__(self) -> "LiveBook":
        self._undo.enter_context(taking_turns())
        self._undo.callback(self._status.restore)
        return self

    def __exit__(self, *_: object) -> None:
        self._undo.close()

    def progress(self, task: str, done: float) -> None:
        self._status.show(task, done)

    def sheet_names(self) -> list[str]:
        with plainly("list the sheets"):
            return self._native.sheet_names(self._book)

    def read(self, names: Iterable[str]) -> list[Grid]:
        names = list(names)
        if unread := [name for name in names if name not in self._grids]:
            self._read(unread)
        return [self._grids[name] for name in names]

    def _read(self, names: Sequence[str]) -> None:
        with plainly("read the inputs"):
            if self._book.app.calculation != "automatic":
                self._book.app.calculate()  # or a formula would give its value from before the last edit
            worksheets = self._book.sheet_names
            for index, name in enumerate(names):
                self.progress("reading the inputs", index / len(names))
                if name in worksheets:
                    self._grids[name] = read_grid(self._book.sheets[name], name, self._native)
                else:
                    self._grids[name] = Grid(name, ())  # a chart sheet
        self.progress("checking the inputs", 0)

    def marks(self) -> dict[str, Mark]:
        with plainly("look for its result sheets"):
            return {mark.sheet: mark for mark in map(owned.mark_of, self._book.sheets) if mark}

    def show(self, pages: Sequence[Page], fingerprint: str) -> None:
        names, marks = self.sheet_names(), self.marks()
        targets = [sheet_for(page.name, names, marks) for page in pages]
        painter = Painter(self._book, self._native)
        with plainly("write the results"), held_still(self._book, self._native):
            self._check_writable(targets, marks)
            for index, (page, name) in enumerate(zip(pages, targets, strict=True)):
                self.progress(f"writing {name}", index / len(pages))
                sheets = self._book.sheets
                sheet = sheets[name] if name in marks else sheets.add(name, after=sheets[-1])
                self._grids.pop(name, None)
                owned.set_mark(sheet, Mark(name, page.name, UNFINISHED))
                painter.paint(sheet, name, page, is_new=name not in marks)
                mark = Mark(name, page.name, fingerprint)
                owned.record_cells(sheet, mark, page)
                owned.set_mark(sheet, mark)
        if painter.left_out:
            raise WorkbookError(f"The figures are written, but Excel refused {'; '.join(painter.left_out)}.")

    def mark_out_of_date(self, stale: Collection[str]) -> None:
        """Put the banner on these sheets of ours, and take it off the rest."""
        with plainly("mark old results as out of date"):
            sheets = {name: self._book.sheets[name] for name in self.marks()}
            wrong = [sheet for name, sheet in sheets.items() if has_banner(sheet) != (name in stale)]
            if wrong:  # any change, even of a setting, costs the user their Undo
                with held_still(self._book, self._native):
                    for sheet in wrong:
                        if not self._native.is_protected(sheet):
                            switch_banner(sheet, self._native)

    def bring_to_front(self, page: str) -> None:
        name = sheet_for(page, self.sheet_names(), self.marks())
        with plainly(f'show the sheet "{name}"'):
            sheet = self._book.sheets[name]
            if sheet.visible in (0, 2):
                sheet.visible = True
            self._native.activate(sheet)

    def _check_writable(self, targets: Sequence[str], marks: Mapping[str, Mark]) -> None:
        for name in targets:
            if name in marks:
                owned.check_refillable(self._book.sheets[name], marks[name], self._native)
            elif self._native.structure_is_protected(self._book):
                raise WorkbookError(
                    f'The workbook is protected, so the sheet "{name}" cannot be added. No results were '
                    "written. Switch off Review > Protect Workbook."
                )
