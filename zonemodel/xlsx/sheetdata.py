"""The cells of a page as XML, made a batch of rows at a time."""

import heapq
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby, islice, repeat
from math import isfinite
from operator import itemgetter
from typing import Any

from zonemodel.book import column_letters
from zonemodel.book.page import Block, Page, Value
from zonemodel.xlsx.markup import escape_cell

_LONGEST_TEXT = 32_767  # Excel's limit, in UTF-16 units
_PLAIN_TEXT = re.compile(r"(?! )[ -%'-;=?-^`-~]{1,1000}(?<! )")  # ASCII but for & < > _, no space at the ends
_BATCH = 1_000


def rows_xml(page: Page, styles: Sequence[Sequence[int]]) -> Iterator[bytes]:
    """`styles` has the index of the style of each column of each block."""
    runs = [_runs(block, indexes) for block, indexes in zip(page.blocks, styles, strict=True)]
    sized = ((row, 0, "") for row in sorted(page.heights))
    batch = []
    for row, parts in groupby(heapq.merge(sized, *runs), itemgetter(0)):
        height = f' ht="{page.heights[row]:g}" customHeight="1"' if row in page.heights else ""
        batch.append(f'<row r="{row + 1}"{height}>{"".join([part[2] for part in parts])}</row>')
        if len(batch) == _BATCH:
            yield "".join(batch).encode()
            batch = []
    yield "".join(batch).encode()


def _runs(block: Block, styles: Sequence[int]) -> Iterator[tuple[int, int, str]]:
    """The row, first column and cells of each row of a block.

    They are made a column at a time, which leaves the loops over cells to built-in functions.
    """
    top = block.top
    for width, alike in groupby(block.rows, len):
        if width > len(styles):
            raise ValueError("A block needs a style for each of its columns.")
        openings = [*(f'<c r="{column_letters(block.left + offset)}' for offset in range(width)), ""]
        while rows := list(islice(alike, _BATCH)):
            numbers = list(map(str, range(top + 1, top + 1 + len(rows))))
            pieces: list[Iterable[str]] = [repeat(openings[0], len(rows))]
            for values, style, following in zip(zip(*rows, strict=True), styles, openings[1:], strict=False):
                pieces += numbers, *_column(values, f'" s="{style}"', following)
            yield from zip(count(top), repeat(block.left), map("".join, zip(*pieces, strict=False)))
            top += len(rows)


def _column(values: Sequence[Any], style: str, following: str) -> list[Iterable[str]]:
    """All from the address of each cell to the next one's. A value that repeats is spelled only once."""
    distinct = set(values)
    kinds = set(map(type, values)) if 2 * len(distinct) > len(values) else None
    if kinds == {float} and isfinite(sum(distinct)):
        return [repeat(f"{style}><v>"), map(repr, values), repeat(f"</v></c>{following}")]
    if kinds == {str} and all(map(_PLAIN_TEXT.fullmatch, distinct)):
        return [repeat(f'{style} t="inlineStr"><is><t>'), values, repeat(f"</t></is></c>{following}")]
    contents = {value: f"{style}{_content(value)}{following}" for value in distinct}
    return [map(contents.__getitem__, values)]


def _content(value: Value) -> str:
    """The rest of a cell's XML. Inline text leaves the shared strings alone and is never a formula."""
    if value is None or value == "":
        return "/>"
    if not isinstance(value, str):
        if not isfinite(value):  # No page should have one, but the file stays sound.
            return ' t="e"><v>#NUM!</v></c>'
        return f"><v>{repr(float(value)).removesuffix('.0')}</v></c>"
    if _PLAIN_TEXT.fullmatch(value):
        return f' t="inlineStr"><is><t>{value}</t></is></c>'
    units = value.encode("utf-16-le", "replace")[: 2 * _LONGEST_TEXT]
    text = escape_cell(units.decode("utf-16-le", "ignore"))
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
