"""Cell styles. Ours are found among the workbook's or appended, so no index ever changes.

They are matched by meaning, because each program that saves a workbook spells them in its own way.
"""

from xml.etree.ElementTree import Element

from zonemodel.book.page import Style
from zonemodel.problems import WorkbookError
from zonemodel.xlsx import markup
from zonemodel.xlsx.markup import attribute, child, children, escape, is_true, local, whole_number
from zonemodel.xlsx.package import OFFICE_TYPE
from zonemodel.xlsx.workbook import Workbook

_ORDER = (
    "numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles",
    "colors", "extLst",
)  # fmt: skip
_BUILT_IN = {"General": 0, "0": 1, "0.00": 2, "#,##0": 3, "#,##0.00": 4, "0%": 9, "0.00%": 10}
_FIRST_CUSTOM_FORMAT = 164
_MOST_STYLES = 65_490  # Excel's own limit
_NO_BORDER = "<border><left/><right/><top/><bottom/><diagonal/></border>"
_DEFAULTS = {
    "fonts": ['<font><sz val="11"/><name val="Calibri"/><family val="2"/></font>'],
    "fills": [f'<fill><patternFill patternType="{pattern}"/></fill>' for pattern in ("none", "gray125")],
    "borders": [_NO_BORDER],
    "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
    "cellXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'],
    "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
}


def formats_of_styles(workbook: Workbook) -> list[tuple[int, str | None]]:
    """The number of each cell style's format, with its code unless it is built in."""
    part = workbook.related("styles")
    if part is None:
        return []
    root = workbook.package.tree(part)
    codes = _format_codes(root)
    numbers = [whole_number(each.get("numFmtId", "0")) for each in _entries(root, "cellXfs")]
    return [(number, codes.get(number)) for number in numbers]


class Styles:
    def __init__(self, workbook: Workbook) -> None:
        part = workbook.related("styles")
        if part is None:
            part = workbook.new_part(
                "styles.xml" if "xl/styles.xml" not in workbook.package else "styles#.xml"
            )
            workbook.package.put_xml(part, f'<styleSheet xmlns="{workbook.dialect.main}"/>')
            workbook.package.declare(part, OFFICE_TYPE + "spreadsheetml.styles+xml")
            workbook.relate(workbook.part, "styles", part)
        self._root = workbook.package.edit(part)
        self._strict = workbook.dialect.strict
        for name, entries in _DEFAULTS.items():
            if not _entries(self._root, name):
                for xml in entries:
                    self._append(name, xml)
        self._typeface = attribute(_entries(self._root, "fonts")[0], "name", "val", "Calibri")
        self._codes = {number: code for code, number in _BUILT_IN.items()} | _format_codes(self._root)
        self._meanings: dict[str, list[object]] = {
            "fonts": [_font(each) for each in _entries(self._root, "fonts")],
            "fills": [_fill(each) for each in _entries(self._root, "fills")],
            "borders": [_border(each) for each in _entries(self._root, "borders")],
        }
        self._meanings["cellXfs"] = [self._style(each) for each in _entries(self._root, "cellXfs")]
        self._indexes: dict[Style, int] = {}

    def index(self, style: Style) -> int:
        if style not in self._indexes:
            self._indexes[style] = self._find_or_add(style)
            if self._indexes[style] >= _MOST_STYLES:
                raise WorkbookError(
                    "The workbook has as many cell formats as Excel allows, so the results cannot be "
                    "formatted. Copy the input sheets into a new workbook."
                )
        return self._indexes[style]

    def _find_or_add(self, style: Style) -> int:
        font_xml = "<b/>" * style.bold + "<i/>" * style.italic + f'<sz val="{style.size}"/>'
        font_xml += f'<color rgb="FF{style.colour}"/>' if style.colour else ""
        font = self._entry("fonts", f'<font>{font_xml}<name val="{escape(self._typeface)}"/></font>')
        solid = f'<patternFill patternType="solid"><fgColor rgb="FF{style.fill}"/></patternFill>'
        fill = self._entry("fills", f"<fill>{solid}</fill>" if style.fill else _DEFAULTS["fills"][0])
        border = self._entry("borders", "<border/>" if self._strict else _NO_BORDER)
        alignment = f' horizontal="{style.align}"' if style.align else ""
        alignment += ' vertical="top"' + ' wrapText="1"' * style.wrap
        return self._entry(
            "cellXfs",
            f'<xf numFmtId="{self._format(style.number_format)}" fontId="{font}" fillId="{fill}" '
            f'borderId="{border}" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" '
            f'applyAlignment="1"><alignment{alignment}/></xf>',
        )

    def _entry(self, name: str, xml: str) -> int:
        describe = {"fonts": _font, "fills": _fill, "borders": _border, "cellXfs": self._style}[name]
        meaning, meanings = describe(markup.build(self._root, xml)), self._meanings[name]
        if meaning not in meanings:
            self._append(name, xml)
            meanings.append(meaning)
        return meanings.index(meaning)

    def _append(self, name: str, xml: str) -> None:
        entries = markup.ensure(self._root, name, _ORDER)
        markup.append(entries, xml)
        entries.set("count", str(len(entries)))

    def _format(self, code: str) -> int:
        for number, known in self._codes.items():
            if known == code:
                return number
        # Conditional formats number their formats in the same series.
        taken = [whole_number(each.get("numFmtId")) for each in markup.descendants(self._root, "numFmt")]
        number = max([_FIRST_CUSTOM_FORMAT - 1, *taken]) + 1
        self._append("numFmts", f'<numFmt numFmtId="{number}" formatCode="{escape(code)}"/>')
        self._codes[number] = code
        return number

    def _style(self, style: Element) -> object:
        def look_up(name: str, key: str) -> object:
            index, meanings = whole_number(style.get(key, "0")), self._meanings[name]
            return meanings[index] if index < len(meanings) else "missing"

        alignment = {key: value for each in children(style, "alignment") for key, value in each.items()}
        return (
            self._codes.get(whole_number(style.get("numFmtId", "0"))),
            look_up("fonts", "fontId"),
            look_up("fills", "fillId"),
            look_up("borders", "borderId"),
            {
                key: is_true(value) or value
                for key, value in alignment.items()
                if value not in ("0", "false", "general", "bottom")
            },
            is_true(attribute(style, "protection", "locked", "1")),
            style.get("xfId", "0"),
        )


def _entries(root: Element, name: str) -> list[Element]:
    found = child(root, name)
    return [] if found is None else list(found)


def _format_codes(root: Element) -> dict[int, str]:
    return {
        whole_number(each.get("numFmtId")): each.get("formatCode", "") for each in _entries(root, "numFmts")
    }


def _colour(colour: Element | None) -> object:
    if colour is None:
        return None
    return colour.get("rgb", "")[-6:].upper() or dict(colour.attrib)


def _font(font: Element) -> object:
    effects = {
        local(each)
        for each in font
        if local(each) not in ("sz", "name", "color", "family", "charset", "scheme")
        and each.get("val") not in ("0", "false", "none", "baseline")
    }
    size = attribute(font, "sz", "val").removesuffix(".0")
    return attribute(font, "name", "val"), size, effects, _colour(child(font, "color"))


def _fill(fill: Element) -> object:
    pattern = child(fill, "patternFill")
    if pattern is None:
        return "gradient"
    kind = pattern.get("patternType", "none")
    return None if kind == "none" else (kind, _colour(child(pattern, "fgColor")))


def _border(border: Element) -> object:
    return any(side.get("style", "none") != "none" for side in border.iter())
