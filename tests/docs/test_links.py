"""Every relative link and anchor in the README and the manual leads somewhere."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
MANUAL = sorted((ROOT / "docs").glob("*.md"))


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page):
    """The anchors that GitHub makes from the page's headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    return [link for link in re.findall(r'(?:\]\(|src=")([^)"\s]+)', prose(page)) if "://" not in link]


def broken(page):
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", [README, *MANUAL], ids=lambda page: page.name)
def test_links_resolve(page):
    assert list(broken(page)) == []


def test_readme_links_to_every_page():
    assert {f"docs/{page.name}" for page in MANUAL} <= set(links(README))


def test_missing_files_and_headings_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text('# A `b`, c\n[1](#a-b-c) [2](page.md#d) [3](lost.md) <img src="lost.png">', "utf-8")
    assert list(broken(page)) == ["page.md#d", "lost.md", "lost.png"]
