"""Reads a report as Word would show it."""

import re

import docx


def paragraphs(path, *styles):
    found = [(each.style.name, each.text.replace("\xa0", " ")) for each in docx.Document(path).paragraphs]
    return [text for style, text in found if not styles or style in styles]


def front_page(path):
    every = paragraphs(path)
    return " ".join(every[: every.index(paragraphs(path, "Heading 1")[1])])


def table(path, caption):
    """The rows of the table whose caption holds these words, as dicts."""
    captions = [text for text in paragraphs(path, "Caption") if text.startswith("Table")]
    [found] = [
        each for text, each in zip(captions, docx.Document(path).tables, strict=True) if caption in text
    ]
    header, *rows = [[" ".join(cell.text.split()) for cell in row.cells] for row in found.rows]
    return [dict(zip(header, row, strict=True)) for row in rows]


def descriptions(path):
    """The alternative text of each picture."""
    return [shape._inline.docPr.get("descr") for shape in docx.Document(path).inline_shapes]


def everything(path):
    cells = [cell.text for each in docx.Document(path).tables for row in each.rows for cell in row.cells]
    return " ".join([*paragraphs(path), *cells, *descriptions(path)])


def value(text):
    return float(re.sub("[,%]", "", text))
