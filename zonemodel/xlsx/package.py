"""The zip package of a workbook: its parts, their content types and the relationships between them."""

import io
import posixpath
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import IO
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from zonemodel import limits
from zonemodel.xlsx import markup
from zonemodel.xlsx.archive import write_archive
from zonemodel.xlsx.markup import Unreadable, damaged, too_large

TYPES = "[Content_Types].xml"
ROOT = ""
"""Stands for the package itself as the source of a relationship."""
OFFICE_TYPE = "application/vnd.openxmlformats-officedocument."
_OPC = "http://schemas.openxmlformats.org/package/2006/"
_CHUNK = 1 << 20
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    OverflowError,
    RuntimeError,
    ValueError,
)


@dataclass(frozen=True, slots=True)
class Relationship:
    id: str
    kind: str
    """The last word of its type, which is the same in strict and transitional files."""
    target: str | None
    """A part's name, or None for something outside the package."""


class Package:
    """Edits are held apart from the bytes that were read, until `write`. Part names ignore case."""

    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > 2 * limits.PARTS:  # before zipfile builds a record for each
            raise too_large(f"it has more than {limits.PARTS:,} parts")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise damaged("it is cut short, or its list of parts is broken") from None
        entries = [each for each in self._zip.infolist() if not each.filename.endswith("/")]
        if len(entries) > limits.PARTS:
            raise too_large(f"it has more than {limits.PARTS:,} parts")
        if sum(each.file_size for each in entries) > limits.UNPACKED_BYTES:
            raise too_large(f"it unpacks to more than {limits.UNPACKED_BYTES >> 20:,} MB")
        if any(each.flag_bits & 1 for each in entries):
            raise Unreadable("is encrypted. Save a copy without the password.")
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in entries):
            raise damaged("it is packed in a way that Excel does not use")
        self._stored = {_key(each.filename): each for each in entries}
        if len(self._stored) < len(entries) or "" in self._stored:
            raise damaged("its parts do not each have a name of their own")
        self._names = {key: each.filename for key, each in self._stored.items()}
        self._trees: dict[str, Element] = {}
        self._new: dict[str, Callable[[], Iterable[bytes]]] = {}
        self._edited: dict[str, str] = {}
        self._removed: set[str] = set()

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._names and _key(part) not in self._removed

    def chunks(self, part: str) -> Iterator[bytes]:
        """A part as it was read, a piece at a time."""
        if _key(part) not in self._stored:
            raise damaged(f"its part {part!r} is missing")
        try:
            with self._zip.open(self._stored[_key(part)]) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except _ZIP_ERRORS:
            raise damaged(f"its part {part!r} cannot be unpacked") from None

    def tree(self, part: str) -> Element:
        """A part's XML, to look at."""
        if _key(part) not in self._trees:
            self._trees[_key(part)] = markup.parse(gather(self.chunks(part), part), part)
        return self._trees[_key(part)]

    def edit(self, part: str) -> Element:
        """A part's XML, to change. If it ends up as it began, the part keeps its bytes."""
        if _key(part) not in self._edited:
            self._edited[_key(part)] = markup.serialise(self.tree(part))
        return self.tree(part)

    def put(self, part: str, content: Callable[[], Iterable[bytes]]) -> None:
        """Add or replace a part. Its content is made only as it is written."""
        self._names.setdefault(_key(part), part)
        self._removed.discard(_key(part))
        self._new[_key(part)] = content

    def put_xml(self, part: str, xml: str) -> Element:
        root = self._trees[_key(part)] = markup.parse(xml.encode(), part)
        self.put(part, lambda: [(markup.PROLOG + markup.serialise(root)).encode()])
        return root

    def free_name(self, pattern: str) -> str:
        names = (pattern.replace("#", str(number)) for number in count(1))
        return next(name for name in names if name not in self and _relationships_part(name) not in self)

    def declare(self, part: str, content_type: str) -> None:
        """Set a part's content type."""
        types = self.edit(TYPES)
        for each in markup.children(types, "Override"):
            if _key(each.get("PartName", "")) == _key(part):
                each.set("ContentType", content_type)
                return
        markup.append(types, f'<Override PartName="/{markup.escape(part)}" ContentType="{content_type}"/>')

    def declare_extension(self, extension: str, content_type: str) -> None:
        types = self.edit(TYPES)
        if all(each.get("Extension", "").lower() != extension for each in types):
            xml = f'<Default Extension="{extension}" ContentType="{content_type}"/>'
            types.insert(0, markup.build(types, xml))

    def relationships(self, source: str) -> list[Relationship]:
        if _relationships_part(source) not in self:
            return []
        found = []
        for each in self.tree(_relationships_part(source)):
            target = posixpath.join("/", posixpath.dirname(source), each.get("Target", "").replace("\\", "/"))
            inside = None if each.get("TargetMode") == "External" else posixpath.normpath(target).lstrip("/")
            found.append(Relationship(each.get("Id", ""), each.get("Type", "").rpartition("/")[2], inside))
        return found

    def related(self, source: str, kind: str) -> list[str]:
        return [each.target for each in self.relationships(source) if each.kind == kind and each.target]

    def relate(self, source: str, type_uri: str, target: str) -> str:
        """Add a relationship and give its id."""
        part = _relationships_part(source)
        if part not in self:
            self.put_xml(part, f'<Relationships xmlns="{_OPC}relationships"/>')
            self.declare_extension("rels", "application/vnd.openxmlformats-package.relationships+xml")
        root = self.edit(part)
        taken = {each.get("Id") for each in root}
        new_id = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        path = markup.escape(posixpath.relpath(f"/{target}", f"/{posixpath.dirname(source)}"))
        markup.append(root, f'<Relationship Id="{new_id}" Type="{type_uri}" Target="{path}"/>')
        return new_id

    def unrelate(self, source: str, unwanted: Callable[[Relationship], bool]) -> None:
        """Drop relationships, and the parts that nothing else leads to."""
        dropped = [each for each in self.relationships(source) if unwanted(each)]
        if not dropped:
            return
        root = self.edit(_relationships_part(source))
        ids = {each.id for each in dropped}
        root[:] = [each for each in root if each.get("Id") not in ids]
        orphans = self._reached(each.target for each in dropped if each.target) - self._reached([ROOT])
        self._removed |= orphans | {_relationships_part(part) for part in orphans}

    def _reached(self, starts: Iterable[str]) -> set[str]:
        reached, waiting = set(), list(starts)
        while waiting:
            if _key(part := waiting.pop()) not in reached:
                reached.add(_key(part))
                waiting += [each.target for each in self.relationships(part) if each.target]
        return reached

    def write(self, file: IO[bytes]) -> None:
        types = self.edit(TYPES)
        types[:] = [each for each in types if _key(each.get("PartName", "")) not in self._removed]
        kept = ((key, name) for key, name in self._names.items() if key not in self._removed)
        write_archive(file, ((name, self._content(key, name)) for key, name in kept))

    def _content(self, key: str, name: str) -> Iterable[bytes]:
        if key in self._new:
            return self._new[key]()
        if key in self._edited and (xml := markup.serialise(self._trees[key])) != self._edited[key]:
            return [(markup.PROLOG + xml).encode()]
        return self.chunks(name)


def empty_package() -> Package:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        xml = '<Default Extension="xml" ContentType="application/xml"/>'
        archive.writestr(TYPES, f'<Types xmlns="{_OPC}content-types">{xml}</Types>')
    return Package(file.getvalue())


def gather(chunks: Iterable[bytes], part: str) -> bytes:
    data = bytearray()
    for chunk in chunks:
        data += chunk
        if len(data) > limits.XML_BYTES:
            raise too_large(f"its part {part!r} has more than {limits.XML_BYTES >> 20} MB outside its cells")
    return bytes(data)


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def _relationships_part(source: str) -> str:
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")
