"""Where a workbook is written, when that is refused, and that the original survives any failure."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.office import own_faults, parts
from tests.xlsx.books import BOOK, add_part, edit, plain_book, users_book
from tests.xlsx.pages import results, run
from zonemodel.problems import InputError, WorkbookError
from zonemodel.xlsx.file import FileBook

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions, links and limits")


@pytest.fixture
def path(tmp_path):
    return users_book(tmp_path / "plant.xlsx")


def folder_state(path):
    return {each.name: each.read_bytes() for each in path.parent.iterdir() if each.is_file()}


def assert_refused(path, message, output=None, error=WorkbookError):
    before = folder_state(path)
    with pytest.raises(error, match=message):
        FileBook(path).check_writable(output)
    with pytest.raises(error, match=message):
        run(path, output=output)
    assert folder_state(path) == before


@pytest.mark.parametrize(
    ("lock", "program"), [("~$plant.xlsx", "Excel"), (".~lock.plant.xlsx#", "LibreOffice")]
)
def test_an_open_workbook_is_refused_but_can_be_copied(path, lock, program):
    path.with_name(lock).touch()
    assert_refused(path, f"open in {program}.*--output")
    assert FileBook(run(path, output=path.with_name("copy.xlsx"))).marks()


@pytest.mark.parametrize("moment", ["before", "during"])
def test_a_workbook_that_changed_since_it_was_read(path, moment, monkeypatch):
    book = FileBook(path)
    book.show(results(), "abc")
    if moment == "before":
        plain_book(path)
    else:
        monkeypatch.setattr(os, "fsync", lambda _: plain_book(path))
    with pytest.raises(WorkbookError, match=r"changed since it was read.*--output"):
        book.save()
    assert (FileBook(path).sheet_names(), list(folder_state(path))) == (["Data"], [path.name])


def test_an_output_leaves_the_original_and_may_be_written_again(path):
    before, output = path.read_bytes(), path.with_name("out.xlsx")
    output.touch()
    run(path, output=output)
    run(path, output=output, fingerprint="again")
    assert (path.read_bytes(), FileBook(output).marks()["Summary"].fingerprint) == (before, "again")


def test_an_output_never_replaces_an_unrelated_file(path):
    other = path.with_name("other.xlsx")
    other.write_text("a letter")
    assert_refused(path, "already exists", other)
    assert_refused(path, "already exists", plain_book(other))
    assert_refused(path, "already exists", run(edit(other, BOOK, 'name="Data"', 'name="Budget"')))


def test_a_blank_book_never_replaces_a_workbook_with_inputs(path):
    book = FileBook.blank()
    book.show(results(), "abc")
    with pytest.raises(WorkbookError, match="already exists"):
        book.save(run(path))
    for _ in range(2):
        book.save(path.with_name("comparison.xlsx"))


def test_the_same_file_under_another_spelling_is_written_in_place(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    assert FileBook(run(path, output=Path("plant.xlsx"))).marks()


def test_outputs_that_cannot_be_written(path):
    assert_refused(path, r"End its name in \.xlsx", path.with_name("out.csv"), InputError)
    assert_refused(path, "does not exist", path.parent / "nowhere" / "out.xlsx")
    (folder := path.with_name("folder.xlsx")).mkdir()
    assert_refused(path, "is not a file", folder)
    assert_refused(path, "cannot be written", path.with_name("x" * 300 + ".xlsx"))


def test_the_extension_sets_the_kind_of_workbook_but_never_drops_macros(path):
    enabled = run(path, output=path.with_name("out.XLSM"))
    assert b"macroEnabled" in parts(enabled)["[Content_Types].xml"]
    assert (
        b"macroEnabled" not in parts(run(enabled, output=path.with_name("back.xlsx")))["[Content_Types].xml"]
    )
    macros = users_book(path.with_name("macros.xlsm"))
    assert_refused(macros, "has macros", path.with_name("plain.xlsx"), InputError)


def test_a_signed_workbook_is_only_copied_and_the_copy_is_unsigned(path):
    kind = "http://schemas.openxmlformats.org/package/2006/relationships/digital-signature/"
    add_part(path, "_xmlsignatures/origin.sigs", "", "application/x-origin", "", kind + "origin")
    add_part(
        path, "_xmlsignatures/sig1.xml", "<a/>", "text/xml", "_xmlsignatures/origin.sigs", kind + "signature"
    )
    assert_refused(path, "digitally signed.*--output")
    copy = run(path, output=path.with_name("copy.xlsx"))
    assert not [name for name in parts(copy) if "signatures" in name]
    assert own_faults(copy) == set()


def test_a_password_to_modify_is_respected(path):
    edit(path, BOOK, "<workbookPr", '<fileSharing reservationPassword="CC3D"/><workbookPr')
    assert_refused(path, "password to modify")


def test_a_protected_structure_allows_refilling_only(path):
    lock = ("<bookViews>", '<workbookProtection lockStructure="1"/><bookViews>')
    assert_refused(edit(path, BOOK, *lock), "structure .* is protected")
    edit(run(users_book(path), results()[:1]), BOOK, *lock)
    run(path, results()[:1])
    with pytest.raises(WorkbookError, match="is protected"):
        run(path)


def test_a_read_only_file(path):
    path.chmod(0o444)
    assert_refused(path, "is read-only.*--output")


@posix_only
def test_a_read_only_folder(path):
    path.parent.chmod(0o555)
    try:
        assert_refused(path, "folder .* is read-only.*--output")
    finally:
        path.parent.chmod(0o755)


@posix_only
def test_permissions_and_links_are_kept(path):
    path.chmod(0o640)
    (link := path.with_name("link.xlsx")).symlink_to(path)
    run(link)
    assert link.is_symlink() and FileBook(path).marks()
    assert path.stat().st_mode & 0o777 == 0o640
    path.with_name("~$plant.xlsx").touch()
    assert_refused(link, "open in Excel")


@pytest.mark.parametrize(
    ("failure", "expected", "message"),
    [
        (OSError(errno.ENOSPC, "No space"), WorkbookError, "the disk is full"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_failure_in_mid_write_leaves_no_trace(path, monkeypatch, failure, expected, message):
    def fail(_):
        raise failure

    before = folder_state(path)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(expected, match=message):
        run(path)
    assert folder_state(path) == before


def run_apart(path, preparation):
    script = f"import sys; from tests.xlsx.pages import run\n{preparation}\nrun(sys.argv[1])"
    root = Path(__file__).parents[2]
    return subprocess.run(
        [sys.executable, "-B", "-c", script, path], cwd=root, capture_output=True, text=True
    )


@posix_only
def test_a_disk_that_stops_taking_data(path):
    before = folder_state(path)
    done = run_apart(path, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))")
    assert "WorkbookError" in done.stderr.splitlines()[-1]
    assert folder_state(path) == before


def test_a_kill_in_mid_write_leaves_the_original_whole(path):
    before = path.read_bytes()
    done = run_apart(path, "import os, zonemodel.xlsx.page_writer as s; s.rows_xml = lambda *_: os._exit(9)")
    assert (done.returncode, path.read_bytes()) == (9, before)
    assert FileBook(run(path)).marks()
