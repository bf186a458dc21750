"""Headings, sentences, tables and pictures, set down in a Word document.

Every text passes through `_run`, so whatever a user has typed stays plain text.
"""

import datetime
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from io import BytesIO
from typing import NamedTuple

from docx.oxml import parse_xml
from docx.shared import Pt

from zonemodel.diagram import fonts
from zonemodel.diagram.labels import clean
from zonemodel.diagram.png import to_png
from zonemodel.diagram.scene import Font, Scene
from zonemodel.word.stylesheet import HEIGHT, TABLE_SIZE, WIDTH, W, blank_document

_LONGEST_CELL, _LONGEST_PARAGRAPH = 240, 1500
_KEPT_WHOLE = 10
"""A table of up to so many rows is not split between pages."""
NATURAL = 0.75
"""Points to a pixel, for a picture that has the room."""
_KEEP = "<w:keepNext/>"


class Column(NamedTuple):
    header: str
    cells: Sequence[str]
    numeric: bool = True


def names(header: str, cells: Iterable[str]) -> Column:
    """A column of words. It is set flush left, and wraps."""
    return Column(header, list(cells), numeric=False)


class Writer:
    def __init__(self, title: str, footer: str) -> None:
        self._document = blank_document()
        self._numbers: Counter[str] = Counter()
        self._new_page = False
        properties = self._document.core_properties
        properties.title, properties.author, properties.comments = _short(title, 200), "", ""
        properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
        pages = f"{_run('Page ')}{_field('PAGE', 1)}{_run(' of ')}{_field('NUMPAGES', 1)}"
        line = _paragraph("Footer", f"{_run(footer, 90)}<w:r><w:tab/></w:r>{pages}")
        empty = self._document.sections[0].footer.paragraphs[0]._p
        empty.getparent().replace(empty, parse_xml(line))

    def heading(self, text: str, level: int = 1) -> None:
        self.say(text, f"Heading{level}")

    def new_page(self) -> None:
        """The next paragraph starts a page."""
        self._new_page = True

    def say(self, text: str, style: str = "Normal", lead: str = "") -> None:
        """A paragraph, unless it is empty. Its `lead` comes first, in bold."""
        if text or lead:
            runs = _run(f"{lead} ", _LONGEST_CELL, strong=True) if lead else ""
            self._add(_paragraph(style, runs + _run(text), "<w:pageBreakBefore/>" * self._new_page))
            self._new_page = False

    def note(self, *sentences: str) -> None:
        """Small print under a table."""
        self.say(" ".join(filter(None, sentences)), "Note")

    def bullets(self, items: Iterable[str]) -> None:
        for item in items:
            self.say(item, "ListBullet")

    def table(
        self, caption: str, columns: Sequence[Column], *notes: str, bold_row: int | None = None
    ) -> None:
        """A column whose cells are all empty is left out, and so is a table without rows."""
        columns = [column for column in columns if any(column.cells)]
        if not columns:
            return
        self._caption("Table", caption, _KEEP)
        widths = [round(20 * width) for width in _widths(columns)]
        lines = [[column.header for column in columns], *zip(*(c.cells for c in columns), strict=True)]
        last, rows = len(lines) - 1, ""
        for index, line in enumerate(lines):
            keep = any(notes) if index == last else last <= _KEPT_WHOLE or index < 3 or index == last - 1
            rows += f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (index == 0)}</w:trPr>"
            for text, column, width in zip(line, columns, widths, strict=True):
                run = _run(text, _LONGEST_CELL, index - 1 == bold_row) if index else _header(text)
                cell = _paragraph("TableNumber" if column.numeric else "TableText", run, _KEEP * keep)
                rows += f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{cell}</w:tc>'
            rows += "</w:tr>"
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        self._add(
            f'<w:tbl {W}><w:tblPr><w:tblStyle w:val="ReportTable"/><w:tblW w:w="5000" w:type="pct"/>'
            '<w:tblLayout w:type="fixed"/>'
            f'<w:tblLook w:val="0620" w:firstRow="1"/><w:tblCaption w:val="{escape(_short(caption, 200))}"/>'
            f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"
        )
        self.note(*notes)

    def figure(self, scene: Scene, caption: str, description: str, scale: float = NATURAL) -> None:
        """The description is for readers who cannot see the picture."""
        paragraph = self._document.add_paragraph(style="Picture")
        width = Pt(scene.width * min(scale, WIDTH / scene.width, HEIGHT / scene.height))
        picture = paragraph.add_run().add_picture(BytesIO(to_png(scene)), width=width)
        for side in "TBLR":
            picture._inline.set(f"dist{side}", "0")
        picture._inline.docPr.set("descr", _short(description, _LONGEST_PARAGRAPH))
        self._caption("Figure", caption)

    def content(self, identifier: str) -> bytes:
        self._document.core_properties.identifier = identifier
        file = BytesIO()
        self._document.save(file)
        return file.getvalue()

    def _caption(self, kind: str, text: str, keep: str = "") -> None:
        self._numbers[kind] += 1
        number = _field(rf"SEQ {kind} \* ARABIC", self._numbers[kind])
        self._add(_paragraph("Caption", _run(f"{kind} ") + number + _run(f". {text}"), keep))

    def _add(self, xml: str) -> None:
        self._document.element.body.sectPr.addprevious(parse_xml(xml))


def _short(text: str, most: int) -> str:
    text = clean(text)
    return text if len(text) <= most else f"{text[: most // 2]} … {text[3 - most // 2 :]}"


def _run(text: str, most: int = _LONGEST_PARAGRAPH, strong: bool = False) -> str:
    look = '<w:rPr><w:rStyle w:val="Strong"/></w:rPr>' * strong
    words = escape(_short(text, most)).replace(" %", "\N{NO-BREAK SPACE}%") + " " * text.endswith(" ")
    return f'<w:r>{look}<w:t xml:space="preserve">{" " * text.startswith(" ")}{words}</w:t></w:r>'


def _header(text: str) -> str:
    """The unit has a line of its own."""
    return "<w:r><w:br/></w:r>".join(_run(line, _LONGEST_CELL) for line in _header_lines(text))


def _header_lines(text: str) -> list[str]:
    name, bracket, unit = text.partition(" (")
    return [name, f"({unit}"] if bracket else [name]


def _field(instruction: str, shown: int) -> str:
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{t}"/></w:r>' for t in ("begin", "separate", "end")
    )
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return begin + code + separate + _run(str(shown)) + end


def _paragraph(style: str, runs: str, properties: str = "") -> str:
    return f'<w:p {W}><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def _widths(columns: Sequence[Column]) -> list[float]:
    """In points. No word or figure is broken if that can be helped. Spare room goes to what wraps."""

    def widest(texts: Iterable[str], most: int) -> float:
        sizes = (fonts.width(_short(text, _LONGEST_CELL), Font(10, bold=True)) for text in texts)
        return min(most, max(sizes, default=0) * TABLE_SIZE / 10 + 9)

    least = [widest(" ".join([column.header, *column.cells]).split(), 90) for column in columns]
    least = [
        max(width, widest(column.cells, 110) * column.numeric)
        for column, width in zip(columns, least, strict=True)
    ]
    whole = [widest([*_header_lines(column.header), *column.cells], 300) for column in columns]
    if sum(least) < WIDTH < sum(whole):
        part = (WIDTH - sum(least)) / (sum(whole) - sum(least))
        return [low + part * (high - low) for low, high in zip(least, whole, strict=True)]
    widths = least if sum(least) >= WIDTH else whole
    return [width * WIDTH / sum(widths) for width in widths]
