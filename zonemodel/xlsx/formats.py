"""Numbers that a cell's format shows as dates, times or durations, or with a unit."""

import datetime
import re
from typing import Literal

from zonemodel.book import BadCell, Cell

Kind = Literal["date", "time", "duration"]

_BUILT_IN: dict[int, Kind] = {
    # Those from 27 to 36 and from 50 up are the East Asian and Thai formats.
    **dict.fromkeys([*range(14, 18), 22, *range(27, 37), *range(50, 59), *range(71, 82)], "date"),
    **dict.fromkeys([*range(18, 22), 32, 33, 45, 47, 75, 76, 78, 80], "time"),
    **dict.fromkeys([46, 79], "duration"),
}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard|boolean')
_WITH_UNIT = re.compile(
    r'(?:general|[0#?][0#?.,]*(?<!,)(?:e[+-]0+)?)((?:"[^"]*"|\\.|[a-z/ %])+)', re.IGNORECASE
)


def unit_of_format(number: int, code: str | None) -> str:
    """What the format shows after the number: "%", a word such as "min", or nothing."""
    if code is None:
        return "%" if number in (9, 10) else ""
    code = re.sub(r"\[[^\]]*\]|[_*].", "", code[:255]).partition(";")[0].strip()
    if "%" in _LITERAL.sub("", code):
        return "%"
    shown = _WITH_UNIT.fullmatch(code)
    unit = re.sub(r'["\\]', "", shown[1]).strip() if shown else ""
    return "percent" if unit == "%" else unit  # a quoted sign does not multiply by 100


def kind_of_format(number: int, code: str | None) -> Kind | None:
    if code is None:
        return _BUILT_IN.get(number)
    code = _LITERAL.sub("", code[:255].lower()).partition(";")[0]
    if re.search(r"\[[hms]+\]", code):
        return "duration"
    if re.search("[0#?]", re.sub(r"s[.,]0+", "s", code)):  # a number with a bare unit, such as 0.0 h
        return None
    if re.search("[dy]", code):
        return "date"
    return "time" if re.search("[hs]", code) else "date" if "m" in code else None


def from_serial(days: float, kind: Kind, from_1904: bool) -> Cell:
    try:
        span = datetime.timedelta(milliseconds=round(days * 86_400_000))
        if kind == "duration":
            return span
        if span.days == 0 and kind == "time":
            return (datetime.datetime.min + span).time()
        # Excel counts a 29 February 1900.
        start = (1904, 1, 1) if from_1904 else (1899, 12, 31 if days < 60 else 30)
        return _plainest(datetime.datetime(*start) + span)
    except OverflowError:
        return BadCell("#####")


def from_iso(text: str, kind: Kind | None, from_1904: bool) -> Cell:
    """Strict files hold dates and times as ISO 8601 text."""
    try:
        if "-" not in text[:5]:
            return datetime.time.fromisoformat(text).replace(tzinfo=None)
        moment = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return BadCell("#####")
    if kind in ("time", "duration"):
        early = moment < datetime.datetime(1900, 3, 1) and moment.date() != datetime.date(1899, 12, 30)
        start = datetime.datetime(*((1904, 1, 1) if from_1904 else (1899, 12, 31 if early else 30)))
        return from_serial((moment - start) / datetime.timedelta(days=1), kind, from_1904)
    return _plainest(moment)


def _plainest(moment: datetime.datetime) -> datetime.date:
    return moment.date() if moment.time() == datetime.time() else moment
