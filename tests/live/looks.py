"""All that a user can see of a sheet, in a form that can be compared."""

from io import BytesIO

import pytest
from PIL import Image

from zonemodel.book.filling import CELLS_NAME
from zonemodel.book.marks import MARK_NAME

PLAIN = {"number_format": "General", "size": 11}


def looks(sheet):
    fitted = range(sheet.filter[0] + 1, sheet.filter[2] + 1) if sheet.filter else ()  # by Excel itself
    return {
        "values": {place: (type(value), value) for place, value in sheet.values.items()},
        "styles": {
            place: shown
            for place, style in sheet.styles.items()
            if not _is_covered(sheet, place) and (shown := _shown(style, place in sheet.values))
        },
        "widths": {column: round(width, 2) for column, width in sheet.widths.items() if width != 8.43},
        "heights": {row: round(height, 2) for row, height in sheet.heights.items() if row not in fitted},
        "merges": {box for box in sheet.merges if box[:2] != box[2:]},
        "filter": sheet.filter,
        "links": sheet.links,
        "window": {key: sheet.window[key] for key in ("gridlines", "frozen", "rows", "columns")},
        "printing": sheet.printing,
        "breaks": sheet.breaks,
        "mark": sheet.names.get(MARK_NAME),
        "record": sheet.names.get(CELLS_NAME),
        "drawings": {drawing.name: _drawing(drawing) for drawing in sheet.drawings},
    }


def to_15_digits(values):
    """They are all that a spreadsheet program saves. Compare its cells with this."""
    return {
        place: value if isinstance(value, str) else pytest.approx(value, rel=1e-14, abs=0)
        for place, value in values.items()
    }


def result_sheets(book):
    return [sheet for sheet in book.sheets if MARK_NAME in sheet.names]


def assert_same_results(live, headless):
    assert [sheet.name for sheet in live.sheets] == [sheet.name for sheet in headless.sheets]
    assert result_sheets(headless)
    for sheet in result_sheets(headless):
        seen, expected = looks(live[sheet.name]), looks(sheet)
        if live.platform == "mac":  # There, drawings get no description.
            for _, _, settings, _ in [*seen["drawings"].values(), *expected["drawings"].values()]:
                settings.pop("description", None)
        for aspect in expected:
            assert seen[aspect] == expected[aspect], (
                f"{aspect} of {sheet.name}: {_differences(seen[aspect], expected[aspect])}"
            )


def _differences(seen, expected):
    if not isinstance(seen, dict):
        return seen, expected
    keys = [key for key in seen | expected if seen.get(key) != expected.get(key)]
    return {key: (seen.get(key), expected.get(key)) for key in keys[:5]}


def _is_covered(sheet, place):
    return any(
        top <= place[0] <= bottom and left <= place[1] <= right and place != (top, left)
        for top, left, bottom, right in sheet.merges
    )


def _shown(style, filled):
    return {
        key: value
        for key, value in style.items()
        if value and value != PLAIN.get(key) and (filled or key != "vertical")
    }


def _drawing(drawing):
    settings = dict(drawing.settings)
    if "png" in settings:
        settings["png"] = hash(Image.open(BytesIO(settings["png"])).tobytes())
    return drawing.kind, drawing.box, settings, drawing.series
