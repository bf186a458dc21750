"""Figures and stock phrases as the report writes them."""

from collections.abc import Sequence

from zonemodel.diagram.labels import number
from zonemodel.studies.yardstick import Yardstick
from zonemodel.words import counted


def figure(value: float | None) -> str:
    """To three significant figures. Empty where there is none."""
    if value is None:
        return ""
    return f"{value:,.0f}" if 100 <= value < 1e15 else number(value)


def amount(value: float | None) -> str:
    """Money, in whole units unless it is very little."""
    return f"{value:,.0f}" if value is not None and 9.995 <= value < 1e15 else figure(value)


def cash(value: float, currency: str) -> str:
    return f"{amount(value)} {currency}".rstrip()


def given(value: float | None) -> str:
    """An input, as it was typed."""
    return "" if value is None else f"{value:,.0f}" if 1e5 <= value < 1e15 else f"{value:,.6g}"


def headed(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def yearly(name: str, currency: str) -> str:
    return headed(name, f"{currency}/year" if currency else "per year")


def measure_name(yardstick: Yardstick) -> str:
    """What designs are ranked by, in words that a client knows."""
    return "annual cost" if yardstick.priced else "average downtime"


def event(name: str) -> str:
    """With a capital, unless it begins with a name that the user gave."""
    return capital(name) if name.startswith(("common cause ", "fault in ")) else name


def capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def shown_of(shown: Sequence[object], total: int, noun: str, which: str, sheet: str) -> str:
    """The note under a table that was cut short. `which` is such as "with the most downtime"."""
    if len(shown) >= total:
        return ""
    rest = f"The workbook's {sheet} sheet has them all."
    return f"Of {counted(total, noun)}, these are the {len(shown)} {which}. {rest}"
