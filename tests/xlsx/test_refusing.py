"""Files that cannot be used get a named problem, whatever is in them."""

import random
import re
import zipfile
from pathlib import Path

import pytest

from tests.office import pack, parts
from tests.xlsx.books import BOOK, MAIN, SHEET, edit, plain_book, respell, users_book
from tests.xlsx.pages import results, run
from zonemodel import limits
from zonemodel.problems import InputError, WorkbookError
from zonemodel.xlsx.file import FileBook

COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(500)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plant.xlsx"


def problem(path):
    with pytest.raises(InputError) as caught:
        FileBook(path).read(["Data"])
    (only,) = caught.value.problems
    return str(only)


def test_a_missing_file_and_a_folder(path):
    assert f'"{path}" does not exist' in problem(path)
    assert "is a folder" in problem(path.parent)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"", "is empty"),
        (b"Zone,Series\n", "is not an Excel workbook"),
        (COMPOUND + "Workbook".encode("utf-16-le"), "is in the old .xls format"),
        (COMPOUND + "EncryptedPackage".encode("utf-16-le"), "is encrypted"),
    ],
    ids=["empty", "text", "xls", "encrypted"],
)
def test_files_that_are_no_zip(path, data, expected):
    path.write_bytes(data)
    assert expected in problem(path)


