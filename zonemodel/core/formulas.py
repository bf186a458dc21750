"""Figures in series and in parallel. docs/method.md derives each formula."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from math import fsum, log, prod

from zonemodel.core.figure import NEVER, Figure, H


def series(figures: Iterable[Figure]) -> Figure:
    rate = downtime = 0.0
    for figure in figures:
        rate += figure.rate
        downtime += figure.downtime
    return Figure(rate, downtime)


def overlap(figures: Sequence[Figure]) -> Figure:
    """Independent outages all at once: one cut set."""
    rate, chance = 0.0, 1.0
    for figure in figures:
        rate = rate * figure.downtime / H + figure.rate * chance
        chance *= figure.downtime / H
    return Figure(rate, H * chance)


def common_cause(feeds: Sequence[Figure], factor: float) -> Figure:
    """What takes out all of these feeds together."""
    rates = [feed.rate for feed in feeds]
    if len(feeds) < 2 or not all(rates):
        return NEVER
    times = [feed.downtime / feed.rate for feed in feeds]
    if len(feeds) == 2:
        rate, time = factor * max(rates), max(times)
    else:
        rate = factor * min(rates)
        time = 1 / (fsum(1 / time for time in times) + 1 / fsum(times)) if all(times) else 0.0
    return Figure(rate, rate * time)


def parallel(feeds: Sequence[Figure], cause: Figure) -> Figure:
    """The revised formula: feeds of which one is enough, with their common cause."""
    if len(feeds) == 1:
        return feeds[0]
    if not all(feed.rate for feed in feeds):
        return NEVER
    if len(feeds) > 2 and all(feed.downtime > _NO_TIME for feed in feeds):
        return _three_or_more(tuple(sorted(feeds)), cause)
    both = series([overlap(feeds), cause])
    up = 1 + fsum(feed.downtime for feed in feeds) / H
    return Figure(both.rate / up, both.downtime / up)


_NO_TIME = 1e-100


@lru_cache(maxsize=4096)
def _three_or_more(feeds: tuple[Figure, ...], cause: Figure) -> Figure:
    """Solves the Markov model of 2**n + 1 states without building it.

    But for the common cause, the feeds are independent. The common cause only moves probability from
    "all up" to where "all down" leads, and its effect on those two states is an integral over time.
    """
    repairs = [H * feed.rate / feed.downtime for feed in feeds]
    speeds = [feed.rate + repair for feed, repair in zip(feeds, repairs, strict=True)]
    down = [feed.rate / speed for feed, speed in zip(feeds, speeds, strict=True)]
    up = [repair / speed for repair, speed in zip(repairs, speeds, strict=True)]
    in_cause = cause.downtime / H
    moved = in_cause * fsum(repairs)
    gain, loss = _lasting_effects(down, up, speeds) if moved else (0.0, 0.0)
    # All probabilities are relative to that of "all up".
    total = (1 + moved * loss) / prod(up)
    all_down = total * prod(down) + moved * gain - in_cause
    frequency = all_down * fsum(repairs) + cause.rate
    supplied = total - all_down - in_cause
    return Figure(frequency / supplied, H * (all_down + in_cause) / supplied)


def _lasting_effects(down: list[float], up: list[float], speeds: list[float]) -> tuple[float, float]:
    """Years gained by "all down", and lost by "all up", when the feeds start all down instead of all up."""
    import numpy as np

    step = 0.25  # in the logarithm of time; the trapezoidal rule is then exact to the last digit
    time = np.exp(np.arange(log(1e-17 / sum(speeds)), log(40 / min(speeds)), step))
    settled = -np.expm1(-np.outer(speeds, time))
    a, b = np.array(down)[:, None], np.array(up)[:, None]
    gain = (a + b * (1 - settled)).prod(0) - (a * settled).prod(0)
    loss = (b + a * (1 - settled)).prod(0) - (b * settled).prod(0)
    return step * float(gain @ time), step * float(loss @ time)


def original_component(figure: Figure) -> Figure:
    """Propst carries availability. Here and below, downtime stands for H × (1 − availability)."""
    return Figure(figure.rate, H * figure.downtime / (H + figure.downtime))


def original_series(figures: Iterable[Figure]) -> Figure:
    rate = downtime = 0.0
    for figure in figures:
        rate += figure.rate
        downtime += figure.downtime - downtime * figure.downtime / H
    return Figure(rate, downtime)


def original_pair(one: Figure, other: Figure, cause_rate: float) -> Figure:
    if not (one.rate and other.rate):
        return NEVER
    times = one.downtime / one.rate, other.downtime / other.rate
    longest_over_m = max(times) * one.rate * other.rate * sum(times) / H**2
    rate = (one.rate * one.downtime + other.rate * other.downtime) / H + cause_rate
    return Figure(rate, one.downtime * other.downtime / H / (1 + longest_over_m))


def original_parallel(feeds: Sequence[Figure], factor: float) -> Figure:
    return reduce(
        lambda one, other: original_pair(one, other, common_cause((one, other), factor).rate), feeds
    )
