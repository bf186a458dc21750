"""Pages that use everything a page can hold."""

import io
from dataclasses import replace

from PIL import Image

from zonemodel.book.page import Area, Block, Chart, Link, Page, Picture, Style
from zonemodel.xlsx.file import FileBook

HEADER = Style(bold=True, colour="FFFFFF", fill="1F4E79", align="center", wrap=True)
TEXT, RATE = Style(), Style(number_format="0.000000")


def png(colour="teal"):
    Image.new("RGB", (60, 30), colour).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def table(name, rows, **extras):
    width = len(rows[0])
    blocks = [Block(0, 0, rows[:1], [HEADER] * width), Block(1, 0, rows[1:], [TEXT] + [RATE] * (width - 1))]
    return Page(name, blocks, [18] * width, **extras)


def results(points=4, scale=1.0):
    rows = [["Point", "Rate", "Downtime"]]
    rows += [[f"Bus {n}", scale * n / 8, scale * n / 4] for n in range(1, points + 1)]
    area = Area(0, 0, points, 2)
    charts = [
        Chart(kind, f"{kind} of {points}", area, "Point", "Hours a year", 18 * n, 4, 480, 320, "0.00")
        for n, kind in enumerate(["bar", "bar", "line", "tornado"])
    ]
    charts[2] = replace(charts[2], x_format="0.0", x_range=(1, 4.5))
    summary = Page(
        "Summary",
        [
            Block(0, 0, [["Results"]], [Style(bold=True, italic=True, size=14)]),
            Block(2, 0, [["Points", points], ["See the points", None]], [TEXT, TEXT]),
        ],
        [30, 12],
        heights={0: 24},
        merges=[Area(0, 0, 0, 1)],
        pictures=[Picture(png(), "One-line diagram", 6, 0, 120, 60)],
        links=[Link(3, 0, "Point results", "A2")],
        gridlines=False,
        one_page_high=True,
    )
    return [
        summary,
        table(
            "Point results", rows, frozen_rows=1, frozen_columns=1, filter=area, charts=charts, breaks=[36]
        ),
    ]


def run(path, pages=None, output=None, fingerprint="abc123"):
    book = FileBook(path)
    book.show(results() if pages is None else pages, fingerprint)
    book.save(output)
    return output or path
