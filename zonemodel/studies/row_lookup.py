"""Finds the input cell that words such as "Zones:UPS A:Ride-through" or "UPS A.Ride-through" mean."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from zonemodel.inputs.field import Sheet, Value
from zonemodel.inputs.model import Model
from zonemodel.inputs.parsing.headings import Heading, read_heading, slip_for
from zonemodel.inputs.schema import SETTINGS, SHEETS
from zonemodel.inputs.text import WORD, clean, did_you_mean, key, quote, squash
from zonemodel.problems import InputError, Problem
from zonemodel.words import listed, named

Tables = Mapping[str, Sequence[Sequence[Value]]]
"""As `Model.tables` gives them."""
_BETWEEN = " :!./\\>|,-"
_QUOTES = "\"'“”‘’[]"
_LONGEST = 300


class RowCell(NamedTuple):
    sheet: Sheet
    row: str
    """The row's name. An option's own row has the same name as the row that it replaces."""
    heading: Heading
    """The column, with the unit that was typed beside its name."""
    option: str = ""
    """The option in which alone it is to change, if one was named."""

    @property
    def path(self) -> str:
        """The full way to write it."""
        row = f"{self.row}@{self.option}" if self.option else self.row
        return f"{self.sheet.name}:{row}:{self.heading.field.name}"


def column_in(tables: Tables, sheet: Sheet, name: str) -> tuple[int, Heading] | None:
    """Where a column stands in its table, and its unit there."""
    headings = (read_heading(header, sheet.columns) for header in tables.get(sheet.name, [[]])[0])
    return next(((n, each) for n, each in enumerate(headings) if each and each.field.name == name), None)


class RowLookup:
    def __init__(self, model: Model) -> None:
        self.tables = model.tables()
        self._options = {key(option.name): option.name for option in model.options}
        self._names = {sheet: self._names_on(sheet) for sheet in SHEETS if sheet is not SETTINGS}

    def find(self, text: str) -> RowCell | None:
        """None if the words name neither a row nor a column. Raises InputError if they are nearly right."""
        splits = list(_splits(clean(text)[:_LONGEST]))
        found = {
            cell.path: cell
            for row, column in splits
            for sheet in self._names
            if (heading := read_heading(column, sheet.columns)) and heading.field.numeric
            for cell in self._rows(sheet, row, heading)
        }
        if len(found) > 1:
            ways = " or ".join(map(quote, found))
            raise InputError([Problem(f"{quote(text)} could mean {ways}. Write the one that you mean.")])
        if found:
            return self._usable(next(iter(found.values())), text)
        if remedy := self._wrong_row(splits) or self._wrong_column(splits):
            raise InputError([Problem(f"{quote(text)} cannot be varied: {remedy}")])
        return None

    def _names_on(self, sheet: Sheet) -> dict[str, str]:
        place = column_in(self.tables, sheet, sheet.key.name)
        names = [row[place[0]] for row in self.tables[sheet.name][1:]] if place else []
        return {key(str(name)): str(name) for name in names if name}

    def _rows(self, sheet: Sheet, words: str, heading: Heading) -> list[RowCell]:
        """The words may begin with the sheet's name, and end with an option's. The plainest reading wins."""
        names = self._names[sheet]
        for rest in (words, *_after_sheet(sheet, words)):
            for row, option in ((rest, ""), *self._before_option(rest)):
                for spelling in (row, row.strip(_BETWEEN), row.strip(_BETWEEN + _QUOTES)):
                    if key(spelling) in names:
                        return [RowCell(sheet, names[key(spelling)], heading, option)]
        return []

    def _before_option(self, words: str) -> Iterator[tuple[str, str]]:
        for mark in re.finditer(r"@| in (?:option )?| ?\(", words):
            rest = words[mark.end() :].strip(_BETWEEN + _QUOTES)
            for name in (rest, rest.removesuffix(")")):
                if key(name) in self._options:
                    yield words[: mark.start()], self._options[key(name)]

    def _usable(self, cell: RowCell, text: str) -> RowCell:
        name = cell.heading.field.name
        if cell.heading.scale is None:
            raise InputError([Problem(cell.heading.refusal(text))])
        if not column_in(self.tables, cell.sheet, name):
            raise InputError([Problem(f"{name} is read only in format 2. Set Format to 2 on Settings.")])
        return cell

    def _wrong_row(self, splits: Sequence[tuple[str, str]]) -> str:
        """The remedy where the column is ours, but no sheet with that column has such a row."""
        for words, column in splits:
            headings = {sheet: read_heading(column, sheet.columns) for sheet in self._names}
            sheets = [sheet for sheet, each in headings.items() if each and each.field.numeric]
            if not sheets:
                continue
            stated = [(sheet, rest) for sheet in sheets for rest in _after_sheet(sheet, words)]
            sheets, words = ([stated[0][0]], stated[0][1]) if stated else (sheets, words)
            row, at, option = (part.strip(_BETWEEN + _QUOTES) for part in words.partition("@"))
            if at and key(option) not in self._options:
                known = f"The options are {named(self._options.values(), 20)}." if self._options else ""
                hint = did_you_mean(key(option), self._options) or known
                return f"there is no option named {quote(option)}. {hint}".rstrip()
            names = {each: name for sheet in sheets for each, name in self._names[sheet].items()}
            hint = did_you_mean(key(row), names) or (f"There is {named(names.values())}." if names else "")
            where = " or ".join(sheet.name for sheet in sheets)
            return f"{where} has no row named {quote(row)}. {hint}".rstrip()
        return ""

    def _wrong_column(self, splits: Sequence[tuple[str, str]]) -> str:
        """The remedy where the row is there, but has no such column of numbers."""
        for words, column in reversed(splits):
            sheets = [sheet for sheet in self._names if self._rows(sheet, words, Heading(sheet.key, 0))]
            fields = tuple(field for sheet in sheets for field in sheet.columns if field.numeric)
            if fields:
                slip, names = slip_for(column, fields), {squash(field.name): field.name for field in fields}
                hint = did_you_mean(squash(slip.name if slip else column), names)
                hint = hint or f"Its numbers are {listed(names.values(), len(names))}."
                where = " or ".join(sheet.name for sheet in sheets)
                return f"{where} has no column of numbers named {quote(column)}. {hint}"
        return ""


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to part the words into a row and a column, the longest column first."""
    for word in WORD.finditer(text):
        if word.start():
            yield text[: word.start()].rstrip(" "), text[word.start() :].rstrip(_QUOTES)
    for link in re.finditer(" (?:of|for|at) ", text):  # as in "Ride-through of UPS A"
        yield text[link.end() :], text[: link.start()]


def _after_sheet(sheet: Sheet, words: str) -> Iterator[str]:
    """What follows the sheet's name, if the words begin with it."""
    for word in list(WORD.finditer(words))[:3]:
        if squash(words[: word.end()]) in (squash(sheet.name), squash(sheet.name).removesuffix("s")):
            yield words[word.end() :].lstrip(_BETWEEN + _QUOTES)
