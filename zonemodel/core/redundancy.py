"""Notices where the common cause makes two feeds worse than one."""

from collections.abc import Iterable, Sequence

from zonemodel.core.figure import Figure
from zonemodel.words import named


def backfires(feeds: Sequence[Figure], cause: Figure) -> bool:
    """The common cause of a pair takes the larger rate and the longer time, however good the other feed."""
    best_rate, best_downtime = min(feed.rate for feed in feeds), min(feed.downtime for feed in feeds)
    return cause.rate > best_rate * _MARGIN or cause.downtime > best_downtime * _MARGIN


_MARGIN = 1 + 1e-9


def backfire_warnings(junctions: Iterable[str]) -> list[str]:
    names = sorted(set(junctions))
    if not names:
        return []
    return [
        f"The parallel feeds of {named(names)} come out worse than the best of them alone, because their "
        "common cause takes the larger rate and the longer repair time. Give a smaller CCF there, or 0 and "
        "a row in Common causes."
    ]
