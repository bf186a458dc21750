"""What is ours on an openpyxl sheet, by the same marks as in a file."""

from typing import Any

from openpyxl.worksheet.worksheet import Worksheet

from zonemodel.book.filling import CELLS_NAME, read_filling
from zonemodel.book.marks import MARK_NAME, Mark, read_mark, read_wide, wide_name
from zonemodel.book.page import DRAWING_PREFIX, Page
from zonemodel.problems import WorkbookError
from zonemodel.pyxl.graft import keep_open
from zonemodel.pyxl.grids import stored_cells
from zonemodel.xlsx.chart import AXIS_IDS
from zonemodel.xlsx.drawing import is_our_png


def mark_of(sheet: Worksheet) -> Mark | None:
    return read_mark(sheet.title, _definition(sheet, MARK_NAME))


def _definition(sheet: Worksheet, name: str) -> str:
    local = next((each.attr_text for key, each in sheet.defined_names.items() if key.lower() == name), "")
    wide = sheet.parent.defined_names.get(wide_name(name, sheet.title))
    return local or (read_wide(wide.attr_text or "", sheet.title) if wide else "")


def check_refillable(sheet: Worksheet) -> None:
    """Refuses a table, a formula, which we never write, or a value outside the cells that we filled."""
    if sheet.tables or sheet._pivots:
        raise _refusal(sheet, f'The sheet "{sheet.title}" has a table on it')
    filling = read_filling(_definition(sheet, CELLS_NAME))
    for cell in stored_cells(sheet):
        if cell.value in (None, ""):
            continue
        ours = filling is None or any(
            area.top < cell.row <= area.bottom + 1 and area.left < cell.column <= area.right + 1
            for area in filling.areas
        )
        if cell.data_type == "f" or not ours:
            raise _refusal(
                sheet, f"{sheet.title}!{cell.coordinate} holds something that zonemodel did not write"
            )


def _refusal(sheet: Worksheet, finding: str) -> WorkbookError:
    return WorkbookError(
        f"{finding}, and new results would destroy it. Nothing was written. Move it to a sheet of your own, "
        f'or rename "{sheet.title}" to keep that sheet as it is, or delete the sheet.'
    )


def remove_drawings(sheet: Worksheet, page: Page) -> None:
    """openpyxl forgets the names of charts, so ours are told by their axes or else by their titles."""
    titles = {(chart.title, frozenset({chart.category_title, chart.value_title})) for chart in page.charts}

    def is_ours(chart: Any) -> bool:
        axes = chart._axes
        named = _text(chart.title), frozenset(_text(axis.title) for axis in axes.values())
        return set(map(str, axes)) == set(AXIS_IDS) or (bool(named[0]) and named in titles)

    sheet._charts = [chart for chart in sheet._charts if not is_ours(chart)]
    sheet._images = [image for image in sheet._images if not _is_our_picture(image)]


def _text(title: Any) -> str:
    paragraphs = title.tx.rich.p if title and title.tx and title.tx.rich else ()
    return "".join(run.t for paragraph in paragraphs for run in paragraph.r)


def _is_our_picture(image: Any) -> bool:
    frame = getattr(image.anchor, "pic", None)
    if frame is not None and frame.nvPicPr.cNvPr.name.startswith(DRAWING_PREFIX):
        return True
    return is_our_png(keep_open(image))
