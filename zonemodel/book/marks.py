"""How the program knows its own sheets.

The mark is a defined name, local to the sheet, whose value is a text constant. Excel, LibreOffice and
openpyxl all keep it. It repeats the sheet's name, so a sheet that the user copies or renames to keep
it is theirs from then on.
"""

import re
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import count

MARK_NAME = "zonemodel_sheet"
WIDE_FLAG = "zonemodel_wide"
"""Is defined in a workbook in which a name of the whole book stands in for a local one that Excel refused."""


@dataclass(frozen=True, slots=True)
class Mark:
    sheet: str
    page: str
    fingerprint: str
    """Of the inputs that the sheet was made from."""

    def formula(self) -> str:
        """The defined name's value, without the leading "="."""
        return f'"{self.sheet}/{self.page}/{self.fingerprint}"'


def read_mark(sheet: str, formula: str) -> Mark | None:
    """The mark that a sheet's defined name holds, if it was made for that sheet."""
    parts = formula.removeprefix("=").strip('"').split("/")
    return Mark(*parts) if len(parts) == 3 and parts[0] == sheet else None


def wide_name(name: str, sheet: str) -> str:
    return f"{name}_{zlib.crc32(sheet.encode()):08x}"


def wide_formula(formula: str, sheet: str) -> str:
    """It refers to an empty column, so that Excel changes it when the sheet is renamed or deleted."""
    return f"{formula}&T('" + sheet.replace("'", "''") + "'!$XFD:$XFD)"


def read_wide(formula: str, sheet: str) -> str:
    """The text constant in a name of the whole book, if that still refers to the sheet."""
    found = re.fullmatch(r"""=?(".*")&T\('?(.*?)'?![$A-Z:]+\)""", formula)
    return found[1] if found and found[2].replace("''", "'") == sheet else ""


def sheet_for(page: str, sheets: Iterable[str], marks: Mapping[str, Mark]) -> str:
    """The sheet that holds a page: ours if there is one, else a name that the user has not taken."""
    for sheet, mark in marks.items():
        if mark.page == page:
            return sheet
    taken = {sheet.casefold() for sheet in sheets}
    names = (page if n == 0 else f"{page} (zonemodel{'' if n == 1 else f' {n}'})" for n in count())
    return next(name for name in names if name.casefold() not in taken)
