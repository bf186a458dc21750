"""The cells of a sheet and the shared strings, picked out of their XML a piece at a time.

Regular expressions do this several times faster than a parser's callbacks, but they know only the plain
spelling that Excel, LibreOffice and the common libraries use. So a real parser checks every piece for
soundness first, and XML in any other spelling is first respelled.
"""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from zonemodel import limits
from zonemodel.book import column_letters, column_number
from zonemodel.xlsx import markup
from zonemodel.xlsx.markup import damaged, too_large, unescape_cell
from zonemodel.xlsx.package import Package

T = TypeVar("T")
RawCell = tuple[str, str, str, str, str, str]
"""Column letters, row number and other attributes; then a lone value, a lone text, or any other content."""

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})")
_CELL = re.compile(
    r'<c(?: r="([A-Z]{1,3}+)([0-9]{1,7}+)"([^>/]*+)>'
    r"(?:<v>([^<]++)</v></c>|<is><t>([^<]++)</t></is></c>|(.*?)</c\s*>)"
    r'|(?! r="[^>/]*+/>)[\s>/])',  # An empty cell is passed over; one in another spelling has no address.
    re.DOTALL,
)
_MERGE = re.compile(r"""<mergeCell\s+ref\s*=\s*["']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})["']""")
_STRING = re.compile(r"<si(?:><t>([^<]*+)</t></si>|\s*/>|(?:\s[^>]*)?>(.*?)</si\s*>)", re.DOTALL)
_TEXT = re.compile(r"<rPh[\s>].*?</rPh\s*>|<t(?:\s[^>]*)?(?<!/)>([^<]*)", re.DOTALL)
_PLAIN_START = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:<\?xml(?![^>]*encoding\s*=\s*.(?!utf-8|UTF-8)[\w])[^>]*>)?\s*(?=<(?:worksheet|sst)\s)"
)
_PREFIXED = re.compile(r"xmlns:[^=]{1,50}=\s*.http://[a-z./]*/spreadsheetml/(?:2006/)?main")


class _OtherSpelling(Exception):
    pass


def scan_cells(
    package: Package, part: str, use: Callable[[Iterable[list[RawCell]]], T], merges: set[str] | None = None
) -> T:
    """Hand the cells that are not empty to `use`, in batches. It may be called afresh a second time.

    `merges` gains the ranges that are merged.
    """

    def batches(pieces: Iterable[str]) -> Iterator[list[RawCell]]:
        for piece in pieces:
            cells = _CELL.findall(piece)
            if ("", "", "", "", "", "") in cells:
                raise _OtherSpelling
            if merges is not None and len(merges) < limits.ROWS:
                merges.update(_MERGE.findall(piece))
            yield cells

    try:
        return use(batches(_pieces(_plain(package, part), "<row", part)))
    except _OtherSpelling:
        return use(batches(_pieces(_respelled(package, part, "worksheet"), "<row", part)))


def shared_strings(package: Package, part: str) -> list[str]:
    def collect(texts: Iterable[str]) -> list[str]:
        strings: list[str] = []
        for piece in _pieces(texts, "<si", part):
            strings += [
                rich_text(rich) if rich else unescape_cell(one) for one, rich in _STRING.findall(piece)
            ]
            if len(strings) > limits.CELLS:
                raise too_large(f"it has more than {limits.CELLS:,} different texts")
        return strings

    try:
        return collect(_plain(package, part))
    except _OtherSpelling:
        return collect(_respelled(package, part, "sst"))


def rich_text(xml: str) -> str:
    """The runs of a text joined, without their phonetic guides."""
    return "".join(map(unescape_cell, _TEXT.findall(xml)))


def column_index(letters: str) -> int:
    number = column_number(letters)
    if number >= LAST_COLUMN:
        raise damaged(f"it has a cell in column {letters}, which does not exist")
    return number


def position(address: str) -> tuple[int, int]:
    """The row and column, from 0, of a cell such as "C7"."""
    found = _ADDRESS.fullmatch(address.strip().upper())
    if not found or not 1 <= int(found[2]) <= LAST_ROW:
        raise damaged(f"it has {address[:20]!r} where the address of a cell belongs")
    return int(found[2]) - 1, column_index(found[1])


def corners(reference: str) -> tuple[int, int, int, int]:
    """The top, left, bottom and right of a range such as "A1:C7"."""
    first, _, last = reference.partition(":")
    return (*position(first), *position(last or first))


def _pieces(texts: Iterable[str], opener: str, part: str) -> Iterator[str]:
    """The same text, cut only just before `opener`."""
    rest = ""
    for text in texts:
        rest += text
        if (cut := rest.rfind(opener)) > 0:
            yield rest[:cut]
            rest = rest[cut:]
        if len(rest) > limits.XML_BYTES:
            raise too_large(f"its part {part!r} has a row or text of more than {limits.XML_BYTES >> 20} MB")
    yield rest


def _plain(package: Package, part: str) -> Iterator[str]:
    parser, decoder = markup.new_parser(part), codecs.getincrementaldecoder("utf-8")("replace")
    seam = None
    for chunk in package.chunks(part):
        markup.feed(parser, chunk, part)
        if seam is None:
            if not (start := _PLAIN_START.match(chunk)):
                raise _OtherSpelling
            seam, chunk = "", chunk[start.end() :]
        text = decoder.decode(chunk)
        if _is_unusual(text) or _is_unusual(seam + text[:200]):
            raise _OtherSpelling
        seam = text[-200:]
        yield text
    markup.feed(parser, b"", part, last=True)


def _is_unusual(text: str) -> bool:
    """Whether there is a comment, CDATA, an instruction, or a prefix for the main namespace."""
    return ("!" in text and "<!" in text) or ("?" in text and "<?" in text) or bool(_PREFIXED.search(text))


def _respelled(package: Package, part: str, root: str) -> Iterator[str]:
    """What matters of a part in the plain spelling, with an address for every cell."""
    out: list[str] = []
    tags: list[str] = []
    row = column = -1

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        namespace, _, tag = name.rpartition(" ")
        ours = not namespace or namespace.endswith(("spreadsheetml/main", "spreadsheetml/2006/main"))
        if (not tags and not (ours and tag == root)) or len(tags) > 100:
            raise damaged(f"its part {part!r} is not what it is listed as")
        tags.append(tag := tag if ours else "other")
        if tag == "row":
            row, column = markup.whole_number(attributes["r"]) - 1 if "r" in attributes else row + 1, -1
        if tag == "c":
            row, column = position(attributes.get("r") or f"{column_letters(column + 1)}{row + 1}")
            attributes["r"] = f"{column_letters(column)}{row + 1}"
        kept = [key for key in ("r", "s", "t", "si", "ref") if key in attributes]
        pairs = (f' {key}="{_word(attributes[key])}"' for key in kept)
        out.append(f"<{tag}{''.join(pairs)}>")

    def text(data: str) -> None:
        if tags[-1] in ("v", "t", "f"):
            out.append(markup.escape(data).replace("&quot;", '"'))

    parser = markup.new_parser(part, " ")
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: out.append(f"</{tags.pop()}>")
    parser.CharacterDataHandler = text
    for chunk in package.chunks(part):
        markup.feed(parser, chunk, part)
        yield "".join(out)
        out.clear()
    markup.feed(parser, b"", part, last=True)
    yield "".join(out)


def _word(value: str) -> str:
    return re.sub(r"[^\w:$]", "?", value.strip())
