"""The document's page and styles. All of its look is here, so a firm can restyle it in Word."""

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from zonemodel.diagram.scene import INKS, Ink

WIDTH, HEIGHT = 470, 590
"""In points: the width of the text, and the tallest picture. Both suit Letter paper as well as A4."""
TABLE_SIZE = 8.5
W = nsdecls("w")

# Size, bold, ink, space before and space after.
_PARAGRAPHS: dict[str, tuple[float, bool, Ink, int, int]] = {
    "Normal": (10, False, "black", 0, 6),
    "Title": (22, True, "navy", 0, 4),
    "Subtitle": (11, False, "grey", 0, 10),
    "Heading 1": (14, True, "navy", 16, 6),
    "Heading 2": (11, True, "navy", 10, 4),
    "Caption": (9, True, "navy", 8, 4),
    "List Bullet": (10, False, "black", 0, 3),
    "List Number": (10, False, "black", 0, 3),
    "Footer": (8, False, "grey", 0, 0),
    "Answer": (13, True, "black", 0, 6),
    "Note": (8.5, False, "grey", 4, 8),
    "Source": (8.5, False, "grey", 3, 0),
    "Introduction": (10, False, "black", 0, 6),
    "Picture": (10, False, "black", 8, 0),
    "Table Text": (TABLE_SIZE, False, "black", 2, 2),
    "Table Number": (TABLE_SIZE, False, "black", 2, 2),
}
_TABLE = f"""<w:style {W} w:type="table" w:customStyle="1" w:styleId="ReportTable">
<w:name w:val="Report Table"/><w:basedOn w:val="TableNormal"/>
<w:tblPr><w:tblBorders>
<w:top w:val="single" w:sz="8" w:color="{INKS["navy"]}"/>
<w:bottom w:val="single" w:sz="8" w:color="{INKS["navy"]}"/>
<w:insideH w:val="single" w:sz="2" w:color="C8CED6"/></w:tblBorders>
<w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar></w:tblPr>
<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr>
<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="DDE8F3"/><w:vAlign w:val="bottom"/></w:tcPr>
</w:tblStylePr></w:style>"""
_SETTINGS = f"""<w:compat {W}>
<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>
</w:compat>"""


def blank_document() -> Document:
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Pt((Mm(210).pt - WIDTH) / 2)
    section.top_margin = section.bottom_margin = Mm(22)
    _strip_template(document)
    styles = document.styles
    for name, (size, bold, ink, before, after) in _PARAGRAPHS.items():
        style: Any = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        for inherited in style.element.xpath(
            "w:rPr | w:pPr/w:contextualSpacing | w:pPr/w:tabs | w:pPr/w:pBdr"
        ):
            inherited.getparent().remove(inherited)
        if name == "Normal":
            style.font.name, style.paragraph_format.line_spacing = "Arial", 1.08
        else:
            style.base_style = styles["Normal"]
        style.font.size, style.font.bold = Pt(size), bold or None
        if ink != "black":
            style.font.color.rgb = RGBColor(*bytes.fromhex(INKS[ink]))
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Picture"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for name in "Introduction", "Picture":
        styles[name].paragraph_format.keep_with_next = True
    styles["Footer"].paragraph_format.tab_stops.add_tab_stop(Pt(WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    styles.element.append(parse_xml(_TABLE))
    return document


def _strip_template(document: Document) -> None:
    """The template of python-docx is from an old Word, and has a hundred table styles and a thumbnail."""
    for style in document.styles.element.xpath("w:style[@w:type='table' and not(@w:default)]"):
        style.getparent().remove(style)
    for language in document.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), "en-GB")
    settings = document.settings.element
    settings.replace(settings.find(qn("w:compat")), parse_xml(_SETTINGS))
    settings.remove(settings.find(qn("w:zoom")))
    for links in document.part.package.rels, document.part.rels:
        for key, link in list(links.items()):
            if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL or link.reltype.endswith("stylesWithEffects"):
                del links[key]
