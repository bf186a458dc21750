"""Sets the heading, the networks and the legend on one sheet."""

from collections.abc import Sequence
from itertools import accumulate

from zonemodel.diagram.fold import page_size
from zonemodel.diagram.labels import NOTE, PLAIN, TITLE, label, stacked
from zonemodel.diagram.legend import legend
from zonemodel.diagram.scene import Item, Line, Scene, moved

_MARGIN = 24
_BETWEEN = 44
_LEAST_WIDTH = 520
_ONE_ROW = 1100
"""Networks that fit side by side in this width stay so."""


def compose(pieces: Sequence[Scene], title: str, note: str, footnote: str) -> Scene:
    body = _pack(pieces)
    width = max(body.width, _LEAST_WIDTH)
    heading = stacked([label(title, TITLE, width, lines=2), label(note, NOTE, width, lines=6)])
    items: list[Item] = [*heading.at(0, 0)]
    y = heading.height + 20
    items += moved(body.items, (width - body.width) // 2, y)
    y += body.height + 16
    items.append(Line(0, y, width, y, "grey", 0.5))
    key = legend(body.items, width)
    items += moved(key.items, 0, y + 6)
    y += key.height + 10
    foot = label(footnote, PLAIN, width)
    items += foot.at(0, y)
    return Scene(moved(items, _MARGIN, _MARGIN), width + 2 * _MARGIN, y + foot.height + 2 * _MARGIN - 6)


def _pack(pieces: Sequence[Scene]) -> Scene:
    """Sets the pieces in order, like words, at the line width that needs the smallest page."""
    widths = accumulate(piece.width + _BETWEEN for piece in pieces)
    plans = [_corners(pieces, max(width, _ONE_ROW)) for width in widths]
    corners, width, height = min(plans, key=lambda plan: page_size(*plan[1:]))
    items = [item for piece, (x, y) in zip(pieces, corners, strict=True) for item in moved(piece.items, x, y)]
    return Scene(items, width, height)


def _corners(pieces: Sequence[Scene], room: int) -> tuple[list[tuple[int, int]], int, int]:
    corners = []
    x = y = width = height = 0
    for piece in pieces:
        if x and x + piece.width > room:
            x, y = 0, height + _BETWEEN
        corners.append((x, y))
        width, height = max(width, x + piece.width), max(height, y + piece.height)
        x += piece.width + _BETWEEN
    return corners, width, height
