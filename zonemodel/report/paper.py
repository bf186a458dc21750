"""Where a sheet's printed pages end, so that no chart is cut and no heading is left behind."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from zonemodel.book.page import Page
from zonemodel.report.table import LINE, pixels

SHAPE = 0.64
"""Height to width within the margins: a little under that of A4 in landscape, so it suits Letter too."""


def paginated(page: Page, seams: Sequence[int], runs_on: int | None) -> Page:
    """`seams` are the rows above which a page may end, and last the row below all.

    `runs_on` is the header of a last table of any length, which is repeated if it needs more pages.
    """

    def height(top: int, end: int) -> float:
        return LINE * (end - top) + sum(tall - LINE for row, tall in page.heights.items() if top <= row < end)

    room = SHAPE * 0.75 * sum(map(pixels, page.widths)) - height(0, 1)  # in points, below the title
    breaks, used = [], 0.0
    for top, end in pairwise(dict.fromkeys([1, *seams])):
        needed = height(top, end)
        if used + needed > room and runs_on and top <= runs_on < end:
            breaks += [top] * (used > 0.75 * room)
            return replace(page, breaks=breaks, repeated_row=runs_on)
        # What needs several pages anyway starts right below a few opening lines.
        if used + needed > room and used > (0.3 * room if needed > 1.5 * room else 0):
            breaks.append(top)
            used = 0
        used += needed
    return replace(page, breaks=breaks)
