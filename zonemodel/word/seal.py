"""Puts a report on the disk, and never over a file that is anyone's work.

A report carries a digest of all its parts. Any edit breaks that, even if Word keeps the digest itself.
"""

import hashlib
import os
import re
import zipfile
from collections.abc import Mapping
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import IO

from zonemodel.problems import InputError, Problem, WorkbookError
from zonemodel.xlsx import disk

UNSEALED = "zonemodel:" + "0" * 64
"""The identifier that a document has until it is saved."""
_SEAL = re.compile(rb"(?<=<dc:identifier>)zonemodel:[0-9a-f]{64}")
_PROPERTIES = "docProps/core.xml"
_LARGEST = 64 << 20
"""In bytes, unpacked. No report comes near it."""


def default_path(book: Path) -> Path:
    return book.with_name(f"{book.stem}-report.docx")


def first_free(path: Path, replace_own: bool) -> Path:
    """This name, or else the same with a number. For a button, whose user cannot give another."""
    candidates = (path.with_stem(f"{path.stem} {n}") if n > 1 else path for n in count(1))
    return next(p for p in candidates if not os.path.lexists(p) or (replace_own and not _objection(p)))


def check_replaceable(path: Path) -> None:
    if path.suffix.lower() != ".docx":
        raise InputError([Problem(f'the output "{path}" must end in .docx.')])
    if objection := _objection(path):
        raise WorkbookError(f'"{path}" {objection}, or {disk.ELSEWHERE}.')
    disk.check_free(path)


def save(path: Path, content: bytes) -> None:
    parts = _parts(BytesIO(content))
    parts[_PROPERTIES] = _SEAL.sub(_seal(parts), parts[_PROPERTIES])

    def write(file: IO[bytes]) -> None:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in parts.items():
                archive.writestr(name, data)

    disk.replace(path, write, lambda: check_replaceable(path))


def _objection(path: Path) -> str:
    """Why the file must stay, and the remedy. Empty if there is no file, or only an untouched report."""
    if not path.exists():
        return ""
    real = path.resolve()
    # Word's lock takes the place of the first letters of a long name.
    word = f"~${real.name[min(2, max(0, len(real.stem) - 6)) :]}"
    for program, lock in ("Word", word), ("LibreOffice", f".~lock.{real.name}#"):
        if os.path.lexists(real.with_name(lock)):
            return f'is open in {program}. Close it there (or, if it is not, delete the left-over "{lock}")'
    try:
        parts = _parts(real) if real.is_file() else {}
    except Exception:  # whatever cannot be read is not known to be a report
        parts = {}
    found = _SEAL.search(parts.get(_PROPERTIES, b""))
    if found and found[0] == _seal(parts):
        return ""
    reason = "has been edited since zonemodel made it" if found else "is not a report as zonemodel made it"
    return f"{reason}, so it is left as it is. Rename or delete it"


def _parts(file: Path | IO[bytes]) -> dict[str, bytes]:
    with zipfile.ZipFile(file) as archive:
        if sum(each.file_size for each in archive.infolist()) > _LARGEST:
            return {}
        return {name: archive.read(name) for name in archive.namelist()}


def _seal(parts: Mapping[str, bytes]) -> bytes:
    digest = hashlib.sha256()
    for name, data in sorted(parts.items()):
        digest.update(name.encode())
        digest.update(hashlib.sha256(_SEAL.sub(b"", data) if name == _PROPERTIES else data).digest())
    return f"zonemodel:{digest.hexdigest()}".encode()
