"""The finished drawing as plain geometry, in pixels with y running down. SVG and PNG both paint this."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Ink = Literal["black", "grey", "navy", "teal", "red"]
INKS: dict[Ink, str] = {
    "black": "1A1A1A",
    "grey": "555B63",
    "navy": "1F4E79",
    "teal": "00796B",
    "red": "B3361F",
}

WIRE = 1.5
BUS = 5.0
DASH, DASH_GAP = 5, 3


class Font(NamedTuple):
    size: int
    bold: bool = False
    ink: Ink = "black"

    @property
    def height(self) -> int:
        """Of a line of text."""
        return self.size + 3


class Line(NamedTuple):
    """Level or upright, with the lesser coordinates first."""

    left: float
    top: float
    right: float
    bottom: float
    ink: Ink = "black"
    weight: float = WIRE
    dashed: bool = False
    zone: int | None = None
    """Given for a zone's bar."""


class Symbol(NamedTuple):
    """One of `symbols.SHAPES`, about its centre."""

    shape: str
    x: float
    y: float
    ink: Ink = "black"
    level: bool = False
    """Turned to sit in a level line."""


class Text(NamedTuple):
    """One line, by its top left corner."""

    text: str
    x: float
    y: float
    width: int
    font: Font


Item = Line | Symbol | Text


class Scene(NamedTuple):
    items: list[Item]
    width: int
    height: int


def moved(items: Iterable[Item], dx: float, dy: float) -> list[Item]:
    return [
        Line(item.left + dx, item.top + dy, item.right + dx, item.bottom + dy, *item[4:])
        if isinstance(item, Line)
        else item._replace(x=item.x + dx, y=item.y + dy)
        for item in items
    ]
