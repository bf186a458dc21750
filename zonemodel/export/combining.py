"""The formulas of core/formulas.py, as rows. docs/method.md derives them."""

from collections.abc import Sequence
from typing import NamedTuple

from zonemodel.core.figure import H
from zonemodel.export.algebra import ONE, ZERO, Formula, if_less, largest, least, product, ratio, total
from zonemodel.export.step_rows import NO_LINE, Line, Lines
from zonemodel.words import listed


class Feed(NamedTuple):
    line: Line
    mttr: Formula


def feed_rows(sheet: Lines, owner: str, lines: Sequence[Line]) -> list[Feed]:
    return [Feed(*sheet.with_mttr(owner, line)) for line in lines]


def overlap(words: str, lines: Sequence[Line]) -> Line:
    """Independent outages all at once."""
    rate, downtime = lines[0].rate, lines[0].downtime
    for line in lines[1:]:
        rate = (rate * line.downtime + line.rate * downtime) / H
        downtime = downtime * line.downtime / H
    return Line(words, rate, downtime)


def common_cause(sheet: Lines, owner: str, words: str, feeds: Sequence[Feed], factor: Formula) -> Feed:
    rates, times = [feed.line.rate for feed in feeds], [feed.mttr for feed in feeds]
    if len(feeds) < 2 or not factor.value or not all(rate.value for rate in rates):
        return Feed(NO_LINE, ZERO)
    if len(feeds) == 2:
        rate, time = if_less(0, least(rates), factor * largest(rates), 0), largest(times)
    else:
        ends = _repairs(sheet, owner, feeds) + ratio(ONE, total(times))
        rate, time = factor * least(rates), if_less(0, least(times), ratio(ONE, ends), 0)
    return Feed(*sheet.timed(owner, words, rate, time))


def parallel(sheet: Lines, owner: str, feeds: Sequence[Feed], cause: Line, words: str = "") -> Line:
    lines = [feed.line for feed in feeds]
    if len(lines) == 1:
        return lines[0]
    if not all(line.rate.value for line in lines):
        return NO_LINE
    words = words or f"{lines[0].words} in parallel with {listed((line.words for line in lines[1:]), 4)}"
    both = overlap("both out at once" if len(lines) == 2 else "all out at once", lines)
    both = sheet.line(owner, both)
    rate, downtime = both.rate + cause.rate, both.downtime + cause.downtime
    up = ONE + total(line.downtime for line in lines) / H
    if len(lines) > 2 and all(line.downtime.value > 1e-100 for line in lines):
        again, up = _markov(sheet, owner, feeds, cause, downtime)
        rate, downtime = rate + again.rate, downtime + again.downtime
    return sheet.line(owner, Line(words, rate / up, downtime / up), ends_step=True)


def _repairs(sheet: Lines, owner: str, feeds: Sequence[Feed]) -> Formula:
    repairs = total(ratio(ONE, feed.mttr) for feed in feeds)
    return sheet.workings.factor(f"{owner}: repairs an hour while {len(feeds)} feeds are out", repairs)


def _markov(
    sheet: Lines, owner: str, feeds: Sequence[Feed], cause: Line, downtime: Formula
) -> tuple[Line, Formula]:
    """For three or more: what the recovery from a common cause adds, and the chance of supply.

    The chance is relative to that of "all up". Both are right to the first order in the feeds' downtimes.
    """
    factor, again = sheet.workings.factor, NO_LINE
    states = product(ONE + feed.line.downtime / H for feed in feeds)
    if cause.rate is not ZERO:
        repairs, times = _repairs(sheet, owner, feeds), [feed.mttr for feed in feeds]
        relapses = total(ratio(feed.line.rate, repairs * feed.mttr - 1) for feed in feeds)
        relapse = factor(
            f"{owner}: chance that the first feed back fails again", ratio(relapses, repairs * H)
        )
        hours = cause.downtime * relapse
        again = sheet.line(owner, Line("all out again, after the common cause", hours * repairs, hours))
        # This is exact for equal repair times, and where one is much the longest.
        share = sum(1 / count for count in range(2, len(feeds) + 1)) / (len(feeds) - 1)
        wait = largest(times) * (1 - share) + total(times) * share
        wait = factor(f"{owner}: hours until all the feeds are back", wait)
        states = states * (ONE + cause.downtime * repairs * wait / H)
    return again, factor(f'{owner}: chance of supply, over that of "all up"', states - downtime / H)
