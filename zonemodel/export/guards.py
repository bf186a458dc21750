"""The checks behind the banner: they tell when an edit has changed what the workings take as fixed."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import isclose
from typing import NamedTuple

from zonemodel.export.algebra import Formula, apply
from zonemodel.export.given import Given, InputSheet
from zonemodel.export.step_rows import Column, Rows, Workings, letter, prefix
from zonemodel.inputs.field import Field, Value

COPY = "As exported"
FAR = 10
"""By how many times a figure may move before the cut sets that were left out may matter."""
_MAKE_EVENTS = ("Failure rate", "Quantity", "Frequency", "Duration", "Share", "Ride-through", "Test interval")
_CHANCES = ("Stuck probability", "Unwanted trip probability", "Probability")


class Named(NamedTuple):
    words: str
    formula: Formula


def same(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=1e-11, abs_tol=1e-200)


class Guards:
    """The inputs as they were exported stand one below the other on a sheet of their own."""

    def __init__(self, workings: Workings, given: Given) -> None:
        columns = Column("What the workings take as fixed", "words"), Column("Changed", "flag")
        self.sheet = Rows(workings, "Checks", "What sets off the banner: 1 marks what has changed.", columns)
        self._given, self._made = given, set[str]()
        study = given.study
        self._rated = any(
            each.capacity is not None for table in (study.zones, study.breakers) for each in table
        )
        self.copy: list[list[Value]] = []
        self.drifts: list[Named] = []
        """For each column of rates and times: how many have moved far."""
        self.pinned: set[str] = set()
        """The cells that must keep their value."""
        for sheet in given.sheets():
            self._guard(sheet)

    def holds(self, words: str, test: Formula) -> None:
        if test.text not in self._made:
            self._made.add(test.text)
            self.sheet.add(words, apply("IF", test, 0, 1))

    def keep(self, what: Named) -> None:
        words, formula = what
        self.pinned.add(formula.text)
        self.holds(f"{words} is {formula.value:g}", _equal(formula, formula.value))

    def keep_if_certain(self, what: Named) -> None:
        """What has a chance of 0 is in no cut set, and nor is the opposite of what has a chance of 1."""
        if what.formula.value in (0, 1):
            self.keep(what)

    def keep_order(self, values: Iterable[Named]) -> None:
        distinct = {each.formula.text: each for each in values}.values()
        for low, high in pairwise(sorted(distinct, key=lambda each: (each.formula.value, each.formula.text))):
            if same(low.formula.value, high.formula.value):
                self.holds(f"{low.words} equals {high.words}", _equal(low.formula, high.formula))
            else:
                self.holds(f"{low.words} is less than {high.words}", apply("<", low.formula, high.formula))

    def _guard(self, sheet: InputSheet) -> None:
        self.copy += [[sheet.name, *sheet.headings()[1:]]]
        top, size = len(self.copy) + 1, len(sheet.rows)
        self.copy += [*sheet.rows, []]
        last = letter(len(sheet.fields) - 1)
        below = f"COUNTA({sheet.prefix}A:{last})-COUNTA({sheet.prefix}A1:{last}{size + 1})"
        self._count(f"{sheet.name} has no new row", below)
        if sheet is self._given.settings:
            self._count("Settings has the same rows", _differing(*self._areas(sheet, top, 0, 0, size)))
        for column, heading in enumerate(sheet.headings() if size else ()):
            if sheet is not self._given.settings:
                self._guard_cells(sheet, top, column, range(size), heading)
            for row in range(size) if sheet is self._given.settings and column else ():
                self._guard_cells(sheet, top, column, range(row, row + 1), str(sheet.rows[row][0]))

    def _guard_cells(self, sheet: InputSheet, top: int, column: int, rows: range, heading: str) -> None:
        field, where = self._given.field_at(sheet, rows[0], column), f"{sheet.name}: {heading}"
        now, then = self._areas(sheet, top, column, rows.start, rows.stop)
        if field.type == "text" or field.name in ("Tag", "Symbol"):
            return
        values = [sheet.rows[row][column] for row in rows]
        cells = [f"{sheet.prefix}{letter(column)}{row + 2}" for row in rows]
        shapes = field.name in ("MW", "Factor") and self._rated
        if field.type != "number" or field.name == "Capacity" or shapes:
            self.pinned.update(cells)
            self._count(f"{where} is as exported", _differing(now, then))
            return
        wrong = f'COUNTA({now})-COUNTIF({now},">={field.minimum:G}")+COUNTIF({now},">{field.maximum:G}")'
        self._count(f"{where} holds only plain numbers from {field.minimum:g} to {field.maximum:g}", wrong)
        if field.name == "Isolation time":
            self.pinned.update(cell for cell, value in zip(cells, values, strict=True) if value is None)
            self._count(
                f"{where} is blank where it was", f"SUMPRODUCT(--(ISNUMBER({now})<>ISNUMBER({then})))"
            )
        elif (
            field.default or field.required or field.name in ("Ride-through", "Probability", "Test interval")
        ):
            self._count(f"{where} has not been emptied", f"SUMPRODUCT(ISNUMBER({then})*ISBLANK({now}))")
        for value in _frozen_at(field):
            fixed = [cell for cell, its in zip(cells, values, strict=True) if (its or 0) == value]
            if fixed:
                self.pinned.update(fixed)
                self._count(
                    f"{where} is {value} where it was", f"SUMPRODUCT(({then}={value})*({now}<>{value}))"
                )
        if field.name in (
            "Failure rate",
            "MTTR",
            "Quantity",
            "Per",
            "Frequency",
            "Duration",
            "Switching time",
            *_CHANCES,
        ):
            far = f"SUMPRODUCT(({then}>0)*(({now}>{FAR}*{then})+({now}*{FAR}<{then})))"
            self.drifts.append(Named(where, Formula(f"IFERROR({far},0)", 0.0)))

    def _areas(self, sheet: InputSheet, top: int, column: int, start: int, stop: int) -> tuple[str, str]:
        at = letter(column)
        return (
            f"{sheet.prefix}{at}{start + 2}:{at}{stop + 1}",
            f"{prefix(COPY)}{at}{top + start}:{at}{top + stop - 1}",
        )

    def _count(self, words: str, count: str) -> None:
        """A row that is deleted or inserted gives an error, and that is a change too."""
        self.sheet.add(words, Formula(f"IFERROR(SIGN({count}),1)", 0.0))


def _differing(now: str, then: str) -> str:
    return f'SUMPRODUCT(--({now}&""<>{then}&""))'


def _equal(one: Formula, other: Formula | float) -> Formula:
    return apply("<=", apply("ABS", one - other), one * 1e-9)


def _frozen_at(field: Field) -> Iterator[int]:
    """What never happens is in no formula, so it cannot be made to happen."""
    if field.name in (*_MAKE_EVENTS, *_CHANCES, "MTTR"):
        yield 0
    if field.name in _CHANCES:
        yield 1
