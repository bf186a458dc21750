"""The result sheets on paper, as LibreOffice prints them."""

import re
import shutil
import subprocess

import pytest

from tests.libreoffice import convert
from tests.office import pack, parts
from zonemodel.cli.main import execute

pytestmark = pytest.mark.skipif(shutil.which("pdftotext") is None, reason="pdftotext is not installed")
REPORTS = "Summary", "Comparison", "Sensitivity"


def printed(folder, example, commands, wanted):
    """The lines of each page of the wanted sheets, by the sheet that its footer names."""
    path = str(folder / "plant.xlsx")
    assert execute(["new", path, "--example", example]) == 0
    assert [execute([command, path]) for command in commands] == [0] * len(commands)
    contents, book = parts(path), "xl/workbook.xml"
    others = f'<sheet (?!name="({"|".join(["Guide", *wanted])})")'.encode()
    contents[book] = re.sub(others, b'<sheet state="hidden" ', contents[book])  # Printing them takes long.
    pdf = convert(pack(path, contents), "pdf", folder)
    text = subprocess.run(
        ["pdftotext", "-layout", pdf, "-"], capture_output=True, encoding="utf-8", check=True
    )
    sheets = {}
    for page in text.stdout.split("\f")[:-1]:
        *lines, footer = [" ".join(line.split()) for line in page.splitlines() if line.strip()]
        sheets.setdefault(footer.partition(", page")[0], []).append(lines)
    return sheets


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    return printed(tmp_path_factory.mktemp("paper"), "eight-designs", ["run", "compare", "sweep"], REPORTS)


def test_no_page_ends_in_a_heading(sheets):
    headings = "What to fix", "Sweep of", "Tornado", "Each load", "Settings and", "Annual cost (", "SAIDI ("
    ends = [page[-1] for name in REPORTS for page in sheets[name]]
    assert len(ends) > 6
    assert [end for end in ends if end.startswith(headings) and not end[-1].isdigit()] == []


def test_a_chart_is_on_one_page_with_its_legend(sheets):
    pages = [" ".join(page) for page in sheets["Comparison"]]
    [page] = [page for page in pages if "Annual cost by option" in page]
    assert "Outages (USD per year) Capital (USD per year)" in page


def test_a_long_table_has_its_header_on_every_page(sheets):
    assert sheets["Comparison"][-1][0].startswith("Load or point Option")
    assert sheets["Sensitivity"][-1][0].startswith("Setting Value Option")


def test_a_large_diagram_is_on_one_page(tmp_path):
    assert len(printed(tmp_path, "rbts-bus2", ["run"], ["Diagram"])["Diagram"]) == 1
