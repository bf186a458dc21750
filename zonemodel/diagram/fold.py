"""Brings a network that is very wide or very deep nearer to the shape of a page."""

import math
from collections import defaultdict

from zonemodel.diagram.bars import Network, Stub
from zonemodel.diagram.labels import PLAIN, label
from zonemodel.diagram.panels import panels
from zonemodel.diagram.scene import Scene
from zonemodel.diagram.tiers import Rows, assign_rows
from zonemodel.diagram.wiring import Drawn, draw_network

ASPECT = 1.5
"""The width over the height of a page."""
_PANEL = 1500
"""The width aimed at for a panel, in pixels."""
_WIDE = 1900
_DEEP = 1400
"""Pixels up to which a network is left in its natural shape."""
_MOST_CUT = 4
"""Links that may be replaced by connectors at each cut."""


def page_size(width: float, height: float) -> float:
    """The height of the smallest page that holds this."""
    return max(width / ASPECT, height)


def draw_folded(network: Network) -> list[Scene]:
    """One connected network, in one piece or in several."""
    rows = assign_rows(network)
    drawn = draw_network(network, rows)
    _, width, height = drawn.scene
    pieces = None
    if width > max(_WIDE, 2.2 * height):
        if len(parts := panels(network, rows, _PANEL)) > 1:
            scenes = [draw_network(part, rows).scene for part in parts]
            if max(scene.width for scene in scenes) < 0.75 * width:
                return scenes
        pieces = cut_across(network, drawn, math.ceil(math.sqrt(width / height / ASPECT)))
    elif height > max(_DEEP, 1.5 * width):
        pieces = cut_down(network, rows, math.ceil(math.sqrt(height / width)))
    return [draw_network(piece, rows).scene for piece in pieces] if pieces else [drawn.scene]


def cut_across(network: Network, drawn: Drawn, count: int) -> list[Network] | None:
    """Into so many pieces from left to right."""
    return _cut(network, {key: x * count // drawn.scene.width for key, x in drawn.x.items()})


def cut_down(network: Network, rows: Rows, count: int) -> list[Network] | None:
    """Into so many pieces from top to bottom."""
    depth = max(rows[key] for key in network.bars) + 1
    return _cut(network, {key: rows[key] * count // depth for key in network.bars})


def _cut(network: Network, piece_of: dict[int, int]) -> list[Network] | None:
    """The pieces, with a pair of connectors for each link that is cut. None if that takes too many."""
    near = defaultdict(list)
    for link in network.links:
        near[link.origin].append(link.target)
        near[link.target].append(link.origin)
    for key, others in near.items():
        if len(others) == 1:
            piece_of[key] = piece_of[others[0]]
    pieces = {piece: Network({}, []) for piece in sorted(set(piece_of.values()))}
    bars = dict(network.bars)
    cuts = 0
    for link in network.links:
        if piece_of[link.origin] == piece_of[link.target]:
            pieces[piece_of[link.origin]].links.append(link)
            continue
        cuts += 1
        start, end = link.origin, link.target
        if link.role == "tie" and piece_of[start] > piece_of[end]:
            start, end = end, start
        leaving = Stub("connector", label(f"to {bars[end].name}", PLAIN), link)
        arriving = Stub("connector", label(f"from {bars[start].name}", PLAIN), link)
        bars[start] = bars[start]._replace(below=(leaving, *bars[start].below))
        bars[end] = bars[end]._replace(above=(arriving, *bars[end].above))
    for key, bar in bars.items():
        pieces[piece_of[key]].bars[key] = bar
    return list(pieces.values()) if cuts <= _MOST_CUT * (len(pieces) - 1) else None
