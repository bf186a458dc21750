"""XML that is edited without disturbing its namespace prefixes, and Excel's rules for text.

Tags and attributes keep their names as written ("x:sheet", "xmlns:mc"). A parser that resolved them
would rename or drop the prefixes that `mc:Ignorable` lists, and Excel would refuse the file.
"""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, TreeBuilder, tostring
from xml.parsers import expat

from zonemodel import limits

PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


class Unreadable(Exception):
    """Why a file cannot be used, as the rest of a sentence that starts with its name."""


def damaged(detail: str) -> Unreadable:
    return Unreadable(
        f"is damaged: {detail}. Open it in Excel to repair it and save it again, or use an earlier copy."
    )


def too_large(detail: str) -> Unreadable:
    return Unreadable(f"is too large: {detail}. Copy the input sheets into a new workbook.")


def new_parser(part: str, separator: str | None = None) -> expat.XMLParserType:
    """A parser that stops at a document type, before any entity can be declared."""

    def refuse(*_: object) -> None:
        raise Unreadable(
            f"is refused: its part {part!r} declares a document type or XML entities, which no "
            "spreadsheet program writes. Copy the input sheets into a new workbook."
        )

    parser = expat.ParserCreate(namespace_separator=separator)
    parser.StartDoctypeDeclHandler = refuse
    parser.buffer_text = True
    return parser


def feed(parser: expat.XMLParserType, data: bytes, part: str, *, last: bool = False) -> None:
    try:
        parser.Parse(data, last)
    except (expat.ExpatError, ValueError, LookupError) as error:  # the last two: an unknown encoding
        raise damaged(f"its part {part!r} is not sound XML ({error})") from None


def parse(data: bytes, part: str) -> Element:
    if data.count(b"<") > limits.XML_TAGS:
        raise too_large(f"its part {part!r} has more than {limits.XML_TAGS:,} XML tags")
    builder, parser = TreeBuilder(), new_parser(part)
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    feed(parser, data, part, last=True)
    return builder.close()


def serialise(root: Element) -> str:
    try:
        return tostring(root, encoding="unicode").replace("\r", "&#13;")
    except RecursionError:
        raise damaged("its XML is nested without end") from None


def local(element: Element) -> str:
    return element.tag.rpartition(":")[2]


def children(parent: Element | None, name: str) -> list[Element]:
    return [] if parent is None else [each for each in parent if local(each) == name]


def child(parent: Element | None, name: str) -> Element | None:
    return next(iter(children(parent, name)), None)


def descendants(parent: Element, name: str) -> list[Element]:
    return [each for each in parent.iter() if local(each) == name]


def attribute(parent: Element | None, name: str, key: str, default: str = "") -> str:
    """An attribute of the first child of this name."""
    found = child(parent, name)
    return default if found is None else found.get(key, default)


def relationship_id(element: Element) -> str | None:
    """The element's `r:id` or `r:embed`, under whatever prefix."""
    keys = (key for key in element.attrib if key.endswith((":id", ":embed")) and key[:6] != "xmlns:")
    return next((element.attrib[key] for key in keys), None)


def is_true(value: str | None) -> bool:
    return value in ("1", "true")


def whole_number(value: str | None) -> int:
    if value is None or not re.fullmatch(r"\s*[0-9]{1,10}\s*", value):
        raise damaged(f"it has {str(value)[:20]!r} where a whole number belongs")
    return int(value)


def build(parent: Element, xml: str) -> Element:
    """An element for `parent`, whose unprefixed tags take the parent's prefix."""
    element = parse(xml.encode(), "new")
    prefix = parent.tag.removesuffix(local(parent))
    for each in element.iter():
        if ":" not in each.tag:
            each.tag = prefix + each.tag
    return element


def append(parent: Element, xml: str) -> Element:
    parent.append(element := build(parent, xml))
    return element


def insert(parent: Element, xml: str, order: Sequence[str]) -> Element:
    """Add an element at its place in the schema's order."""
    element = build(parent, xml)
    later = set(order[order.index(local(element)) + 1 :])

    def follows(sibling: Element) -> bool:
        if local(sibling) == "AlternateContent":
            return any(local(inner) in later for choice in sibling for inner in choice)
        return local(sibling) in later

    parent.insert(next((at for at, each in enumerate(parent) if follows(each)), len(parent)), element)
    return element


def ensure(parent: Element, name: str, order: Sequence[str]) -> Element:
    found = child(parent, name)
    return insert(parent, f"<{name}/>", order) if found is None else found


def remove(parent: Element, *names: str) -> None:
    parent[:] = [each for each in parent if local(each) not in names]


_NOT_XML = "\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"
_UNWRITABLE = re.compile(f"[{_NOT_XML}]")
_NEEDS_CODE = re.compile(f"[{_NOT_XML}]|_(?=x[0-9A-Fa-f]{{4}}_)")
_CODE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_ENTITY = re.compile(r"&(#x?)?(\w+);")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


def escape(text: str) -> str:
    """Text for an element or an attribute. What XML cannot hold becomes a space."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")
    return _UNWRITABLE.sub(" ", text)


def escape_cell(text: str) -> str:
    """Text for a cell, where Excel spells a control character as _x000D_."""
    return escape(_NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text))


def unescape_cell(xml: str) -> str:
    """The text of a cell from XML that is known to be sound."""
    if "&" in xml:
        xml = _ENTITY.sub(_entity, xml)
    if "_x" in xml:
        xml = _CODE.sub(lambda found: chr(int(found[1], 16)), xml)
        xml = xml.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return xml


def _entity(found: re.Match[str]) -> str:
    if not found[1]:
        return _ENTITIES[found[2]]
    return chr(int(found[2].lstrip("0"), 16 if found[1] == "#x" else 10))
