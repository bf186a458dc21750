"""The styles and number formats of the result sheets."""

from collections.abc import Iterable

from zonemodel.book.page import Style, Value

NAVY, PALE, GREY, RED = "1F4E79", "DDEBF7", "595959", "B3261E"

TITLE = Style(bold=True, size=16, colour=NAVY)
HEADING = Style(bold=True, size=12, colour=NAVY)
ANSWER = Style(bold=True, wrap=True, fill=PALE)
ALARM = Style(bold=True, wrap=True, colour=RED, fill="FDE9E7")
PARAGRAPH = Style(wrap=True)
REMARK = Style(wrap=True, colour=GREY, italic=True)
WARNING = Style(wrap=True, fill="FFF2CC")
HEADER = Style(bold=True, colour="FFFFFF", fill=NAVY, wrap=True)
TEXT = Style()
CENTRED = Style(align="center")
LINK = Style(colour="0563C1")


def _numbers(code: str) -> Style:
    """With a small margin on the right, so that a number never touches the text beside it."""
    return Style(";".join(f"{section}_)_)" for section in code.split(";")), align="right")


# A figure too small for its decimals switches to powers of ten, so that it never shows as 0.
RATE = _numbers("[=0]0;[<0.0001]0.00E+00;0.000000")
DOWNTIME = _numbers("[=0]0;[<0.001]0.00E+00;#,##0.00000")
HOURS = _numbers("[=0]0;[<0.01]0.00E+00;#,##0.00")
LARGE = _numbers("[<1000000]#,##0.00;0.00E+00")
MONEY = _numbers("[=0]0;[<100]0.00;#,##0")
AVAILABILITY = _numbers("0.000000000")
FRACTION = _numbers("0.000")
SHARE = _numbers("0.00%")
CHANCE = _numbers("[=0]0%;[<0.0001]0.00E+00;0.00%")
CHANGE = _numbers("+0.0%;-0.0%;0.0%")
LOADING = _numbers("0%")
POWER = _numbers("[=0]0;[<1]0.000;#,##0.00")
WHOLE = _numbers("#,##0")
FOUND = Style("[=0]0;[<0.1]0.000E+00;#,##0.0##", align="center")
"""A value that a search has found, which is not as round as one that was typed."""
PLAIN = Style(align="right")


def money_axis(amounts: Iterable[Value]) -> str:
    """The format of an axis: whole amounts, unless two of its marks might then read alike."""
    return "#,##0" if any(isinstance(each, float) and each >= 100 for each in amounts) else "General"
