"""Which of a workbook's sheets are input."""

from collections.abc import Iterable

from zonemodel.book import Grid
from zonemodel.inputs.field import Sheet, columns_in
from zonemodel.inputs.findings import Findings
from zonemodel.inputs.locating.header_row import find_header, top_rows
from zonemodel.inputs.locating.strays import unread_until
from zonemodel.inputs.schema import EQUIPMENT, FORMAT, QUANTITIES, SHEETS
from zonemodel.inputs.text import WORD, clean, fold, nearly, quote, squash

_OURS = {squash(sheet.name): sheet for sheet in (*SHEETS, QUANTITIES)}
_RESULT_WORDS = {"results", "split", "summary"}


def _misspells(name: str, sheet: Sheet) -> bool:
    return nearly(squash(name), squash(sheet.name)) or (sheet is QUANTITIES and squash(name) == "quantity")


def _resembles(name: str, sheet: Sheet) -> bool:
    """As "Setings" and "Breaker list" do."""
    if _RESULT_WORDS.intersection(WORD.findall(fold(clean(name)))):
        return False
    return _misspells(name, sheet) or squash(sheet.name).removesuffix("s") in squash(name)


def wanted_sheets(names: Iterable[str], version: int = FORMAT) -> list[str]:
    """The sheets to read: ours, and those that may have been meant as ours."""
    names = list(names)
    present = {squash(name) for name in names}

    def is_like_ours(name: str) -> bool:
        return any(
            _misspells(name, sheet) if ours in present else _resembles(name, sheet)
            for ours, sheet in _OURS.items()
            if sheet.since <= version
        )

    return [
        name
        for name in names
        if (_OURS[squash(name)].since <= version if squash(name) in _OURS else is_like_ours(name))
    ]


def check_later_sheets(names: Iterable[str], version: int, found: Findings) -> None:
    for name in names:
        sheet = _OURS.get(squash(name))
        if sheet and sheet.since > version:
            found.add(unread_until("this sheet", sheet.since), name, warning=True)


def pick_sheets(grids: Iterable[Grid], version: int, found: Findings) -> tuple[dict[Sheet, Grid], set[Sheet]]:
    """Our sheets, and those that were reported as missing or misnamed."""
    picked: dict[Sheet, Grid] = {}
    others = []
    for grid in grids:
        sheet = _OURS.get(squash(grid.name))
        if sheet is None:
            others.append(grid)
        elif sheet in picked:
            twin = quote(picked[sheet].name)
            found.add(f"this sheet and {twin} are both the {sheet.name} sheet. Rename one.", grid.name)
        else:
            picked[sheet] = grid
    if QUANTITIES in picked and EQUIPMENT in picked and not any(top_rows(picked[EQUIPMENT])):
        del picked[EQUIPMENT]
    ours = [sheet for sheet in _OURS.values() if sheet.since <= version]
    lost = {sheet for sheet in ours for grid in others if _is_misnamed(grid, sheet, version, picked, found)}
    for sheet in SHEETS:
        stand_in = QUANTITIES if sheet is EQUIPMENT else sheet
        if sheet.required and not {sheet, stand_in} & (picked.keys() | lost):
            headers = ", ".join(field.name for field in sheet.columns if field.required)
            found.add(
                f"the workbook has no sheet named {quote(sheet.name)}. Add one with the headers {headers}, "
                'or start from "zonemodel new".'
            )
            lost.add(sheet)
    return picked, lost


def _is_misnamed(grid: Grid, sheet: Sheet, version: int, picked: dict[Sheet, Grid], found: Findings) -> bool:
    misspelt = _misspells(grid.name, sheet)
    if not (misspelt or (sheet not in picked and _resembles(grid.name, sheet))) or not any(top_rows(grid)):
        return False
    ours = columns_in(sheet, version)
    header = find_header(grid, ours)
    fields = header[1] if header else set()
    fits = bool(fields) and all(field in fields for field in ours if field.required)
    if sheet in picked:
        if fits:
            message = f"this sheet is not read, since there is one named {quote(picked[sheet].name)}."
            found.add(message, grid.name, warning=True)
        return False
    serious = (misspelt and bool(fields)) or (sheet.required and fits and sheet is not EQUIPMENT)
    if misspelt or fits:
        found.add(
            f"this sheet is not read, because of its name. Did you mean {quote(sheet.name)}? "
            "If the sheet is your own, give it a name less like ours.",
            grid.name,
            warning=not serious,
        )
    return serious
