"""The details of an OpenDocument spreadsheet, from its XML."""

import datetime
import re
from itertools import product

from zonemodel import limits
from zonemodel.book import BadCell, Cell
from zonemodel.book.page import Area
from zonemodel.foreign.details import Details
from zonemodel.xlsx.markup import feed, new_parser, too_large
from zonemodel.xlsx.package import Package

_CONTENT = "content.xml"
_CELLS = ("table-cell", "covered-table-cell")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/?[AVD]|Err:\d+")
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_WITH_UNIT = re.compile(r"[-+]?[\d.,][\d.,\s']*(?:[eE][-+]?\d+)?\s*([^\d\s.,].*)")


def ods_details(data: bytes) -> dict[str, Details]:
    """Of every sheet, since python-calamine unpacks them all and so each must be within the limit."""
    walk, parser = _Walk(), new_parser(_CONTENT)
    parser.StartElementHandler, parser.EndElementHandler = walk.start, walk.end
    parser.CharacterDataHandler = walk.characters
    for chunk in Package(data).chunks(_CONTENT):
        feed(parser, chunk, _CONTENT)
    feed(parser, b"", _CONTENT, last=True)
    return walk.sheets


class _Walk:
    def __init__(self) -> None:
        self.sheets: dict[str, Details] = {}
        self.details = Details()
        self.path: list[str] = []
        self.rows, self.column, self.width = range(0), 0, 0
        self.cell: dict[str, str] = {}
        self.shown: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.path.append(name := tag.rpartition(":")[2])
        if name == "p" and self.path[-2] in _CELLS:
            self.shown = self.shown or ""
        if name not in ("table", "table-row", *_CELLS) or any(each in _CELLS for each in self.path[:-1]):
            return
        given = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if name == "table":
            self.details = self.sheets.setdefault(given.get("name", ""), Details())
            self.rows, self.width = range(0), 0
        elif name == "table-row":
            self.rows = range(self.rows.stop, self.rows.stop + int(given.get("number-rows-repeated", 1)))
            self.column = 0
        else:
            if any(key.endswith(":value-type") and value == "error" for key, value in attributes.items()):
                given["value-type"] = "error"  # LibreOffice gives two types
            self.cell, self.shown = given, None

    def characters(self, text: str) -> None:
        if self.shown is not None and "p" in self.path and "annotation" not in self.path:
            self.shown += text

    def end(self, _: str) -> None:
        if self.path.pop() not in _CELLS or any(each in _CELLS for each in self.path):
            return
        columns = range(self.column, self.column + int(self.cell.get("number-columns-repeated", 1)))
        self.column = columns.stop
        high, wide = (int(self.cell.get(f"number-{each}-spanned", 1)) for each in ("rows", "columns"))
        if high * wide > 1:
            top, left = self.rows.start, columns.start
            self.details.merges.append(Area(top, left, top + high - 1, left + wide - 1))
        if not (self.shown or self.cell.keys() & {"value-type", "formula"}):
            return
        self.width = max(self.width, columns.stop)
        if self.width * self.rows.stop > limits.CELLS:
            raise too_large(f"a sheet spans more than {limits.CELLS:,} cells")
        if (value := self._value()) is not None:
            self.details.cells |= dict.fromkeys(product(self.rows, columns), value)
        elif unit := self._unit():
            self.details.units |= dict.fromkeys(product(self.rows, columns), unit)

    def _value(self) -> Cell:
        """Older programs store an error as the number 0, and only the text that is shown tells."""
        kind = self.cell.get("value-type")
        if kind == "error" or ("formula" in self.cell and _ERROR.fullmatch(self.shown or "")):
            return BadCell(self.shown or "#VALUE!")
        if kind is None:
            return BadCell(None) if self.shown is None else self.shown or None
        if (time := _DURATION.fullmatch(self.cell.get("time-value", ""))) and int(time[1]) >= 24:
            return datetime.timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=float(time[3]))
        return None

    def _unit(self) -> str:
        if self.cell.get("value-type") == "percentage":
            return "%"
        shown = (
            _WITH_UNIT.fullmatch((self.shown or "")[:100]) if self.cell.get("value-type") == "float" else None
        )
        unit = shown[1].strip() if shown and not re.search(r"\d", shown[1][:2]) else ""
        return "percent" if unit == "%" else unit
