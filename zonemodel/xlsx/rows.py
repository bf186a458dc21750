"""The cells of a page as XML, made a batch of rows at a time."""

import heapq
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from zonemodel.book import column_letters
from zonemodel.report.page import Block, Page, Value
from zonemodel.xlsx.markup import escape_cell

_LONGEST_TEXT = 32_767  # Excel's limit, in UTF-16 units
_PLAIN_TEXT = re.compile(r"[!#-%'-;=?-^`-~](?:[ !#-%'-;=?-^`-~]{0,1000}(?<! ))")
_NOT_FINITE = re.compile(r'"><v>(?:nan|-?inf)<')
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
            yield _encode(batch)
            batch = []
    yield _encode(batch)


def _encode(rows: list[str]) -> bytes:
    """A page's numbers are finite. Should one not be, it shows as an error and the file stays sound."""
    return _NOT_FINITE.sub('" t="e"><v>#NUM!<', "".join(rows)).encode()


def _runs(block: Block, styles: Sequence[int]) -> Iterator[tuple[int, int, str]]:
    """The row, first column and cells of each row of a block."""
    heads = [f'<c r="{column_letters(block.left + offset)}' for offset in range(len(styles))]
    tails = [f'" s="{index}"' for index in styles]
    for row, values in enumerate(block.rows, block.top):
        if len(values) > len(styles):
            raise ValueError("A block needs a style for each of its columns.")
        number = str(row + 1)
        cells = [
            f"{head}{number}{tail}><v>{value!r}</v></c>"
            if type(value) is float
            else f"{head}{number}{tail}{_content(value)}"
            for value, head, tail in zip(values, heads, tails, strict=False)
        ]
        yield row, block.left, "".join(cells)


@lru_cache(maxsize=1 << 15)
def _content(value: Value) -> str:
    """The rest of a cell's XML. Inline text leaves the shared strings alone and is never a formula."""
    if value is None or value == "":
        return "/>"
    if not isinstance(value, str):
        return f"><v>{repr(float(value)).removesuffix('.0')}</v></c>"
    if _PLAIN_TEXT.fullmatch(value):
        return f' t="inlineStr"><is><t>{value}</t></is></c>'
    units = value.encode("utf-16-le", "replace")[: 2 * _LONGEST_TEXT]
    text = escape_cell(units.decode("utf-16-le", "ignore"))
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
