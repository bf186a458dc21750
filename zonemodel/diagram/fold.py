"""Brings a network that is very wide or very deep nearer to the shape of a page."""

import math
from collections import defaultdict
from itertools import accumulate, pairwise

from zonemodel.diagram.labels import NAME, PLAIN, SMALL, label, stacked
from zonemodel.diagram.network import Bar, Link, Network, Stub, groups
from zonemodel.diagram.rows import Rows, assign_rows
from zonemodel.diagram.scene import Scene
from zonemodel.diagram.wiring import Drawn, draw_network

ASPECT = 1.5
"""The width over the height of a page."""
_WIDE = 1900
_DEEP = 1400
"""Pixels up to which a network is left in its natural shape."""
_MOST_CUT = 4
"""Links that may be replaced by connectors at each cut."""


def page_size(width: float, height: float) -> float:
    """The height of the smallest page that holds this."""
    return max(width / ASPECT, height)


def draw_folded(network: Network) -> list[Scene]:
    """One connected network, in one piece or in several that connectors join."""
    rows = assign_rows(network)
    drawn = draw_network(network, rows)
    _, width, height = drawn.scene
    pieces = None
    if width > max(_WIDE, 2.2 * height):
        if shelved := _shelved(network, rows, drawn):
            scene = draw_network(*shelved).scene
            if page_size(scene.width, scene.height) < 0.8 * page_size(width, height):
                return [scene]
        count = math.ceil(math.sqrt(width / height / ASPECT))
        pieces = _cut(network, {key: x * count // width for key, x in drawn.x.items()})
    elif height > max(_DEEP, 1.5 * width):
        count = math.ceil(math.sqrt(height / width))
        depth = max(rows.values()) + 1
        pieces = _cut(network, {key: row * count // depth for key, row in rows.items()})
    return [draw_network(piece, rows).scene for piece in pieces] if pieces else [drawn.scene]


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


def _shelved(network: Network, rows: Rows, drawn: Drawn) -> tuple[Network, Rows] | None:
    """Stacks the branches below some row on shelves. The row and the number of shelves go by an estimate."""
    depth = max(rows.values()) + 1
    pitch = drawn.scene.height / depth

    def breadth(keys: list[int]) -> int:
        sums: dict[int, int] = defaultdict(int)
        for key in keys:
            sums[rows[key]] += network.bars[key].label.width + 50
        return max(sums.values())

    plans = []
    for cut in range(depth - 1):
        branches = groups((key for key in network.bars if rows[key] > cut), network.links)
        branches.sort(key=lambda branch: min(drawn.x[key] for key in branch))
        widths = [breadth(branch) for branch in branches]
        above = breadth([key for key in network.bars if rows[key] <= cut])
        for count in range(2, min(len(branches), 8) + 1):
            shelves: list[list[int]] = [[] for _ in range(count)]
            filled = [0] * count
            for branch, width, end in zip(branches, widths, accumulate(widths), strict=True):
                index = int((end - width / 2) * count / sum(widths))
                shelves[index] += branch
                filled[index] += width
            shelves = [shelf for shelf in shelves if shelf]
            height = pitch * (cut + sum(max(rows[key] for key in shelf) - cut + 0.6 for shelf in shelves))
            # Of two plans of about one size, the higher cut continues fewer bars.
            plans.append((page_size(max(above, *filled), height) * 1.2**cut, cut, shelves))
    if not plans:
        return None
    _, cut, shelves = min(plans)
    return _stack(network, rows, cut, shelves)


def _stack(network: Network, rows: Rows, cut: int, shelves: list[list[int]]) -> tuple[Network, Rows]:
    """Moves each shelf below the one before. A bar that feeds a lower shelf is continued just above it."""
    bars, links, new_rows = dict(network.bars), list(network.links), dict(rows)
    lowest = {key: key for key in bars}
    for before, shelf in pairwise(shelves):
        top = max(new_rows[key] for key in before) + 1
        new_rows |= {key: rows[key] - cut + top for key in shelf}
        entering = defaultdict(list)
        for index, link in enumerate(network.links):
            for upper, lower in (link.origin, link.target), (link.target, link.origin):
                if lower in shelf and rows[upper] <= cut:
                    entering[upper].append(index)
        for upper, indices in entering.items():
            if len(indices) == 1 and lowest[upper] == upper:
                continue
            key, bar = -len(bars), bars[upper]
            bars[key] = Bar(bar.zone, bar.name, stacked([label(bar.name, NAME), label("continued", SMALL)]))
            new_rows[key] = top
            links.append(Link(lowest[upper], key, "riser"))
            lowest[upper] = key
            for index in indices:
                link = links[index]
                links[index] = (
                    link._replace(origin=key) if link.origin == upper else link._replace(target=key)
                )
    return Network(bars, links), new_rows