def test_zips_that_are_no_workbook(path):
    assert ".ods" in problem(pack(path, {"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}))
    assert "zip archive, but not a workbook" in problem(pack(path, {"photo.jpg": ""}))
    assert ".xlsb" in problem(edit(plain_book(path), "_rels/.rels", "workbook.xml", "workbook.bin"))
    assert "Office document, but not a workbook" in problem(
        pack(path, parts(plain_book(path)) | {BOOK: "<document/>"})
    )


def test_a_truncated_file(path):
    path.write_bytes(users_book(path).read_bytes()[:-400])
    assert "cut short" in problem(path)


def test_a_changed_digit_is_caught_by_the_checksum(path):
    contents = parts(users_book(path))
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    path.write_bytes(path.read_bytes().replace(b"<v>1.5</v>", b"<v>7.5</v>", 1))
    assert "cannot be unpacked" in problem(path)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ('<row><c r="A1"><v>1</v></c>', "not sound XML"),
        ('<row><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row>', "two cells A1"),
        ('<row><c r="A1"><v>1,5</v></c></row>', "cell A1 of sheet 'Data' makes no sense"),
        ('<row><c r="A1" t="s"><v>9</v></c></row>', "makes no sense"),
        ('<row><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>-1</v></c></row>', "cell B1"),
        ('<row><c r="A0"><v>1</v></c></row>', "does not exist"),
        ('<row><c r="XFE1"><v>1</v></c></row>', "does not exist"),
        ('<row><c r="1A"><v>1</v></c></row>', "address of a cell"),
    ],
)
def test_a_damaged_sheet(path, rows, expected):
    assert expected in problem(plain_book(path, rows, strings=["<si><t>a</t></si>"]))


@pytest.mark.parametrize("part", [BOOK, SHEET, "xl/sharedStrings.xml", "xl/styles.xml", "_rels/.rels"])
def test_xml_with_entities(path, part):
    edit(users_book(path), part, "?>", '?><!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]>')
    assert "entities" in problem(path)


@pytest.mark.parametrize(
    ("limit", "value", "expected"),
    [
        ("UNPACKED_BYTES", 25_000, "unpacks to more than"),
        ("UNPACKED_BYTES", 100, "it has more than"),
        ("PARTS", 20, "more than 20 parts"),
        ("XML_BYTES", 500, "outside its cells"),
        ("XML_TAGS", 5, "XML tags"),
        ("ROWS", 4, "Data!A5: more than 4 rows"),
        ("CELLS", 11, "spans more than 11 cells"),
    ],
)
def test_limits(path, monkeypatch, limit, value, expected):
    monkeypatch.setattr(limits, limit, value)
    assert expected in problem(users_book(path))


def test_a_sheet_that_is_both_long_and_wide_is_refused_at_a_cell(path, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 100_000)
    rows = "".join(f'<row><c r="XFD{n}"><v>1</v></c></row>' for n in range(1, 100))
    assert problem(plain_book(path, rows)).startswith("Data!XFD7: ")


def test_a_row_without_end(path, monkeypatch):
    monkeypatch.setattr(limits, "XML_BYTES", 100_000)
    assert "has a row or text of more than" in problem(plain_book(path, "<row>" + " " * 200_000 + "</row>"))


def test_endless_nesting(path):
    deep = "<a>" * 5000 + "</a>" * 5000
    assert "damaged" in problem(edit(plain_book(path, deep), SHEET, "<sheetData>", "<!----><sheetData>"))
    with pytest.raises(InputError, match="nested"):
        run(edit(plain_book(path), BOOK, "</workbook>", f"{deep}</workbook>"))


def test_every_limit_is_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    for name, value in vars(limits).items():
        if name.isupper():
            shown = f"{value >> 20:,} MB" if name.endswith("BYTES") else f"{value:,}"
            assert re.search(rf"\| {shown} \|.*`{name}`", manual), name


ODD = ["", "0", "-1", "1e999", "9" * 5000, "A0", "ZZZ1", "A1:B", "..", "/", "é", "²", "&amp;", "&#10;"]
ODD += ["s", "d", "e", "rId1", "rId2", "Summary", MAIN, f"/{BOOK}", f"/{SHEET}", "/xl/styles.xml"]


def spoil_xml(xml, draw):
    """Mostly leaves the XML well formed, so that the damage gets past the parser."""
    pattern, replacements = draw.choice(
        [
            (r'(?<==")[^"]*(?=")', ODD),
            (r"(?<=>)[^<]+(?=</)", ODD),
            (r' [\w:]+="[^"]*"', [""]),
            (r"<[\w:]+[^<>]*/>", ["", r"\g<0>\g<0>", "<other/>"]),
            (r"<([\w:]+)\b[^<>]*(?<!/)>(?=(.*?</\1>))\2", ["", r"\g<0>\g<0>", r"<\1/>"]),
            (r".", ["", "<", "\0"]),
        ]
    )
    found = list(re.finditer(pattern, xml))
    if not found:
        return xml
    spot = draw.choice(found)
    return xml[: spot.start()] + spot.expand(draw.choice(replacements)) + xml[spot.end() :]


def spoil(path, contents, draw):
    if draw.random() < 0.25:
        data = bytearray(pack(path, contents).read_bytes())
        for _ in range(draw.randint(1, 4)):  # mostly in the list of parts, at the end
            data[-draw.randint(1, draw.choice([22, 2500, len(data)]))] = draw.choice(
                [0, 255, draw.randrange(256)]
            )
        path.write_bytes(data)
        return
    contents = dict(contents)
    names = [
        name
        for name in contents
        if re.search(r"rels$|Types|workbook|sheet\d|styles|Strings|drawing\d.xml|table", name)
    ]
    for _ in range(draw.randint(1, 3)):
        name = draw.choice(names)
        contents[name] = spoil_xml(contents[name].decode(), draw).encode()
    if draw.random() < 0.1:
        del contents[draw.choice(list(contents))]
    pack(path, contents)


def fuzz(path, seeds):
    """Whether each spoilt workbook gave a result. Any other exception than a named problem escapes."""
    contents = parts(respell(run(users_book(path)), lambda xml: xml.replace("<!--zonemodel-->", "")))
    for seed in seeds:
        spoil(path, contents, random.Random(seed))
        before = path.read_bytes()
        try:
            book = FileBook(path)
            book.read(book.sheet_names())
            book.show(results(), "abc")
            book.save()
        except (InputError, WorkbookError):
            assert path.read_bytes() == before, seed
            yield False
        else:
            assert "Summary" in {mark.page for mark in FileBook(path).marks().values()}, seed
            yield True


def test_a_spoilt_package_gives_a_result_or_a_named_problem(path):
    outcomes = list(fuzz(path, range(150)))
    assert 30 < sum(outcomes) < 120
    assert [each.name for each in path.parent.iterdir()] == [path.name]
