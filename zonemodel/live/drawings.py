"""Native charts and pictures on a sheet of the open workbook."""

import tempfile
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import xlwings as xw

from zonemodel.book import column_letters
from zonemodel.book.page import DRAWING_PREFIX, SERIES_COLOURS, Area, Chart, Page, Picture
from zonemodel.live.native import Native
from zonemodel.live.ranges import Tab, reference

POINTS_PER_PIXEL = 0.75
BAR_GAP = 60
TITLE_POINTS = 12


def picture_labels(page: Page) -> list[str]:
    return [f"picture {len(page.charts) + number}" for number, _ in enumerate(page.pictures, 1)]


def has_all(tab: Tab, page: Page) -> bool:
    labels = [f"chart {number}" for number, _ in enumerate(page.charts, 1)] + picture_labels(page)
    shapes = tab.sheet.shapes if labels else ()
    return all(DRAWING_PREFIX + label in shapes for label in labels)


def remove_pictures(tab: Tab, page: Page) -> None:
    for label in picture_labels(page):
        tab.sheet.shapes[DRAWING_PREFIX + label].delete()


def remove_ours(tab: Tab) -> None:
    # From the end, because on macOS a shape is known by its place in the list.
    for shape in reversed(list(tab.sheet.shapes)):
        if shape.name.startswith(DRAWING_PREFIX):
            shape.delete()


def add_picture(tab: Tab, picture: Picture, label: str, native: Native, lower_by: float = 0) -> None:
    corner, name = tab.cell(picture.row, picture.column), DRAWING_PREFIX + label
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "picture.png").resolve()
        file.write_bytes(picture.png)
        width, height = picture.width * POINTS_PER_PIXEL, picture.height * POINTS_PER_PIXEL
        left, top = corner.left, corner.top + lower_by
        tab.sheet.pictures.add(file, left=left, top=top, width=width, height=height, name=name)
    native.finish_drawing(tab.sheet.shapes[name], picture.description)


def add_chart(tab: Tab, spec: Chart, number: int, native: Native) -> None:
    corner, name = tab.cell(spec.row, spec.column), f"{DRAWING_PREFIX}chart {number}"
    width, height = spec.width * POINTS_PER_PIXEL, spec.height * POINTS_PER_PIXEL
    chart = tab.sheet.charts.add(corner.left, corner.top, width, height, name=name)
    try:
        _plot(chart, tab, spec, native)
    except Exception:
        chart.delete()  # one that is half made might show the wrong cells
        raise
    _label(chart, spec, native)
    native.finish_drawing(tab.sheet.shapes[name], spec.title)


def _plot(chart: xw.Chart, tab: Tab, spec: Chart, native: Native) -> None:
    """Excel guesses which cells of a source are labels, so each series is then told its own."""
    data, columns = spec.data, spec.series

    def below_name(column: int) -> xw.Range:
        return tab.cells(Area(data.top + 1, column, data.bottom, column))

    source = replace(data, left=data.left + 1, right=data.left + len(columns))
    chart.set_source_data(tab.cells(source), plot_by="columns")
    chart.chart_type = "bar_stacked" if spec.kind == "bar" else "bar_clustered"
    if len(list(chart.series)) != len(columns):
        raise ValueError("it did not find every series")
    if not spec.has_bars:
        chart.chart_type = "xy_scatter_lines"  # only now: a scatter chart takes a source's first column as x
    for (categories, column), series, colour in zip(columns, chart.series, cycle(SERIES_COLOURS)):
        native.set_series_cells(series, below_name(categories), below_name(column))
        series.name = "=" + reference(tab.name, f"${column_letters(column)}${data.top + 1}")
        if spec.has_bars:
            series.fill_color = f"#{colour}"
        elif spec.kind == "line":
            series.set(line_color=f"#{colour}", marker_style="circle", marker_size=6)
            series.set(marker_foreground_color=f"#{colour}", marker_background_color=f"#{colour}")
        else:
            series.set(line_color=f"#{colour}", marker_style="none")


def _label(chart: xw.Chart, spec: Chart, native: Native) -> None:
    chart.title = _text(spec.title)
    if spec.series[1:]:
        chart.legend.position = "bottom"
    else:
        chart.legend.visible = False
    for axis, title, number_format in (
        (chart.category_axis, spec.category_title, spec.x_format),
        (chart.value_axis, spec.value_title, spec.value_format),
    ):
        axis.title = _text(title)
        if number_format != "General":  # Excel in other languages has other words for it
            axis.number_format = number_format
    if spec.x_range:
        chart.category_axis.set(minimum_scale=spec.x_range[0], maximum_scale=spec.x_range[1])
    if spec.kind != "tornado":
        chart.value_axis.minimum_scale = 0
    if spec.has_bars:
        # The first category on top, and the value axis still at the foot.
        chart.category_axis.set(reverse_order=True, crosses="maximum")
        native.space_bars(chart, BAR_GAP)
    if spec.title:
        native.set_title_size(chart, TITLE_POINTS)


def _text(title: str) -> str | None:
    """A title that starts with "=" would be taken for a formula."""
    return f" {title}" if title.startswith("=") else title or None
