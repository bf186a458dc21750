"""Text as people type it: what is the same, what is nothing, and what is nearly right."""

import difflib
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]|_x000[9AD]_")
_PLAIN = str.maketrans("‘’‚′“”„‐‑‒–—―−⁄∕", "''''\"\"\"-------//")
_POWER = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_WHOLE = re.compile(r"(\d+)\.0+")
WORD = re.compile(r"[^\W_]+")
SEPARATOR = re.compile("([,;，、；])")
"""Between the names of a list."""

NOT_APPLICABLE = frozenset({"n/a", "na", "n.a.", "n.a"})


def clean(text: str) -> str:
    """The text as it is shown: on one line, with single spaces and nothing invisible."""
    if not (text.isascii() and text.isprintable()) or "_x000" in text:
        text = unicodedata.normalize("NFC", _CONTROL.sub(" ", _INVISIBLE.sub("", text)))
    return " ".join(text.split())


def fold(text: str) -> str:
    """Clean text without the differences that keyboards and word processors make."""
    if text.isascii():
        return text.lower()
    text = _POWER.sub(r"^\g<0>", text)  # or 10² would become 102
    return unicodedata.normalize("NFKC", text).translate(_PLAIN).casefold()


def key(name: str) -> str:
    """What two clean names share if they are one name."""
    name = fold(name)
    whole = _WHOLE.fullmatch(name) if "." in name else None
    return whole[1] if whole else name


@lru_cache(maxsize=4096)
def squash(text: str) -> str:
    """Only the letters and digits, for matching our own words: "Cut-set order" is "cutsetorder"."""
    return "".join(WORD.findall(fold(clean(text))))


def is_dash(text: str) -> bool:
    return 0 < len(text) <= 3 and not fold(text).strip("-")


def quote(text: object) -> str:
    shown = clean(str(text))
    return f'"{shown}"' if len(shown) <= 60 else f'"{shown[:57]}..."'


def did_you_mean(wanted: str, known: Mapping[str, str]) -> str:
    """A question that offers the likeliest names, or "". `known` holds the names by their keys."""
    part = re.compile(rf"\b{re.escape(wanted[:100].removesuffix('s'))}s?\b")
    close = [name for name in known if part.search(name)] if len(wanted) > 3 else []
    slips = difflib.get_close_matches(wanted[:100], known, n=1, cutoff=0.9 if close else 0.7)
    offered = " or ".join(quote(known[name]) for name in slips or close[:3])
    return f"Did you mean {offered}?" if offered else ""


def nearly(typed: str, ours: str) -> bool:
    """Whether a squashed word looks like a slip for one of ours. The shorter ours is, the less may differ."""
    if len(ours) <= 3:
        return typed == ours + "s" or (len(ours) == 3 and len(typed) <= 4 and set(typed) == set(ours))
    if len(ours) < 6 and len(typed) == len(ours) and sorted(typed) != sorted(ours):
        return False  # "Stage" and "Valve" are words of their own
    allowed = 1 if len(ours) < 10 else 2
    return abs(len(typed) - len(ours)) <= allowed and _within(typed, ours, allowed)


def _within(a: str, b: str, slips: int) -> bool:
    """Whether so many letters added, dropped, changed or swapped turn one word into the other."""
    if a == b or not slips:
        return a == b
    same = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    a, b = a[same:], b[same:]
    mended = ((a[1:], b), (a, b[1:]), (a[1:], b[1:]), (a[1::-1] + a[2:], b))
    return any(_within(x, y, slips - 1) for x, y in mended)
