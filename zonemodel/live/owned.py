"""Which sheets of the open workbook are ours. The records are those that a headless run keeps."""

from contextlib import suppress
from functools import cached_property

import xlwings as xw
from xlwings.main import Names

from zonemodel.book.filling import CELLS_NAME, Filling, read_filling
from zonemodel.book.marks import MARK_NAME, WIDE_FLAG, Mark, read_mark, read_wide, wide_formula, wide_name
from zonemodel.live.native import Native
from zonemodel.live.ranges import Tab


class Records:
    """The defined names of our sheets. Each is read from Excel once."""

    def __init__(self, book: xw.Book, native: Native) -> None:
        self._book, self._native = book, native
        self._known: dict[tuple[str, str], str] = {}

    def mark(self, tab: Tab) -> Mark | None:
        return read_mark(tab.name, self._read(tab, MARK_NAME))

    def filling(self, tab: Tab) -> Filling | None:
        return read_filling(self._read(tab, CELLS_NAME))

    def set_mark(self, tab: Tab, mark: Mark) -> None:
        self._write(tab, MARK_NAME, mark.formula())

    def set_filling(self, tab: Tab, filling: Filling) -> None:
        self._write(tab, CELLS_NAME, filling.formula())

    @cached_property
    def _names(self) -> Names:
        return self._book.names

    @cached_property
    def _has_wide_names(self) -> bool:
        return WIDE_FLAG in self._names

    def _read(self, tab: Tab, name: str) -> str:
        if (tab.name, name) not in self._known:
            self._known[tab.name, name] = self._native.local_name(tab, name) or self._read_wide(tab, name)
        return self._known[tab.name, name]

    def _read_wide(self, tab: Tab, name: str) -> str:
        wide = wide_name(name, tab.name)
        if self._has_wide_names and wide in self._names:
            return read_wide(self._names[wide].refers_to or "", tab.name)
        return ""

    def _write(self, tab: Tab, name: str, formula: str) -> None:
        if self._known.pop((tab.name, name), None) != formula and not self._native.set_local_name(
            self._names, tab, name, formula
        ):
            self._write_wide(tab, name, formula)
        self._known[tab.name, name] = formula

    def _write_wide(self, tab: Tab, name: str, formula: str) -> None:
        """Excel for Mac may fail to make a name that is local to a sheet."""
        for wide, value in (WIDE_FLAG, "1"), (wide_name(name, tab.name), wide_formula(formula, tab.name)):
            if wide in self._names:
                self._names[wide].refers_to = f"={value}"
            else:
                with suppress(Exception):  # What counts is whether the name is there afterwards.
                    self._names.add(wide, f"={value}")
        self._has_wide_names = True
        if self._read(tab, name) != formula:
            raise RuntimeError(f'it did not keep the name {name}, by which zonemodel knows "{tab.name}"')
