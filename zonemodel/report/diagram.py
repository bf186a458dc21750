"""The one-line diagram with the points' figures, and its sheet."""

from dataclasses import replace

from zonemodel.book.page import Area, Block, Page, Picture
from zonemodel.core.figure import Figure
from zonemodel.core.solve import Results
from zonemodel.diagram.draw import Diagram, draw
from zonemodel.report import look, sheets
from zonemodel.report.network_tables import ORIGINAL_NOTE


def diagram_of(results: Results, point: int | None = None) -> Diagram:
    figures, bounds = shown_figures(results)
    return draw(results.study, figures, point, bounds)


def shown_figures(results: Results) -> tuple[list[Figure], set[int]]:
    """Each point's figure, and the points that show an upper bound for want of simulated interruptions."""
    bounds = {
        index: each.estimate.upper_bound
        for index, each in enumerate(results.points)
        if each.estimate and each.estimate.upper_bound
    }
    return [bounds.get(index, each.figure) for index, each in enumerate(results.points)], set(bounds)


def diagram_page(results: Results) -> Page:
    diagram = diagram_of(results)
    advice = "Drawn from the zone table. Check each link against your own one-line diagram."
    if results.study.settings.method == "original":
        advice += f" {ORIGINAL_NOTE}."
    picture = Picture(diagram.png(), diagram.caption, 1, 0, diagram.width, diagram.height)
    note = Block(0, 0, [[advice]], [look.REMARK])
    widths = [13] * (len(advice) // 13 + 1)  # LibreOffice would not shrink one wide column to fit the paper
    page = Page(sheets.DIAGRAM, [note], widths, {0: 21}, [Area(0, 0, 0, len(widths) - 1)], frozen_rows=1)
    return replace(page, pictures=[picture], gridlines=False, one_page_high=True)
