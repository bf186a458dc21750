"""From the names in a table to their positions among the rows that one option has."""

from typing import Any

from zonemodel.inputs.findings import Findings
from zonemodel.inputs.sheet_table import BAD, Table
from zonemodel.inputs.text import quote

NOTHING = -1


class Positions:
    """The positions of one table's rows, by name."""

    def __init__(self, table: Table, found: Findings) -> None:
        self.table, self.found = table, found
        self.of = {name: index for index, name in enumerate(table[table.sheet.key.name])}

    def __call__(self, table: Table, column: str) -> list[Any]:
        """A column of names as positions. 0 comes as NOTHING, and a blank as None."""
        names, known = table[column], self.of.get
        positions: list[Any] = list(map(known, names))
        if positions.count(None) > names.count(None):
            for index, name in enumerate(names):
                if positions[index] is None and name is not None:
                    positions[index] = NOTHING if name == 0 else self._absent(table, index, column, name)
        return positions

    def lists(self, table: Table, column: str) -> list[tuple[int, ...]]:
        """A column of lists. A common row loses the names that this option lacks; its own row has none."""
        lists = []
        for index, (cell, own) in enumerate(zip(table[column], table["Options"], strict=True)):
            names = cell if isinstance(cell, tuple) else ()
            for name in names if own else ():
                if name not in self.of:
                    self._absent(table, index, column, name)
            lists.append(tuple(self.of[name] for name in names if name in self.of))
        return lists

    def lacks_all(self, names: object) -> bool:
        """Whether a cell with a list names nothing that this option has."""
        return names is None or (isinstance(names, tuple) and not any(name in self.of for name in names))

    def _absent(self, table: Table, index: int, column: str, name: object) -> object:
        sheet = self.table.sheet
        if name is not BAD and self.table.complete:
            message = (
                f"the {sheet.noun} {quote(name)} is not in this option. List the option on its row of "
                f"{sheet.name}, or give this row Options that have it."
            )
            self.found.at(table, index, column, message)
        return BAD
