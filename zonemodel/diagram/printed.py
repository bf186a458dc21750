"""Spreads the diagram over a few printed pages, so that its text stays large enough to read."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from zonemodel.core.figure import Figure
from zonemodel.core.study import Study
from zonemodel.diagram.draw import MOST_ZONES, chosen_network
from zonemodel.diagram.fold import cut_across, cut_down
from zonemodel.diagram.legend import legend
from zonemodel.diagram.network import Network, separate
from zonemodel.diagram.panels import panels
from zonemodel.diagram.rows import Rows, assign_rows
from zonemodel.diagram.scene import Item, Line, Scene, moved
from zonemodel.diagram.wiring import draw_network

MOST_PAGES = 4
_BETWEEN = 30
_MARGIN = 4
_LEGEND_WIDTH = 640
_LEGEND_HEIGHT = 90
"""The room that is kept for the legend, in pixels."""


class Printed(NamedTuple):
    pages: list[Scene]
    note: str
    """Says what is left out, if anything is."""


def printed(
    study: Study, figures: Sequence[Figure], bounds: Collection[int], width: int, height: int
) -> Printed:
    """Pages of about this many pixels at most. What will not fit on them gives way to one point's supply."""
    for most_zones in MOST_ZONES, min(len(study.zones) - 1, 60), 24, 8:
        network, note = chosen_network(study, figures, None, bounds, max(most_zones, 1))
        pieces = [piece for part in separate(network) for piece in _pieces(part, width, height)]
        pages = _pages(pieces, width, height - _LEGEND_HEIGHT)
        if len(pages) <= MOST_PAGES and all(_fits(page, width, height) for page in pages):
            break
    return Printed([_with_legend(page) for page in pages], note)


def _fits(scene: Scene, width: int, height: int) -> bool:
    """A little shrinking does less harm than another cut."""
    return scene.width <= 1.2 * width and scene.height <= 1.2 * height - _LEGEND_HEIGHT


def _pieces(network: Network, width: int, height: int) -> list[Scene]:
    rows = assign_rows(network)
    whole = draw_network(network, rows)
    parts = [(network, whole.scene)]
    if whole.scene.width > 1.2 * width:
        for aim in 1.15, 1.0, 0.8, 0.6:  # a panel's width is only estimated
            parts = _drawn(panels(network, rows, int(aim * width)), rows)
            if max(scene.width for _, scene in parts) <= 1.2 * width:
                break
        else:
            cut = cut_across(network, whole, math.ceil(whole.scene.width / width))
            parts = _drawn(cut, rows) if cut else [(network, whole.scene)]
    scenes = []
    for part, scene in parts:
        count = math.ceil(scene.height / (height - 2 * _LEGEND_HEIGHT))
        cut = None if _fits(scene._replace(width=0), width, height) else cut_down(part, rows, count)
        scenes += [each for _, each in _drawn(cut, rows)] if cut else [scene]
    return scenes


def _drawn(parts: Sequence[Network], rows: Rows) -> list[tuple[Network, Scene]]:
    return [(part, draw_network(part, rows).scene) for part in parts]


def _pages(pieces: Sequence[Scene], width: int, height: int) -> list[Scene]:
    """Sets the pieces in order, like words in lines and lines on pages."""
    lines: list[Scene] = []
    for piece in pieces:
        if lines and (x := lines[-1].width + _BETWEEN) + piece.width <= width:
            items, _, tall = lines.pop()
            piece = Scene(items + moved(piece.items, x, 0), x + piece.width, max(tall, piece.height))
        lines.append(piece)
    pages: list[Scene] = []
    for line in lines:
        if pages and (y := pages[-1].height + _BETWEEN) + line.height <= 1.1 * height:
            items, wide, _ = pages.pop()
            line = Scene(items + moved(line.items, 0, y), max(wide, line.width), y + line.height)
        pages.append(line)
    return pages


def _with_legend(body: Scene) -> Scene:
    width, y = max(body.width, _LEGEND_WIDTH), body.height + 12
    key = legend(body.items, width)
    items: list[Item] = moved(body.items, (width - body.width) // 2, 0)
    items += [Line(0, y, width, y, "grey", 0.5), *moved(key.items, 0, y + 4)]
    return Scene(moved(items, _MARGIN, _MARGIN), width + 2 * _MARGIN, y + 4 + key.height + 2 * _MARGIN)
