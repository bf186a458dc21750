"""What the buttons in a workbook call. Users' workbooks hold these names, so they can never change."""

from zonemodel.live.press import press


def calculate() -> None:
    press("calculate")


def check() -> None:
    press("check")


def compare() -> None:
    press("compare")


def sensitivity() -> None:
    press("sensitivity")
