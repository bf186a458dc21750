"""The network as cells in rows, with every link cut into spans from one row to the next."""

from dataclasses import dataclass, field
from itertools import pairwise

from zonemodel.diagram.bars import Bar, Link, Network
from zonemodel.diagram.tiers import Rows


@dataclass(eq=False, slots=True)
class Cell:
    """A bar. Or without one: a long link passing through the row, or a tie turning back up in it."""

    row: int
    bar: Bar | None = None
    ups: list["Span"] = field(default_factory=list)
    downs: list["Span"] = field(default_factory=list)
    ties: dict["Cell", Link] = field(default_factory=dict)
    """To the bars at its sides."""
    place: int = 0
    """In its row, from the left."""
    depth: int = 0
    """How many rows hang from it."""

    def trunk(self) -> "Span | None":
        """The span down to a branch that runs on well beyond all the others, if there is one."""
        spans = sorted(self.downs, key=lambda span: -span.lower.depth)
        if len(spans) > 1 and spans[0].lower.depth > spans[1].lower.depth + 1:
            return spans[0]
        return None


@dataclass(eq=False, slots=True)
class Span:
    upper: Cell
    lower: Cell
    link: Link
    last: bool
    """The last span of a link carries its breaker."""


Grid = list[list[Cell]]


def grid_of(network: Network, rows: Rows) -> Grid:
    used = {row: index for index, row in enumerate(sorted({rows[key] for key in network.bars}))}
    cells = {key: Cell(used[rows[key]], bar) for key, bar in network.bars.items()}
    others = []
    for link in network.links:
        upper, lower = sorted((cells[link.origin], cells[link.target]), key=lambda cell: cell.row)
        if upper.row < lower.row:
            passing = [Cell(row) for row in range(upper.row + 1, lower.row)]
            others += passing
            for above, below in pairwise([upper, *passing, lower]):
                _connect(Span(above, below, link, last=below is lower))
        elif len(upper.ties) < 2 and len(lower.ties) < 2 and lower not in run_from(upper):
            upper.ties[lower] = lower.ties[upper] = link
        else:
            turn = Cell(upper.row + 1)
            others.append(turn)
            _connect(Span(upper, turn, link, last=False))
            _connect(Span(lower, turn, link, last=True))

    every = [*cells.values(), *others]
    grid: Grid = [[] for _ in range(max(cell.row for cell in every) + 1)]
    for cell in every:
        grid[cell.row].append(cell)
    for row in reversed(grid):
        for cell in row:
            cell.depth = max((span.lower.depth + 1 for span in cell.downs), default=0)
    return grid


def _connect(span: Span) -> None:
    span.upper.downs.append(span)
    span.lower.ups.append(span)


def run_from(end: Cell) -> list[Cell]:
    """The cells that are tied side by side, starting from one end of them."""
    run = [end]
    for cell in run:
        run += [other for other in cell.ties if other not in run]
    return run
