"""The `Book` that a Python program holds as an openpyxl `Workbook`."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from openpyxl import Workbook

from zonemodel.book import Grid
from zonemodel.book.marks import Mark, sheet_for
from zonemodel.book.page import Page
from zonemodel.book.pointers import OUR_NAMES, Change, moved_rows, pointers_in
from zonemodel.problems import Problem, WorkbookError
from zonemodel.pyxl import graft, grids, ownership
from zonemodel.words import listed

_FORMULA = (
    "this formula has no value, since openpyxl does not calculate. Put a value in the cell, or save the "
    "workbook in Excel or LibreOffice and give load() its path."
)


class HeldBook:
    warnings: Sequence[str] = ()
    """Of the last filling: the formulas of the user's whose rows it moved."""

    def __init__(self, workbook: Workbook) -> None:
        if workbook.read_only or workbook.write_only:
            raise ValueError(
                "A read-only or write-only Workbook does not give all that is on its sheets. "
                "Give load() an ordinary Workbook, or the path of the file."
            )
        self._workbook = workbook
        self._staged: dict[str, tuple[Page, Mark]] = {}

    def sheet_names(self) -> list[str]:
        return list(self._workbook.sheetnames)

    def read(self, names: Iterable[str]) -> list[Grid]:
        return [grids.grid_of(self._workbook[name]) for name in names]

    def marks(self) -> dict[str, Mark]:
        return {mark.sheet: mark for mark in map(ownership.mark_of, self._workbook.worksheets) if mark}

    def show(self, pages: Sequence[Page], fingerprint: str) -> None:
        """Stages the pages for the end of an `all_or_nothing` block."""
        for page in pages:
            sheet = sheet_for(page.name, self.sheet_names(), self.marks())
            self._staged[sheet] = page, Mark(sheet, page.name, fingerprint)

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """Fills the sheets with the pages shown in the block, or refuses before any is changed."""
        try:
            yield
            self._check_writable()
            self.warnings = self._moved_rows()
            pages = list(self._staged.values())
            for (page, mark), painted in zip(pages, graft.paint(pages), strict=True):
                if mark.sheet not in self._workbook:
                    self._workbook.create_sheet(mark.sheet)
                ownership.remove_drawings(self._workbook[mark.sheet], page)
                graft.move(painted, self._workbook[mark.sheet])
        finally:
            self._staged.clear()

    def _check_writable(self) -> None:
        ours, security = self.marks(), self._workbook.security
        for name in self._staged:
            if name in ours:
                ownership.check_refillable(self._workbook[name])
            elif security and security.lockStructure:
                raise WorkbookError(
                    f'The structure of the workbook is protected, so the sheet "{name}" cannot be added. '
                    "Set security.lockStructure to False until the results are written."
                )

    def _moved_rows(self) -> list[str]:
        ours = self.marks()
        pages = {name: page for name, (page, _) in self._staged.items() if name in ours}
        names = self._workbook.defined_names
        texts = {
            f'The name "{key}"': each.attr_text for key, each in names.items() if not OUR_NAMES.match(key)
        }
        for sheet in self._workbook.worksheets:
            texts |= {f"{sheet.title}!{cell}": text for cell, text in grids.formulas(sheet).items()}
        pointers = [each for source, text in texts.items() for each in pointers_in(text or "", source, pages)]
        before = self.read({each.sheet for each in pointers})
        return moved_rows(pointers, {grid.name: Change(grid.rows, pages[grid.name]) for grid in before})

    def explain(self, problem: Problem) -> Problem:
        """Calculating a file would not help a formula here, so its problem gets a remedy that does."""
        if problem.sheet in self._workbook and problem.cell in grids.formulas(self._workbook[problem.sheet]):
            return replace(problem, message=_FORMULA)
        return problem

    def doubts(self, names: Iterable[str]) -> list[str]:
        """With `data_only`, openpyxl gives a blank for a formula that was never calculated."""
        return [
            f"{name}: {listed(cells, 8)} counted as blank, but with data_only=True a formula that was never "
            "calculated looks the same. Give load() the path of the file to be sure."
            for name in names
            if self._workbook.data_only and (cells := grids.stored_blanks(self._workbook[name]))
        ]

    def save_copy(self, folder: Path) -> Path:
        """Leaves the workbook fit to be saved again."""
        for sheet in self._workbook.worksheets:
            for image in sheet._images:
                graft.keep_open(image)
        path = folder / ("workbook.xlsm" if self._workbook.vba_archive else "workbook.xlsx")
        self._workbook.save(path)
        return path
