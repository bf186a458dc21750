"""Spreads the diagram over a few printed pages, so that its text stays large enough to read."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from zonemodel.core.figure import Figure
from zonemodel.core.study import Study
from zonemodel.diagram.bars import Network, separate
from zonemodel.diagram.draw import MOST_ZONES, chosen_network
from zonemodel.diagram.fold import cut_across, cut_down
from zonemodel.diagram.legend import legend
from zonemodel.diagram.panels import panels
from zonemodel.diagram.scene import Item, Line, Scene, moved
from zonemodel.diagram.tiers import Rows, assign_rows
from zonemodel.diagram.wiring import Drawn, draw_network

MOST_PAGES = 5
_STRETCH = 1.2
"""A page may be so much too large, since a little shrinking does less harm than another cut."""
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
    widest, tallest = _STRETCH * width, _STRETCH * height - _LEGEND_HEIGHT
    for most_zones in MOST_ZONES, min(len(study.zones) - 1, 60), 24, 8:
        network, note = chosen_network(study, figures, None, bounds, max(most_zones, 1))
        pieces = [piece for part in separate(network) for piece in _pieces(part, widest, tallest)]
        pages = _pages(pieces, width, height)
        if len(pages) > MOST_PAGES:
            pages = _pages(pieces, widest, tallest)
        if len(pages) <= MOST_PAGES and all(p.width <= widest and p.height <= tallest for p in pages):
            break
    return Printed([_with_legend(page) for page in pages], note)


def _pieces(network: Network, width: float, height: float) -> list[Scene]:
    """In panels if it is too wide. What is then still too wide or too tall is cut, with connectors."""
    rows = assign_rows(network)
    parts = whole = _drawn([network], rows)
    for aim in 1.0, 0.8, 0.65, 0.5:  # a panel's width is only estimated
        if max(drawn.scene.width for _, drawn in parts) <= width:
            break
        parts = _drawn(panels(network, rows, int(aim * width)), rows)
    if max(drawn.scene.width for _, drawn in parts) > width:
        [(_, drawn)] = whole
        fewest = math.ceil(drawn.scene.width / width)
        cuts = filter(None, (cut_across(network, drawn, count) for count in range(fewest, fewest + 3)))
        tried = (_drawn(cut, rows) for cut in cuts)
        parts = next((cut for cut in tried if max(each.scene.width for _, each in cut) <= width), whole)
        # The piece with the sources is read first.
        parts.sort(key=lambda part: min(rows[key] for key in part[0].bars))
    scenes = []
    for part, (scene, _) in parts:
        cut = cut_down(part, rows, math.ceil(1.25 * scene.height / height)) if scene.height > height else None
        scenes += [drawn.scene for _, drawn in _drawn(cut, rows)] if cut else [scene]
    return scenes


def _drawn(parts: Sequence[Network], rows: Rows) -> list[tuple[Network, Drawn]]:
    return [(part, draw_network(part, rows)) for part in parts]


def _pages(pieces: Sequence[Scene], width: float, height: float) -> list[Scene]:
    """Sets the pieces in order, like words in lines and lines on pages."""
    lines: list[Scene] = []
    for piece in pieces:
        if lines and (x := lines[-1].width + _BETWEEN) + piece.width <= width:
            items, _, tall = lines.pop()
            piece = Scene(items + moved(piece.items, x, 0), x + piece.width, max(tall, piece.height))
        lines.append(piece)
    pages: list[Scene] = []
    for line in lines:
        if pages and (y := pages[-1].height + _BETWEEN) + line.height <= height:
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
