"""Native charts and pictures on a sheet of the open workbook."""

import tempfile
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import xlwings as xw

from zonemodel.book import column_letters
from zonemodel.live.native import Native, cell_at, cells_of, reference
from zonemodel.report.page import DRAWING_PREFIX, SERIES_COLOURS, Chart, Picture

POINTS_PER_PIXEL = 0.75
BAR_GAP = 60
TITLE_POINTS = 12


def remove_ours(sheet: xw.Sheet) -> None:
    # From the end, because on macOS a shape is known by its place in the list.
    for shape in reversed(list(sheet.shapes)):
        if shape.name.startswith(DRAWING_PREFIX):
            shape.delete()


def add_picture(sheet: xw.Sheet, picture: Picture, label: str, native: Native, lower_by: float = 0) -> None:
    corner, name = cell_at(sheet, picture.row, picture.column), DRAWING_PREFIX + label
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "picture.png").resolve()
        file.write_bytes(picture.png)
        width, height = picture.width * POINTS_PER_PIXEL, picture.height * POINTS_PER_PIXEL
        left, top = corner.left, corner.top + lower_by
        sheet.pictures.add(file, left=left, top=top, width=width, height=height, name=name)
    native.finish_drawing(sheet.shapes[name], picture.description)


def add_chart(
    sheet: xw.Sheet, sheet_name: str, spec: Chart, number: int, value_format: str, native: Native
) -> None:
    corner, name = cell_at(sheet, spec.row, spec.column), f"{DRAWING_PREFIX}chart {number}"
    width, height = spec.width * POINTS_PER_PIXEL, spec.height * POINTS_PER_PIXEL
    chart = sheet.charts.add(corner.left, corner.top, width, height, name=name)
    try:
        _plot(chart, sheet, sheet_name, spec, native)
    except Exception:
        chart.delete()  # one that is half made might show the wrong cells
        raise
    _label(chart, spec, value_format, native)
    native.finish_drawing(sheet.shapes[name], spec.title)


def _plot(chart: xw.Chart, sheet: xw.Sheet, sheet_name: str, spec: Chart, native: Native) -> None:
    """Excel guesses which cells of a source are labels, so each series is then told its own."""
    data = spec.data
    body = replace(data, top=data.top + 1)
    chart.set_source_data(cells_of(sheet, replace(data, left=data.left + 1)), plot_by="columns")
    chart.chart_type = "bar_clustered" if spec.kind in ("bar", "tornado") else "column_clustered"
    all_series = list(chart.series)
    if len(all_series) != data.right - data.left:
        raise ValueError("it did not find every series")
    if spec.kind == "line":
        chart.chart_type = "xy_scatter_lines"  # only now: a scatter chart takes a source's first column as x
    for column, (series, colour) in enumerate(zip(chart.series, cycle(SERIES_COLOURS)), data.left + 1):
        native.set_series_values(series, cells_of(sheet, replace(body, left=column, right=column)))
        series.name = "=" + reference(sheet_name, f"${column_letters(column)}${data.top + 1}")
        if spec.kind == "line":
            series.set(line_color=f"#{colour}", marker_style="circle", marker_size=6)
            series.set(marker_foreground_color=f"#{colour}", marker_background_color=f"#{colour}")
        else:
            series.fill_color = f"#{colour}"
    chart.set_x_axis_values(cells_of(sheet, replace(body, right=data.left)))


def _label(chart: xw.Chart, spec: Chart, value_format: str, native: Native) -> None:
    chart.title = _text(spec.title)
    if spec.data.right - spec.data.left > 1:
        chart.legend.position = "bottom"
    else:
        chart.legend.visible = False
    chart.category_axis.title = _text(spec.category_title)
    chart.value_axis.title = _text(spec.value_title)
    if value_format != "General":  # Excel in other languages has other words for it
        chart.value_axis.number_format = value_format
    if spec.kind in ("bar", "column"):
        chart.value_axis.minimum_scale = 0
    if spec.kind in ("bar", "tornado"):
        # The first category on top, and the value axis still at the foot.
        chart.category_axis.set(reverse_order=True, crosses="maximum")
    if spec.kind != "line":
        native.space_bars(chart, BAR_GAP, 100 if spec.kind == "tornado" else 0)
    if spec.title:
        native.set_title_size(chart, TITLE_POINTS)


def _text(title: str) -> str | None:
    """A title that starts with "=" would be taken for a formula."""
    return f" {title}" if title.startswith("=") else title or None
