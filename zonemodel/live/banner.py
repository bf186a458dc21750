"""The banner that marks a result sheet as out of date.

It is a picture of ours at the foot of a taller first row. So no cell changes or moves, and refilling
the sheet, live or headless, takes it away.
"""

from functools import cache
from io import BytesIO

from zonemodel.book.page import DRAWING_PREFIX, Picture
from zonemodel.live.drawings import POINTS_PER_PIXEL, add_picture
from zonemodel.live.native import Native
from zonemodel.live.ranges import Tab
from zonemodel.report.look import RED

LABEL = "out of date"
TEXT = "OUT OF DATE: the inputs have changed since these results were calculated."
WIDTH, HEIGHT = 600, 32
"""In pixels."""


def has_banner(tab: Tab) -> bool:
    return DRAWING_PREFIX + LABEL in tab.sheet.shapes


def switch_banner(tab: Tab, native: Native) -> None:
    """Put it on, or take it off if it is there."""
    corner, room = tab.cell(0, 0), HEIGHT * POINTS_PER_PIXEL
    height = corner.row_height or 0
    if not has_banner(tab):
        corner.row_height = min(height + room, 409)
        add_picture(tab, Picture(_png(), TEXT, 0, 0, WIDTH, HEIGHT), LABEL, native, lower_by=height)
    else:
        tab.sheet.shapes[DRAWING_PREFIX + LABEL].delete()
        corner.row_height = max(height - room, 15)


@cache
def _png() -> bytes:
    from PIL import Image, ImageDraw, ImageFont

    image = Image.new("RGB", (2 * WIDTH, 2 * HEIGHT), f"#{RED}")
    ImageDraw.Draw(image).text((20, HEIGHT), TEXT, "white", ImageFont.load_default(31), anchor="lm")
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()
