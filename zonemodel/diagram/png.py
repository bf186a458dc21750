"""Paints a scene as PNG.

The image has a palette, with a ramp from white to each ink, since that is encoded ten times as fast as
full colour. Letters and symbols are smoothed once each and then stamped.
"""

import io
from functools import cache, lru_cache
from typing import NamedTuple

from PIL import Image, ImageDraw

from zonemodel.diagram import fonts
from zonemodel.diagram.scene import BUS, DASH, DASH_GAP, INKS, WIRE, Font, Ink, Line, Scene, Symbol, Text
from zonemodel.diagram.symbols import strokes

_SHADES = 32
_RAMP = {ink: index * _SHADES for index, ink in enumerate(INKS)}
_SYMBOL_REACH = 17
_SMOOTHING = 4
_MOST_FINE_PIXELS = 10_000_000
"""A larger scene is painted at its own size, and any other at twice that."""


class _Stamp(NamedTuple):
    shades: Image.Image
    mask: Image.Image
    left: int
    top: int


def to_png(scene: Scene) -> bytes:
    scale = 2 if scene.width * scene.height <= _MOST_FINE_PIXELS else 1
    image = Image.new("L", (scene.width * scale, scene.height * scale), 0)
    lines = [item for item in scene.items if isinstance(item, Line)]
    for line in sorted(lines, key=lambda line: line.weight):
        _paint_line(image, line, scale)
    for item in scene.items:
        if isinstance(item, Symbol):
            stamp = _symbol_stamp(item._replace(x=0, y=0), scale)
            _press(image, stamp, item.x * scale + 0.5, item.y * scale + 0.5)
        elif isinstance(item, Text):
            _paint_text(image, item, scale)
    image.putpalette(
        [
            round(255 + (channel - 255) * shade / (_SHADES - 1))
            for colour in INKS.values()
            for shade in range(_SHADES)
            for channel in bytes.fromhex(colour)
        ]
    )
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=2, dpi=(96 * scale, 96 * scale))
    return file.getvalue()


def _paint_line(image: Image.Image, line: Line, scale: int) -> None:
    weight = max(1, round(line.weight * scale))
    upright = line.left == line.right
    start, end = (line.top, line.bottom) if upright else (line.left, line.right)
    side = round((line.left if upright else line.top) * scale) - weight // 2
    pieces = [(start, end)]
    if line.dashed:  # stretched a little, so that the line has a dash at each end
        count = max(1, round((end - start + DASH_GAP) / (DASH + DASH_GAP)))
        step = (end - start + DASH_GAP) / count
        pieces = [(start + index * step, start + (index + 1) * step - DASH_GAP) for index in range(count)]
    cap = 0 if line.dashed or line.weight >= BUS else weight
    for first, last in pieces:
        low, high = round(first * scale) - cap // 2, round(last * scale) + cap - cap // 2
        box = (side, low, side + weight, high) if upright else (low, side, high, side + weight)
        image.paste(_RAMP[line.ink] + _SHADES - 1, box)


def _paint_text(image: Image.Image, text: Text, scale: int) -> None:
    x, baseline = text.x * scale, (text.y + text.font.size) * scale
    for part in text.text if text.text.isascii() else [text.text]:
        stamp, advance = _text_stamp(part, text.font, scale)
        _press(image, stamp, x + 0.5, baseline)
        x += advance


def _press(image: Image.Image, stamp: _Stamp, x: float, y: float) -> None:
    image.paste(stamp.shades, (int(x) + stamp.left, int(y) + stamp.top), stamp.mask)


@cache
def _tables(ink: Ink) -> tuple[bytes, bytes]:
    """From how much of a pixel is covered to its place in the palette, and to whether it is painted."""
    shades = [cover * _SHADES // 256 for cover in range(256)]
    return bytes(_RAMP[ink] + shade for shade in shades), bytes(255 if shade else 0 for shade in shades)


def _stamp(cover: Image.Image, ink: Ink, left: int, top: int) -> _Stamp:
    box = cover.getbbox() or (0, 0, 1, 1)
    cover = cover.crop(box)
    shades, mask = (Image.frombytes("L", cover.size, cover.tobytes().translate(t)) for t in _tables(ink))
    return _Stamp(shades, mask, left + box[0], top + box[1])


@lru_cache(maxsize=2048)
def _text_stamp(text: str, font: Font, scale: int) -> tuple[_Stamp, float]:
    """The stamp, placed by the start of its baseline, and how far the text advances."""
    size, advance = font.size * scale, fonts.width(text, font) * scale
    cover = Image.new("L", (int(advance) + 2 * size, 3 * size))
    pen = ImageDraw.Draw(cover)
    x = float(size)
    for run, face in fonts.runs(text, font, scale):
        pen.text((x, 2 * size), run, fill=255, font=face, anchor="ls")
        x += face.getlength(run)
    return _stamp(cover, font.ink, -size, -2 * size), advance


@cache
def _symbol_stamp(symbol: Symbol, scale: int) -> _Stamp:
    fine = scale * _SMOOTHING
    centre = _SYMBOL_REACH * fine + _SMOOTHING // 2
    cover = Image.new("L", (2 * centre, 2 * centre))
    pen = ImageDraw.Draw(cover)
    radius = WIRE * fine / 2
    for stroke in strokes(symbol):
        points = [(centre + x * fine, centre + y * fine) for x, y in stroke.points]
        if stroke.filled:
            pen.polygon(points, fill=255)
        pen.line(points, fill=255, width=round(2 * radius))
        for x, y in points:
            pen.ellipse((x - radius, y - radius, x + radius - 1, y + radius - 1), fill=255)
    return _stamp(cover.reduce(_SMOOTHING), symbol.ink, -_SYMBOL_REACH * scale, -_SYMBOL_REACH * scale)
