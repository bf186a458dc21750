"""The charts and pictures of a result sheet. Ours are replaced, and the user's stay beside them."""

import re
import struct
import zlib
from xml.etree.ElementTree import Element

from zonemodel.book.page import DRAWING_PREFIX, Chart, Page, Picture
from zonemodel.xlsx import markup
from zonemodel.xlsx.chart import AXIS_IDS, chart_xml
from zonemodel.xlsx.markup import descendants, escape
from zonemodel.xlsx.package import OFFICE_TYPE, Package
from zonemodel.xlsx.workbook import Sheet, Workbook

_EMU_PER_PIXEL = 9525
_PNG_HEADER = 33  # bytes, to the end of the first chunk
_NOTE = b"tEXtSoftware\0zonemodel result sheet"
_PNG_NOTE = struct.pack(">I", len(_NOTE) - 4) + _NOTE + struct.pack(">I", zlib.crc32(_NOTE))


def redraw(workbook: Workbook, sheet: Sheet, page: Page, drawing_id: str | None) -> str | None:
    """Give the id of the sheet's relationship to its drawing, or None if it needs no drawing."""
    assert sheet.part is not None
    package = workbook.package
    part = next((each.target for each in package.relationships(sheet.part) if each.id == drawing_id), None)
    if part is None:
        if not page.charts and not page.pictures:
            return None
        part = workbook.new_part("drawings/drawing#.xml")
        namespace = workbook.dialect.namespace("drawingml", "spreadsheetDrawing")
        package.put_xml(part, f'<xdr:wsDr xmlns:xdr="{namespace}"/>')
        package.declare(part, OFFICE_TYPE + "drawing+xml")
        drawing_id = workbook.relate(sheet.part, "drawing", part)
    root = package.edit(part)
    _remove_ours(package, part, page)
    users = len(root)
    taken = {each.get("id") for each in descendants(root, "cNvPr")}
    items: list[Chart | Picture] = [*page.charts, *page.pictures]
    free = (number for number in range(2, 2 + len(taken) + len(items)) if str(number) not in taken)
    for ordinal, (item, number) in enumerate(zip(items, free, strict=False), 1):
        if isinstance(item, Chart):
            label = f'id="{number}" name="{DRAWING_PREFIX}chart {ordinal}" descr="{escape(item.title)}"'
            xml = _chart_frame(workbook, part, chart_xml(item, page, sheet.name, workbook.dialect), label)
        else:
            label = (
                f'id="{number}" name="{DRAWING_PREFIX}picture {ordinal}" descr="{escape(item.description)}"'
            )
            xml = _picture(workbook, part, item, label)
        markup.append(root, _anchor(workbook, item, xml))
    root[:] = [*root[users:], *root[:users]]  # so that an arrow drawn over a chart stays on top of it
    if len(root):
        return drawing_id
    package.unrelate(sheet.part, lambda each: each.id == drawing_id)
    return None


def _remove_ours(package: Package, part: str, page: Page) -> None:
    root = package.edit(part)
    ours = [anchor for anchor in root if _name(anchor).startswith(DRAWING_PREFIX)]
    if not ours:
        targets = {each.id: each.target for each in package.relationships(part)}
        ours = [
            anchor
            for anchor in root
            if re.fullmatch(r"(Chart|Image) \d+", _name(anchor))
            and any(_was_ours(package, targets.get(each), anchor, page) for each in _ids(anchor))
        ]
    unused = {each for anchor in ours for each in _ids(anchor)}
    root[:] = [anchor for anchor in root if anchor not in ours]
    unused -= _ids(root)
    package.unrelate(part, lambda each: each.id in unused)


def is_our_png(data: bytes) -> bool:
    """Whether a picture has the note that we put at the start of ours."""
    return _PNG_NOTE in data[:1000]


def _was_ours(package: Package, part: str | None, anchor: Element, page: Page) -> bool:
    """openpyxl renames every drawing when it saves. Ours can then be told only by what is in them."""
    if part is None or part not in package:
        return False
    if descendants(anchor, "pic"):
        return is_our_png(next(package.chunks(part), b""))
    chart = package.tree(part)
    if {each.get("val") for each in descendants(chart, "axId")} == set(AXIS_IDS):
        return True
    # LibreOffice, saving after openpyxl, renumbers the axes too.
    titles = [
        "".join(text.text or "" for text in descendants(each, "t")) for each in descendants(chart, "title")
    ]
    return any(
        sorted(titles) == sorted(filter(None, (each.title, each.category_title, each.value_title)))
        for each in page.charts
        if each.title
    )


def _name(anchor: Element) -> str:
    return next((each.get("name", "") for each in descendants(anchor, "cNvPr")), "")


def _ids(element: Element) -> set[str]:
    return {found for each in element.iter() if (found := markup.relationship_id(each))}


def _size(item: Chart | Picture) -> str:
    return f'cx="{round(item.width * _EMU_PER_PIXEL)}" cy="{round(item.height * _EMU_PER_PIXEL)}"'


def _anchor(workbook: Workbook, item: Chart | Picture, xml: str) -> str:
    dialect = workbook.dialect
    return (
        f'<oneCellAnchor xmlns:a="{dialect.namespace("drawingml", "main")}" '
        f'xmlns:r="{dialect.relationships}">'
        f"<from><col>{item.column}</col><colOff>0</colOff><row>{item.row}</row><rowOff>0</rowOff></from>"
        f"<ext {_size(item)}/>{xml}<clientData/></oneCellAnchor>"
    )


def _chart_frame(workbook: Workbook, drawing: str, xml: str, label: str) -> str:
    part = workbook.new_part("charts/chart#.xml")
    workbook.package.put(part, lambda: [(markup.PROLOG + xml).encode()])
    workbook.package.declare(part, OFFICE_TYPE + "drawingml.chart+xml")
    namespace = workbook.dialect.namespace("drawingml", "chart")
    return (
        f'<graphicFrame macro=""><nvGraphicFramePr><cNvPr {label}/><cNvGraphicFramePr/></nvGraphicFramePr>'
        '<xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm>'
        f'<a:graphic><a:graphicData uri="{namespace}">'
        f'<c:chart xmlns:c="{namespace}" r:id="{workbook.relate(drawing, "chart", part)}"/>'
        "</a:graphicData></a:graphic></graphicFrame>"
    )


def _picture(workbook: Workbook, drawing: str, picture: Picture, label: str) -> str:
    part = workbook.new_part("media/image#.png")
    workbook.package.put(part, lambda: [picture.png[:_PNG_HEADER], _PNG_NOTE, picture.png[_PNG_HEADER:]])
    workbook.package.declare_extension("png", "image/png")
    return (
        f'<pic><nvPicPr><cNvPr {label}/><cNvPicPr><a:picLocks noChangeAspect="1"/></cNvPicPr></nvPicPr>'
        f'<blipFill><a:blip r:embed="{workbook.relate(drawing, "image", part)}"/>'
        "<a:stretch><a:fillRect/></a:stretch></blipFill>"
        f'<spPr><a:xfrm><a:off x="0" y="0"/><a:ext {_size(picture)}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></spPr></pic>'
    )
