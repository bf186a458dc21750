"""Paints a scene as SVG."""

from html import escape

from zonemodel.diagram.fonts import FAMILIES
from zonemodel.diagram.scene import BUS, DASH, DASH_GAP, INKS, WIRE, Line, Scene, Symbol, Text
from zonemodel.diagram.symbols import strokes


def to_svg(scene: Scene, description: str) -> str:
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{scene.width}" height="{scene.height}"'
        f' viewBox="0 0 {scene.width} {scene.height}" font-family="{FAMILIES}" role="img">',
        f"<desc>{escape(description)}</desc>",
        f'<rect width="{scene.width}" height="{scene.height}" fill="#FFFFFF"/>',
    ]
    bars_last = sorted(scene.items, key=lambda item: isinstance(item, Line) and item.weight == BUS)
    for item in bars_last:
        if isinstance(item, Line):
            parts.append(_line(item))
        elif isinstance(item, Symbol):
            parts.append(_symbol(item))
        else:
            parts.append(_text(item))
    return "\n".join([*parts, "</svg>\n"])


def _line(line: Line) -> str:
    style = ' stroke-linecap="square"' if line.weight < BUS else ""
    if line.dashed:
        style = f' stroke-dasharray="{DASH} {DASH_GAP}"'
    return (
        f'<line x1="{line.left:g}" y1="{line.top:g}" x2="{line.right:g}" y2="{line.bottom:g}"'
        f' stroke="#{INKS[line.ink]}" stroke-width="{line.weight:g}"{style}/>'
    )


def _symbol(symbol: Symbol) -> str:
    colour = f"#{INKS[symbol.ink]}"
    lines = ""
    for stroke in strokes(symbol):
        points = " ".join(f"{round(x, 2):g},{round(y, 2):g}" for x, y in stroke.points)
        lines += f'<polyline points="{points}" fill="{colour if stroke.filled else "none"}"/>'
    return (
        f'<g transform="translate({symbol.x:g} {symbol.y:g})" stroke="{colour}" stroke-width="{WIRE}"'
        f' stroke-linejoin="round" stroke-linecap="round">{lines}</g>'
    )


def _text(text: Text) -> str:
    weight = ' font-weight="bold"' if text.font.bold else ""
    return (
        f'<text x="{text.x:g}" y="{text.y + text.font.size:g}" font-size="{text.font.size}"{weight}'
        f' fill="#{INKS[text.font.ink]}">{escape(text.text)}</text>'
    )
